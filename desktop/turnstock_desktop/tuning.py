"""Tuning in the background. Advice that is being read stays put, and newer advice is offered."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from turnstock.common.language import tr
from turnstock.common.progress import Progress, available_cores
from turnstock_desktop.failures import Notices
from turnstock_desktop.jobs import JobRunner

if TYPE_CHECKING:
    from turnstock.plan.contents import Contents, DocumentKey
    from turnstock.plan.storage.file import PlanFile
    from turnstock.plan.views.briefing import Briefing

COMPILING = "compiling"
TUNING = "tuning"

Untuned = Mapping["DocumentKey", Sequence["Briefing"]]  # by the tuning that they wait for


def untuned_among(briefings: Sequence[Briefing]) -> Untuned:
    from turnstock.plan import contents
    from turnstock.policies.look_ahead.constants import tuning_key

    waiting: dict[DocumentKey, list[Briefing]] = {}
    for briefing in briefings:
        if briefing.needs_tuning:
            key = contents.TUNING, tuning_key(briefing.part.case)
            waiting.setdefault(key, []).append(briefing)
    return waiting


class Tuner(QObject):
    offered = Signal()

    def __init__(
        self, parent: QObject, jobs: JobRunner, notices: Notices, rebrief: Callable[[], object]
    ) -> None:
        super().__init__(parent)
        self._jobs, self._notices, self._rebrief = jobs, notices, rebrief
        self._is_being_read = False
        self.start_over(None)

    def start_over(self, plan: PlanFile | None) -> None:
        self._jobs.cancel(TUNING)
        self._plan, self.is_wanted = plan, True
        self._untuned: Untuned = {}
        self._done: dict[DocumentKey, list[Briefing]] = {}  # with those whose advice it changes

    @property
    def steady_contents(self) -> Contents:
        """The plan, less the tunings that came after this morning's advice was first shown."""
        assert self._plan is not None
        contents = self._plan.contents
        held = {
            key
            for key, briefings in self._untuned.items()
            if key in contents.documents and any(map(self._is_still_open, briefings))
        }
        documents = {key: text for key, text in contents.documents.items() if key not in held}
        return replace(contents, documents=documents) if held else contents

    @property
    def newer(self) -> set[str]:
        """The parts for which other advice is ready."""
        changed = (one for key in self._untuned for one in self._done.get(key, ()))
        return {briefing.part.id for briefing in changed if self._is_still_open(briefing)}

    def use_newer(self) -> None:
        if self._done.keys() & self._untuned.keys():
            self._untuned, self._done = {}, {}
            self._rebrief()

    def note_reading(self, is_being_read: bool) -> None:
        """Whether a page with advice is in view. On coming back to one, the newest is used."""
        if is_being_read and not self._is_being_read:
            self.use_newer()
        self._is_being_read = is_being_read

    def follow(self, untuned: Untuned) -> None:
        self._untuned = untuned
        self.tune_next()

    def tune_next(self) -> None:
        """One part at a time, the most urgent first, with a core left for the planner."""
        waiting = [key for key in self._untuned if key not in self._done]
        is_busy = any(map(self._jobs.is_running, (TUNING, COMPILING)))
        if not (waiting and self.is_wanted and self._plan) or is_busy:
            return
        plan, briefings = self._plan, self._untuned[waiting[0]]
        part = briefings[0].part

        def work(progress: Progress) -> list[Briefing]:
            from turnstock.plan.steps import keep_tuning
            from turnstock.plan.views.briefing import appraise
            from turnstock.scenarios.runs import tuned

            if not plan.contents.tuning(part.case).tuned:
                cores = max(1, available_cores() - 1)
                keep_tuning(plan, part.case, tuned(part.case, progress, cores))
            return [
                one
                for one in briefings
                for tuning, appraisal in [appraise(plan.contents, one.part)]
                if appraisal.decision != one.advised or not tuning.meets_minimum
            ]

        def finish(changed: list[Briefing]) -> None:
            self._done[waiting[0]] = changed
            self.offered.emit()
            self.tune_next()

        def give_up(error: Exception) -> None:
            self.is_wanted = False
            self._notices.failure(error)

        activity = tr("Refining the advice for {part} ({n} to go)…", part=part.id, n=len(waiting))
        self._jobs.start(TUNING, work, finish, activity, on_error=give_up)

    def _is_still_open(self, briefing: Briefing) -> bool:
        part = self._plan.contents.parts.get(briefing.part.id) if self._plan else None
        return part is not None and part.day == briefing.part.day
