"""One declaration per input. Forms, workbooks, `--set` and validation all come from it.

A record is a frozen dataclass whose attributes are declared with `declare`; each attribute's
annotation gives its kind. Rules that span fields go in a method `problems`, which yields them.
"""

import dataclasses
import math
import re
import typing
from collections.abc import Mapping
from dataclasses import MISSING, dataclass
from datetime import date, datetime
from enum import Enum, auto
from functools import cache
from types import NoneType, UnionType
from typing import Any

from turnstock.common import formats
from turnstock.common.errors import InputError, Problem, refuse
from turnstock.common.language import in_every_language, tr
from turnstock.common.parsing import (
    AmbiguousError,
    DateOrder,
    DecimalMark,
    name_key,
    parse_date,
    parse_number,
    parse_yes_no,
    split_numbers,
)

EARLIEST_DATE = date(1970, 1, 1)
LATEST_DATE = date(2199, 12, 31)


class Kind(Enum):
    WHOLE = auto()
    NUMBER = auto()
    NUMBERS = auto()
    YES_NO = auto()
    DATE = auto()
    CHOICE = auto()
    TEXT = auto()


_KIND_OF_ANNOTATION: dict[object, Kind] = {
    int: Kind.WHOLE,
    float: Kind.NUMBER,
    tuple[float, ...]: Kind.NUMBERS,
    bool: Kind.YES_NO,
    date: Kind.DATE,
    str: Kind.TEXT,
}


@dataclass(frozen=True, kw_only=True)
class Field:
    """An input. Its texts are English here and translated where they are shown."""

    name: str
    kind: Kind
    label: str
    optional: bool = False  # blank means None
    default: Any = MISSING
    unit: str = ""
    help: str = ""
    group: str = ""
    minimum: float | None = None
    above: float | None = None  # a minimum that is itself not allowed
    maximum: float | None = None
    choices: Mapping[str, str] = dataclasses.field(default_factory=dict)  # value: label
    aliases: tuple[str, ...] = ()  # further headers that mean this field
    is_share: bool = False  # a fraction that a form shows as a percentage
    needs_thought: bool = False
    hidden: bool = False  # read from files, but kept out of forms and templates

    def __hash__(self) -> int:
        return hash((self.name, self.label))

    @property
    def required(self) -> bool:
        return self.default is MISSING and not self.optional

    @property
    def absent(self) -> Any:
        """The value when a file does not mention this field."""
        return None if self.default is MISSING else self.default

    def header_keys(self) -> set[str]:
        """Every header that means this field, as `name_key` leaves it."""
        names = (self.name, *in_every_language(self.label), *self.aliases)
        return {name_key(name) for name in names}

    def parse(
        self,
        raw: object,
        decimal_mark: DecimalMark | None = None,
        date_order: DateOrder | None = None,
    ) -> Any:
        """The value that `raw` (text, a cell or a Python value) stands for, or an InputError."""
        if raw is None or (isinstance(raw, str) and not raw.strip()):
            if self.required:
                raise self._refusal(tr("{label} is empty; it must be {expected}."), raw)
            return None if self.optional else self.default
        try:
            return self._convert(raw, decimal_mark, date_order)
        except AmbiguousError:
            if self.kind is Kind.DATE:
                how = tr("{label}: “{found}” can be read in two ways. Name the month in words.")
            else:
                how = tr(
                    "{label}: “{found}” can be read in two ways. Leave out the thousands mark, "
                    "or add a zero to the decimals."
                )
            raise self._refusal(how, raw) from None
        except ValueError, OverflowError:
            raise self._refusal(tr("{label} must be {expected}, not “{found}”."), raw) from None

    def text(self, value: Any) -> str:
        """`value` as text to edit, which `parse` reads back."""
        if value is None:
            return ""
        match self.kind:
            case Kind.NUMBER if self.is_share:
                return f"{_editable_number(round(100 * value, 9))}%"
            case Kind.NUMBER:
                return _editable_number(value)
            case Kind.NUMBERS:
                return "  ".join(map(_editable_number, value))
            case Kind.YES_NO:
                return tr("yes") if value else tr("no")
            case Kind.DATE:
                return formats.full_date(value)
            case Kind.CHOICE:
                return tr(self.choices[value])
        return str(value)

    def expected(self) -> str:
        """The valid values, in words."""
        match self.kind:
            case Kind.WHOLE:
                return tr("a whole number") + self._range()
            case Kind.NUMBER if self.is_share:
                return tr("a share, such as 95% or 0.95")
            case Kind.NUMBER:
                return tr("a number") + self._range()
            case Kind.NUMBERS:
                return tr("numbers{range}, with spaces between them", range=self._range())
            case Kind.YES_NO:
                return tr("yes or no")
            case Kind.DATE:
                return tr("a date, such as 4 May 2026")
            case Kind.CHOICE:
                return tr("one of: {choices}", choices=", ".join(self.choices))
        return tr("text")

    def _range(self) -> str:
        low, above, high = (
            None if bound is None else formats.number(bound)
            for bound in (self.minimum, self.above, self.maximum)
        )
        if low and high:
            return " " + tr("from {low} to {high}", low=low, high=high)
        bounds = [
            wording.format(bound=bound)
            for wording, bound in (
                (tr("of at least {bound}"), low),
                (tr("above {bound}"), above),
                (tr("up to {bound}"), high),
            )
            if bound
        ]
        return " " + formats.listing(bounds) if bounds else ""

    def _refusal(self, template: str, raw: object) -> InputError:
        found = f"{raw:.12g}" if isinstance(raw, float) else str(raw).strip()[:60]
        message = template.format(label=tr(self.label), expected=self.expected(), found=found)
        return InputError(message, self.name)

    def _convert(self, raw: object, mark: DecimalMark | None, order: DateOrder | None) -> Any:
        match self.kind:
            case Kind.NUMBER:
                return self._number(raw, mark)
            case Kind.WHOLE:
                value = self._number(raw, mark)
                if not value.is_integer():
                    raise ValueError(raw)
                return int(value)
            case Kind.NUMBERS:
                items = split_numbers(raw) if isinstance(raw, str) else raw
                listed = items if isinstance(items, list | tuple) else [items]
                if not listed:
                    raise ValueError(raw)
                return tuple(self._number(item, mark) for item in listed)
            case Kind.YES_NO:
                return parse_yes_no(_plain_text(raw))
            case Kind.DATE:
                day = raw if isinstance(raw, date) else parse_date(str(raw), order)
                day = day.date() if isinstance(day, datetime) else day
                if not EARLIEST_DATE <= day <= LATEST_DATE:
                    raise ValueError(raw)
                return day
            case Kind.CHOICE:
                key = name_key(_plain_text(raw))
                for choice, label in self.choices.items():
                    if key in map(name_key, (choice, *in_every_language(label))):
                        return choice
                raise ValueError(raw)
        return _plain_text(raw)

    def _number(self, raw: object, mark: DecimalMark | None) -> float:
        if isinstance(raw, str):
            value = parse_number(raw, mark)
        elif isinstance(raw, bool) or not hasattr(raw, "__float__"):
            raise ValueError(raw)
        else:
            value = float(raw)
        if (
            not math.isfinite(value)
            or (self.minimum is not None and value < self.minimum)
            or (self.above is not None and value <= self.above)
            or (self.maximum is not None and value > self.maximum)
        ):
            raise ValueError(raw)
        return value


