"""One part's mornings and noons."""

from datetime import date, timedelta

from PySide6.QtWidgets import QApplication, QLabel

from tests.support.cases import REFERENCE, day, fresh_part
from tests.support.journals import same
from turnstock.plan.contents import Contents
from turnstock.plan.journal import Closed
from turnstock.plan.storage.file import PlanFile
from turnstock_desktop.pages.part.page import COMPARING
from turnstock_desktop.workspace import TUNING

REFERENCE_ADVICE = "Expedite order of Wed 4 May\n€40\nSat 21 May instead of Tue 24 May"


def test_the_workbook_imports_and_a_week_goes_by_keyboard_and_outlives_a_restart(underway):
    assert REFERENCE_ADVICE in underway.screen
    assert "Keep 1 unit for defects" in underway.screen
    week = [(0, 1), (1, 0), (0, 0), (2, 3), (0, 2), (0, 0), (1, 1)]
    for defects, jobs in week:
        underway.type(f"\n{defects}\t{jobs}\n")
    before, orders = underway.part, underway.page.morning.morning.orders
    assert [(r.closed.unplanned, r.closed.project) for r in before.history[-7:]] == week
    assert (before.day, before.history[74].evening.fees) == (day(82), 40)
    underway.restart()
    assert same(underway.part, before)
    assert "Saturday 21 May 2016" in underway.screen
    assert underway.page.morning.morning.orders == orders


def test_the_example_opens_on_today_and_is_tuned_in_the_background(planner):
    planner.click("Open the example")
    assert (planner.window.page_name, planner.part.day) == ("part", date.today())
    planner.settle(wait_for=[TUNING])
    assert PlanFile(planner.workspace.file.path).contents.tuning(planner.part.case).tuned


def test_overruling_shows_its_cost_and_the_journal_keeps_both(underway):
    underway.fill("Units kept for defects", "3")
    underway.click("Expedite order of Wed 4 May")
    assert "Keep 3 units for defects" in underway.screen
    choice = "Your own choice: keep 3 units for defects and leave out order of Wed 4 May."
    assert f"{choice} That costs an expected" in underway.screen
    underway.click("Use my choice")
    underway.type("0\t7")
    assert "Give parts to 5 project jobs. Put off 2 project jobs until 31 Jul" in underway.screen
    underway.click("Change who gets a part")
    underway.type("\t6\n")
    record = underway.part.history[-1]
    assert (record.decided.chosen.level, record.decided.advised.level, record.evening.fees) == (
        3,
        1,
        0,
    )
    assert (record.closed.project_served, record.closed.advised) == (6, (0, 5))


def test_the_request_is_copied_as_a_message(underway):
    underway.click("Copy request")
    assert "1 unit sent on 4 May 2016, by 21 May 2016 instead of" in QApplication.clipboard().text()


def test_bad_counts_are_named_and_change_nothing(underway):
    underway.fill("New defects", "-1\n")
    assert "New defects must be a whole number from 0" in underway.screen
    underway.fill("New defects", "12")
    underway.click("Change who gets a part")
    underway.type("9\n")
    assert "More parts are assigned (9) than are in stock (8)" in underway.screen
    assert underway.part.day == day(75)


def test_undo_and_redo_by_keyboard(underway):
    underway.type("\n2\n")
    underway.press("Ctrl+Z")
    assert (underway.part.day, underway.part.decided is not None) == (day(75), True)
    underway.press("Ctrl+Z")
    assert underway.part.decided is None
    underway.press("Ctrl+Y", "Ctrl+Y")
    assert (underway.part.day, underway.part.stock) == (day(76), 6)


def test_an_earlier_day_is_corrected(underway):
    underway.click("History")
    underway.control("Daily log").setFocus()
    underway.press("Down", "Return")
    assert underway.top.windowTitle() == "Correct Thursday 12 May 2016"
    underway.type("2\n")
    assert (underway.part.history[72].closed.unplanned_served, underway.part.stock) == (2, 6)


def test_missed_days_are_caught_up(planner):
    first = date.today() - timedelta(3)
    part = fresh_part()
    planner.open(Contents({"P": type(part)("P", first, part.opened)}))
    assert "This was 3 days ago." in planner.screen
    planner.click("Catch up…")
    planner.paste("1\t2\n\t\n0\t1\n")
    planner.click("Close these days")
    assert (planner.part.day, planner.part.stock) == (date.today(), 7)


