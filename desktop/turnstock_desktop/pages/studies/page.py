"""The studies, listed by the question that each answers."""

from functools import partial

from PySide6.QtWidgets import QStackedWidget

from turnstock.common.language import tr
from turnstock.common.states import State, Status
from turnstock.plan.contents import STUDY
from turnstock.studies import KINDS, load_study
from turnstock_desktop.pages.base import Page
from turnstock_desktop.pages.studies.study import StudyView
from turnstock_desktop.widgets.badge import Badge
from turnstock_desktop.widgets.basics import Button, Card, column, panel, scrolling
from turnstock_desktop.widgets.sections import ActionRow, Header, ruled

_ICONS = {
    "alert-stock": "bell-ring-outline",
    "first-visit-kit": "toolbox-outline",
    "interval-and-stock": "timer-cog-outline",
    "long-term-plan": "calendar-range",
    "replacement-learning": "autorenew",
    "threshold-and-stock": "gauge",
}


class StudiesPage(Page):
    def build(self) -> None:
        self.views: dict[str, StudyView] = {}
        self.openers: dict[str, Button] = {}
        self._badges = {kind: Badge() for kind in KINDS}
        rows = []
        for kind in KINDS:
            study = load_study(kind)
            button = self.openers[kind] = Button(tr("Open"), partial(self._open, kind))
            button.setAccessibleName(tr(study.title))
            line = ActionRow(_ICONS.get(kind, "lightbulb-on-outline"), self._badges[kind], button)
            line.title.set_role("step")
            line.setMinimumHeight(58)
            rows.append(line.load(tr(study.question), tr(study.title)))
        header = Header(tr("Studies"))
        header.answer.say(tr("Which question do you have? Each comes with an example to try."))
        self._stack = QStackedWidget()
        self._stack.addWidget(scrolling(panel(column(header, Card(*ruled(*rows)), None))))
        self.setLayout(column(self._stack))

    def refresh(self) -> None:
        kept = self.workspace.contents.names(STUDY) if self.workspace.plan else []
        for kind, badge in self._badges.items():
            badge.load(Status(State.GOOD, tr("In this plan")) if kind in kept else None)

    def leave(self) -> None:
        if isinstance(view := self._stack.currentWidget(), StudyView):
            view.keep_inputs()

    def _open(self, kind: str) -> None:
        if kind not in self.views:
            self.views[kind] = StudyView(self.workspace, load_study(kind))
            self.views[kind].left.connect(partial(self._back, kind))
            self._stack.addWidget(self.views[kind])
        self._stack.setCurrentWidget(self.views[kind])
        self.views[kind].run.setFocus()

    def _back(self, kind: str) -> None:
        self.leave()
        self.refresh()
        self._stack.setCurrentIndex(0)
        self.openers[kind].setFocus()
