"""Tuning, and the look-ahead in simulation."""

import subprocess
import sys
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from pydantic import TypeAdapter

from tests.support.contests import PUBLISHED, SEED, cheapest_rival, contest, saving
from tests.support.optimum import Pipeline
from tests.support.real_months import as_surprises, planned_on, real_months
from tests.support.regret import regrets
from tests.support.varied_parts import FIRST_DAY, small_parts, varied_parts
from turnstock.common.estimates import Estimate
from turnstock.common.progress import CancelledError, Progress
from turnstock.model.published_case import published_settings
from turnstock.model.state import Case
from turnstock.plan import examples
from turnstock.policies.catalogue import build_policy
from turnstock.policies.look_ahead.constants import Tuning, default_tuning, tuning_key
from turnstock.scenarios.simulator.engine import Daily, play
from turnstock.scenarios.simulator.patterns import Patterns, Roughness, draw_patterns
from turnstock.scenarios.tuning import search as tuning_module
from turnstock.scenarios.tuning.search import tune
from turnstock.scenarios.tuning.trials import Trials, less_luck

STEADY = published_settings(first_day=FIRST_DAY)
SMALL = small_parts(1, seed=5)[0].settings


@pytest.fixture(autouse=True)
def _less_work(monkeypatch):
    monkeypatch.setattr(tuning_module, "_PROCESSOR_SECONDS", 0.5)


def fresh(settings):
    return Case.fresh(settings, FIRST_DAY)


def test_the_defaults_save_over_a_third_on_the_published_case():
    saved = saving(contest(fresh(STEADY), None, 400), "ration-expedite")
    assert saved.high > 0.37
    assert saved.low > 0.33


def test_it_is_not_behind_the_best_published_policy_on_other_parts():
    for case in varied_parts(12, seed=6)[:6]:
        outcomes = contest(case, tune(case), 100, PUBLISHED)
        assert saving(outcomes, cheapest_rival(outcomes)).high >= 0


def test_it_comes_close_to_the_true_optimum_but_not_below_it():
    lowest = Pipeline(SMALL).lowest_cost()
    cost = contest(fresh(SMALL), tune(fresh(SMALL)), 8000, rivals=())["look-ahead"].cost
    assert lowest < cost.high
    assert cost.low < 1.03 * lowest


def test_no_decision_beats_the_optimum_and_together_they_explain_the_gap():
    case, pipeline = fresh(SMALL), Pipeline(SMALL)
    above = regrets(pipeline, case, build_policy("ration-expedite", case), 2000, SEED)
    cost = contest(case, None, 8000)["ration-expedite"].cost
    assert above.min() > -1e-3
    assert cost.low < pipeline.lowest_cost() + above.sum(axis=(0, 2)).mean() < cost.high


def test_the_true_optimum_of_a_pool_without_units_is_the_cost_of_every_job():
    settings = replace(SMALL, pool_size=0, overdue_cost=0, unplanned_mean=0.1, unplanned_sd=None)
    jobs = 40 * settings.project_mean * settings.project_delay_cost
    trains = 0.1 * sum(range(41)) * settings.unavailability_cost
    assert Pipeline(settings).lowest_cost() == pytest.approx(jobs + trains, rel=1e-6)


@pytest.mark.parametrize("project_demand", ["rate", "jobs"])
def test_neither_later_demand_nor_the_end_of_the_simulation_changes_a_decision(project_demand):
    case, day = fresh(replace(STEADY, project_demand=project_demand)), 170
    block, other = (next(draw_patterns(case, 10, seed)) for seed in (0, 1))
    policy = build_policy("look-ahead", case)

    def decisions(unplanned, project):
        _, trace = play(case, policy, Patterns.given(unplanned, project), traced=10)
        return trace[:, :, [Daily.LEVEL, Daily.UNITS_EXPEDITED]]

    original = decisions(block.unplanned, block.project)
    changed = decisions(
        np.hstack([block.unplanned[:, :day], other.unplanned[:, day:]]),
        np.hstack([block.project[:, :day], other.project[:, day:]]),
    )
    assert (changed[:, : day + 1] == original[:, : day + 1]).all()
    assert (changed != original).any()
    assert (decisions(block.unplanned[:, :day], block.project[:, :day]) == original[:, :day]).all()


