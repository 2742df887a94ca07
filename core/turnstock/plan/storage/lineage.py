"""Which steps a plan file has been through. It tells copies apart without any clock."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple

from turnstock.common import formats
from turnstock.common.language import N_, tr

Key = tuple[str, str]  # a document's kind and name, or PART and a part's number

PART = ""
TAKEN, UNDONE, REDONE, RESTORED = range(4)  # a step's `way`
_WAYS = {UNDONE: N_("Undo"), REDONE: N_("Redo")}


class Step(NamedTuple):
    """Anything that a planner stored, under an id that is the same in every copy of the plan."""

    id: int
    label: str
    user: str
    at: str
    way: int

    def __str__(self) -> str:
        what = self.label or tr("A scenario, study or list")
        what = f"{tr(_WAYS[self.way])}: {what}" if self.way in _WAYS else what
        if not self.at:
            return what
        at = datetime.fromisoformat(self.at)
        details = filter(None, (self.user, f"{formats.short_date(at.date())} {at:%H:%M}"))
        return f"{what} ({', '.join(details)})"


@dataclass(frozen=True)
class Lineage:
    identity: int = 0  # shared by all copies of a plan
    steps: Mapping[int, Step] = field(default_factory=dict)  # oldest first
    reopened: frozenset[int] = frozenset()  # steps that came by a merge that has been undone
    last_steps: Mapping[Key, int] = field(default_factory=dict)  # that changed or removed each

    def accounts_for(self, step: int) -> bool:
        return step in self.steps and step not in self.reopened

    def lacking(self, other: Lineage) -> list[Step]:
        """The steps of `other` that this plan has not taken into account."""
        return [
            step
            for step in other.steps.values()
            if other.accounts_for(step.id) and not self.accounts_for(step.id)
        ]

    def after(self, step: Step, keys: Iterable[Key]) -> Lineage:
        last_steps = {**self.last_steps, **dict.fromkeys(keys, step.id)}
        return replace(self, steps={**self.steps, step.id: step}, last_steps=last_steps)
