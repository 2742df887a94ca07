"""The answer at a glance: for each fault code, what to add to the kit or leave out."""

from collections.abc import Sequence

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.report import Glance
from turnstock.common.states import Action, State
from turnstock.studies.charts import spending_in, where_the_money_goes
from turnstock.studies.first_visit_kit.analysis import Analysis
from turnstock.studies.first_visit_kit.tables import cost_elements
from turnstock.studies.first_visit_kit.wording import (
    MOST_PARTS_IN_A_SENTENCE,
    missing_kits,
    parts_in,
    share_of_jobs,
)
from turnstock.studies.reports import capped, reason, rough, with_saving


def glance_of(analyses: Sequence[Analysis]) -> Glance:
    ranked = sorted(analyses, key=lambda each: (not each.needs_change, -each.saving))
    first = ranked[0]
    today = spending_in([cost_elements(first.current)])
    advised = spending_in([cost_elements(first.advice)])
    chart = where_the_money_goes(
        tr("Cost per job"), today, advised if first.needs_change else None, subject=_quoted(first)
    )
    notes = list(reason(today, advised, _per_job))
    if len(analyses) > 1:
        notes = [tr("{why} That is for {code}.", why=why, code=_quoted(first)) for why in notes]
    rows = capped([_row(each) for each in ranked], most=5)
    return Glance(_headline(ranked), rows, chart=chart, notes=[*notes, *missing_kits(analyses)])


def _quoted(analysis: Analysis) -> str:
    return f"“{analysis.job.fault.fault_code}”"


def _per_job(*amounts: float) -> str:
    low, high = rough(min(amounts)), rough(max(amounts))
    span = low if low == high else tr("{low} to {high}", low=low, high=high)
    return f"{span} {tr('a job')}"


def _is_dearer(analysis: Analysis) -> bool:
    """Only a target makes it so."""
    return analysis.saving < -analysis.job.problem.tie


def _headline(analyses: Sequence[Analysis]) -> str:
    count, changed = len(analyses), [each for each in analyses if each.needs_change]
    if analyses[0].solution is None:
        cost = _per_job(*(each.current.cost for each in analyses))
        return trn("Today’s kit costs {cost}.", "Today’s kits cost {cost}.", count, cost=cost)
    if not changed:
        return trn(
            "Keep today’s kit: none better was found.",
            "Keep today’s kits: none better was found.",
            count,
        )
    if len(changed) == 1:
        advice = tr("Change the kit for {code}", code=_quoted(changed[0]))
    elif len(changed) == count:
        advice = tr("Change the kit for every fault code")
    else:
        advice = tr(
            "Change the kit for {n} of the {count} fault codes", n=len(changed), count=count
        )
    savings = [each.saving for each in changed if not _is_dearer(each)]
    if len(savings) == len(changed):
        return with_saving(advice, _per_job(*savings))
    extra = _per_job(*(-each.saving for each in changed if _is_dearer(each)))
    if savings:
        return tr(
            "{advice}: that saves {saving}, or costs {extra} more for a target.",
            advice=advice,
            saving=_per_job(*savings),
            extra=extra,
        )
    return tr("{advice}: meeting your target costs {extra} more.", advice=advice, extra=extra)


def _row(analysis: Analysis) -> Action:
    today, advice = analysis.current, analysis.advice
    before, after = share_of_jobs(today.fix_chance), share_of_jobs(advice.fix_chance)
    title = f"{_quoted(analysis)}: {_what_to_send(analysis)}"
    if not analysis.needs_change:
        detail = tr("Fixed at the first visit: {share}.", share=before)
        state = State.GOOD if analysis.solution else State.QUIET
        return Action(title, detail, _per_job(today.cost), state=state, icon="toolbox-outline")
    detail = tr("Fixed at the first visit: from {before} to {after}.", before=before, after=after)
    if not today.meets(target := analysis.job.target):
        detail += " " + tr("Your target is {share}.", share=formats.percent(target))
    if _is_dearer(analysis):
        extra = tr("{amount} more", amount=_per_job(-analysis.saving))
        return Action(title, detail, figure=extra, icon="toolbox-outline")
    gain = tr("saves {amount}", amount=_per_job(analysis.saving))
    return Action(title, detail, gain=gain, icon="toolbox-outline")


def _what_to_send(analysis: Analysis) -> str:
    job, today, advised = analysis.job, analysis.current.kit, analysis.advice.kit
    if analysis.solution is None:
        return tr("today you send {parts}", parts=parts_in(job, today))
    if not analysis.needs_change:
        return tr("keep sending {parts}", parts=parts_in(job, today))
    added, dropped = advised & ~today, today & ~advised
    if not (today & advised).any() or (today != advised).sum() > MOST_PARTS_IN_A_SENTENCE:
        send = tr("send only {parts}") if today.any() and advised.any() else tr("send {parts}")
        return send.format(parts=parts_in(job, advised))
    steps = (tr("add {parts}"), added), (tr("leave out {parts}"), dropped)
    return "; ".join(step.format(parts=parts_in(job, kit)) for step, kit in steps if kit.any())
