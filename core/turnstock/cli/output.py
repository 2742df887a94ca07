"""Results go to standard output; progress and warnings to standard error."""

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from pathlib import Path

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.progress import Progress as ProgressBar
from rich.table import Table as Grid

from turnstock.common.formats import long_day
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.common.report import Format, Report, Table, show, without_margins
from turnstock.common.states import Action

_WIDTH_OF_A_PIPE = 220


def _console() -> Console:
    # No markup, so that a part called [red] prints as it is.
    width = None if sys.stdout.isatty() else _WIDTH_OF_A_PIPE
    return Console(width=width, markup=False, highlight=False, emoji=False)


def warn(message: str) -> None:
    print(message, file=sys.stderr)


@contextmanager
def showing_progress() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield Progress()
        return
    with ProgressBar(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=1)
        yield Progress(
            lambda done, what: bar.update(task, completed=done, description=what or None)
        )


def deliver(report: Report, as_json: bool, out: Path | None = None, details: bool = True) -> None:
    """Without `details`, the text is the report's glance, or else stops after its main tables."""
    if out:
        from turnstock.workbooks.writing.reports import write_report

        write_report(out, report)
    if as_json:
        print(json.dumps(report.data, indent=1, allow_nan=False), flush=True)
    else:
        print(_as_text(report, details), flush=True)
    for warning in report.warnings:  # last, so that they do not scroll out of sight
        warn(warning)


def _as_text(report: Report, details: bool) -> str:
    glance = None if details else report.glance
    tables = report.tables if details else report.tables[: report.main_tables]
    if glance:
        tables = [glance.table] if glance.table else []
    folded = [table.title for table in report.tables if table not in tables]
    console, words = _console(), glance or report
    plain = str if details else without_margins
    with console.capture() as printed:
        if report.title:
            console.print(report.title, style="dim")
        console.print(plain(words.headline), style="bold" if report.title else None)
        for note in () if glance else report.notes:
            console.print(Padding(plain(note), (0, 0, 0, 2 * bool(report.title))))
        if glance:
            for figure in report.figures:
                note = f" ({figure.note})" if figure.note else ""
                console.print(Padding(f"{figure.label}: {figure.value}{note}", (0, 0, 0, 2)))
            _print_actions(console, glance.actions)
        for table in tables:
            console.print()
            _print_table(console, table.in_short(with_margins=details))
        if glance and glance.notes:
            console.print("", *map(plain, glance.notes), sep="\n")
        if details and report.details:
            console.print("", *report.details, sep="\n")
        elif folded:
            more = tr("With --details: {tables}.", tables="; ".join(folded))
            console.print("", more, sep="\n", style="dim")
    return "\n".join(line.rstrip() for line in printed.get().splitlines())


def _print_actions(console: Console, actions: Sequence[Action]) -> None:
    if actions:
        console.print()
    for action in actions:
        price = ", ".join(filter(None, [action.figure, action.gain]))
        console.print(f"- {action.title}" + f" ({price})" * bool(price))
        if action.detail:
            console.print(Padding(action.detail, (0, 0, 0, 4)))


def _print_table(console: Console, table: Table) -> None:
    """Sentences in the last column go under the table, where they do not fit beside it."""
    remarks: list[str] = []
    width = console.measure(_grid(table), options=console.options.update_width(10_000)).maximum
    if width > console.width and len(table.columns) > 2 and table.columns[-1].form is Format.TEXT:
        remarks = [f"{show(row[0])}: {show(row[-1])}" for row in table.rows if row[-1]]
        table = replace(table, idle=[len(table.columns) - 1]).in_short(with_margins=True)
    if table.title:
        console.print(table.title, style="bold")
    console.print(_grid(table))
    for remark in remarks:
        console.print(Padding(remark, (0, 0, 0, 2)))
    if table.note:
        console.print(table.note, style="dim")


def _grid(table: Table) -> Grid:
    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for column in table.columns:
        is_text = column.form is Format.TEXT
        grid.add_column(column.label, justify="left" if is_text else "right", overflow="fold")
    for number, row in enumerate(table.rows):
        cells = (
            long_day(value) if isinstance(value, date) else table.form_at(number, at).show(value)
            for at, value in enumerate(row)
        )
        grid.add_row(*cells, style="bold" if number in table.marked else None)
    return grid
