"""The charts that several studies draw."""

from collections.abc import Iterable, Mapping, Sequence

from turnstock.common import formats
from turnstock.common.arrays import Floats
from turnstock.common.estimates import Estimate
from turnstock.common.language import tr
from turnstock.common.report import BarChart, Column, Format, Layer, Marker, Series, Value, XYChart
from turnstock.studies.shared import Spending, histograms
from turnstock.studies.tables import Row

_MOST_LAYERS = 4


def stacked_bars(
    title: str, axis: Column, bars: Iterable[tuple[str, Row]], margins: Sequence[float] = ()
) -> BarChart:
    """A bar for each name, with a layer for each of its cells: a table's cells serve as well."""
    names, rows = zip(*bars, strict=True)
    layers = [
        Layer(cells[0].column.label, [_length(cell.value) for cell in cells])
        for cells in zip(*rows, strict=True)
    ]
    return BarChart(title, axis, list(names), layers, margins)


def spending_in(rows: Iterable[Row]) -> Spending:
    """The rows' costs added up, by their headings."""
    return {
        cells[0].column.label: float(sum(_length(cell.value) for cell in cells))
        for cells in zip(*rows, strict=True)
    }


def where_the_money_goes(
    axis_label: str,
    before: Spending | None,
    advised: Spending | None,
    *,
    subject: str = "",
    before_name: str = "",
) -> BarChart:
    """A bar for today and one for the advice, in few layers: the small costs are taken together."""
    named = {before_name or tr("Today's practice"): before, tr("With the advice"): advised}
    bars = {name: spending for name, spending in named.items() if spending}
    first, last = before or advised or {}, advised or before or {}
    paid = [cost for cost in first if first[cost] or last[cost]] or [*first][:1]
    paid.sort(key=lambda cost: first[cost] + last[cost], reverse=True)
    apart = paid
    if len(paid) > _MOST_LAYERS:
        by_change = sorted(paid, key=lambda cost: last[cost] - first[cost])
        in_the_reason = [] if first == last else [by_change[0], by_change[-1]]
        apart = [*dict.fromkeys([*in_the_reason, *paid])][: _MOST_LAYERS - 1]
    layers = [Layer(cost, [bar[cost] for bar in bars.values()]) for cost in apart]
    if rest := [cost for cost in paid if cost not in apart]:
        others = [sum(bar[cost] for cost in rest) for bar in bars.values()]
        layers.append(Layer(tr("Other"), others, is_rest=True))
    title = tr("where the money goes")
    title = f"{subject}: {title}" if subject else formats.as_opening(title)
    return BarChart(title, Column(axis_label, Format.MONEY), list(bars), layers)


def _length(value: Value) -> float:
    if isinstance(value, Estimate):
        return value.mean
    if isinstance(value, int | float):
        return value
    raise TypeError(f"a bar cannot show {value!r}")


def line_with_band(name: str, points: Iterable[tuple[float, Estimate]]) -> Series:
    """The band is the 95% margin."""
    x, estimates = zip(*points, strict=True)
    low, high = [each.low for each in estimates], [each.high for each in estimates]
    return Series(name, list(x), [each.mean for each in estimates], low=low, high=high)


def spread_of_runs(
    title: str, axis: Column, costs_by_name: Mapping[str, Floats], markers: Sequence[Marker] = ()
) -> XYChart:
    shares = Column(tr("Share of runs"), Format.PERCENT)
    return XYChart(title, axis, shares, histograms(costs_by_name), markers)
