"""Everything that the study works out for one part. All of it comes from fresh runs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum, auto

from turnstock.common.arrays import Floats
from turnstock.common.errors import InputError
from turnstock.common.estimates import Estimate
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.studies.shared import scaled
from turnstock.studies.threshold_and_stock.limits import too_many_lives
from turnstock.studies.threshold_and_stock.model import Case, Count, Policy
from turnstock.studies.threshold_and_stock.search import Space, search, space_of
from turnstock.studies.threshold_and_stock.simulation import FINAL_STREAM, priced, simulate

_RIVALS_SHOWN = 8
_LEVELS = 10
_ENDLESS_STOCK = 10**9


class Role(StrEnum):
    BEST = auto()
    CURRENT = auto()
    RUN_TO_FAILURE = auto()


@dataclass(frozen=True)
class Outcome:
    """A policy's results. Costs are per unit per period."""

    policy: Policy
    run_costs: Floats
    elements: dict[str, Estimate]  # by the name of the cost input
    counts: dict[Count, Estimate]  # per run

    @property
    def cost(self) -> Estimate:
        return Estimate.of(self.run_costs)

    def saving_over(self, other: Outcome) -> Estimate:
        return Estimate.of(other.run_costs - self.run_costs)


@dataclass(frozen=True)
class Level:
    """The advised policy's cost with one input at another value."""

    value: float
    cost: Estimate
    change: Estimate


@dataclass(frozen=True)
class Analysis:
    case: Case
    outcomes: dict[Role, Outcome]
    advised: Role
    spares_needed: dict[Role, float]  # per period, if stock never ran out
    rivals: Sequence[Outcome]
    sensitivities: dict[str, list[Level]]  # by the name of the input
    space: Space

    @property
    def advice(self) -> Outcome:
        return self.outcomes[self.advised]

    def yearly(self, cost: Estimate) -> Estimate:
        """For all units together, of a cost per unit per period."""
        return scaled(cost, self.case.unit_periods_per_year)

    def average_stock(self, outcome: Outcome) -> Estimate:
        return scaled(outcome.counts[Count.STOCK_PERIODS], 1 / (self.case.horizon + 1))

    def yearly_count(self, outcome: Outcome, count: Count) -> Estimate:
        return scaled(outcome.counts[count], self.case.periods_per_year / self.case.horizon)

    def yearly_saving(self, role: Role, over: Role) -> Estimate:
        return self.yearly(self.outcomes[role].saving_over(self.outcomes[over]))


def analyse(case: Case, evaluate_only: bool, progress: Progress) -> Analysis:
    name = case.part.name
    policies: dict[Role, Policy] = {}
    rivals: list[Policy] = []
    if not evaluate_only:
        progress.report(0, tr("Searching for a policy for {part}", part=name))
        policies[Role.BEST], *rivals = search(case, progress.within(0, 0.45))[: 1 + _RIVALS_SHOWN]
        if message := too_many_lives(case, policies[Role.BEST].threshold):
            raise InputError(f"{name}: {message}")
        to_failure = search(case, progress.within(0.45, 0.55), to_failure=True)
        policies[Role.RUN_TO_FAILURE] = to_failure[0]
        progress = progress.within(0.55, 1)
    if case.current:
        policies[Role.CURRENT] = case.current

    progress.report(0, tr("Simulating the policies for {part} afresh", part=name))
    well_stocked = [policy._replace(reorder_level=_ENDLESS_STOCK) for policy in policies.values()]
    tried = list(dict.fromkeys([*policies.values(), *rivals, *well_stocked]))
    trials = [case.trial(policy) for policy in tried]
    counters = simulate(case, trials, case.final_runs, FINAL_STREAM, progress.within(0, 0.6))
    results = {
        policy: _outcome(case, policy, its_counters)
        for policy, its_counters in zip(tried, counters, strict=True)
    }
    outcomes = {role: results[policies[role]] for role in Role if role in policies}
    advised = _advised(case, outcomes)

    progress.report(0.6, tr("Varying the inputs for {part}", part=name))
    advice = outcomes[advised]
    return Analysis(
        case=case,
        outcomes=outcomes,
        advised=advised,
        spares_needed={
            role: _replacements(results[policy]) / (case.horizon + 1)
            for role, policy in zip(policies, well_stocked, strict=True)
        },
        rivals=[results[policy] for policy in rivals],
        sensitivities=_cost_sensitivities(case, advice, counters[tried.index(advice.policy)])
        | _time_sensitivities(case, advice, progress.within(0.6, 1)),
        space=space_of(case),
    )


