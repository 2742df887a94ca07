"""The report's tables."""

from collections.abc import Callable
from functools import partial

from turnstock.common import formats
from turnstock.common.arrays import Floats
from turnstock.common.estimates import Estimate
from turnstock.common.fields import fields_of
from turnstock.common.language import N_, tr
from turnstock.common.report import Column, Format, Table, Value
from turnstock.studies.interval_and_stock.analysis import Findings
from turnstock.studies.interval_and_stock.inputs import SEARCHED_SETTINGS, Policy
from turnstock.studies.interval_and_stock.outcome import Outcome
from turnstock.studies.shared import runs_needed, text_column

COST_LINES = {
    "downtime": N_("Sites down"),
    "reduced_output": N_("Output lost to wear"),
    "failures": N_("Failures"),
    "preventive": N_("Preventive replacements"),
    "inspections": N_("Inspections"),
    "overhauls": N_("Overhauls"),
    "monitoring": N_("Monitoring"),
    "parts": N_("Parts bought"),
    "supplier_orders": N_("Supplier orders"),
    "site_orders": N_("Site orders"),
    "shipping": N_("Parts shipped"),
    "emergency_shipping": N_("Emergency deliveries"),
    "workshop": N_("Workshop repairs"),
    "site_holding": N_("Stock at the sites"),
    "central_holding": N_("Central stock"),
}

MEASURES = {
    "total_cost": N_("Total cost"),
    "availability": N_("Availability"),
    "down_hours": N_("Site-hours down"),
    "degraded_hours": N_("Site-hours with a worn part"),
    "waiting_hours": N_("Site-hours waiting for a spare"),
    "failures": N_("Failures"),
    "preventive_replacements": N_("Preventive replacements"),
    "inspections": N_("Inspections"),
    "overhauls": N_("Overhauls"),
    "parts_bought": N_("Parts bought"),
    "supplier_orders": N_("Supplier orders"),
    "site_orders": N_("Site orders"),
    "parts_shipped": N_("Parts shipped"),
    "emergency_deliveries": N_("Emergency deliveries"),
    "workshop_repairs": N_("Workshop repairs"),
    "site_stock_hours": N_("Part-hours in stock at the sites"),
    "central_stock_hours": N_("Part-hours in central stock"),
}

_MARGINS = (0.05, 0.01, 0.005, 0.001)


def tables_of(findings: Findings) -> list[Table]:
    horizon = tr("Cost over {hours} hours", hours=formats.number(findings.case.fleet.horizon))
    return [
        _policies(findings),
        _costs(findings, tr("Cost per year"), findings.case.years),
        _costs(findings, horizon, 1),
        _measures(findings),
        _strategies(findings),
        _runs_needed(findings),
    ]


def named_outcomes(findings: Findings) -> list[tuple[str, Outcome]]:
    named = [(tr("Today's policy"), findings.current)]
    return [*named, (tr("Best found"), findings.best)] if findings.best else named


def _verdict(saving: Estimate) -> str:
    if saving == Estimate(0, 0):
        return tr("the same")
    if not saving.is_clear:
        return tr("no clear difference")
    return tr("lower") if saving.mean > 0 else tr("higher")


def _policies(findings: Findings) -> Table:
    named = named_outcomes(findings)
    rows = []
    for name in SEARCHED_SETTINGS:
        if name == "central_reorder_level" and findings.case.part.repairable:
            continue
        field = fields_of(Policy)[name]
        label = f"{tr(field.label)} ({tr(field.unit)})" if field.unit else tr(field.label)
        values = (getattr(outcome.policy, name) for _, outcome in named)
        rows.append([label, *(tr("never") if value is None else value for value in values)])
    columns = [text_column(tr("Setting")), *(Column(name) for name, _ in named)]
    return Table(tr("Intervals and stock"), columns, rows)


def _costs(findings: Findings, title: str, divisor: float) -> Table:
    named = named_outcomes(findings)

    def row(label: str, cost_of: Callable[[Outcome], Floats]) -> list[Value]:
        costs = [cost_of(outcome) / divisor for _, outcome in named]
        cells: list[Value] = [label, *map(Estimate.of, costs)]
        if findings.best:
            saving = Estimate.of(costs[0] - costs[1])
            cells += [saving, _verdict(saving)]
        return cells

    rows = [
        row(tr(label), partial(lambda line, outcome: outcome.cost_lines[line], line))
        for line, label in COST_LINES.items()
    ]
    rows.append(row(tr("Total cost"), lambda outcome: outcome.total_cost))
    columns = [text_column(tr("Cost of"))]
    columns += [Column(name, Format.MONEY, 0) for name, _ in named]
    if findings.best:
        columns.append(Column(tr("Saving"), Format.MONEY, 0))
        columns.append(text_column(tr("Best found against today")))
    return Table(title, columns, rows)


def _measures(findings: Findings) -> Table:
    named = named_outcomes(findings)
    forms = {
        "total_cost": Column("", Format.MONEY, 0),
        "availability": Column("", Format.PERCENT, 4),
        "site_stock_hours": Column("", digits=0),
        "central_stock_hours": Column("", digits=0),
    }
    rows: list[list[Value]] = [
        [tr(label), *(Estimate.of(outcome.measure(name)) for _, outcome in named)]
        for name, label in MEASURES.items()
    ]
    return Table(
        tr("What happens over the horizon"),
        [text_column(tr("Measure")), *(Column(name) for name, _ in named)],
        rows,
        note=tr("For all sites together. A site with a worn part counts as available."),
        row_forms=[forms.get(name, Column("", digits=2)) for name in MEASURES],
    )


def _strategies(findings: Findings) -> Table:
    policy = findings.featured.policy
    rows: list[list[Value]] = [
        [tr(one.key), one.cost, one.extra_cost, _verdict(one.saving)]
        for one in findings.what_ifs.strategies
    ]
    columns = [
        text_column(tr("Way of working")),
        Column(tr("Cost per year"), Format.MONEY, 0),
        Column(tr("Extra cost per year"), Format.MONEY, 0),
        text_column(tr("Against that policy")),
    ]
    note = tr(
        "Each keeps the overhauls and stock of “{policy}” and is compared with it, on {runs} runs. "
        "Monitoring that triggers work reports {chance} of worn parts here, and the crew takes "
        "{hours} hours.",
        policy=named_outcomes(findings)[-1][0],
        runs=formats.number(findings.case.search.runs),
        chance=formats.percent(policy.detection_chance),
        hours=formats.number(policy.response_delay),
    )
    return Table(tr("Do inspections and monitoring pay?"), columns, rows, note)


def _runs_needed(findings: Findings) -> Table:
    yearly = findings.featured.total_cost / findings.case.years
    mean, spread = float(yearly.mean()), float(yearly.std(ddof=1))
    return Table(
        tr("Runs needed for a sharper cost"),
        [
            Column(tr("Margin as a share of the cost"), Format.PERCENT),
            Column(tr("Margin per year"), Format.MONEY, 0),
            Column(tr("Final runs")),
        ],
        [[share, share * mean, runs_needed(spread, share * mean)] for share in _MARGINS],
    )
