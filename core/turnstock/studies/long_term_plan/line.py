"""The stretch of line to plan for: its asset types, its calendar and its rules."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from turnstock.common.arrays import Flags, Floats
from turnstock.common.sheets import Inputs
from turnstock.studies.long_term_plan import curves
from turnstock.studies.long_term_plan.curves import Curve
from turnstock.studies.long_term_plan.inputs import (
    ASSET_TYPES,
    CALENDAR,
    SETTINGS,
    AssetType,
    Settings,
)

Plan = tuple[tuple[int, ...], ...]  # per asset type, its job weeks in rising order


@dataclass(frozen=True)
class Asset:
    """An asset type with the curve that holds for it, typed or fitted."""

    row: AssetType
    curve: Curve

    @cached_property
    def best_interval(self) -> float:
        return curves.best_interval(self.curve, self.row.failure_cost, self.row.maintenance_cost)

    @cached_property
    def safest_interval(self) -> float:
        return curves.best_interval(self.curve, 1.0, 0.0)

    def weekly_cost(self, cycles: ArrayLike) -> Floats:
        """Of all its units, without possessions."""
        row = self.row
        per_unit = curves.weekly_cost(self.curve, row.failure_cost, row.maintenance_cost, cycles)
        return row.count * per_unit


@dataclass(frozen=True)
class Line:
    assets: Sequence[Asset]
    settings: Settings
    prices: Floats  # of a possession, per week
    closed: Flags

    @classmethod
    def of(cls, inputs: Inputs, failure_curves: Sequence[Curve]) -> Self:
        settings = inputs.settings(SETTINGS)
        prices = np.full(settings.weeks, settings.possession_cost, dtype=np.float64)
        closed = np.zeros(settings.weeks, dtype=np.bool_)
        for row in inputs.rows(CALENDAR):
            closed[row.week] = row.closed
            if row.possession_cost is not None:
                prices[row.week] = row.possession_cost
        assets = [
            Asset(*pair) for pair in zip(inputs.rows(ASSET_TYPES), failure_curves, strict=True)
        ]
        return cls(assets, settings, prices, closed)

    @property
    def weeks(self) -> int:
        return self.settings.weeks

    @property
    def hours_allowed(self) -> float:
        """With a little room, so that 0.1 + 0.2 hours fit in 0.3."""
        return (self.settings.hours_limit or math.inf) * (1 + 1e-9)

    @cached_property
    def end_charges(self) -> list[Floats]:
        """Per type and by its age at the end, for all its units; zero if they do not count."""
        charges = []
        for asset in self.assets:
            row, oldest = asset.row, asset.row.age + self.weeks
            per_unit = (
                curves.end_charges(asset.curve, row.failure_cost, row.maintenance_cost, oldest)
                if self.settings.end_charge
                else np.zeros(oldest + 1)
            )
            charges.append(row.count * per_unit)
        return charges

    def longest_waits(self, asset: Asset) -> tuple[int, int]:
        """The most weeks without a job: from the start of the plan, and after any job."""
        first = later = self.weeks
        if self.settings.thesis_limits:
            first = later = min(math.ceil(2 * asset.best_interval), self.weeks)
        if limit := asset.row.max_interval:
            first, later = min(first, max(limit - asset.row.age, 0)), min(later, limit)
        return first, later

    def most_jobs(self, asset: Asset) -> int:
        if self.settings.thesis_limits:
            return max(math.ceil(self.weeks / asset.best_interval), 3)
        return self.weeks

    def date_of(self, week: int) -> date | None:
        start = self.settings.start_date
        return start + timedelta(weeks=week) if start else None
