"""How careful? A card for each choice, with what it costs and what it buys."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.common.report import Report
from turnstock.common.states import State
from turnstock.plan.contents import TUNING, DocumentKey, document
from turnstock.policies.look_ahead.constants import tuning_key
from turnstock.scenarios import care
from turnstock.scenarios.results import Basis
from turnstock.scenarios.runs import CONFIRMING, CONFIRMING_FACTOR, Run, remember_tuning, tuned
from turnstock.scenarios.scenario import Scenario
from turnstock_desktop.pages.question import Question, Work
from turnstock_desktop.pages.scenarios.questions import SEARCH_PATTERNS, CompareQuestion
from turnstock_desktop.widgets.badge import Badge
from turnstock_desktop.widgets.basics import Button, Card, Label, OneLine, column, panel, row
from turnstock_desktop.widgets.icons import Icon
from turnstock_desktop.widgets.sections import rule
from turnstock_desktop.workspace import Workspace

_MEASURES = 3


class _Measure(QWidget):
    def __init__(self, role: str) -> None:
        super().__init__()
        self._label, self._value = OneLine(), Label(role=role, wraps=False)
        self.aside, self._sign = OneLine(role="small"), Icon(state=State.RISK)
        self._bar = QProgressBar(maximum=1000, textVisible=False)
        self._bar.setObjectName("measure")
        self._bar.setFixedHeight(6)
        self.aside.setVisible(False)
        self.setLayout(
            column(
                self._label, row(self._value, self._sign, None), self._bar, self.aside, spacing=1
            )
        )

    def load(self, measure: care.Measure) -> None:
        self._label.setText(measure.label)
        self._value.setText(measure.value)
        self._bar.setValue(round(1000 * measure.share))
        self._sign.setVisible(measure.state is State.RISK)
        self._bar.setProperty("risk", measure.state is State.RISK)
        self._bar.style().polish(self._bar)


class _ChoiceCard(Card):
    def __init__(self, use: Callable[[], object]) -> None:
        self._title, self._about, self._badge = Label(role="step"), Label(role="small"), Badge()
        self._about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._about.setFixedHeight(2 * self._about.fontMetrics().height())
        self._measures = [_Measure("headline" if place else "figure") for place in range(_MEASURES)]
        self._pending = Label(role="muted")
        self._use = Button(tr("Use this"), use)
        last = row(self._badge, self._use, None)
        last.addStrut(self._use.sizeHint().height())
        heading = column(self._title, self._about, spacing=1)
        super().__init__(heading, self._pending, *self._measures, None, last)
        self.body.setSpacing(8)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def load(self, card: care.CareCard, is_in_use: bool, pending: str) -> None:
        self.setObjectName("chosen" if is_in_use else "card")
        self.style().polish(self)
        self._title.setText(card.title)
        self._about.setText(card.about)
        self._badge.load(card.status)
        self._pending.say("" if card.measures else pending)
        for place, view in enumerate(self._measures):
            view.setVisible(place < len(card.measures))
            if place < len(card.measures):
                view.load(card.measures[place])
        self._measures[0].aside.say(card.difference or " ")  # the cards' rows stay level
        self._use.setVisible(card.can_be_used)
        self._use.setAccessibleName(tr("Use {choice}", choice=card.title))


class CareQuestion(Question):
    name, patterns = "care", CONFIRMING_FACTOR * SEARCH_PATTERNS
    chosen = Signal(str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Work it out again"))
        keys = care.UNTIL_NOW, *care.CARES
        self._cards = [_ChoiceCard(partial(self.chosen.emit, key)) for key in keys]
        cards = row(*self._cards, spacing=10)
        for place in range(len(keys)):
            cards.setStretch(place, 1)
        self.compare = CompareQuestion(workspace)
        again = panel(row(self.start, *self.exports, None))
        policies = Label(tr("The seven policies"), "step")
        self.lay_out([], "", panel(cards), [again, rule(), policies, self.compare])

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
        cases = [care.choices_for(scenario)[key].case for key in care.CARES]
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
            for view, card in zip(self._cards, care.care_cards(prospects, settings), strict=True):
                view.load(card, card.key == care.care_in_use(settings), pending)
