"""Autosave, and the offer to recover what a crash left behind.

Each window has a file of its own and holds a lock on it, so a file whose lock is free belongs to no living window.
"""

import json
import uuid
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer, Signal

from core.files.disk import write_text
from core.files.json_text import read_json
from core.model.faults import InputError
from core.model.project import Project
from gui.document.draft import accepted_part
from gui.document.files import Files
from gui.widgets.prompts import Button, ask

_DELAY_MS = 700


def data_folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))


def _lock(path: Path) -> QLockFile | None:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # only the death of its owner frees it
    return lock if lock.tryLock(0) else None


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, files: Files) -> None:
        super().__init__(files)
        self.files, self.document = files, files.document
        self.path = data_folder() / "recovery" / f"{uuid.uuid4().hex}.json"
        self._held: QLockFile | None = None
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write)
        self.document.changed.connect(self._schedule)
        files.saved.connect(self.write)

    def write(self) -> bool:
        document = self.document
        if not document.is_modified:
            self.discard()
            return True
        typed = [(fault.place, document.text(fault.place)) for fault in document.refused]
        state = {
            "project": accepted_part(document.draft) if typed else document.draft,
            "path": document.path and str(document.path),
            "digest": self.files.digest,
            "typed": typed,
        }
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._held = self._held or _lock(self.path)
            write_text(self.path, json.dumps(state))
        except (OSError, InputError) as error:
            self.failed.emit(f"Autosave failed, so save your work yourself: {error}")
            return False
        return True

    def discard(self) -> None:
        self._timer.stop()
        with suppress(OSError):
            self.path.unlink()
        if self._held:
            self._held.unlock()
            self._held = None

    def offer(self) -> bool:
        """Offers to recover autosaved projects, the newest first, and says whether one was recovered.

        One window recovers one project, and any others are offered at the next start.
        """
        for path, lock in sorted(self._orphans(), key=lambda each: -each[0].stat().st_mtime):
            try:
                state = read_json(path)
                project = Project.from_dict(state["project"])
            except (InputError, KeyError, TypeError):
                path.replace(path.with_suffix(".damaged"))
                continue
            name = Path(state["path"]).name if state["path"] else project.title or "Untitled"
            question = f"Ninefold closed before “{name}” was saved. Recover it?\n\nCancel keeps it for next time."
            answer = ask(self.files.window, "Recover", question, Button.Yes | Button.Discard | Button.Cancel)
            if answer == Button.Yes:
                self.document.start(project.to_dict(), state["path"] and Path(state["path"]))
                self.files.digest = state["digest"]
                with self.document.edit("Typing") as editor:
                    for place, text in state["typed"]:
                        editor.enter(tuple(place), text)
                self.document.history.resetClean()
            if answer == Button.Discard or (answer == Button.Yes and self.write()):
                path.unlink()
            lock.unlock()
            if answer == Button.Yes:
                return True
        return False

    def _orphans(self) -> list[tuple[Path, QLockFile]]:
        return [(path, lock) for path in self.path.parent.glob("*.json") if path != self.path and (lock := _lock(path))]

    def _schedule(self) -> None:
        # Not restarted by each edit, or steady typing would put it off for ever.
        if not self._timer.isActive():
            self._timer.start()
