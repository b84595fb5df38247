"""What the window opens on."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QAction, QFont, QIcon, QKeyEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QGridLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QSizePolicy,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

import resources
from core.files.json_text import read_json
from core.files.project_file import load
from core.report.figures.diagram import Editing, draw_diagram
from gui.document.files import recent_files
from gui.jobs.importing import Importing
from gui.widgets import theme
from gui.widgets.controls import Text, button, described, tip
from gui.widgets.items import Index, Role
from gui.widgets.layout import column, holding, row
from gui.widgets.painting import paint_drawing

_SECOND_LINE, _TARGET = (Role.UserRole + offset for offset in range(2))
_SYSTEMS = ("data-centre", "feed-water", "cooling-plant", "control-cabinet", "pump-station", "bridge")
_ABOUT = "Which parts, and how many spares of each, give the most reliable or cheapest system within your limits?"


class _SystemCard(QAbstractButton):
    """An example, with its diagram."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.project = load(resources.example_path(name))
        self.drawings = [draw_diagram(self.project, None, width, Editing(is_sketch=True)) for width in (420, 560, 760)]
        described(self, self.project.title, self.project.notes)
        self.setMinimumSize(180, 160)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.click() if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) else super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        line, inner = self.fontMetrics().height(), self.rect().adjusted(10, 8, -10, -6)
        picture = inner.adjusted(0, line + 2, 0, -3 * line)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.colour("series0" if self.underMouse() or self.hasFocus() else "rule"))
            painter.setBrush(theme.colour("paper"))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            painter.setPen(theme.colour("quiet"))
            about = inner.adjusted(0, inner.height() - 3 * line, 0, 0)
            summary = self.project.notes.partition("\n")[0].partition(" Made-up")[0]
            painter.drawText(about, Qt.TextFlag.TextWordWrap, summary)
            font = self.font()
            font.setBold(True)
            painter.setFont(font)
            painter.setPen(theme.colour("series0"))
            title = painter.fontMetrics().elidedText(self.project.title, Qt.TextElideMode.ElideRight, inner.width())
            painter.drawText(inner, 0, title)
            scales = [min(picture.width() / each.width, picture.height() / each.height) for each in self.drawings]
            scale, drawing = max(scales), self.drawings[scales.index(max(scales))]
            painter.translate(picture.center())
            painter.scale(scale, scale)
            painter.translate(-drawing.width / 2, -drawing.height / 2)
            paint_drawing(painter, drawing, theme.colours())


class _TwoLines(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, 2 * option.fontMetrics.height() + 14)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        painter.save()
        if option.state & (QStyle.StateFlag.State_MouseOver | QStyle.StateFlag.State_HasFocus):
            painter.fillRect(option.rect, theme.colour("panel"))
        top, height = option.rect.top() + 7, option.fontMetrics.height()
        for number, (role, ink) in enumerate([(Role.DisplayRole, "series0"), (_SECOND_LINE, "quiet")]):
            font = QFont(option.font)
            font.setBold(number == 0)
            painter.setFont(font)
            painter.setPen(theme.colour(ink))
            line = QRect(option.rect.left() + 10, top + number * height, option.rect.width() - 20, height)
            text = painter.fontMetrics().elidedText(index.data(role), Qt.TextElideMode.ElideRight, line.width())
            painter.drawText(line, 0, text)
        painter.restore()


class _Links(QListWidget):
    def __init__(self, name: str, tooltip: str, on_choose: Callable[[str], None]) -> None:
        super().__init__()
        described(self, name, tooltip)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        self.setMinimumHeight(100)
        self.setItemDelegate(_TwoLines(self))
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        for chosen in (self.itemClicked, self.itemActivated):
            chosen.connect(lambda item: on_choose(item.data(_TARGET)) if self.isVisible() else None)

    def sizeHint(self) -> QSize:
        return QSize(200, 110)

    def add(self, title: str, about: str, target: str) -> None:
        item = QListWidgetItem(title, self)
        item.setData(_SECOND_LINE, about.partition("\n")[0])
        item.setData(_TARGET, target)
        item.setToolTip(tip(about))


class StartPage(QWidget):
    def __init__(self, importing: Importing, starts: Sequence[QAction]) -> None:
        super().__init__()
        files = importing.files
        logo = QLabel()
        logo.setPixmap(QIcon(str(resources.icon_path("ninefold"))).pixmap(56))
        title = column(Text("Ninefold", strong=True, scale=2), Text(_ABOUT, "quiet"), spacing=0)
        heading = row(logo, title, spacing=14, grow=title)
        self.buttons = [button(start.text().replace("&", ""), start.toolTip(), start.trigger) for start in starts]
        for each, start in zip(self.buttons, starts, strict=True):
            each.setIcon(start.icon())
            each.setMinimumHeight(34)
        self.recent = _Links("Recent projects", "Click a project to open it.", files.open)
        self.none_recent = Text("Projects that you save or open will be listed here.", "quiet")
        hint = "Click an example to open a copy of it."
        self.papers = _Links("Examples from papers", hint, files.open_example)
        self.examples = _Links(
            "More examples",
            hint,
            lambda name: files.open_example(name) if name else importing.from_file(resources.SAMPLE_LIST),
        )
        self.examples.add("A spreadsheet to import", "The tutorial's pump house. Made-up figures.", "")
        self.systems, grid = {name: _SystemCard(name) for name in _SYSTEMS}, QGridLayout()
        for number, (name, card) in enumerate(self.systems.items()):
            card.clicked.connect(lambda _=False, name=name: files.open_example(name))
            grid.addWidget(card, *divmod(number, 3))
        for name in resources.known_answers():
            if name not in _SYSTEMS:
                example = read_json(resources.example_path(name))
                group = self.papers if "\nData" in example["notes"] else self.examples
                group.add(example["title"], example["notes"], name)
        tutorial = Text("New here? F1 opens a five-minute tutorial.", "quiet")
        recent = Text("Recent", strong=True), self.none_recent, self.recent
        left = column(Text("Start", strong=True), *self.buttons, tutorial, Text(), *recent, None, spacing=6)
        left.setStretchFactor(self.recent, 1000)
        lists = row(
            column(Text("From published papers", strong=True), self.papers),
            column(Text("More examples", strong=True), self.examples),
        )
        right = column(Text("Open an example system (made-up figures)", strong=True), grid, lists, spacing=6)
        right.setStretchFactor(grid, 3)
        right.setStretchFactor(lists, 1)
        sides = row(left, right, spacing=26)
        sides.setStretch(0, 1)
        sides.setStretch(1, 4)
        page = holding(column(heading, sides, margin=16, spacing=14))
        page.setMaximumWidth(1400)
        layout = row(None, page, None)
        layout.setStretchFactor(page, 1000)
        self.setLayout(layout)

    def showEvent(self, event: QShowEvent) -> None:
        self.recent.clear()
        for path in filter(Path.exists, recent_files()):
            self.recent.add(path.stem, str(path.parent), str(path))
        self.recent.setVisible(self.recent.count() > 0)
        self.none_recent.setVisible(self.recent.count() == 0)
