"""From calamine's rectangles of values to a grid's rows."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import chain
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook

from turnstock.workbooks.reading.grids import UTC, Area, Cell, plain_cells

_HEADER_ROWS = 60


def sheet_of(book: CalamineWorkbook, name: str) -> CalamineSheet:
    """With its merged areas, which calamine will stop loading unasked."""
    return book.get_sheet_by_name(name, load_merged_cells=True)


def contents_of(pieces: Iterable[CalamineSheet]) -> tuple[list[Sequence[Cell]], list[Area]]:
    """A sheet's rows from A1 on, and its merged areas. Each piece must lie below the last."""
    rows: list[list[Cell]] = []
    merged: list[Area] = []
    in_utc: set[int] = set()
    for piece in pieces:
        merged += [
            Area(top + 1, left + 1, bottom + 1, right + 1)
            for (top, left), (bottom, right) in piece.merged_cell_ranges or ()
        ]
        if piece.start is None:
            continue
        (top, left), values = piece.start, piece.to_python()
        if top < len(rows):
            raise ValueError("the rows are out of order")
        for row in values if left else ():
            row[:0] = [""] * left
        in_utc |= _columns_in_utc(values[: max(0, _HEADER_ROWS - top)])
        _keep_times(values, in_utc)
        rows += [[] for _ in range(top - len(rows))]
        rows += _plain_rows(values)
    width = max(map(len, rows), default=0)
    for cells in rows:
        if len(cells) < width:
            cells[:] = cells + [None] * (width - len(cells))
    return list(rows), merged


def _columns_in_utc(rows: Sequence[Sequence[Any]]) -> set[int]:
    headers = ((at, cell) for row in rows for at, cell in enumerate(row))
    return {at for at, cell in headers if isinstance(cell, str) and UTC.search(cell)}


def _keep_times(rows: Sequence[list[Any]], columns: Iterable[int]) -> None:
    """Times are dropped, but under a header that says UTC they decide the date."""
    for index in columns:
        for row in rows:
            if index < len(row) and isinstance(row[index], datetime):
                row[index] = f"{row[index]:%Y-%m-%dT%H:%M:%S}Z"


def _plain_rows(rows: Sequence[Sequence[Any]]) -> list[list[Cell]]:
    """Equal cells become one object, which saves most of a long log's memory."""
    values, width = list(chain.from_iterable(rows)), len(rows[0])
    if bool in set(map(type, values)):  # as keys, TRUE and 1 would be the same cell
        cells = plain_cells(values)
    else:
        distinct = list(set(values))
        plain = dict(zip(distinct, plain_cells(distinct), strict=True))
        cells = list(map(plain.__getitem__, values))
    return [cells[start : start + width] for start in range(0, len(cells), width)]
