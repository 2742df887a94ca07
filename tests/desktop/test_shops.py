"""The form for repair shops. The open day is Monday 5 January 2026."""

from datetime import date

import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

import turnstock
from tests.support.planner import LEFT_BUTTON
from tests.support.shops import delivered, short_part
from turnstock.plan.contents import Contents


def opened(planner, *parts):
    planner.open(Contents({part.id: part for part in parts}), policy="expedite-all")
    planner.go("settings")
    planner.click("Repair shop…")
    return planner


@pytest.fixture
def at_form(planner):
    """A's order is due on Tuesday 13 January, and that of B on Saturday the 17th."""
    south = short_part("C", [(12, 1)], repair_shop="<b>South")
    return opened(planner, short_part("A", [(12, 1)]), short_part("B", [(8, 1)]), south)


def each(planner, name):
    return [getattr(part.settings, name) for part in planner.workspace.contents.parts.values()]


def dues(planner):
    return [part.state.orders[0].due.day for part in planner.workspace.contents.parts.values()]


def drag(planner, *days):
    months = planner.control("Calendar")
    spots = [months.box_of(date(2026, 1, day)).center().toPoint() for day in days]
    QTest.mousePress(months, LEFT_BUTTON, pos=spots[0])
    QTest.mouseRelease(months, LEFT_BUTTON, pos=spots[-1])


def test_days_are_closed_on_the_calendar_and_the_form_says_what_moves(at_form):
    drag(at_form, 16, 12)
    drag(at_form, 15)
    assert at_form.control("Closed on").text() == "2026-01-12..2026-01-14, 2026-01-16"
    assert "It will come on Thu 15 Jan." in at_form.screen
    for day in ("Sat", "Sun"):
        at_form.click(f"Open on: {day}")
    assert "2 open orders are due while the shop is closed" in at_form.screen
    assert dues(at_form) == [13, 17, 13]
    at_form.click("Store")
    assert (dues(at_form), each(at_form, "open_days")) == ([15, 19, 13], ["mon-fri"] * 2 + [""])
    at_form.press("Ctrl+Z")
    assert (dues(at_form), each(at_form, "closed")) == ([13, 17, 13], [""] * 3)


def test_the_calendar_works_by_keyboard_and_names_a_holiday(at_form):
    at_form.fill("Public holidays of", "nl")
    months = at_form.control("Calendar")
    months.setFocus()
    at_form.press("Down", "Shift+Right", "Shift+Right", "Space", *["PgDown"] * 3, *["Down"] * 4)
    at_form.press("Left", "Left")
    assert months.accessibleDescription() == "Monday 27 Apr 2026 · King's Day"
    at_form.press("Return")
    assert each(at_form, "closed") == ["2026-01-12..2026-01-14"] * 2 + [""]


def test_several_shops_are_stored_as_one_step_beside_a_colleagues_change(at_form):
    at_form.fill("Most units expedited a week", "2")
    at_form.choose("Show repair shop", "<b>South")
    at_form.click("Takes requests on: Wed")
    at_form.fill("Repair shop", "West")
    colleague = turnstock.Plan(at_form.workspace.file.path)
    colleague.change_shop({"shop_email": "a@north.example"}, shop="North")
    at_form.workspace.look_for_changes()
    at_form.settle()
    at_form.click("Store")
    assert each(at_form, "expedite_limit") == [2, 2, None]
    assert each(at_form, "request_days") == ["", "", "mon,tue,thu,fri,sat,sun"]
    assert (each(at_form, "repair_shop")[2], each(at_form, "shop_email")[0]) == (
        "West",
        "a@north.example",
    )
    at_form.press("Ctrl+Z")
    assert (each(at_form, "expedite_limit")[0], each(at_form, "request_days")[2]) == (None, "")


def test_impossible_terms_are_refused_in_the_form(at_form):
    before = at_form.workspace.contents
    for day in ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"):
        at_form.click(f"Open on: {day}")
    at_form.click("Store")
    assert "A shop must be open on at least one day of the week." in at_form.screen
    at_form.click("Open on: Mon")
    at_form.fill("Closed on", "9 Feb 2026..2 Feb 2026")
    at_form.choose("Show repair shop", "<b>South")
    assert "ends before it starts" in at_form.screen
    assert at_form.control("Show repair shop").currentText() == "North"
    at_form.click("Cancel")
    assert at_form.workspace.contents is before


def test_measured_lateness_is_offered_as_the_setting(planner):
    opened(planner, delivered("A", [0, 0, 3, 0, 0, None, 0, 2, 0, 0, 0]))
    assert "20% of 10 confirmed deliveries came late, on average by 2.5 days." in planner.screen
    planner.click("Plan for 20%")
    planner.click("Store")
    assert planner.part.settings.expected_delay == pytest.approx(0.5)
    planner.go("today")
    planner.click("Repair shops…")
    with pytest.raises(AssertionError, match="no button"):
        planner.click("Plan for 20%")
    planner.click("Lead times of all shops")
    assert [row[:3] for row in planner.control("Lead times").table.rows] == [
        ("North", "Normal", 11)
    ]


def test_a_planner_who_reports_only_the_late_ones_can_plan_for_the_share_of_all(planner):
    opened(planner, delivered("A", [2] * 10 + [None] * 30))
    planner.click("Yes: plan for 25%")
    planner.click("Store")
    settings = planner.part.settings
    assert (settings.expected_late_share, settings.expected_late_days) == (0.25, 2)


def test_the_number_that_a_planner_gives_an_order_goes_to_the_shop(planner):
    planner.open(Contents({"A": short_part("A", [(3, 1)])}), policy="expedite-all")
    planner.go("part")
    planner.click("Report an incident…")
    planner.choose("What happened", "Order number")
    assert planner.control("Order").currentText().startswith("A-1 · Sent 2 Jan")
    planner.fill("Order number", "004500123\n")
    planner.click("Copy request")
    assert "order 004500123: 1 unit" in QGuiApplication.clipboard().text()


def test_the_part_page_shows_the_order_that_the_limit_keeps_out(planner):
    part = short_part("A", [(4, 1), (3, 2)], expedite_limit=1)
    planner.open(Contents({"A": part}), policy="expedite-all")
    planner.go("part")
    assert planner.screen.count("Kept out by the weekly limit") == 1
    planner.click("Expedite order A-2")
    assert "It takes 2 more units of the shop's weekly limit" in planner.screen
