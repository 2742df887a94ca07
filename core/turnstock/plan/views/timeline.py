"""One part on one date axis: its stock, its orders, its trains and its shop's closed days."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.states import State
from turnstock.model.rules import next_open_day
from turnstock.plan.part import Part
from turnstock.plan.views.attention import date_gained, order_title
from turnstock.plan.views.briefing import Briefing
from turnstock.policies.outlook import Outlook

_FEWEST_DAYS_BACK, _MOST_DAYS_BACK = 14, 60


class Mark(NamedTuple):
    """What comes on one day. Expedited units also have the days on which they `were` due."""

    number: int
    state: State
    lines: tuple[str, ...]
    name: str = ""
    were: tuple[date, ...] = ()


@dataclass(frozen=True)
class PartTimeline:
    first: date
    today: date
    last: date
    past: Sequence[int]  # each morning's stock, from `first` until yesterday
    waited: Sequence[int]  # trains, from `first` until today
    expected: Sequence[int]  # from today on, as are the next four
    low: Sequence[int]
    high: Sequence[int]
    as_advised: Sequence[int]  # empty unless the planner's own choice is in view
    unaided: Sequence[int]  # without the advised orders; empty unless those are in view
    kept: Sequence[int]  # from `first` on
    arrivals: Mapping[date, Mark]
    trains: Mapping[date, Mark]
    closed: Sequence[date]

    def story(self, day: date) -> str:
        """All that is known of one day."""
        place, ahead = (day - self.first).days, (day - self.today).days
        lines = [formats.as_opening(formats.weekday_date(day))]
        if 0 <= place < len(self.past) or ahead == 0:
            lines.append(tr("{n} on the shelf", n=[*self.past, self.expected[0]][place]))
        elif 0 < ahead < len(self.expected):
            wording = tr("About {n} on the shelf, most likely {low} to {high}")
            lines.append(
                wording.format(n=self.expected[ahead], low=self.low[ahead], high=self.high[ahead])
            )
        if 0 <= place < len(self.kept) and self.kept[place]:
            lines.append(tr("{n} kept for defects", n=self.kept[place]))
        if 0 <= place < len(self.waited) and self.waited[place]:
            lines.append(trn("{n} train waits", "{n} trains wait", self.waited[place]))
        for marks in (self.arrivals, self.trains):
            lines += marks[day].lines if day in marks else ()
        return "\n".join([*lines, *([tr("Shop closed")] if day in self.closed else [])])


def timeline_of(briefing: Briefing, advised: Outlook) -> PartTimeline:
    part, outlook = briefing.part, briefing.outlook
    history = part.history[-min(_MOST_DAYS_BACK, max(_FEWEST_DAYS_BACK, outlook.days // 2)) :]
    first, arrivals = part.day - timedelta(len(history)), _arrivals(briefing)
    dues = [day for due, mark in arrivals.items() for day in (due, *mark.were)]
    last = min(
        max([part.day + timedelta(outlook.days - 1), *dues]), part.day + timedelta(2 * outlook.days)
    )
    days = range(first.toordinal(), last.toordinal() + 1)
    low, expected, high = outlook.stock.T.tolist()
    ahead = [briefing.decision.level] + [briefing.advised.level] * (outlook.days - 1)
    return PartTimeline(
        first,
        part.day,
        last,
        [record.stock for record in history],
        [*(record.evening.waiting for record in history), part.state.waiting],
        expected,
        low,
        high,
        advised.stock[:, 1].tolist() if briefing.decision != briefing.advised else [],
        _unaided(briefing),
        [record.level for record in history] + ahead,
        {day: mark for day, mark in arrivals.items() if day <= last},
        {day: mark for day, mark in _trains(part).items() if day <= last},
        [date.fromordinal(day) for day in days if next_open_day(part.rules, day) != day],
    )


def _unaided(briefing: Briefing) -> list[int]:
    """Until the orders would have come. After that, jobs put off would leave more on the shelf."""
    if briefing.unaided is None or briefing.decision != briefing.advised:
        return []
    days = (max(one.due for one in briefing.requests()) - briefing.part.day).days
    return list(briefing.unaided.stock[:days, 1].tolist())


def _add(marks: dict[date, Mark], day: date, mark: Mark) -> None:
    if old := marks.get(day):
        gravest = min(old.state, mark.state, key=list(State).index)
        mark = Mark(
            old.number + mark.number, gravest, old.lines + mark.lines, "", old.were + mark.were
        )
    marks[day] = mark


def _arrivals(briefing: Briefing) -> dict[date, Mark]:
    """An overdue order stands on today."""
    today, marks = briefing.part.day, dict[date, Mark]()
    requests = {request.order: request for request in briefing.requests()}
    for order in briefing.part.case.state.orders:
        units = trn("{n} unit", "{n} units", order.quantity)
        about = f"{order_title(briefing.part, order.key)}: {units}"
        if request := requests.get(order.key):
            lines = (f"{about}, {date_gained(request.new_due, request.due)}",)
            mark = Mark(order.quantity, State.ACTION, lines, were=(request.due,))
            _add(marks, request.new_due, mark)
        elif order.due <= today:
            late = tr("overdue since {day}", day=formats.day_and_date(order.due))
            _add(marks, today, Mark(order.quantity, State.RISK, (f"{about}, {late}",)))
        else:
            _add(marks, order.due, Mark(order.quantity, State.QUIET, (about,)))
    return marks


def _trains(part: Part) -> dict[date, Mark]:
    state, marks = part.state, dict[date, Mark]()
    for job in state.trains:
        if job.is_planned and job.day:
            line = tr("Train {train} comes for its job", train=job.train)
            tone = State.RISK if job.delayed_from else State.QUIET
            _add(marks, job.day, Mark(1, tone, (line,), job.train))
    for day, jobs in [*state.project_returns.items(), *state.unplanned_returns.items()]:
        line = trn("{n} delayed job comes back", "{n} delayed jobs come back", jobs)
        _add(marks, day, Mark(jobs, State.RISK, (line,)))
    return marks