def test_an_order_that_did_not_come_is_flagged_and_off_the_shelf(planner):
    quiet = [Closed(0, 0, 0, 0)] * 19
    planner.open(Contents({"P": fresh_part().after(Closed(2, 0, 2, 0), *quiet)}))
    assert "Arrived today: 2 units sent on Tue 1 Mar." in planner.screen
    planner.click("Not all came…")
    planner.click("Record")
    assert "On the shelf: 9" in planner.screen
    assert "is overdue" in planner.screen
    planner.click("Report an incident…")
    planner.choose("What happened", "New promised date")
    planner.fill("Due", "1 Mar 2016\n")
    assert "must lie after 21 Mar 2016" in planner.screen
    planner.fill("Due", "25 March 2016\n")
    assert planner.part.state.orders[0].due == day(25)


def test_an_imported_part_shows_what_switching_would_save(underway):
    underway.settle(wait_for=[COMPARING])
    assert "The look-ahead policy would save about €" in underway.screen
    underway.click("Switch to the look-ahead")
    assert underway.part.settings.policy == "look-ahead"


def test_settings_validate_as_you_type_and_are_stored_on_leaving_the_field(underway):
    underway.go("settings")
    mean = underway.part.settings.unplanned_mean
    underway.fill("Expedited lead time", "25\t")
    assert "must be shorter than the normal lead time" in underway.screen
    assert underway.part.settings.expedited_days == 7
    underway.fill("Expedited lead time", "5\t")
    underway.fill("Cost of an overdue job", "0,95")
    underway.go("part")
    settings = underway.part.settings
    assert (settings.expedited_days, settings.window, settings.overdue_cost) == (5, 7, 0.95)
    assert settings.unplanned_mean == mean
    assert underway.part.history[-1].settings.expedited_days == 7


def test_picking_a_series_fills_in_the_cost_from_the_planners_table(underway):
    underway.go("settings")
    underway.click("Train series…")
    underway.control("Train series").setFocus()
    underway.type("VIRM\t1250")
    underway.click("Store")
    underway.fill("Train series", "VIRM\t")
    settings = underway.part.settings
    assert (settings.train_series, settings.unavailability_cost) == ("VIRM", 1250)


def test_a_new_plan_starts_mid_project_and_its_text_stays_text(planner):
    planner.answer_file_dialogs("new")
    planner.click("New plan…")
    planner.type("<b>A&B</b>")
    for name, text in {
        "Pool size": "6",
        "Normal lead time": "15",
        "Expedited lead time": "4",
    }.items():
        planner.fill(name, text)
    planner.click("Stock and open orders")
    planner.control("Open orders").setFocus()
    planner.paste(f"{date.today() - timedelta(5)}\t2")
    planner.fill("On the shelf", "5")
    planner.click("Add")
    assert "must add up to the pool size (6)" in planner.screen
    planner.fill("On the shelf", "4")
    planner.click("Add")
    assert (planner.part.id, planner.part.state.in_repair) == ("<b>A&B</b>", 2)
    assert planner.workspace.file.path.name == "new.turnstock"
    planner.click("History")
    marked_up = [
        label for label in planner.visible(QLabel) if label.textFormat().name != "PlainText"
    ]
    assert not marked_up


def test_a_file_that_is_no_workbook_is_refused_and_the_plan_stays(underway):
    (underway.folder / "photo.xlsx").write_bytes(b"\x89PNG\0\0\0\1")
    underway.answer_file_dialogs("photo.xlsx")
    underway.press("Ctrl+I")
    assert "“photo.xlsx” is not a workbook" in underway.screen
    assert REFERENCE_ADVICE in underway.screen


def test_a_second_workbook_joins_the_plan(underway):
    underway.answer_file_dialogs(REFERENCE / "bursty-underway.xlsx")
    underway.press("Ctrl+I")
    underway.click("Add to plan")
    assert list(underway.workspace.contents.parts) == ["steady-underway", "bursty-underway"]
    assert "Expedite order of Sat 7 May" in underway.screen


def test_after_an_undo_enter_takes_the_step_that_is_due(underway):
    underway.press("Return", "Ctrl+Z", "Return")
    assert (underway.part.day, len(underway.part.decided.chosen.expedite)) == (day(75), 1)


def test_tab_at_the_end_of_a_row_goes_on_in_the_next(underway):
    underway.go("settings")
    underway.click("Train series…")
    underway.control("Train series").setFocus()
    underway.type("VIRM\t1250\tSLT\t800\t")
    underway.click("Store")
    table = underway.workspace.contents.train_series
    assert [(row.series, row.unavailability_cost) for row in table] == [
        ("VIRM", 1250),
        ("SLT", 800),
    ]
