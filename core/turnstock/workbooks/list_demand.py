"""A demand list, with a row per job, day, week or month, as each part's history."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from pathlib import Path

from turnstock.common.errors import InputError, Problem, refuse
from turnstock.common.language import tr
from turnstock.common.parsing import date_readings, name_key
from turnstock.plan.contents import Contents
from turnstock.plan.demand_history import Counts, DemandHistory, period_start
from turnstock.workbooks.books import open_book
from turnstock.workbooks.cells import ReadOptions
from turnstock.workbooks.list_kinds import DemandRow
from turnstock.workbooks.list_mapping import find_mapping, month_of
from turnstock.workbooks.tables import Rows

# Periods numbered without a year are counted from here. They can be fitted, but not stored.
UNDATED = date(1900, 1, 1)
_MOST_NUMBERED_PERIODS = 800
_STREAM_WORDS = (
    "kco|shcm|unplanned|ongepland|niet.?gepland|defect|storing|failure|correcti",
    "lco|lcm|project|planned|gepland|preventi",
)


def demand_histories(rows: Rows[DemandRow], period: str | None = None) -> dict[str, DemandHistory]:
    """By part. Every part's history spans the whole list; what is left out had no demand."""
    columns, records = rows.layout.columns, rows.records
    if not records:
        raise InputError([rows.locate(Problem(tr("The list has no rows.")))])
    source = next(
        (name for name in ("day", "week", "month", "day_number") if name in columns), None
    )
    if source is None and (period is None or "part" in columns):
        message = tr("No column gives the date, the week or the month.")
        raise InputError([rows.locate(Problem(message, "day"))])
    if period is None:
        days = {row.day for row in records if row.day}
        period = source if source in ("week", "month") else _period_of(days)
    assert period is not None
    if any(name_key(header) in ("pattern", "patroon") for header in rows.layout.headers):
        message = tr("This file holds patterns to simulate, not one history.")
        raise InputError([rows.locate(Problem(message))])
    start_of = _start_reader(source, period)
    problems = []
    sums: dict[str, dict[date, list[int]]] = defaultdict(lambda: defaultdict(lambda: [0, 0]))
    for number, row in enumerate(records):
        try:
            start, (unplanned, project) = start_of(row, number), _jobs(row, rows)
        except InputError as error:
            (problem,) = error.problems
            problems.append(rows.locate(Problem(problem.message, problem.field, record=number)))
            continue
        total = sums[row.part][start]
        total[0] += unplanned
        total[1] += project
    refuse(problems)
    starts = {start for counts in sums.values() for start in counts}
    span = min(starts), max(starts)
    return {
        part: DemandHistory(
            period,
            (span,),
            {start: (jobs[0], jobs[1]) for start, jobs in sorted(counts.items()) if any(jobs)},
        )
        for part, counts in sums.items()
    }


def _period_of(days: set[date]) -> str:
    """Dates that all open or close a month, or all fall on one weekday, stand for totals."""
    if len(days) > 1 and any(all((d + timedelta(n)).day == 1 for d in days) for n in (0, 1)):
        return "month"
    return "week" if len(days) > 3 and len({day.weekday() for day in days}) == 1 else "day"


def _start_reader(source: str | None, period: str) -> Callable[[DemandRow, int], date]:
    def start_of(row: DemandRow, number: int) -> date:
        if source is None:
            return _numbered(number + 1, period)
        found = day = getattr(row, source)
        if isinstance(found, int):
            day = _numbered(found, "day")
        elif isinstance(found, str):
            day = _named_period(found, row.year, source)
        if day is None:
            message = tr("“{found}” is not a date, a week or a month.", found=found or "")
            raise InputError(message, source)
        return period_start(day, period)

    return start_of


@cache
def _named_period(text: str, year: int | None, period: str) -> date | None:
    readings = set(date_readings(text).values())
    if period == "month" and len(readings) > 1:
        readings = {day for day in readings if day.day == 1}
    if readings:
        return readings.pop() if len(readings) == 1 else None
    if year is None and text.isdigit() and 0 < int(text) <= _MOST_NUMBERED_PERIODS:
        return _numbered(int(text), period)
    if period == "month" and year is None and text.isalpha():
        named = month_of(f"{text} 2000")
        return named and named.replace(year=UNDATED.year)
    if period == "month":
        return month_of(text) or month_of(f"{text} {year}")
    numbers = [int(digits) for digits in re.findall(r"\d{4}|\d{1,2}", text)]
    try:
        week, in_year = sorted(numbers if len(numbers) == 2 else [*numbers, year or 0])
        return date.fromisocalendar(in_year, week, 1) if in_year >= 1970 else None
    except ValueError:
        return None


def _numbered(number: int, period: str) -> date:
    if period == "month":
        return date(UNDATED.year + (number - 1) // 12, (number - 1) % 12 + 1, 1)
    return UNDATED + timedelta((number - 1) * (7 if period == "week" else 1))


def _jobs(row: DemandRow, rows: Rows[DemandRow]) -> Counts:
    columns = rows.layout.columns
    if "unplanned" in columns or "project" in columns:
        return row.unplanned or 0, row.project or 0
    if "quantity" in columns and row.quantity is None:
        raise InputError(tr("The number of jobs is empty."), "quantity")
    jobs = 1 if row.quantity is None else row.quantity
    is_project = "kind" in columns and _is_project(row.kind)
    return (0, jobs) if is_project else (jobs, 0)


@cache
def _is_project(kind: str) -> bool:
    for is_project, words in enumerate(_STREAM_WORDS):
        if re.search(words, name_key(kind)):
            return bool(is_project)
    message = tr(
        "“{found}” is not a kind of job. Use KCO or defect, and LCO or project.", found=kind
    )
    raise InputError(message, "kind")


def history_in_file(
    path: Path, options: ReadOptions, part_id: str | None = None, period: str | None = None
) -> DemandHistory:
    """One part's history from a list that is not being imported into a plan."""
    mapping = replace(find_mapping(open_book(path), Contents(), "demand"), options=options)
    histories = demand_histories(mapping.read(), period)
    if list(histories) == [""] or (part_id is None and len(histories) == 1):
        return next(iter(histories.values()))
    if part_id not in histories:
        raise InputError(
            tr("Say which part is meant: {parts}.", parts=", ".join(list(histories)[:20]))
        )
    return histories[part_id]
