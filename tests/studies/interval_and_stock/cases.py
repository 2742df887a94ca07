"""The reference cases, read through the study's own declarations."""

import math

from tests.studies.support import reference_rows
from turnstock.common.estimates import Estimate
from turnstock.common.fields import build, fields_of
from turnstock.common.parsing import name_key
from turnstock.common.progress import Progress
from turnstock.common.sheets import Inputs
from turnstock.studies.interval_and_stock.inputs import (
    COSTS,
    FLEET,
    PART,
    POLICY,
    SEARCH,
    SUPPLY,
    Case,
)
from turnstock.studies.interval_and_stock.simulation import Simulator

KRISTIN, RAIL = "Kristin", "Rail example"

MEASURES = {
    "Total cost": "total_cost",
    "Availability": "availability",
    "Down site-hours": "down_hours",
    "Degraded site-hours": "degraded_hours",
    "Failures": "failures",
    "Preventive replacements": "preventive_replacements",
    "Inspections": "inspections",
    "Overhauls": "overhauls",
    "Parts bought": "parts_bought",
    "Supplier orders": "supplier_orders",
    "Site orders": "site_orders",
    "Parts shipped": "parts_shipped",
    "Emergency deliveries": "emergency_deliveries",
    "Workshop repairs": "workshop_repairs",
    "Site stock part-hours": "site_stock_hours",
    "Central stock part-hours": "central_stock_hours",
    "Site-hours waiting for a spare": "waiting_hours",
}

# Changes to the rail example that make its rare paths common, for the comparison with SimPy.
STRAINED = {
    "short of spares": {
        "site_reorder_level": 0,
        "site_top_up_level": 2,
        "central_reorder_level": 2,
        "central_top_up_level": 5,
        "minimum_stock_for_preventive_work": 2,
        "failed_start_chance": 0.05,
        "failed_start_fitting_time": 40,
        "fitting_quality": 0.7,
        "overhaul_interval": 6000,
        "overhaul_duration": 300,
        "delivery_cycle": 400,
        "supplier_lead_time": 500,
    },
    "repairable": {
        "repairable": True,
        "workshop_time_degraded": 900,
        "workshop_time_failed": 2500,
        "site_reorder_level": 0,
        "site_top_up_level": 1,
        "central_reorder_level": 0,
        "central_top_up_level": 3,
        "inspection_duration": 200,
        "failure_restarts_interval": False,
        "monitoring": False,
    },
    "alarms and inspections": {
        "monitoring_triggers_work": True,
        "response_delay": 300,
        "detection_chance": 0.6,
        "inspect_on_failure": False,
    },
    "alarms only": {
        "monitoring_triggers_work": True,
        "response_delay": 48,
        "detection_chance": 0.9,
        "inspection_interval": "",
        "emergency_delivery": False,
        "site_reorder_level": 0,
        "site_top_up_level": 1,
        "central_reorder_level": 1,
        "central_top_up_level": 5,
    },
}


def reference(name):
    return reference_rows("interval-and-stock", name)


def inputs_of(column, **changes):
    """A column of cases.csv. A change is named by any header that means its setting."""
    given = {name_key(row["Setting"]): row[column] for row in reference("cases")}
    given |= {name_key(name): value for name, value in changes.items()}
    records = {}
    for sheet in (FLEET, PART, SUPPLY, POLICY, COSTS, SEARCH):
        raw = {
            name: given.pop(key)
            for name, field in fields_of(sheet.record_type).items()
            for key in field.header_keys() & set(given)
        }
        records[sheet.name] = (build(sheet.record_type, raw, "."),)
    assert not given, f"no such settings: {list(given)}"
    return Inputs(records)


def case_of(column, **changes):
    return Case.of(inputs_of(column, **changes))


def published_case(row, **changes):
    policy = {name: row[name] for name in list(row)[2:9]}
    return case_of(KRISTIN, **policy, **changes)


def exact_case(row):
    pairs = (change.split("=") for change in row["Changes to the Kristin case"].split("; "))
    return case_of(KRISTIN, **{name: "" if value == "blank" else value for name, value in pairs})


def simulate(case, runs, seed=1):
    return Simulator(case, seed).outcome(case.policy, runs, Progress())


def errors_apart(first, second):
    """The gap between two estimates in combined standard errors; 0 if they are all but equal."""
    gap = abs(first.mean - second.mean)
    if gap <= 1e-9 * abs(second.mean):
        return 0.0
    error = math.hypot(first.standard_error, second.standard_error)
    return gap / error if error else math.inf


def computed_gaps(column, runs):
    """How many standard errors each measure lies from computed_results.csv."""
    outcome = simulate(case_of(column), runs)
    return {
        row["Measure"]: errors_apart(
            Estimate.of(outcome.measure(MEASURES[row["Measure"]])),
            Estimate(float(row["Mean of 20000 runs"]), float(row["Standard error"])),
        )
        for row in reference("computed_results")
        if row["Case"] == column
    }


def exact_gap(row, runs):
    samples = simulate(exact_case(row), runs).measure(MEASURES[row["Measure"]])
    return errors_apart(Estimate.of(samples), Estimate(float(row["Exact value"]), 0))
