"""The cases that the tests and the benchmark share."""

import numpy as np

from tests.studies.support import reference_rows
from turnstock.common.progress import Progress
from turnstock.common.sheets import Inputs
from turnstock.studies.first_visit_kit import STUDY
from turnstock.studies.first_visit_kit.inputs import Fault, KitPart, PartChance, PastCase, Settings

PART_COSTS = (20.13, 17.65, 10.51, 12.87, 10.49, 10.44, 14.38, 17.30, 14.50, 24.86)
SCENARIO_CASES = {
    "A": dict.fromkeys(("8 9", "6 7", "4 5", "2 3", "1 10"), 0.09)
    | {str(part): 0.045 for part in range(1, 11)}
    | {"": 0.10},
    "C": {
        "2 5 8 10": 0.05,
        "2 3 8 9": 0.10,
        "2 3 4": 0.10,
        "2 3 7": 0.20,
        "1 5": 0.25,
        "1 4 6": 0.25,
        "": 0.05,
    },
}
SCENARIO_CHANCES = {"B": [0.135] * 10, "D": [0.05 * step for step in range(10, 0, -1)]}


def reference(name):
    return reference_rows("first-visit-kit", name)


def inputs_of(costs, cases=None, chances=(), time_limit=30, **fault):
    """One fault code, "F". Parts are numbered from 1, and their whole cost is the return cost."""
    fault = {"visit_cost": 100, "shipment_cost": 25} | fault
    return Inputs(
        {
            "KitFaults": [Fault(fault_code="F", **fault)],
            "KitParts": [
                KitPart(part=str(part), picking_cost=0, return_cost=cost)
                for part, cost in enumerate(costs, start=1)
            ],
            "KitCases": [
                PastCase(fault_code="F", parts_needed=parts, weight=weight)
                for parts, weight in (cases or {}).items()
            ],
            "KitChances": [
                PartChance(fault_code="F", part=str(part), chance_needed=chance)
                for part, chance in enumerate(chances, start=1)
            ],
            "Settings": [Settings(time_limit=time_limit)],
        }
    )


def published_inputs(row, target=None, part5_cost=None):
    costs = list(PART_COSTS)
    costs[3:5] = float(row["part4_cost"]), part5_cost or float(row["part5_cost"])
    return inputs_of(
        costs,
        SCENARIO_CASES.get(row["scenario"]),
        SCENARIO_CHANCES.get(row["scenario"], ()),
        visit_cost=float(row["visit_cost"]),
        shipment_cost=float(row["shipment_cost"]),
        first_visit_target=target,
    )


def published_kit(row):
    return [] if row["kit"] == "none" else row["kit"].split()


def random_inputs(seed, parts, cases, skew=1.0, largest_case=4, **fault):
    """Different made-up cases. Part i turns up in proportion to 1 / i ** skew."""
    generator = np.random.default_rng(seed)
    popularity = np.arange(1.0, parts + 1) ** -skew
    weights = {}
    while len(weights) < cases:
        size = generator.integers(largest_case + 1)
        needed = generator.choice(parts, size, replace=False, p=popularity / popularity.sum())
        weights[" ".join(map(str, sorted(needed + 1)))] = int(generator.integers(1, 20))
    return inputs_of(generator.uniform(5, 30, parts).tolist(), weights, **fault)


def answer(inputs):
    (fault,) = STUDY.run(inputs, False, Progress()).data["faults"]
    return fault
