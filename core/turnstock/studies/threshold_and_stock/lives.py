"""When a unit reaches a level of wear, found without stepping through its periods.

A life is fixed by its run and its number: the first `installed` numbers are the units at the
start, the rest are the spares in the order of fitting. Its wear over a whole run is one Gamma
draw. The first half of any stretch takes a Beta share of that stretch's wear, so a dozen halvings
find the exact period in which a level is reached.
"""

from typing import NamedTuple

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.common.compiled import compiled_loop
from turnstock.studies.threshold_and_stock import draws
from turnstock.studies.threshold_and_stock.model import Fleet
from turnstock.studies.threshold_and_stock.rules import failure_level, has_reached

NEVER = 2**30

# The places of a life's draws. Halving at period p uses the places _HALVINGS + 2p and the next.
_FAILURE, _START, _SECOND_FAILURE, _TOTAL_WEAR, _HALVINGS = range(5)


class Life(NamedTuple):
    key: np.int64
    start_wear: float
    fails_at_wear: float
    head_start: int  # a unit that is there at the start already wears in period 0


@compiled_loop
def life_of(fleet: Fleet, wear_now: Floats, run_key: np.int64, number: int) -> Life:
    key = draws.subkey(run_key, number)
    is_there_at_start = number < fleet.installed
    start_wear = wear_now[number] if number < len(wear_now) else 0.0
    fails_at_wear = failure_level(fleet, start_wear, draws.exponential(key, _FAILURE))
    if is_there_at_start and len(wear_now) == 0:
        start_wear = fails_at_wear * draws.uniform(key, _START)
    return Life(key, start_wear, fails_at_wear, 1 if is_there_at_start else 0)


@compiled_loop
def first_reaching(fleet: Fleet, life: Life, level: float) -> tuple[int, float]:
    """The first age at which the wear is at least `level`, and the wear then; or NEVER."""
    stretch = 1
    while stretch <= fleet.last_period:
        stretch *= 2
    added = stretch * fleet.wear_mean
    if fleet.wear_shape > 0:
        shape = stretch * fleet.wear_shape
        added *= draws.gamma(draws.subkey(life.key, _TOTAL_WEAR), shape) / shape
    before, after = life.start_wear, life.start_wear + added
    if not has_reached(after, level):
        return NEVER, after
    periods_before = 0
    while stretch > 1:
        stretch //= 2
        middle = periods_before + stretch
        share = 0.5
        if fleet.wear_shape > 0:
            place = _HALVINGS + 2 * middle
            share = draws.symmetric_beta(life.key, place, stretch * fleet.wear_shape)
        wear = before + share * (after - before)
        if has_reached(wear, level):
            after = wear
        else:
            before, periods_before = wear, middle
    return periods_before + 1 - life.head_start, after


@compiled_loop
def second_failure_age(fleet: Fleet, life: Life) -> int:
    """The age at which the unit fails again, after a stopgap repair at its first failure."""
    first_age, wear = first_reaching(fleet, life, life.fails_at_wear)
    level = failure_level(fleet, wear, draws.exponential(life.key, _SECOND_FAILURE))
    return max(first_age + 1, first_reaching(fleet, life, level)[0])
