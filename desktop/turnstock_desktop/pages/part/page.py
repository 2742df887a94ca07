"""One part: its morning and its noon, beside the picture of what is to come."""

from datetime import date
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTabWidget

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.progress import Progress
from turnstock.common.states import State
from turnstock.model.settings import Settings
from turnstock.model.state import Decision
from turnstock.plan import steps
from turnstock.plan.journal import Decided
from turnstock.plan.part import Part
from turnstock.plan.routine.days import Noon
from turnstock.plan.views.attention import status_of
from turnstock.plan.views.briefing import Briefing, advisor_for
from turnstock.plan.views.monitoring import days_behind
from turnstock.plan.views.morning import Morning, morning_of
from turnstock_desktop.compiling import wait_for_simulation, without_waiting
from turnstock_desktop.dialogs import days, incident
from turnstock_desktop.failures import describe
from turnstock_desktop.pages.base import Assumed, NewerAdvice, Page, PartChoice
from turnstock_desktop.pages.buying_again import BuyingAgain
from turnstock_desktop.pages.part import tabs
from turnstock_desktop.pages.part.morning import MorningCard
from turnstock_desktop.pages.part.noon import NoonCard
from turnstock_desktop.pages.part.timeline import TimelineView
from turnstock_desktop.widgets.basics import Button, Card, Label, column, panel, row, scrolling
from turnstock_desktop.widgets.columns import SideColumn
from turnstock_desktop.widgets.sections import Banner, Header
from turnstock_desktop.widgets.tiles import Figures

ADVISING = "page:advising"
COMPARING = "page:comparing"
_ROUTINE_WIDTHS = 350, 450
_ROOM_FOR_HISTORY = 1100
_PROGRESS_TAB = 1


