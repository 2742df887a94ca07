"""How long weak and strong parts live, and what the records say about which we have.

A part that fails in its x-th period has life x. A belief is the chance that parts are weak.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.studies.replacement_learning.inputs import MOST_PERIODS, OLDEST_AGE, PartRecord

WEAK, STRONG = 0, 1
_NEGLIGIBLE_SURVIVAL = 1e-16


@dataclass(frozen=True)
class Lifetimes:
    """Every array has a row for weak parts and one for strong, and a column per age from 0."""

    log_survival: Floats  # in logarithms, as the chance of a very old age underflows

    @classmethod
    def weibull(
        cls, weak_scale: float, strong_scale: float, shape: float, longest_life: int | None = None
    ) -> Self:
        """S(x) = e(x) = exp(−(x/scale)^shape), or (e(x) − e(u))/(1 − e(u)) with longest life u."""
        ages = np.arange((longest_life or OLDEST_AGE + MOST_PERIODS) + 1)
        wear = (ages / np.array([[weak_scale], [strong_scale]])) ** shape
        if longest_life is None:
            return cls(-wear)
        with np.errstate(divide="ignore"):
            below_cap = np.log(-np.expm1(wear - wear[:, -1:]))
        return cls(below_cap - below_cap[:, :1] - wear)

    @classmethod
    def listed(cls, chances: Floats) -> Self:
        """From the chance of each life, starting at life 1. Each row is scaled to add up to 1."""
        remaining = np.cumsum(np.pad(chances, ((0, 0), (0, 1)))[:, ::-1], axis=1)[:, ::-1]
        with np.errstate(divide="ignore"):
            return cls(np.log(remaining / remaining[:, :1]))

    @cached_property
    def last_age(self) -> int:
        """The age that practically no part outlives."""
        outlived = (self.log_survival >= math.log(_NEGLIGIBLE_SURVIVAL)).any(axis=0)
        return min(int(outlived.sum()), self.log_survival.shape[1] - 1)

    @cached_property
    def survival(self) -> Floats:
        """S(x), up to the last age."""
        return np.exp(self.log_survival[:, : self.last_age + 1])

    @cached_property
    def hazards(self) -> Floats:
        """h(y): the chance that a part of this age fails in the next period; 1 if none is left."""
        with np.errstate(invalid="ignore"):
            hazards = -np.expm1(np.diff(self.log_survival, axis=1, append=-np.inf))
        return np.where(np.isfinite(self.log_survival), np.abs(hazards), 1.0)

    @cached_property
    def life_chances(self) -> Floats:
        """P(x), up to the last age."""
        failing = self.survival[:, :-1] * self.hazards[:, : self.last_age]
        return np.pad(failing, ((0, 0), (1, 0)))

    def age_reached_by(self, share: float) -> int:
        """The oldest age that at least this share of the parts of either quality reaches."""
        return int((self.survival >= share).any(axis=0).sum()) - 1

    @property
    def wears_out(self) -> bool:
        """Whether either quality's hazard ever rises, at the ages that its parts reach."""
        rises = np.diff(self.hazards[:, : self.last_age], axis=1) > 1e-9
        return bool((rises & (self.survival[:, 1:-1] > 0)).any())

    @property
    def long_life_points_to_strong(self) -> bool:
        """Whether P_strong/P_weak never falls with age, over the lives that occur in practice."""
        weak, strong = self.life_chances[:, (self.life_chances > 1e-6).any(axis=0)]
        return bool((np.diff(strong / (weak + strong)) >= -1e-9).all())

    def log_likelihoods(self, record: PartRecord) -> Floats:
        """Of one part's record, if parts are weak and if they are strong."""
        if record.age >= self.log_survival.shape[1]:
            return np.full(2, -np.inf)
        if not record.failed:
            return self.log_survival[:, record.age]
        with np.errstate(divide="ignore"):
            before = record.age - 1
            return np.asarray(self.log_survival[:, before] + np.log(self.hazards[:, before]))


def log_weights(prior: float, lifetimes: Lifetimes, history: Sequence[PartRecord]) -> Floats:
    """For weak and strong: the log of its chance times the likelihood, after 0, 1, … records."""
    with np.errstate(divide="ignore"):
        start = np.log([prior, 1 - prior])
    return np.cumsum([start, *map(lifetimes.log_likelihoods, history)], axis=0)


def belief_after(prior: float, lifetimes: Lifetimes, history: Sequence[PartRecord]) -> float:
    if not history:
        return prior
    weak, strong = log_weights(prior, lifetimes, history)[-1]
    return float(np.exp(-np.logaddexp(0, strong - weak)))
