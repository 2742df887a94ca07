"""When each train is in the depot: as listed, and as forecast beyond that."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property, lru_cache

from turnstock.common import formats
from turnstock.common.errors import InputError, Problem, refuse
from turnstock.common.fields import declare
from turnstock.common.language import tr
from turnstock.model.state import Job
from turnstock.plan.contents import Contents, DocumentKey, document
from turnstock.plan.trains import MOST_TRAINS, check_number

ROSTER: DocumentKey = "roster", ""


@dataclass(frozen=True)
class Visit:
    train: str = declare("Train", aliases=("train number", "treinstel", "treinnummer"))
    day: date | None = declare("Date", default=None, help="Empty: a train without a known visit.")
    series: str = declare("Train series", default="", aliases=("series", "serie"))


@dataclass(frozen=True)
class Listed:
    series: str = ""
    visits: tuple[date, ...] = ()


@dataclass(frozen=True)
class Roster:
    """A train stays known when a newer list has no visit of it."""

    trains: Mapping[str, Listed] = field(default_factory=dict)

    @classmethod
    def of(cls, visits: Iterable[Visit]) -> Roster:
        """Each problem has the place of its visit as its record."""
        days: dict[str, set[date]] = {}
        series: dict[str, str] = {}
        problems = []
        for record, visit in enumerate(visits):
            if message := _fault(visit, days.setdefault(visit.train, set()), series):
                problems.append(Problem(message, "train", record=record))
            if visit.day:
                days[visit.train].add(visit.day)
            if visit.series:
                series.setdefault(visit.train, visit.series)
        if len(days) > MOST_TRAINS:
            problems.append(
                Problem(tr("A roster can have at most {most} trains.", most=MOST_TRAINS))
            )
        refuse(problems)
        in_order = sorted(days, key=by_number)
        return cls({t: Listed(series.get(t, ""), tuple(sorted(days[t]))) for t in in_order})

    @cached_property
    def span(self) -> tuple[date, date] | None:
        days = [day for listed in self.trains.values() for day in listed.visits]
        return (min(days), max(days)) if days else None

    @property
    def last_day(self) -> date:
        return self.span[1] if self.span else date.min

    @property
    def visits(self) -> list[Visit]:
        return [
            Visit(train, day, listed.series)
            for train, listed in self.trains.items()
            for day in listed.visits or [None]
        ]

    @property
    def as_document(self) -> dict[DocumentKey, str]:
        return {ROSTER: document(self)}

    def trains_of(self, series: str) -> list[str]:
        """All of them, where either the part or the roster names no series."""
        if not series or not any(listed.series for listed in self.trains.values()):
            return list(self.trains)
        wanted = series.casefold()
        return [train for train, one in self.trains.items() if one.series.casefold() == wanted]

    def updated_by(self, newer: Roster) -> Roster:
        """The newer list alone counts from its first date to its last."""
        first, last = newer.span or (date.max, date.min)
        trains = {}
        for train in sorted({*self.trains, *newer.trains}, key=by_number):
            old, new = self.trains.get(train, Listed()), newer.trains.get(train, Listed())
            kept = (day for day in old.visits if not first <= day <= last)
            trains[train] = Listed(new.series or old.series, tuple(sorted([*kept, *new.visits])))
        return Roster(trains)


def _fault(visit: Visit, days: set[date], series: Mapping[str, str]) -> str:
    try:
        check_number(visit.train)
    except InputError as error:
        return str(error)
    if visit.day and visit.day in days:
        message = tr("Train {train} has two visits on {day}.")
        return message.format(train=visit.train, day=formats.full_date(visit.day))
    if visit.series and series.get(visit.train, visit.series).casefold() != visit.series.casefold():
        message = tr("Train {train} is of the series {first} and of {second}.")
        return message.format(train=visit.train, first=series[visit.train], second=visit.series)
    return ""


def roster_of(contents: Contents) -> Roster:
    return _parsed(contents.documents.get(ROSTER))


@lru_cache(maxsize=2)
def _parsed(text: str | None) -> Roster:
    return Contents({}, {ROSTER: text} if text else {}).read(*ROSTER, Roster) or Roster()


def by_number(train: str) -> tuple[int, str]:
    """Sorts 999 before 1000."""
    return len(train), train


def last_listed(trains: Sequence[Job]) -> date:
    """The roster's last date, as far as a project's own trains show it."""
    return max((job.visits[-1] for job in trains if job.visits), default=date.min)


def forecast_visits(job: Job, visit_days: int, roster_end: date, until: date) -> list[date]:
    """Only beyond the roster's last date: up to there, a visit would have been listed."""
    if not job.visits:
        return []
    last = job.visits[-1]
    days = (
        last + timedelta(ahead) for ahead in range(visit_days, (until - last).days + 1, visit_days)
    )
    return [day for day in days if day > roster_end]


def open_visits(job: Job, visit_days: int, roster_end: date, first: date, last: date) -> list[date]:
    """The listed and forecast visits from `first` to `last` that are not ruled out."""
    days = [*job.visits, *forecast_visits(job, visit_days, roster_end, last)]
    return [day for day in days if first <= day <= last and day not in job.ruled_out]


def visit_after(job: Job, visit_days: int, roster_end: date, day: date) -> date:
    """The next open visit. A train of which none is known is back after the usual days."""
    until = max([day, roster_end, *job.visits, *job.ruled_out]) + timedelta(visit_days)
    known = job if job.visits else replace(job, visits=(day,))
    return open_visits(known, visit_days, roster_end, day + timedelta(1), until)[0]