@pytest.mark.parametrize(("project_demand", "narrowed"), [("rate", 0.5), ("jobs", 0.9)])
def test_taking_out_luck_keeps_the_mean_and_narrows_the_spread(project_demand, narrowed):
    settings = replace(SMALL, project_demand=project_demand, project_jobs=14)
    trial = Trials(fresh(settings), 1, 0, Progress(), None).run(
        default_tuning(fresh(settings)), 0, 4000
    )
    luck = Estimate.of(trial.bad_luck)
    assert abs(luck.mean) < 3 * luck.standard_error
    assert less_luck(trial.costs, trial.bad_luck).std() < narrowed * trial.costs.std()
    # The tally only watches.
    case = fresh(settings)
    blocks = draw_patterns(case, 250, seed=0)
    assert contest(case, None, 250, (), blocks)["look-ahead"].costs == pytest.approx(
        trial.costs[:250]
    )


def test_tuning_mends_defaults_that_are_wrong(monkeypatch):
    def too_dear(case, *surcharges):
        return replace(default_tuning(case, *surcharges), rescue_chance=0.05, rescue_fee=900)

    monkeypatch.setattr(tuning_module, "default_tuning", too_dear)
    before, after = (
        contest(fresh(SMALL), tuning, 2000, ())["look-ahead"].costs
        for tuning in (too_dear(fresh(SMALL)), tune(fresh(SMALL)))
    )
    assert Estimate.of(before - after).low > 0


def test_the_number_of_cores_makes_no_difference():
    tuning = tune(fresh(SMALL), cores=1)
    assert tuning == tune(fresh(SMALL), cores=3)
    assert tuning.tuned
    assert tuning.meets_minimum
    adapter = TypeAdapter(Tuning)
    assert adapter.validate_json(adapter.dump_json(tuning)) == tuning


@pytest.mark.parametrize(("unplanned", "project"), [(0.99, None), (None, 0.98), (0.99, 0.97)])
def test_a_minimum_service_is_met_on_new_patterns(unplanned, project):
    settings = replace(STEADY, minimum_service_unplanned=unplanned, minimum_service_project=project)
    tuning = tune(fresh(settings))
    outcomes = contest(fresh(settings), tuning, 300, ("expedite-all",))
    assert tuning.meets_minimum
    assert outcomes["look-ahead"].service_unplanned.mean >= (unplanned or 0)
    assert outcomes["look-ahead"].service_project.mean >= (project or 0)
    assert saving(outcomes, "expedite-all").low > 0.2


def test_a_minimum_that_is_met_anyway_costs_nothing():
    tuning = tune(
        fresh(replace(STEADY, minimum_service_unplanned=0.5, minimum_service_project=0.5))
    )
    assert (tuning.unplanned_surcharge, tuning.project_surcharge) == (0, 0)


def test_a_project_minimum_that_is_out_of_reach_does_not_take_the_parts_from_defects():
    case = examples.fleet(date(2026, 12, 25)).part().case

    def waiting(**minimums):
        careful = case.with_settings(case.settings.changed(minimums))
        outcome = contest(careful, tuning := tune(careful), 400, ())["look-ahead"]
        return tuning.meets_minimum, Estimate.of(outcome.unplanned_unserved)

    _, careless = waiting()
    is_met, safest = waiting(minimum_service_unplanned=0.995, minimum_service_project=0.99)
    assert not is_met
    assert safest.high < careless.mean / 2


