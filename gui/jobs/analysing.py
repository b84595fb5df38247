"""Running analyses on the open project, and the designs that it keeps."""

from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QInputDialog, QWidget

from core.analysis.comparison import keep
from core.analysis.registry import Analysis
from core.analysis.run import PLAIN_RUN, Outcome, Request, Run, StoppedError
from core.model.project import Project
from core.problem.result import Result
from core.report.content.analyses import SECTIONS, carry_out
from core.report.document import Section
from core.report.words import titled
from core.solvers.search import Monitor
from gui.dialogs.analysis import AnalysisDialog
from gui.jobs.solving import Solving
from gui.jobs.worker import Worker
from gui.widgets.controls import finish_typing
from gui.widgets.prompts import accepted, ask


class Finding(NamedTuple):
    analysis: Analysis
    project: Project
    outcome: Outcome
    section: Section
    design: Result | None  # that was on show; with none, the analysis took the best

    def is_about(self, design: Result | None) -> bool:
        if design is None or self.design is None:
            return design is None or design.solver is not None
        return design.design == self.design.design

    def marking(self, design: Result | None) -> "Finding":
        """Gives the finding with this design marked as the present one, if the analysis only marks a design."""
        if not self.analysis.marks_design or self.is_about(design):
            return self
        section = SECTIONS[self.analysis.name](Request(self.project, PLAIN_RUN, design), None, self.outcome)
        return self._replace(section=section, design=design)


class Analysing(QObject):
    found = Signal(object)

    def __init__(self, window: QWidget, solving: Solving) -> None:
        super().__init__(window)
        self.window, self.solving, self.document = window, solving, solving.document
        self.worker = Worker(self)
        self._last: dict[str, dict[str, Any]] = {}
        self.document.replaced.connect(self._forget)

    def ask_and_start(self, analysis: Analysis, error: str = "", is_first: bool = False) -> None:
        """Asks for an analysis's settings and starts it. `error` is what was wrong with the last settings.

        With `is_first`, a routine analysis runs at once with the settings that it had before.
        """
        finish_typing()
        if self.document.faults:
            self.solving.solve()  # which says what is wrong
        elif reason := analysis.misfit(self.document.project):
            ask(self.window, analysis.title, f"This study does not fit: {reason}.")
        elif not analysis.settings.model_fields or (is_first and analysis.is_routine):
            self.start(analysis, self._last.get(analysis.name, {}))
        else:
            dialog = AnalysisDialog(self.window, self.document, analysis, self._last.get(analysis.name, {}))
            dialog.error.say(error)
            if accepted(dialog):
                self.start(analysis, dialog.values)

    def start(self, analysis: Analysis, values: dict[str, Any]) -> None:
        self._last[analysis.name] = values
        project, design, notation = self.document.project, self.solving.design, self.document.notation
        settings = analysis.settings.from_dict(values)

        def work(monitor: Monitor) -> Finding:
            request = Request(project, Run(solver=None, monitor=monitor), design, notation)
            return Finding(analysis, project, *carry_out(analysis, request, settings), design)

        def refuse(error: Exception) -> None:
            if values and not isinstance(error, StoppedError) and self.document.project is project:
                self.ask_and_start(analysis, titled(str(error)))
            else:
                ask(self.window, analysis.title, titled(str(error)))

        self.worker.start(work, self.found.emit, refuse)

    def keep_answer(self) -> None:
        if design := self.solving.design:
            self.keep_one(design)
        else:
            ask(self.window, "Keep Design", "There is no current design to keep. Press Solve first.")

    def keep_one(self, result: Result) -> None:
        suggestion = f"Design {len(self.document.project.designs) + 1}"
        name, agreed = QInputDialog.getText(self.window, "Keep Design", "Keep it in the project as:", text=suggestion)
        if agreed:
            self.keep_all({name.strip() or suggestion: result})

    def keep_all(self, named: dict[str, Result]) -> None:
        """Keeps these designs in the project, each in the place of any kept one of the same name."""
        project = self.document.project
        kept = [design for design in project.designs if design.name not in named]
        kept += [keep(project, name, result) for name, result in named.items()]
        with self.document.edit("Keep Design") as editor:
            editor.put(("designs",), [design.to_dict() for design in kept])

    def drop_kept(self) -> None:
        names = [f"{number}. {design.name}" for number, design in enumerate(self.document.project.designs, start=1)]
        if not names:
            ask(self.window, "Forget Design", "The project keeps no designs.")
            return
        prompt = "Take out of the project:"
        name, agreed = QInputDialog.getItem(self.window, "Forget Design", prompt, names, editable=False)
        if agreed:
            with self.document.edit("Forget Design") as editor:
                del editor.draft["designs"][names.index(name)]

    def _forget(self) -> None:
        self.worker.abandon()
        self._last.clear()
