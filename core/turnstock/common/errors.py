"""Errors that a planner can act on."""

from collections.abc import Iterable
from dataclasses import dataclass

from turnstock.common.language import tr, trn

_MOST_PROBLEMS_SHOWN = 30


class TurnstockError(Exception):
    """A refusal whose message is fit to show as it is. Nothing has been changed."""


@dataclass(frozen=True)
class Problem:
    """One thing wrong with some input: the cause in words, and as much of the place as is known.

    `field` is a declared field's name and `record` counts records from 0. A form uses them to
    mark its cell; a reader of files turns them into `sheet` and `cell`.
    """

    message: str
    field: str | None = None
    sheet: str | None = None
    record: int | None = None
    cell: str | None = None

    def __str__(self) -> str:
        place = []
        if self.sheet:
            place.append(tr("sheet {name}", name=self.sheet))
        if self.cell:
            place.append(tr("cell {address}", address=self.cell))
        elif self.record is not None:
            place.append(tr("record {number}", number=self.record + 1))
        if not place:
            return self.message
        where = ", ".join(place)
        return f"{where[0].upper()}{where[1:]}: {self.message}"


class InputError(TurnstockError, ValueError):
    """Bad input, with every problem that was found in it."""

    def __init__(self, problems: Iterable[Problem] | str, field: str | None = None) -> None:
        self.problems = (
            (Problem(problems, field),) if isinstance(problems, str) else tuple(problems)
        )
        lines = [str(problem) for problem in self.problems[:_MOST_PROBLEMS_SHOWN]]
        if hidden := len(self.problems) - len(lines):
            lines.append(trn("And {n} more problem.", "And {n} more problems.", hidden))
        super().__init__("\n".join(lines))


class StorageError(TurnstockError):
    """A file could not be read or written, through no fault of what is in it."""


def refuse(problems: Iterable[Problem]) -> None:
    """Raise one InputError for all of `problems`, if there are any."""
    if found := tuple(problems):
        raise InputError(found)
