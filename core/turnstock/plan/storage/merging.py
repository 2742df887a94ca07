"""Bringing the steps of a copy into a plan.

A part or document goes as a whole, since two histories of one shelf cannot be interleaved. The
side that has seen the other's last step on it is the newer. If neither has, the planner chooses.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from turnstock.common.errors import InputError
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.plan.contents import WORKED_OUT, Contents
from turnstock.plan.part import Part
from turnstock.plan.storage.file import PlanFile
from turnstock.plan.storage.lineage import PART, TAKEN, Key, Lineage, Step
from turnstock.plan.storage.rows import entries_in_common
from turnstock.plan.storage.transactions import Merge, transaction_on

Side = Literal["plan", "copy"]


@dataclass(frozen=True)
class Version:
    path: Path
    contents: Contents
    lineage: Lineage

    def part(self, key: Key) -> Part | None:
        return self.contents.parts.get(key[1]) if key[0] == PART else None

    def value(self, key: Key) -> object:
        part = self.part(key)
        return part.entries if part else self.contents.documents.get(key)

    def last_step(self, key: Key) -> Step | None:
        return self.lineage.steps.get(self.lineage.last_steps.get(key, -1))

    def has_seen(self, other: Version, key: Key) -> bool:
        step = other.lineage.last_steps.get(key)
        return step is None or self.lineage.accounts_for(step)

    def continues(self, other: Version, key: Key) -> bool:
        """Both took the same steps on a part, and this side then went on."""
        longer, shorter, step = self.part(key), other.part(key), other.last_step(key)
        if shorter is None or (step is not None and step.way != TAKEN):
            return False
        return entries_in_common(longer, shorter) == len(shorter.entries)


@dataclass(frozen=True)
class Comparison:
    plan: Version
    copy: Version
    steps: list[Step]  # that only the copy has
    newer: list[Key]  # in the copy
    clashes: list[Key]  # changed in both


def compare(plan: PlanFile, path: Path, progress: Progress | None = None) -> Comparison:
    other = PlanFile(path, progress)
    plan.refresh()
    if other.lineage.identity != plan.lineage.identity:
        message = tr("“{name}” is another plan, not a copy of this one. Import it instead.")
        raise InputError(message.format(name=path.name))
    ours, theirs = (Version(one.path, *one.snapshot()) for one in (plan, other))
    newer, clashes = [], []
    for key, step in theirs.lineage.last_steps.items():
        is_same = ours.lineage.last_steps.get(key) == step or ours.value(key) == theirs.value(key)
        if is_same or key[0] in WORKED_OUT:
            continue
        we_saw, they_saw = ours.has_seen(theirs, key), theirs.has_seen(ours, key)
        if we_saw == they_saw:
            we_saw, they_saw = ours.continues(theirs, key), theirs.continues(ours, key)
        if they_saw:
            newer.append(key)
        elif not we_saw:
            clashes.append(key)
    steps = ours.lineage.lacking(theirs.lineage)
    return Comparison(ours, theirs, steps, sorted(newer), sorted(clashes))


def merge(plan: PlanFile, comparison: Comparison, choices: Mapping[Key, Side]) -> list[Key]:
    """As one action that can be undone. The copy's file is never changed.

    Until every clash has its choice the copy stays unsettled, and those not taken are returned.
    """
    copy, clashes = comparison.copy, comparison.clashes
    taken = [*comparison.newer, *(key for key in clashes if choices.get(key) == "copy")]
    is_settled = all(key in choices for key in clashes)
    left = [key for key in clashes if choices.get(key) != "copy"]
    settled, declined = (comparison.steps, left) if is_settled else ([], [])
    if taken or settled or declined:
        plan.commit(
            tr("Merge {name}", name=copy.path.stem),
            filter(None, map(copy.part, taken)),
            removed=[key[1] for key in taken if key[0] == PART and not copy.part(key)],
            documents={key: copy.contents.documents.get(key) for key in taken if key[0] != PART},
            based_on=comparison.plan.contents,
            merge=Merge(settled, {key: copy.lineage.last_steps[key] for key in taken}, declined),
        )
    return [] if is_settled else left


def separate(copy: Path) -> None:
    """For a copy that was made on purpose: it becomes a plan of its own."""
    with transaction_on(copy, writing=True) as transaction:
        transaction.take_new_identity()
