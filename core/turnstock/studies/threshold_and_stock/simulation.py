"""Many runs of many trials on shared random numbers, spread over the cores."""

from collections.abc import Iterator, Sequence

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.common.progress import Progress, map_on_cores
from turnstock.studies.threshold_and_stock.events import replay_runs, scratch_for
from turnstock.studies.threshold_and_stock.limits import MOST_LIVES_PER_RUN
from turnstock.studies.threshold_and_stock.model import Case, Count, Policy, Trial

FINAL_STREAM = 0  # the search uses the streams from 1 up

# Work is counted in replays of one life, and handed out in jobs short enough for a prompt cancel.
_WORK_PER_JOB = 1_000_000
_WORK_TO_DRAW_A_LIFE = 15
_QUIET_PERIODS_PER_WORK = 60


def simulate(
    case: Case, trials: Sequence[Trial], runs: int, stream: int, progress: Progress
) -> Floats:
    """The counters, as [trial, run, count]. A run is the same whatever is simulated with it."""
    order = sorted(range(len(trials)), key=trials.__getitem__)
    ordered = [trials[index] for index in order]
    table = np.array(ordered, dtype=np.float64)
    wear_now = np.array(case.wear_now, dtype=np.float64)
    seeds = np.random.SeedSequence([case.settings.random_stream, stream])
    stream_key = seeds.generate_state(1, np.uint64).view(np.int64)[0]

    def replay(job: tuple[slice, slice]) -> Floats:
        some_trials, some_runs = job
        lives = case.lives_per_run(table[some_trials.start, 0])
        scratch = scratch_for(case.fleet, min(int(2 * lives), MOST_LIVES_PER_RUN))
        found = np.zeros((len(table[some_trials]), some_runs.stop - some_runs.start, len(Count)))
        replay_runs(
            case.fleet, wear_now, table[some_trials], stream_key, some_runs.start, scratch, found
        )
        return found

    counters = np.empty((len(trials), runs, len(Count)))
    jobs = list(_jobs(case, ordered, runs))
    for found, (some_trials, some_runs) in zip(
        map_on_cores(replay, jobs, progress), jobs, strict=True
    ):
        counters[order[some_trials], some_runs] = found
    return counters


def costs_of(
    case: Case, policies: Sequence[Policy], runs: int, stream: int, progress: Progress
) -> Floats:
    """The cost per unit per period, as [policy, run]."""
    trials = [case.trial(policy) for policy in policies]
    return priced(case, simulate(case, trials, runs, stream, progress))


def priced(case: Case, counters: Floats, only: str | None = None) -> Floats:
    """The cost per unit per period of each run: in all, or through one cost input."""
    costs: Floats = (counters * case.rates(only)).sum(axis=-1)
    return costs


def _jobs(case: Case, trials: Sequence[Trial], runs: int) -> Iterator[tuple[slice, slice]]:
    first, work = 0, 0.0
    for index, trial in enumerate(trials):
        lives = case.lives_per_run(trial.threshold)
        if index == first or trial.threshold != trials[index - 1].threshold:
            work += _WORK_TO_DRAW_A_LIFE * lives
        work += lives + case.fleet.last_period / _QUIET_PERIODS_PER_WORK
        # A new job draws its lives again, so it must first have done as much in replays.
        is_full = work >= max(2 * _WORK_PER_JOB, 2 * _WORK_TO_DRAW_A_LIFE * lives)
        if is_full or index == len(trials) - 1:
            step = max(1, int(_WORK_PER_JOB / work))
            for run in range(0, runs, step):
                yield slice(first, index + 1), slice(run, min(run + step, runs))
            first, work = index + 1, 0.0
