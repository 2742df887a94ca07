"""Opens lists from other systems. Their reader is slow to load, so it loads within the jobs."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock_desktop.dialogs.saving import choose_lists
from turnstock_desktop.workspace import Workspace

if TYPE_CHECKING:
    from turnstock.workbooks.lists.choices import Choices
    from turnstock.workbooks.lists.refreshing import Refresh, Source
    from turnstock_desktop.dialogs.lists.importing import Entry


def import_lists(
    window: QWidget, workspace: Workspace, paths: Sequence[Path] = (), *, starts: bool = False
) -> None:
    """Into the open plan, unless there is none or it `starts` a new one. Asks for the `paths`."""
    if not (paths := paths or choose_lists(window, workspace)):
        return
    starts = starts or workspace.plan is None
    known = None if starts else workspace.contents
    workspace.preferences.set("folder", str(paths[0].absolute().parent))

    def work(progress: Progress) -> list[Entry]:
        from turnstock.plan.contents import Contents
        from turnstock_desktop.dialogs.lists.importing import entries_of

        return entries_of(paths, known or Contents(), progress)

    def show(entries: list[Entry]) -> None:
        from turnstock_desktop.dialogs.lists.importing import ListsDialog

        ListsDialog(window, workspace, entries, starts=starts)

    workspace.jobs.start("page:reading", work, show, tr("Reading the file…"))


def refresh_lists(
    window: QWidget, workspace: Workspace, answers: Mapping[str, Choices] | None = None
) -> None:
    contents, said = workspace.contents, dict(answers or {})

    def work(progress: Progress) -> Refresh:
        from turnstock.workbooks.lists.refreshing import preview_refresh
        from turnstock_desktop.compiling import without_waiting

        with without_waiting():
            return preview_refresh(contents, progress=progress, answers=said)

    def show(refresh: Refresh) -> None:
        from turnstock_desktop.dialogs.lists.refreshing import RefreshDialog

        def import_file(path: Path | None) -> None:
            import_lists(window, workspace, [path] if path else [])

        def answer(source: Source, choices: Choices) -> None:
            choices = said.get(source.name, choices).updated_by(choices.checked())
            refresh_lists(window, workspace, said | {source.name: choices})

        RefreshDialog(window, workspace, refresh, import_file, answer)

    workspace.jobs.start("page:reading", work, show, tr("Reading the file…"))
