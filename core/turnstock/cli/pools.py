"""Which units to buy."""

from typing import Annotated

import typer

from turnstock.cli import options
from turnstock.cli.output import deliver, showing_progress
from turnstock.cli.scenarios import Cores, Seed
from turnstock.common.fields import build
from turnstock.scenarios.pools.report import pools_report
from turnstock.scenarios.pools.sizing import Question, size_pools
from turnstock.scenarios.pools.timing import with_timing
from turnstock.scenarios.runs import policy_names
from turnstock.scenarios.scenario import overridden


def pools(
    source: options.Source,
    budget: Annotated[
        str | None, typer.Option(metavar="EUROS", help="For new units. By default no limit.")
    ] = None,
    days: Annotated[int, typer.Option(help="The period, from today on.")] = Question.days,
    life_years: Annotated[
        float, typer.Option(help="Of a unit that pays only during a project.")
    ] = Question.life_years,
    policy: Annotated[str | None, typer.Option(help="Instead of each part's own.")] = None,
    seed: Seed = 0,
    cores: Cores = None,
    part: options.PartId = None,
    changes: options.Changes = None,
    as_json: options.AsJson = False,
    details: options.Details = False,
    out: options.Out = None,
    decimal: options.Decimal = None,
    dates: options.Dates = None,
) -> None:
    """Which units to buy and which to let go, over all parts with a price. It changes nothing."""
    options.check_target(out, source)
    reading = options.read_options(decimal, dates)
    asked = {"budget": budget, "days": days, "life_years": life_years, "seed": seed}
    question = build(Question, asked, reading.decimal_mark)
    overrides = options.overrides(changes, reading)
    if policy is not None:
        (overrides["policy"],) = policy_names([policy])
    contents = overridden(options.load(source, reading, part), part, overrides)
    with showing_progress() as progress:
        sizing = size_pools(contents, question, progress, cores=cores)
    deliver(with_timing(pools_report(sizing), sizing), as_json, out, details)
