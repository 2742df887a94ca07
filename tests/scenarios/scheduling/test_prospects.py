"""The forecast of a project, the price of a move, and other end dates."""

from dataclasses import replace

import pytest

from tests.support.cases import day, fresh_part
from tests.support.fleets import one_unit, roster, toilet_fleet
from turnstock.common.errors import InputError
from turnstock.common.progress import Progress
from turnstock.common.states import State
from turnstock.plan.contents import Contents
from turnstock.plan.fleet import jobs
from turnstock.plan.fleet.roster import roster_of
from turnstock.scenarios.agreement.report import agreement_report
from turnstock.scenarios.agreement.search import Targets, prepare_agreement
from turnstock.scenarios.comparison import less_sure
from turnstock.scenarios.runs import CONFIRMING, Run, Sample, simulate_own_policy
from turnstock.scenarios.scenario import Scenario
from turnstock.scenarios.scheduling.end_dates import end_date_report
from turnstock.scenarios.scheduling.forecast import forecast_project
from turnstock.scenarios.scheduling.judging import Judge
from turnstock.scenarios.scheduling.moves import price_moves
from turnstock.scenarios.scheduling.search import schedule

LISTED = roster(A=[7, 50], B=[12, 30, 52, 110])


def test_a_forecast_on_paper():
    """A takes the unit on Monday 7, so that it is away on the mornings of days 8 to 16."""
    forecast = forecast_project(one_unit(LISTED, {"A": 7, "B": 12}), "P")
    assert forecast.status.state is State.GOOD
    assert [figure.value for figure in forecast.figures] == ["0 of 2", "over 99%", "€150", "100%"]
    assert forecast.figures[1].note == "last job about Wed 30 Mar"
    assert forecast.weeks[:4] == [
        (day(0), 0, 0), (day(7), 6 / 7, 1), (day(14), 3 / 7, 1), (day(21), 0, 0),
    ]  # fmt: skip
    assert (forecast.weeks[-1].monday, forecast.warnings) == (day(98), [])


def test_a_job_that_is_put_off_past_the_end_makes_the_project_late():
    forecast = forecast_project(one_unit(LISTED, {"A": 50, "B": 52}), "P")
    assert forecast.headline == (
        "The chance of finishing by Wed 8 Jun is under 1%. You can safely promise Sat 18 Jun."
    )
    assert "one job put off makes the project late" in forecast.cause


def test_more_care_is_not_offered_for_a_job_that_is_planned_past_the_end():
    forecast = forecast_project(one_unit(LISTED, {"A": 7, "B": 110}), "P")
    assert (forecast.status.state, forecast.cause) == (State.RISK, "")


def test_the_forecast_and_the_scenarios_give_one_plan_the_same_figures():
    contents = toilet_fleet("level", policy="ration-expedite")
    forecast = forecast_project(contents, "P").prospect
    run = Run(Sample(len(forecast.outcome.costs)), purpose=CONFIRMING)
    played = simulate_own_policy(Scenario.of(contents.part(), from_today=True), run)
    assert forecast.cost.mean == pytest.approx(played.cost.mean)
    assert forecast.on_time == played.on_time
    assert forecast.served.service_unplanned == played.service_unplanned
    assert forecast.served.service_project == played.service_project


def test_a_forecast_names_the_trains_without_a_job_and_a_target_that_is_too_slow():
    warnings = forecast_project(one_unit(LISTED, {"A": 7}), "P").warnings
    assert warnings == ["No job is planned yet for train B."]
    slow = fresh_part(pool_size=99, project_end=day(70), project_jobs=30, jobs_per_week=2)
    forecast = forecast_project(Contents({"P": slow}), "P")
    assert forecast.warnings == [
        "At 2.0 jobs a week, 10 jobs are left at the end. It takes 3.0 a week."
    ]
    assert day(98) <= forecast.prospect.finished_by(0.9) <= day(105)


def test_a_fixed_rate_that_leaves_jobs_undone_is_not_on_course():
    slow = fresh_part(pool_size=99, project_end=day(70), project_jobs=30, project_mean=0.1)
    forecast = forecast_project(Contents({"P": slow}), "P")
    assert forecast.status.state is State.RISK
    assert forecast.headline.startswith("At 0.7 jobs a week, 23 jobs are left at the end.")


def test_a_finished_project_says_so_and_a_part_without_one_is_refused():
    contents = one_unit(LISTED)
    done = jobs.with_trains(contents.part(), roster_of(contents), [], ["A", "B"])
    contents = replace(contents, parts={"P": done})
    assert forecast_project(contents, "P").status.word == "Finished"
    assert end_date_report(contents, "P").headline == "No job of this project is left."
    bare = Contents({"P": fresh_part(project_start=None, project_end=None)})
    with pytest.raises(InputError, match="has no project"):
        forecast_project(bare, "P")


def test_the_forecast_and_a_schedule_that_changes_nothing_give_the_same_figures():
    contents = toilet_fleet("level", firm_days=999)
    forecast, (one,) = forecast_project(contents, "P").prospect, schedule(contents, confirms=True)
    assert (forecast.cost, forecast.on_time) == (one.prospect.cost, one.prospect.on_time)


