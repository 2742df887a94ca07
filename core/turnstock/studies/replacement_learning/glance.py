"""The answer at a glance: the age to replace at, beside today's, and how that saves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.report import Glance, Marker, XYChart
from turnstock.common.states import Action, State
from turnstock.studies.replacement_learning.analysis import (
    Analysis,
    baseline_total,
    clear_saving,
    mean_of,
)
from turnstock.studies.replacement_learning.charts import survival_chart
from turnstock.studies.replacement_learning.wording import duration, moment, replacing
from turnstock.studies.reports import as_today, capped, rough, with_saving

_MOST_SYSTEMS_NAMED = 4
_SURELY_STRONG, _SURELY_WEAK = 0.0, 1.0


def glance_of(analyses: Sequence[Analysis], evaluate_only: bool) -> Glance:
    ranked = sorted(analyses, key=lambda each: -mean_of(each.saving))
    chart, notes = _lifetimes(ranked[0], evaluate_only), list(_stand_in_age(analyses))
    if evaluate_only:
        cost = _until_retirement(baseline_total(analyses), analyses)
        headline = tr("Today's practice costs about {cost}.", cost=cost)
        return Glance(headline, capped(list(map(_as_it_is, ranked))), chart=chart, notes=notes)
    advice, learning = replacing(analyses), list(_learning(ranked))
    if learning:
        advice = tr("{advice} and keep learning", advice=advice)
    if saving := clear_saving(analyses):
        headline = with_saving(advice, _until_retirement(saving.mean, analyses))
        notes.insert(0, _reason(ranked[0], is_named=len(analyses) > 1))
    else:
        headline = tr("{advice}: that makes no clear difference in cost.", advice=advice)
    ages = capped(list(map(_next_part, ranked)), most=3)
    return Glance(headline, [*ages, *_due_now(ranked), *learning], None, chart, notes)


def _until_retirement(amount: float, analyses: Sequence[Analysis]) -> str:
    spans = {duration(each.case.periods, each.case.component) for each in analyses}
    if len(spans) == 1:
        return tr("{amount} in {period}", amount=rough(amount), period=spans.pop())
    return tr("{amount} until the fleet retires", amount=rough(amount))


def _todays_age(analysis: Analysis) -> int:
    return analysis.case.component.current_age or analysis.myopic_age


def _todays_rule(analysis: Analysis) -> str:
    age = duration(_todays_age(analysis), analysis.case.component)
    if analysis.baseline == "current":
        return tr("replace after {age}", age=age)
    return tr("assumed to be after {age}", age=age)


def _as_it_is(analysis: Analysis) -> Action:
    title = f"{analysis.case.component.name}: {_todays_rule(analysis)}"
    return Action(title, state=State.QUIET, icon="timer-sand")


def _next_part(analysis: Analysis) -> Action:
    is_as_today = analysis.next_age == analysis.case.component.current_age is not None
    state = State.GOOD if is_as_today else State.ACTION
    today = as_today(_todays_rule(analysis))
    return Action(replacing([analysis]), today, state=state, icon="timer-sand")


def _due_now(analyses: Sequence[Analysis]) -> Iterator[Action]:
    due = []
    for analysis in analyses:
        component = analysis.case.component
        for record in (part.record for part in analysis.running if part.replace_now):
            is_named = len(analyses) > 1 or not record.system
            where = ", ".join(filter(None, [component.name * is_named, record.system]))
            due.append(f"{where} ({duration(record.age, component)})")
    if due:
        title = trn("Replace {n} running part now", "Replace {n} running parts now", len(due))
        if len(due) > _MOST_SYSTEMS_NAMED:
            due[_MOST_SYSTEMS_NAMED:] = [tr("{n} more", n=len(due) - _MOST_SYSTEMS_NAMED)]
        yield Action(title, f"{formats.listing(due)}.", icon="wrench-outline")


def _is_unsure(analysis: Analysis) -> bool:
    return _SURELY_STRONG < analysis.case.belief < _SURELY_WEAK


def _learning(analyses: Sequence[Analysis]) -> Iterator[Action]:
    if not any(map(_is_unsure, analyses)):
        return
    detail = tr("The best age shifts as you learn how good the parts are.")
    analysis, component = analyses[0], analyses[0].case.component
    strong, weak = analysis.best_age(_SURELY_STRONG), analysis.best_age(_SURELY_WEAK)
    if len(analyses) == 1:
        if strong == weak:
            return
        detail = tr(
            "The saving counts on it. If the parts prove strong, replace after {strong}; if "
            "weak, after {weak}. The chance of weak parts is now {chance}.",
            strong=moment(strong, component),
            weak=moment(weak, component),
            chance=formats.chance(analysis.case.belief),
        )
    title = tr("Add every replacement to the history, and run this again")
    yield Action(title, detail, icon="notebook-edit-outline")


def _reason(analysis: Analysis, is_named: bool) -> str:
    """From where today's age lies, against the ages that suit the parts that one may have."""
    component, today = analysis.case.component, _todays_age(analysis)
    beliefs = (_SURELY_STRONG, _SURELY_WEAK) if _is_unsure(analysis) else (analysis.case.belief,)
    ages = [analysis.best_age(belief) or math.inf for belief in beliefs]
    gains = []
    if max(ages) > today:
        cost = rough(component.planned_cost)
        gains.append(
            tr(
                "parts that can last longer stay in, so you replace fewer, at {cost} each",
                cost=cost,
            )
        )
    if min(ages) < today:
        cost = rough(component.failure_cost)
        gains.append(
            tr(
                "if they prove weak, you replace sooner and avoid failures of {cost} each",
                cost=cost,
            )
        )
    if analysis.baseline == "myopic" and _is_unsure(analysis):
        gains = [tr("you find out sooner how good the parts are, and which age suits them")]
    gain = "; ".join(gains) or tr("no part is replaced needlessly just before the fleet retires")
    why = tr("Why: {gain}.", gain=gain)
    return tr("{why} That is for {code}.", why=why, code=component.name) if is_named else why


def _stand_in_age(analyses: Sequence[Analysis]) -> Iterator[str]:
    if any(each.baseline == "myopic" for each in analyses):
        yield tr(
            "Where today's replacement age is empty, the age that looks cheapest at each "
            "replacement stands in for it."
        )


def _lifetimes(analysis: Analysis, evaluate_only: bool) -> XYChart:
    ages = {_todays_age(analysis): tr("Now")}
    if analysis.next_age and not evaluate_only:
        ages[analysis.next_age] = tr("Advice")
    chart = survival_chart(analysis)
    oldest = chart.series[0].x[-1]
    return replace(
        chart, markers=[Marker(name, x=age) for age, name in ages.items() if age <= oldest]
    )
