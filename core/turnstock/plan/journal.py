"""What a journal records. These classes are the plan file's format: only ever add to them.

Entries hold the dates that were decided, so a later rule or calendar cannot move them. Those of
format 1 lack them, and take the lead times that the settings had on their day.
"""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache, lru_cache, partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from turnstock.common.fields import values_of
from turnstock.common.language import N_
from turnstock.model.settings import Settings
from turnstock.model.state import Decision, Job, Order

if TYPE_CHECKING:
    from pydantic import TypeAdapter

EVENTS_REMEMBERED = 20_000  # most days repeat a handful, which are then made only once

INCIDENTS = {
    "late": N_("Order did not arrive"),
    "delivered": N_("Order arrived, in whole or in part"),
    "promised": N_("New promised date"),
    "refused": N_("Expedite request refused"),
    "scrapped": N_("Units scrapped"),
    "bought": N_("Units bought"),
    "counted": N_("Stock count"),
    "open": N_("Order found to be open"),
    "numbered": N_("Order number"),
    "moved": N_("Order moved to an open day"),
}


@dataclass(frozen=True)
class Opened:
    """A part's first morning. Orders that are already due count as overdue."""

    settings: Settings
    stock: int
    waiting: int = 0
    buffer: int = 0
    orders: tuple[Order, ...] = ()
    jobs_done: int = 0
    unplanned_returns: Mapping[date, int] = field(default_factory=dict)
    project_returns: Mapping[date, int] = field(default_factory=dict)
    assumed: tuple[str, ...] = ()  # settings that are only our default, until they are changed
    type: Literal["opened"] = "opened"


@dataclass(frozen=True)
class SettingsChanged:
    """Naming a setting also confirms it, even where its value stays."""

    changes: Mapping[str, Any]
    type: Literal["settings"] = "settings"

    @classmethod
    def of(cls, settings: Settings, names: Iterable[str]) -> SettingsChanged:
        """These settings take the values that they have in `settings`, as JSON holds them."""

        def plain(value: object) -> object:
            if isinstance(value, date):
                return value.isoformat()
            return list(value) if isinstance(value, tuple) else value

        return cls({name: plain(getattr(settings, name)) for name in names})

    @classmethod
    def between(cls, old: Settings, new: Settings) -> SettingsChanged:
        names = [name for name, value in values_of(new).items() if value != getattr(old, name)]
        if names and new.window_days is not None:
            names.append("window_days")  # or a new lead time would reset it
        return cls.of(new, names)


@dataclass(frozen=True, slots=True)
class Decided:
    """The morning's decision beside the advice.

    A later one on the same day replaces it, but for the requests that the shop has answered.
    """

    chosen: Decision
    advised: Decision | None = None
    due: date | None = None  # of the orders that it expedites
    type: Literal["decided"] = "decided"

    def without(self, orders: Container[str]) -> Decided:
        def rest(decision: Decision) -> Decision:
            kept = tuple(key for key in decision.expedite if key not in orders)
            return replace(decision, expedite=kept)

        return replace(self, chosen=rest(self.chosen), advised=self.advised and rest(self.advised))


@dataclass(frozen=True, slots=True)
class Closed:
    """The day's new jobs, and how many of all jobs got their parts."""

    unplanned: int
    project: int
    unplanned_served: int
    project_served: int
    advised: tuple[int, int] | None = None
    project_absent: int = 0  # delayed jobs that were due back, but whose train did not come
    trains: str = ""  # the numbers of the trains that wait or are delayed
    due: date | None = None  # of the order that it sends
    back: date | None = None  # of the trains that it puts off
    # A train that got its part without being planned for the day came unannounced. None: by rule.
    trains_served: tuple[str, ...] | None = None
    trains_absent: tuple[str, ...] | None = None  # planned for the day, but not in the depot
    type: Literal["closed"] = "closed"


@dataclass(frozen=True)
class Incident:
    """A departure from the schedule; `kind` is one of INCIDENTS.

    Without a `quantity`, the whole order is meant. Without an `order`, the shelf is.
    """

    kind: str
    order: str = ""
    quantity: int | None = None
    due: date | None = None
    sent: date | None = None
    note: str = ""
    number: str | None = None  # the shop's or the system's, for an order that is "numbered"
    type: Literal["incident"] = "incident"


@dataclass(frozen=True)
class TrainsChanged:
    """These trains join the project, or replace what it knew of them; the `removed` leave it.

    Once it has listed all its trains, they and not `project_jobs` say how many jobs it has.
    """

    jobs: tuple[Job, ...] = ()
    removed: tuple[str, ...] = ()
    lists_all: bool | None = None  # None: as before
    by_hand: bool = False  # the planner chose who joins or leaves, so no roster overrules it
    type: Literal["trains"] = "trains"


Event = Opened | SettingsChanged | Decided | Closed | Incident | TrainsChanged


class Entry(NamedTuple):
    day: date
    event: Event


entry_of = partial(tuple.__new__, Entry)  # from a pair; quicker than Entry(), for many rows


@cache
def _adapter() -> TypeAdapter[Event]:
    from typing import Annotated

    from pydantic import Field, TypeAdapter

    return TypeAdapter(Annotated[Event, Field(discriminator="type")])


def encode(event: Event) -> str:
    return _daily_text(event) if isinstance(event, (Decided, Closed)) else _text(event)


def _text(event: Event) -> str:
    return _adapter().dump_json(event, exclude=_absent(event)).decode()


_daily_text = lru_cache(EVENTS_REMEMBERED)(_text)


def _absent(event: Event) -> set[str]:
    """Most days have none of these, and are shorter without."""
    names = "due", "back", "trains_served", "trains_absent", "number"
    return {name for name in names if getattr(event, name, "") is None}


@lru_cache(EVENTS_REMEMBERED)
def decode(text: str) -> Event:
    return _adapter().validate_json(text)