def test_moves_on_paper():
    """Day 52 clashes with A, and then B comes on day 110: ten days overdue at €2."""
    contents = one_unit(LISTED, {"A": 50, "B": 30}, overdue_cost=2, max_jobs_per_week=1)
    prices = price_moves(contents, "P", "B")
    assert [(one.day, one.extra.mean) for one in prices] == [
        (day(12), 0), (day(52), 170), (day(110), 20),
    ]  # fmt: skip
    assert prices[1].text.startswith("Costs about €170 more")
    assert [one.warning[:34] for one in prices] == [
        "", "P has more jobs than its limit of ", "This visit is after the project's ",
    ]  # fmt: skip


def test_a_move_to_a_forecast_visit_on_the_last_day_costs_half_a_delay():
    (price, _) = price_moves(one_unit(roster(A=[50]), {"A": 50}, visit_days=50), "P", "A")
    assert (price.day, price.extra.mean) == (day(100), pytest.approx(75, abs=5))
    assert price.warning == "This forecast visit may well fall after the end."


def test_the_tally_of_luck_keeps_the_mean_and_takes_most_of_the_noise(monkeypatch):
    monkeypatch.setattr("turnstock.scenarios.scheduling.judging._MOST_PATTERNS", 300)
    contents = toilet_fleet("level")
    case = contents.part().case
    (prospect,) = Judge.of(contents, "P", case, Progress()).prospects([case], 260, 9, 0, Progress())
    plain, steady = prospect.outcome.cost, prospect.whole_cost
    assert plain.low < steady.mean < plain.high
    assert steady.standard_error < plain.standard_error / 4


def test_end_dates_on_paper():
    """Ending by day 70 takes B's first visit, and so a rush order at €30."""
    rush = {"policy": "look-ahead", "expedited_days": 2, "expedite_fees": [30]}
    report = end_date_report(one_unit(roster(A=[20], B=[29, 80]), **rush), "P")
    assert report.data == {
        "jobs_per_week": pytest.approx(0.14),
        "month_sooner_cost": 30,
        "earliest_end": day(29).isoformat(),
        "earliest_end_cost": 30,
    }
    assert report.notes[-1].startswith(
        "Planning for a month sooner, Mon 9 May, costs about €30 more"
    )
    assert "is Tue 29 Mar: it holds nine times in ten if the last job is planned by Tue 29 Mar" in (
        report.headline
    )
    (curve,) = report.charts[0].series
    assert list(curve.y) == [30 * (end < day(80).toordinal()) for end in curve.x]


def test_the_plan_as_it_stands_heads_the_end_dates_with_the_figures_of_the_forecast():
    """B's job comes while A's unit is in repair: €150, which its later visit would spare."""
    contents = one_unit(roster(A=[20], B=[29, 80]), {"A": 20, "B": 29})
    table = end_date_report(contents, "P").tables[0]
    now, afresh = table.rows[:2]
    assert (now[0], now[4]) == ("Your plan now", forecast_project(contents, "P").prospect.cost)
    assert (now[4].mean, afresh[4].mean) == (150, 0)
    assert "may save up to €150" in table.note


def test_each_end_date_is_priced_against_the_plan_as_it_stands():
    glance = end_date_report(one_unit(roster(A=[20], B=[29, 80]), {"A": 20, "B": 29}), "P").glance
    assert glance.headline == (
        "Keep the end on Wed 8 Jun: you can promise it. "
        "Planning the jobs again may save up to €150."
    )
    assert [(one.figure, one.gain) for one in glance.actions[:2]] == [
        ("€150", ""), ("€0", "€150 less"),
    ]  # fmt: skip


def test_a_saving_names_the_certainty_that_it_costs_only_if_that_shows():
    assert less_sure(0.95, 0.8) == [
        "But the chance of finishing on time falls from about 95% to about 80%."
    ]
    assert less_sure(0.81, 0.8) == less_sure(0.8, 0.95) == []


def test_an_end_that_cannot_hold_is_not_to_be_promised():
    glance = end_date_report(one_unit(roster(A=[20], B=[110]), {"A": 20, "B": 110}), "P").glance
    assert glance.headline == "Do not promise Wed 8 Jun. The earliest safe end is Sat 18 Jun."


def test_a_month_sooner_is_refused_where_a_train_or_a_limit_forbids_it():
    late = end_date_report(one_unit(roster(A=[20], B=[80])), "P")
    assert late.notes[-1].endswith("the last job cannot come before Thu 19 May.")
    crowded = one_unit(roster(A=[21], B=[22, 80]), pool_size=2, max_jobs_per_week=1)
    report = end_date_report(crowded, "P")
    assert (report.data["month_sooner_cost"], report.data["earliest_end"]) == (None, "2016-05-19")


def test_the_agreement_gives_the_pace_and_the_end_date():
    scenario = Scenario.of(fresh_part(policy="expedite-all", jobs_per_week=2.6))
    found = prepare_agreement(scenario, Targets(), Run(Sample(40)))
    report, ends = agreement_report(found), found.ends
    assert ends.sooner.jobs_a_week == pytest.approx(86 / 30)
    assert ends.earliest.holds_by < ends.today.holds_by
    assert ends.earliest.prospect.outcome.service_project.mean > 0.85
    assert "Planning for a month sooner, Mon 26 Sep" in " ".join(report.notes[:4])
    assert "holds nine times in ten" in " ".join(report.notes[:4])
    assert [row[0] for row in report.tables[-1].rows][:2] == ["The present end", "A month sooner"]
