"""Which train gets its job at which visit."""

from pathlib import Path
from typing import Annotated

import typer

from turnstock.cli import options
from turnstock.cli.lists import with_list
from turnstock.cli.output import deliver, showing_progress, warn
from turnstock.common.errors import InputError
from turnstock.common.language import tr
from turnstock.plan.fleet.roster import roster_of
from turnstock.plan.storage.file import PlanFile
from turnstock.scenarios.runs import policy_names
from turnstock.scenarios.scheduling.applying import apply_schedules, parts_after, schedule_with
from turnstock.scenarios.scheduling.report import schedule_report
from turnstock.workbooks.sources import is_plan_file


def schedule(
    source: options.Source,
    visits: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A newer roster: train and date.")
    ] = None,
    policy: Annotated[str | None, typer.Option(help="Instead of each part's own.")] = None,
    apply: Annotated[
        bool, typer.Option("--apply", help="Store the jobs, and that roster, in the plan.")
    ] = False,
    part: options.PartId = None,
    changes: options.Changes = None,
    as_json: options.AsJson = False,
    details: options.Details = False,
    out: options.Out = None,
    decimal: options.Decimal = None,
    dates: options.Dates = None,
) -> None:
    """Choose the visit at which each train gets its job. Only --apply changes the plan."""
    options.check_target(out, source, visits)
    reading = options.read_options(decimal, dates)
    overrides = options.overrides(changes, reading)
    if policy is not None:
        (overrides["policy"],) = policy_names([policy])
    if apply and source.exists() and not is_plan_file(source):
        raise InputError(tr("--apply needs a plan file. Make one with the command import."))
    plan = PlanFile(source, warn=warn) if apply else None
    stored = plan.contents if plan else options.load(source, reading, part)
    contents = with_list(stored, visits, "visits", None, reading)
    with showing_progress() as progress:
        schedules = schedule_with(contents, part, overrides, progress)
    report = schedule_report(schedules, roster_of(contents))
    if plan:
        parts_after(schedules, contents)  # a refusal must come before any output
    elif any(one.changes for one in schedules):
        report = report.with_notes(tr("Nothing is stored without --apply."))
    deliver(report, as_json, out, details)
    if plan:
        apply_schedules(plan, schedules, contents, stored)
