"""Questions that wait for an answer."""

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QMessageBox, QWidget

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
    """A message with the user's own names in it, kept as plain text."""
    box = QMessageBox(QMessageBox.Icon.Warning, title, text, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def choose_to_open(parent: QWidget, title: str, filters: str) -> Path | None:
    return _remember_folder(QFileDialog.getOpenFileName(parent, title, str(_folder()), filters)[0])


def choose_to_save(parent: QWidget, title: str, name: str, filters: dict[str, str]) -> Path | None:
    """`filters` has a description for each suffix, and the first is the default."""
    patterns = {f"{description} (*{suffix})": suffix for suffix, description in filters.items()}
    safe_name = "".join("-" if character in '\\/:*?"<>|' else character for character in name)
    chosen, pattern = QFileDialog.getSaveFileName(parent, title, str(_folder() / safe_name), ";;".join(patterns))
    path = _remember_folder(chosen)
    if path is None or path.suffix.lower() in filters:
        return path
    path = path.with_name(path.name + patterns.get(pattern, next(iter(filters))))
    # The dialog asked only about the name as it was typed.
    if path.exists() and ask(parent, title, f"{path.name} exists. Replace it?", Button.Yes | Button.No) != Button.Yes:
        return None
    return path


def _folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folder = Path(str(QSettings().value("folder", documents)))
    return folder if folder.is_dir() else Path.home()


def _remember_folder(chosen: str) -> Path | None:
    if chosen:
        QSettings().setValue("folder", str(Path(chosen).parent))
    return Path(chosen) if chosen else None
