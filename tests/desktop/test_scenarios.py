import re

import openpyxl
import pytest

from turnstock.common.language import tr
from turnstock.scenarios.care import prospects_in
from turnstock.scenarios.scenario import scenarios_of
from turnstock_desktop.pages.base import UNASKED
from turnstock_desktop.pages.scenarios.care import CareQuestion
from turnstock_desktop.widgets.basics import Button


@pytest.fixture
def at_scenarios(underway, monkeypatch):
    monkeypatch.setattr(CareQuestion, "patterns", 200)
    underway.go("scenarios")
    return underway


def test_how_careful_compares_unasked_and_a_choice_is_applied_in_a_click(at_scenarios):
    planner = at_scenarios
    planner.settle(wait_for=[UNASKED])
    old, lowest, balanced, safest = prospects_in(planner.page.care.view.report).values()
    assert lowest.cost < min(old.cost, safest.cost)
    assert lowest.on_time < balanced.on_time < safest.on_time
    assert (
        "than today's way of working. But the chance of finishing on time falls" in planner.screen
    )
    planner.click("Use Safest")
    settings = planner.part.settings
    assert (settings.policy, settings.minimum_on_time_chance) == ("look-ahead", 0.95)
    assert planner.workspace.contents.tuning(planner.part.case).tuned
    assert "have changed" not in planner.screen
    planner.press("Ctrl+Z")
    assert planner.part.settings.policy == "ration-expedite"


@pytest.mark.parametrize("language", ["en", "nl"])
def test_every_choice_of_care_is_in_view_on_the_smallest_screen(at_scenarios, language):
    at_scenarios.window.prefer("language", language)
    at_scenarios.window.resize(911, 450)
    at_scenarios.settle(wait_for=[UNASKED])
    buttons = [one for one in at_scenarios.visible(Button) if one.text() == tr("Use this")]
    assert len(buttons) == 3
    at_scenarios.qtbot.waitUntil(
        lambda: all(one.visibleRegion().boundingRect() == one.rect() for one in buttons)
    )


def test_a_scenario_is_saved_compared_and_never_touches_the_plan(at_scenarios):
    planner, entries = at_scenarios, at_scenarios.part.entries
    planner.click("New scenario…")
    planner.type("Larger pool")
    planner.choose("Start from", "Today's stock")
    planner.click("Create")
    planner.fill("Pool size", "20\t")
    planner.fill("Share of units scrapped", "3,5%\t")
    planner.click("Side by side")
    planner.settle(wait_for=[UNASKED])
    names = [row[0] for row in planner.page.side_by_side.view.report.tables[0].rows]
    assert names == ["The plan from today", "Larger pool"]
    planner.restart()
    (saved,) = scenarios_of(planner.workspace.contents, planner.part)
    assert (saved.case.state.stock, saved.roughness.scrap_share) == (17, 0.035)
    assert planner.part.entries == entries


def test_policies_are_compared_under_details_and_exported(at_scenarios):
    at_scenarios.click("Details")
    compare = at_scenarios.page.care.compare
    at_scenarios.click("Look-ahead")
    compare.sample.put("patterns", 40)
    at_scenarios.click("Compare")
    assert not at_scenarios.errors
    assert len(compare.view.report.tables[0].rows) == 6
    at_scenarios.answer_file_dialogs("policies.xlsx")
    compare.exports[0].setFocus()
    at_scenarios.press("Return")
    book = openpyxl.load_workbook(at_scenarios.folder / "policies.xlsx")
    assert sum(len(sheet._charts) for sheet in book) == 4


def test_a_sweep_shows_results_as_they_come_and_can_be_cancelled(at_scenarios):
    planner = at_scenarios
    planner.click("What if?")
    planner.click("And another…")
    planner.choose("and", "Expedited lead time")
    planner.fill("Vary to", "9999")
    planner.page.sweep.start.click()
    assert "the limit is 2,500" in planner.errors[-1]
    planner.fill("Vary to", "300")
    planner.fill("Demand patterns", "2000")
    planner.page.sweep.start.click()
    cancel = planner.window.statusBar().cancel
    planner.qtbot.waitUntil(lambda: "A rough first picture" in planner.screen, timeout=60_000)
    planner.qtbot.waitUntil(cancel.isVisible)
    planner.click("Cancel")
    assert not planner.workspace.jobs.is_running(planner.page.sweep.key)


def test_an_agreement_fits_on_one_pdf_page(at_scenarios):
    at_scenarios.click("Agreement")
    at_scenarios.fill("Price of an extra unit", "2500")
    at_scenarios.fill("Demand patterns", "20")
    at_scenarios.click("Find terms")
    assert "The terms" in at_scenarios.screen
    at_scenarios.answer_file_dialogs("agreement.pdf")
    at_scenarios.click("Export as PDF…")
    pdf = (at_scenarios.folder / "agreement.pdf").read_bytes()
    assert len(re.findall(rb"/Type /Page\b", pdf)) == 1


def test_the_review_shows_the_hindsight_bound(at_scenarios):
    at_scenarios.click("Looking back")
    at_scenarios.settle(wait_for=[UNASKED])
    assert "The 74 days so far cost" in at_scenarios.screen
    assert "nobody could have spent less than" in at_scenarios.screen


def test_an_answer_outlives_a_restart_and_is_marked_once_the_settings_change(at_scenarios):
    planner = at_scenarios
    planner.click("What if?")
    planner.fill("Vary to", "9")
    planner.fill("Demand patterns", "10\n")
    report, last_step = planner.page.sweep.view.report, planner.workspace.file.last_action
    planner.restart()
    planner.go("scenarios")
    planner.click("What if?")
    assert (planner.page.sweep.view.report, planner.control("Vary to").text()) == (report, "9")
    assert planner.workspace.file.last_action == last_step
    assert "have changed" not in planner.screen
    planner.go("settings")
    planner.fill("Normal lead time", "25\t")
    planner.go("scenarios")
    assert "The settings have changed since this was worked out." in planner.screen
    assert report.headline in planner.screen
