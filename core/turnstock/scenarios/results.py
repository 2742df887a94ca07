"""Answers that stay with their scenario in the plan, and know when they are out of date."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from turnstock.common import formats, tagged
from turnstock.common.language import tr
from turnstock.common.report import Report
from turnstock.plan.contents import SCENARIO_RESULT, Contents, DocumentKey
from turnstock.scenarios.scenario import Scenario


@dataclass(frozen=True)
class Basis:
    """What an answer was worked out from."""

    settings: str
    state: str
    day: date

    @classmethod
    def of(cls, scenarios: Sequence[Scenario], until: date | None = None) -> Basis:
        """`until` is for an answer that also rests on the history up to that day."""
        settings = [(one.settings, one.roughness) for one in scenarios]
        states = [one.base.state for one in scenarios], until
        return cls(_digest(settings), _digest(states), until or scenarios[0].base.state.day)


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Result:
    report: Report
    basis: Basis
    asked: Mapping[str, str] = field(default_factory=dict)  # what the controls said

    def outdated(self, now: Basis) -> str:
        """Why it may no longer hold; empty if it does."""
        if now.settings != self.basis.settings:
            return tr("The settings have changed since this was worked out.")
        if now.state != self.basis.state:
            day = formats.day_and_date(self.basis.day)
            return tr("This was worked out on the stock and orders of {day}.", day=day)
        return ""


def result_key(part: str, scenario: str, question: str) -> DocumentKey:
    return SCENARIO_RESULT, tagged.dumps([part, scenario, question])


def keys_of_results(contents: Contents, part: str, scenario: str) -> list[DocumentKey]:
    names = contents.names(SCENARIO_RESULT)
    return [(SCENARIO_RESULT, name) for name in names if tagged.loads(name)[:2] == [part, scenario]]


def read_result(text: str | None) -> Result | None:
    """One that no longer fits this version is left out, since running again restores it."""
    from pydantic import TypeAdapter

    try:
        return TypeAdapter(Result).validate_python(tagged.loads(text)) if text else None
    except ValueError, TypeError:
        return None
