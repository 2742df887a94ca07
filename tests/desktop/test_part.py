"""The Part page's picture, its trains at noon, and advice that stays put."""

import threading
from dataclasses import replace

import pytest

from tests.support.cases import day
from tests.support.fleets import days_of_jobs, depot_with, roster
from turnstock.plan.examples import underway as example
from turnstock.policies.look_ahead.constants import default_tuning
from turnstock.scenarios import runs
from turnstock_desktop.workspace import TUNING


def test_unticking_an_order_moves_its_arrival_and_draws_the_advice_beside_it(underway):
    advised = underway.page.timeline.timeline
    assert (advised.arrivals[day(82)].were, advised.as_advised) == ((day(85),), [])
    underway.click("Expedite order of Wed 4 May")
    own = underway.page.timeline.timeline
    assert "Order of Wed 4 May: 1 unit" in own.story(day(85))
    assert own.as_advised == advised.expected != own.expected
    underway.click("Back to the advice")
    assert underway.page.timeline.timeline == advised


def test_noon_lists_todays_trains_and_one_can_take_anothers_part(planner):
    listed = roster(A=[1, 9], B=[1, 40])
    planner.open(depot_with(listed, {"A": 1, "B": 1}, pool_size=1, policy="neither"))
    assert "Train A\nPut off to Wed 9 Mar" in planner.screen
    assert "Train B\nGets its part" in planner.screen
    planner.click("Accept")
    planner.choose("Part for train A", "Gets a part")
    assert "Train B\nPut off to Sat 9 Apr" in planner.screen
    planner.click("Close the day")
    assert days_of_jobs(planner.part) == {"A": 1, "B": 40}


@pytest.fixture
def reading(planner, monkeypatch):
    """At the example, just as a tuning that keeps far more units back has finished."""
    may_finish = threading.Event()

    def tuned(case, *_):
        may_finish.wait(60)
        return replace(default_tuning(case, unplanned_surcharge=1e6), tuned=True)

    monkeypatch.setattr(runs, "tuned", tuned)
    planner.open(example())
    planner.advice = planner.page.briefing.advised
    may_finish.set()
    planner.settle(wait_for=[TUNING])
    return planner


def test_newer_advice_is_offered_and_shown_only_when_asked_for(reading):
    reading.go("today")
    assert "Newer advice is ready for 1 part." in reading.screen
    reading.go("part")
    assert reading.page.briefing.advised == reading.advice
    reading.click("Show it")
    assert reading.page.briefing.advised.level > reading.advice.level
    assert "Newer advice" not in reading.screen


def test_the_day_closes_on_the_advice_that_was_read_and_the_next_has_the_newer(reading):
    reading.click("Close the day")
    assert reading.part.history[-1].decided.advised == reading.advice
    assert reading.page.briefing.tuning.tuned
    assert "Newer advice" not in reading.screen


def test_a_tick_under_other_choices_stays_where_it_is_and_is_named_when_folded(planner):
    planner.open(example())
    planner.click("Other choices")
    other = next(tick for tick in planner.page.morning.orders.values() if not tick.isChecked())
    place = other.mapTo(planner.window, other.rect().center())
    planner.click(other.accessibleName())
    assert other.mapTo(planner.window, other.rect().center()) == place
    planner.click("Other choices")
    assert "1 ticked" in planner.screen
    assert f"Your own choice: add {other.accessibleName().split(' ', 1)[1]}." in planner.screen


def test_the_advice_names_how_careful_it_is_and_leads_to_the_other_choices(planner):
    planner.open(example())
    assert planner.control("How careful?").text() == "Aim: Lowest cost"
    planner.click("How careful?")
    assert planner.page.care.isVisible()


def test_a_low_window_brings_noon_into_view_once_the_morning_is_accepted(underway):
    underway.window.resize(911, 450)
    underway.settle()
    close = underway.page.noon.close_day
    assert close.visibleRegion().isEmpty()
    underway.click("Accept")
    underway.qtbot.waitUntil(lambda: close.visibleRegion().boundingRect() == close.rect())
