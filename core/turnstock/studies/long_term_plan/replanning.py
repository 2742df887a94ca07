"""Planning one type at a time around the others.

It is quick, gives the sweeps a cost to beat, and polishes what they find.
"""

import numpy as np

from turnstock.studies.long_term_plan.line import Plan
from turnstock.studies.long_term_plan.network import Network

_MOST_PASSES = 10


def replanned(network: Network, plan: Plan | None) -> Plan | None:
    """No dearer than `plan`. Without one it starts from nothing, and gives None if it is stuck."""
    jobs = np.zeros((network.types, network.weeks), dtype=np.bool_)
    for index, weeks in enumerate(plan or ()):
        jobs[index, list(weeks)] = True
    for _ in range(_MOST_PASSES):
        before = jobs.copy()
        for index in range(network.types):
            jobs[index] = False
            tolls = np.where(jobs.any(axis=0), 0.0, network.prices)
            tolls[network.hours @ jobs + network.hours[index] > network.hours_allowed] = np.inf
            cost, used = network.shortest_paths(tolls[None], slice(index, index + 1))
            if np.isinf(cost):
                return None
            jobs[index] = used[0]
        if (jobs == before).all():
            break
    return tuple(tuple(np.flatnonzero(weeks).tolist()) for weeks in jobs)
