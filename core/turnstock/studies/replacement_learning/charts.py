"""The charts of one component."""

import math
from collections.abc import Iterator

import numpy as np

from turnstock.common.language import tr
from turnstock.common.report import (
    BarChart,
    Chart,
    Column,
    Format,
    HeatMap,
    Layer,
    Marker,
    Series,
    XYChart,
)
from turnstock.studies.charts import line_with_band
from turnstock.studies.replacement_learning.analysis import Analysis, mean_of
from turnstock.studies.replacement_learning.case import BELIEF_POINTS
from turnstock.studies.replacement_learning.learning import SURE
from turnstock.studies.replacement_learning.lifetimes import STRONG, WEAK
from turnstock.studies.replacement_learning.wording import in_periods, policy_label, quality_label
from turnstock.studies.shared import as_estimate

_MOST_MAP_COLUMNS = 200
_MAP_POINTS = np.arange(0, BELIEF_POINTS, 25)
_CURVE_POINTS = np.arange(0, BELIEF_POINTS, 5)


def charts_of(analysis: Analysis) -> Iterator[Chart]:
    yield _policy_costs(analysis)
    yield _best_ages(analysis)
    yield survival_chart(analysis)
    yield _cost_by_belief(analysis)
    if analysis.recommended in analysis.learning:
        yield _belief_paths(analysis)
    if len(analysis.fleet_costs) > 1:
        yield _cost_by_fleet_size(analysis)


def _belief_axis() -> Column:
    return Column(tr("Chance that parts are weak"), Format.PERCENT)


def _cost_axis() -> Column:
    return Column(tr("Cost per system"), Format.MONEY)


def _policy_costs(analysis: Analysis) -> BarChart:
    costs = [as_estimate(cost) for cost in analysis.costs.values()]
    margins = [cost.margin for cost in costs]
    return BarChart(
        tr("{name}: cost per policy", name=analysis.case.component.name),
        _cost_axis(),
        [policy_label(policy) for policy in analysis.costs],
        [Layer(tr("Cost until retirement"), [cost.mean for cost in costs])],
        margins if any(margins) else (),
    )


def _best_ages(analysis: Analysis) -> HeatMap:
    """A long service life shows every so-many-th period. Nothing is averaged."""
    case = analysis.case
    periods = np.arange(case.periods, 0, -math.ceil(case.periods / _MOST_MAP_COLUMNS))[::-1]
    best = analysis.optimal_ages[periods][:, _MAP_POINTS].T
    myopic = analysis.myopic_ages[periods][:, _MAP_POINTS].T
    return HeatMap(
        tr("{name}: best replacement age", name=case.component.name),
        Column(in_periods(tr("Time until retirement"), case.component), digits=0),
        _belief_axis(),
        Column(in_periods(tr("Best replacement age"), case.component), digits=0),
        periods.tolist(),
        (_MAP_POINTS / (BELIEF_POINTS - 1)).tolist(),
        best.tolist(),
        [(row, column) for row, column in np.argwhere(best > myopic).tolist()],
        tr("Run longer, to learn or to reach retirement"),
    )


def survival_chart(analysis: Analysis) -> XYChart:
    component, lifetimes = analysis.case.component, analysis.case.lifetimes
    survival = lifetimes.survival[:, : lifetimes.age_reached_by(0.001) + 2]
    ages = list(range(survival.shape[1]))
    age = analysis.next_age
    return XYChart(
        tr("{name}: how long parts last", name=component.name),
        Column(in_periods(tr("Age"), component), digits=0),
        Column(tr("Share still working"), Format.PERCENT, 0),
        [Series(quality_label(each), ages, survival[each].tolist()) for each in (WEAK, STRONG)],
        [Marker(tr("Best replacement age"), x=age)] if age else (),
    )


def _cost_by_belief(analysis: Analysis) -> XYChart:
    beliefs = (_CURVE_POINTS / (BELIEF_POINTS - 1)).tolist()
    series = [
        Series(
            policy_label(policy),
            beliefs,
            curve[_CURVE_POINTS].tolist(),
            "dashed" if policy == "known" else "line",
        )
        for policy, curve in analysis.cost_curves.items()
        if policy in ("current", "myopic", "optimal", "pooled", "known")
    ]
    return XYChart(
        tr("{name}: cost by the chance of weak parts", name=analysis.case.component.name),
        _belief_axis(),
        _cost_axis(),
        series,
        [Marker(tr("Today"), x=analysis.case.belief)],
    )


def _belief_paths(analysis: Analysis) -> XYChart:
    component, by_quality = analysis.case.component, analysis.learning[analysis.recommended]
    # Stop a little after the last path shown has settled, or the steps would be hard to see.
    settled = np.concatenate(
        [each.settled_after[: len(each.paths)] for each in by_quality.values()]
    )
    last = np.nan_to_num(settled, nan=component.periods_left).max()
    periods = list(range(min(int(1.5 * last) + 5, component.periods_left) + 1))
    series = [
        Series(
            tr("{quality}, future {number}", quality=quality_label(quality), number=number),
            periods,
            path[: len(periods)].tolist(),
            "steps",
            colour=quality,
        )
        for quality, learning in by_quality.items()
        for number, path in enumerate(learning.paths, start=1)
    ]
    return XYChart(
        tr("{name}: how you may find out", name=component.name),
        Column(in_periods(tr("Time from today"), component), digits=0),
        _belief_axis(),
        series,
        [Marker(tr("99% sure of weak"), y=SURE), Marker(tr("99% sure of strong"), y=1 - SURE)],
    )


def _cost_by_fleet_size(analysis: Analysis) -> XYChart:
    sizes, costs = list(analysis.fleet_costs), map(as_estimate, analysis.fleet_costs.values())
    pooled = line_with_band(policy_label("pooled"), zip(sizes, costs, strict=True))
    limits = [
        Series(
            policy_label(policy), sizes, [mean_of(analysis.costs[policy])] * len(sizes), "dashed"
        )
        for policy in ("optimal", "known")
    ]
    return XYChart(
        tr("{name}: cost by fleet size", name=analysis.case.component.name),
        Column(tr("Systems that share records"), digits=0),
        _cost_axis(),
        [pooled, *limits],
        [Marker(tr("Your fleet"), x=analysis.case.component.systems)],
        log_x=True,
    )
