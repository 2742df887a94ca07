"""The settings that a sweep varies, and the points that gives."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from turnstock.common import formats
from turnstock.common.errors import InputError
from turnstock.common.estimates import Estimate
from turnstock.common.fields import Field, Kind
from turnstock.common.language import tr
from turnstock.common.parsing import DecimalMark
from turnstock.common.report import Column
from turnstock.scenarios.scenario import Scenario, variables
from turnstock.scenarios.simulator.outcomes import Outcome
from turnstock.scenarios.simulator.patterns import days_of

MOST_POINTS = 2_500
MOST_SIMULATED_DAYS = 2_000_000_000
_STEPS_OF_A_RANGE = 10


@dataclass(frozen=True)
class Axis:
    field: Field
    values: Sequence[float]

    @classmethod
    def over(
        cls, name: str, first: object, last: object, step: object = None, mark: DecimalMark = "."
    ) -> Axis:
        """Whole numbers go up by one unless a step is given; other ranges take ten steps."""
        field = _variable(name)
        # Values outside the setting's range are impossible points, not a bad sweep.
        number = replace(field, minimum=None, maximum=None, optional=True, default=None)
        low, high = number.parse(first, mark), number.parse(last, mark)
        size = replace(number, above=0, label=tr("Step")).parse(step, mark)
        if low is None or high is None or high < low:
            message = tr("{label}: give a range from low to high.", label=tr(field.label))
            raise InputError(message, name)
        is_counted = field.kind is Kind.WHOLE or (
            low % 1 == high % 1 == 0 and 4 <= high - low <= 20
        )
        size = size or (1 if is_counted else (high - low) / _STEPS_OF_A_RANGE) or 1
        count = math.floor((high - low) / size + 1e-9) + 1
        _check_points(count)
        return cls(field, [round(low + place * size, 10) for place in range(count)])

    @property
    def column(self) -> Column:
        label, unit = tr(self.field.label), self.field.unit
        return Column(f"{label} ({tr(unit)})" if unit else label)


@dataclass(frozen=True)
class Result:
    cost: Estimate
    service_unplanned: Estimate
    service_project: Estimate
    figures: dict[str, float]

    @classmethod
    def of(cls, outcome: Outcome) -> Result:
        services = outcome.service_unplanned, outcome.service_project
        return cls(outcome.cost, *services, outcome.figures())


@dataclass(frozen=True)
class Point:
    values: tuple[float, ...]
    results: dict[str, Result]
    impossible: str = ""


def usual_range(scenario: Scenario, name: str) -> tuple[float, float, float]:
    """A first, last and step around the scenario's own value."""
    settings, field = scenario.settings, _variable(name)
    own = {"project_days": days_of(scenario.case), "project_size": settings.project_jobs}
    value = own.get(name, getattr(settings, name, getattr(scenario.roughness, name, 1))) or 0
    if name == "burstiness":
        return 1, 3, 0.5
    if field.kind is Kind.WHOLE:
        step = max(1, round(value / 10))
        return max(int(field.minimum or 0), value - 3 * step), value + 3 * step, step
    if not value:
        return (0, 0.3, 0.05) if field.maximum == 1 else (0, 10, 2)
    step = float(f"{value / 4:.2g}")
    return 2 * step, 6 * step, step


def _variable(name: str) -> Field:
    known = variables()
    if name not in known:
        message = tr("“{name}” cannot be varied. Choose from: {names}.")
        raise InputError(message.format(name=name, names=", ".join(known)))
    return known[name]


def _check_points(count: int) -> None:
    if count > MOST_POINTS:
        message = tr("This sweep has {count} points; the limit is {most}. Take larger steps.")
        raise InputError(
            message.format(count=formats.number(count), most=formats.number(MOST_POINTS))
        )


def check_sweep(scenario: Scenario, axes: Sequence[Axis], policies: int, patterns: int) -> None:
    if not 1 <= len(axes) <= 2 or len({axis.field.name for axis in axes}) < len(axes):
        raise InputError(tr("Vary one setting, or two different ones."))
    sizes = {"project_size", "project_jobs"} & {axis.field.name for axis in axes}
    if sizes and scenario.base.state.jobs_by_list is not None:
        raise InputError(tr("The list of trains sets this project's size, so it cannot be varied."))
    points = math.prod(len(axis.values) for axis in axes)
    _check_points(points)
    if (days := points * policies * patterns * days_of(scenario.case)) > MOST_SIMULATED_DAYS:
        message = tr(
            "This sweep would simulate {days} days; the limit is {most}. Take fewer points, "
            "policies or patterns."
        )
        most = formats.number(MOST_SIMULATED_DAYS)
        raise InputError(message.format(days=formats.number(days), most=most))
