"""The fast simulator: it visits only the periods in which a unit or a delivery falls due.

It follows the same model as `literal`. Inspections, stock and downtime are counted by arithmetic.
"""

import math
from typing import NamedTuple

import numpy as np

from turnstock.common.arrays import Floats, Ints
from turnstock.common.compiled import compiled_loop
from turnstock.studies.threshold_and_stock import draws
from turnstock.studies.threshold_and_stock.lives import (
    NEVER,
    first_reaching,
    life_of,
    second_failure_age,
)
from turnstock.studies.threshold_and_stock.model import Count, Fleet, Trial
from turnstock.studies.threshold_and_stock.rules import quantity_to_order

_QUIET, _END_OF_LIST = -2, -1
_FAILURE_AGE, _THRESHOLD_AGE, _SECOND_FAILURE_AGE = range(3)
_UNKNOWN = -1
_LIFE, _FITTED, _DOWN_FROM, _NEXT_DUE = range(4)


class Scratch(NamedTuple):
    """Working memory, made once for a batch of runs."""

    units: Ints  # per unit: its life, when it was fitted, when it goes down, the next unit due
    first_due: Ints  # per period: the head of its list of units due, or _QUIET
    deliveries: Ints  # per period
    waiting: Ints
    just_failed: Ints
    ages: Ints  # per life: its ages at failure, at the threshold and at a second failure
    ages_known: Ints  # for how many lives each of the first two is filled in


def scratch_for(fleet: Fleet, lives_to_remember: int) -> Scratch:
    def whole_numbers(*shape: int) -> Ints:
        return np.zeros(shape, np.int64)

    return Scratch(
        units=whole_numbers(fleet.installed, 4),
        first_due=np.full(fleet.last_period + 2, _QUIET, np.int64),
        deliveries=whole_numbers(fleet.last_period + 1),
        waiting=whole_numbers(fleet.installed),
        just_failed=whole_numbers(fleet.installed),
        ages=whole_numbers(lives_to_remember, 3),
        ages_known=whole_numbers(2),
    )


@compiled_loop
def replay_runs(
    fleet: Fleet,
    wear_now: Floats,
    trials: Floats,
    stream_key: np.int64,
    first_run: int,
    scratch: Scratch,
    counters: Floats,
) -> None:
    """Fill `counters[trial, run]`. Neighbouring trials with one threshold share their work."""
    for run in range(counters.shape[1]):
        run_key = draws.subkey(stream_key, first_run + run)
        scratch.ages_known[_FAILURE_AGE] = 0
        for index in range(len(trials)):
            row = trials[index]
            if index == 0 or row[0] != trials[index - 1, 0]:
                scratch.ages_known[_THRESHOLD_AGE] = 0
            trial = Trial(row[0], int(row[1]), int(row[2]), int(row[3]), int(row[4]))
            _replay(fleet, wear_now, trial, run_key, scratch, counters[index, run])


