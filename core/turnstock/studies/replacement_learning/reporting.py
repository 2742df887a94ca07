"""The report: the recommendation in words, its caveats, and its data."""

from collections.abc import Iterator, Sequence
from typing import Any

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.progress import Progress
from turnstock.common.report import Format, Report, show
from turnstock.common.sheets import Inputs
from turnstock.studies.replacement_learning import STUDY
from turnstock.studies.replacement_learning.analysis import (
    Analysis,
    analyse,
    baseline_total,
    clear_saving,
    mean_of,
)
from turnstock.studies.replacement_learning.case import Case
from turnstock.studies.replacement_learning.charts import charts_of
from turnstock.studies.replacement_learning.glance import glance_of
from turnstock.studies.replacement_learning.inputs import COMPONENTS, SETTINGS
from turnstock.studies.replacement_learning.tables import tables_of
from turnstock.studies.replacement_learning.wording import duration, replacing
from turnstock.studies.reports import Summary, figures, report_of
from turnstock.studies.shared import as_estimate, in_steps, scaled

_LONG_LIFE = 400  # periods
_MOST_CHARTED = 5


def run(inputs: Inputs, evaluate_only: bool, progress: Progress) -> Report:
    settings, analyses = inputs.settings(SETTINGS), []
    for component, step in in_steps(inputs.rows(COMPONENTS), progress):
        step.report(0, tr("Working out the policies for {name}", name=component.name))
        analyses.append(analyse(Case.of(inputs, component), settings, evaluate_only, step))
    notes = [note for each in analyses for note in _notes(each)]
    if len(analyses) > _MOST_CHARTED:
        notes.append(tr("The charts are for the first {n} components.", n=_MOST_CHARTED))
    summaries = [_summary(each, evaluate_only) for each in analyses]
    gains_nothing = not evaluate_only and clear_saving(analyses) is None
    return report_of(
        STUDY,
        _todays_cost(analyses) if evaluate_only else _recommendation(analyses),
        summary=summaries,
        notes=notes,
        warnings=[warning for each in analyses for warning in _warnings(each)],
        tables=tables_of(analyses),
        charts=[chart for each in analyses[:_MOST_CHARTED] for chart in charts_of(each)],
        data={"components": [_data(each) for each in analyses]},
        glance=glance_of(analyses, evaluate_only),
        advised=map(Summary.unchanged, summaries) if gains_nothing else None,
    )


def _summary(analysis: Analysis, evaluate_only: bool) -> Summary:
    component = analysis.case.component
    current, advised = (
        scaled(as_estimate(analysis.costs[policy]), component.systems)
        for policy in (analysis.baseline, analysis.recommended)
    )
    best = () if evaluate_only else (advised, analysis.saving)
    return Summary(component.name, "horizon", current, *best)


def _baseline_words(analyses: Sequence[Analysis]) -> str:
    if all(each.baseline == "myopic" for each in analyses):
        return tr("never running a part longer to learn")
    return tr("today's practice")


def _todays_cost(analyses: Sequence[Analysis]) -> str:
    return tr(
        "With {practice}, all systems together cost {cost} until retirement.",
        practice=_baseline_words(analyses),
        cost=formats.money(baseline_total(analyses)),
    )


def _recommendation(analyses: Sequence[Analysis]) -> str:
    saving, baseline = clear_saving(analyses), baseline_total(analyses)
    words = {"advice": _advice(analyses), "practice": _baseline_words(analyses)}
    if saving is None:
        return tr("{advice}: there is no clear saving over {practice}.", **words)
    return tr(
        "{advice}: until retirement this saves {saving} ({share}) over {practice}.",
        saving=show(saving if saving.standard_error else saving.mean, Format.MONEY),
        share=formats.percent(saving.mean / baseline, 1),
        **words,
    )


def _advice(analyses: Sequence[Analysis]) -> str:
    advice = replacing(analyses)
    if any(each.recommended == "pooled" for each in analyses):
        return tr("{advice}, and keep learning from the records of all systems", advice=advice)
    return tr("{advice}, and keep learning from every part", advice=advice)


def _notes(analysis: Analysis) -> Iterator[str]:
    case, age = analysis.case, analysis.next_age
    name = case.component.name
    if case.history:
        yield tr(
            "{name}: the history moves the chance that parts are weak from {before} to {after}.",
            name=name,
            before=formats.percent(case.component.chance_weak),
            after=formats.chance(case.belief),
        )
    if due := sum(part.replace_now for part in analysis.running):
        yield trn(
            "{name}: replace {n} running part now.",
            "{name}: replace {n} running parts now.",
            due,
            name=name,
        )
    if 0 < case.belief < 1:
        if age and age > analysis.myopic_age:
            yield tr(
                "{name}: it pays to run the next part longer. Without an eye on learning and "
                "retirement, you would replace it after {age}.",
                name=name,
                age=duration(analysis.myopic_age, case.component),
            )
        yield tr(
            "{name}: a test that tells weak from strong for certain is worth at most {value}.",
            name=name,
            value=show(analysis.value_of_test, Format.MONEY),
        )
    if case.component.systems == 2 and "joint" not in analysis.costs:
        yield tr(
            "{name}: deciding for both systems together is left out, as it would take too long. "
            "Count in longer periods to see it.",
            name=name,
        )


def _warnings(analysis: Analysis) -> Iterator[str]:
    component, lifetimes = analysis.case.component, analysis.case.lifetimes
    if not lifetimes.wears_out:
        yield tr(
            "{name} does not fail more often as it ages, so a planned replacement cannot pay.",
            name=component.name,
        )
    if lifetimes.age_reached_by(0.01) > _LONG_LIFE:
        yield tr(
            "{name} can last over {count} periods. Counting in longer periods makes the study "
            "much quicker.",
            name=component.name,
            count=_LONG_LIFE,
        )
    if not lifetimes.long_life_points_to_strong:
        yield tr(
            "For {name}, a longer life does not always point to strong parts. The results hold, "
            "but check the lifetimes.",
            name=component.name,
        )
    if len(analysis.running) > component.systems:
        yield tr(
            "The history of {name} has more running parts ({parts}) than you entered systems "
            "({systems}).",
            name=component.name,
            parts=len(analysis.running),
            systems=component.systems,
        )


def _data(analysis: Analysis) -> dict[str, Any]:
    return {
        "component": analysis.case.component.name,
        "belief": analysis.case.belief,
        "replacement_age": analysis.next_age,
        **{f"{policy}_cost": mean_of(cost) for policy, cost in analysis.costs.items()},
        **figures("pooled_cost", analysis.costs[analysis.recommended]),
        "value_of_information": mean_of(analysis.costs["optimal"])
        - mean_of(analysis.costs["known"]),
        "thresholds": analysis.thresholds,
        "running_parts": [
            {
                "system": part.record.system,
                "age": part.record.age,
                "replace": part.replace_now,
                "cost": part.cost,
            }
            for part in analysis.running
        ],
    }
