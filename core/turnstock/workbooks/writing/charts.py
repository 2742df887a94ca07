"""A report's charts as native Excel charts, which stay editable."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from turnstock.common.estimates import NORMAL_95, Estimate
from turnstock.common.language import tr
from turnstock.common.report import BarChart, Column, Marker, Series, Span, Timeline, XYChart
from turnstock.workbooks.writing.figures import digits_for, number_format
from turnstock.workbooks.writing.output import MUTED, Output
from turnstock.workbooks.writing.plotting import (
    SMALL_FONT,
    WIDTH,
    ChartData,
    Plot,
    Scale,
    colour,
    is_number,
    literal,
    titled_axis,
)

_MOST_LANES = 20  # to a chart; more continue in the next, on the same scale
_LANE_HEIGHT = 14  # points
_ABOVE_LANES, _BELOW_LANES = 46, 74
_PLOT_WIDTH, _WIDEST_BAR, _SPAN_THICKNESS, _STROKE = 0.8 * WIDTH, 24, 9, 1.5
_LABELLED_LANE_HEIGHT = 26
_MOST_COLUMNS = 60
_MOST_SPAN_LABELS = 12
_LONGEST_LANE_NAME = 32
_NO_LINE = {"none": True}
_NO_MARKER = {"type": "none"}
_SHADE = "#BFBFBF"


def plots_of(output: Output, data: ChartData, chart: XYChart | BarChart | Timeline) -> list[Plot]:
    """Nothing for a chart without figures, which Excel would refuse."""
    if isinstance(chart, BarChart):
        return list(_bar_plots(output, data, chart))
    if isinstance(chart, Timeline):
        return list(_timeline_plots(output, data, chart))
    if not any(len(series.x) for series in chart.series):
        return []
    return [(_column_plot if _is_columns(chart) else _scatter_plot)(output, data, chart)]


def _coloured(chart: XYChart) -> Iterator[tuple[Series, str]]:
    for place, series in enumerate(chart.series):
        if len(series.x):
            yield series, colour(place if series.colour is None else series.colour)


def _y_scale(chart: XYChart) -> Scale:
    values: list[float | None] = [marker.y for marker in chart.markers]
    for series in chart.series:
        values += [*series.y, *series.low, *series.high]
    numbers = [value for value in values if value is not None and math.isfinite(value)]
    has_bars = any(series.style == "bars" for series in chart.series)
    if has_bars or (numbers and 0 < min(numbers) < max(numbers) / 3):
        numbers.append(0)
    return Scale.around(chart.y_axis, numbers)


def _whiskers(plot: Plot, series: Series) -> dict[str, Any]:
    if not len(series.low):
        return {}
    below = [middle - low for middle, low in zip(series.y, series.low, strict=True)]
    above = [high - middle for middle, high in zip(series.y, series.high, strict=True)]
    return {"y_error_bars": plot.error_bars(below, above)}


def _bar_places(chart: XYChart) -> list[float]:
    return sorted({x for series in chart.series if series.style == "bars" for x in series.x})


def _is_columns(chart: XYChart) -> bool:
    """Excel's column chart spaces its bars evenly, and has no room for lines at an x."""
    places = _bar_places(chart)
    gaps = [after - before for before, after in pairwise(places)]
    return (
        all(series.style == "bars" for series in chart.series)
        and not chart.markers
        and len(places) <= _MOST_COLUMNS
        and max(gaps, default=0) <= 1.2 * min(gaps, default=0)
    )


def _column_plot(output: Output, data: ChartData, chart: XYChart) -> Plot:
    plot = Plot(output, data, chart.title, type="column")
    places = _bar_places(chart)
    categories = data.column(chart.x_axis.label, places, chart.x_axis)
    for series, shade in _coloured(chart):
        position = {x: index for index, x in enumerate(series.x)}
        y, low, high = (
            [values[position[x]] if x in position else math.nan for x in places if len(values)]
            for values in (series.y, series.low, series.high)
        )
        whiskers = _whiskers(plot, Series(series.name, places, y, low=low, high=high))
        values = data.column(series.name, y, chart.y_axis)
        plot.add(series.name, categories, values, fill={"color": shade}, gap=50, **whiskers)
    code = number_format(chart.x_axis, digits_for(chart.x_axis, places))
    if places[0] >= 1900 and places[-1] <= 2200:  # years
        code = code.replace("#,##", "")
    plot.chart.set_x_axis(titled_axis(chart.x_axis.label) | {"num_format": code, "text_axis": True})
    plot.chart.set_y_axis(_y_scale(chart).options())
    return plot.finish()


