"""How a study declares a table: as its rows, in which each value stands beside its heading."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from turnstock.common.language import tr
from turnstock.common.report import Column, Format, Table, Value


class Cell(NamedTuple):
    column: Column
    value: Value


Row = Sequence[Cell]
Rows = Iterator[Row]
Wording = str | Callable[[Any], str]  # marked with `N_`, or put together from the first subject


def text(heading: str, value: Value) -> Cell:
    return Cell(Column(heading, Format.TEXT), value)


def number(heading: str, value: Value, digits: int | None = None) -> Cell:
    return Cell(Column(heading, Format.NUMBER, digits), value)


def money(heading: str, value: Value, digits: int | None = None) -> Cell:
    return Cell(Column(heading, Format.MONEY, digits), value)


def share(heading: str, fraction: Value, digits: int | None = None) -> Cell:
    return Cell(Column(heading, Format.PERCENT, digits), fraction)


@dataclass(frozen=True)
class DeclaredTable[Subject]:
    """A subject is what a study has worked out for one part, fault code or line."""

    title: Wording
    note: Wording
    rows_of: Callable[[Subject], Rows]

    def of(self, *subjects: Subject, names: Callable[[Subject], Row] = lambda _: ()) -> Table:
        """The rows of all `subjects`, each led by the cells that name its subject."""
        title, note = (
            tr(wording) if isinstance(wording, str) else wording(subjects[0])
            for wording in (self.title, self.note)
        )
        rows = [[*names(subject), *row] for subject in subjects for row in self.rows_of(subject)]
        columns = [_column_of(cells) for cells in zip(*rows, strict=True)]
        return Table(title, columns, [[cell.value for cell in row] for row in rows], note)


def table[Subject](
    title: Wording, note: Wording = ""
) -> Callable[[Callable[[Subject], Rows]], DeclaredTable[Subject]]:
    """Declares a table, above the function that yields the rows for one subject."""
    return lambda rows_of: DeclaredTable(title, note, rows_of)


def tabulate[Subject](
    declared: Iterable[DeclaredTable[Subject]],
    subjects: Sequence[Subject],
    names: Callable[[Subject], Row] = lambda _: (),
) -> list[Table]:
    """The tables that have any rows."""
    return [filled for each in declared if (filled := each.of(*subjects, names=names)).rows]


def _column_of(cells: Sequence[Cell]) -> Column:
    """It shows as many decimals as any of its cells asks for."""
    columns = {cell.column for cell in cells}
    if len({replace(column, digits=None) for column in columns}) > 1:
        raise ValueError(f"the rows of a table differ in their headings: {columns}")
    return max(columns, key=lambda column: -1 if column.digits is None else column.digits)
