"""The simulation against published, computed and exact figures, SimPy, and its own books."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.studies.interval_and_stock import cases
from tests.studies.interval_and_stock.cases import KRISTIN, MEASURES, RAIL, case_of, simulate
from tests.studies.interval_and_stock.simpy_model import simulate_with_simpy
from turnstock.common.estimates import Estimate
from turnstock.common.progress import Progress
from turnstock.studies.interval_and_stock.simulation import Simulator

PUBLISHED = cases.reference("published_results")


@pytest.mark.parametrize("row", [PUBLISHED[index] for index in (0, 2, 6, 9)])
def test_a_published_cost_is_met_under_the_thesis_accounting(row):
    outcome = simulate(cases.published_case(row, thesis_accounting=True), 1500)
    assert outcome.total_cost.mean() / 1e9 == pytest.approx(
        float(row["Published cost (1e9 kr)"]), rel=0.025
    )
    if row["Published availability"]:
        published = float(row["Published availability"])
        assert outcome.availability.mean() == pytest.approx(published, abs=0.0005)


def test_runs_differ_by_about_five_percent_as_in_the_thesis():
    costs = simulate(case_of(KRISTIN), 1000).total_cost
    assert costs.std() / costs.mean() == pytest.approx(0.05, abs=0.005)


@pytest.mark.parametrize("column", [KRISTIN, RAIL])
def test_every_measure_agrees_with_the_computed_reference(column):
    gaps = cases.computed_gaps(column, 1000)
    assert set(gaps) == set(MEASURES)
    assert {measure: gap for measure, gap in gaps.items() if gap > 4} == {}


@pytest.mark.parametrize("row", cases.reference("exact_checks"), ids=lambda row: row["Check"])
def test_a_special_case_has_its_exact_value(row):
    assert cases.exact_gap(row, 100) <= 4


@pytest.mark.parametrize("name", cases.STRAINED)
def test_simpy_agrees_where_the_rare_paths_are_common(name):
    case = case_of(RAIL, horizon=20_000, **cases.STRAINED[name])
    ours = simulate(case, 2000)
    for measure, theirs in simulate_with_simpy(case, 80, MEASURES.values()).items():
        samples = ours.measure(measure)
        # A few runs can miss a rare event altogether, so their spread is taken from the many.
        estimate = Estimate(theirs.mean(), samples.std() / np.sqrt(len(theirs)))
        assert cases.errors_apart(Estimate.of(samples), estimate) <= 4, measure


def lone_part_with_alarms(**changes):
    """A part that only degrades, once in 1,000 hours, and is replaced in no time."""
    settings = {
        "sites": 1,
        "parts_per_site": 1,
        "horizon": 1_000_000,
        "degradation_rate": 0.001,
        "sudden_failure_rate": 0,
        "wear_out_rate": 0,
        "failed_start_chance": 0,
        "fitting_quality": 1,
        "preventive_fitting_time": 0,
        "inspection_interval": "",
        "overhaul_interval": "",
        "monitoring_triggers_work": True,
    }
    return case_of(KRISTIN, **settings | changes)


def test_a_part_stays_degraded_for_the_response_delay():
    """Good for 1,000 hours and degraded for 250: a fifth of the time."""
    outcome = simulate(lone_part_with_alarms(response_delay=250), 100)
    assert outcome.measure("degraded_hours").mean() == pytest.approx(200_000, rel=0.01)


def test_work_goes_on_until_the_first_degradation_that_is_missed():
    """With a detection chance of 0.8, on average 0.8 / 0.2 are caught before that."""
    outcome = simulate(lone_part_with_alarms(detection_chance=0.8), 1000)
    replacements = Estimate.of(outcome.measure("preventive_replacements"))
    assert cases.errors_apart(replacements, Estimate(4, 0)) <= 4


def test_monitoring_that_detects_nothing_only_adds_its_price():
    blind = simulate(case_of(RAIL, monitoring_triggers_work=True, detection_chance=0), 20)
    without = simulate(case_of(RAIL, monitoring=False), 20)
    assert blind.total_cost - without.total_cost == pytest.approx(0.5 * 87_600)


def test_an_inspection_due_at_the_horizon_or_at_an_overhaul_does_not_happen():
    calm = {"degradation_rate": 0, "sudden_failure_rate": 0, "failed_start_chance": 0}
    instant = {"inspection_duration": 0, "overhaul_duration": 0}
    case = case_of(KRISTIN, horizon=8000, overhaul_interval=4000, **calm, **instant)
    totals = simulate(case, 1).totals[0]
    assert (totals["inspections"], totals["overhauls"]) == (2 * 5, 1)


def test_a_seed_repeats_on_any_number_of_cores_and_another_seed_differs():
    case = case_of(RAIL)
    (one,), (three,) = (
        Simulator(case, 7).outcomes([case.policy], 400, Progress(), cores) for cores in (1, 3)
    )
    in_small_batches = Simulator(case, 7, events_seen=50_000).outcome(case.policy, 40, Progress())
    assert np.array_equal(one.totals, three.totals)
    assert np.array_equal(one.totals[:40], in_small_batches.totals)
    assert not set(one.total_cost) & set(simulate(case, 400, seed=8).total_cost)


def test_policies_share_their_luck_so_one_more_spare_shows_through_the_noise():
    """It costs 2 an hour at each of 5 sites for 219,000 hours; a run's cost varies by 5e8."""
    case = case_of(KRISTIN)
    more = replace(case.policy, site_reorder_level=5, site_top_up_level=6)
    base, other = Simulator(case, 3).outcomes([case.policy, more], 40, Progress())
    assert (other.total_cost - base.total_cost).mean() == pytest.approx(2_190_000, rel=0.01)


