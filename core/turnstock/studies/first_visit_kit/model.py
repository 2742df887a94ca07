"""What jobs need, and what a kit costs. A kit is an array with a flag for each part."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from turnstock.common.arrays import Flags, Floats, Ints

TARGET_SLACK = 1e-9


def sum_for_every_kit(values: Floats) -> Floats:
    """The sum of `values` over each kit. Kit number k holds part i if bit i of k is set."""
    sums = np.zeros(1)
    for value in values:
        sums = np.concatenate([sums, sums + value])
    return sums


@dataclass(frozen=True)
class Independent:
    """Each part is needed with its own chance (p), whatever else is needed."""

    chances: Floats

    def fix_chance(self, kit: Flags) -> float:
        return float(np.prod(1 - self.chances[~kit]))

    def fix_chance_of_every_kit(self, parts: Ints) -> Floats:
        fix_chances = np.ones(1)
        for chance in self.chances[parts]:
            fix_chances = np.concatenate([fix_chances * (1 - chance), fix_chances])
        return fix_chances


@dataclass(frozen=True)
class Cases:
    """`needs[case, part]` is 1 if the case needs the part. The `weights` (w) add up to 1."""

    needs: csr_array
    weights: Floats

    @classmethod
    def of(cls, weight_by_parts: Mapping[frozenset[int], float], part_count: int) -> Cases:
        parts = np.array([part for case in weight_by_parts for part in sorted(case)], np.int32)
        starts = np.cumsum([0, *map(len, weight_by_parts)], dtype=np.int32)
        shape = (len(weight_by_parts), part_count)
        weights = np.array(list(weight_by_parts.values()), dtype=np.float64)
        return cls(csr_array((np.ones(len(parts)), parts, starts), shape), weights / weights.sum())

    @cached_property
    def chances(self) -> Floats:
        chances: Floats = np.minimum(self.needs.T @ self.weights, 1)
        return chances

    def parts_missing(self, kit: Flags) -> Floats:
        """For each case, how many of its parts the kit lacks."""
        missing: Floats = self.needs @ (1.0 - kit)
        return missing

    def fix_chance(self, kit: Flags) -> float:
        return max(0.0, 1 - float(self.weights[self.parts_missing(kit) > 0].sum()))

    def fix_chance_of_every_kit(self, parts: Ints) -> Floats:
        """Numbered as in `sum_for_every_kit`. `parts` includes all that are ever needed."""
        part_count = len(parts)
        kit_numbers = (self.needs[:, parts] @ 2.0 ** np.arange(part_count)).astype(np.int64)
        fix_chances = np.zeros(2**part_count)
        np.add.at(fix_chances, kit_numbers, self.weights)
        for part in range(part_count):  # a kit also fixes what it fixes without this part
            pairs = fix_chances.reshape(-1, 2, 2**part)
            pairs[:, 1] += pairs[:, 0]
        return fix_chances


@dataclass(frozen=True)
class Score:
    """A kit with the three elements of its expected cost per job."""

    kit: Flags
    fix_chance: float
    shipping: float
    unused_parts: float
    second_visits: float

    @property
    def cost(self) -> float:
        return self.shipping + self.unused_parts + self.second_visits

    @property
    def size(self) -> int:
        return int(self.kit.sum())

    def meets(self, target: float) -> bool:
        return self.fix_chance >= target - TARGET_SLACK


@dataclass(frozen=True, kw_only=True)
class KitProblem:
    """One fault code. A kit K costs, per job,

        C(K) = F·[K is not empty] + Σ over K of c·(1 − p) + (D + F)·(1 − fix chance)

    with `shipment_cost` F, `visit_cost` D, and c the picking cost plus the return cost.
    """

    visit_cost: float
    shipment_cost: float
    picking_costs: Floats
    return_costs: Floats
    demand: Cases | Independent

    @property
    def part_count(self) -> int:
        return len(self.picking_costs)

    @property
    def second_visit_cost(self) -> float:
        return self.visit_cost + self.shipment_cost

    @cached_property
    def waste(self) -> Floats:
        """For each part, the expected cost of sending it in vain."""
        return (self.picking_costs + self.return_costs) * (1 - self.demand.chances)

    @property
    def unavoidable_cost(self) -> float:
        """The first visit and picking the parts that are used, which no kit changes."""
        return self.visit_cost + float(self.picking_costs @ self.demand.chances)

    @cached_property
    def tie(self) -> float:
        """Costs that differ by less than this count as equal."""
        return 1e-9 * max(self.second_visit_cost, 1e-6 * float(self.waste.max(initial=0)), 1e-9)

    def empty_kit(self) -> Flags:
        return np.zeros(self.part_count, np.bool_)

    def score(self, kit: Flags) -> Score:
        fix_chance = self.demand.fix_chance(kit)
        return Score(
            kit,
            fix_chance,
            shipping=self.shipment_cost if kit.any() else 0.0,
            unused_parts=float(self.waste[kit].sum()),
            second_visits=self.second_visit_cost * (1 - fix_chance),
        )

    def cheapest(self, scores: list[Score], target: float) -> Score:
        """Of the `scores` that meet the target; among equals, the one with the fewest parts."""
        allowed = [score for score in scores if score.meets(target)]
        lowest = min(score.cost for score in allowed)
        equals = [score for score in allowed if score.cost <= lowest + self.tie]
        return min(equals, key=lambda score: score.size)
