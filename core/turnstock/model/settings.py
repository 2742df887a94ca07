"""A part's settings with its shop's, what follows from them, and the checks between them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from turnstock.common.errors import Problem
from turnstock.common.fields import build, fields_of, values_of
from turnstock.common.language import tr
from turnstock.common.parsing import DecimalMark
from turnstock.model.part_settings import (
    MOST_BURSTINESS,
    MOST_DAYS,
    MOST_JOBS_A_DAY,
    MOST_UNITS,
    POLICIES,
    PartSettings,
)
from turnstock.model.shop import Shop

__all__ = ["MOST_BURSTINESS", "MOST_DAYS", "MOST_JOBS_A_DAY", "MOST_UNITS", "POLICIES", "Settings"]


@dataclass(frozen=True, kw_only=True)
class Settings(Shop, PartSettings):
    """docs/model.md ties the names to the symbols."""

    @property
    def window(self) -> int:
        if self.window_days is None:
            return min(self.expedited_days + 2, self.repair_days - 1)
        return self.window_days

    @property
    def minimums(self) -> tuple[float, float, float]:
        """Of the service for defects and for the project, and of finishing on time; 0 for none."""
        on_time = self.minimum_on_time_chance if self.has_project else None
        unplanned, project = self.minimum_service_unplanned, self.minimum_service_project
        return unplanned or 0.0, project or 0.0, on_time or 0.0

    @property
    def expected_delay(self) -> float:
        """Of any repair, in days. A late one is at least a day late."""
        days = self.expected_late_days
        return self.expected_late_share * max(1.0, days) if days else 0.0

    @property
    def has_project(self) -> bool:
        return self.project_end is not None

    @property
    def unplanned_burstiness(self) -> float:
        return _variance_to_mean(self.unplanned_mean, self.unplanned_sd)

    @property
    def project_burstiness(self) -> float:
        # A mean that nobody entered cannot make the settings invalid.
        most = math.inf if self.project_mean else MOST_BURSTINESS
        return min(most, _variance_to_mean(self.project_spread_mean, self.project_sd))

    @property
    def project_days(self) -> int:
        start, end = self.project_start, self.project_end
        return max(0, (end - start).days + 1) if start and end else 0

    @property
    def planned_rate(self) -> float:
        """New project jobs a day, while the project runs."""
        if not self.project_days:
            return 0.0
        is_fixed = self.project_demand == "rate"
        return self.project_mean if is_fixed else self.project_jobs / self.project_days

    @property
    def project_spread_mean(self) -> float:
        """The daily mean that `project_sd` is the spread of."""
        return self.project_mean or self.planned_rate

    def changed(
        self, changes: Mapping[str, object], decimal_mark: DecimalMark | None = "."
    ) -> Settings:
        """A checked copy. A new lead time resets the expediting window, unless that is given."""
        values = values_of(self)
        if changes.keys() & {"repair_days", "expedited_days"}:
            values["window_days"] = None
        return build(Settings, values | dict(changes), decimal_mark)

    def problems(self) -> Iterator[Problem]:
        if self.expedited_days >= self.repair_days:
            message = tr(
                "The expedited lead time ({short} days) must be shorter than the normal lead time "
                "({normal} days).",
                short=self.expedited_days,
                normal=self.repair_days,
            )
            yield Problem(message, "expedited_days")
        elif not self.expedited_days <= self.window < self.repair_days:
            message = tr(
                "The expediting window must be from {low} to {high} days with these lead times.",
                low=self.expedited_days,
                high=self.repair_days - 1,
            )
            yield Problem(message, "window_days")
        yield from self._project_problems()
        yield from super().problems()
        for name, burstiness in (
            ("unplanned_sd", self.unplanned_burstiness),
            ("project_sd", self.project_burstiness),
        ):
            if burstiness > MOST_BURSTINESS:
                message = tr(
                    "{label} is too large: its square may be at most {most} times the average.",
                    label=tr(fields_of(Settings)[name].label),
                    most=MOST_BURSTINESS,
                )
                yield Problem(message, name)

    def _project_problems(self) -> Iterator[Problem]:
        start, end = self.project_start, self.project_end
        if start is None and end is None:
            return
        if start is None or end is None:
            missing = "project_start" if start is None else "project_end"
            yield Problem(tr("A project needs both a start and an end date."), missing)
        elif end < start:
            yield Problem(tr("The project end lies before the project start."), "project_end")
        elif (end - start).days >= MOST_DAYS:
            message = tr("A project can last at most {most} days.", most=MOST_DAYS)
            yield Problem(message, "project_end")


def _variance_to_mean(mean: float, sd: float | None) -> float:
    return 1.0 if sd is None or mean == 0 else sd**2 / mean
