"""What the menus, the toolbar and the start page can do."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import QObject, QSettings
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QShortcut
from PySide6.QtWidgets import QMessageBox, QWidget

from core.analysis.registry import ANALYSES
from core.version import VERSION
from gui.document.files import Files
from gui.jobs.exporting import Exporting
from gui.jobs.importing import Importing
from gui.jobs.pdf import usual_paper
from gui.jobs.worker import Worker
from gui.panels.solver import SolverSelector
from gui.results.analysis_pages import AnalysisPages
from gui.widgets import theme
from gui.widgets.controls import action, finish_typing, tool_bar
from gui.window.manual import Manual
from gui.window.workspace import Workspace

Key = QKeySequence.StandardKey
_ABOUT = f"Ninefold {VERSION}\n\nFinds and proves the best choice of parts and spares. It never uses the network."


class FileCommands(QObject):
    def __init__(self, files: Files, importing: Importing, exporting: Exporting, pages: AnalysisPages) -> None:
        super().__init__(files)
        add, self.files, self.history = partial(action, files.window), files, files.document.history
        self.new = add("&New Redundancy Study", "Choose parts and spares for one mission", files.new, Key.New, "new")
        repaired, replacement = partial(files.new, "availability"), partial(files.new, "replacement")
        hint = "Choose parts and spares for equipment that is repaired"
        self.new_availability = add("New A&vailability Study", hint, repaired, icon="new")
        hint = "Choose which obsolete parts to replace"
        self.new_replacement = add("New Replacement Stud&y", hint, replacement, "Ctrl+Shift+N", "new")
        self.open = add("&Open…", "Open a project", files.open, Key.Open, "open")
        self.save = add("&Save", "Save the project", files.save, Key.Save, "save")
        self.save_as = add("Save &As…", "Save the project under another name", files.save_as, "Ctrl+Shift+S")
        self.import_list = add(
            "&Import a Parts List…", "Read a spreadsheet or a CSV file", importing.from_file, "Ctrl+I", "import"
        )
        self.export_list = add("Export the Ta&ble…", "Write the component table as XLSX, CSV or TSV", exporting.parts)
        self.template = add(
            "Save a B&lank Parts List…", "A table with the headers that an import knows", exporting.template
        )

        def report() -> None:
            finish_typing()
            exporting.report(pages.sections_for_report(), pages.outdated_titles())

        self.report = add(
            "Export &Report…", "Write the answer, the inputs and the method to a file", report, "Ctrl+R", "report"
        )
        self.listing = add(
            "&List Every Design…", "Score every design, and list them in a CSV or TSV file", exporting.every_design
        )
        papers = {"a4": "&A4", "letter": "&Letter"}
        self.papers = _preference(files.window, "paper", papers, usual_paper(), "A PDF's page size")
        self.close = add("&Close Project", "Go back to the start page", files.close, "Ctrl+W")
        self.quit = add("&Quit", "Leave Ninefold", files.window.close, "Ctrl+Q")
        self.undo = add("&Undo", "Undo the last edit", self._undo, "Ctrl+Z", "undo")
        self.redo = add("&Redo", "Redo the edit", self.history.redo, "Ctrl+Y; Ctrl+Shift+Z", "redo")
        for each, text in {self.new: "New", self.import_list: "Import", self.report: "Report"}.items():
            each.setIconText(text)
        self.starts = [self.new, self.new_availability, self.new_replacement, self.import_list, self.open]
        self.need_a_project = [self.save, self.save_as, self.export_list, self.report, self.listing, self.close]
        self.solving = pages.analysing.solving
        for changed in (self.history.indexChanged, self.solving.changed):
            changed.connect(self._show_history)
        self._show_history()

    def _undo(self) -> None:
        finish_typing()
        (self.solving.drop_variation if self._is_trying() else self.history.undo)()

    def _is_trying(self) -> bool:
        """Says whether a design of the user's own is on show.

        That is no edit, but it is the last thing that they did.
        """
        return self.solving.is_varied and self.solving.is_current

    def _show_history(self) -> None:
        self.undo.setEnabled(self._is_trying() or self.history.canUndo())
        self.redo.setEnabled(self.history.canRedo())
        self.undo.setText(f"&Undo {'Your Design' if self._is_trying() else self.history.undoText()}")
        self.redo.setText(f"&Redo {self.history.redoText()}")


class SolveCommands(QObject):
    def __init__(self, pages: AnalysisPages, solver: SolverSelector, workers: Sequence[Worker]) -> None:
        super().__init__(pages)
        analysing, self.pages, self.solver, self.workers = pages.analysing, pages, solver, workers
        add, solving = partial(action, analysing.window), analysing.solving
        self.solve = add("&Solve", "Find the best design", self._solve, "F5", "solve")
        self.stop = add("S&top", "Stop, and keep the best design so far", self._stop, "Shift+F5", "stop")
        settings = "The time limit, the seed and the solver's own settings"
        self.settings = add("Solver S&ettings…", settings, solver.edit_settings, icon="settings")
        self.settings.setIconText("Settings")
        hint = "Solve again after each edit, for as long as solves are quick"
        self.as_you_type = add("Solve as You T&ype", hint, lambda: None, checked=solving.as_you_type)
        self.as_you_type.toggled.connect(solving.set_as_you_type)
        self.analyses = {}
        for name, analysis in ANALYSES.items():
            title = analysis.title + ("…" if analysis.settings.model_fields and not analysis.is_routine else "")
            start = partial(analysing.ask_and_start, analysis, is_first=True)
            self.analyses[name] = add(title, analysis.summary, start)
        self.keep = add(
            "&Keep This Design…", "Keep the design on show in the project, by name", pages.keep_design_on_show, "Ctrl+K"
        )
        self.forget = add("&Forget a Kept Design…", "Take one out of the project", analysing.drop_kept)
        self.need_a_project = [self.solve, self.settings, self.keep]
        for worker in workers:
            worker.busy_changed.connect(self._show_work)
        self._show_work()

    def _solve(self) -> None:
        self.pages.setCurrentIndex(0)
        self.pages.analysing.solving.solve()

    def _stop(self) -> None:
        for worker in self.workers:
            worker.stop()

    def _show_work(self) -> None:
        self.stop.setEnabled(any(worker.busy for worker in self.workers))


class ViewCommands(QObject):
    def __init__(self, window: QWidget, workspace: Workspace, pages: AnalysisPages) -> None:
        super().__init__(window)
        add, self.window, self.workspace, self.pages = partial(action, window), window, workspace, pages
        self.centre = centre = workspace.centre
        self.next_pane = add("&Next Pane", "Move the keyboard to the next pane", workspace.focus_next_pane, "F6")
        self.find = add("Find a Block", "By its name, or a part's", centre.find_block, "Ctrl+F")
        hint, self.enlarge = "Give this pane the whole window, or go back", dict[QWidget, QAction]()
        for pane, text, keys in (
            (centre, "&Enlarge the Table or Diagram", "F11"),
            (workspace.tabs, "Enlarge the &Results", "Shift+F11"),
        ):
            self.enlarge[pane] = add(text, hint, partial(self._enlarge, pane), keys, "enlarge", checked=False)
        bars = [tool_bar("Enlarge", [each], each) for each in self.enlarge.values()]
        centre.header.addWidget(bars[0])
        workspace.tabs.setCornerWidget(bars[1])
        self._leave_enlarged = QShortcut(QKeySequence("Esc"), window, partial(self._enlarge, None))
        self._leave_enlarged.setEnabled(False)
        self.themes = _preference(window, "theme", theme.THEMES, "system", "The window's colours", theme.apply)
        self.manual = add("&Manual", "The tutorial and the reference", self._show_manual, "F1")
        self.about = add("&About Ninefold", "The version", lambda: QMessageBox.about(window, "Ninefold", _ABOUT))
        self.need_a_project = [self.next_pane, self.find, *self.enlarge.values(), *centre.diagram.canvas.commands]

    def _show_manual(self) -> None:
        manual = self.window.findChild(Manual) or Manual(self.window)
        manual.show()
        manual.raise_()

    def _enlarge(self, asked: QWidget | None) -> None:
        pane = asked if asked and self.enlarge[asked].isChecked() else None
        for each, command in self.enlarge.items():
            command.setChecked(each is pane)
        self.pages.setCurrentIndex(0)
        self.workspace.enlarge(pane)
        self._leave_enlarged.setEnabled(pane is not None)


def _preference(
    window: QWidget,
    key: str,
    titles: Mapping[str, str],
    default: str,
    tooltip: str,
    apply: Callable[[str], None] = lambda _: None,
) -> list[QAction]:
    def choose(name: str) -> None:
        QSettings().setValue(key, name)
        apply(name)

    group, chosen = QActionGroup(window), QSettings().value(key, default)
    for name, title in titles.items():
        group.addAction(action(window, title, tooltip, partial(choose, name), checked=name == chosen))
    return group.actions()
