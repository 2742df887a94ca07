"""Systems that decide at the start of every period whether to replace (the source's chapter 3).

A part of age y that is kept fails within the period with chance h(y), and a new one takes its
place at the period's end. Every period's outcome moves the belief.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from turnstock.common.arrays import Flags, Floats
from turnstock.common.compiled import compiled_loop
from turnstock.common.progress import Progress
from turnstock.studies.replacement_learning.beliefs import TIE, add_outcome
from turnstock.studies.replacement_learning.case import BELIEF_POINTS, Case

_BELIEFS = np.linspace(0, 1, BELIEF_POINTS)
_MOST_PAIR_STATES = 400_000  # periods times pairs of ages: about ten seconds for each policy


@dataclass(frozen=True)
class DecisionTable:
    """The optimal policy of one system on its own."""

    costs: Floats  # with all periods left, by age and belief
    packed: NDArray[np.uint8]  # whether to replace: by periods left, age, and a bit per belief
    # By true quality, periods left and age: what replacing now costs more than keeping, for
    # someone who knows the quality.
    known_extra: Floats

    def replaces(self, periods_left: int) -> Flags:
        """By age and belief."""
        bits = np.unpackbits(self.packed[periods_left], 1, BELIEF_POINTS, bitorder="little")
        return bits.astype(np.bool_)


def one_system(case: Case, progress: Progress) -> DecisionTable:
    planned_cost, failure_cost = (
        float(case.component.planned_cost),
        float(case.component.failure_cost),
    )
    costs, keeping = np.zeros((2, case.ages, BELIEF_POINTS))
    packed = np.zeros((case.periods + 1, case.ages, (BELIEF_POINTS + 7) // 8), dtype=np.uint8)
    known_extra = np.zeros((2, case.periods + 1, case.ages))
    for periods_left in range(1, case.periods + 1):
        progress.report(periods_left / case.periods)
        keeping[:] = 0
        _keep_one(keeping, costs, _BELIEFS, case.lifetimes.hazards, failure_cost)
        replacing = planned_cost + keeping[0]
        packed[periods_left] = np.packbits(replacing * (1 + TIE) < keeping, 1, bitorder="little")
        known_extra[:, periods_left] = (replacing[[-1, 0]] - keeping[:, [-1, 0]]).T
        np.minimum(keeping, replacing, out=costs)
    return DecisionTable(costs, packed, known_extra)


@compiled_loop
def _keep_one(
    keeping: Floats, to_come: Floats, beliefs: Floats, hazards: Floats, failure_cost: float
) -> None:
    """Add K(p, y), the cost of running a part of each age for one more period, to `keeping`."""
    ages = len(keeping)
    for age in range(ages):
        weak, strong, older = hazards[0, age], hazards[1, age], min(age + 1, ages - 1)
        add_outcome(keeping[age], beliefs, weak, strong, failure_cost, to_come[0], False)
        add_outcome(keeping[age], beliefs, 1 - weak, 1 - strong, 0.0, to_come[older], False)


def two_systems_fit(case: Case) -> bool:
    ages = case.ages_from_new
    return case.periods * ages * (ages + 1) // 2 <= _MOST_PAIR_STATES


def two_systems(case: Case, table: DecisionTable | None, progress: Progress) -> Floats:
    """The cost per system of two with new parts and one shared belief, by belief.

    Each follows `table`; without one they decide jointly, in the best possible way.
    """
    ages, component = case.ages_from_new, case.component
    # Only [younger, older] is used, as the two systems are alike.
    costs, keeping = np.zeros((2, ages, ages, BELIEF_POINTS))
    for periods_left in range(1, case.periods + 1):
        progress.report(periods_left / case.periods)
        reachable = min(ages, case.periods - periods_left + 1)
        hazards, failure_cost = case.lifetimes.hazards, float(component.failure_cost)
        _keep_two(keeping, costs, reachable, _BELIEFS, hazards, failure_cost)
        replaces = table.replaces(periods_left) if table else np.zeros((0, 0), dtype=np.bool_)
        _decide_two(costs, keeping, reachable, replaces, float(component.planned_cost))
    return np.asarray(costs[0, 0] / 2)


@compiled_loop
def _keep_two(
    keeping: Floats,
    to_come: Floats,
    ages: int,
    beliefs: Floats,
    hazards: Floats,
    failure_cost: float,
) -> None:
    last = len(to_come) - 1
    for older in range(ages):
        for younger in range(older + 1):
            totals = keeping[younger, older]
            for point in range(len(totals)):
                totals[point] = 0.0
            for pattern in range(4):  # a bit for each part that fails
                if_weak, if_strong, cost, first, second = 1.0, 1.0, 0.0, 0, 0
                for part in range(2):
                    age = older if part else younger
                    if pattern >> part & 1:
                        if_weak *= hazards[0, age]
                        if_strong *= hazards[1, age]
                        cost += failure_cost
                    else:
                        if_weak *= 1 - hazards[0, age]
                        if_strong *= 1 - hazards[1, age]
                        first, second = second, min(age + 1, last)
                add_outcome(
                    totals, beliefs, if_weak, if_strong, cost, to_come[first, second], False
                )


@compiled_loop
def _decide_two(
    costs: Floats, keeping: Floats, ages: int, replaces: Flags, planned_cost: float
) -> None:
    """Follow `replaces`, or take the cheapest choice if it is empty."""
    for older in range(ages):
        for younger in range(older + 1):
            for point in range(costs.shape[2]):
                neither = keeping[younger, older, point]
                only_younger = planned_cost + keeping[0, older, point]
                only_older = planned_cost + keeping[0, younger, point]
                both = 2 * planned_cost + keeping[0, 0, point]
                if not len(replaces):
                    cost = min(min(neither, both), min(only_younger, only_older))
                elif replaces[older, point]:
                    cost = both if replaces[younger, point] else only_older
                else:
                    cost = only_younger if replaces[younger, point] else neither
                costs[younger, older, point] = cost
