"""Working out the study: the curves, the best plan, and how it changes with prices and wear."""

import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from turnstock.common.errors import InputError, TurnstockError
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.common.sheets import Inputs
from turnstock.studies.long_term_plan.comparison import own_plan
from turnstock.studies.long_term_plan.costing import evaluate
from turnstock.studies.long_term_plan.curves import Curve
from turnstock.studies.long_term_plan.cycles import current_practice, own_best_intervals
from turnstock.studies.long_term_plan.fitting import fit_curve
from turnstock.studies.long_term_plan.fixed_intervals import fixed_intervals
from turnstock.studies.long_term_plan.inputs import ASSET_TYPES, CURVE_MODELS, SETTINGS, AssetType
from turnstock.studies.long_term_plan.line import Asset, Line, Plan
from turnstock.studies.long_term_plan.observations import observe, shortage
from turnstock.studies.long_term_plan.search import QUICK, search
from turnstock.studies.long_term_plan.solution import Fit, Found, Solution, WhatIf

_PRICE_FACTORS = (0.1, 0.3, 3.0, 10.0)
_WEAR_FACTORS = (0.5, 2.0)
_SHARE_FOR_THE_PLAN = 0.7  # of the time limit; the what-ifs share the rest


def solve(inputs: Inputs, evaluate_only: bool, progress: Progress) -> Solution:
    rows = inputs.rows(ASSET_TYPES)
    fits = []
    for done, row in enumerate(rows):
        progress.report(0.05 * done / len(rows), tr("Working out the failure curves"))
        fits.append(_fits(inputs, row))
    curves = [_curve_to_use(*pair) for pair in zip(rows, fits, strict=True)]
    if evaluate_only:
        return Solution(curves, fits)

    line = Line.of(inputs, curves)
    progress.report(0.05, tr("Searching for the best plan"))
    started = time.monotonic()
    fixed = fixed_intervals(line)
    known = [current_practice(line), own_best_intervals(line), own_plan(inputs)]
    known.append(fixed.plan(line.weeks) if fixed else None)
    time_limit = line.settings.time_limit
    best = search(
        line, _SHARE_FOR_THE_PLAN * time_limit, progress.within(0.05, 0.8), filter(None, known)
    )
    seconds = time.monotonic() - started
    if best.plan is None:
        raise _no_plan(best)
    progress.report(0.8, tr("Trying other prices and wear"))
    what_ifs = _what_ifs(
        line, best.plan, (1 - _SHARE_FOR_THE_PLAN) * time_limit, progress.within(0.8, 1)
    )
    return Solution(curves, fits, best, seconds, fixed, list(what_ifs))


def _fits(inputs: Inputs, row: AssetType) -> list[Fit]:
    observed = observe(inputs, row.name)
    if shortage(observed):
        return []
    method = inputs.settings(SETTINGS).fit_method
    return [fit_curve(observed, model, method) for model in CURVE_MODELS]


def _curve_to_use(row: AssetType, fits: list[Fit]) -> Curve:
    if row.has_curve:
        return Curve.typed_for(row)
    allowed = [fit for fit in fits if row.model in (None, fit.curve.model)]
    return max(allowed, key=lambda fit: fit.explained_variance).curve


def _no_plan(found: Found) -> TurnstockError:
    if found.proven:
        return InputError(
            tr(
                "No plan keeps all the limits. Open more weeks, allow longer intervals or allow "
                "more hours in a possession."
            )
        )
    return TurnstockError(
        tr(
            "The search found no plan that keeps all the limits, though one may exist. "
            "Loosen the limits or allow a longer search."
        )
    )


def _what_ifs(line: Line, plan: Plan, seconds: float, progress: Progress) -> Iterator[WhatIf]:
    """As many as fit in the time."""
    deadline = time.monotonic() + seconds
    variants = list(_variants(line))
    for done, (varied, factor, variant) in enumerate(variants):
        time_left = deadline - time.monotonic()
        if time_left <= 0:
            return
        step = progress.within(done / len(variants), (done + 1) / len(variants))
        found = search(variant, time_left / (len(variants) - done), step, [plan], QUICK)
        if found.plan is not None:
            possessions = len(evaluate(variant, found.plan).possessions)
            yield WhatIf(varied, factor, possessions, found.cost, found.gap)


def _variants(line: Line) -> Iterator[tuple[Literal["price", "wear"], float, Line]]:
    if line.prices.any():
        for factor in _PRICE_FACTORS:
            yield "price", factor, replace(line, prices=factor * line.prices)
    for factor in _WEAR_FACTORS:
        assets = [Asset(asset.row, asset.curve.wearing_faster(factor)) for asset in line.assets]
        if all(asset.curve.first_fall(asset.row.age + line.weeks) is None for asset in assets):
            yield "wear", factor, replace(line, assets=assets)
