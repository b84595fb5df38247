"""New, Open and Save, with a question before unsaved work is lost."""

import hashlib
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

import resources
from core.files.disk import read_bytes
from core.files.outputs import PROJECT
from core.files.project_file import load, save
from core.model import figures
from core.model.faults import InputError
from core.model.project import StudyName
from gui.document.document import Document
from gui.document.draft import new_draft
from gui.widgets.controls import finish_typing
from gui.widgets.prompts import Button, ask, choose_to_open, choose_to_save, remember_folder, telling_faults

_PROJECTS = "Ninefold projects (*.ninefold *.json);;All files (*)"
_MOST_RECENT = 8


def recent_files() -> list[Path]:
    stored = QSettings().value("recent", [], list)
    return [Path(name) for name in stored] if isinstance(stored, list) else []


class Files(QObject):
    saved = Signal()

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self.window, self.document = window, document
        self.digest: str | None = None  # of the file as it was last read or written

    @property
    def name(self) -> str:
        return self.document.path.stem if self.document.path else self.document.project.title or "Untitled"

    def new(self, study: StudyName = "redundancy") -> None:
        if self.may_leave():
            self.document.start(new_draft(study))

    def open(self, path: str | Path | None = None) -> None:
        path = path or choose_to_open(self.window, "Open Project", _PROJECTS)
        if not path:
            return
        with telling_faults(self.window, "The project cannot be opened"):
            load(path)
            # Saving the open project may change this very file, so it is read again afterwards.
            if self.may_leave():
                self._start(Path(path).resolve())

    def close(self) -> None:
        if self.may_leave():
            self.document.close()

    def open_example(self, name: str) -> None:
        """Opens an example as a copy with no file, so that Save cannot overwrite it."""
        if self.may_leave():
            self.document.start(load(resources.example_path(name)).to_dict())

    def save(self) -> bool:
        return self._write(self.document.path) if self.document.path else self.save_as()

    def save_as(self) -> bool:
        finish_typing()
        path = choose_to_save(self.window, "Save Project", f"{self.name}.ninefold", PROJECT)
        return path is not None and self._write(path)

    def may_leave(self) -> bool:
        finish_typing()
        if not self.document.is_modified:
            return True
        question = f"Save the changes to “{self.name}”?"
        answer = ask(self.window, "Unsaved changes", question, Button.Save | Button.Discard | Button.Cancel)
        return answer == Button.Discard or (answer == Button.Save and self.save())

    def _start(self, path: Path) -> None:
        digest, draft = _digest(path), load(path).to_dict()
        self.digest = digest
        _remember(path)
        remember_folder(str(path))
        self.document.start(draft, path)

    def _write(self, path: Path) -> bool:
        finish_typing()
        if refused := self.document.refused:
            warning = f"The text in {figures.plural(len(refused), 'cell')} was not accepted, "
            warning += f"so the file gets the last good value there.\n\n{refused[0]}"
            if ask(self.window, "Save Project", warning, Button.Save | Button.Cancel) != Button.Save:
                return False
        if path.resolve() == self.document.path and _digest(path) not in (None, self.digest):
            warning = f"{path.name} was changed by someone else since you opened it. Overwrite their changes?"
            warning += "\n\nNo lets you save under another name."
            answer = ask(self.window, "Save Project", warning, Button.Yes | Button.No | Button.Cancel)
            if answer != Button.Yes:
                return answer == Button.No and self.save_as()
        with telling_faults(self.window, "The project was not saved"):
            save(self.document.project, path)
            self.document.path, self.digest = path.resolve(), _digest(path)
            self.document.history.setClean()
            _remember(self.document.path)
            self.saved.emit()
            return True
        return False


def _digest(path: Path) -> str | None:
    try:
        return hashlib.sha256(read_bytes(path)).hexdigest()
    except InputError:
        return None


def _remember(path: Path) -> None:
    paths = [path, *(other for other in recent_files() if other != path)]
    QSettings().setValue("recent", [str(each) for each in paths[:_MOST_RECENT]])
