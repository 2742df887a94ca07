"""For one part: the best policy, the simple rules beside it, and what better alerts are worth."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from turnstock.common.progress import Progress
from turnstock.studies.alert_stock.inputs import AlertPart, Situation
from turnstock.studies.alert_stock.model import Depot, Performance, Solution

_IMPROVEMENT = 0.1
_MAP_STEPS = 10
_CURVE_STEPS = 20
ALERTS_ALWAYS_SHOWN = 5


@dataclass(frozen=True)
class Advice:
    """Costs are per review period. When only today's practice is scored, that is the `policy`."""

    part: AlertPart
    policy: Solution
    today: Performance
    benchmarks: dict[str, Performance]
    # The saving from improving each of the alerts' three qualities; None if too large to solve.
    improvements: dict[str, float | None]

    @property
    def cost(self) -> float:
        return self.policy.performance.cost

    @property
    def level(self) -> int:
        """For today's alerts. A policy that ignores them has only one level."""
        levels = self.policy.levels
        return int(levels[min(self.part.open_alerts or 0, len(levels) - 1)])

    @property
    def order(self) -> int | None:
        stock = self.part.stock_on_hand
        return None if stock is None else max(0, self.level - stock)

    @property
    def yearly_cost(self) -> float:
        return self.cost * self.part.periods_per_year

    @property
    def yearly_saving(self) -> float:
        return self.saving_over(self.today) * self.part.periods_per_year

    def saving_over(self, other: Performance) -> float:
        return _saving(other.cost, self.cost)


def _saving(old_cost: float, new_cost: float) -> float:
    """Rounding errors do not count as a saving."""
    return old_cost - new_cost if old_cost - new_cost > 1e-9 * old_cost else 0.0


def without_alerts(situation: Situation) -> Situation:
    return replace(situation, precision=0, usable_share=0)


def lowest_cost(situation: Situation) -> float | None:
    return None if situation.is_too_large else Depot(situation).solve().performance.cost


def _fixed_level(part: AlertPart, level: int | None) -> Solution:
    """Topping up to `level` whatever the alerts, or else to the best such level."""
    depot = Depot(without_alerts(part.situation), most_stock=level or 0)
    levels = depot.one_period_levels if level is None else np.array([level])
    return Solution(depot.price(levels), levels, depot.alert_chances)


def score_today(part: AlertPart) -> Advice:
    today = _fixed_level(part, part.current_level)
    return Advice(part, today, today.performance, {}, {})


def advise(part: AlertPart) -> Advice:
    depot = Depot(part.situation, most_alerts=max(part.open_alerts or 0, ALERTS_ALWAYS_SHOWN))
    best = depot.solve()
    benchmarks = {
        "ignore_alerts": _fixed_level(part, None).performance,
        "cover_every_alert": depot.price(depot.cover_every_alert_levels),
        "one_period_rule": depot.price(depot.one_period_levels),
    }
    improvements = {
        quality: None if cost is None else _saving(best.performance.cost, cost)
        for quality, better in with_better_alerts(part).items()
        for cost in [lowest_cost(better.situation)]
    }
    return Advice(part, best, score_today(part).today, benchmarks, improvements)


def with_better_alerts(part: AlertPart) -> dict[str, AlertPart]:
    """Ten points more of each quality; for the warning time, a tenth of the review period."""
    earlier = part.warning_time + _IMPROVEMENT * part.review_period
    return {
        "precision": replace(part, precision=min(1, part.precision + _IMPROVEMENT)),
        "sensitivity": replace(part, sensitivity=min(1, part.sensitivity + _IMPROVEMENT)),
        "warning_time": replace(part, warning_time=earlier),
    }


def best_improvement(advices: Sequence[Advice]) -> tuple[str, float] | None:
    """The quality of the alerts that is worth most to improve, and its yearly saving."""
    gains: dict[str, float] = {}
    for advice in advices:
        for quality, saving in advice.improvements.items():
            gains[quality] = gains.get(quality, 0) + advice.part.periods_per_year * (saving or 0)
    return max(gains.items(), key=lambda gain: gain[1]) if any(gains.values()) else None


@dataclass(frozen=True)
class CostMaps:
    """The lowest cost per period at other qualities of alerts; None where too large to solve."""

    precisions: list[float]
    usable_shares: list[float]
    grid: list[list[float | None]]  # a row per usable share
    here: tuple[int, int]  # the row and column of the part as it is
    by_precision: dict[float, float | None]
    by_usable_share: dict[float, float | None]


def _shares(steps: int, own: float) -> list[float]:
    """Even steps from 0 to 1, and `own`, which replaces a step that it would be mistaken for."""
    even = (step / steps for step in range(steps + 1))
    return sorted({own, *(share for share in even if abs(share - own) >= 0.005)})


def map_costs(situation: Situation, progress: Progress) -> CostMaps:
    precision, usable = situation.precision, situation.usable_share
    precisions, usable_shares = _shares(_MAP_STEPS, precision), _shares(_MAP_STEPS, usable)
    most_points = len(precisions) * len(usable_shares) + 2 * (_CURVE_STEPS + 2)

    @cache
    def cost_at(precision: float, usable_share: float) -> float | None:
        progress.report(cost_at.cache_info().currsize / most_points)
        if precision * usable_share == 0 < precision + usable_share:
            return cost_at(0, 0)
        return lowest_cost(replace(situation, precision=precision, usable_share=usable_share))

    return CostMaps(
        precisions,
        usable_shares,
        [[cost_at(column, row) for column in precisions] for row in usable_shares],
        (usable_shares.index(usable), precisions.index(precision)),
        {share: cost_at(share, usable) for share in _shares(_CURVE_STEPS, precision)},
        {share: cost_at(precision, share) for share in _shares(_CURVE_STEPS, usable)},
    )
