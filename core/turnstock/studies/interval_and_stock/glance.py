"""The answer at a glance: a row for each change, with what it is today."""

from collections.abc import Iterator, Sequence

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.report import Glance
from turnstock.common.states import Action, State
from turnstock.studies.charts import where_the_money_goes
from turnstock.studies.interval_and_stock import wording
from turnstock.studies.interval_and_stock.analysis import Findings
from turnstock.studies.interval_and_stock.charts import CAUSES
from turnstock.studies.interval_and_stock.inputs import HOURS_PER_YEAR, Policy
from turnstock.studies.interval_and_stock.outcome import Outcome
from turnstock.studies.reports import as_today, reason, with_saving, yearly
from turnstock.studies.shared import Spending

_INSPECT, _OVERHAUL, _SITES, _CENTRAL, _MONITOR = (
    "magnify", "wrench-outline", "map-marker-outline", "warehouse", "access-point",
)  # fmt: skip


def glance_of(findings: Findings) -> Glance:
    current, better = findings.current, findings.clearly_better
    today, advised = _spending(current), _spending(better) if better else None
    chart = where_the_money_goes(tr("Cost per year"), today, advised)
    notes = [*reason(today, advised or today, yearly), *_hints(findings)]
    if better:
        changes = list(_changes(findings, better))
        saving = yearly(better.yearly_saving_over(current).mean)
        return Glance(with_saving(_in_short(changes), saving), changes, chart=chart, notes=notes)
    if findings.best:
        headline = tr("Carry on as today, at about {cost}: nothing clearly cheaper was found.")
    else:
        headline = tr("Today's practice costs about {cost}.")
    rows = _as_it_is(findings, State.GOOD if findings.best else State.QUIET)
    cost = yearly(current.yearly_cost.mean)
    return Glance(headline.format(cost=cost), rows, chart=chart, notes=notes)


def _spending(outcome: Outcome) -> Spending:
    costs, years = outcome.cost_lines, outcome.case.years
    return {
        tr(cause): float(sum(costs[line].mean() for line in lines)) / years
        for cause, lines in CAUSES.items()
    }


def _in_short(changes: Sequence[Action]) -> str:
    first, others = changes[0].title, len(changes) - 1
    if not others:
        return first
    return trn(
        "{first}, and make {n} more change",
        "{first}, and make {n} more changes",
        others,
        first=first,
    )


def _every(hours: float | None) -> str:
    if hours is None:
        return tr("never")
    return tr("Every {hours} hours", hours=formats.number(hours)).lower()


def _min_and_max(low: int, top: int) -> str:
    return tr("min {low}, max {top}", low=low, top=top)


def _site_stock(policy: Policy) -> str:
    return _min_and_max(policy.site_reorder_level, policy.site_top_up_level)


def _central_stock(policy: Policy, repairable: bool) -> str:
    if repairable:
        return wording.starting_stock(policy)
    return _min_and_max(policy.central_reorder_level, policy.central_top_up_level)


def _row(icon: str, title: str, *details: str) -> Action:
    return Action(formats.as_opening(title), " ".join(filter(None, details)), icon=icon)


def _changes(findings: Findings, better: Outcome) -> Iterator[Action]:
    old, new, repairable = findings.current.policy, better.policy, findings.case.part.repairable
    how_to_order = tr("At the min, order up to the max.")
    if new.inspection_interval != old.inspection_interval:
        today = as_today(_every(old.inspection_interval))
        yield _row(_INSPECT, wording.inspecting(new), today, _worn_time(findings.current, better))
    if new.overhaul_interval != old.overhaul_interval:
        today = as_today(_every(old.overhaul_interval))
        yield _row(_OVERHAUL, wording.overhauling(new), today, _rough(findings))
    if (levels := _site_stock(new)) != (before := _site_stock(old)):
        title = tr("Keep {levels} spares at each site", levels=levels)
        yield _row(_SITES, title, as_today(before), how_to_order)
    if (levels := _central_stock(new, repairable)) != (before := _central_stock(old, repairable)):
        if repairable:
            yield _row(_CENTRAL, levels, as_today(before))
        else:
            title = tr("Keep {levels} spares in the central store", levels=levels)
            yield _row(_CENTRAL, title, as_today(before), how_to_order)
    if new.monitoring != old.monitoring:
        yield _row(_MONITOR, wording.monitoring(new), _worth_of_monitoring(better))


def _rough(findings: Findings) -> str:
    text = tr("Take this as a rough figure: the years studied hold few overhauls.")
    return text if wording.few_overhauls(findings) else ""


def _worn_time(current: Outcome, better: Outcome) -> str:
    site_hours = current.case.fleet.sites * current.case.fleet.horizon
    before, after = (
        formats.chance(float(outcome.measure("degraded_hours").mean()) / site_hours)
        for outcome in (current, better)
    )
    if before == after:
        return ""
    return tr("Time with a worn part goes from {before} to {after}.", before=before, after=after)


def _worth_of_monitoring(better: Outcome) -> str:
    if better.policy.monitoring:
        worth = tr("It costs {cost}, and earns that back.")
    elif better.policy.monitoring_triggers_work:
        worth = tr("It costs {cost}, and does not earn that back.")
    else:
        worth = tr("Today's kind only reserves spares, which is not worth {cost}.")
    return worth.format(cost=yearly(better.case.costs.monitoring_cost * HOURS_PER_YEAR))


def _as_it_is(findings: Findings, state: State) -> list[Action]:
    policy = findings.current.policy
    settings = (
        (_INSPECT, tr("Inspections"), _every(policy.inspection_interval)),
        (_OVERHAUL, tr("Overhauls"), _every(policy.overhaul_interval)),
        (_SITES, tr("Stock at the sites"), _site_stock(policy)),
        (_CENTRAL, tr("Central stock"), _central_stock(policy, findings.case.part.repairable)),
        (_MONITOR, tr("Monitoring"), tr("yes") if policy.monitoring else tr("no")),
    )
    return [Action(f"{name}: {value}", state=state, icon=icon) for icon, name, value in settings]


def _hints(findings: Findings) -> Iterator[str]:
    if alarms := findings.paying_alarms:
        yield tr(
            "Another kind of monitoring, which calls out the crew, could save {saving} more. To "
            "look into that, switch on “Monitoring triggers work”.",
            saving=yearly(alarms.saving.mean),
        )
    if caveat := wording.free_spares(findings):
        yield caveat
