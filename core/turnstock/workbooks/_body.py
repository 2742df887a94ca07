"""Tells a table's records from its empty rows, units, repeated headers, totals and footnotes."""

import math
import re
from collections.abc import Mapping, Sequence

from turnstock.common.errors import Problem
from turnstock.common.fields import Field, Kind
from turnstock.common.language import in_every_language, tr
from turnstock.common.parsing import number_readings
from turnstock.workbooks._grids import BadCell, Cell, Grid, cell_text, is_blank
from turnstock.workbooks._layouts import Layout

_TOTAL = r"((grand|sub|eind)[- ]?)?(totals?|totaal( generaal)?|totalen)|sum|som"
_TOTAL_ALONE = re.compile(rf"[\s*]*({_TOTAL})[\s:*]*", re.IGNORECASE)
_TOTAL_WITH_NAME = re.compile(rf"^[\s*]*({_TOTAL})\b|\b({_TOTAL})[\s:*]*$", re.IGNORECASE)
_FOOTNOTE = re.compile(r"\s*([#*]|\S+\s+\S+\s+\S|[^:]+:\s)")


def record_rows(
    grid: Grid, layout: Layout, fields: Mapping[str, Field], problems: list[Problem]
) -> list[int]:
    """The numbers of the rows that hold records."""
    body = _Body(grid, {column: fields[name] for name, column in layout.columns.items()})
    indexes = [column - 1 for column in body.fields]
    header = grid.rows[layout.header_row - 1] if 0 < layout.header_row <= len(grid.rows) else None
    labels = _Labels()
    for number in range(layout.header_row + 1, len(grid.rows) + 1):
        cells = grid.rows[number - 1]
        for index in indexes:
            if index < len(cells) and not is_blank(cells[index]):
                break
        else:
            continue
        if cells == header:
            continue
        first = cells[0] if cells[0] is not None else next(filter(None, cells), None)
        if labels[first] and body.is_total(number):
            body.start_group()
        else:
            body.rows.append(number)
    if body.rows and body.is_units(body.rows[0]):
        del body.rows[0]
    while body.rows and body.is_footnote(body.rows[-1]):
        body.rows.pop()
    if body.rows:
        body.settle_last_row(problems)
    return body.rows


class _Labels(dict[Cell, bool]):
    """Whether a cell speaks of a total."""

    def __missing__(self, cell: Cell) -> bool:
        found = self[cell] = isinstance(cell, str) and bool(_TOTAL_WITH_NAME.search(cell))
        return found


class _Body:
    def __init__(self, grid: Grid, fields: Mapping[int, Field]) -> None:
        self._grid = grid
        self.fields = fields
        self.rows: list[int] = []
        self._group_start = 0
        self._figures = [
            column for column, field in fields.items() if field.kind in (Kind.WHOLE, Kind.NUMBER)
        ]

    def start_group(self) -> None:
        self._group_start = len(self.rows)

    def is_total(self, row: int) -> bool:
        """A part may be called `Total station`, so a label alone does not make a totals row."""
        column, label = self._filled(row)[0]
        if not self._has_only_figures(row, apart_from=column):
            return False
        field = self.fields.get(column)
        if field is not None and field.kind is not Kind.TEXT:
            return True
        if _TOTAL_ALONE.fullmatch(str(label)):
            uncalculated = any(self._grid.at(row, at) == BadCell() for at in self._figures)
            return field is None or uncalculated or self._is_incomplete(row) or self._adds_up(row)
        if field is None:
            return self._lacks_names(row)
        return self._adds_up(row) and (self._is_incomplete(row) or len(self.rows) > 1)

    def is_units(self, row: int) -> bool:
        """A row under the headers that gives their units."""
        cells = [(self.fields[at], cell) for at, cell in self._filled(row) if at in self.fields]
        return any(field.kind is not Kind.TEXT for field, _ in cells) and all(
            isinstance(cell, str)
            and cell.strip("([ ])").casefold() in ("€", *in_every_language(field.unit))
            for field, cell in cells
        )

    def is_footnote(self, row: int) -> bool:
        """A lone sentence below the table, set apart from it."""
        (_, text), *others = self._filled(row)
        if others or not isinstance(text, str) or not _FOOTNOTE.match(text):
            return False
        above = row - 1
        while len(self._filled(above)) == 1:
            above -= 1
        set_apart = not self._filled(above) or above not in self.rows[-10:]
        return self._is_incomplete(row) and above > 0 and (set_apart or text.startswith("#"))

    def settle_last_row(self, problems: list[Problem]) -> None:
        """Drop sums without a label, and question a `Total` that is not one."""
        row = self.rows.pop()
        column, label = self._filled(row)[0]
        if len(self.rows) > 1 and self._lacks_names(row) and self._adds_up(row):
            return
        if (
            self.rows
            and _TOTAL_ALONE.fullmatch(str(label))
            and self._has_only_figures(row, apart_from=column)
        ):
            message = tr(
                "“{found}” looks like a totals row, but its figures are not the sums of the rows "
                "above. Remove the row, or give it another name.",
                found=cell_text(label),
            )
            problems.append(self._grid.problem(message, row, column))
        self.rows.append(row)

    def _filled(self, row: int) -> list[tuple[int, Cell]]:
        cells = self._grid.rows[row - 1] if row > 0 else ()
        return [(column, cell) for column, cell in enumerate(cells, 1) if not is_blank(cell)]

    def _has_only_figures(self, row: int, apart_from: int = 0) -> bool:
        return all(
            isinstance(cell, BadCell) or _numbers(cell)
            for column, cell in self._filled(row)
            if column != apart_from and column in self.fields
        )

    def _is_incomplete(self, row: int) -> bool:
        return any(
            field.required and is_blank(self._grid.at(row, column))
            for column, field in self.fields.items()
        )

    def _lacks_names(self, row: int) -> bool:
        """Whether the row is no record, having none of the names and dates that records need."""
        names = [column for column in self.fields if column not in self._figures]
        return any(self.fields[column].required for column in names) and all(
            is_blank(self._grid.at(row, column)) for column in names
        )

    def _adds_up(self, row: int) -> bool:
        """Whether some figure is the sum of its column, since the top or the last subtotal."""
        groups = (self.rows[self._group_start :], self.rows)
        return any(self._is_sum(row, at, rows) for rows in groups for at in self._figures)

    def _is_sum(self, row: int, column: int, rows: Sequence[int]) -> bool:
        stated = _numbers(self._grid.at(row, column))
        if not any(stated):
            return False
        terms = [found for above in rows if (found := _numbers(self._grid.at(above, column)))]
        return any(
            math.isclose(total, math.fsum(term[reading] for term in terms), rel_tol=1e-6)
            for total in stated
            for reading in (0, -1)
        )


def _numbers(cell: Cell) -> list[float]:
    """What a cell may be as a number, under either decimal mark."""
    if isinstance(cell, str):
        return list(number_readings(cell).values())
    return [cell] if isinstance(cell, float) else []
