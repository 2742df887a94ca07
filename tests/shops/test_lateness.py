"""Lateness, measured from the deliveries that somebody saw."""

from datetime import date

import pytest

import turnstock
from tests.support.shops import delivered, plan_of, short_part
from turnstock.model.state import Decision
from turnstock.plan.journal import Incident
from turnstock.plan.routine.days import Noon, close_days, deciding
from turnstock.plan.routine.reconciling import ListedOrder, reconcile_orders
from turnstock.plan.shops.lateness import lateness_of
from turnstock.plan.views.shops import lateness_doubt, lateness_headline


def later(part, days):
    return close_days(part, [Noon()] * days, lambda _: Decision())


def test_a_shops_confirmed_deliveries_give_its_settings_and_assumed_ones_do_not_count(tmp_path):
    a, b = delivered("A", [0, 1, 0, None, 4, 0]), delivered("B", [0, 0, None, 2, 0, 0, 0, 0])
    other = delivered("C", [3] * 9, repair_shop="South")
    plan = turnstock.Plan(plan_of(tmp_path, a, b, other))
    measured = plan.measured_lateness(shop="North")
    assert measured == {"expected_late_share": 0.25, "expected_late_days": 2.3}
    assert (plan.shops, plan.measured_lateness(shop="South")) == (["North", "South"], {})
    assert plan.shop_settings(shop="North")["expected_late_share"] == 0
    plan.change_shop(measured, shop="North")
    assert [plan.settings(part=name)["expected_late_days"] for name in "ABC"] == [2.3, 2.3, 0]


def test_a_planner_who_reports_only_the_late_ones_is_warned():
    lateness = lateness_of([delivered("A", [2, None, None, None] * 10)])
    assert lateness_headline(lateness).startswith("100% of 10 confirmed deliveries came late")
    assert lateness_doubt(lateness).startswith("Of 30 more, nobody said whether")
    assert f"Then {lateness.late} of all {30 + lateness.confirmed} came" in lateness_doubt(lateness)
    assert lateness.with_assumed.share == 0.25


def test_only_the_last_year_counts():
    assert lateness_of([later(delivered("A", [4, 1]), 358)]).delays == (1,)


def test_a_list_confirms_an_arrival_and_a_new_promise_does_not_excuse_a_delay():
    part = later(short_part("A", [(19, 1), (18, 1)]), 1)  # due on 6 and 7 January
    second = ListedOrder("A-2", date(2025, 12, 18), 1, date(2026, 1, 10))
    part = later(reconcile_orders(part, [second], "list"), 4)
    assert lateness_of([part]).delays == (0,)
    assert lateness_of([reconcile_orders(part, [], "list")]).delays == (0, 3)


def test_an_expedited_order_is_late_by_the_date_that_was_asked():
    part = short_part("A", [(2, 2)])
    part = later(part.after(deciding(part, Decision(expedite=("A-1",)))), 5)
    part = later(part.after(Incident("delivered", "A-1", 1)), 2)
    assert lateness_of([part]).delays == ()  # half of it is still out
    assert lateness_of([part.after(Incident("delivered", "A-1"))]).delays == (2,)


def test_the_api_numbers_an_order_and_confirms_its_delivery(tmp_path):
    path = plan_of(tmp_path, short_part("A", [], stock=1, policy="expedite-all"))
    plan = turnstock.Plan(path)
    plan.close_day(1)
    (order,) = plan.advise().expedite
    assert order.order_number == ""
    with pytest.raises(turnstock.InputError, match="The order number is empty"):
        plan.number_order(order, " ")
    plan.number_order(order, "004500123")
    assert [one.order_number for one in plan.advise().expedite] == ["004500123"]
    plan.decide(expedite=["004500123"])
    plan.close_day()
    plan.confirm_delivery("004500123")
    assert plan.advise().stock == 1
    with pytest.raises(turnstock.InputError, match="There is no open order “4599”"):
        plan.confirm_delivery("4599")
