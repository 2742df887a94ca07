"""Declared sheets of records, and a set of them filled in."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Sheet[Record]:
    """An input sheet of declared records.

    The layout "rows" has a column per field and a row per record. "settings" holds one record,
    as the columns Setting and Value; when it is optional and missing, that record's defaults hold.
    """

    name: str
    record_type: type[Record]
    layout: Literal["rows", "settings"] = "rows"
    optional: bool = False
    help: str = ""
    most_rows: int = 10_000
    unique: tuple[str, ...] = ()  # fields that together may not repeat
    title: str = ""  # in the window, where its name in a workbook would not read well


@dataclass(frozen=True, eq=False)
class Inputs:
    """Checked records, by the English name of their sheet."""

    records: Mapping[str, Sequence[Any]]

    def __eq__(self, other: object) -> bool:
        """A sheet that is left out equals an empty one, and a list of records equals a tuple."""
        return isinstance(other, Inputs) and all(
            tuple(self.records.get(name, ())) == tuple(other.records.get(name, ()))
            for name in {*self.records, *other.records}
        )

    def rows[Record](self, sheet: Sheet[Record]) -> Sequence[Record]:
        return self.records.get(sheet.name, ())

    def settings[Record](self, sheet: Sheet[Record]) -> Record:
        rows = self.rows(sheet)
        return rows[0] if rows else sheet.record_type()

    def replacing[Record](self, sheet: Sheet[Record], rows: Sequence[Record]) -> Inputs:
        return Inputs({**self.records, sheet.name: tuple(rows)})
