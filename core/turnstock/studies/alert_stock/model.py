"""A depot's stock from one review to the next, and the policy that costs least in the long run.

At a review the depot sees its stock y and the number of alerts a, and raises the stock to z ≥ y.
Demand X is Binomial(a, precision) plus the unannounced failures, which are Poisson. The period
costs holding × E(z − X)⁺ + emergency × E(X − z)⁺, and the next stock is (z − X)⁺.

Tables here have a row per number of alerts, and a column per stock or demand.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import toeplitz
from scipy.special import gammaln, pdtrc, xlogy

from turnstock.common.arrays import Floats, Ints
from turnstock.studies.alert_stock.inputs import Situation

_NEGLIGIBLE_TAIL = 1e-16
_TIE = 1e-11  # costs that differ by less than this share are equal
_MOST_IMPROVEMENTS = 100


@dataclass(frozen=True)
class Performance:
    """Long-run averages per review period. Stock is counted at the end of the period."""

    average_stock: float
    emergencies: float
    holding_cost: float
    emergency_cost: float

    @property
    def cost(self) -> float:
        return self.holding_cost + self.emergency_cost


@dataclass(frozen=True)
class Solution:
    performance: Performance
    # By number of alerts. The cost is convex in the stock, so one level says it all.
    levels: Ints
    alert_chances: Floats


def _poisson_chances(mean: float, at_least_up_to: int = 0) -> Floats:
    counts = np.arange(math.ceil(mean + 9 * math.sqrt(mean)) + 20)
    cut = int(np.argmax(pdtrc(counts, mean) < _NEGLIGIBLE_TAIL))
    counts = np.arange(max(cut, at_least_up_to) + 1)
    chances: Floats = np.exp(xlogy(counts, mean) - mean - gammaln(counts + 1))
    return chances / float(chances.sum())


def _sums_from_right(table: Floats) -> Floats:
    return np.cumsum(table[:, ::-1], axis=1)[:, ::-1]


def _cheapest_at_or_above(costs: Floats) -> Ints:
    """For each column, the first column from there on at which the row has its lowest cost."""
    lowest = np.minimum.accumulate(costs[:, ::-1], axis=1)[:, ::-1]
    columns = np.arange(costs.shape[1])
    stops = np.where(costs <= lowest + _TIE * np.abs(lowest), columns, len(columns))
    first_stop: Ints = np.minimum.accumulate(stops[:, ::-1], axis=1)[:, ::-1]
    return first_stop


class Depot:
    """`most_alerts` and `most_stock` widen the tables beyond what is at all likely."""

    def __init__(self, situation: Situation, most_alerts: int = 0, most_stock: int = 0) -> None:
        self.situation = situation
        most_alerts = most_alerts if situation.has_alerts else 0
        self.alert_chances = _poisson_chances(situation.alerts, most_alerts)
        unannounced = _poisson_chances(situation.unannounced_failures)
        alert_counts = len(self.alert_chances)
        self._demand = np.zeros(
            (alert_counts, max(alert_counts + len(unannounced), most_stock + 1))
        )
        self._demand[0, : len(unannounced)] = unannounced
        for fewer, more in zip(self._demand, self._demand[1:], strict=False):
            more[:] = (1 - situation.precision) * fewer
            more[1:] += situation.precision * fewer[:-1]
        # Both are sums of small positive terms: a difference would lose the rare, dear shortages.
        self._short = np.zeros_like(self._demand)
        self._short[:, :-1] = _sums_from_right(_sums_from_right(self._demand))[:, 1:]
        self._left = np.zeros_like(self._demand)
        self._left[:, 1:] = self._demand.cumsum(axis=1).cumsum(axis=1)[:, :-1]
        self._period_cost = (
            situation.holding_cost * self._left + situation.emergency_cost * self._short
        )

    @cached_property
    def one_period_levels(self) -> Ints:
        """The levels that are cheapest for this period, whatever is left for the next."""
        return _cheapest_at_or_above(self._period_cost)[:, 0]

    @property
    def cover_every_alert_levels(self) -> Ints:
        """A part per alert, on top of the best stock for the unannounced failures."""
        return np.arange(len(self.alert_chances)) + int(self.one_period_levels[0])

    def price(self, levels: Ints) -> Performance:
        """How it goes when the depot always tops up to `levels[alerts]`."""
        return self._evaluate(self._top_up_to(levels))[0]

    def solve(self) -> Solution:
        """Policy iteration from the one-period rule, whose levels bound the best from above."""
        raised_to = self._top_up_to(self.one_period_levels)
        stocks = raised_to.shape[1]
        for _ in range(_MOST_IMPROVEMENTS):
            performance, values = self._evaluate(raised_to)
            # An empty shelf has the value 0, so demand beyond the stock adds nothing.
            after_demand = toeplitz(np.zeros(stocks), values)
            costs = self._period_cost[:, :stocks] + self._demand[:, :stocks] @ after_demand
            improved = _cheapest_at_or_above(costs)
            if np.array_equal(improved, raised_to):
                break
            raised_to = improved
        else:
            raise ArithmeticError(f"policy iteration did not settle for {self.situation}")
        return Solution(performance, raised_to[:, 0].copy(), self.alert_chances)

    @staticmethod
    def _top_up_to(levels: Ints) -> Ints:
        # Stock above the highest level only runs down, and is never seen again.
        return np.maximum(levels[:, None], np.arange(levels.max() + 1))

    def _evaluate(self, raised_to: Ints) -> tuple[Performance, Floats]:
        """A policy's averages, and the extra cost of starting with each stock instead of none."""
        situation = self.situation
        per_period = np.column_stack(
            [
                self.alert_chances @ np.take_along_axis(table, raised_to, axis=1)
                for table in (self._left, self._short)
            ]
        )
        # average + v(y) − Σ P(y → y') v(y') = amount(y). As v(0) = 0, the average takes its place.
        equations = np.eye(len(per_period)) - self._transitions(raised_to)
        equations[:, 0] = 1
        solved = np.linalg.solve(equations, per_period)
        stock, emergencies = (max(0.0, float(average)) for average in solved[0])
        solved[0] = 0
        prices = situation.holding_cost, situation.emergency_cost
        performance = Performance(stock, emergencies, stock * prices[0], emergencies * prices[1])
        return performance, solved @ prices

    def _transitions(self, raised_to: Ints) -> Floats:
        """The chance of each next stock from each stock. The column of no stock is not complete."""
        stocks = np.arange(raised_to.shape[1])
        orders = raised_to > stocks
        # Without an order, the stock falls by the demand, averaged over those alert counts.
        demand = (self.alert_chances[:, None] * ~orders).T @ self._demand[:, : len(stocks)]
        fall = stocks[:, None] - stocks
        chances: Floats = np.where(fall >= 0, np.take_along_axis(demand, fall, axis=1), 0)
        # With one, only the alerts and the level matter, and few such pairs occur.
        alerts, from_stock = np.nonzero(orders)
        pairs, pair_of = np.unique(alerts * len(stocks) + raised_to[orders], return_inverse=True)
        weights = np.zeros((len(stocks), len(pairs)))
        weights[from_stock, pair_of] = self.alert_chances[alerts]
        pair_alerts, pair_levels = np.divmod(pairs[:, None], len(stocks))
        fall = pair_levels - stocks
        chances += weights @ np.where(fall >= 0, self._demand[pair_alerts, fall], 0)
        return chances
