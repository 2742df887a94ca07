"""Copies of the part in view to experiment on, and the questions to put to them."""

from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtWidgets import QTabWidget, QWidget

from turnstock.common import formats
from turnstock.common.errors import InputError, TurnstockError
from turnstock.common.fields import declare, values_of
from turnstock.common.language import N_, tr
from turnstock.common.states import State
from turnstock.model.part_settings import DEMAND
from turnstock.model.settings import Settings
from turnstock.plan import steps
from turnstock.plan.care import CARES, changes_for
from turnstock.plan.contents import SCENARIO, DocumentKey, document
from turnstock.plan.part import Part
from turnstock.scenarios.results import keys_of_results
from turnstock.scenarios.scenario import Scenario, scenarios_of
from turnstock.scenarios.simulator.patterns import Roughness, last_day
from turnstock_desktop.dialogs.dialog import Dialog, ask
from turnstock_desktop.dialogs.refit import Changes, refit
from turnstock_desktop.pages.base import Assumed, Page, PartChoice
from turnstock_desktop.pages.scenarios import questions
from turnstock_desktop.pages.scenarios.care import CareQuestion
from turnstock_desktop.widgets.basics import Button, Choice, OneLine, column, panel, scrolling
from turnstock_desktop.widgets.forms import Form
from turnstock_desktop.widgets.sections import Banner, Fold, Header
from turnstock_desktop.widgets.settings_form import SettingsEditor


@dataclass(frozen=True)
class _NewScenario:
    name: str = declare("Name")
    start: str = declare(
        "Start from",
        default="today",
        choices={
            "today": N_("Today's stock and orders"),
            "start": N_("The part's first day"),
            "copy": N_("The scenario in view"),
        },
    )


def _key(scenario: Scenario) -> DocumentKey:
    return SCENARIO, f"{scenario.part}/{scenario.name}"


_TODAY, _FIRST_DAY, _SAVED = "today", "first day", "saved "


