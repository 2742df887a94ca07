"""Sentences about a part that need no policy: its state, its noon and what its settings imply."""

from datetime import date

from turnstock.common import formats
from turnstock.common.formats import money, short_date
from turnstock.common.language import tr, trn
from turnstock.model.rules import project_goes_first, rules_of
from turnstock.model.settings import Settings
from turnstock.plan.journal import Closed
from turnstock.plan.part import Part
from turnstock.plan.views.trains import named, noon_trains


def arrivals_line(part: Part) -> str:
    arrivals = [
        trn("{n} unit sent on {day}", "{n} units sent on {day}", o.quantity, day=day)
        for o in part.arrived_today
        for day in [formats.day_and_date(o.sent)]
    ]
    if not arrivals:
        return tr("Nothing arrives today.")
    return tr("Arrived today: {orders}.", orders=formats.listing(arrivals))


def carried_line(part: Part, *, with_trains: bool = True) -> str:
    """The jobs that are there before the planner enters any."""
    unplanned, project = part.jobs_carried
    trains, lines = [job.train for job in part.trains_today], []
    if trains and with_trains:
        lines.append(tr("Planned for today, and already counted: {trains}.", trains=named(trains)))
    if jobs := _jobs(unplanned, project - len(trains)):
        lines.append(tr("Already counted, from earlier days: {jobs}.", jobs=jobs))
    return " ".join(lines)


def assignment(part: Part, closed: Closed) -> str:
    """Who gets a part and who does not. Raises InputError if `closed` is impossible."""
    record = part.after(closed).history[-1]
    evening, back = record.evening, short_date(closed.back or part.day)
    if not record.evening.unplanned_jobs and not record.evening.project_jobs:
        return tr("No demand today.")
    lucky = closed.trains_served or ()
    served = _jobs(closed.unplanned_served, closed.project_served - len(lucky), lucky)
    put_off = [one for one in noon_trains(part, closed) if not (one.gets_part or one.is_absent)]
    sentences = [tr("Give parts to {jobs}.", jobs=served) if served else tr("Give out no parts.")]
    if evening.waiting:
        cost = money(evening.unavailability_cost)
        sentences.append(
            trn(
                "{n} train waits, at {cost} a day.",
                "{n} trains wait, at {cost} a day.",
                evening.waiting,
                cost=cost,
            )
        )
    if delayed := _jobs(evening.unplanned_delayed, evening.project_delayed - len(put_off)):
        waiting_cost = evening.unavailability_cost if evening.waiting else 0
        named_cost = sum(one.delay_cost for one in put_off)
        cost = money(record.cost - record.evening.fees - waiting_cost - named_cost)
        sentences.append(
            tr("Put off {jobs} until {day}, at {cost}.", jobs=delayed, day=back, cost=cost)
        )
    sentences += [
        tr(
            "Put off {jobs} until {day}, at {cost}.",
            jobs=named([one.train]),
            day=short_date(one.back),
            cost=money(one.delay_cost),
        )
        for one in put_off
    ]
    if closed.advised and closed.advised != (closed.unplanned_served, closed.project_served):
        advised = _jobs(*closed.advised) or tr("nobody")
        sentences.append(tr("The advice was to serve {jobs}.", jobs=advised))
    return " ".join(sentences)


def _jobs(unplanned: int, project: int, trains: tuple[str, ...] = ()) -> str:
    jobs = []
    if unplanned:
        jobs.append(trn("{n} defect", "{n} defects", unplanned))
    if trains:
        jobs.append(named(trains))
    if project:
        jobs.append(trn("{n} project job", "{n} project jobs", project))
    return formats.listing(jobs)


def defects_a_month(settings: Settings) -> str:
    return tr("Now {n} a month.", n=formats.number(30 * settings.unplanned_mean, 1))


def derived_figures(settings: Settings) -> list[tuple[str, str]]:
    """What follows from the settings, as (label, value)."""
    rate, start, end = settings.planned_rate, settings.project_start, settings.project_end
    units_a_day = settings.unplanned_mean + rate * settings.parts_per_job
    in_repair = formats.number(units_a_day * settings.repair_days, 1)
    figures = [
        (tr("Project jobs a month"), formats.number(30 * rate, 1)),
        (tr("Units in repair, without expediting"), in_repair),
        (
            tr("Burstiness of defects (1 is steady)"),
            formats.number(settings.unplanned_burstiness, 2),
        ),
    ]
    if start and end:
        rules, days = rules_of(settings, start), range(start.toordinal(), end.toordinal() + 1)
        switch = next((day for day in days if project_goes_first(rules, day)), None)
        first = formats.full_date(date.fromordinal(switch)) if switch else tr("never")
        figures.append((tr("Published rules put the project first from"), first))
    return figures
