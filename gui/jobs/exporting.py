"""Reports and lists that the window writes."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from core.analysis.listing import check_listable
from core.analysis.run import Run
from core.files.outputs import DESIGN_LIST, PARTS_LIST, REPORT, Output
from core.files.parts_lists.writing import export_parts, export_template
from core.model.faults import InputError
from core.problem.result import Result
from core.report.content.assembly import build_report
from core.report.document import Report, Section
from core.report.formats.writing import write_report
from core.solvers.search import Monitor
from gui.document.files import Files
from gui.jobs.pdf import to_pdf, usual_paper
from gui.jobs.solving import Solving
from gui.jobs.worker import Worker
from gui.widgets.controls import finish_typing
from gui.widgets.prompts import Button, ask, choose_to_save, telling_faults

_NOT_WRITTEN = "The file was not written"


class Exporting(QObject):
    written = Signal(str)  # the file's name

    def __init__(self, window: QWidget, files: Files, solving: Solving) -> None:
        super().__init__(window)
        self.window, self.files, self.solving = window, files, solving
        self.reporter, self.counter = Worker(self), Worker(self)
        solving.document.replaced.connect(self.counter.abandon)

    def report(self, analyses: Sequence[Section], outdated: Sequence[str]) -> None:
        """Exports the current answer's report, after a warning about any `outdated` analyses that it will lack."""
        finish_typing()
        answer = self.solving.answer
        if answer is None or not self.solving.is_current:
            state = "There is no result yet" if answer is None else "The project has changed since it was solved"
            ask(self.window, "Export Report", f"{state}. Press Solve, and then export the report.")
            return
        if outdated:
            opening = "These studies are out of date, and will be left out unless you run them again:"
            warning = "\n".join([opening, "", *outdated])
            if ask(self.window, "Export Report", warning, Button.Ok | Button.Cancel) != Button.Ok:
                return
        if self.reporter.busy:
            ask(self.window, "Export Report", "The last report is still being made. Wait for it, or press Stop.")
        elif path := self._choose("Export Report", "report", REPORT):
            self._make_report(path, answer.result, analyses)

    def _make_report(self, path: Path, result: Result, sections: Sequence[Section]) -> None:
        project = self.solving.document.project
        painter = partial(to_pdf, paper=str(QSettings().value("paper", usual_paper())))

        def build(monitor: Monitor) -> Report:
            report = build_report(project, result, sections, Run(monitor=monitor))
            if monitor.stopped:
                raise InputError("it was stopped before the report was made")
            return report

        def write(report: Report) -> None:
            self._write(path, partial(write_report, report, to_pdf=painter))

        self.reporter.start(build, write, lambda error: ask(self.window, _NOT_WRITTEN, str(error)))

    def parts(self) -> None:
        finish_typing()
        if path := self._choose("Export the Table", "parts", PARTS_LIST):
            self._write(path, partial(export_parts, self.solving.document.project))

    def template(self) -> None:
        if path := choose_to_save(self.window, "Save a Blank Parts List", "parts list", PARTS_LIST):
            self._write(path, partial(export_template, self.solving.document.project.study))

    def every_design(self) -> None:
        finish_typing()
        if self.solving.document.faults:
            self.solving.solve()  # which says what is wrong
            return
        compiled = self.solving.document.compiler
        self.counter.start(lambda monitor: check_listable(compiled(monitor)), self._list, self._refuse_list)

    def shut_down(self) -> None:
        """Stops the workers, but first finishes any report that was asked for."""
        self.counter.shut_down()
        self.reporter.finish()

    def _list(self, _: None) -> None:
        if path := self._choose("List Every Design", "designs", DESIGN_LIST):
            self.solving.solve(listing=path)

    def _refuse_list(self, error: Exception) -> None:
        ask(self.window, "List Every Design", f"They cannot be listed: {error}.")

    def _choose(self, title: str, subject: str, output: Output) -> Path | None:
        return choose_to_save(self.window, title, f"{self.files.name} {subject}", output)

    def _write(self, path: Path, write: Callable[[Path], None]) -> None:
        with telling_faults(self.window, _NOT_WRITTEN):
            write(path)
            self.written.emit(str(path))
