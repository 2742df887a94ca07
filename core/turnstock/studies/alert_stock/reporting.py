"""Works through the parts, and puts the advice in words, tables, charts and data."""

from collections.abc import Iterator, Sequence
from typing import Any

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.progress import Progress
from turnstock.common.report import Chart, Report
from turnstock.common.sheets import Inputs
from turnstock.studies.alert_stock import STUDY
from turnstock.studies.alert_stock.analysis import (
    Advice,
    advise,
    best_improvement,
    map_costs,
    score_today,
)
from turnstock.studies.alert_stock.charts import charts_of
from turnstock.studies.alert_stock.glance import glance_of, stand_in_level
from turnstock.studies.alert_stock.inputs import PARTS, AlertPart
from turnstock.studies.alert_stock.tables import IMPROVEMENTS, tables_of
from turnstock.studies.reports import Summary, report_of
from turnstock.studies.shared import in_steps

_MOST_NAMES = 5
_PARTS_AS_SLOW_AS_MAPS = 40


def run(inputs: Inputs, evaluate_only: bool, progress: Progress) -> Report:
    parts = inputs.rows(PARTS)
    split = len(parts) / (len(parts) + (0 if evaluate_only else _PARTS_AS_SLOW_AS_MAPS))
    advices = []
    for done, part in enumerate(parts):
        progress.report(split * done / len(parts), tr("Working out {part}", part=part.name))
        advices.append(score_today(part) if evaluate_only else advise(part))
    charts = [] if evaluate_only else list(_charts(advices, progress.within(split, 1)))
    progress.report(1)
    return report_of(
        STUDY,
        _todays_cost(advices) if evaluate_only else _recommendation(advices),
        summary=[_summary(advice, evaluate_only) for advice in advices],
        notes=_notes(advices),
        warnings=[] if evaluate_only else _warnings(parts),
        tables=tables_of(advices, evaluate_only),
        charts=charts,
        data={"parts": [_data(advice) for advice in advices]},
        glance=glance_of(advices, evaluate_only),
    )


def _summary(advice: Advice, evaluate_only: bool) -> Summary:
    best = () if evaluate_only else (advice.yearly_cost, advice.yearly_saving)
    return Summary(
        advice.part.name, "year", advice.today.cost * advice.part.periods_per_year, *best
    )


def _charts(advices: Sequence[Advice], progress: Progress) -> Iterator[Chart]:
    costliest = max(advices, key=lambda one: one.yearly_cost)
    chosen = [one for one in advices if one.part.show_charts] or [costliest]
    for advice, step in in_steps(chosen, progress):
        step.report(0, tr("Trying other alerts for {part}", part=advice.part.name))
        yield from charts_of(advice, map_costs(advice.part.situation, step))


def _todays_cost(advices: Sequence[Advice]) -> str:
    cost = formats.money(sum(one.yearly_cost for one in advices))
    return tr("Topping up to a fixed level, whatever the alerts, costs {cost} a year.", cost=cost)


def _recommendation(advices: Sequence[Advice]) -> str:
    cost = sum(one.yearly_cost for one in advices)
    saving = sum(one.yearly_saving for one in advices)
    if saving:
        advice = tr(
            "Use the top-up levels below, by number of alerts: that saves {saving} a year "
            "({share}) over today's fixed level",
            saving=formats.money(saving),
            share=formats.percent(saving / (cost + saving), 1),
        )
    else:
        advice = tr(
            "Keep to a fixed level, at {cost} a year: these alerts save nothing",
            cost=formats.money(cost),
        )
    orders = [one.order for one in advices if one.order is not None]
    if not orders:
        return f"{advice}."
    if not sum(orders):
        return tr("{advice}; order nothing today.", advice=advice)
    return trn(
        "{advice}; order {n} part today.",
        "{advice}; order {n} parts today.",
        sum(orders),
        advice=advice,
    )


def _notes(advices: Sequence[Advice]) -> Iterator[str]:
    if first := best_improvement(advices):
        quality, saving = first
        yield tr(
            "The improvement to ask for first: {improvement}. Ten points of that save another "
            "{saving} a year.",
            improvement=tr(IMPROVEMENTS[quality]).lower(),
            saving=formats.money(saving),
        )
    yield from stand_in_level(advices)
    yield tr("These are long-run averages, calculated and not simulated, so they have no margin.")


def _warnings(parts: Sequence[AlertPart]) -> Iterator[str]:
    ignored = [part.name for part in parts if part.open_alerts and not part.situation.has_alerts]
    if ignored:
        yield tr(
            "Open alerts were left out for {parts}: one of the two shares or the warning time "
            "is 0, so alerts are of no use there.",
            parts=", ".join(ignored[:_MOST_NAMES]) + ("…" if ignored[_MOST_NAMES:] else ""),
        )


def _data(advice: Advice) -> dict[str, Any]:
    """Costs, savings and emergencies are per review period."""
    result = advice.policy.performance
    return {
        "part": advice.part.part,
        "depot": advice.part.depot,
        "cost": result.cost,
        "holding_cost": result.holding_cost,
        "emergency_cost": result.emergency_cost,
        "average_stock": result.average_stock,
        "emergencies": result.emergencies,
        "order": advice.order,
        "levels": advice.policy.levels.tolist(),
        "current_cost": advice.today.cost,
        "benchmarks": {rule: other.cost for rule, other in advice.benchmarks.items()},
        "improvements": advice.improvements,
    }
