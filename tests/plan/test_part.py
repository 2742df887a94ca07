from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.cases import PUBLISHED, day, forty_days, fresh_part, play, varied_settings
from tests.support.journals import lived, same
from turnstock.common.errors import InputError
from turnstock.model.state import Decision, Order
from turnstock.plan.journal import Closed, Decided, Entry, Incident, SettingsChanged, decode, encode
from turnstock.plan.opening import opening
from turnstock.plan.part import Part
from turnstock.plan.routine.corrections import LaterDaysError, correct_day
from turnstock.plan.routine.days import Noon, close_days, closing
from turnstock.plan.views.monitoring import demand_warnings, jobs_behind, lead_times
from turnstock.policies.advice import Appraisal
from turnstock.scenarios.simulator.engine import Daily

QUIET = Closed(0, 0, 0, 0)
FIRST_ORDER = day(1).isoformat()


def with_order(units=2, until=21, **changes):
    """One order, sent on day 1 and due on day 21."""
    return fresh_part(**changes).after(Closed(units, 0, units, 0), *[QUIET] * (until - 2))


@given(varied_settings(), st.integers())
def test_units_are_conserved_and_replay_equals_the_live_state(changes, seed):
    part = fresh_part(**changes)
    for part in lived(fresh_part(**changes), seed):
        state = part.state
        assert state.units + part.missing == part.settings.pool_size
        assert min(state.stock, state.buffer, *(order.quantity for order in state.orders)) >= 0
    stored = [Entry(when, decode(encode(event))) for when, event in part.entries]
    assert same(Part.replayed(part.id, stored), part)


@given(varied_settings(), forty_days, forty_days, st.sampled_from([*PUBLISHED, "look-ahead"]))
def test_following_the_advice_is_what_the_simulation_does(changes, unplanned, project, policy):
    part = fresh_part(policy=policy, **changes)
    simulated = play(part.case, policy, unplanned, project)
    for noon in map(Noon, unplanned, project, strict=True):
        decision = Appraisal(part.case).decision
        part = part.after(Decided(decision))
        part = part.after(closing(part, noon, decision))
    assert [r.stock for r in part.history] == simulated.trace[0, :, Daily.STOCK].tolist()
    assert sum(record.cost for record in part.history) == pytest.approx(simulated.cost.mean)


@pytest.mark.parametrize(
    ("event", "words"),
    [
        (Closed(-1, 0, 0, 0), "New defects must be from 0"),
        (Closed(5, 9, 5, 7), r"More parts are assigned \(12\) than are in stock \(11\)"),
        (Closed(1, 0, 2, 0), "Defects served must be from 0 to 1"),
        (Decided(Decision(0, ("x",))), "no open order"),
        (Decided(Decision(-1)), "from 0 to"),
        (Incident("scrapped", quantity=12), "which holds 11"),
        (Incident("counted"), "at least 0"),
    ],
)
def test_an_impossible_event_names_its_cause_and_changes_nothing(event, words):
    part = fresh_part()
    with pytest.raises(InputError, match=words):
        part.after(event)
    assert same(part, fresh_part())


def test_past_days_keep_their_settings():
    part = fresh_part(pool_size=0).after(Closed(1, 0, 0, 0))
    part = part.after(SettingsChanged({"unavailability_cost": 100}), QUIET)
    assert [record.cost for record in part.history] == [698, 100]


def test_a_part_can_start_mid_project():
    settings = fresh_part().settings
    orders = [Order("", day(82), 3, day(102)), Order("", day(70), 1, day(90))]
    part = Part("P", day(100), opening(settings, orders=orders, jobs_done=30))
    assert (part.stock, len(part.state.overdue_orders)) == (7, 1)
    assert part.after(QUIET, QUIET).stock == 10
    with pytest.raises(InputError, match=r"add up to the pool size \(11\)"):
        Part("P", day(100), opening(settings, stock=9, orders=orders))


def test_a_late_order_is_overdue_and_off_the_shelf_until_it_comes():
    part = with_order().after(Incident("late", FIRST_ORDER), QUIET, QUIET)
    assert (part.stock, [order.quantity for order in part.state.overdue_orders]) == (9, [2])
    part = part.after(Incident("delivered", FIRST_ORDER))
    (measured,) = lead_times([part])
    assert (part.stock, measured.agreed_days, measured.measured_days) == (11, 20, 22)
    assert (measured.orders, measured.on_time) == (1, 0)


