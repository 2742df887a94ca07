"""The six sheets of settings, and the case that they make together. All times are hours."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from turnstock.common.errors import Problem
from turnstock.common.fields import declare, fields_of
from turnstock.common.language import N_, tr
from turnstock.common.parsing import name_key
from turnstock.common.sheets import Inputs, Sheet
from turnstock.studies.inputs import MONEY, SHARE, label_of
from turnstock.studies.interval_and_stock.equipment import HOURS, MOST_HOURS, Fleet, Part, Supply

HOURS_PER_YEAR = 8760
_MOST_STOCK = 999

_INTERVAL = {"unit": N_("hours"), "above": 0, "maximum": MOST_HOURS}
_REORDER_LEVEL = {"unit": N_("parts"), "minimum": 0, "maximum": _MOST_STOCK - 1}
_TOP_UP_LEVEL = {"unit": N_("parts"), "minimum": 1, "maximum": _MOST_STOCK}


@dataclass(frozen=True, kw_only=True)
class Policy:
    site_reorder_level: int = declare(
        "Site reorder level",
        group="Levels of stock",
        help="A site orders when its stock is at or below this.",
        **_REORDER_LEVEL,
    )
    site_top_up_level: int = declare(
        "Site top-up level",
        group="Levels of stock",
        help="A site orders enough to get back to this.",
        **_TOP_UP_LEVEL,
    )
    central_reorder_level: int = declare(
        "Central reorder level",
        group="Levels of stock",
        help="The central store orders when its unreserved stock is at or below this.",
        **_REORDER_LEVEL,
    )
    central_top_up_level: int = declare(
        "Central top-up level",
        group="Levels of stock",
        help="The central store orders enough to get back to this. For a repairable part it is "
        "the central stock at the start.",
        **_TOP_UP_LEVEL,
    )
    minimum_stock_for_preventive_work: int = declare(
        "Minimum stock for preventive work",
        group="Levels of stock",
        help="A worn part is replaced only if the site has this many spares. At 2, the last "
        "spare is kept for a failure.",
        **_TOP_UP_LEVEL,
    )
    inspection_interval: float | None = declare(
        "Inspection interval",
        group="Inspections and overhauls",
        help="An inspection finds every worn part at a site. Leave empty for no inspections.",
        **_INTERVAL,
    )
    inspection_duration: float = declare(
        "Inspection duration",
        group="Inspections and overhauls",
        help="How long a site is down for an inspection.",
        **HOURS,
    )
    inspect_on_failure: bool = declare(
        "Inspect on failure",
        group="Inspections and overhauls",
        help="If yes, a failure is used to inspect the whole site. This needs an inspection "
        "interval.",
    )
    failure_restarts_interval: bool = declare(
        "Failure restarts interval",
        group="Inspections and overhauls",
        help="If yes, the next inspection is counted from the one after a failure.",
    )
    overhaul_interval: float | None = declare(
        "Overhaul interval",
        group="Inspections and overhauls",
        help="An overhaul makes every part at every site as good as new. Leave empty for no "
        "overhauls.",
        **_INTERVAL,
    )
    overhaul_duration: float = declare(
        "Overhaul duration",
        group="Inspections and overhauls",
        help="How long all sites are down for an overhaul.",
        **HOURS,
    )
    monitoring: bool = declare(
        "Monitoring",
        group="Condition monitoring",
        help="If yes, sensors report a worn part, and a spare is reserved for the next inspection.",
    )
    monitoring_triggers_work: bool = declare(
        "Monitoring triggers work",
        default=False,
        group="Condition monitoring",
        help="If yes, a reported part is replaced without waiting for an inspection.",
    )
    response_delay: float = declare(
        "Response delay",
        default=0.0,
        group="Condition monitoring",
        help="For monitoring that triggers work: the time from the report until the crew is there.",
        **HOURS,
    )
    detection_chance: float = declare(
        "Detection chance",
        default=1.0,
        group="Condition monitoring",
        help="For monitoring that triggers work: the share of worn parts that it reports.",
        **SHARE,
    )

    def problems(self) -> Iterator[Problem]:
        for reorder, top_up in (SITE_LEVELS, CENTRAL_LEVELS):
            if getattr(self, reorder) >= getattr(self, top_up):
                message = tr(
                    "{label} must be from 0 to {highest}, below the top-up level, not {found}.",
                    label=policy_label(reorder),
                    highest=getattr(self, top_up) - 1,
                    found=getattr(self, reorder),
                )
                yield Problem(message, reorder)


SITE_LEVELS = ("site_reorder_level", "site_top_up_level")
CENTRAL_LEVELS = ("central_reorder_level", "central_top_up_level")
INTERVALS = ("inspection_interval", "overhaul_interval")
SEARCHED_SETTINGS = (*INTERVALS, *SITE_LEVELS, *CENTRAL_LEVELS, "monitoring")


def policy_label(name: str) -> str:
    return label_of(Policy, name)


@dataclass(frozen=True, kw_only=True)
class Costs:
    downtime: float = declare("Cost of downtime", unit="€ per site per hour", **MONEY)
    failure: float = declare(
        "Cost of a failure", unit="€ each", help="Without the part and the downtime.", **MONEY
    )
    preventive_replacement: float = declare(
        "Cost of a preventive replacement",
        unit="€ each",
        help="Without the part and the downtime.",
        **MONEY,
    )
    inspection: float = declare("Cost of an inspection", unit="€ per site visit", **MONEY)
    overhaul: float = declare("Cost of an overhaul", unit="€ per installed part", **MONEY)
    monitoring_cost: float = declare("Monitoring cost", unit="€ per hour for all sites", **MONEY)
    part_price: float = declare("Part price", unit="€ per part", **MONEY)
    supplier_order: float = declare("Cost of a supplier order", unit="€ each", **MONEY)
    site_order: float = declare("Cost of a site order", unit="€ each", **MONEY)
    shipping: float = declare("Cost of shipping", unit="€ per part", **MONEY)
    emergency_shipping: float = declare("Cost of emergency shipping", unit="€ per part", **MONEY)
    workshop_repair: float = declare("Cost of a workshop repair", unit="€ per part", **MONEY)
    site_holding: float = declare("Cost of stock at a site", unit="€ per part per hour", **MONEY)
    central_holding: float = declare("Cost of central stock", unit="€ per part per hour", **MONEY)


@dataclass(frozen=True, kw_only=True)
class Search:
    runs: int = declare(
        "Runs",
        default=400,
        minimum=40,
        maximum=100_000,
        help="How many possible futures a promising policy is tried on. More is surer and slower.",
    )
    final_runs: int = declare(
        "Final runs",
        default=10_000,
        minimum=40,
        maximum=100_000,
        help="How many new futures the reported costs are measured on.",
    )
    random_seed: int = declare(
        "Random seed",
        default=0,
        minimum=0,
        maximum=2**32 - 1,
        help="The same number gives the same futures, and so the same answer.",
    )
    shortest_interval: float = declare(
        "Shortest interval",
        default=1000.0,
        unit="hours",
        minimum=100,
        maximum=MOST_HOURS,
        help="The search tries no inspections or overhauls closer together than this.",
    )
    largest_top_up_level: int = declare(
        "Largest top-up level",
        default=15,
        help="The search tries no more stock than this, at a site or centrally.",
        **_TOP_UP_LEVEL,
    )
    locked_settings: str = declare(
        "Locked settings",
        default="",
        help="Policy settings that the search must leave alone, such as: Overhaul interval; "
        "Monitoring.",
    )
    thesis_accounting: bool = declare("Thesis accounting", default=False, hidden=True)

    @property
    def locked(self) -> set[str]:
        """The names of the policy's fields that the search may not change."""
        return {name for _, name in self._locked_names() if name}

    def problems(self) -> Iterator[Problem]:
        for typed, name in self._locked_names():
            if name is None:
                message = tr(
                    "“{found}” is not a setting that can be locked. Choose from: {names}.",
                    found=typed,
                    names="; ".join(map(policy_label, SEARCHED_SETTINGS)),
                )
                yield Problem(message, "locked_settings")

    def _locked_names(self) -> Iterator[tuple[str, str | None]]:
        names = {
            key: name for name, field in fields_of(Policy).items() for key in field.header_keys()
        }
        for typed in re.split(r"[;,\n]", self.locked_settings):
            if typed.strip():
                yield typed.strip(), names.get(name_key(typed))


