"""What a planner sees first."""

from dataclasses import replace

import pytest

from tests.studies.support import bars_of, checked_report, euros, in_both_languages, words_of
from tests.studies.threshold_and_stock.cases import (
    BUSY_PART,
    PAPER_PART,
    PAPER_WEAR,
    WASTEFUL,
    inputs_of,
)
from turnstock.studies.threshold_and_stock import STUDY

pytestmark = pytest.mark.usefixtures("short_search")


def run(*parts, evaluate_only=False, **settings):
    inputs = inputs_of(*parts, final_runs=100, **settings)
    return in_both_languages(lambda: checked_report(STUDY, inputs, evaluate_only))


def test_the_advice_stands_beside_today_and_says_what_wear_is():
    report = run(WASTEFUL)
    glance, best, (summary,) = (
        report.glance,
        report.data["parts"][0]["best"],
        report.data["summary"],
    )
    wear, order = glance.actions
    assert glance.headline.startswith("Replace later and keep less stock: that saves")
    assert euros(glance.headline) == pytest.approx(summary["saving"], rel=0.005)
    assert wear.title == f"busy: replace from wear {best['threshold']:g}"
    assert wear.detail.startswith("Today: replace from wear 3. Wear is in the measure that you")
    assert order.title.endswith(f"when stock falls to {best['reorder_level']}")
    assert order.detail.startswith("Today: order 10 spares when stock falls to 20.")
    assert bars_of(glance.chart) == pytest.approx([summary["current_cost"], summary["best_cost"]])
    assert "a whole month of downtime" in glance.notes[-1]


def test_scoring_the_case_worked_on_paper():
    glance = run(PAPER_PART, evaluate_only=True, wear_now=PAPER_WEAR, mode="thesis").glance
    assert glance.headline == "Today's practice costs about €454 a year."
    assert bars_of(glance.chart) == pytest.approx([454])


def test_without_todays_practice_nothing_is_called_a_saving_and_the_best_is_then_kept():
    report = run(BUSY_PART)
    assert report.glance.headline.startswith("Replace and order as below: that costs")
    assert report.glance.chart.categories == ["Run to failure", "With the advice"]
    best = report.data["parts"][0]["best"]
    names = ("threshold", "reorder_level", "order_quantity")
    kept = run(replace(BUSY_PART, **{f"current_{name}": best[name] for name in names})).glance
    assert kept.headline.startswith("Carry on as today")
    assert "Today:" not in words_of(kept)


def test_the_tiles_follow_the_advice_to_run_to_failure():
    report = run(replace(WASTEFUL, inspection_cost=500, downtime_cost=0))
    assert report.glance.headline.startswith("Replace only on failure")
    cost = report.data["parts"][0]["run_to_failure"]["cost"] * 6 * 12
    assert euros(report.figures[1].value) == pytest.approx(cost, rel=0.1)
    assert euros(report.figures[2].value) == euros(report.glance.headline)


def test_limits_that_cost_money_are_not_called_a_saving():
    glance = run(WASTEFUL, lowest_reorder_level=90, highest_reorder_level=99).glance
    assert "keeping to your limits costs about €" in glance.headline


def test_many_parts_have_a_row_each_as_far_as_they_fit():
    others = [replace(BUSY_PART, name=name) for name in "abcd"]
    report = run(*others, WASTEFUL)
    first, *_, last = report.glance.actions
    assert first.title.startswith("busy: ")
    assert euros(first.gain) == pytest.approx(report.data["summary"][-1]["saving"], rel=0.005)
    assert last.title == "And 2 more, under Details"
    assert "left out of the comparison" in report.glance.notes[0]
