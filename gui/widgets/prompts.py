"""Questions that wait for an answer."""

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QMessageBox, QWidget

from core.files.outputs import KNOWN_SUFFIXES, Output, suffix_of
from core.model.faults import InputError
from gui.widgets.controls import described

Button = QMessageBox.StandardButton


def ok_cancel(dialog: QDialog, ok_text: str = "OK") -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    ok, cancel = (
        buttons.button(QDialogButtonBox.StandardButton.Ok),
        buttons.button(QDialogButtonBox.StandardButton.Cancel),
    )
    described(ok, ok_text, "Go ahead with what the form shows (Enter)").setText(ok_text)
    described(cancel, "Cancel", "Close the form, and change nothing (Esc)")
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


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
    try:
        output.check(path)
    except InputError as error:
        ask(parent, title, str(error))
        return None
    # The dialog asked only about the name as it was typed.
    if path != typed and path.exists():
        return (
            path
            if ask(parent, title, f"{path.name} exists. Replace it?", Button.Yes | Button.No) == Button.Yes
            else None
        )
    return path


def _folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folder = Path(str(QSettings().value("folder", documents)))
    return folder if folder.is_dir() else Path.home()


def remember_folder(chosen: str) -> Path | None:
    if chosen:
        QSettings().setValue("folder", str(Path(chosen).parent))
    return Path(chosen) if chosen else None
