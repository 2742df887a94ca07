"""Results as plain data. The window, the workbook, the PDF and the terminal each draw them.

All texts here are ready to show, so already translated.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum, auto
from typing import Any, Literal

from turnstock.common import formats
from turnstock.common.estimates import Estimate
from turnstock.common.language import tr
from turnstock.common.states import Action, Figure

_SHORT_TABLE, _FEW_NOTES = 14, 4

Value = bool | int | float | str | date | Estimate | None


class Format(StrEnum):
    TEXT = auto()
    NUMBER = auto()
    MONEY = auto()
    PERCENT = auto()  # of a fraction
    DATE = auto()  # of a date, or on an axis of its ordinal


def show(value: Value, form: Format = Format.NUMBER, digits: int | None = None) -> str:
    """A value as text. An estimate shows its 95% margin."""
    match value:
        case None:
            return ""
        case str():
            return value
        case bool():
            return tr("yes") if value else tr("no")
        case date():
            return formats.full_date(value)
        case Estimate():
            return f"{show(value.mean, form, digits)} ± {show(value.margin, form, digits)}"
    match form:
        case Format.MONEY:
            return formats.money(value, digits)
        case Format.PERCENT:
            return formats.percent(value, 1 if digits is None else digits)
        case Format.DATE:
            return formats.full_date(date.fromordinal(round(value)))
    return formats.number(value, digits)


def without_margins(text: str) -> str:
    """A sentence less what `show` wrote after its estimates."""
    return re.sub(r"(?<=[\d%]) ± (€\s?)?[\d.,]*\d%?", "", text)


@dataclass(frozen=True)
class Column:
    """A table's column or a chart's axis. The label includes the unit."""

    label: str
    form: Format = Format.NUMBER
    digits: int | None = None

    def show(self, value: Value) -> str:
        return show(value, self.form, self.digits)


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Value]]
    note: str = ""
    # For a table whose rows are different measures: each row's form replaces its column's.
    row_forms: Sequence[Column] = ()
    idle: Sequence[int] = ()  # columns that say nothing in this case, and that only exports keep
    marked: Sequence[int] = ()  # rows that a screen sets in bold

    def form_at(self, row: int, column: int) -> Column:
        return self.row_forms[row] if self.row_forms else self.columns[column]

    @property
    def has_margins(self) -> bool:
        return any(isinstance(value, Estimate) for row in self.rows for value in row)

    def in_short(self, *, with_margins: bool = False) -> Table:
        def short(value: Value) -> Value:
            return value.mean if isinstance(value, Estimate) and not with_margins else value

        kept = [place for place in range(len(self.columns)) if place not in self.idle]
        rows = [[short(row[place]) for place in kept] for row in self.rows]
        return replace(self, columns=[self.columns[place] for place in kept], rows=rows, idle=())


@dataclass(frozen=True)
class Series:
    """`low` and `high` give a band around a line or steps, and whiskers on bars or points.

    Steps hold each value until the next x. Series of one `colour` (a place in the palette)
    belong together; without it each takes the next.
    """

    name: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "dashed", "steps", "bars", "points", "band"] = "line"
    low: Sequence[float] = ()
    high: Sequence[float] = ()
    colour: int | None = None


@dataclass(frozen=True)
class Marker:
    """A labelled line across a chart, at an x or at a y."""

    label: str
    x: float | None = None
    y: float | None = None


@dataclass(frozen=True)
class XYChart:
    title: str
    x_axis: Column
    y_axis: Column
    series: Sequence[Series]
    markers: Sequence[Marker] = ()
    log_x: bool = False
    kind: Literal["xy"] = "xy"


@dataclass(frozen=True)
class Layer:
    name: str
    values: Sequence[float]
    is_rest: bool = False  # the small ones together, which a screen draws in grey


@dataclass(frozen=True)
class BarChart:
    """A horizontal bar per category, stacked from layers; negative values stack leftwards."""

    title: str
    axis: Column
    categories: Sequence[str]
    layers: Sequence[Layer]
    margins: Sequence[float] = ()  # of each bar's total, at 95%
    kind: Literal["bars"] = "bars"


@dataclass(frozen=True)
class HeatMap:
    """`values[row][column]` lies at `y[row]`, `x[column]`; None is an impossible point."""

    title: str
    x_axis: Column
    y_axis: Column
    value_axis: Column
    x: Sequence[float | str]
    y: Sequence[float | str]
    values: Sequence[Sequence[float | None]]
    marked: Sequence[tuple[int, int]] = ()  # (row, column)
    marked_label: str = ""
    kind: Literal["heat"] = "heat"


@dataclass(frozen=True)
class Span:
    """Something on a timeline's lane. One with a `key` can be moved by the planner."""

    lane: int
    start: float
    end: float
    category: str
    label: str = ""
    key: str = ""


@dataclass(frozen=True)
class Timeline:
    title: str
    x_axis: Column
    lanes: Sequence[str]
    spans: Sequence[Span]
    shaded: Sequence[tuple[float, float]] = ()
    shaded_label: str = ""
    markers: Sequence[Marker] = ()
    categories: Sequence[str] = ()  # fixes their colours, whichever of them occur
    kind: Literal["timeline"] = "timeline"


Chart = XYChart | BarChart | HeatMap | Timeline


@dataclass(frozen=True)
class Glance:
    """What the window and the terminal show first: the answer, what to do, and why.

    Exports leave it out, so it can change while their sheets and columns stay.
    """

    headline: str
    actions: Sequence[Action] = ()
    table: Table | None = None
    chart: Chart | None = None
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Report:
    """An answer in a sentence first, and then the numbers behind it."""

    title: str
    headline: str
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()
    data: dict[str, Any] = field(default_factory=dict)  # what `--json` prints
    figures: Sequence[Figure] = ()
    details: Sequence[str] = ()  # how it was worked out; a page keeps them folded
    main_tables: int = 1  # how many of the first tables are part of the answer
    glance: Glance | None = None

    @property
    def at_a_glance(self) -> Glance:
        """Its own, or else the first of everything."""
        short = (table for table in self.tables[:1] if len(table.rows) <= _SHORT_TABLE)
        chart, notes = next(iter(self.charts), None), self.notes[:_FEW_NOTES]
        return self.glance or Glance(self.headline, (), next(short, None), chart, notes)

    def with_notes(self, *notes: str) -> Report:
        """For what must be seen, however short the answer."""
        glance = self.glance and replace(self.glance, notes=[*self.glance.notes, *notes])
        return replace(self, notes=[*self.notes, *notes], glance=glance)
