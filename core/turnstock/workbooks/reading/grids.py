"""A sheet's cells, whatever kind of file they came from, and the limits on their number."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import zip_longest
from typing import Any, NamedTuple

from turnstock.common import formats
from turnstock.common.errors import InputError, Problem
from turnstock.common.language import tr

MEGABYTE = 1_000_000
MOST_FILE_BYTES = 200 * MEGABYTE
MOST_UNPACKED_BYTES = 1_000 * MEGABYTE
MOST_ROWS = 2_000_000
MOST_CELLS = 25_000_000

EPOCH_1900 = date(1899, 12, 30)
EPOCH_1904 = date(1904, 1, 1)

UTC = re.compile(r"(?<![a-z])(utc|gmt)(?![a-z+-])", re.IGNORECASE)
EXCEL_ERROR = re.compile(
    r"#(N/A|N/B|NV|(DIV/0|DEEL/0|VALUE|WAARDE|WERT|REF|VERW|BEZUG|NUM|GETAL|ZAHL|NULL|LEEG|SPILL"
    r"|OVERLOOP)!|(NAME|NAAM)\?)"
)


@dataclass(frozen=True)
class BadCell:
    """An error such as #N/A, or with no `error` a formula whose value the file does not hold."""

    error: str = ""

    def __str__(self) -> str:
        return self.error or "=?"


Cell = str | float | bool | date | BadCell | None
_KEPT_TYPES = frozenset((str, float, bool, date))


class Area(NamedTuple):
    """A block of cells, counted from 1, both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True, eq=False)
class Grid:
    """A sheet. `rows[0][0]` is A1; rows may differ in length, so `at` is the safe way in."""

    name: str
    rows: Sequence[Sequence[Cell]] = field(repr=False)
    merged: Sequence[Area] = ()
    epoch: date = EPOCH_1900  # the date with serial number 0
    hidden: bool = False
    separator: str = ""  # of a text file
    is_turned: bool = False  # its rows are the file's columns

    def at(self, row: int, column: int) -> Cell:
        """The cell at a row and column that count from 1; None outside the sheet."""
        if 1 <= row <= len(self.rows) and 1 <= column <= len(self.rows[row - 1]):
            return self.rows[row - 1][column - 1]
        return None

    def problem(self, message: str, row: int, column: int, field: str | None = None) -> Problem:
        return Problem(message, field, self.name, cell=self.address(row, column))

    def address(self, row: int, column: int) -> str:
        """As the file has it."""
        return address(column, row) if self.is_turned else address(row, column)

    def turned(self) -> Grid:
        merged = [Area(area.left, area.top, area.right, area.bottom) for area in self.merged]
        rows = list(zip_longest(*self.rows))
        return Grid(self.name, rows, merged, self.epoch, self.hidden, is_turned=not self.is_turned)


def column_letters(column: int) -> str:
    letters = ""
    while column > 0:
        column, place = divmod(column - 1, 26)
        letters = chr(ord("A") + place) + letters
    return letters


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def address(row: int, column: int) -> str:
    """Row 4, column 3 is C4."""
    return f"{column_letters(column)}{row}"


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def cell_text(cell: Cell) -> str:
    """A cell as a header or in a preview."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return "" if cell is None else " ".join(str(cell).split())


def text_cell(text: str) -> Cell:
    """What a cell of a text file or a web page holds."""
    if text.startswith("#"):
        bare = text.strip()
        if EXCEL_ERROR.fullmatch(bare) or re.fullmatch("#{3,}", bare):
            return BadCell(bare)
    if text.startswith('="') and text.endswith('"') and text.count('"') == 2:
        return text[2:-1] or None  # how exports keep Excel from dropping leading zeros
    return text or None


def plain_cells(values: Sequence[Any]) -> list[Cell]:
    """A library's row in our few types."""
    return [
        value if type(value) in _KEPT_TYPES and value != "" else _plain_cell(value)
        for value in values
    ]


def _plain_cell(value: object) -> Cell:
    if isinstance(value, str):
        return value or None
    if isinstance(value, datetime):
        return value.date()
    if value is None or isinstance(value, bool | date):
        return value
    return float(value) if isinstance(value, int) else str(value)


def put(rows: list[Sequence[Cell]], row: int, column: int, cell: Cell) -> None:
    """Set a cell, growing the sheet to reach it."""
    rows.extend([()] * (row - len(rows)))
    cells = rows[row - 1]
    if not isinstance(cells, list):
        cells = rows[row - 1] = list(cells)
    cells.extend([None] * (column - len(cells)))
    cells[column - 1] = cell


def padded_width(number_format: str) -> int:
    """5 for the format 00000, which shows the number 123 as the part number 00123; else 0."""
    return len(number_format) if len(number_format) > 1 and not number_format.strip("0") else 0


def pad(rows: list[Sequence[Cell]], row: int, column: int, width: int) -> None:
    """Turn a whole number into the text with leading zeros that the planner sees."""
    cell = Grid("", rows).at(row, column)
    if isinstance(cell, float) and cell.is_integer() and 0 <= cell < 10 ** (width - 1):
        put(rows, row, column, f"{cell:0{width}.0f}")


def is_sparse(rows: int, columns: int, filled_cells: int) -> bool:
    """Whether holding a sheet as one rectangle would cost far more memory than its contents."""
    return rows * columns > min(MOST_CELLS, 2_000_000 + 10 * filled_cells)


class Allowance:
    """Counts a workbook's cells before they are loaded, and refuses past the limits."""

    def __init__(self) -> None:
        self._cells = 0

    def claim(self, sheet: str, last_row: int, cells: int) -> None:
        self._cells += cells
        if last_row > MOST_ROWS:
            message = tr(
                "There are more than {limit} rows, the most that Turnstock reads. Split the list.",
                limit=formats.number(MOST_ROWS),
            )
            raise InputError([Problem(message, sheet=sheet)])
        if self._cells > MOST_CELLS:
            message = tr(
                "The file has more than {limit} cells, the most that Turnstock reads. "
                "Remove the sheets and columns that you do not need.",
                limit=formats.number(MOST_CELLS),
            )
            raise InputError([Problem(message, sheet=sheet)])
