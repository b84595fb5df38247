"""Questions that wait for an answer."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QMessageBox, QWidget

from core.files.outputs import KNOWN_SUFFIXES, Output, suffix_of
from core.model.faults import InputError
from gui.widgets.controls import described

Button = QMessageBox.StandardButton


class FormDialog(QDialog):
    """A dialog with OK and Cancel, which its subclass places as `buttons`."""

    def __init__(self, parent: QWidget, title: str, least_width: int = 0, ok_text: str = "OK") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(least_width)
        self.buttons, standard = QDialogButtonBox(), QDialogButtonBox.StandardButton
        self.ok = described(self.buttons.addButton(standard.Ok), ok_text, "Go ahead with what the form shows (Enter)")
        self.ok.setText(ok_text)
        described(self.buttons.addButton(standard.Cancel), "Cancel", "Close the form, and change nothing (Esc)")
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)


def accepted(dialog: QDialog) -> bool:
    outcome = dialog.exec()
    dialog.deleteLater()
    return outcome == QDialog.DialogCode.Accepted


def ask(parent: QWidget, title: str, text: str, buttons: Button = Button.Ok) -> Button:
    """Shows a message as plain text, since it may hold the user's own names, and gives the button pressed."""
    box = QMessageBox(QMessageBox.Icon.Warning, title, text, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


@contextmanager
def telling_faults(parent: QWidget, title: str) -> Iterator[None]:
    """Shows an `InputError` from the work inside as a message, and goes on after that work."""
    try:
        yield
    except InputError as error:
        ask(parent, title, str(error))


def choose_to_open(parent: QWidget, title: str, filters: str) -> Path | None:
    return remember_folder(QFileDialog.getOpenFileName(parent, title, str(_folder()), filters)[0])


def choose_to_save(parent: QWidget, title: str, name: str, output: Output) -> Path | None:
    """Asks where to save an output. Gives None if that is cancelled, or if the user is told it cannot go there."""
    patterns = {f"{description} (*{suffix})": suffix for suffix, description in output.formats.items()}
    safe_name = "".join("-" if character in '\\/:*?"<>|' else character for character in name)
    chosen, pattern = QFileDialog.getSaveFileName(parent, title, str(_folder() / safe_name), ";;".join(patterns))
    path = typed = remember_folder(chosen)
    if path is None:
        return None
    if suffix_of(path) not in KNOWN_SUFFIXES:
        path = path.with_name(path.name + patterns.get(pattern, next(iter(output.formats))))
    with telling_faults(parent, title):
        output.check(path)
        # The dialog asked only about the name as it was typed.
        is_safe, question = path == typed or not path.exists(), f"{path.name} exists. Replace it?"
        if is_safe or ask(parent, title, question, Button.Yes | Button.No) == Button.Yes:
            return path
    return None


def _folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folder = Path(str(QSettings().value("folder", documents)))
    return folder if folder.is_dir() else Path.home()


def remember_folder(chosen: str) -> Path | None:
    if chosen:
        QSettings().setValue("folder", str(Path(chosen).parent))
    return Path(chosen) if chosen else None
