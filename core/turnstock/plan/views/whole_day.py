"""One open day of the whole depot, ready to show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from turnstock.common.language import tr, trn
from turnstock.common.states import Figure, State, Status
from turnstock.model.state import Decision
from turnstock.plan.contents import Contents
from turnstock.plan.part import Part
from turnstock.plan.views.attention import Task, day_figures, in_order_of_need, task_of
from turnstock.plan.views.briefing import Briefing, appraise
from turnstock.plan.views.reports import day_headline
from turnstock.plan.views.requests import Overdue, ShopList, overdue_orders, shop_lists


@dataclass(frozen=True)
class WholeDay:
    day: date
    everything: list[Briefing]  # also of the parts that stand on another day
    briefings: Sequence[Briefing]
    undecided: Sequence[Briefing]
    headline: str
    figures: Mapping[str, Figure]
    tasks: Sequence[Task]
    lists: Sequence[ShopList]
    assumed: Sequence[Part]
    overdue: Sequence[Overdue]

    def status_on(self, today: date) -> Status | None:
        if (ago := (today - self.day).days) > 0:
            return Status(State.RISK, trn("{n} day ago", "{n} days ago", ago))
        return Status(State.QUIET, tr("Still to come")) if ago else None


def are_current(briefings: Sequence[Briefing], contents: Contents) -> bool:
    parts = contents.parts
    return len(parts) == len(briefings) and all(parts.get(b.part.id) is b.part for b in briefings)


def whole_day(
    contents: Contents,
    briefings: Sequence[Briefing],
    day: date,
    drafts: Mapping[Part, Decision],
    earlier: WholeDay | None = None,
) -> WholeDay:
    """`drafts` are choices not yet accepted. Rows of the `earlier` day that hold are used again."""
    everything = [
        Briefing.of(one.part, *appraise(contents, one.part), drafts[one.part])
        if one.part in drafts
        else one
        for one in briefings
    ]
    todays = [briefing for briefing in everything if briefing.part.day == day]
    known = {id(task.briefing): task for task in earlier.tasks} if earlier else {}
    tasks = in_order_of_need(known.get(id(briefing)) or task_of(briefing) for briefing in todays)
    return WholeDay(
        day,
        everything,
        todays,
        [briefing for briefing in todays if not briefing.is_decided],
        day_headline(todays),
        day_figures(tasks),
        tasks,
        shop_lists(todays, contents.parts.values()),
        [task.briefing.part for task in tasks if task.assumed],
        overdue_orders(briefing.part for briefing in todays),
    )
