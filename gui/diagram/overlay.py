"""What the editor draws over the diagram."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from core.report.drawing import Point
from gui.diagram.spots import HANDLE_RADIUS, Fold, Handle
from gui.widgets import theme
from gui.widgets.diagram_view import rect_of

_ACCENT = "series0"


def _ink(painter: QPainter, width: float, colour: str = _ACCENT, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> None:
    painter.setPen(QPen(theme.colour(colour), width, style, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin))
    painter.setBrush(Qt.BrushStyle.NoBrush)


def outline(painter: QPainter, rect: QRectF, width: float = 2.5) -> None:
    _ink(painter, width)
    painter.drawRoundedRect(rect, 5, 5)


def band(painter: QPainter, rect: QRectF) -> None:
    tint = theme.colour(_ACCENT)
    tint.setAlpha(35)
    _ink(painter, 1)
    painter.setBrush(tint)
    painter.drawRect(rect)


def line(painter: QPainter, points: Sequence[Point], width: float, dashed: bool = False) -> None:
    _ink(painter, width, style=Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
    painter.drawPolyline([QPointF(*point) for point in points])


def plus(painter: QPainter, handle: Handle, is_under_pointer: bool) -> None:
    _ink(painter, 1.2)
    painter.setBrush(theme.colour(_ACCENT if is_under_pointer else "paper"))
    painter.drawEllipse(handle.centre, HANDLE_RADIUS, HANDLE_RADIUS)
    _ink(painter, 1.6, "paper" if is_under_pointer else _ACCENT)
    for arm in (QPointF(3.5, 0), QPointF(0, 3.5)):
        painter.drawLine(handle.centre - arm, handle.centre + arm)


def chevron(painter: QPainter, fold: Fold, is_under_pointer: bool) -> None:
    _ink(painter, 1.6, _ACCENT if is_under_pointer else "quiet")
    corners = ((-2, -4), (2, 0), (-2, 4)) if fold.box.kind == "folded" else ((-4, -2), (0, 2), (4, -2))
    painter.drawPolyline([fold.centre + QPointF(*corner) for corner in corners])


def insertion(painter: QPainter, handle: Handle) -> None:
    """Paints a bar along the side of a block where the dragged blocks would go."""
    _ink(painter, 5)
    rect = rect_of(handle.box).adjusted(-7, -6, 7, 6)
    sides = {
        "before": (rect.topLeft(), rect.bottomLeft()),
        "after": (rect.topRight(), rect.bottomRight()),
        "above": (rect.topLeft(), rect.topRight()),
        "below": (rect.bottomLeft(), rect.bottomRight()),
    }
    painter.drawLine(QLineF(*sides[handle.side]))
