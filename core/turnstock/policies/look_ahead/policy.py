"""Choose the orders to expedite and the rationing level with the lowest expected cost."""

from typing import NamedTuple

import numpy as np

from turnstock.common.arrays import Flags, Floats, Ints
from turnstock.common.compiled import also_compiled, compiled_loop
from turnstock.model.demand import (
    Demand,
    count_bound,
    daily_chances,
    demand_of,
    fill_chances,
    highest_project_rate,
    project_rate,
)
from turnstock.model.rules import (
    Rules,
    days_gained,
    delay_charge,
    may_expedite,
    rules_of,
    unit_fee,
)
from turnstock.model.state import Case, Morning
from turnstock.policies.look_ahead.tuning import Tuning
from turnstock.policies.window import returning, schedule_arrivals

_TAIL = 1e-4
_BEST = -1


class LookAhead(NamedTuple):
    rules: Rules
    demand: Demand
    discount: float
    return_price: float
    unplanned_chances: Floats
    project_chances: Floats
    arrivals: Ints
    values: Floats


def look_ahead_policy(case: Case, tuning: Tuning) -> LookAhead:
    demand, days = demand_of(case.settings), case.settings.repair_days
    return LookAhead(
        rules_of(case.settings),
        demand,
        float(tuning.discount),
        float(tuning.return_price),
        daily_chances(demand.unplanned_mean, demand.unplanned_burstiness, _TAIL),
        np.zeros(count_bound(highest_project_rate(demand), demand.project_burstiness)),
        np.zeros(days, np.int64),
        np.zeros((2, case.state.units + 10 + int(2 * days * demand.unplanned_mean))),
    )


def expected_cost(
    policy: LookAhead,
    morning: Morning,
    chosen: Flags,
    level: int | None = None,
    project_first: bool = False,
) -> float:
    """Expected euros ahead, fees included, if exactly `chosen` is expedited."""
    return _evaluate(policy, morning, chosen, _BEST if level is None else level)[0]


@compiled_loop
def plan_look_ahead(policy: LookAhead, morning: Morning, chosen: Flags) -> tuple[int, bool]:
    rules, day = policy.rules, morning.day
    best_cost, best_level = _evaluate(policy, morning, chosen, np.int64(_BEST))
    while True:
        best = -1
        for order in range(len(morning.order_due)):
            due, unlocked = morning.order_due[order], morning.order_unlocked[order]
            if not chosen[order] and may_expedite(rules, day, due, unlocked):
                chosen[order] = True
                cost, level = _evaluate(policy, morning, chosen, np.int64(_BEST))
                chosen[order] = False
                if cost < best_cost - 1e-9:
                    best, best_cost, best_level = order, cost, level
        if best < 0:
            return best_level, False
        chosen[best] = True


@compiled_loop
def _evaluate(policy: LookAhead, morning: Morning, chosen: Flags, level: int) -> tuple[float, int]:
    rules, demand = policy.rules, policy.demand
    rate = project_rate(rules, demand, morning.day, morning.jobs_seen)
    counts = fill_chances(rate, demand.project_burstiness, _TAIL, policy.project_chances)
    schedule_arrivals(rules, morning, chosen, policy.arrivals)
    value, noon = policy.values[0], policy.values[1]
    width, per_job = len(value), rules.parts_per_job
    supply = -morning.waiting
    for units in policy.arrivals:
        supply += units
    for claimed in range(width):
        value[claimed] = 0.0
    limit = 0
    for ahead in range(len(policy.arrivals) - 1, -1, -1):
        day = morning.day + ahead
        weight = policy.discount if ahead >= rules.expedited_days else 1.0
        for claimed in range(width):
            kept = claimed if rules.critical else max(0, min(claimed, supply))
            noon[claimed] = weight * value[kept] + rules.shortage_cost * max(0, claimed - supply)
        for claimed in range(width):
            value[claimed] = noon[claimed]
        delay = delay_charge(rules, day) + policy.return_price
        limit = supply
        while limit >= per_job and value[limit] - value[limit - per_job] > delay:
            limit -= 1
        if ahead == 0 and level != _BEST:
            limit = supply - level
        started = day >= rules.project_start
        for claimed in range(width):
            room, total = max(0, limit - claimed) // per_job, 0.0
            for new in range(counts if started else 1):
                jobs = new + returning(morning.project_returns, ahead)
                served = min(jobs, room)
                cost = delay * (jobs - served) + value[claimed + served * per_job]
                total += cost * (policy.project_chances[new] if started else 1.0)
            noon[claimed] = total
        for claimed in range(width):
            first, total = claimed + returning(morning.unplanned_returns, ahead), 0.0
            for new in range(len(policy.unplanned_chances)):
                total += policy.unplanned_chances[new] * _extended(noon, first + new)
            value[claimed] = total
        supply -= policy.arrivals[ahead]
    fees = 0.0
    for order in range(len(morning.order_due)):
        if chosen[order]:
            gain = days_gained(rules, morning.day, morning.order_due[order])
            fees += morning.order_units[order] * unit_fee(rules, gain)
    return value[0] + fees, morning.stock - morning.waiting - limit


@also_compiled
def _extended(values: Floats, index: int) -> float:
    last = len(values) - 1
    slope = values[last] - values[last - 1]
    value: float = values[min(index, last)] + slope * max(0, index - last)
    return value