def _scatter_plot(output: Output, data: ChartData, chart: XYChart) -> Plot:
    plot = Plot(output, data, chart.title, type="scatter", subtype="straight_with_markers")
    bars = [series for series in chart.series if series.style == "bars"]
    places = _bar_places(chart)
    spacing = min((after - before for before, after in pairwise(places)), default=1)
    x_values: list[float | None] = [x for series in chart.series for x in series.x]
    x_values += [marker.x for marker in chart.markers]
    if places:
        x_values += [places[0] - spacing, places[-1] + spacing]
    x_scale, y_scale = Scale.around(chart.x_axis, x_values, chart.log_x), _y_scale(chart)

    def add(name: str, x: Sequence[float], y: Sequence[float], listed: bool, **look: Any) -> None:
        if chart.log_x:
            x = [place if place > 0 else math.nan for place in x]
        kept = [index for index, place in enumerate(x) if is_number(place)]
        categories = data.column(chart.x_axis.label, [x[index] for index in kept], chart.x_axis)
        values = data.column(name, [y[index] for index in kept], chart.y_axis)
        plot.add(name, categories, values, listed, **({"marker": _NO_MARKER} | look))

    for series, shade in sorted(_coloured(chart), key=lambda pair: pair[0].style != "bars"):
        x = list(series.x)
        if series.style == "bars":
            slot = 0.75 * spacing / len(bars)
            order = next(index for index, other in enumerate(bars) if other is series)
            x = [place + (order - (len(bars) - 1) / 2) * slot for place in x]
            points_per_unit = _PLOT_WIDTH / (x_scale.high - x_scale.low)
            width = min(_WIDEST_BAR, slot * points_per_unit) if x_scale.step else _STROKE
            heights = [(place, 0.0, top) for place, top in zip(x, series.y, strict=True) if top]
            across, along = _strokes(heights, width, points_per_unit)
            add(series.name, across, along, False, line={"color": shade, "width": _STROKE})
            _add_legend_key(plot, series.name, shade, x_scale, y_scale)
            if len(series.low):
                add(series.name, x, series.y, False, line=_NO_LINE, **_whiskers(plot, series))
            continue
        if series.style == "points" or (len(x) == 1 and len(series.y)):
            dot = _marker("circle", 7 if len(x) < 40 else 4, shade)
            whiskers = _whiskers(plot, series)
            add(series.name, x, series.y, True, line=_NO_LINE, marker=dot, **whiskers)
            continue
        is_band = series.style == "band"
        edge = {"color": shade, "width": 1, "dash_type": "square_dot"}
        dashes = "dash" if series.style == "dashed" else "solid"
        range_name = series.name if is_band else tr("{name}: range", name=series.name)
        line = {"color": shade, "width": 2, "dash_type": dashes}
        for name, y, listed, look in (
            (series.name, () if is_band else series.y, True, line),
            (range_name, series.low, is_band or len(chart.series) <= 2, edge),
            (range_name, series.high, False, edge),
        ):
            if len(y):
                add(name, *(_steps(x, y) if series.style == "steps" else (x, y)), listed, line=look)
    _add_markers(plot, chart.markers, x_scale, y_scale)
    plot.chart.set_x_axis(x_scale.options(grid_lines=False) | {"crossing": "min"})
    plot.chart.set_y_axis(y_scale.options() | {"crossing": "min"})
    return plot.finish()


def _steps(x: Sequence[float], y: Sequence[float]) -> tuple[Sequence[float], Sequence[float]]:
    return [place for place in x for _ in (0, 1)][1:], [level for level in y for _ in (0, 1)][:-1]


def _strokes(
    bars: Sequence[tuple[float, float, float]], thickness: float, points_per_unit: float
) -> tuple[list[float], list[float]]:
    """A scatter chart has no bars, so a line goes to and fro until each is filled.

    A bar is its middle, start and end. Returns the line across and along them, with NaN for gaps.
    """
    count = max(1, math.ceil(1.5 * (thickness - _STROKE) / _STROKE) + 1)
    reach = max(0.0, thickness - _STROKE) / points_per_unit
    offsets = [reach * (stroke / max(1, count - 1) - 0.5) for stroke in range(count)]
    across: list[float] = []
    along: list[float] = []
    for middle, start, end in bars:
        for stroke, offset in enumerate(offsets if is_number(end - start) else ()):
            across += [middle + offset] * 2
            along += (end, start) if stroke % 2 else (start, end)
        across.append(middle)
        along.append(math.nan)
    return across, along


