from statistics import NormalDist

import numpy as np
import pytest

from turnstock.common.estimates import Estimate
from turnstock.studies.shared import histograms, runs_needed, scaled


def test_halving_the_margin_takes_four_times_the_runs():
    assert [runs_needed(spread=100, margin=margin) for margin in (10, 5)] == [385, 1537]


@pytest.mark.parametrize(("error", "confidence", "runs"), [(0.075, 0.99, 510), (0.15, 0.75, 26)])
def test_the_run_counts_of_sommers(error, confidence, runs):
    """The thesis rounds 25.4 down."""
    quantile = NormalDist().inv_cdf((1 + confidence) / 2)
    assert runs_needed(34.647, error * 52.742, quantile) == runs


def test_turning_a_saving_into_a_cost_keeps_its_margin():
    assert scaled(Estimate(3, 1), -2) == Estimate(-6, 2)


@pytest.mark.parametrize("costs", [[0, 0], [1e10, 1e10], [1e-4, 3e-4], [5, 6, 900]], ids=str)
def test_histograms_share_their_bars_and_hold_every_run(costs):
    every, first = histograms(
        {"every": np.array(costs, float), "first": np.array(costs[:1], float)}
    )
    assert every.x == first.x == sorted(set(every.x))
    assert sum(every.y) == pytest.approx(1)
    assert first.y[0] == 1
