"""The cases that the tests and the benchmark share."""

from dataclasses import replace

from tests.studies.support import reference_rows
from turnstock.common.estimates import Estimate
from turnstock.common.fields import build
from turnstock.common.progress import Progress
from turnstock.common.sheets import Inputs
from turnstock.studies.threshold_and_stock.inputs import InstalledUnit, Part, Settings
from turnstock.studies.threshold_and_stock.model import Policy, case_of
from turnstock.studies.threshold_and_stock.simulation import costs_of

FITTED_WEAR = {"wear_mean": 1.2, "wear_sd": 0.8485}  # the wear that gives the thesis's tables
FRESH_STREAM = 1_000

PAPER_PART = Part(
    name="paper",
    installed=2,
    horizon=30,
    inspection_interval=4,
    lead_time=7,
    failure_scale=12,
    wear_sd=0,
    inspection_cost=1,
    preventive_cost=10,
    corrective_cost=20,
    price=50,
    holding_cost=2,
    downtime_cost=100,
    current_threshold=8,
    current_reorder_level=0,
    current_order_quantity=1,
)
PAPER_WEAR = (0, 8)

# Short lives and slow deliveries: every rule comes into play many times in a run.
BUSY_PART = Part(
    name="busy",
    installed=6,
    horizon=60,
    inspection_interval=4,
    lead_time=6,
    failure_scale=20,
    failure_shape=2.5,
    inspection_cost=1,
    preventive_cost=10,
    corrective_cost=30,
    minimal_repair_cost=15,
    price=50,
    holding_cost=2,
    downtime_cost=400,
    order_cost=20,
)
WASTEFUL = replace(
    BUSY_PART, current_threshold=3, current_reorder_level=20, current_order_quantity=10
)


def reference(name):
    return reference_rows("threshold-and-stock", name)


def published_part(name, **changes):
    (row,) = (row for row in reference("cases") if row["case"] == name)
    return replace(build(Part, {"name": row.pop("case"), **row}, "."), **changes)


def published_case(name, mode="thesis", **changes):
    return case_of(published_part(name, **changes), Settings(mode=mode))


def computed_case(row):
    """For a row of computed_results.csv."""
    return published_case(
        row["case"],
        row["mode"],
        wear_mean=float(row["wear_mean"]),
        wear_sd=float(row["wear_sd"]),
        minimal_repair=row["minimal_repair"] == "yes",
    )


def policy_of(row):
    return Policy(float(row["threshold"]), int(row["reorder_level"]), int(row["order_quantity"]))


def fresh_cost(case, policy, runs):
    return Estimate.of(costs_of(case, [policy], runs, FRESH_STREAM, Progress())[0])


def inputs_of(*parts, wear_now=(), **settings):
    units = [
        InstalledUnit(part=parts[0].name, unit=str(number), wear_now=wear)
        for number, wear in enumerate(wear_now)
    ]
    return Inputs({"Parts": parts, "Installed": units, "Settings": [Settings(**settings)]})
