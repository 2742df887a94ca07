"""What Settings shows and folds, assumed values, the fee table, and several parts at once."""

from dataclasses import replace

import pytest

from tests.support.cases import fresh_part
from turnstock.plan.assumptions import assumed_in_advice, left_to_default
from turnstock.plan.contents import Contents
from turnstock.plan.part import Part

NO_PROJECT = {"project_start": None, "project_end": None}


def assuming(name, **changes):
    part = fresh_part(name, **changes)
    given = {"unplanned_mean", "visit_days"}
    return Part(name, part.first_day, replace(part.opened, assumed=left_to_default(given)))


@pytest.fixture
def at_settings(planner):
    parts = [assuming("A", **NO_PROJECT), assuming("B"), fresh_part("C", repair_days=9)]
    planner.open(Contents({part.id: part for part in parts}))
    planner.go("settings")
    return planner


def values(planner, name):
    return [getattr(part.settings, name) for part in planner.workspace.contents.parts.values()]


def test_a_part_without_a_project_shows_nothing_of_one(at_settings):
    assert "Cost of a delayed project job" not in at_settings.screen
    at_settings.go("part")
    assert "project" not in at_settings.screen.casefold()
    at_settings.go("settings")
    at_settings.fill("Project start", "1 Mar 2016\t")
    at_settings.fill("Project end", "1 Mar 2017\t")
    assert "Cost of a delayed project job" in at_settings.screen


def test_a_value_is_assumed_until_it_is_confirmed_or_changed(at_settings):
    assert assumed_in_advice(at_settings.part) == ["unavailability_cost", "expedite_fees"]
    before = at_settings.part.settings
    at_settings.click("Confirm: Expedite fees")
    assert (at_settings.part.settings, at_settings.screen.count("Assumed\n")) == (before, 1)
    at_settings.fill("Cost of a waiting train", "700\t")
    assert "Assumed" not in at_settings.screen
    at_settings.press("Ctrl+Z")
    at_settings.go("part")
    assert "This advice rests on 1 assumed value." in at_settings.screen


def test_confirmed_costs_can_go_to_all_parts_that_assume_them(at_settings):
    at_settings.click("Check…")
    at_settings.type("900")
    at_settings.click("Use these costs also for the 1 other part that assumes them")
    at_settings.click("Confirm")
    assert values(at_settings, "unavailability_cost") == [900, 900, 698]
    other = at_settings.workspace.contents.parts["B"]
    assert assumed_in_advice(other) == ["project_delay_cost", "overdue_cost"]


def test_fees_are_a_table_that_grows_and_refuses_a_gap(at_settings):
    fees = at_settings.part.settings.expedite_fees
    at_settings.fill("Fee for 11 days gained", "92,5\t")
    assert at_settings.part.settings.expedite_fees == (*fees, 92.5)
    for slip in ("", "35 36"):
        at_settings.fill("Fee for 2 days gained", f"{slip}\t")
        assert "Expedite fees must be" in at_settings.screen
    assert at_settings.part.settings.expedite_fees == (*fees, 92.5)


def test_several_parts_change_in_one_step_or_not_at_all(at_settings):
    at_settings.click("Change several parts…")
    at_settings.choose("Setting", "Expedited lead time")
    at_settings.click("Tick these")
    at_settings.fill("Expedited lead time", "10")
    at_settings.click("Change")
    assert "C: The expedited lead time (10 days) must be shorter" in at_settings.screen
    at_settings.fill("Expedited lead time", "5")
    at_settings.click("Change")
    assert values(at_settings, "expedited_days") == [5, 5, 5]
    at_settings.press("Ctrl+Z")
    assert values(at_settings, "expedited_days") == [7, 7, 7]


def test_a_part_that_is_added_by_hand_assumes_what_was_left_alone(at_settings):
    at_settings.click("Add a part…")
    at_settings.type("D")
    for name, text in {
        "Pool size": "6",
        "Normal lead time": "15",
        "Expedited lead time": "4",
        "Defects per day": "0,1",
    }.items():
        at_settings.fill(name, text)
    at_settings.click("Confirm: Expedite fees")
    at_settings.click("Add")
    assert (at_settings.part.id, assumed_in_advice(at_settings.part)) == (
        "D",
        ["unavailability_cost"],
    )


def test_a_fraction_shows_rounded_and_stays_exact_when_another_field_changes(planner):
    planner.open(Contents({"P": fresh_part(unplanned_mean=1 / 15)}))
    planner.go("settings")
    assert planner.control("Defects per day").text() == "0.0667"
    assert "Now 2.0 a month." in planner.screen
    planner.fill("Pool size", "12\t")
    assert (planner.part.settings.pool_size, planner.part.settings.unplanned_mean) == (12, 1 / 15)