def test_a_pool_that_cannot_meet_the_minimum_says_what_it_reaches():
    tuning = tune(fresh(replace(STEADY, pool_size=4, minimum_service_project=0.99)))
    assert not tuning.meets_minimum
    assert 0.3 < tuning.service_project < 0.9


@pytest.mark.parametrize(
    "changes",
    [
        {"project_start": None, "project_end": None, "pool_size": 2},
        {"project_end": FIRST_DAY + timedelta(3650), "project_demand": "jobs", "project_jobs": 900},
        {"project_end": FIRST_DAY},
        {"pool_size": 0},
        {"pool_size": 999},
        {"unplanned_mean": 0, "project_mean": 0, "minimum_service_unplanned": 1},
    ],
)
def test_odd_parts_are_tuned_too(changes):
    tuning = tune(fresh(replace(STEADY, **changes)))
    assert tuning.meets_minimum
    assert 0 <= tuning.service_unplanned <= 1
    assert 0 <= tuning.service_project <= 1


def test_a_part_too_large_to_simulate_keeps_its_defaults():
    settings = replace(STEADY, pool_size=2000, repair_days=365, project_mean=5)
    assert tune(fresh(settings)) == replace(default_tuning(fresh(settings)), tuned=True)


def test_tuning_reports_its_progress_and_can_be_cancelled():
    shares = []
    tune(fresh(SMALL), Progress(lambda share, _: shares.append(share)))
    assert np.diff(shares).min() > -1e-9
    assert shares[-1] == 1
    progress = Progress(lambda *_: progress.cancel())
    with pytest.raises(CancelledError):
        tune(fresh(SMALL), progress)


def test_the_key_follows_only_the_settings_that_matter():
    same = {"description": "a", "repair_shop": "b", "train_series": "c", "policy": "ration"}
    assert tuning_key(fresh(replace(STEADY, project_delay_cost=150, **same))) == tuning_key(
        fresh(STEADY)
    )
    changes = [{}, {"pool_size": 12}, {"expedite_fees": (9,)}, {"minimum_service_project": 0.9}]
    assert len({tuning_key(fresh(replace(STEADY, **change))) for change in changes}) == len(changes)


def test_stored_tunings_can_be_read_without_loading_numba():
    check = "import sys, turnstock.policies.look_ahead.constants; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0


def test_a_minimum_holds_to_within_a_point_in_the_real_months(monkeypatch):
    monkeypatch.setattr(tuning_module, "_PROCESSOR_SECONDS", 2)
    case = fresh(replace(STEADY, project_demand="jobs", minimum_service_unplanned=0.98))
    outcome = contest(case, tune(case), 250, (), [real_months(250, 0)])["look-ahead"]
    assert outcome.service_unplanned.high > 0.97


def test_a_minimum_chance_of_finishing_on_time_is_met():
    case = fresh(replace(STEADY, minimum_on_time_chance=0.75))
    tuning = tune(case)
    assert (tuning.meets_minimum, tuning.project_surcharge) == (True, 0)
    assert contest(case, tuning, 300, rivals=())["look-ahead"].on_time.high > 0.75


def test_knowing_the_days_costs_less_than_not_knowing_them():
    case = planned_on(fresh(STEADY), np.arange(86) * 240 // 86)
    (block,) = draw_patterns(case, 100, 0)
    knowing = contest(case, None, 100, (), [block])["look-ahead"]
    surprised = contest(fresh(STEADY), None, 100, (), [as_surprises(case, block)])["look-ahead"]
    assert Estimate.of(surprised.costs - knowing.costs).low > 0


def test_expecting_late_repairs_costs_less_than_being_surprised():
    told = fresh(replace(STEADY, expected_late_share=0.5, expected_late_days=5))
    blocks = list(draw_patterns(told, 100, 0, Roughness(late_share=0.5, late_days=5)))
    costs = [
        contest(one, None, 100, (), blocks)["look-ahead"].costs for one in (fresh(STEADY), told)
    ]
    assert Estimate.of(costs[0] - costs[1]).low > 0
