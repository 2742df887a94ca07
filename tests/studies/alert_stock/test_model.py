"""The best policy against reference figures, closed forms and two plain implementations."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.studies.alert_stock.cases import advise_on, largest_gap, part, published_rows
from turnstock.studies.alert_stock.analysis import advise


def test_every_exact_reference_value_is_met():
    gaps = [largest_gap(row) for row in published_rows()]
    assert len(gaps) == 231
    assert max(gaps) <= 0.001


def test_the_printed_rows_without_alerts_or_with_perfect_ones_are_reproduced():
    rows = [
        row
        for row in published_rows()
        if row["precision"] * row["usable_fraction"] in (0, 1) and "average_stock" in row
    ]
    assert len(rows) > 50
    for row in rows:
        advice = advise_on(row)
        relative = 100 * advice.cost / advice.benchmarks["ignore_alerts"].cost
        assert relative == pytest.approx(row["relative_cost_pct"], abs=0.1)
        stock = advice.policy.performance.average_stock
        assert stock == pytest.approx(row["average_stock"], abs=0.006)


def test_the_levels_of_the_base_case():
    advice = advise(part())
    assert advice.policy.levels[:6].tolist() == [2, 3, 4, 5, 5, 6]
    assert advice.cost == pytest.approx(2.2365, abs=1e-4)
    assert advice.today.cost == pytest.approx(3.3918, abs=1e-4)


def test_without_false_alarms_only_the_unannounced_failures_cost_anything():
    demand = np.arange(60)
    chances = stats.poisson.pmf(demand, 0.4 * 5)
    newsvendor = min(
        chances @ (np.maximum(level - demand, 0) + 10_000 * np.maximum(demand - level, 0))
        for level in range(30)
    )
    advice = advise(part(failures_per_period=5, precision=1, sensitivity=0.6))
    assert advice.cost == pytest.approx(newsvendor)
    assert advice.benchmarks["cover_every_alert"].cost == pytest.approx(newsvendor)
    assert advise(part(precision=1, sensitivity=1)).cost == pytest.approx(0, abs=1e-12)


def test_no_stock_is_held_exactly_up_to_the_known_failure_rate():
    threshold = math.log(1 + 1 / 100)
    below, above = (
        advise(part(failures_per_period=threshold * factor, precision=0, emergency_cost=100))
        for factor in (0.999, 1.001)
    )
    assert (below.level, above.level) == (0, 1)
    assert below.cost == pytest.approx(0.999 * threshold * 100)


def test_a_short_warning_counts_as_fewer_failures_alerted_and_a_long_one_adds_nothing():
    halved = advise(part(sensitivity=0.4))
    assert advise(part(warning_time=3.5)).cost == pytest.approx(halved.cost)
    assert advise(part(warning_time=70)).cost == advise(part()).cost > 0


def value_iteration(situation, size=30):
    """The lowest cost and the stock to raise to, by alerts and stock, over ample fixed ranges."""
    counts = np.arange(size)
    unannounced = stats.poisson.pmf(counts, situation.unannounced_failures)
    demand = np.array(
        [np.convolve(stats.binom.pmf(counts, a, situation.precision), unannounced) for a in counts]
    )
    surplus = counts - np.arange(demand.shape[1])[:, None]
    left, short = np.maximum(surplus, 0), np.maximum(-surplus, 0)
    period = demand @ (situation.holding_cost * left + situation.emergency_cost * short)
    alert_chances, values = stats.poisson.pmf(counts, situation.alerts), np.zeros(size)
    for _ in range(600):
        costs = period + demand @ values[left]
        values = alert_chances @ np.minimum.accumulate(costs[:, ::-1], axis=1)[:, ::-1]
        cost, values = values[0], values - values[0]
    return cost, lambda alerts, stock: stock + int(costs[alerts, stock:].argmin())


PARTS = st.builds(
    part,
    failures_per_period=st.floats(0.2, 1.5),
    precision=st.floats(0.25, 1),
    sensitivity=st.floats(0.1, 1),
    emergency_cost=st.floats(2.1, 1e5),
    stock_on_hand=st.integers(0, 12),
    open_alerts=st.integers(0, 12),
)


@given(PARTS)
def test_value_iteration_gives_the_same_cost_and_order(row):
    advice = advise(row)
    cost, raise_to = value_iteration(row.situation)
    assert advice.cost == pytest.approx(cost, rel=1e-5, abs=1e-5)
    assert row.stock_on_hand + advice.order == raise_to(row.open_alerts, row.stock_on_hand)


def test_a_simulated_depot_has_the_calculated_stock_and_emergencies():
    advice = advise(part(failures_per_period=2, precision=0.3, emergency_cost=10))
    random, periods = np.random.default_rng(0), 200_000
    alerts = random.poisson(0.8 * 2 / 0.3, periods)
    demands = random.binomial(alerts, 0.3) + random.poisson(0.2 * 2, periods)
    stock = held = rushed = 0
    for level, demand in zip(advice.policy.levels[alerts].tolist(), demands.tolist(), strict=True):
        stock = max(stock, level) - demand
        rushed, stock = rushed + max(-stock, 0), max(stock, 0)
        held += stock
    result = advice.policy.performance
    assert held / periods == pytest.approx(result.average_stock, rel=0.01)
    assert rushed / periods == pytest.approx(result.emergencies, rel=0.03)


@given(
    st.builds(
        part,
        failures_per_period=st.sampled_from([1e-6, 0.003, 0.7, 5]),
        precision=st.sampled_from([0, 0.05, 0.5, 1]),
        sensitivity=st.sampled_from([0, 1e-9, 0.6, 1]),
        emergency_cost=st.sampled_from([1e-6, 1, 300, 1e9]),
        open_alerts=st.sampled_from([0, 60]),
    )
)
def test_at_the_extremes_no_rule_beats_the_best_and_more_alerts_never_lower_the_level(row):
    advice = advise(row)
    for other in advice.benchmarks.values():
        assert 0 <= advice.cost <= other.cost * (1 + 1e-6) + 1e-12
    assert (np.diff(advice.policy.levels) >= 0).all()
