"""Reports on a whole shop: the policies side by side, and its load week by week."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from turnstock.common import formats
from turnstock.common.arrays import Ints
from turnstock.common.estimates import Estimate
from turnstock.common.language import tr, trn
from turnstock.common.progress import Progress
from turnstock.common.report import Column, Format, Marker, Report, Series, Table, XYChart, show
from turnstock.model.settings import POLICIES
from turnstock.plan.views.monitoring import shop_name
from turnstock.scenarios.comparison import (
    cost_and_service,
    cost_headline,
    service_columns,
    stacked_costs,
)
from turnstock.scenarios.runs import Run
from turnstock.scenarios.scenario import Scenario
from turnstock.scenarios.shop.load import Load
from turnstock.scenarios.shop.runs import ShopOutcome, simulate_shop
from turnstock.scenarios.simulator.engine import Total
from turnstock.scenarios.simulator.patterns import last_day

_BUSY = 0.9


class _Week(NamedTuple):
    monday: date
    sent: Ints  # [pattern]: units
    expedited: Ints

    @property
    def busy(self) -> int:
        """The units expedited that 9 in 10 patterns stay within."""
        return int(np.quantile(self.expedited, _BUSY, method="higher"))


def compare_for_shop(
    scenarios: Sequence[Scenario], policies: Sequence[str], run: Run, progress: Progress
) -> Report:
    outcomes = simulate_shop(scenarios, policies, run, progress)
    settings, cases = scenarios[0].settings, [one.case for one in scenarios]
    own = settings.policy if settings.policy in outcomes else policies[0]
    pooled = {tr(POLICIES[name]): outcome.pooled for name, outcome in outcomes.items()}
    base, has_project = tr(POLICIES[own]), any(one.settings.has_project for one in scenarios)
    weeks = _weeks(outcomes[own], min(case.state.day for case in cases), max(map(last_day, cases)))
    about = tr(
        "Each part plays until its project ends, or for a year, so the last weeks hold fewer "
        "parts. The parts and the weeks are shown under “{policy}”.",
        policy=base,
    )
    summary = cost_and_service(pooled, base, has_project)
    summary = replace(
        summary,
        columns=[*summary.columns, Column(tr("Most units expedited a week"), digits=0)],
        rows=[
            (*row, int(outcome.expedited.max()))
            for row, outcome in zip(summary.rows, outcomes.values(), strict=True)
        ],
    )
    limit = settings.expedite_limit
    return Report(
        tr("Policies for {name}", name=shop_name(settings.repair_shop)),
        cost_headline(pooled, base, has_project),
        [about],
        (),
        [summary, _parts_table(scenarios, outcomes[own]), _load_table(weeks, limit)],
        [stacked_costs(pooled), _load_chart(weeks, limit)],
        {
            "shop": settings.repair_shop,
            "parts": [one.part for one in scenarios],
            "policies": {name: outcome.figures() for name, outcome in outcomes.items()},
        },
    )


def with_load(report: Report, load: Load) -> Report:
    """An agreement's report, with what the shop can expect from all its parts."""
    case, limit = load.scenario.case, load.scenario.settings.expedite_limit
    weeks = _weeks(load.outcome, case.state.day, last_day(case))
    notes = [
        trn(
            "The shop can expect {sent} units a week from {n} part, {expedited} of them expedited, "
            "and {busy} expedited in a busy week.",
            "The shop can expect {sent} units a week from its {n} parts, {expedited} of them "
            "expedited, and {busy} expedited in a busy week.",
            len(load.outcome.parts),
            sent=formats.number(float(np.mean([week.sent for week in weeks])), 1),
            expedited=formats.number(float(np.mean([week.expedited for week in weeks])), 1),
            busy=max(week.busy for week in weeks),
        )
    ]
    data = dict(report.data)
    if load.one_unit_more:
        worth = Estimate.of(load.outcome.pooled.costs - load.one_unit_more.pooled.costs)
        notes.insert(0, _worth_note(load, load.one_unit_more, worth))
        data["worth_of_one_more_unit_a_week"] = worth.mean
    glance = report.with_notes(*notes[:-1]).glance  # what its limit costs belongs to the answer
    return replace(
        report,
        notes=[*notes, *report.notes],
        tables=[*report.tables, _load_table(weeks, limit)],
        charts=[*report.charts[:1], _load_chart(weeks, limit), *report.charts[1:]],
        data=data,
        glance=glance,
    )


