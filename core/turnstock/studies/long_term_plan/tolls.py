"""A lower bound on any plan's cost, from sharing each week's price out among the types.

If every type pays its own toll for a job, and a week's tolls add up to its price, no plan pays
more in tolls than in possessions. So the types' separate shortest paths add up to a lower bound
(a Lagrangian relaxation). Moving toll to the types that use a week raises it.
"""

import time
from dataclasses import dataclass

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.common.progress import Progress
from turnstock.studies.long_term_plan.network import Network

_FIRST_STEP = 0.5  # as a share of the week's price
_STEP_SHRINKS_TO = 0.002
_USAGE_MEMORY = 0.9


@dataclass(frozen=True)
class Tolls:
    amounts: Floats  # by type and week
    lower_bound: float


def best_tolls(network: Network, rounds: int, deadline: float, progress: Progress) -> Tolls:
    """The best tolls found in `rounds` rounds, or by the `time.monotonic` deadline."""
    is_open = np.isfinite(network.prices)
    prices = np.where(is_open, network.prices, 0.0)
    shares = np.full((network.types, network.weeks), 1 / network.types)
    usage = np.zeros_like(shares)
    best = Tolls(shares, -np.inf)
    for done in range(rounds):
        progress.report(done / rounds)
        amounts = np.where(is_open, shares * prices, np.inf)
        bound, used = network.shortest_paths(amounts)
        if bound > best.lower_bound:
            best = Tolls(amounts, bound)
        # If all types agree, the tolls paid are the prices: no bound is higher.
        all_agree = (used == used[0]).all()
        if all_agree or np.isinf(bound) or time.monotonic() > deadline:
            break
        usage = _USAGE_MEMORY * usage + (1 - _USAGE_MEMORY) * used
        shares = _nearest_shares(shares + _FIRST_STEP * _STEP_SHRINKS_TO ** (done / rounds) * usage)
    return best


def _nearest_shares(weights: Floats) -> Floats:
    """Project each column on the shares that are not negative and add up to one."""
    falling = -np.sort(-weights, axis=0)
    counts = np.arange(1, len(weights) + 1)[:, None]
    surplus = ((np.cumsum(falling, axis=0) - 1) / counts).max(axis=0)
    return np.asarray(np.maximum(weights - surplus, 0))


def outlook(network: Network, tolls: Floats) -> list[Floats]:
    """Per week, by type and origin: the least still to pay if the next job comes after that week.

    It includes the whole arc that leaves the origin. The origins are the columns of
    `Network.arcs_into`, and last a job in the week itself.
    """
    cheapest = network.arcs_to_end()
    by_week = []
    for week in reversed(range(network.weeks)):
        by_week.append(cheapest)
        from_job = tolls[:, week] + cheapest[:, -1]
        cheapest = np.minimum(cheapest[:, :-1], network.arcs_into(week) + from_job[:, None])
    return by_week[::-1]
