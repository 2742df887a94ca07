"""One part's morning as the planner reads it: a few actions, four figures and the reasons."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from turnstock.common import formats
from turnstock.common.formats import day_and_date, money
from turnstock.common.language import tr, trn
from turnstock.common.report import XYChart
from turnstock.common.states import Figure, State
from turnstock.model.state import Decision
from turnstock.plan.contents import Contents
from turnstock.plan.part import Part
from turnstock.plan.views import attention
from turnstock.plan.views.briefing import Briefing, appraise, untuned_note
from turnstock.plan.views.charts import level_chart
from turnstock.plan.views.monitoring import jobs_behind
from turnstock.plan.views.reasons import because, own_choice
from turnstock.plan.views.timeline import PartTimeline, timeline_of
from turnstock.policies import explanation
from turnstock.policies.advice import Appraisal, Expedite


@dataclass(frozen=True)
class OrderChoice:
    key: str
    title: str
    detail: str
    fee: str
    saving: str
    is_worth_its_fee: bool
    is_prominent: bool  # advised, decided or kept out; a draft moves no row under the pointer


@dataclass(frozen=True)
class Morning:
    briefing: Briefing
    holding: tuple[str, str] | None  # title and detail; None where nothing competes with defects
    orders: Sequence[OrderChoice]
    no_order: tuple[str, str]  # title and detail
    because: str  # the main reason for the orders advised, or for none
    departure: str  # the planner's own choice, and what it means beside the advice
    reasons: Sequence[str]
    levels: XYChart | None
    figures: Sequence[Figure]
    timeline: PartTimeline


def morning_of(contents: Contents, part: Part, draft: Decision | None = None) -> Morning:
    tuning, appraisal = appraise(contents, part)
    briefing = Briefing.of(part, tuning, appraisal, draft)
    decision, advised = briefing.decision, briefing.advised
    shares_out = attention.shares_out_parts(part)
    is_own = decision != advised
    return Morning(
        briefing,
        (attention.holding_title(decision), _holding_detail(decision)) if shares_out else None,
        [_choice(briefing, appraisal, option) for option in briefing.options],
        (attention.no_order_title(briefing), attention.why_no_order(briefing)),
        "" if is_own else because(briefing, appraisal),
        f"{own_choice(briefing)} {explanation.compared(appraisal, decision)}" if is_own else "",
        [*explanation.reasons(appraisal), *([untuned_note()] if briefing.needs_tuning else [])],
        level_chart(appraisal.level_scores(), appraisal) if shares_out else None,
        _figures(briefing),
        timeline_of(briefing, appraisal.outlook(advised)),
    )


def _holding_detail(decision: Decision) -> str:
    if decision.project_first:
        return tr("Also before today's defects")
    if decision.level:
        return tr("Project jobs get only the rest")
    return tr("Project jobs may take the last unit")


def _choice(briefing: Briefing, appraisal: Appraisal, option: Expedite) -> OrderChoice:
    """What an order saves is measured with the rest of the advice followed."""
    advised = briefing.advised
    others = tuple(key for key in advised.expedite if key != option.order)
    with_it = tuple(one.order for one in briefing.options if one.order in (*others, option.order))
    avoided = appraisal.avoided(replace(advised, expedite=with_it), others)
    title = attention.expedite_title(briefing.part, option.order)
    detail = attention.date_gained(option.new_due, option.due)
    if option.quantity > 1:
        detail = f"{trn('{n} unit', '{n} units', option.quantity)}: {detail}"
    if is_kept_out := any(one.request == option for one in briefing.missing_out):
        detail += "\n" + tr("Kept out by the weekly limit")
    return OrderChoice(
        option.order,
        title,
        detail,
        money(option.fee),
        attention.saving_text(avoided, option.fee),
        avoided >= option.fee,
        is_kept_out or option.order in (*advised.expedite, *briefing.noon_decision.expedite),
    )


def _figures(briefing: Briefing) -> list[Figure]:
    part, state = briefing.part, briefing.part.state
    unsent = tr("{n} waiting to be sent", n=state.buffer) if state.buffer else ""
    units = tr("of a pool of {n}", n=part.settings.pool_size)
    shelf = State.QUIET if state.stock else State.RISK
    figures = [
        Figure(
            tr("On the shelf"), "package-variant-closed", str(state.stock), unsent or units, shelf
        ),
        _in_repair(briefing),
        _risk(briefing),
    ]
    if deliveries := [order.due for order in state.orders if order.bought]:
        first = tr("next one in on {day}", day=day_and_date(min(deliveries)))
        figures.insert(2, Figure(tr("On order"), "cart-outline", str(state.on_order), first))
    if part.settings.has_project:
        done = tr("{done} of {jobs}", done=state.jobs_done, jobs=part.case.project_jobs)
        behind = jobs_behind(part)
        note, tone = (tr("{n} behind", n=behind), State.RISK) if behind else ("", State.GOOD)
        figures.append(Figure(tr("Project jobs done"), "calendar-clock", done, note, tone))
    return figures


def _in_repair(briefing: Briefing) -> Figure:
    state = briefing.part.state
    figure = Figure(tr("In repair"), "wrench-outline", str(state.in_repair))
    if overdue := sum(order.quantity for order in state.overdue_orders if not order.bought):
        return figure._replace(note=tr("{n} overdue", n=overdue), state=State.RISK)
    dues = [order.due for order in state.orders if not order.bought]
    dues += [one.new_due for one in briefing.requests()]
    return figure._replace(
        note=tr("next one in on {day}", day=day_and_date(min(dues))) if dues else ""
    )


def _risk(briefing: Briefing) -> Figure:
    settings, outlook = briefing.part.settings, briefing.outlook
    if waiting := briefing.part.state.waiting:
        loss = tr("{cost} a day", cost=money(waiting * settings.unavailability_cost, 0))
        return Figure(tr("Trains waiting"), "train", str(waiting), loss, State.URGENT)
    chance, period = outlook.shortage_chance, tr("within {n} days", n=outlook.days)
    if attention.can_wait_until(briefing):
        period = tr("within {n} days, if you never expedite", n=outlook.days)
    return Figure(
        tr("Chance a train waits") if settings.critical else tr("Chance of a shortage"),
        "train",
        "<1%" if chance < 0.01 else ">99%" if chance > 0.99 else formats.percent(chance),
        tr("within {n} days, after expediting", n=outlook.days) if briefing.requests() else period,
        State.RISK if chance >= attention.NOTABLE_CHANCE else State.GOOD,
    )


def figures_so_far(part: Part) -> list[Figure]:
    history = part.history
    fees, total = sum(one.evening.fees for one in history), sum(one.cost for one in history)
    defects = [(one.closed.unplanned_served, one.evening.unplanned_jobs) for one in history]
    jobs = [(one.closed.project_served, one.evening.project_jobs) for one in history]
    since = tr("since {day}", day=formats.short_date(part.first_day))
    figures = [
        Figure(tr("Cost so far"), "currency-eur", money(total, 0), since),
        Figure(tr("Of which fees"), "fast-forward", money(fees, 0)),
    ]
    for label, icon, days in (
        (tr("Defects served at once"), "train", defects),
        (tr("Jobs served at once"), "calendar-clock", jobs),
    ):
        if asked := sum(wanted for _, wanted in days):
            served = sum(got for got, _ in days)
            note = tr("{done} of {jobs}", done=served, jobs=asked)
            figures.append(Figure(label, icon, formats.percent(served / asked), note))
    return figures
