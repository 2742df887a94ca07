import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.studies.threshold_and_stock.cases import (
    BUSY_PART,
    FITTED_WEAR,
    PAPER_PART,
    PAPER_WEAR,
    computed_case,
    fresh_cost,
    policy_of,
    published_case,
    reference,
)
from turnstock.common import progress as progress_module
from turnstock.common.progress import Progress
from turnstock.studies.threshold_and_stock import draws, literal, simulation
from turnstock.studies.threshold_and_stock.inputs import Settings
from turnstock.studies.threshold_and_stock.literal import simulate_literally
from turnstock.studies.threshold_and_stock.model import Count, Policy, case_of
from turnstock.studies.threshold_and_stock.rules import failure_level
from turnstock.studies.threshold_and_stock.simulation import priced, simulate


def by_events(case, policy, runs=1):
    return simulate(case, [case.trial(policy)], runs, 0, Progress())[0]


def literally(case, policy, runs=1):
    generator = np.random.default_rng(1)
    return np.array([simulate_literally(case, policy, generator).counters for _ in range(runs)])


@pytest.mark.parametrize("simulator", [by_events, literally])
def test_the_case_worked_on_paper(simulator):
    case = case_of(PAPER_PART, Settings(mode="thesis"), PAPER_WEAR)
    (counters,) = simulator(case, case.current)
    assert counters.tolist() == [9, 1, 3, 0, 3, 4, 3, 6]
    assert priced(case, counters) == pytest.approx(1135 / 60, rel=1e-12)


@pytest.mark.parametrize("simulator", [by_events, literally])
def test_ten_steps_of_a_tenth_reach_one(simulator):
    """From new, the unit fails in periods 9, 19 and 29."""
    part = replace(PAPER_PART, installed=1, failure_scale=1, wear_mean=0.1, horizon=29)
    case = case_of(part, Settings(), [0])
    assert simulator(case, Policy(math.inf, 5, 1))[0, Count.CORRECTIVE] == 3


@given(
    interval=st.integers(1, 7),
    lead_time=st.integers(1, 25),
    policy=st.builds(Policy, st.floats(0.5, 14), st.integers(0, 3), st.integers(1, 3)),
    warm_up=st.integers(0, 20),
    overlapping=st.booleans(),
    wear=st.integers(0, 11),
)
def test_without_chance_the_simulators_agree_exactly(
    interval, lead_time, policy, warm_up, overlapping, wear
):
    part = replace(PAPER_PART, installed=1, inspection_interval=interval, lead_time=lead_time)
    case = case_of(part, Settings(warm_up=warm_up, overlapping_orders=overlapping), [wear])
    assert by_events(case, policy).tolist() == literally(case, policy).tolist()


@pytest.mark.parametrize(
    ("mode", "changes", "policy", "wear_now"),
    [
        ("thesis", {}, Policy(10, 0, 2), ()),
        ("planning", {}, Policy(10, 0, 2), ()),
        ("thesis", {"minimal_repair": False}, Policy(14, 1, 1), ()),
        ("planning", {"wear_sd": 4, "inspection_interval": 1}, Policy(12, 1, 1), ()),
        ("planning", {}, Policy(math.inf, 0, 1), (0, 3, 9, 15, 30, 45)),
    ],
)
def test_the_simulators_agree_on_every_counter(mode, changes, policy, wear_now):
    case = case_of(replace(BUSY_PART, **changes), Settings(mode=mode), wear_now)
    fast, plain = by_events(case, policy, 3_000), literally(case, policy, 1_500)
    error = np.hypot(stats.sem(fast), stats.sem(plain))
    assert plain[:, Count.PERIODS_DOWN_WAITING].mean() > 0.5
    assert np.all(np.abs(fast.mean(axis=0) - plain.mean(axis=0)) <= 4 * error)


