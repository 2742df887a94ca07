"""A sizing in a planner's words."""

from collections.abc import Sequence

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.states import Figure, State
from turnstock.plan.part import Part
from turnstock.scenarios.comparison import change_figure
from turnstock.scenarios.pools.costs import YEAR
from turnstock.scenarios.pools.search import Kept
from turnstock.scenarios.pools.sizing import Pool, Question, Sizing

_MOST_NAMED = 5


def euros(amount: float) -> str:
    return formats.money(amount, 0)


def about(amount: float) -> str:
    """To three digits, for what is only estimated."""
    return formats.rough_money(amount, 3)


def in_period(amount: float, question: Question) -> str:
    if question.days == YEAR:
        return tr("{amount} a year", amount=about(amount))
    return trn("{amount} in {n} day", "{amount} in {n} days", question.days, amount=about(amount))


def saved_label(question: Question) -> str:
    if question.days == YEAR:
        return tr("Saved a year")
    return trn("Saved in {n} day", "Saved in {n} days", question.days)


def action(added: int) -> str:
    if added > 0:
        return trn("Buy {n} unit", "Buy {n} units", added)
    return trn("Let {n} unit go", "Let {n} units go", -added)


def advice(bought: int, price: float, gone: int) -> str:
    buying = trn(
        "buy {n} unit for {price}", "buy {n} units for {price}", bought, price=euros(price)
    )
    letting_go = trn("let {n} unit go", "let {n} units go", gone)
    return formats.as_opening(formats.listing([buying] * bool(bought) + [letting_go] * bool(gone)))


def advice_of(sizing: Sizing) -> str:
    return advice(_units(sizing.purchases), sizing.spent, _units(sizing.surpluses))


def headline(sizing: Sizing) -> str:
    changes_anything = sizing.purchases or sizing.surpluses
    return " ".join([answer(sizing), *(_service(sizing) if changes_anything else ())])


def answer(sizing: Sizing) -> str:
    """Without what it does to service, which the figures beside it show."""
    if not sizing.pools:
        return tr("No part has a price yet, so no pool can be judged.")
    if not sizing.purchases and not sizing.surpluses:
        if sizing.steps:
            return tr("Keep every pool as it is: the budget is too small for any unit that pays.")
        return tr("Keep every pool as it is: no other size is clearly cheaper.")
    return tr(
        "{advice}. That saves about {saving}, or {share} of today's cost.",
        advice=advice_of(sizing),
        saving=in_period(sizing.saving, sizing.question),
        share=formats.percent(sizing.saving / sizing.before.cost),
    )


def figures(sizing: Sizing) -> list[Figure]:
    bought, gone = _units(sizing.purchases), _units(sizing.surpluses)
    value = sum(-pool.added * pool.offer.price for pool in sizing.surpluses)
    before, after, saving = sizing.before, sizing.after, sizing.saving
    by_buying = sum(pool.saving for pool in sizing.purchases)
    found = [
        Figure(
            tr("To buy"), "cart-outline", trn("{n} unit", "{n} units", bought),
            euros(sizing.spent) if bought else "", State.ACTION if bought else State.QUIET,
        ),
        Figure(
            tr("To let go"), "export", trn("{n} unit", "{n} units", gone),
            tr("{sum} when new", sum=about(value)) if gone else "",
            State.ACTION if gone else State.QUIET,
        ),
        Figure(
            saved_label(sizing.question), "piggy-bank-outline", about(saving),
            tr("{sum} by buying", sum=about(by_buying)) if bought and gone else "",
            State.GOOD if saving else State.QUIET,
        ),
    ]  # fmt: skip
    if not sizing.is_rough:
        old, new = (formats.number(one.waiting_days, 0) for one in (before, after))
        is_worse = after.waiting_days > before.waiting_days
        found.append(change_figure(tr("Train-days lost"), "train", old, new, is_worse))
    if before.on_time is not None and after.on_time is not None:
        old, new = formats.percent(before.on_time), formats.percent(after.on_time)
        is_worse = after.on_time < before.on_time
        found.append(change_figure(tr("Projects on time"), "calendar-clock", old, new, is_worse))
    return found


def _service(sizing: Sizing) -> list[str]:
    if sizing.is_rough:
        return []
    before, after = sizing.before, sizing.after
    on_time = None if before.on_time is None else (before.on_time, after.on_time or 0.0)
    return _effects((before.waiting_days, after.waiting_days), on_time)


def effect(pool: Pool) -> str:
    waiting = pool.before.waiting_days, pool.after.waiting_days
    return " ".join(_effects(waiting, pool.remarks.on_time))


def _effects(waiting: tuple[float, float], on_time: tuple[float, float] | None) -> list[str]:
    said = []
    old, new = (formats.number(days, 0) for days in waiting)
    if old != new:
        said.append(tr("Train-days lost go from {old} to {new}.", old=old, new=new))
    if on_time and on_time[0] != on_time[1]:
        old, new = map(formats.chance, on_time)
        text = tr("The chance of finishing on time goes from {old} to {new}.", old=old, new=new)
        said += [text] * (old != new)
    return said