@compiled_loop
def _replay(
    fleet: Fleet,
    wear_now: Floats,
    trial: Trial,
    run_key: np.int64,
    scratch: Scratch,
    counts: Floats,
) -> None:
    units, first_due, waiting = scratch.units, scratch.first_due, scratch.waiting
    end = fleet.last_period + 1
    first_due[end] = _END_OF_LIST  # stops the scan for the next event
    queue_key = draws.subkey(run_key, -1)
    stock = trial.reorder_level + trial.order_quantity
    period = on_order = waiting_count = lives = 0
    for unit in range(fleet.installed):
        _fit(fleet, wear_now, trial, run_key, scratch, counts, unit, lives, period)
        lives += 1

    while True:
        since = period
        while first_due[period] == _QUIET:
            period += 1
        counts[Count.STOCK_PERIODS.value] += stock * max(0, period - max(since, fleet.warm_up))
        if period == end:
            break
        counted = 1 if period >= fleet.warm_up else 0

        delivered = scratch.deliveries[period]
        scratch.deliveries[period] = 0
        stock += delivered
        on_order -= delivered
        counts[Count.BOUGHT.value] += counted * delivered

        failed_count = 0
        unit = first_due[period]
        first_due[period] = _QUIET
        while unit != _END_OF_LIST:
            waiting[waiting_count] = unit
            waiting_count += 1
            if units[unit, _DOWN_FROM] == period:
                scratch.just_failed[failed_count] = unit
                failed_count += 1
            unit = units[unit, _NEXT_DUE]

        while stock > 0 and waiting_count > 0:
            place = waiting_count - 1
            if stock < waiting_count:  # only then does it matter who is first
                place = int(draws.uniform(queue_key, lives) * waiting_count)
            unit = waiting[place]
            waiting_count -= 1
            waiting[place] = waiting[waiting_count]
            stock -= 1
            if units[unit, _DOWN_FROM] <= period:
                counts[Count.CORRECTIVE.value] += counted
                _count_downtime(fleet, units[unit, _DOWN_FROM], period, counts)
            else:
                counts[Count.PREVENTIVE.value] += counted
            _fit(fleet, wear_now, trial, run_key, scratch, counts, unit, lives, period)
            lives += 1

        for place in range(failed_count if fleet.can_be_patched else 0):
            unit = scratch.just_failed[place]
            if units[unit, _DOWN_FROM] == period:  # so it got no spare
                counts[Count.MINIMAL_REPAIRS.value] += counted
                age = _age_after_patching(fleet, wear_now, run_key, scratch, units[unit, _LIFE])
                units[unit, _DOWN_FROM] = units[unit, _FITTED] + age

        quantity = quantity_to_order(fleet, trial, stock, on_order, waiting_count)
        if quantity > 0:
            counts[Count.ORDERS.value] += counted
            on_order += quantity
            arrival = period + trial.lead_time
            if arrival < end:
                scratch.deliveries[arrival] = quantity
                first_due[arrival] = max(first_due[arrival], _END_OF_LIST)

    for place in range(waiting_count):
        _count_downtime(fleet, units[waiting[place], _DOWN_FROM], end, counts)


@compiled_loop
def _age_after_patching(
    fleet: Fleet, wear_now: Floats, run_key: np.int64, scratch: Scratch, number: int
) -> int:
    """The age that life `number` reaches with a stopgap repair, worked out once per run."""
    is_remembered = number < len(scratch.ages)
    if is_remembered and scratch.ages[number, _SECOND_FAILURE_AGE] != _UNKNOWN:
        return int(scratch.ages[number, _SECOND_FAILURE_AGE])
    age = second_failure_age(fleet, life_of(fleet, wear_now, run_key, number))
    if is_remembered:
        scratch.ages[number, _SECOND_FAILURE_AGE] = age
    return age


@compiled_loop
def _count_downtime(fleet: Fleet, down_from: int, until: int, counts: Floats) -> None:
    counts[Count.PERIODS_DOWN_WAITING.value] += max(0, until - max(down_from, fleet.warm_up))


@compiled_loop
def _fit(
    fleet: Fleet,
    wear_now: Floats,
    trial: Trial,
    run_key: np.int64,
    scratch: Scratch,
    counts: Floats,
    unit: int,
    number: int,
    period: int,
) -> None:
    """Start life `number`: count all its inspections, and book the period it needs a spare."""
    inspected = not math.isinf(trial.threshold)
    failure_age = threshold_age = NEVER
    for kind in range(2 if inspected else 1):
        if number < scratch.ages_known[kind]:
            age = scratch.ages[number, kind]
        else:
            life = life_of(fleet, wear_now, run_key, number)
            level = life.fails_at_wear if kind == _FAILURE_AGE else trial.threshold
            age = first_reaching(fleet, life, level)[0]
            if number < len(scratch.ages):
                scratch.ages[number, kind] = age
                scratch.ages_known[kind] = number + 1
                if kind == _FAILURE_AGE:
                    scratch.ages[number, _SECOND_FAILURE_AGE] = _UNKNOWN
        if kind == _FAILURE_AGE:
            failure_age = age
        else:
            threshold_age = age

    due_age = failure_age
    if inspected:
        interval = trial.inspection_interval
        flag_age = max(1, (threshold_age + interval - 1) // interval) * interval
        due_age = min(flag_age, failure_age)
        last_age = min(flag_age, failure_age - 1, fleet.last_period - period)
        last_uncounted_age = max(0, fleet.warm_up - period - 1)
        inspections = last_age // interval - last_uncounted_age // interval
        counts[Count.INSPECTIONS.value] += max(0, inspections)

    scratch.units[unit, _LIFE] = number
    scratch.units[unit, _FITTED] = period
    scratch.units[unit, _DOWN_FROM] = period + failure_age
    due = period + due_age
    if due <= fleet.last_period:
        scratch.units[unit, _NEXT_DUE] = max(scratch.first_due[due], _END_OF_LIST)
        scratch.first_due[due] = unit
