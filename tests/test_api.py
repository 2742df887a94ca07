import inspect

import pytest

import turnstock
from tests.support.cases import REFERENCE, day

UNDERWAY = REFERENCE / "steady-underway.xlsx"


def test_the_public_names_are_all_there():
    assert [getattr(turnstock, name).__name__ for name in turnstock.__all__] == [
        "Advice", "Expedite", "InputError", "Plan", "TurnstockError", "advise", "pools", "schedule",
        "simulate",
    ]  # fmt: skip


def test_the_public_functions_show_their_arguments_to_help_and_editors():
    """An annotation with a name that only the type checker imports would raise here."""
    methods = [method for name, method in vars(turnstock.Plan).items() if name[0] != "_"]
    functions = [turnstock.advise, turnstock.pools, turnstock.schedule, turnstock.simulate]
    for function in [*functions, *filter(inspect.isfunction, methods)]:
        assert inspect.signature(function).parameters


def test_settings_hold_for_one_call_only():
    assert turnstock.advise(UNDERWAY, settings={"policy": "neither"}).expedite == ()
    assert turnstock.advise(UNDERWAY).expedite[0].fee == 40
    figures = turnstock.simulate(UNDERWAY, policies=["neither"], settings={"pool_size": 99})
    assert figures["neither"]["total_cost"] == 0


def test_a_day_through_the_api(tmp_path):
    plan = turnstock.Plan.create(tmp_path / "plan.turnstock")
    settings = {"pool_size": 5, "repair_days": 10, "expedited_days": 2, "policy": "expedite-all"}
    plan.add_part("A", settings, day(5), open_orders=[(day(1), 2)])
    plan.decide(level=2)
    plan.close_day(0, 3)
    with pytest.raises(turnstock.InputError, match="New defects must be"):
        plan.close_day(-1)
    plan.close_day()
    assert turnstock.Plan(tmp_path / "plan.turnstock").advise().stock == 4
    plan.correct_day(day(6), 1, 0)
    plan.change_settings({"pool_size": 6})
    assert (plan.advise().stock, plan.settings()["pool_size"]) == (4, 6)
    plan.undo()
    plan.export(tmp_path / "plan.xlsx")
    assert turnstock.advise(tmp_path / "plan.xlsx") == plan.advise()


def test_dates_may_be_text_and_advised_orders_can_be_handed_back(tmp_path):
    plan = turnstock.Plan.create(tmp_path / "plan.turnstock")
    settings = {"pool_size": 5, "repair_days": 10, "expedited_days": 2, "policy": "expedite-all"}
    with pytest.raises(turnstock.InputError, match="First day must be a date"):
        plan.add_part("A", settings, "soon")
    plan.add_part("A", settings, "2016-03-05", open_orders=[("2016-03-01", 2)])
    plan.decide(expedite=plan.advise().expedite)
    plan.close_day()
    plan.close_day()
    assert (plan.advise().date, plan.advise().stock) == (day(7), 5)
