"""Screenshots of the window, taken by clicking through it on made-up plans.

`python -m tests.support.pictures` renews docs/images. Given a folder, it takes every scene, or
those that `--only` names. Without a display it runs offscreen; QT_SCALE_FACTOR=1.5 gives 150%.
"""

import argparse
import os
import tempfile
import time
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from pathlib import Path

import pytest
from PySide6.QtCore import QSize
from PySide6.QtWidgets import QAbstractScrollArea, QApplication

from tests.support.lists import dutch_exports, plan_behind
from tests.support.planner import Planner
from turnstock.common.language import tr
from turnstock.common.progress import keep_libraries_to_one_thread
from turnstock.plan import examples
from turnstock.plan.assumptions import left_to_default
from turnstock.plan.contents import Contents
from turnstock.plan.part import Part
from turnstock.scenarios.warm_up import warm_up
from turnstock.studies import KINDS
from turnstock_desktop.pages.base import UNASKED
from turnstock_desktop.pages.studies.study import StudyView
from turnstock_desktop.workspace import TUNING

IMAGES = Path(__file__).parents[2] / "docs" / "images"
MANUAL = {
    "today", "part", "projects", "how-careful", "agreement", "pools", "study", "shops", "new-parts",
}  # fmt: skip
SCENES = {}


def scene(plan):
    """A scene starts with `plan()` open, and leaves the window as it should be seen."""

    def register(play):
        SCENES[play.__name__.replace("_", "-")] = plan, play

    return register


def depot():
    return examples.depot()


def large_depot():
    return examples.depot(300, 40)


def behind():
    return plan_behind(Path(tempfile.mkdtemp(dir=os.environ["TURNSTOCK_HOME"])), 3)


def one_part():
    return examples.underway()


def fleet():
    return examples.fleet()


def assuming():
    contents = fleet()
    part = contents.part()
    opened = replace(part.opened, assumed=left_to_default({"unplanned_mean"}))
    doubting = Part.replayed(part.id, [(part.first_day, opened), *part.entries[1:]])
    return replace(contents, parts={part.id: doubting})


def without_project():
    part = list(examples.depot(3).parts.values())[2]
    return Contents({part.id: part})


def ask(planner, tab):
    planner.go("scenarios")
    planner.click(tr(tab))
    planner.settle(wait_for=[UNASKED])


@scene(None)
def start(planner):
    planner.go("start")


@scene(None)
def list_questions(planner):
    planner.go("start")
    planner.choose_lists(dutch_exports(planner.folder, date.today()))
    planner.click(tr("Choose your lists…"))
    planner.top.resize(planner.window.size().boundedTo(QSize(1180, 690)))


@scene(None)
def new_parts(planner):
    SCENES["list-questions"][1](planner)
    planner.click("Noord")
    planner.click(tr("Defect"))


@scene(None)
def studies(planner):
    planner.go("studies")


def open_study(kind, planner):
    planner.go("studies")
    if planner.visible(StudyView):
        planner.click(tr("Studies"))
    planner.page.openers[kind].click()
    planner.settle(wait_for=[UNASKED])


SCENES |= {kind: (None, partial(open_study, kind)) for kind in KINDS}
SCENES["study"] = SCENES.pop("first-visit-kit")


@scene(None)
def study_inputs(planner):
    open_study("threshold-and-stock", planner)
    planner.press("Ctrl+Tab")


@scene(depot)
def today(planner):
    planner.go("today")


@scene(depot)
def pools(planner):
    planner.go("pools")


@scene(depot)
def requests(planner):
    planner.go("today")
    planner.click(tr("Accept all advice"))


@scene(depot)
def closing(planner):
    planner.go("today")
    planner.click(tr("Close the day"))
    planner.page.demand.grid.setFocus()
    planner.type("1\t1\n\n2\n")


@scene(depot)
def settings(planner):
    planner.go("settings")


@scene(depot)
def shops(planner):
    planner.go("settings")
    planner.click(tr("Repair shop…"))
    planner.top.resize(planner.window.size().boundedTo(QSize(1000, 690)))  # offscreen is narrow
    for tick in planner.top.form.editors["open_days"].ticks[5:]:
        tick.click()
    first, last = (planner.part.day + timedelta(days) for days in (4, 7))
    planner.fill(tr("Public holidays of"), "NL")
    planner.fill(tr("Closed on"), f"{first}..{last}")
    planner.fill(tr("Most units expedited a week"), "4")


@scene(one_part)
def part_without_trains(planner):
    planner.go("part")


@scene(one_part)
def own_choice(planner):
    planner.go("part")
    planner.click(tr("Other choices"))
    planner.click(next(iter(planner.page.morning.orders.values())).accessibleName())


