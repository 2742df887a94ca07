"""The search for the cheapest plan, with a bound on how far from the cheapest it can be."""

import math
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from turnstock.common.progress import Progress
from turnstock.studies.long_term_plan.costing import evaluate
from turnstock.studies.long_term_plan.line import Line, Plan
from turnstock.studies.long_term_plan.network import Network
from turnstock.studies.long_term_plan.solution import Found
from turnstock.studies.long_term_plan.sweep import NARROWEST, Sweep
from turnstock.studies.long_term_plan.tolls import best_tolls, outlook

_ROUNDING = 1e-10  # costs that differ by less than this share are equal
_SHARE_FOR_TOLLS = 0.5  # of the time, at most


@dataclass(frozen=True)
class Effort:
    toll_rounds: int
    widths: Sequence[int]


THOROUGH = Effort(1_500, (NARROWEST, 1_000, 10_000, 100_000))
QUICK = Effort(250, (NARROWEST, 1_000))


def search(
    line: Line,
    seconds: float,
    progress: Progress,
    known_plans: Iterable[Plan] = (),
    effort: Effort = THOROUGH,
) -> Found:
    """Sweep ever wider until the best plan is proven, or the time is up."""
    started = time.monotonic()
    plan, cost = None, math.inf
    for known in known_plans:
        costing = evaluate(line, known)
        if not costing.breaches and costing.total < cost:
            plan, cost = known, costing.total

    network = Network.of(line)
    tolls = best_tolls(
        network, effort.toll_rounds, started + _SHARE_FOR_TOLLS * seconds, progress.within(0, 0.2)
    )
    ahead = outlook(network, tolls.amounts)
    lower_bound = tolls.lower_bound
    share = 0.8 / len(effort.widths)
    for done, width in enumerate(effort.widths):
        if lower_bound >= _just_below(cost) or (done and time.monotonic() > started + seconds):
            break
        step = progress.within(0.2 + done * share, 0.2 + (done + 1) * share)
        swept = Sweep(network, ahead, width, _just_below(cost)).run(started + seconds, step)
        if swept.plan is not None:
            plan, cost = swept.plan, evaluate(line, swept.plan).total
        lower_bound = max(lower_bound, min(cost, swept.least_bound_lost))
    return Found(plan, cost, cost if lower_bound >= _just_below(cost) else lower_bound)


def _just_below(cost: float) -> float:
    return cost - _ROUNDING * abs(cost) if math.isfinite(cost) else cost
