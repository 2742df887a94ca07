"""How careful should the advice be? Three choices with their price, beside the way until now."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import NamedTuple

from turnstock.common import formats
from turnstock.common.formats import money
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.common.report import BarChart, Report
from turnstock.common.states import State, Status
from turnstock.model.settings import POLICIES, Settings
from turnstock.plan.care import CARES, UNTIL_NOW, Care, care_in_use, changes_for
from turnstock.scenarios.comparison import more_or_less, outcomes_report
from turnstock.scenarios.runs import Run, simulate_own_policy, tuned
from turnstock.scenarios.scenario import Scenario, settings_table
from turnstock.scenarios.simulator.outcomes import Outcome
from turnstock.scenarios.simulator.patterns import last_day

_PUBLISHED = "ration-expedite"
_TRACED = 200
_UNSURE = 2 / 3  # a lower chance of finishing on time is marked


def choices_for(scenario: Scenario) -> dict[str, Scenario]:
    """Once a part has one of the three, the way until now is the macro workbook's rules."""
    settings = before = scenario.settings
    if care_in_use(settings) != UNTIL_NOW:
        before = settings.changed(changes_for("lowest", settings) | {"policy": _PUBLISHED})
    cared = {care: settings.changed(changes_for(care, settings)) for care in CARES}
    return {
        key: replace(scenario, settings=one) for key, one in {UNTIL_NOW: before, **cared}.items()
    }


@dataclass(frozen=True)
class Prospect:
    """What one choice leads to, on average. It is stored, so it holds no words."""

    cost: float
    waiting: float  # train-days, or for a part that no train waits for, defects put off
    on_time: float | None  # None without a project still to finish
    is_reached: bool
    delayed: float | None = None  # project jobs put off


def compare_care(scenario: Scenario, run: Run, progress: Progress) -> Report:
    """Shares the report so far after each choice."""
    choices, outcomes, prospects = (
        choices_for(scenario),
        dict[str, Outcome](),
        dict[str, Prospect](),
    )
    has_deadline = scenario.settings.project_end == last_day(scenario.case)
    for place, (key, choice) in enumerate(choices.items()):
        step = progress.within(place / len(choices), (place + 1) / len(choices))
        outcome = simulate_own_policy(choice, replace(run, traced=_TRACED), step)
        outcomes[_title(key, scenario.settings)] = outcome
        prospects[key] = Prospect(
            outcome.cost.mean,
            float(outcome.unplanned_unserved.mean()),
            outcome.on_time.mean if has_deadline else None,
            choice.settings.policy != "look-ahead" or tuned(choice.case).meets_minimum,
            outcome.jobs_delayed if has_deadline else None,
        )
        title = tr("How careful, for {name}", name=scenario.name)
        full = outcomes_report(title, outcomes, next(iter(outcomes)), scenario)
        costs, spread, *_ = full.charts
        assert isinstance(costs, BarChart)
        report = replace(
            full,
            headline=care_headline(prospects, scenario.settings),
            tables=[*full.tables, settings_table([scenario])],
            charts=[replace(costs, margins=()), spread],
            details=[*full.details, *map(_aims, list(CARES.values())[1:])],
            data={"choices": {key: asdict(one) for key, one in prospects.items()}},
        )
        progress.share(report)
    return report


def prospects_in(report: Report | None) -> dict[str, Prospect]:
    choices = report.data.get("choices", {}) if report else {}
    return {key: Prospect(**figures) for key, figures in choices.items()}


def _aims(care: Care) -> str:
    unplanned, project, on_time = (formats.percent(one or 0, 1) for one in care.minimums)
    return tr(
        "{choice} aims to serve {unplanned} of defects at once. In a project it also aims for "
        "{project} of the jobs, and a {on_time} chance of finishing on time.",
        choice=tr(care.title),
        unplanned=unplanned,
        project=project,
        on_time=on_time,
    )


def _title(key: str, settings: Settings) -> str:
    if key != UNTIL_NOW:
        return tr(CARES[key].title)
    is_own = care_in_use(settings) == UNTIL_NOW
    return tr("Today's way of working") if is_own else tr("The old way")


