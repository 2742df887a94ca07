"""The one evaluator: what any plan costs, week by week, and which limits it breaks."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from turnstock.common import formats
from turnstock.common.arrays import Floats
from turnstock.common.language import tr
from turnstock.studies.long_term_plan.line import Asset, Line, Plan


@dataclass(frozen=True)
class Breach:
    limit: Literal["closed", "hours", "interval", "jobs"]
    message: str


@dataclass(frozen=True)
class Costing:
    """The arrays have an entry per week. A job in a closed week pays that week's usual price."""

    plan: Plan
    possessions: dict[int, list[Asset]]  # by week, in rising order
    failures: Floats
    failure_costs: Floats
    service_costs: Floats
    possession_costs: Floats
    end_charge: float
    breaches: tuple[Breach, ...]

    @property
    def weekly_costs(self) -> Floats:
        return self.failure_costs + self.service_costs + self.possession_costs

    @property
    def total(self) -> float:
        return float(self.weekly_costs.sum()) + self.end_charge

    @property
    def jobs(self) -> int:
        return sum(map(len, self.plan))


def evaluate(line: Line, plan: Plan) -> Costing:
    """A job happens at the start of its week and makes the type's units as new."""
    failures, failure_costs, service_costs, possession_costs = np.zeros((4, line.weeks))
    end_charge = 0.0
    serviced: dict[int, list[Asset]] = defaultdict(list)
    for asset, job_weeks, end_charges in zip(line.assets, plan, line.end_charges, strict=True):
        row, weeks = asset.row, np.arange(line.weeks)
        renewals = np.array([-row.age, *job_weeks])
        ages = weeks - renewals[np.searchsorted(renewals, weeks, side="right") - 1]
        expected = row.count * asset.curve.failures_between(ages, ages + 1)
        failures += expected
        failure_costs += row.failure_cost * expected
        service_costs[list(job_weeks)] += row.count * row.maintenance_cost
        end_charge += float(end_charges[ages[-1] + 1])
        for week in job_weeks:
            serviced[week].append(asset)
    possessions = dict(sorted(serviced.items()))
    possession_costs[list(possessions)] = line.prices[list(possessions)]
    breaches = (*_possession_breaches(line, possessions), *_interval_breaches(line, plan))
    return Costing(
        plan,
        possessions,
        failures,
        failure_costs,
        service_costs,
        possession_costs,
        end_charge,
        breaches,
    )


def hours_of(assets: list[Asset]) -> float:
    return sum(asset.row.hours for asset in assets)


def closed_week(week: int) -> str:
    return tr("Week {week} is closed to work.", week=week)


def _possession_breaches(line: Line, possessions: dict[int, list[Asset]]) -> Iterator[Breach]:
    for week, assets in possessions.items():
        if line.closed[week]:
            yield Breach("closed", closed_week(week))
        if hours_of(assets) > line.hours_allowed:
            message = tr(
                "The jobs in week {week} take {hours} hours; the limit is {limit}.",
                week=week,
                hours=formats.number(hours_of(assets)),
                limit=formats.number(line.settings.hours_limit or 0),
            )
            yield Breach("hours", message)


def _interval_breaches(line: Line, plan: Plan) -> Iterator[Breach]:
    for asset, job_weeks in zip(line.assets, plan, strict=True):
        first, later = line.longest_waits(asset)
        deadlines = [first, *(week + later for week in job_weeks)]
        for deadline, week in zip(deadlines, [*job_weeks, line.weeks], strict=True):
            if week > deadline:
                message = tr(
                    "{name} needs a service by week {week}.", name=asset.row.name, week=deadline
                )
                yield Breach("interval", message)
        if len(job_weeks) > line.most_jobs(asset):
            message = tr(
                "{name} has {jobs} jobs; the limit is {limit}.",
                name=asset.row.name,
                jobs=len(job_weeks),
                limit=line.most_jobs(asset),
            )
            yield Breach("jobs", message)
