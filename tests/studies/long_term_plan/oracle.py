"""Random small cases, and a second solver for them that shares no code with the first.

It is a flow model: one unit of flow per type, from the start through its jobs to the end.
"""

import itertools
import math
import random

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import dok_array

from tests.studies.long_term_plan.cases import inputs_of
from turnstock.studies.long_term_plan.inputs import (
    ASSET_TYPES,
    CALENDAR,
    SETTINGS,
    AssetType,
    CalendarWeek,
)


def random_case(seed):
    draw = random.Random(seed)
    weeks = draw.randint(2, 16)
    assets = []
    for number in range(draw.randint(1, 4)):
        gompertz = draw.random() < 0.5
        assets.append(
            AssetType(
                name=f"Type {number}",
                count=draw.randint(1, 5),
                age=draw.randint(0, 8),
                failure_cost=draw.uniform(1, 10),
                maintenance_cost=draw.choice([0.0, draw.uniform(0, 5)]),
                current_interval=draw.randint(1, 9),
                max_interval=draw.choice([None, None, draw.randint(2, 12)]),
                hours=float(draw.randint(1, 4)),
                model="gompertz" if gompertz else "weibull",
                early_size=draw.uniform(0, 0.5) * (-1 if gompertz else 1),
                early_shape=draw.uniform(0.1, 0.9) * (-1 if gompertz else 1),
                wear_size=draw.uniform(0.1, 1) if gompertz else draw.uniform(0.005, 0.05),
                wear_shape=draw.uniform(0.05, 0.25) if gompertz else draw.uniform(1.5, 3),
                steady_rate=draw.uniform(0, 0.1),
            )
        )
    calendar = [
        CalendarWeek(
            week=week,
            possession_cost=draw.choice([None, draw.uniform(0, 40)]),
            closed=draw.random() < 0.15,
        )
        for week in range(weeks)
    ]
    return inputs_of(
        assets,
        calendar,
        weeks=weeks,
        possession_cost=draw.choice([0.0, 3.0, 15.0, 60.0]),
        hours_limit=draw.choice([None, 4.0, 6.0]),
        end_charge=draw.random() < 0.4,
    )


def failures(asset, age):
    if asset.model == "gompertz":
        early, wear = math.exp(asset.early_shape * age) - 1, math.exp(asset.wear_shape * age) - 1
    else:
        early, wear = age**asset.early_shape, age**asset.wear_shape
    return asset.early_size * early + asset.wear_size * wear + asset.steady_rate * age


def rate(asset, cycle):
    return (asset.failure_cost * failures(asset, cycle) + asset.maintenance_cost) / cycle


def end_charge(asset, age):
    cycles = range(1, 120)  # the best cycles of these cases are far shorter
    least = min(rate(asset, cycle) for cycle in cycles)
    finish = min(cycle * (rate(asset, cycle) - least) for cycle in cycles if cycle >= age)
    return finish + least * age - asset.failure_cost * failures(asset, age)


def week_prices(inputs):
    usual = inputs.settings(SETTINGS).possession_cost
    return [
        usual if row.possession_cost is None else row.possession_cost
        for row in inputs.rows(CALENDAR)
    ]


def cheapest_by_milp(inputs):
    """The least total cost, or None if no plan keeps the limits."""
    settings, assets = inputs.settings(SETTINGS), inputs.rows(ASSET_TYPES)
    weeks = settings.weeks
    arcs, costs = [], week_prices(inputs)
    for index, asset in enumerate(assets):
        limit = asset.max_interval or math.inf
        for tail, head in itertools.combinations(range(-1, weeks + 1), 2):
            young, old = (asset.age, asset.age + head) if tail < 0 else (0, head - tail)
            if old > limit and head > 0:
                continue
            cost = asset.failure_cost * (failures(asset, old) - failures(asset, young))
            if head < weeks:
                cost += asset.maintenance_cost
            elif settings.end_charge:
                cost += end_charge(asset, old)
            arcs.append((index, tail, head))
            costs.append(asset.count * cost)

    rows = {}
    for index, week in itertools.product(range(len(assets)), range(weeks)):
        rows["start", index] = ({}, 1, 1)
        rows["flow", index, week] = ({}, 0, 0)
        rows["possession", index, week] = ({week: -1}, -np.inf, 0)
        rows["hours", week] = ({}, 0, settings.hours_limit or np.inf)
    for column, (index, tail, head) in enumerate(arcs, start=weeks):
        rows[("start", index) if tail < 0 else ("flow", index, tail)][0][column] = 1
        if head < weeks:
            rows["flow", index, head][0][column] = -1
            rows["possession", index, head][0][column] = 1
            rows["hours", head][0][column] = assets[index].hours
    matrix = dok_array((len(rows), len(costs)))
    for row, (entries, _, _) in enumerate(rows.values()):
        for column, value in entries.items():
            matrix[row, column] = value
    _, lower, upper = zip(*rows.values(), strict=True)
    allowed = [not row.closed for row in inputs.rows(CALENDAR)] + [1] * len(arcs)
    result = milp(
        costs,
        constraints=LinearConstraint(matrix.tocsr(), lower, upper),
        integrality=1,
        bounds=Bounds(0, np.array(allowed, dtype=float)),
        options={"mip_rel_gap": 0},
    )
    return result.fun if result.status == 0 else None
