"""The project's end date and pace as a choice: what each costs, and which can be promised."""

import math
from dataclasses import replace
from datetime import date, timedelta

from turnstock.common.errors import InputError
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.common.report import Report
from turnstock.model.rules import overdue_charge
from turnstock.model.state import Case
from turnstock.plan.contents import Contents
from turnstock.plan.fleet.jobs import check_project
from turnstock.scenarios.matching.depot import matched, projects_in
from turnstock.scenarios.matching.limits import check_limits
from turnstock.scenarios.matching.projects import DayLimit, Project
from turnstock.scenarios.matching.strain import Weights
from turnstock.scenarios.scenario import adjusted
from turnstock.scenarios.scheduling.ends import LEAST_SERVICE, MONTH, End, Ends, ends_report
from turnstock.scenarios.scheduling.ends_glance import ends_glance
from turnstock.scenarios.scheduling.judging import (
    REPORTING,
    SIFTING,
    Judge,
    days_to_play,
)

_SECONDS_AN_END, _SECONDS_TO_CONFIRM = 0.45, 1.0
_MOST_STEPS_SOONER, _STEPS_LATER, _HALVINGS = 6, 2, 2
_FEWEST_DAYS = 7


def end_date_report(contents: Contents, part_id: str, progress: Progress | None = None) -> Report:
    progress, part = progress or Progress(), contents.part(part_id)
    check_project(part)
    if not has_an_end_to_choose(part.case_now):
        return Report(tr("Pace and end date"), tr("No job of this project is left."))
    (project,), limit = projects_in(contents, [part_id])
    judge = Judge.of(contents, part_id, project.case, progress.silent())
    ends = weigh_ends(project, limit, judge, progress)
    if project.current and project.has_roster:
        (now,) = judge.confirmed(project, [project.case], progress.silent())
        ends = replace(ends, as_planned=now)
    return replace(ends_report(ends), glance=ends_glance(ends))


def has_an_end_to_choose(case: Case) -> bool:
    return case.settings.has_project and case.jobs_left > 0


def weigh_ends(
    project: Project, limit: DayLimit, judge: Judge, progress: Progress, effort: float = 1.0
) -> Ends:
    """A plan that aims at one date may hold only by a later one. The earliest of those counts."""
    progress.report(0, tr("Trying other end dates…"))
    soonest = _soonest_possible(project)
    ends, sooner = _ends_to_try(project, soonest), project.end - timedelta(MONTH)
    trials = _Trials(project, limit, judge, ends[-1], effort, progress.silent())
    for done, end in enumerate(reversed(ends)):
        progress.report(0.6 * done / len(ends))
        if not trials.is_workable(end) and end <= sooner:
            break
    for _ in range(_HALVINGS):
        best = trials.earliest
        before = max((end for end in trials.tried if end < best), default=best)
        trials.is_workable(before + (best - before) // 2)
    chosen, confirmed = sorted({project.end, sooner, trials.earliest} & trials.played.keys()), {}
    for done, end in enumerate(chosen):
        progress.report(0.7 + 0.3 * done / len(chosen))
        confirmed[end] = trials.confirmed(end)
    return Ends(
        [end for _, end in sorted((trials.played | confirmed).items())],
        confirmed[project.end],
        confirmed.get(sooner),
        confirmed[trials.earliest],
        soonest if project.current or project.has_roster else None,
    )


class _Trials:
    def __init__(
        self,
        project: Project,
        limit: DayLimit,
        judge: Judge,
        latest: date,
        effort: float,
        progress: Progress,
    ) -> None:
        self._project, self._limit, self._judge, self._progress = project, limit, judge, progress
        self._effort = effort
        self.tried: dict[date, Case | None] = {}
        self.played: dict[date, End] = {}
        self._days = days_to_play(self._case(latest) or project.case)

    def is_workable(self, end: date) -> bool:
        """A rush that puts off many of its jobs may finish sooner, but is no plan to offer."""
        if (case := self._case(end)) is None:
            return False
        if end not in self.played:
            self.played[end] = self._play(case, _SECONDS_AN_END, SIFTING)
        return self.played[end].prospect.outcome.service_project.mean >= LEAST_SERVICE

    @property
    def earliest(self) -> date:
        offers = [end for end in self.played if end >= self._project.end or self.is_workable(end)]
        return min(offers, key=lambda end: (self.played[end].holds_by, self.played[end].cost.mean))

    def confirmed(self, end: date) -> End:
        return self._play(self._case(end) or self._project.case, _SECONDS_TO_CONFIRM, REPORTING)

    def _case(self, end: date) -> Case | None:
        project = self._project
        if end not in self.tried:
            as_it_is = project.case if end == project.end else None
            self.tried[end] = _aiming_at(project, self._limit, end) or as_it_is
        return self.tried[end]

    def _play(self, case: Case, seconds: float, purpose: int) -> End:
        seconds *= self._effort
        (prospect,) = self._judge.prospects([case], self._days, seconds, purpose, self._progress)
        return End(prospect, _pace(case), _overdue_as_planned(case))


def _ends_to_try(project: Project, soonest: date) -> list[date]:
    left = (project.end - project.today).days
    step = MONTH // 2 * max(1, math.ceil(left / _MOST_STEPS_SOONER / (MONTH // 2) - 0.5))
    steps = range(-_MOST_STEPS_SOONER, _STEPS_LATER + 1)
    ends = {max(project.end, soonest) + timedelta(count * step) for count in steps}
    ends |= {project.end - timedelta(MONTH), soonest}
    return sorted({end for end in ends if end >= soonest} | {project.end})


def _soonest_possible(project: Project) -> date:
    """Every train has had a visit by then, and every job that cannot move its day."""
    case, first = project.case, _first_day(project.case)
    days = [first + timedelta(_FEWEST_DAYS), *case.state.project_returns]
    days += [*map(min, project.options.values()), *filter(None, project.unplaced.values())]
    if not project.has_roster and case.jobs_left > case.state.jobs_known:
        one_round = first + timedelta(case.settings.visit_days)
        days.append(min(one_round, project.end - timedelta(MONTH)))
    return max(days)


def _aiming_at(project: Project, limit: DayLimit, end: date) -> Case | None:
    """With the jobs left planned afresh. None if the limits do not allow that end."""
    case, settings = project.case, project.case.settings
    changes: dict[str, object] = {"project_demand": "jobs"}
    changes["project_days"] = (end - (settings.project_start or end)).days + 1
    try:
        if settings.jobs_per_week:  # a target that has time to spare keeps it
            spare = max(1.0, settings.jobs_per_week / _pace(case))
            changes["jobs_per_week"] = spare * _pace(case, end)
        other = replace(project, case=replace(case, settings=adjusted(settings, changes, case)))
        if not project.has_roster:
            return other.case
        check_limits([other], limit)
        (choice,) = matched([other], [{}], limit, Weights(move_price=0), Progress())
    except InputError:
        return None
    return other.under(choice)


def _first_day(case: Case) -> date:
    return max(case.state.day, case.settings.project_start or case.state.day)


def _pace(case: Case, end: date | None = None) -> float:
    """The jobs a week that it takes."""
    first = _first_day(case)
    days = ((end or case.settings.project_end or first) - first).days + 1
    return 7 * case.jobs_left / max(_FEWEST_DAYS, days)


def _overdue_as_planned(case: Case) -> float:
    """The simulation charges this only for a job that it puts off itself."""
    days = [job.day for job in case.state.trains if job.day and job.is_planned]
    return sum(overdue_charge(case.rules, day.toordinal()) for day in days)
