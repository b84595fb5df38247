"""Solving the open project, and the answer on show."""

import math
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QSettings, QTimer, Signal

from core.analysis.solving import evaluate_stated, solve
from core.model import figures
from core.model.base import plain
from core.model.faults import InputError
from core.model.project import Project
from core.model.quantities import moved_to, read_quantity
from core.problem.result import Remedy, Result, to_plain
from core.report.content.bill import Bill, bill_of_materials
from core.solvers.search import Monitor
from gui.document.document import Document
from gui.jobs.worker import Worker
from gui.widgets.controls import finish_typing

_PAUSE_MS = 120  # after an edit, before solving again
_QUICK_SECONDS = 1.5
_INPUTS = ("study", "mission_hours", "goal", "resources", "system", "components")


@dataclass(frozen=True, eq=False)
class Answer:
    project: Project
    result: Result
    bill: Bill | None

    @classmethod
    def of(cls, project: Project, result: Result) -> "Answer":
        """Makes an answer with its bill of materials, which for a large design is slow, and so done on the worker."""
        return cls(project, result, bill_of_materials(project, result) if result.blocks else None)


def same_inputs(first: Project, second: Project) -> bool:
    """Says whether two projects differ at most in titles, top notes, kept designs and the choice of solver."""
    return first is second or all(getattr(first, key) == getattr(second, key) for key in _INPUTS)


