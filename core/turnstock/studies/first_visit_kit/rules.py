"""Kits made by simple rules: the benchmarks, and quick answers for many targets at once."""

import numpy as np

from turnstock.common.arrays import Flags, Ints
from turnstock.common.progress import Progress
from turnstock.studies.first_visit_kit.model import TARGET_SLACK, Cases, KitProblem, Score


def likeliest_first(problem: KitProblem) -> Ints:
    """The parts by falling chance of being needed; equal chances keep the sheet's order."""
    return np.argsort(-np.round(problem.demand.chances, 12), kind="stable")


def top_kits(problem: KitProblem, progress: Progress) -> list[Score]:
    """Sending nothing, the likeliest part, the likeliest two, and so on."""
    kit = problem.empty_kit()
    scores = [problem.score(kit)]
    for part in likeliest_first(problem):
        progress.check()
        kit = toggled(kit, part)
        scores.append(problem.score(kit))
    return scores


def toggled(kit: Flags, part: int) -> Flags:
    changed = kit.copy()
    changed[part] = not kit[part]
    return changed


def peeled_kits(problem: KitProblem, cases: Cases, progress: Progress) -> list[Score]:
    """From all parts to none, each time dropping the part that saves most per fix given up."""
    kit = ~problem.empty_kit()
    scores = [problem.score(kit)]
    while kit.any():
        progress.check()
        fixes_lost = cases.needs.T @ (cases.weights * (cases.parts_missing(kit) == 0))
        worth = np.where(kit, fixes_lost / (problem.waste + problem.tie), np.inf)
        kit = toggled(kit, int(worth.argmin()))
        scores.append(problem.score(kit))
    return scores


def steps_among(problem: KitProblem, scores: list[Score]) -> list[Score]:
    """The cheapest of `scores`, then each that takes over as the target rises."""
    steps = [problem.cheapest(scores, 0)]
    while not steps[-1].meets(1):
        steps.append(problem.cheapest(scores, steps[-1].fix_chance + 2 * TARGET_SLACK))
    return steps
