"""The recommendation and the warnings, in sentences."""

from collections.abc import Iterator, Sequence

from turnstock.common import formats
from turnstock.common.estimates import Estimate
from turnstock.common.language import tr, trn
from turnstock.common.report import Format, show
from turnstock.studies.shared import scaled, summed
from turnstock.studies.threshold_and_stock.analysis import Analysis, Role
from turnstock.studies.threshold_and_stock.model import Count, Policy
from turnstock.studies.threshold_and_stock.wording import ROLE_NAMES, period_name, wear_text

_FEWEST_ORDERS_TO_TRUST = 2


def headline(analyses: Sequence[Analysis]) -> str:
    if len(analyses) == 1:
        return recommendation(analyses[0])
    values = {"n": len(analyses), "cost": _money(summed([_yearly_cost(each) for each in analyses]))}
    if all(Role.BEST not in analysis.outcomes for analysis in analyses):
        return tr("Today’s policies for these {n} parts cost {cost} a year.", **values)
    known = [analysis for analysis in analyses if Role.CURRENT in analysis.outcomes]
    if not known:
        return tr(
            "Follow the best policies found for these {n} parts: together they cost {cost} a year.",
            **values,
        )
    changed = [analysis for analysis in known if analysis.advised is not Role.CURRENT]
    if not changed:
        return tr(
            "Keep the policies that you entered: nothing clearly cheaper was found, and these "
            "{n} parts cost {cost} a year.",
            **values,
        )
    saving = summed([each.yearly_saving(each.advised, Role.CURRENT) for each in changed])
    return tr(
        "Change to the best policy found for {changed} of these {n} parts: {effect}.",
        changed=len(changed),
        effect=_effect_on_today(saving),
        **values,
    )


def recommendation(analysis: Analysis) -> str:
    values = {
        "part": analysis.case.part.name,
        "policy": instruction(analysis.advice.policy),
        "cost": _money(_yearly_cost(analysis)),
    }
    if Role.BEST not in analysis.outcomes:
        return tr("{part}: today’s policy ({policy}) costs {cost} a year.", **values)
    if analysis.advised is Role.CURRENT:
        return tr(
            "{part}: keep today’s policy ({policy}) at {cost} a year, as nothing clearly "
            "cheaper was found.",
            **values,
        )
    if Role.CURRENT in analysis.outcomes:
        effect = _effect_on_today(analysis.yearly_saving(analysis.advised, Role.CURRENT))
    elif (saving := analysis.yearly_saving(analysis.advised, Role.RUN_TO_FAILURE)).low > 0:
        effect = tr("that saves {saving} a year over running to failure", saving=_money(saving))
    else:
        effect = tr("that costs {cost} a year", cost=values["cost"])
    return tr("{part}: the best found is to {policy}; {effect}.", effect=effect, **values)


def ordering(policy: Policy) -> str:
    return trn(
        "order {n} spare when stock falls to {level}",
        "order {n} spares when stock falls to {level}",
        policy.order_quantity,
        level=formats.number(policy.reorder_level),
    )


def instruction(policy: Policy) -> str:
    order = ordering(policy)
    if policy.runs_to_failure:
        return tr("replace only on failure, without inspections, and {ordering}", ordering=order)
    wear = wear_text(policy.threshold)
    return tr("replace from wear {wear} and {ordering}", wear=wear, ordering=order)


def _effect_on_today(saving: Estimate) -> str:
    if saving.mean >= 0:
        return tr("that saves {saving} a year over today", saving=_money(saving))
    extra = _money(scaled(saving, -1))
    return tr("keeping to your limits costs {extra} a year more than today", extra=extra)


def _yearly_cost(analysis: Analysis) -> Estimate:
    return analysis.yearly(analysis.advice.cost)


def _money(estimate: Estimate) -> str:
    return show(estimate, Format.MONEY, 0 if abs(estimate.mean) >= 100 else 2)


def caveats(analyses: Sequence[Analysis]) -> Iterator[str]:
    case = analyses[0].case
    if case.settings.outage_replace is None:
        yield tr(
            "Each replacement after a failure counts as a whole {period} of downtime. If it "
            "takes less, say so in the settings.",
            period=period_name(case),
        )
    if any(each.case.fleet.warm_up == 0 for each in analyses):
        yield tr("Counting starts at once, with a full stock for free. That favours large orders.")


def warnings_for(analysis: Analysis) -> Iterator[str]:
    case, advice = analysis.case, analysis.advice
    part = case.part.name
    if Role.BEST in analysis.outcomes:
        if advice.policy.reorder_level == 0:
            yield tr(
                "{part}: it is cheapest to order only when the stock is gone. A contractor with "
                "these costs gains by holding no safety stock; if you want some, ask for it.",
                part=part,
            )
        if limits := list(_limits_reached(analysis)):
            yield tr(
                "{part}: the best policy found lies on a limit of the search ({limits}).",
                part=part,
                limits=formats.listing(limits),
            )
        if case.part.order_cost == 0:
            yield tr(
                "{part}: placing an order costs nothing here, which favours small orders. Enter "
                "that cost if there is one.",
                part=part,
            )
    if advice.counts[Count.ORDERS].mean < _FEWEST_ORDERS_TO_TRUST:
        yield tr(
            "{part}: a run holds fewer than two orders, so the free stock at its start flatters "
            "the cost. Simulate more periods.",
            part=part,
        )
    for role, outcome in analysis.outcomes.items():
        supply = outcome.policy.order_quantity / case.part.lead_time
        if not case.fleet.overlapping_orders and analysis.spares_needed[role] > supply:
            yield tr(
                "{part}, {policy}: one order at a time brings at most {supply} spares per "
                "{period}, but about {demand} are needed. Units will wait for spares.",
                part=part,
                policy=tr(ROLE_NAMES[role]).lower(),
                supply=formats.number(supply),
                demand=formats.number(analysis.spares_needed[role]),
                period=period_name(case),
            )


def _limits_reached(analysis: Analysis) -> Iterator[str]:
    best, space = analysis.outcomes[Role.BEST].policy, analysis.space
    if best.threshold <= space.lowest.threshold:
        yield tr("the lowest threshold")
    elif best.threshold >= space.highest.threshold:
        yield tr("the highest threshold")
    if 0 < best.reorder_level == space.lowest.reorder_level:
        yield tr("the lowest reorder level")
    elif best.reorder_level == space.highest.reorder_level:
        yield tr("the highest reorder level")
    if best.order_quantity == space.lowest.order_quantity:
        yield tr("the lowest order quantity")
    elif best.order_quantity == space.highest.order_quantity:
        yield tr("the highest order quantity")
