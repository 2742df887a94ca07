"""The rules of one day. The advice, the replay of history and the simulation all use these.

Days are date ordinals. A day runs: orders arrive; the policy sets a rationing level and picks
orders to expedite; demand is known; `assign`; `close_day`.
"""

from typing import NamedTuple

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.common.compiled import also_compiled
from turnstock.model.settings import Settings

NEVER = 1_000_000_000


class Rules(NamedTuple):
    """The settings that a day needs, in the form that kernels take."""

    repair_days: int
    expedited_days: int
    locked_days: int
    batch_size: int
    critical: bool
    parts_per_job: int
    visit_days: int
    project_start: int
    project_end: int
    shortage_cost: float  # per unserved unplanned job: daily if critical, otherwise once
    project_delay_cost: float
    overdue_cost: float
    fees: Floats


def rules_of(settings: Settings) -> Rules:
    start, end = settings.project_start, settings.project_end
    return Rules(
        settings.repair_days,
        settings.expedited_days,
        settings.locked_days,
        settings.batch_size,
        settings.critical,
        settings.parts_per_job,
        settings.visit_days,
        start.toordinal() if start else NEVER,
        end.toordinal() if end else NEVER,
        float(settings.unavailability_cost if settings.critical else settings.unplanned_delay_cost),
        float(settings.project_delay_cost),
        float(settings.overdue_cost),
        np.array(settings.expedite_fees, dtype=np.float64),
    )


class Evening(NamedTuple):
    """What a day's assignment leaves behind."""

    stock: int
    waiting: int
    buffer: int
    order: int
    unplanned_delayed: int
    project_delayed: int
    unavailability_cost: float
    delay_cost: float
    overdue_cost: float


@also_compiled
def overdue_charge(rules: Rules, return_day: int) -> float:
    """For a delayed project job whose train is back on `return_day`."""
    return rules.overdue_cost * max(0, return_day - rules.project_end)


@also_compiled
def delay_charge(rules: Rules, day: int) -> float:
    """All that delaying a project job on `day` costs: d(t)."""
    return rules.project_delay_cost + overdue_charge(rules, day + rules.visit_days)


@also_compiled
def project_goes_first(rules: Rules, day: int) -> bool:
    return rules.shortage_cost < delay_charge(rules, day)


@also_compiled
def unlock_day(rules: Rules, sent: int) -> int:
    """The first day on which an order is out of transport."""
    return sent + rules.locked_days + 1


@also_compiled
def may_expedite(rules: Rules, day: int, due: int, unlocked: int) -> bool:
    """True also for the free order, which is due on the very day that expediting would give."""
    return unlocked <= day and due - day >= rules.expedited_days


@also_compiled
def days_gained(rules: Rules, day: int, due: int) -> int:
    return due - day - rules.expedited_days


@also_compiled
def unit_fee(rules: Rules, gain: int) -> float:
    if gain <= 0:
        return 0.0
    fee: float = rules.fees[min(gain, len(rules.fees)) - 1]
    return fee


@also_compiled
def days_to_arrival(rules: Rules, day: int, due: int) -> int:
    """An overdue order is not counted on until the expedited lead time from today."""
    return due - day if due > day else rules.expedited_days


@also_compiled
def assign(
    rules: Rules,
    stock: int,
    unplanned_jobs: int,
    project_jobs: int,
    level: int,
    project_first: bool,
) -> tuple[int, int]:
    """The unplanned and the project jobs that get their parts: R and P."""
    if project_first:
        project = min(project_jobs, stock // rules.parts_per_job)
        return min(stock - project * rules.parts_per_job, unplanned_jobs), project
    unplanned = min(stock, unplanned_jobs)
    return unplanned, min(project_jobs, max(0, stock - unplanned - level) // rules.parts_per_job)


@also_compiled
def close_day(
    rules: Rules,
    stock: int,
    buffer: int,
    unplanned_jobs: int,
    project_jobs: int,
    unplanned_served: int,
    project_served: int,
    return_day: int,
) -> Evening:
    """Fit the parts, charge for the jobs without one, and send whole batches of worn units."""
    fitted = unplanned_served + project_served * rules.parts_per_job
    worn = buffer + fitted
    left_over = worn % rules.batch_size if rules.batch_size > 1 else 0
    unserved = unplanned_jobs - unplanned_served
    waiting = unserved if rules.critical else 0
    delayed = project_jobs - project_served
    return Evening(
        stock - fitted,
        waiting,
        left_over,
        worn - left_over,
        unserved - waiting,
        delayed,
        unserved * rules.shortage_cost,
        delayed * rules.project_delay_cost,
        delayed * overdue_charge(rules, return_day),
    )
