"""What a planner sees first."""

import pytest

from tests.studies.interval_and_stock.cases import RAIL, inputs_of
from tests.studies.support import bars_of, checked_report, euros, in_both_languages
from turnstock.studies.interval_and_stock import STUDY
from turnstock.studies.interval_and_stock.inputs import (
    CENTRAL_LEVELS,
    SEARCHED_SETTINGS,
    SITE_LEVELS,
)

SMALL = {"horizon": 8760, "runs": 40, "final_runs": 40, "largest_top_up_level": 5}


def run(*free, evaluate_only=False, **changes):
    locked = ";".join(name for name in SEARCHED_SETTINGS if name not in free)
    inputs = inputs_of(RAIL, **SMALL, locked_settings=locked, **changes)
    return in_both_languages(lambda: checked_report(STUDY, inputs, evaluate_only))


def test_each_change_has_a_row_with_todays_value():
    report = run("inspection_interval", *SITE_LEVELS, shortest_interval=500, site_top_up_level=40)
    glance, best, (summary,) = report.glance, report.data["best"], report.data["summary"]
    inspect, stock = glance.actions
    assert glance.headline.startswith("Inspect every 500 hours, and make 1 more change: that saves")
    assert euros(glance.headline) == pytest.approx(summary["saving"], rel=0.005)
    before = report.data["current"]["degraded_hours"] / (4 * 8760)
    assert f"every 1,500 hours. Time with a worn part goes from {before:.0%}" in inspect.detail
    low, top = (best[name] for name in SITE_LEVELS)
    assert stock.title == f"Keep min {low}, max {top} spares at each site"
    assert stock.detail.startswith("Today: min 1, max 40.")
    assert "less on output lost to wear" in glance.notes[0]
    assert bars_of(glance.chart) == pytest.approx([summary["current_cost"], summary["best_cost"]])


def test_stopping_monitoring_has_its_reason():
    (row,) = run("monitoring", monitoring_cost=100).glance.actions
    assert row.title == "Stop monitoring"
    assert row.detail == "Today's kind only reserves spares, which is not worth €876,000 a year."


def test_repairable_parts_have_a_starting_stock_and_its_caveat():
    glance = run(*CENTRAL_LEVELS, repairable=True, central_top_up_level=200).glance
    assert glance.actions[0].detail == "Today: start with 200 parts centrally."
    assert "count as free" in glance.notes[-1]


def test_a_saving_that_is_not_clear_is_not_advised_on_the_tiles_either():
    report = run(
        "inspection_interval", inspection_interval=310, shortest_interval=300, random_seed=1
    )
    assert report.data["best"]["inspection_interval"] == 300
    assert report.glance.headline.startswith("Carry on as today")
    assert report.glance.actions[0].title == "Inspections: every 310 hours"
    assert report.figures[2].value == "€0"


def test_scoring_today_lists_how_it_is_done():
    report = run(evaluate_only=True, overhaul_interval="")
    cost = report.data["current"]["yearly_cost"]
    assert euros(report.glance.headline) == pytest.approx(cost, rel=0.005)
    assert report.glance.actions[1].title == "Overhauls: never"
