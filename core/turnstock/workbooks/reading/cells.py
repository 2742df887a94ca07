"""Turns cells into the values of declared fields. What one cell leaves open, its group decides."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any, Literal

from turnstock.common import formats
from turnstock.common.errors import InputError, Problem
from turnstock.common.fields import EARLIEST_DATE, LATEST_DATE, Field, Kind
from turnstock.common.language import tr
from turnstock.common.parsing import (
    DateOrder,
    DecimalMark,
    date_readings,
    number_readings,
    split_numbers,
)
from turnstock.workbooks.reading.grids import BadCell, Cell, Grid

Question = Literal["decimal_mark", "date_order"]

_SERIAL_NUMBER = re.compile(r"\s*(\d{5})([.,]\d+)?\s*")
_THREE_DECIMALS = re.compile(r"[.,]\d{3}")
_NUMERIC_KINDS = (Kind.WHOLE, Kind.NUMBER, Kind.NUMBERS)


@dataclass(frozen=True)
class ReadOptions:
    """The planner's answers, for values that the rest of their column does not decide."""

    decimal_mark: DecimalMark | None = None
    date_order: DateOrder | None = None


NO_OPTIONS = ReadOptions()


@dataclass(frozen=True)
class Ambiguity(Problem):
    """A problem that an answer in ReadOptions settles."""

    question: Question = "decimal_mark"

    def readings(self, options: ReadOptions) -> dict[str, ReadOptions]:
        """The options after each possible answer, by its label."""
        if self.question == "decimal_mark":
            return {
                tr("Decimal comma (18,50)"): replace(options, decimal_mark=","),
                tr("Decimal point (18.50)"): replace(options, decimal_mark="."),
            }
        return {
            tr("Day first (31-12)"): replace(options, date_order="day-first"),
            tr("Month first (12-31)"): replace(options, date_order="month-first"),
        }


def open_questions(error: InputError) -> set[Question]:
    """What to ask the planner before reading the file again."""
    return {problem.question for problem in error.problems if isinstance(problem, Ambiguity)}


@dataclass(frozen=True)
class Refusal:
    """Why a value cannot be read, wherever it stands."""

    message: str
    question: Question | None = None

    def at(self, grid: Grid, row: int, column: int, field: Field) -> Problem:
        if self.question is None:
            return grid.problem(self.message, row, column, field.name)
        cell = grid.address(row, column)
        return Ambiguity(self.message, field.name, grid.name, cell=cell, question=self.question)


def read_cells(
    grid: Grid,
    cells: Sequence[tuple[int, int, Field]],
    options: ReadOptions,
    problems: list[Problem],
) -> list[Any]:
    """The values of a group of (row, column, field). A bad one is None, and adds to `problems`."""
    found = [(field, grid.at(row, column)) for row, column, field in cells]
    reader = GroupReader(grid, found, options)
    values = []
    for (row, column, field), (_, cell) in zip(cells, found, strict=True):
        value = reader.read(field, cell)
        if isinstance(value, Refusal):
            problems.append(value.at(grid, row, column, field))
            value = None
        values.append(value)
    return values


def read_column(
    grid: Grid, cells: Sequence[Cell], field: Field, options: ReadOptions
) -> list[Any | Refusal]:
    """The value or Refusal for each cell. Each distinct cell is read only once."""
    distinct = dict.fromkeys(cells)
    reader = GroupReader(grid, ((field, cell) for cell in distinct), options)
    # As keys, TRUE and 1 would be the same cell.
    if (True in distinct or False in distinct) and bool in set(map(type, cells)):
        return [reader.read(field, cell) for cell in cells]
    values = {cell: reader.read(field, cell) for cell in distinct}
    if len(values) == 1:
        return [*values.values()] * len(cells)
    return list(map(values.__getitem__, cells))


