"""Puts a study's report together, with the summary that is alike in every study's JSON."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from turnstock.common import formats
from turnstock.common.estimates import Estimate
from turnstock.common.language import tr
from turnstock.common.report import Chart, Glance, Report, Table
from turnstock.common.states import Figure
from turnstock.studies.frame import Study
from turnstock.studies.shared import Cost, as_estimate, summed


@dataclass(frozen=True)
class Summary:
    """What one part, fault code or line costs. None is what was not, or cannot be, worked out."""

    name: str
    cost_per: Literal["year", "horizon", "job"]
    current: Cost | None
    best: Cost | None = None
    saving: Cost | None = None  # not left to subtraction: on shared runs its margin is far smaller

    def data(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "cost_per": self.cost_per,
            **figures("current_cost", self.current),
            **figures("best_cost", self.best),
            **figures("saving", self.saving),
        }


def figures(key: str, value: float | Estimate | None) -> dict[str, float | None]:
    """A value with its standard error, which is 0 if nothing was simulated."""
    if value is None:
        return {key: None, f"{key}_se": None}
    estimate = as_estimate(value)
    return {key: estimate.mean, f"{key}_se": estimate.standard_error}


def report_of(
    study: Study,
    headline: str,
    *,
    summary: Iterable[Summary],
    notes: Iterable[str] = (),
    warnings: Iterable[str] = (),
    tables: Iterable[Table] = (),
    charts: Iterable[Chart] = (),
    data: Mapping[str, Any] | None = None,
    glance: Glance | None = None,
) -> Report:
    summaries = list(summary)
    everything = {**(data or {}), "summary": [each.data() for each in summaries]}
    return Report(
        tr(study.title), headline, [*notes], [*warnings], [*tables], [*charts], everything,
        _at_a_glance(summaries), glance=glance,
    )  # fmt: skip


def _at_a_glance(summaries: Sequence[Summary]) -> list[Figure]:
    """Of all together. Costs per job do not add up, so those are of the one that gains most."""
    if not summaries:
        return []
    periods = {"year": tr("a year"), "horizon": tr("over the whole period"), "job": tr("a job")}
    note = periods[summaries[0].cost_per]
    digits = 2 if summaries[0].cost_per == "job" else None
    if summaries[0].cost_per == "job":
        summaries = [max(summaries, key=lambda one: as_estimate(one.saving or 0.0).mean)]
        note = f"{note}, {summaries[0].name}"
    found = []
    for label, icon, costs in (
        (tr("Today's practice"), "history", [one.current for one in summaries]),
        (tr("With the advice"), "lightbulb-on-outline", [one.best for one in summaries]),
        (tr("Saving"), "piggy-bank-outline", [one.saving for one in summaries]),
    ):
        known = [as_estimate(cost) for cost in costs if cost is not None]
        if len(known) == len(costs) and math.isfinite((total := summed(known)).mean):
            is_clear = abs(total.mean) >= total.margin
            shown = (formats.money(total.mean, digits), note) if is_clear else (tr("not clear"), "")
            found.append(Figure(label, icon, *shown))
    return found
