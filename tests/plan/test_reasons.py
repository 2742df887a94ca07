"""The reason that stands beside the morning's advice."""

from tests.support.cases import day, fresh_part
from turnstock.plan.contents import Contents
from turnstock.plan.journal import Closed
from turnstock.plan.views.attention import task_of
from turnstock.plan.views.morning import morning_of

QUIET = Closed(0, 0, 0, 0)
NO_PROJECT = {"project_start": None, "project_end": None, "policy": "look-ahead"}


def morning(*days, **changes):
    part = fresh_part(**NO_PROJECT | changes).after(*days)
    return morning_of(Contents({"P": part}), part)


def test_a_risk_that_lies_beyond_the_expedited_lead_time_can_wait():
    """At 0.2 a day, five defects have come one time in ten after 13 days; after 12, not yet."""
    found = morning(Closed(1, 0, 1, 0), *[QUIET] * 3, pool_size=6, unplanned_mean=0.2)
    assert found.no_order == (
        "Expedite nothing yet", "Even with bad luck, the stock lasts until Thu 17 Mar",
    )  # fmt: skip
    assert found.because.startswith("A request on Thu 10 Mar would still come in time.")
    assert "if you never expedite" in found.figures[2].note


def test_waiting_is_not_promised_where_the_shop_takes_the_next_request_too_late():
    days = Closed(1, 0, 1, 0), *[QUIET] * 3
    found = morning(*days, pool_size=6, unplanned_mean=0.2, request_days="sat")
    assert found.briefing.options
    assert (found.no_order[0], "still come in time" in found.because) == ("Expedite nothing", False)


def test_a_fee_that_is_too_high_is_set_beside_what_it_would_avoid():
    found = morning(Closed(1, 0, 1, 0), *[QUIET] * 3, pool_size=1, expedite_fees=[90_000])
    assert found.no_order == ("Expedite nothing", "Expediting would cost more than it saves")
    assert "days. The best order to expedite would cost €90,000, and avoid only" in found.because


def test_a_waiting_train_is_the_reason_to_expedite_and_the_picture_shows_the_difference():
    """The one unit is due on day 21, and comes on day 12 if it is asked for on day 5."""
    waiting = Closed(2, 0, 1, 0), *[QUIET] * 3
    found = morning(*waiting, pool_size=1, unplanned_mean=0.0)
    assert found.because == "Without expediting, trains wait about 9 days longer."
    assert found.timeline.today == day(5)
    assert found.timeline.unaided == [0] * 16
    assert found.timeline.expected[6:8] == [0, 1]
    task = task_of(found.briefing)
    assert (task.status.word, task.also.word) == ("1 train waits", "Expedite")


def test_a_fee_that_only_buys_safety_is_called_so():
    found = morning(Closed(1, 0, 1, 0), *[QUIET] * 3, pool_size=30, policy="expedite-all")
    assert found.because == "It costs more than it saves, and is advised to be safe."
