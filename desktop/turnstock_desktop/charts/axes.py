"""An axis with few, round ticks, written as the planner writes numbers and dates."""

import html
import math
from collections.abc import Sequence
from datetime import date

import pyqtgraph as pg

from turnstock.common import formats
from turnstock.common.report import Column, Format, show
from turnstock_desktop.theme import Theme

_LONGEST_NAME = 26
_FIRST_DAY, _LAST_DAY = date(1900, 1, 1).toordinal(), date(2300, 1, 1).toordinal()


class Axis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, orientation: str, theme: Theme) -> None:
        self._column = Column("")
        self._names: Sequence[str] | None = None
        self._is_log = False
        self._theme = theme
        super().__init__(orientation, pen=theme.line, textPen=theme.muted, maxTickLength=0)
        self.enableAutoSIPrefix(False)
        self.setStyle(hideOverlappingLabels=False)

    def describe(
        self, column: Column, names: Sequence[str] | None = None, log: bool = False
    ) -> None:
        """With `names`, the ticks are those, at 0, 1, 2…"""
        if column.label != self._column.label:
            self.setLabel(html.escape(column.label), color=self._theme.muted)
            self.showLabel(bool(column.label))
        self._column, self._names, self._is_log = column, names, log
        self.picture = None
        if self.orientation == "left":
            self.setWidth(None if names is None else self._width_for(names))

    def _width_for(self, names: Sequence[str]) -> int:
        metrics = pg.QtGui.QFontMetrics(self.font())
        widest = max((metrics.horizontalAdvance(_short(name)) for name in names), default=0)
        return int(widest + (34 if self._column.label else 12))

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        low, high = sorted((low, high))
        is_across = self.orientation == "bottom"
        if self._names is not None:
            room = 9 * max(map(len, map(_short, self._names)), default=1) + 10 if is_across else 15
            step = max(1, math.ceil(len(self._names) * room / max(1, pixels)))
            return [(step, list(range(0, len(self._names), step)))]
        room = (
            (48 if self._column.form is Format.NUMBER and high < 1000 else 70) if is_across else 24
        )
        rough = (high - low) / max(2, pixels / room) or 1.0
        if self._column.form is Format.DATE and low > _FIRST_DAY and high < _LAST_DAY:
            return [(rough, _date_ticks(math.ceil(low), int(high), rough))]
        if self._is_log and high - low >= 1:
            digits = (1, 2, 5) if rough < 0.45 else (1,)
            powers = range(math.floor(low), math.ceil(high) + 1)
            ticks = [power + math.log10(digit) for power in powers for digit in digits]
            return [(rough, [tick for tick in ticks if low <= tick <= high])]
        power = 10 ** math.floor(math.log10(rough))
        step = next(power * digit for digit in (1, 2, 5, 10) if power * digit >= rough)
        if self._column.digits == 0 and self._column.form is Format.NUMBER and not self._is_log:
            step = max(1, step)
        return [
            (step, [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)])
        ]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        if self._names is not None:
            return [_short(self._names[round(value)]) for value in values]
        form = self._column.form
        if form is Format.DATE:
            days = [date.fromordinal(max(1, round(value))) for value in values]
            if spacing > 75:
                return [formats.full_date(day).split(" ", 1)[1] for day in days]
            return [formats.short_date(day) for day in days]
        if self._is_log:
            return [show(float(f"{10**value:.3g}"), form) for value in values]
        shown_step = spacing * (100 if form is Format.PERCENT else 1)
        digits = max(0, -math.floor(math.log10(shown_step) + 1e-9))
        return [show(value, form, digits) for value in values]


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def _date_ticks(low: int, high: int, rough: float) -> list[float]:
    """Days, Mondays or firsts of the month."""
    if rough <= 21:
        step = next(days for days in (1, 2, 4, 7, 14, 21) if days >= rough)
        return [day for day in range(low, high + 1) if (day - 1) % step == 0]
    months = next((n for n in (1, 2, 3, 6, 12, 24, 60) if 31 * n >= rough), 120)
    first, last = date.fromordinal(low).year, date.fromordinal(high).year
    starts = (
        date(month // 12, month % 12 + 1, 1).toordinal()
        for month in range(12 * first, 12 * (last + 1))
        if month % months == 0
    )
    return [day for day in starts if low <= day <= high]
