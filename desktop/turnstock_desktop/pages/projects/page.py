"""A project, train by train: will it finish on time, and which visit gets which job?"""

from functools import partial

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLineEdit, QStackedWidget, QTabWidget, QWidget

from turnstock.common.language import N_, tr
from turnstock.common.progress import Progress
from turnstock.common.states import State
from turnstock.plan.fleet.roster import roster_of
from turnstock.plan.part import Part
from turnstock.plan.views.monitoring import jobs_behind
from turnstock.plan.views.project_grid import ProjectGrid, project_grid
from turnstock.plan.views.workshop import workshop_report
from turnstock.scenarios.runs import Run
from turnstock.scenarios.scenario import Scenario
from turnstock.scenarios.scheduling.end_dates import end_date_report
from turnstock.scenarios.scheduling.forecast import ProjectForecast, forecast_project
from turnstock.scenarios.scheduling.search import has_trains_to_plan
from turnstock_desktop.compiling import wait_for_simulation
from turnstock_desktop.dialogs.saving import export_report
from turnstock_desktop.failures import describe
from turnstock_desktop.pages.base import Assumed, Page
from turnstock_desktop.pages.projects import dialogs
from turnstock_desktop.pages.projects.grid import PoolLoad, TrainList, Weeks
from turnstock_desktop.pages.projects.train import TrainCard
from turnstock_desktop.pages.question import Question, Work
from turnstock_desktop.widgets.basics import (
    Button,
    Card,
    Choice,
    MenuButton,
    column,
    leave_undo_to_the_plan,
    panel,
    row,
    scrolling,
)
from turnstock_desktop.widgets.columns import SideColumn
from turnstock_desktop.widgets.sections import Banner, EmptyState, Header
from turnstock_desktop.widgets.tiles import Figures
from turnstock_desktop.workspace import Workspace

FORECASTING = "page:forecasting"
_WORKING = N_("Working out whether the project will finish on time…")


class EndDateQuestion(Question):
    name = "end date"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Work it out again"))
        invitation = tr("What would finishing sooner or later cost?")
        self.lay_out([], invitation, more=[panel(row(self.start, *self.exports, None))])

    def work(self, scenario: Scenario, run: Run) -> Work:
        return partial(end_date_report, self.workspace.contents, scenario.part)


