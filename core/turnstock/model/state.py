"""Where every unit of a part is on one morning."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from turnstock.common.arrays import Ints
from turnstock.model.experience import NO_EXPERIENCE, Experience, carried_over
from turnstock.model.rules import NEVER, Rules, unlock_day
from turnstock.model.settings import Settings


@dataclass(frozen=True, slots=True)
class Order:
    """Units on their way to the shelf. `key` names the order within its part."""

    key: str
    sent: date
    quantity: int
    due: date
    expedited: bool = False
    refused: bool = False  # the shop will not expedite it
    bought: bool = False

    @property
    def is_fixed(self) -> bool:
        """Whether expediting is out of the question, whatever the day."""
        return self.expedited or self.refused or self.bought


@dataclass(frozen=True, slots=True)
class Decision:
    """A morning's choices: units held back for defects, who goes first, and orders by key."""

    level: int = 0
    expedite: tuple[str, ...] = ()
    project_first: bool = False


@dataclass(frozen=True)
class PoolState:
    """The morning of `day`, after the arrivals. An order that is due but still here is overdue."""

    day: date
    stock: int
    waiting: int = 0
    buffer: int = 0
    orders: tuple[Order, ...] = ()
    jobs_done: int = 0
    unplanned_returns: Mapping[date, int] = field(default_factory=dict)
    project_returns: Mapping[date, int] = field(default_factory=dict)
    experience: Experience = NO_EXPERIENCE

    @property
    def in_repair(self) -> int:
        return sum(order.quantity for order in self.orders)

    @property
    def units(self) -> int:
        return self.stock + self.buffer + self.in_repair

    @property
    def jobs_delayed(self) -> int:
        return sum(self.project_returns.values())

    @property
    def overdue_orders(self) -> tuple[Order, ...]:
        return tuple(order for order in self.orders if order.due <= self.day)


@dataclass(frozen=True)
class Case:
    """A part on some morning: all that advice or a simulation needs."""

    settings: Settings
    state: PoolState
    first_day: date  # of the part's history; top-ups count from it

    @classmethod
    def fresh(cls, settings: Settings, first_day: date) -> "Case":
        """With the whole pool on the shelf."""
        return cls(settings, PoolState(first_day, settings.pool_size), first_day)

    def with_settings(self, settings: Settings) -> "Case":
        """Extra units appear on the shelf. Fewer leave the shelf first, then the latest orders."""
        state = self.state
        stock = state.stock + settings.pool_size - self.settings.pool_size
        shortfall, orders = max(0, -stock), []
        for order in reversed(state.orders):
            taken = min(shortfall, order.quantity)
            shortfall -= taken
            if taken < order.quantity:
                orders.append(replace(order, quantity=order.quantity - taken))
        state = replace(
            state,
            stock=max(0, stock),
            buffer=max(0, state.buffer - shortfall),
            orders=tuple(reversed(orders)),
            experience=carried_over(state.experience, self.settings, settings),
        )
        return Case(settings, state, self.first_day)


class Morning(NamedTuple):
    """All that a policy may know, in the form that kernels take. Days are ordinals.

    The returns of delayed jobs start at today; there are none beyond the arrays' end.
    """

    day: int
    stock: int
    waiting: int
    buffer: int
    jobs_seen: int  # project jobs done, or delayed and still to return
    order_due: Ints
    order_units: Ints
    order_unlocked: Ints  # the first day on which it may be expedited, or NEVER
    unplanned_returns: Ints
    project_returns: Ints
    experience: Experience


def morning_of(state: PoolState, rules: Rules) -> Morning:
    def whole_numbers(values: list[int]) -> Ints:
        return np.array(values, dtype=np.int64)

    def by_day(returns: Mapping[date, int]) -> Ints:
        jobs = np.zeros((max(returns, default=state.day) - state.day).days + 1, dtype=np.int64)
        for day, count in returns.items():
            jobs[(day - state.day).days] = count
        return jobs

    unlocked = [
        NEVER if order.is_fixed else unlock_day(rules, order.sent.toordinal())
        for order in state.orders
    ]
    return Morning(
        state.day.toordinal(),
        state.stock,
        state.waiting,
        state.buffer,
        state.jobs_done + state.jobs_delayed,
        whole_numbers([order.due.toordinal() for order in state.orders]),
        whole_numbers([order.quantity for order in state.orders]),
        whole_numbers(unlocked),
        by_day(state.unplanned_returns),
        by_day(state.project_returns),
        state.experience,
    )
