import itertools
from dataclasses import replace

import pytest

from tests.studies.threshold_and_stock.cases import (
    BUSY_PART,
    FRESH_STREAM,
    fresh_cost,
    published_case,
)
from turnstock.common.progress import Progress
from turnstock.studies.threshold_and_stock.inputs import Settings
from turnstock.studies.threshold_and_stock.model import Policy, case_of
from turnstock.studies.threshold_and_stock.search import search, space_of
from turnstock.studies.threshold_and_stock.simulation import costs_of


def test_the_search_beats_the_thesis_on_its_own_case():
    """The thesis's best method averages 41.2 on the same footing."""
    case = published_case("trial")
    best = search(case, Progress())[0]
    assert fresh_cost(case, best, 4_000).mean <= 37.5


def test_the_search_comes_close_to_a_full_grid(monkeypatch):
    monkeypatch.setattr(f"{search.__module__}._REFINING_UNITS", 4_000)
    case = case_of(replace(BUSY_PART, horizon=80), Settings(warm_up=20))
    grid = [
        Policy(*point) for point in itertools.product(range(4, 15, 2), range(3, 9), range(1, 5))
    ]
    winner = grid[costs_of(case, grid, 200, FRESH_STREAM + 1, Progress()).mean(axis=1).argmin()]
    best = search(case, Progress())[0]
    assert fresh_cost(case, best, 2_000).mean <= 1.01 * fresh_cost(case, winner, 2_000).mean


def test_one_unit_with_dear_orders_finds_the_economic_order_quantity():
    """Demand of 1/2 a period, €2,500 an order and €1 holding give a batch of 50."""
    part = replace(
        BUSY_PART,
        installed=1,
        horizon=4_000,
        failure_scale=2,
        failure_shape=None,
        wear_sd=0,
        order_cost=2_500,
        holding_cost=1,
        price=0,
    )
    best = search(case_of(part, Settings()), Progress(), to_failure=True)[0]
    assert best.order_quantity == pytest.approx(50, abs=8)


def test_the_grid_is_as_fine_for_millimetres_as_for_months():
    part = replace(BUSY_PART, failure_scale=0.02, wear_mean=0.001, wear_sd=0.0007)
    thresholds = space_of(case_of(part, Settings())).thresholds()
    assert len(thresholds) == 20
    assert thresholds[-1] == pytest.approx(0.02 * 4.6 ** (1 / 2.5), rel=0.005)


def test_thresholds_too_heavy_to_simulate_are_left_out():
    part = replace(BUSY_PART, installed=5_000, horizon=2_000, inspection_interval=1)
    case = case_of(replace(part, failure_scale=1_000), Settings())
    assert case.lives_per_run(1) > 10_000_000
    assert case.lives_per_run(space_of(case).lowest.threshold) <= 250_000
