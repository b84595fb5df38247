"""The solver selector and its settings."""

from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer

from core.model import figures
from core.problem.problem import Problem
from core.solvers.registry import SOLVERS
from gui.dialogs.solver_settings import SolverSettingsDialog
from gui.document.document import Document
from gui.jobs.worker import Worker
from gui.widgets.controls import Choice, Text, described, tip
from gui.widgets.prompts import accepted

_SETTLE_MS = 250


class _Fit(NamedTuple):
    reasons: dict[str, str | None]  # by solver: why it does not fit
    designs: int | None

    @classmethod
    def of(cls, problem: Problem) -> "_Fit":
        reasons = {name: solver.misfit(problem) for name, solver in SOLVERS.items()}
        return cls(reasons, problem.count_designs(unsifted=True))


class SolverSelector(Choice):
    def __init__(self, document: Document) -> None:
        super().__init__({name: solver.title for name, solver in SOLVERS.items()})
        self.document, self.worker = document, Worker(self)
        self._fit: _Fit | None = None
        self._is_open = False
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
        self._is_open = True
        self._explain()
        super().showPopup()

    def hidePopup(self) -> None:
        super().hidePopup()
        self._is_open = False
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
        self._fit = None
        self.worker.abandon()
        self._settle.start()

    def _explain(self) -> None:
        """Shows what is known, and has the worker find out the rest."""
        is_wanted = self._is_open or self.currentData() not in ("auto", None)
        if is_wanted and self._fit is None and not self.document.faults and not self.worker.busy:
            compiled = self.document.compiler
            # A fault in the project is left for solving to tell.
            self.worker.start(lambda monitor: _Fit.of(compiled(monitor)), self._learn, lambda _: None)
        fit, name = self._fit or _Fit({}, None), self.currentData()
        if reason := fit.reasons.get(name):
            self.note.say(f"It does not fit: {reason}.", "warning")
        elif fit.designs is not None and name == "exhaustive":
            self.note.say(f"{figures.plural(fit.designs, 'design')} to check", "quiet")
        else:
            self.note.say("")
        if self._is_open:
            self._label(fit)

    def _label(self, fit: _Fit) -> None:
        for index, solver in enumerate(SOLVERS.values()):
            reason = fit.reasons.get(solver.name)
            self.setItemText(index, f"{solver.title} (does not fit)" if reason else solver.title)
            hint = f"It does not fit: {reason}." if reason else solver.method
            self.setItemData(index, tip(hint), Qt.ItemDataRole.ToolTipRole)
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)

    def _learn(self, fit: _Fit) -> None:
        self._fit = fit
        self._explain()

    def shut_down(self) -> None:
        self._settle.stop()
        self.worker.shut_down()
