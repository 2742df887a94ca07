"""The constants of the look-ahead policy for one part."""

import hashlib
from dataclasses import dataclass
from typing import TYPE_CHECKING

from turnstock.common.fields import values_of
from turnstock.model.settings import Settings

if TYPE_CHECKING:
    from turnstock.model.state import Case

_METHOD = 3  # raise it when stored tunings no longer fit the policy
RESCUE_POWER = 0.65  # of the burstiness, in the rescue chance
_USUAL_STAKES = 10.0  # a shortage's cost, in fees
_WITHOUT_EFFECT = frozenset(
    {
        "description", "repair_shop", "train_series", "policy", "repair_cost",
        "window_days", "top_up_days", "top_up_level", "max_jobs_per_week", "max_jobs_per_day",
        "firm_days", "unit_price", "holding_rate", "purchase_days", "expected_scrap_share",
        "expedite_limit",
    }
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """Prices are in euros. docs/look-ahead.md says where each constant enters."""

    price_factor: float = 1.0  # on what one more unit of demand costs by formula
    reuse_weight: float  # how much of that price a unit earns per lead time past the horizon
    # A later request mends a shortage with a daily chance, for a fee plus a share of that price.
    rescue_chance: float
    rescue_fee: float
    rescue_markup: float
    discount: float  # per day beyond the expedited lead time
    # Added to the cost of a job without a part, to reach a minimum service.
    unplanned_surcharge: float = 0.0
    project_surcharge: float = 0.0
    overdue_surcharge: float = 0.0  # and to that of a job put off past the end
    expedite_price: float = 0.0  # added to each unit's fee, for what it takes of the shop's limit

    tuned: bool = False
    meets_minimum: bool = True
    service_unplanned: float | None = None  # as simulated in tuning
    service_project: float | None = None
    on_time_chance: float | None = None

    @property
    def has_surcharges(self) -> bool:
        return self.expedite_price > 0 or any(
            (self.unplanned_surcharge, self.project_surcharge, self.overdue_surcharge)
        )


def default_tuning(
    case: Case,
    unplanned_surcharge: float = 0.0,
    project_surcharge: float = 0.0,
    overdue_surcharge: float = 0.0,
) -> Tuning:
    """From formulas alone. Their factors were fitted once, over many kinds of part."""
    settings = case.settings
    (gain, fee), days = best_bargain(settings), settings.repair_days - settings.expedited_days
    burstiness = max(1.0, joint_burstiness(settings, settings.planned_rate))
    full_fee = rescue_chance = 0.0
    if gain:
        # The more a shortage costs beside a fee, the fewer of them later requests let happen.
        full_fee = fee * days / gain
        stakes = shortage_cost_of(settings) / max(full_fee, 1.0) / _USUAL_STAKES
        rescue_chance = 1 - (1 - 0.9 * gain / days) / max(1.0, stakes)
    return Tuning(
        price_factor=1.45,
        reuse_weight=1.1,
        rescue_chance=rescue_chance / burstiness**RESCUE_POWER,
        rescue_fee=0.55 * full_fee,
        rescue_markup=0.38,
        discount=1.0,
        unplanned_surcharge=unplanned_surcharge,
        project_surcharge=project_surcharge,
        overdue_surcharge=overdue_surcharge,
    )


def shortage_cost_of(settings: Settings) -> float:
    return settings.unavailability_cost if settings.critical else settings.unplanned_delay_cost


def joint_burstiness(settings: Settings, project_rate: float) -> float:
    """The two streams' burstiness, averaged by the units that they ask for."""
    project, unplanned = project_rate * settings.parts_per_job, settings.unplanned_mean
    if project + unplanned == 0:
        return 1.0
    weighted = project * settings.project_burstiness + unplanned * settings.unplanned_burstiness
    return weighted / (project + unplanned)


def best_bargain(settings: Settings) -> tuple[int, float]:
    """The days gained and the fee of the request with the lowest fee per day; (0, 0) if none."""
    fees = settings.expedite_fees
    most = settings.repair_days - settings.locked_days - 1 - settings.expedited_days
    offers = [
        (gain, fees[min(gain, len(fees)) - 1]) for gain in range(most * settings.expediting, 0, -1)
    ]
    return min(offers, key=lambda offer: offer[1] / offer[0], default=(0, 0.0))


def tuning_key(case: Case) -> str:
    """Equal for cases that share their tuning: those with the same settings and planned days."""
    relevant = [
        (name, _plain(value))
        for name, value in values_of(case.settings).items()
        if name not in _WITHOUT_EFFECT
    ]
    plan = case.project_jobs, case.planned_days
    return hashlib.sha256(repr((_METHOD, relevant, plan)).encode()).hexdigest()[:16]


def _plain(value: object) -> object:
    """So that 150 and 150.0 give one key."""
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return float(value) if isinstance(value, int | float) else value
