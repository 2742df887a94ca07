"""Numbers, dates and yes/no as people type them, in Dutch, English, German or French."""

import math
import re
import unicodedata
from contextlib import suppress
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
            "jan january januari januar jän jänner janv janvier",
            "feb febr february februari februar fév févr février fevr fevrier",
            "mar mrt march maart mär mrz märz maerz mars",
            "apr april avr avril",
            "may mei mai",
            "jun june juni juin",
            "jul july juli juil juillet",
            "aug august augustus août aout",
            "sep sept september septembre",
            "oct okt october oktober octobre",
            "nov november novembre",
            "dec december dez dezember déc décembre decembre",
        ),
        start=1,
    )
    for name in names.split()
}
_WEEKDAY = re.compile(
    r"^((mon|tues|wednes|thurs|fri|satur|sun)day|(maan|dins|woens|donder|vrij|zater|zon)dag"
    r"|(mon|diens|donners|frei|sams|sonn)tag|mittwoch"
    r"|mon|tue|wed|thu|fri|sat|sun|ma|di|wo|do|vr|za|zo|mo|mi|fr|sa|so)\b[.,\s]*"
)
_TIME = re.compile(
    r"(,?\s+|(?<=\d)t)([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d([.,]\d+)?)?"
    r"\s*([ap]m|z|utc|gmt|ces?t|uur|uhr|[+-]\d\d(:?\d\d)?)?$"
    r"|(?<=\d\d)[- ][0-2]\d\.[0-5]\d\.[0-5]\d(\.\d+)?( [ap]m)?$"  # as Db2 and Oracle write it
)
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th|ste|de|e)\b")
_DATE_PARTS = re.compile(r"(\d+(?!\d)|[a-zäéû]+)[-/.,\s]*(\d+(?!\d)|[a-zäéû]+)[-/.,'\s]*(\d+)\.?")
_FIRST_SHORT_YEAR = 1970

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"))
_PLAIN_SIGNS = str.maketrans("−–\N{HYPHEN}\N{NON-BREAKING HYPHEN}’", "----'") | _INVISIBLE
_EURO = re.compile(r"^([-+(]?)\s*(?:€|euro?)\s*|\s*(?:€|euro?)$")
_USUAL_NUMBER = re.compile(r"-?\d{1,15}([.,]\d\d?)?")
_EURO_THOUSANDS = re.compile(r"\D*[1-9]\d{0,2}\.\d{3}\D*")
_LONGEST_VALUE = 100


def _number_form(mark: str, thousands: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?P<gap>[{thousands}'\s])\d{{3}}(?:(?P=gap)\d{{3}})*"
    return re.compile(
        rf"(?P<sign>[+-]?)\s*(?=[{mark}]?\d)(?P<whole>{whole})?(?:[{mark}](?P<decimals>\d*|--?))?"
        r"(?:e(?P<exponent>[+-]?\d{1,3}))?\s*(?P<percent>%)?"
    )


_NUMBER_FORMS: dict[DecimalMark, re.Pattern[str]] = {
    ".": _number_form(".", ","),
    ",": _number_form(",", "."),
}


class AmbiguousError(ValueError):
    """The text has two readings, and nothing says which is meant."""


def name_key(text: str) -> str:
    """What is left of a header or name when case, accents, spacing and punctuation do not count."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def number_readings(text: str) -> dict[DecimalMark, float]:
    """The number that `text` is under each decimal mark that fits it."""
    if usual := _USUAL_NUMBER.fullmatch(text):  # a short cut, for long lists
        value = float(text.replace(",", "."))
        return {".": value, ",": value} if not usual[1] else {"," if "," in text else ".": value}
    bare = text.casefold()
    if not bare.isascii():
        bare = bare.translate(_PLAIN_SIGNS)
    bare = bare.strip()
    if len(bare) > _LONGEST_VALUE:
        return {}
    if "€" in bare or "eur" in bare:
        bare = _EURO.sub(r"\1", bare, count=1)
        if bare == "-":  # how Excel's accounting format shows zero
            bare = "0"
        elif _EURO_THOUSANDS.fullmatch(bare):  # nobody means a euro and a quarter by € 1.250
            bare = bare.replace(".", "")
    if bare.startswith("(") and bare.endswith(")"):
        bare = "-" + bare[1:-1]
    elif bare.endswith("-") and bare[-2:-1].isdigit():  # as ERP systems print it
        bare = "-" + bare[:-1]
    readings = {}
    for mark, form in _NUMBER_FORMS.items():
        if parts := form.fullmatch(bare):
            sign, whole, gap, decimals, exponent, percent = parts.groups("")
            power = int(exponent or 0) - 2 * bool(percent)
            value = float(f"{sign}0{whole.replace(gap, '')}.{decimals.strip('-')}e{power}")
            if math.isfinite(value):
                readings[mark] = value
    return readings


def parse_number(text: str, decimal_mark: DecimalMark | None = None) -> float:
    """Read `18,50`, `1.250,00`, `€ 698,-` or `95%`. Only a form like `1.250` needs the mark."""
    return _choose(text, number_readings(text), decimal_mark)


def date_readings(text: str) -> dict[DateOrder, date]:
    """The date that `text` is under each order that fits it. A weekday or time is passed over."""
    bare = unicodedata.normalize("NFKC", text).casefold().translate(_PLAIN_SIGNS).strip()
    if len(bare) > _LONGEST_VALUE:
        return {}
    bare = _ORDINAL.sub("", _TIME.sub("", _WEEKDAY.sub("", bare)))
    parts = re.fullmatch(r"(\d{4})(\d\d)(\d\d)(?:\.0)?", bare) or _DATE_PARTS.fullmatch(bare)
    if not parts:
        return {}
    first, second, third = parts.groups()
    if len(first) == 4 and first.isdigit():
        day_first = month_first = (first, second, third)
    elif second in _MONTHS:
        day_first = month_first = (third, second, first)
    elif first in _MONTHS:
        day_first = month_first = (third, first, second)
    else:
        day_first, month_first = (third, second, first), (third, first, second)
    readings: dict[DateOrder, date] = {}
    with suppress(ValueError):
        readings["day-first"] = _date_of(*day_first)
    with suppress(ValueError):
        readings["month-first"] = _date_of(*month_first)
    return readings


def _date_of(year: str, month: str, day: str) -> date:
    if len(year) not in (2, 4) or len(day) > 2 or (month.isdigit() and len(month) > 2):
        raise ValueError(year, month, day)
    full_year = int(year)
    if len(year) == 2:
        full_year = _FIRST_SHORT_YEAR + (full_year - _FIRST_SHORT_YEAR) % 100
    return date(full_year, _MONTHS.get(month) or int(month), int(day))


def parse_date(text: str, order: DateOrder | None = None) -> date:
    """Read `2026-04-03`, `3 april 2026` or `03-04-2026`. Only the last needs the order."""
    return _choose(text, date_readings(text), order)


def _choose[Convention, Value](
    text: str, readings: dict[Convention, Value], given: Convention | None
) -> Value:
    if not readings:
        raise ValueError(text)
    if len(values := set(readings.values())) == 1:
        return values.pop()
    if given is None:
        raise AmbiguousError(text)
    return readings[given]


def split_numbers(text: str) -> list[str]:
    """The items of `1 2,5 3`, `1; 2,5; 3` or `1, 2.5, 3`."""
    return re.split(r",?\s+(?![\s;])|\s*;\s*", text.strip().removesuffix(";").rstrip())


def parse_yes_no(text: str) -> bool:
    try:
        return _YES_NO[text.strip().casefold()]
    except KeyError:
        raise ValueError(text) from None
