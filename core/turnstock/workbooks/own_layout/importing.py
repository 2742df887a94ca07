"""Our workbook as a plan. The journal is replayed as it is read, so it is checked in full."""

import json
from array import array
from collections import defaultdict
from dataclasses import replace
from datetime import date
from typing import Any

from turnstock.common.errors import InputError, Problem
from turnstock.common.fields import build, fields_of, values_of
from turnstock.common.garbage import without_garbage_collection
from turnstock.common.language import tr, trn
from turnstock.common.progress import Progress
from turnstock.common.sheets import Inputs, Sheet
from turnstock.model.settings import Settings
from turnstock.plan.contents import Contents, DocumentKey, train_series_document
from turnstock.plan.fleet import jobs
from turnstock.plan.fleet.following import in_step
from turnstock.plan.fleet.roster import Roster
from turnstock.plan.part import Part
from turnstock.workbooks.own_layout import sheets, shops, trains
from turnstock.workbooks.own_layout.replaying import Replay, blaming
from turnstock.workbooks.reading.sheets import Records

_JOURNAL: list[Sheet[Any]] = [sheets.CHANGES, sheets.INCIDENT_LOG, sheets.TRAIN_CHANGES, sheets.LOG]
_BY_PART: list[Sheet[Any]] = [
    sheets.FEES,
    sheets.OPENING,
    sheets.ORDERS,
    sheets.RETURNS,
    sheets.JOBS,
    *_JOURNAL,
]


@without_garbage_collection()
def read_plan(records: Records, progress: Progress) -> tuple[Contents, list[str]]:
    """The contents, and what the planner should know about how they were read."""
    reader = _Reader(progress)
    records.checked(reader.assemble)
    return Contents(reader.parts, reader.documents), reader.warnings()


