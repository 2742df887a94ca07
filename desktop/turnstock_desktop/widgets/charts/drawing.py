"""Puts each kind of chart on a plot, and says what its legend and its hover text are."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from turnstock.common.language import tr
from turnstock.common.report import (
    BarChart,
    Chart,
    Column,
    Format,
    HeatMap,
    Marker,
    Series,
    Span,
    Timeline,
    XYChart,
)
from turnstock_desktop.theme import Theme, font
from turnstock_desktop.widgets.charts.labels import MOST_LINES, Line, LineLabels
from turnstock_desktop.widgets.painting import faint

_GLYPHS = {"line": "━", "steps": "━", "dashed": "╍", "points": "●", "bars": "■", "band": "■"}
_SYMBOLS = (("o", "●"), ("t1", "▲"), ("s", "■"), ("d", "◆"))
_MOST_LABELLED_CELLS = 120
_FEWEST_LANES = 3  # or a lone bar would fill the chart
_MOST_DOTTED_POINTS = 25


@dataclass(frozen=True)
class Drawn:
    legend: list[tuple[str, str, str]]  # glyph, colour, name
    hover: Callable[[float, float], str]
    labels: LineLabels | None = None


def draw(plot: Any, chart: Chart, theme: Theme) -> Drawn:
    plot.clear()
    plot.invertY(isinstance(chart, BarChart | Timeline))
    plot.showGrid(x=isinstance(chart, BarChart | Timeline), y=isinstance(chart, XYChart), alpha=0.5)
    match chart:
        case XYChart():
            return _draw_xy(plot, chart, theme)
        case BarChart():
            return _draw_bars(plot, chart, theme)
        case HeatMap():
            return _draw_heat(plot, chart, theme)
    return _draw_timeline(plot, chart, theme)


def _frame(plot: Any, xs: Sequence[float], ys: Sequence[float], margin: float = 0.05) -> None:
    def extent(values: Sequence[float]) -> tuple[float, float]:
        finite = [value for value in values if math.isfinite(value)] or [0.0]
        low, high = min(finite), max(finite)
        pad = margin * (high - low) if high > low else max(0.5, 1e-6 * abs(high))
        return low - pad, high + pad

    plot.setRange(xRange=extent(xs), yRange=extent(ys), padding=0)


def _add_markers(
    plot: Any, markers: Sequence[Marker], theme: Theme, place: Callable[[float], float] = float
) -> None:
    """Once the plot has its range. A label drops below those that may be in its way."""
    left, right = plot.vb.viewRange()[0]
    xs = [math.inf if marker.x is None else place(marker.x) for marker in markers]
    for number, marker in enumerate(markers):
        near = sum(abs(x - xs[number]) < 0.4 * (right - left) for x in xs[:number])
        is_upright = marker.x is not None
        line = pg.InfiniteLine(
            place(marker.x) if marker.x is not None else marker.y,
            90 if is_upright else 0,
            pg.mkPen(theme.muted, style=Qt.PenStyle.DotLine),
        )
        drop = 0.04 + 0.1 * (near % 4)
        placing: dict[str, object] = {"position": drop if plot.vb.yInverted() else 1 - drop}
        if near and xs[number] < min(xs[:number]):  # on its outer side, so as to be told apart
            placing["anchors"] = [(1, 0.5), (1, 0.5)]
        elif any(0 < xs[number] - x < 0.4 * (right - left) for x in xs):
            placing["anchors"] = [(0, 0.5), (0, 0.5)]
        if not is_upright:
            placing = {"position": 0.01, "anchors": [(0, 0), (0, 1)]}
        label = pg.InfLineLabel(line, "", color=theme.muted, fill=faint(theme.card, 150), **placing)
        label.setFont(font("small"))
        label.setPlainText(marker.label)
        plot.addItem(line, ignoreBounds=True)


def _draw_xy(plot: Any, chart: XYChart, theme: Theme) -> Drawn:
    def place(x: float) -> float:
        return math.log10(max(x, 1e-12)) if chart.log_x else x

    plot.getAxis("bottom").describe(chart.x_axis, log=chart.log_x)
    plot.getAxis("left").describe(chart.y_axis)
    xs = [place(marker.x) for marker in chart.markers if marker.x is not None]
    ys = [marker.y for marker in chart.markers if marker.y is not None]
    legend, lines, point_series = [], [], 0
    bands = sum(len(series.low) > 0 for series in chart.series)
    for number, series in enumerate(chart.series):
        colour = theme.colour(number if series.colour is None else series.colour)
        symbol, glyph = _SYMBOLS[point_series % len(_SYMBOLS)]
        point_series += series.style == "points"
        if not len(series.x):
            continue
        x = np.array([place(value) for value in series.x], float)
        half_width = _add_series(plot, series, x, colour, symbol, 75 if bands < 3 else 28)
        xs += [x.min() - half_width, x.max() + half_width]
        if series.style in ("line", "dashed", "steps") and (np.diff(x) >= 0).all():
            has_band = len(series.low) and series.style != "steps"
            edges = [np.array(edge, float) for edge in (series.low, series.high) if has_band]
            lines.append(Line(series.name, *_corners(series, x), edges))
        ys += [*series.y, *series.low, *series.high]
        if series.style in ("bars", "steps", "band"):
            ys.append(0)
        legend.append(
            (glyph if series.style == "points" else _GLYPHS[series.style], colour, series.name)
        )
    _frame(plot, xs, ys if any(ys) else [0, 1])
    _add_markers(plot, chart.markers, theme, place)

    def hover(x: float, _y: float) -> str:
        points = [(abs(place(at) - x), at) for series in chart.series for at in series.x]
        if not points:
            return ""
        at = min(points)[1]
        lines = [f"{chart.x_axis.label}: {chart.x_axis.show(at)}"]
        for series in chart.series:
            if at in (known := list(series.x)):
                index, show = known.index(at), chart.y_axis.show
                band = (
                    f" ({show(series.low[index])} – {show(series.high[index])})"
                    if len(series.low)
                    else ""
                )
                lines.append(f"{series.name}: {show(series.y[index])}{band}")
        return "\n".join(lines)

    if not 1 < len(lines) <= MOST_LINES or any(marker.x is None for marker in chart.markers):
        return Drawn(legend, hover)  # a name could be taken for that of a level marker
    uprights = [place(marker.x) for marker in chart.markers if marker.x is not None]
    return Drawn(legend, hover, LineLabels(plot, lines, uprights, theme.text))


def _corners(series: Series, x: Any) -> tuple[Any, Any]:
    y = np.array(series.y, float)
    return (np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]) if series.style == "steps" else (x, y)


def _add_series(
    plot: Any, series: Series, x: Any, colour: str, symbol: str, band_alpha: int
) -> float:
    """Returns how far it reaches either side of its points."""
    y, low, high = (np.array(values, float) for values in (series.y, series.low, series.high))
    if len(low) and series.style in ("bars", "points"):
        plot.addItem(pg.ErrorBarItem(x=x, y=y, top=high - y, bottom=y - low, pen=pg.mkPen(colour)))
    elif len(low):
        outline = pg.arrayToQPath(np.r_[x, x[::-1]], np.r_[low, high[::-1]])
        band = pg.QtWidgets.QGraphicsPathItem(outline)
        band.setBrush(faint(colour, band_alpha))
        band.setPen(pg.mkPen(None))
        plot.addItem(band)
    if series.style == "bars":
        width = 0.8 * float(np.diff(np.unique(x)).min()) if len(set(x)) > 1 else 0.8
        plot.addItem(pg.BarGraphItem(x=x, height=y, width=width, brush=colour, pen=pg.mkPen(None)))
        return width / 2
    is_sparse = series.style == "line" and len(x) <= _MOST_DOTTED_POINTS
    if series.style == "points" or is_sparse or len(x) == 1:
        size, symbol = (10, symbol) if series.style == "points" else (6, "o")
        plot.addItem(pg.ScatterPlotItem(x, y, symbol=symbol, size=size, brush=colour, pen=None))
    if series.style in ("line", "dashed", "steps"):
        x, y = _corners(series, x)
        dash = Qt.PenStyle.DashLine if series.style == "dashed" else Qt.PenStyle.SolidLine
        pen = pg.mkPen(colour, width=2, style=dash)
        plot.addItem(
            pg.PlotCurveItem(x, y, pen=pen, antialias=series.style != "steps", connect="finite")
        )
    return 0.0


def _draw_bars(plot: Any, chart: BarChart, theme: Theme) -> Drawn:
    plot.getAxis("bottom").describe(chart.axis)
    plot.getAxis("left").describe(Column(""), chart.categories)
    places = np.arange(len(chart.categories))
    right, left = np.zeros(len(places)), np.zeros(len(places))
    layers = [
        (theme.edge if layer.is_rest else theme.colour(number), layer)
        for number, layer in enumerate(chart.layers)
    ]
    for brush, layer in layers:
        values = np.array(layer.values, float)
        start = np.where(values < 0, left + values, right)
        pen = pg.mkPen(theme.card)
        plot.addItem(
            pg.BarGraphItem(
                x0=start, width=abs(values), y=places, height=0.65, brush=brush, pen=pen
            )
        )
        right, left = right + values.clip(min=0), left + values.clip(max=0)
    totals, margins = right + left, np.array(chart.margins, float)
    reach = [0.0, *left, *right]
    if len(margins):
        pen = pg.mkPen(theme.text)
        plot.addItem(
            pg.ErrorBarItem(x=totals, y=places, left=margins, right=margins, beam=0.25, pen=pen)
        )
        reach += [*(totals - margins), *(totals + margins)]
    spare = 0.5 + max(0, _FEWEST_LANES - len(places)) / 2
    _frame(plot, reach, [-spare, len(places) - 1 + spare], 0.03)

    def hover(_x: float, y: float) -> str:
        if not 0 <= (bar := round(y)) < len(places):
            return ""
        lines = [f"{layer.name}: {chart.axis.show(layer.values[bar])}" for layer in chart.layers]
        return "\n".join([f"{chart.categories[bar]}: {chart.axis.show(totals[bar])}", *lines])

    return Drawn([("■", colour, one.name) for colour, one in layers if any(one.values)], hover)


def _draw_heat(plot: Any, chart: HeatMap, theme: Theme) -> Drawn:
    across = [chart.x_axis.show(value) for value in chart.x]
    down = [chart.y_axis.show(value) for value in chart.y]
    plot.getAxis("bottom").describe(chart.x_axis, across)
    plot.getAxis("left").describe(chart.y_axis, down)
    values = np.array([[np.nan if v is None else v for v in row] for row in chart.values], float)
    known, scale, show = np.isfinite(values), pg.colormap.get("viridis"), chart.value_axis.show
    low, high = (values[known].min(), values[known].max()) if known.any() else (0.0, 0.0)
    shares = np.where(known, (values - low) / ((high - low) or 1), 0)
    pixels = scale.map(shares)
    pixels[~known] = 0
    image = pg.ImageItem(pixels, axisOrder="row-major", levels=(0, 255))
    image.setPos(-0.5, -0.5)
    plot.addItem(image)
    for (row, column), value in np.ndenumerate(
        values if values.size <= _MOST_LABELLED_CELLS else []
    ):
        if known[row, column] and len(across) * len(show(high)) <= 56:
            ink = "#000000" if shares[row, column] > 0.55 else "#ffffff"
            text = pg.TextItem(show(value), ink, anchor=(0.5, 0.5))
            text.setScale(0.85)
            text.setPos(column, row)
            plot.addItem(text)
    legend = [
        ("■", scale.map(share, mode="qcolor").name(), show(float(low + share * (high - low))))
        for share in (0.0, 0.25, 0.5, 0.75, 1.0)
    ]
    if not known.all():
        legend.append(("□", theme.muted, tr("no value")))
    if chart.marked:
        rows, columns = zip(*chart.marked, strict=True)
        size = 11 if len(rows) < 10 else 3
        offset = 0.36 if values.size <= _MOST_LABELLED_CELLS else 0
        x = np.array(columns) - offset
        plot.addItem(
            pg.ScatterPlotItem(
                x, rows, size=size, brush=theme.colour(3), pen="w" if size > 3 else None
            )
        )
        legend.append(("●", theme.colour(3), chart.marked_label))
    _frame(plot, [-0.5, len(across) - 0.5], [-0.5, len(down) - 0.5], 0)

    def hover(x: float, y: float) -> str:
        row, column = round(y), round(x)
        if not (0 <= row < len(down) and 0 <= column < len(across)):
            return ""
        value = show(chart.values[row][column]) or tr("no value")
        return (
            f"{chart.x_axis.label}: {across[column]}\n{chart.y_axis.label}: {down[row]}\n"
            f"{chart.value_axis.label}: {value}"
        )

    return Drawn(legend if known.any() else [], hover)


def span_at(chart: Timeline, x: float, y: float) -> Span | None:
    """The span under the pointer, or one close enough to mean."""
    ends = [end for span in chart.spans for end in (span.start, span.end)]
    lane = [span for span in chart.spans if span.lane == round(y)]

    def distance(span: Span) -> float:
        return max(span.start - x, x - span.end, 0)

    nearest = min(lane, key=distance, default=None)
    return nearest if nearest and distance(nearest) <= 0.01 * (max(ends) - min(ends)) else None


def _draw_timeline(plot: Any, chart: Timeline, theme: Theme) -> Drawn:
    plot.getAxis("bottom").describe(chart.x_axis)
    plot.getAxis("left").describe(Column(""), chart.lanes)
    legend, lanes = [], max(_FEWEST_LANES, len(chart.lanes))
    if chart.shaded:
        starts, ends = zip(*chart.shaded, strict=True)
        brush, pen = faint(theme.muted), pg.mkPen(None)
        plot.addItem(
            pg.BarGraphItem(x0=starts, x1=ends, y0=-0.5, y1=lanes - 0.5, brush=brush, pen=pen)
        )
        legend.append(("■", theme.line, chart.shaded_label))
    categories = dict.fromkeys([*chart.categories, *(span.category for span in chart.spans)])
    for number, category in enumerate(categories):
        if spans := [span for span in chart.spans if span.category == category]:
            colour = theme.colour(number)
            starts, ends, places = zip(*((s.start, s.end, s.lane) for s in spans), strict=True)
            pen = pg.mkPen(colour, width=2)
            plot.addItem(
                pg.BarGraphItem(x0=starts, x1=ends, y=places, height=0.55, brush=colour, pen=pen)
            )
            legend.append(("■", colour, category))
    xs = [end for span in chart.spans for end in (span.start, span.end)]
    xs += [end for shaded in chart.shaded for end in shaded]
    top = -0.5 - 0.12 * lanes * bool(chart.markers)  # room for their labels
    _frame(plot, xs + [m.x for m in chart.markers if m.x is not None], [top, lanes - 0.5])
    _add_markers(plot, chart.markers, theme)

    def hover(x: float, y: float) -> str:
        if (span := span_at(chart, x, y)) is None:
            return ""
        show = chart.x_axis.show
        when = (
            show(span.start)
            if chart.x_axis.form is Format.DATE
            else f"{show(span.start)} – {show(span.end)}"
        )
        return "\n".join(
            filter(None, [chart.lanes[span.lane], f"{span.category}: {when}", span.label])
        )

    return Drawn(legend, hover)