class GroupReader:
    """Reads cells by the decimal mark and date order that their group shows, or else was given."""

    def __init__(
        self, grid: Grid, group: Iterable[tuple[Field, Cell]], options: ReadOptions
    ) -> None:
        numbers: list[str] = []
        dates: list[str] = []
        for field, cell in group:
            if not isinstance(cell, str):
                continue
            if field.kind is Kind.DATE:
                dates.append(cell)
            elif field.kind in _NUMERIC_KINDS and ("," in cell or "." in cell):
                numbers += _items(field, cell)
        orders = _orders_shown(dates)
        self._epoch = grid.epoch
        self._decimal_mark = decimal_mark_of(numbers, options.decimal_mark)
        self._date_order = _settled(orders, options.date_order)
        # Dates in both orders mean a slip in one of them, so the odd ones out are refused.
        self._orders_clash = len(orders) > 1
        if self._orders_clash and self._date_order is None:
            self._date_order = orders.most_common(1)[0][0]

    def read(self, field: Field, cell: Cell) -> Any | Refusal:
        if isinstance(cell, BadCell):
            return Refusal(_bad_cell_message(field, cell))
        if field.kind is Kind.DATE:
            cell = self._as_date(cell)
            if self._orders_clash and isinstance(cell, str) and self._is_out_of_order(cell):
                message = tr(
                    "{label}: “{found}” has its day and month the other way round from the other "
                    "dates. Write them all in the same way."
                )
                return Refusal(message.format(label=tr(field.label), found=cell.strip()))
        try:
            return field.parse(cell, self._decimal_mark, self._date_order)
        except InputError as error:
            return self._ambiguity(field, cell) or Refusal(error.problems[0].message)

    def _is_out_of_order(self, text: str) -> bool:
        readings = date_readings(text)
        return bool(readings) and self._date_order not in readings

    def _as_date(self, cell: Cell) -> Cell:
        """A serial number as its date, and 20260403 as text. Anything else stays as it is."""
        if isinstance(cell, str) and (digits := _SERIAL_NUMBER.fullmatch(cell)):
            serial = float(digits[1])
        elif isinstance(cell, float):
            serial = cell
        else:
            return cell
        if (EARLIEST_DATE - self._epoch).days <= serial <= (LATEST_DATE - self._epoch).days:
            return self._epoch + timedelta(days=int(serial))
        return str(int(serial)) if serial.is_integer() else cell

    def _ambiguity(self, field: Field, cell: Cell) -> Refusal | None:
        if not isinstance(cell, str):
            return None
        question: Question
        if field.kind is Kind.DATE and self._date_order is None:
            question = "date_order"
            readings = [list(map(formats.full_date, date_readings(cell).values()))]
        elif field.kind in _NUMERIC_KINDS and self._decimal_mark is None:
            question = "decimal_mark"
            readings = [
                [f"{number:.12g}".replace(".", formats.decimal_mark()) for number in numbers]
                for numbers in (number_readings(item).values() for item in _items(field, cell))
            ]
        else:
            return None
        for shown in readings:
            if len(set(shown)) == 2:
                message = tr(
                    "{label}: “{found}” can be read in two ways, as {one} or as {other}, and the "
                    "other cells do not show which is meant.",
                    label=tr(field.label),
                    found=cell.strip(),
                    one=shown[0],
                    other=shown[1],
                )
                return Refusal(message, question)
        return None


def date_order_of(cells: Iterable[Cell], given: DateOrder | None) -> DateOrder | None:
    """The order that these cells show, for a date that stands elsewhere; or else the given one."""
    return _settled(_orders_shown(cell for cell in cells if isinstance(cell, str)), given)


def decimal_mark_of(cells: Iterable[Cell], given: DecimalMark | None) -> DecimalMark | None:
    """The mark that these cells show; or else the given one."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    marks: Counter[DecimalMark] = Counter()
    if any(map(_THREE_DECIMALS.search, texts)):  # no other form needs the mark
        readings = map(number_readings, texts)
        marks.update(next(iter(fitting)) for fitting in readings if len(fitting) == 1)
    return _settled(marks, given)


def _orders_shown(texts: Iterable[str]) -> Counter[DateOrder]:
    return Counter(
        next(iter(fitting)) for fitting in map(date_readings, texts) if len(fitting) == 1
    )


def _items(field: Field, text: str) -> list[str]:
    return split_numbers(text) if field.kind is Kind.NUMBERS else [text]


def _settled[Convention](shown: Counter[Convention], given: Convention | None) -> Convention | None:
    return next(iter(shown)) if len(shown) == 1 else given


def _bad_cell_message(field: Field, cell: BadCell) -> str:
    if cell.error:
        message = tr("{label} must be {expected}, but the cell shows the error {error}.")
    else:
        message = tr(
            "{label} must be {expected}, but the cell has a formula without a stored value. "
            "Open the file in Excel and save it again."
        )
    return message.format(label=tr(field.label), expected=field.expected(), error=cell.error)