class ProjectsPage(Page):
    def build(self) -> None:
        workspace = self.workspace
        self._part: Part | None = None
        self._asked: object = None
        self.choice = Choice(tr("Project"))
        self.choice.activated.connect(lambda: workspace.select(self.choice.value))
        self.plan = Button(tr("Plan the jobs…"), self._plan, icon="calendar-check")
        self.plan.setToolTip(tr("Shows a proposal first. Nothing changes until you agree."))
        self._export = Button(tr("Export…"), self._export_jobs, icon="tray-arrow-down")
        self._more = MenuButton(
            (tr("Import visits or jobs…"), lambda: self.files.import_lists()),
            (tr("Edit the trains…"), self._edit_trains),
            (tr("Plan all projects"), lambda: dialogs.plan_the_jobs(self, workspace, None)),
        )
        care = partial(self._go, "scenarios/care")
        self._cause = Banner(State.RISK, Button(tr("See the safer choices"), care, primary=True))
        self.header = Header("", self.plan, self._export, self.choice, self._more)
        self._warnings, self._assumed = Banner(State.RISK), Assumed(workspace)
        self.figures, self.end_date = Figures(), EndDateQuestion(workspace)
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName(tr("Projects"))
        self.tabs.addTab(scrolling(self._build_trains()), tr("Trains"))
        self.tabs.addTab(scrolling(self.end_date), tr("Sooner or later?"))
        self._search = QLineEdit(placeholderText=tr("Find a train"))
        self._search.setAccessibleName(tr("Find a train"))
        self._search.setFixedWidth(130)
        leave_undo_to_the_plan(self._search)
        self._search.textEdited.connect(lambda text: self.trains.choose(text.strip()))
        self._search.returnPressed.connect(self.trains.setFocus)
        change = partial(self._go, "settings/project_end")
        self._change_end = Button(tr("Change the end date…"), change, link=True)
        self.tabs.setCornerWidget(panel(row(self._search, self._change_end)))
        self.tabs.currentChanged.connect(self._follow_tab)
        self._none = EmptyState(
            "train",
            tr("No part has a project"),
            tr(
                "A project exchanges a part on every train of a fleet. Give a part its project's "
                "start, end and number of jobs, and this page says whether you will finish on time."
            ),
            Button(tr("Go to Settings"), partial(self._go, "settings/project_start"), primary=True),
        )
        self._stack = QStackedWidget()
        self._stack.addWidget(panel(column(self.header, self.tabs, spacing=4)))
        self._stack.addWidget(self._none)
        self.setLayout(column(self._stack))
        workspace.jobs.changed.connect(self._note_cancel)

    def _build_trains(self) -> QWidget:
        self._weeks, self.trains, self.load = Weeks(), TrainList(), PoolLoad()
        self._no_trains = EmptyState(
            "train",
            tr("Which trains come when?"),
            tr("With a roster, Turnstock sees each job coming, and has its part ready in time."),
            Button(tr("Import visits or jobs…"), lambda: self.files.import_lists()),
            Button(tr("Set a weekly target"), self._set_weekly_target),
        )
        self._picture = Card(self._no_trains, self._weeks, self.trains, self.load)
        self._picture.body.setSpacing(0)
        self._picture.body.setStretchFactor(self.trains, 4)
        self._picture.body.setStretchFactor(self.load, 1)
        self.train = TrainCard(self.workspace, self.trains)
        self._side = SideColumn(self.train)
        body = row(self._picture, self._side, spacing=10)
        layout = column(self._cause, self._warnings, self._assumed, self.figures, body)
        layout.setStretchFactor(body, 1)
        return panel(layout, top=10)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._side.prefer_width(min(340, max(240, round(0.27 * self.width()))))
        self.figures.setVisible(self.is_roomy)

    def refresh(self) -> None:
        contents, in_view = self.workspace.contents, self.workspace.part
        projects = {key: one for key, one in contents.parts.items() if one.settings.has_project}
        self._stack.setCurrentIndex(0 if projects else 1)
        if not projects or in_view is None:
            return
        part = projects.get(in_view.id) or next(iter(projects.values()))
        behind = tr("{part} (behind)")
        names = {
            key: behind.format(part=one.name) if jobs_behind(one) else one.name
            for key, one in projects.items()
        }
        self.choice.offer(names, part.id)
        self.choice.setVisible(len(projects) > 1)
        self.header.title.setText(part.name)
        self._assumed.follow(part)
        self.end_date.use(Scenario.of(part, from_today=True), "project")
        roster = roster_of(contents)
        if (question := (part, roster)) != self._asked:
            self._asked = question
            self._show_grid(part, project_grid(part, roster))

    def take_focus(self) -> None:
        if self.trains.isVisible():
            self.trains.setFocus()
        elif self.tabs.isVisible():
            self.tabs.setFocus()
        else:
            super().take_focus()

    def _show_grid(self, part: Part, grid: ProjectGrid) -> None:
        is_same = self._part is not None and self._part.id == part.id
        self._part, has_trains = part, bool(grid.rows)
        self.header.answer.setText("")
        self._no_trains.setVisible(not has_trains)
        for widget in (self.trains, self._side, self._export):
            widget.setVisible(has_trains)
        self._follow_tab()
        can_plan = has_trains_to_plan(part) and bool(roster_of(self.workspace.contents).span)
        self.plan.setVisible(can_plan)
        self.plan.set_primary(bool(grid.unplanned))
        self._weeks.load(grid)
        self.train.use(part)
        self.trains.load(grid, is_same_project=is_same)
        self.header.badge.load(None)
        self._cause.say("")
        self.figures.wait()
        self.load.load(grid)
        contents = self.workspace.contents

        def work(progress: Progress) -> ProjectForecast:
            wait_for_simulation(progress)
            return forecast_project(contents, part.id, progress)

        def fail(error: Exception) -> None:
            self.header.answer.say(describe(error))

        show = partial(self._show_forecast, grid)
        activity = tr("Playing the rest of the project…")
        self.workspace.jobs.start(FORECASTING, work, show, activity, on_error=fail)
        self.header.answer.say(tr(_WORKING))

    def _note_cancel(self) -> None:
        """It is asked again when the page is next shown."""
        is_awaited = self.header.answer.text() == tr(_WORKING)
        if is_awaited and not self.workspace.jobs.is_running(FORECASTING):
            self.header.answer.say("")
            self._asked = None

    def _show_forecast(self, grid: ProjectGrid, forecast: ProjectForecast) -> None:
        self.header.answer.say(forecast.headline)
        self.header.badge.load(forecast.status)
        self._cause.say(forecast.cause)
        self.figures.load(forecast.figures)
        self._warnings.say("\n".join(forecast.warnings))
        self.load.load(grid, forecast.weeks, forecast.pool)

    def _follow_tab(self) -> None:
        self._search.setVisible(not self.tabs.currentIndex() and not self.trains.isHidden())
        self._change_end.setVisible(bool(self.tabs.currentIndex()))

    def _go(self, address: str) -> None:
        if self._part:
            self.workspace.select(self._part.id)
        self.workspace.page_wanted.emit(address)

    def _set_weekly_target(self) -> None:
        """It only counts once the jobs are no longer expected at a fixed rate."""
        has_rate = self._part is not None and self._part.settings.project_demand == "rate"
        self._go("settings/project_demand" if has_rate else "settings/jobs_per_week")

    def _plan(self) -> None:
        dialogs.plan_the_jobs(self, self.workspace, [self.choice.value])

    def _edit_trains(self) -> None:
        if self._part:
            dialogs.edit_trains(self, self.workspace, self._part)

    def _export_jobs(self) -> None:
        contents = self.workspace.contents
        parts = list(filter(has_trains_to_plan, contents.parts.values()))
        report = workshop_report(parts or [contents.part(self.choice.value)], roster_of(contents))
        export_report(self, self.workspace, report)
