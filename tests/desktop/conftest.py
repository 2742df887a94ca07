import sys
import threading

import pytest

from tests.support.cases import REFERENCE
from tests.support.planner import Planner
from turnstock.plan.examples import depot
from turnstock.scenarios.warm_up import warm_up


@pytest.fixture(scope="session", autouse=True)
def _compiled():
    warm_up()


@pytest.fixture(autouse=True)
def _with_little_work(little_work):
    """As little as a part gets in a large depot."""


@pytest.fixture
def planner(qtbot, tmp_path, monkeypatch):
    """At the Start page. An error that nobody expected, or a job left running, fails the test."""
    unexpected = []
    monkeypatch.setattr(sys, "excepthook", lambda _kind, error, _trace: unexpected.append(error))
    planner = Planner(qtbot, tmp_path, monkeypatch)
    yield planner
    planner.quit()
    assert not unexpected
    assert not [message for message in planner.errors if "should not have" in message]
    assert not [thread.name for thread in threading.enumerate() if thread.name.startswith("page:")]


@pytest.fixture
def underway(planner):
    """With the reference workbook imported, at the Part page."""
    planner.answer_file_dialogs(REFERENCE / "steady-underway.xlsx", "plan.turnstock")
    planner.click("Import a workbook…")
    return planner


@pytest.fixture
def at_depot(planner):
    """With a depot whose parts all expedite what they can, at the Today page."""
    planner.open(depot(parts=6, days=40), policy="expedite-all")
    return planner
