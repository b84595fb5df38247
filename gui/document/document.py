"""The open project. Every change goes through `edit`, and so can be undone."""

import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QLocale, QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.analysis.run import Run
from core.model.faults import Fault, InputError, Place, fault_at
from core.model.notation import Notation
from core.model.places import objects
from core.model.project import Project
from core.model.readiness import find_faults
from core.problem.problem import Problem
from core.solvers.search import Monitor
from gui.document.draft import REFUSED, Draft, accepted_part, copied, find, has_refusals, new_draft, refusal_at
from gui.document.editor import Editor
from gui.document.fields import format_field
from gui.document.selection import Selection

_UNDO_STEPS = 200


def _local_notation() -> Notation:
    decimal, group = "," if QLocale().decimalPoint() == "," else ".", QLocale().groupSeparator()
    return Notation(decimal, group if group in (",", ".", "'", "’") and group != decimal else "\u202f")


class _State:
    def __init__(self, draft: Draft, before: "_State | None" = None) -> None:
        self.draft = draft
        self._problem: Problem | None = None
        known = (before.draft, before.project) if before else ()
        self.project: Project = Project.from_dict(accepted_part(draft, *known))
        self.refused = [
            fault_at(draft, (*place, *key), refusal.cause)
            for place, node in (objects(draft) if has_refusals(draft) else ())
            for key, refusal in node.get(REFUSED, {}).items()
        ]
        taken = {fault.place for fault in self.refused}
        self.faults = self.refused + [fault for fault in find_faults(self.project) if fault.place not in taken]

    def compiled(self, monitor: Monitor) -> Problem:
        if self._problem is None:
            self._problem = Run(monitor=monitor).compile(self.project)
        return self._problem


class _Change(QUndoCommand):
    def __init__(self, document: "Document", label: str, after: _State) -> None:
        super().__init__(label)
        self.document = document
        # As bytes, a long history of a large project takes little memory and gives the collector nothing to walk.
        self.before, self.after = pickle.dumps(document.draft), pickle.dumps(after.draft)
        self.ready: _State | None = after

    def redo(self) -> None:
        self.document.become(self.ready or _State(pickle.loads(self.after), self.document._state))
        self.ready = None

    def undo(self) -> None:
        self.document.become(_State(pickle.loads(self.before), self.document._state))


class Document(QObject):
    changed = Signal()
    replaced = Signal()  # by another project
    imported = Signal()
    faults_changed = Signal()
    edit_refused = Signal(str)
    remarked = Signal(str)  # how an entry was understood, or where it should go

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.notation = _local_notation()
        self.selection = Selection(self)
        self.is_open = False  # while the start page shows, it holds a blank project
        self.history = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self.path: Path | None = None
        self._state = _State(new_draft("redundancy"))
        self.show_faults(self._state.faults)

    @property
    def draft(self) -> Draft:
        """The project as plain data, which callers may read but not change."""
        return self._state.draft

    @property
    def project(self) -> Project:
        return self._state.project

    @property
    def compiler(self) -> Callable[[Monitor], Problem]:
        """A function that compiles the project as it is now, or raises `InputError`.

        It is slow, so a worker calls it.
        """
        return self._state.compiled

    @property
    def refused(self) -> list[Fault]:
        return self._state.refused

    @property
    def is_modified(self) -> bool:
        return not self.history.isClean()

    def start(self, draft: Draft, path: Path | None = None, is_open: bool = True) -> None:
        state = _State(draft)
        self.path, self.is_open = path, is_open
        self.history.clear()
        self.selection.places, self.selection.folded, self.selection.columns = [], set(), set()
        self.become(state)
        self.replaced.emit()

    def close(self) -> None:
        self.start(new_draft("redundancy"), is_open=False)

    def become(self, state: _State) -> None:
        self.selection.follow(self.draft, state.draft)
        self._state = state
        self.show_faults(state.faults)
        self.changed.emit()

    def show_faults(self, faults: list[Fault]) -> None:
        """Shows these faults until the next edit. Some, such as a formula's overflow, are found only in solving."""
        self.faults = faults
        self._by_place = {fault.place: fault for fault in reversed(faults)}
        self.faults_changed.emit()

    @contextmanager
    def edit(self, label: str) -> Iterator[Editor]:
        editor = Editor(copied(self.draft), self.notation)
        yield editor
        if editor.draft != self.draft:
            try:
                self.history.push(_Change(self, label, _State(editor.draft, self._state)))
            except InputError as error:
                self.edit_refused.emit(str(error))

    def text(self, place: Place) -> str:
        refusal = refusal_at(self.draft, place)
        return refusal.text if refusal else format_field(self.notation, place, find(self.draft, place))

    def fault(self, place: Place) -> Fault | None:
        return self._by_place.get(place)
