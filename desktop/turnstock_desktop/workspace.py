"""The open plan, the part in view, and the work that follows every change to them.

The core loads inside the jobs here, which keeps it out of the window's start-up.
"""

import gc
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from turnstock.common.errors import TurnstockError
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock_desktop.failures import Notices
from turnstock_desktop.jobs import JobRunner
from turnstock_desktop.preferences import Preferences
from turnstock_desktop.tuning import COMPILING, TUNING, Tuner, Untuned, untuned_among

if TYPE_CHECKING:
    from turnstock.plan.contents import Contents
    from turnstock.plan.part import Part
    from turnstock.plan.storage.copies import Copy
    from turnstock.plan.storage.file import PlanFile
    from turnstock.plan.views.briefing import Briefing
    from turnstock_desktop.typed_demand import TypedDemand

__all__ = ["BRIEFING", "COMPILING", "STORING", "TUNING", "Workspace"]

BRIEFING = "briefing"
STORING = "storing"
_COPIES = "looking for copies"
_POLL_MILLISECONDS = 5_000
# Loading these with the first page would hold up the window.
_NEEDED_BY_PAGES = (
    "turnstock.plan.steps", "turnstock.workbooks.lists.remembered", "turnstock_desktop.compiling",
)  # fmt: skip


class Workspace(QObject):
    opened = Signal()
    changed = Signal()  # the contents, or the part in view
    briefed = Signal()
    copies_found = Signal()
    page_wanted = Signal(str)
    typed: TypedDemand  # once a plan is open

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.preferences = Preferences()
        self.notices = Notices(self)
        self.jobs = JobRunner(self.notices.failure, self)
        self.plan: PlanFile | None = None
        self.briefings: list[Briefing] = []
        self._part_id = ""
        self.copies: list[Copy] = []
        self.tuner = Tuner(self, self.jobs, self.notices, self.refresh)
        self._poller = QTimer(self, interval=_POLL_MILLISECONDS)
        self._poller.timeout.connect(self.look_for_changes)

    @property
    def file(self) -> PlanFile:
        assert self.plan is not None
        return self.plan

    @property
    def contents(self) -> Contents:
        return self.file.contents

    @property
    def part(self) -> Part | None:
        parts = self.plan.contents.parts if self.plan else {}
        return parts.get(self._part_id) or next(iter(parts.values()), None)

    def select(self, part_id: str) -> None:
        self._part_id = part_id
        self.changed.emit()

    def open(
        self,
        make: Callable[[Progress], PlanFile],
        then: Callable[[], object] | None = None,
        on_error: Callable[[Exception], object] | None = None,
        *,
        is_new: bool = True,
    ) -> None:
        """Open or create a plan in the background. The present one stays if that fails."""

        def work(progress: Progress) -> PlanFile:
            for module in _NEEDED_BY_PAGES:
                import_module(module)
            return make(progress)

        def use(plan: PlanFile) -> None:
            from turnstock_desktop.typed_demand import TypedDemand

            self.typed = TypedDemand(plan, self.preferences)
            if is_new:
                self.typed.forget()  # or an earlier plan of this name would fill in its days
            gc.freeze()  # a large journal would make every later collection stall the window
            self._let_go()
            self._use_copies([])
            self.plan, self.briefings, self._part_id = plan, [], ""
            self.tuner.start_over(plan)
            self.preferences.note_plan(plan.path)
            self.notices.cleared.emit()
            self.opened.emit()
            self._compile()
            self.refresh()
            self._poller.start()
            if then:
                then()

        self.jobs.start("opening", work, use, tr("Opening the plan…"), on_error=on_error)

    def act(self, step: Callable[[PlanFile], object], confirmation: str = "") -> bool:
        """Store a step. A refusal is shown, and False returned."""
        try:
            self.apply(step, confirmation)
        except TurnstockError as error:
            self.notices.failure(error)
            return False
        return True

    def apply(self, step: Callable[[PlanFile], object], confirmation: str = "") -> None:
        """Like `act`, for a dialog that shows the refusal itself."""
        before = self.contents
        try:
            step(self.file)
        finally:
            if self.contents is not before:  # also after a conflict, which loads the other version
                self.refresh()
        self._confirm(confirmation)

    def act_in_background(
        self, step: Callable[[PlanFile], object], activity: str, confirmation: str
    ) -> None:
        """For a step over many parts. It cannot be cancelled, since it may have been stored."""
        if self.jobs.is_running(STORING):
            return
        plan = self.file

        def work(_: Progress) -> None:
            from turnstock_desktop.compiling import without_waiting

            with without_waiting():
                step(plan)

        def finish(error: Exception | None) -> None:
            self.refresh()
            if error:
                self.notices.failure(error)
            else:
                self._confirm(confirmation)

        self.jobs.start(STORING, work, finish, activity, on_error=finish)

    def refresh(self, *, afresh: bool = False) -> None:
        if self.plan is None:
            return
        contents, path = self.tuner.steady_contents, self.plan.path
        earlier = [] if afresh else self.briefings
        self.changed.emit()

        def work(progress: Progress) -> tuple[list[Briefing], Untuned]:
            from turnstock.plan.views.briefing import brief_all
            from turnstock_desktop.compiling import without_waiting

            with without_waiting():
                briefings = brief_all(contents, progress, earlier)
            return briefings, untuned_among(briefings)

        self.jobs.start(BRIEFING, work, self._use_briefings, tr("Working out the advice…"))
        self._look_for_copies()
        if not self.jobs.is_running("backup"):
            self.jobs.start("backup", lambda _: _back_up(path), lambda _: None)

    def look_for_changes(self) -> None:
        """By another planner. A share that is away for now gets its message at the next step."""
        plan = self.file

        def work(_: Progress) -> bool:
            with suppress(TurnstockError):
                return plan.refresh()
            return False

        def follow(found: bool) -> None:
            if found:
                self.refresh()
            elif not self.jobs.is_running(_COPIES):
                self._look_for_copies()

        if not self.jobs.is_running("polling"):
            self.jobs.start("polling", work, follow)

    def stop(self, key: str) -> None:
        """The planner cancels a job."""
        self.tuner.is_wanted &= key != TUNING
        self.jobs.cancel(key)

    def shut_down(self) -> None:
        self._poller.stop()
        self._let_go()
        self.jobs.shut_down()

    def _look_for_copies(self) -> None:
        plan = self.file

        def work(_: Progress) -> list[Copy]:
            with suppress(TurnstockError):
                return plan.copies()
            return self.copies

        self.jobs.start(_COPIES, work, self._use_copies)

    def _use_copies(self, copies: list[Copy]) -> None:
        self.copies = copies
        self.copies_found.emit()

    def _let_go(self) -> None:
        if plan := self.plan:
            self.jobs.start(
                f"leaving {id(plan)}", lambda _: plan.let_go(), lambda _: self._look_for_copies()
            )

    def _confirm(self, confirmation: str) -> None:
        self.notices.cleared.emit()
        if confirmation:
            self.notices.done.emit(confirmation)

    def _compile(self) -> None:
        def work(progress: Progress) -> None:
            from turnstock_desktop.compiling import compile_once

            compile_once(progress)

        if not self.jobs.is_running(COMPILING):
            activity = tr("Preparing faster calculations, this once. You can work meanwhile.")
            self.jobs.start(COMPILING, work, lambda _: self.tuner.tune_next(), activity)

    def _use_briefings(self, answer: tuple[list[Briefing], Untuned]) -> None:
        self.briefings, untuned = answer
        self.tuner.follow(untuned)
        self.briefed.emit()


def _back_up(path: Path) -> None:
    from turnstock.plan.storage.backups import back_up_if_due

    back_up_if_due(path)
