"""The plain simulator: every unit in every period. It draws one run, and checks the fast one."""

import math
from dataclasses import dataclass

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.common.compiled import compiled_loop
from turnstock.studies.threshold_and_stock.model import Case, Count, Fleet, Policy, Trial
from turnstock.studies.threshold_and_stock.rules import (
    failure_level,
    has_reached,
    quantity_to_order,
)

_UNITS_FOLLOWED = 3
_DRAWS_AT_A_TIME = 200_000
_WEAR, _FAILS_AT, _FITTED, _WAITING, _DOWN = range(5)
_STOCK, _ORDERED, _FAILURES, _FIRST_WEAR = range(4)


@dataclass(frozen=True)
class Run:
    """The counters, and for each period (warm-up included) what it ended with."""

    counters: Floats
    stock: Floats
    ordered: Floats
    failures: Floats
    wear: Floats  # [unit, period], of the first few units


def simulate_literally(
    case: Case, policy: Policy, generator: np.random.Generator, periods: int | None = None
) -> Run:
    """One run, or its first `periods`."""
    fleet = case.fleet
    periods = min(periods or fleet.last_period + 1, fleet.last_period + 1)
    units = _starting_units(case, generator)
    log = np.zeros((periods, _FIRST_WEAR + min(_UNITS_FOLLOWED, fleet.installed)))
    counters = np.zeros(len(Count))
    trial = case.trial(policy._replace(threshold=float(policy.threshold)))
    block = max(1, _DRAWS_AT_A_TIME // fleet.installed)
    for first in range(0, periods, block):
        size = (min(block, periods - first), fleet.installed)
        if fleet.wear_shape > 0:
            added_wear = generator.gamma(fleet.wear_shape, fleet.wear_mean / fleet.wear_shape, size)
        else:
            added_wear = np.full(size, fleet.wear_mean)
        chance = (added_wear, generator.standard_exponential(size), generator.random(size))
        visits = np.arange(fleet.installed, dtype=np.float64)
        _step_through(fleet, trial, first, chance, visits, units, log, counters)
    return Run(
        counters, log[:, _STOCK], log[:, _ORDERED], log[:, _FAILURES], log[:, _FIRST_WEAR:].T
    )


def _starting_units(case: Case, generator: np.random.Generator) -> Floats:
    units = np.zeros((case.fleet.installed, 5))
    for index, unit in enumerate(units):
        survived = case.wear_now[index] if case.wear_now else 0.0
        unit[_FAILS_AT] = failure_level(case.fleet, survived, generator.standard_exponential())
        unit[_WEAR] = survived if case.wear_now else unit[_FAILS_AT] * generator.random()
    return units


@compiled_loop
def _step_through(
    fleet: Fleet,
    trial: Trial,
    first_period: int,
    chance: tuple[Floats, Floats, Floats],
    visits: Floats,
    units: Floats,
    log: Floats,
    counts: Floats,
) -> None:
    """Each period: deliveries, then the units in a random order, then a new order."""
    added_wear, exponentials, uniforms = chance
    stock = trial.reorder_level + trial.order_quantity
    if first_period > 0:
        stock = int(log[first_period - 1, _STOCK])
    on_order = 0
    for earlier in range(max(0, first_period - trial.lead_time), first_period):
        on_order += int(log[earlier, _ORDERED])

    for step in range(len(added_wear)):
        period = first_period + step
        counted = 1 if period >= fleet.warm_up else 0
        if period >= trial.lead_time:
            delivered = int(log[period - trial.lead_time, _ORDERED])
            stock += delivered
            on_order -= delivered
            counts[Count.BOUGHT.value] += counted * delivered

        waiting = 0
        for turn in range(fleet.installed):
            pick = turn + int(uniforms[step, turn] * (fleet.installed - turn))
            visits[turn], visits[pick] = visits[pick], visits[turn]
            unit = units[int(visits[turn])]
            unit[_WEAR] += added_wear[step, turn]
            failed = has_reached(unit[_WEAR], unit[_FAILS_AT])
            if failed and not unit[_DOWN]:
                log[period, _FAILURES] += 1
            was_waiting = unit[_WAITING] > 0
            age = period - int(unit[_FITTED])
            flagged = False
            inspection_due = age > 0 and age % trial.inspection_interval == 0
            if inspection_due and not (failed or was_waiting or math.isinf(trial.threshold)):
                counts[Count.INSPECTIONS.value] += counted
                flagged = has_reached(unit[_WEAR], trial.threshold)
            if not (failed or was_waiting or flagged):
                continue
            if stock > 0:
                counts[Count.CORRECTIVE.value if failed else Count.PREVENTIVE.value] += counted
                stock -= 1
                unit[_WEAR] = unit[_WAITING] = unit[_DOWN] = 0
                unit[_FAILS_AT] = failure_level(fleet, 0.0, exponentials[step, turn])
                unit[_FITTED] = period
                continue
            if failed and not was_waiting and fleet.can_be_patched:
                counts[Count.MINIMAL_REPAIRS.value] += counted
                unit[_FAILS_AT] = failure_level(fleet, unit[_WEAR], exponentials[step, turn])
            elif failed:
                counts[Count.PERIODS_DOWN_WAITING.value] += counted
                unit[_DOWN] = 1
            unit[_WAITING] = 1
            waiting += 1

        quantity = quantity_to_order(fleet, trial, stock, on_order, waiting)
        on_order += quantity
        counts[Count.ORDERS.value] += counted if quantity > 0 else 0
        counts[Count.STOCK_PERIODS.value] += counted * stock
        log[period, _STOCK] = stock
        log[period, _ORDERED] = quantity
        for followed in range(log.shape[1] - _FIRST_WEAR):
            log[period, _FIRST_WEAR + followed] = units[followed, _WEAR]
