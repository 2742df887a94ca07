"""A pandas DataFrame as a list to read, and a plan's history, orders and trains as DataFrames."""

from datetime import date, datetime
from decimal import Decimal
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from turnstock.plan.contents import DEMAND_HISTORY, Contents
from turnstock.plan.demand_history import DemandHistory
from turnstock.plan.fleet.roster import roster_of
from turnstock.workbooks.lists.choices import Choices
from turnstock.workbooks.lists.draft import ListImport
from turnstock.workbooks.lists.folders import mapping_at
from turnstock.workbooks.lists.guessing.mapping import find_mapping
from turnstock.workbooks.lists.importing import preview_lists
from turnstock.workbooks.lists.new_parts import NewParts
from turnstock.workbooks.reading.books import Book, Cell, Grid

_NAME = "DataFrame"
_HISTORY = {
    "part": "str", "date": "datetime64[ns]", "period": "str", "source": "str",
    "unplanned": "int64", "project": "int64", "stock": "Int64", "rationing_level": "Int64",
    "unplanned_served": "Int64", "project_served": "Int64", "cost": "float64",
}  # fmt: skip
_ORDERS = {
    "part": "str", "order": "str", "sent": "datetime64[ns]", "due": "datetime64[ns]",
    "quantity": "int64", "repair_shop": "str", "expedited": "bool", "overdue": "bool",
    "bought": "bool",
}  # fmt: skip
_JOBS = {
    "part": "str", "train": "str", "date": "datetime64[ns]", "done": "bool", "pinned": "bool",
    "delayed": "bool",
}  # fmt: skip
_VISITS = {"train": "str", "date": "datetime64[ns]", "series": "str"}


def preview_source(
    contents: Contents,
    source: str | PathLike[str] | pd.DataFrame,
    choices: Choices,
    adds_parts: bool,
    new: NewParts,
) -> ListImport:
    if isinstance(source, pd.DataFrame):
        mapping = find_mapping(_book_of(source), contents, choices, adds_parts)
    else:
        mapping = mapping_at(Path(source), contents, choices, adds_parts)
    return preview_lists(contents, [mapping], new)


def changes_frame(result: ListImport) -> pd.DataFrame:
    return pd.DataFrame(result.changes, columns=["part", "change"], dtype="str")


def _book_of(frame: pd.DataFrame) -> Book:
    """As a sheet with the headers in row 1. An index with a name, or of dates, is a column too."""
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        is_dates = isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex)
        frame = frame.rename_axis("date") if is_dates and not frame.index.name else frame
        frame = frame.reset_index(allow_duplicates=True)
    headers = [
        " ".join(filter(None, map(str, name))) if isinstance(name, tuple) else name
        for name in list[Any](frame.columns)
    ]
    rows = (headers, *frame.itertuples(index=False, name=None))
    return Book(Path(_NAME), [Grid(_NAME, [tuple(map(_cell, row)) for row in rows])])


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value or None
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if pd.isna(value) is True:
        return None
    if isinstance(value, datetime):
        return value.isoformat(timespec="seconds") if value.tzinfo else value.date()
    if isinstance(value, pd.Period):
        return f"{value.start_time:%Y-%m}" if value.freqstr[0] == "M" else value.start_time.date()
    if isinstance(value, Real | Decimal) and abs(float(value)) < 1e15:  # beyond, digits are lost
        return float(value)
    return value if isinstance(value, date) else str(value)


def history_frame(contents: Contents) -> pd.DataFrame:
    """A closed day goes before what a list says of that day."""
    rows: list[tuple[Any, ...]] = []
    for part in contents.parts.values():
        own: list[tuple[Any, ...]] = [
            (
                *(part.id, record.day, "day", "journal", *record.new_demand),
                *(record.stock, record.level),
                *(record.closed.unplanned_served, record.closed.project_served, record.cost),
            )
            for record in part.history
        ]
        if listed := contents.read(DEMAND_HISTORY, part.id, DemandHistory):
            own += [
                (part.id, start, listed.period, "list", *jobs, *[None] * 5)
                for start, jobs in listed.by_period().items()
                if listed.period != "day" or not part.first_day <= start < part.day
            ]
        rows += sorted(own, key=lambda row: row[1])
    return pd.DataFrame(rows, columns=list(_HISTORY)).astype(_HISTORY)


def orders_frame(contents: Contents) -> pd.DataFrame:
    rows = [
        (
            *(part.id, order.order_number or order.key, order.sent, order.due, order.quantity),
            *(part.settings.repair_shop, order.expedited, order.due <= part.day, order.bought),
        )
        for part in contents.parts.values()
        for order in part.state.orders
    ]
    return pd.DataFrame(rows, columns=list(_ORDERS)).astype(_ORDERS)


def jobs_frame(contents: Contents) -> pd.DataFrame:
    rows = [
        (part.id, job.train, job.day, job.done, job.pinned, job.delayed_from is not None)
        for part in contents.parts.values()
        for job in part.state.trains
    ]
    return pd.DataFrame(rows, columns=list(_JOBS)).astype(_JOBS)


def visits_frame(contents: Contents) -> pd.DataFrame:
    rows = [(visit.train, visit.day, visit.series) for visit in roster_of(contents).visits]
    return pd.DataFrame(rows, columns=list(_VISITS)).astype(_VISITS)
