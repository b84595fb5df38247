"""Where each command stands in the menus and on the toolbar."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QToolBar

from gui.document.files import recent_files
from gui.widgets.controls import Text, action, tool_bar
from gui.widgets.layout import holding, row
from gui.window.commands import FileCommands, SolveCommands, ViewCommands


class Menus(QObject):
    def __init__(self, window: QMainWindow, do: FileCommands, solve: SolveCommands, view: ViewCommands) -> None:
        super().__init__(window)
        self.window, self.files, self.centre = window, do.files, view.centre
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
        self._edit = self._menu("&Edit", [do.undo, do.redo])
        self._edit.addSeparator()
        self._edit_always = self._edit.actions()
        menus = [
            self._edit,
            self._menu("&Solve", [solve.solve, solve.stop, solve.settings, solve.as_you_type], [do.listing]),
            self._menu("&Analyse", list(solve.analyses.values()), [solve.keep, solve.forget]),
        ]
        panes, modes = [view.find, view.next_pane, *view.enlarge.values()], list(self.centre.modes.values())
        modes.append(self.centre.rows.columns.menuAction())
        self._menu("&View", modes, self.centre.diagram.canvas.commands, panes, view.themes)
        self._menu("&Help", [view.manual, view.about])
        self._need_a_project = [menu.menuAction() for menu in (*menus, self.centre.rows.columns)]
        self._need_a_project += [*do.need_a_project, *solve.need_a_project, *view.need_a_project]
        self.tools = self._tool_bar(do, solve)
        self.centre.changed.connect(self._follow_centre)
        self._follow_centre()

    def update(self) -> None:
        is_open = self.files.document.is_open
        for each in self._need_a_project:
            each.setEnabled(is_open)
        self.tools.setVisible(is_open)

    def _follow_centre(self) -> None:
        """Fills the Edit menu with the commands of the table or of the diagram, whichever is being worked in."""
        for each in self._edit.actions()[len(self._edit_always) :]:
            self._edit.removeAction(each)
        self._edit.addActions(self.centre.commands)
        _give_mnemonics(self._edit.actions())

    def _menu(self, title: str, *groups: Sequence[QAction]) -> QMenu:
        menu = self.window.menuBar().addMenu(title)
        menu.setToolTipsVisible(True)
        for group in groups:
            if not menu.isEmpty():
                menu.addSeparator()
            menu.addActions(group)
        _give_mnemonics(menu.actions())
        return menu

    def _tool_bar(self, do: FileCommands, solve: SolveCommands) -> QToolBar:
        before, solver = [do.new, do.open, do.save, do.import_list, None, do.undo, do.redo, None], solve.solver
        after = [solve.settings, solve.solve, solve.stop, None, do.report, None]
        bar = tool_bar("Main", [*before, *after], do.undo, do.redo)
        bar.insertWidget(solve.settings, Text(" Solver ", wrap=False))
        bar.insertWidget(solve.settings, solver)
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
            self.recent.addAction(action(self.recent, title, "Open it", partial(self.files.open, path)))
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)


def _give_mnemonics(entries: Sequence[QAction]) -> None:
    """Gives each menu entry that has no access key a letter that no other has, an initial if one is free."""
    stated = {entry.text().partition("&")[2][:1].lower() for entry in entries}
    owners: dict[str, tuple[QAction, int]] = {}

    def claim(entry: QAction, tried: set[str]) -> bool:
        """Finds a letter for an entry, moving another entry to a new letter if need be, and says whether it could."""
        text = entry.text()
        spots = [at for at, letter in enumerate(text) if letter.isalpha()]
        for at in sorted(spots, key=lambda at: (text[at].lower() in owners, not text[at].isupper())):
            if (letter := text[at].lower()) not in tried:
                tried.add(letter)
                if letter not in owners or claim(owners[letter][0], tried):
                    owners[letter] = entry, at
                    return True
        return False

    for entry in entries:
        if "&" not in entry.text():
            claim(entry, set(stated))
    for entry, at in owners.values():
        entry.setText(f"{entry.text()[:at]}&{entry.text()[at:]}")
