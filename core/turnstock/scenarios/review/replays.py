"""A project's actual demand, replayed under other policies and settings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from turnstock.common import formats
from turnstock.common.errors import InputError
from turnstock.common.language import N_, tr, trn
from turnstock.common.progress import Progress
from turnstock.common.report import (
    Chart,
    Column,
    Format,
    Glance,
    Report,
    Series,
    Table,
    Value,
    XYChart,
)
from turnstock.model.settings import POLICIES, Settings
from turnstock.plan.fleet.replaying import case_from_the_start
from turnstock.plan.journal import Incident
from turnstock.plan.part import Part
from turnstock.plan.views.charts import date_axis
from turnstock.scenarios.comparison import (
    main_saving,
    more_or_less,
    served_columns,
    service_columns,
    stacked_costs,
)
from turnstock.scenarios.runs import Run, Sample, simulate
from turnstock.scenarios.scenario import Scenario
from turnstock.scenarios.simulator.engine import Daily, Total, add_day
from turnstock.scenarios.simulator.outcomes import Outcome
from turnstock.scenarios.simulator.patterns import Patterns

_WAYS = {"look-ahead": N_("Turnstock's advice"), "ration-expedite": N_("The old way")}


def review(
    part: Part, settings: Settings, policies: Sequence[str], progress: Progress | None = None
) -> Report:
    from turnstock.scenarios.review.hindsight import hindsight_bound  # scipy is slow to load

    if not part.history:
        raise InputError(tr("No day has been closed yet, so there is nothing to review."))
    start = case_from_the_start(part, with_unnamed_jobs=False)
    scenario = Scenario(part.name, part.id, start, settings)
    demand = [(record.closed.unplanned, record.unnamed_jobs) for record in part.history]
    unplanned, project = np.array(demand, dtype=np.int64).T
    pattern = Patterns.given(unplanned[None], project[None])
    run = Run(Sample(patterns=1), given=lambda _: [pattern], traced=1)
    replays = simulate(scenario, policies, run, progress)
    actual = tr("What was done")
    outcomes = {actual: _as_outcome(part)} | {tr(POLICIES[n]): one for n, one in replays.items()}
    bound = hindsight_bound(scenario.case, unplanned, project)
    # The cheapest may only have been lucky, so the part's own policy goes in the headline.
    own = tr(POLICIES[settings.policy if settings.policy in replays else policies[0]])
    headline = tr(
        "The {days} days so far cost {actual}. On the same demand, the policy “{policy}” would "
        "have cost {replayed}.",
        days=len(part.history),
        actual=formats.money(outcomes[actual].cost.mean, 0),
        policy=own,
        replayed=formats.money(outcomes[own].cost.mean, 0),
    )
    notes = [
        tr(
            "Even knowing all demand in advance, nobody could have spent less than {bound}.",
            bound=formats.money(bound, 0),
        ),
        tr("This is one run of luck. To choose a policy, compare them over many patterns."),
    ]
    warnings = []
    if any(record.settings != settings for record in part.history):
        warnings.append(
            tr("The replays use these settings throughout; the actual days had others.")
        )
    if any(isinstance(event, Incident) for _, event in part.entries):
        warnings.append(tr("The replays leave out late orders, scrap, purchases and counts."))
    if start.planned_days:
        notes.append(tr("The replays know from the first day when each train came for its job."))
    days = [record.day.toordinal() for record in part.history]
    stock = [
        Series(actual, days, [record.stock for record in part.history], "steps"),
        Series(own, days, outcomes[own].trace[0, :, Daily.STOCK].tolist(), "steps"),
    ]
    charts: list[Chart] = [
        replace(stacked_costs(outcomes), margins=()),
        XYChart(tr("Stock"), date_axis(), Column(tr("Units on the shelf"), digits=0), stock),
    ]
    data = {
        "actual": outcomes[actual].figures(),
        "policies": {name: outcome.figures() for name, outcome in replays.items()},
        "hindsight_bound": bound,
    }
    title, table = tr("Review of {name}", name=part.name), _table(outcomes, bound, settings)
    glance = None
    if _WAYS.keys() <= replays.keys():
        ways = {actual: outcomes[actual]} | {tr(way): replays[key] for key, way in _WAYS.items()}
        glance = _glance(ways, settings, notes[0])
    return Report(title, headline, notes, warnings, [table], charts, data, glance=glance)


def _glance(ways: dict[str, Outcome], settings: Settings, bound_note: str) -> Glance:
    """Only the ways that a planner knows. Among seven policies, one is always lucky."""
    actual, advised, _ = ways.values()
    saving = round(actual.cost.mean) - round(advised.cost.mean)
    verdict = tr("Always following the advice would have cost the same.")
    if saving:
        verdict = tr(
            "Always following the advice would have cost {difference}.",
            difference=more_or_less(-saving),
        )
    so_far = trn(
        "The one day so far cost {actual}.",
        "The {n} days so far cost {actual}.",
        actual.days,
        actual=formats.money(actual.cost.mean, 0),
    )
    rows = [
        (name, one.cost.mean, one.service_unplanned.mean, one.service_project.mean)
        for name, one in ways.items()
    ]
    columns = [Column("", Format.TEXT), Column(tr("Cost"), Format.MONEY, 0), *served_columns()]
    idle = () if settings.has_project else (3,)
    luck = tr("One stretch of days is partly luck. To choose a way of working, see How careful?")
    return Glance(
        " ".join(filter(None, [so_far, verdict, main_saving(actual, advised)])),
        table=Table(tr("On the demand that really came"), columns, rows, idle=idle),
        chart=replace(stacked_costs(ways), margins=()),
        notes=[bound_note, luck],
    )


def _as_outcome(part: Part) -> Outcome:
    totals = np.zeros(len(Total))
    for record in part.history:
        add_day(totals, record.stock, record.level, record.evening)
    totals[Total.JOBS_PAST_END] = part.state.jobs_known
    return Outcome(totals[None], np.zeros((0, 0, 0), np.int64), len(part.history))


def _table(outcomes: dict[str, Outcome], bound: float, settings: Settings) -> Table:
    rows: list[Sequence[Value]] = [
        (
            name,
            one.cost.mean,
            one.service_unplanned.mean,
            one.service_project.mean,
            one.mean(Total.UNITS_EXPEDITED).mean,
        )
        for name, one in outcomes.items()
    ]
    columns = [
        Column(tr("Choice"), Format.TEXT),
        Column(tr("Total cost"), Format.MONEY, 0),
        *service_columns(),
        Column(tr("Units expedited"), digits=0),
    ]
    idle = () if settings.has_project else (3,)
    hindsight = (tr("With hindsight, at best"), bound, None, None, None)
    note = tr("To ration is to keep units for defects. “Neither” never rations or expedites.")
    return Table(tr("Cost and service"), columns, [*rows, hindsight], note, idle=idle)
