import numpy as np
import pytest

from tests.studies.replacement_learning.cases import (
    FLEET,
    case_of,
    component,
    component_of,
    reference,
)
from turnstock.common import progress
from turnstock.common.estimates import Estimate
from turnstock.common.progress import Progress
from turnstock.studies.replacement_learning.each_period import one_system, two_systems
from turnstock.studies.replacement_learning.fleet import simulate_pooled
from turnstock.studies.replacement_learning.inputs import Settings
from turnstock.studies.replacement_learning.planned_age import PlannedAgeModel


def solved(part, **lifetimes):
    case = case_of(part, **lifetimes)
    return case, one_system(case, Progress())


@pytest.mark.parametrize("row", reference("two_systems")[::7], ids=lambda row: row["instance"])
def test_two_systems(row):
    case, table = solved(component_of(row, FLEET))
    costs = {
        "known": case.today(table.costs[0, [0, -1]]),
        "joint": case.today(two_systems(case, None, Progress())),
        "pooled": case.today(two_systems(case, table, Progress())),
        "alone": case.today(table.costs[0]),
    }
    assert costs == pytest.approx({name: row[f"exact_{name}_cost"] for name in costs}, abs=0.002)
    assert costs["joint"] == pytest.approx(row["joint_cost"], abs=0.025)
    assert costs["known"] <= costs["joint"] <= costs["pooled"] + 1e-9

    planned_ages = PlannedAgeModel(case).optimal(Progress())
    assert costs["alone"] == pytest.approx(case.today(planned_ages.costs[-1]), abs=0.001)
    simulated = simulate_pooled(case, table, 2, Settings(), Progress()).cost
    assert simulated.mean == pytest.approx(costs["pooled"], abs=4 * simulated.standard_error)


@pytest.mark.parametrize("row", reference("fleet")[::4], ids=lambda row: row["instance"])
def test_printed_fleet_costs(row):
    case, table = solved(component_of(row, FLEET))
    assert case.today(table.costs[0, [0, -1]]) == pytest.approx(row["known_cost"], abs=0.006)
    assert case.today(table.costs[0]) == pytest.approx(row["alone_cost"], abs=0.025)
    for systems in (5, 10, 15, 20):
        cost = simulate_pooled(case, table, systems, Settings(), Progress()).cost
        assert cost.mean == pytest.approx(row[f"pooled_cost_{systems}"], abs=0.03 + cost.margin)


def test_fixed_lives_worked_on_paper():
    """Together, one system can risk a failure to find out for both."""
    case, table = solved(component(periods_left=13, planned_cost=0.4), weak={6: 1}, strong={12: 1})
    assert 2 * case.today(table.costs[0]) == pytest.approx(1.6)
    assert 2 * case.today(two_systems(case, None, Progress())) == pytest.approx(1.5)
    assert simulate_pooled(case, table, 7, Settings(), Progress()).cost.mean == pytest.approx(0.8)


def test_adding_up_regrets_agrees_with_adding_up_costs():
    case, table = solved(component(periods_left=40, **FLEET))
    random, runs, systems = np.random.default_rng(1), 40_000, 4
    hazards, quality = case.lifetimes.hazards, np.arange(runs)[:, None] % 2
    ages, belief, spent = np.zeros((runs, systems), int), np.full(runs, 0.5), np.zeros(runs)
    for periods_left in range(40, 0, -1):
        replaced = table.replaces(periods_left)[ages, np.rint(1000 * belief).astype(int)[:, None]]
        ages[replaced] = 0
        failed = random.random(ages.shape) < hazards[quality, ages]
        spent += 0.1 * replaced.sum(axis=1) + failed.sum(axis=1)
        weak, strong = np.where(failed, hazards[:, ages], 1 - hazards[:, ages]).prod(axis=2)
        belief = belief * weak / (belief * weak + (1 - belief) * strong)
        ages = np.where(failed, 0, ages + 1)
    plain = Estimate.of(spent.reshape(-1, 2).mean(axis=1) / systems)
    ours = simulate_pooled(case, table, systems, Settings(), Progress()).cost
    assert ours.mean == pytest.approx(plain.mean, abs=plain.margin + ours.margin)


def test_the_seed_decides_the_result_and_the_cores_do_not(monkeypatch):
    case, table = solved(component(periods_left=40, **FLEET))
    costs = []
    for cores, seed in ((1, 0), (3, 0), (3, 1)):
        monkeypatch.setattr(progress, "available_cores", lambda cores=cores: cores)
        costs.append(simulate_pooled(case, table, 5, Settings(seed=seed), Progress()).cost)
    assert costs[0] == costs[1] != costs[2]
