"""How much work a case asks for, so that one that would take hours is refused at the start."""

from collections.abc import Iterator

from turnstock.common import formats
from turnstock.common.errors import Problem
from turnstock.common.language import tr
from turnstock.common.sheets import Inputs
from turnstock.studies.interval_and_stock.inputs import FLEET, SEARCH, Case, Policy

MOST_EVENTS_PER_RUN = 10_000_000
MOST_EVENTS_PER_STUDY = 20_000_000_000
_PARTS_CHECKED_PER_EVENT = 10  # looking a part over takes about a tenth of an event's time


def expected_events(case: Case, policy: Policy) -> float:
    """Roughly the events in one run, leaving out the extra wear from imperfect fittings."""
    fleet, part = case.fleet, case.part
    positions = fleet.sites * fleet.parts_per_site
    site_visit = 2 + fleet.parts_per_site / _PARTS_CHECKED_PER_EVENT
    replacements = positions * (part.degradation_rate + part.sudden_failure_rate)
    per_hour = positions * part.wear_out_rate + replacements * (1 + site_visit)
    if policy.inspection_interval:
        cycle = policy.inspection_interval + policy.inspection_duration
        per_hour += fleet.sites * site_visit / cycle
    if policy.overhaul_interval:
        per_hour += (2 + positions) / (policy.overhaul_interval + policy.overhaul_duration)
    return 10 + positions + fleet.horizon * per_hour


def check(inputs: Inputs) -> Iterator[Problem]:
    case = Case.of(inputs)
    if expected_events(case, case.policy) > MOST_EVENTS_PER_RUN:
        message = tr(
            "One run would have more than the limit of {limit} events. Shorten the horizon, take "
            "fewer sites, or check the rates and the intervals.",
            limit=formats.number(MOST_EVENTS_PER_RUN),
        )
        yield Problem(message, "horizon", FLEET.name, 0)


def workload_problems(searching_events: float, final_events: float) -> Iterator[Problem]:
    events = searching_events + final_events
    if events > MOST_EVENTS_PER_STUDY:
        message = tr(
            "This would take about {events} billion events; the limit is {limit} billion. Lower "
            "the runs or the final runs, raise the shortest interval, or shorten the horizon.",
            events=formats.number(events / 1e9, 0),
            limit=formats.number(MOST_EVENTS_PER_STUDY / 1e9),
        )
        field = "runs" if searching_events > final_events else "final_runs"
        yield Problem(message, field, SEARCH.name, 0)
