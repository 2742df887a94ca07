"""The repair shops that a plan's parts name, each with its terms."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from turnstock.common.errors import InputError
from turnstock.common.language import tr
from turnstock.model.shop import Shop
from turnstock.plan.part import Part
from turnstock.plan.sharing import BY_SHOP, with_values


@dataclass(frozen=True)
class RepairShop:
    """Capitals in its name do not matter. Parts that name no shop share one without a name."""

    parts: tuple[Part, ...]

    @property
    def name(self) -> str:
        return self.parts[0].settings.repair_shop

    @property
    def terms(self) -> Shop:
        return Shop(**BY_SHOP.values(self.parts[0].settings))

    def changed(self, changes: Mapping[str, object]) -> RepairShop:
        """Checked, and not yet stored. Its open orders have not moved yet."""
        names = *BY_SHOP.names, "repair_shop"
        if unknown := [name for name in changes if name not in names]:
            message = tr("A repair shop has no setting “{name}”. It has: {names}.")
            raise InputError(message.format(name=unknown[0], names=", ".join(names)), unknown[0])
        settings = self.parts[0].settings.changed(changes)
        values = {name: getattr(settings, name) for name in changes}
        return RepairShop(tuple(with_values(part, values) for part in self.parts))


def shops_of(parts: Iterable[Part]) -> list[RepairShop]:
    groups: dict[str, list[Part]] = {}
    for part in parts:
        groups.setdefault(BY_SHOP.group(part.settings), []).append(part)
    return [RepairShop(tuple(groups[key])) for key in sorted(groups)]


def shop_named(parts: Iterable[Part], name: str | None) -> RepairShop:
    """Without a name, the only shop."""
    shops = shops_of(parts)
    for shop in shops:
        if len(shops) == 1 if name is None else shop.name.casefold() == name.strip().casefold():
            return shop
    if not shops:
        raise InputError(tr("There are no parts yet."), "shop")
    known = ", ".join(f"“{shop.name}”" for shop in shops[:20])
    if name is None:
        raise InputError(tr("Say which repair shop is meant: {shops}.", shops=known), "shop")
    message = tr("There is no repair shop “{shop}”. There are: {shops}.", shop=name, shops=known)
    raise InputError(message, "shop")
