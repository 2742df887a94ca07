"""A repair shop as its form shows it: its days, what new terms would move, and its lateness."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

from turnstock.common import formats
from turnstock.common.language import current_language, tr, trn
from turnstock.model.calendar import UNTIL_OPEN, calendar_of
from turnstock.model.shop import Shop, closures, country_of, weekdays
from turnstock.plan.shops.lateness import FEWEST_DELIVERIES, Lateness
from turnstock.plan.shops.limit import units_asked
from turnstock.plan.shops.records import RepairShop


class ShopDay(NamedTuple):
    kind: Literal["open", "day off", "holiday", "closure"]
    orders_due: int
    story: str


def shop_day(terms: Shop, day: date, dues: Mapping[date, int]) -> ShopDay:
    """`dues` counts the open orders by day."""
    holiday = _holiday_names(terms.public_holidays, day.year, current_language()).get(day)
    due = dues.get(day, 0)
    found = ShopDay("open", due, tr("The shop is open"))
    if _is_in_closure(terms, day):
        found = ShopDay("closure", due, tr("Closed"))
    elif holiday:
        found = ShopDay("holiday", due, holiday)
    elif day.weekday() not in weekdays(terms.open_days):
        found = ShopDay("day off", due, tr("Closed every week"))
    orders = [trn("{n} order is due", "{n} orders are due", due)] if due else []
    return found._replace(story=" · ".join([formats.weekday_date(day), found.story, *orders]))


@lru_cache(maxsize=16)
def _holiday_names(code: str, year: int, language: str) -> dict[date, str]:
    if not (country := country_of(code)):
        return {}
    import holidays  # slow to load

    known = holidays.country_holidays(*country).supported_languages
    spoken = language if language in known else "en_US"
    return dict(holidays.country_holidays(*country, years=year, language=spoken))


def with_days_toggled(terms: Shop, start: date, end: date) -> str:
    """Its `closed`, with these days added, or else taken out if a closure holds `start`."""
    closed = {day for closure in closures(terms.closed) for day in _days(*closure)}
    days = {*_days(min(start, end), max(start, end))}
    closed = closed - days if start in closed else closed | days
    firsts = sorted(day for day in closed if day - timedelta(1) not in closed)
    lasts = sorted(day for day in closed if day + timedelta(1) not in closed)
    pairs = zip(firsts, lasts, strict=True)
    return ", ".join(f"{first}..{last}" if last > first else f"{first}" for first, last in pairs)


def _days(first: date, last: date) -> Iterator[date]:
    return (first + timedelta(step) for step in range((last - first).days + 1))


def _is_in_closure(terms: Shop, day: date) -> bool:
    return any(first <= day <= last for first, last in closures(terms.closed))


def orders_due(shop: RepairShop) -> Counter[date]:
    """Its open repair orders by day, but for those overdue."""
    return Counter(
        order.due
        for part in shop.parts
        for order in part.state.orders
        if order.due > part.day and not order.bought
    )


def moving_note(terms: Shop, dues: Mapping[date, int], today: date) -> str:
    """Empty if these terms move no order."""
    first, table = calendar_of(terms, (1, 1), today.year)
    waits = {
        day: int(table[place, UNTIL_OPEN])
        for day in dues
        if 0 <= (place := day.toordinal() - first) < len(table) and table[place, UNTIL_OPEN]
    }
    if not waits:
        return ""
    return trn(
        "{n} open order is due while the shop is closed. It will come on {day}.",
        "{n} open orders are due while the shop is closed. Each will come on the next open day, "
        "the last on {day}.",
        sum(dues[day] for day in waits),
        day=formats.day_and_date(max(day + timedelta(wait) for day, wait in waits.items())),
    )


def shop_summary(shop: RepairShop, today: date) -> str:
    orders = sum(not order.bought for part in shop.parts for order in part.state.orders)
    units, limit = units_asked(shop.parts, today), shop.terms.expedite_limit
    week = trn("{n} unit expedited this week", "{n} units expedited this week", units)
    if limit is not None:
        week = tr("{n} of {limit} units this week", n=units, limit=limit)
    parts = trn("{n} part", "{n} parts", len(shop.parts))
    return " · ".join([parts, trn("{n} open order", "{n} open orders", orders), week])


def lateness_headline(lateness: Lateness) -> str:
    if lateness.confirmed < FEWEST_DELIVERIES:
        return tr(
            "Too few confirmed deliveries to go by: {n} of the {least} needed.",
            n=lateness.confirmed,
            least=FEWEST_DELIVERIES,
        )
    if not lateness.late:
        return tr("All {n} confirmed deliveries were on time.", n=lateness.confirmed)
    return tr(
        "{share} of {n} confirmed deliveries came late, on average by {days} days.",
        share=formats.percent(lateness.share),
        n=lateness.confirmed,
        days=formats.number(lateness.days, 1),
    )


def lateness_doubt(lateness: Lateness) -> str:
    """Whoever reports only the exceptions confirms only late orders, and should know."""
    if not lateness.is_one_sided:
        return ""
    return tr(
        "Of {n} more, nobody said whether they were on time. Do you report only the late ones? "
        "Then {late} of all {all} came late.",
        n=lateness.assumed,
        late=lateness.late,
        all=lateness.with_assumed.confirmed,
    )
