import json
from dataclasses import replace

import pytest

from tests.studies.support import (
    assert_can_be_exported_and_kept,
    checked_report,
    example_from_a_dutch_workbook,
    places,
    summary_of,
    titled,
)
from tests.studies.threshold_and_stock.cases import (
    BUSY_PART,
    PAPER_PART,
    PAPER_WEAR,
    WASTEFUL,
    inputs_of,
    reference,
)
from tests.workbooks.samples import save
from turnstock.common.errors import InputError
from turnstock.common.fields import build, values_of
from turnstock.common.progress import CancelledError, Progress
from turnstock.studies import running
from turnstock.studies.threshold_and_stock import STUDY
from turnstock.studies.threshold_and_stock.inputs import InstalledUnit, Part, Settings
from turnstock.studies.threshold_and_stock.model import case_of

pytestmark = pytest.mark.usefixtures("short_search")


def run(*parts, evaluate_only=False, wear_now=(), **settings):
    inputs = inputs_of(*parts, wear_now=wear_now, **({"final_runs": 100} | settings))
    return checked_report(STUDY, inputs, evaluate_only)


def table(report, title):
    found = titled(report.tables, title)
    labels = [column.label for column in found.columns]
    return [dict(zip(labels, row, strict=True)) for row in found.rows]


def warns(report, words):
    return any(words in warning for warning in report.warnings)


def test_the_case_worked_on_paper_in_a_year():
    report = run(PAPER_PART, evaluate_only=True, wear_now=PAPER_WEAR, mode="thesis")
    (part,) = report.data["parts"]
    assert part["current"]["cost"] == pytest.approx(1135 / 60)
    assert part["current"]["cost_se"] == pytest.approx(0, abs=1e-12)
    assert part["best"] is None
    assert "€454 ± €0 a year" in report.headline  # €1,135 in 30 months
    assert summary_of(report) == pytest.approx(["paper", "year", 454, None])
    assert table(report, "Cost breakdown")[0]["Downtime"].mean == pytest.approx(900 / 2.5)
    assert table(report, "Activity")[0]["Orders a year"].mean == pytest.approx(4 / 2.5)
    assert warns(report, "at most 0.143 spares per month")


def test_the_report_recommends_a_change_with_its_saving():
    report = run(WASTEFUL)
    (part,) = json.loads(json.dumps(report.data, allow_nan=False))["parts"]
    best, today, to_failure = table(report, "Policy")
    saving = best["Saving a year over today"]
    assert saving.mean == pytest.approx((part["current"]["cost"] - part["best"]["cost"]) * 6 * 12)
    assert saving.low > 0
    assert f"saves €{saving.mean:,.0f} ± " in report.headline
    assert [row["Recommended"] for row in (best, today, to_failure)] == [True, False, False]
    assert table(report, "Activity")[2]["Inspections a year"].mean == 0
    elements = list(table(report, "Cost breakdown")[0].values())[2:]
    assert sum(each.mean for each in elements) == pytest.approx(best["Cost a year, all units"].mean)
    assert (len(report.tables), len(report.charts)) == (6, 7)
    assert part["current"] == run(WASTEFUL, evaluate_only=True).data["parts"][0]["current"]


@pytest.mark.parametrize(
    ("name", "label"),
    [("downtime_cost", "Cost of a period of downtime"), ("lead_time", "Delivery time")],
)
def test_a_sensitivity_equals_a_study_with_that_input(name, label):
    levels = [
        row
        for row in table(run(WASTEFUL, evaluate_only=True), "Sensitivity")
        if row["Input"] == label
    ]
    assert len(levels) == 10
    changed = run(replace(WASTEFUL, **{name: levels[-1]["Value"]}), evaluate_only=True)
    expected = changed.data["parts"][0]["current"]["cost"]
    assert levels[-1]["Cost per unit per month"].mean == pytest.approx(expected)


def test_a_policy_that_is_already_the_best_found_is_kept():
    best = run(BUSY_PART).data["parts"][0]["best"]
    names = ("threshold", "reorder_level", "order_quantity")
    report = run(replace(BUSY_PART, **{f"current_{name}": best[name] for name in names}))
    assert "keep today’s policy" in report.headline


def test_running_to_failure_is_recommended_unless_wear_has_a_limit():
    part = replace(BUSY_PART, inspection_cost=500, downtime_cost=0, order_cost=0, holding_cost=50)
    report = run(part)
    assert "replace only on failure" in report.headline
    assert warns(report, "no safety stock")
    assert warns(report, "placing an order costs nothing")
    assert run(part, highest_threshold=15).data["parts"][0]["recommended"] == "best"


def test_the_search_keeps_to_its_limits_and_says_so():
    part = replace(BUSY_PART, holding_cost=50)
    report = run(part, highest_threshold=2.5, lowest_reorder_level=30, lowest_order_quantity=9)
    best = report.data["parts"][0]["best"]
    assert best["threshold"] <= 2.5
    assert (best["reorder_level"], best["order_quantity"]) == (30, 9)
    assert warns(report, "the lowest reorder level and the lowest order quantity")


def test_several_parts_are_worked_out_apart():
    report = run(WASTEFUL, replace(BUSY_PART, name="{other}", price=500))
    assert report.data["parts"][0] == run(WASTEFUL).data["parts"][0]
    assert report.headline.startswith("Change to the best policy found for 1 of these 2 parts")
    assert report.notes[1].startswith("{other}: ")


def test_a_part_that_costs_nothing_still_gets_a_report():
    free = dict.fromkeys(case_of(BUSY_PART, Settings()).costs, 0)
    assert run(replace(BUSY_PART, **free)).data["parts"][0]["best"]["cost"] == 0


