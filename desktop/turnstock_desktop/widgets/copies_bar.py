"""The bar that says that another version of the plan holds steps which it lacks."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFrame

from turnstock.common.language import tr, trn
from turnstock_desktop.widgets.basics import Button, Label, row
from turnstock_desktop.workspace import Workspace

if TYPE_CHECKING:
    from turnstock.plan.storage.copies import Copy


class CopiesBar(QFrame):
    """Unlike a message, it outlasts the next step. Put off, it returns with any further step."""

    def __init__(self, workspace: Workspace, merge: Callable[[Copy], object]) -> None:
        super().__init__()
        self._workspace = workspace
        self._put_off: set[str] = set()
        self.setObjectName("warning")
        self._message = Label()
        self._merge = Button(tr("Compare and merge…"), lambda: merge(self._waiting[0]))
        layout = row(self._message, self._merge, Button(tr("Later"), self._later))
        layout.setStretch(0, 1)
        layout.setContentsMargins(10, 6, 6, 6)
        self.setLayout(layout)
        self.hide()
        workspace.copies_found.connect(self._follow)

    @property
    def _waiting(self) -> list[Copy]:
        return [copy for copy in self._workspace.copies if str(copy) not in self._put_off]

    def _later(self) -> None:
        self._put_off.add(str(self._waiting[0]))
        self._follow()

    def _follow(self) -> None:
        if waiting := self._waiting:
            first, *others = waiting
            more = trn("There is {n} more copy.", "There are {n} more copies.", len(others))
            self._message.setText(f"{first} {more}" if others else str(first))
            self._merge.setVisible(first.path is not None and not first.problem)
        self.setVisible(bool(waiting))