class ScenariosPage(Page):
    def build(self) -> None:
        workspace = self.workspace
        self._scenarios: dict[str, Scenario] = {}
        self._loaded: Scenario | None = None
        self.part_choice = PartChoice(workspace)
        self.choice = Choice(tr("Scenario"))
        self.choice.activated.connect(self.refresh)
        self.delete = Button("", self._delete, icon="trash-can-outline")
        self.delete.setAccessibleName(tr("Delete"))
        self.delete.setToolTip(tr("Delete"))
        self.care = CareQuestion(workspace)
        self.care.chosen.connect(self._use_care)
        self.sweep = questions.SweepQuestion(workspace)
        self.agreement = questions.AgreementQuestion(workspace)
        self.side_by_side = questions.SideBySideQuestion(workspace)
        self.review = questions.ReviewQuestion(workspace)
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName(tr("Scenarios"))
        for title, question in (
            (tr("How careful?"), self.care),
            (tr("What if?"), self.sweep),
            (tr("Agreement"), self.agreement),
            (tr("Looking back"), self.review),
            (tr("Side by side"), self.side_by_side),
        ):
            self.tabs.addTab(scrolling(question), title)
        self._settings_tab = self._build_settings()
        self.tabs.addTab(self._settings_tab, tr("Scenario settings"))
        create = Button(tr("New scenario…"), self._create, icon="plus")
        self._header = Header("", self.choice, self.delete, create, self.part_choice)
        self._period = OneLine()
        self._period.setMinimumHeight(26)
        self.tabs.setCornerWidget(self._period)
        self.tabs.currentChanged.connect(
            lambda place: self._period.setHidden(place == self._tab_of(self.review))
        )
        self._assumed = Assumed(workspace)
        self.setLayout(column(self._header, self._assumed, self.tabs, spacing=4))

    def _build_settings(self) -> QWidget:
        workspace = self.workspace
        self.roughness = Form(self, Roughness)
        self.roughness.finished.connect(self._change_roughness)
        mishaps = Fold(tr("Mishaps"), self.roughness.grid(with_help=True))
        mishaps.summary.setText(", ".join(tr(one.label) for one in self.roughness.fields.values()))
        self.editor = SettingsEditor(lambda: workspace.contents.train_series, extra=[mishaps])
        self.editor.committed.connect(self._change_settings)
        self.editor.cards.corners[DEMAND].addWidget(
            Button(tr("Estimate demand…"), lambda: refit(self, workspace, self._use_fit), link=True)
        )
        self._editing_note = Banner(State.QUIET)
        return panel(column(self._editing_note, self.editor), top=10)

    @property
    def scenario(self) -> Scenario:
        return self._scenarios[self.choice.value]

    @property
    def _is_saved(self) -> bool:
        return self.choice.value.startswith(_SAVED)

    @property
    def _part(self) -> Part:
        assert self.workspace.part is not None
        return self.workspace.part

    def refresh(self, *_: object, pick: str | None = None) -> None:
        if (part := self.workspace.part) is None:
            return
        self.part_choice.refresh()
        saved = scenarios_of(self.workspace.contents, part)
        self._scenarios = {
            _TODAY: Scenario.of(part, tr("The plan from today"), from_today=True),
            _FIRST_DAY: Scenario.of(part, tr("The plan from its first day")),
            **{_SAVED + one.name: one for one in saved},
        }
        self.choice.offer({key: one.name for key, one in self._scenarios.items()}, pick)
        scenario, settings = self.scenario, self.scenario.settings
        self.delete.setVisible(self._is_saved)
        self._assumed.follow(part)
        self._header.title.setText(part.name)
        self._period.setText(tr("Until {day}", day=formats.long_day(last_day(scenario.case))))
        self._editing_note.say(
            tr("Changes are stored in this scenario. The plan stays as it is.")
            if self._is_saved
            else tr("A change here makes a new scenario. The plan stays as it is.")
        )
        self._offer_questions(part, saved)
        if scenario != self._loaded:
            self._loaded = scenario
            self.editor.load(settings)
            self.roughness.load(values_of(scenario.roughness))

    def _offer_questions(self, part: Part, saved: list[Scenario]) -> None:
        starts = {one.base.state.day for one in saved}
        plan = [self._scenarios[_TODAY], self._scenarios[_FIRST_DAY]]
        ticked = [part.day in starts or part.first_day not in starts, part.first_day in starts]
        self.side_by_side.offer([*plan, *saved], ticked + [True] * len(saved))
        self.side_by_side.use(plan[0], "")
        for question in (self.care, self.sweep, self.agreement, self.review):
            question.use(self.scenario, self.choice.value)
        for optional, applies in ((self.review, part.history), (self.side_by_side, saved)):
            place = self._tab_of(optional)
            if self.tabs.isTabVisible(place) != bool(applies):
                self.tabs.setTabVisible(place, bool(applies))

    def _tab_of(self, question: QWidget) -> int:
        tabs = map(self.tabs.widget, range(self.tabs.count()))
        return next(place for place, tab in enumerate(tabs) if tab and tab.isAncestorOf(question))

    def _use_care(self, key: str) -> None:
        changes, part = changes_for(key, self.scenario.settings), self._part
        if self._is_saved:
            self._change(settings=self.scenario.settings.changed(changes))
        else:
            done = tr(
                "The advice for {part} now follows {choice}.",
                part=part.id,
                choice=tr(CARES[key].title),
            )
            self.workspace.act(lambda plan: steps.change_parts(plan, {part: changes}), done)
        self.tabs.setFocus()

    def take_focus(self) -> None:
        self.tabs.setFocus()

    def go_to(self, place: str) -> None:
        self.refresh(pick=_TODAY)
        self.tabs.setCurrentIndex(self._tab_of(getattr(self, place)))

    def leave(self) -> None:
        self.editor.commit()

    def _free_name(self) -> str:
        taken = {one.name for one in self._scenarios.values()}
        names = (tr("Scenario {number}", number=number) for number in range(1, len(taken) + 2))
        return next(name for name in names if name not in taken)

    def _store(self, scenario: Scenario) -> None:
        documents = {_key(scenario): document(scenario)}
        self.workspace.apply(
            lambda plan: plan.commit("", documents=documents), tr("The scenario is stored.")
        )
        self.refresh(pick=_SAVED + scenario.name)

    def _change(self, **changes: Any) -> None:
        name = self.scenario.name if self._is_saved else self._free_name()
        try:
            self._store(replace(self.scenario, name=name, **changes))
        except TurnstockError as error:
            self.workspace.notices.failure(error)

    def _change_settings(self, settings: Settings) -> None:
        self._change(settings=settings, plans_afresh=self.scenario.must_replan_for(settings))

    def _change_roughness(self) -> None:
        if self.roughness.is_changed and (roughness := self.roughness.value_if_valid()):
            self._change(roughness=roughness)

    def _use_fit(self, changes: Changes) -> None:
        self._change(settings=self.scenario.settings.changed(changes))

    def _create(self) -> None:
        form = Form(self, _NewScenario, {"name": self._free_name()})
        grid = form.grid()
        form.setParent(grid)

        def store() -> None:
            wanted = form.value()
            if wanted.name in {one.name for one in self._scenarios.values()}:
                raise InputError(tr("There is already a scenario of that name."))
            fresh = Scenario.of(self._part, from_today=wanted.start == "today")
            self._store(
                replace(self.scenario if wanted.start == "copy" else fresh, name=wanted.name)
            )
            self.tabs.setCurrentWidget(self._settings_tab)

        Dialog(self, tr("New scenario"), [grid], (tr("Create"), store))
        form.focus("name")

    def _delete(self) -> None:
        results = keys_of_results(self.workspace.contents, self.scenario.part, self.choice.value)
        documents = dict.fromkeys([_key(self.scenario), *results])
        question = tr("Delete the scenario {name}? This cannot be undone.", name=self.scenario.name)
        delete = (
            tr("Delete"),
            lambda: self.workspace.apply(lambda plan: plan.commit("", documents=documents)),
        )
        ask(self, tr("Delete"), question, delete)
