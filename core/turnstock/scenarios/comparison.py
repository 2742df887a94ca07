"""Policies, or scenarios, side by side on the same demand patterns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from turnstock.common import formats
from turnstock.common.estimates import Estimate
from turnstock.common.formats import money
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.common.report import (
    BarChart,
    Chart,
    Column,
    Format,
    Layer,
    Report,
    Series,
    Table,
    Value,
    XYChart,
)
from turnstock.common.states import Figure, State
from turnstock.model.settings import POLICIES
from turnstock.plan.views.charts import date_axis
from turnstock.scenarios.runs import Run, Sample, simulate, simulate_own_policy
from turnstock.scenarios.scenario import Scenario, settings_table, train_remarks
from turnstock.scenarios.simulator.engine import Daily, Total
from turnstock.scenarios.simulator.outcomes import BAD_CASE, Outcome
from turnstock.scenarios.simulator.patterns import SMOOTH, last_day

_TRACED = 200
_SWITCH_PATTERNS = 400


def compare_policies(
    scenario: Scenario, policies: Sequence[str], run: Run, progress: Progress | None = None
) -> Report:
    outcomes = simulate(scenario, policies, replace(run, traced=_TRACED), progress)
    own = scenario.settings.policy if scenario.settings.policy in outcomes else policies[0]
    named = {tr(POLICIES[name]): outcome for name, outcome in outcomes.items()}
    report = outcomes_report(
        tr("Policies for {name}", name=scenario.name), named, tr(POLICIES[own]), scenario
    )
    data = {"policies": {name: outcome.figures() for name, outcome in outcomes.items()}}
    return replace(report, tables=[*report.tables, settings_table([scenario])], data=data)


def compare_scenarios(scenarios: Sequence[Scenario], run: Run, progress: Progress) -> Report:
    """Each under its own policy; the first is the one to compare with."""
    outcomes = {
        scenario.name: simulate_own_policy(
            scenario,
            replace(run, traced=_TRACED),
            progress.within(place / len(scenarios), (place + 1) / len(scenarios)),
        )
        for place, scenario in enumerate(scenarios)
    }
    report = outcomes_report(
        tr("Scenarios side by side"), outcomes, scenarios[0].name, scenarios[0]
    )
    others = [f"{one.name}: {text}" for one in scenarios[1:] for text in train_remarks(one)]
    tables = [*report.tables, settings_table(scenarios)]
    report = replace(report, notes=[*report.notes, *others], tables=tables)
    if len({(s.case.state.day, last_day(s.case)) for s in scenarios}) > 1:
        warning = tr("These scenarios cover different periods, so their costs do too.")
        return replace(report, warnings=[warning])
    return report


def switch_saving(scenario: Scenario, progress: Progress) -> str:
    """What the look-ahead would save over the scenario's own policy, with service beside it."""
    own = scenario.settings.policy
    run = Run(Sample(_SWITCH_PATTERNS), cores=1)  # nobody asked for it, so it must not intrude
    outcomes = simulate(scenario, [own, "look-ahead"], run, progress)
    old, new = outcomes[own], outcomes["look-ahead"]
    saving = Estimate.of(old.costs - new.costs)
    if saving.low <= 0:
        return tr("The look-ahead policy would make no clear difference to this part's cost.")
    text = tr(
        "The look-ahead policy would save about {saving} ({share}) by {end}. Service would go from "
        "{old_unplanned} to {unplanned} for defects, and from {old_project} to {project} for the "
        "project.",
        saving=money(saving.mean, 0),
        share=formats.percent(saving.mean / old.cost.mean),
        end=formats.full_date(last_day(scenario.case)),
        old_unplanned=formats.percent(old.service_unplanned.mean, 1),
        unplanned=formats.percent(new.service_unplanned.mean, 1),
        old_project=formats.percent(old.service_project.mean, 1),
        project=formats.percent(new.service_project.mean, 1),
    )
    if scenario.settings.project_end == last_day(scenario.case):
        text += " " + tr(
            "The chance that no job ends up overdue would go from {old} to {new}.",
            old=formats.chance(old.on_time.mean),
            new=formats.chance(new.on_time.mean),
        )
    return f"{text} {tr('Scenarios offers more careful choices.')}"


def cost_names() -> dict[Total, str]:
    return {
        Total.EXPEDITING_COST: tr("Expedite fees"),
        Total.UNAVAILABILITY_COST: tr("Defects short"),
        Total.DELAY_COST: tr("Delayed jobs"),
        Total.OVERDUE_COST: tr("Overdue jobs"),
    }


def more_or_less(extra: float) -> str:
    """Empty for no whole euro."""
    wording = tr("{amount} more") if extra > 0 else tr("{amount} less")
    return wording.format(amount=money(abs(extra), 0)) if round(extra) else ""


