"""Rules that span the sheets."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from turnstock.common import formats
from turnstock.common.errors import Problem
from turnstock.common.language import tr
from turnstock.common.sheets import Inputs
from turnstock.studies.long_term_plan.curves import Curve
from turnstock.studies.long_term_plan.inputs import (
    ASSET_TYPES,
    CALENDAR,
    FAILURE_BINS,
    HISTORY,
    MY_PLAN,
    SETTINGS,
    AssetType,
)
from turnstock.studies.long_term_plan.observations import observe, shortage


def check(inputs: Inputs) -> Iterator[Problem]:
    if not inputs.rows(ASSET_TYPES):
        yield Problem(tr("Enter at least one asset type."), sheet=ASSET_TYPES.name)
        return
    if not inputs.rows(SETTINGS):
        yield Problem(
            tr("Enter the length of the plan and the cost of a possession."), sheet=SETTINGS.name
        )
        return
    yield from _weeks_outside_the_plan(inputs)
    yield from _unknown_types(inputs)
    yield from _records_counted_twice(inputs)
    for record, asset in enumerate(inputs.rows(ASSET_TYPES)):
        for problem in _curve_problems(inputs, asset):
            yield replace(problem, sheet=ASSET_TYPES.name, record=record)


def _weeks_outside_the_plan(inputs: Inputs) -> Iterator[Problem]:
    weeks = inputs.settings(SETTINGS).weeks
    named = {
        CALENDAR.name: [row.week for row in inputs.rows(CALENDAR)],
        MY_PLAN.name: [row.week for row in inputs.rows(MY_PLAN)],
    }
    for sheet, listed in named.items():
        for record, week in enumerate(listed):
            if week >= weeks:
                yield Problem(outside_the_plan(week, weeks), "week", sheet, record)


def outside_the_plan(week: int, weeks: int) -> str:
    return tr(
        "Week {week} is outside the plan, which runs from week 0 to {last}.",
        week=week,
        last=weeks - 1,
    )


def _unknown_types(inputs: Inputs) -> Iterator[Problem]:
    known = [asset.name for asset in inputs.rows(ASSET_TYPES)]
    choices = ", ".join(known)
    named: dict[str, list[str | None]] = {
        HISTORY.name: [row.type for row in inputs.rows(HISTORY)],
        FAILURE_BINS.name: [row.type for row in inputs.rows(FAILURE_BINS)],
        MY_PLAN.name: [row.type for row in inputs.rows(MY_PLAN)],
    }
    for sheet, names in named.items():
        for record, name in enumerate(names):
            if name is not None and name not in known:
                message = tr(
                    "There is no asset type “{name}”. Choose from: {names}.",
                    name=name,
                    names=choices,
                )
                yield Problem(message, "type", sheet, record)
            elif name is None and sheet == FAILURE_BINS.name and len(known) > 1:
                message = tr("Name the asset type. Choose from: {names}.", names=choices)
                yield Problem(message, "type", sheet, record)


def _records_counted_twice(inputs: Inputs) -> Iterator[Problem]:
    with_history = {row.type for row in inputs.rows(HISTORY)}
    for record, row in enumerate(inputs.rows(FAILURE_BINS)):
        name = row.type or inputs.rows(ASSET_TYPES)[0].name
        if name in with_history:
            with_history.remove(name)
            message = tr("{name} has both a history and failure bins. Keep one.", name=name)
            yield Problem(message, "type", FAILURE_BINS.name, record)


def _curve_problems(inputs: Inputs, asset: AssetType) -> Iterator[Problem]:
    if not asset.has_curve:
        if missing := shortage(observe(inputs, asset.name)):
            message = tr(
                "{name} has no failure curve, and too few records to fit one. {missing}",
                name=asset.name,
                missing=missing,
            )
            yield Problem(message, "model")
        return
    curve = Curve.typed_for(asset)
    falls_at = curve.first_fall(asset.age + inputs.settings(SETTINGS).weeks)
    if falls_at is not None:
        message = tr(
            "This curve gives a negative number of failures at age {age} (weeks). "
            "Raise the steady failure rate.",
            age=formats.number(falls_at),
        )
        yield Problem(message, "steady_rate")
    elif np.isinf(curve.failures_by(max(asset.age, 1))):
        message = tr("This curve gives too many failures to count. Lower the wear shape or size.")
        yield Problem(message, "wear_shape")