def _marker(shape: str, size: int, shade: str) -> dict[str, Any]:
    return {"type": shape, "size": size, "fill": {"color": shade}, "border": {"color": shade}}


def _add_legend_key(plot: Plot, name: str, shade: str, x_scale: Scale, y_scale: Scale) -> None:
    """A square in the legend for drawn bars, from a point beyond the axes' ends."""
    x = plot.data.column(x_scale.column.label, [x_scale.low], x_scale.column)
    y = plot.data.column(name, [2 * y_scale.low - y_scale.high], y_scale.column)
    plot.add(name, x, y, line=_NO_LINE, marker=_marker("square", 8, shade))


def _labels(texts: Sequence[str], position: str) -> dict[str, Any]:
    custom = [
        {"value": literal(text), "font": SMALL_FONT} if text.strip() else {"delete": True}
        for text in texts
    ]
    return {"value": True, "position": position, "font": SMALL_FONT, "custom": custom}


def _add_markers(plot: Plot, markers: Sequence[Marker], x_scale: Scale, y_scale: Scale) -> None:
    """Each label has a point of its own on the line, lower for each next one so none overlap."""
    upright = [marker for marker in markers if is_number(marker.x)]
    level = [marker for marker in markers if marker not in upright]
    for marker in markers:
        if marker.x is not None and is_number(marker.x):
            drop = 0.04 + 0.07 * (upright.index(marker) % 6)
            x = [marker.x] * 3
            y = [y_scale.low, y_scale.high - drop * (y_scale.high - y_scale.low), y_scale.high]
            share = x_scale.share(marker.x)
            is_first_of_several = len(upright) > 1 and marker.x == min(m.x or 0 for m in upright)
            side = "left" if share > (0.25 if is_first_of_several else 0.7) else "right"
        elif marker.y is not None and is_number(marker.y):
            middle = x_scale.at_share(0.2 + 0.3 * (level.index(marker) % 3))
            x, y, side = [x_scale.low, middle, x_scale.high], [marker.y] * 3, "above"
        else:
            continue
        plot.add(
            marker.label,
            plot.data.column(x_scale.column.label, x, x_scale.column),
            plot.data.column(marker.label, y, y_scale.column),
            in_legend=False,
            line={"color": MUTED, "width": 1, "dash_type": "dash"},
            marker=_NO_MARKER,
            data_labels=_labels(["", marker.label, ""], side),
        )


