"""Any study: its inputs, its run and its report, all from its declaration."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QLineEdit, QTabWidget, QWidget

from turnstock.common.errors import InputError, Problem, refuse
from turnstock.common.fields import Field, Kind, values_of
from turnstock.common.language import tr
from turnstock.common.report import Format, Report, Timeline
from turnstock.common.sheets import Inputs, Sheet
from turnstock.plan.contents import STUDY
from turnstock.studies import running
from turnstock.studies.frame import Study
from turnstock.workbooks.reading.sheets import check_inputs
from turnstock_desktop.dialogs.dialog import Dialog, ask
from turnstock_desktop.dialogs.reading import read_file
from turnstock_desktop.dialogs.saving import choose_to_open, save_as
from turnstock_desktop.pages.base import UNASKED
from turnstock_desktop.pages.studies.wide_sheet import MOST_COLUMNS, WideSheet, in_two_columns
from turnstock_desktop.widgets.basics import (
    Button,
    Choice,
    Label,
    MenuButton,
    Piece,
    column,
    literal,
    panel,
    row,
    scrolling,
    tip,
)
from turnstock_desktop.widgets.forms import Form, parse_typed
from turnstock_desktop.widgets.grid import RecordGrid
from turnstock_desktop.widgets.report_view import ReportView
from turnstock_desktop.widgets.sections import Header
from turnstock_desktop.workspace import Workspace

_TYPING_PAUSE_MILLISECONDS = 800


class StudyView(QWidget):
    left = Signal()
    runs_its_example = True

    def __init__(self, workspace: Workspace, study: Study) -> None:
        super().__init__()
        self._workspace, self._study = workspace, study
        self.key = f"page:study {study.kind}"
        self._inputs = Inputs({})
        self._running = ""
        self.editors: dict[str, Form | RecordGrid] = {}
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._note_edit)
        self.run = Button(tr("Run"), partial(self._start, False), primary=True, icon="play")
        self.export = Button(tr("Export…"), self._export, icon="tray-arrow-down")
        self.move_job = Button(tr("Move a job…"), self._ask_move, link=True)
        self._origin = Label(role="small")
        self.result = ReportView(tr("Check the inputs, and then choose Run."))
        self.result.charts.moved.connect(self._move)
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName(tr(study.title))
        self.tabs.addTab(panel(column(self.result), top=8), tr("Result"))
        for sheet in study.sheets:
            self.tabs.addTab(self._editor_for(sheet), literal(tr(sheet.title or sheet.name)))
        about = [Label(f"• {tr(assumption)}") for assumption in study.assumptions]
        source = Label(tr("Source: {source}", source=tr(study.source)), "muted")
        self.tabs.addTab(scrolling(panel(column(*about, source, None), top=8)), tr("Assumptions"))
        back = Button("", self.left.emit, link=True, icon="arrow-left")
        back.setAccessibleName(tr("Studies"))
        back.setToolTip(tr("Studies"))
        more = MenuButton(
            (tr("Score today's practice"), partial(self._start, True)),
            (tr("Example"), self._ask_example),
            (tr("Template…"), self._save_template),
        )
        inputs = Button(tr("Import…"), self._import, icon="tray-arrow-up")
        header = Header(tr(study.title), self.run, inputs, self.export, more)
        header.setToolTip(tip(tr(study.question)))
        self.tabs.setCornerWidget(self.move_job)
        self.setLayout(column(row(back, header, spacing=2), self._origin, self.tabs, spacing=2))
        workspace.jobs.changed.connect(self._note_end)
        self._restore()

    def showEvent(self, event: QShowEvent) -> None:
        """The example answers at once. That is not kept in the plan, since nobody asked."""
        is_idle = self.result.report is None and not self._running and not event.spontaneous()
        if self.runs_its_example and is_idle and self._inputs == self._study.example():
            self._begin(UNASKED, self._inputs, False, self._show)

    def hideEvent(self, event: QHideEvent) -> None:
        if self._running == UNASKED and not event.spontaneous():
            self._workspace.jobs.cancel(UNASKED)

    def _editor_for(self, sheet: Sheet[Any]) -> QWidget:
        body: QWidget
        if sheet.layout == "settings":
            form = self.editors[sheet.name] = Form(self, sheet.record_type)
            form.edited.connect(lambda: self._pause.start())
            body = in_two_columns(form)
        else:
            body = grid = self.editors[sheet.name] = RecordGrid(tr(sheet.name), sheet.record_type)
            grid.edited.connect(lambda: self._pause.start())
            grid.refused.connect(self._workspace.notices.error)
            if grid.model().columnCount() > MOST_COLUMNS:
                body = WideSheet(sheet, grid)
        about = [Label(tr(sheet.help), "muted")] if sheet.help else []
        return panel(column(*about, body), top=8)

    def _restore(self) -> None:
        plan, study = self._workspace.plan, self._study
        inputs, report = study.example(), None
        if plan and (kept := plan.contents.documents.get((STUDY, study.kind))):
            try:
                inputs, report = running.from_json(study, kept)
            except InputError as error:
                self._workspace.notices.failure(error)
        self._load(inputs)
        self._show(report)
        self.tabs.setCurrentIndex(0 if report else 1)

    def _load(self, inputs: Inputs) -> None:
        self._inputs = inputs
        for sheet in self._study.sheets:
            editor, rows = self.editors[sheet.name], [values_of(one) for one in inputs.rows(sheet)]
            if isinstance(editor, Form):
                editor.load(rows[0] if rows else {})
            else:
                editor.load(rows)

    def _edited_inputs(self) -> Inputs:
        records: dict[str, Any] = {}
        problems: list[Problem] = []
        for sheet in self._study.sheets:
            editor, before = self.editors[sheet.name], self._inputs.records.get(sheet.name)
            try:
                if not isinstance(editor, Form):
                    rows = tuple(editor.records())
                else:
                    is_absent = not before and sheet.optional and not editor.is_changed
                    rows = () if is_absent else (editor.value(),)
                records[sheet.name] = rows
            except InputError as error:
                problems += [replace(problem, sheet=tr(sheet.name)) for problem in error.problems]
        refuse(problems)
        is_same = all(
            rows == tuple(self._inputs.records.get(name, ())) for name, rows in records.items()
        )
        return self._inputs if is_same else Inputs(records)

    def keep_inputs(self) -> None:
        for editor in self.editors.values():
            if isinstance(editor, RecordGrid):
                editor.finish_typing()
        if self._pause.isActive():
            self._note_edit()

    def _note_edit(self) -> None:
        """A result goes with the inputs that gave it. Half-typed inputs wait for the next edit."""
        self._pause.stop()
        try:
            inputs = self._edited_inputs()
        except InputError:
            return
        if inputs is not self._inputs:
            self._keep(inputs, None)

    def _keep(self, inputs: Inputs, report: Report | None) -> None:
        for key in (self.key, self._running):
            self._workspace.jobs.cancel(key)
        self._inputs = inputs
        self._show(report)
        if self._workspace.plan:
            kept = {(STUDY, self._study.kind): running.to_json(self._study, inputs, report)}
            self._workspace.act(lambda plan: plan.commit("", documents=kept))

    def _show(self, report: Report | None) -> None:
        self.result.load(report)
        self.move_job.setVisible(self._timeline() is not None)
        notes = [tr(self._study.example_note)] if self._inputs == self._study.example() else []
        if self._workspace.plan is None:
            notes.append(tr("No plan is open, so export what you want to keep."))
        self._origin.say(" ".join(notes))

    def _checked_inputs(self) -> Inputs | None:
        self.keep_inputs()
        try:
            inputs = self._edited_inputs()
            check_inputs(self._study.sheets, inputs, self._study.check)
        except InputError as error:
            problems = [replace(p, sheet=p.sheet and tr(p.sheet)) for p in error.problems]
            self._workspace.notices.failure(InputError(problems))
            return None
        self._workspace.notices.cleared.emit()
        return inputs

    def _start(self, evaluate: bool) -> None:
        if inputs := self._checked_inputs():
            self._begin(self.key, inputs, evaluate, partial(self._keep, inputs))

    def _begin(
        self, key: str, inputs: Inputs, evaluate: bool, use: Callable[[Report], None]
    ) -> None:
        self._workspace.jobs.cancel(self._running)
        work = partial(running.run_study, self._study, inputs, evaluate)
        self._workspace.jobs.start(key, work, use, tr("Running the study…"))
        self._running = key
        self.tabs.setCurrentIndex(0)
        self.result.wait(tr("Working on it…"), tr("The first run takes longer."))

    def _note_end(self) -> None:
        """After a cancel or a failure the page must not go on saying that it works."""
        if self._running and not self._workspace.jobs.is_running(self._running):
            self._running = ""
            if self.result.report is None:
                self._show(None)

    def _replace_inputs(self, inputs: Inputs) -> None:
        self._load(inputs)
        self._keep(inputs, None)
        self.tabs.setCurrentIndex(1)

    def _ask_example(self) -> None:
        use = tr("Use the example"), lambda: self._replace_inputs(self._study.example())
        ask(self, tr("Example"), tr("The example replaces the present inputs."), use)

    def _import(self) -> None:
        if path := choose_to_open(self, self._workspace):
            read_file(
                self,
                self._workspace,
                lambda options, _: running.read_inputs(self._study, path, options),
                self._replace_inputs,
            )

    def _save_template(self) -> None:
        write = partial(running.write_inputs, self._study, inputs=None)
        save_as(self, self._workspace, tr(self._study.title), write)

    def _export(self) -> None:
        """The result with its inputs, or before a run the inputs alone."""
        if inputs := self._checked_inputs():
            write = partial(running.write_inputs, self._study, inputs=inputs)
            if report := self.result.report:
                write = partial(running.export_result, self._study, inputs=inputs, report=report)
            save_as(self, self._workspace, tr(self._study.title), write)

    def _timeline(self) -> Timeline | None:
        """The one whose spans can be moved."""
        charts = self.result.report.charts if self.result.report and self._study.move else ()
        timelines = (chart for chart in charts if isinstance(chart, Timeline))
        return next((one for one in timelines if any(span.key for span in one.spans)), None)

    def _move(self, key: str, start: float) -> None:
        move, inputs, report = self._study.move, self._inputs, self.result.report
        assert move is not None
        assert report is not None

        def show(moved: tuple[Inputs, Report]) -> None:
            self._load(moved[0])
            self._keep(*moved)

        self._workspace.jobs.start(self.key, lambda _: move(inputs, report, key, start), show)

    def _ask_move(self) -> None:
        """The keyboard's way to do what dragging does."""
        timeline = self._timeline()
        assert timeline is not None
        axis = timeline.x_axis
        jobs = {
            s.key: f"{timeline.lanes[s.lane]}: {axis.show(s.start)}"
            for s in timeline.spans
            if s.key
        }
        job, target = Choice(tr("Job"), jobs), QLineEdit()
        target.setAccessibleName(tr("Move to"))
        is_date = axis.form is Format.DATE
        field = Field(name="target", kind=Kind.DATE if is_date else Kind.NUMBER, label=axis.label)

        def move() -> None:
            value = parse_typed(field, target.text())
            self._move(job.value, value.toordinal() if is_date else value)

        pieces: list[Piece] = [
            job,
            row(Label(tr("Move to"), wraps=False), target),
            Label(tr("You can also drag a job on the timeline."), "muted"),
        ]
        Dialog(self, tr("Move a job"), pieces, (tr("Move"), move))
