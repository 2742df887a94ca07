"""The units of one part as they move between shelf, buffer and repair shop."""

from collections.abc import Container, Iterable
from copy import copy
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from turnstock.common import formats
from turnstock.common.errors import InputError
from turnstock.common.language import tr, trn
from turnstock.model.rules import Rules, days_gained, may_expedite, unit_fee, unlock_day
from turnstock.model.state import Order
from turnstock.plan.journal import INCIDENTS, Incident


class Delivery(NamedTuple):
    """Units that came back. The clock starts at sending, or at the expedite request."""

    order: Order
    clock_start: date
    agreed: date
    arrived: date


class _Request(NamedTuple):
    day: date
    agreed: date
    former_due: date
    units: int
    fee: float


class Pool:
    """Each method checks before it changes anything, so a refusal leaves the pool as it was."""

    def __init__(self, day: date, stock: int, buffer: int, orders: Iterable[Order]) -> None:
        self.day = day
        self.stock = stock
        self.buffer = buffer
        self.orders = {order.key: order for order in orders}
        self.missing = 0  # by the stock counts; negative for a surplus
        self.fees_today = 0.0
        self.units_expedited_today = 0
        self.arrived_today: dict[str, Order] = {}
        self.deliveries: list[Delivery] = []
        self._requests: dict[str, _Request] = {}
        self._first_due: dict[str, date] = {}

    def copy(self) -> "Pool":
        twin = copy(self)
        for name in ("orders", "arrived_today", "deliveries", "_requests", "_first_due"):
            setattr(twin, name, copy(getattr(self, name)))
        return twin

    def start_day(self, day: date) -> None:
        self.day, self.fees_today, self.units_expedited_today = day, 0.0, 0
        if self.arrived_today:
            self.arrived_today = {}
        for order in [order for order in self.orders.values() if order.due == day]:
            self._receive(order, order.quantity)

    def send(self, quantity: int, repair_days: int) -> None:
        key = self._free_key(self.day.isoformat())
        self.orders[key] = Order(key, self.day, quantity, self.day + timedelta(repair_days))

    def can_expedite(self, rules: Rules, order: Order) -> bool:
        day, due = self.day.toordinal(), order.due.toordinal()
        unlocked = unlock_day(rules, order.sent.toordinal())
        return not order.is_fixed and may_expedite(rules, day, due, unlocked)

    def expedite(self, rules: Rules, key: str) -> None:
        order = self._open_order(key)
        if not self.can_expedite(rules, order):
            message = tr("{order} cannot be expedited today.", order=order_name(order))
            raise InputError(message, "expedite")
        gain = days_gained(rules, self.day.toordinal(), order.due.toordinal())
        if gain:
            due, fee = order.due - timedelta(gain), order.quantity * float(unit_fee(rules, gain))
            self._requests[key] = _Request(self.day, due, order.due, order.quantity, fee)
            self.orders[key] = Order(key, order.sent, order.quantity, due, expedited=True)
            self.fees_today += fee
            self.units_expedited_today += order.quantity

    def expedited_today(self) -> list[Order]:
        return [
            order
            for key, order in self.orders.items()
            if key in self._requests and self._requests[key].day == self.day
        ]

    def withdraw_request(self, key: str) -> None:
        request = self._requests.pop(key)
        self.orders[key] = replace(self.orders[key], due=request.former_due, expedited=False)
        self.fees_today -= request.fee
        self.units_expedited_today -= request.units

    def resize(self, change: int) -> None:
        """Units join the shelf. Those that leave are first the missing ones, then the shelf's."""
        written_off = max(0, min(-change, self.missing))
        self._take_from_shelf(-change - written_off, "pool_size")
        self.missing -= written_off

    def report(self, incident: Incident) -> int:
        """Apply an incident, and return by how many units it changes the pool's size."""
        if incident.kind not in INCIDENTS:
            raise InputError(tr("There is no incident “{kind}”.", kind=incident.kind), "kind")
        least = 0 if incident.kind == "counted" else 1
        about_order = incident.order and incident.kind not in ("counted", "bought", "open")
        if (incident.quantity is None and not about_order) or (
            incident.quantity is not None and incident.quantity < least
        ):
            message = tr("The number of units must be at least {least}.", least=least)
            raise InputError(message, "quantity")
        quantity = incident.quantity or 0
        match incident.kind:
            case "counted":
                self.missing += self.stock - quantity
                self.stock = quantity
            case "bought":
                self._buy(quantity, incident.due)
                return quantity
            case "open":
                self._add_open_order(incident, quantity)
            case "scrapped" if not incident.order:
                self._take_from_shelf(quantity, "quantity")
                return -quantity
            case "scrapped":
                return -self._scrap(incident)
            case "delivered":
                self._deliver(incident)
            case "late":
                self._hold(incident)
            case "promised":
                self._promise(incident)
            case "refused":
                self._refuse(incident.order)
        return 0

    def _buy(self, quantity: int, due: date | None) -> None:
        if due is None or due <= self.day:
            self.stock += quantity
        else:
            key = self._free_key(f"{self.day}+")
            self.orders[key] = Order(key, self.day, quantity, due, bought=True)

    def _add_open_order(self, incident: Incident, quantity: int) -> None:
        """Its units were thought to be on the shelf; any that were not are a surplus."""
        if incident.sent is None or incident.due is None or incident.sent > self.day:
            message = tr("An open order needs a due date, and a date sent of today or earlier.")
            raise InputError(message, "sent")
        were_missing = max(0, min(quantity, self.missing))
        from_shelf = min(quantity - were_missing, self.stock)
        self.stock -= from_shelf
        self.missing -= quantity - from_shelf
        key = self._free_key(incident.order or incident.sent.isoformat())
        self.orders[key] = Order(key, incident.sent, quantity, incident.due)

    def _scrap(self, incident: Incident) -> int:
        if incident.order not in self.orders:
            self._hold(incident)
        order = self.orders[incident.order]
        quantity = _share_of(order, incident.quantity)
        self._shrink(order, quantity)
        return quantity

    def _deliver(self, incident: Incident) -> None:
        if incident.order in self.orders:
            order = self.orders[incident.order]
            self._receive(order, _share_of(order, incident.quantity))
        else:  # counted as arrived in full, but only part of it came
            order = self._arrival(incident.order)
            if short := order.quantity - _share_of(order, incident.quantity):
                self._take_back(order, short)

    def _hold(self, incident: Incident) -> None:
        order = self._arrival(incident.order)
        self._take_back(order, _share_of(order, incident.quantity))

    def _promise(self, incident: Incident) -> None:
        if incident.due is None or incident.due <= self.day:
            message = tr("The promised date must lie after {day}.", day=formats.full_date(self.day))
            raise InputError(message, "due")
        order = self._reopened(incident.order)
        self._first_due.setdefault(order.key, order.due)
        self.orders[order.key] = replace(order, due=incident.due)

    def _refuse(self, key: str) -> None:
        self._reopened(key)
        if key in self._requests:
            self.withdraw_request(key)
        self.orders[key] = replace(self.orders[key], refused=True)

    def _reopened(self, key: str) -> Order:
        if key not in self.orders:
            order = self._arrival(key)
            self._take_back(order, order.quantity)
        return self.orders[key]

    def _receive(self, order: Order, quantity: int) -> None:
        self._shrink(order, quantity)
        self.stock += quantity
        if order.key in self.arrived_today:
            quantity += self._forget_arrival(order.key).quantity
        arrival = order if quantity == order.quantity else replace(order, quantity=quantity)
        self.arrived_today[order.key] = arrival
        self.deliveries.append(self.delivery_today(arrival))

    def delivery_today(self, order: Order) -> Delivery:
        if request := self._requests.get(order.key):
            return Delivery(order, request.day, request.agreed, self.day)
        return Delivery(order, order.sent, self._first_due.get(order.key, order.due), self.day)

    def _take_back(self, arrival: Order, quantity: int) -> None:
        """Undo part of one of today's arrivals."""
        self._take_from_shelf(0 if self.missing >= quantity else quantity, "order")
        if self.missing >= quantity:  # a count had already shown that they were not there
            self.missing -= quantity
        self._forget_arrival(arrival.key)
        still_open = self.orders[arrival.key].quantity if arrival.key in self.orders else 0
        order = self.orders[arrival.key] = replace(arrival, quantity=still_open + arrival.quantity)
        if came := arrival.quantity - quantity:
            self.stock -= came
            self._receive(order, came)

    def _forget_arrival(self, key: str) -> Order:
        for place in range(len(self.deliveries) - 1, -1, -1):
            if self.deliveries[place].order.key == key:
                del self.deliveries[place]
                break
        return self.arrived_today.pop(key)

    def _shrink(self, order: Order, quantity: int) -> None:
        if quantity == order.quantity:
            del self.orders[order.key]
        else:
            self.orders[order.key] = replace(order, quantity=order.quantity - quantity)

    def _take_from_shelf(self, quantity: int, field: str) -> None:
        if quantity > self.stock:
            message = trn(
                "That takes {n} unit off the shelf, which holds {stock}.",
                "That takes {n} units off the shelf, which holds {stock}.",
                quantity,
                stock=self.stock,
            )
            raise InputError(message, field)
        self.stock -= quantity

    def _open_order(self, key: str) -> Order:
        if key not in self.orders:
            raise InputError(tr("There is no open order “{key}”.", key=key), "order")
        return self.orders[key]

    def _arrival(self, key: str) -> Order:
        if key not in self.arrived_today:
            order = self._open_order(key)
            message = tr("{order} is not among today's arrivals.", order=order_name(order))
            raise InputError(message, "order")
        return self.arrived_today[key]

    def _free_key(self, wanted: str) -> str:
        return free_key(wanted, self.orders, self.arrived_today, self._requests, self._first_due)


def free_key(wanted: str, *taken: Container[str]) -> str:
    wanted = wanted.replace(";", ",")  # a workbook lists keys with semicolons between them
    key, copies = wanted, 1
    while any(key in keys for keys in taken):
        copies += 1
        key = f"{wanted}/{copies}"
    return key


def order_name(order: Order) -> str:
    return tr("The order of {day}", day=formats.short_date(order.sent))


def _share_of(order: Order, quantity: int | None) -> int:
    if quantity is not None and quantity > order.quantity:
        message = trn(
            "{order} holds {n} unit, not {asked}.",
            "{order} holds {n} units, not {asked}.",
            order.quantity,
            order=order_name(order),
            asked=quantity,
        )
        raise InputError(message, "quantity")
    return quantity or order.quantity
