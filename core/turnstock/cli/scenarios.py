"""Simulation, sweeps and fitting."""

import re
from pathlib import Path
from typing import Annotated

import typer

from turnstock.cli import lists, options
from turnstock.cli.output import deliver, showing_progress, warn
from turnstock.common.errors import InputError
from turnstock.common.fields import build
from turnstock.common.language import tr
from turnstock.plan.demand_history import demand_history
from turnstock.scenarios import sweep as sweeps
from turnstock.scenarios.comparison import compare_policies
from turnstock.scenarios.runs import Run, Sample, policy_names
from turnstock.scenarios.scenario import Scenario
from turnstock.scenarios.shop.report import compare_for_shop
from turnstock.scenarios.shop.runs import scenarios_asked
from turnstock.scenarios.simulator.patterns import days_of
from turnstock.workbooks.lists.patterns import read_patterns
from turnstock.workbooks.reading.cells import ReadOptions
from turnstock.workbooks.sources import NotAPlanError

Policies = Annotated[
    list[str] | None, typer.Option("--policy", help="Repeat it for more. By default all.")
]
PatternCount = Annotated[int, typer.Option("--patterns", help="Demand patterns to draw.")]
Seed = Annotated[int, typer.Option(help="The same seed gives the same result.")]
DemandFile = Annotated[
    Path | None, typer.Option("--demand", help="Given patterns: pattern, day, unplanned, project.")
]
FromToday = Annotated[
    bool, typer.Option("--from-today", help="Start from today's state instead of day 1.")
]
Shop = Annotated[
    str | None, typer.Option(metavar="NAME", help="Play all of this repair shop's parts together.")
]
Cores = Annotated[int | None, typer.Option(min=1, max=256, help="By default all.")]


def simulate(
    source: options.Source,
    policies: Policies = None,
    patterns: PatternCount = 1000,
    seed: Seed = 0,
    demand: DemandFile = None,
    jobs: options.Jobs = None,
    from_today: FromToday = False,
    cores: Cores = None,
    part: options.PartId = None,
    shop: Shop = None,
    changes: options.Changes = None,
    as_json: options.AsJson = False,
    details: options.Details = False,
    out: options.Out = None,
    decimal: options.Decimal = None,
    dates: options.Dates = None,
) -> None:
    """Compare policies on the same demand patterns."""
    options.check_target(out, source, demand, jobs)
    reading, names = options.read_options(decimal, dates), policy_names(policies)
    contents, overrides = options.load(source, reading, part), options.overrides(changes, reading)
    contents = lists.with_list(contents, jobs, "jobs", part, reading)
    scenarios = scenarios_asked(contents, part, shop, overrides, from_today=from_today)
    longest = max(scenarios, key=lambda one: days_of(one.case))
    run = _run(longest, patterns, seed, demand, cores, reading)
    with showing_progress() as progress:
        if shop is None:
            report = compare_policies(scenarios[0], names, run, progress)
        else:
            report = compare_for_shop(scenarios, names, run, progress)
    deliver(report, as_json, out, details)


def sweep(
    source: options.Source,
    vary: Annotated[
        list[str], typer.Option(metavar="NAME=A..B[:STEP]", help="Once, or twice for a grid.")
    ],
    confirm: Annotated[
        bool,
        typer.Option("--confirm", help="Check the cheapest point again, with the policy tuned."),
    ] = False,
    policies: Policies = None,
    patterns: PatternCount = 1000,
    seed: Seed = 0,
    demand: DemandFile = None,
    jobs: options.Jobs = None,
    from_today: FromToday = False,
    cores: Cores = None,
    part: options.PartId = None,
    changes: options.Changes = None,
    as_json: options.AsJson = False,
    details: options.Details = False,
    out: options.Out = None,
    decimal: options.Decimal = None,
    dates: options.Dates = None,
) -> None:
    """Simulate over a range of one or two settings."""
    options.check_target(out, source, demand, jobs)
    reading, names = options.read_options(decimal, dates), policy_names(policies)
    if confirm and demand:
        raise InputError(tr("--confirm draws fresh patterns, so it cannot go with --demand."))
    axes = [_axis(item) for item in vary]
    contents, overrides = options.load(source, reading, part), options.overrides(changes, reading)
    contents = lists.with_list(contents, jobs, "jobs", part, reading)
    (scenario,) = scenarios_asked(contents, part, None, overrides, from_today=from_today)
    run = _run(scenario, patterns, seed, demand, cores, reading)
    with showing_progress() as progress:
        report = sweeps.sweep(scenario, axes, names, run, progress, confirms=confirm)
    deliver(report, as_json, out, details)


def fit(
    file: Annotated[
        Path, typer.Argument(help="A demand list, or a plan or workbook with history.")
    ],
    period: lists.PeriodOption = None,
    columns: lists.Columns = None,
    sheets: lists.Sheets = None,
    values: lists.Values = None,
    locations: lists.Locations = None,
    accept: lists.Accept = None,
    part: options.PartId = None,
    as_json: options.AsJson = False,
    out: options.Out = None,
    decimal: options.Decimal = None,
    dates: options.Dates = None,
) -> None:
    """Fit both streams of demand to their history."""
    from turnstock.scenarios.demand_fit import fit_history, fit_report  # scipy is slow to load

    options.check_target(out, file)
    reading = options.read_options(decimal, dates)
    try:
        contents = options.load(file, reading, part)
    except NotAPlanError:
        choices = lists.choices_of(
            reading, columns, sheets, values, locations, accept, period=period
        )
        fitted = fit_history(lists.history_in(file, choices, part))
    else:
        chosen = contents.part(part)
        fitted = fit_history(demand_history(contents, chosen), chosen.settings)
    deliver(fit_report(fitted, part or file.stem), as_json, out)


def _run(
    scenario: Scenario,
    patterns: int,
    seed: int,
    demand: Path | None,
    cores: int | None,
    reading: ReadOptions,
) -> Run:
    if demand is None:
        return Run(build(Sample, {"patterns": patterns, "seed": seed}), cores=cores)
    has_plan = any(job.is_planned for job in scenario.case.state.trains)
    given = read_patterns(demand, days_of(scenario.case), reading, needs_jobs=not has_plan)
    if has_plan and any(row.project for row in given.rows):
        warn(tr("Jobs are planned, so only the defects of {name} are played.", name=demand.name))
    sample = build(Sample, {"patterns": given.count, "seed": seed})
    return Run(sample, given.blocks, cores=cores, yields_to_plan=True)


def _axis(item: str) -> sweeps.Axis:
    ((name, text),) = options.pairs([item]).items()
    found = re.fullmatch(r"(.+?)\.\.([^:]+)(?::(.+))?", text)
    if found is None:
        raise InputError(tr("“{found}” must have the form NAME=A..B.", found=item))
    return sweeps.Axis.over(name, found[1], found[2], found[3])
