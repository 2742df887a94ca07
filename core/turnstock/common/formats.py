"""Numbers and dates as a planner reads them, in the current language."""

import math
from collections.abc import Sequence
from datetime import date
from typing import Literal

from turnstock.common.language import current_language, tr

_MONTHS = {
    "en": "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "nl": "jan feb mrt apr mei jun jul aug sep okt nov dec",
}
_WEEKDAYS = {
    "en": "Monday Tuesday Wednesday Thursday Friday Saturday Sunday",
    "nl": "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
}
_SWAP_MARKS = str.maketrans(",.", ".,")


def decimal_mark() -> Literal[".", ","]:
    return "," if current_language() == "nl" else "."


def number(value: float, digits: int | None = None) -> str:
    """With thousands marks. Without `digits`, about three significant ones."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "–"
    if digits is None:
        whole = value == round(value)
        digits = 0 if whole else min(8, max(0, 2 - math.floor(math.log10(abs(value)))))
    text = f"{value:z,.{digits}f}"
    return text.translate(_SWAP_MARKS) if decimal_mark() == "," else text


def money(value: float, digits: int | None = None) -> str:
    """Euros. Without `digits`, cents show only on small amounts that have them."""
    if digits is None:
        digits = 2 if abs(value) < 100 and round(value, 2) % 1 else 0
    sign = "−" if round(value, digits) < 0 else ""
    space = "\N{NO-BREAK SPACE}" if current_language() == "nl" else ""
    return f"{sign}€{space}{number(abs(value), digits)}"


def percent(fraction: float, digits: int = 0) -> str:
    return f"{number(100 * fraction, digits)}%"


def chance(fraction: float) -> str:
    """A percentage that never rounds a possibility to a certainty."""
    if fraction < 0.01:
        return tr("under 1%")
    return tr("over 99%") if fraction > 0.99 else percent(fraction)


def rough_chance(fraction: float) -> str:
    """For one that is simulated, which another run may put a few points higher or lower."""
    if not 0.01 <= fraction <= 0.99:
        return chance(fraction)
    twentieths = round(20 * fraction)
    if twentieths in (0, 20):
        return tr("over {share}", share="97%") if twentieths else tr("under {n}", n="3%")
    return tr("about {share}", share=percent(twentieths / 20))


def roughly(value: float, like: float, digits: int = 2) -> float:
    """Rounded as `like` would be to that many significant digits, but at least to whole ones."""
    return round(value, min(0, digits - 1 - math.floor(math.log10(max(1, abs(like))))))


def rough_money(value: float, digits: int = 2) -> str:
    """For an amount that is estimated, to that many significant digits."""
    return money(roughly(value, value, digits), 0)


def short_date(day: date) -> str:
    """4 May"""
    return f"{day.day} {_MONTHS[current_language()].split()[day.month - 1]}"


def short_weekday(day: date) -> str:
    """Wed, or in Dutch wo"""
    name = _WEEKDAYS[current_language()].split()[day.weekday()]
    return name[: 2 if current_language() == "nl" else 3]


def day_and_date(day: date) -> str:
    """Wed 4 May"""
    return f"{short_weekday(day)} {short_date(day)}"


def full_date(day: date) -> str:
    """4 May 2016"""
    return f"{short_date(day)} {day.year}"


def long_day(day: date) -> str:
    """Wed 4 May 2016"""
    return f"{short_weekday(day)} {full_date(day)}"


def weekday_date(day: date) -> str:
    """Wednesday 4 May 2016"""
    return f"{_WEEKDAYS[current_language()].split()[day.weekday()]} {full_date(day)}"


def as_opening(text: str) -> str:
    """With a capital first letter, and the rest as it was."""
    return text[:1].upper() + text[1:]


def in_sentence(text: str) -> str:
    """With a small first letter, and the rest as it was."""
    return text[:1].lower() + text[1:]


def listing(items: Sequence[str]) -> str:
    """a, b and c"""
    if len(items) < 2:
        return "".join(items)
    return tr("{first} and {last}", first=", ".join(items[:-1]), last=items[-1])
