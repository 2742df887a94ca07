"""The study's steps in order: try today's policy, search, measure afresh, and vary the winner."""

from dataclasses import dataclass, replace

from turnstock.common import formats
from turnstock.common.errors import InputError, Problem, refuse
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.studies.interval_and_stock.engine.state import Records
from turnstock.studies.interval_and_stock.inputs import POLICY, Case
from turnstock.studies.interval_and_stock.limits import MOST_EVENTS_PER_RUN, workload_problems
from turnstock.studies.interval_and_stock.outcome import Outcome
from turnstock.studies.interval_and_stock.search import (
    SearchResult,
    expected_search_events,
    find_best_policy,
)
from turnstock.studies.interval_and_stock.simulation import Simulator
from turnstock.studies.interval_and_stock.what_if import Variation, WhatIfs, explore, strategies

_TRIAL_RUNS = 3
_FRESH_SEEDS = 2**32  # beyond any seed that a planner can enter
_LOG_ENTRIES = 4000


@dataclass(frozen=True)
class Findings:
    """`best` and `search` are None when only today's policy was scored."""

    case: Case
    current: Outcome
    best: Outcome | None
    search: SearchResult | None
    what_ifs: WhatIfs
    log: Records
    logged_hours: float

    @property
    def featured(self) -> Outcome:
        """The policy that the variations and the log are about."""
        return self.best or self.current

    @property
    def clearly_better(self) -> Outcome | None:
        """The best found, if it is worth leaving today's policy for."""
        best = self.best
        return best if best and best.yearly_saving_over(self.current).low > 0 else None

    @property
    def paying_alarms(self) -> Variation[str] | None:
        """The search never assumes that monitoring can call the crew, though that may pay."""
        if self.case.policy.monitoring_triggers_work:
            return None
        triggered = [one for one in self.what_ifs.strategies if one.policy.monitoring_triggers_work]
        best = max(triggered, key=lambda one: one.saving.mean, default=None)
        return best if best and best.saving.low > 0 else None


def analyse(case: Case, evaluate_only: bool, progress: Progress) -> Findings:
    progress.report(0, tr("Preparing the simulation"))
    simulator = _simulator_for(case, progress)
    refuse(workload_problems(*_expected_work(simulator, evaluate_only)))
    search = None
    if not evaluate_only:
        search = find_best_policy(replace(simulator, impatient=True), progress.within(0, 0.6))

    # The search has flattered its winner on its own runs, so the report uses new ones.
    fresh = replace(simulator, seed=simulator.seed + _FRESH_SEEDS)
    start, runs = (0.6 if search else 0.0), case.search.final_runs
    progress.report(start, tr("Measuring the costs on new runs"))
    current = _today(fresh, runs, progress.within(start, 0.7))
    best = current if search else None
    if search and search.best != case.policy:
        best = fresh.outcome(search.best, runs, progress.within(0.7, 0.85)) or current

    progress.report(0.85, tr("Trying variations"))
    featured = (best or current).policy
    what_ifs = explore(
        replace(fresh, impatient=True), featured, not evaluate_only, progress.within(0.85, 1)
    )
    log, logged_hours = fresh.log_of_first_run(featured, _LOG_ENTRIES)
    progress.report(1)
    return Findings(case, current, best, search, what_ifs, log, logged_hours)


def _simulator_for(case: Case, progress: Progress) -> Simulator:
    """A few trial runs show how busy a run really is, with the wear that no estimate covers."""
    simulator = Simulator(case, case.search.random_seed)
    trial = _today(simulator, _TRIAL_RUNS, progress.within(0, 0))
    return replace(simulator, events_seen=float(trial.totals["events"].max()))


def _expected_work(simulator: Simulator, evaluate_only: bool) -> tuple[float, float]:
    """The events that grow with the runs, and those that grow with the final runs."""
    case = simulator.case
    per_run = simulator.events_per_run(case.policy)
    varying = per_run * case.search.runs * (1 + len(strategies(case, case.policy)))
    measuring = per_run * case.search.final_runs
    if evaluate_only:
        return varying, measuring
    return varying + expected_search_events(simulator), 2 * measuring


def _today(simulator: Simulator, runs: int, progress: Progress) -> Outcome:
    if outcome := simulator.outcome(simulator.case.policy, runs, progress):
        return outcome
    message = tr(
        "A run of today's policy was stopped: it passed {limit} events, or its deliveries piled "
        "up without end. Usually parts wear faster and faster. Overhaul more often, raise the "
        "fitting quality or shorten the horizon.",
        limit=formats.number(MOST_EVENTS_PER_RUN),
    )
    raise InputError([Problem(message, "overhaul_interval", POLICY.name, 0)])
