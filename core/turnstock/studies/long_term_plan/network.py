"""Each asset type as a shortest path: from the start, through its job weeks, to the end."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from turnstock.common.arrays import Flags, Floats
from turnstock.common.compiled import compiled_loop
from turnstock.studies.long_term_plan.line import Line


@dataclass(frozen=True)
class Network:
    """The cost of every arc, with a row per type. A forbidden arc or week costs infinity.

    An arc that ends in a job includes that service, but not the possession.
    """

    first: Floats  # from the start to a first job, by its week
    between: Floats  # from one job to the next, by the weeks between them
    last: Floats  # from the last job to the end, by its week
    never: Floats  # from the start to the end
    prices: Floats
    hours: Floats
    hours_allowed: float

    @classmethod
    def of(cls, line: Line) -> Self:
        weeks = line.weeks
        spans = np.arange(weeks + 1)
        first, between, last = np.empty((3, len(line.assets), weeks))
        never = np.empty(len(line.assets))
        for index, (asset, end_charges) in enumerate(
            zip(line.assets, line.end_charges, strict=True)
        ):
            row = asset.row
            longest_first, longest_later = line.longest_waits(asset)
            per_failure, service = row.count * row.failure_cost, row.count * row.maintenance_cost
            if row.hours > line.hours_allowed:
                service = np.inf
            from_start = per_failure * asset.curve.failures_between(row.age, row.age + spans)
            from_new = per_failure * asset.curve.failures_by(spans)
            from_start[longest_first + 1 :] = np.inf
            from_new[longest_later + 1 :] = np.inf
            first[index] = from_start[:-1] + service
            between[index] = from_new[:-1] + service
            last[index] = (from_new + end_charges[: weeks + 1])[:0:-1]
            never[index] = from_start[-1] + end_charges[-1]
        prices = np.where(line.closed, np.inf, line.prices)
        hours = np.array([asset.row.hours for asset in line.assets], dtype=np.float64)
        return cls(first, between, last, never, prices, hours, line.hours_allowed)

    @property
    def types(self) -> int:
        return len(self.never)

    @property
    def weeks(self) -> int:
        return len(self.prices)

    def arcs_into(self, week: int) -> Floats:
        """By type and origin: column 0 is the start, and column s + 1 a job in week s."""
        return np.hstack([self.first[:, week, None], self.between[:, week:0:-1]])

    def arcs_to_end(self) -> Floats:
        """With the columns of `arcs_into`."""
        return np.hstack([self.never[:, None], self.last])

    def shortest_paths(self, tolls: Floats, types: slice = slice(None)) -> tuple[float, Flags]:
        """The summed cost and the job weeks of `types`, each on its own and paying its tolls."""
        used = np.zeros(tolls.shape, dtype=np.bool_)
        arcs = (self.first[types], self.between[types], self.last[types], self.never[types])
        return _shortest_paths(*arcs, tolls, np.empty(self.weeks), used), used


@compiled_loop
def _shortest_paths(
    first: Floats,
    between: Floats,
    last: Floats,
    never: Floats,
    tolls: Floats,
    reached: Floats,
    used: Flags,
) -> float:
    """The sum of the types' cheapest paths. It marks their jobs in `used`; `reached` is scratch."""
    types, weeks = tolls.shape
    total = 0.0
    for index in range(types):
        cheapest, job = never[index], -1
        for week in range(weeks):
            reached[week] = first[index, week]
        arcs = between[index, 1:]
        for week in range(weeks):
            paid = reached[week] + tolls[index, week]
            if paid + last[index, week] < cheapest:
                cheapest, job = paid + last[index, week], week
            # Keeping no predecessors here lets this loop run on vector instructions.
            later = reached[week + 1 :]
            for step in range(len(later)):
                cost = paid + arcs[step]
                later[step] = cost if cost < later[step] else later[step]
        total += cheapest
        while job >= 0:
            used[index, job] = True
            least, before = first[index, job], -1
            for week in range(job):
                cost = reached[week] + tolls[index, week] + between[index, job - week]
                if cost < least:
                    least, before = cost, week
            job = before
    return total
