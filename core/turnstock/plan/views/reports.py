"""Reports on the live plan: the day for all parts, and one part's project."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.report import Chart, Column, Format, Report, Table
from turnstock.plan.contents import Contents
from turnstock.plan.journal import INCIDENTS, Incident, SettingsChanged
from turnstock.plan.part import DayRecord, Part
from turnstock.plan.views import charts
from turnstock.plan.views.briefing import Briefing, appraise, requests_by_shop, untuned_note
from turnstock.plan.views.day_glance import day_glance
from turnstock.plan.views.monitoring import lead_time_table, shop_name
from turnstock.plan.views.morning import morning_of
from turnstock.policies import explanation
from turnstock.policies.advice import Expedite


def day_headline(briefings: Sequence[Briefing]) -> str:
    waiting = sum(briefing.part.state.waiting for briefing in briefings)
    requests = sum(len(briefing.requests()) for briefing in briefings)
    fees = formats.money(sum(briefing.fees for briefing in briefings))
    trains = tr("No train is waiting.")
    if waiting:
        trains = trn("{n} train is waiting.", "{n} trains are waiting.", waiting)
    if not requests:
        return f"{trains} {tr('Expedite nothing.')}"
    expediting = trn(
        "Expedite {n} order, for {fee}.", "Expedite {n} orders, for {fee}.", requests, fee=fees
    )
    return f"{trains} {expediting}"


def day_report(contents: Contents, briefings: list[Briefing]) -> Report:
    tables = [parts_table(briefings)]
    tables += [request_table(shop, rows) for shop, rows in requests_by_shop(briefings).items()]
    tables.append(kept_out_table(briefings))
    headline, notes = day_headline(briefings), []
    shown: list[Chart] = [charts.stake_chart(briefings)]
    warnings = [f"{one.part.id}: {warning}" for one in briefings for warning in one.warnings]
    alone = None
    if len(briefings) == 1:
        (briefing,) = briefings
        alone = morning_of(contents, briefing.part, briefing.decision)
        _, appraisal = appraise(contents, briefing.part)
        headline, notes = briefing.headline, explanation.reasons(appraisal)
        scores = appraisal.level_scores()
        level_chart = charts.level_chart(scores, appraisal)
        rows = list(zip(scores, scores.values(), strict=True))
        if not appraisal.scores_levels_by_rule:
            rows = [(level, score - min(scores.values())) for level, score in rows]
        tables.append(Table(level_chart.title, [level_chart.x_axis, level_chart.y_axis], rows))
        shown = [charts.stock_chart(briefing), charts.pipeline_chart(briefing), level_chart]
    if any(briefing.needs_tuning for briefing in briefings):
        notes.append(untuned_note())
    tables.append(returns_table([briefing.part for briefing in briefings]))
    day = min(briefing.part.day for briefing in briefings)
    title = tr("Advice for {day}", day=formats.weekday_date(day))
    filled = [table for table in tables if table.rows]
    glance = day_glance(day_headline(briefings), briefings, alone)
    figures = alone.figures if alone else ()
    return Report(title, headline, notes, warnings, filled, shown, figures=figures, glance=glance)


def parts_table(briefings: Sequence[Briefing]) -> Table:
    return Table(
        tr("Advice"),
        [
            Column(tr("Part"), Format.TEXT),
            Column(tr("Date"), Format.DATE),
            *(
                Column(label, digits=0)
                for label in (
                    tr("Stock"),
                    tr("Waiting"),
                    tr("In repair"),
                    tr("Keep"),
                    tr("Expedite"),
                )
            ),
            Column(tr("At stake"), Format.MONEY, 0),
            Column(tr("Why"), Format.TEXT),
        ],
        [
            (
                briefing.part.name,
                state.day,
                state.stock,
                state.waiting,
                state.in_repair,
                briefing.decision.level,
                len(briefing.requests()),
                briefing.at_stake,
                briefing.reason,
            )
            for briefing in briefings
            for state in [briefing.part.state]
        ],
        idle=(1,) if len({briefing.part.day for briefing in briefings}) == 1 else (),
    )


def request_table(shop: str, requests: Sequence[tuple[Part, Expedite]]) -> Table:
    return Table(
        tr("Expedite: {shop}", shop=shop_name(shop)),
        [
            Column(tr("Part"), Format.TEXT),
            Column(tr("Sent"), Format.DATE),
            Column(tr("Units"), digits=0),
            Column(tr("Due"), Format.DATE),
            Column(tr("Wanted by"), Format.DATE),
            Column(tr("Fee"), Format.MONEY),
            Column(tr("Order"), Format.TEXT),
        ],
        [
            (part.name, o.sent, o.quantity, o.due, o.new_due, o.fee, o.order_number)
            for part, o in requests
        ],
        idle=() if any(order.order_number for _, order in requests) else (6,),
    )


def kept_out_table(briefings: Sequence[Briefing]) -> Table:
    rows = [
        (shop, one.part.name, order.order_number, order.sent, order.quantity, cost)
        for one in briefings
        for shop in [shop_name(one.part.settings.repair_shop)]
        for order, cost in one.kept_out
    ]
    columns = [
        *(Column(label, Format.TEXT) for label in (tr("Repair shop"), tr("Part"), tr("Order"))),
        Column(tr("Sent"), Format.DATE),
        Column(tr("Units"), digits=0),
        Column(tr("Expected extra cost"), Format.MONEY, 0),
    ]
    rows.sort(key=lambda row: (row[0], -row[-1]))
    return Table(tr("Kept out by the weekly limit"), columns, rows)


def returns_table(parts: Sequence[Part]) -> Table:
    rows = [
        (part.name, day, jobs[day], part.state.unplanned_returns.get(day, 0))
        for part in parts
        for jobs in [_delayed_jobs(part)]
        for day in sorted({*jobs, *part.state.unplanned_returns})
    ]
    columns = [
        Column(tr("Part"), Format.TEXT),
        Column(tr("Date"), Format.DATE),
        Column(tr("Project jobs"), digits=0),
        Column(tr("Defects"), digits=0),
    ]
    return Table(tr("Expected returns"), columns, rows)


def _delayed_jobs(part: Part) -> Counter[date]:
    named = (job.day for job in part.state.trains if job.day and job.delayed_from and not job.done)
    return Counter(named) + Counter(part.state.project_returns)


def project_report(contents: Contents, part: Part) -> Report:
    briefing = Briefing.of(part, *appraise(contents, part))
    history, settings = part.history, part.settings
    cost = formats.money(sum(record.cost for record in history), 0)
    headline = tr("The costs so far come to {cost}.", cost=cost)
    if settings.has_project:
        progress = tr(
            "{done} of {jobs} project jobs are done.",
            done=part.state.jobs_done,
            jobs=part.case_now.project_jobs,
        )
        headline = f"{progress} {headline}"
    repairs = sum(record.evening.order * record.settings.repair_cost for record in history)
    notes = [
        service_so_far(history),
        tr("Repairs, which are counted apart, come to {cost}.", cost=formats.money(repairs, 0)),
    ]
    tables = [history_table(part), returns_table([part]), lead_time_table([part])]
    shown = [
        charts.progress_chart(part),
        charts.stock_chart(briefing, max(1, len(history))),
        charts.cost_chart(part),
    ]
    return Report(
        part.name,
        headline,
        notes,
        briefing.warnings,
        [table for table in tables if table.rows],
        [chart for chart in shown if chart.series],
    )


def service_so_far(history: Sequence[DayRecord]) -> str:
    def share(served: int, jobs: int) -> str:
        return formats.percent(served / jobs if jobs else 1.0)

    return tr(
        "Service so far: {unplanned} for defects and {project} for the project.",
        unplanned=share(
            sum(record.closed.unplanned_served for record in history),
            sum(record.evening.unplanned_jobs for record in history),
        ),
        project=share(
            sum(record.closed.project_served for record in history),
            sum(record.evening.project_jobs for record in history),
        ),
    )


def history_table(part: Part) -> Table:
    """Newest day first."""
    remarks: dict[object, list[str]] = {}
    for day, event in part.entries:
        if isinstance(event, Incident):
            remarks.setdefault(day, []).append(incident_text(event))
        elif isinstance(event, SettingsChanged):
            remarks.setdefault(day, []).append(tr("Settings changed"))
    counts = (
        tr("Stock"), tr("Keep"), tr("Expedited"), tr("New defects"), tr("New project jobs"),
        tr("Defects served"), tr("Project jobs served"),
    )  # fmt: skip
    return Table(
        tr("Daily log"),
        [
            Column(tr("Date"), Format.DATE),
            *(Column(label, digits=0) for label in counts),
            Column(tr("Cost"), Format.MONEY),
            Column(tr("Remarks"), Format.TEXT),
        ],
        [
            (
                record.day,
                record.stock,
                record.decided.chosen.level if record.decided else None,
                record.evening.units_expedited,
                record.closed.unplanned,
                record.closed.project + len(record.first_comers),
                record.closed.unplanned_served,
                record.closed.project_served,
                record.cost,
                "; ".join([*_departures(record), *remarks.get(record.day, [])]),
            )
            for record in reversed(part.history)
        ],
    )


def history_in_short(part: Part) -> Table:
    """For the window. Each stream has one column, which is empty on a day without its jobs."""

    def served(done: int, asked: int) -> str:
        return tr("{done} of {total}", done=done, total=asked) if asked else ""

    full = history_table(part)
    day, stock, keep, expedited, *_, cost, remarks = full.columns
    streams = Column(tr("Defects served")), Column(tr("Jobs served"))
    rows = [
        (
            *row[:3],
            record.evening.units_expedited or None,
            served(record.closed.unplanned_served, record.evening.unplanned_jobs),
            served(record.closed.project_served, record.evening.project_jobs),
            record.cost or None,
            row[-1],
        )
        for row, record in zip(full.rows, reversed(part.history), strict=True)
    ]
    had_project = any(record.settings.has_project for record in part.history)
    columns = [day, stock, keep, expedited, *streams, cost, remarks]
    return Table(full.title, columns, rows, idle=() if had_project else (2, 5)).in_short()


def todays_incidents(part: Part) -> list[str]:
    return [
        tr("Today: {incident}", incident=incident_text(event))
        for day, event in part.entries
        if day == part.day and isinstance(event, Incident)
    ]


def incident_text(incident: Incident) -> str:
    details = [incident.order, incident.number or ""]
    if incident.quantity is not None:
        details.append(trn("{n} unit", "{n} units", incident.quantity))
    if incident.due:
        details.append(tr("due {day}", day=formats.short_date(incident.due)))
    return f"{tr(INCIDENTS[incident.kind])}: {', '.join(filter(None, [*details, incident.note]))}"


def _departures(record: DayRecord) -> list[str]:
    decided, closed, found = record.decided, record.closed, []
    if decided and decided.advised not in (None, decided.chosen):
        assert decided.advised is not None
        found.append(
            tr(
                "Advised: keep {level}, expedite {orders}",
                level=decided.advised.level,
                orders=len(decided.advised.expedite),
            )
        )
    if closed.advised and closed.advised != (closed.unplanned_served, closed.project_served):
        found.append(
            tr(
                "Advised to serve: defects {unplanned}, project jobs {project}",
                unplanned=closed.advised[0],
                project=closed.advised[1],
            )
        )
    put_off = [job.train for job in record.trains if job.train not in (closed.trains_served or ())]
    for wording, trains in (
        (tr("Done: {trains}"), closed.trains_served),
        (tr("Put off: {trains}"), closed.trains_served is not None and put_off),
        (tr("Did not come: {trains}"), closed.trains_absent),
    ):
        if trains:
            found.append(wording.format(trains=", ".join(trains)))
    if closed.trains:
        found.append(tr("Trains: {numbers}", numbers=closed.trains))
    return found
