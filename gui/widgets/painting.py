"""Drawings on a QPainter."""

from collections.abc import Iterator, Mapping
from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontDatabase, QFontMetricsF, QGuiApplication, QPainter, QPen

import resources
from core.report.drawing import Drawing, Label, Path, Shape
from core.report.formats.svg import FONTS

# Text is set large and scaled down, since fonts come in whole pixels and would not zoom evenly.
_SET_SIZE = 64
_SMALLEST_LETTER = 3.5  # in the device's dots: less would only be a smudge, and slow


def paint_drawing(
    painter: QPainter, drawing: Drawing, colours: Mapping[str, str], visible: QRectF | None = None
) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    smallest = _SMALLEST_LETTER / painter.transform().m11()
    for shape in drawing.shapes if visible is None else _within(drawing, visible):
        if isinstance(shape, Label):
            if shape.size >= smallest:
                paint_label(painter, shape, colours)
            continue
        pen = QPen(Qt.PenStyle.NoPen)
        if shape.stroke:
            pen = QPen(QColor(colours[shape.stroke]), shape.width if isinstance(shape, Path) else 1)
            pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
            pen.setStyle(Qt.PenStyle.DashLine if shape.dashed else Qt.PenStyle.SolidLine)
        painter.setPen(pen)
        painter.setBrush(QBrush(QColor(colours[shape.fill])) if shape.fill else Qt.BrushStyle.NoBrush)
        if isinstance(shape, Path):
            (painter.drawPolygon if shape.fill else painter.drawPolyline)([QPointF(*point) for point in shape.points])
        else:
            painter.drawRoundedRect(QRectF(shape.x, shape.y, shape.width, shape.height), shape.radius, shape.radius)


def ensure_fonts() -> bool:
    """Loads the spare font on a system that has none, and says whether there is any font to draw with."""
    for path in () if _has_letters() else resources.spare_fonts():
        font = QGuiApplication.font()
        font.setFamilies(QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(str(path))))
        QGuiApplication.setFont(font)
    return _has_letters()


def _has_letters() -> bool:
    # Qt lists families such as "Sans Serif" even when no font stands behind them.
    return QFontMetricsF(QGuiApplication.font()).inFont("A")


@cache
def font_for(bold: bool) -> QFont:
    font = QFont(FONTS.split(", "))
    font.setPixelSize(_SET_SIZE)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


@lru_cache(maxsize=20_000)
def measured_width(text: str, size: float, bold: bool = False) -> float:
    return QFontMetricsF(font_for(bold)).horizontalAdvance(text) * size / _SET_SIZE


def paint_label(painter: QPainter, label: Label, colours: Mapping[str, str]) -> None:
    share = {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
    painter.save()
    painter.translate(label.x, label.y)
    painter.rotate(-90 * label.upright)
    painter.scale(label.size / _SET_SIZE, label.size / _SET_SIZE)
    painter.setFont(font_for(label.bold))
    painter.setPen(QColor(colours[label.colour]))
    painter.drawText(QPointF(-share * measured_width(label.text, _SET_SIZE, label.bold) if share else 0, 0), label.text)
    painter.restore()


def _within(drawing: Drawing, visible: QRectF) -> Iterator[Shape]:
    left, top, right, bottom = visible.left() - 3, visible.top() - 3, visible.right() + 3, visible.bottom() + 3
    for shape in drawing.shapes:
        if isinstance(shape, Label):
            reach = len(shape.text) * shape.size
            shows = top <= shape.y <= bottom + shape.size and left - reach <= shape.x <= right + reach
        elif isinstance(shape, Path):
            across, down = zip(*shape.points, strict=True)
            shows = min(down) <= bottom and max(down) >= top and min(across) <= right and max(across) >= left
        else:
            shows = top - shape.height <= shape.y <= bottom and left - shape.width <= shape.x <= right
        if shows:
            yield shape