FLEET = Sheet(N_("Fleet"), Fleet, "settings", help=N_("Where the part is installed."))
PART = Sheet(N_("Part"), Part, "settings", help=N_("How the part wears, fails and is replaced."))
SUPPLY = Sheet(N_("Supply"), Supply, "settings", help=N_("How spares reach the sites."))
POLICY = Sheet(N_("Policy"), Policy, "settings", help=N_("How you work today."))
COSTS = Sheet(N_("Costs"), Costs, "settings", help=N_("What everything costs."))
SEARCH = Sheet(
    N_("Search"), Search, "settings", optional=True, help=N_("How widely and how long to search.")
)
SHEETS: tuple[Sheet[Any], ...] = (FLEET, PART, SUPPLY, POLICY, COSTS, SEARCH)


@dataclass(frozen=True)
class Case:
    fleet: Fleet
    part: Part
    supply: Supply
    policy: Policy  # today's
    costs: Costs
    search: Search

    @classmethod
    def of(cls, inputs: Inputs) -> Case:
        return cls(
            inputs.settings(FLEET),
            inputs.settings(PART),
            inputs.settings(SUPPLY),
            inputs.settings(POLICY),
            inputs.settings(COSTS),
            inputs.settings(SEARCH),
        )

    @property
    def years(self) -> float:
        return self.fleet.horizon / HOURS_PER_YEAR