def _parts(title: str, count: int) -> Iterator[tuple[str, range]]:
    """Lanes or bars in equal shares that each fit one chart."""
    parts = math.ceil(count / _MOST_LANES)
    for part in range(parts):
        numbered = f"{title} ({part + 1}/{parts})" if parts > 1 else title
        yield numbered, range(part * count // parts, (part + 1) * count // parts)


def _height(lanes: int) -> float:
    return _ABOVE_LANES + _BELOW_LANES + max(_LANE_HEIGHT * lanes, min(170, 34 * lanes))


def _bar_plots(output: Output, data: ChartData, chart: BarChart) -> Iterator[Plot]:
    if not chart.layers:
        return
    stacks = [
        [layer.values[index] for layer in chart.layers if is_number(layer.values[index])]
        for index in range(len(chart.categories))
    ]
    names, margins = list(chart.categories), list(chart.margins)
    ends = [0.0]
    for stack, margin in zip(stacks, margins or [0.0] * len(stacks), strict=True):
        ends += [sum(max(0, value) for value in stack), sum(min(0, value) for value in stack)]
        ends += [sum(stack) - margin, sum(stack) + margin]
    if margins and len(chart.layers) > 1 and any(min(stack, default=0) < 0 for stack in stacks):
        # Whiskers sit at a stack's end, which is not its total once part of it points left.
        totals = map(
            Estimate, map(sum, stacks), (margin / NORMAL_95 for margin in margins), strict=True
        )
        names = [
            f"{name} ({chart.axis.show(total)})" for name, total in zip(names, totals, strict=True)
        ]
        margins = []
    scale = Scale.around(chart.axis, ends)
    for title, part in _parts(chart.title, len(names)):
        plot = Plot(output, data, title, type="bar", subtype="stacked")
        plot.height = _height(len(part))
        shown = slice(part.start, part.stop)
        categories = data.column(chart.title, names[shown])
        for place, layer in enumerate(chart.layers):
            look: dict[str, Any] = {"fill": {"color": colour(place)}, "gap": 50}
            if margins and place == len(chart.layers) - 1:
                look["x_error_bars"] = plot.error_bars(margins[shown], margins[shown])
            plot.add(layer.name, categories, data.column(layer.name, layer.values[shown]), **look)
        plot.chart.set_x_axis(scale.options() | {"label_position": "next_to"})
        order = {"reverse": True, "crossing": "max", "interval_unit": 1}
        plot.chart.set_y_axis(titled_axis("") | order)
        yield plot.finish(least_legend=2)


def _timeline_plots(output: Output, data: ChartData, chart: Timeline) -> Iterator[Plot]:
    """Excel has no such chart: spans are drawn on a scatter chart, and lanes are labels."""
    ends: list[float | None] = [end for span in chart.spans for end in (span.start, span.end)]
    if not ends:
        return
    ends += [end for period in chart.shaded for end in period]
    x_scale = Scale.around(chart.x_axis, ends + [marker.x for marker in chart.markers])
    shades = dict.fromkeys([*chart.categories, *(span.category for span in chart.spans)])
    colours = {category: colour(place) for place, category in enumerate(shades)}
    longest_name = min(_LONGEST_LANE_NAME, max(map(len, [*chart.lanes, chart.shaded_label])))
    left = (24 + 5.5 * longest_name) / WIDTH
    for title, part in _parts(chart.title, len(chart.lanes)):
        plot = Plot(output, data, title, type="scatter", subtype="straight_with_markers")
        names = {lane: chart.lanes[lane] for lane in part}
        groups = [
            (name, shade, [s for s in chart.spans if s.category == name and s.lane in part])
            for name, shade in colours.items()
        ]
        if chart.shaded:
            names[part.stop] = chart.shaded_label
            groups.append(("", _SHADE, [Span(part.stop, *period, "") for period in chart.shaded]))
        plot.height = _height(len(names))
        y_scale = Scale(Column(""), -max(names) - 0.6, -part.start + 0.6, 1)
        lanes_height = plot.height - _ABOVE_LANES - _BELOW_LANES
        lane_height = lanes_height / (y_scale.high - y_scale.low)
        for name, shade, spans in groups:
            if spans:
                _add_spans(plot, name, shade, spans, x_scale, lane_height)
                _add_legend_key(plot, name, shade, x_scale, y_scale)
        plot.add(
            "",
            data.column(chart.x_axis.label, [x_scale.low] * len(names), chart.x_axis),
            data.column("", [-lane for lane in names]),
            line=_NO_LINE,
            marker=_NO_MARKER,
            data_labels=_labels([_clipped(name) for name in names.values()], "left"),
        )
        _add_markers(plot, chart.markers, x_scale, y_scale)
        plot.chart.set_x_axis(x_scale.options() | {"crossing": "min"})
        hidden = {"visible": False, "crossing": "min"}
        plot.chart.set_y_axis(y_scale.options(grid_lines=False) | hidden)
        top, height = _ABOVE_LANES / plot.height, lanes_height / plot.height
        layout = {"x": left, "y": top, "width": 0.94 - left, "height": height}
        plot.chart.set_plotarea({"layout": layout})
        yield plot.finish()


def _clipped(name: str) -> str:
    return name if len(name) <= _LONGEST_LANE_NAME else name[: _LONGEST_LANE_NAME - 1] + "…"


def _add_spans(
    plot: Plot, name: str, shade: str, spans: Sequence[Span], x_scale: Scale, lane_height: float
) -> None:
    def add(x: Sequence[float], y: Sequence[float], **look: Any) -> None:
        categories = plot.data.column(x_scale.column.label, x, x_scale.column)
        plot.add(name, categories, plot.data.column(name, y), False, marker=_NO_MARKER, **look)

    bars = [(-float(span.lane), span.start, span.end) for span in spans]
    across, along = _strokes(bars, _SPAN_THICKNESS, lane_height)
    # The gap between two spans must be in the y values, with a number beside it as its x.
    gaps = [y if is_number(x) else math.nan for x, y in zip(along, across, strict=True)]
    along = [x if is_number(x) else x_scale.low for x in along]
    add(along, gaps, line={"color": shade, "width": _STROKE})
    if lane_height >= _LABELLED_LANE_HEIGHT and len(spans) <= _MOST_SPAN_LABELS:
        middles = [(span.start + span.end) / 2 for span in spans]
        tops = [_SPAN_THICKNESS / 2 / lane_height - span.lane for span in spans]
        add(middles, tops, line=_NO_LINE, data_labels=_labels([s.label for s in spans], "above"))
