"""The findings as a report: the advice in words, and the figures for scripts."""

from collections.abc import Iterator
from typing import Any

from turnstock.common import formats
from turnstock.common.estimates import Estimate
from turnstock.common.language import tr, trn
from turnstock.common.progress import Progress
from turnstock.common.report import Format, Report, show
from turnstock.common.sheets import Inputs
from turnstock.studies.interval_and_stock import STUDY
from turnstock.studies.interval_and_stock.analysis import Findings, analyse
from turnstock.studies.interval_and_stock.charts import charts_of
from turnstock.studies.interval_and_stock.glance import glance_of
from turnstock.studies.interval_and_stock.inputs import (
    INTERVALS,
    SEARCHED_SETTINGS,
    Case,
    Policy,
    policy_label,
)
from turnstock.studies.interval_and_stock.outcome import Outcome
from turnstock.studies.interval_and_stock.search import limits_reached
from turnstock.studies.interval_and_stock.tables import MEASURES, tables_of
from turnstock.studies.interval_and_stock.wording import (
    few_overhauls,
    free_spares,
    inspecting,
    monitoring,
    overhauling,
    starting_stock,
)
from turnstock.studies.reports import Summary, figures, report_of


def run(inputs: Inputs, evaluate_only: bool, progress: Progress) -> Report:
    findings = analyse(Case.of(inputs), evaluate_only, progress)
    current, best = findings.current, findings.best
    improved = (best.yearly_cost, best.yearly_saving_over(current)) if best else ()
    summary = Summary("", "year", current.yearly_cost, *improved)
    return report_of(
        STUDY,
        _headline(findings),
        summary=[summary],
        notes=_notes(findings),
        warnings=_warnings(findings),
        tables=tables_of(findings),
        charts=charts_of(findings),
        data=_data(findings),
        glance=glance_of(findings),
        advised=[summary.unchanged() if best and not findings.clearly_better else summary],
    )


def _money(estimate: Estimate) -> str:
    return show(estimate, Format.MONEY, 0)


def _headline(findings: Findings) -> str:
    current, best = findings.current, findings.best
    cost = _money(current.yearly_cost)
    if best is None:
        availability = show(Estimate.of(current.availability), Format.PERCENT, 4)
        return tr(
            "Today's policy costs {cost} a year, and the sites are available {share} of the time.",
            cost=cost,
            share=availability,
        )
    saving = best.yearly_saving_over(current)
    if best is current or (saving.is_clear and saving.mean < 0):
        return tr("Keep today's policy: at {cost} a year it is the best found.", cost=cost)
    if not saving.is_clear:
        return tr(
            "Keep today's policy, at {cost} a year: the best found makes no clear difference "
            "(a saving of {saving} a year).",
            cost=cost,
            saving=_money(saving),
        )
    changes = list(_changes(current.policy, best.policy, findings.case.part.repairable))
    return tr(
        "Best found: {changes}, which saves {saving} a year ({share}) over today's policy.",
        changes=formats.listing(changes),
        saving=_money(saving),
        share=formats.percent(saving.mean / current.yearly_cost.mean, 1),
    )


def _changes(old: Policy, new: Policy, repairable: bool) -> Iterator[str]:
    if new.inspection_interval != old.inspection_interval:
        yield inspecting(new)
    if new.overhaul_interval != old.overhaul_interval:
        yield overhauling(new)
    low, top = new.site_reorder_level, new.site_top_up_level
    if (low, top) != (old.site_reorder_level, old.site_top_up_level):
        yield tr("top up each site to {top} when it is down to {low}", top=top, low=low)
    low, top = new.central_reorder_level, new.central_top_up_level
    if (low, top) != (old.central_reorder_level, old.central_top_up_level):
        if repairable:
            yield starting_stock(new)
        else:
            yield tr("top up the central store to {top} when it is down to {low}", top=top, low=low)
    if new.monitoring != old.monitoring:
        yield monitoring(new)


def _alarm_hint(findings: Findings) -> Iterator[str]:
    if best := findings.paying_alarms:
        yield tr(
            "Monitoring that triggers work could save another {saving} a year, if it reports "
            "{chance} of worn parts and the crew takes {hours} hours. Switch it on in the policy "
            "to include it in the search.",
            saving=_money(best.saving),
            chance=formats.percent(best.policy.detection_chance),
            hours=formats.number(best.policy.response_delay),
        )


def _notes(findings: Findings) -> Iterator[str]:
    yield from _alarm_hint(findings)
    yield tr(
        "Costs are averages over {runs} simulated futures. The true average lies within the "
        "margin after ± in 19 cases out of 20.",
        runs=formats.number(findings.case.search.final_runs),
    )
    if findings.search:
        yield tr(
            "Policies tried: {count}. The best found was measured again on new runs; a cheaper "
            "one may exist.",
            count=formats.number(findings.search.policies_tried),
        )
    yield from filter(None, [few_overhauls(findings), free_spares(findings)])


def _warnings(findings: Findings) -> Iterator[str]:
    case, search, policy = findings.case, findings.search, findings.featured.policy
    overhauls = (case.policy.overhaul_interval, policy.overhaul_interval)
    if case.part.fitting_quality < 1 and None in overhauls:
        yield tr(
            "Without overhauls, and with a fitting quality below 1, parts wear faster without "
            "limit. The cost per year then depends on the horizon."
        )
    if policy.monitoring and not (policy.inspection_interval or policy.monitoring_triggers_work):
        yield tr("Monitoring does nothing here: there are no inspections, and it triggers no work.")
    if case.search.thesis_accounting:
        yield tr("Thesis accounting is on. It counts too few hours with a worn part.")
    if search is None:
        return
    for name in limits_reached(case, policy):
        if name in INTERVALS:
            advice = tr("{setting} is at or below the shortest interval. Shorter may be cheaper.")
        else:
            advice = tr("{setting} is at or above the largest top-up level. More may be cheaper.")
        yield advice.format(setting=policy_label(name))
    if case.search.shortest_interval > case.fleet.horizon:
        yield tr("The shortest interval is longer than the horizon, so no interval could be tried.")
    if stopped := search.policies_stopped + (search.best != policy):
        yield trn(
            "{n} policy was given up, because its parts wore faster and faster.",
            "{n} policies were given up, because their parts wore faster and faster.",
            stopped,
        )


def _outcome_data(outcome: Outcome) -> dict[str, Any]:
    data: dict[str, Any] = {name: getattr(outcome.policy, name) for name in SEARCHED_SETTINGS}
    for name in MEASURES:
        data |= figures(name, Estimate.of(outcome.measure(name)))
    return data | figures("yearly_cost", outcome.yearly_cost)


def _data(findings: Findings) -> dict[str, Any]:
    current, best = findings.current, findings.best
    data: dict[str, Any] = {
        "current": _outcome_data(current),
        "best": None,
        "runs": len(current.totals),
    }
    if best:
        data["best"] = _outcome_data(best)
        data |= figures("saving", Estimate.of(current.total_cost - best.total_cost))
    return data
