"""Runs the engine off the window's thread, one job at a time."""

import gc
from collections.abc import Callable
from typing import Any, ClassVar

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from core.model.faults import InputError
from core.problem.result import Progress
from core.solvers.search import Monitor

Work = Callable[[Monitor], Any]
Handler = Callable[[Any], object]

_REDRAW_MS = 100
_MOST_RECORDS = 1000


class _Job(QThread):
    running: ClassVar[set["_Job"]] = set()  # of every worker

    def __init__(self, work: Work, on_done: Handler, on_error: Handler, expected: type[Exception]) -> None:
        super().__init__()
        self.work, self.on_done, self.on_error, self.expected = work, on_done, on_error, expected
        self.records: list[Progress] = []
        self.monitor = Monitor(self._record)
        self.outcome: Any = None

    def run(self) -> None:
        try:
            self.outcome = self.work(self.monitor)
        except Exception as error:
            self.outcome = error

    def _record(self, record: Progress) -> None:
        if len(self.records) >= _MOST_RECORDS:
            self.records = self.records[::2]
        self.records.append(record)


class Worker(QObject):
    """Runs one job at a time on another thread. A new job abandons the last, whose outcome is never delivered."""

    busy_changed = Signal(bool)
    progressed = Signal(list)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._current: _Job | None = None
        self._running: list[_Job] = []
        self._timer = QTimer(self, interval=_REDRAW_MS)
        self._timer.timeout.connect(self._tick)

    @property
    def busy(self) -> bool:
        return self._current is not None

    def start(self, work: Work, on_done: Handler, on_error: Handler, expected: type[Exception] = InputError) -> None:
        """Starts a job. `on_error` gets an error of the expected class, and any other is raised in the window."""
        self.stop()
        self._current = job = _Job(work, on_done, on_error, expected)
        self._running.append(job)
        _Job.running.add(job)
        job.finished.connect(self._reap)
        # A collection on the worker's thread would destroy widgets there. The timer collects instead.
        gc.disable()
        self._timer.start()
        job.start()
        self.busy_changed.emit(True)

    def stop(self) -> None:
        """Asks the current job to stop. It still delivers what it has."""
        if self._current:
            self._current.monitor.stop()

    def abandon(self) -> None:
        if self._current:
            self.stop()
            self._current = None
            self.busy_changed.emit(False)

    def shut_down(self) -> None:
        self.abandon()
        self.finish()

    def finish(self) -> None:
        """Waits for the job, and lets it deliver."""
        for job in self._running:
            job.wait()
        self._reap()

    def _tick(self) -> None:
        gc.collect(0)
        if self._current and self._current.records:
            self.progressed.emit(self._current.records.copy())

    def _reap(self) -> None:
        sender = self.sender()
        if isinstance(sender, _Job):
            sender.wait()
        self._running = [job for job in self._running if not job.isFinished()]
        _Job.running -= {job for job in _Job.running if job.isFinished()}
        if not self._running:
            self._timer.stop()
        if not _Job.running:
            gc.enable()
        job = self._current
        if job and job not in self._running:
            self._current = None
            self.busy_changed.emit(False)
            if isinstance(job.outcome, Exception) and not isinstance(job.outcome, job.expected):
                raise job.outcome
            (job.on_error if isinstance(job.outcome, Exception) else job.on_done)(job.outcome)
