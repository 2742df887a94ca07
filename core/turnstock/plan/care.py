"""How careful the advice is: three choices, each a set of minimums for the look-ahead."""

from typing import NamedTuple

from turnstock.common.language import N_
from turnstock.model.settings import Settings

UNTIL_NOW = "until now"
MINIMUMS = "minimum_service_unplanned", "minimum_service_project", "minimum_on_time_chance"


class Care(NamedTuple):
    title: str
    about: str
    minimums: tuple[float | None, float | None, float | None]


CARES = {
    "lowest": Care(N_("Lowest cost"), N_("Pays a fee only where it pays back"), (None,) * 3),
    "balanced": Care(
        N_("Balanced"),
        N_("Pays more, so that trains wait less"),
        (0.98, 0.95, 0.75),
    ),
    "safest": Care(
        N_("Safest"),
        N_("Pays most, to serve project jobs as well"),
        (0.995, 0.99, 0.95),
    ),
}


def changes_for(care: str, settings: Settings) -> dict[str, object]:
    minimums: dict[str, object] = dict(zip(MINIMUMS, CARES[care].minimums, strict=True))
    if not settings.has_project:
        minimums |= dict.fromkeys(MINIMUMS[1:])
    return {"policy": "look-ahead", **minimums}


def care_in_use(settings: Settings) -> str:
    """UNTIL_NOW for another policy, or for minimums of the planner's own."""
    fitting = (care for care in CARES if settings.changed(changes_for(care, settings)) == settings)
    return next(fitting, UNTIL_NOW)
