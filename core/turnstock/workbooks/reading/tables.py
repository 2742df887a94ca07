"""Reads a table with a header row into checked records."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress, repeat
from operator import itemgetter
from typing import Any, cast

from turnstock.common import formats
from turnstock.common.errors import Problem, refuse
from turnstock.common.fields import Field, Kind, fields_of
from turnstock.common.language import tr, trn
from turnstock.workbooks.reading.body import record_rows
from turnstock.workbooks.reading.cells import NO_OPTIONS, ReadOptions, Refusal, read_column
from turnstock.workbooks.reading.grids import MOST_ROWS, Cell, Grid, address, cell_text, is_blank
from turnstock.workbooks.reading.layouts import (
    Layout,
    doubtful_headers,
    guess_layout,
    missing_columns,
)

__all__ = ["Layout", "Rows", "guess_layout", "read_table"]


MOST_PROBLEMS_PER_COLUMN = 1000


@dataclass(frozen=True)
class Rows[Record]:
    """Records, and where each stands in its sheet."""

    records: Sequence[Record]
    sheet: str
    layout: Layout
    row_numbers: Sequence[int]

    def locate(self, problem: Problem) -> Problem:
        """Give a problem with a record and field its sheet and cell."""
        column = self.layout.columns.get(problem.field or "")
        if problem.record is not None and 0 <= problem.record < len(self.row_numbers):
            column = column or min(self.layout.columns.values(), default=1)
            cell = address(self.row_numbers[problem.record], column)
            return replace(problem, sheet=self.sheet, cell=cell)
        cell_above = address(self.layout.header_row, column) if column else None
        return replace(problem, sheet=self.sheet, cell=problem.cell or cell_above)


def read_table[Record](
    grid: Grid,
    record_type: type[Record],
    options: ReadOptions = NO_OPTIONS,
    layout: Layout | None = None,
    most_rows: int = MOST_ROWS,
) -> Rows[Record]:
    """Every record, or an InputError with every problem. A given `layout` is taken on trust."""
    problems: list[Problem] = []
    rows = read_sound_rows(grid, record_type, options, layout, most_rows, problems)
    refuse(problems)
    return rows


def read_sound_rows[Record](
    grid: Grid,
    record_type: type[Record],
    options: ReadOptions,
    layout: Layout | None,
    most_rows: int,
    problems: list[Problem],
) -> Rows[Record]:
    """The records that can be read. What is wrong with the others is added to `problems`."""
    fields = fields_of(record_type)
    assert not hasattr(record_type, "__post_init__"), "a record's own checks go in `problems`"
    doubts: list[Problem] = []
    if layout is None:
        layout = guess_layout(grid, record_type)
        doubts += doubtful_headers(grid, record_type, layout)
    missing = list(missing_columns(grid, record_type, layout))
    explained = {doubt.field for doubt in doubts}
    problems += doubts + [problem for problem in missing if problem.field not in explained]

    numbers: Sequence[int] = record_rows(grid, layout, fields, problems)
    if numbers and numbers[-1] - numbers[0] == len(numbers) - 1:
        numbers = range(numbers[0], numbers[-1] + 1)
    if len(numbers) > most_rows:
        problems.append(replace(too_many_rows(len(numbers), most_rows), sheet=grid.name))
        return Rows((), grid.name, layout, ())
    found = list(overlong_rows(grid, layout, numbers))
    records = _blank_records(record_type, len(numbers))
    for name, field in fields.items():
        values: Iterable[Any] = repeat(field.absent)
        if name in layout.columns:
            values = _values(grid, numbers, layout.columns[name], field, options, found)
        # A column at a time, which is several times as quick as a frozen record's own __init__.
        deque(map(object.__setattr__, records, repeat(name), values), maxlen=0)
    if unsound := set(numbers) if missing else {row for row, _ in found}:
        is_sound = [number not in unsound for number in numbers]
        records, numbers = list(compress(records, is_sound)), list(compress(numbers, is_sound))

    rows = Rows(tuple(records), grid.name, layout, numbers)
    has_rules = hasattr(record_type, "problems")
    for index, record in enumerate(records if has_rules else ()):
        for problem in cast("Any", record).problems():
            found.append((numbers[index], rows.locate(replace(problem, record=index))))
    problems += [problem for _, problem in sorted(found, key=lambda item: item[0]) if problem]
    return rows


def _blank_records[Record](record_type: type[Record], count: int) -> list[Record]:
    # Python sizes instances by the first ones. Were those blank, each would get a whole dict.
    record_type(**dict.fromkeys(fields_of(record_type)))
    return [object.__new__(record_type) for _ in range(count)]


def too_many_rows(count: int, most_rows: int) -> Problem:
    message = tr("There are {count} rows; at most {limit} are allowed here.")
    return Problem(message.format(count=formats.number(count), limit=formats.number(most_rows)))


def _values(
    grid: Grid,
    numbers: Sequence[int],
    column: int,
    field: Field,
    options: ReadOptions,
    found: list[tuple[int, Problem | None]],
) -> list[Any]:
    """A column's values. Each bad one adds its row to `found`."""
    cells = column_cells(grid, numbers, column, field.kind in (Kind.TEXT, Kind.DATE, Kind.CHOICE))
    values = read_column(grid, cells, field, options)
    found += refusals(grid, numbers, column, field, values)
    return values