def test_the_literal_run_carries_its_state_across_blocks(monkeypatch):
    monkeypatch.setattr(literal, "_DRAWS_AT_A_TIME", 6)
    case = case_of(PAPER_PART, Settings(mode="thesis"), PAPER_WEAR)
    assert literally(case, case.current)[0].tolist() == [9, 1, 3, 0, 3, 4, 3, 6]


def test_every_spare_is_accounted_for():
    case = case_of(BUSY_PART, Settings(warm_up=0))
    run = simulate_literally(case, Policy(10, 1, 3), np.random.default_rng(2))
    used = run.counters[Count.PREVENTIVE] + run.counters[Count.CORRECTIVE]
    assert used > 10
    assert 4 + run.counters[Count.BOUGHT] - used == run.stock[-1]
    assert run.ordered[: -BUSY_PART.lead_time].sum() == run.counters[Count.BOUGHT]


@pytest.mark.parametrize("row", reference("computed_results"), ids=lambda row: row["cost"])
def test_costs_of_a_separate_implementation(row):
    case = computed_case(row)
    cost = fresh_cost(case, policy_of(row), int(row["replications"]) // 10)
    error = math.hypot(cost.standard_error, float(row["standard_error"]))
    assert cost.mean == pytest.approx(float(row["cost"]), abs=4 * error)


@pytest.mark.parametrize(
    "row", reference("published_sensitivity")[::19], ids=lambda row: row["input"]
)
def test_a_sample_of_the_published_costs(row):
    changed = {row["input"]: float(row["value"])}
    case = published_case(row["case"], **FITTED_WEAR, **changed)
    cost = fresh_cost(case, Policy(693, 0, 6), 1_000)
    tolerance = 0.015 if row["case"] == "high" else 0.04
    assert cost.mean == pytest.approx(float(row["published_cost"]), rel=tolerance)


def test_a_run_depends_on_neither_company_nor_cores_nor_memory(monkeypatch):
    case = case_of(BUSY_PART, Settings())
    policy = Policy(10, 0, 2)
    alone = by_events(case, policy, 40)
    monkeypatch.setattr(progress_module, "available_cores", lambda: 3)
    monkeypatch.setattr(simulation, "_WORK_PER_JOB", 500)
    monkeypatch.setattr(simulation, "MOST_LIVES_PER_RUN", 9)
    others = [Policy(15, 3, 1), policy, Policy(10, 0, 1), Policy(4, 2, 2)]
    together = simulate(case, [case.trial(each) for each in others], 60, 0, Progress())
    assert together[1, :40].tolist() == alone.tolist()
    other_stream = case_of(BUSY_PART, Settings(random_stream=1))
    assert by_events(other_stream, policy, 40).tolist() != alone.tolist()


@pytest.mark.parametrize("shape", [0.3, 1, 1.667, 3_000])
def test_the_draws_follow_their_laws(shape):
    keys = [draws.subkey(7, place) for place in range(5_000)]
    gammas = [draws.gamma(key, float(shape)) for key in keys]
    betas = [draws.symmetric_beta(key, 5, float(shape)) for key in keys]
    assert stats.kstest(gammas, stats.gamma(shape).cdf).pvalue > 0.001
    assert stats.kstest(betas, stats.beta(shape, shape).cdf).pvalue > 0.001


@pytest.mark.parametrize("survived", [0.0, 12.0, 35.0])
def test_the_failure_level_is_weibull_beyond_the_wear_survived(survived):
    law = stats.weibull_min(2.5, scale=20)
    level = failure_level(case_of(BUSY_PART, Settings()).fleet, survived, 0.7)
    assert law.sf(level) / law.sf(survived) == pytest.approx(math.exp(-0.7))


def test_a_unit_worn_far_beyond_its_typical_failure_fails_at_once():
    part = replace(BUSY_PART, installed=1, failure_shape=100, horizon=1)
    counters = by_events(case_of(part, Settings(), [1e9]), Policy(10, 0, 1), 20)
    assert counters[:, Count.CORRECTIVE].tolist() == [1] * 20
