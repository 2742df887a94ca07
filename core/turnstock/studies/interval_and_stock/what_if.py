"""Variations on one policy, which show what each of its decisions is worth."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from turnstock.common.estimates import Estimate
from turnstock.common.language import N_
from turnstock.common.progress import Progress
from turnstock.studies.interval_and_stock.inputs import CENTRAL_LEVELS, SITE_LEVELS, Case, Policy
from turnstock.studies.interval_and_stock.search import changed, interval_grid, intervals_fit
from turnstock.studies.interval_and_stock.simulation import Simulator
from turnstock.studies.shared import scaled

_LEVELS_EITHER_SIDE = 4
_INTERVAL_FACTORS = (0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5, 10)
_DELAYS = (0.0, 24.0, 72.0, 168.0, 336.0)
_DETECTION_CHANCES = (0.5, 0.75, 0.9, 1.0)


@dataclass(frozen=True)
class Variation[Key]:
    """Costs are per year. `extra_cost` is over the policy that was varied, run by run."""

    key: Key
    policy: Policy
    cost: Estimate
    extra_cost: Estimate
    cost_lines: dict[str, float]

    @property
    def saving(self) -> Estimate:
        return scaled(self.extra_cost, -1)


def strategies(case: Case, policy: Policy) -> dict[str, Policy]:
    """From no inspections up to monitoring that calls the crew, by their names."""
    plain = replace(
        policy, inspection_interval=None, monitoring=False, monitoring_triggers_work=False
    )
    first = N_("Overhauls only") if policy.overhaul_interval else N_("Replacing on failure only")
    found = {first: plain}
    inspected = replace(
        plain, inspection_interval=policy.inspection_interval or case.policy.inspection_interval
    )
    if inspected != plain:
        monitored = replace(inspected, monitoring=True)
        found[N_("Plus inspections")] = inspected
        found[N_("Plus monitoring that reserves spares")] = monitored
        found[N_("Plus monitoring that triggers work")] = replace(
            monitored, monitoring_triggers_work=True
        )
    found[N_("Monitoring that triggers work, no inspections")] = replace(
        plain, monitoring=True, monitoring_triggers_work=True
    )
    return found


def inspection_intervals(case: Case, policy: Policy) -> dict[float | None, Policy]:
    today = case.policy.inspection_interval
    intervals = set(interval_grid(case)[::3])
    if chosen := policy.inspection_interval:
        intervals = {chosen} | {round(chosen * factor, -1) for factor in _INTERVAL_FACTORS}
    shortest = min(case.search.shortest_interval / 2, chosen or case.fleet.horizon)
    shown = {interval for interval in intervals if shortest <= interval <= case.fleet.horizon}
    varied = {
        interval: replace(policy, inspection_interval=interval)
        for interval in [*sorted(shown | ({today} if today else set())), None]
    }
    return {interval: other for interval, other in varied.items() if intervals_fit(other)}


def stock_levels(names: tuple[str, str], policy: Policy) -> dict[int, Policy]:
    """Both levels shifted together, by top-up level; the reorder level stops at zero."""
    reorder_name, top_up_name = names
    reorder, top_up = getattr(policy, reorder_name), getattr(policy, top_up_name)
    return {
        top_up + shift: changed(
            policy, **{reorder_name: max(0, reorder + shift), top_up_name: top_up + shift}
        )
        for shift in range(max(1 - top_up, -_LEVELS_EITHER_SIDE), _LEVELS_EITHER_SIDE + 1)
    }


def alarm_qualities(policy: Policy) -> dict[tuple[float, float], Policy]:
    """By detection chance and response delay. Empty unless monitoring triggers work."""
    if not (policy.monitoring and policy.monitoring_triggers_work):
        return {}
    return {
        (chance, delay): replace(policy, detection_chance=chance, response_delay=delay)
        for chance in sorted({*_DETECTION_CHANCES, policy.detection_chance})
        for delay in sorted({*_DELAYS, policy.response_delay})
    }


@dataclass(frozen=True)
class WhatIfs:
    """Variations that had to be stopped are left out."""

    strategies: list[Variation[str]]
    inspection_intervals: list[Variation[float | None]]
    site_stock: list[Variation[int]]
    central_stock: list[Variation[int]]
    alarms: list[Variation[tuple[float, float]]]


def explore(simulator: Simulator, policy: Policy, in_full: bool, progress: Progress) -> WhatIfs:
    """The strategies, and `in_full` the other variations too."""
    case = simulator.case
    base = simulator.outcome(policy, case.search.runs, progress.within(0, 0.05))
    known = {policy: base}  # most series pass through the policy itself

    def vary[Key](policies: Mapping[Key, Policy], start: float, end: float) -> list[Variation[Key]]:
        if base is None:
            return []
        step = progress.within(start, end)
        new = [other for other in policies.values() if other not in known]
        known.update(zip(new, simulator.outcomes(new, case.search.runs, step), strict=True))
        return [
            Variation(
                key,
                outcome.policy,
                outcome.yearly_cost,
                base.yearly_saving_over(outcome),
                {line: cost.mean() / case.years for line, cost in outcome.cost_lines.items()},
            )
            for key, other in policies.items()
            if (outcome := known[other])
        ]

    if not in_full:
        return WhatIfs(vary(strategies(case, policy), 0.05, 1), [], [], [], [])
    return WhatIfs(
        vary(strategies(case, policy), 0.05, 0.2),
        vary(inspection_intervals(case, policy), 0.2, 0.4),
        vary(stock_levels(SITE_LEVELS, policy), 0.4, 0.6),
        vary(stock_levels(CENTRAL_LEVELS, policy), 0.6, 0.8),
        vary(alarm_qualities(policy), 0.8, 1),
    )
