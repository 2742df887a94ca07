"""From checked inputs to the report."""

from collections.abc import Sequence
from typing import Any

from turnstock.common.errors import Problem, refuse
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.common.report import Report
from turnstock.common.sheets import Inputs
from turnstock.studies.reports import Summary, figures, report_of
from turnstock.studies.shared import in_steps
from turnstock.studies.threshold_and_stock import STUDY
from turnstock.studies.threshold_and_stock.advice import (
    caveats,
    headline,
    recommendation,
    warnings_for,
)
from turnstock.studies.threshold_and_stock.analysis import Analysis, Outcome, Role, analyse
from turnstock.studies.threshold_and_stock.charts import charts_of
from turnstock.studies.threshold_and_stock.glance import glance_of
from turnstock.studies.threshold_and_stock.inputs import PARTS
from turnstock.studies.threshold_and_stock.model import cases_of
from turnstock.studies.threshold_and_stock.tables import tables_of

_PARTS_CHARTED = 5


def run(inputs: Inputs, evaluate_only: bool, progress: Progress) -> Report:
    cases = cases_of(inputs)
    if evaluate_only:
        message = tr("To score today’s policy, enter its threshold, reorder level and quantity.")
        refuse(
            Problem(message, "current_threshold", PARTS.name, record)
            for record, case in enumerate(cases)
            if case.current is None
        )
    analyses = [
        analyse(case, evaluate_only, step)
        for case, step in in_steps(cases, progress.within(0, 0.85))
    ]
    by_cost = sorted(analyses, key=lambda each: -each.yearly(each.advice.cost).mean)
    charted = in_steps(by_cost[:_PARTS_CHARTED], progress.within(0.85, 1))
    charts = [chart for analysis, step in charted for chart in charts_of(analysis, step)]
    progress.report(1)
    return report_of(
        STUDY,
        headline(analyses),
        summary=[_summary(each, Role.BEST) for each in analyses],
        notes=_notes(analyses),
        warnings=[warning for analysis in analyses for warning in warnings_for(analysis)],
        tables=tables_of(analyses),
        charts=charts,
        data={"parts": [_part_data(analysis) for analysis in analyses]},
        glance=glance_of(analyses),
        advised=None if evaluate_only else [_summary(each, each.advised) for each in analyses],
    )


def _summary(analysis: Analysis, chosen: Role) -> Summary:
    costs = {role: analysis.yearly(outcome.cost) for role, outcome in analysis.outcomes.items()}
    current, best = costs.get(Role.CURRENT), costs.get(chosen)
    saving = analysis.yearly_saving(chosen, Role.CURRENT) if current and best else None
    return Summary(analysis.case.part.name, "year", current, best, saving)


def _notes(analyses: Sequence[Analysis]) -> list[str]:
    notes = [recommendation(each) for each in analyses] if len(analyses) > 1 else []
    notes.append(
        tr("These figures are simulated: 19 times in 20, the true average lies within the ±.")
    )
    notes += caveats(analyses)
    if len(analyses) > _PARTS_CHARTED:
        notes.append(tr("The charts show the {n} parts that cost most.", n=_PARTS_CHARTED))
    return notes


def _part_data(analysis: Analysis) -> dict[str, Any]:
    outcomes = analysis.outcomes
    return {
        "part": analysis.case.part.name,
        **{
            role.value: _outcome_data(outcomes[role]) if role in outcomes else None for role in Role
        },
        "recommended": analysis.advised.value if Role.BEST in outcomes else None,
        "runs": analysis.case.final_runs,
    }


def _outcome_data(outcome: Outcome) -> dict[str, Any]:
    policy = outcome.policy
    return {
        "threshold": None if policy.runs_to_failure else policy.threshold,
        "reorder_level": policy.reorder_level,
        "order_quantity": policy.order_quantity,
        "maximum_stock": policy.maximum_stock,
        **figures("cost", outcome.cost),
        "counters": {count.name.lower(): value.mean for count, value in outcome.counts.items()},
    }
