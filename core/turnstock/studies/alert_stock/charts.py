"""One part's charts: its levels, and what other qualities of alerts would cost."""

from collections.abc import Iterator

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
from turnstock.studies.alert_stock.analysis import Advice, CostMaps
from turnstock.studies.alert_stock.model import Performance
from turnstock.studies.alert_stock.tables import RULES, yearly_improvements
from turnstock.studies.charts import stacked_bars
from turnstock.studies.tables import Row, money


def charts_of(advice: Advice, maps: CostMaps) -> Iterator[Chart]:
    name, situation = advice.part.name, advice.part.situation
    precision = Column(tr("Share of alerts that are true"), Format.PERCENT, 0)
    usable = Column(tr("Share of failures alerted in time"), Format.PERCENT, 0)
    ignoring = advice.benchmarks["ignore_alerts"].cost
    yield HeatMap(
        tr("{part}: cost with better or worse alerts", part=name),
        precision,
        usable,
        Column(tr("Cost as a share of ignoring alerts"), Format.PERCENT, 0),
        maps.precisions,
        maps.usable_shares,
        [[None if cost is None else cost / ignoring for cost in row] for row in maps.grid],
        marked=[maps.here],
        marked_label=tr("Your alerts"),
    )
    title = tr("{part}: cost with more or fewer false alarms", part=name)
    yield _curve(title, advice, precision, maps.by_precision, situation.precision)
    title = tr("{part}: cost with more or fewer failures alerted in time", part=name)
    yield _curve(title, advice, usable, maps.by_usable_share, situation.usable_share)
    savings = {
        label: saving for label, saving in yearly_improvements(advice).items() if saving is not None
    }
    yield BarChart(
        tr("{part}: what ten points better alerts would save", part=name),
        Column(tr("Saving per year"), Format.MONEY),
        list(savings),
        [Layer(tr("Saving per year"), list(savings.values()))],
    )
    yield _rules(advice)


def _curve(
    title: str, advice: Advice, axis: Column, costs: dict[float, float | None], own: float
) -> XYChart:
    periods = advice.part.periods_per_year
    known = {share: periods * cost for share, cost in costs.items() if cost is not None}
    ignoring = periods * advice.benchmarks["ignore_alerts"].cost
    return XYChart(
        title,
        axis,
        Column(tr("Cost per year"), Format.MONEY),
        [Series(tr("Stocking on alerts"), list(known), list(known.values()))],
        [Marker(tr("Your alerts"), x=own), Marker(tr(RULES["ignore_alerts"]), y=ignoring)],
    )


def _rules(advice: Advice) -> BarChart:
    results = {tr("Stocking on alerts"): advice.policy.performance}
    results |= {tr(RULES[key]): result for key, result in advice.benchmarks.items()}
    if advice.part.current_level is not None:
        results[tr("Today's top-up level")] = advice.today

    return stacked_bars(
        tr("{part}: the advice against simpler rules", part=advice.part.name),
        Column(tr("Cost per year"), Format.MONEY),
        [(name, cost_elements(advice, result)) for name, result in results.items()],
    )


def cost_elements(advice: Advice, result: Performance) -> Row:
    periods = advice.part.periods_per_year
    return [
        money(tr("Keeping stock"), periods * result.holding_cost),
        money(tr("Emergency deliveries"), periods * result.emergency_cost),
    ]
