"""One component with everything that the sheets say about it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from turnstock.common.arrays import Floats, Ints
from turnstock.common.sheets import Inputs
from turnstock.studies.replacement_learning.inputs import HISTORY, LIFETIMES, Component, PartRecord
from turnstock.studies.replacement_learning.lifetimes import Lifetimes, belief_after

BELIEF_POINTS = 1_001


@dataclass(frozen=True)
class Case:
    component: Component
    lifetimes: Lifetimes
    belief: float  # today's chance that parts are weak
    history: Sequence[PartRecord] = ()

    @classmethod
    def of(cls, inputs: Inputs, component: Component) -> Self:
        lifetimes, history = lifetimes_of(inputs, component), history_of(inputs, component)
        return cls(
            component, lifetimes, belief_after(component.chance_weak, lifetimes, history), history
        )

    @property
    def periods(self) -> int:
        return self.component.periods_left

    @property
    def running(self) -> list[PartRecord]:
        return [record for record in self.history if record.running]

    @property
    def ages_from_new(self) -> int:
        """How many ages, from 0, a part that is new today can have at a decision."""
        return min(self.periods, self.lifetimes.last_age)

    @property
    def ages(self) -> int:
        """The same for all parts, the running ones included."""
        oldest = max((record.age for record in self.running), default=0)
        return max(min(self.periods + oldest, self.lifetimes.last_age), oldest + 1)

    def today(self, by_belief: Floats) -> float:
        """A value at today's belief, from its values on the grid of beliefs."""
        return float(np.interp(self.belief, np.linspace(0, 1, len(by_belief)), by_belief))


def nearest_point(beliefs: Floats | float, points: int = BELIEF_POINTS) -> Ints:
    return np.asarray(np.asarray(beliefs) * (points - 1) + 0.5).astype(np.int64)


def history_of(inputs: Inputs, component: Component) -> list[PartRecord]:
    return [record for record in inputs.rows(HISTORY) if record.component == component.name]


def listed_chances(inputs: Inputs, component: Component) -> Floats | None:
    """For weak and strong parts, the chance of each life from 1; None if none is listed."""
    rows = [row for row in inputs.rows(LIFETIMES) if row.component == component.name]
    if not rows:
        return None
    chances = np.zeros((2, max(row.age for row in rows)))
    for row in rows:
        chances[:, row.age - 1] = row.weak_probability, row.strong_probability
    return chances


def lifetimes_of(inputs: Inputs, component: Component) -> Lifetimes:
    if (chances := listed_chances(inputs, component)) is not None:
        return Lifetimes.listed(chances)
    if not (component.weak_scale and component.strong_scale and component.shape):
        raise ValueError(f"unchecked inputs: {component.name} has no lifetimes")
    return Lifetimes.weibull(
        component.weak_scale, component.strong_scale, component.shape, component.longest_life
    )
