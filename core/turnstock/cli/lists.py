"""Lists from other systems: importing one, starting a plan from them, and reading them again."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from turnstock.cli import options
from turnstock.cli.output import deliver, showing_progress, warn
from turnstock.common import formats
from turnstock.common.errors import InputError, Problem, refuse
from turnstock.common.language import tr
from turnstock.common.report import Report, Table
from turnstock.plan.contents import Contents
from turnstock.plan.demand_history import DemandHistory
from turnstock.plan.storage.file import PlanFile
from turnstock.workbooks.lists.choices import READINGS, UNLIKELY, Choices, answers_to, with_answers
from turnstock.workbooks.lists.kinds import KINDS, PERIOD_FIELDS
from turnstock.workbooks.reading.cells import ReadOptions

if TYPE_CHECKING:  # these load pandas, which the other commands do without
    from turnstock.workbooks.lists.draft import ListImport

ListKind = StrEnum("ListKind", list(KINDS))  # type: ignore[misc]
Period = StrEnum("Period", ["day", "week", "month"])
_DOUBTS = ", ".join((*UNLIKELY, *(name for pair in READINGS for name in pair)))
_CHANGES_SHOWN = 300
_OPTIONS = {
    "sheets": "sheet", "columns": "column", "values": "value", "locations": "location",
    "decimal_mark": "decimal", "date_order": "dates",
}  # fmt: skip

Columns = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="FIELD=HEADER", help="Correct the guess of a list's column."),
]
Sheets = Annotated[
    list[str] | None,
    typer.Option("--sheet", metavar="NAME", help="The sheet to read. Repeat it for more."),
]
Values = Annotated[
    list[str] | None,
    typer.Option("--value", metavar="[HEADER:]VALUE=MEANING", help="Say what a value means."),
]
Locations = Annotated[
    list[str] | None,
    typer.Option(
        "--location", metavar="NAME", help="A depot or store that is this plan's; * for all."
    ),
]
Accept = Annotated[
    list[str] | None, typer.Option("--accept", metavar="DOUBT", help=f"One of: {_DOUBTS}.")
]
PeriodOption = Annotated[
    Period | None, typer.Option(help="What a row or column of a history counts.")
]
Preview = Annotated[bool, typer.Option("--preview", help="Only show the changes.")]


def choices_of(
    reading: ReadOptions,
    columns: Sequence[str] | None = None,
    sheets: Sequence[str] | None = None,
    values: Sequence[str] | None = None,
    locations: Sequence[str] | None = None,
    accept: Sequence[str] | None = None,
    **more: Any,
) -> Choices:
    meanings = {}
    for item in values or ():
        value, equals, meaning = item.rpartition("=")
        if not equals:
            raise InputError(tr("“{found}” must have the form NAME=VALUE.", found=item))
        meanings[value] = meaning
    return Choices(
        sheets=tuple(sheets or ()),
        columns=options.pairs(columns),
        values=meanings,
        locations=tuple(locations or ()),
        accept=tuple(accept or ()),
        options=reading,
        **{name: getattr(value, "value", value) for name, value in more.items() if value},
    )


def _with_options(problems: Sequence[Problem]) -> InputError:
    return with_answers(problems, _as_options)


def _as_options(choices: Choices) -> str:
    words = []
    for name, said in choices.said().items():
        if isinstance(said, dict):
            said = tuple(f"{key}={value}" for key, value in said.items())
        items = said if isinstance(said, tuple) else [{",": "comma", ".": "point"}.get(said, said)]
        for item in items:
            # Double quotes work in the shells of Windows too.
            is_plain = re.fullmatch(r"[\w=:.-]+", item)
            words += [f"--{_OPTIONS.get(name, name)}", item if is_plain else f'"{item}"']
    return " ".join(words)


def history_in(file: Path, choices: Choices, part: str | None) -> DemandHistory:
    """For `fit`, which needs no plan."""
    from turnstock.workbooks.lists.content.listing import history_in_list
    from turnstock.workbooks.lists.folders import mapping_at

    mapping = mapping_at(file, Contents(), replace(choices, kind="demand"))
    sheet = mapping.sheets[0]
    if not (choices.period or sheet.outline.across or sheet.columns.keys() & PERIOD_FIELDS):
        warn(tr("If each row is one day, week or month, say which with --period."))
    try:
        history, findings = history_in_list(mapping, part)
    except InputError as error:
        raise _with_options(error.problems) from None
    for line in (mapping.describe(), *findings.warnings):
        warn(line)
    return history


def with_list(
    contents: Contents, file: Path | None, kind: str, part: str | None, reading: ReadOptions
) -> Contents:
    """The plan as it would be with this list. A list of jobs holds all that are planned."""
    if file is None:
        return contents
    from turnstock.workbooks.lists.folders import mapping_at
    from turnstock.workbooks.lists.importing import preview_lists
    from turnstock.workbooks.lists.projects import without_other_jobs

    mapping = mapping_at(file, contents, Choices(kind, part=part or "", options=reading))
    result = preview_lists(contents, [replace(mapping, remembered=None)])
    if any(map(answers_to, result.problems)):
        advice = Problem(tr("Answer this once with import-list, which remembers it."))
        raise _with_options([*result.problems, advice])
    refuse(result.problems)
    for line in result.warnings:
        warn(line)
    return without_other_jobs(result)


def import_list(
    file: Annotated[
        Path, typer.Argument(help="A list from another system; in a folder, the newest.")
    ],
    plan: Annotated[Path, typer.Argument(help="The plan file.")],
    kind: Annotated[ListKind | None, typer.Option(help="By default guessed.")] = None,
    sheets: Sheets = None,
    header_row: Annotated[int | None, typer.Option(min=1, help="By default guessed.")] = None,
    columns: Columns = None,
    values: Values = None,
    locations: Locations = None,
    accept: Accept = None,
    period: PeriodOption = None,
    encoding: Annotated[str | None, typer.Option(help="Of a text file, such as cp850.")] = None,
    add_parts: Annotated[
        bool,
        typer.Option("--add-parts", help="Add the parts that the plan lacks, or make the plan."),
    ] = False,
    changes: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="A setting of the new parts."),
    ] = None,
    first_day: Annotated[
        datetime | None,
        typer.Option(formats=["%Y-%m-%d"], help="Of the new parts. By default the open day."),
    ] = None,
    preview: Preview = False,
    part: options.PartId = None,
    as_json: options.AsJson = False,
    decimal: options.Decimal = None,
    dates: options.Dates = None,
) -> None:
    """Bring a plan in line with a list from another system. Nothing is added twice."""
    from turnstock.workbooks.lists.folders import mapping_at
    from turnstock.workbooks.lists.importing import preview_lists
    from turnstock.workbooks.lists.new_parts import NewParts

    if (changes or first_day) and not add_parts:
        raise InputError(tr("--set and --first-day are for new parts, so they need --add-parts."))
    reading = options.read_options(decimal, dates)
    more = {"kind": kind, "period": period, "part": part, "encoding": encoding}
    choices = choices_of(
        reading, columns, sheets, values, locations, accept, **more, header_row=header_row
    )
    new = NewParts(options.overrides(changes, reading), first_day=first_day and first_day.date())
    with showing_progress() as progress:
        progress.report(0, tr("Reading the file…"))
        target = None if add_parts and not plan.exists() else PlanFile(plan, warn=warn)
        contents = target.contents if target else Contents()
        mapping = mapping_at(file, contents, choices, add_parts)
        result = preview_lists(contents, [mapping], new, progress)
        if preview and mapping.is_kind_unsure:
            warn(tr("The headers do not show what this list is."))
            mapping = replace(mapping, choices=replace(mapping.choices, kind=mapping.kind.name))
            result = preview_lists(contents, [mapping], new, progress)
        if result.problems:
            raise _refusal(result, add_parts)
        if not preview:
            result.apply(target) if target else result.create(plan)
    findings = result.listings[0].findings
    tables = [_shown_changes(result), findings.values_table, findings.rows_table]
    warnings = [*result.warnings, *_assumptions(result)]
    report = Report(
        tr(mapping.kind.title),
        result.summary,
        [mapping.describe()],
        warnings,
        [table for table in tables if table.rows],
        data={"kind": mapping.kind.name, **_as_json(result), **findings.as_json()},
    )
    deliver(report, as_json)


def _refusal(result: ListImport, add_parts: bool) -> InputError:
    problems = list(result.problems)
    answers = (a for one in problems for a in answers_to(one))
    if not add_parts and any("no-match" in answer.choices.accept for answer in answers):
        problems.append(Problem(tr("--add-parts adds the list's parts to the plan.")))
    if result.listings[0].mapping.is_kind_unsure:
        message = tr("Nothing was imported. Correct this with --column, or confirm it with --kind.")
        problems.append(Problem(message))
    return _with_options(problems)


def _shown_changes(result: ListImport) -> Table:
    table, hidden = result.table, len(result.changes) - _CHANGES_SHOWN
    if hidden <= 0:
        return table
    note = tr("And {n} more, which --json lists.", n=formats.number(hidden))
    return replace(table, rows=table.rows[:_CHANGES_SHOWN], note=note)


def _assumed(result: ListImport) -> dict[str, int]:
    """For each setting, the number of new parts for which it is only assumed."""
    names = sorted({name for part in result.new_parts for name in part.assumed})
    return {name: sum(name in part.assumed for part in result.new_parts) for name in names}


def _assumptions(result: ListImport) -> list[str]:
    message = tr("Assumed until another list or --set gives them: {names}.")
    return [message.format(names=", ".join(assumed))] if (assumed := _assumed(result)) else []


def _as_json(result: ListImport) -> dict[str, Any]:
    return {
        "changes": [{"part": part, "change": change} for part, change in result.changes],
        "added": [part.id for part in result.new_parts],
        "assumed": _assumed(result),
    }


def refresh(
    plan: Annotated[Path, typer.Argument(help="The plan file.")],
    preview: Preview = False,
    skip_faulty: Annotated[
        bool,
        typer.Option("--skip-faulty", help="Apply the others if a list is missing or refused."),
    ] = False,
    forget: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Stop reading this list, and do nothing else."),
    ] = None,
    values: Values = None,
    accept: Accept = None,
    as_json: options.AsJson = False,
    decimal: options.Decimal = None,
    dates: options.Dates = None,
) -> None:
    """Read the plan's lists again, and close the days that were missed, as one step."""
    from turnstock.workbooks.lists.refreshing import forget_list, preview_refresh

    target = PlanFile(plan, warn=warn)
    if forget:
        forget_list(target, forget)
        deliver(Report("", tr("The list is forgotten."), data={"forgotten": forget}), as_json)
        return
    choices = choices_of(options.read_options(decimal, dates), values=values, accept=accept)
    with showing_progress() as progress:
        found = preview_refresh(target.contents, choices, progress)
    for source in found.sources:
        if isinstance(source.error, InputError):
            source.message = str(_with_options(source.error.problems))
    told = found.complaints
    if found.has_faults and not (skip_faulty or preview):
        advice = tr(
            "Nothing was changed. Import that list again, or use --skip-faulty or --forget."
        )
        raise InputError("\n".join([*told, advice]))
    result = found.result
    if not preview:
        result.apply(target)
    lists = [
        {"kind": one.remembered.kind, "file": str(one.path), "state": one.state}
        for one in found.sources
    ]
    data = {
        "lists": lists,
        "days_closed": found.days_closed,
        "changes": _as_json(result)["changes"],
    }
    tables = [table for table in (found.table, _shown_changes(result)) if table.rows]
    deliver(Report("", result.summary, [], [*told, *result.warnings], tables, data=data), as_json)
