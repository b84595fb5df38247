"""What the menus, the toolbar and the start page can do."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QShortcut
from PySide6.QtWidgets import QMessageBox

from core.report.content.studies import STUDIES
from core.version import VERSION
from gui.jobs.pdf import usual_paper
from gui.widgets import theme
from gui.widgets.controls import action, finish_typing
from gui.window.manual import Manual

if TYPE_CHECKING:
    from gui.window.main_window import MainWindow

Key = QKeySequence.StandardKey
_ABOUT = f"Ninefold {VERSION}\n\nFinds and proves the best choice of parts and spares. It never uses the network."


class Commands:
    def __init__(self, window: "MainWindow") -> None:
        self.window, self._add = window, partial(action, window)
        self._add_for_files()
        self._add_for_editing_and_solving()
        self._add_for_studies()
        self._add_for_viewing()
        short = {self.new: "New", self.import_list: "Import", self.settings: "Settings", self.report: "Report"}
        for each, text in (short | {self.enlarge: "Enlarge"}).items():
            each.setIconText(text)
        window.document.history.indexChanged.connect(self.update)
        for worker in window.workers:
            worker.busy_changed.connect(self.update)

    def update(self) -> None:
        window, history = self.window, self.window.document.history
        for each in (
            *(self.save, self.save_as, self.export_list, self.report, self.close),
            *(self.solve, self.settings, self.listing, self.keep, self.next_pane, self.enlarge),
        ):
            each.setEnabled(window.has_project)
        self.stop.setEnabled(any(worker.busy for worker in window.workers))
        self.undo.setEnabled(history.canUndo())
        self.redo.setEnabled(history.canRedo())
        self.undo.setText(f"&Undo {history.undoText()}")
        self.redo.setText(f"&Redo {history.redoText()}")

    def _add_for_files(self) -> None:
        add, window, files, exporting = self._add, self.window, self.window.files, self.window.exporting
        self.new = add("&New Redundancy Study", "Choose parts and spares for one mission", files.new, Key.New, "new")
        repaired = partial(files.new, "availability")
        self.new_availability = add(
            "New A&vailability Study", "Choose parts and spares for equipment that is repaired", repaired, icon="new"
        )
        replacement = partial(files.new, "replacement")
        self.new_replacement = add(
            "New Replacement Stud&y", "Choose which obsolete parts to replace", replacement, "Ctrl+Shift+N", "new"
        )
        self.open = add("&Open…", "Open a project", files.open, Key.Open, "open")
        self.save = add("&Save", "Save the project", files.save, Key.Save, "save")
        self.save_as = add("Save &As…", "Save the project under another name", files.save_as, "Ctrl+Shift+S")
        self.import_list = add(
            "&Import a Parts List…", "Read a CSV, TSV or XLSX table", window.importing.from_file, "Ctrl+I", "import"
        )
        self.export_list = add("Export the Ta&ble…", "Write the component table as XLSX, CSV or TSV", exporting.parts)
        self.template = add(
            "Save a B&lank Parts List…", "A table with the headers that an import knows", exporting.template
        )
        self.report = add(
            "Export &Report…",
            "Write the answer, the inputs and the method to a file",
            exporting.report,
            "Ctrl+R",
            "report",
        )
        self.papers = self._preference("paper", {"a4": "&A4", "letter": "&Letter"}, usual_paper(), "A PDF's page size")
        self.close = add("&Close Project", "Go back to the start page", window.close_project, "Ctrl+W")
        self.quit = add("&Quit", "Leave Ninefold", window.close, "Ctrl+Q")

    def _add_for_editing_and_solving(self) -> None:
        add, window = self._add, self.window
        self.undo = add("&Undo", "Undo the last edit", self._undo, "Ctrl+Z", "undo")
        self.redo = add("&Redo", "Redo the edit", window.document.history.redo, "Ctrl+Y", "redo")
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        self.solve = add("&Solve", "Find the best design", self._solve, "F5", "solve")
        self.stop = add("S&top", "Stop, and keep the best design so far", self._stop, "Shift+F5", "stop")
        settings = "The time limit, the seed and the solver's own settings"
        self.settings = add("Solver S&ettings…", settings, window.solver.edit_settings, icon="settings")
        self.listing = add(
            "&List Every Design…",
            "Score every design, and list them in a CSV or TSV file",
            window.exporting.every_design,
        )
        self.as_you_type: QAction = add(
            "Solve as You T&ype",
            "Solve again after each edit, for as long as solves are quick",
            lambda: window.solving.set_as_you_type(self.as_you_type.isChecked()),
        )
        self.as_you_type.setCheckable(True)
        self.as_you_type.setChecked(window.solving.as_you_type)

    def _add_for_studies(self) -> None:
        add, studying = self._add, self.window.studying
        self.studies = {
            name: add(
                study.title + "…" * bool(study.settings.model_fields and not study.is_routine),
                study.summary,
                partial(studying.ask_and_start, study, is_first=True),
            )
            for name, study in STUDIES.items()
        }
        self.keep = add(
            "&Keep This Design…",
            "Keep the design on show in the project, by name",
            self.window.project_pages.keep_design_on_show,
            "Ctrl+K",
        )
        self.forget = add("&Forget a Kept Design…", "Take one out of the project", studying.drop_kept)

    def _add_for_viewing(self) -> None:
        add, window = self._add, self.window
        self.next_pane = add("&Next Pane", "Move the keyboard to the next pane", window.workspace.focus_next_pane, "F6")
        self.enlarge = add(
            "&Enlarge the Pictures", "Give the plots and the diagram the whole window", self._enlarge, "F11"
        )
        self.enlarge.setCheckable(True)
        self._leave_enlarged = QShortcut(QKeySequence("Esc"), window, self.enlarge.trigger)
        self._leave_enlarged.setEnabled(False)
        self.themes = self._preference("theme", theme.THEMES, "system", "The window's colours", theme.apply)
        self.manual = add("&Manual", "The tutorial and the reference", self._show_manual, "F1")
        self.about = add("&About Ninefold", "The version", lambda: QMessageBox.about(window, "Ninefold", _ABOUT))

    def _preference(
        self,
        key: str,
        titles: Mapping[str, str],
        default: str,
        tooltip: str,
        apply: Callable[[str], None] = lambda _: None,
    ) -> list[QAction]:
        def choose(name: str) -> None:
            QSettings().setValue(key, name)
            apply(name)

        group = QActionGroup(self.window)
        for name, title in titles.items():
            entry = group.addAction(self._add(title, tooltip, partial(choose, name)))
            entry.setCheckable(True)
            entry.setChecked(name == QSettings().value(key, default))
        return group.actions()

    def _show_manual(self) -> None:
        manual = self.window.findChild(Manual) or Manual(self.window)
        manual.show()
        manual.raise_()

    def _solve(self) -> None:
        self.window.project_pages.setCurrentIndex(0)
        self.window.solving.solve()

    def _stop(self) -> None:
        for worker in self.window.workers:
            worker.stop()

    def _undo(self) -> None:
        finish_typing()
        self.window.document.history.undo()

    def _enlarge(self) -> None:
        enlarged = self.enlarge.isChecked()
        self.window.project_pages.setCurrentIndex(0)
        self.window.workspace.enlarge_pictures(enlarged)
        self.enlarge.setIconText("Back (Esc)" if enlarged else "Enlarge")
        self._leave_enlarged.setEnabled(enlarged)
