"""The constants of the look-ahead policy for one part."""

import hashlib
from dataclasses import dataclass

from turnstock.common.fields import values_of
from turnstock.model.settings import Settings

_METHOD = 1  # raise it when stored tunings no longer fit the policy
_WITHOUT_EFFECT = frozenset(
    {
        "description", "repair_shop", "train_series", "policy", "repair_cost",
        "window_days", "top_up_days", "top_up_level",
    }
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Tuning:
    discount: float
    return_price: float
    unplanned_surcharge: float = 0.0
    project_surcharge: float = 0.0
    tuned: bool = False
    meets_minimum: bool = True
    service_unplanned: float | None = None
    service_project: float | None = None


def default_tuning(settings: Settings) -> Tuning:
    return Tuning(discount=0.8, return_price=max(settings.expedite_fees))


def tuning_key(settings: Settings) -> str:
    """Equal for settings that share their tuning."""
    relevant = [
        (name, _plain(value))
        for name, value in values_of(settings).items()
        if name not in _WITHOUT_EFFECT
    ]
    return hashlib.sha256(repr((_METHOD, relevant)).encode()).hexdigest()[:16]


def _plain(value: object) -> object:
    """So that 150 and 150.0 give one key."""
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return float(value) if isinstance(value, int | float) else value
