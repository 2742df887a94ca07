"""An agreement as the one page that goes to the meeting with the repair shop."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from turnstock.common import formats
from turnstock.common.estimates import Estimate
from turnstock.common.language import N_, tr, trn
from turnstock.common.report import (
    Chart,
    Column,
    Format,
    Glance,
    Marker,
    Report,
    Series,
    Table,
    Value,
    XYChart,
)
from turnstock.model.settings import POLICIES
from turnstock.plan.views.monitoring import shop_name
from turnstock.scenarios.agreement.search import LONGEST_TRIED, Agreement, Confirmed, Terms
from turnstock.scenarios.comparison import fan_chart, service_columns, stacked_costs
from turnstock.scenarios.scheduling.ends import with_ends
from turnstock.scenarios.shop.report import with_load
from turnstock.scenarios.simulator.engine import Total
from turnstock.scenarios.simulator.outcomes import Outcome
from turnstock.scenarios.simulator.patterns import last_day

_PRICE_COLUMN = 5
_TERMS = {
    "pool_size": N_("Pool size (units)"),
    "repair_days": N_("Normal lead time (days)"),
    "expedited_days": N_("Expedited lead time (days)"),
}


def agreement_report(agreement: Agreement) -> Report:
    report = with_load(_terms_report(agreement), agreement.load)
    return with_ends(report, agreement.ends) if agreement.ends else report


def _terms_report(agreement: Agreement) -> Report:
    pick, targets = agreement.pick, agreement.targets
    scenario, settings = agreement.scenario, agreement.scenario.settings
    title = tr("Agreement for {name}", name=f"{scenario.part} {settings.description}".strip())
    about = tr(
        "{shop}; {first} to {last}; scenario “{name}”.",
        shop=shop_name(settings.repair_shop),
        first=formats.full_date(scenario.case.state.day),
        last=formats.full_date(last_day(scenario.case)),
        name=scenario.name,
    )
    policy = tr("The policy is {policy}.", policy=tr(POLICIES[settings.policy]))
    changed = _changed(agreement)
    # The term that the proposal changes comes first.
    charts: list[Chart] = [
        _service_chart(agreement, name) for name in sorted(_TERMS, key=lambda n: n not in changed)
    ]
    if pick is None:
        headline = tr("No pool size or lead time that was tried meets these targets.")
        return Report(title, headline, [about], (), [_table(agreement)], charts, details=[policy])
    outcomes = {tr("Today's terms"): pick.today, tr("Proposal"): pick.outcome}
    charts.insert(1, stacked_costs(outcomes))
    charts.append(fan_chart(pick.outcome, tr("Proposal"), scenario))
    headline, terms = _headline(agreement, pick), _side_by_side(agreement, pick)
    rough = tr("Go by the table: the chart's other points are rough, so its lines zigzag.")
    notes = [*_reasons(agreement, pick), rough]
    return Report(
        title,
        headline,
        _notes(agreement, pick),
        (),
        [terms, _table(agreement)],
        charts,
        {"terms": pick.terms._asdict(), "confirmed": targets.met_by(pick.outcome)},
        details=[f"{about} {policy}", _method(agreement, pick)],
        glance=Glance(headline, (), _in_short(terms, pick), charts[0], notes),
    )


def _changed(agreement: Agreement) -> list[str]:
    terms = agreement.pick.terms if agreement.pick else agreement.today
    return [name for name in _TERMS if getattr(terms, name) != getattr(agreement.today, name)]


def _with_unit(name: str, value: int) -> str:
    if name == "pool_size":
        return trn("{n} unit", "{n} units", value)
    return trn("{n} day", "{n} days", value)


def _change(name: str, old: int, new: int) -> str:
    wording = {
        "pool_size": tr("a pool of {new} instead of {old}"),
        "repair_days": tr("a normal lead time of {new} instead of {old}"),
        "expedited_days": tr("an expedited lead time of {new} instead of {old}"),
    }[name]
    return wording.format(new=_with_unit(name, new), old=old)


def _headline(agreement: Agreement, pick: Confirmed) -> str:
    targets, old, new = agreement.targets, agreement.today._asdict(), pick.terms._asdict()
    changes = [_change(name, old[name], new[name]) for name in _changed(agreement)]
    if not targets.met_by(pick.outcome):
        if not changes:
            return tr("Today's terms only just miss the targets.")
        wording = tr("The best found is {changes}, but a second check fell short of the targets.")
    elif not changes:
        return tr("Today's terms meet the targets. Keep them.")
    elif agreement.concedes:
        wording = tr("Today's terms meet the targets. The most that you can concede is {changes}.")
    else:
        wording = tr("Agree on {changes}.")
    said = [wording.format(changes=formats.listing(changes))]
    if not targets.met_by(pick.today):
        said.append(tr("On today's terms, too few jobs get their part at once."))
    return " ".join(said)


def _side_by_side(agreement: Agreement, pick: Confirmed) -> Table:
    targets, settings = agreement.targets, agreement.scenario.settings
    terms, outcomes = (agreement.today, pick.terms), (pick.today, pick.outcome)
    rows: dict[Column, Sequence[Value]] = {
        Column(tr(label), digits=0): [getattr(one, name) for one in terms]
        for name, label in _TERMS.items()
    }

    def add(label: str, form: Format, digits: int, measure: Callable[[Outcome], Value]) -> None:
        rows[Column(label, form, digits)] = list(map(measure, outcomes))

    def aimed(label: str, target: float) -> str:
        return tr("{measure} (target {target})", measure=label, target=_share(target))

    defects = aimed(tr("Defects served at once"), targets.service_unplanned)
    add(defects, Format.PERCENT, 1, lambda one: one.service_unplanned)
    if settings.has_project:
        project = aimed(tr("Jobs served at once"), targets.service_project)
        add(project, Format.PERCENT, 1, lambda one: one.service_project)
        add(tr("Chance to finish on time"), Format.PERCENT, 0, lambda one: one.on_time)
    add(tr("Expedite requests a week"), Format.NUMBER, 1, _weekly_requests)
    add(tr("Fees and shortages"), Format.MONEY, 0, lambda one: one.cost)
    if targets.has_prices:
        rows[Column(tr("Price of the change"), Format.MONEY, 0)] = None, agreement.price(pick.terms)
    is_priced = targets.has_prices or agreement.concedes
    return Table(
        tr("The terms"),
        [Column(tr("Term"), Format.TEXT), Column(tr("Now")), Column(tr("Proposal"))],
        [(form.label, *values) for form, values in rows.items()],
        "" if is_priced else tr("What the change itself costs is not included."),
        row_forms=list(rows),
    )


def _in_short(terms: Table, pick: Confirmed) -> Table:
    """Rounded as on the other tabs, with the terms that change in bold."""
    rounding: dict[str, Callable[[float], Value]] = {
        tr("Chance to finish on time"): formats.rough_chance,
        tr("Fees and shortages"): lambda cost: formats.roughly(cost, pick.today.cost.mean),
    }
    rows: list[Sequence[Value]] = []
    for label, *values in terms.in_short().rows:
        rounded = rounding.get(str(label))
        rows.append(
            [
                label,
                *(rounded(one) if rounded and isinstance(one, float) else one for one in values),
            ]
        )
    changed = [place for place, row in enumerate(rows[: len(_TERMS)]) if row[1] != row[2]]
    return replace(terms, rows=rows, marked=changed)


def _reasons(agreement: Agreement, pick: Confirmed) -> list[str]:
    """Why it asks for more than the chart seems to need."""
    if agreement.concedes or len(changed := _changed(agreement)) != 1:
        return []
    (name,), today = changed, agreement.today
    low, high = sorted(getattr(terms, name) for terms in (today, pick.terms))
    borderline = [
        value
        for value in range(low + 1, high)
        if (outcome := agreement.tried.get(today._replace(**{name: value})))
        and agreement.targets.met_by(outcome)
    ]
    text = tr("With {values}, it is too close to call whether you would meet the targets.")
    values = [_with_unit(name, value) for value in borderline]
    return [text.format(values=formats.listing(values))] if values else []


def _share(target: float) -> str:
    return formats.percent(target, 1 if round(1000 * target) % 10 else 0)


def _weekly_requests(outcome: Outcome) -> Estimate:
    return Estimate.of(7 * outcome[Total.REQUESTS] / outcome.days)


def _method(agreement: Agreement, pick: Confirmed) -> str:
    if agreement.targets.has_prices:
        basis = tr("This is the cheapest mix found.")
    else:
        basis = tr(
            "Without prices, the proposal asks for no unit that can be avoided, and as little as "
            "possible from the shop."
        )
    check = tr(
        "It and today's terms were checked on {patterns} fresh demand patterns, with the policy "
        "tuned for each as your advice would be. The other points and options come from the "
        "quicker search.",
        patterns=formats.number(len(pick.outcome.costs)),
    )
    return f"{basis} {check}"


def _notes(agreement: Agreement, pick: Confirmed) -> list[str]:
    def worth(estimate: Estimate | None) -> str:
        is_clear = estimate is not None and estimate.is_clear
        return formats.money(estimate.mean, 0) if estimate and is_clear else tr("no clear amount")

    if agreement.targets.met_by(pick.burstier):
        burstier = tr("If demand is twice as bursty, it still meets the targets: {service}.")
    else:
        burstier = tr("If demand is twice as bursty, it misses a target: {service}.")
    services = [pick.burstier.service_unplanned, pick.burstier.service_project]
    shares = [formats.percent(one.mean, 1) for one in services]
    notes = [
        tr(
            "One day more of normal lead time costs {repair}; of expedited lead time, {expedited}.",
            repair=worth(pick.repair_day_worth),
            expedited=worth(pick.expedited_day_worth),
        ),
        burstier.format(service=formats.listing(shares[: 1 + _has_project(agreement)])),
    ]
    if (extra := Estimate.of(pick.outcome.costs - pick.today.costs)).is_clear:
        wording = tr("Running costs are {amount} lower than on today's terms.")
        if extra.mean > 0:
            wording = tr("Running costs are {amount} higher than on today's terms.")
        notes.insert(0, wording.format(amount=formats.money(abs(extra.mean), 0)))
    return notes


def _has_project(agreement: Agreement) -> bool:
    return agreement.scenario.settings.has_project


def _table(agreement: Agreement) -> Table:
    def row(name: str, terms: Terms | None, outcome: Outcome | None = None) -> Sequence[Value]:
        if terms is None:
            return (name, None, None, None, tr("none meets the targets"), None, None, None)
        outcome = outcome or agreement.outcomes[terms]
        services = outcome.service_unplanned, outcome.service_project
        return (name, *terms, outcome.cost, agreement.price(terms) or None, *services)

    pick = agreement.pick
    rows = [row(tr("Proposal"), pick.terms, pick.outcome)] if pick else []
    rows += [
        row(tr("Today's terms"), agreement.today, pick.today if pick else None),
        row(tr("Smallest pool"), agreement.smallest_pool),
        row(tr("Longest normal lead time"), agreement.longest_repair),
        row(tr("Longest expedited lead time"), agreement.longest_expedited),
    ]
    columns = [
        Column(tr("Choice"), Format.TEXT),
        Column(tr("Pool"), digits=0),
        Column(tr("Normal (days)"), digits=0),
        Column(tr("Expedited (days)"), digits=0),
        Column(tr("Running cost"), Format.MONEY, 0),
        Column(tr("Price"), Format.MONEY, 0),
        *service_columns(),
    ]
    note = tr(
        "The last three rows change one of today's terms each. Lead times were tried up to "
        "{times} times today's.",
        times=LONGEST_TRIED,
    )
    if not agreement.targets.has_prices:
        del columns[_PRICE_COLUMN]
        rows = [(*cells[:_PRICE_COLUMN], *cells[_PRICE_COLUMN + 1 :]) for cells in rows]
    idle = () if _has_project(agreement) else (len(columns) - 1,)
    return Table(tr("The options"), columns, rows, note, idle=idle)


def _service_chart(agreement: Agreement, name: str) -> XYChart:
    """Of the points tried that differ from today's terms in this one only."""
    today, targets, label = agreement.today, agreement.targets, tr(_TERMS[name])
    line = sorted(
        (getattr(terms, name), outcome)
        for terms, outcome in agreement.outcomes.items()
        if terms._replace(**{name: getattr(today, name)}) == today
    )
    x = [value for value, _ in line]

    def curve(title: str, found: list[Estimate]) -> Series:
        low, high = [one.low for one in found], [min(1, one.high) for one in found]
        return Series(title, x, [one.mean for one in found], "line", low, high)

    series = [
        curve(tr("Defects"), [outcome.service_unplanned for _, outcome in line]),
        curve(tr("Project jobs"), [outcome.service_project for _, outcome in line]),
        Series(tr("Target, defects"), x, [targets.service_unplanned] * len(x), "dashed", colour=0),
        Series(tr("Target, project"), x, [targets.service_project] * len(x), "dashed", colour=1),
    ]
    markers = [Marker(tr("Now"), x=getattr(today, name))]
    if agreement.pick and _changed(agreement) == [name]:
        markers.append(Marker(tr("Proposal"), x=getattr(agreement.pick.terms, name)))
    return XYChart(
        tr("Service by {setting}", setting=formats.in_sentence(label)),
        Column(label, digits=0),
        Column(tr("Service"), Format.PERCENT, 0),
        series if _has_project(agreement) else series[::2],
        markers,
    )
