"""The morning as a short list of things to do, in the words of the window."""

from collections.abc import Iterator, Sequence

from turnstock.common.language import tr
from turnstock.common.report import Glance
from turnstock.common.states import Action
from turnstock.plan.assumptions import assumed_in_advice
from turnstock.plan.views import attention
from turnstock.plan.views.briefing import Briefing, untuned_note
from turnstock.plan.views.morning import Morning
from turnstock.policies.explanation import kept_out_text


def day_glance(headline: str, briefings: Sequence[Briefing], alone: Morning | None) -> Glance:
    """`alone` is the morning of the only part, if there is just one."""
    if alone:
        actions, notes = _of_one_part(alone)
        headline = f"{alone.briefing.part.name}. {headline}"
    else:
        tasks = attention.in_order_of_need(map(attention.task_of, briefings))
        actions = [_of_task(task) for task in tasks if not task.is_quiet]
        quiet = len(tasks) - len(actions)
        notes = [attention.quiet_text(quiet)] if quiet else []
    return Glance(headline, actions, notes=[*notes, *_caveats(briefings)])


def _of_task(task: attention.Task) -> Action:
    part, requests = task.briefing.part, task.briefing.requests()
    lines = [". ".join(filter(None, [tr("{n} on the shelf", n=part.stock), task.why])), task.detail]
    if len(requests) > 1:
        lines += [attention.order_title(part, request.order) for request in requests]
    shop = f" ({part.settings.repair_shop})" if requests and part.settings.repair_shop else ""
    title = f"{part.name}{shop}: {task.action}"
    return Action(title, "\n".join(filter(None, lines)), task.fee, task.saving, task.status.state)


def _of_one_part(morning: Morning) -> tuple[list[Action], list[str]]:
    briefing = morning.briefing
    actions = [Action(*morning.holding)] if morning.holding else []
    actions += [
        Action(order.title, order.detail, order.fee, order.saving)
        for order in morning.orders
        if order.key in briefing.decision.expedite
    ] or [Action(*morning.no_order)]
    kept_out = map(kept_out_text, briefing.kept_out)
    return actions, list(filter(None, [morning.because, *kept_out]))


def _caveats(briefings: Sequence[Briefing]) -> Iterator[str]:
    if assumed := sum(bool(assumed_in_advice(briefing.part)) for briefing in briefings):
        yield attention.assumed_text(assumed)
    if any(briefing.needs_tuning for briefing in briefings):
        yield untuned_note()