def _plain_text(raw: object) -> str:
    # A spreadsheet keeps the part number 123 as 123.0.
    return str(int(raw)) if isinstance(raw, float) and raw.is_integer() else str(raw).strip()


def _editable_number(value: float) -> str:
    text = f"{value:.0f}" if value == round(value) else f"{value:.6g}"
    if "e+" in text:
        text = f"{value:.2f}"
    if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text):
        text += "0"  # or it could be read back as thousands
    return text.replace(".", formats.decimal_mark())


def declare(label: str, *, default: Any = MISSING, **details: Any) -> Any:
    """Declare a record's attribute; `details` are the attributes of Field."""
    return dataclasses.field(default=default, metadata={"label": label, **details})


def fields_of(record_type: type) -> Mapping[str, Field]:
    """The declared fields of a record type, by name, in their order."""
    return _fields_of(record_type)  # mypy cannot see that a generic class is a valid cache key


@cache
def _fields_of(record_type: type) -> Mapping[str, Field]:
    annotations = typing.get_type_hints(record_type)
    fields = {}
    for attribute in dataclasses.fields(record_type):
        annotation = annotations[attribute.name]
        optional = isinstance(annotation, UnionType)
        if optional:
            (annotation,) = set(typing.get_args(annotation)) - {NoneType}
        kind = Kind.CHOICE if "choices" in attribute.metadata else _KIND_OF_ANNOTATION[annotation]
        fields[attribute.name] = Field(
            name=attribute.name,
            kind=kind,
            optional=optional,
            default=attribute.default,
            **attribute.metadata,
        )
    return fields


def values_of(record: Any) -> dict[str, Any]:
    return {name: getattr(record, name) for name in fields_of(record.__class__)}


def build[Record](
    record_type: type[Record],
    raw_values: Mapping[str, object],
    decimal_mark: DecimalMark | None = None,
    date_order: DateOrder | None = None,
) -> Record:
    """A checked record, or an InputError that lists every problem. Missing names take defaults."""
    fields = fields_of(record_type)
    problems = [
        Problem(
            tr("There is no setting “{name}”. Choose from: {names}.", name=name, names=known), name
        )
        for name in raw_values
        if name not in fields
        for known in [", ".join(fields)]
    ]
    values = {}
    for name, field in fields.items():
        if name not in raw_values and field.default is not MISSING:
            continue
        try:
            values[name] = field.parse(raw_values.get(name), decimal_mark, date_order)
        except InputError as error:
            problems += error.problems
    refuse(problems)
    record = record_type(**values)
    refuse(getattr(record, "problems", tuple)())
    return record