def column_cells(grid: Grid, numbers: Sequence[int], column: int, is_shared: bool) -> list[Cell]:
    """A name or date merged over rows `is_shared` by them; a quantity would count twice."""
    rows, index = _rows_at(grid, numbers), column - 1
    try:
        cells: list[Cell] = list(map(itemgetter(index), rows))
    except IndexError:
        cells = [row[index] if index < len(row) else None for row in rows]
    if not (grid.merged and is_shared and numbers):
        return cells
    shared = {
        number: grid.at(area.top, column)
        for area in grid.merged
        if area.left == column
        for number in range(area.top, min(area.bottom, numbers[-1]) + 1)
    }
    return [shared.get(number, cell) for number, cell in zip(numbers, cells, strict=True)]


def _rows_at(grid: Grid, numbers: Sequence[int]) -> Sequence[Sequence[Cell]]:
    if isinstance(numbers, range) and numbers.step == 1:
        return grid.rows[numbers.start - 1 : numbers.stop - 1]
    return [grid.rows[number - 1] for number in numbers]


def refusals(
    grid: Grid, numbers: Sequence[int], column: int, field: Field, values: Sequence[Any]
) -> list[tuple[int, Problem | None]]:
    """The row of each value that was refused, the first many with their problem."""
    found: list[tuple[int, Problem | None]] = []
    if Refusal in set(map(type, values)):
        refused = [pair for pair in zip(numbers, values, strict=True) if type(pair[1]) is Refusal]
        listed, rest = refused[:MOST_PROBLEMS_PER_COLUMN], refused[MOST_PROBLEMS_PER_COLUMN:]
        found += [(number, refusal.at(grid, number, column, field)) for number, refusal in listed]
        if rest:
            message = trn(
                "From here on, {n} more cell in this column cannot be read.",
                "From here on, {n} more cells in this column cannot be read.",
                len(rest),
            )
            found.append((rest[0][0], grid.problem(message, rest[0][0], column, field.name)))
            found += [(number, None) for number, _ in rest]
    return found


def overlong_rows(
    grid: Grid, layout: Layout, numbers: Sequence[int]
) -> Iterator[tuple[int, Problem | None]]:
    """In a text file, a separator within a value moves every later value to the wrong column."""
    if not grid.separator or not 0 < layout.header_row <= len(grid.rows):
        return
    width = max(
        len(grid.rows[layout.header_row - 1]), len(layout.headers), *layout.columns.values()
    )
    message = tr(
        "This row has more cells than there are headers; “{found}” is left over. Put quotation "
        "marks around a value that contains “{separator}”."
    )
    for number in numbers:
        for column, cell in enumerate(grid.rows[number - 1][width:], width + 1):
            if not is_blank(cell):
                text = message.format(found=cell_text(cell)[:60], separator=grid.separator)
                yield number, grid.problem(text, number, column)
                break
