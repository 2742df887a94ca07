"""How a unit's failures grow with its age, and the service interval that follows from it."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from turnstock.common.arrays import Floats
from turnstock.studies.long_term_plan.inputs import LONGEST_INTERVAL, AssetType

_OVERFLOW = 1e18  # more failures than this count as infinitely many
_REFINING_POINTS = 2_001


@dataclass(frozen=True)
class Curve:
    """Λ(t), the expected failures of one unit from age 0 to t weeks.

    With a, b, c, d and f for the five values in their order:
    Gompertz is a(e^bt − 1) + c(e^dt − 1) + ft, and Weibull is a·t^b + c·t^d + ft.
    """

    model: str
    early_size: float
    early_shape: float
    wear_size: float
    wear_shape: float
    steady_rate: float = 0.0

    @classmethod
    def typed_for(cls, asset: AssetType) -> Self:
        return cls(
            str(asset.model),
            asset.early_size or 0.0,
            asset.early_shape or 0.0,
            asset.wear_size or 0.0,
            asset.wear_shape or 0.0,
            asset.steady_rate or 0.0,
        )

    def failures_by(self, ages: ArrayLike) -> Floats:
        weeks = np.asarray(ages, dtype=np.float64)
        with np.errstate(over="ignore", invalid="ignore"):
            if self.model == "gompertz":
                early, wear = np.expm1(self.early_shape * weeks), np.expm1(self.wear_shape * weeks)
            else:
                early, wear = weeks**self.early_shape, weeks**self.wear_shape
            total = self.early_size * early + self.wear_size * wear + self.steady_rate * weeks
        return np.where(total < _OVERFLOW, total, np.inf)

    def failures_between(self, younger: ArrayLike, older: ArrayLike) -> Floats:
        by_older = self.failures_by(older)
        with np.errstate(invalid="ignore"):
            return np.where(np.isinf(by_older), np.inf, by_older - self.failures_by(younger))

    def first_fall(self, oldest_age: int) -> int | None:
        """The first age at which a week has a negative number of failures, which cannot be."""
        ages = np.arange(oldest_age)
        falling = np.flatnonzero(self.failures_between(ages, ages + 1) < -1e-12)
        return int(falling[0]) if falling.size else None

    def wearing_faster(self, factor: float) -> Self:
        """The curve whose wear takes 1/`factor` of the time."""
        if self.model == "gompertz":
            return replace(self, wear_shape=self.wear_shape * factor)
        return replace(self, wear_size=self.wear_size * factor ** min(self.wear_shape, 1_000))


def weekly_cost(curve: Curve, failure_cost: float, service_cost: float, cycle: ArrayLike) -> Floats:
    """r(k): what a unit costs per week when it is serviced every `cycle` weeks."""
    weeks: Floats = np.asarray(cycle, dtype=np.float64)
    return (failure_cost * curve.failures_by(weeks) + service_cost) / weeks


def best_interval(curve: Curve, failure_cost: float, service_cost: float) -> float:
    """t*, to a thousandth of a week. Free services give the interval with the fewest failures."""
    whole = np.arange(1, LONGEST_INTERVAL + 1)
    nearest = int(whole[weekly_cost(curve, failure_cost, service_cost, whole).argmin()])
    fine = np.linspace(max(nearest - 1, 1), min(nearest + 1, LONGEST_INTERVAL), _REFINING_POINTS)
    return float(fine[weekly_cost(curve, failure_cost, service_cost, fine).argmin()])


def end_charges(curve: Curve, failure_cost: float, service_cost: float, oldest_age: int) -> Floats:
    """E(u) for the ages 0 to `oldest_age`: what handing over a unit of that age costs later.

    It is the cost of finishing the running cycle in the best way, less the long-run weekly cost
    for the weeks that this takes. It can be negative.
    """
    ages = np.arange(max(LONGEST_INTERVAL, oldest_age) + 1)
    failures = failure_cost * curve.failures_by(ages)
    least_rate = weekly_cost(curve, failure_cost, service_cost, ages[1:][:LONGEST_INTERVAL]).min()
    with np.errstate(invalid="ignore"):
        excess = failures + service_cost - least_rate * ages
        excess[0] = np.inf
        best_finish = np.minimum.accumulate(excess[::-1])[::-1]
        charges = best_finish + least_rate * ages - failures
    # Where the failures overflow, the plan's cost is infinite already.
    return np.where(np.isfinite(charges), charges, 0.0)[: oldest_age + 1]
