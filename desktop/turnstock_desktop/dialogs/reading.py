"""Reading a file in the background, and asking what its cells leave open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from turnstock.common.errors import InputError
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.workbooks.reading.cells import NO_OPTIONS, Ambiguity, ReadOptions
from turnstock_desktop.dialogs.dialog import ask
from turnstock_desktop.workspace import Workspace


def ask_about(
    parent: QWidget, error: Exception, options: ReadOptions, retry: Callable[[ReadOptions], object]
) -> bool:
    """Returns whether the error was one that an answer can settle."""
    problems = error.problems if isinstance(error, InputError) else ()
    doubt = next((problem for problem in problems if isinstance(problem, Ambiguity)), None)
    if doubt is None:
        return False
    answers = doubt.readings(options)
    actions = [(text, partial(retry, answer)) for text, answer in answers.items()]
    ask(parent, tr("How is this file written?"), str(doubt), *actions)
    return True


def read_file[Result](
    parent: QWidget,
    workspace: Workspace,
    read: Callable[[ReadOptions, Progress], Result],
    on_done: Callable[[Result], object],
    options: ReadOptions = NO_OPTIONS,
    on_error: Callable[[Exception], object] | None = None,
) -> None:
    window = parent.window()
    retry = partial(read_file, window, workspace, read, on_done, on_error=on_error)

    def failed(error: Exception) -> None:
        if not ask_about(window, error, options, retry):
            (on_error or workspace.notices.failure)(error)

    activity = tr("Reading the file…")
    workspace.jobs.start("page:reading", partial(read, options), on_done, activity, on_error=failed)
