"""From a history of jobs to failures and time observed per age group."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.common.language import tr
from turnstock.common.sheets import Inputs
from turnstock.studies.long_term_plan.inputs import FAILURE_BINS, HISTORY, SETTINGS

_FEWEST_GROUPS = 6  # a curve has five values
_FEWEST_FAILURES = 10


@dataclass(frozen=True)
class Observations:
    """An entry per age group, with ages in weeks."""

    age_from: Floats
    age_to: Floats
    unit_weeks: Floats
    failures: Floats
    dropped_rows: int = 0

    @property
    def rates(self) -> Floats:
        return self.failures / self.unit_weeks

    @property
    def oldest_age(self) -> float:
        return float(self.age_to.max(initial=0))


def observe(inputs: Inputs, type_name: str) -> Observations:
    bins = [
        (row.age_from_weeks, row.age_to_weeks, row.unit_weeks, row.failures)
        for row in inputs.rows(FAILURE_BINS)
        if row.type in (type_name, None)
    ]
    if not bins:
        return _from_history(inputs, type_name)
    age_from, age_to, unit_weeks, failures = np.array(sorted(bins), dtype=np.float64).T
    return Observations(age_from, age_to, unit_weeks, failures)


def shortage(observed: Observations) -> str:
    """Why no curve can be fitted to these observations; empty if one can."""
    groups, failures = len(observed.failures), observed.failures.sum()
    if groups >= _FEWEST_GROUPS and failures >= _FEWEST_FAILURES:
        return ""
    return tr(
        "It takes at least {failures_needed} failures after a service and {groups_needed} age "
        "groups; the records give {failures} and {groups}.",
        failures_needed=_FEWEST_FAILURES,
        groups_needed=_FEWEST_GROUPS,
        failures=int(failures),
        groups=groups,
    )


def _from_history(inputs: Inputs, type_name: str) -> Observations:
    settings, history = inputs.settings(SETTINGS), inputs.rows(HISTORY)
    end = settings.history_end or max((row.date for row in history if row.date), default=None)
    last_day = end.toordinal() if end else 0
    dropped = 0
    jobs: dict[str, list[tuple[int, bool]]] = defaultdict(list)
    for row in history:
        if row.type != type_name:
            continue
        if row.asset_id and row.date and row.kind and row.date.toordinal() <= last_day:
            jobs[row.asset_id].append((row.date.toordinal(), row.kind == "preventive"))
        else:
            dropped += 1

    cycle_days: list[int] = []
    failure_ages: list[int] = []
    for asset_jobs in jobs.values():
        serviced_on = None
        # On one day the failure sorts first: it belongs to the cycle that the service ends.
        for day, is_service in sorted(asset_jobs):
            if serviced_on is not None:
                (cycle_days if is_service else failure_ages).append(day - serviced_on)
            elif not is_service:
                dropped += 1  # its age is unknown
            if is_service:
                serviced_on = day
        if serviced_on is not None:
            cycle_days.append(last_day - serviced_on)
    return _grouped(cycle_days, failure_ages, 7 * settings.bin_width, dropped)


def _grouped(
    cycle_days: list[int], failure_ages: list[int], width: int, dropped: int
) -> Observations:
    """Ages are in days here. Day n of a cycle takes a unit from age n − 1 to n."""
    longest = max(cycle_days, default=0)
    ending = np.bincount(np.array(cycle_days, dtype=np.int64), minlength=1)
    running = len(cycle_days) - np.cumsum(ending)[:-1]
    failing = np.bincount(np.array(failure_ages, dtype=np.int64) - 1, minlength=longest)
    starts = np.arange(0, longest, width)
    return Observations(
        age_from=starts / 7,
        age_to=np.minimum(starts + width, longest) / 7,
        unit_weeks=np.add.reduceat(running, starts) / 7,
        failures=np.add.reduceat(failing, starts).astype(np.float64),
        dropped_rows=dropped,
    )
