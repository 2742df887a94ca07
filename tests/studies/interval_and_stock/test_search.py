"""What the search may try, and what it finds."""

from dataclasses import replace

import pytest

from tests.studies.interval_and_stock.cases import KRISTIN, RAIL, case_of, simulate
from turnstock.common.progress import Progress
from turnstock.studies.interval_and_stock import search
from turnstock.studies.interval_and_stock.inputs import CENTRAL_LEVELS, SITE_LEVELS
from turnstock.studies.interval_and_stock.simulation import Simulator

LEVELS_LOCKED = "Site reorder level; Site top-up level; Central reorder level; Central top-up level"


def best_policy(case):
    return search.find_best_policy(Simulator(case, 0, impatient=True), Progress()).best


def test_the_grid_has_24_round_values_from_the_shortest_interval_to_the_horizon():
    grid = search.interval_grid(case_of(KRISTIN))
    assert (len(grid), grid[:3], grid[-1]) == (24, [1000, 1300, 1600], 219_000)
    assert search.interval_grid(case_of(KRISTIN, shortest_interval=140, horizon=260)) == [
        140,
        200,
        260,
    ]
    assert search.interval_grid(case_of(KRISTIN, horizon=500)) == []


def test_inspections_are_never_further_apart_than_overhauls():
    case = case_of(KRISTIN)
    pairs = search.interval_pairs(case, case.policy)
    assert len(pairs) == 23 * 24 / 2 + 23 + 24 + 1
    assert 219_000 not in {policy.overhaul_interval for policy in pairs}
    nearby = search.other_intervals("overhaul_interval", case, case.policy)
    assert min(policy.overhaul_interval or 1e9 for policy in nearby) >= 2000
    assert {9500, 10_500} <= {policy.overhaul_interval for policy in nearby}


def test_all_pairs_of_levels_are_tried_until_there_are_too_many():
    usual, wide = case_of(KRISTIN), case_of(KRISTIN, largest_top_up_level=999)
    assert len(search.other_levels(SITE_LEVELS, usual, usual.policy)) == 15 * 16 / 2
    tops = [p.central_top_up_level for p in search.other_levels(CENTRAL_LEVELS, wide, wide.policy)]
    assert len(tops) < 500
    assert {6, 8, 999} <= set(tops)


def test_a_repairable_part_has_no_central_reorder_level_to_choose():
    case = case_of(KRISTIN, repairable=True)
    others = search.other_levels(CENTRAL_LEVELS, case, case.policy)
    assert [policy.central_top_up_level for policy in others] == list(range(1, 16))


def test_the_search_finds_the_interval_of_a_case_worked_on_paper():
    """With x = 0.001·T, an hour costs 100·(1 − (1 − exp(−x))/x) + 9,000/T: least at T = 500."""
    only_degrading = {"degradation_rate": 0.001, "sudden_failure_rate": 0, "wear_out_rate": 0}
    instant = {"inspection_duration": 0, "preventive_fitting_time": 0, "failed_start_chance": 0}
    free = dict.fromkeys(("preventive_replacement", "part_price", "shipping", "site_order"), 0)
    case = case_of(
        KRISTIN,
        sites=1,
        parts_per_site=1,
        fitting_quality=1,
        downtime=2000,
        inspection=9000,
        supplier_order=0,
        overhaul_interval="",
        shortest_interval=100,
        runs=100,
        locked_settings=f"{LEVELS_LOCKED}; Overhaul interval",
        **only_degrading | instant | free,
    )
    best = best_policy(case)
    assert best == replace(case.policy, inspection_interval=500, monitoring=False)


def test_a_short_search_reaches_the_known_cost_of_the_rail_example():
    case = case_of(RAIL, shortest_interval=200, runs=40)
    best = best_policy(case)
    assert best.inspection_interval == 300
    assert simulate(replace(case, policy=best), 1000, seed=99).total_cost.mean() <= 8.55e6


@pytest.mark.parametrize(("price", "worth_it"), [(0.5, True), (500, False)])
def test_monitoring_that_triggers_work_is_chosen_when_it_pays(price, worth_it):
    case = case_of(
        RAIL,
        monitoring=not worth_it,
        monitoring_triggers_work=True,
        monitoring_cost=price,
        runs=40,
        locked_settings=f"{LEVELS_LOCKED}, inspection_interval, OVERHAUL INTERVAL",
    )
    assert best_policy(case) == replace(case.policy, monitoring=worth_it)


def test_a_limit_is_reported_only_for_a_setting_that_was_free():
    changes = {"inspection_interval": 1000, "central_top_up_level": 16}
    free, locked = (
        case_of(KRISTIN, locked_settings=names, **changes) for names in ("", "Inspection interval")
    )
    assert search.limits_reached(free, free.policy) == list(changes)
    assert search.limits_reached(locked, locked.policy) == ["central_top_up_level"]
