"""Labels, buttons and actions, each with its name and its tooltip."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from html import escape
from typing import TypeVar

from PySide6.QtCore import QEvent, QObject, QRect, QSize, Qt, Signal
from PySide6.QtGui import QAction, QColor, QFocusEvent, QKeyEvent, QKeySequence, QPalette, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QToolBar,
    QToolButton,
    QWidget,
)

from gui.widgets import theme

Widget = TypeVar("Widget", bound=QWidget)


class Text(QLabel):
    """A label that never reads its text as markup, in a colour that follows the theme."""

    def __init__(
        self, text: str = "", tone: str = "plain", strong: bool = False, scale: float = 1, wrap: bool = True
    ) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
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
        role, ink = QPalette.ColorRole.WindowText, theme.colour(self.tone)
        if self.palette().color(QPalette.ColorGroup.Active, role) != ink:
            palette = QPalette()
            # Not for the disabled state, in which the text should fade.
            for state in (QPalette.ColorGroup.Active, QPalette.ColorGroup.Inactive):
                palette.setColor(state, role, ink)
            self.setPalette(palette)


class Field(QLineEdit):
    def event(self, event: QEvent) -> bool:
        # On X11 a field would take these for its own editing keys, two of which delete text.
        keys = QKeySequence(event.keyCombination()).toString() if isinstance(event, QKeyEvent) else ""
        if event.type() == QEvent.Type.ShortcutOverride and keys in ("Ctrl+D", "Ctrl+E", "Ctrl+K"):
            return False
        return super().event(event)


class Paragraphs(QPlainTextEdit):
    """A box for plain text that is as tall as its text, up to so many lines."""

    edited = Signal()  # and left

    def __init__(self, most_lines: int) -> None:
        super().__init__(tabChangesFocus=True)
        self.most_lines = most_lines
        self.textChanged.connect(self._fit)
        self._fit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if self.document().isModified():
            self.document().setModified(False)
            self.edited.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        room = QRect(0, 0, self.width() - 12, 0)
        height = self.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, self.toPlainText()[:2000]).height()
        lines = min(max(round(height / self.fontMetrics().lineSpacing()), 2), self.most_lines)
        self.setFixedHeight(lines * (self.fontMetrics().lineSpacing() + 1) + 14)


def tip(text: str) -> str:
    """Escapes text for a tooltip, which would otherwise read a user's text as markup."""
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
    box = described(QCheckBox(text), text, tooltip)
    box.setPalette(with_visible_boxes(QPalette()))
    return box


def with_visible_boxes(palette: QPalette) -> QPalette:
    """Changes a palette so that a check box's outline shows in the dark theme too."""
    palette.setColor(QPalette.ColorRole.Window, QColor("#c4cad2"))
    return palette


def action(
    parent: QWidget,
    text: str,
    tooltip: str,
    on_trigger: Callable[[], object],
    shortcut: str | QKeySequence.StandardKey = "",
    icon: str = "",
    checked: bool | None = None,
) -> QAction:
    """Makes a command. Several shortcuts have "; " between them. With `checked`, the command has a tick."""
    made = QAction(text, parent, checkable=checked is not None, checked=bool(checked))
    typed = QKeySequence.listFromString
    made.setShortcuts(typed(shortcut) if isinstance(shortcut, str) else QKeySequence.keyBindings(shortcut))
    keys = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setToolTip(f"{tooltip} ({keys})" if keys else tooltip)
    if icon:
        made.setIcon(theme.icon(icon, "good" if icon == "solve" else "plain"))
    made.triggered.connect(lambda: on_trigger())
    return made


def view_action(view: QWidget, text: str, hint: str, run: Callable[[], object], keys: str, icon: str = "") -> QAction:
    """Makes a command of the table or the diagram, which first ends any typing and gives that view the keyboard."""

    def finish_and_run() -> None:
        finish_typing()
        view.setFocus()
        run()

    made = action(view, text, hint, finish_and_run, keys, icon)
    made.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    return made


def separator(parent: QObject) -> QAction:
    made = QAction(parent)
    made.setSeparator(True)
    return made


def tool_bar(name: str, actions: Sequence[QAction | None], *icon_only: QAction) -> QToolBar:
    """Makes a toolbar of actions, in which None stands for a separator."""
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
            each.changed.connect(partial(_follow_name, tool))
            tool.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            if each.menu():
                tool.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
            if each in icon_only:
                tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
    return bar


def finish_typing() -> None:
    """Commits a half-typed cell or field, as leaving it would. Shortcuts and toolbar buttons take no focus."""
    if widget := QApplication.focusWidget():
        parent = widget.parentWidget()
        widget.clearFocus()
        (widget if widget.isVisible() or parent is None else parent).setFocus()


class Choice(QComboBox):
    def __init__(self, options: Mapping[str, str] | None = None) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.offer(options or {})

    def offer(self, options: Mapping[str, str]) -> None:
        """Sets the choices, from their texts by value, unless they are the same already."""
        if [(self.itemData(index), self.itemText(index)) for index in range(self.count())] != list(options.items()):
            self.clear()
            for value, text in options.items():
                self.addItem(text, value)

    def pick(self, value: object) -> None:
        self.setCurrentIndex(self.findData(value))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling past a setting must not change it


def _follow_name(tool: QToolButton) -> None:
    tool.setAccessibleName(tool.defaultAction().iconText())