def notes(sizing: Sizing) -> list[str]:
    if not sizing.pools:
        return []
    found, budget, (spent, cost) = [], sizing.question.budget, sizing.curve[-1]
    if budget is not None and spent > sizing.spent + 0.5:
        found.append(
            tr(
                "The budget is {budget}. All that pays takes {all}, and saves {saving} more.",
                budget=euros(budget),
                all=euros(spent),
                saving=in_period(sizing.after.cost - cost, sizing.question),
            )
        )
    elif budget is not None:
        found.append(tr("The budget of {budget} covers all that pays.", budget=euros(budget)))
    if scrap := sum(map(sizing.yearly_scrap, sizing.pools)):
        message = tr("Replacing scrapped units takes {sum} a year, outside the budget.")
        found.append(message.format(sum=about(scrap)))
    return found


def warnings(sizing: Sizing) -> list[str]:
    return list(filter(None, [left_out(sizing), *doubts(sizing), assumed_rate(sizing)]))


def left_out(sizing: Sizing) -> str:
    names = sizing.left_out and _some_of(sizing.left_out)
    return tr("Left out, because they have no price: {parts}.", parts=names) if names else ""


def doubts(sizing: Sizing) -> list[str]:
    parts = [pool.part for pool in sizing.pools]
    slow = [part for part in parts if 2 * part.settings.purchase_days > sizing.question.days]
    unsure = [
        pool.part
        for pool in sizing.pools
        if pool.added and pool.part.assumed & {"pool_size", "repair_days", "unplanned_mean"}
    ]
    return [
        message.format(parts=_some_of(named))
        for message, named in (
            (tr("The pool size, lead time or demand is only assumed for: {parts}."), unsure),
            (tr("A new unit would come late in the period, so look further ahead: {parts}."), slow),
        )
        if named
    ]


def assumed_rate(sizing: Sizing) -> str:
    if not (assumed := sizing.assuming_rate):
        return ""
    return trn(
        "Owning a unit is assumed to cost {rate} of its price a year, for {n} part.",
        "Owning a unit is assumed to cost {rate} of its price a year, for {n} parts.",
        len(assumed),
        rate=formats.percent(assumed[0].settings.holding_rate),
    )


def details(sizing: Sizing) -> list[str]:
    if not sizing.pools:
        return []
    patterns = [pool.costs.patterns for pool in sizing.pools]
    return [
        tr(
            "The cost is that of owning the units, plus fees, waiting trains and delays under each "
            "part's own policy. A unit's price counts only against the budget. Letting a unit go "
            "saves the cost of owning it, and frees no budget."
        ),
        tr(
            "Each pool was played at several sizes on the same {fewest} to {most} demand patterns, "
            "with seed {seed}. A change is advised only if its saving is larger than its margin.",
            fewest=formats.number(min(patterns)),
            most=formats.number(max(patterns)),
            seed=sizing.question.seed,
        ),
    ]


def remarks(pool: Pool, question: Question) -> str:
    said = caution(pool, question), instead(pool) if pool.added > 0 else effect(pool)
    return " ".join(filter(None, said))


def instead(pool: Pool) -> str:
    """What else would do as much as this purchase."""
    if pool.size not in pool.remarks_by_size:
        return ""
    remarks, settings, ways = pool.remarks, pool.part.settings, []
    if remarks.lead_times:
        normal, expedited = remarks.lead_times
        wording = tr("repair in {new} days (now {old})")
        if expedited < settings.expedited_days and settings.expediting:
            wording = tr(
                "normal repair in {new} days (now {old}), expedited in {rushed} (now {was})"
            )
        ways.append(
            wording.format(
                new=normal, old=settings.repair_days, rushed=expedited, was=settings.expedited_days
            )
        )
    if remarks.project_end and settings.project_end:
        weeks = (remarks.project_end - settings.project_end).days // 7
        ways.append(
            trn("ending the project {n} week later", "ending the project {n} weeks later", weeks)
        )
    if not ways:
        return tr("Nothing else that was tried does as much.")
    either = tr("{one}, or {other}", one=ways[0], other=ways[-1]) if ways[1:] else ways[0]
    return tr("Instead of buying: {other_way}.", other_way=either)


def caution(pool: Pool, question: Question) -> str:
    """Why a purchase may be regretted, or why a pool keeps more than pays."""
    if pool.kept is Kept.FOR_PROJECT:
        return tr("It keeps the units that its project will need.")
    if pool.kept is Kept.FOR_SERVICE:
        return tr("It keeps the units that its minimum service needs.")
    if not (only := pool.remarks.project_only):
        return ""
    flag = tr("This pays only while the project runs.")
    if only.units < pool.added:
        flag = trn(
            "{n} of them pays only while the project runs.",
            "{n} of them pay only while the project runs.",
            only.units,
        )
    cost = only.lifetime_cost(question.life_years)
    outcome = tr("Over a life of {years} years that is a loss of {sum}.")
    if cost <= 0:
        outcome = tr("Over a life of {years} years that is still a gain of {sum}.")
    years = formats.number(question.life_years)
    return f"{flag} {outcome.format(years=years, sum=about(abs(cost)))}"


def _units(pools: Sequence[Pool]) -> int:
    return sum(abs(pool.added) for pool in pools)


def _some_of(parts: Sequence[Part]) -> str:
    names = [part.name for part in parts[:_MOST_NAMED]]
    if more := len(parts) - len(names):
        names.append(tr("{n} more", n=more))
    return formats.listing(names)
