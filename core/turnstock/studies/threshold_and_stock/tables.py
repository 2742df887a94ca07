"""The study's tables. Each holds all parts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from turnstock.common.fields import fields_of, values_of
from turnstock.common.language import N_, tr
from turnstock.common.report import Table
from turnstock.studies.inputs import label_of
from turnstock.studies.shared import runs_needed
from turnstock.studies.tables import Cell, Row, Rows, money, number, table, tabulate, text
from turnstock.studies.threshold_and_stock.analysis import Analysis, Outcome, Role
from turnstock.studies.threshold_and_stock.inputs import Part
from turnstock.studies.threshold_and_stock.model import Count, Policy
from turnstock.studies.threshold_and_stock.wording import (
    ELEMENT_NAMES,
    ROLE_NAMES,
    decimals_of,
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
    declared = (_policies, _breakdown, _activity, _alternatives, _sensitivity, _run_record)
    return tabulate(declared, analyses, lambda each: [text(tr("Part"), each.case.part.name)])


def cost_elements(analysis: Analysis, outcome: Outcome) -> Row:
    return [
        money(tr(label), analysis.yearly(outcome.elements[name]), 0)
        for name, label in ELEMENT_NAMES.items()
    ]


def _policy(policy: Policy) -> Row:
    threshold = None if policy.runs_to_failure else policy.threshold
    return [
        number(tr("Replace from wear"), threshold, decimals_of(policy.threshold)),
        number(tr("Reorder level (spares)"), policy.reorder_level),
        number(tr("Order quantity (spares)"), policy.order_quantity),
    ]


@table(
    N_("Policy"),
    N_("All policies meet the same wear and failures, so their savings compare fairly."),
)
def _policies(analysis: Analysis) -> Rows:
    outcomes = analysis.outcomes
    for role, outcome in outcomes.items():
        savings = {over: analysis.yearly_saving(role, over) for over in outcomes.keys() - {role}}
        yield [
            text(tr("Policy"), tr(ROLE_NAMES[role])),
            text(tr("Recommended"), role is analysis.advised if Role.BEST in outcomes else None),
            *_policy(outcome.policy),
            number(tr("Maximum stock (spares)"), outcome.policy.maximum_stock),
            Cell(unit_cost_column(analysis), outcome.cost),
            money(tr("Cost a year, all units"), analysis.yearly(outcome.cost), 0),
            money(tr("Saving a year over today"), savings.get(Role.CURRENT), 0),
            money(tr("Saving a year over running to failure"), savings.get(Role.RUN_TO_FAILURE), 0),
        ]


@table(N_("Cost breakdown"), N_("Costs a year, for all units together."))
def _breakdown(analysis: Analysis) -> Rows:
    for role, outcome in analysis.outcomes.items():
        yield [text(tr("Policy"), tr(ROLE_NAMES[role])), *cost_elements(analysis, outcome)]


@table(N_("Activity"))
def _activity(analysis: Analysis) -> Rows:
    for role, outcome in analysis.outcomes.items():
        yield [
            text(tr("Policy"), tr(ROLE_NAMES[role])),
            *(
                number(tr(label), analysis.yearly_count(outcome, count), 3)
                for count, label in _ACTIVITY_NAMES.items()
            ),
            number(tr("Average stock (spares)"), analysis.average_stock(outcome), 2),
        ]


@table(
    N_("Alternatives"),
    N_(
        "The closest rivals of the best policy found. On these fresh runs one of them may come "
        "out a little cheaper; where they are too close to tell apart, take the handiest."
    ),
)
def _alternatives(analysis: Analysis) -> Rows:
    for rival in sorted(analysis.rivals, key=lambda outcome: outcome.cost.mean):
        extra = analysis.outcomes[Role.BEST].saving_over(rival)
        yield [
            *_policy(rival.policy),
            Cell(unit_cost_column(analysis), rival.cost),
            money(tr("Extra cost a year over the best found"), analysis.yearly(extra), 0),
            text(tr("Too close to tell apart"), not extra.is_clear),
        ]


def _sensitivity_note(analysis: Analysis) -> str:
    return tr(
        "One input changes at a time, while the recommended policy stays as it is. A period is a "
        "{period}.",
        period=period_name(analysis.case),
    )


@table(N_("Sensitivity"), _sensitivity_note)
def _sensitivity(analysis: Analysis) -> Rows:
    for name, levels in analysis.sensitivities.items():
        for level in levels:
            yield [
                text(tr("Input"), label_of(Part, name)),
                text(tr("Measured in"), tr(fields_of(Part)[name].unit)),
                number(tr("Value"), level.value),
                Cell(unit_cost_column(analysis), level.cost),
                money(tr("Change in cost a year"), analysis.yearly(level.change), 0),
            ]


@table(N_("Run record"), N_("The inputs as they were used, with every blank filled in."))
def _run_record(analysis: Analysis) -> Rows:
    for label, value, unit in _as_used(analysis):
        yield [text(tr("Input"), label), text(tr("Value"), value), text(tr("Measured in"), unit)]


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