def _rounded(prospects: Mapping[str, Prospect]) -> dict[str, Prospect]:
    """To what the simulation can tell, and before any subtraction, so that the sums add up."""
    like = prospects[UNTIL_NOW].cost if prospects else 0
    return {k: replace(one, cost=formats.roughly(one.cost, like)) for k, one in prospects.items()}


def care_headline(prospects: Mapping[str, Prospect], settings: Settings) -> str:
    if "lowest" not in prospects:
        return ""
    old, new = (_rounded(prospects)[key] for key in (UNTIL_NOW, "lowest"))
    way = formats.in_sentence(_title(UNTIL_NOW, settings))
    if new.cost < old.cost - 0.5:
        cost = tr(
            "“Lowest cost” is {saving} ({share}) cheaper than {way}.",
            saving=money(old.cost - new.cost, 0),
            share=formats.percent(1 - new.cost / old.cost),
            way=way,
        )
    else:
        cost = tr("“Lowest cost” is no cheaper than {way}.", way=way)
    if old.on_time is not None and new.on_time is not None:
        before, after = formats.rough_chance(old.on_time), formats.rough_chance(new.on_time)
        wording = tr("The chance of finishing on time goes from {old} to {new}.")
        if new.on_time < old.on_time:
            wording = tr("But the chance of finishing on time falls from {old} to {new}.")
    else:
        before, after = formats.number(old.waiting, 1), formats.number(new.waiting, 1)
        wording = tr("Defects put off go from {old} to {new}.")
        if settings.critical:
            wording = tr("The days that trains wait go from {old} to {new}.")
    return cost if before == after else f"{cost} {wording.format(old=before, new=after)}"


class Measure(NamedTuple):
    label: str
    value: str
    share: float  # of its bar
    state: State = State.QUIET


@dataclass(frozen=True)
class CareCard:
    key: str
    title: str
    about: str
    status: Status | None
    difference: str  # in cost, from the choice in use
    measures: Sequence[Measure]  # the cost first; none until it has been worked out
    can_be_used: bool


def care_cards(prospects: Mapping[str, Prospect], settings: Settings) -> list[CareCard]:
    in_use, prospects, cards = care_in_use(settings), _rounded(prospects), []
    for key in (UNTIL_NOW, *CARES):
        about = tr(CARES[key].about) if key in CARES else tr("The rules of the old Excel tool")
        if key == in_use == UNTIL_NOW and settings.policy != _PUBLISHED:
            is_own = settings.policy == "look-ahead"
            about = tr("Your own minimums") if is_own else tr(POLICIES[settings.policy])
        prospect, status, difference = prospects.get(key), None, ""
        if key == in_use:
            status = Status(State.GOOD, tr("In use"))
        elif prospect and not prospect.is_reached:
            status = Status(State.RISK, tr("Misses its aim"))
        if prospect and in_use in prospects:
            difference = more_or_less(prospect.cost - prospects[in_use].cost)
        measures = _measures(prospect, list(prospects.values()), settings) if prospect else []
        can_be_used = key not in (in_use, UNTIL_NOW)
        title = _title(key, settings)
        cards.append(CareCard(key, title, about, status, difference, measures, can_be_used))
    return cards


def _measures(one: Prospect, among: Sequence[Prospect], settings: Settings) -> list[Measure]:
    dearest = max(other.cost for other in among) or 1
    longest = max(1, *(other.waiting for other in among))
    waiting = tr("Days trains wait, in all") if settings.critical else tr("Defects put off")
    measures = [
        Measure(tr("Expected cost"), money(one.cost, 0), one.cost / dearest),
        Measure(waiting, _few(one.waiting), one.waiting / longest),
    ]
    if one.delayed is not None:
        most = max(1, *(other.delayed or 0 for other in among))
        measures.append(Measure(tr("Project jobs put off"), _few(one.delayed), one.delayed / most))
    if one.on_time is not None:
        chance = formats.rough_chance(one.on_time)
        state = State.RISK if one.on_time < _UNSURE else State.QUIET
        measures.append(Measure(tr("Chance on time"), chance, one.on_time, state))
    return measures


def _few(count: float) -> str:
    return (
        tr("under {n}", n=formats.number(0.1, 1)) if 0 < count < 0.05 else formats.number(count, 1)
    )
