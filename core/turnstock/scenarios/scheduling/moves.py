"""What it costs to move one train's job to each of its other visits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from turnstock.common import formats
from turnstock.common.estimates import Estimate
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.model.rules import overdue_charge
from turnstock.model.state import Case, Job
from turnstock.model.weeks import week_start
from turnstock.plan.contents import Contents
from turnstock.plan.fleet.jobs import open_job
from turnstock.plan.fleet.roster import open_visits, visit_after
from turnstock.scenarios.matching.depot import projects_in
from turnstock.scenarios.matching.limits import excesses
from turnstock.scenarios.matching.projects import DayLimit, Project
from turnstock.scenarios.matching.strain import forecast_risk
from turnstock.scenarios.scheduling.judging import (
    SECONDS_TO_REPORT,
    Judge,
    Prospect,
)
from turnstock.scenarios.scheduling.report import is_doubtful

_MOST_SECONDS = 5.0
_NOTABLE_CHANCE, _NOTABLE_JOBS = 0.05, 0.2
_SLIGHT = 0.01  # of the cost: a move and the move back can both seem to save this much


@dataclass(frozen=True)
class MovePrice:
    """`extra` is in euros more than now. `warning` names a limit that the move would pass."""

    day: date
    extra: Estimate
    text: str
    warning: str
    prospect: Prospect

    @property
    def is_clear(self) -> bool:
        return _is_clear(self.extra, self.prospect)


def price_moves(
    contents: Contents, part_id: str, train: str, progress: Progress | None = None
) -> list[MovePrice]:
    """For its open visits up to the project's end, and the first one after that."""
    progress, job = progress or Progress(), open_job(contents.part(part_id), train)
    (project,), limit = projects_in(contents, [part_id])
    if not (days := _other_visits(project, job)):
        return []
    cases = [project.case, *(_moved(project.case, job, day) for day in days)]
    progress.report(0, tr("Trying the train's other visits…"))
    judge = Judge.of(contents, part_id, project.case, progress.silent())
    seconds = min(SECONDS_TO_REPORT, _MOST_SECONDS / len(cases))
    now, *moved = judge.reported(project, cases, progress, seconds=seconds)
    prices = []
    for day, prospect in zip(days, moved, strict=True):
        extra = now.saving_on(prospect)
        unseen = _unseen_cost(project, job, day) - _unseen_cost(project, job, job.day)
        extra = replace(extra, mean=extra.mean + unseen)
        warning = _warning(project, limit, train, day)
        prices.append(MovePrice(day, extra, _text(extra, now, prospect), warning, prospect))
    return prices


def best_move(prices: Sequence[MovePrice]) -> str:
    """For a job that has its day. A saving that comes with a warning is not advised."""
    gains = [one for one in prices if one.is_clear and one.extra.mean < 0]
    safe = (one for one in gains if not one.warning)
    if best := min(safe, key=lambda one: one.extra.mean, default=None):
        return tr("Best to move it to {day}.", day=formats.day_and_date(best.day))
    return tr("Safest to leave it there.") if gains else tr("Best to leave it there.")


def _other_visits(project: Project, job: Job) -> list[date]:
    if not job.visits:
        return []
    settings, roster_end = project.case.settings, project.roster_end
    first = max(project.today, settings.project_start or project.today)
    last = visit_after(job, settings.visit_days, roster_end, max(project.end, first - timedelta(1)))
    visits = open_visits(job, settings.visit_days, roster_end, first, last)
    return [day for day in visits if day != job.day]


def _moved(case: Case, job: Job, day: date) -> Case:
    return case.with_trains(
        replace(job, day=day) if one == job else one for one in case.state.trains
    )


def _unseen_cost(project: Project, job: Job, day: date | None) -> float:
    """Of a visit that is, or may be, past the end. A simulation charges only what it puts off."""
    if day and day > project.end:
        return overdue_charge(project.rules, day.toordinal())
    return forecast_risk(project, job, day)[1] if day else 0.0


def _is_clear(extra: Estimate, prospect: Prospect) -> bool:
    return extra.is_clear and abs(extra.mean) >= max(1, _SLIGHT * prospect.cost.mean)


def _text(extra: Estimate, now: Prospect, moved: Prospect) -> str:
    """It names differences only, since the page has the plan's own figures."""
    cost = tr("No clear difference in cost.")
    if _is_clear(extra, moved):
        wording = (
            tr("Costs about {amount} more.") if extra.mean > 0 else tr("Saves about {amount}.")
        )
        cost = wording.format(amount=formats.money(abs(extra.mean), 0))
    return " ".join([cost, *_effects(now, moved)])


def _effects(now: Prospect, moved: Prospect) -> Iterator[str]:
    if (gain := moved.on_time.mean - now.on_time.mean) >= _NOTABLE_CHANCE:
        yield tr("Finishing on time becomes more likely.")
    elif gain <= -_NOTABLE_CHANCE:
        chance = formats.rough_chance(moved.on_time.mean)
        yield tr("The chance of finishing on time falls to {chance}.", chance=chance)
    if (more := moved.outcome.jobs_delayed - now.outcome.jobs_delayed) >= _NOTABLE_JOBS:
        yield tr("More jobs will get no part.")
    elif more <= -_NOTABLE_JOBS:
        yield tr("Fewer jobs will go without a part.")


def _warning(project: Project, limit: DayLimit, train: str, day: date) -> str:
    if day > project.end:
        return tr("This visit is after the project's end.")
    choice = {other: on for other, on in project.current.items() if other in project.options}
    passed = excesses([project], [{**choice, train: day}], limit)
    own = (one for one in passed if one.day == (week_start(day) if one.project else day))
    doubt = [tr("This forecast visit may well fall after the end.")]
    return " ".join([*map(str, own), *doubt * is_doubtful(project, train, day)])
