"""The answer at a glance: the weeks of the possessions, above the timeline that can be dragged."""

import math
from collections.abc import Iterator

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.report import Chart, Glance
from turnstock.common.states import Action, State
from turnstock.studies.long_term_plan import wording
from turnstock.studies.long_term_plan.comparison import Comparison
from turnstock.studies.long_term_plan.costing import Costing, hours_of
from turnstock.studies.long_term_plan.line import Line
from turnstock.studies.long_term_plan.tables import WEEKS_IN_A_YEAR
from turnstock.studies.reports import reason, rough, with_saving
from turnstock.studies.shared import Spending

_MOST_LISTED = 6


def glance_of(comparison: Comparison, timeline: Chart, last_move: str) -> Glance:
    """It is about the plan on the `timeline`: the planner's own, once there is one."""
    today, shown = comparison.strategies["current"], comparison.strategies[comparison.movable]
    if comparison.movable == "optimal" and _keeps_today(comparison):
        shown = today
    notes = [last_move] if last_move else []
    if not notes and math.isfinite(today.total) and shown.total < today.total:
        notes += reason(_spending(today), _spending(shown))
    state = State.QUIET if shown is today else State.ACTION
    rows = list(_possessions(comparison.line, shown, state))
    caveats = " ".join(_caveats(comparison))
    return Glance(_headline(comparison), rows, None, timeline, [*notes, *filter(None, [caveats])])


def _keeps_today(comparison: Comparison) -> bool:
    saving, today = comparison.saving("optimal"), comparison.strategies["current"]
    return saving is not None and saving < wording.HALF_A_CENT and not today.breaches


def _spending(costing: Costing) -> Spending:
    return {
        tr("Failures"): float(costing.failure_costs.sum()),
        tr("Service jobs"): float(costing.service_costs.sum()),
        tr("Possessions"): float(costing.possession_costs.sum()),
        tr("Wear that is left for after the plan"): costing.end_charge,
    }


def _headline(comparison: Comparison) -> str:
    today, best = comparison.strategies["current"], comparison.strategies.get("optimal")

    def in_the_plan(amount: float) -> str:
        years, rest = divmod(comparison.line.weeks, WEEKS_IN_A_YEAR)
        if years > 1 and not rest:
            return tr("{amount} in {years} years", amount=rough(amount), years=years)
        weeks = formats.number(comparison.line.weeks)
        return tr("{amount} in {weeks} weeks", amount=rough(amount), weeks=weeks)

    if comparison.movable == "my_plan":
        standing = wording.own_plan_standing(comparison, rough)
        return tr("Your own plan costs {standing}.", standing=standing)
    if best is None:
        if not math.isfinite(today.total):
            return tr("Today's intervals lead to too many failures to count.")
        return tr("Today's practice costs about {cost}.", cost=in_the_plan(today.total))
    if _keeps_today(comparison):
        return tr(
            "Carry on as today, at about {cost}: nothing clearly cheaper was found.",
            cost=in_the_plan(today.total),
        )
    advice, saving = _advice(today, best), comparison.saving("optimal")
    if saving is None:
        return tr("{advice}: today's intervals lead to countless failures.", advice=advice)
    if saving >= wording.HALF_A_CENT:
        return with_saving(advice, in_the_plan(saving))
    return tr(
        "{advice}: keeping to your limits costs about {extra} more.",
        advice=advice,
        extra=rough(max(-saving, 0)),
    )


def _advice(today: Costing, best: Costing) -> str:
    count, before = len(best.possessions), len(today.possessions)
    if count == before:
        return tr("Move the work to the weeks below")
    return tr("Plan {possessions} instead of {n}", possessions=wording.possessions(count), n=before)


def _some_of(names: list[str]) -> str:
    if len(names) > _MOST_LISTED:
        names = [*names[: _MOST_LISTED - 1], tr("{n} more", n=len(names) - _MOST_LISTED + 1)]
    return formats.listing(names)


def _possessions(line: Line, costing: Costing, state: State) -> Iterator[Action]:
    if not costing.possessions:
        yield Action(tr("No service in this period"), state=state, icon="calendar-blank-outline")
        return
    first, *later = costing.possessions
    if day := line.date_of(first):
        title = tr(
            "First possession: the week of {day} (week {week} of the plan)",
            day=formats.long_day(day),
            week=first,
        )
    else:
        title = tr("First possession: week {week} of the plan", week=first)
    assets = costing.possessions[first]
    work = tr("Service {assets}", assets=_some_of([asset.row.name for asset in assets]))
    if hours := hours_of(assets):
        work += ": " + tr("{hours} hours of work", hours=formats.number(hours))
    yield Action(title, f"{work}.", state=state, icon="calendar-check-outline")
    if not later:
        return
    if days := [formats.long_day(day) for week in later if (day := line.date_of(week))]:
        when = trn(
            "In the week of {days}.", "In the weeks of {days}.", len(days), days=_some_of(days)
        )
    else:
        weeks = _some_of([str(week) for week in later])
        when = trn("In week {weeks}.", "In weeks {weeks}.", len(later), weeks=weeks)
    title = trn("Then {n} more possession", "Then {n} more possessions", len(later))
    yield Action(title, when, state=state, icon="calendar-multiple")


def _caveats(comparison: Comparison) -> Iterator[str]:
    best = comparison.solution.best
    if best and not best.proven:
        most = rough(best.cost - best.lower_bound)
        yield tr("A longer search could save at most {amount} more.", amount=most)
    yield from wording.free_wear(comparison)
