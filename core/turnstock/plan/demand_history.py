"""A part's demand per day, week or month: imported from a list, or taken from its journal."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta

from turnstock.common.language import N_
from turnstock.plan.contents import DEMAND_HISTORY, Contents
from turnstock.plan.part import Part
from turnstock.plan.routine.days import Noon

PERIODS = {"day": N_("Per day"), "week": N_("Per week"), "month": N_("Per month")}
PERIOD_DAYS = {"day": 1, "week": 7, "month": 30}

Counts = tuple[int, int]  # unplanned, project


def period_start(day: date, period: str) -> date:
    if period == "month":
        return day.replace(day=1)
    return day - timedelta(day.weekday()) if period == "week" else day


def periods_between(first: date, last: date, period: str) -> Iterator[date]:
    start, step = first, timedelta(31 if period == "month" else PERIOD_DAYS[period])
    while start <= last:
        yield start
        start = period_start(start + step, period)


@dataclass(frozen=True)
class DemandHistory:
    """`spans` are the first and last period of each known stretch; `counts` leaves out zeros."""

    period: str
    spans: tuple[tuple[date, date], ...]
    counts: Mapping[date, Counts]

    def by_period(self) -> dict[date, Counts]:
        starts = {start for span in self.spans for start in periods_between(*span, self.period)}
        return {start: self.counts.get(start, (0, 0)) for start in sorted(starts)}

    def covers(self, start: date) -> bool:
        return any(first <= start <= last for first, last in self.spans)

    def is_gap(self, start: date) -> bool:
        """Whether a period is unknown although earlier and later ones are known."""
        return (
            bool(self.spans)
            and self.spans[0][0] < start < self.spans[-1][1]
            and not self.covers(start)
        )

    def updated_by(self, newer: DemandHistory) -> DemandHistory:
        """Where both know a period, the newer count replaces the older, so none counts twice."""
        if newer.period != self.period:
            return newer
        spans: list[tuple[date, date]] = []
        for first, last in sorted([*self.spans, *newer.spans]):
            if spans and first <= spans[-1][1] + timedelta(PERIOD_DAYS[self.period]):
                spans[-1] = (spans[-1][0], max(last, spans[-1][1]))
            else:
                spans.append((first, last))
        kept = {start: counts for start, counts in self.counts.items() if not newer.covers(start)}
        return DemandHistory(
            self.period, tuple(spans), dict(sorted({**kept, **newer.counts}.items()))
        )


def demand_history(contents: Contents, part: Part) -> DemandHistory:
    """Imported history, with the journal's own days laid over it. Weeks or months stand alone."""
    days = [record.day for record in part.history]
    counts = {record.day: record.new_demand for record in part.history if any(record.new_demand)}
    own = DemandHistory("day", ((days[0], days[-1]),) if days else (), counts)
    imported = contents.read(DEMAND_HISTORY, part.id, DemandHistory)
    if imported is None:
        return own
    return imported.updated_by(own) if imported.period == "day" else imported


def imported_noons(contents: Contents, part: Part, days: int = 1) -> list[Noon]:
    """What an imported list says about the next days, to fill the entry fields with."""
    imported = contents.read(DEMAND_HISTORY, part.id, DemandHistory)
    counts = imported.counts if imported and imported.period == "day" else {}
    coming = (part.day + timedelta(ahead) for ahead in range(days))
    return [noon_of(part, day, counts.get(day, (0, 0))) for day in coming]


def noon_of(part: Part, day: date, listed: Counts) -> Noon:
    """A list's project jobs include those that were planned, which are no new demand."""
    unplanned, project = listed
    return Noon(unplanned, project and max(0, project - trains_planned(part, day)))


def trains_planned(part: Part, day: date) -> int:
    return sum(job.day == day and job.is_planned for job in part.state.trains)
