"""Which list a sheet holds and which column means what: guessed, corrected and remembered."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from turnstock.common.errors import InputError
from turnstock.common.fields import fields_of
from turnstock.common.language import tr
from turnstock.common.parsing import date_readings, name_key
from turnstock.plan.contents import LIST_MAPPING, Contents
from turnstock.workbooks.books import Book, Grid, cell_text, is_blank
from turnstock.workbooks.cells import NO_OPTIONS, ReadOptions
from turnstock.workbooks.list_kinds import RECORD_TYPES
from turnstock.workbooks.tables import Layout, Rows, guess_layout, read_table

_ROWS_SEARCHED = 60
_STOCK_WORDS = re.compile("stock|voorraad|onhand|counted|geteld|telling")


@dataclass(frozen=True)
class RememberedList:
    """Columns go by their header, so that tomorrow's export may have them in another order."""

    kind: str
    headers: tuple[str, ...]
    columns: Mapping[str, str]  # field: header
    options: ReadOptions = NO_OPTIONS
    path: str = ""
    digest: str = ""  # of the file last imported
    days: Mapping[str, date] = field(default_factory=dict)  # each part's open day at the time

    @property
    def name(self) -> str:
        return hashlib.sha256(" ".join(sorted(self.headers)).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class ListMapping:
    kind: str
    grid: Grid
    layout: Layout
    options: ReadOptions = NO_OPTIONS
    remembered: RememberedList | None = None

    def read(self) -> Rows[Any]:
        return read_table(self.grid, RECORD_TYPES[self.kind], self.options, self.layout)

    def with_column(self, name: str, column: int | None) -> "ListMapping":
        """A column means one field at most."""
        columns = {
            key: at for key, at in self.layout.columns.items() if key != name and at != column
        }
        if column:
            columns[name] = column
        return replace(self, layout=replace(self.layout, columns=columns))

    def with_header(self, name: str, header: str) -> "ListMapping":
        fields, keys = fields_of(RECORD_TYPES[self.kind]), list(map(name_key, self.layout.headers))
        if name not in fields:
            message = tr("This list has no field “{name}”. Choose from: {names}.")
            raise InputError(message.format(name=name, names=", ".join(fields)))
        if header and name_key(header) not in keys:
            message = tr("There is no column “{name}”. There are: {names}.")
            raise InputError(message.format(name=header, names=", ".join(self.layout.headers)))
        return self.with_column(name, keys.index(name_key(header)) + 1 if header else None)

    def describe(self) -> str:
        fields = fields_of(RECORD_TYPES[self.kind])
        return ", ".join(
            f"{tr(fields[name].label)} = “{self.layout.headers[column - 1]}”"
            for name, column in self.layout.columns.items()
        )

    def to_remember(self) -> RememberedList:
        keys = _header_keys(self.grid, self.layout.header_row)
        columns = {
            name: keys[at - 1] for name, at in self.layout.columns.items() if at <= len(keys)
        }
        return RememberedList(self.kind, tuple(keys), columns, self.options)


def remembered_lists(contents: Contents) -> list[RememberedList]:
    found = (
        contents.read(LIST_MAPPING, name, RememberedList) for name in contents.names(LIST_MAPPING)
    )
    return [remembered for remembered in found if remembered]


def find_mapping(book: Book, contents: Contents, kind: str | None = None) -> ListMapping:
    """The mapping that was used for a list with these headers before, or else the best guess."""
    grids = [grid for grid in book.grids if not grid.hidden] or list(book.grids)
    for remembered in remembered_lists(contents):
        for grid in grids if kind in (None, remembered.kind) else ():
            if mapping := _recognised(grid, remembered):
                return mapping
    guesses = [
        guess_mapping(grid, one) for grid in grids for one in ([kind] if kind else RECORD_TYPES)
    ]
    return max(guesses, key=_merit)


def guess_mapping(grid: Grid, kind: str, header_row: int | None = None) -> ListMapping:
    mapping = ListMapping(kind, grid, guess_layout(grid, RECORD_TYPES[kind], True, header_row))
    columns = mapping.layout.columns
    if kind == "demand" and "day" in columns and "month" not in columns:
        first_row = mapping.layout.header_row + 1
        cells = [grid.at(row, columns["day"]) for row in range(first_row, first_row + 20)]
        texts = [cell for cell in cells if isinstance(cell, str) and not is_blank(cell)]
        if texts and all(month_of(text) and not date_readings(text) for text in texts):
            return mapping.with_column("month", columns["day"])
        numbers = [cell_text(cell) for cell in cells if not is_blank(cell)]
        if numbers and all(text.isdigit() and len(text) < 5 for text in numbers):
            return mapping.with_column("day_number", columns["day"])
    return mapping


def month_of(text: str) -> date | None:
    """The first day of a month written as 2026-03, 03-2026, 202603 or March 2026."""
    if found := re.fullmatch(r"(\d{4})\D?(\d{1,2})", text.strip()):
        text = f"{found[2]}-{found[1]}"
    if len(re.findall(r"\d+|[^\W\d]+", text)) != 2:
        return None
    return date_readings("1-" + re.sub(r"[\s/.']+", "-", text.strip())).get("day-first")


def _header_keys(grid: Grid, row: int) -> list[str]:
    """Numbered where a header repeats or is empty."""
    keys = (
        [name_key(cell_text(cell)) for cell in grid.rows[row - 1]] if row <= len(grid.rows) else []
    )
    while keys and not keys[-1]:
        keys.pop()
    return [f"{key}#{keys[:place].count(key)}" for place, key in enumerate(keys)]


def _recognised(grid: Grid, remembered: RememberedList) -> ListMapping | None:
    for row in range(1, min(len(grid.rows), _ROWS_SEARCHED) + 1):
        keys = _header_keys(grid, row)
        if keys and sorted(keys) == sorted(remembered.headers):
            guessed = guess_layout(grid, RECORD_TYPES[remembered.kind], header_row=row)
            columns = {name: keys.index(key) + 1 for name, key in remembered.columns.items()}
            layout = replace(guessed, columns=columns)
            return ListMapping(remembered.kind, grid, layout, remembered.options, remembered)
    return None


def _merit(mapping: ListMapping) -> tuple[bool, float]:
    """Lists share headers such as Date and Quantity, so the telling ones weigh more."""
    columns, headers = mapping.layout.columns, mapping.layout.headers
    if mapping.kind == "demand":
        usable = bool(
            columns.keys() & {"day", "day_number", "week", "month", "unplanned", "project"}
        )
        telling = bool(columns.keys() & {"unplanned", "project", "kind"}) or 0.25
    elif mapping.kind == "orders":
        usable, telling = "sent" in columns, 2 * ("due" in columns) + 0.5
    else:
        usable = "stock" in columns
        telling = 2 * (
            usable and bool(_STOCK_WORDS.search(name_key(headers[columns["stock"] - 1])))
        )
    return usable, len(columns) + telling
