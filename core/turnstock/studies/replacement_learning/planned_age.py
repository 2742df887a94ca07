"""One system that picks a replacement age whenever a new part goes in (the source's chapter 2).

With z periods left and belief p, the cost V(p, z) of planning age τ adds up a failure at each
life up to τ and the survival to τ, each followed by V at the new belief. An age of z means no
further planned replacement.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from turnstock.common.arrays import Floats
from turnstock.common.compiled import compiled_loop
from turnstock.common.progress import Progress
from turnstock.studies.replacement_learning.beliefs import TIE, add_outcome
from turnstock.studies.replacement_learning.case import BELIEF_POINTS, Case

AgeRule = NDArray[np.int16]  # the age to plan, by periods left (from 0) and belief

_PRINTED_POINTS = 401


@dataclass(frozen=True)
class Solved:
    costs: Floats  # by periods left and belief
    ages: AgeRule


@dataclass(frozen=True)
class PlannedAgeModel:
    """`as_printed` repeats the source's arithmetic, to compare with its tables."""

    case: Case
    as_printed: bool = False

    @property
    def beliefs(self) -> Floats:
        points = _PRINTED_POINTS if self.as_printed else BELIEF_POINTS
        return np.arange(points) / (points - 1)

    @property
    def survival(self) -> Floats:
        survival = self.case.lifetimes.survival
        return 1 - (1 - survival) if self.as_printed else survival

    @property
    def life_chances(self) -> Floats:
        if self.as_printed:
            return np.diff(1 - self.survival, axis=1, prepend=0)
        return self.case.lifetimes.life_chances

    def optimal(self, progress: Progress) -> Solved:
        ages = np.zeros((self.case.periods + 1, len(self.beliefs)), dtype=np.int16)
        return self._solve(ages, True, progress)

    def following(self, rule: AgeRule, progress: Progress) -> Solved:
        return self._solve(rule, False, progress)

    def _solve(self, ages: AgeRule, choose: bool, progress: Progress) -> Solved:
        component, beliefs = self.case.component, self.beliefs
        survival, life_chances = self.survival, self.life_chances
        costs = np.zeros(ages.shape)
        scratch = np.empty((2, len(beliefs)))
        for periods_left in range(1, self.case.periods + 1):
            progress.report(periods_left / self.case.periods)
            _one_more_period(
                costs[: periods_left + 1],
                ages[periods_left],
                choose,
                beliefs,
                survival,
                life_chances,
                float(component.planned_cost),
                float(component.failure_cost),
                self.as_printed,
                scratch,
            )
        return Solved(costs, ages)


@compiled_loop
def _one_more_period(
    costs: Floats,
    ages: AgeRule,
    choose: bool,
    beliefs: Floats,
    survival: Floats,
    life_chances: Floats,
    planned_cost: float,
    failure_cost: float,
    round_up: bool,
    scratch: Floats,
) -> None:
    """Fill the last row of `costs`: for the given `ages`, or for the best, which it then sets."""
    periods_left, points = len(costs) - 1, len(beliefs)
    best, failing, total = costs[periods_left], scratch[0], scratch[1]
    for point in range(points):
        best[point], failing[point] = np.inf, 0.0
    # Only the beliefs from `start` to `stop` may plan this age, and none after `stop` a later one.
    start, stop = 0, points
    for age in range(1, min(periods_left, survival.shape[1] - 1) + 1):
        if not choose:
            while stop and ages[stop - 1] < age:
                stop -= 1
            start = 0
            while start < stop and ages[start] != age:
                start += 1
        to_come = costs[periods_left - age]
        if_weak, if_strong = life_chances[0, age], life_chances[1, age]
        add_outcome(failing, beliefs[:stop], if_weak, if_strong, failure_cost, to_come, round_up)
        for point in range(start, stop):
            total[point] = failing[point]
        cost = planned_cost if age < periods_left else 0.0
        if_weak, if_strong = survival[0, age], survival[1, age]
        add_outcome(total[start:], beliefs[start:stop], if_weak, if_strong, cost, to_come, round_up)
        for point in range(start, stop):
            if total[point] < best[point] * (1 - TIE) if choose else ages[point] == age:
                best[point], ages[point] = total[point], age