@scene(one_part)
def costs(planner):
    planner.go("part")
    planner.click(tr("Costs"))


@scene(one_part)
def history(planner):
    planner.go("part")
    planner.click(tr("History"))


@scene(one_part)
def looking_back(planner):
    ask(planner, "Looking back")


@scene(one_part)
def pools_for_one_part(planner):
    planner.go("pools")


@scene(one_part)
def project_without_roster(planner):
    planner.go("projects")


@scene(fleet)
def part(planner):
    planner.go("part")


@scene(fleet)
def projects(planner):
    planner.go("projects")
    planner.press(*["Down"] * 8)


@scene(fleet)
def end_date(planner):
    planner.go("projects")
    planner.click(tr("Sooner or later?"))
    planner.settle(wait_for=[UNASKED])


@scene(fleet)
def how_careful(planner):
    ask(planner, "How careful?")


@scene(fleet)
def what_if(planner):
    ask(planner, "What if?")


@scene(fleet)
def agreement(planner):
    ask(planner, "Agreement")


@scene(fleet)
def moves(planner):
    planner.go("projects")
    planner.click(tr("Plan the jobs…"))


@scene(fleet)
def project_trains(planner):
    planner.go("projects")
    planner.click(tr("Edit the trains…"))


@scene(assuming)
def settings_assumed(planner):
    planner.go("settings")


@scene(assuming)
def confirming(planner):
    planner.go("part")
    planner.click(tr("Check…"))


@scene(without_project)
def no_projects(planner):
    planner.go("projects")


@scene(without_project)
def part_without_project(planner):
    planner.go("part")


@scene(without_project)
def today_for_one_part(planner):
    planner.go("today")


@scene(without_project)
def how_careful_without_project(planner):
    ask(planner, "How careful?")


@scene(without_project)
def agreement_without_project(planner):
    ask(planner, "Agreement")


@scene(behind)
def refresh(planner):
    planner.go("today")
    planner.click(tr("Refresh the lists"))
    planner.top.resize(planner.window.size().boundedTo(QSize(1000, 600)))


@scene(large_depot)
def today_for_300_parts(planner):
    planner.go("today")


@scene(large_depot)
def projects_for_300_parts(planner):
    planner.go("projects")


@scene(large_depot)
def several_of_300_parts(planner):
    planner.go("settings")
    planner.click(tr("Change several parts…"))


class Waiter:
    """What a Planner needs of pytest-qt, outside a test."""

    def waitUntil(self, condition, timeout=60_000):  # noqa: N802
        deadline = time.monotonic() + timeout / 1000
        while not condition():
            assert time.monotonic() < deadline
            QApplication.processEvents()
            time.sleep(0.005)

    @contextmanager
    def waitActive(self, widget):  # noqa: N802
        yield
        self.waitUntil(widget.isActiveWindow)


def take(names, target, language, theme, size):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["TURNSTOCK_HOME"] = home
        planner, opened = Planner(Waiter(), Path(home), pytest.MonkeyPatch()), None
        planner.window.prefer("language", language)
        planner.window.prefer("theme", theme)
        planner.window.resize(*size)
        for name in names:
            plan, play = SCENES[name]
            if plan is not opened:
                opened, planner.folder = plan, Path(tempfile.mkdtemp(dir=home))
                planner.open(plan())
            planner.workspace.stop(TUNING)
            play(planner)
            planner.settle()
            planner.window.statusBar().clearMessage()
            for _ in range(20):  # each layer of a layout settles in a pass of its own
                QApplication.processEvents()
            planner.top.grab().save(str(target / f"{name}.png"))
            areas = planner.visible(QAbstractScrollArea)
            scrolls = any(area.horizontalScrollBar().isVisible() for area in areas)
            fits = planner.window.size().toTuple() == size and not scrolls
            print(name, *planner.errors, "" if fits else "does not fit", flush=True)
            planner.errors.clear()
            if planner.top is not planner.window:
                planner.top.close()
                planner.settle()
        planner.quit()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--only", nargs="+", choices=SCENES)
    parser.add_argument("--language", default="en")
    parser.add_argument("--theme", default="light")
    parser.add_argument("--size", nargs=2, type=int, default=(1366, 720))
    given = parser.parse_args()
    wanted = given.only or (SCENES if given.folder else MANUAL)
    if os.name != "nt" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    keep_libraries_to_one_thread()
    warm_up()
    _application = QApplication([])
    target = given.folder or IMAGES
    target.mkdir(parents=True, exist_ok=True)
    names = [name for name in SCENES if name in wanted]
    take(names, target, given.language, given.theme, tuple(given.size))


if __name__ == "__main__":
    main()
