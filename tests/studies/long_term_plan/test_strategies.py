import itertools
from dataclasses import replace

import pytest

from tests.studies.long_term_plan import oracle
from tests.studies.long_term_plan.cases import (
    asset_types,
    base_inputs,
    inputs_of,
    line_of,
    reference,
)
from turnstock.studies.long_term_plan.costing import evaluate
from turnstock.studies.long_term_plan.cycles import current_practice, own_best_intervals
from turnstock.studies.long_term_plan.fixed_intervals import fixed_intervals
from turnstock.studies.long_term_plan.inputs import ASSET_TYPES, CALENDAR, CalendarWeek

BASE_OPTIMUM = ((24, 82, 141), (24, 82, 141), (24, 68, 112, 156))


@pytest.mark.parametrize("row", [row for row in reference("published_runs") if row["table"] == "4"])
def test_published_best_intervals(row):
    line = line_of(inputs_of(asset_types("set1", float(row["value"]))[:3]))
    assert ";".join(str(round(each.best_interval)) for each in line.assets) == row["best_intervals"]


def test_weibull_intervals_have_a_closed_form():
    """With Λ = √t + t²/100: free services give t^1.5 = 50. Without √t, t* = √(100·M/F)."""
    row = replace(
        asset_types("set1")[0],
        model="weibull",
        early_size=1.0,
        early_shape=0.5,
        wear_size=0.01,
        wear_shape=2.0,
    )
    with_early, without = line_of(inputs_of([row, replace(row, early_size=0.0)])).assets
    assert with_early.safest_interval == pytest.approx(50 ** (2 / 3), abs=0.001)
    assert without.best_interval == pytest.approx((100 * 2 / 6) ** 0.5, abs=0.001)


def test_cost_of_the_base_optimum_by_part():
    costing = evaluate(line_of(base_inputs()), BASE_OPTIMUM)
    assert costing.failure_costs.sum() == pytest.approx(29_220.40, abs=0.01)
    assert costing.service_costs.sum() == 830
    assert costing.possession_costs.sum() == 480


def test_base_benchmarks():
    line = line_of(base_inputs())
    fixed = fixed_intervals(line)
    assert (fixed.intervals, fixed.proven) == ([56, 56, 42], True)
    assert fixed.objective == pytest.approx(31_059.28, abs=0.01)
    plans = (current_practice(line), own_best_intervals(line), fixed.plan(200))
    totals = [evaluate(line, plan).total for plan in plans]
    assert totals == pytest.approx([32_595.30, 31_714.55, 31_949.57], abs=0.01)


def test_field_case():
    """Its costs were tuned to these totals. The thesis prints 8 possessions where 10 are needed."""
    line = line_of(inputs_of(asset_types("field"), weeks=261, possession_cost=0.48))
    assert [round(asset.best_interval) for asset in line.assets] == [126, 61]
    published = reference("published_field_case")
    for strategy, row, possessions in zip(
        (current_practice, own_best_intervals), published, (10, 6), strict=False
    ):
        costing = evaluate(line, strategy(line))
        assert costing.total == pytest.approx(float(row["total_cost"]), abs=0.05)
        assert list(map(len, costing.plan)) == [int(row["switch_jobs"]), int(row["joint_jobs"])]
        assert len(costing.possessions) == possessions


@pytest.mark.parametrize("seed", range(15))
def test_fixed_intervals_equal_enumeration(seed):
    inputs = oracle.random_case(seed)
    assets = inputs.rows(ASSET_TYPES)[:3]
    inputs = inputs.replacing(ASSET_TYPES, assets)
    prices, calendar = oracle.week_prices(inputs), inputs.rows(CALENDAR)
    weeks, objectives = len(prices), []
    for intervals in itertools.product(range(1, weeks + 1), repeat=len(assets)):
        used = {week % weeks for each in intervals for week in range(each, weeks + 1, each)}
        if not any(calendar[week].closed for week in used):
            own = [
                each.count * oracle.rate(each, k) for each, k in zip(assets, intervals, strict=True)
            ]
            objectives.append(weeks * sum(own) + sum(prices[week] for week in used))
    fixed = fixed_intervals(line_of(inputs))
    assert (fixed and fixed.objective) == pytest.approx(min(objectives, default=None))


def test_every_broken_limit_is_listed():
    first, second, third = (replace(row, hours=4.0) for row in asset_types("set1")[:3])
    inputs = inputs_of(
        [replace(first, max_interval=58), second, third],
        [CalendarWeek(week=68, closed=True)],
        hours_limit=8.0,
    )
    costing = evaluate(line_of(inputs), BASE_OPTIMUM)
    assert [breach.message for breach in costing.breaches] == [
        "The jobs in week 24 take 12 hours; the limit is 8.",
        "Week 68 is closed to work.",
        "Type 1 needs a service by week 18.",
        "Type 1 needs a service by week 140.",
        "Type 1 needs a service by week 199.",
    ]
    assert costing.total == pytest.approx(30_530.40, abs=0.01)


def test_thesis_limits_report_too_many_jobs():
    line = line_of(inputs_of(asset_types("set1")[:1], thesis_limits=True))
    (breach,) = evaluate(line, ((30, 60, 90, 120, 150),)).breaches
    assert breach.message == "Type 1 has 5 jobs; the limit is 4."