class PartPage(Page):
    shows_advice = True

    def build(self) -> None:
        workspace = self.workspace
        self.briefing: Briefing | None = None
        self._draft: Decision | None = None
        self._asked: object = None
        self._noon_in_view: tuple[str, date, Noon] | None = None
        self._compared: Settings | None = None
        self.choice = PartChoice(workspace)
        report = Button(tr("Report an incident…"), self._report_incident, icon="flag-outline")
        self.header = Header("", report, self.choice)
        self.header.answer.set_role("muted")
        self.morning = MorningCard(workspace.notices)
        self.noon = NoonCard()
        self._saving = Label()
        switch = Button(tr("Switch to the look-ahead"), self._switch_policy)
        self._saving_card = Card(self._saving, row(switch, None))
        cards = self.morning, self.noon, self._saving_card
        self._routine = SideColumn(panel(column(*cards, None, spacing=10)))

        self._newer = NewerAdvice(workspace, only_part_in_view=True)
        self._late = Banner(State.RISK, Button(tr("Catch up…"), self._catch_up, link=True))
        self._refit = Button(tr("Estimate demand…"), self._refit_demand, link=True)
        self._warnings = Banner(State.RISK, self._refit)
        self._assumed = Assumed(workspace)
        self.figures, self.timeline = Figures(one_row=True), TimelineView()
        self._buying_again = BuyingAgain(workspace, only_part_in_view=True)
        banners = self._newer, self._late, self._warnings, self._assumed, self._buying_again
        picture = column(*banners, self.figures, Card(self.timeline), spacing=8)
        picture.setStretch(picture.count() - 1, 1)
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName(tr("Part"))
        self.tabs.addTab(scrolling(panel(picture, top=10)), tr("Stock"))
        self.tabs.addTab(tabs.ProgressTab(workspace), tr("Project"))
        self.tabs.addTab(tabs.CostsTab(workspace), tr("Costs"))
        self.tabs.addTab(tabs.HistoryTab(workspace), tr("History"))
        self.tabs.currentChanged.connect(self._fill_tab)
        self.tabs.currentChanged.connect(self._make_room)
        self.setLayout(column(self.header, row(self._routine, self.tabs, spacing=14), spacing=8))
        self._saving_card.hide()
        self.morning.drafted.connect(self._try_draft)
        self.morning.accepted.connect(self._accept)
        self.morning.arrival_queried.connect(lambda: self._report_incident("late"))
        self.morning.care_queried.connect(partial(workspace.page_wanted.emit, "scenarios/care"))
        self.noon.typed.connect(self._keep_typed)
        self.noon.closed.connect(self._close_day)

    def resizeEvent(self, event: QResizeEvent) -> None:
        least, most = _ROUTINE_WIDTHS
        self._routine.prefer_width(min(most, max(least, round(0.38 * self.width()))))
        self._make_room()

    def _make_room(self) -> None:
        """In a narrow window the history needs the whole width."""
        is_history = isinstance(self.tabs.currentWidget(), tabs.HistoryTab)
        self._routine.setVisible(self.width() >= _ROOM_FOR_HISTORY or not is_history)

    def refresh(self) -> None:
        if (part := self.workspace.part) is None:
            return
        self.choice.refresh()
        self.header.title.setText(part.name)
        about = [formats.as_opening(formats.weekday_date(part.day)), part.settings.repair_shop]
        about += [tr("a day still to come")] if part.day > date.today() else []
        self.header.answer.say("  ·  ".join(filter(None, about)))
        if self.tabs.isTabVisible(_PROGRESS_TAB) != part.settings.has_project:  # it repaints all
            self.tabs.setTabVisible(_PROGRESS_TAB, part.settings.has_project)
        self._newer.refresh()
        self._buying_again.refresh()
        self._fill_tab()
        noon = self.workspace.typed.noon(part)
        if self._noon_in_view != (part.id, part.day, noon):
            self._noon_in_view = part.id, part.day, noon
            self.noon.start_day(noon)
        self._ask_advice()

    def _ask_advice(self) -> None:
        part, contents = self.workspace.part, self.workspace.tuner.steady_contents
        if part is None:
            return
        if self.briefing and self.briefing.part is not part:
            self._draft = None
        question = part, contents.tuning(part.case), self._draft
        if question != self._asked:
            self._asked, draft = question, self._draft

            def work(_: Progress) -> Morning:
                with without_waiting():
                    return morning_of(contents, part, draft)

            self.workspace.jobs.start(ADVISING, work, self._show, on_error=self._show_failure)

    def take_focus(self) -> None:
        part = self.workspace.part
        if self._routine.isHidden():
            self.tabs.setFocus()
        elif part and part.decided:
            self.noon.form.focus("unplanned")
        else:
            self.morning.accept.setEnabled(True)
            self.morning.accept.setFocus()

    def _scroll_to_focus(self) -> None:
        """A low window shows one card at a time: the one whose step is due."""
        if self.noon.form.editors["unplanned"].hasFocus():
            self._routine.ensureWidgetVisible(self.noon, 0, 0)
        elif self.morning.accept.hasFocus():
            self._routine.ensureVisible(0, 0)
            self._routine.ensureWidgetVisible(self.morning.accept, 0, 10)

    def _fill_tab(self) -> None:
        tab, part = self.tabs.currentWidget(), self.workspace.part
        if part and isinstance(tab, tabs.PartTab):
            tab.load(part)

    def _show(self, morning: Morning) -> None:
        self.briefing = briefing = morning.briefing
        self.header.badge.load(status_of(briefing))
        self.morning.load(morning)
        self.noon.load(briefing)
        QTimer.singleShot(0, self, self._scroll_to_focus)  # once the cards have their new heights
        self.figures.load(morning.figures)
        self.timeline.load(morning.timeline)
        behind = days_behind(briefing.part, date.today())
        late = trn("This was {n} day ago.", "This was {n} days ago.", behind)
        self._late.say(late if behind else "")
        self._warnings.say("\n".join(briefing.warnings))
        self._refit.setVisible(bool(briefing.misfits))
        self._assumed.follow(briefing.part)
        self._compare_policies(briefing.part)

    def _show_failure(self, error: Exception) -> None:
        self.briefing = None
        self.header.badge.load(None)
        self.morning.show_failure(describe(error))
        self.figures.load([])
        self.timeline.load(None)

    def _try_draft(self, draft: Decision) -> None:
        self._draft = draft
        self._ask_advice()

    def _accept(self) -> None:
        briefing = self.briefing
        if briefing is None or briefing.part is not self.workspace.part:
            return  # the advice on screen is not for the part as it now stands
        decisions = {briefing.part: Decided(self._draft or briefing.decision, briefing.advised)}
        if self.workspace.act(
            lambda plan: steps.decide(plan, decisions), tr("The morning is decided.")
        ):
            self.take_focus()

    def _keep_typed(self, noon: Noon) -> None:
        if part := self.workspace.part:
            self._noon_in_view = part.id, part.day, noon
            self.workspace.typed.keep({part: noon})

    def _close_day(self, noon: Noon) -> None:
        part, advisor = self.workspace.part, advisor_for(self.workspace.tuner.steady_contents)
        assert part is not None
        done = tr("{day} is closed. Ctrl+Z undoes it.", day=formats.day_and_date(part.day))
        with without_waiting():
            if self.workspace.act(
                lambda plan: steps.close_days(plan, {part: [noon]}, advisor), done
            ):
                self.take_focus()

    def _report_incident(self, kind: str | None = None) -> None:
        incident.report_incident(self, self.workspace, kind)

    def _catch_up(self) -> None:
        days.catch_up(self, self.workspace)

    def _refit_demand(self) -> None:
        from turnstock_desktop.dialogs.refit import refit

        refit(self, self.workspace)

    def _compare_policies(self, part: Part) -> None:
        """For a part on a published policy: what the look-ahead would save."""
        if part.settings == self._compared:
            return
        self._compared = part.settings
        self._saving_card.hide()
        self.workspace.jobs.cancel(COMPARING)

        def work(progress: Progress) -> str:
            from turnstock.scenarios.comparison import switch_saving
            from turnstock.scenarios.scenario import Scenario

            wait_for_simulation(progress)
            return switch_saving(Scenario.of(part, from_today=True), progress)

        def show(text: str) -> None:
            self._saving.setText(text)
            self._saving_card.show()

        if part.settings.policy != "look-ahead":
            self.workspace.jobs.start(COMPARING, work, show)

    def _switch_policy(self) -> None:
        if part := self.workspace.part:
            settings = part.settings.changed({"policy": "look-ahead"})
            self.workspace.act(
                lambda plan: steps.change_settings(plan, part, settings),
                tr("This part now uses the look-ahead."),
            )
