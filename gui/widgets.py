"""Small widgets and habits that the whole window shares."""

from collections.abc import Callable, Sequence
from html import escape
from typing import TypeVar

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction, QColor, QKeySequence, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QToolBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from gui import theme

Widget = TypeVar("Widget", bound=QWidget)
Button = QMessageBox.StandardButton


class Text(QLabel):
    """A label that never reads its text as markup, in a colour that follows the theme."""

    def __init__(
        self, text: str = "", tone: str = "plain", strong: bool = False, scale: float = 1, wrap: bool = True
    ) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        font = self.font()
        font.setBold(strong)
        font.setPointSizeF(font.pointSizeF() * scale)
        self.setFont(font)
        self.say(text, tone)

    def say(self, text: str, tone: str | None = None) -> None:
        self.tone: str = tone or self.tone
        self.setText(text)
        self._tint()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._tint()
        super().changeEvent(event)

    def _tint(self) -> None:
        if self.palette().windowText().color() != (ink := theme.colour(self.tone)):
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.WindowText, ink)
            self.setPalette(palette)


def tip(text: str) -> str:
    """For a tooltip, which would otherwise read a user's text as markup."""
    return f"<p>{escape(text)}</p>".replace("\n", "<br>") if text else ""


def described(widget: Widget, name: str, tooltip: str) -> Widget:
    widget.setAccessibleName(name)
    widget.setToolTip(tip(tooltip))
    return widget


def button(text: str, tooltip: str, on_click: Callable[[], object]) -> QPushButton:
    pushed = described(QPushButton(text.replace("&", "&&")), text, tooltip)
    pushed.setAutoDefault(False)
    pushed.clicked.connect(lambda: on_click())
    return pushed


def check_box(text: str, tooltip: str) -> QCheckBox:
    box, palette = described(QCheckBox(text), text, tooltip), QPalette()
    # The style darkens this colour for the box's outline, which would otherwise vanish in the dark theme.
    palette.setColor(QPalette.ColorRole.Window, QColor("#c4cad2"))
    box.setPalette(palette)
    return box


def action(
    parent: QWidget,
    text: str,
    tooltip: str,
    on_trigger: Callable[[], object],
    shortcut: str | QKeySequence.StandardKey = "",
    icon: str = "",
) -> QAction:
    made = QAction(text, parent)
    made.setShortcuts([QKeySequence(shortcut)] if isinstance(shortcut, str) else QKeySequence.keyBindings(shortcut))
    keys = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setToolTip(f"{tooltip} ({keys})" if keys else tooltip)
    if icon:
        made.setIcon(theme.icon(icon, "good" if icon == "solve" else "plain"))
    made.triggered.connect(lambda: on_trigger())
    return made


def tool_bar(name: str, actions: Sequence[QAction | None], *icon_only: QAction) -> QToolBar:
    """None is a separator."""
    bar = QToolBar(name, movable=False, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    bar.setIconSize(QSize(16, 16))
    bar.setAccessibleName(name)
    for each in actions:
        if each is None:
            bar.addSeparator()
            continue
        bar.addAction(each)
        if isinstance(tool := bar.widgetForAction(each), QToolButton):
            tool.setAccessibleName(each.iconText())
            tool.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            if each in icon_only:
                tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
    return bar


def column(*items: QWidget | QLayout | None, margin: int = 0, spacing: int = 4) -> QBoxLayout:
    """None is a stretch."""
    return _filled(QVBoxLayout(), items, margin, spacing)


def row(*items: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, margin, spacing)


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(content)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area


def clear(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def ok_cancel(dialog: QDialog, ok_text: str = "") -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    if ok_text:
        buttons.button(QDialogButtonBox.StandardButton.Ok).setText(ok_text)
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


def finish_typing() -> None:
    """Commits a half-typed cell or field, as leaving it would. Shortcuts and toolbar buttons take no focus."""
    if widget := QApplication.focusWidget():
        parent = widget.parentWidget()
        widget.clearFocus()
        (widget if widget.isVisible() or parent is None else parent).setFocus()


def _filled(layout: QBoxLayout, items: tuple[QWidget | QLayout | None, ...], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item)
        else:
            layout.addLayout(item)
    return layout
