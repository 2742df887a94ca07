"""Run policies on the same patterns, on every core, and sum up each policy's results."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from turnstock.common.arrays import Floats, Ints
from turnstock.common.estimates import Estimate
from turnstock.common.progress import Progress, map_on_cores
from turnstock.model.state import Case
from turnstock.policies.catalogue import Policy
from turnstock.policies.limit.prices import Prices
from turnstock.policies.look_ahead.luck import tally_for
from turnstock.policies.look_ahead.policy import LookAhead
from turnstock.policies.published.simple import Simple
from turnstock.scenarios.simulator.engine import Total
from turnstock.scenarios.simulator.patterns import BLOCK, Patterns
from turnstock.scenarios.simulator.together import Player, play_together

_PATTERNS_A_TASK = 25  # small enough to keep all cores busy, and for a prompt cancel
BAD_CASE = 0.9
_Piece = tuple[Floats, Ints, Floats]


@dataclass(frozen=True)
class Outcome:
    """One policy's results, pattern by pattern, so that outcomes can be compared in pairs."""

    totals: Floats  # [pattern, Total]
    trace: Ints  # [pattern, day, Daily], for the first few patterns
    days: int
    bad_luck: Floats | None = None  # by pattern, if it was tallied

    def __getitem__(self, total: Total) -> Floats:
        return self.totals[:, total]

    @property
    def costs(self) -> Floats:
        costs: Floats = self.totals[:, : Total.OVERDUE_COST + 1].sum(axis=1)
        return costs

    @property
    def cost(self) -> Estimate:
        return Estimate.of(self.costs)

    @property
    def unplanned_unserved(self) -> Floats:
        """For a critical part, the train-days lost."""
        return self[Total.UNPLANNED_JOBS] - self[Total.UNPLANNED_SERVED]

    @property
    def jobs_delayed(self) -> float:
        """Project jobs that got no part, on average."""
        return float((self[Total.PROJECT_JOBS] - self[Total.PROJECT_SERVED]).mean())

    @property
    def service_unplanned(self) -> Estimate:
        return _share(self[Total.UNPLANNED_SERVED], self[Total.UNPLANNED_JOBS])

    @property
    def service_project(self) -> Estimate:
        return _share(self[Total.PROJECT_SERVED], self[Total.PROJECT_JOBS])

    @property
    def on_time(self) -> Estimate:
        """The chance that no delayed project job returns after the last day."""
        return Estimate.of((self[Total.JOBS_PAST_END] == 0).astype(np.float64))

    def mean(self, total: Total) -> Estimate:
        return Estimate.of(self[total])

    def daily(self, total: Total) -> Estimate:
        return Estimate.of(self[total] / self.days)

    def figures(self) -> dict[str, float]:
        """The means per pattern, under their names in the JSON."""
        return {
            "total_cost": self.cost.mean,
            "total_cost_se": self.cost.standard_error,
            "expediting_cost": self.mean(Total.EXPEDITING_COST).mean,
            "unavailability_cost": self.mean(Total.UNAVAILABILITY_COST).mean,
            "delay_cost": self.mean(Total.DELAY_COST).mean,
            "penalty_cost": self.mean(Total.OVERDUE_COST).mean,
            "service_unplanned": self.service_unplanned.mean,
            "service_project": self.service_project.mean,
            "average_stock": self.daily(Total.STOCK).mean,
            "average_level": self.daily(Total.LEVEL).mean,
            "parts_expedited": self.mean(Total.UNITS_EXPEDITED).mean,
            "bad_case_cost": float(np.quantile(self.costs, BAD_CASE)),
            "on_time_chance": self.on_time.mean,
        }


def _share(served: Floats, asked: Floats) -> Estimate:
    """The ratio of two sums, with its standard error by the delta method."""
    if not asked.any():
        return Estimate(1.0, 0.0)
    share = float(served.sum() / asked.sum())
    return Estimate(share, Estimate.of((served - share * asked) / asked.mean()).standard_error)


def run_policies(
    case: Case,
    policies: Mapping[str, Callable[[], Policy]],
    blocks: Iterable[Patterns],
    count: int,
    progress: Progress | None = None,
    *,
    traced: int = 0,
    cores: int | None = None,
    prices: Prices | None = None,
    tallies: bool = False,
) -> dict[str, Outcome]:
    """Play all `count` patterns of `blocks` under each policy.

    `policies` makes a fresh policy for each task, since its scratch arrays cannot be shared.
    The part keeps within its shop's limit, and pays `prices` for it. With `tallies`, a
    look-ahead keeps a tally of its luck: `luck.py` says for which patterns that holds.
    """
    progress, prices = progress or Progress(), prices or Prices.flat()
    pieces: dict[str, list[_Piece]] = {name: [] for name in policies}
    task_size = {
        name: BLOCK if isinstance(make(), Simple) else _PATTERNS_A_TASK
        for name, make in policies.items()
    }

    def run(task: tuple[str, Patterns, int]) -> tuple[str, _Piece]:
        name, patterns, first = task
        policy, bad_luck = policies[name](), np.zeros(patterns.size)
        if tallies and isinstance(policy, LookAhead):
            tally = tally_for(policy.horizon.demand, patterns.unplanned, patterns.project)
            policy, bad_luck = policy._replace(tally=tally), tally.bad_luck
        alone = [Player(case, policy, patterns)]
        return name, (*play_together(alone, prices, max(0, traced - first))[0], bad_luck)

    done = days = 0
    for block in blocks:
        tasks = [
            (name, block.rows(start, start + size), done + start)
            for name, size in task_size.items()
            for start in range(0, block.size, size)
        ]
        step = progress.within(done / count, (done + block.size) / count)
        for name, piece in map_on_cores(run, tasks, step, cores):
            pieces[name].append(piece)
        done, days = done + block.size, block.unplanned.shape[1]
    outcomes = {}
    for name, results in pieces.items():
        totals, trace, bad_luck = map(np.concatenate, zip(*results, strict=True))
        outcomes[name] = Outcome(totals, trace, days, bad_luck if tallies else None)
    return outcomes
