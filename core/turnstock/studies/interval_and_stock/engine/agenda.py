"""What happens next: a tournament tree of timers, and a heap of the deliveries under way.

Every timer has a fixed slot, and of two equal times the lower slot goes first. The slots are: the
overhaul, the supplier, each site's inspection, each site's window, the heap, and each part.
"""

from turnstock.common.compiled import also_compiled
from turnstock.studies.interval_and_stock.engine.state import NEVER, Record, Records, Run

OVERHAUL_SLOT, SUPPLIER_SLOT, FIRST_INSPECTION_SLOT = range(3)


def tree_size(sites: int, positions: int) -> int:
    slots = FIRST_INSPECTION_SLOT + 2 * sites + 1 + positions
    return 2 << (slots - 1).bit_length()


@also_compiled
def first_window_slot(sites: Records) -> int:
    return FIRST_INSPECTION_SLOT + len(sites)


@also_compiled
def delivery_slot(sites: Records) -> int:
    return FIRST_INSPECTION_SLOT + 2 * len(sites)


@also_compiled
def clear_timers(timers: Records) -> None:
    for node in range(len(timers)):
        timers[node].time = NEVER
        timers[node].slot = node - len(timers) // 2


@also_compiled
def set_timer(timers: Records, slot: int, time: float) -> None:
    """Set or move a timer. The earliest of all is then `timers[1]`."""
    node = len(timers) // 2 + slot
    timers[node].time = time
    while node > 1:
        left = node & ~1
        winner = timers[left + (timers[left + 1].time < timers[left].time)]
        node >>= 1
        timers[node].time = winner.time
        timers[node].slot = winner.slot


@also_compiled
def _copy_delivery(source: Record, target: Record) -> None:
    target.time, target.kind = source.time, source.kind
    target.site, target.quantity = source.site, source.quantity


@also_compiled
def send(run: Run, hours: float, kind: int, site_index: int, quantity: int) -> None:
    """Put a delivery under way. `watch_deliveries` must follow before the next event."""
    heap, place = run.deliveries, run.centre.deliveries
    if place == len(heap):
        run.centre.overloaded = True
        return
    run.centre.deliveries += 1
    time = run.centre.now + hours
    while place and heap[(place - 1) // 2].time > time:
        _copy_delivery(heap[(place - 1) // 2], heap[place])
        place = (place - 1) // 2
    delivery = heap[place]
    delivery.time, delivery.kind = time, kind
    delivery.site, delivery.quantity = site_index, quantity


@also_compiled
def remove_first_delivery(run: Run) -> None:
    run.centre.deliveries -= 1
    heap, length = run.deliveries, run.centre.deliveries
    last, place, child = heap[length], 0, 1
    while child < length:
        if child + 1 < length and heap[child + 1].time < heap[child].time:
            child += 1
        if heap[child].time >= last.time:
            break
        _copy_delivery(heap[child], heap[place])
        place, child = child, 2 * child + 1
    _copy_delivery(last, heap[place])


@also_compiled
def watch_deliveries(run: Run) -> None:
    time = run.deliveries[0].time if run.centre.deliveries else NEVER
    slot = delivery_slot(run.sites)
    if run.timers[len(run.timers) // 2 + slot].time != time:
        set_timer(run.timers, slot, time)


@also_compiled
def watch_part(run: Run, position: int) -> None:
    """Set a part's timer to the first of its three clocks."""
    part = run.parts[position]
    time = min(part.shock_at, part.change_at, part.response_at)
    set_timer(run.timers, delivery_slot(run.sites) + 1 + position, time)
