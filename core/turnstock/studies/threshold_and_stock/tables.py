"""The study's tables. Each holds all parts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from turnstock.common.fields import fields_of, values_of
from turnstock.common.language import N_, tr
from turnstock.common.report import Column, Format, Table, Value
from turnstock.studies.shared import runs_needed, scaled, text_column
from turnstock.studies.threshold_and_stock.analysis import Analysis, Role
from turnstock.studies.threshold_and_stock.model import Count, Policy
from turnstock.studies.threshold_and_stock.wording import (
    ELEMENT_NAMES,
    ROLE_NAMES,
    decimals_of,
    input_label,
    period_name,
    unit_cost_column,
)

_ACTIVITY_NAMES = {
    Count.INSPECTIONS: N_("Inspections a year"),
    Count.PREVENTIVE: N_("Replaced before failure, a year"),
    Count.CORRECTIVE: N_("Replaced after failure, a year"),
    Count.MINIMAL_REPAIRS: N_("Stopgap repairs a year"),
    Count.BOUGHT: N_("Spares bought a year"),
    Count.ORDERS: N_("Orders a year"),
    Count.PERIODS_DOWN_WAITING: N_("Periods down for want of a spare, a year"),
}


def tables_of(analyses: Sequence[Analysis]) -> list[Table]:
    makers = (_policies, _breakdown, _activity, _alternatives, _sensitivity, _run_record)
    return [table for make in makers if (table := make(analyses)).rows]


def _part_columns(*labels: str) -> list[Column]:
    return [text_column(label) for label in (tr("Part"), *labels)]


def _policy_columns(policies: Sequence[Policy]) -> list[Column]:
    return [
        Column(tr("Replace from wear"), digits=decimals_of(p.threshold for p in policies)),
        Column(tr("Reorder level (spares)")),
        Column(tr("Order quantity (spares)")),
    ]


def _policy_cells(policy: Policy) -> list[Value]:
    return [None if policy.runs_to_failure else policy.threshold, *policy[1:]]


def _policies(analyses: Sequence[Analysis]) -> Table:
    rows: list[list[Value]] = []
    policies = []
    for analysis in analyses:
        yearly = analysis.case.unit_periods_per_year
        for role, outcome in analysis.outcomes.items():
            savings = [
                scaled(outcome.saving_over(analysis.outcomes[benchmark]), yearly)
                if benchmark in analysis.outcomes and benchmark is not role
                else None
                for benchmark in (Role.CURRENT, Role.RUN_TO_FAILURE)
            ]
            policies.append(outcome.policy)
            rows.append(
                [
                    analysis.case.part.name,
                    tr(ROLE_NAMES[role]),
                    role is analysis.advised if Role.BEST in analysis.outcomes else None,
                    *_policy_cells(outcome.policy),
                    outcome.policy.maximum_stock,
                    outcome.cost,
                    scaled(outcome.cost, yearly),
                    *savings,
                ]
            )
    columns = [
        *_part_columns(tr("Policy"), tr("Recommended")),
        *_policy_columns(policies),
        Column(tr("Maximum stock (spares)")),
        unit_cost_column(*analyses),
        Column(tr("Cost a year, all units"), Format.MONEY, 0),
        Column(tr("Saving a year over today"), Format.MONEY, 0),
        Column(tr("Saving a year over running to failure"), Format.MONEY, 0),
    ]
    note = tr("All policies meet the same wear and failures, so their savings compare fairly.")
    return Table(tr("Policy"), columns, rows, note)


def _breakdown(analyses: Sequence[Analysis]) -> Table:
    columns = _part_columns(tr("Policy"))
    columns += [Column(tr(name), Format.MONEY, 0) for name in ELEMENT_NAMES.values()]
    rows: list[list[Value]] = [
        [
            analysis.case.part.name,
            tr(ROLE_NAMES[role]),
            *(
                scaled(outcome.elements[name], analysis.case.unit_periods_per_year)
                for name in ELEMENT_NAMES
            ),
        ]
        for analysis in analyses
        for role, outcome in analysis.outcomes.items()
    ]
    return Table(tr("Cost breakdown"), columns, rows, tr("Costs a year, for all units together."))


def _activity(analyses: Sequence[Analysis]) -> Table:
    columns = _part_columns(tr("Policy"))
    columns += [Column(tr(name), digits=3) for name in _ACTIVITY_NAMES.values()]
    columns.append(Column(tr("Average stock (spares)"), digits=2))
    rows: list[list[Value]] = []
    for analysis in analyses:
        case = analysis.case
        runs_per_year = case.periods_per_year / case.horizon
        for role, outcome in analysis.outcomes.items():
            yearly = [scaled(outcome.counts[count], runs_per_year) for count in _ACTIVITY_NAMES]
            stock = scaled(outcome.counts[Count.STOCK_PERIODS], 1 / (case.horizon + 1))
            rows.append([case.part.name, tr(ROLE_NAMES[role]), *yearly, stock])
    return Table(tr("Activity"), columns, rows)


def _alternatives(analyses: Sequence[Analysis]) -> Table:
    rows: list[list[Value]] = []
    for analysis in analyses:
        for rival in sorted(analysis.rivals, key=lambda outcome: outcome.cost.mean):
            extra = analysis.outcomes[Role.BEST].saving_over(rival)
            rows.append(
                [
                    analysis.case.part.name,
                    *_policy_cells(rival.policy),
                    rival.cost,
                    scaled(extra, analysis.case.unit_periods_per_year),
                    not extra.is_clear,
                ]
            )
    columns = [
        *_part_columns(),
        *_policy_columns([rival.policy for each in analyses for rival in each.rivals]),
        unit_cost_column(*analyses),
        Column(tr("Extra cost a year over the best found"), Format.MONEY, 0),
        text_column(tr("Too close to tell apart")),
    ]
    note = tr(
        "The closest rivals of the best policy found. On these fresh runs one of them may come "
        "out a little cheaper; where they are too close to tell apart, take the handiest."
    )
    return Table(tr("Alternatives"), columns, rows, note)


def _sensitivity(analyses: Sequence[Analysis]) -> Table:
    rows: list[list[Value]] = []
    for analysis in analyses:
        case = analysis.case
        for name, levels in analysis.sensitivities.items():
            described = [
                case.part.name,
                input_label(name),
                tr(fields_of(type(case.part))[name].unit),
            ]
            rows += [
                [
                    *described,
                    level.value,
                    level.cost,
                    scaled(level.change, case.unit_periods_per_year),
                ]
                for level in levels
            ]
    columns = [
        *_part_columns(tr("Input"), tr("Measured in")),
        Column(tr("Value")),
        unit_cost_column(*analyses),
        Column(tr("Change in cost a year"), Format.MONEY, 0),
    ]
    note = tr(
        "One input changes at a time, while the recommended policy stays as it is. A period is a "
        "{period}.",
        period=period_name(analyses[0].case),
    )
    return Table(tr("Sensitivity"), columns, rows, note)


def _run_record(analyses: Sequence[Analysis]) -> Table:
    rows = [
        [analysis.case.part.name, *entry] for analysis in analyses for entry in _as_used(analysis)
    ]
    columns = _part_columns(tr("Input"), tr("Value"), tr("Measured in"))
    note = tr("The inputs as they were used, with every blank filled in.")
    return Table(tr("Run record"), columns, rows, note)


def _as_used(analysis: Analysis) -> Iterator[tuple[str, str, str]]:
    case = analysis.case
    part = replace(
        case.part,
        horizon=case.horizon,
        holding_cost=case.costs["holding_cost"],
        minimal_repair=case.fleet.can_be_patched,
    )
    settings = replace(
        case.settings,
        final_runs=case.final_runs,
        warm_up=case.fleet.warm_up,
        outage_replace=case.outage_replace,
        outage_repair=case.outage_repair,
        overlapping_orders=case.fleet.overlapping_orders,
    )
    records: tuple[Any, ...] = (part, settings)
    for record in records:
        for name, value in values_of(record).items():
            field = fields_of(type(record))[name]
            if value is not None and name != "name":
                yield tr(field.label), field.text(value), tr(field.unit)
    yield tr("Starts from the wear now"), tr("yes") if case.wear_now else tr("no"), ""
    costs = analysis.advice.run_costs
    needed = runs_needed(float(costs.std(ddof=1)), margin=0.01 * float(costs.mean()))
    yield tr("Runs needed for a margin of 1%"), str(needed), tr("runs")
