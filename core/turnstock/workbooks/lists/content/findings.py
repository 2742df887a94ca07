"""What reading a list has to tell: its problems, its doubts and what became of every row."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from turnstock.common import formats
from turnstock.common.errors import Problem
from turnstock.common.language import tr
from turnstock.common.report import Column, Format, Table
from turnstock.workbooks.lists.kinds import MEANINGS

_NAMES_SHOWN = 10


def some_of(names: Iterable[object]) -> str:
    listed = list(map(str, names))
    more = f"… ({formats.number(len(listed))})" if len(listed) > _NAMES_SHOWN else ""
    return ", ".join(listed[:_NAMES_SHOWN]) + more


@dataclass
class Value:
    """One value of a column that sorts the rows, or might."""

    header: str
    text: str
    rows: int
    meaning: str | None  # None while it has none
    possible: Sequence[str]
    is_asked: bool = False

    @property
    def label(self) -> str:
        return self.text or tr("(empty)")


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)
    doubts: list[Problem] = field(default_factory=list)  # questions that need no answer
    warnings: list[str] = field(default_factory=list)
    values: list[Value] = field(default_factory=list)
    used: int = 0
    left_out: dict[str, list[int]] = field(default_factory=dict)  # the rows for each reason

    def warn(self, message: str, names: Iterable[object]) -> None:
        if listed := list(names):
            self.warnings.append(f"{message} {some_of(listed)}")

    def include(self, other: Findings) -> None:
        self.problems += other.problems
        self.doubts += other.doubts
        self.warnings += [one for one in other.warnings if one not in self.warnings]
        self.used += other.used
        for reason, rows in other.left_out.items():
            self.left_out.setdefault(reason, []).extend(rows)
        known = {(one.header, one.text): one for one in self.values}
        for value in other.values:
            if same := known.get((value.header, value.text)):
                same.rows += value.rows
            else:
                self.values.append(value)

    def as_json(self) -> dict[str, Any]:
        left_out = [{"reason": why, "rows": len(rows)} for why, rows in self.left_out.items()]
        values = [
            {"column": one.header, "value": one.text, "rows": one.rows, "meaning": one.meaning}
            for one in self.values
        ]
        return {"rows_used": self.used, "left_out": left_out, "values": values}

    @property
    def rows_table(self) -> Table:
        columns = [
            Column(tr("Rows"), digits=0),
            Column(tr("What became of them"), Format.TEXT),
            Column(tr("Row numbers"), Format.TEXT),
        ]
        rows = [(len(found), why, some_of(sorted(found))) for why, found in self.left_out.items()]
        return Table(tr("Rows"), columns, [(self.used, tr("Used"), ""), *rows])

    @property
    def values_table(self) -> Table:
        def meaning(value: Value) -> str:
            if value.meaning:
                return tr(MEANINGS[value.meaning])
            return "?" if value.is_asked else tr("Makes no difference")

        columns = [
            *(Column(label, Format.TEXT) for label in (tr("Column"), tr("Value"))),
            Column(tr("Rows"), digits=0),
            Column(tr("Taken as"), Format.TEXT),
        ]
        rows = [(one.header, one.label, one.rows, meaning(one)) for one in self.values]
        return Table(tr("Values"), columns, rows)
