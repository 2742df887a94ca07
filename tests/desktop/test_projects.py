import openpyxl
import pytest
from PySide6.QtTest import QTest

from tests.support.cases import day, fresh_part
from tests.support.fleets import days_of_jobs, depot_with, roster
from tests.support.planner import LEFT_BUTTON
from turnstock.common.formats import day_and_date
from turnstock.plan.contents import Contents
from turnstock_desktop.pages.base import UNASKED

VISITS = roster(A=[3, 20, 50], B=[4, 30], C=[5, 35])
SHORT = {"project_end": day(39), "project_jobs": 3, "policy": "neither", "project_demand": "jobs"}


@pytest.fixture(autouse=True)
def _few_patterns(monkeypatch):
    monkeypatch.setattr("turnstock.scenarios.scheduling.judging._MOST_PATTERNS", 20)


def at_projects(planner, planned=None, **changes):
    planner.open(depot_with(VISITS, planned, **SHORT | changes))
    planner.go("projects")
    return planner


def test_a_move_shows_its_price_and_is_made_and_undone_by_keyboard(planner):
    """Both jobs on one unit: the second is put off, at €150, unless it moves past the repair."""
    at_projects(planner, {"A": 3, "B": 4, "C": 35}, pool_size=1, unplanned_mean=0.0)
    planner.press("Down")
    assert "Train B" in planner.screen
    assert planner.page.trains.prices[day(30)].startswith("−€")
    assert "Best to move it to Wed 30 Mar." in planner.screen
    planner.press("Tab", "Tab", "Tab", "Return")
    assert days_of_jobs(planner.part) == {"A": 3, "B": 30, "C": 35}
    assert planner.page.trains.row.job.pinned
    assert planner.page.trains.hasFocus()
    planner.press("Ctrl+Z")
    assert days_of_jobs(planner.part)["B"] == 4


def test_a_click_on_a_visit_leads_to_its_button_and_a_visit_can_be_ruled_out(planner):
    trains = at_projects(planner, {"A": 3, "B": 4, "C": 5}).page.trains
    assert "On course" in planner.screen
    assert "This visit is after the project's end." not in planner.screen
    QTest.mouseClick(trains.viewport(), LEFT_BUTTON, pos=trains.spot_of(day(20)).toPoint())
    assert planner.control(f"Move here: {day_and_date(day(20))}").hasFocus()
    planner.click("Rule out this visit")
    assert days_of_jobs(planner.part)["A"] == 20
    planner.click(f"Allow: {day_and_date(day(3))}")
    assert planner.page.trains.row.job.ruled_out == ()


def test_jobs_are_planned_only_once_agreed_and_go_to_the_workshop(planner):
    at_projects(planner)
    assert "No job is planned yet for trains A, B and C." in planner.screen
    planner.click("Plan the jobs…")
    assert "3 jobs get a visit." in planner.screen
    assert set(days_of_jobs(planner.part).values()) == {None}
    planner.click("Use this plan")
    assert all(job.day in job.visits for job in planner.part.state.trains)
    planner.answer_file_dialogs("jobs.xlsx")
    planner.click("Export…")
    book = openpyxl.load_workbook(planner.folder / "jobs.xlsx")
    assert {"By train", "By week"} <= set(book.sheetnames)


def test_typed_trains_are_stored_as_one_step_or_refused_whole(planner):
    planner.open(Contents({"P": fresh_part(**SHORT)}))
    planner.go("projects")
    assert "Which trains come when?" in planner.screen
    planner.click("Edit the trains…")
    planner.paste(f"<b>7\t{day(2)}\n8\t\tyes\n8")
    planner.click("Save")
    assert "Train 8 is named twice." in planner.screen
    assert not planner.part.state.trains
    planner.click("Cancel")
    planner.click("Edit the trains…")
    planner.paste(f"<b>7\t{day(2)}\n8\t\tyes\n9")
    planner.click("Save")
    states = [(row.job.train, row.status.word) for row in planner.page.trains.grid.rows]
    assert states == [("8", "Done"), ("9", "Not planned"), ("<b>7", "Planned")]
    planner.fill("Find a train", "<")
    assert "Train <b>7" in planner.screen
    planner.page.trains.setFocus()
    planner.press("Ctrl+Z")
    assert not planner.part.state.trains


def test_cost_is_drawn_against_the_end_date(planner):
    at_projects(planner, {"A": 3, "B": 4, "C": 5}).click("Sooner or later?")
    planner.settle(wait_for=[UNASKED])
    assert "Cost by end date" in planner.screen


def test_a_plan_without_projects_says_how_to_get_one(planner):
    planner.open(Contents({"P": fresh_part(project_start=None, project_end=None)}))
    planner.go("projects")
    assert "No part has a project" in planner.screen
    planner.click("Go to Settings")
    assert planner.control("Project start").hasFocus()


def test_a_project_at_risk_leads_to_the_more_careful_choices(planner):
    at_projects(planner, {"A": 20, "B": 30, "C": 35}, pool_size=1)
    assert "one job put off makes the project late." in planner.screen
    planner.click("See the safer choices")
    assert planner.page.care.isVisible()
