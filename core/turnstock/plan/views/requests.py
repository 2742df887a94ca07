"""The day's expedite requests, shop by shop."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from turnstock.common.formats import full_date, money
from turnstock.common.language import tr, trn
from turnstock.common.report import Column, Format, Table
from turnstock.model.state import Order
from turnstock.plan.part import Part
from turnstock.plan.sharing import BY_SHOP
from turnstock.plan.shops.limit import units_asked
from turnstock.plan.views.attention import order_title
from turnstock.plan.views.briefing import Briefing, request_message
from turnstock.policies.advice import Expedite


@dataclass(frozen=True)
class ShopList:
    """It also holds the advised orders that the planner has left out."""

    shop: str
    rows: Sequence[tuple[Briefing, Expedite]]
    units_before: int = 0  # of the week's limit, taken by requests that can no longer change

    @property
    def requests(self) -> list[tuple[Part, Expedite]]:
        return [(b.part, order) for b, order in self.rows if order.order in b.decision.expedite]

    @property
    def is_decided(self) -> bool:
        return all(briefing.is_decided for briefing, _ in self.rows)

    @property
    def summary(self) -> str:
        fees = money(sum(order.fee for _, order in self.requests))
        orders = trn("{n} order, {fee}", "{n} orders, {fee}", len(self.requests), fee=fees)
        if self._limit is None:
            return orders
        week = tr("{n} of {limit} units this week", n=self._week_units, limit=self._limit)
        return f"{orders} · {week}"

    @property
    def warning(self) -> str:
        if self._limit is None or not self.requests or self._week_units <= self._limit:
            return ""
        return trn(
            "This is {n} unit more than the shop's weekly limit.",
            "This is {n} units more than the shop's weekly limit.",
            self._week_units - self._limit,
        )

    @property
    def _limit(self) -> int | None:
        return self.rows[0][0].part.settings.expedite_limit

    @property
    def _week_units(self) -> int:
        return self.units_before + sum(order.quantity for _, order in self.requests)

    @property
    def address(self) -> str:
        return self.rows[0][0].part.settings.shop_email

    @property
    def subject(self) -> str:
        return tr("Expedite request of {day}", day=full_date(self.rows[0][0].part.day))

    @property
    def message(self) -> str:
        return request_message(self.requests)

    @property
    def identity(self) -> str:
        """Equal for as long as the shop would be asked the same, in whichever language."""
        asked = sorted((part.id, order.order, order.new_due) for part, order in self.requests)
        return repr((self.shop, asked))


def shop_lists(briefings: Sequence[Briefing], parts: Collection[Part]) -> list[ShopList]:
    """For the `briefings` of one day. All the plan's `parts` count towards a shop's week."""
    shops: dict[str, list[tuple[Briefing, Expedite]]] = {}
    for briefing in briefings:
        for option in briefing.options_in_play:
            shops.setdefault(BY_SHOP.group(briefing.part.settings), []).append((briefing, option))
    lists = []
    for shop, rows in sorted(shops.items()):
        first, listed = rows[0][0].part, {briefing.part for briefing, _ in rows}
        week = units_asked(BY_SHOP.members(parts, shop), first.day)
        before = week - sum(part.units_withdrawable for part in listed)
        lists.append(ShopList(first.settings.repair_shop, rows, before))
    return lists


class Overdue(NamedTuple):
    part: Part
    order: Order


def overdue_orders(parts: Iterable[Part]) -> list[Overdue]:
    """By shop, the longest overdue first."""
    found = [Overdue(part, order) for part in parts for order in part.state.overdue_orders]
    return sorted(found, key=lambda one: (one.part.settings.repair_shop, one.order.due))


def overdue_table(overdue: Sequence[Overdue]) -> Table:
    columns = [Column(text, Format.TEXT) for text in (tr("Repair shop"), tr("Part"), tr("Order"))]
    columns += [Column(tr("Units"), digits=0), Column(tr("Was due"), Format.DATE)]
    rows = [
        (
            "" if order.bought else part.settings.repair_shop,
            part.name, order_title(part, order.key), order.quantity, order.due,
        )
        for part, order in overdue
    ]  # fmt: skip
    note = tr(
        "These did not come on their day. Ask for a new date, and record it on the part under "
        "Report an incident."
    )
    return Table(tr("Overdue orders"), columns, rows, note)
