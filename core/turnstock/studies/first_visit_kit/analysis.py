"""Everything that the study works out for one fault code."""

from collections.abc import Sequence
from dataclasses import dataclass

from turnstock.common.progress import Progress
from turnstock.studies.first_visit_kit.checks import MOST_PARTS_ENUMERATED
from turnstock.studies.first_visit_kit.enumeration import EveryKit
from turnstock.studies.first_visit_kit.jobs import Job
from turnstock.studies.first_visit_kit.model import Cases, KitProblem, Score
from turnstock.studies.first_visit_kit.programme import Solution, solve
from turnstock.studies.first_visit_kit.rules import peeled_kits, steps_among, toggled, top_kits

_MOST_STEPS = 501


@dataclass(frozen=True)
class Analysis:
    job: Job
    current: Score
    solution: Solution | None  # None when only today's kit is scored
    top_kits: Sequence[Score]  # by their size, from 0
    toggles: Sequence[Score]  # the advised kit with each part added or removed
    steps: Sequence[Score]  # the kits that take over as the target rises
    steps_proven: bool

    @property
    def advice(self) -> Score:
        return self.solution.best if self.solution else self.current

    @property
    def needs_change(self) -> bool:
        return bool((self.advice.kit != self.current.kit).any())

    @property
    def saving(self) -> float:
        return self.current.cost - self.advice.cost


def analyse(job: Job, evaluate_only: bool, seconds: float, progress: Progress) -> Analysis:
    problem = job.problem
    current = problem.score(job.current_kit)
    by_likelihood = top_kits(problem, progress)
    solution, steps, steps_proven = None, [], True
    if not evaluate_only:
        demand = problem.demand
        if isinstance(demand, Cases) and problem.part_count > MOST_PARTS_ENUMERATED:
            by_rule = [current, *by_likelihood, *peeled_kits(problem, demand, progress)]
            solution = solve(problem, demand, job.target, seconds, progress, by_rule)
            steps, steps_proven = steps_among(problem, [solution.best, *by_rule]), False
        else:
            solution, steps = _by_enumeration(problem, job.target)
    advised = solution.best if solution else current
    toggles = []
    for part in range(problem.part_count):
        progress.check()
        toggles.append(problem.score(toggled(advised.kit, part)))
    return Analysis(job, current, solution, by_likelihood, toggles, steps, steps_proven)


def _by_enumeration(problem: KitProblem, target: float) -> tuple[Solution, list[Score]]:
    every_kit = EveryKit(problem)
    best = every_kit.best(target)
    return Solution(best, best.cost, proven=True), every_kit.steps(_MOST_STEPS)
