"""Small pieces that several studies use while they run. Importing this loads numpy."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.common.estimates import NORMAL_95, Estimate
from turnstock.common.progress import Progress
from turnstock.common.report import Series

Cost = float | Estimate  # calculated, or simulated
Spending = Mapping[str, float]  # by what it is spent on, ready to show

_HISTOGRAM_BARS = 40


def in_steps[Item](items: Sequence[Item], progress: Progress) -> Iterator[tuple[Item, Progress]]:
    """Each item with an equal share of `progress`."""
    for done, item in enumerate(items):
        yield item, progress.within(done / len(items), (done + 1) / len(items))


def as_estimate(cost: Cost) -> Estimate:
    return cost if isinstance(cost, Estimate) else Estimate(cost, 0.0)


def scaled(estimate: Estimate, factor: float) -> Estimate:
    return Estimate(estimate.mean * factor, estimate.standard_error * abs(factor))


def summed(estimates: Sequence[Estimate]) -> Estimate:
    """Rows share their random numbers, so errors may move together: adding is the safe side."""
    return Estimate(
        math.fsum(estimate.mean for estimate in estimates),
        math.fsum(estimate.standard_error for estimate in estimates),
    )


def runs_needed(spread: float, margin: float, quantile: float = NORMAL_95) -> int:
    """For a mean with this `margin`, where `spread` is the standard deviation between runs."""
    return max(1, math.ceil((quantile * spread / margin) ** 2)) if margin else 1


def histograms(costs_by_name: Mapping[str, Floats]) -> list[Series]:
    """The share of runs per bar, with the same bars for every name."""
    everything = np.concatenate(list(costs_by_name.values()))
    # The bars need a width also when every run costs the same.
    width = max(float(np.ptp(everything)), 1e-6 * float(everything.max())) or 1.0
    edges = np.linspace(everything.min(), everything.min() + width * 1.001, _HISTOGRAM_BARS + 1)
    middles = ((edges[:-1] + edges[1:]) / 2).tolist()
    return [
        Series(name, middles, (np.histogram(costs, edges)[0] / len(costs)).tolist(), "bars")
        for name, costs in costs_by_name.items()
    ]
