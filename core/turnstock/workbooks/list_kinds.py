"""The lists that other systems export, and the headers that they tend to have."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from turnstock.common.fields import declare
from turnstock.common.language import N_
from turnstock.model.settings import MOST_UNITS

_QUANTITY = ("quantity", "qty", "count", "number", "aantal", "stuks", "hoeveelheid")


def _part() -> Any:
    aliases = (
        "part number", "part no", "item", "item number", "article", "material", "sku",
        "artikel", "artikelnummer", "artikelnr", "artikelcode", "materiaal", "materiaalnummer",
        "onderdeelnummer", "codenummer",
    )  # fmt: skip
    return declare("Part", default="", aliases=aliases)


@dataclass(frozen=True, kw_only=True)
class DemandRow:
    """One job, or the jobs of a period: in a column per stream, or as a kind and a quantity."""

    part: str = _part()
    day: date | None = declare(
        "Date", default=None, aliases=("dag", "posting date", "boekdatum", "uitgiftedatum")
    )
    day_number: int | None = declare("Day number", default=None, minimum=1, maximum=40_000)
    week: str = declare("Week", default="", aliases=("week number", "weeknummer", "weeknr", "wk"))
    month: str = declare("Month", default="", aliases=("period", "periode", "mnd"))
    year: int | None = declare("Year", default=None, minimum=1970, maximum=2199)
    unplanned: int | None = declare(
        "Defects", default=None, minimum=0, maximum=100_000,
        aliases=("KCO", "ShCM", "corrective", "correctief", "ongepland", "storingen", "failures"),
    )  # fmt: skip
    project: int | None = declare(
        "Project jobs", default=None, minimum=0, maximum=100_000,
        aliases=("LCO", "LCM", "preventive", "preventief", "planned", "gepland"),
    )  # fmt: skip
    kind: str = declare(
        "Kind of job", default="",
        aliases=("type", "stream", "order type", "soort", "ordersoort", "onderhoudssoort"),
    )  # fmt: skip
    quantity: int | None = declare(
        "Jobs", default=None, minimum=0, maximum=100_000,
        aliases=(*_QUANTITY, "demand", "vraag", "verbruik"),
    )  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class OpenOrderRow:
    part: str = _part()
    order: str = declare(
        "Order", default="",
        aliases=("order number", "order no", "ordernummer", "ordernr", "reparatieorder"),
    )  # fmt: skip
    sent: date = declare(
        "Sent",
        aliases=(
            "date sent", "sent on", "order date", "shipped", "verzenddatum", "verstuurd",
            "orderdatum", "besteldatum", "datum verzonden",
        ),
    )  # fmt: skip
    quantity: int = declare(
        "Units",
        default=1,
        minimum=0,
        maximum=MOST_UNITS,
        aliases=(*_QUANTITY, "open", "openstaand"),
    )
    due: date | None = declare(
        "Due", default=None,
        aliases=(
            "due date", "promised", "promised date", "expected", "delivery date", "eta",
            "leverdatum", "toegezegd", "verwachte leverdatum", "retourdatum",
        ),
    )  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class CountRow:
    part: str = _part()
    stock: int = declare(
        "Stock", minimum=0, maximum=MOST_UNITS,
        aliases=(*_QUANTITY, "on hand", "counted", "geteld", "telling", "vrije voorraad"),
    )  # fmt: skip
    day: date | None = declare(
        "Date", default=None, aliases=("count date", "teldatum", "peildatum")
    )


LIST_KINDS = {
    "demand": N_("Demand history"),
    "orders": N_("Open repair orders"),
    "counts": N_("Stock counts"),
}
RECORD_TYPES: dict[str, type] = {"demand": DemandRow, "orders": OpenOrderRow, "counts": CountRow}
