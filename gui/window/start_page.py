"""What the window opens on."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QAction, QFont, QIcon, QPainter, QShowEvent
from PySide6.QtWidgets import (
    QLabel,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

import resources
from core.files.json_text import read_json
from gui.document.files import Files, recent_files
from gui.widgets import theme
from gui.widgets.controls import Text, button, described, tip
from gui.widgets.items import Index, Role
from gui.widgets.layout import column, holding, row

_SECOND_LINE, _TARGET, _ASIDE = (Role.UserRole + offset for offset in range(3))


class _TwoLines(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, 2 * option.fontMetrics.height() + 14)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        painter.save()
        if option.state & (QStyle.StateFlag.State_MouseOver | QStyle.StateFlag.State_HasFocus):
            painter.fillRect(option.rect, theme.colour("panel"))
        height = option.fontMetrics.height()
        for number, (role, ink) in enumerate([(Role.DisplayRole, "series0"), (_SECOND_LINE, "quiet")]):
            font = QFont(option.font)
            font.setBold(number == 0)
            painter.setFont(font)
            painter.setPen(theme.colour(ink))
            line = QRect(
                option.rect.left() + 10, option.rect.top() + 7 + number * height, option.rect.width() - 20, height
            )
            painter.drawText(
                line, 0, painter.fontMetrics().elidedText(index.data(role), Qt.TextElideMode.ElideRight, line.width())
            )
        painter.drawText(option.rect.adjusted(0, 7, -10, 0), Qt.AlignmentFlag.AlignRight, index.data(_ASIDE))
        painter.restore()


class _Links(QListWidget):
    def __init__(self, name: str, tooltip: str, on_choose: Callable[[str], None]) -> None:
        super().__init__()
        described(self, name, tooltip)
        self.setItemDelegate(_TwoLines(self))
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        for chosen in (self.itemClicked, self.itemActivated):
            chosen.connect(lambda item: on_choose(item.data(_TARGET)) if self.isVisible() else None)

    def add(self, title: str, about: str, target: str, aside: str = "") -> None:
        item = QListWidgetItem(title, self)
        item.setData(_SECOND_LINE, about.partition("\n")[0])
        item.setData(_TARGET, target)
        item.setData(_ASIDE, aside)
        item.setToolTip(tip(about))


class StartPage(QWidget):
    def __init__(self, files: Files, starts: Sequence[QAction]) -> None:
        super().__init__()
        logo = QLabel()
        logo.setPixmap(QIcon(str(resources.icon_path("ninefold"))).pixmap(56))
        about = (
            "Which parts, and how many spares of each, give the most reliable or cheapest system within your limits?"
        )
        heading = row(
            logo,
            column(Text("Ninefold", strong=True, scale=2), Text(about, "quiet", wrap=False), spacing=0),
            None,
            spacing=14,
        )
        self.buttons = [button(start.text().replace("&", ""), start.toolTip(), start.trigger) for start in starts]
        for each, start in zip(self.buttons, starts, strict=True):
            each.setIcon(start.icon())
            each.setMinimumHeight(34)
        self.recent = _Links("Recent projects", "Click a project to open it.", files.open)
        self.none_recent = Text("Projects that you save or open will be listed here.", "quiet")
        self.examples = _Links(
            "Examples", "Click an example to open a copy of it, then press Solve.", files.open_example
        )
        for name in resources.known_answers():
            example = read_json(resources.example_path(name))
            self.examples.add(example["title"], example["notes"], name, aside=name)
        left = column(
            Text("Start", strong=True),
            *self.buttons,
            Text("New here? F1 opens a five-minute tutorial.", "quiet"),
            Text(),
            Text("Recent", strong=True),
            self.none_recent,
            self.recent,
            spacing=6,
        )
        left.setStretchFactor(self.recent, 1000)
        left.addStretch(1)
        sides = row(
            left,
            column(Text("Examples: click one, then press Solve", strong=True), self.examples, spacing=6),
            spacing=30,
        )
        sides.setStretch(0, 1)
        sides.setStretch(1, 2)
        page = holding(column(heading, sides, margin=20, spacing=20))
        page.setMaximumWidth(1050)
        layout = row(None, page, None)
        layout.setStretchFactor(page, 1000)
        self.setLayout(layout)

    def showEvent(self, event: QShowEvent) -> None:
        self.recent.clear()
        for path in filter(Path.exists, recent_files()):
            self.recent.add(path.stem, str(path.parent), str(path))
        self.recent.setVisible(self.recent.count() > 0)
        self.none_recent.setVisible(self.recent.count() == 0)
