"""Solving the open project, and the answer on show."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from core.analysis.solving import evaluate_stated, solve
from core.model import figures
from core.model.base import plain
from core.model.faults import InputError
from core.model.project import Project
from core.model.quantities import moved_to, read_quantity
from core.problem.result import Remedy, Result, to_plain
from gui.document.document import Document
from gui.widgets import finish_typing
from gui.worker import Worker

_INPUTS = ("study", "mission_hours", "goal", "resources", "system", "components")


class Answer(NamedTuple):
    project: Project
    result: Result


def same_inputs(first: Project, second: Project) -> bool:
    """Titles, notes at the top, kept designs and the choice of solver do not change what is best."""
    return first is second or all(getattr(first, key) == getattr(second, key) for key in _INPUTS)


class Solving(QObject):
    changed = Signal()
    refused = Signal(object)  # the place of the first fault

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.worker = Worker(self)
        self.solved: Answer | None = None
        self.answer: Answer | None = None  # the solved one, or a variation of it
        self.is_current = False
        self.trouble = self.variation_error = ""
        self.searching: Project | None = None
        document.changed.connect(self._project_changed)
        document.replaced.connect(self._forget)

    @property
    def is_searching(self) -> bool:
        return self.searching is not None

    @property
    def is_varied(self) -> bool:
        return self.answer is not self.solved

    def solve(self, listing: Path | None = None) -> None:
        finish_typing()
        if faults := self.document.faults:
            self._fail(InputError(*faults))
            return
        self.searching = project = self.document.project
        self.trouble = ""
        solver = "exhaustive" if listing else None
        self.worker.start(
            lambda monitor: Answer(project, solve(project, solver, monitor=monitor, listing=listing)),
            self._land,
            self._fail,
        )
        self.changed.emit()

    def show(self, answer: Answer | None) -> None:
        self.answer, self.variation_error = answer, ""
        self._project_changed()

    def vary(self, block: str, part: str, count: int) -> None:
        """Scores the design on show with one count changed."""
        problem = self.document.problem
        if self.answer is None or not self.is_current or problem is None:
            return
        lines = to_plain(self.answer.result.design)
        line = next((line for line in lines if (line["block"], line["part"]) == (block, part)), None)
        if count == (line["count"] if line else 0):
            return
        if line is None:
            lines.append(line := self._first_line(block, part))
        line["count"] = count
        try:
            result = evaluate_stated(problem, lines)
        except InputError as error:
            self.variation_error = str(error).removeprefix("design, ")
            self.changed.emit()
            return
        is_back = self.solved is not None and result.design == self.solved.result.design
        self.show(self.solved if is_back else Answer(self.answer.project, result))

    def drop_variation(self) -> None:
        self.show(self.solved)

    def apply(self, remedy: Remedy) -> None:
        with self.document.edit("Change Limit") as editor:
            for resource in editor.draft.get("resources", ()):
                if resource["name"] in remedy.limits:
                    resource["limit"] = plain(
                        moved_to(read_quantity(resource["limit"]), remedy.limits[resource["name"]])
                    )
            if remedy.min_reliability is not None:
                editor.put(("goal", "min_reliability"), remedy.min_reliability)
        self.solve()

    def _first_line(self, name: str, part: str) -> dict[str, object]:
        """For a block that was empty, with the first of whatever was the solver's to choose."""
        block = next(block for _, block in self.document.project.all_blocks() if block.name == name)
        chosen = getattr(block.parts[0].reliability, "choose", [None])[0]
        redundancy = "active" if block.redundancy == "best" else None
        return {"block": name, "part": part, "redundancy": redundancy, "unit_reliability": chosen}

    def _land(self, answer: Answer) -> None:
        self.solved, self.searching = answer, None
        self.show(answer)

    def _fail(self, error: Exception) -> None:
        asked, self.searching = self.searching, None
        self.trouble = str(error)
        if isinstance(error, InputError) and (place := error.faults[0].place):
            self.trouble = f"Put right the {figures.plural(len(error.faults), 'problem')} listed under the table."
            if asked is None or asked is self.document.project:
                self.document.show_faults(list(error.faults))
                self.refused.emit(place)
        self.changed.emit()
        if not isinstance(error, InputError):
            raise error

    def _project_changed(self) -> None:
        document = self.document
        self.is_current = (
            self.answer is not None and not document.refused and same_inputs(self.answer.project, document.project)
        )
        self.trouble = ""
        self.changed.emit()

    def _forget(self) -> None:
        self.worker.abandon()
        self.solved = self.searching = None
        self.show(None)
