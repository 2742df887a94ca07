"""Whether a project will finish on time as it is planned, and how much of the pool it takes."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.progress import Progress
from turnstock.common.states import Figure, State, Status
from turnstock.model.state import Case
from turnstock.plan.contents import Contents
from turnstock.plan.fleet.jobs import check_project
from turnstock.plan.views.trains import list_warnings, named
from turnstock.scenarios.matching.depot import projects_in
from turnstock.scenarios.matching.limits import excesses
from turnstock.scenarios.matching.projects import DayLimit, Project
from turnstock.scenarios.scheduling.judging import (
    HOLDS,
    Judge,
    Prospect,
    jobs_expected,
    shares_of,
)
from turnstock.scenarios.scheduling.report import forecast_warnings, unplaced_warnings
from turnstock.scenarios.simulator.engine import Daily

_TRACED = 250


class WeekLoad(NamedTuple):
    """The units off the shelf: on average, and on all but one morning in ten."""

    monday: date
    away: float
    busy: float


@dataclass(frozen=True)
class ProjectForecast:
    status: Status
    headline: str
    figures: list[Figure]
    warnings: list[str]
    weeks: list[WeekLoad]
    pool: int
    prospect: Prospect
    cause: str = ""  # of a lateness that more careful advice could prevent


def forecast_project(
    contents: Contents, part_id: str, progress: Progress | None = None
) -> ProjectForecast:
    progress, part = progress or Progress(), contents.part(part_id)
    check_project(part)
    (project,), limit = projects_in(contents, [part_id])
    case = project.case
    progress.report(0, tr("Playing the rest of the project…"))
    judge = Judge.of(contents, part_id, case, progress.silent())
    (prospect,) = judge.confirmed(project, [case], progress, _TRACED)
    (status, headline), slow = _verdict(case, prospect), list(_pace_warning(case))
    figures = list(_figures(case, prospect, status.state))
    is_short_of_parts = status.state is State.RISK and not slow and _fits_if_served(case)
    if slow and _has_fixed_rate(case):  # the simulation misses the jobs that never come
        status, headline, figures = Status(State.RISK, tr("Likely late")), slow.pop(), figures[:1]
    return ProjectForecast(
        status,
        headline,
        figures,
        [*list_warnings(part), *_warnings(project, limit), *slow],
        _weeks(case, prospect),
        case.state.units,
        prospect,
        _cause(case, prospect) if is_short_of_parts else "",
    )


def _fits_if_served(case: Case) -> bool:
    state, end = case.state, case.settings.project_end or case.state.day
    days = [*state.project_returns, *(job.day for job in state.trains if job.day and not job.done)]
    return max(days, default=end) <= end


def _cause(case: Case, prospect: Prospect) -> str:
    days = case.settings.visit_days
    since = max(case.state.day, prospect.end - timedelta(days))
    return tr(
        "A job that gets no part waits about {days} days for its train's next visit. So from "
        "{day} on, one job put off makes the project late.",
        days=days,
        day=formats.day_and_date(since),
    )


def _verdict(case: Case, prospect: Prospect) -> tuple[Status, str]:
    if not case.jobs_left:
        return Status(State.GOOD, tr("Finished")), tr("No job of this project is left.")
    chance = prospect.on_time.mean
    said = {
        "end": formats.day_and_date(prospect.end),
        "chance": formats.rough_chance(chance),
        "day": formats.day_and_date(prospect.finished_by(HOLDS)),
    }
    if prospect.end < case.state.day:
        text = tr("The project was to end on {end}. Nine times in ten it is done by {day}.", **said)
        return Status(State.URGENT, tr("Past its end")), text
    if chance >= HOLDS:
        text = tr("On course to finish by {end}: the chance is {chance}.", **said)
        return Status(State.GOOD, tr("On course")), text
    text = tr("The chance of finishing by {end} is {chance}. You can safely promise {day}.", **said)
    return Status(State.RISK, tr("At risk") if chance >= 1 / 2 else tr("Likely late")), text


def _figures(case: Case, prospect: Prospect, state: State) -> Iterator[Figure]:
    done, delayed = case.state.jobs_done, case.state.jobs_delayed
    yield Figure(
        tr("Jobs done"),
        "check-circle-outline",
        tr("{done} of {total}", done=done, total=done + case.jobs_left),
        trn("{n} is delayed", "{n} are delayed", delayed) if delayed else "",
    )
    if not case.jobs_left:
        return
    chance, last_job = formats.rough_chance(prospect.on_time.mean), ""
    if (day := prospect.finished_by(1 / 2)) >= case.state.day and state is State.GOOD:
        last_job = tr("last job about {day}", day=formats.day_and_date(day))
    yield Figure(tr("Chance on time"), "calendar-check", chance, last_job, state)
    cost = prospect.cost if case.state.day <= prospect.end else prospect.whole_cost
    amount = formats.rough_money(cost.mean)
    yield Figure(tr("Cost to come"), "cash", amount, tr("in fees and shortages"))
    shares = shares_of(prospect)
    others = tr("of defects, and {project} of jobs", **shares)
    yield Figure(tr("Served at once"), "package-variant-closed", shares["unplanned"], others)


def _warnings(project: Project, limit: DayLimit) -> Iterator[str]:
    if project.has_roster:
        yield from unplaced_warnings(project)
        if unplanned := [train for train in project.options if train not in project.current]:
            yield tr("No job is planned yet for {trains}.", trains=named(unplanned))
    late = [train for train, day in project.current.items() if day > project.end]
    if late := [train for train in late if train not in project.unplaced]:
        yield tr("Planned after the project's end: {trains}.", trains=named(late))
    if back := sum(n for day, n in project.case.state.project_returns.items() if day > project.end):
        yield trn(
            "{n} delayed job comes back after the project's end.",
            "{n} delayed jobs come back after the project's end.",
            back,
        )
    choice = {train: day for train, day in project.current.items() if train in project.options}
    yield from forecast_warnings(project, choice)
    yield from map(str, excesses([project], [choice], limit))


def _has_fixed_rate(case: Case) -> bool:
    return case.settings.project_demand == "rate" and not case.is_paced


def _pace_warning(case: Case) -> Iterator[str]:
    settings, new = case.settings, case.jobs_left - case.state.jobs_known
    first, end = date.fromordinal(jobs_expected(case).first_day), settings.project_end
    pace, by_chance = settings.jobs_per_week, 0.0
    if _has_fixed_rate(case):
        pace, first = 7 * settings.project_mean, max(first, case.state.day)
        by_chance = max(0, new) ** 0.5
    if pace is None or end is None or first > end:
        return
    weeks = ((end - first).days + 1) / 7
    if (short := round(new - pace * weeks)) > by_chance:
        yield trn(
            "At {pace} jobs a week, {n} job is left at the end. It takes {needed} a week.",
            "At {pace} jobs a week, {n} jobs are left at the end. It takes {needed} a week.",
            short,
            pace=formats.number(pace, 1),
            needed=formats.number(np.ceil(10 * new / weeks) / 10, 1),
        )


def _weeks(case: Case, prospect: Prospect) -> list[WeekLoad]:
    today, away = case.state.day, case.state.units - prospect.outcome.trace[:, :, Daily.STOCK]
    last = max([prospect.end, *(job.day or today for job in case.state.trains), today])
    weeks = []
    for first in range(-today.weekday(), min((last - today).days + 1, away.shape[1]), 7):
        mornings = away[:, max(0, first) : first + 7]
        busy = float(np.quantile(mornings, HOLDS, method="inverted_cdf"))
        weeks.append(WeekLoad(today + timedelta(first), float(mornings.mean()), busy))
    return weeks
