"""Numbers, dates and yes/no as people type them, in Dutch or English."""

import re
from datetime import date
from typing import Literal

DecimalMark = Literal[".", ","]
DateOrder = Literal["day-first", "month-first"]

_YES_NO = dict.fromkeys(("yes", "y", "true", "on", "ja", "j", "waar", "aan", "1"), True) | (
    dict.fromkeys(("no", "n", "false", "off", "nee", "onwaar", "uit", "0"), False)
)
_MONTHS = {
    name: month
    for month, names in enumerate(
        (
            "jan january januari",
            "feb february februari",
            "mar mrt march maart",
            "apr april",
            "may mei",
            "jun june juni",
            "jul july juli",
            "aug august augustus",
            "sep sept september",
            "oct okt october oktober",
            "nov november",
            "dec december",
        ),
        start=1,
    )
    for name in names.split()
}


class AmbiguousError(ValueError):
    """The text has two readings, and nothing says which is meant."""


def name_key(text: str) -> str:
    """What is left of a header or name when case, spacing and punctuation do not count."""
    return "".join(letter for letter in text.casefold() if letter.isalnum())


def parse_number(text: str, decimal_mark: DecimalMark | None = None) -> float:
    """Read `18,50`, `1.250,00`, `€ 698` or `95%`. Only a form like `1.250` needs the mark."""
    bare = re.sub(r"\s|€", "", text).replace("−", "-")
    scale = 100 if bare.endswith("%") else 1
    bare = bare.removesuffix("%")
    readings = {}
    for mark, thousands in ((".", ","), (",", ".")):
        whole = rf"(\d+|[1-9]\d{{0,2}}([{thousands}]\d{{3}})+)"
        if re.fullmatch(rf"[+-]?({whole}([{mark}]\d*)?|[{mark}]\d+)([eE][+-]?\d{{1,2}})?", bare):
            readings[mark] = float(bare.replace(thousands, "").replace(mark, ".")) / scale
    if not readings:
        raise ValueError(text)
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if decimal_mark is None:
        raise AmbiguousError(text)
    return readings[decimal_mark]


def parse_date(text: str, order: DateOrder | None = None) -> date:
    """Read `2026-04-03`, `3 april 2026` or `03-04-2026`. Only the last needs the order."""
    words = re.findall(r"\d+|[a-z]+", text.casefold())
    if len(words) != 3:
        raise ValueError(text)
    first, second, third = words
    if len(first) == 4 and first.isdigit():
        return date(int(first), int(second), int(third))
    year = int(third) + (2000 if len(third) == 2 else 0)
    if second in _MONTHS:
        return date(year, _MONTHS[second], int(first))
    if first in _MONTHS:
        return date(year, _MONTHS[first], int(second))
    day, month = int(first), int(second)
    if order is None and day != month and max(day, month) <= 12:
        raise AmbiguousError(text)
    if month > 12 or (order == "month-first" and day <= 12):
        day, month = month, day
    return date(year, month, day)


def parse_yes_no(text: str) -> bool:
    try:
        return _YES_NO[text.strip().casefold()]
    except KeyError:
        raise ValueError(text) from None
