"""A part with every default filled in, the policies for it, and what a run costs."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from turnstock.common.sheets import Inputs
from turnstock.studies.threshold_and_stock.inputs import (
    INSTALLED,
    PARTS,
    PERIODS_PER_YEAR,
    SETTINGS,
    Part,
    Settings,
)

_HOLDING_SHARE_PER_YEAR = 0.22
_NEGLIGIBLE_SPREAD = 1e-9


class Policy(NamedTuple):
    """(L, s, Q). With an infinite threshold, units run to failure and are never inspected."""

    threshold: float
    reorder_level: int
    order_quantity: int

    @property
    def runs_to_failure(self) -> bool:
        return math.isinf(self.threshold)

    @property
    def maximum_stock(self) -> int:
        return self.reorder_level + self.order_quantity


class Trial(NamedTuple):
    """A policy with the two times that can change without changing the units' lives."""

    threshold: float
    reorder_level: int
    order_quantity: int
    inspection_interval: int
    lead_time: int


class Fleet(NamedTuple):
    """What the simulators need to know. Periods `warm_up` to `last_period` count, inclusive.

    A period's wear is Gamma with shape `wear_shape` (α) and mean `wear_mean` (μ). The wear at
    failure is Weibull with `failure_scale` and `failure_shape`. A shape of 0 means no randomness.
    """

    installed: int
    warm_up: int
    last_period: int
    wear_mean: float
    wear_shape: float
    failure_scale: float
    failure_shape: float
    can_be_patched: bool
    overlapping_orders: bool


class Count(IntEnum):
    """What a run counts, as places along the last axis of an array of counters."""

    INSPECTIONS = 0
    PREVENTIVE = 1
    CORRECTIVE = 2
    MINIMAL_REPAIRS = 3
    BOUGHT = 4
    ORDERS = 5
    STOCK_PERIODS = 6
    PERIODS_DOWN_WAITING = 7


@dataclass(frozen=True, kw_only=True)
class Case:
    part: Part
    settings: Settings
    fleet: Fleet
    wear_now: tuple[float, ...]  # empty when it is not known
    outage_replace: float
    outage_repair: float
    final_runs: int
    costs: dict[str, float]  # by the name of the input

    @property
    def horizon(self) -> int:
        return self.fleet.last_period - self.fleet.warm_up

    @property
    def periods_per_year(self) -> float:
        return PERIODS_PER_YEAR[self.settings.period]

    @property
    def unit_periods_per_year(self) -> float:
        """Turns a cost per unit per period into the fleet's cost per year."""
        return self.part.installed * self.periods_per_year

    @property
    def current(self) -> Policy | None:
        part = self.part
        threshold, level = part.current_threshold, part.current_reorder_level
        if threshold is None or level is None or part.current_order_quantity is None:
            return None
        return Policy(threshold, level, part.current_order_quantity)

    def trial(self, policy: Policy) -> Trial:
        return Trial(*policy, self.part.inspection_interval, self.part.lead_time)

    def charged_for(self) -> dict[str, dict[Count, float]]:
        """For each cost input, how often it is paid per count."""
        return {
            "inspection_cost": {Count.INSPECTIONS: 1},
            "preventive_cost": {Count.PREVENTIVE: 1},
            "corrective_cost": {Count.CORRECTIVE: 1},
            "minimal_repair_cost": {Count.MINIMAL_REPAIRS: 1},
            "price": {Count.BOUGHT: 1},
            "order_cost": {Count.ORDERS: 1},
            "holding_cost": {Count.STOCK_PERIODS: 1},
            "downtime_cost": {
                Count.CORRECTIVE: self.outage_replace,
                Count.MINIMAL_REPAIRS: self.outage_repair,
                Count.PERIODS_DOWN_WAITING: 1,
            },
        }

    def rates(self, only: str | None = None) -> list[float]:
        """The cost per unit per period of each count: in all, or through one cost input."""
        rates = [0.0] * len(Count)
        for name, shares in self.charged_for().items():
            if only in (None, name):
                for count, share in shares.items():
                    rates[count] += self.costs[name] * share / (self.part.installed * self.horizon)
        return rates

    def lives_per_run(self, threshold: float) -> float:
        """Roughly how many units one run fits, which is what its time depends on."""
        part = self.part
        cycle = min(mean_life(part), max(threshold / part.wear_mean, part.inspection_interval))
        return part.installed * (1 + self.fleet.last_period / max(1, cycle))


def mean_life(part: Part) -> float:
    """About how many periods a unit lasts when it is left to fail."""
    factor = math.gamma(1 + 1 / part.failure_shape) if part.failure_shape else 1
    return part.failure_scale * factor / part.wear_mean


def horizon_of(part: Part) -> int:
    return part.horizon or max(1, round(2 * mean_life(part)))


def cases_of(inputs: Inputs) -> list[Case]:
    wear_now = defaultdict(list)
    for unit in inputs.rows(INSTALLED):
        wear_now[unit.part].append(unit.wear_now)
    settings = inputs.settings(SETTINGS)
    return [case_of(part, settings, wear_now[part.name]) for part in inputs.rows(PARTS)]


def case_of(part: Part, settings: Settings, wear_now: Sequence[float] = ()) -> Case:
    planning = settings.mode == "planning"
    horizon = horizon_of(part)
    warm_up = int(_or(settings.warm_up, horizon if planning and not wear_now else 0))
    outage_replace = _or(settings.outage_replace, 1.0)
    is_steady = part.wear_sd <= _NEGLIGIBLE_SPREAD * part.wear_mean
    usual_holding_cost = _HOLDING_SHARE_PER_YEAR * part.price / PERIODS_PER_YEAR[settings.period]
    return Case(
        part=part,
        settings=settings,
        fleet=Fleet(
            installed=part.installed,
            warm_up=warm_up,
            last_period=warm_up + horizon,
            wear_mean=float(part.wear_mean),
            wear_shape=0.0 if is_steady else (part.wear_mean / part.wear_sd) ** 2,
            failure_scale=float(part.failure_scale),
            failure_shape=float(part.failure_shape or 0),
            can_be_patched=part.can_be_patched,
            overlapping_orders=bool(_or(settings.overlapping_orders, planning)),
        ),
        wear_now=tuple(wear_now),
        outage_replace=outage_replace,
        outage_repair=_or(settings.outage_repair, outage_replace if planning else 0.0),
        final_runs=settings.final_runs or (5_000 if part.installed <= 100 else 100),
        costs={
            "inspection_cost": part.inspection_cost,
            "preventive_cost": part.preventive_cost,
            "corrective_cost": part.corrective_cost,
            "minimal_repair_cost": part.minimal_repair_cost or 0.0,
            "price": part.price,
            "order_cost": part.order_cost,
            "holding_cost": _or(part.holding_cost, usual_holding_cost),
            "downtime_cost": part.downtime_cost,
        },
    )


def _or(given: float | None, usual: float) -> float:
    return usual if given is None else given
