"""The planner's steps on one part. Each returns a new part and stores nothing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

from turnstock.common import formats
from turnstock.common.errors import InputError
from turnstock.common.fields import declare
from turnstock.model.rules import assign
from turnstock.model.state import Decision
from turnstock.plan.journal import Closed, Decided, Incident
from turnstock.plan.part import MOST_JOBS_IN_A_DAY, DayRecord, Part
from turnstock.plan.trains import back_on, join_trains, named_twice, not_today, split_trains

Advisor = Callable[[Part], Decision]


@dataclass(frozen=True)
class Noon:
    """What the planner enters for a day. Jobs served that are left empty follow the advice."""

    unplanned: int = declare(
        "New defects", default=0, unit="jobs", minimum=0, maximum=MOST_JOBS_IN_A_DAY
    )
    project: int = declare(
        "New project jobs", default=0, unit="jobs", minimum=0, maximum=MOST_JOBS_IN_A_DAY
    )
    unplanned_served: int | None = declare(
        "Defects served", default=None, unit="jobs", minimum=0, maximum=MOST_JOBS_IN_A_DAY,
        help="Leave it empty to follow the advice.",
    )  # fmt: skip
    project_served: int | None = declare(
        "Project jobs served", default=None, unit="jobs", minimum=0, maximum=MOST_JOBS_IN_A_DAY,
        help="Leave it empty to follow the advice.",
    )  # fmt: skip
    project_absent: int = declare(
        "Delayed trains not back", default=0, unit="jobs", minimum=0, maximum=MOST_JOBS_IN_A_DAY,
        help="Expected back today, but not in the depot. Enter them as new jobs when they come.",
    )  # fmt: skip
    trains: str = declare(
        "Train numbers", default="", help="Optional: the trains that wait or are delayed."
    )
    trains_served: str = declare(
        "Trains that get a part", default="",
        help="With commas between them. Also a train of the project that came unannounced.",
    )  # fmt: skip
    trains_put_off: str = declare(
        "Trains that get no part", default="", help="Their jobs move to their next visit."
    )
    trains_absent: str = declare(
        "Trains that did not come", default="",
        help="Their jobs move to their next visit, at no cost.",
    )  # fmt: skip

    @classmethod
    def of(cls, record: DayRecord) -> Noon:
        """What closes that day in the same way again."""
        closed, served = record.closed, record.closed.trains_served
        put_off = [job.train for job in record.trains if served and job.train not in served]
        return cls(
            closed.unplanned, closed.project, closed.unplanned_served, closed.project_served,
            closed.project_absent, closed.trains, join_trains(served or ()), join_trains(put_off),
            join_trains(closed.trains_absent or ()),
        )  # fmt: skip


def deciding(part: Part, chosen: Decision, advised: Decision | None = None) -> Decided:
    """The morning's entry. It leaves out the orders that the shop has answered about today."""
    decided = Decided(chosen, advised).without(part.answered_today)
    is_about_orders = decided.chosen.expedite or part.answered_today
    return replace(decided, due=part.expedited_due) if is_about_orders else decided


def reported(part: Part, incident: Incident) -> Part:
    """A refusal gives an order its old date back, unless the shop has promised a later one."""
    after = part.after(incident)
    if incident.kind == "refused":
        before, now = (
            {order.key: order.due for order in one.state.orders} for one in (part, after)
        )
        if (promised := before.get(incident.order, part.day)) > max(now[incident.order], part.day):
            after.record(Incident("promised", incident.order, due=promised))
    return after


def closing(part: Part, noon: Noon, decision: Decision) -> Closed:
    """The day's closing entry: `decision` shares out the parts, unless `noon` overrules it."""
    rules, favoured, put_off = part.rules, *_trains_named(noon)
    absent = split_trains(noon.trains_absent) or None
    at_noon = part.at_noon(Closed(0, 0, 0, 0, trains_served=favoured, trains_absent=absent))
    unplanned, project = at_noon.jobs_carried
    unplanned += noon.unplanned
    project += noon.project - noon.project_absent
    advised = assign(rules, part.stock, unplanned, project, decision.level, decision.project_first)
    unplanned_served, project_served = noon.unplanned_served, noon.project_served
    if project_served is None and not len(favoured) <= advised[1] <= project - len(put_off):
        project_served = max(len(favoured), min(advised[1], project - len(put_off)))
    if unplanned_served is None:
        left = part.stock - (project_served or 0) * rules.parts_per_job
        unplanned_served = advised[0] if project_served is None else max(0, min(unplanned, left))
    if project_served is None:
        left = max(0, part.stock - unplanned_served)
        project_served = max(len(favoured), min(advised[1], left // rules.parts_per_job))
    closed = Closed(
        noon.unplanned,
        noon.project,
        unplanned_served,
        project_served,
        advised,
        noon.project_absent,
        noon.trains,
        trains_absent=absent,
    )
    if favoured or put_off:
        served = _trains_served(at_noon, project, project_served, favoured, put_off)
        closed = replace(closed, trains_served=served)
    return part.dated(closed)


def _trains_named(noon: Noon) -> tuple[tuple[str, ...], tuple[str, ...]]:
    favoured, put_off = split_trains(noon.trains_served), split_trains(noon.trains_put_off)
    if twice := [train for train in put_off if train in favoured]:
        raise named_twice(twice[0], "trains_put_off")
    return favoured, put_off


def _trains_served(
    part: Part, jobs: int, served: int, favoured: Sequence[str], put_off: Sequence[str]
) -> tuple[str, ...]:
    """The parts that the planner's word leaves over go to whoever is back last, as by the rule."""
    trains, usual = part.trains_today, part.day + timedelta(part.settings.visit_days)
    if strangers := [train for train in put_off if train not in [job.train for job in trains]]:
        raise not_today(strangers[0], "trains_put_off")
    queue = [(usual, "")] * (jobs - len(trains))
    queue += [
        (back_on(job, part.day, usual), job.train)
        for job in trains
        if job.train not in (*favoured, *put_off)
    ]
    queue.sort(key=lambda waiting: waiting[0])
    delayed = max(0, len(queue) + len(favoured) - served)
    lucky = {*favoured, *(train for _, train in queue[delayed:])}
    return tuple(job.train for job in trains if job.train in lucky)


def close_days(part: Part, noons: Sequence[Noon], advisor: Advisor) -> Part:
    """Close a day for each noon. A morning that was never decided asked the shop for nothing."""
    part = part.after()
    for noon in noons:
        if part.decided is None:
            advised = advisor(part)
            part.record(deciding(part, replace(advised, expedite=()), advised))
        assert part.decided is not None
        try:
            part.record(closing(part, noon, part.decided.chosen))
        except InputError as error:
            if len(noons) == 1:
                raise
            message = f"{formats.full_date(part.day)}: {error}"
            raise InputError(message, error.problems[0].field) from None
    return part