def main_saving(old: Outcome, new: Outcome) -> str:
    """The kind of cost that falls most, as a sentence."""
    reasons = {
        Total.EXPEDITING_COST: tr("Most of that is in expedite fees."),
        Total.UNAVAILABILITY_COST: tr("Most of that is in defects that no longer wait."),
        Total.DELAY_COST: tr("Most of that is in project jobs that are no longer put off."),
        Total.OVERDUE_COST: tr("Most of that is in jobs that no longer end up late."),
    }
    savings = {total: old.mean(total).mean - new.mean(total).mean for total in reasons}
    largest = max(savings, key=savings.__getitem__)
    return reasons[largest] if 0 < sum(savings.values()) < 2 * savings[largest] else ""


def less_sure(before: float, after: float) -> list[str]:
    """The catch of a saving, if there is one: it belongs beside that saving."""
    old, new = map(formats.rough_chance, (before, after))
    text = tr("But the chance of finishing on time falls from {old} to {new}.", old=old, new=new)
    return [text] * (after < before and old != new)


def change_figure(label: str, icon: str, old: str, new: str, is_worse: bool = False) -> Figure:
    state = State.RISK if is_worse and old != new else State.QUIET
    note = tr("instead of {value}", value=old) if old != new else tr("unchanged")
    return Figure(label, icon, new, note, state)


def served_columns() -> list[Column]:
    """`service_columns` for a glance."""
    labels = tr("Defects served at once"), tr("Jobs served at once")
    return [Column(label, Format.PERCENT, 0) for label in labels]


def service_columns() -> list[Column]:
    return [
        Column(tr("Service, defects"), Format.PERCENT),
        Column(tr("Service, project"), Format.PERCENT),
    ]


def outcomes_report(
    title: str, outcomes: Mapping[str, Outcome], base: str, scenario: Scenario
) -> Report:
    case = scenario.case
    notes, has_project = train_remarks(scenario), scenario.settings.has_project
    details = [
        tr(
            "Averages over {patterns} demand patterns, from {first} to {last}. The margin after ± "
            "holds with 95% confidence.",
            patterns=formats.number(len(outcomes[base].costs)),
            first=formats.full_date(case.state.day),
            last=formats.full_date(last_day(case)),
        )
    ]
    if scenario.roughness != SMOOTH:
        notes.append(tr("This scenario has mishaps that the policies do not expect."))
    tables = [cost_and_service(outcomes, base, has_project), _all_figures(outcomes, scenario)]
    charts: list[Chart] = [
        stacked_costs(outcomes),
        _spread_chart(outcomes),
        fan_chart(outcomes[base], base, scenario),
        _pattern_chart(outcomes[base], base, scenario),
    ]
    headline = cost_headline(outcomes, base, has_project)
    return Report(title, headline, notes, (), tables, charts, details=details)


def cost_headline(outcomes: Mapping[str, Outcome], base: str, has_project: bool) -> str:
    best, *others = sorted(outcomes, key=lambda name: outcomes[name].cost.mean)
    wording = tr("“{name}” costs {cost}, and serves {unplanned} of defects.")
    if has_project:
        wording = tr(
            "“{name}” costs {cost}, and serves {unplanned} of defects and {project} of project "
            "jobs."
        )
    result = wording.format(
        name=best,
        cost=money(outcomes[best].cost.mean, 0),
        unplanned=formats.percent(outcomes[best].service_unplanned.mean, 1),
        project=formats.percent(outcomes[best].service_project.mean, 1),
    )
    if has_project:
        on_time = formats.chance(outcomes[best].on_time.mean)
        result += " " + tr("The chance of finishing on time is {chance}.", chance=on_time)
    if not others:
        return result
    rival = others[0] if best == base else base
    saving = Estimate.of(outcomes[rival].costs - outcomes[best].costs)
    if not saving.is_clear:
        return f"{result} {tr('There is no clear difference in cost from “{name}”.', name=rival)}"
    less = tr("It costs {saving} less than “{name}”.", saving=money(saving.mean, 0), name=rival)
    return f"{result} {less}"


def cost_and_service(outcomes: Mapping[str, Outcome], base: str, has_project: bool) -> Table:
    def difference(name: str) -> Value:
        extra = Estimate.of(outcomes[name].costs - outcomes[base].costs)
        if name == base:
            return None
        return extra if extra.is_clear else tr("no clear difference")

    return Table(
        tr("Cost and service"),
        [
            Column(tr("Choice"), Format.TEXT),
            Column(tr("Total cost"), Format.MONEY, 0),
            Column(tr("Against {name}", name=base), Format.MONEY, 0),
            *service_columns(),
            Column(tr("On time"), Format.PERCENT, 0),
        ],
        [
            (
                name,
                one.cost,
                difference(name),
                one.service_unplanned,
                one.service_project,
                one.on_time,
            )
            for name, one in outcomes.items()
        ],
        tr("On time is the chance that not one delayed job returns after the project's end.")
        * has_project,
        idle=() if has_project else (4, 5),
    )


