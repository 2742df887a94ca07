"""From checked inputs to the report."""

from collections.abc import Iterator, Sequence
from typing import Any

from turnstock.common import formats
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.common.report import Report
from turnstock.common.sheets import Inputs
from turnstock.studies.first_visit_kit import STUDY
from turnstock.studies.first_visit_kit.analysis import Analysis, analyse
from turnstock.studies.first_visit_kit.charts import charts_of
from turnstock.studies.first_visit_kit.glance import glance_of
from turnstock.studies.first_visit_kit.inputs import FAULTS, SETTINGS
from turnstock.studies.first_visit_kit.jobs import jobs_of
from turnstock.studies.first_visit_kit.model import Score
from turnstock.studies.first_visit_kit.tables import excess, tables_of
from turnstock.studies.first_visit_kit.wording import missing_kits, parts_in, share_of_jobs
from turnstock.studies.reports import Summary, report_of

_FAULTS_CHARTED = 10


def run(inputs: Inputs, evaluate_only: bool, progress: Progress) -> Report:
    seconds = inputs.settings(SETTINGS).time_limit
    analyses = []
    for index, job in enumerate(jobs_of(inputs)):
        activity = tr("Choosing the kit for {code}", code=job.fault.fault_code)
        progress.report(index / len(inputs.rows(FAULTS)), activity)
        analyses.append(analyse(job, evaluate_only, seconds, progress))
    progress.report(1)
    charted = sorted(analyses, key=lambda each: each.saving, reverse=True)[:_FAULTS_CHARTED]
    return report_of(
        STUDY,
        _headline(analyses),
        summary=map(_summary, analyses),
        notes=_notes(analyses),
        warnings=[warning for analysis in analyses for warning in _warnings(analysis)],
        tables=tables_of(analyses),
        charts=[chart for analysis in charted for chart in charts_of(analysis)],
        data={"faults": [_fault_data(analysis) for analysis in analyses]},
        glance=glance_of(analyses),
    )


def _summary(analysis: Analysis) -> Summary:
    best = (analysis.advice.cost, analysis.saving) if analysis.solution else ()
    return Summary(analysis.job.fault.fault_code, "job", analysis.current.cost, *best)


def _headline(analyses: Sequence[Analysis]) -> str:
    count = len(analyses)
    if count == 1:
        return _recommendation(analyses[0])
    if analyses[0].solution is None:
        costs = [analysis.current.cost for analysis in analyses]
        low, high = formats.money(min(costs)), formats.money(max(costs))
        return tr(
            "Today’s kits for these {n} fault codes cost from {low} to {high} per job.",
            n=count,
            low=low,
            high=high,
        )
    changed = [each for each in analyses if each.needs_change]
    if not changed:
        return tr("Keep today’s kits for all {n} fault codes: none better was found.", n=count)
    first = max(changed, key=lambda each: each.saving)
    return tr(
        "Change the kit for {changed} of the {n} fault codes, first for {code}: {advice}.",
        changed=len(changed),
        n=count,
        code=first.job.fault.fault_code,
        advice=_change(first),
    )


def _recommendation(analysis: Analysis) -> str:
    job, advice = analysis.job, analysis.advice
    code = job.fault.fault_code
    if analysis.needs_change:
        return f"{code}: {_change(analysis)}."
    values = {
        "code": code,
        "parts": parts_in(job, advice.kit),
        "share": share_of_jobs(advice.fix_chance),
        "cost": formats.money(advice.cost),
    }
    if analysis.solution is None:
        return tr(
            "{code}: today you send {parts}, which fixes {share} of jobs at the first visit and "
            "costs {cost} per job.",
            **values,
        )
    return tr(
        "{code}: keep sending {parts}, which fixes {share} of jobs at the first visit and costs "
        "{cost} per job.",
        **values,
    )


def _change(analysis: Analysis) -> str:
    saving = analysis.saving
    parts = parts_in(analysis.job, analysis.advice.kit)
    if analysis.solution and not analysis.solution.proven:
        parts = tr("{parts} (the best found)", parts=parts)
    values = {
        "parts": parts,
        "share": share_of_jobs(analysis.advice.fix_chance),
        "amount": formats.money(abs(saving)),
    }
    if saving < -analysis.job.problem.tie:
        return tr(
            "send {parts}, which meets your target by fixing {share} of jobs at the first visit, "
            "for {amount} per job more than today",
            **values,
        )
    return tr(
        "send {parts}, which fixes {share} of jobs at the first visit and saves {amount} per job "
        "over today",
        **values,
    )


def _notes(analyses: Sequence[Analysis]) -> Iterator[str]:
    if 1 < len(analyses) <= _FAULTS_CHARTED:
        yield from map(_recommendation, analyses)
    yield tr(
        "The cost per job counts what a kit can change: shipping it, unused parts and second "
        "visits. The cost breakdown adds the rest of the bill."
    )
    yield from missing_kits(analyses)
    if len(analyses) > _FAULTS_CHARTED:
        yield tr("The charts show the {n} fault codes with most to gain.", n=_FAULTS_CHARTED)


def _warnings(analysis: Analysis) -> Iterator[str]:
    job, solution = analysis.job, analysis.solution
    code = job.fault.fault_code
    if job.odd_share_total is not None:
        yield tr(
            "{code}: the weights add up to {total}, not 1, and have been scaled. If the rest are "
            "jobs that needed no part, list them too: they change the answer.",
            code=code,
            total=formats.number(job.odd_share_total),
        )
    if solution and not solution.proven:
        yield tr(
            "{code}: time ran out, so this is the best kit found. Another could save at most "
            "{amount} per job more. Allow a longer search in the settings.",
            code=code,
            amount=formats.money(solution.best.cost - solution.lower_bound, 2),
        )
    if solution is None and not analysis.current.meets(job.target):
        yield tr("{code}: today’s kit misses the first-visit fix target.", code=code)


def _fault_data(analysis: Analysis) -> dict[str, Any]:
    job, advice, solution = analysis.job, analysis.advice, analysis.solution

    def described(score: Score) -> dict[str, Any]:
        return {"kit": job.names(score.kit), "cost": score.cost, "fix_chance": score.fix_chance}

    return {
        "fault_code": job.fault.fault_code,
        **described(advice),
        "full_cost": advice.cost + job.problem.unavoidable_cost,
        "proven": solution.proven if solution else None,
        "lower_bound": solution.lower_bound if solution else None,
        "current": described(analysis.current),
        "top_kits": [
            {"size": score.size, "cost": score.cost, "excess": excess(score, advice)}
            for score in analysis.top_kits
        ],
    }
