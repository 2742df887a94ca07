"""The answer at a glance: when to replace and what to order, beside today's."""

from collections.abc import Iterator, Sequence

from turnstock.common import formats
from turnstock.common.language import tr
from turnstock.common.report import Glance
from turnstock.common.states import Action, State
from turnstock.studies.charts import spending_in, where_the_money_goes
from turnstock.studies.reports import as_today, capped, reason, with_saving, yearly
from turnstock.studies.shared import Spending
from turnstock.studies.threshold_and_stock.advice import caveats, instruction, ordering
from turnstock.studies.threshold_and_stock.analysis import Analysis, Outcome, Role
from turnstock.studies.threshold_and_stock.model import Count, Policy
from turnstock.studies.threshold_and_stock.tables import cost_elements
from turnstock.studies.threshold_and_stock.wording import ROLE_NAMES, wear_text

_NOTABLY_MORE = 1.5  # times today's failures


def glance_of(analyses: Sequence[Analysis]) -> Glance:
    known = [each for each in analyses if Role.CURRENT in each.outcomes]
    # With nothing entered for today, the advice is held against doing no maintenance at all.
    compared, baseline = (known, Role.CURRENT) if known else (analyses, Role.RUN_TO_FAILURE)
    before = spending_in(cost_elements(each, each.outcomes[baseline]) for each in compared)
    after = spending_in(cost_elements(each, each.advice) for each in compared)
    chart = where_the_money_goes(
        tr("Cost per year"),
        before,
        None if after == before else after,
        before_name="" if known else tr(ROLE_NAMES[baseline]),
    )
    if len(analyses) == 1:
        (only,) = analyses
        rows = [_when_to_replace(only), _what_to_order(only), *_more_failures(only)]
    else:
        ranked = sorted(analyses, key=lambda each: (each.advised is Role.CURRENT, -_saving(each)))
        rows = capped([_whole_part(each) for each in ranked])
    notes = [*_notes(analyses, known, before, after), *caveats(analyses)]
    return Glance(_headline(analyses), rows, chart=chart, notes=notes)


def _notes(
    analyses: Sequence[Analysis], known: Sequence[Analysis], before: Spending, after: Spending
) -> Iterator[str]:
    said = list(reason(before, after, yearly))
    if said and not known:
        said.append(tr("That is against replacing only on failure: today's practice is empty."))
    elif 0 < len(known) < len(analyses):
        said.append(tr("Parts without today's practice are left out of the comparison."))
    if len(analyses) > 1:
        said.append(tr("Wear is in the measure that you entered."))
    if said:
        yield " ".join(said)


def _saving(analysis: Analysis) -> float:
    if Role.CURRENT not in analysis.outcomes:
        return 0.0
    return analysis.yearly_saving(analysis.advised, Role.CURRENT).mean


def _headline(analyses: Sequence[Analysis]) -> str:
    cost = yearly(sum(each.yearly(each.advice.cost).mean for each in analyses))
    changed = [each for each in analyses if each.advised is not Role.CURRENT]
    if Role.BEST not in analyses[0].outcomes:
        return tr("Today's practice costs about {cost}.", cost=cost)
    if not changed:
        return tr(
            "Carry on as today, at about {cost}: nothing clearly cheaper was found.", cost=cost
        )
    if not any(Role.CURRENT in each.outcomes for each in changed):
        return tr("Replace and order as below: that costs about {cost}.", cost=cost)
    advice = _direction(analyses[0]) if len(analyses) == 1 else tr("Replace and order as below")
    if (saving := sum(map(_saving, changed))) >= 0:
        catch = [tr("But more units will fail.")] * any(map(_fails_more, changed))
        return " ".join([with_saving(advice, yearly(saving)), *catch])
    return tr(
        "{advice}: keeping to your limits costs about {extra} more.",
        advice=advice,
        extra=yearly(-saving),
    )


