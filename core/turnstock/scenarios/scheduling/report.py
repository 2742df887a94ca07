"""Schedules as a report: the answer, the moves to approve, and the workshop's lists."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.report import Column, Format, Glance, Report, Table
from turnstock.common.states import Figure
from turnstock.plan.fleet import jobs
from turnstock.plan.fleet.roster import Roster, by_number
from turnstock.plan.views.trains import list_warnings, named
from turnstock.plan.views.workshop import workshop_tables
from turnstock.scenarios.comparison import change_figure, less_sure, main_saving, service_columns
from turnstock.scenarios.matching.projects import Choice, Project
from turnstock.scenarios.matching.strain import forecast_risk
from turnstock.scenarios.scheduling.judging import Prospect, shares_of
from turnstock.scenarios.scheduling.search import Schedule
from turnstock.scenarios.simulator.engine import Total

_NOTABLE = 0.1  # a chance


def schedule_report(schedules: Sequence[Schedule], roster: Roster) -> Report:
    planned = [jobs.planned(one.part, roster, one.changes) for one in schedules]
    tables = [_summary(schedules), moves_table(schedules), *workshop_tables(planned, roster)]
    warnings = [
        f"{one.part.id}: {text}"
        for one in schedules
        for text in (
            *unplaced_warnings(one.project),
            *forecast_warnings(one.project, one.choice),
            *list_warnings(one.part),
        )
    ]
    has_new_jobs = any(len(one.changes) > len(one.moves) for one in schedules)
    only_moves = len(schedules) == 1 and schedules[0].moves and not has_new_jobs
    return Report(
        tr("The jobs, train by train"),
        headline(schedules),
        [consequences(schedules[0])] if len(schedules) == 1 else [],
        warnings,
        [table for table in tables if table.rows],
        data=schedules_json(schedules),
        figures=_figures(schedules[0]) if len(schedules) == 1 else (),
        details=[method_note()],
        main_tables=1 + any(one.moves for one in schedules) + has_new_jobs,
        glance=Glance(_with_its_catch(schedules[0]), table=tables[1]) if only_moves else None,
    )


def schedules_json(schedules: Sequence[Schedule]) -> dict[str, Any]:
    return {"parts": list(map(_as_json, schedules))}


def _as_json(one: Schedule) -> dict[str, Any]:
    unplaced, outcome = one.project.unplaced, one.prospect.outcome
    ends = [day for day in unplaced.values() if day]
    return {
        "part": one.part.id,
        "jobs": [{"train": train, "date": day.isoformat()} for train, day in one.jobs],
        "unplaced": sorted(unplaced, key=by_number),
        "end_to_place_all": max(ends).isoformat() if ends else None,
        "moves": [
            {"train": train, "from": old.isoformat(), "to": new.isoformat()}
            for train, old, new in one.moves
        ],
        "total_cost": one.prospect.cost.mean,
        "total_cost_se": one.prospect.cost.standard_error,
        "cost_after_end": outcome.mean(Total.COST_AFTER_END).mean,
        "service_unplanned": outcome.service_unplanned.mean,
        "service_project": outcome.service_project.mean,
        "on_time_chance": one.prospect.on_time.mean,
    }


def headline(schedules: Sequence[Schedule]) -> str:
    moves = sum(len(one.moves) for one in schedules)
    new = sum(len(one.changes) for one in schedules) - moves
    said = [trn("{n} job gets a visit.", "{n} jobs get a visit.", new)] if new else []
    if moves:
        said.append(trn("{n} job moves.", "{n} jobs move.", moves))
    if len(schedules) == 1 and (before := schedules[0].before):
        said += _saving(before, schedules[0].prospect)
    return " ".join(said) or tr("No move pays. The jobs can stay where they are.")


def _with_its_catch(one: Schedule) -> str:
    before, after = (each.on_time.mean for each in (one.before or one.prospect, one.prospect))
    return " ".join([headline([one]), *less_sure(before, after)])


def _rounded_costs(*prospects: Prospect) -> list[float]:
    return [formats.roughly(one.cost.mean, prospects[0].cost.mean) for one in prospects]


def _saving(before: Prospect, after: Prospect) -> list[str]:
    old, new = _rounded_costs(before, after)
    if old <= new or not after.saving_on(before).is_clear:
        return []
    saves = tr("That saves about {saving}.", saving=formats.money(old - new, 0))
    return list(filter(None, [saves, main_saving(before.outcome, after.outcome)]))


def _figures(one: Schedule) -> list[Figure]:
    both = before, after = one.before or one.prospect, one.prospect
    costs = [formats.money(cost, 0) for cost in _rounded_costs(*both)]
    chances = [formats.rough_chance(each.on_time.mean) for each in both]
    served = [shares_of(each)["project"] for each in both]
    is_less_sure = after.on_time.mean < before.on_time.mean
    figures = [
        change_figure(tr("Cost to come"), "cash", costs[0], costs[1]),
        change_figure(tr("Chance on time"), "calendar-check", chances[0], chances[1], is_less_sure),
        change_figure(tr("Jobs served at once"), "package-variant-closed", served[0], served[1]),
    ]
    return figures if one.before else [figure._replace(note="") for figure in figures]


def consequences(one: Schedule) -> str:
    text = prospect_text(one.prospect)
    if (saving := one.saving) and one.before and saving.is_clear and saving.mean > 0:
        text += " " + tr(
            "Without the moves, {unplanned} of defects and {project} of project jobs would get a "
            "part, and the chance would be {chance}.",
            **shares_of(one.before),
        )
    return text


def prospect_text(prospect: Prospect) -> str:
    return tr(
        "Expect {cost} in fees and shortages up to {end}, with a part for {unplanned} of defects "
        "and {project} of project jobs. The chance of finishing on time is {chance}.",
        cost=formats.money(prospect.cost.mean, 0),
        end=formats.full_date(prospect.end),
        **shares_of(prospect),
    )


def method_note() -> str:
    return tr(
        "Plans are compared by simulation under the part's policy, until one lead time after the "
        "project's end. The figures take every visit, listed or forecast, to come on its day."
    )


def unplaced_warnings(project: Project) -> Iterator[str]:
    """The trains that are left out, by the end date that would take them in."""
    by_end: dict[date | None, list[str]] = {}
    for train in sorted(project.unplaced, key=by_number):
        by_end.setdefault(project.unplaced[train], []).append(train)
    if unknown := by_end.pop(None, None):
        yield tr("No visit is known of {trains}.", trains=named(unknown))
    ends = sorted(filter(None, by_end))
    if late := [f"{train} ({formats.short_date(end)})" for end in ends for train in by_end[end]]:
        yield tr(
            "No usable visit before the project ends: {trains}. An end on {day} would take in all.",
            trains=named(late),
            day=formats.full_date(ends[-1]),
        )


def is_doubtful(project: Project, train: str, day: date) -> bool:
    return day <= project.end and forecast_risk(project, project.jobs[train], day)[0] > _NOTABLE


def forecast_warnings(project: Project, choice: Choice) -> Iterator[str]:
    if doubtful := [train for train, day in choice.items() if is_doubtful(project, train, day)]:
        yield tr(
            "Planned on a forecast visit that may well fall after the end: {trains}. The figures "
            "hold if they come as forecast, so plan again when the roster is longer.",
            trains=named(sorted(doubtful, key=by_number)),
        )


def _summary(schedules: Sequence[Schedule]) -> Table:
    columns = [
        Column(tr("Part"), Format.TEXT),
        Column(tr("Jobs"), digits=0),
        Column(tr("Moves"), digits=0),
        Column(tr("Total cost"), Format.MONEY, 0),
        Column(tr("The moves save"), Format.MONEY, 0),
        *service_columns(),
        Column(tr("On time"), Format.PERCENT, 0),
    ]
    rows = [
        (
            one.part.name, len(one.choice), len(one.moves), one.prospect.cost, one.saving,
            outcome.service_unplanned, outcome.service_project, one.prospect.on_time,
        )
        for one in schedules
        for outcome in [one.prospect.served]
    ]  # fmt: skip
    idle = () if any(one.moves for one in schedules) else (2, 4)
    return Table(tr("Cost and service"), columns, rows, idle=idle)


def moves_table(schedules: Sequence[Schedule]) -> Table:
    columns = [Column(label, Format.TEXT) for label in (tr("Part"), tr("Train"))]
    columns += [Column(label, Format.DATE) for label in (tr("Was planned for"), tr("Moves to"))]
    rows = [(one.part.id, *move) for one in schedules for move in one.moves]
    return Table(tr("Moves"), columns, rows, idle=(0,) if len(schedules) == 1 else ())
