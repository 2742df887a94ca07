"""What the window expects of a page."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QTabWidget, QWidget

from turnstock.common.language import tr, trn
from turnstock.common.states import State
from turnstock_desktop.widgets.basics import Button, Choice
from turnstock_desktop.widgets.sections import Banner
from turnstock_desktop.workspace import Workspace

if TYPE_CHECKING:
    from turnstock.plan.part import Part
    from turnstock_desktop.files import Files

UNASKED = "page:unasked"  # the job of an answer that a page works out by itself
_ROOMY_HEIGHT = 560


class Page(QWidget):
    """Its jobs' keys start with `page:`, so that they end with it."""

    shows_advice = False

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__()
        self.workspace = workspace
        self.main_window = window
        self.build()

    @cached_property
    def files(self) -> Files:
        from turnstock_desktop.files import Files

        return Files(self.workspace, self.main_window)

    @property
    def is_roomy(self) -> bool:
        """Not so on a laptop's screen at 150%, where a page keeps to what matters most."""
        return self.height() >= _ROOMY_HEIGHT

    def build(self) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        """When it comes into view, and after any change while it is. Typing must survive it."""

    def take_focus(self) -> None:
        self.setFocus()
        self.focusNextChild()

    def go_to(self, place: str) -> None:
        """For a link from another page."""

    def next_tab(self, step: int) -> None:
        for tabs in self.findChildren(QTabWidget):
            if tabs.isVisible():
                places = [place for place in range(tabs.count()) if tabs.isTabVisible(place)]
                tabs.setCurrentIndex(
                    places[(places.index(tabs.currentIndex()) + step) % len(places)]
                )

    def leave(self) -> None:
        """Store what is still being typed."""

    def retire(self) -> None:
        for job in self.workspace.jobs.jobs:
            if job.key.startswith("page:"):
                self.workspace.jobs.cancel(job.key)
        for child in self.findChildren(QWidget):
            child.blockSignals(True)  # a field that loses focus must not write to the next plan
        self.hide()
        self.setParent(None)
        self.deleteLater()


class PartChoice(Choice):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(tr("Part"))
        self._workspace = workspace
        self.activated.connect(lambda: workspace.select(self.value))

    def refresh(self) -> None:
        part = self._workspace.part
        names = {key: one.name for key, one in self._workspace.contents.parts.items()}
        self.offer(names, part.id if part else "")
        self.setVisible(len(names) > 1)


class Assumed(Banner):
    """Says that a part's figures rest on defaults, and offers to confirm those."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(State.ASSUMED, Button(tr("Check…"), self._confirm, link=True))
        self._workspace, self._part_id = workspace, ""

    def follow(self, part: Part) -> None:
        from turnstock.plan.assumptions import assumed_in_advice

        self._part_id, count = part.id, len(assumed_in_advice(part))
        text = trn(
            "This advice rests on {n} assumed value.",
            "This advice rests on {n} assumed values.",
            count,
        )
        self.say(text if count else "")

    def _confirm(self) -> None:
        from turnstock.plan.assumptions import assumed_in_advice
        from turnstock_desktop.dialogs.assumed import confirm_assumed

        part = self._workspace.contents.parts.get(self._part_id)
        if part and assumed_in_advice(part):
            confirm_assumed(self, self._workspace, part)


class NewerAdvice(Banner):
    def __init__(self, workspace: Workspace, *, only_part_in_view: bool = False) -> None:
        super().__init__(State.ACTION, Button(tr("Show it"), workspace.tuner.use_newer, link=True))
        self._workspace, self._is_for_one = workspace, only_part_in_view
        workspace.tuner.offered.connect(self.refresh)

    def refresh(self) -> None:
        newer, part = self._workspace.tuner.newer, self._workspace.part
        if self._is_for_one:
            self.say(tr("Newer advice is ready.") if part and part.id in newer else "")
        else:
            text = trn(
                "Newer advice is ready for {n} part.",
                "Newer advice is ready for {n} parts.",
                len(newer),
            )
            self.say(text if newer else "")
