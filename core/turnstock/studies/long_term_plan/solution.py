"""All that takes time to work out. It is kept in the report's data, so a move needs no search."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, Self

from turnstock.studies.long_term_plan.curves import Curve
from turnstock.studies.long_term_plan.line import Plan


@dataclass(frozen=True)
class Fit:
    curve: Curve
    explained_variance: float  # of the failure rates of the age groups


@dataclass(frozen=True)
class FixedIntervals:
    """Intervals that count from week 0. The objective ignores ages, so it is no plan's cost."""

    intervals: Sequence[int]
    objective: float
    proven: bool

    def plan(self, weeks: int) -> Plan:
        return tuple(tuple(range(interval, weeks, interval)) for interval in self.intervals)


@dataclass(frozen=True)
class Found:
    """Without a plan the cost is infinite, and `proven` means that none keeps the limits."""

    plan: Plan | None
    cost: float
    lower_bound: float

    @property
    def proven(self) -> bool:
        return self.lower_bound >= self.cost

    @property
    def gap(self) -> float:
        """The most that any plan can be cheaper, as a share of this one's cost."""
        return 0.0 if self.proven else (self.cost - self.lower_bound) / (abs(self.cost) or 1.0)


@dataclass(frozen=True)
class WhatIf:
    """The best plan found when possession prices or the speed of wear change by a factor."""

    varied: Literal["price", "wear"]
    factor: float
    possessions: int
    cost: float
    gap: float


@dataclass(frozen=True)
class Solution:
    curves: Sequence[Curve]  # per asset type, typed or fitted
    fits: Sequence[Sequence[Fit]]  # per asset type: of each model, if it has enough records
    best: Found | None = None
    seconds: float = 0.0
    fixed: FixedIntervals | None = None
    what_ifs: Sequence[WhatIf] = ()

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        """The reverse of `dataclasses.asdict`, also after a trip through JSON."""
        best, fixed = data["best"], data["fixed"]
        return cls(
            curves=[Curve(**curve) for curve in data["curves"]],
            fits=[
                [Fit(Curve(**fit["curve"]), fit["explained_variance"]) for fit in fits]
                for fits in data["fits"]
            ],
            best=best and Found(tuple(map(tuple, best["plan"])), best["cost"], best["lower_bound"]),
            seconds=data["seconds"],
            fixed=fixed and FixedIntervals(**fixed),
            what_ifs=[WhatIf(**what_if) for what_if in data["what_ifs"]],
        )
