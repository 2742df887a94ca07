"""What the studies' glances share: the tiles, the reason and the chart of costs."""

import math

import pytest

from turnstock.common.estimates import Estimate
from turnstock.common.states import Action
from turnstock.studies import load_study
from turnstock.studies.charts import where_the_money_goes
from turnstock.studies.reports import Summary, capped, reason, report_of

TODAY = {"Stock": 900, "Labour": 5000, "Delay": 10, "Post": 30, "Tea": 5, "Fines": 0}
ADVISED = {"Stock": 200, "Labour": 5000, "Delay": 60, "Post": 20, "Tea": 5, "Fines": 0}


@pytest.mark.parametrize(
    ("costs", "shown"),
    [
        ((2_107_044, 1_795_642, 311_402), ["€2,107,000", "€1,796,000", "€311,000"]),
        ((1_449, 451, 998), ["€1,449", "€451", "€998"]),
        ((10_440, 5_456, 4_984), ["€10,440", "€5,460", "€4,980"]),
        ((1_000_400, 912, 999_488), ["€999,912", "€912", "€999,000"]),
        ((2.049, 1.944, 0.105), ["€2.05", "€1.95", "€0.10"]),
        ((5_000, 6_234, -1_234), ["€5,000", "€6,230", "−€1,230"]),
        ((84_130, 84_130, 0.0), ["€84,100", "€84,100", "€0"]),
        ((84_130, 84_020, Estimate(110, 100)), ["€84,100", "€84,000", "not clear"]),
        ((math.inf, 1_234, None), ["€1,230"]),
    ],
)
def test_the_tiles_are_rounded_and_still_add_up(costs, shown):
    report = report_of(load_study("alert-stock"), "", summary=[Summary("", "year", *costs)])
    assert [tile.value for tile in report.figures] == shown


def test_the_reason_names_what_falls_and_what_rises_most():
    assert list(reason(TODAY, ADVISED)) == [
        "Why: you spend €700 less on stock, though €50 more on delay. And €10 less on post."
    ]
    assert list(reason(TODAY, TODAY | {"Tea": 0})) == ["Why: you spend €5 less on tea."]
    assert list(reason(TODAY, TODAY | {"Tea": 9})) == []


def test_the_chart_keeps_apart_what_the_reason_names_and_sums_the_small_costs():
    chart = where_the_money_goes("Cost", TODAY, ADVISED)
    assert [(layer.name, layer.values) for layer in chart.layers] == [
        ("Stock", [900, 200]),
        ("Delay", [10, 60]),
        ("Labour", [5000, 5000]),
        ("Other", [35, 25]),
    ]
    alone = where_the_money_goes("Cost", TODAY, None)
    assert alone.categories == ["Today's practice"]
    assert [layer.name for layer in alone.layers] == ["Labour", "Stock", "Post", "Other"]


def test_rows_that_do_not_fit_are_counted():
    rows = [Action(name) for name in "abcdef"]
    assert capped(rows[:4]) == rows[:4]
    assert [row.title for row in capped(rows)] == ["a", "b", "c", "And 3 more, under Details"]
