"""How long work reports on itself, is cancelled, and uses every core."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor


class CancelledError(Exception):
    """Raised inside a job, at its next report, once it has been cancelled."""


class Progress:
    """Handed to long work. `Progress()` listens to nothing and is never cancelled."""

    def __init__(
        self,
        on_report: Callable[[float, str], None] | None = None,
        on_partial: Callable[[object], None] | None = None,
        cancelled: threading.Event | None = None,
    ) -> None:
        self._on_report = on_report
        self._on_partial = on_partial
        self._cancelled = cancelled or threading.Event()

    def cancel(self) -> None:
        self._cancelled.set()

    def check(self) -> None:
        if self._cancelled.is_set():
            raise CancelledError

    def report(self, fraction: float, activity: str = "") -> None:
        """Say how far the work is, from 0 to 1. An empty `activity` keeps the last one."""
        self.check()
        if self._on_report:
            self._on_report(fraction, activity)

    def share(self, partial_result: object) -> None:
        """Show what is known so far."""
        if self._on_partial:
            self._on_partial(partial_result)

    def silent(self) -> Progress:
        """For a step whose own reports do not matter, but which must stop on a cancel."""
        return Progress(cancelled=self._cancelled)

    def within(self, start: float, end: float) -> Progress:
        """For a step that takes the work from `start` to `end`, and counts from 0 to 1 itself."""
        return Progress(
            lambda fraction, activity: self.report(start + fraction * (end - start), activity),
            cancelled=self._cancelled,
        )


def keep_libraries_to_one_thread() -> None:
    """Before numpy loads. We share out the cores ourselves, and its threads would only spin."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def map_on_cores[Item, Result](
    work: Callable[[Item], Result],
    items: Sequence[Item],
    progress: Progress,
    cores: int | None = None,
) -> Iterator[Result]:
    """The results of `work` in the order of `items`, so the number of cores never shows in them.

    These are threads: they gain only where `work` spends its time in compiled code.
    """
    pool = ThreadPoolExecutor(cores or available_cores())
    try:
        for done, result in enumerate(pool.map(work, items), start=1):
            progress.report(done / len(items))
            yield result
    finally:
        pool.shutdown(cancel_futures=True)
