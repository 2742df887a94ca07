"""The search for the cheapest plan, with a bound on how far from the cheapest it can be."""

import math
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from turnstock.common.progress import Progress
from turnstock.studies.long_term_plan.costing import evaluate
from turnstock.studies.long_term_plan.feasibility import any_plan
from turnstock.studies.long_term_plan.line import Line, Plan
from turnstock.studies.long_term_plan.network import Network
from turnstock.studies.long_term_plan.replanning import replanned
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
QUICK = Effort(200, (500,))


def search(
    line: Line,
    seconds: float,
    progress: Progress,
    known_plans: Iterable[Plan] = (),
    effort: Effort = THOROUGH,
) -> Found:
    """Sweep ever wider until the best plan is proven, or the time is up."""
    started = time.monotonic()
    network = Network.of(line)
    kept = [known for known in known_plans if not evaluate(line, known).breaches]
    plan, cost = _cheapest(line, [*kept, *(replanned(network, start) for start in (None, *kept))])
    if plan is None:
        start, impossible = any_plan(line)
        if impossible:
            return Found(None, math.inf, math.inf)
        plan, cost = _cheapest(line, [start, replanned(network, start)])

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
            plan, cost = _cheapest(line, [swept.plan, replanned(network, swept.plan)])
        lower_bound = max(lower_bound, min(cost, swept.least_bound_lost))
    return Found(plan, cost, cost if lower_bound >= _just_below(cost) else lower_bound)


def _cheapest(line: Line, plans: Iterable[Plan | None]) -> tuple[Plan | None, float]:
    """The first of equals, so that a known plan gives way only to a cheaper one."""
    best, least = None, math.inf
    for plan in filter(None, plans):
        if (cost := evaluate(line, plan).total) < _just_below(least):
            best, least = plan, cost
    return best, least


def _just_below(cost: float) -> float:
    return cost - _ROUNDING * abs(cost) if math.isfinite(cost) else cost