def test_a_part_delivery_leaves_the_rest_to_a_promised_date():
    part = with_order(3).after(Incident("delivered", FIRST_ORDER, 1))
    part = part.after(Incident("promised", FIRST_ORDER, due=day(23)))
    assert [part.stock, part.after(QUIET).stock, part.after(QUIET, QUIET).stock] == [9, 9, 11]


def test_an_early_order_does_not_arrive_twice():
    part = with_order(until=19).after(Incident("delivered", FIRST_ORDER))
    assert (part.stock, part.after(QUIET, QUIET, QUIET).stock) == (11, 11)


def test_a_refusal_restores_the_date_drops_the_fee_and_ends_the_advice_to_expedite():
    part = with_order(until=4, policy="expedite-all")
    part = part.after(Decided(Decision(0, (FIRST_ORDER,))), QUIET)
    assert (part.state.orders[0].due, part.history[-1].evening.fees) == (day(11), 160)
    part = part.after(Incident("refused", FIRST_ORDER))
    assert (part.state.orders[0].due, Appraisal(part.case).decision.expedite) == (day(21), ())
    evenings = [record.evening for record in part.after(QUIET).history]
    assert sum(one.fees for one in evenings) == sum(one.units_expedited for one in evenings) == 0


def test_a_setting_that_is_given_is_no_longer_assumed():
    part = Part("P", day(1), opening(fresh_part().settings, assumed=["repair_days", "pool_size"]))
    assert part.after(SettingsChanged({"repair_days": 20})).assumed == {"pool_size"}


def test_the_shops_holidays_still_hold_after_many_years():
    part = fresh_part(public_holidays="NL")
    part = part.after(*[QUIET] * (date(2041, 12, 5) - part.day).days, Closed(1, 0, 1, 0))
    assert part.state.orders[0].due == date(2041, 12, 27)


def test_deciding_again_replaces_the_mornings_decision():
    part = with_order(until=4).after(Decided(Decision(0, (FIRST_ORDER,))), Decided(Decision(1)))
    assert (part.state.orders[0].due, part.after(QUIET).history[-1].evening.fees) == (day(21), 0)


def test_scrap_purchases_and_counts_keep_every_unit_accounted_for():
    part = with_order(until=5).after(
        Incident("scrapped", FIRST_ORDER, 1),
        Incident("bought", quantity=3, due=day(9)),
        Incident("counted", quantity=7),
    )
    state = part.state
    assert (part.settings.pool_size, state.stock, state.in_repair, part.missing) == (13, 7, 1, 2)
    assert (state.on_order, state.units) == (3, 11)


def test_catching_up_assigns_as_advised_and_expedites_nothing():
    part = fresh_part(pool_size=3, policy="expedite-all")
    noons = [Noon(0, 2), Noon(), Noon(), Noon(2, 1)]
    part = close_days(part, noons, lambda now: Appraisal(now.case).decision)
    last = part.history[-1]
    assert (last.decided.advised.expedite, last.decided.chosen.expedite) == ((FIRST_ORDER,), ())
    assert (part.day, part.state.waiting, part.state.jobs_delayed) == (day(5), 1, 1)


def test_a_correction_carries_through_to_today():
    part = correct_day(with_order(until=5), day(2), Noon(1, 3))
    assert (part.day, part.stock, part.state.jobs_done) == (day(5), 5, 3)


def test_a_correction_that_contradicts_later_days_says_which():
    part = with_order(until=4).after(Decided(Decision(0, (FIRST_ORDER,))), Closed(0, 9, 0, 9))
    with pytest.raises(LaterDaysError, match="4 Mar 2016: the request to expedite"):
        correct_day(part, day(1), Noon())
    with pytest.raises(LaterDaysError, match="project jobs served 6") as raised:
        correct_day(part, day(1), Noon(5, 0))
    assert raised.value.mended.state.jobs_delayed == 3


def test_demand_that_no_longer_fits_is_flagged_and_ordinary_demand_is_not():
    def after(defects_in_ten_days):
        busy = Closed(defects_in_ten_days, 4, defects_in_ten_days, 4)
        return fresh_part(pool_size=99, bursty=True).after(*[busy, *[QUIET] * 9] * 6)

    assert demand_warnings(after(1)) == []
    assert demand_warnings(after(4)) == [
        "The last 60 days had 24 defects, where the settings expect about 4."
    ]


def test_a_project_is_behind_once_it_lags_an_even_pace():
    assert jobs_behind(fresh_part().after(*[QUIET] * 120)) == 43
    assert jobs_behind(fresh_part().after(QUIET)) == 0
