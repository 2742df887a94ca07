"""What a planner sees first."""

import pytest

from tests.studies.alert_stock.cases import part
from tests.studies.support import bars_of, checked_report, euros, in_both_languages
from turnstock.studies.alert_stock import STUDY
from turnstock.studies.alert_stock.inputs import SHEETS
from turnstock.studies.inputs import filled_in


def run(*parts, evaluate_only=False):
    inputs = filled_in(SHEETS, *parts)
    return in_both_languages(lambda: checked_report(STUDY, inputs, evaluate_only))


def test_todays_order_the_look_up_and_the_reason():
    report = run(part(stock_on_hand=1, open_alerts=2, current_level=6))
    glance, (data,), (summary,) = report.glance, report.data["parts"], report.data["summary"]
    level, (row,) = data["levels"][2], glance.actions
    assert glance.headline.startswith(f"Order {level - 1} parts today, and let the stock follow")
    assert euros(glance.headline) == pytest.approx(summary["saving"], rel=0.005)
    assert row.title == f"Pump: order {level - 1} today"
    assert row.detail == (
        f"With 2 alerts the level is {level}, and you have 1. Until now the level was always 6."
    )
    assert glance.table.rows == [["Pump", *data["levels"][:4]]]
    assert "less on keeping stock" in glance.notes[0]
    assert bars_of(glance.chart) == pytest.approx([summary["current_cost"], summary["best_cost"]])


def test_too_little_stock_today_has_the_opposite_reason():
    glance = run(part(current_level=0)).glance
    assert "less on emergency deliveries" in glance.notes[0]
    assert "enter the stock on hand" in glance.actions[0].detail


def test_the_look_up_covers_the_numbers_of_alerts_that_are_usual():
    report = run(part(failures_per_period=6.5))  # and so 6.5 alerts, most often 5 to 8
    assert [column.label for column in report.glance.table.columns[1:]] == [
        f"At {n}" for n in (5, 6, 7, 8)
    ]
    assert report.glance.table.rows[0][1:] == report.data["parts"][0]["levels"][5:9]
    assert "the best fixed level stands in" in report.glance.notes[-1]


def test_many_parts_show_only_some_orders_and_count_the_rest():
    short = [part(depot=str(n), stock_on_hand=0) for n in range(6)]
    glance = run(part(depot="full", stock_on_hand=50), *short).glance
    assert [row.title[:8] for row in glance.actions] == ["Pump (0)", "Pump (1)", "And 4 mo"]
    assert (len(glance.table.rows), glance.table.note) == (4, "And 3 more, under Details.")


@pytest.mark.parametrize(
    ("level", "evaluate_only", "opening"),
    [(None, False, "Keep to a fixed"), (9, False, "Change the fixed"), (9, True, "Today's")],
)
def test_without_useful_alerts_there_is_no_look_up(level, evaluate_only, opening):
    useless = part(sensitivity=0, stock_on_hand=20, current_level=level)
    glance = run(useless, evaluate_only=evaluate_only).glance
    assert glance.headline.startswith(opening)
    assert (glance.table, glance.actions[0].title) == (None, "Pump: order nothing today")
