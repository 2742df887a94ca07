"""The one reason that stands beside a part's advice, and what the planner changed about it."""

from collections.abc import Iterator
from dataclasses import replace

from turnstock.common import formats
from turnstock.common.formats import money
from turnstock.common.language import tr, trn
from turnstock.plan.views import attention
from turnstock.plan.views.briefing import Briefing
from turnstock.policies.advice import Appraisal
from turnstock.policies.outlook import Outlook

_CLOSE_CALL = 0.35  # what is left after the fee, as a share of the fee
_FEWEST_JOBS = 0.1


def because(briefing: Briefing, appraisal: Appraisal) -> str:
    """Empty where the action's own line says it all."""
    if briefing.unaided:
        return _why_expedite(briefing, briefing.unaided, appraisal)
    is_weighed = briefing.part.settings.policy == "look-ahead" and not briefing.kept_out
    if is_weighed and (last := max(attention.days_to_decide(briefing), default=None)):
        return tr(
            "A request on {day} would still come in time. Until then, Turnstock looks again every "
            "morning.",
            day=formats.day_and_date(last),
        )
    if not (attention.is_at_risk(briefing) or briefing.part.state.waiting):
        return ""
    risk = f"{attention.why_listed(briefing)}."
    return f"{risk} {_why_not(briefing, appraisal)}" if is_weighed and briefing.options else risk


def _why_not(briefing: Briefing, appraisal: Appraisal) -> str:
    choices = (replace(briefing.advised, expedite=(one.order,)) for one in briefing.options)
    best = min(choices, key=appraisal.cost)
    return tr(
        "The best order to expedite would cost {fee}, and avoid only {avoided}.",
        fee=money(appraisal.fees(best)),
        avoided=money(max(0, appraisal.avoided(best)), 0),
    )


def _why_expedite(briefing: Briefing, unaided: Outlook, appraisal: Appraisal) -> str:
    said, net = [], briefing.avoided - appraisal.fees(briefing.advised)
    if effects := list(_effects(briefing, unaided)):
        said.append(tr("Without expediting, {effects}.", effects=formats.listing(effects)))
    elif net > 0:
        said.append(tr("Waiting would cost more in later fees and shortages."))
    if net < 0 and not appraisal.minimises_euros:
        said.append(tr("It costs more than it saves, and is advised to be safe."))
    elif net < _CLOSE_CALL * appraisal.fees(briefing.advised):
        said.append(tr("It is a close call: it saves only a little more than its fee."))
    return " ".join(said)


def _effects(briefing: Briefing, unaided: Outlook) -> Iterator[str]:
    outlook, part = briefing.outlook, briefing.part
    old, new = (formats.chance(one.shortage_chance) for one in (unaided, outlook))
    if part.state.waiting:
        if (longer := round(unaided.unplanned_unserved - outlook.unplanned_unserved)) > 0:
            yield trn(
                "trains wait about {n} day longer", "trains wait about {n} days longer", longer
            )
    elif old != new:
        wording = tr("the chance of a shortage is {old} instead of {new}")
        if part.settings.critical:
            wording = tr("the chance that a train waits is {old} instead of {new}")
        yield wording.format(old=old, new=new)
    if jobs := round(more := max(0, unaided.project_delayed - outlook.project_delayed)):
        yield trn(
            "about {n} more project job gets no part",
            "about {n} more project jobs get no part",
            jobs,
        )
    elif more >= _FEWEST_JOBS:
        yield tr("a project job is more likely to be put off")


def own_choice(briefing: Briefing) -> str:
    """How the decision in view departs from the advice."""
    decision, advised, changes = briefing.decision, briefing.advised, []
    if (decision.level, decision.project_first) != (advised.level, advised.project_first):
        changes.append(formats.in_sentence(attention.holding_title(decision)))
    for wording, keys, others in (
        (tr("add {orders}"), decision.expedite, advised.expedite),
        (tr("leave out {orders}"), advised.expedite, decision.expedite),
    ):
        if differing := [key for key in keys if key not in others]:
            orders = tr("{n} orders", n=len(differing))
            if len(differing) == 1:
                orders = formats.in_sentence(attention.order_title(briefing.part, differing[0]))
            changes.append(wording.format(orders=orders))
    return tr("Your own choice: {changes}.", changes=formats.listing(changes))
