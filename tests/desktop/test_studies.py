from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from tests.support.planner import LEFT_BUTTON
from turnstock.common.language import tr
from turnstock.studies import KINDS, load_study
from turnstock_desktop.pages.base import UNASKED
from turnstock_desktop.pages.studies.study import StudyView


@pytest.fixture(autouse=True)
def _examples_wait_to_be_run(monkeypatch):
    monkeypatch.setattr(StudyView, "runs_its_example", False)


def open_study(planner, kind):
    planner.go("studies")
    planner.click(load_study(kind).title)
    return planner.page.views[kind]


@pytest.mark.parametrize("kind", KINDS)
def test_every_example_comes_through_its_editors_unchanged(planner, kind):
    study = load_study(kind)
    open_study(planner, kind)
    for sheet in study.sheets:
        planner.click(tr(sheet.title or sheet.name))
    planner.answer_file_dialogs("inputs.xlsx", "inputs.xlsx")
    planner.click("Export…")
    planner.click("Import…")
    assert not planner.errors
    assert study.example_note in planner.screen


def test_a_study_is_edited_run_exported_and_kept_in_the_plan(underway):
    view = open_study(underway, "alert-stock")
    grid = next(iter(view.editors.values()))
    underway.click("Show as a table")
    grid.setFocus()
    underway.type("=Gearbox\t\t")
    underway.type("-1\n")
    underway.click("Run")
    assert "Row 1: " in underway.errors[-1]
    grid.setFocus()
    underway.press("Up", "Right", "Right")
    underway.type("7\n")
    underway.click("Run")
    headline = view.result.report.glance.headline
    assert view.result.charts.views
    underway.answer_file_dialogs("study.xlsx")
    underway.click("Export…")
    assert openpyxl.load_workbook(underway.folder / "study.xlsx").sheetnames[0] == "Summary"
    underway.restart()
    view = open_study(underway, "alert-stock")
    assert headline in underway.screen
    assert "=Gearbox" in next(iter(view.editors.values())).rows[0].values()


def test_a_job_is_dragged_on_the_timeline_and_the_cost_follows(planner):
    view = open_study(planner, "long-term-plan")
    planner.click("Run")
    chart, before = view.result.charts.views[0], view.result.report
    span = next(span for span in chart.chart.spans if span.key and span.lane == 0)
    start = chart.position_of((span.start + span.end) / 2, span.lane).toPoint()
    surface = chart.canvas.viewport()
    QTest.mousePress(surface, LEFT_BUTTON, pos=start)
    QTest.mouseRelease(surface, LEFT_BUTTON, pos=start + QPoint(25, 0))
    planner.settle()
    assert not planner.errors
    assert view.result.report.headline != before.headline


def test_an_example_answers_unasked_and_leaves_the_plan_alone(underway, monkeypatch):
    monkeypatch.setattr(StudyView, "runs_its_example", True)
    documents = underway.workspace.contents.documents
    view = open_study(underway, "alert-stock")
    underway.settle(wait_for=[UNASKED])
    summary = view.result.report.data["summary"]
    saving = round(sum(part["saving"] for part in summary), -2)
    assert f"Saving: €{saving:,.0f} a year" in underway.screen
    assert underway.workspace.contents.documents == documents


def test_a_cancelled_run_does_not_seem_to_go_on(planner):
    view = open_study(planner, "alert-stock")
    planner.click("Run", wait=False)
    assert "Working on it…" in planner.screen
    planner.workspace.stop(view.key)
    assert "Check the inputs, and then choose Run." in planner.screen


def test_a_wide_sheet_is_edited_as_a_form_and_bad_text_stays_until_it_is_mended(planner):
    view = open_study(planner, "alert-stock")
    grid, example = view.editors["AlertParts"], load_study("alert-stock").example()
    rows = list(example.records["AlertParts"])
    planner.choose("Row", "3. ")
    planner.fill("Stock on hand", "many")
    planner.choose("Row", "1. ")
    planner.click("Remove this row")
    planner.choose("Row", "3. ")
    assert planner.control("Stock on hand").text() == "many"
    planner.click("Run")
    assert "Row 3: " in planner.errors[-1]
    planner.fill("Stock on hand", "9")
    assert grid.records() == [rows[1], replace(rows[2], stock_on_hand=9), rows[3]]
    planner.click("Add a row")
    planner.type("Pump")
    assert planner.control("Row").currentText() == "5. Pump"


def test_a_yes_or_no_that_was_left_blank_is_not_shown_as_no(planner):
    grid = open_study(planner, "threshold-and-stock").editors["Parts"]
    choice = planner.control("Stopgap repair possible")
    assert (choice.currentText(), grid.rows[0]["minimal_repair"]) == ("", None)
    planner.choose("Stopgap repair possible", "no")
    assert grid.rows[0]["minimal_repair"] is False
