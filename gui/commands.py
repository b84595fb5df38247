"""The window's menus and its toolbar."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox, QSizePolicy, QToolBar

from core.report.studies import STUDIES
from core.version import VERSION
from gui import theme
from gui.document.files import recent_files
from gui.manual import Manual
from gui.pdf import usual_paper
from gui.widgets import Text, action, finish_typing, holding, row, tool_bar

if TYPE_CHECKING:
    from gui.main_window import MainWindow

Key = QKeySequence.StandardKey


class Commands:
    def __init__(self, window: "MainWindow") -> None:
        self.window = window
        files, history = window.files, window.document.history
        self.new = action(
            window, "&New Redundancy Study", "Choose parts and spares for a system", files.new, Key.New, "new"
        )
        self.new_replacement = action(
            window,
            "New Replacement Stud&y",
            "Choose which obsolete parts to replace",
            lambda: files.new("replacement"),
            "Ctrl+Shift+N",
            "new",
        )
        self.open = action(window, "&Open…", "Open a project", files.open, Key.Open, "open")
        self.save = action(window, "&Save", "Save the project", files.save, Key.Save, "save")
        self.save_as = action(window, "Save &As…", "Save the project under another name", files.save_as, "Ctrl+Shift+S")
        self.report = action(
            window,
            "Export &Report…",
            "Write the answer, the inputs and the method to a file",
            window.exporting.report,
            "Ctrl+R",
            "report",
        )
        self.import_list = action(
            window,
            "&Import a Parts List…",
            "Read a CSV, TSV or XLSX table",
            window.importing.from_file,
            "Ctrl+I",
            "import",
        )
        self.export_list = action(
            window, "Export the Ta&ble…", "Write the component table as XLSX or CSV", window.exporting.parts
        )
        self.template = action(
            window,
            "Save a B&lank Parts List…",
            "A table with the headers that an import knows",
            window.exporting.template,
        )
        self.close = action(window, "&Close Project", "Go back to the start page", window.close_project, "Ctrl+W")
        self.undo = action(window, "&Undo", "Undo the last edit", self._undo, "Ctrl+Z", "undo")
        self.redo = action(window, "&Redo", "Redo the edit", history.redo, "Ctrl+Y", "redo")
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        self.solve = action(window, "&Solve", "Find the best design", self._solve, "F5", "solve")
        self.stop = action(window, "S&top", "Stop, and keep the best design so far", self._stop, "Shift+F5", "stop")
        self.settings = action(
            window,
            "Solver S&ettings…",
            "The time limit, the seed and the solver's own settings",
            window.solver.edit_settings,
            icon="settings",
        )
        self.listing = action(
            window,
            "&List Every Design…",
            "Score every design, and list them in a CSV file",
            window.exporting.every_design,
        )
        self.as_you_type = action(
            window,
            "Solve as You T&ype",
            "Solve again after each edit, for as long as solves are quick",
            lambda: window.solving.set_as_you_type(self.as_you_type.isChecked()),
        )
        self.as_you_type.setCheckable(True)
        self.as_you_type.setChecked(window.solving.as_you_type)
        self.next_pane = action(
            window, "&Next Pane", "Move the keyboard to the next pane", window.workspace.focus_next_pane, "F6"
        )
        self.enlarge = action(
            window, "&Enlarge the Pictures", "Give the plots and the diagram the whole window", self._enlarge, "F11"
        )
        self.enlarge.setCheckable(True)
        for each, short in (
            (self.new, "New"),
            (self.import_list, "Import"),
            (self.settings, "Settings"),
            (self.report, "Report"),
            (self.enlarge, "Enlarge"),
        ):
            each.setIconText(short)
        self._build_menus()
        window.workspace.tabs.setCornerWidget(tool_bar("Pictures", [self.enlarge]))
        self.tools = self._build_tools()
        history.indexChanged.connect(self.update)
        for worker in window.workers:
            worker.busy_changed.connect(self.update)

    def update(self) -> None:
        window, history = self.window, self.window.document.history
        for each in (
            self.save,
            self.save_as,
            self.export_list,
            self.report,
            self.close,
            self.next_pane,
            self.enlarge,
            self.solve,
            self.settings,
            self.listing,
        ):
            each.setEnabled(window.has_project)
        for menu in self.project_menus:
            menu.menuAction().setEnabled(window.has_project)
        self.tools.setVisible(window.has_project)
        self.stop.setEnabled(any(worker.busy for worker in window.workers))
        self.undo.setEnabled(history.canUndo())
        self.redo.setEnabled(history.canRedo())
        self.undo.setText(f"&Undo {history.undoText()}")
        self.redo.setText(f"&Redo {history.redoText()}")

    def _menu(self, title: str, entries: Sequence[QAction | QMenu | None]) -> QMenu:
        menu = self.window.menuBar().addMenu(title)
        menu.setToolTipsVisible(True)
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            else:
                menu.addAction(entry.menuAction() if isinstance(entry, QMenu) else entry)
        return menu

    def _build_menus(self) -> None:
        window = self.window
        self.recent = QMenu("Open Recen&t", window)
        self.recent.aboutToShow.connect(self._list_recent)
        leave = action(window, "&Quit", "Leave Ninefold", window.close, "Ctrl+Q")
        opening: list[QAction | QMenu] = [self.new, self.new_replacement, self.open, self.recent]
        self._menu(
            "&File",
            [
                *opening,
                None,
                self.save,
                self.save_as,
                None,
                self.import_list,
                self.export_list,
                self.template,
                None,
                self.report,
                self._papers(),
                None,
                self.close,
                leave,
            ],
        )
        self.project_menus = [
            self._menu("&Edit", [self.undo, self.redo, None, *window.workspace.commands.all]),
            self._menu("&Solve", [self.solve, self.stop, self.settings, self.as_you_type, None, self.listing]),
            self._menu("&Analyse", self._studies()),
        ]
        self._menu("&View", [self.next_pane, self.enlarge, None, *self._themes()])
        about = (
            f"Ninefold {VERSION}\n\nFinds and proves the best choice of parts and spares. It never uses the network."
        )
        self.manual = action(window, "&Manual", "The tutorial and the reference", self._show_manual, "F1")
        self._menu(
            "&Help",
            [
                self.manual,
                action(window, "&About Ninefold", "The version", lambda: QMessageBox.about(window, "Ninefold", about)),
            ],
        )

    def _build_tools(self) -> QToolBar:
        before = [self.new, self.open, self.save, self.import_list, None, self.undo, self.redo, None]
        bar = tool_bar(
            "Main", [*before, self.settings, self.solve, self.stop, None, self.report, None], self.undo, self.redo
        )
        bar.insertWidget(self.settings, Text(" Solver ", wrap=False))
        bar.insertWidget(self.settings, self.window.solver)
        self.window.solver.note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.window.solver.note.setIndent(6)
        rest = holding(row(self.window.solver.note))
        rest.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(rest)
        bar.toggleViewAction().setVisible(False)
        self.window.addToolBar(bar)
        return bar

    def _studies(self) -> list[QAction | None]:
        window, studying = self.window, self.window.studying
        self.studies = {
            name: action(
                window,
                f"&{study.title}" + "…" * bool(study.settings.model_fields),
                study.summary,
                partial(studying.ask_and_start, study),
            )
            for name, study in STUDIES.items()
        }
        keep = action(
            window,
            "&Keep This Design…",
            "Keep the design on show in the project, by name",
            studying.keep_answer,
            "Ctrl+K",
        )
        return [
            *self.studies.values(),
            None,
            keep,
            action(window, "&Forget a Kept Design…", "Take one out of the project", studying.drop_kept),
        ]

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

    def _themes(self) -> list[QAction]:
        return self._preference("theme", theme.THEMES, "system", "The window's colours", theme.apply)

    def _papers(self) -> QMenu:
        menu = QMenu("PDF &Paper", self.window)
        menu.addActions(
            self._preference("paper", {"a4": "&A4", "letter": "&Letter"}, usual_paper(), "The page size of a PDF")
        )
        return menu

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
            entry = group.addAction(action(self.window, title, tooltip, partial(choose, name)))
            entry.setCheckable(True)
            entry.setChecked(name == QSettings().value(key, default))
        return group.actions()

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in recent_files():
            self.recent.addAction(
                action(self.recent, str(path).replace("&", "&&"), "Open it", partial(self.window.files.open, path))
            )
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)

    def _undo(self) -> None:
        finish_typing()
        self.window.document.history.undo()

    def _enlarge(self) -> None:
        self.window.workspace.enlarge_pictures(self.enlarge.isChecked())
