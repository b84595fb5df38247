"""Reports and lists that the window writes."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from core.analysis.listing import check_listable
from core.files.parts_lists.writing import export_parts, export_template
from core.model.faults import InputError
from core.report.assembly import FORMATS, build_report, write_report
from gui.document.files import Files
from gui.pdf import to_pdf, usual_paper
from gui.results.study_pages import StudyPages
from gui.solving import Solving
from gui.widgets.controls import finish_typing
from gui.widgets.prompts import Button, ask, choose_to_save

_TABLES = {".xlsx": "Excel workbook", ".csv": "CSV table"}


class Exporting(QObject):
    written = Signal(str)  # the file's name

    def __init__(self, window: QWidget, files: Files, solving: Solving, pages: StudyPages) -> None:
        super().__init__(window)
        self.pages = pages
        self.window, self.files, self.solving = window, files, solving

    def report(self) -> None:
        finish_typing()
        answer = self.solving.answer
        if answer is None or not self.solving.is_current:
            state = "There is no result yet" if answer is None else "The project has changed since it was solved"
            ask(self.window, "Export Report", f"{state}. Press Solve, and then export the report.")
            return
        if outdated := self.pages.outdated_titles():
            warning = "\n".join(
                ["These studies are out of date, and will be left out unless you run them again:", "", *outdated]
            )
            if ask(self.window, "Export Report", warning, Button.Ok | Button.Cancel) != Button.Ok:
                return
        report = build_report(self.solving.document.project, answer.result, self.pages.sections_for_report())
        paper = str(QSettings().value("paper", usual_paper()))
        self._write(
            "Export Report",
            f"{self.files.name} report",
            FORMATS,
            lambda path: write_report(report, path, partial(to_pdf, paper=paper)),
        )

    def parts(self) -> None:
        finish_typing()
        self._write(
            "Export the Table",
            f"{self.files.name} parts",
            _TABLES,
            partial(export_parts, self.solving.document.project),
        )

    def template(self) -> None:
        self._write(
            "Save a Blank Parts List",
            "parts list",
            _TABLES,
            partial(export_template, self.solving.document.project.study),
        )

    def _write(self, title: str, name: str, formats: dict[str, str], write: Callable[[Path], None]) -> None:
        if path := choose_to_save(self.window, title, name, formats):
            try:
                write(path)
                self.written.emit(str(path))
            except InputError as error:
                ask(self.window, "The file was not written", str(error))

    def every_design(self) -> None:
        finish_typing()
        problem = self.solving.document.problem
        if problem is None:
            self.solving.solve()  # which says what is wrong
            return
        try:
            check_listable(problem)
        except InputError as error:
            ask(self.window, "List Every Design", f"They cannot be listed: {error}.")
            return
        if path := choose_to_save(
            self.window, "List Every Design", f"{self.files.name} designs", {".csv": "CSV table"}
        ):
            self.solving.solve(listing=path)
