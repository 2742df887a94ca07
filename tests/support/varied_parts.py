"""Made-up parts that differ in every setting that matters to a policy."""

import math
from datetime import date, timedelta

import numpy as np

from turnstock.common.fields import build
from turnstock.model.settings import Settings
from turnstock.model.state import Case

FIRST_DAY = date(2026, 1, 5)
_PUBLISHED_FEES = (30, 35, 40, 45, 50, 60, 65, 70, 75, 80)


def varied_parts(count, seed):
    """Cases with pools from 2 to 60 units, in rising order, and lead times from 5 to 60 days."""
    random = np.random.default_rng(seed)
    pools = np.geomspace(2, 60, count).round()
    lead_times = random.permutation(np.geomspace(5, 60, count).round())
    return [
        Case.fresh(_part(int(pool), int(lead_time), random), FIRST_DAY)
        for pool, lead_time in zip(pools, lead_times, strict=True)
    ]


def _part(pool, lead_time, random):
    def pick(*options):
        return options[random.integers(len(options))]

    expedited = max(1, round(lead_time * random.uniform(0.15, 0.6)))
    gains = range(1, lead_time - expedited)
    fees = pick(_PUBLISHED_FEES, (60,), tuple(100 * gain / len(gains) for gain in gains))
    fee_scale = pick(0.1, 0.4, 1, 1, 3, 10)
    per_job = min(pick(1, 1, 1, 1, 2, 3), max(1, pool // 3))
    units_a_day = random.uniform(0.4, 1.3) * pool / lead_time
    unplanned = units_a_day * pick(0.05, 0.15, 0.15, 0.3, 0.6)
    project = (units_a_day - unplanned) / per_job
    burstiness = pick(1, 1, 2, 3)
    days = pick(120, 180, 240, 365)
    values = {
        "pool_size": pool,
        "repair_days": lead_time,
        "expedited_days": expedited,
        "locked_days": min(pick(0, 1, 2), len(gains) - 1),
        "batch_size": min(pick(1, 1, 1, 1, 2, 4), max(1, pool // 3)),
        "critical": pick(True, True, True, False),
        "parts_per_job": per_job,
        "project_start": FIRST_DAY,
        "project_end": FIRST_DAY + timedelta(days - 1),
        "project_jobs": round(project * days),
        "project_demand": pick("rate", "jobs"),
        "project_mean": project,
        "project_sd": math.sqrt(project * burstiness),
        "unplanned_mean": unplanned,
        "unplanned_sd": math.sqrt(unplanned * burstiness),
        "visit_days": pick(21, 45, 78, 78),
        "unavailability_cost": pick(100, 350, 698, 698, 2000),
        "unplanned_delay_cost": pick(80, 300, 900),
        "project_delay_cost": pick(50, 150, 150, 400),
        "overdue_cost": pick(0, 5, 18.5, 18.5),
        "expedite_fees": [fee * fee_scale for fee in fees],
    }
    if random.random() < 0.08:
        values |= {"project_start": None, "project_end": None, "unplanned_mean": units_a_day * 0.7}
        values["unplanned_sd"] = math.sqrt(values["unplanned_mean"] * burstiness)
    return build(Settings, values)


def small_parts(count, seed):
    """Cases of 40 days that `optimum.Pipeline` can solve: 2 to 4 units, 4 to 6 days' repair."""
    random = np.random.default_rng(seed)

    def pick(*options):
        return options[random.integers(len(options))]

    cases = []
    for _ in range(count):
        pool, lead_time, burstiness = pick(2, 3, 3, 4), pick(4, 5, 5, 6), pick(1, 1, 2)
        units_a_day = random.uniform(0.4, 1.0) * pool / lead_time
        unplanned = units_a_day * pick(0.15, 0.3)
        fee_scale = pick(0.3, 1, 1, 3)
        values = {
            "pool_size": pool,
            "repair_days": lead_time,
            "expedited_days": pick(1, 2),
            "locked_days": pick(0, 0, 1) if lead_time > 4 else 0,
            "project_start": FIRST_DAY,
            "project_end": FIRST_DAY + timedelta(39),
            "project_demand": "rate",
            "project_mean": units_a_day - unplanned,
            "project_sd": math.sqrt((units_a_day - unplanned) * burstiness),
            "unplanned_mean": unplanned,
            "unplanned_sd": math.sqrt(unplanned * burstiness),
            "visit_days": 40,
            "unavailability_cost": pick(350, 698, 2000),
            "project_delay_cost": pick(50, 150, 400),
            "overdue_cost": pick(0, 5, 18.5),
            "expedite_fees": [fee * fee_scale for fee in _PUBLISHED_FEES],
        }
        cases.append(Case.fresh(build(Settings, values), FIRST_DAY))
    return cases
