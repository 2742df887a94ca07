"""The step that every recursion shares: weigh an outcome, and learn from it.

Costs to come are kept on an even grid of beliefs from 0 (surely strong) to 1 (surely weak).
"""

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.common.compiled import compiled_loop

TIE = 1e-12  # costs that differ by less than this share are equal


@compiled_loop
def add_outcome(
    totals: Floats,
    beliefs: Floats,
    if_weak: float,
    if_strong: float,
    cost: float,
    cost_to_come: Floats,
    round_up: bool,
) -> None:
    """At each belief p, add m · (cost + V(pa/m)) to `totals`, where m = pa + (1 − p)b.

    a and b are the outcome's chances `if_weak` and `if_strong`, and V is `cost_to_come`.
    It is interpolated, unless `round_up` asks for the next grid point as the source does.
    """
    steps, next_up = len(cost_to_come) - 1, cost_to_come[1:]
    for point in range(len(beliefs)):
        weak = beliefs[point] * if_weak
        chance = weak + (1 - beliefs[point]) * if_strong
        if chance > 0:
            position = steps * (weak / chance)
            if round_up:
                position = np.ceil(position)
            below = np.uint32(min(position, steps - 1.0))  # unsigned, so it needs no wrapping
            lower, upper = cost_to_come[below], next_up[below]
            totals[point] += chance * (cost + lower + (position - below) * (upper - lower))
