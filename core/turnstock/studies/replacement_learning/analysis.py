"""Everything that is worked out for one component. Costs are per system, from a new part."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.common.estimates import Estimate
from turnstock.common.progress import Progress
from turnstock.studies.replacement_learning import each_period, rules
from turnstock.studies.replacement_learning.case import Case, nearest_point
from turnstock.studies.replacement_learning.each_period import DecisionTable
from turnstock.studies.replacement_learning.fleet import simulate_pooled
from turnstock.studies.replacement_learning.inputs import PartRecord, Settings
from turnstock.studies.replacement_learning.learning import Learning, simulate_alone
from turnstock.studies.replacement_learning.planned_age import AgeRule, PlannedAgeModel
from turnstock.studies.shared import Cost, as_estimate, in_steps, summed

GRID_ERROR = 1e-4  # of a cost, as a share, from the grid of beliefs
_FLEET_SIZES = (2, 5, 10, 20)
_HARDLY_EVER = 1e-6


def mean_of(cost: Cost) -> float:
    return cost.mean if isinstance(cost, Estimate) else cost


def difference(cost: Cost, other: Cost, times: float = 1) -> Cost:
    """At most one of the two is simulated, or they are the same."""
    mean = times * (mean_of(cost) - mean_of(other))
    errors = [each.standard_error for each in (cost, other) if isinstance(each, Estimate)]
    return Estimate(mean, times * errors[0]) if errors and cost is not other else mean


@dataclass(frozen=True)
class RunningPart:
    record: PartRecord
    replace_now: bool
    cost: float  # until retirement, if its system learns alone


@dataclass(frozen=True)
class Analysis:
    case: Case
    costs: dict[str, Cost]  # by policy, at today's belief
    cost_curves: dict[str, Floats]  # by policy and belief
    thresholds: dict[str, float]  # by policy
    optimal_ages: AgeRule
    myopic_ages: AgeRule
    running: list[RunningPart]
    fleet_costs: dict[int, Cost]  # pooled, by the number of systems
    learning: dict[str, dict[int, Learning]]  # by policy and true quality

    @property
    def recommended(self) -> str:
        return "pooled" if "pooled" in self.costs else "optimal"

    @property
    def baseline(self) -> str:
        """What stands for today's practice."""
        return "current" if "current" in self.costs else "myopic"

    @property
    def next_age(self) -> int | None:
        """At which to replace a part that goes in today; None to leave it until it fails."""
        return self.best_age(self.case.belief)

    def best_age(self, belief: float) -> int | None:
        age = int(self.optimal_ages[-1, nearest_point(belief)])
        reached = np.interp(belief, [0, 1], self.case.lifetimes.survival[::-1, age])
        return age if age < self.case.periods and reached > _HARDLY_EVER else None

    @property
    def myopic_age(self) -> int:
        return int(self.myopic_ages[-1, nearest_point(self.case.belief)])

    @property
    def saving(self) -> Cost:
        """Over today's practice, for all systems together."""
        baseline, advised = self.costs[self.baseline], self.costs[self.recommended]
        return difference(baseline, advised, self.case.component.systems)

    @property
    def value_of_test(self) -> Cost:
        """The most that a conclusive test is worth, for all systems together."""
        advised, known = self.costs[self.recommended], self.costs["known"]
        return difference(advised, known, self.case.component.systems)

    def pooling_share(self, systems: int) -> Cost | None:
        """Of what knowing the quality would save a system on its own."""
        alone = mean_of(self.costs["optimal"])
        possible = alone - mean_of(self.costs["known"])
        if possible <= GRID_ERROR * alone:
            return None
        return difference(alone, self.fleet_costs[systems], 1 / possible)


def baseline_total(analyses: Sequence[Analysis]) -> float:
    return sum(
        each.case.component.systems * mean_of(each.costs[each.baseline]) for each in analyses
    )


def clear_saving(analyses: Sequence[Analysis]) -> Estimate | None:
    """Of all components together; None if chance or the grid of beliefs could explain it."""
    saving = summed([as_estimate(each.saving) for each in analyses])
    return saving if saving.low > GRID_ERROR * baseline_total(analyses) else None


def analyse(case: Case, settings: Settings, evaluate_only: bool, progress: Progress) -> Analysis:
    """`evaluate_only` leaves out the threshold rules and what only serves to compare."""
    model, systems = PlannedAgeModel(case), case.component.systems
    optimal = model.optimal(progress.within(0, 0.1))
    curves, thresholds = _simple_rules(model, evaluate_only, progress.within(0.1, 0.6))
    curves["optimal"] = optimal.costs[-1].copy()

    table = each_period.one_system(case, progress.within(0.6, 0.7))
    if systems == 2 and each_period.two_systems_fit(case):
        curves["pooled"] = each_period.two_systems(case, table, progress.within(0.7, 0.8))
        curves["joint"] = each_period.two_systems(case, None, progress.within(0.8, 0.9))
    costs: dict[str, Cost] = {policy: case.today(curve) for policy, curve in curves.items()}

    fleet_costs, learning = {1: costs["optimal"]}, {}
    myopic_ages = rules.myopic(model)
    if not evaluate_only:
        for policy, ages in (("myopic", myopic_ages), ("optimal", optimal.ages)):
            learning[policy] = simulate_alone(model, ages, settings, progress)
    sizes = sorted({systems, *(() if evaluate_only else _FLEET_SIZES)} - {1})
    for size, step in in_steps(sizes, progress.within(0.9, 1)):
        pooled = simulate_pooled(case, table, size, settings, step)
        fleet_costs[size] = pooled.cost
        if size == systems:
            fleet_costs[size] = costs.setdefault("pooled", pooled.cost)
            learning["pooled"] = pooled.learning

    curves["known"] = np.interp(model.beliefs, [0, 1], curves["optimal"][[0, -1]])
    costs["known"] = case.today(curves["known"])
    return Analysis(
        case=case,
        costs=costs,
        cost_curves=curves,
        thresholds=thresholds,
        optimal_ages=optimal.ages,
        myopic_ages=myopic_ages,
        running=_running_parts(case, table),
        fleet_costs=fleet_costs,
        learning=learning,
    )


def _simple_rules(
    model: PlannedAgeModel, evaluate_only: bool, progress: Progress
) -> tuple[dict[str, Floats], dict[str, float]]:
    curves, thresholds = {}, {}
    if age := model.case.component.current_age:
        current = model.following(rules.fixed_age(model, age), progress.within(0, 0))
        curves["current"] = current.costs[-1].copy()
    for start, suffix, rule in (
        (0.0, "", rules.myopic),
        (0.5, "_end_aware", rules.end_aware_myopic),
    ):
        myopic = model.following(rule(model), progress.within(start, start + 0.025))
        curves["myopic" + suffix] = myopic.costs[-1].copy()
        if evaluate_only:
            break
        best = rules.best_threshold(model, myopic, progress.within(start + 0.025, start + 0.5))
        curves["threshold" + suffix], thresholds["threshold" + suffix] = best.costs, best.level
    return curves, thresholds


def _running_parts(case: Case, table: DecisionTable) -> list[RunningPart]:
    replaces = table.replaces(case.periods)[:, nearest_point(case.belief)]
    return [
        RunningPart(record, bool(replaces[record.age]), case.today(table.costs[record.age]))
        for record in case.running
    ]
