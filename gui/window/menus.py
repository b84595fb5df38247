"""Where each command stands in the menus and on the toolbar."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar

from gui.document.files import recent_files
from gui.widgets.controls import Text, action, tool_bar
from gui.widgets.layout import holding, row

if TYPE_CHECKING:
    from gui.window.main_window import MainWindow


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self.window, do = window, window.commands
        self.recent, papers = QMenu("Open Recen&t", window), QMenu("PDF &Paper", window)
        self.recent.aboutToShow.connect(self._list_recent)
        papers.addActions(do.papers)
        self._menu(
            "&File",
            [do.new, do.new_availability, do.new_replacement, do.open, self.recent.menuAction()],
            [do.save, do.save_as],
            [do.import_list, do.export_list, do.template],
            [do.report, papers.menuAction()],
            [do.close, do.quit],
        )
        self._of_a_project = [
            self._menu("&Edit", [do.undo, do.redo], window.workspace.commands.all),
            self._menu("&Solve", [do.solve, do.stop, do.settings, do.as_you_type], [do.listing]),
            self._menu("&Analyse", list(do.studies.values()), [do.keep, do.forget]),
        ]
        self._menu("&View", [do.next_pane, do.enlarge], do.themes)
        self._menu("&Help", [do.manual, do.about])
        window.workspace.tabs.setCornerWidget(tool_bar("Pictures", [do.enlarge]))
        self.tools = self._tool_bar()

    def update(self) -> None:
        for menu in self._of_a_project:
            menu.menuAction().setEnabled(self.window.has_project)
        self.tools.setVisible(self.window.has_project)

    def _menu(self, title: str, *groups: Sequence[QAction]) -> QMenu:
        menu = self.window.menuBar().addMenu(title)
        menu.setToolTipsVisible(True)
        for group in groups:
            if not menu.isEmpty():
                menu.addSeparator()
            menu.addActions(group)
        _give_mnemonics(menu.actions())
        return menu

    def _tool_bar(self) -> QToolBar:
        do, solver = self.window.commands, self.window.solver
        before = [do.new, do.open, do.save, do.import_list, None, do.undo, do.redo, None]
        bar = tool_bar("Main", [*before, do.settings, do.solve, do.stop, None, do.report, None], do.undo, do.redo)
        bar.insertWidget(do.settings, Text(" Solver ", wrap=False))
        bar.insertWidget(do.settings, solver)
        solver.note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        solver.note.setIndent(6)
        rest = holding(row(solver.note))
        rest.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(rest)
        bar.toggleViewAction().setVisible(False)
        self.window.addToolBar(bar)
        return bar

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in recent_files():
            title = str(path).replace("&", "&&")
            self.recent.addAction(action(self.recent, title, "Open it", partial(self.window.files.open, path)))
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)


def _give_mnemonics(entries: Sequence[QAction]) -> None:
    """An entry with none gets a letter that no other has, an initial if one is free."""
    taken = {entry.text().partition("&")[2][:1].lower() for entry in entries}
    for entry in entries:
        text = entry.text()
        free = [at for at, letter in enumerate(text) if letter.isalpha() and letter.lower() not in taken]
        if free and "&" not in text:
            at = min(free, key=lambda at: not text[at].isupper())
            taken.add(text[at].lower())
            entry.setText(f"{text[:at]}&{text[at:]}")
