"""A part on one morning, in dates and names: to show, to store and to start a ledger from."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from turnstock.model.experience import NO_EXPERIENCE, Experience, carried_over
from turnstock.model.rules import Rules, next_open_day, rules_of
from turnstock.model.settings import Settings

_KEY_BY_DATE = re.compile(r"\d{4}-\d\d-\d\d\+?(/\d+)?")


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
    number: str = ""  # at the shop, where that is not its key

    @property
    def order_number(self) -> str:
        """Empty for an order that is only known by the day that it was sent."""
        return self.number or ("" if _KEY_BY_DATE.fullmatch(self.key) else self.key)

    def under_key(self, key: str) -> Order:
        """It keeps its number."""
        return replace(self, key=key, number="" if key == self.key else self.order_number)


def delivery_day(rules: Rules, order: Order) -> date:
    """Its due date, or for a repair the first day from then on which the shop is open."""
    return (
        order.due if order.bought else date.fromordinal(next_open_day(rules, order.due.toordinal()))
    )


@dataclass(frozen=True, slots=True)
class Job:
    """One train's project job. Without a `day` it is not planned yet, or was done before the plan.

    It holds its train's listed visits, so that a journal needs no roster to be replayed.
    """

    train: str
    day: date | None = None
    visits: tuple[date, ...] = ()
    ruled_out: tuple[date, ...] = ()
    pinned: bool = False
    done: bool = False
    delayed_from: date | None = None  # the first day on which it got no part

    @property
    def is_planned(self) -> bool:
        return self.day is not None and not self.done

    @property
    def usable_visits(self) -> list[date]:
        return [visit for visit in self.visits if visit not in self.ruled_out]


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
    jobs_absent: int = 0
    trains: tuple[Job, ...] = ()  # `project_returns` holds the delayed jobs that name no train
    jobs_by_list: int | None = None  # the project's total, once all of its trains are listed
    expedited_this_week: int = 0  # units, since Monday

    @property
    def in_repair(self) -> int:
        return sum(order.quantity for order in self.orders if not order.bought)

    @property
    def on_order(self) -> int:
        """New units that are bought and not yet delivered."""
        return sum(order.quantity for order in self.orders if order.bought)

    @property
    def units(self) -> int:
        return self.stock + self.buffer + self.in_repair + self.on_order

    @property
    def jobs_delayed(self) -> int:
        named = sum(job.is_planned and job.delayed_from is not None for job in self.trains)
        return sum(self.project_returns.values()) + named

    @property
    def jobs_known(self) -> int:
        """Those that will come on a known day: planned or delayed."""
        return sum(self.project_returns.values()) + sum(job.is_planned for job in self.trains)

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
    def fresh(cls, settings: Settings, first_day: date) -> Case:
        """With the whole pool on the shelf."""
        return cls(settings, PoolState(first_day, settings.pool_size), first_day)

    @property
    def rules(self) -> Rules:
        return rules_of(self.settings, self.state.day)

    @property
    def most_open_orders(self) -> int:
        return self.state.units + 1

    @property
    def is_project_over(self) -> bool:
        """Whether no project job is to come any more, as also for a part without a project."""
        end, state = self.settings.project_end, self.state
        is_done = end is None or (end < state.day and state.jobs_done >= self.project_jobs)
        return is_done and not state.jobs_known

    @property
    def project_jobs(self) -> int:
        """A list of all its trains overrules the setting."""
        listed = self.state.jobs_by_list
        return self.settings.project_jobs if listed is None else listed

    @property
    def jobs_left(self) -> int:
        return max(self.project_jobs - self.state.jobs_done, self.state.jobs_known)

    @property
    def is_paced(self) -> bool:
        """Whether trains or a weekly target say when the project's jobs come."""
        return bool(self.state.trains or self.settings.jobs_per_week)

    @property
    def planned_days(self) -> list[date]:
        """The days for which jobs are or were first planned, in order."""
        return sorted(day for job in self.state.trains if (day := job.delayed_from or job.day))

    def with_trains(self, trains: Iterable[Job]) -> Case:
        return replace(self, state=replace(self.state, trains=tuple(trains)))

    def with_settings(self, settings: Settings) -> Case:
        """Extra units appear on the shelf. Fewer leave the shelf first, then the latest orders.

        Repairs that are due while the shop is closed come once it is open.
        """
        state = self.state
        if settings.has_calendar:
            rules = rules_of(settings, state.day)
            state = replace(state, orders=tuple(
                replace(order, due=delivery_day(rules, order)) if order.due > state.day else order
                for order in state.orders
            ))  # fmt: skip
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
