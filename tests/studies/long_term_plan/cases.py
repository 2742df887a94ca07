"""The reference cases as inputs."""

from dataclasses import replace

from tests.studies.support import reference_rows
from turnstock.common.sheets import Inputs
from turnstock.studies.long_term_plan.curves import Curve
from turnstock.studies.long_term_plan.inputs import (
    ASSET_TYPES,
    CALENDAR,
    SETTINGS,
    AssetType,
    CalendarWeek,
    Settings,
)
from turnstock.studies.long_term_plan.line import Line


def reference(name):
    return reference_rows("long-term-plan", name)


def asset_types(case, wear_factor=1.0):
    return [
        AssetType(
            name=f"{row['case']} {row['name']}" if "+" in case else row["name"],
            count=float(row["count"]),
            age=int(row["age"]),
            failure_cost=float(row["failure_cost"]),
            maintenance_cost=float(row["maintenance_cost"]),
            model=row["model"],
            early_size=float(row["a"]),
            early_shape=float(row["b"]),
            wear_size=float(row["c"]),
            wear_shape=float(row["d"]) * wear_factor,
            steady_rate=float(row["f"]),
        )
        for row in reference("asset_types")
        if row["case"] in case.split("+")
    ]


def inputs_of(assets, calendar=(), **settings):
    return Inputs(
        {
            ASSET_TYPES.name: tuple(assets),
            SETTINGS.name: (Settings(**{"weeks": 200, "possession_cost": 80.0, **settings}),),
            CALENDAR.name: tuple(calendar),
        }
    )


def base_inputs(calendar=(), **settings):
    return inputs_of(asset_types("set1")[:3], calendar, **settings)


def line_of(inputs):
    return Line.of(inputs, [Curve.typed_for(asset) for asset in inputs.rows(ASSET_TYPES)])


def inputs_of_row(row, **settings):
    """For a row of computed_results.csv."""
    assets = asset_types(row["case"], float(row["d_factor"]))[: int(row["first_n_types"])]
    weeks, options = int(row["weeks"]), row["options"]
    prices = [float(price) for price in row["possession_cost"].split(";")]
    if options.startswith("hours"):
        assets = [replace(asset, hours=4.0) for asset in assets]
        settings["hours_limit"] = 8.0
    calendar = [
        CalendarWeek(
            week=week,
            possession_cost=prices[week % len(prices)],
            closed=options.startswith("closed") and 20 <= week % 52 <= 35,
        )
        for week in range(weeks)
    ]
    return inputs_of(
        assets,
        calendar,
        weeks=weeks,
        possession_cost=prices[0],
        thesis_limits=options == "thesis_limits",
        end_charge=options == "end_charge",
        **settings,
    )


def name_of(row):
    return " ".join(filter(None, list(row.values())[:6]))
