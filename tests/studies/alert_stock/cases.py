"""The reference rows, as parts."""

from tests.studies.support import reference_rows
from turnstock.common.fields import build
from turnstock.studies.alert_stock.analysis import advise
from turnstock.studies.alert_stock.inputs import AlertPart


def part(**changes):
    """The thesis's base case, with alerts that are true and complete four times in five."""
    values = {
        "part": "Pump",
        "review_period": 7,
        "failures_per_period": 0.2,
        "precision": 0.8,
        "sensitivity": 0.8,
        "warning_time": 7,
        "holding_cost": 1,
        "emergency_cost": 10_000,
    }
    return build(AlertPart, values | changes)


def published_rows():
    for name in ("stock_base", "stock_sensitivity"):
        for row in reference_rows("alert-stock", name):
            yield {column: float(value) for column, value in row.items() if value}


def advise_on(row):
    return advise(
        part(
            failures_per_period=row["failure_rate"],
            emergency_cost=row["emergency_cost"],
            precision=row["precision"],
            sensitivity=row["usable_fraction"],
        )
    )


def largest_gap(row):
    """Over the four `exact_` columns."""
    advice = advise_on(row)
    ours = {
        "exact_cost": advice.cost,
        "exact_average_stock": advice.policy.performance.average_stock,
        "exact_one_period_rule_cost": advice.benchmarks["one_period_rule"].cost,
        "exact_cover_all_rule_cost": advice.benchmarks["cover_every_alert"].cost,
    }
    return max(abs(value - row[column]) for column, value in ours.items())