SYSTEMS = st.fixed_dictionaries(
    {
        "sites": st.integers(1, 4),
        "parts_per_site": st.integers(1, 4),
        "sudden_failure_rate": st.sampled_from([0, 0.002]),
        "degradation_rate": st.sampled_from([0.0005, 0.004]),
        "failed_start_chance": st.sampled_from([0, 0.3]),
        "site_reorder_level": st.integers(0, 1),
        "site_top_up_level": st.integers(2, 4),
        "central_reorder_level": st.just(0),
        "central_top_up_level": st.integers(1, 6),
        "inspection_interval": st.sampled_from(["", 150]),
        "inspection_duration": st.sampled_from([0, 30]),
        "overhaul_interval": st.sampled_from(["", 900]),
        "corrective_fitting_time": st.sampled_from([0, 40]),
        "handling_time": st.sampled_from([0, 60]),
        "repairable": st.booleans(),
        "monitoring_triggers_work": st.booleans(),
        "minimum_stock_for_preventive_work": st.integers(1, 2),
    }
)


@given(SYSTEMS, st.integers(0, 1000))
def test_no_stock_is_negative_and_no_repairable_spare_is_lost(changes, seed):
    case = case_of(RAIL, horizon=3000, **changes)
    policy = case.policy
    log, hours = Simulator(case, seed).log_of_first_run(policy, 20_000)
    assert hours == 3000
    assert (np.diff(log["time"]) >= 0).all()
    assert (log["site_stock"] >= 0).all()
    assert (log["central_stock"] >= 0).all()
    if case.part.repairable:
        shelves = [policy.site_top_up_level] * case.fleet.sites
        spares = sum(shelves) + policy.central_top_up_level
        next_times = [*log["time"], np.inf][1:]
        for entry, next_time in zip(log, next_times, strict=True):
            shelves[entry["site"]] = entry["site_stock"]
            if next_time > entry["time"]:  # an overhaul logs its sites one by one
                assert sum(shelves) + entry["central_stock"] + entry["underway"] == spares
