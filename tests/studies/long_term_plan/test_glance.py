"""What a planner sees first."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from tests.studies.long_term_plan.cases import asset_types, base_inputs, inputs_of
from tests.studies.support import check_glance, checked_report, euros, in_both_languages, words_of
from turnstock.studies.long_term_plan import STUDY

START = date(2027, 1, 4)


def run(inputs, evaluate_only=False):
    return in_both_languages(lambda: checked_report(STUDY, inputs, evaluate_only))


def weeks_of(report, strategy):
    jobs = report.data["strategies"][strategy]["job_weeks"]
    return sorted({week for weeks in jobs.values() for week in weeks})


def test_the_weeks_are_in_view_and_follow_a_move():
    inputs = base_inputs(start_date=START, time_limit=600.0)
    report = run(inputs)
    glance, weeks = report.glance, weeks_of(report, "optimal")
    assert glance.headline.startswith("Plan 6 possessions instead of 12: that saves about")
    assert euros(glance.headline) == round(report.data["summary"][0]["saving"], -1)
    days = [START + timedelta(weeks=week) for week in weeks]
    assert all(f"Mon {day.day} {day:%b %Y}" in words_of(glance) for day in days)
    assert glance.chart is report.charts[0]

    moved_inputs, moved = STUDY.move(inputs, report, f"3:{weeks[0]}", days[0].toordinal() + 35)
    check_glance(STUDY, moved_inputs, moved)
    assert moved.glance.chart is moved.charts[0]
    assert moved.glance.chart.title == "Timeline: My plan"
    assert f"(week {weeks[0] + 5} of the plan)" in moved.glance.actions[0].title
    assert moved.glance.headline.startswith("Your own plan costs €")
    assert euros(moved.glance.notes[0]) == pytest.approx(moved.data["move_cost"], abs=0.5)


def test_dear_possessions_are_the_reason():
    report = run(base_inputs(weeks=100, possession_cost=5000.0))
    fewer = len(weeks_of(report, "current")) - len(weeks_of(report, "optimal"))
    assert report.glance.notes[0].startswith(
        f"Why: you spend €{5000 * fewer:,} less on possessions"
    )
    assert "may hand over worn assets" in report.glance.notes[1]


def test_scoring_today_without_dates_lists_the_first_weeks():
    report = run(base_inputs(), evaluate_only=True)
    weeks, (first, later) = weeks_of(report, "current"), report.glance.actions
    assert report.glance.headline == "Today's practice costs about €32,600 in 200 weeks."
    assert first.title == f"First possession: week {weeks[0]} of the plan"
    assert later.detail == f"In weeks {', '.join(map(str, weeks[1:6]))} and 6 more."


@pytest.mark.parametrize(
    ("changes", "evaluate_only", "words"),
    [
        ({"max_interval": 5}, False, "keeping to your limits costs about €"),
        ({"age": 0}, False, "nothing clearly cheaper was found.\nNo service in this period"),
        ({"age": 0, "wear_shape": 30.0}, False, "today's intervals lead to countless failures"),
        ({"age": 0, "wear_shape": 30.0}, True, "too many failures to count"),
    ],
)
def test_no_saving_is_claimed_where_there_is_none_to_count(changes, evaluate_only, words):
    weeks = 60 if "wear_shape" in changes else 20
    inputs = inputs_of([replace(asset_types("set1")[0], **changes)], weeks=weeks)
    said = words_of(run(inputs, evaluate_only).glance)
    assert words in said
    assert "saves" not in said


def test_a_search_that_was_cut_short_says_so():
    assert "A longer search could save" in words_of(run(base_inputs(time_limit=1e-9)).glance)
