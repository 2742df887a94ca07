"""The command turnstock-desktop. Nothing heavy loads until the window shows."""

import argparse
import gc
import logging
import os
import signal
import sys
import traceback
from pathlib import Path

from turnstock.common.language import system_language, tr, use_language
from turnstock.common.progress import Progress, keep_libraries_to_one_thread
from turnstock_desktop import COMPILE_FLAG, SHARES_FLAG


def main() -> None:
    parser = argparse.ArgumentParser(prog="turnstock-desktop", description="Open Turnstock.")
    parser.add_argument("file", nargs="?", type=Path, help="a plan to open or a workbook to import")
    parser.add_argument(
        "--example", action="store_true", help="open the example if there is no recent plan"
    )
    parser.add_argument(COMPILE_FLAG, action="store_true", help="only compile the calculations")
    parser.add_argument(SHARES_FLAG, nargs="+", type=int, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    keep_libraries_to_one_thread()
    if arguments.compile or arguments.compile_shares:
        _compile(arguments.compile_shares)
    elif _has_display():
        _show_window(arguments.file, arguments.example)
    else:
        _print_advice(arguments.file)


def share_time_fairly() -> None:
    sys.setswitchinterval(0.001)  # the window gets its turn sooner while a job runs Python


def _compile(shares: list[int] | None) -> None:
    try:
        from turnstock.scenarios.warm_up import warm_up
        from turnstock_desktop.compiling import compile_once

        if shares:
            gc.disable()  # this process is gone in seconds
            warm_up(shares)
            os._exit(0)  # clearing up would take another second
        compile_once(Progress())
    except Exception:  # a frozen program would show it in a dialog, which holds up the setup
        sys.exit(traceback.format_exc())


def _has_display() -> bool:
    ways = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return not sys.platform.startswith("linux") or any(os.environ.get(name) for name in ways)


def _print_advice(file: Path | None) -> None:
    from turnstock import cli
    from turnstock.cli.output import deliver
    from turnstock.common.compiled import interpreted
    from turnstock.plan.examples import fleet
    from turnstock.plan.views.briefing import brief_all
    from turnstock.plan.views.reports import day_report

    use_language(system_language())
    print(tr("There is no display, so the window cannot open. Here is the advice instead."))
    if file:
        cli.main(["advise", str(file)])
    example = fleet()
    with interpreted():  # one morning is done sooner than its compilation
        deliver(day_report(example, brief_all(example)), as_json=False)


def _show_window(file: Path | None, example: bool) -> None:
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from turnstock_desktop.failures import catch_failures
    from turnstock_desktop.widgets.icons import held_back
    from turnstock_desktop.window import MainWindow

    share_time_fairly()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # or Ctrl+C would show in the window as a failure
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Turnstock")
    window = MainWindow()
    catch_failures(window.workspace.notices)
    with held_back():
        window.show()
        application.processEvents()
    window.update()
    QTimer.singleShot(0, lambda: window.begin(file, example))
    code = application.exec()
    # Every action is on disk already. A job stuck in a compiler or solver must not hold us up.
    logging.shutdown()
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    os._exit(code)
