"""Light and dark, and the colours and icons that follow them."""

from collections.abc import Mapping

from PySide6.QtCore import QByteArray, QRect, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QIconEngine, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

import resources
from core.report.drawing import DARK, LIGHT

THEMES = {"system": "The Desktop's Theme", "light": "&Light Theme", "dark": "&Dark Theme"}


def colours() -> Mapping[str, str]:
    return DARK if QApplication.palette().base().color().lightness() < 128 else LIGHT


def colour(name: str) -> QColor:
    return QColor(colours()[name])


def apply(name: str) -> None:
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("Fusion")
    # A palette with nothing set hands every colour back to the system.
    QApplication.setPalette(_palette(DARK if name == "dark" else LIGHT) if name in ("light", "dark") else QPalette())


def icon(name: str, tone: str = "plain") -> QIcon:
    return QIcon(_LineIcon(name, tone))


def _palette(scheme: Mapping[str, str]) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(scheme["panel"]), QColor(scheme["panel"]))
    for name, roles in {
        "paper": (role.Base, role.ToolTipBase),
        "panel": (role.AlternateBase,),
        "plain": (role.Text, role.WindowText, role.ButtonText, role.ToolTipText),
        "quiet": (role.PlaceholderText,),
        "series0": (role.Link, role.Accent),
    }.items():
        for each in roles:
            palette.setColor(each, QColor(scheme[name]))
    palette.setColor(role.Highlight, QColor(LIGHT["series0"]))
    palette.setColor(role.HighlightedText, QColor("white"))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor("#848b95"))
    return palette


class _LineIcon(QIconEngine):
    """An icon that takes the theme's colour each time that it is painted."""

    def __init__(self, name: str, tone: str) -> None:
        super().__init__()
        self.name, self.tone = name, tone
        self._pixmaps: dict[object, QPixmap] = {}
        self.source = resources.icon_path(name).read_text(encoding="utf-8")

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        ink = "#8d949e" if mode == QIcon.Mode.Disabled else colours()[self.tone]
        QSvgRenderer(QByteArray(self.source.replace("currentColor", ink).encode())).render(painter, rect)

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        key = size.width(), size.height(), mode, colours()[self.tone]
        if key not in self._pixmaps:
            self._pixmaps[key] = pixmap = QPixmap(size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                self.paint(painter, pixmap.rect(), mode, state)
        return self._pixmaps[key]

    def clone(self) -> QIconEngine:
        return _LineIcon(self.name, self.tone)