def _direction(analysis: Analysis) -> str:
    today, advice = analysis.outcomes[Role.CURRENT], analysis.advice
    steps = []
    if advice.policy.runs_to_failure:
        steps.append(tr("replace only on failure"))
    elif advice.policy.threshold != today.policy.threshold:
        is_later = advice.policy.threshold > today.policy.threshold
        steps.append(tr("replace later") if is_later else tr("replace sooner"))
    if ordering(advice.policy) != ordering(today.policy):
        is_less = analysis.average_stock(advice).mean < analysis.average_stock(today).mean
        steps.append(tr("keep less stock") if is_less else tr("keep more stock"))
    return formats.as_opening(formats.listing(steps))


def _state(analysis: Analysis, is_as_today: bool) -> State:
    if Role.BEST not in analysis.outcomes:
        return State.QUIET
    return State.GOOD if is_as_today else State.ACTION


def _replacing(policy: Policy) -> str:
    if policy.runs_to_failure:
        return tr("replace only on failure")
    return tr("replace from wear {wear}", wear=wear_text(policy.threshold))


def _failures(analysis: Analysis, outcome: Outcome) -> str:
    failures = analysis.yearly_count(outcome, Count.CORRECTIVE).mean
    return formats.number(failures, 2 if failures < 1 else 1)


def _change_in_failures(analysis: Analysis) -> str:
    outcomes = analysis.outcomes[Role.CURRENT], analysis.advice
    before, after = (_failures(analysis, outcome) for outcome in outcomes)
    return tr("Failures go from {before} to {after} a year.", before=before, after=after)


def _fails_more(analysis: Analysis) -> bool:
    today = analysis.outcomes.get(Role.CURRENT, analysis.advice)
    before, after = (one.counts[Count.CORRECTIVE].mean for one in (today, analysis.advice))
    return after > _NOTABLY_MORE * before


def _more_failures(analysis: Analysis) -> Iterator[Action]:
    if _fails_more(analysis):
        priced = tr("Their cost is counted, but what they mean for safety is not.")
        detail = f"{_change_in_failures(analysis)} {priced}"
        yield Action(tr("Check that you can accept more failures"), detail, state=State.RISK)


def _when_to_replace(analysis: Analysis) -> Action:
    part, advice, today = analysis.case.part, analysis.advice, analysis.outcomes.get(Role.CURRENT)
    is_as_today = today is not None and today.policy.threshold == advice.policy.threshold
    details = []
    if today and not is_as_today:
        details.append(as_today(_replacing(today.policy)))
    if advice.policy.runs_to_failure:
        details.append(tr("Inspections are not needed."))
    else:
        details.append(
            tr(
                "Wear is in the measure that you entered, in which a unit typically fails at "
                "{wear}.",
                wear=wear_text(part.failure_scale),
            )
        )
    if today and not is_as_today and not _fails_more(analysis):
        details.append(_change_in_failures(analysis))
    title, state = f"{part.name}: {_replacing(advice.policy)}", _state(analysis, is_as_today)
    return Action(title, " ".join(details), state=state, icon="wrench-outline")


def _what_to_order(analysis: Analysis) -> Action:
    advice, today = analysis.advice, analysis.outcomes.get(Role.CURRENT)
    order = ordering(advice.policy)
    is_as_today = today is not None and ordering(today.policy) == order
    before, after = (
        formats.number(analysis.average_stock(outcome).mean, 1)
        for outcome in (today or advice, advice)
    )
    detail = tr("The average stock is {n}.", n=after)
    if today and not is_as_today:
        stock = tr("The average stock goes from {before} to {after}.", before=before, after=after)
        detail = f"{as_today(ordering(today.policy))} {stock}"
    state = _state(analysis, is_as_today)
    return Action(formats.as_opening(order), detail, state=state, icon="cart-outline")


def _whole_part(analysis: Analysis) -> Action:
    today, saving = analysis.outcomes.get(Role.CURRENT), _saving(analysis)
    title = f"{analysis.case.part.name}: {instruction(analysis.advice.policy)}"
    state = _state(analysis, analysis.advised is Role.CURRENT)
    row = Action(title, state=state, icon="wrench-outline")
    if today is None or state is State.QUIET:
        return row
    if state is State.GOOD:
        return row._replace(detail=tr("The same as today."))
    row = row._replace(detail=as_today(instruction(today.policy)))
    if saving < 0:
        return row._replace(figure=tr("{amount} more", amount=yearly(-saving)))
    return row._replace(gain=tr("saves {amount}", amount=yearly(saving)))