def _outcome(case: Case, policy: Policy, counters: Floats) -> Outcome:
    return Outcome(
        policy,
        priced(case, counters),
        {name: Estimate.of(priced(case, counters, name)) for name in case.costs},
        {count: Estimate.of(counters[:, count]) for count in Count},
    )


def _replacements(outcome: Outcome) -> float:
    return outcome.counts[Count.PREVENTIVE].mean + outcome.counts[Count.CORRECTIVE].mean


def _advised(case: Case, outcomes: dict[Role, Outcome]) -> Role:
    """A change is advised only if it clearly pays, or if today's policy breaks a given limit."""
    if Role.BEST not in outcomes:
        return Role.CURRENT
    advised = Role.BEST
    may_run_to_failure = case.settings.highest_threshold is None
    if may_run_to_failure and _clearly_beats(outcomes[Role.RUN_TO_FAILURE], outcomes[advised]):
        advised = Role.RUN_TO_FAILURE
    current = outcomes.get(Role.CURRENT)
    if current and _is_allowed(case, current.policy):
        return advised if _clearly_beats(outcomes[advised], current) else Role.CURRENT
    return advised


def _clearly_beats(outcome: Outcome, other: Outcome) -> bool:
    return outcome.saving_over(other).low > 0


def _is_allowed(case: Case, policy: Policy) -> bool:
    for name, value in policy._asdict().items():
        lowest = getattr(case.settings, f"lowest_{name}")
        highest = getattr(case.settings, f"highest_{name}")
        if not (lowest or 0) <= value <= (math.inf if highest is None else highest):
            return False
    return True


def _levels_around(value: float) -> list[float]:
    """From a fifth of `value` to twice it."""
    return [value * 2 * step / _LEVELS for step in range(1, _LEVELS + 1)]


def _level(value: float, run_costs: Floats, advice: Outcome) -> Level:
    return Level(value, Estimate.of(run_costs), Estimate.of(run_costs - advice.run_costs))


def _cost_sensitivities(case: Case, advice: Outcome, counters: Floats) -> dict[str, list[Level]]:
    """Cost is linear in these inputs, so the same runs are priced again."""
    sensitivities = {}
    for name, given in case.costs.items():
        if given > 0:
            element = priced(case, counters, name)
            sensitivities[name] = [
                _level(value, advice.run_costs + (value / given - 1) * element, advice)
                for value in _levels_around(given)
            ]
    return sensitivities


def _time_sensitivities(case: Case, advice: Outcome, progress: Progress) -> dict[str, list[Level]]:
    usual = case.trial(advice.policy)

    def whole_levels(given: int) -> list[int]:
        return [round(value) for value in _levels_around(max(given, _LEVELS / 2))]

    varied = [
        ("lead_time", value, usual._replace(lead_time=value))
        for value in whole_levels(usual.lead_time)
    ]
    if not advice.policy.runs_to_failure:
        varied += [
            ("inspection_interval", value, usual._replace(inspection_interval=value))
            for value in whole_levels(usual.inspection_interval)
        ]
    trials = [trial for _, _, trial in varied]
    costs = priced(case, simulate(case, trials, case.final_runs, FINAL_STREAM, progress))
    sensitivities: dict[str, list[Level]] = {}
    for (name, value, _), run_costs in zip(varied, costs, strict=True):
        sensitivities.setdefault(name, []).append(_level(value, run_costs, advice))
    return sensitivities
