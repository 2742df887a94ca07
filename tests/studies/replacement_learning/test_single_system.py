import functools

import numpy as np
import pytest

from tests.studies.replacement_learning.cases import (
    SINGLE,
    case_of,
    component,
    component_of,
    reference,
    single_system_figures,
)
from turnstock.common.progress import Progress
from turnstock.studies.replacement_learning import rules
from turnstock.studies.replacement_learning.inputs import Settings
from turnstock.studies.replacement_learning.learning import simulate_alone
from turnstock.studies.replacement_learning.lifetimes import STRONG, WEAK
from turnstock.studies.replacement_learning.planned_age import PlannedAgeModel

ROWS = {int(row["instance"]): row for row in reference("single_system")}
SAMPLE = [1, 8, 16, 22, 31]  # the benchmark runs every row


@pytest.mark.parametrize("instance", SAMPLE)
def test_exact_figures(instance):
    figures = single_system_figures(ROWS[instance])
    for column, expected in ROWS[instance].items():
        if column.startswith("exact_"):
            tolerance = 0.1 if column.endswith("pct") else 0.002
            assert figures[column.removeprefix("exact_")] == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize("instance", SAMPLE)
def test_printed_figures_with_the_sources_arithmetic(instance):
    row, figures = ROWS[instance], single_system_figures(ROWS[instance], as_printed=True)
    for column in row.keys() & figures.keys():
        tolerance = 0.1 if column.endswith("pct") else 0.005 if "threshold" in column else 0.001
        assert figures[column] == pytest.approx(row[column], abs=tolerance), column


def test_two_periods_worked_on_paper():
    part = component(periods_left=2, planned_cost=1.0, failure_cost=10.0)
    case = case_of(part, weak={1: 0.5, 2: 0.5}, strong=dict.fromkeys(range(1, 11), 0.1))
    model = PlannedAgeModel(case)
    solved, beliefs = model.optimal(Progress()), model.beliefs
    assert solved.costs[1] == pytest.approx(1 + 4 * beliefs)
    assert solved.costs[2] == pytest.approx(np.minimum(2.1 + 10.4 * beliefs, 2.9 + 7.6 * beliefs))
    assert (solved.ages[2] == np.where(beliefs < 2 / 7, 2, 1)).all()


def test_published_ages_for_a_known_quality():
    ages = PlannedAgeModel(case_of(component())).optimal(Progress()).ages
    assert (ages[100, -1], ages[100, 0]) == (5, 10)


@pytest.mark.parametrize("instance", SAMPLE[:3])
def test_costs_are_ordered(instance):
    model = PlannedAgeModel(case_of(component_of(ROWS[instance], SINGLE)))
    costs = model.optimal(Progress()).costs
    assert np.diff(costs, axis=0).min() > -0.002
    assert np.diff(costs, axis=1).min() > -0.002
    known = np.outer(costs[:, -1], model.beliefs) + np.outer(costs[:, 0], 1 - model.beliefs)
    assert (known <= costs + 1e-9).all()
    for rule in (rules.myopic(model), rules.end_aware_myopic(model), rules.fixed_age(model, 7)):
        assert (costs <= model.following(rule, Progress()).costs + 1e-9).all()


@pytest.mark.parametrize("age", [1, 6, 500])
def test_a_fixed_age_costs_what_plain_renewal_sums_give(age):
    def cost_with(scale):
        survival = np.exp(-((np.arange(41) / scale) ** 5))

        @functools.cache
        def cost(left):
            planned = min(age, left)
            return left and (
                sum(
                    (survival[x - 1] - survival[x]) * (1 + cost(left - x))
                    for x in range(1, planned + 1)
                )
                + survival[planned] * (0.1 * (planned < left) + cost(left - planned))
            )

        return cost(40)

    model = PlannedAgeModel(case_of(component(periods_left=40, chance_weak=0.3337)))
    costs = model.following(rules.fixed_age(model, age), Progress()).costs[-1]
    assert model.case.today(costs) == pytest.approx(0.3337 * cost_with(10) + 0.6663 * cost_with(20))


def test_published_speed_of_learning():
    model = PlannedAgeModel(case_of(component_of(ROWS[16], SINGLE)), as_printed=True)
    published = ((model.optimal(Progress()).ages, [15.5, 15.1]), (rules.myopic(model), [40, 80.1]))
    for rule, periods in published:
        learning = simulate_alone(model, rule, Settings(runs=10_000), Progress())
        weak, strong = learning[WEAK], learning[STRONG]
        settled = 0.25 * weak.share_settled.mean + 0.75 * strong.share_settled.mean
        assert settled == pytest.approx(0.928, abs=0.02)
        means = [weak.periods_to_settle.mean, strong.periods_to_settle.mean]
        assert means == pytest.approx(periods, abs=1.5)
