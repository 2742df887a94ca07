"""How careful? The choices side by side, with what each costs and what it buys."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QProgressBar, QSizePolicy, QWidget

from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.common.report import Report
from turnstock.common.states import State
from turnstock.plan.care import CARES, UNTIL_NOW, care_in_use
from turnstock.plan.contents import TUNING, DocumentKey, document
from turnstock.policies.look_ahead.constants import tuning_key
from turnstock.scenarios import care
from turnstock.scenarios.results import Basis
from turnstock.scenarios.runs import CONFIRMING, CONFIRMING_PATTERNS, Run, remember_tuning, tuned
from turnstock.scenarios.scenario import Scenario
from turnstock_desktop.pages.question import Question, Work
from turnstock_desktop.pages.scenarios.questions import CompareQuestion
from turnstock_desktop.widgets.badge import Badge
from turnstock_desktop.widgets.basics import Button, Label, OneLine, column, panel, row
from turnstock_desktop.widgets.icons import Icon
from turnstock_desktop.widgets.sections import rule
from turnstock_desktop.workspace import Workspace

_MEASURES = 4
_INSET = 11


class _Measure(QWidget):
    def __init__(self, role: str) -> None:
        super().__init__()
        self._value, self._sign = Label(role=role, wraps=False), Icon(state=State.RISK, size=15)
        self.aside = OneLine(role="small")
        self._bar = QProgressBar(maximum=1000, textVisible=False)
        self._bar.setObjectName("measure")
        self._bar.setFixedHeight(5)
        words = row(self._value, self._sign, None, self.aside, spacing=4)
        self.setLayout(column(words, self._bar, spacing=1))
        self.setContentsMargins(_INSET, 3, _INSET, 5)

    def load(self, measure: care.Measure, is_in_use: bool) -> None:
        self._value.setText(measure.value)
        self._bar.setAccessibleName(f"{measure.label}: {measure.value}")
        self._bar.setValue(round(1000 * measure.share))
        self._sign.setVisible(measure.state is State.RISK)
        self._bar.setProperty("risk", measure.state is State.RISK)
        self._bar.setProperty("chosen", is_in_use)
        self._bar.style().polish(self._bar)


class _Choice:
    """One column of the comparison. Its pieces lie in the grid, so that the rows stay level."""

    def __init__(self, grid: QGridLayout, place: int, use: Callable[[], object]) -> None:
        self._frame = QFrame()
        self._title, self._about, self._badge = Label(role="step"), Label(role="small"), Badge()
        self._pending = Label(role="muted")
        self._measures = [_Measure("heading" if at else "headline") for at in range(_MEASURES)]
        self._use = Button(tr("Use this"), use)
        heading = panel(column(self._title, self._about, self._pending, None, spacing=1))
        heading.setContentsMargins(_INSET, 8, 4, 3)
        last = panel(row(self._use, self._badge, None, spacing=4))
        last.setContentsMargins(_INSET, 3, 4, 8)
        grid.addWidget(self._frame, 0, place, _MEASURES + 2, 1)
        grid.setColumnStretch(place, 1)
        for line, piece in enumerate([heading, *self._measures, last]):
            piece.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            grid.addWidget(piece, line, place)

    def load(self, card: care.CareCard, is_in_use: bool, pending: str) -> None:
        self._frame.setObjectName("chosen" if is_in_use else "card")
        self._frame.style().polish(self._frame)
        self._title.setText(card.title)
        self._about.setText(card.about)
        self._badge.load(card.status)
        self._pending.say("" if card.measures else pending)
        for place, view in enumerate(self._measures):
            view.setVisible(place < len(card.measures))
            if place < len(card.measures):
                view.load(card.measures[place], is_in_use)
        self._measures[0].aside.setText(card.difference)
        self._use.setVisible(card.can_be_used)
        self._use.setAccessibleName(tr("Use {choice}", choice=card.title))


class _Comparison(QWidget):
    def __init__(self, use: Callable[[str], object]) -> None:
        super().__init__()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(8)
        grid.setVerticalSpacing(0)
        self._labels = [Label(role="muted", wraps=False) for _ in range(_MEASURES)]
        for line, label in enumerate(self._labels, start=1):
            grid.addWidget(label, line, 0, Qt.AlignmentFlag.AlignVCenter)
        keys = enumerate((UNTIL_NOW, *CARES), start=1)
        self._choices = [_Choice(grid, place, partial(use, key)) for place, key in keys]

    def load(self, cards: Sequence[care.CareCard], in_use: str, pending: str) -> None:
        measures = cards[0].measures
        for place, label in enumerate(self._labels):
            label.say(measures[place].label if place < len(measures) else "")
        for choice, card in zip(self._choices, cards, strict=True):
            choice.load(card, card.key == in_use, pending)


class CareQuestion(Question):
    name, patterns = "care", CONFIRMING_PATTERNS
    chosen = Signal(str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Work it out again"))
        self._comparison = _Comparison(self.chosen.emit)
        self.compare = CompareQuestion(workspace)
        again = panel(row(self.start, *self.exports, None))
        policies = Label(tr("The seven policies"), "step")
        self.lay_out([], "", self._comparison, [again, rule(), policies, self.compare])

    def use(self, scenario: Scenario, stored_as: str) -> None:
        super().use(scenario, stored_as)
        self.compare.use(scenario, stored_as)
        self._show_cards()

    def basis(self, scenario: Scenario) -> Basis:
        return Basis.of(list(care.choices_for(scenario).values()))

    def work(self, scenario: Scenario, run: Run) -> Work:
        contents = self.workspace.contents

        def compare(progress: Progress) -> Report:
            for choice in care.choices_for(scenario).values():
                remember_tuning(choice.case, contents.tuning(choice.case))
            return care.compare_care(scenario, replace(run, purpose=CONFIRMING), progress)

        return compare

    def also_keep(self, scenario: Scenario) -> dict[DocumentKey, str]:
        """So that a choice gives its advice at once, and tomorrow's comparison is quick."""
        cases = [care.choices_for(scenario)[key].case for key in CARES]
        return {(TUNING, tuning_key(case)): document(tuned(case)) for case in cases}

    def show_report(self, report: Report | None) -> None:
        super().show_report(report)
        self._show_cards()

    def _show_cards(self) -> None:
        if self.scenario:
            settings, prospects = self.scenario.settings, care.prospects_in(self.view.report)
            self.view.headline.say(
                care.care_headline(prospects, settings) or tr("How careful should the advice be?")
            )
            pending = tr("Working on it…") if self.is_working else tr("Not worked out")
            cards = care.care_cards(prospects, settings)
            self._comparison.load(cards, care_in_use(settings), pending)
