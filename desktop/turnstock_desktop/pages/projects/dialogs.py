"""Approving a new choice of visits, and typing a project's trains."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.common.report import Glance, Report
from turnstock.plan.fleet import steps
from turnstock.plan.fleet.roster import by_number, roster_of
from turnstock.plan.part import Part
from turnstock.scenarios.scheduling.applying import apply_schedules
from turnstock.scenarios.scheduling.report import moves_table, schedule_report
from turnstock.scenarios.scheduling.search import Schedule, schedule
from turnstock_desktop.compiling import wait_for_simulation
from turnstock_desktop.dialogs.dialog import Dialog
from turnstock_desktop.widgets.basics import Label
from turnstock_desktop.widgets.grid import RecordGrid, filled_cells
from turnstock_desktop.widgets.report_view import ReportView
from turnstock_desktop.widgets.tables import TableView
from turnstock_desktop.workspace import Workspace

SCHEDULING = "page:scheduling"


def plan_the_jobs(parent: QWidget, workspace: Workspace, part_ids: Sequence[str] | None) -> None:
    """Of those parts, or of all. Nothing changes until the planner agrees."""
    contents = workspace.contents

    def work(progress: Progress) -> tuple[list[Schedule], Report]:
        wait_for_simulation(progress)
        schedules = schedule(contents, part_ids, progress, confirms=part_ids is not None)
        return schedules, schedule_report(schedules, roster_of(contents))

    def show(answer: tuple[list[Schedule], Report]) -> None:
        schedules, report = answer
        has_moves = any(one.moves for one in schedules)
        is_one = len(schedules) == 1  # then its figures say what the first table does
        view = ReportView("", summary=_moves(schedules) if has_moves else None)
        brief = Glance((report.glance or report).headline)
        view.load(replace(report, glance=brief) if is_one else report)

        def use() -> None:
            workspace.apply(
                lambda plan: apply_schedules(plan, schedules, contents, contents),
                tr("The jobs are planned. Ctrl+Z undoes it."),
            )

        actions = [(tr("Use this plan"), use)] if any(one.changes for one in schedules) else []
        Dialog(parent, report.title, [view], *actions, size=(860, 560 if has_moves else 380))

    workspace.jobs.start(SCHEDULING, work, show, tr("Matching trains to visits…"))


def _moves(schedules: Sequence[Schedule]) -> QWidget:
    table = moves_table(schedules).in_short()
    view = TableView(table.title)
    view.load(table)
    view.fit_height(len(table.rows))
    return view


def edit_trains(parent: QWidget, workspace: Workspace, part: Part) -> None:
    jobs = sorted(part.state.trains, key=lambda job: by_number(job.train))
    grid = RecordGrid(tr("Trains"), steps.ProjectTrain)
    grid.load([filled_cells(steps.ProjectTrain(job.train, job.day, job.done)) for job in jobs])
    about = tr(
        "One row for each train of the project; type them, or paste them from Excel. Without a "
        "date, Turnstock can choose the visit. Empty a row to take its train out."
    )

    def store() -> None:
        trains = grid.finished_records()
        workspace.apply(
            lambda plan: steps.edit_trains(plan, part, trains), tr("The change is stored.")
        )

    title = tr("The trains of {name}", name=part.name)
    dialog = Dialog(parent, title, [Label(about), grid], (tr("Save"), store), size=(520, 560))
    grid.refused.connect(dialog.refusal.say)
    grid.setFocus()
