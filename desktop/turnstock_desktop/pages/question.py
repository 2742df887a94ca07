"""A question to a scenario. It answers itself when first seen, and its answer stays in the plan."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from turnstock.common import tagged
from turnstock.common.errors import InputError, TurnstockError
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.common.report import Report
from turnstock.common.states import State
from turnstock.plan.contents import DocumentKey
from turnstock.scenarios.results import Basis, Result, read_result, result_key
from turnstock.scenarios.runs import Run, Sample, remember_tuning
from turnstock.scenarios.scenario import Scenario
from turnstock_desktop.compiling import wait_for_simulation
from turnstock_desktop.dialogs.saving import export_report
from turnstock_desktop.pages.base import UNASKED
from turnstock_desktop.widgets.basics import Button, Piece, column
from turnstock_desktop.widgets.forms import Form
from turnstock_desktop.widgets.report_view import ReportView
from turnstock_desktop.widgets.sections import Banner
from turnstock_desktop.workspace import Workspace

Work = Callable[[Progress], Report]


class Question(QWidget):
    name: str  # under which its answer is stored
    patterns: int | None = None
    answers_unasked = True

    def __init__(self, workspace: Workspace, verb: str) -> None:
        super().__init__()
        self.workspace = workspace
        self.key = f"page:{self.name}"
        self.scenario: Scenario | None = None
        self.controls: dict[str, QLineEdit | QComboBox] = {}  # which are stored with the answer
        self._place: DocumentKey = "", ""
        self._basis: Basis | None = None
        self._result: Result | None = None
        self._running = ""
        self._is_tried = self._is_read = False
        self.sample = Form(self, Sample, {"patterns": self.patterns or 1})
        self.sample.entered.connect(self.run)
        self.start = Button(verb, self.run, primary=True, icon="play")
        self.exports = [Button(tr("Export…"), self._export, icon="tray-arrow-down")]
        self._outdated = Banner(State.ASSUMED, Button(tr("Work it out again"), self.run, link=True))
        workspace.jobs.changed.connect(self._note_cancel)

    def lay_out(
        self,
        controls: Sequence[Piece],
        invitation: str,
        summary: QWidget | None = None,
        more: Sequence[QWidget] = (),
    ) -> None:
        sample = [self.sample.grid()] if self.patterns else []
        self.view = ReportView(invitation, summary=summary, more=[*sample, *more], scrolls=False)
        layout = column(*controls, self._outdated, self.view, spacing=8)
        layout.setStretchFactor(self.view, 1)
        layout.setContentsMargins(0, 8, 0, 0)
        self.setLayout(layout)

    def use(self, scenario: Scenario, stored_as: str) -> None:
        self.scenario = scenario
        place, basis = result_key(scenario.part, stored_as, self.name), self.basis(scenario)
        if (place, basis) != (self._place, self._basis):
            self._stop()
            self._is_read &= place == self._place
            self._place, self._basis, self._is_tried = place, basis, False
            self._catch_up()

    def basis(self, scenario: Scenario) -> Basis:
        """All that the answer depends on, apart from this question's own controls."""
        return Basis.of([scenario])

    def prepare(self, scenario: Scenario) -> None:
        """Set the controls for a scenario that has no answer yet."""

    def work(self, scenario: Scenario, run: Run) -> Work:
        """Reads the controls, and raises InputError if they are wrong."""
        raise NotImplementedError

    def also_keep(self, scenario: Scenario) -> dict[DocumentKey, str]:
        return {}

    def show_report(self, report: Report | None) -> None:
        if report is None and self.is_working:
            self.view.wait(tr("Working on it…"))
        else:
            self.view.load(report)

    @property
    def is_working(self) -> bool:
        return bool(self._running)

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._running == UNASKED and not event.spontaneous():
            self._stop()
            self._is_tried = False

    def run(self) -> None:
        self.workspace.notices.cleared.emit()
        self._begin(self.key, self.workspace.notices.failure)

    def _catch_up(self) -> None:
        """Nothing is read or worked out for a tab that nobody opens."""
        if self.scenario is None or not self.isVisible() or self._running:
            return
        if not self._is_read:
            self._is_read = True
            self._result = read_result(self.workspace.contents.documents.get(self._place))
            self.prepare(self.scenario)
            for name, text in self._result.asked.items() if self._result else ():
                _put(self.controls.get(name), text)
        self._show_result()
        if self._result is None and self.answers_unasked and not self._is_tried:
            self._is_tried = True
            self._begin(UNASKED, lambda error: self.view.wait(str(error)))

    def _begin(self, key: str, on_refusal: Callable[[Exception], object]) -> None:
        scenario, contents = self.scenario, self.workspace.contents
        assert scenario is not None
        try:
            work = self.work(scenario.among(contents), Run(self.sample.value()))
        except InputError as error:
            on_refusal(error)
            return

        def run(progress: Progress) -> Report:
            remember_tuning(scenario.case, contents.tuning(scenario.case))
            wait_for_simulation(progress)
            return work(progress)

        def fail(error: Exception) -> None:
            self._running = ""
            self._show_result()
            (on_refusal if isinstance(error, InputError) else self.workspace.notices.failure)(error)

        self._stop()
        self._outdated.say("")
        self._allow_export(False)
        keep = partial(self._keep, {name: _text(one) for name, one in self.controls.items()})
        self.workspace.jobs.start(
            key, run, keep, tr("Simulating…"), on_partial=self.show_report, on_error=fail
        )
        self._running = key
        self.show_report(None)

    def _stop(self) -> None:
        running, self._running = self._running, ""
        self.workspace.jobs.cancel(running)

    def _note_cancel(self) -> None:
        if self._running and not self.workspace.jobs.is_running(self._running):
            self._running = ""
            self._show_result()

    def _keep(self, asked: dict[str, str], report: Report) -> None:
        assert self._basis is not None
        assert self.scenario is not None
        self._running, self._result = "", Result(report, self._basis, asked)
        self._show_result()
        documents = {self._place: tagged.dumps(self._result), **self.also_keep(self.scenario)}
        plan = self.workspace.file

        def store(_: Progress) -> None:
            with suppress(TurnstockError):  # a plan that cannot be written still gives answers
                plan.commit("", documents=documents)

        self.workspace.jobs.start(f"keeping {self._place}", store, lambda _: None)

    def _show_result(self) -> None:
        result = self._result
        self.show_report(result.report if result else None)
        self._outdated.say(result.outdated(self._basis) if result and self._basis else "")
        self._allow_export(result is not None)

    def _allow_export(self, is_allowed: bool) -> None:
        for button in self.exports:
            button.setEnabled(is_allowed)

    def _export(self) -> None:
        if self._result:
            export_report(self, self.workspace, self._result.report)


def _text(control: QLineEdit | QComboBox) -> str:
    return control.text() if isinstance(control, QLineEdit) else str(control.currentData())


def _put(control: QLineEdit | QComboBox | None, text: str) -> None:
    if isinstance(control, QLineEdit):
        control.setText(text)
    elif control is not None:
        control.setCurrentIndex(max(0, control.findData(text)))
