"""The answer at a glance: what to order today, and a look-up of the level by alerts."""

from collections.abc import Iterator, Sequence

from turnstock.common.language import N_, tr, trn
from turnstock.common.report import Column, Format, Glance, Table
from turnstock.common.states import Action, State
from turnstock.studies.alert_stock.analysis import Advice, best_improvement
from turnstock.studies.alert_stock.charts import cost_elements
from turnstock.studies.charts import spending_in, where_the_money_goes
from turnstock.studies.reports import and_more, capped, reason, with_saving, yearly

_MOST_ORDERS, _MOST_PARTS, _ALERT_COLUMNS = 3, 4, 4
_IF_BETTER = {
    "precision": N_("Up to 10 more true alerts in every 100 would save another {saving}."),
    "sensitivity": N_(
        "If alerts announced 10 more of every 100 failures, you would save another {saving}."
    ),
    "warning_time": N_("Alerts a tenth of the review period earlier would save another {saving}."),
}


def glance_of(advices: Sequence[Advice], evaluate_only: bool) -> Glance:
    saves = any(one.yearly_saving for one in advices)
    today = spending_in(cost_elements(one, one.today) for one in advices)
    advised = spending_in(cost_elements(one, one.policy.performance) for one in advices)
    ranked = sorted(advices, key=lambda one: (not one.order, -one.yearly_saving))
    to_do = [one for one in ranked if one.order != 0] or ranked
    look_up = _look_up(ranked) if saves else None
    why = reason(today, advised, yearly) if saves else ()
    return Glance(
        _headline(advices, evaluate_only),
        capped([_order(one, evaluate_only) for one in to_do], _MOST_ORDERS if look_up else 5),
        look_up,
        where_the_money_goes(tr("Cost per year"), today, advised if saves else None),
        [*why, *_better_alerts(advices), *stand_in_level(advices)],
    )


def stand_in_level(advices: Sequence[Advice]) -> Iterator[str]:
    if any(advice.part.current_level is None for advice in advices):
        yield tr("Where today's top-up level is empty, the best fixed level stands in for it.")


def _follows_alerts(advice: Advice) -> bool:
    return bool((advice.policy.levels != advice.policy.levels[0]).any())


def _headline(advices: Sequence[Advice], evaluate_only: bool) -> str:
    cost = yearly(sum(one.yearly_cost for one in advices))
    if evaluate_only:
        return tr("Today's practice costs about {cost}.", cost=cost)
    if not (saving := sum(one.yearly_saving for one in advices)):
        return tr("Keep to a fixed level, at about {cost}: these alerts save nothing.", cost=cost)
    follows = any(map(_follows_alerts, advices))
    advice = tr("let the stock follow the alerts") if follows else tr("change the fixed level")
    if count := sum(one.order or 0 for one in advices):
        advice = trn(
            "Order {n} part today, and {advice}",
            "Order {n} parts today, and {advice}",
            count,
            advice=advice,
        )
    return with_saving(advice, yearly(saving))


def _order(advice: Advice, evaluate_only: bool) -> Action:
    part, level = advice.part, advice.level
    if _follows_alerts(advice):
        alerts = trn("{n} alert", "{n} alerts", part.open_alerts or 0)
        detail = tr("With {alerts} the level is {level}", alerts=alerts, level=level)
    else:
        detail = tr("The level is {level}", level=level)
    state = State.QUIET if evaluate_only else State.ACTION
    if advice.order is None:
        title = tr("{part}: top up to {level}", part=part.name, level=level)
        detail += ". " + tr("For an order, enter the stock on hand.")
    else:
        title = tr("{part}: order {n} today", part=part.name, n=advice.order)
        detail += tr(", and you have {n}.", n=part.stock_on_hand)
    if part.current_level is not None and advice.yearly_saving:
        detail += " " + tr("Until now the level was always {level}.", level=part.current_level)
    if advice.order == 0:
        title, state = tr("{part}: order nothing today", part=part.name), State.GOOD
    return Action(title, detail, state=state, icon="cart-outline")


def _look_up(advices: Sequence[Advice]) -> Table | None:
    following = [one for one in advices if _follows_alerts(one)]
    if not (shown := following[:_MOST_PARTS]):
        return None
    counts = _usual_alerts(shown)
    columns = [Column(tr("Part"), Format.TEXT), *(Column(tr("At {n}", n=n)) for n in counts)]
    rows = [
        [one.part.name, *(int(levels[n]) if n < len(levels) else None for n in counts)]
        for one in shown
        for levels in [one.policy.levels]
    ]
    title = tr("Level to top up to, by number of open alerts")
    note = ""
    if rest := len(following) - len(shown):
        note = f"{and_more(rest)}."
    elif any(one.part.open_alerts not in (None, *counts) for one in shown):
        note = tr("Details has the other numbers of alerts.")
    return Table(title, columns, rows, note)


def _usual_alerts(advices: Sequence[Advice]) -> range:
    """The run of counts that these parts meet most often."""
    chances = [one.policy.alert_chances for one in advices]
    first = max(
        range(max(map(len, chances))),
        key=lambda start: sum(each[start : start + _ALERT_COLUMNS].sum() for each in chances),
    )
    return range(first, first + _ALERT_COLUMNS)


def _better_alerts(advices: Sequence[Advice]) -> Iterator[str]:
    if first := best_improvement(advices):
        quality, saving = first
        yield tr(_IF_BETTER[quality], saving=yearly(saving))