def _worth_note(load: Load, looser: ShopOutcome, worth: Estimate) -> str:
    part, settings = load.scenario.part, load.scenario.settings
    if worth.low <= 0:
        wording = tr("One more unit a week than the limit of {limit} makes no clear difference.")
        return wording.format(limit=settings.expedite_limit)
    old, new = load.outcome.pooled, looser.pooled
    text = tr(
        "One more unit a week than the limit of {limit} is worth {worth} over this period, or "
        "{weekly} a week, to the shop's parts together. Their service for defects goes from {old} "
        "to {new}.",
        limit=settings.expedite_limit,
        worth=show(worth, Format.MONEY, 0),
        weekly=formats.money(7 * worth.mean / looser.parts[part].days, 0),
        old=formats.percent(old.service_unplanned.mean, 1),
        new=formats.percent(new.service_unplanned.mean, 1),
    )
    if settings.project_end != last_day(load.scenario.case):
        return text
    on_time = tr(
        "This project's chance of finishing on time goes from {old} to {new}.",
        old=formats.percent(load.outcome.parts[part].on_time.mean),
        new=formats.percent(looser.parts[part].on_time.mean),
    )
    return f"{text} {on_time}"


def _weeks(outcome: ShopOutcome, first: date, last: date) -> list[_Week]:
    """The whole weeks between these days, if there are any."""
    weeks = [
        _Week(outcome.first_monday + timedelta(weeks=place), *units)
        for place, units in enumerate(zip(outcome.sent.T, outcome.expedited.T, strict=True))
    ]
    return [week for week in weeks if first <= week.monday <= last - timedelta(6)] or weeks[-2:]


def _parts_table(scenarios: Sequence[Scenario], outcome: ShopOutcome) -> Table:
    return Table(
        tr("Parts"),
        [
            Column(tr("Part"), Format.TEXT),
            Column(tr("Total cost"), Format.MONEY, 0),
            *service_columns(),
            Column(tr("Units expedited"), digits=1),
        ],
        [
            (
                scenario.name,
                one.cost,
                one.service_unplanned,
                one.service_project if scenario.settings.has_project else None,
                one.mean(Total.UNITS_EXPEDITED),
            )
            for scenario, one in zip(scenarios, outcome.parts.values(), strict=True)
        ],
    )


def _load_table(weeks: Sequence[_Week], limit: int | None) -> Table:
    return Table(
        tr("The shop's load by week"),
        [
            Column(tr("Week"), digits=0),
            Column(tr("Monday"), Format.DATE),
            Column(tr("Units sent"), digits=1),
            Column(tr("Units expedited"), digits=1),
            Column(tr("At most, 9 times in 10"), digits=0),
            Column(tr("Chance that the limit is reached"), Format.PERCENT, 0),
        ],
        [
            (
                week.monday.isocalendar().week,
                week.monday,
                float(week.sent.mean()),
                float(week.expedited.mean()),
                week.busy,
                None if limit is None else float((week.expedited >= limit).mean()),
            )
            for week in weeks
        ],
        idle=(5,) if limit is None else (),
    )


def _load_chart(weeks: Sequence[_Week], limit: int | None) -> XYChart:
    x = [week.monday.toordinal() for week in weeks]
    expedited = [float(week.expedited.mean()) for week in weeks]
    quiet = [float(np.quantile(week.expedited, 1 - _BUSY, method="lower")) for week in weeks]
    return XYChart(
        tr("The shop's load by week"),
        Column(tr("Week from"), Format.DATE),
        Column(tr("Units a week"), digits=1),
        [
            Series(tr("Units sent"), x, [float(week.sent.mean()) for week in weeks]),
            Series(tr("Units expedited"), x, expedited, "line", quiet, [w.busy for w in weeks]),
        ],
        [] if limit is None else [Marker(tr("Weekly limit"), y=limit)],
    )
