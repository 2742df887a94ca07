"""What one run keeps track of, as records that compiled code reads and writes by name."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from turnstock.common.compiled import also_compiled

type Record = Any
type Records = NDArray[Any]

NEVER = np.inf
NOBODY = -1

GOOD, DEGRADED, FAILED, BEING_FITTED = range(4)  # a part
FULL_OUTPUT, REDUCED_OUTPUT, DOWN, WAITING_FOR_SPARE = range(4)  # a site
REGULAR, EMERGENCY, REPAIRED = range(3)  # a delivery


def _record(numbers: str = "", counts: str = "", flags: str = "", streams: str = "") -> Any:
    kinds = ((numbers, np.float64), (counts, np.int64), (streams, np.uint64), (flags, np.bool_))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


# The inputs, under the names of their declared fields. An interval of NEVER means none.
SETTINGS = _record(
    numbers="""horizon degradation_rate sudden_failure_rate wear_out_rate failed_start_chance
        fitting_quality preventive_fitting_time corrective_fitting_time failed_start_fitting_time
        workshop_time_degraded workshop_time_failed handling_time delivery_cycle supplier_lead_time
        emergency_time inspection_interval inspection_duration overhaul_interval overhaul_duration
        response_delay detection_chance downtime shipping emergency_shipping""",
    counts="""parts_per_site site_reorder_level site_top_up_level central_reorder_level
        central_top_up_level minimum_stock_for_preventive_work""",
    flags="""repairable emergency_delivery monitoring monitoring_triggers_work inspect_on_failure
        failure_restarts_interval thesis_accounting""",
)

# A position at a site, and the part that is in it. `change_at` ends its fitting, or is the moment
# at which the extra wear from imperfect fittings strikes.
PART = _record(
    numbers="shock_at change_at response_at reserved_at wear_factor",
    counts="condition",
    flags="failed_on_start just_failed crew_called",
    streams="shock_stream start_stream other_stream",
)

SITE = _record(
    numbers="counted_until inspection_at window_ends_at",
    counts="stock degraded failed being_fitted crew_calls unsent undelivered next_in_queue",
    flags="window_open just_inspected recently_degraded",
    streams="trip_stream",
)

CENTRE = _record(
    numbers="now overhaul_at supply_at",
    counts="stock reservations on_order queue_head queue_tail deliveries log_length",
    flags="overhauling overloaded",
)

# `time_bits` lies on top of `time`.
TIMER = np.dtype(
    {"names": ["time", "time_bits", "event"], "formats": ["f8", "u8", "u8"], "offsets": [0, 0, 8]},
    align=True,
)

DELIVERY = _record(numbers="time", counts="kind site quantity")

TOTALS = _record(
    numbers="""down_hours degraded_hours failures preventive_replacements inspections overhauls
        parts_bought supplier_orders site_orders parts_shipped emergency_deliveries
        workshop_repairs site_stock_hours central_stock_hours waiting_hours events"""
)

LOG_ENTRY = _record(numbers="time", counts="site status site_stock central_stock underway")


class Run(NamedTuple):
    settings: Record
    centre: Record
    totals: Record
    sites: Records
    parts: Records  # site by site
    site_timers: Records
    part_timers: Records
    deliveries: Records
    log: Records


@also_compiled
def as_index(number: int) -> int:
    """The same number, but the compiler now knows that it never counts from an array's end."""
    return number & 0x7FFFFFFF


@also_compiled
def positions_at(run: Run, site_index: int) -> range:
    first = as_index(site_index * run.settings.parts_per_site)
    return range(first, first + as_index(run.settings.parts_per_site))


@also_compiled
def site_status(run: Run, site: Record) -> int:
    if site.failed:
        return WAITING_FOR_SPARE
    if site.being_fitted or site.window_open or run.centre.overhauling:
        return DOWN
    degraded = site.recently_degraded if run.settings.thesis_accounting else site.degraded > 0
    return REDUCED_OUTPUT if degraded else FULL_OUTPUT


@also_compiled
def count_hours(run: Run, site: Record) -> None:
    """Bring a site's hours up to now. Call this before anything at the site changes."""
    hours = run.centre.now - site.counted_until
    site.counted_until = run.centre.now
    run.totals.site_stock_hours += hours * site.stock
    status = site_status(run, site)
    if status == REDUCED_OUTPUT:
        run.totals.degraded_hours += hours
    elif status != FULL_OUTPUT:
        run.totals.down_hours += hours
        if status == WAITING_FOR_SPARE:
            run.totals.waiting_hours += hours