class Solving(QObject):
    changed = Signal()
    refused = Signal(object)  # the place of the first fault

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.worker, self.varier = Worker(self), Worker(self)
        self._lines: list[dict[str, Any]] = []  # of the variation that is being scored
        self.solved: Answer | None = None
        self.answer: Answer | None = None  # the solved one, or a variation of it
        self.is_current = False
        self.trouble = self.variation_error = ""
        self.searching: Project | None = None
        self.as_you_type = bool(QSettings().value("solve_as_you_type", True, bool))
        self._is_quick, self._was_asked = True, False
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._solve_unasked)
        document.changed.connect(self._project_changed)
        document.changed.connect(self._pause.start)
        document.replaced.connect(self._forget)

    @property
    def is_searching(self) -> bool:
        return self.searching is not None

    @property
    def is_catching_up(self) -> bool:
        """Whether the search is an unasked one after an edit, which leaves the outdated answer on show."""
        return self.is_searching and not self._was_asked and self.answer is not None

    @property
    def is_varied(self) -> bool:
        return self.answer is not self.solved

    @property
    def design(self) -> Result | None:
        """The design on show while it is current, and otherwise None."""
        return self.answer.result if self.answer and self.is_current and self.answer.result.has_design else None

    def solve(self, listing: Path | None = None) -> None:
        finish_typing()
        if faults := self.document.faults:
            self._fail(InputError(*faults))
            return
        self._start(was_asked=True, solver="exhaustive" if listing else None, listing=listing)

    def set_as_you_type(self, on: bool) -> None:
        self.as_you_type = on
        QSettings().setValue("solve_as_you_type", on)
        self._pause.start()

    def try_again(self) -> None:
        """Resumes solving as you type, after a solve that may have been slow through no fault of the project's."""
        self._is_quick = True
        self._pause.start()

    def _solve_unasked(self) -> None:
        """Starts a quick solve after an edit, but never in place of a search that the user started."""
        is_free = not (self.is_searching and self._was_asked)
        if self.as_you_type and self._is_quick and is_free and not self.is_current and not self.document.faults:
            time_limit = min(self.document.project.solver.time_limit or math.inf, _QUICK_SECONDS)
            self._start(was_asked=False, solver=None, time_limit=time_limit)

    def _start(self, was_asked: bool, **arguments: Any) -> None:
        self._pause.stop()
        self.searching = project = self.document.project
        self.trouble, self._was_asked = "", was_asked
        work = partial(solve, project, **arguments)
        self.worker.start(lambda monitor: Answer.of(project, work(monitor=monitor)), self._land, self._fail, Exception)
        if was_asked:
            self.show(None)  # Stop keeps this search's best design, which may be worse than the one on show
        else:
            self.changed.emit()

    def show(self, answer: Answer | None) -> None:
        self.varier.abandon()
        self.answer, self.variation_error = answer, ""
        self._project_changed()

    def vary(self, block: str, part: str, key: str, count: int) -> None:
        """Scores the design on show with the count or the stock of one line changed."""
        if self.answer is None or not self.is_current or self.document.faults:
            return
        # A change may follow another before that one is scored.
        lines = deepcopy(self._lines) if self.varier.busy else to_plain(self.answer.result.design)
        line = next((line for line in lines if (line["block"], line.get("part", "")) == (block, part)), None)
        if count == (line.get(key) if line else 0):
            return
        if line is None:
            lines.append(line := self._first_line(block, part))
        line[key] = count
        self._score(self.answer.project, lines)

    def adopt(self, result: Result) -> None:
        """Shows an analysis's design in place of the best one. It is scored anew, as the inputs may differ."""
        if not self.is_current:
            self.solved = None
        self._score(self.document.project, to_plain(result.design))

    def _score(self, project: Project, lines: list[dict[str, Any]]) -> None:
        self._lines, compiled = lines, self.document.compiler

        def score(monitor: Monitor) -> Answer:
            return Answer.of(project, evaluate_stated(compiled(monitor), lines))

        self.varier.start(score, self._show_variation, self._refuse_variation)

    def _show_variation(self, answer: Answer) -> None:
        is_back = self.solved is not None and answer.result.design == self.solved.result.design
        self.show(self.solved if is_back else answer)

    def _refuse_variation(self, error: Exception) -> None:
        self.variation_error = str(error).removeprefix("design, ")
        self.changed.emit()

    def drop_variation(self) -> None:
        self.show(self.solved)

    def apply(self, remedy: Remedy) -> None:
        with self.document.edit("Change Limit") as editor:
            for resource in editor.draft.get("resources", ()):
                if (limit := remedy.limits.get(resource["name"])) is not None:
                    resource["limit"] = plain(moved_to(read_quantity(resource["limit"]), limit))
            if remedy.floor is not None:
                editor.put(("goal", self.document.project.floor_key), remedy.floor)
        self.solve()

    def _first_line(self, name: str, part: str) -> dict[str, object]:
        """Gives the line for a block that was empty, taking the first of whatever was the solver's to choose."""
        block = next(block for _, block in self.document.project.all_blocks() if block.name == name)
        chosen = getattr(block.candidates[0].reliability, "choose", [None])[0]
        redundancy = "active" if block.redundancy == "best" else None
        return {"block": name, "part": part, "redundancy": redundancy, "unit_reliability": chosen}

    def _land(self, answer: Answer) -> None:
        result, self.searching = answer.result, None
        self._is_quick = result.seconds < _QUICK_SECONDS and not result.stopped
        if self._was_asked or self._is_quick or result.stopped == "request":
            self.solved = answer
        self.show(self.solved)
        self._pause.start()

    def _fail(self, error: Exception) -> None:
        asked, self.searching = self.searching, None
        if asked and self.answer is None:
            self.show(self.solved)
        self.trouble = str(error)
        if isinstance(error, InputError) and (place := error.faults[0].place):
            self.trouble = f"Put right the {figures.plural(len(error.faults), 'problem')} listed above."
            if asked is None or asked is self.document.project:
                self.document.show_faults(list(error.faults))
                if asked is None or self._was_asked:
                    self.refused.emit(place)
        self.changed.emit()
        if not isinstance(error, InputError):
            raise error

    def _project_changed(self) -> None:
        document = self.document
        is_alike = self.answer is not None and same_inputs(self.answer.project, document.project)
        self.is_current = is_alike and not document.refused
        self.trouble = ""
        if self.searching and not self._was_asked and self.searching is not document.project:
            self.worker.abandon()
            self.searching = None
        self.changed.emit()

    def shut_down(self) -> None:
        self._pause.stop()
        self.worker.shut_down()
        self.varier.shut_down()

    def _forget(self) -> None:
        self.worker.abandon()
        self._pause.start()
        self.solved = self.searching = None
        self._is_quick = True
        self.show(None)
