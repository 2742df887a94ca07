import errno
import os
from collections import Counter
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from turnstock.common.language import use_language

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if os.name == "nt":  # offscreen, Qt finds no fonts there, and draws each letter as a wide box
    usual, under_wine = (
        Path(os.environ["WINDIR"], "Fonts"),
        Path("/usr/share/fonts/truetype/dejavu"),
    )
    os.environ.setdefault("QT_QPA_FONTDIR", str(usual if any(usual.glob("*.ttf")) else under_wine))

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=50,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _own_home_in_english(tmp_path_factory, monkeypatch):
    """No test sees the user's preferences, or the language that another test chose."""
    monkeypatch.setenv("TURNSTOCK_HOME", str(tmp_path_factory.mktemp("home")))
    monkeypatch.setenv("TURNSTOCK_LANGUAGE", "en")
    use_language("en")


@pytest.fixture(scope="session")
def _quick_tunings():
    return {}


@pytest.fixture
def little_work(monkeypatch, _quick_tunings):
    """For tests of what is shown, not of how good it is. No other test gets these tunings."""
    monkeypatch.setattr("turnstock.scenarios.pools.sizing._SECONDS", 0.1)
    monkeypatch.setattr("turnstock.scenarios.tuning.search._PROCESSOR_SECONDS", 0.8)
    monkeypatch.setattr("turnstock.scenarios.runs._tuned", _quick_tunings)


@pytest.fixture
def scanner(monkeypatch):
    """A virus scanner, which holds each file through the first two attempts to rename it."""
    attempts, seen = Counter(), SimpleNamespace(refusals=0)

    def held(rename):
        def attempt(source, target):
            attempts[source] += 1
            if attempts[source] <= 2 and source.exists():
                seen.refusals += 1
                raise PermissionError(errno.EACCES, "in use", str(source))
            return rename(source, target)

        return attempt

    for name in ("rename", "replace"):
        monkeypatch.setattr(Path, name, held(getattr(Path, name)))
    return seen
