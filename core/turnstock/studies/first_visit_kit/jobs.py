"""From the sheets to one kit problem per fault code."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from turnstock.common.arrays import Flags
from turnstock.common.sheets import Inputs
from turnstock.studies.first_visit_kit.inputs import CASES, CHANCES, FAULTS, PARTS, Fault
from turnstock.studies.first_visit_kit.model import Cases, Independent, KitProblem
from turnstock.studies.first_visit_kit.part_lists import parts_in

_SHARES_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Job:
    """A fault code with the parts that it may need or that are sent today, in sheet order."""

    fault: Fault
    parts: Sequence[str]
    problem: KitProblem
    current_kit: Flags
    odd_share_total: float | None  # of weights that look like shares, but do not add up

    @property
    def target(self) -> float:
        return self.fault.first_visit_target or 0.0

    def names(self, kit: Flags) -> list[str]:
        return [self.parts[part] for part in np.flatnonzero(kit).tolist()]


def jobs_of(inputs: Inputs) -> Iterator[Job]:
    rows = inputs.rows(PARTS)
    sheet_order = {row.part: index for index, row in enumerate(rows)}
    weights: defaultdict[str, list[tuple[list[str], float]]] = defaultdict(list)
    for case in inputs.rows(CASES):
        weights[case.fault_code].append(
            (parts_in(case.parts_needed, sheet_order), case.weight or 1)
        )
    chances: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for row in inputs.rows(CHANCES):
        chances[row.fault_code][row.part] = row.chance_needed

    for fault in inputs.rows(FAULTS):
        its_cases, its_chances = weights[fault.fault_code], chances[fault.fault_code]
        current = set(parts_in(fault.current_kit, sheet_order))
        needed = {name for names, _ in its_cases for name in names}
        parts = sorted({*needed, *its_chances, *current}, key=sheet_order.__getitem__)
        demand = (
            _merged(its_cases, parts)
            if its_cases
            else Independent(np.array([its_chances.get(name, 0.0) for name in parts]))
        )
        problem = KitProblem(
            visit_cost=fault.visit_cost,
            shipment_cost=fault.shipment_cost,
            picking_costs=np.array([rows[sheet_order[name]].picking_cost for name in parts], float),
            return_costs=np.array([rows[sheet_order[name]].return_cost for name in parts], float),
            demand=demand,
        )
        current_kit = np.array([name in current for name in parts], np.bool_)
        yield Job(fault, parts, problem, current_kit, _odd_total([w for _, w in its_cases]))


def _merged(cases: list[tuple[list[str], float]], parts: list[str]) -> Cases:
    place = {name: index for index, name in enumerate(parts)}
    weight_by_parts: defaultdict[frozenset[int], float] = defaultdict(float)
    for names, weight in cases:
        weight_by_parts[frozenset(place[name] for name in names)] += weight
    return Cases.of(weight_by_parts, len(parts))


def _odd_total(weights: list[float]) -> float | None:
    total = math.fsum(weights)
    are_counts = not any(weight % 1 for weight in weights)
    add_up = any(math.isclose(total, whole, rel_tol=_SHARES_TOLERANCE) for whole in (1, 100))
    return None if are_counts or add_up else total
