"""End dates that have been played, and how a report tells of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from turnstock.common import formats
from turnstock.common.estimates import Estimate
from turnstock.common.language import tr
from turnstock.common.report import Column, Format, Marker, Report, Series, Table, Value, XYChart
from turnstock.scenarios.comparison import service_columns
from turnstock.scenarios.scheduling.judging import HOLDS, Prospect, shares_of

MONTH = 30
_NEARLY_ALL = 0.98
LEAST_SERVICE = 0.9  # of project jobs, for a sooner end to be offered


@dataclass(frozen=True)
class End:
    """A plan that aims at one end date. All are played for equally many days."""

    prospect: Prospect
    jobs_a_week: float
    overdue_as_planned: float

    @property
    def day(self) -> date:
        return self.prospect.end

    @property
    def cost(self) -> Estimate:
        cost = self.prospect.whole_cost
        return replace(cost, mean=cost.mean + self.overdue_as_planned)

    @property
    def holds_by(self) -> date:
        return self.prospect.finished_by(HOLDS)


@dataclass(frozen=True)
class Ends:
    curve: Sequence[End]
    today: End
    sooner: End | None  # by a month, if that can be planned
    earliest: End  # the one that holds soonest
    soonest_possible: date | None  # for the trains' visits
    as_planned: Prospect | None = None  # where jobs have their days, which `today` chooses afresh

    @property
    def pays_to_plan_again(self) -> bool:
        return self.as_planned is not None and self.as_planned.cost.low > self.today.cost.high

    def extra(self, end: End) -> float:
        return end.cost.mean - self.today.cost.mean

    def as_json(self) -> dict[str, Any]:
        return {
            "jobs_per_week": self.today.jobs_a_week,
            "month_sooner_cost": self.sooner and self.extra(self.sooner),
            "earliest_end": self.earliest.holds_by.isoformat(),
            "earliest_end_cost": self.extra(self.earliest),
        }


def ends_report(ends: Ends) -> Report:
    return Report(
        tr("Pace and end date"),
        earliest_text(ends),
        [sooner_text(ends)],
        tables=[ends_table(ends)],
        charts=[cost_chart(ends), _chance_chart(ends)],
        data=ends.as_json(),
        details=[method_note()],
    )


def _afresh_note(ends: Ends) -> list[str]:
    now, afresh = ends.as_planned, ends.today.cost
    if now is None or not ends.pays_to_plan_again:
        return []
    text = tr(
        "Planning the jobs again for the same end may save up to {amount}. Plan the jobs shows "
        "the moves first.",
        amount=formats.money(formats.roughly(now.cost.mean - afresh.mean, now.cost.mean), 0),
    )
    return [text]


def with_ends(report: Report, ends: Ends) -> Report:
    """An agreement's report, with the project's own terms."""
    note = tr("On the proposed terms: {text}", text=f"{sooner_text(ends)} {earliest_text(ends)}")
    return replace(
        report,
        notes=[*report.notes[:2], note, *report.notes[2:]],
        tables=[*report.tables, ends_table(ends)],
        charts=[*report.charts[:2], cost_chart(ends), *report.charts[2:]],
        data={**report.data, **ends.as_json()},
    )


def method_note() -> str:
    return tr(
        "For each end date the jobs left are planned afresh, or spread evenly where there is no "
        "roster. Firm and pinned jobs stay. All are played for equally many days, until the last "
        "units are back. A sooner end is offered only if {share} of its jobs get their part.",
        share=formats.percent(LEAST_SERVICE),
    )


def sooner_text(ends: Ends) -> str:
    if (sooner := ends.sooner) is None:
        soonest = ends.soonest_possible
        if soonest and (ends.today.day - soonest).days < MONTH:
            wording = tr("A month sooner is not possible: the last job cannot come before {day}.")
            return wording.format(day=formats.day_and_date(soonest))
        return tr("A month sooner does not fit the time left or the limits on jobs.")
    return tr(
        "Planning for a month sooner, {day}, {costs}, and is on time with a chance of {chance}. It "
        "takes {pace} jobs a week, with a part for {unplanned} of defects and {project} of project "
        "jobs.",
        day=formats.day_and_date(sooner.day),
        **_terms(ends, sooner),
    )


def earliest_text(ends: Ends) -> str:
    return tr(
        "The earliest end that you can promise is {day}: it holds nine times in ten if the last "
        "job is planned by {aim}. That takes {pace} jobs a week and {costs}, with a part for "
        "{unplanned} of defects and {project} of project jobs.",
        day=formats.day_and_date(ends.earliest.holds_by),
        aim=formats.day_and_date(min(ends.earliest.day, ends.earliest.holds_by)),
        **_terms(ends, ends.earliest),
    )


def _terms(ends: Ends, end: End) -> dict[str, str]:
    extra, noise = ends.extra(end), end.prospect.saving_on(ends.today.prospect).margin
    costs = tr("costs about {amount} more") if extra > 0 else tr("saves about {amount}")
    if abs(extra) <= max(1, noise):
        costs = tr("costs about the same")
    return {
        "costs": costs.format(amount=formats.money(abs(extra), 0)),
        "pace": formats.number(end.jobs_a_week, 1),
        **shares_of(end.prospect),
    }


def ends_table(ends: Ends) -> Table:
    columns = [
        Column(tr("Choice"), Format.TEXT),
        Column(tr("Project end"), Format.DATE),
        Column(tr("Last job planned by"), Format.DATE),
        Column(tr("Jobs a week"), digits=1),
        Column(tr("Fees and shortages"), Format.MONEY, 0),
        *service_columns(),
        Column(tr("On time"), Format.PERCENT, 0),
    ]
    same_end = tr("Same end, planned afresh") if ends.as_planned else tr("The present end")
    choices = [
        (same_end, ends.today, ends.today.day),
        (tr("A month sooner"), ends.sooner, ends.today.day - timedelta(MONTH)),
        (tr("Earliest promise, with slack"), ends.earliest, ends.earliest.holds_by),
    ]
    rows: list[Sequence[Value]] = [
        (
            name, day, min(day, end.day), end.jobs_a_week, end.cost,
            end.prospect.outcome.service_unplanned, end.prospect.outcome.service_project,
            replace(end.prospect, end=day).on_time,
        )
        for name, end, day in choices
        if end
    ]  # fmt: skip
    note = tr("Extra costs are counted from “{row}”.", row=same_end)
    if now := ends.as_planned:
        services = now.served.service_unplanned, now.served.service_project
        rows.insert(0, (tr("Your plan now"), now.end, None, None, now.cost, *services, now.on_time))
    return Table(tr("Pace and end date"), columns, rows, " ".join([*_afresh_note(ends), note]))


def cost_chart(ends: Ends) -> XYChart:
    days, costs = [end.day.toordinal() for end in ends.curve], [end.cost for end in ends.curve]
    low, high = [max(0, cost.low) for cost in costs], [cost.high for cost in costs]
    return XYChart(
        tr("Cost by end date"),
        Column(tr("Last job planned by"), Format.DATE),
        Column(tr("Fees and shortages"), Format.MONEY, 0),
        [Series(tr("Planned afresh"), days, [cost.mean for cost in costs], "line", low, high)],
        [Marker(tr("The present end"), x=ends.today.day.toordinal())],
    )


def _chance_chart(ends: Ends) -> XYChart:
    plans = {end.day: end for end in (ends.today, ends.sooner, ends.earliest) if end}.values()
    first = min(end.prospect.finished_by(0) for end in plans).toordinal() - 1
    last = max(max(end.prospect.finished_by(_NEARLY_ALL), end.day) for end in plans).toordinal()
    days = np.arange(first, last + 1)
    series = [
        Series(
            tr("Planning for {day}", day=formats.short_date(end.day)),
            days.tolist(),
            (end.prospect.last_days[:, None] <= days).mean(axis=0).tolist(),
            "steps",
        )
        for end in plans
    ]
    return XYChart(
        tr("When the last job is done"),
        Column(tr("Date"), Format.DATE),
        Column(tr("Chance of being finished"), Format.PERCENT, 0),
        series,
        [Marker(formats.percent(HOLDS), y=HOLDS)],
    )
