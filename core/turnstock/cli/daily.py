"""The morning's advice."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from turnstock.cli import options
from turnstock.cli.lists import with_list
from turnstock.cli.output import deliver, showing_progress, warn
from turnstock.common.language import tr, trn
from turnstock.plan import steps
from turnstock.plan.contents import TUNING, Contents, document
from turnstock.plan.storage.file import PlanFile
from turnstock.plan.views.briefing import Briefing, appraise, brief_all, untuned_note
from turnstock.plan.views.reports import day_report
from turnstock.policies.look_ahead.constants import tuning_key
from turnstock.scenarios.pools.scrapping import after_scrapping, verdict
from turnstock.scenarios.runs import policy_names, tuned
from turnstock.scenarios.scenario import with_rivals


def advise(
    source: options.Source,
    policy: Annotated[str | None, typer.Option(help="Instead of the part's own.")] = None,
    jobs: options.Jobs = None,
    part: options.PartId = None,
    changes: options.Changes = None,
    as_json: options.AsJson = False,
    details: options.Details = False,
    out: options.Out = None,
    decimal: options.Decimal = None,
    dates: options.Dates = None,
) -> None:
    """Advice for the first day not yet closed. It changes nothing."""
    options.check_target(out, source, jobs)
    reading = options.read_options(decimal, dates)
    overrides = options.overrides(changes, reading)
    if policy is not None:
        (overrides["policy"],) = policy_names([policy])
    contents = with_list(options.load(source, reading, part), jobs, "jobs", part, reading)
    contents = with_rivals(contents, part, overrides)
    if len(contents.parts) == 1:
        contents = _with_tuning(contents)
    asked = contents if part is None else replace(contents, parts={part: contents.part(part)})
    briefings, entries, scrapped = [], [], after_scrapping(asked)
    for one in asked.parts.values():
        tuning, appraisal = appraise(contents, one)
        briefings.append(Briefing.of(one, tuning, appraisal, appraisal.decision))
        advice = replace(appraisal.advice, buy_again=scrapped.get(one.id))
        entries.append({"part": one.id, **advice.as_json()})
    briefings.sort(key=lambda briefing: briefing.urgency, reverse=True)
    if as_json and any(briefing.needs_tuning for briefing in briefings):
        warn(untuned_note())
    report = day_report(contents, briefings)
    verdicts = [f"{key}: {verdict(contents.parts[key], one)}" for key, one in scrapped.items()]
    report = replace(report.with_notes(*verdicts), data={"parts": entries})
    deliver(report, as_json, out, details)


def tune(plan: Annotated[Path, typer.Argument(help="A plan file.")]) -> None:
    """Tune the look-ahead for every part that needs it, the most urgent first, and store it."""
    file = PlanFile(plan, warn=warn)
    waiting = [one.part.case for one in brief_all(file.contents) if one.needs_tuning]
    with showing_progress() as progress:
        for done, case in enumerate(waiting):
            progress.report(done / len(waiting), tr("Tuning the look-ahead…"))
            steps.keep_tuning(file, case, tuned(case))
    print(trn("Tuned {n} part.", "Tuned {n} parts.", len(waiting)))


def _with_tuning(contents: Contents) -> Contents:
    """One part is tuned on the spot. A whole depot would take minutes."""
    case = contents.part().case
    if case.settings.policy != "look-ahead" or contents.tuning(case).tuned:
        return contents
    with showing_progress() as progress:
        progress.report(0, tr("Tuning the look-ahead…"))
        tuning = {(TUNING, tuning_key(case)): document(tuned(case, progress))}
    return replace(contents, documents={**contents.documents, **tuning})
