"""The event loop, with the inspections and overhauls."""

import numpy as np

from turnstock.common.compiled import also_compiled, compiled_loop
from turnstock.studies.interval_and_stock.engine.agenda import (
    FIRST_INSPECTION_SLOT,
    OVERHAUL_SLOT,
    SUPPLIER_SLOT,
    clear_timers,
    delivery_slot,
    first_window_slot,
    set_timer,
    watch_deliveries,
    watch_part,
)
from turnstock.studies.interval_and_stock.engine.draws import branch
from turnstock.studies.interval_and_stock.engine.parts import (
    advance_part,
    fails_to_start,
    plan_next_shock,
    set_condition,
)
from turnstock.studies.interval_and_stock.engine.spares import (
    bring_reserved_parts,
    receive_delivery,
    receive_from_supplier,
    settle_centre,
    settle_site,
)
from turnstock.studies.interval_and_stock.engine.state import (
    FAILED,
    GOOD,
    NEVER,
    NOBODY,
    Records,
    Run,
    count_hours,
    positions_at,
    site_status,
)


@also_compiled
def _begin_inspection(run: Run, site_index: int, restart_interval: bool) -> None:
    site = run.sites[site_index]
    site.window_open = site.just_inspected = True
    run.totals.inspections += 1
    closes_at = run.centre.now + run.settings.inspection_duration
    set_timer(run.timers, first_window_slot(run.sites) + site_index, closes_at)
    if restart_interval:
        next_at = closes_at + run.settings.inspection_interval
        set_timer(run.timers, FIRST_INSPECTION_SLOT + site_index, next_at)


@also_compiled
def _close_window(run: Run, site_index: int) -> None:
    site = run.sites[site_index]
    site.window_open = site.recently_degraded = False
    set_timer(run.timers, first_window_slot(run.sites) + site_index, NEVER)


@also_compiled
def _restart_site(run: Run, site_index: int) -> None:
    for position in positions_at(run, site_index):
        part = run.parts[position]
        if part.condition < FAILED and fails_to_start(run, run.sites[site_index], part):
            watch_part(run, position)


@also_compiled
def _begin_or_end_overhaul(run: Run) -> None:
    settings, centre = run.settings, run.centre
    beginning = not centre.overhauling
    for site_index in range(len(run.sites)):
        site = run.sites[site_index]
        count_hours(run, site)
        if beginning:
            _close_window(run, site_index)
            for position in positions_at(run, site_index):
                set_condition(centre, site, run.parts[position], GOOD)
                run.parts[position].wear_factor = 1.0
                watch_part(run, position)
        else:
            _restart_site(run, site_index)
        inspection_at = NEVER if beginning else centre.now + settings.inspection_interval
        set_timer(run.timers, FIRST_INSPECTION_SLOT + site_index, inspection_at)
    centre.overhauling = beginning
    run.totals.overhauls += beginning
    hours = settings.overhaul_duration if beginning else settings.overhaul_interval
    set_timer(run.timers, OVERHAUL_SLOT, centre.now + hours)


@also_compiled
def _site_of_slot(run: Run, slot: int) -> int:
    deliveries = delivery_slot(run.sites)
    if slot > deliveries:
        return int((slot - deliveries - 1) // run.settings.parts_per_site)
    if slot == deliveries:
        return int(run.deliveries[0].site)
    windows = first_window_slot(run.sites)
    return slot - (windows if slot >= windows else FIRST_INSPECTION_SLOT)


@also_compiled
def _handle_event(run: Run, slot: int) -> range:
    """Let the timer in `slot` go off. Gives the sites that it affected."""
    if slot == OVERHAUL_SLOT:
        _begin_or_end_overhaul(run)
        return range(len(run.sites))
    if slot == SUPPLIER_SLOT:
        receive_from_supplier(run)
        return range(1)  # nothing changes at the first site, but the log gets a line
    settings, site_index = run.settings, _site_of_slot(run, slot)
    site = run.sites[site_index]
    count_hours(run, site)
    if slot < first_window_slot(run.sites):
        bring_reserved_parts(run, site_index)
        _begin_inspection(run, site_index, True)
    elif slot < delivery_slot(run.sites):
        _close_window(run, site_index)
        _restart_site(run, site_index)
    elif slot == delivery_slot(run.sites):
        receive_delivery(run)
    else:
        broke_down = advance_part(run, site, slot - delivery_slot(run.sites) - 1)
        inspects = settings.inspect_on_failure and settings.inspection_interval != NEVER
        if broke_down and inspects and not site.window_open:
            _begin_inspection(run, site_index, settings.failure_restarts_interval)
    return range(site_index, site_index + 1)


@also_compiled
def _write_log(run: Run, site_index: int) -> None:
    site, entry = run.sites[site_index], run.log[run.centre.log_length]
    run.centre.log_length += 1
    entry.time, entry.site, entry.status = run.centre.now, site_index, site_status(run, site)
    entry.site_stock, entry.central_stock = site.stock, run.centre.stock
    for place in range(run.centre.deliveries):
        entry.underway += run.deliveries[place].quantity


@also_compiled
def _start_run(run: Run, stream: np.uint64) -> None:
    settings, centre = run.settings, run.centre
    centre.now, centre.stock, centre.queue_head = 0.0, settings.central_top_up_level, NOBODY
    centre.reservations = centre.on_order = centre.deliveries = centre.log_length = 0
    centre.overhauling = False
    clear_timers(run.timers)
    set_timer(run.timers, OVERHAUL_SLOT, settings.overhaul_interval)
    for site_index in range(len(run.sites)):
        site = run.sites[site_index]
        site.counted_until, site.stock = 0.0, settings.site_top_up_level
        site.degraded = site.failed = site.being_fitted = site.crew_calls = 0
        site.unsent = site.undelivered = 0
        site.window_open = site.recently_degraded = False
        set_timer(run.timers, FIRST_INSPECTION_SLOT + site_index, settings.inspection_interval)
        for position in positions_at(run, site_index):
            part = run.parts[position]
            part.condition, part.wear_factor = GOOD, 1.0
            part.just_failed = part.crew_called = False
            part.change_at = part.response_at = part.reserved_at = NEVER
            part.shock_stream = branch(stream, position)
            plan_next_shock(settings, site, part, 0.0)
            watch_part(run, position)


@compiled_loop
def simulate_runs(
    settings: Records,
    centres: Records,
    totals: Records,
    sites: Records,
    parts: Records,
    timers: Records,
    deliveries: Records,
    log: Records,
    seed: np.uint64,
    first_run: int,
    most_events: int,
) -> bool:
    """Fill `totals` with a run each, and `log` with as much of the last run as fits.

    `settings` and `centres` hold one record. Gives False as soon as a run has to be stopped.
    """
    centre, horizon = centres[0], settings[0].horizon
    for number in range(len(totals)):
        run = Run(settings[0], centre, totals[number], sites, parts, timers, deliveries, log)
        _start_run(run, branch(seed, first_run + number))
        while True:
            time = min(timers[1].time, horizon)
            run.totals.central_stock_hours += (time - centre.now) * centre.stock
            centre.now = time
            if time == horizon:
                break
            run.totals.events += 1
            if run.totals.events > most_events or centre.overloaded:
                return False
            affected = _handle_event(run, timers[1].slot)
            for site_index in affected:
                settle_site(run, site_index)
            settle_centre(run)
            watch_deliveries(run)
            if centre.log_length + len(sites) <= len(log):
                for site_index in affected:
                    _write_log(run, site_index)
        for site_index in range(len(sites)):
            count_hours(run, sites[site_index])
    return True
