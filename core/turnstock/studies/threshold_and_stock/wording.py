"""Names and forms that the sentences, tables and charts share."""

from collections.abc import Iterable

from turnstock.common import formats
from turnstock.common.fields import fields_of
from turnstock.common.language import N_, tr
from turnstock.common.report import Column, Format
from turnstock.studies.threshold_and_stock.analysis import Analysis, Role
from turnstock.studies.threshold_and_stock.inputs import PERIOD_NAMES, Part
from turnstock.studies.threshold_and_stock.model import Case

ROLE_NAMES = {
    Role.BEST: N_("Best found"),
    Role.CURRENT: N_("Today’s policy"),
    Role.RUN_TO_FAILURE: N_("Run to failure"),
}
ELEMENT_NAMES = {
    "inspection_cost": N_("Inspections"),
    "preventive_cost": N_("Replacing before failure"),
    "corrective_cost": N_("Replacing after failure"),
    "minimal_repair_cost": N_("Stopgap repairs"),
    "price": N_("Buying spares"),
    "order_cost": N_("Placing orders"),
    "holding_cost": N_("Holding spares"),
    "downtime_cost": N_("Downtime"),
}


def period_name(case: Case) -> str:
    return tr(PERIOD_NAMES[case.settings.period])


def input_label(name: str) -> str:
    return tr(fields_of(Part)[name].label)


def decimals_of(values: Iterable[float]) -> int:
    """As many decimals as show each of `values` exactly."""
    return max(
        (next((n for n in range(12) if round(value, n) == value), 12) for value in values),
        default=0,
    )


def wear_text(wear: float) -> str:
    return formats.number(wear, decimals_of([wear]))


def unit_cost_column(*analyses: Analysis) -> Column:
    """For costs per unit per period, which can be fractions of a cent."""
    period = period_name(analyses[0].case)
    lowest = min(analysis.advice.cost.mean for analysis in analyses)
    label = tr("Cost per unit per {period}", period=period)
    return Column(label, Format.MONEY, 2 if lowest >= 1 else 4)
