"""How late a shop delivers, by the deliveries that a planner or a list vouched for.

Any other arrival was only assumed to be on time, and says nothing about the shop.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from itertools import takewhile

from turnstock.plan.journal import Incident
from turnstock.plan.part import Part

DAYS_MEASURED = 365
FEWEST_DELIVERIES = 10
_LONGEST_DELAY = 100.0  # that the setting takes


@dataclass(frozen=True)
class Lateness:
    delays: tuple[int, ...]  # the days late of each confirmed delivery; 0 is on time
    assumed: int

    @property
    def confirmed(self) -> int:
        return len(self.delays)

    @property
    def late(self) -> int:
        return sum(map(bool, self.delays))

    @property
    def share(self) -> float:
        return self.late / max(1, self.confirmed)

    @property
    def days(self) -> float:
        """Of a late one, on average."""
        return sum(self.delays) / max(1, self.late)

    @property
    def is_one_sided(self) -> bool:
        """Whether there is a figure, but most deliveries are missing from it."""
        return bool(self.late) and FEWEST_DELIVERIES <= self.confirmed < self.assumed

    @property
    def with_assumed(self) -> Lateness:
        """If every arrival that nobody reported was on time."""
        return Lateness(self.delays + (0,) * self.assumed, 0)

    @property
    def as_settings(self) -> dict[str, float]:
        """Empty while there is too little to go by."""
        if self.confirmed < FEWEST_DELIVERIES:
            return {}
        days = min(_LONGEST_DELAY, round(self.days, 1))
        return {"expected_late_share": round(self.share, 2), "expected_late_days": days}


def lateness_of(parts: Iterable[Part]) -> Lateness:
    found = [delay for part in parts for delay in _delays(part)]
    return Lateness(tuple(delay for delay in found if delay is not None), found.count(None))


def _delays(part: Part) -> Iterator[int | None]:
    """None for an assumed arrival. An order that came in parts counts once, with its last unit."""
    since = part.day - timedelta(DAYS_MEASURED)
    confirmed = {
        (day, event.order)
        for day, event in takewhile(lambda entry: entry.day > since, reversed(part.entries))
        if isinstance(event, Incident) and event.kind == "delivered"
    }
    last = {(one.order.key, one.order.sent): one for one in part.deliveries}
    for order in part.state.orders:
        last.pop((order.key, order.sent), None)
    for order, _, agreed, arrived in last.values():
        if arrived > since and not order.bought:
            yield max(0, (arrived - agreed).days) if (arrived, order.key) in confirmed else None
