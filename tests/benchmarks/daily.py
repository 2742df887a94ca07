"""How soon the window shows, and gives its first advice. It needs an X display and xdotool.

An argument names another program to start, such as the frozen one.
"""

import os
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing, suppress
from pathlib import Path

from tests.benchmarks.measuring import record

START = [sys.executable, "-m", "turnstock_desktop"]


def is_decided(plan):
    with (
        suppress(sqlite3.Error),
        closing(sqlite3.connect(f"file:{plan}?mode=ro", uri=True)) as link,
    ):
        return link.execute("SELECT head FROM plan").fetchone()[0] > 1
    return False


def start_up(command, cache):
    """Seconds until the window shows, and until Enter has accepted the example's advice."""
    with tempfile.TemporaryDirectory() as home:
        environment = (
            os.environ | {"TURNSTOCK_HOME": home} | ({"NUMBA_CACHE_DIR": cache} if cache else {})
        )
        started = time.perf_counter()
        with subprocess.Popen([*command, "--example"], env=environment) as program:
            find = ["xdotool", "search", "--onlyvisible", "--name", "Turnstock"]
            while subprocess.run(find, capture_output=True).returncode:
                assert program.poll() is None, "it ended without a window; Xvfb needs -noreset"
                time.sleep(0.02)
            shown = time.perf_counter() - started
            while subprocess.run([*find[:-1], "Example"], capture_output=True).returncode:
                time.sleep(0.02)
            subprocess.run([*find, "windowfocus"], check=True)  # there may be no window manager
            while not is_decided(Path(home) / "data" / "examples" / "Example.turnstock"):
                subprocess.run(["xdotool", "key", "Return"], check=True)
                time.sleep(0.05)
            advised = time.perf_counter() - started
            subprocess.run(["xdotool", "key", "ctrl+q"], check=True)
            assert program.wait(20) == 0
    return shown, advised


def main():
    command = sys.argv[1:] or START
    with tempfile.TemporaryDirectory() as cache:
        shown, advised = start_up(command, cache)
    record("Window on an empty cache", shown, "s", at_most=3)
    record("First advice on an empty cache", advised, "s", at_most=10)
    subprocess.run([*command, "--compile"], check=True)
    shown, advised = start_up(command, None)
    record("Window, once compiled", shown, "s", at_most=2)
    record("First advice, once compiled", advised, "s")


if __name__ == "__main__":
    main()
