"""The strategy that picks one interval per type, so that their jobs share possessions."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from turnstock.common.arrays import Flags, Floats, Ints
from turnstock.studies.long_term_plan.line import Line
from turnstock.studies.long_term_plan.solution import FixedIntervals

_SOLVER_SECONDS = 2.0  # it cannot be cancelled


def fixed_intervals(line: Line) -> FixedIntervals | None:
    """The best intervals, or None if every interval runs into a closed week.

    Weeks count from 1 here, and the week after the plan takes the price of week 0.
    """
    intervals = np.arange(1, line.weeks + 1)
    prices = np.roll(np.where(line.closed, np.inf, line.prices), -1)
    own_costs = np.array([line.weeks * asset.weekly_cost(intervals) for asset in line.assets])
    unshared = own_costs + [prices[interval - 1 :: interval].sum() for interval in intervals]
    if np.isinf(unshared.min(axis=1)).any():
        return None

    def scored(chosen: Ints, proven: bool) -> FixedIntervals:
        used = (intervals[:, None] % chosen == 0).any(axis=1)
        objective = own_costs[np.arange(len(chosen)), chosen - 1].sum() + prices[used].sum()
        return FixedIntervals(chosen.tolist(), float(objective), proven)

    # An interval is no use if, with free possessions, it loses to one that pays for its own.
    useful = np.isfinite(unshared) & (own_costs <= unshared.min(axis=1, keepdims=True))
    found = [scored(intervals[unshared.argmin(axis=1)], proven=False)]
    if solved := _solve(own_costs, useful, np.where(np.isinf(prices), 0, prices)):
        found.insert(0, scored(*solved))
    return min(found, key=lambda option: (not option.proven, option.objective))


def _solve(own_costs: Floats, useful: Flags, prices: Floats) -> tuple[Ints, bool] | None:
    """The integer programme: a choice per useful (type, interval), then a possession per week."""
    type_count, weeks = own_costs.shape
    types, places = np.nonzero(useful)
    choices = len(types)
    entries = [
        (type_index * weeks + week, choice, 1)
        for choice, (type_index, place) in enumerate(zip(types, places, strict=True))
        for week in range(place, weeks, place + 1)
    ]
    entries += [(row, choices + row % weeks, -1) for row in {entry[0] for entry in entries}]
    rows, columns, values = zip(*entries, strict=True)
    size = choices + weeks
    needs_possession = coo_array((values, (rows, columns)), shape=(type_count * weeks, size))
    one_each = coo_array((np.ones(choices), (types, np.arange(choices))), shape=(type_count, size))
    extra_costs = own_costs - own_costs.min(axis=1, keepdims=True)
    costs = np.concatenate([extra_costs[types, places], prices])
    result = milp(
        costs / (prices.max() or 1.0),
        constraints=[LinearConstraint(needs_possession, ub=0), LinearConstraint(one_each, 1, 1)],
        integrality=np.arange(size) < choices,
        bounds=Bounds(0, 1),
        options={"time_limit": _SOLVER_SECONDS, "mip_rel_gap": 0},
    )
    if result.x is None:
        return None
    return places[result.x[:choices] > 0.5] + 1, result.status == 0
