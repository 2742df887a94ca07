import re

import openpyxl
import pytest

from turnstock.scenarios.scenario import scenarios_of


@pytest.fixture
def at_scenarios(underway):
    underway.press("Ctrl+4")
    return underway


def test_a_scenario_is_saved_compared_and_never_touches_the_plan(at_scenarios):
    planner, entries = at_scenarios, at_scenarios.part.entries
    planner.click("New scenario…")
    planner.type("Larger pool")
    planner.choose("Start from", "Today's stock")
    planner.click("Create")
    planner.fill("Pool size", "20\t")
    planner.fill("Share of units scrapped", "3,5%\t")
    planner.click("Side by side")
    planner.fill("Demand patterns", "30\n")
    names = [row[0] for row in planner.page.side_by_side.view.report.tables[0].rows]
    assert names == ["steady-underway as planned", "Larger pool"]
    planner.restart()
    (saved,) = scenarios_of(planner.workspace.contents, planner.part)
    assert (saved.case.state.stock, saved.roughness.scrap_share) == (17, 0.035)
    assert planner.part.entries == entries


def test_policies_are_compared_with_charts_and_exported(at_scenarios):
    at_scenarios.click("Look-ahead")
    at_scenarios.fill("Demand patterns", "40")
    at_scenarios.click("Compare")
    view = at_scenarios.page.compare.view
    assert (len(view.report.tables[0].rows), len(view.charts.views)) == (6, 4)
    at_scenarios.answer_file_dialogs("policies.xlsx")
    at_scenarios.click("Export…")
    book = openpyxl.load_workbook(at_scenarios.folder / "policies.xlsx")
    assert sum(len(sheet._charts) for sheet in book) == 4
    at_scenarios.click("Scenario settings")
    at_scenarios.fill("Pool size", "12\t")
    assert view.report is None


def test_a_sweep_shows_results_as_they_come_and_can_be_cancelled(at_scenarios):
    planner = at_scenarios
    planner.click("Sweep")
    planner.choose("and", "Expedited lead time")
    planner.fill("Vary to", "9999")
    planner.page.sweep.start.click()
    assert "the limit is 2,500" in planner.errors[-1]
    planner.fill("Vary to", "300")
    planner.fill("Demand patterns", "2000")
    planner.page.sweep.start.click()
    cancel = planner.window.statusBar().cancel
    planner.qtbot.waitUntil(lambda: "points are done" in planner.screen, timeout=60_000)
    planner.qtbot.waitUntil(cancel.isVisible)
    planner.click("Cancel")
    assert not planner.workspace.jobs.is_running(planner.page.sweep.key)


def test_an_agreement_fits_on_one_pdf_page(at_scenarios):
    at_scenarios.click("Agreement")
    at_scenarios.fill("Price of an extra unit", "2500")
    at_scenarios.fill("Demand patterns", "20")
    at_scenarios.click("Find terms")
    assert "days' expedited lead time" in at_scenarios.screen
    at_scenarios.answer_file_dialogs("agreement.pdf")
    at_scenarios.click("Export as PDF…")
    pdf = (at_scenarios.folder / "agreement.pdf").read_bytes()
    assert len(re.findall(rb"/Type /Page\b", pdf)) == 1


def test_the_review_shows_the_hindsight_bound(at_scenarios):
    at_scenarios.click("Review")
    at_scenarios.page.review.start.setFocus()
    at_scenarios.press("Return")
    assert "The 74 days so far cost" in at_scenarios.screen
    assert "nobody could have spent less than" in at_scenarios.screen


def test_an_answer_is_back_when_its_scenario_is(at_scenarios):
    at_scenarios.click("Look-ahead")
    at_scenarios.fill("Demand patterns", "10\n")
    report = at_scenarios.page.compare.view.report
    at_scenarios.click("New scenario…")
    at_scenarios.click("Create")
    assert at_scenarios.page.compare.view.report is None
    at_scenarios.choose("Scenario", "as planned")
    assert at_scenarios.page.compare.view.report is report
