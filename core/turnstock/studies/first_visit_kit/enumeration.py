"""The best kit for every target at once, by pricing all kits. For up to about 20 parts."""

import numpy as np

from turnstock.common.arrays import Flags
from turnstock.studies.first_visit_kit.model import (
    TARGET_SLACK,
    KitProblem,
    Score,
    sum_for_every_kit,
)


class EveryKit:
    def __init__(self, problem: KitProblem) -> None:
        self._problem = problem
        self._parts = np.flatnonzero(problem.demand.chances)  # the rest are never worth sending
        fix_chances = problem.demand.fix_chance_of_every_kit(self._parts)
        costs = sum_for_every_kit(problem.waste[self._parts])
        costs += problem.second_visit_cost * (1 - fix_chances)
        costs[1:] += problem.shipment_cost

        # Keep only the kits that no kit with a higher fix chance undercuts.
        surest_first = np.argsort(-fix_chances, kind="stable")
        ordered_costs = costs[surest_first]
        self._numbers = surest_first[
            ordered_costs <= np.minimum.accumulate(ordered_costs) + problem.tie
        ]
        self._fix_chances, self._costs = fix_chances[self._numbers], costs[self._numbers]

    def best(self, target: float) -> Score:
        """The cheapest kit that meets the target; among equals, the smallest and earliest."""
        allowed = self._fix_chances >= min(target - TARGET_SLACK, self._fix_chances[0])
        equals = allowed & (self._costs <= self._costs[allowed].min() + self._problem.tie)
        numbers = np.sort(self._numbers[equals])
        return self._problem.score(self._kit(int(numbers[np.bitwise_count(numbers).argmin()])))

    def steps(self, most: int) -> list[Score]:
        """The best kit without a target, then each kit that takes over as the target rises.

        If there are more than `most`, the best kits for that many evenly spread targets.
        """
        steps = [self.best(0)]
        while not steps[-1].meets(1):
            if len(steps) == most:
                spread = (self.best(target) for target in np.linspace(0, 1, most).tolist())
                return list({score.kit.tobytes(): score for score in spread}.values())
            steps.append(self.best(steps[-1].fix_chance + 2 * TARGET_SLACK))
        return steps

    def _kit(self, number: int) -> Flags:
        kit = self._problem.empty_kit()
        kit[self._parts] = number >> np.arange(len(self._parts)) & 1
        return kit
