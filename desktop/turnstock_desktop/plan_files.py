"""Opening a plan file, restoring it and merging its copies."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QListWidget, QWidget

from turnstock.common import formats
from turnstock.common.errors import StorageError
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.plan.storage import backups
from turnstock.plan.storage.backups import Backup
from turnstock.plan.storage.store import SUFFIX, DamagedPlanError, MissingPlanError
from turnstock_desktop.dialogs.dialog import Action, Dialog, ask
from turnstock_desktop.dialogs.saving import choose_to_open, choose_to_save
from turnstock_desktop.widgets.basics import Label
from turnstock_desktop.workspace import Workspace

if TYPE_CHECKING:
    from turnstock.plan.storage.copies import Copy
    from turnstock.plan.storage.file import PlanFile


def _load(path: Path, progress: Progress | None = None) -> PlanFile:
    from turnstock.plan.storage.file import PlanFile

    return PlanFile(path, progress)


class PlanFiles:
    """Whatever touches the plan's drive runs in the background, as a share can hang."""

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        self._workspace, self._window = workspace, window

    def open_plan(self, path: Path, then: Callable[[], object] | None = None) -> None:
        notices = self._workspace.notices

        def failed(error: Exception) -> None:
            def offer(found: list[Backup]) -> None:
                if found and isinstance(error, DamagedPlanError):
                    self._choose_backup(path, found)
                elif found:
                    is_gone = isinstance(error, MissingPlanError)
                    notices.remedy.emit(
                        tr("Use a backup…"), lambda: self._choose_backup(path, found, is_gone)
                    )

            notices.failure(error)
            if isinstance(error, DamagedPlanError | MissingPlanError | StorageError):
                self._with_backups(path, offer)

        self._workspace.open(lambda progress: _load(path, progress), then, failed, is_new=False)

    def restore_backup(self) -> None:
        plan = self._workspace.file.path
        self._with_backups(plan, lambda found: self._choose_backup(plan, found))

    def choose_copy(self) -> None:
        from turnstock_desktop.dialogs.merging import merge_copy

        if path := choose_to_open(self._window, self._workspace, plan=True):
            merge_copy(self._window, self._workspace, path)

    def merge(self, copy: Copy) -> None:
        from turnstock_desktop.dialogs.merging import merge_copy

        assert copy.path is not None
        merge_copy(self._window, self._workspace, copy.path, is_ours=copy.is_backup)

    def _with_backups(self, plan: Path, then: Callable[[list[Backup]], object]) -> None:
        self._workspace.jobs.start("listing backups", lambda _: backups.backups_of(plan), then)

    def _choose_backup(self, plan: Path, found: list[Backup], in_place: bool = True) -> None:
        title = tr("Restore a backup")
        if not found:
            ask(self._window, title, tr("There is no backup of this plan yet."))
            return
        choices = QListWidget()
        choices.setAccessibleName(tr("Backups"))
        choices.addItems([f"{formats.weekday_date(one.made)}, {one.made:%H:%M}" for one in found])
        choices.setCurrentRow(0)
        about = [tr("A copy is a file of your own, whose steps you can merge into the plan later.")]
        actions: list[Action] = [
            (tr("Work on a copy…"), lambda: self._open_copy(plan, found[choices.currentRow()]))
        ]
        if in_place:
            text = tr(
                "The plan goes back to the chosen moment, for everybody. Its present state is kept."
            )
            about.insert(0, text)
            actions.insert(
                0, (tr("Restore"), lambda: self._restore(plan, found[choices.currentRow()]))
            )
        Dialog(self._window, title, [*map(Label, about), choices], *actions, size=(480, 400))

    def _restore(self, plan: Path, backup: Backup) -> None:
        def restored(progress: Progress) -> PlanFile:
            backups.restore(plan, backup)
            return _load(plan, progress)

        done = self._workspace.notices.done
        self._workspace.open(
            restored, lambda: done.emit(tr("The backup is restored.")), is_new=False
        )

    def _open_copy(self, plan: Path, backup: Backup) -> None:
        stem = tr("{name} (copy)", name=plan.stem)
        if not (target := choose_to_save(self._window, self._workspace, stem, SUFFIX)):
            return

        def copied(progress: Progress) -> PlanFile:
            backups.save_copy(backup, target)
            return _load(target, progress)

        self._workspace.open(copied)