def _all_figures(outcomes: Mapping[str, Outcome], scenario: Scenario) -> Table:
    def euros(label: str) -> Column:
        return Column(label, Format.MONEY, 0)

    def mean(total: Total) -> Callable[[Outcome], Value]:
        return lambda outcome: outcome.mean(total)

    def daily(total: Total) -> Callable[[Outcome], Value]:
        return lambda outcome: outcome.daily(total)

    lost = tr("Train-days lost") if scenario.settings.critical else tr("Defects delayed")
    price = scenario.settings.repair_cost
    measures: list[tuple[Column, Callable[[Outcome], Value]]] = [
        *((euros(name), mean(total)) for total, name in cost_names().items()),
        (
            euros(tr("Cost in a bad case (1 in 10)")),
            lambda o: float(np.quantile(o.costs, BAD_CASE)),
        ),
        (Column(lost, digits=1), lambda o: Estimate.of(o.unplanned_unserved)),
        (
            Column(tr("{measure} in a bad case", measure=lost), digits=0),
            lambda o: float(np.quantile(o.unplanned_unserved, BAD_CASE)),
        ),
        (Column(tr("Average stock (units)"), digits=2), daily(Total.STOCK)),
        (Column(tr("Kept for defects (units a day)"), digits=2), daily(Total.LEVEL)),
        (Column(tr("Expediting level (units a day)"), digits=2), daily(Total.UNITS_CHOSEN)),
        (Column(tr("Units expedited"), digits=1), mean(Total.UNITS_EXPEDITED)),
        (
            euros(tr("Repairs, counted apart")),
            lambda o: Estimate.of(price * o[Total.UNITS_REPAIRED]),
        ),
    ]
    return Table(
        tr("All figures"),
        [Column(tr("Figure"), Format.TEXT), *(Column(name) for name in outcomes)],
        [(form.label, *map(measure, outcomes.values())) for form, measure in measures],
        row_forms=[form for form, _ in measures],
    )


def stacked_costs(outcomes: Mapping[str, Outcome]) -> BarChart:
    return BarChart(
        tr("Where the cost comes from"),
        Column(tr("Cost (€)"), Format.MONEY, 0),
        list(outcomes),
        [
            Layer(name, [outcome.mean(total).mean for outcome in outcomes.values()])
            for total, name in cost_names().items()
        ],
        [outcome.cost.margin for outcome in outcomes.values()],
    )


def _spread_chart(outcomes: Mapping[str, Outcome]) -> XYChart:
    shares = np.linspace(0.02, 0.98, 49)
    return XYChart(
        tr("The spread of cost"),
        Column(tr("Total cost (€)"), Format.MONEY, 0),
        Column(tr("Chance of staying below it"), Format.PERCENT, 0),
        [
            Series(name, np.quantile(outcome.costs, shares).tolist(), shares.tolist())
            for name, outcome in outcomes.items()
        ],
    )


def _days(outcome: Outcome, scenario: Scenario) -> list[int]:
    first = scenario.case.state.day.toordinal()
    return list(range(first, first + outcome.days))


def fan_chart(outcome: Outcome, name: str, scenario: Scenario) -> XYChart:
    stock, days = outcome.trace[:, :, Daily.STOCK], _days(outcome, scenario)
    lowest, low, high, highest = np.quantile(stock, [0.05, 0.25, 0.75, 0.95], axis=0).tolist()
    mean = stock.mean(axis=0).tolist()
    return XYChart(
        tr("Stock under {name}", name=name),
        date_axis(),
        Column(tr("Units on the shelf"), digits=1),
        [
            Series(tr("9 in 10 patterns"), days, mean, "band", lowest, highest, colour=2),
            Series(tr("Half of the patterns"), days, mean, "band", low, high, colour=0),
            Series(tr("Average"), days, mean, colour=0),
        ],
    )


def _pattern_chart(outcome: Outcome, name: str, scenario: Scenario) -> XYChart:
    """The traced pattern with the middle cost."""
    costs, days = outcome.costs[: len(outcome.trace)], np.array(_days(outcome, scenario))
    trace = outcome.trace[np.argsort(costs, kind="stable")[len(costs) // 2]]

    def events(label: str, column: Daily) -> Series:
        happened = trace[:, column] > 0
        return Series(label, days[happened].tolist(), trace[happened, column].tolist(), "points")

    return XYChart(
        tr("A typical pattern under {name}", name=name),
        date_axis(),
        Column(tr("Units or jobs"), digits=0),
        [
            Series(tr("Stock"), days.tolist(), trace[:, Daily.STOCK].tolist(), "steps"),
            Series(tr("Kept for defects"), days.tolist(), trace[:, Daily.LEVEL].tolist(), "steps"),
            events(tr("Expedited"), Daily.UNITS_EXPEDITED),
            events(tr("Trains waiting"), Daily.WAITING),
            events(tr("Delayed jobs"), Daily.PROJECT_DELAYED),
        ],
    )
