"""The report: the recommendation in words, its caveats, and its data."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.progress import Progress
from turnstock.common.report import Report
from turnstock.common.sheets import Inputs
from turnstock.studies.long_term_plan import STUDY
from turnstock.studies.long_term_plan.charts import charts_of
from turnstock.studies.long_term_plan.comparison import Comparison, finite
from turnstock.studies.long_term_plan.glance import glance_of
from turnstock.studies.long_term_plan.inputs import HISTORY, LONGEST_INTERVAL, MY_PLAN, SHEETS
from turnstock.studies.long_term_plan.solving import solve
from turnstock.studies.long_term_plan.tables import tables_of
from turnstock.studies.long_term_plan.wording import (
    HALF_A_CENT,
    free_wear,
    own_plan_standing,
    plan_words,
    possessions,
)
from turnstock.studies.reports import Summary, report_of


def run(inputs: Inputs, evaluate_only: bool, progress: Progress) -> Report:
    return report_on(inputs, Comparison.of(inputs, solve(inputs, evaluate_only, progress)))


def report_on(inputs: Inputs, comparison: Comparison, last_move: str = "") -> Report:
    totals = {key: finite(costing.total) for key, costing in comparison.strategies.items()}
    best = (totals["optimal"], comparison.saving("optimal")) if "optimal" in totals else ()
    charts = list(charts_of(comparison))
    return report_of(
        STUDY,
        _headline(comparison),
        summary=[Summary("", "horizon", totals["current"], *best)],
        notes=_notes(comparison),
        warnings=[*_plan_warnings(comparison), *_curve_warnings(inputs, comparison)],
        tables=tables_of(comparison),
        charts=charts,
        data={**_data(comparison), "inputs_fingerprint": fingerprint(inputs)},
        glance=glance_of(comparison, timeline=charts[0], last_move=last_move),
    )


def fingerprint(inputs: Inputs) -> str:
    """A digest of the inputs that the search depends on, which are all but the planner's plan."""
    values = [
        [
            float(value) if isinstance(value, int) else value  # 80 and 80.0 are the same input
            for row in inputs.rows(sheet)
            for value in vars(row).values()
        ]
        for sheet in SHEETS
        if sheet is not MY_PLAN
    ]
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]


def _headline(comparison: Comparison) -> str:
    current, best = comparison.strategies["current"], comparison.solution.best
    weeks = formats.number(comparison.line.weeks)
    if best is None:
        if finite(current.total) is None:
            return tr("Today's intervals lead to too many failures to count.")
        return tr(
            "Today's intervals cost {cost} in {weeks} weeks, with {possessions}.",
            cost=formats.money(current.total),
            weeks=weeks,
            possessions=possessions(len(current.possessions)),
        )
    words = {
        "plan": plan_words(best),
        "possessions": possessions(len(comparison.strategies["optimal"].possessions)),
        "weeks": weeks,
    }
    saving = comparison.saving("optimal")
    if saving is None:
        return tr(
            "Follow {plan}, with {possessions} in {weeks} weeks: today's intervals lead to too "
            "many failures to count.",
            **words,
        )
    if saving >= HALF_A_CENT:
        return tr(
            "Follow {plan}, with {possessions} in {weeks} weeks: it saves {saving} ({share}) "
            "over today's intervals.",
            saving=formats.money(saving),
            share=formats.percent(saving / max(abs(current.total), saving), 1),
            **words,
        )
    if current.breaches:
        return tr(
            "Follow {plan}, with {possessions} in {weeks} weeks: it keeps the limits that "
            "today's intervals break, for {extra} more.",
            extra=formats.money(max(-saving, 0)),
            **words,
        )
    return tr("Keep today's intervals: {plan} saves nothing over them.", plan=words["plan"])


