"""What native charts share: the palette, axis scales, and the sheet that holds their figures."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from turnstock.common.language import tr
from turnstock.common.report import Column, Format
from turnstock.workbooks.writing.figures import in_excel, number_format
from turnstock.workbooks.writing.output import (
    DATE_FORMAT,
    INK,
    MUTED,
    Output,
    Worksheet,
    write_value,
)

ExcelChart = Any
Reference = list[Any]  # sheet, first row, first column, last row, last column

# Okabe and Ito's colours, which colour-blind readers can tell apart.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#F0E442", "#000000")
WIDTH, HEIGHT = 600, 320  # points
PIXELS_PER_POINT = 4 / 3
SMALL_FONT = {"size": 9, "color": "#404040"}

_MOST_TICKS, _MOST_LONG_TICKS = 7, 4
_DAY_STEPS = (1, 2, 7, 14, 28, 56, 91, 182, 365.25, 730.5, 1826.25, 3652.5, 36525)
_GRID_LINE = {"visible": True, "line": {"color": "#E6E6E6", "width": 0.5}}


def colour(place: int) -> str:
    return PALETTE[place % len(PALETTE)]


def literal(text: str) -> str:
    """A title or label that cannot be taken for a formula or a reference to a cell."""
    text = " ".join(re.sub(r"[\x00-\x1f]", " ", text).split())
    return re.sub(r"^(?==)|(?<=!)(?=\$?[A-Z]+\$?\d)", "\N{ZERO WIDTH SPACE}", text)


def is_number(value: float | None) -> bool:
    return value is not None and math.isfinite(value)


@dataclass(frozen=True)
class Scale:
    """An axis with fixed ends, so that a marker can run from the one to the other."""

    column: Column
    low: float
    high: float
    step: float | None  # None on a logarithmic axis
    log_base: float = 10

    @classmethod
    def around(cls, column: Column, values: Iterable[float | None], log: bool = False) -> Scale:
        numbers = [value for value in values if value is not None and math.isfinite(value)]
        if log and (positive := [number for number in numbers if number > 0]):
            base = 2.0 if max(positive) <= 16 * min(positive) else 10.0
            powers = [round(math.log(end(positive), base), 9) for end in (min, max)]
            first = math.floor(powers[0])
            return cls(
                column, base**first, base ** max(first + 1, math.ceil(powers[1])), None, base
            )
        low, high = min(numbers, default=0), max(numbers, default=1)
        if math.isclose(low, high):
            room = 1 if column.form is Format.DATE or not high else abs(high) / 10
            low, high = low - room * bool(low), high + room
        least_step = (high - low) / (_MOST_TICKS if max(high, -low) < 1e6 else _MOST_LONG_TICKS)
        if column.form is Format.DATE:
            days = next((days for days in _DAY_STEPS if days >= least_step), least_step)
            return cls(column, math.floor(low), math.ceil(high), days)
        if column.form is not Format.PERCENT and all(number == round(number) for number in numbers):
            least_step = max(1, least_step)
        power = 10.0 ** math.floor(math.log10(least_step))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least_step)
        first, last = math.floor(round(low / step, 9)), math.ceil(round(high / step, 9))
        return cls(column, first * step, last * step, step)

    def share(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        if self.step is None:
            return math.log(max(value, self.low) / self.low, self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def at_share(self, share: float) -> float:
        if self.step is None:
            return self.low * math.pow(self.high / self.low, share)
        return self.low + share * (self.high - self.low)

    def options(self, grid_lines: bool = True) -> dict[str, Any]:
        options = titled_axis(self.column.label) | {
            "min": in_excel(self.low, self.column),
            "max": in_excel(self.high, self.column),
            "num_format": self._number_format(),
            "major_gridlines": _GRID_LINE if grid_lines else {"visible": False},
        }
        return options | (
            {"log_base": int(self.log_base)} if self.step is None else {"major_unit": self.step}
        )

    def _number_format(self) -> str:
        if self.column.form is Format.DATE:
            return "mmm yyyy" if self.step and self.step > 90 else DATE_FORMAT
        finest = (self.step or self.low) * (100 if self.column.form is Format.PERCENT else 1)
        digits = max(0, -math.floor(math.log(finest, self.log_base) + 1e-9))
        code = number_format(self.column, digits)
        is_years = self.column.form is Format.NUMBER and 1900 <= self.low < self.high <= 2200
        return code.replace("#,##", "") if is_years else code


def titled_axis(label: str) -> dict[str, Any]:
    return {
        "name": literal(label),
        "name_font": SMALL_FONT | {"bold": False, "size": 10},
        "num_font": SMALL_FONT,
        "line": {"color": "#A6A6A6"},
        "label_position": "low",
        "major_gridlines": {"visible": False},
    }


class ChartData:
    """The charts' figures, a column each, on a hidden sheet."""

    def __init__(self, output: Output) -> None:
        self._output = output
        self._page: Worksheet | None = None
        self._next_column = 0

    def column(self, name: str, values: Sequence[Any], form: Column | None = None) -> Reference:
        if self._page is None:
            self._page = self._output.add_sheet(tr("Chart data"))
            self._page.hide()
        page, column = self._page, self._next_column
        self._next_column += 1
        is_date = form is not None and form.form is Format.DATE
        style = self._output.style(num_format=DATE_FORMAT) if is_date else None
        page.set_column(column, column, 16)
        write_value(page, 0, column, name or " ", self._output.style(bold=True, text_wrap=True))
        for row, value in enumerate(values, 1):
            if isinstance(value, str):
                write_value(page, row, column, value)
            elif is_number(value):
                write_value(page, row, column, in_excel(value, form) if form else value, style)
        return [page.name, 1, column, max(1, len(values)), column]

    def formula(self, name: str, values: Sequence[float]) -> str:
        """The same, spelt as error bars need it."""
        from xlsxwriter.utility import quote_sheetname, xl_range_abs

        sheet, *corners = self.column(name, values)
        return f"={quote_sheetname(sheet)}!{xl_range_abs(*corners)}"


