"""A project as trains against weeks."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from enum import Enum
from typing import NamedTuple

from turnstock.common.formats import day_and_date
from turnstock.common.language import N_, tr
from turnstock.common.states import State, Status
from turnstock.model.state import Job
from turnstock.model.weeks import week_start
from turnstock.plan.fleet.roster import Roster, by_number, forecast_visits
from turnstock.plan.part import Part


class Call(Enum):
    """What a train's day in the depot means for the project."""

    DONE = N_("Job done")
    PLANNED = N_("Job planned")
    DELAYED = N_("Job on its new day")
    LATE = N_("Job after the end")
    MISSED = N_("Job did not go ahead")
    VISIT = N_("Visit on the roster")
    FORECAST = N_("Forecast visit")
    RULED_OUT = N_("Ruled out")


@dataclass(frozen=True)
class TrainRow:
    job: Job
    status: Status
    about: str
    calls: Mapping[date, Call]
    others: Sequence[date]  # the visits that its job could take instead, or that are ruled out

    @property
    def story(self) -> str:
        title = tr("Train {train}", train=self.job.train)
        calls = (f"{day_and_date(day)}: {tr(call.value)}" for day, call in self.calls.items())
        return "\n".join([f"{title}: {self.status.word}", *calls])


class ProjectGrid(NamedTuple):
    """From the Monday `first` on. The rows are in the order of their jobs."""

    first: date
    weeks: int
    today: date
    end: date
    rows: Sequence[TrainRow]
    jobs_by_week: Mapping[date, int]

    @property
    def mondays(self) -> list[date]:
        return [self.first + timedelta(weeks=week) for week in range(self.weeks)]

    @property
    def next_row(self) -> int:
        """The first that is not done."""
        return next((place for place, row in enumerate(self.rows) if not row.job.done), 0)

    @property
    def unplanned(self) -> int:
        return sum(not (row.job.done or row.job.day) for row in self.rows)


def project_grid(part: Part, roster: Roster) -> ProjectGrid:
    start, end, jobs = part.settings.project_start, part.settings.project_end, part.state.trains
    assert start is not None
    assert end is not None
    days = [job.day for job in jobs if job.day]
    first = week_start(min([start, *(job.day for job in jobs if job.day and not job.done)]))
    weeks = (max([end, *days]) - first).days // 7 + 2
    last = first + timedelta(7 * weeks - 1)
    in_order = sorted(jobs, key=lambda job: (not job.done, job.day or first, by_number(job.train)))
    rows = [_row(part, job, roster, end, first, last) for job in in_order]
    return ProjectGrid(first, weeks, part.day, end, rows, Counter(map(week_start, days)))


def _row(part: Part, job: Job, roster: Roster, end: date, first: date, last: date) -> TrainRow:
    calls: dict[date, Call] = {}
    if not job.done:
        calls |= dict.fromkeys(job.visits, Call.VISIT)
        forecast = forecast_visits(job, part.settings.visit_days, roster.last_day, last)
        calls |= dict.fromkeys(forecast, Call.FORECAST)
        calls |= dict.fromkeys(job.ruled_out, Call.RULED_OUT)
    soonest = max(part.day, part.settings.project_start or part.day)
    others = [day for day in calls if soonest <= day <= last and day != job.day and not job.done]
    if job.delayed_from:
        calls[job.delayed_from] = Call.MISSED
    call, status, about = _standing(job, roster, end)
    if job.day:
        calls[job.day] = call
    shown = {day: calls[day] for day in sorted(calls) if first <= day <= last}
    return TrainRow(job, status, about, shown, sorted(others))


def _standing(job: Job, roster: Roster, end: date) -> tuple[Call, Status, str]:
    day = day_and_date(job.day) if job.day else ""
    if job.done:
        about = tr("It had its job on {day}.", day=day) if day else tr("It has had its job.")
        return Call.DONE, Status(State.GOOD, tr("Done")), about
    if job.day is None:
        return Call.VISIT, Status(State.RISK, tr("Not planned")), tr("Its job has no visit yet.")
    said = [tr("Its job is planned for {day}.", day=day)]
    if job.delayed_from:
        said.insert(0, tr("It was put off on {day}.", day=day_and_date(job.delayed_from)))
    if job.visits and job.day > roster.last_day:
        said.append(tr("A forecast visit is not on the roster yet, so its date will change."))
    if job.day > end:
        return Call.LATE, Status(State.URGENT, tr("After the end")), " ".join(said)
    if job.delayed_from:
        return Call.DELAYED, Status(State.RISK, tr("Delayed")), " ".join(said)
    word = tr("Pinned") if job.pinned else tr("Planned")
    return Call.PLANNED, Status(State.QUIET, word), " ".join(said)
