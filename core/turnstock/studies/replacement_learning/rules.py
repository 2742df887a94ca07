"""Simpler rules for the replacement age, to hold the optimal one against."""

from dataclasses import dataclass

import numpy as np

from turnstock.common.arrays import Floats, Ints
from turnstock.common.progress import Progress, map_on_cores
from turnstock.studies.replacement_learning.planned_age import AgeRule, PlannedAgeModel, Solved

_THRESHOLD_STEPS = 20


@dataclass(frozen=True)
class Threshold:
    level: float
    costs: Floats  # by belief, with all periods left


def fixed_age(model: PlannedAgeModel, age: int) -> AgeRule:
    return _cut_to_periods_left(model, np.full(len(model.beliefs), age))


def myopic(model: PlannedAgeModel) -> AgeRule:
    """The age with the least long-run cost per period at the belief, whatever it would teach."""
    rates = _cost_rates(model, model.case.component.planned_cost)
    return _cut_to_periods_left(model, rates.argmin(axis=0) + 1)


def end_aware_myopic(model: PlannedAgeModel) -> AgeRule:
    """Like `myopic`, knowing that a part that lasts until retirement needs no replacement."""
    rates = _cost_rates(model, model.case.component.planned_cost)
    until_retirement = _cost_rates(model, 0.0)
    rule = myopic(model)
    least, best_age = np.full(len(model.beliefs), np.inf), np.zeros_like(rule[0])
    for age in range(1, min(model.case.periods, len(rates)) + 1):
        rule[age] = np.where(until_retirement[age - 1] < least, age, best_age)
        best_age[rates[age - 1] < least] = age
        least = np.minimum(least, rates[age - 1])
    return rule


def best_threshold(model: PlannedAgeModel, myopic_rule: Solved, progress: Progress) -> Threshold:
    """De Jonge's rule: below a threshold belief, use the age that suits strong parts.

    Of the thresholds 0, 0.05, …, 1 it is the lowest that is cheapest at today's belief.
    """
    ages = myopic_rule.ages
    points_per_step = (len(model.beliefs) - 1) // _THRESHOLD_STEPS

    def costed(step: int) -> Threshold:
        rule = ages.copy()
        rule[:, : step * points_per_step] = ages[:, :1]
        solved = model.following(rule, progress.silent())
        return Threshold(step / _THRESHOLD_STEPS, solved.costs[-1].copy())

    # A step that changes no age gives the same rule as the one before it.
    changes = (ages[:, :-1] != ages[:, :1]).any(axis=0).reshape(_THRESHOLD_STEPS, -1).any(axis=1)
    steps = (np.flatnonzero(changes) + 1).tolist()
    tried = [Threshold(0.0, myopic_rule.costs[-1].copy()), *map_on_cores(costed, steps, progress)]
    return min(tried, key=lambda threshold: model.case.today(threshold.costs))


def _cost_rates(model: PlannedAgeModel, planned_cost: float) -> Floats:
    """p·R_weak + (1 − p)·R_strong by age (from 1) and belief; R is a cycle's cost per period."""
    survival = model.survival
    cycle_costs = model.case.component.failure_cost * (1 - survival) + planned_cost * survival
    # The source's sum starts a period late.
    cycle_lengths = np.cumsum(survival[:, 1:] if model.as_printed else survival[:, :-1], axis=1)
    weak, strong = (cycle_costs[:, 1:] / cycle_lengths)[:, :, None]
    return np.asarray(model.beliefs * weak + (1 - model.beliefs) * strong)


def _cut_to_periods_left(model: PlannedAgeModel, ages: Ints) -> AgeRule:
    longest = np.minimum(np.arange(model.case.periods + 1), model.case.lifetimes.last_age)
    return np.asarray(np.minimum(ages, longest[:, None]), dtype=np.int16)