class Plot:
    """A native chart that is being put together."""

    def __init__(self, output: Output, data: ChartData, title: str, **kind: str) -> None:
        self.chart: ExcelChart = output.workbook.add_chart(kind)
        self.data = data
        self.title = title
        self.height: float = HEIGHT
        self._series_count = 0
        self._out_of_legend: list[int] = []
        font = {"size": 12, "bold": True, "color": INK}
        self.chart.set_title({"name": literal(title), "name_font": font})
        self.chart.set_chartarea({"border": {"color": "#D0D5DA"}})

    def add(
        self,
        name: str,
        categories: Reference,
        values: Reference,
        in_legend: bool = True,
        **look: Any,
    ) -> None:
        """The series takes its name from the head of its values' column."""
        if not (in_legend and name):
            self._out_of_legend.append(self._series_count)
        self._series_count += 1
        head = [values[0], 0, values[2]]
        self.chart.add_series({"name": head, "categories": categories, "values": values, **look})

    def error_bars(self, below: Sequence[float], above: Sequence[float]) -> dict[str, Any]:
        below, above = ([v if is_number(v) else 0.0 for v in side] for side in (below, above))
        return {
            "type": "custom",
            "minus_values": self.data.formula("−", below),
            "plus_values": self.data.formula("+", above),
            "minus_data": below,
            "plus_data": above,
            "line": {"color": MUTED, "width": 1},
        }

    def finish(self, least_legend: int = 1) -> Plot:
        size = {"width": WIDTH * PIXELS_PER_POINT, "height": self.height * PIXELS_PER_POINT}
        self.chart.set_size(size)
        if self._series_count - len(self._out_of_legend) < least_legend:
            self.chart.set_legend({"none": True})
        else:
            legend = {"position": "bottom", "font": SMALL_FONT}
            self.chart.set_legend(legend | {"delete_series": self._out_of_legend})
        return self
