"""The one way to work in the background. A late result never replaces a newer one."""

import gc
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from turnstock.common.progress import CancelledError, Progress

_SECONDS_TO_STOP = 3
_TICK_MILLISECONDS = 100
_YOUNG_OBJECTS = 10_000  # few enough to collect without a stall


@dataclass(eq=False)
class Job:
    """One with an `activity` shows in the status bar."""

    key: str
    activity: str
    fraction: float = 0.0
    started: float = field(default_factory=time.monotonic)
    cancelled: threading.Event = field(default_factory=threading.Event)

    def note(self, fraction: float, activity: str) -> None:
        self.fraction = fraction
        if activity and self.activity:
            self.activity = activity


class JobRunner(QObject):
    changed = Signal()
    _answered = Signal(object)

    def __init__(self, on_error: Callable[[Exception], None], parent: QObject) -> None:
        super().__init__(parent)
        self._on_error = on_error
        self._jobs: dict[str, Job] = {}
        self._threads: list[threading.Thread] = []
        self._is_closed = False
        self._answered.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._ticker = QTimer(self, interval=_TICK_MILLISECONDS)
        self._ticker.timeout.connect(self._tick)

    @property
    def jobs(self) -> list[Job]:
        return list(self._jobs.values())

    def is_running(self, key: str) -> bool:
        return key in self._jobs

    def start[Result](
        self,
        key: str,
        work: Callable[[Progress], Result],
        on_done: Callable[[Result], object],
        activity: str = "",
        *,
        on_partial: Callable[[Any], object] | None = None,
        on_error: Callable[[Exception], object] | None = None,
    ) -> None:
        """Cancels the job with the same key. The callbacks run on the window's thread."""
        if self._is_closed:
            return
        self.cancel(key)
        job = self._jobs[key] = Job(key, activity)

        def share(partial: object) -> None:
            self._answered.emit((job, False, on_partial, partial))

        def run() -> None:
            try:
                result = work(Progress(job.note, on_partial and share, job.cancelled))
                answer: tuple[object, object] = on_done, result
            except CancelledError:
                return
            except Exception as error:
                answer = on_error or self._on_error, error
            if not job.cancelled.is_set():
                self._answered.emit((job, True, *answer))

        # A collection on a job's thread could destroy widgets there, so `_tick` collects instead.
        gc.disable()
        self._threads.append(threading.Thread(target=run, name=key, daemon=True))
        self._threads[-1].start()
        if not self._ticker.isActive():
            self._ticker.start()
        self.changed.emit()

    def cancel(self, key: str) -> None:
        if job := self._jobs.pop(key, None):
            job.cancelled.set()
            self.changed.emit()

    def shut_down(self) -> None:
        self._is_closed = True
        for job in self.jobs:
            self.cancel(job.key)
        deadline = time.monotonic() + _SECONDS_TO_STOP
        for thread in self._threads:
            thread.join(max(0, deadline - time.monotonic()))
        self._tick()

    def _deliver(self, answer: tuple[Job, bool, Callable[[Any], object], object]) -> None:
        job, is_last, callback, value = answer
        if self._jobs.get(job.key) is not job:
            return
        if is_last:
            del self._jobs[job.key]
        callback(value)
        self.changed.emit()

    def _tick(self) -> None:
        self._threads = [thread for thread in self._threads if thread.is_alive()]
        if not self._threads:
            self._ticker.stop()
            gc.enable()
        elif gc.get_count()[0] > _YOUNG_OBJECTS:
            gc.collect(0)
        self.changed.emit()
