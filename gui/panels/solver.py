"""The solver selector and its settings."""

from PySide6.QtCore import Qt, QTimer

from core.model import figures
from core.solvers.table import SOLVERS
from gui.dialogs.solver_settings import SolverSettingsDialog
from gui.document.document import Document
from gui.widgets.controls import Choice, Text, described, tip
from gui.widgets.prompts import accepted

_SETTLE_MS = 250


class SolverSelector(Choice):
    def __init__(self, document: Document) -> None:
        super().__init__({name: solver.title for name, solver in SOLVERS.items()})
        self.document = document
        described(self, "Solver", "How to search. Automatic suits nearly every project.")
        self.setMinimumContentsLength(15)
        self.note = Text(tone="quiet", wrap=False)
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._explain)
        self.activated.connect(self._choose)
        document.changed.connect(self._refresh)

    def edit_settings(self) -> None:
        dialog = SolverSettingsDialog(self, self.document, SOLVERS[self.currentData() or "auto"])
        if accepted(dialog):
            with self.document.edit("Solver Settings") as editor:
                editor.put(("solver",), dialog.choice)

    def showPopup(self) -> None:
        problem = self.document.problem
        for index, solver in enumerate(SOLVERS.values()):
            reason = problem and solver.misfit(problem)
            self.setItemText(index, f"{solver.title} (does not fit)" if reason else solver.title)
            self.setItemData(
                index, tip(f"It does not fit: {reason}." if reason else solver.method), Qt.ItemDataRole.ToolTipRole
            )
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()

    def hidePopup(self) -> None:
        super().hidePopup()
        for index, solver in enumerate(SOLVERS.values()):
            self.setItemText(index, solver.title)

    def _choose(self) -> None:
        if self.currentData() != self.document.project.solver.name:
            with self.document.edit("Solver") as editor:
                editor.put(("solver", "name"), self.currentData())
                editor.put(("solver", "options"), None)
        self._explain()

    def _refresh(self) -> None:
        self.pick(self.document.project.solver.name)
        self._settle.start()

    def _explain(self) -> None:
        name = self.currentData()
        problem = self.document.problem if name not in ("auto", None) else None
        if problem and (reason := SOLVERS[name].misfit(problem)):
            self.note.say(f"It does not fit: {reason}.", "warning")
        elif problem and name == "exhaustive":
            self.note.say(f"{figures.plural(problem.count_designs(), 'design')} to check", "quiet")
        else:
            self.note.say("")
