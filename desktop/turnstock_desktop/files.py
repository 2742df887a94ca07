"""What the File menu and the Start page do."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from turnstock.common.errors import StorageError
from turnstock.common.folders import data_folder
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.plan.storage.store import SUFFIX, is_database
from turnstock_desktop.dialogs.dialog import ask
from turnstock_desktop.dialogs.saving import choose_to_open, choose_to_save, save_as
from turnstock_desktop.list_files import import_lists, refresh_lists
from turnstock_desktop.plan_files import PlanFiles

if TYPE_CHECKING:
    from turnstock.plan.contents import Contents
    from turnstock.plan.storage.file import PlanFile
    from turnstock.workbooks.sources import Source


def _create(path: Path, contents: Contents | None = None) -> PlanFile:
    from turnstock.plan.storage.file import PlanFile

    return PlanFile.create(path, contents)


def _example_folder() -> Path:
    return data_folder() / "examples"


class Files(PlanFiles):
    def choose_plan(self) -> None:
        if path := choose_to_open(self._window, self._workspace, plan=True):
            self.open_path(path)

    def choose_import(self) -> None:
        if path := choose_to_open(self._window, self._workspace):
            self.open_path(path)

    def open_path(self, path: Path, then: Callable[[], object] | None = None) -> None:
        """A plan, a workbook or a list."""
        if path.suffix.casefold() == SUFFIX or is_database(path):
            self.open_plan(path, then)
        else:
            self._import(path)

    def import_lists(self, paths: Sequence[Path] = ()) -> None:
        import_lists(self._window, self._workspace, paths)

    def start_from_lists(self) -> None:
        import_lists(self._window, self._workspace, starts=True)

    def refresh_lists(self) -> None:
        refresh_lists(self._window, self._workspace)

    def new_plan(self) -> None:
        if path := choose_to_save(self._window, self._workspace, tr("Depot"), SUFFIX):
            self._workspace.open(lambda _: _create(path), self.add_part)

    def add_part(self) -> None:
        from turnstock_desktop.dialogs.parts import add_part

        add_part(self._window, self._workspace)

    def open_example(self, name: str = "fleet") -> None:
        """The planner's own steps in an example are kept, unless they choose to start again."""
        stem = "Example depot" if name == "depot" else "Example"
        path = _example_folder() / f"{stem}{SUFFIX}"

        def afresh(_: Progress) -> PlanFile:
            from turnstock.plan.examples import EXAMPLES

            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.unlink(missing_ok=True)
            except OSError as error:
                raise StorageError(tr("{path} could not be replaced.", path=path)) from error
            return _create(path, EXAMPLES[name][1]())

        if not path.exists():
            self._workspace.open(afresh)
            return
        ask(
            self._window,
            tr("Open the example"),
            tr("You have opened this example before. Go on with it, or start again from today?"),
            (tr("Go on"), lambda: self.open_path(path)),
            (tr("Start again"), lambda: self._workspace.open(afresh)),
        )

    def save_template(self) -> None:
        from turnstock.plan.contents import Contents

        self._export(Contents(), tr("Blank workbook"))

    def export_plan(self) -> None:
        self._export(self._workspace.contents, self._workspace.file.path.stem)

    def _export(self, contents: Contents, stem: str) -> None:
        from turnstock.workbooks.own_layout.exporting import write_plan

        save_as(self._window, self._workspace, stem, lambda path: write_plan(path, contents))

    def _import(self, path: Path) -> None:
        from turnstock.workbooks.reading.cells import ReadOptions
        from turnstock.workbooks.sources import NotAPlanError, read_source
        from turnstock_desktop.compiling import without_waiting
        from turnstock_desktop.dialogs.reading import read_file

        def read(options: ReadOptions, progress: Progress) -> Source:
            with without_waiting():
                return read_source(path, options, progress)

        def failed(error: Exception) -> None:
            if isinstance(error, NotAPlanError):
                self.import_lists([path])
            else:
                self._workspace.notices.failure(error)

        read_file(
            self._window,
            self._workspace,
            read,
            lambda source: self._place(path, source),
            on_error=failed,
        )

    def _place(self, path: Path, source: Source) -> None:
        workspace, plan = self._workspace, self._workspace.plan

        def tell() -> None:
            workspace.notices.done.emit(tr("{name} is imported.", name=path.name))
            if source.warnings:
                workspace.notices.warning.emit("\n".join(source.warnings))

        def as_new_plan() -> None:
            workspace.preferences.set("folder", str(path.absolute().parent))
            if target := choose_to_save(self._window, workspace, path.stem, SUFFIX):
                workspace.open(lambda _: _create(target, source.contents), tell)

        def add(replace: bool) -> None:
            from turnstock.workbooks.sources import PartsExistError, add_to_plan

            try:
                workspace.apply(lambda plan: add_to_plan(plan, source.contents, replace=replace))
            except PartsExistError as error:
                ask(self._window, tr("Import"), str(error), (tr("Replace them"), lambda: add(True)))
                return
            workspace.select(next(iter(source.contents.parts)))
            workspace.page_wanted.emit("today" if len(source.contents.parts) > 1 else "part")
            tell()

        if plan is None or plan.path.parent == _example_folder():
            as_new_plan()
            return
        ask(
            self._window,
            tr("Import"),
            tr("Add {name} to the open plan, or make a new plan of it?", name=path.name),
            (tr("Add to {plan}", plan=plan.path.stem), lambda: add(False)),
            (tr("New plan…"), as_new_plan),
        )