class _Reader:
    def __init__(self, progress: Progress) -> None:
        self.parts: dict[str, Part] = {}
        self.documents: dict[DocumentKey, str] = {}
        self._progress = progress
        self._problems: list[Problem] = []
        self._inputs = Inputs({})
        self._places: dict[tuple[str, str], array[int]] = defaultdict(lambda: array("l"))
        self._roster = Roster()
        self._shops = shops.ShopSheet(())
        self._replay = Replay()
        self._default_fees: list[str] = []

    def warnings(self) -> list[str]:
        found = []
        if self._replay.days_by_advice:
            found.append(
                trn(
                    "{n} day had demand but no jobs served; its parts were assigned as advised.",
                    "{n} days had demand but no jobs served; their parts were assigned as advised.",
                    self._replay.days_by_advice,
                )
            )
        if self._default_fees:
            message = tr("No fees were given for {parts}, so the standard ones were used.")
            found.append(message.format(parts=", ".join(self._default_fees[:10])))
        return found + self._shops.warnings()

    def assemble(self, inputs: Inputs) -> list[Problem]:
        part_rows = inputs.rows(sheets.PARTS)
        self._sort_rows(inputs, {row.part for row in part_rows})
        self._read_documents(inputs)
        self._read_roster(inputs)
        self._shops = shops.ShopSheet(inputs.rows(sheets.SHOPS))
        costs = {
            row.series.casefold(): row.unavailability_cost for row in inputs.rows(sheets.SERIES)
        }
        for number, row in enumerate(part_rows):
            self._progress.report(number / len(part_rows))
            try:
                with blaming(sheets.PARTS, number):
                    settings = self._settings(row, costs)
                    if not self._has_own_past(row.part):
                        settings = self._shops.from_the_start(settings)
                part = self._with_journal(self._opened(row.part, number, settings))
                self.parts[row.part] = self._shops.from_now_on(self._with_jobs(part))
            except InputError as error:
                self._problems += error.problems
        return self._problems or self._shops.problems(list(self.parts.values()))

    def _has_own_past(self, part: str) -> bool:
        """Recorded days, or dated changes of its shop, which today's terms must not rewrite."""
        changed = {row.setting for _, row in self._of(sheets.CHANGES, part)}
        is_recorded = any(row.unplanned_served is not None for _, row in self._of(sheets.LOG, part))
        return is_recorded or not changed.isdisjoint(fields_of(sheets.ShopRow))

    def _of[Record](self, sheet: Sheet[Record], part: str) -> list[tuple[int, Record]]:
        rows = self._inputs.rows(sheet)
        return [(number, rows[number]) for number in self._places.get((sheet.name, part), ())]

    def _sort_rows(self, inputs: Inputs, known: set[str]) -> None:
        self._inputs = inputs
        for sheet in _BY_PART:
            for number, row in enumerate(inputs.rows(sheet)):
                places = self._places[sheet.name, row.part]
                if not places and row.part and row.part not in known:
                    message = tr("The part “{part}” is not on the sheet of parts.", part=row.part)
                    self._problems.append(Problem(message, "part", sheet.name, number))
                places.append(number)

    def _read_documents(self, inputs: Inputs) -> None:
        if series := inputs.rows(sheets.SERIES):
            self.documents |= train_series_document(list(series))
        first_rows: dict[DocumentKey, int] = {}
        rows = enumerate(inputs.rows(sheets.DOCUMENTS))
        for number, row in sorted(rows, key=lambda pair: pair[1].piece):
            key = row.kind, row.name
            first_rows.setdefault(key, number)
            self.documents[key] = self.documents.get(key, "") + row.text[1:-1]
        for key, number in first_rows.items():
            try:
                json.loads(self.documents[key])
            except ValueError:
                message = tr("This stored item was edited or cut short. Delete its rows.")
                self._problems.append(Problem(message, "text", sheets.DOCUMENTS.name, number))

    def _read_roster(self, inputs: Inputs) -> None:
        try:
            self._roster = Roster.of(inputs.rows(sheets.VISITS))
        except InputError as error:
            self._problems += [replace(one, sheet=sheets.VISITS.name) for one in error.problems]
        if self._roster.trains:
            self.documents |= self._roster.as_document

    def _with_jobs(self, part: Part) -> Part:
        """The sheets of visits and of planned jobs have the last word, since they may be edited."""
        listed = self._of(sheets.JOBS, part.id)
        unchanged = {*trains.job_rows(part)}
        part = in_step(part, self._roster)
        if not listed or {row for _, row in listed} == unchanged:
            return part
        now = {row.train: row for row in trains.job_rows(part)}
        rows = [now.get(row.train, row) if row in unchanged else row for _, row in listed]
        try:
            return jobs.listed(part, self._roster, trains.planned_jobs(rows), replaces_all=True)
        except InputError as error:
            raise InputError(
                replace(one, sheet=sheets.JOBS.name, record=listed[one.record or 0][0])
                for one in error.problems
            ) from None

    def _settings(self, row: Any, costs: dict[str, float]) -> Settings:
        values = values_of(row)
        part = values.pop("part")
        if values["unavailability_cost"] is None:
            values["unavailability_cost"] = costs.get(row.train_series.casefold())
        if values["unavailability_cost"] is None and row.critical:
            message = tr("Give the cost of a waiting train, or a train series that has one.")
            raise InputError(message, "unavailability_cost")
        fees = self._of(sheets.FEES, part) or self._of(sheets.FEES, "")
        fees.sort(key=lambda pair: pair[1].days_gained)
        for days, (number, fee) in enumerate(fees, start=1):
            if fee.days_gained != days:
                message = tr("The fee for gaining {days} days is missing.", days=days)
                raise InputError([Problem(message, "days_gained", sheets.FEES.name, number)])
        if fees:
            values["expedite_fees"] = [fee.fee for _, fee in fees]
        else:
            self._default_fees.append(part)
        return build(Settings, values)

    def _opened(self, part: str, part_number: int, settings: Settings) -> Part:
        orders = [row for _, row in self._of(sheets.ORDERS, part)]
        returns = [row for _, row in self._of(sheets.RETURNS, part)]
        if given := self._of(sheets.OPENING, part):
            ((number, row),) = given
            blame = blaming(sheets.OPENING, number)
        else:
            logged = [row.day for sheet in _JOURNAL for _, row in self._of(sheet, part)]
            row = sheets.OpeningRow(part=part, first_day=min(logged, default=date.today()))
            blame = blaming(sheets.PARTS, part_number)
        with blame:
            return Part(part, row.first_day, sheets.opening_of(settings, row, orders, returns))

    def _with_journal(self, part: Part) -> Part:
        rows = [(sheet, *pair) for sheet in _JOURNAL for pair in self._of(sheet, part.id)]
        self._replay.run(part, rows)
        return part