@pytest.mark.parametrize(
    ("settings", "wear_now", "expected"),
    [
        ({}, (), (60, 1, 1, True)),
        ({}, (0,) * 6, (0, 1, 1, True)),
        ({"outage_replace": 0.2}, (), (60, 0.2, 0.2, True)),
        ({"mode": "thesis"}, (), (0, 1, 0, False)),
        ({"mode": "thesis", "warm_up": 5, "overlapping_orders": True}, (), (5, 1, 0, True)),
    ],
)
def test_the_mode_fills_in_what_is_blank(settings, wear_now, expected):
    case = case_of(BUSY_PART, Settings(**settings), wear_now)
    fleet = case.fleet
    assert (
        fleet.warm_up,
        case.outage_replace,
        case.outage_repair,
        fleet.overlapping_orders,
    ) == expected


def test_blank_holding_cost_and_horizon():
    part = replace(PAPER_PART, holding_cost=None, horizon=None, price=600)
    case = case_of(part, Settings(period="quarter"))
    assert (case.costs["holding_cost"], case.horizon) == (pytest.approx(33), 24)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"failure_shape": None, "minimal_repair": True}, "minimal_repair"),
        ({"minimal_repair_cost": None}, "minimal_repair_cost"),
        ({"current_threshold": 5, "current_reorder_level": 0}, "current_order_quantity"),
        ({"wear_sd": 1e6}, "wear_sd"),
        ({"installed": 5_001}, "installed"),
    ],
)
def test_a_bad_part_names_its_field(changes, field):
    with pytest.raises(InputError) as refusal:
        build(Part, values_of(BUSY_PART) | changes)
    assert [problem.field for problem in refusal.value.problems] == [field]


@pytest.mark.parametrize(
    ("inputs", "place", "words"),
    [
        (inputs_of(PAPER_PART, wear_now=(0, 12)), ("Installed", 1, "wear_now"), "below 12"),
        (inputs_of(PAPER_PART, wear_now=(0,)), ("Parts", 0, "installed"), "lists 1"),
        (
            inputs_of(PAPER_PART).replacing(
                STUDY.sheets[1], [InstalledUnit(part="other", unit="1", wear_now=0)]
            ),
            ("Installed", 0, "part"),
            "“other”",
        ),
        (
            inputs_of(replace(BUSY_PART, horizon=None, failure_scale=1e6)),
            ("Parts", 0, "horizon"),
            "the limit is 20,000",
        ),
        (
            inputs_of(replace(BUSY_PART, installed=5_000, horizon=20_000)),
            ("Parts", 0, "horizon"),
            "the limit is 250,000",
        ),
    ],
)
def test_rules_across_sheets_name_the_place(inputs, place, words):
    (problem,) = STUDY.check(inputs)
    assert places([problem]) == [place]
    assert words in problem.message


def test_a_winner_too_heavy_for_the_final_runs_is_refused():
    part = replace(BUSY_PART, horizon=2_000, inspection_interval=1, price=0, preventive_cost=0)
    inputs = inputs_of(part, final_runs=50_000)
    assert not list(STUDY.check(inputs))
    with pytest.raises(InputError, match="with 50,000 runs the limit is 2,000"):
        STUDY.run(inputs, False, Progress())


def test_limits_in_the_wrong_order_are_refused():
    with pytest.raises(InputError, match="at least the lowest, which is 4"):
        build(Settings, {"lowest_reorder_level": 4, "highest_reorder_level": 3})


def test_scoring_today_needs_a_current_policy():
    with pytest.raises(InputError, match="To score today’s policy"):
        run(BUSY_PART, evaluate_only=True)


def test_progress_rises_to_the_end_and_a_cancel_stops_the_work():
    inputs, fractions = inputs_of(WASTEFUL, final_runs=20), []
    STUDY.run(inputs, False, Progress(lambda fraction, _: fractions.append(round(fraction, 9))))
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1
    cancelling = Progress(lambda fraction, _: fraction > 0.1 and cancelling.cancel())
    with pytest.raises(CancelledError):
        STUDY.run(inputs, False, cancelling)


def test_a_workbook_with_the_headers_of_the_published_cases(tmp_path):
    trial = reference("cases")[0] | {"current_threshold": 632, "Current reorder level": 0}
    trial["current_order_quantity"] = 6
    parts = [list(trial), ["trial", *map(float, list(trial.values())[1:])]]
    settings = [
        ("Setting", "Value"),
        ("mode", "thesis"),
        ("period name", "month"),
        ("random-stream number", 3),
        ("final_runs", 500),
    ]
    save(tmp_path / "trial.xlsx", Parts=parts, Settings=settings)
    inputs = running.read_inputs(STUDY, tmp_path / "trial.xlsx")
    current = running.run_study(STUDY, inputs, True, Progress()).data["parts"][0]["current"]
    assert current["cost"] == pytest.approx(36.61, abs=4 * current["cost_se"])


def test_the_example_survives_a_dutch_workbook(tmp_path):
    inputs = example_from_a_dutch_workbook(STUDY, tmp_path)
    assert inputs == STUDY.example()
    inputs = inputs.replacing(STUDY.sheets[2], [Settings(outage_replace=0.1, final_runs=30)])
    report = running.run_study(STUDY, inputs, False, Progress())
    assert report.headline.startswith("Remschijf: ")
    assert "per jaar" in report.headline
    assert_can_be_exported_and_kept(STUDY, tmp_path, inputs, report)
