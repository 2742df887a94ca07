"""One pass through the weeks that keeps only the most promising partial plans (a beam search).

The rest of a plan depends only on each type's last job, so of the partial plans that agree on
those, the cheapest is enough. A partial plan's bound is its cost so far plus the outlook of each
type. The least bound that had to go for lack of room is a lower bound on every plan not seen.
"""

import time
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from turnstock.common.arrays import Flags, Floats, Ints
from turnstock.common.progress import Progress
from turnstock.studies.long_term_plan.line import Plan
from turnstock.studies.long_term_plan.network import Network
from turnstock.studies.long_term_plan.trail import ROOT, Trail

NARROWEST = 100


@dataclass(frozen=True)
class Swept:
    plan: Plan | None  # None if nothing was found below the ceiling
    cost: float
    least_bound_lost: float


class _States(NamedTuple):
    """Partial plans at the end of a week."""

    origins: NDArray[np.int16]  # by type and state: the last job's week + 1, or 0 for none
    cost: Floats  # of the completed arcs and the possessions
    tip: Ints  # in the trail


class _Branches(NamedTuple):
    """States that take this week's possession, while their jobs are chosen type by type."""

    state: Ints
    serviced: Ints  # a bit per type
    hours: Floats
    bound: Floats
    signature: Ints

    def take(self, chosen: Ints | Flags) -> _Branches:
        return _Branches._make(column[chosen] for column in self)

    def joined(self, other: _Branches) -> _Branches:
        return _Branches._make(np.concatenate(pair) for pair in zip(self, other, strict=True))


class Sweep:
    """Looks for a plan below `ceiling`, keeping `width` states. Past the deadline it narrows."""

    def __init__(self, network: Network, outlook: list[Floats], width: int, ceiling: float) -> None:
        self._network = network
        self._outlook = outlook
        self._width = width
        self._ceiling = ceiling
        self._least_bound_lost = np.inf
        self._trail = Trail()
        self._types = np.arange(network.types)[:, None]
        # A state's signature combines a random 63-bit code for each type's origin. Two different
        # states have the same one about once in 10^19 pairs.
        shape = (network.types, network.weeks + 1)
        self._codes = np.random.default_rng(0).integers(2**63, size=shape)

    def run(self, deadline: float, progress: Progress) -> Swept:
        network = self._network
        states = _States(np.zeros((network.types, 1), np.int16), np.zeros(1), np.array([ROOT]))
        for week in range(network.weeks):
            progress.report(week / network.weeks)
            if time.monotonic() > deadline:
                self._width = NARROWEST
            states = self._after_week(states, week, progress)
            if not states.cost.size:
                return Swept(None, np.inf, self._least_bound_lost)
        totals = states.cost + network.arcs_to_end()[self._types, states.origins].sum(axis=0)
        plan = self._trail.plan_of(int(states.tip[totals.argmin()]), network.types)
        return Swept(plan, float(totals.min()), self._least_bound_lost)

    def _after_week(self, states: _States, week: int, progress: Progress) -> _States:
        arcs, outlook = self._network.arcs_into(week), self._outlook[week]
        branches = self._with_possession(states, week, arcs, progress)
        idle_bounds = states.cost + outlook[self._types, states.origins].sum(axis=0)
        kept = self._most_promising(np.concatenate([idle_bounds, branches.bound]))
        idle = kept[kept < len(idle_bounds)]
        branches = branches.take(kept[len(idle) :] - len(idle_bounds))

        origins = states.origins[:, branches.state]
        has_job = (branches.serviced >> self._types & 1).astype(np.bool_)
        arc_costs = np.where(has_job, arcs[self._types, origins], 0).sum(axis=0)
        cost = states.cost[branches.state] + self._network.prices[week] + arc_costs
        origins[has_job] = week + 1
        tip = self._trail.add(states.tip[branches.state], week, branches.serviced)
        return _States(
            np.hstack([states.origins[:, idle], origins]),
            np.concatenate([states.cost[idle], cost]),
            self._trail.pruned_to(np.concatenate([states.tip[idle], tip])),
        )

    def _with_possession(
        self, states: _States, week: int, arcs: Floats, progress: Progress
    ) -> _Branches:
        """Every promising way for the states to have jobs this week."""
        network, outlook = self._network, self._outlook[week]
        waiting, working = outlook[:, :-1], arcs + outlook[:, -1:]
        # With the possession paid, a type still to be decided may do whichever is cheaper.
        undecided = np.minimum(waiting, working)
        bounds = states.cost + network.prices[week] + undecided[self._types, states.origins].sum(0)
        hopeful = np.flatnonzero(bounds < self._ceiling)
        codes = self._codes[self._types, states.origins[:, hopeful]]
        branches = _Branches(
            state=hopeful,
            serviced=np.zeros_like(hopeful),
            hours=np.zeros(len(hopeful)),
            bound=bounds[hopeful],
            signature=np.bitwise_xor.reduce(codes, axis=0),
        )
        for index in range(network.types):
            if not branches.state.size:
                break
            progress.check()
            origin = states.origins[index, branches.state]
            others = branches.bound - undecided[index, origin]
            skipping = branches._replace(bound=others + waiting[index, origin])
            if index == network.types - 1:
                skipping = skipping.take(skipping.serviced != 0)
            recoded = self._codes[index, origin] ^ self._codes[index, week + 1]
            servicing = _Branches(
                branches.state,
                branches.serviced | 1 << index,
                branches.hours + network.hours[index],
                others + working[index, origin],
                branches.signature ^ recoded,
            )
            allowed = (servicing.bound < self._ceiling) & (servicing.hours <= network.hours_allowed)
            branches = skipping.joined(_cheapest_of_equals(servicing, np.flatnonzero(allowed)))
            branches = branches.take(self._most_promising(branches.bound))
        return branches

    def _most_promising(self, bounds: Floats) -> Ints:
        """The places of the bounds to keep, in rising order of place."""
        places = np.flatnonzero(bounds < self._ceiling)
        if len(places) <= self._width:
            return places
        ranked = places[np.argpartition(bounds[places], self._width)]
        self._least_bound_lost = min(self._least_bound_lost, float(bounds[ranked[self._width]]))
        return np.sort(ranked[: self._width])


def _cheapest_of_equals(branches: _Branches, among: Ints) -> _Branches:
    """One branch per signature. Equal branches share their outlook, so the bound ranks them."""
    if len(among) < 2:
        return branches.take(among)
    order = among[np.argsort(branches.signature[among])]
    signatures, bounds = branches.signature[order], branches.bound[order]
    is_first = np.concatenate([[True], signatures[1:] != signatures[:-1]])
    starts = np.flatnonzero(is_first)
    least = np.minimum.reduceat(bounds, starts)[np.cumsum(is_first) - 1]
    candidates = np.where(bounds == least, order, len(branches.bound))
    return branches.take(np.minimum.reduceat(candidates, starts))
