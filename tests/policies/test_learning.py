"""The look-ahead allows for demand that has run higher or burstier than its settings."""

import math
from dataclasses import replace

import pytest

from tests.support.cases import fresh_case, fresh_part
from tests.support.contests import contest, saving
from turnstock.model.demand import Demand
from turnstock.model.experience import NO_EXPERIENCE, Experience, with_day
from turnstock.plan.journal import Closed, Decided, SettingsChanged
from turnstock.plan.routine.days import Noon, closing
from turnstock.policies import explanation
from turnstock.policies.advice import Appraisal
from turnstock.policies.catalogue import build_policy
from turnstock.policies.look_ahead.learning import defects_ahead, highest_demand, learned_demand
from turnstock.scenarios.scenario import Scenario
from turnstock.scenarios.simulator.engine import Total, play
from turnstock.scenarios.simulator.patterns import draw_patterns

STEADY = Demand(0.25, 1.0, 0.25, 1.0, 86, follows_jobs_left=False)


def defects(*days):
    return Experience(len(days), sum(days), sum(count**2 for count in days))


@pytest.mark.parametrize("seen", [0, 10, 25, 29])
def test_less_demand_or_an_excess_within_chance_changes_nothing(seen):
    assert learned_demand(STEADY, defects(*[1] * seen, *[0] * (100 - seen))) == STEADY


def test_a_clear_excess_is_followed_in_part():
    # 45 for 25 in 100 days. Chance explains 5; the other 15 weigh 45 / (45 + 15).
    learned = learned_demand(STEADY, defects(*[1] * 45, *[0] * 55))
    assert learned == pytest.approx(STEADY._replace(unplanned_mean=0.25 + 0.75 * 0.15))


def test_bursts_raise_the_burstiness_alone():
    # Five days of five in 100: a variance of 118.75 / 99 on a mean of 0.25.
    excess = 118.75 / 99 / 0.25 - 1 - math.sqrt(2 / 100)
    learned = learned_demand(STEADY, defects(*[5] * 5, *[0] * 95))
    assert learned == pytest.approx(STEADY._replace(unplanned_burstiness=1 + excess * 25 / 40))


def test_a_slip_of_the_keyboard_stays_within_bounds():
    seen = Experience(*[50, 10_000, 10_000**2] * 2)
    assert learned_demand(STEADY, seen) == pytest.approx(highest_demand(STEADY))
    fixed_project = STEADY._replace(follows_jobs_left=True)
    assert learned_demand(fixed_project, seen).project_mean == STEADY.project_mean


def test_the_advice_says_so_until_the_planner_sets_the_demand_anew():
    def says_so(part):
        return "burstier than set" in explanation.reasons(Appraisal(part.case))[-1]

    part = fresh_part(pool_size=60, policy="look-ahead").after(*[Closed(1, 0, 1, 0)] * 30)
    assert says_so(part)
    assert says_so(part.after(SettingsChanged({"overdue_cost": 1})))
    assert not says_so(part.after(SettingsChanged({"unplanned_mean": 0.1})))
    assert not says_so(part.after(SettingsChanged({"policy": "ration-expedite"})))
    varied = Scenario.of(part, from_today=True).varied({"demand_level": 2})
    assert varied.case.state.experience == Experience()


def test_a_planner_who_follows_the_advice_has_the_simulated_cost():
    part = fresh_part(policy="look-ahead")
    (block,) = draw_patterns(fresh_part(bursty=True).case, 1, seed=0)
    totals, _ = play(part.case, build_policy("look-ahead", part.case), block)
    for noon in map(Noon, block.unplanned[0].tolist(), block.project[0].tolist(), strict=True):
        appraisal = Appraisal(part.case)
        part = part.after(Decided(appraisal.decision))
        part = part.after(closing(part, noon, appraisal.decision))
    assert appraisal.demand.project_burstiness > 1.2
    assert sum(day.cost for day in part.history) == totals[0, : Total.OVERDUE_COST + 1].sum()


def test_it_stays_ahead_when_demand_is_30_percent_higher():
    case = fresh_part().case
    truth = Scenario.of(fresh_part()).varied({"demand_level": 1.3}).settings
    blocks = draw_patterns(replace(case, settings=truth), 750, seed=0)
    assert saving(contest(case, None, 750, blocks=blocks), "ration-expedite").low > 0


def test_a_busy_fortnight_raises_the_defects_expected_and_quiet_weeks_undo_that():
    def ahead(*days):
        seen, rules = NO_EXPERIENCE, fresh_case().rules
        for defects in (*[0, 0, 0, 1] * 50, *days):
            seen = with_day(seen, rules, 0, defects, 0)
        return defects_ahead(STEADY, STEADY, seen)

    assert ahead(0) == 0.25
    assert 0.35 < ahead(*[1] * 14) < 0.75
    assert ahead(*[1] * 14, *[0] * 21) == 0.25


@pytest.mark.parametrize(("recent", "expected"), [(95, 4.0), (143, 4 * (1 + 47.19 / 83))])
def test_a_part_in_high_demand_takes_no_ripple_for_a_busy_month(recent, expected):
    # The usual recent sum is 80, and chance explains 2.5 × √40 = 15.81 more.
    busy = STEADY._replace(unplanned_mean=4.0)
    seen = Experience(days=1000, recent_defects=recent)
    assert defects_ahead(busy, busy, seen) == pytest.approx(expected, rel=1e-4)
