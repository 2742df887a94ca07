"""A live part's ledger, with what only a journal knows: orders' names, requests and deliveries."""

from collections.abc import Container
from copy import copy
from dataclasses import replace
from datetime import date
from functools import cache
from itertools import repeat
from operator import contains
from typing import NamedTuple

from turnstock.common import formats
from turnstock.common.errors import InputError
from turnstock.common.language import tr
from turnstock.common.paged import Paged
from turnstock.model.day import ROWS_A_DAY, Evening, Happenings, Sharing, ask, grant, play_day
from turnstock.model.ledger import NO_TRAIN, NOT_ASKED, Row, ledger_in_lists, order_row
from turnstock.model.rules import NEVER, Rules, first_request_day
from turnstock.model.state import Order, PoolState

_DAYS_TO_KEEP_REQUESTS = 14

date_of = cache(date.fromordinal)  # so that all parts share one object for a day


class Delivery(NamedTuple):
    """Units that came back. The clock starts at sending, or at the expedite request."""

    order: Order
    clock_start: date
    agreed: date
    arrived: date


class Request(NamedTuple):
    day: date
    agreed: date
    former_due: date
    units: int
    fee: float


class Pool:
    """Today's requests stay open to change until the day closes, or the shop answers them."""

    def __init__(self, opening: PoolState) -> None:
        self.day = opening.day
        self.ledger = ledger_in_lists(replace(opening, orders=()))
        self.missing = 0  # by the stock counts; negative for a surplus
        self.arrived_today: dict[str, Order] = {}
        self.deliveries: Paged[Delivery] = Paged()
        self.requests: dict[str, Request] = {}
        self.first_due: dict[str, date] = {}
        self._spent_keys: set[str] = set()  # of the requests that were forgotten
        self.answered_today: set[str] = set()
        self._answered_fees, self._answered_units = 0.0, 0
        for order in opening.orders:
            self.put(order)

    def copy(self) -> Pool:
        twin, ledger = copy(self), self.ledger
        for name, value in vars(self).items():
            if isinstance(value, dict | set | list | Paged):
                setattr(twin, name, copy(value))
        twin.ledger = ledger._replace(
            orders=list(map(dict, ledger.orders)), known=list(map(dict, ledger.known))
        )
        return twin

    def state(self, *, with_requests: bool) -> PoolState:
        ledger = self.ledger
        orders = (_order_of(row, with_requests) for row in ledger.orders)

        def returns(stream: str) -> dict[date, int]:
            jobs: dict[date, int] = {}
            for row in ledger.known:
                if row[stream] and row["train"] == NO_TRAIN:
                    day = date_of(row["day"])
                    jobs[day] = jobs.get(day, 0) + row[stream]
            return jobs

        return PoolState(
            self.day, ledger.stock, ledger.waiting, ledger.buffer,
            tuple(sorted(orders, key=lambda order: (order.sent, order.key))), ledger.jobs_done,
            returns("defects"), returns("jobs"), ledger.experience, ledger.jobs_absent,
        )  # fmt: skip

    def close_day(self, rules: Rules, sharing: Sharing, happened: Happenings) -> Evening:
        ledger = self.ledger
        orders, known = ledger.orders, ledger.known
        for _ in range(ROWS_A_DAY):
            orders.append({})
            known.append({})
        before = orders[:]
        self.ledger, evening = play_day(rules, ledger, bool(self.requests), sharing, happened)
        if evening.order:
            sent = before[ledger.order_count]
            sent["key"] = self._free_key(self.day.isoformat(), before[: ledger.order_count])
        del orders[self.ledger.order_count :], known[self.ledger.known_count :]

        if self.answered_today:
            evening = evening._replace(
                fees=evening.fees + self._answered_fees,
                units_expedited=evening.units_expedited + self._answered_units,
            )
            self.answered_today, self._answered_fees, self._answered_units = set(), 0.0, 0
        self.day, self.arrived_today = date_of(self.ledger.day), {}
        if len(orders) < ledger.order_count + bool(evening.order):
            still_open = set(map(id, orders))
            for row in before:
                if row and id(row) not in still_open:
                    self.note_arrival(_order_of(row))
        return evening

    def can_ask(self, rules: Rules, key: str, new_due: date) -> bool:
        row = self._row(key)
        return (
            row is not None
            and first_request_day(rules, row) <= self.ledger.day < new_due.toordinal() <= row["due"]
        )

    def ask(self, rules: Rules, key: str, new_due: date) -> None:
        order, row = self.open_order(key), self._row(key)
        if row["asked"] != NOT_ASKED or not self.can_ask(rules, key, new_due):
            message = tr("{order} cannot be expedited today.", order=order_name(order))
            raise InputError(message, "expedite")
        ask(rules, row, new_due.toordinal())
        if row["asked"] != NOT_ASKED:
            self.requests[key] = Request(self.day, new_due, order.due, order.quantity, row["fee"])
            self._forget_old_requests()

    def withdraw_requests(self, *, also_answered: bool) -> None:
        for row in self.ledger.orders[:]:
            request = self.requests.get(row["key"])
            if row["asked"] != NOT_ASKED:
                row["asked"] = NOT_ASKED
                del self.requests[row["key"]]
            elif also_answered and request and request.day == self.day:
                self.cancel_request(row["key"])

    def note_answer(self, rules: Rules, key: str) -> None:
        """News of an order makes today's request for it final."""
        if (row := self._row(key)) and row["asked"] != NOT_ASKED:
            grant(rules, row)
            self.ledger = self.ledger._replace(next_arrival=0)
            self._charge(key, self.requests[key], 1)

    def cancel_request(self, key: str) -> None:
        """The order gets its old date back, and today is credited with the fee."""
        request = self.requests.pop(key)
        self.put(replace(self.open_order(key), due=request.former_due, expedited=False))
        self._charge(key, request, -1)

    def has_order(self, key: str) -> bool:
        return self._row(key) is not None

    def open_order(self, key: str) -> Order:
        if (row := self._row(key)) is None:
            raise InputError(tr("There is no open order “{key}”.", key=key), "order")
        return _order_of(row)

    def put(self, order: Order) -> None:
        """Add or replace it, or drop it if it is empty. One that is overdue waits for news."""
        rows = [row for row in self.ledger.orders if row["key"] != order.key]
        if order.quantity:
            held = {"arrives": NEVER} if order.due <= self.day else {}
            rows.append(order_row(order) | {"key": order.key, "number": order.number} | held)
        self.ledger = self.ledger._replace(orders=rows, order_count=len(rows), next_arrival=0)

    def give_number(self, key: str, number: str) -> None:
        """Unlike `put`, this leaves today's request for the order as it is."""
        self._row(self.open_order(key).key)["number"] = number

    def put_off(self, order: Order, due: date) -> None:
        """For a closure, which makes no order late. Today's request for it stays open."""
        row = self._row(order.key)
        row["due"] = row["arrives"] = due.toordinal()
        if (request := self.requests.get(order.key)) and request.agreed == order.due:
            self.requests[order.key] = request._replace(agreed=due)

    def shelve(self, units: int) -> None:
        self.ledger = self.ledger._replace(stock=self.ledger.stock + units)

    def note_arrival(self, order: Order) -> None:
        self.arrived_today[order.key] = order
        self.deliveries.append(self.delivery_today(order))

    def forget_arrival(self, key: str) -> Order:
        for place in range(len(self.deliveries) - 1, -1, -1):
            if self.deliveries[place].order.key == key:
                self.deliveries = self.deliveries.without(place)
                break
        return self.arrived_today.pop(key)

    def delivery_today(self, order: Order) -> Delivery:
        if request := self.requests.get(order.key):
            return Delivery(order, request.day, request.agreed, self.day)
        return Delivery(order, order.sent, self.first_due.get(order.key, order.due), self.day)

    def free_key(self, wanted: str) -> str:
        return self._free_key(wanted, self.ledger.orders)

    def _forget_old_requests(self) -> None:
        """Or every step, and every opening, would take longer by the year."""
        for key, request in list(self.requests.items()):
            is_old = (self.day - request.day).days > _DAYS_TO_KEEP_REQUESTS
            if is_old and key not in self.arrived_today and not self.has_order(key):
                del self.requests[key]
                self._spent_keys.add(key)

    def _free_key(self, wanted: str, rows: list[Row]) -> str:
        open_keys = [row["key"] for row in rows]
        earlier = self.arrived_today, self.requests, self._spent_keys, self.first_due
        return free_key(wanted, open_keys, *earlier)

    def _row(self, key: str) -> Row:
        return next((row for row in self.ledger.orders if row["key"] == key), None)

    def _charge(self, key: str, request: Request, times: int) -> None:
        self.answered_today.add(key)
        self._answered_fees += times * request.fee
        self._answered_units += times * request.units


def _order_of(row: Row, with_request: bool = False) -> Order:
    is_asked = with_request and row["asked"] != NOT_ASKED
    return Order(
        row["key"], date_of(row["sent"]), row["units"],
        date_of(row["asked" if is_asked else "due"]),
        row["expedited"] or is_asked, row["refused"], row["bought"], row.get("number", ""),
    )  # fmt: skip


def free_key(wanted: str, *taken: Container[str]) -> str:
    wanted = wanted.replace(";", ",")  # a workbook lists keys with semicolons between them
    key, copies = wanted, 1
    while any(map(contains, taken, repeat(key))):
        copies += 1
        key = f"{wanted}/{copies}"
    return key


def order_name(order: Order) -> str:
    if order.order_number:
        return tr("Order {number}", number=order.order_number)
    return tr("The order of {day}", day=formats.short_date(order.sent))
