"""Vary one or two settings over a grid, and simulate every point on the same random numbers."""

import itertools
import time
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from turnstock.common import formats
from turnstock.common.errors import InputError
from turnstock.common.language import tr
from turnstock.common.progress import Progress, map_on_cores
from turnstock.common.report import Report
from turnstock.plan.care import MINIMUMS
from turnstock.scenarios.runs import Run, confirming, simulate
from turnstock.scenarios.scenario import Scenario
from turnstock.scenarios.simulator.patterns import last_day
from turnstock.scenarios.sweeping.grid import Axis, Point, Result, check_sweep, usual_range
from turnstock.scenarios.sweeping.report import own_policy, sweep_report, with_confirmation

__all__ = ["Axis", "check_sweep", "sweep", "usual_range"]

_SECONDS_BETWEEN_UPDATES = 1.5
_SECONDS_TO_FIRST_PICTURE = 0.3
_ROUGH_PATTERNS = 6


def sweep(
    scenario: Scenario,
    axes: Sequence[Axis],
    policies: Sequence[str],
    run: Run,
    progress: Progress | None = None,
    *,
    previews: bool = False,
    confirms: bool = False,
) -> Report:
    """Shares the report so far as the points come in; with `previews`, a rough one at once.

    Tuning every point would take too long, so `confirms` tunes only for the cheapest.
    """
    check_sweep(scenario, axes, len(policies), run.sample.patterns)
    progress = progress or Progress()
    names = [axis.field.name for axis in axes]
    grid = list(itertools.product(*(axis.values for axis in axes)))
    one_core = replace(run, cores=1, tunes=False)  # the points share out the cores

    def visit(base: Scenario, its_run: Run, values: tuple[float, ...]) -> Point:
        try:
            varied = base.varied(dict(zip(names, values, strict=True)))
            _check_all_jobs_count(base, varied)
            outcomes = simulate(varied, policies, its_run, progress.silent())
        except InputError as error:
            return Point(values, {}, str(error))
        return Point(values, {name: Result.of(one) for name, one in outcomes.items()})

    points: dict[tuple[float, ...], Point] = {}
    shown = time.monotonic() - _SECONDS_BETWEEN_UPDATES + _SECONDS_TO_FIRST_PICTURE

    def share(headline: str, *, at_once: bool = False) -> None:
        nonlocal shown
        if at_once or time.monotonic() - shown > _SECONDS_BETWEEN_UPDATES:
            so_far = [points[values] for values in grid if values in points]
            progress.share(
                replace(sweep_report(scenario, axes, policies, so_far), headline=headline)
            )
            shown = time.monotonic()

    progress.report(0, tr("Simulating…"))
    if previews and run.sample.patterns > _ROUGH_PATTERNS and not run.given:
        untuned = replace(scenario, settings=scenario.settings.changed(dict.fromkeys(MINIMUMS)))
        rough = replace(one_core, sample=replace(run.sample, patterns=_ROUGH_PATTERNS))
        work = partial(visit, untuned, rough)
        for point in map_on_cores(work, _coarse_first(axes), progress.within(0, 0.05), run.cores):
            points[point.values] = point
            share(tr("A rough first picture…"), at_once=len(points) == len(grid))
    work, step = partial(visit, scenario, one_core), progress.within(0.05, 0.85 if confirms else 1)
    for done, point in enumerate(map_on_cores(work, grid, step, run.cores), start=1):
        points[point.values] = point
        headline = tr("{done} of {all} points are done.", done=done, all=len(grid))
        share(headline, at_once=len(points) == 1)
    report = sweep_report(scenario, axes, policies, [points[values] for values in grid])
    own = own_policy(scenario, policies)
    if confirms and (possible := [point for point in points.values() if point.results]):
        progress.share(report)
        cheapest = min(possible, key=lambda point: point.results[own].cost.mean)
        best = scenario.varied(dict(zip(names, cheapest.values, strict=True)))
        fresh = confirming(run)
        now, then = (
            simulate(one, [own], fresh, progress.within(*span))[own]
            for one, span in ((scenario, (0.85, 0.9)), (best, (0.9, 1)))
        )
        present = _present_point(scenario, names, possible)
        for checked, outcome in ((cheapest, then), (present, now)):
            if checked:  # so that the table never gives the same case another figure
                results = {**checked.results, own: Result.of(outcome)}
                points[checked.values] = replace(checked, results=results)
        report = sweep_report(scenario, axes, policies, [points[values] for values in grid])
        played = [(one, one.results[own]) for one in map(points.__getitem__, grid) if one.results]
        checked_ends = (present, now), (cheapest, then)
        return with_confirmation(report, scenario.settings, axes, played, *checked_ends)
    return report


def _check_all_jobs_count(base: Scenario, varied: Scenario) -> None:
    """An end that leaves planned jobs out would look cheap."""
    if varied.settings.project_end != base.settings.project_end and varied.jobs_past_end:
        message = tr("Not every train can have its job by {day}.")
        raise InputError(message.format(day=formats.full_date(last_day(varied.case))))


def _present_point(scenario: Scenario, names: Sequence[str], points: list[Point]) -> Point | None:
    settings, roughness = scenario.settings, scenario.roughness
    own = tuple(getattr(settings, name, getattr(roughness, name, None)) for name in names)
    return next((point for point in points if point.values == own), None)


def _coarse_first(axes: Sequence[Axis]) -> list[tuple[float, ...]]:
    """Every fourth value of each setting, then every second, and then the rest."""

    def fineness(places: tuple[int, ...]) -> int:
        return max((0, 2, 1, 2)[place % 4] for place in places)

    grid = sorted(itertools.product(*(range(len(axis.values)) for axis in axes)), key=fineness)
    return [tuple(axis.values[at] for axis, at in zip(axes, one, strict=True)) for one in grid]
