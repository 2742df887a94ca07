"""What a plan holds, apart from any file."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from functools import cache
from typing import Any, cast

from turnstock.common.errors import InputError
from turnstock.common.fields import declare
from turnstock.common.language import tr
from turnstock.model.state import Case
from turnstock.plan.part import Part
from turnstock.policies.look_ahead.constants import Tuning, default_tuning, tuning_key

MOST_PARTS = 5_000

# The kinds of document: JSON that is kept beside the journal.
TRAIN_SERIES = "train-series"
TUNING = "tuning"
SCENARIO = "scenario"
STUDY = "study"
LIST_MAPPING = "list-mapping"
DEMAND_HISTORY = "demand-history"
SCENARIO_RESULT = "scenario-result"
WORKED_OUT = (TUNING, SCENARIO_RESULT)  # they can be made again, so any version of them will do

DocumentKey = tuple[str, str]  # kind, name


@dataclass(frozen=True)
class TrainSeries:
    series: str = declare("Train series")
    unavailability_cost: float = declare(
        "Cost of a waiting train", unit="€ a day", minimum=0, maximum=1e9
    )


@dataclass(frozen=True)
class Contents:
    """A snapshot, which a background job can read while the plan moves on."""

    parts: Mapping[str, Part] = field(default_factory=dict)
    documents: Mapping[DocumentKey, str] = field(default_factory=dict)
    # What follows from several of its parts at once, so that no part works it out again.
    worked_out: dict[object, Any] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    def part(self, part_id: str | None = None) -> Part:
        """The part with this number; without one, the only part."""
        if part_id is None and len(self.parts) == 1:
            return next(iter(self.parts.values()))
        if part_id is not None and part_id in self.parts:
            return self.parts[part_id]
        if not self.parts:
            raise InputError(tr("There are no parts yet."), "part")
        known = ", ".join(list(self.parts)[:20]) + ("…" if len(self.parts) > 20 else "")
        if part_id is None:
            raise InputError(tr("Say which part is meant: {parts}.", parts=known), "part")
        message = tr("There is no part “{part}”. There are: {parts}.", part=part_id, parts=known)
        raise InputError(message, "part")

    def names(self, kind: str) -> list[str]:
        return [name for other_kind, name in self.documents if other_kind == kind]

    def read[Value](self, kind: str, name: str, value_type: type[Value]) -> Value | None:
        text = self.documents.get((kind, name))
        return None if text is None else _adapter(cast("type", value_type)).validate_json(text)

    @property
    def train_series(self) -> list[TrainSeries]:
        rows = json.loads(self.documents.get((TRAIN_SERIES, ""), "[]"))
        return [TrainSeries(**row) for row in rows]

    def tuning(self, case: Case) -> Tuning:
        """The look-ahead's remembered constants for this case, or else its defaults."""
        return self.read(TUNING, tuning_key(case), Tuning) or default_tuning(case)


@cache
def _adapter(value_type: Any) -> Any:
    from pydantic import TypeAdapter

    return TypeAdapter(value_type)


def document(value: Any) -> str:
    """A dataclass as a document's text."""
    text: str = _adapter(value.__class__).dump_json(value).decode()
    return text


def train_series_document(table: list[TrainSeries]) -> dict[DocumentKey, str]:
    return {(TRAIN_SERIES, ""): json.dumps([asdict(row) for row in table])}
