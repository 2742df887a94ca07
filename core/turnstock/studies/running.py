"""What can be done with any study: read, write, run, export and keep it.

XlsxWriter and pydantic load when they are first needed, to keep start-up quick.
"""

import dataclasses
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from turnstock.common import tagged
from turnstock.common.errors import InputError
from turnstock.common.fields import fields_of
from turnstock.common.language import tr
from turnstock.common.parsing import name_key
from turnstock.common.progress import Progress
from turnstock.common.report import Report
from turnstock.common.sheets import Inputs
from turnstock.studies.frame import Study
from turnstock.workbooks.reading.books import open_book
from turnstock.workbooks.reading.cells import NO_OPTIONS, ReadOptions
from turnstock.workbooks.reading.sheets import check_inputs, read_sheets
from turnstock.workbooks.writing.reports import write_report
from turnstock.workbooks.writing.sheets import write_sheets

_FORMAT = 1


def read_inputs(study: Study, path: Path, options: ReadOptions = NO_OPTIONS) -> Inputs:
    return read_sheets(open_book(path), study.sheets, options, study.check)


def write_inputs(study: Study, path: Path, inputs: Inputs | None) -> None:
    """Without `inputs`, the blank template."""
    notes = [f"{tr(study.title)}: {tr(study.question)}", *_background(study)]
    if inputs is not None and inputs == study.example():
        notes.insert(1, tr(study.example_note))
    write_sheets(path, study.sheets, inputs or Inputs({}), notes)


def with_changes(study: Study, inputs: Inputs, changes: Mapping[str, object]) -> Inputs:
    """A change names a setting, or else a column, which it sets in every row."""
    sheets = sorted(study.sheets, key=lambda sheet: sheet.layout != "settings")
    for name, raw in changes.items():
        matches = (
            (sheet, field)
            for sheet in sheets
            for field in fields_of(sheet.record_type).values()
            if name_key(name) in field.header_keys()
        )
        if (match := next(matches, None)) is None:
            raise InputError(tr("This study has no input “{name}”.", name=name))
        sheet, field = match
        rows = [inputs.settings(sheet)] if sheet.layout == "settings" else inputs.rows(sheet)
        change = {field.name: field.parse(raw, ".")}
        inputs = inputs.replacing(sheet, [dataclasses.replace(row, **change) for row in rows])
    return inputs


def run_study(study: Study, inputs: Inputs, evaluate_only: bool, progress: Progress) -> Report:
    """`evaluate_only` scores today's practice only."""
    check_inputs(study.sheets, inputs, study.check)
    progress.check()
    return study.run(inputs, evaluate_only, progress)


def export_result(study: Study, path: Path, inputs: Inputs, report: Report) -> None:
    """The report with its assumptions and inputs, so whoever gets it can judge and rerun it."""
    notes = dict.fromkeys([*report.notes, *_background(study)])
    write_report(path, dataclasses.replace(report, notes=list(notes)), study.sheets, inputs)


def _background(study: Study) -> list[str]:
    assumptions = "\n".join(f"• {tr(assumption)}" for assumption in study.assumptions)
    notes = [f"{tr('This study assumes:')}\n{assumptions}"] if assumptions else []
    return [*notes, tr("Source: {source}", source=tr(study.source))]


def to_json(study: Study, inputs: Inputs, report: Report | None) -> str:
    records = {sheet.name: list(inputs.rows(sheet)) for sheet in study.sheets}
    kept = {"format": _FORMAT, "kind": study.kind, "inputs": records, "report": report}
    return tagged.dumps(kept)


def from_json(study: Study, text: str) -> tuple[Inputs, Report | None]:
    """A report that no longer fits this version is left out, since running again restores it."""
    try:
        kept = tagged.loads(text)
        if (kept["format"], kept["kind"]) != (_FORMAT, study.kind):
            raise ValueError(kept["format"], kept["kind"])
        records = {
            sheet.name: _restored(sheet.record_type, kept["inputs"].get(sheet.name, ()))
            for sheet in study.sheets
        }
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        message = tr(
            "The saved inputs of “{title}” cannot be read: they are damaged, or come from a newer "
            "Turnstock."
        )
        raise InputError(message.format(title=tr(study.title))) from error
    try:
        report = _restored(Report, [kept["report"]])[0] if kept.get("report") else None
    except ValueError:
        report = None
    return Inputs(records), report


def _restored[Kept](kept_type: type[Kept], values: Iterable[Any]) -> tuple[Kept, ...]:
    from pydantic import TypeAdapter

    return tuple(map(TypeAdapter(kept_type).validate_python, values))
