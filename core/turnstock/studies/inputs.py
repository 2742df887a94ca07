"""What the studies' inputs have in common: ranges, examples, and rules that span sheets."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from turnstock.common.errors import Problem
from turnstock.common.fields import fields_of
from turnstock.common.language import N_, tr
from turnstock.common.sheets import Inputs, Sheet

# Details for `declare`.
MONEY = {"minimum": 0, "maximum": 1e12}
SOME_MONEY = {"above": 0, "maximum": 1e12}
SHARE = {"unit": N_("share, 1 = 100%"), "minimum": 0, "maximum": 1}


def label_of(record_type: type, name: str) -> str:
    return tr(fields_of(record_type)[name].label)


def filled_in(sheets: Sequence[Sheet[Any]], *records: object) -> Inputs:
    """Each record on the sheet for its type."""
    rows: dict[type, list[object]] = {sheet.record_type: [] for sheet in sheets}
    for record in records:
        rows[type(record)].append(record)
    return Inputs({sheet.name: tuple(rows[sheet.record_type]) for sheet in sheets})


def check_rows[Record](
    inputs: Inputs, sheet: Sheet[Record], rule: Callable[[Record], Iterable[Problem]]
) -> Iterator[Problem]:
    """The problems that `rule` finds in each row, placed at that row."""
    for record, row in enumerate(inputs.rows(sheet)):
        for problem in rule(row):
            yield replace(problem, sheet=sheet.name, record=record)


def unknown_names(
    inputs: Inputs, sheets: Iterable[Sheet[Any]], field: str, known: Collection[str], message: str
) -> Iterator[Problem]:
    """Where `field` is filled in but not `known`. The message takes {name} and {names}."""
    for sheet in sheets:
        for record, row in enumerate(inputs.rows(sheet)):
            if (name := getattr(row, field)) is not None and name not in known:
                cause = tr(message, name=name, names=", ".join(known))
                yield Problem(cause, field, sheet.name, record)


def unknown_part(name: str, parts: Sheet[Any]) -> str:
    return tr("The part “{part}” is not on the sheet {sheet}.", part=name, sheet=tr(parts.name))