def _notes(comparison: Comparison) -> Iterator[str]:
    best = comparison.solution.best
    if best and best.proven:
        yield tr(
            "The plan costs {cost}. No plan within the limits is cheaper: the gap is 0%.",
            cost=formats.money(best.cost),
        )
    elif best:
        yield tr(
            "The plan costs {cost}. A cheaper one may exist, but it saves at most {amount}: "
            "the gap is {gap}.",
            cost=formats.money(best.cost),
            amount=formats.money(best.cost - best.lower_bound),
            gap=formats.percent(max(best.gap, 0.0001), 2),
        )
    if "my_plan" in comparison.strategies:
        yield tr("Your own plan costs {standing}.", standing=own_plan_standing(comparison))
    if best and not comparison.solution.fixed:
        yield tr("There are no matched fixed intervals: each one runs into a closed week.")
    yield from free_wear(comparison)


def _plan_warnings(comparison: Comparison) -> Iterator[str]:
    for strategy, costing in comparison.strategies.items():
        if costing.breaches and strategy in ("current", "optimal", "my_plan"):
            yield trn(
                "{strategy}: {n} limit is broken. {first}",
                "{strategy}: {n} limits are broken. The first: {first}",
                len(costing.breaches),
                strategy=comparison.label(strategy),
                first=costing.breaches[0].message,
            )
        if finite(costing.total) is None:
            yield tr(
                "{strategy}: there are too many failures to count, so its cost is left empty.",
                strategy=comparison.label(strategy),
            )
    for asset in comparison.line.assets:
        if asset.row.hours > comparison.line.hours_allowed:
            yield tr(
                "{name} can never be serviced: its job takes more hours than a possession has.",
                name=asset.row.name,
            )


def _curve_warnings(inputs: Inputs, comparison: Comparison) -> Iterator[str]:
    for asset, observed in zip(comparison.line.assets, comparison.observed, strict=True):
        if not 1 < asset.best_interval < LONGEST_INTERVAL:
            yield tr(
                "The cheapest interval for {name} is at the edge of the range tried, 1 to "
                "{longest} weeks. Check its curve and its costs.",
                name=asset.row.name,
                longest=formats.number(LONGEST_INTERVAL),
            )
        if 0 < observed.oldest_age < asset.best_interval:
            yield tr(
                "The cheapest interval for {name} is {interval} weeks, but your records stop at "
                "{oldest} weeks after a service. Beyond that the curve is a guess.",
                name=asset.row.name,
                interval=formats.number(asset.best_interval, 0),
                oldest=formats.number(observed.oldest_age, 0),
            )
    dropped = sum(observed.dropped_rows for observed in comparison.observed)
    dropped += sum(row.type is None for row in inputs.rows(HISTORY))
    if dropped:
        yield tr(
            "Rows left out of the history: {count}. They are incomplete, come after its last "
            "day, or are failures before the asset's first service.",
            count=formats.number(dropped),
        )


def _data(comparison: Comparison) -> dict[str, Any]:
    assets, best = comparison.line.assets, comparison.solution.best
    return {
        "strategies": {
            strategy: {
                "total_cost": finite(costing.total),
                "possessions": len(costing.possessions),
                "failure_cost": finite(costing.failure_costs.sum()),
                "service_cost": float(costing.service_costs.sum()),
                "possession_cost": float(costing.possession_costs.sum()),
                "end_charge": costing.end_charge,
                "expected_failures": finite(costing.failures.sum()),
                "jobs": costing.jobs,
                "saving": comparison.saving(strategy),
                "job_weeks": {
                    asset.row.name: list(weeks)
                    for asset, weeks in zip(assets, costing.plan, strict=True)
                },
                "broken_limits": [breach.message for breach in costing.breaches],
            }
            for strategy, costing in comparison.strategies.items()
        },
        "lower_bound": best.lower_bound if best else None,
        "gap": best.gap if best else None,
        "proven": best.proven if best else False,
        "best_intervals": {asset.row.name: asset.best_interval for asset in assets},
        # Through JSON, so that it is the same before and after it has been stored.
        "solution": json.loads(json.dumps(asdict(comparison.solution))),
    }
