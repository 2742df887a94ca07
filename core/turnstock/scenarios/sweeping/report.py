"""A sweep as a report."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from turnstock.common import formats
from turnstock.common.estimates import Estimate
from turnstock.common.language import tr, trn
from turnstock.common.report import (
    Chart,
    Column,
    Format,
    Glance,
    HeatMap,
    Marker,
    Report,
    Series,
    Table,
    XYChart,
)
from turnstock.common.states import Figure
from turnstock.model.settings import POLICIES, Settings
from turnstock.scenarios.comparison import change_figure, served_columns, service_columns
from turnstock.scenarios.scenario import Scenario
from turnstock.scenarios.simulator.outcomes import Outcome
from turnstock.scenarios.sweeping.grid import Axis, Point, Result

_MOST_CURVES, _MOST_ROWS = 7, 14
_HAVE_A_PRICE = {"pool_size", "repair_days", "expedited_days"}


def own_policy(scenario: Scenario, policies: Sequence[str]) -> str:
    return scenario.settings.policy if scenario.settings.policy in policies else policies[0]


def sweep_report(
    scenario: Scenario, axes: Sequence[Axis], policies: Sequence[str], points: list[Point]
) -> Report:
    own, possible = own_policy(scenario, policies), [point for point in points if point.results]
    headline = (
        _headline(axes, own, possible) if possible else tr("No point of this sweep is possible.")
    )
    warnings, details = [], []
    if skipped := [point.impossible for point in points if point.impossible]:
        warnings.append(
            trn(
                "{n} point is impossible and was skipped. {why}",
                "{n} points are impossible and were skipped. The first: {why}",
                len(skipped),
                why=skipped[0],
            )
        )
    notes = [tr("Costs leave out the price of extra units and of shorter lead times.")]
    if not _HAVE_A_PRICE & {axis.field.name for axis in axes}:
        notes = []
    if "look-ahead" in policies:
        details.append(
            tr("The look-ahead uses its defaults here, unless a minimum service is set.")
        )
    measures: list[tuple[Column, Callable[[Result], Estimate]]] = [
        (Column(tr("Total cost (€)"), Format.MONEY, 0), lambda result: result.cost),
        (service_columns()[0], lambda result: result.service_unplanned),
        (service_columns()[1], lambda result: result.service_project),
    ]
    charts: list[Chart] = []
    for column, measure in measures[: 2 + scenario.settings.has_project]:
        charts.append(_curves(axes, policies, own, possible, column, measure))
        if len(axes) == 2:
            charts.append(_heat_map(axes, own, possible, column, measure))
    title = tr("Sweep of {name}", name=scenario.name)
    data = {"points": [_as_json(axes, point) for point in points]}
    idle = [len(axes)] * (len(policies) == 1) + [len(axes) + 3] * (
        not scenario.settings.has_project
    )
    table = replace(_table(axes, points), idle=idle)
    return Report(title, headline, notes, warnings, [table], charts, data, details=details)


def where(axes: Sequence[Axis], point: Point) -> str:
    pairs = zip(axes, point.values, strict=True)
    return formats.listing([f"{tr(a.field.label).lower()} {formats.number(v)}" for a, v in pairs])


def _headline(axes: Sequence[Axis], policy: str, points: list[Point]) -> str:
    ranked = sorted(points, key=lambda point: point.results[policy].cost.mean)

    return tr(
        "The cost runs from {low} at {best} to {high} at {worst}.",
        low=formats.money(ranked[0].results[policy].cost.mean, 0),
        best=where(axes, ranked[0]),
        high=formats.money(ranked[-1].results[policy].cost.mean, 0),
        worst=where(axes, ranked[-1]),
    )


def _as_json(axes: Sequence[Axis], point: Point) -> dict[str, Any]:
    entry = {
        "settings": {
            axis.field.name: value for axis, value in zip(axes, point.values, strict=True)
        },
        "policies": {name: result.figures for name, result in point.results.items()},
    }
    return entry | {"skipped": point.impossible} if point.impossible else entry


def _table(axes: Sequence[Axis], points: list[Point]) -> Table:
    rows: list[Sequence[Any]] = []
    for point in points:
        rows += [
            (
                *point.values,
                tr(POLICIES[name]),
                one.cost,
                one.service_unplanned,
                one.service_project,
            )
            for name, one in point.results.items()
        ] or [(*point.values, tr("impossible"), None, None, None)]
    columns = [
        *(axis.column for axis in axes),
        Column(tr("Policy"), Format.TEXT),
        Column(tr("Total cost"), Format.MONEY, 0),
        *service_columns(),
    ]
    return Table(tr("Every point"), columns, rows)


def _curves(
    axes: Sequence[Axis],
    policies: Sequence[str],
    own: str,
    points: list[Point],
    column: Column,
    measure: Callable[[Result], Estimate],
) -> XYChart:
    """A curve per policy; with two settings, for a few values of the second."""

    def curve(name: str, policy: str, on: list[Point]) -> Series:
        found = [measure(point.results[policy]) for point in on]
        low, high = [one.low for one in found], [one.high for one in found]
        return Series(
            name, [p.values[0] for p in on], [one.mean for one in found], "line", low, high
        )

    if len(axes) == 1:
        series = [curve(tr(POLICIES[policy]), policy, points) for policy in policies]
    else:
        values = axes[1].values[:: math.ceil(len(axes[1].values) / _MOST_CURVES)]
        unit = tr(axes[1].field.unit) if axes[1].field.unit else ""
        series = [
            curve(
                f"{formats.number(value)} {unit}", own, [p for p in points if p.values[1] == value]
            )
            for value in values
        ]
    title = column.label
    if len(axes) == 2:
        title = tr(
            "{measure}, by {setting}", measure=title, setting=tr(axes[1].field.label).lower()
        )
    return XYChart(title, axes[0].column, column, [one for one in series if one.x])


def _heat_map(
    axes: Sequence[Axis],
    policy: str,
    points: list[Point],
    column: Column,
    measure: Callable[[Result], Estimate],
) -> HeatMap:
    across, down = axes
    found = {point.values: measure(point.results[policy]).mean for point in points}
    values = [[found.get((x, y)) for x in across.values] for y in down.values]
    title = f"{column.label}: {tr(POLICIES[policy])}"
    return HeatMap(title, across.column, down.column, column, across.values, down.values, values)


def with_confirmation(
    report: Report,
    settings: Settings,
    axes: Sequence[Axis],
    points: Sequence[tuple[Point, Result]],
    as_it_is: tuple[Point | None, Outcome],
    cheapest: tuple[Point, Outcome],
) -> Report:
    """`points` are the possible ones, with their result under the policy that was confirmed.

    Both outcomes are tuned. The scenario as it is may lie on no point of the grid.
    """
    (present, now), (point, best) = as_it_is, cheapest
    at, charts = where(axes, point), report.charts
    if present:
        markers = [Marker(tr("Now"), x=present.values[0])]
        charts = [replace(c, markers=markers) if isinstance(c, XYChart) else c for c in charts]

    def rounded(cost: float) -> float:
        return formats.roughly(cost, now.cost.mean)

    def figure(label: str, icon: str, show: Callable[[Outcome], str]) -> Figure:
        return change_figure(label, icon, show(now), show(best))

    waiting = tr("Days that trains wait") if settings.critical else tr("Defects put off")
    figures = [
        figure(
            tr("Cost at {point}", point=at),
            "currency-eur",
            lambda one: formats.money(rounded(one.cost.mean), 0),
        ),
        figure(waiting, "train", lambda one: formats.number(one.unplanned_unserved.mean(), 1)),
    ]
    if settings.has_project:
        label = tr("Chance to finish on time")
        figures.append(
            figure(label, "calendar-clock", lambda one: formats.rough_chance(one.on_time.mean))
        )
    method = tr(
        "The present and the cheapest point are confirmed on fresh demand patterns, with the "
        "policy tuned for each as your advice would be. The others are checked quickly."
    )
    saving = rounded(now.cost.mean) - rounded(best.cost.mean)
    headline, notes = _confirmed_answer(settings, axes, point, saving), report.notes
    if [axis.field.name for axis in axes] == ["pool_size"]:
        notes = [tr("Pools weighs that against the price, and says whether buying pays.")]
    table = _short_table(settings, axes, points, present, rounded)
    chart = charts[len(axes) - 1]
    if isinstance(chart, XYChart):
        costs = replace(chart.y_axis, label=tr("Fees and shortages"))
        chart = replace(chart, title=costs.label, y_axis=costs)
    return replace(
        report,
        headline=headline,
        charts=charts,
        notes=notes,
        figures=figures,
        details=[*report.details, method],
        glance=Glance(headline, (), table, chart, notes),
    )


def _confirmed_answer(settings: Settings, axes: Sequence[Axis], best: Point, saving: float) -> str:
    if saving < 1:
        return tr("Keep it as it is: nothing in this range is clearly cheaper.")
    added, amount = round(best.values[0] - settings.pool_size), formats.money(saving, 0)
    if [axis.field.name for axis in axes] == ["pool_size"] and added > 0:
        return trn(
            "{n} more unit would save about {saving}, not counting its price.",
            "{n} more units would save about {saving}, or {each} each, not counting their price.",
            added,
            saving=amount,
            each=formats.rough_money(saving / added),
        )
    wording = tr("In this range the cost is lowest at {point}: about {saving} less than now.")
    return wording.format(point=where(axes, best), saving=amount)


def _short_table(
    settings: Settings,
    axes: Sequence[Axis],
    points: Sequence[tuple[Point, Result]],
    present: Point | None,
    rounded: Callable[[float], float],
) -> Table | None:
    if len(axes) > 1 or len(points) > _MOST_ROWS:
        return None
    now = [at for at, (point, _) in enumerate(points) if present and point.values == present.values]
    rows = [
        (
            *point.values, rounded(one.cost.mean),
            one.service_unplanned.mean, one.service_project.mean,
        )
        for point, one in points
    ]  # fmt: skip
    columns = [axes[0].column, Column(tr("Fees and shortages"), Format.MONEY, 0), *served_columns()]
    title = tr("Every point, with today's in bold") if now else tr("Every point")
    note = tr("A percentage may be a point off, so it need not move at every step.")
    return Table(title, columns, rows, note, idle=() if settings.has_project else (3,), marked=now)
