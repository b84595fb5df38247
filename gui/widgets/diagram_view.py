"""The block diagram in the window."""

from collections.abc import Callable, Collection

from PySide6.QtCore import QBuffer, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPen, QResizeEvent, QShowEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView, QWidget

from core.files.disk import write_bytes, write_text
from core.files.outputs import DIAGRAM
from core.model.faults import InputError
from core.report.drawing import LIGHT, Drawing, Rect
from core.report.formats.svg import to_svg
from gui.widgets import theme
from gui.widgets.controls import action, described, tool_bar
from gui.widgets.layout import column
from gui.widgets.painting import paint_drawing
from gui.widgets.prompts import ask, choose_to_save

_SMALLEST_READABLE = 0.8
_SMALLEST = 0.62  # for what cannot wrap, such as a network
_MOST_PNG_PIXELS = 60_000_000


class _Canvas(QGraphicsView):
    block_clicked = Signal(str)
    zoom_asked = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self.setScene(QGraphicsScene(self))
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.AnchorUnderMouse)
        self.drawing = Drawing(1, 1, [])
        self.selected: Collection[str] = ()
        self.ink = "series0"
        self._pressed = QPointF()

    def boxes(self) -> list[Rect]:
        return [shape for shape in self.drawing.shapes if isinstance(shape, Rect) and shape.block]

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:  # type: ignore[override]
        painter.fillRect(rect, theme.colour("paper"))
        paint_drawing(painter, self.drawing, theme.colours(), rect)
        painter.setPen(QPen(theme.colour(self.ink), 3))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for box in self.boxes():
            if box.block in self.selected:
                painter.drawRoundedRect(QRectF(box.x, box.y, box.width, box.height), box.radius, box.radius)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        at = self.mapToScene(event.position().toPoint())
        hits = [box for box in self.boxes() if QRectF(box.x, box.y, box.width, box.height).contains(at)]
        if hits and (event.position() - self._pressed).manhattanLength() < 5:
            self.block_clicked.emit(hits[-1].block)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_asked.emit(1.0015 ** event.angleDelta().y())
        else:
            super().wheelEvent(event)


class DiagramView(QWidget):
    def __init__(self, draw: Callable[[float], Drawing]) -> None:
        """`draw` takes the width at which to wrap."""
        super().__init__()
        self.drawing = draw
        self.canvas = described(
            _Canvas(), "Block diagram", "Click a block to select its row. Ctrl and the wheel zoom; drag to pan."
        )
        self.block_clicked = self.canvas.block_clicked
        self._zoom: float | None = None  # none while it follows the view's size
        self.commands = [
            action(self, "Zoom In", "Enlarge the diagram", lambda: self.zoom(1.25), "Ctrl++"),
            action(self, "Zoom Out", "Shrink the diagram", lambda: self.zoom(0.8), "Ctrl+-"),
            action(self, "Fit", "Show the whole diagram", self.fit, "Ctrl+0"),
            action(self, "Save Picture…", "Save the diagram as SVG or PNG", self.save),
        ]
        self.setLayout(column(self.canvas, tool_bar("Diagram", self.commands), spacing=0))
        self.canvas.zoom_asked.connect(self.zoom)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        room = self.canvas.maximumViewportSize().width() - self.canvas.verticalScrollBar().sizeHint().width() - 2
        self.canvas.drawing = drawing = self.drawing(min(room / _SMALLEST_READABLE, max(room / 1.25, 940)))
        self.canvas.setSceneRect(0, 0, drawing.width, drawing.height)
        scale = self._zoom or min(
            max(self._scale_to_fit(), min(room / drawing.width, _SMALLEST_READABLE), _SMALLEST), 1.25
        )
        self.canvas.setTransform(QTransform.fromScale(scale, scale))
        self.canvas.viewport().update()

    def select(self, *blocks: str) -> None:
        self.canvas.selected = blocks
        for box in self.canvas.boxes():
            if box.block in blocks[:1]:
                self.canvas.ensureVisible(box.x, box.y, min(box.width, 160), min(box.height, 100), 0, 0)
        self.canvas.viewport().update()

    def zoom(self, factor: float) -> None:
        self._zoom = min(max(self.canvas.transform().m11() * factor, 0.05), 6)
        self.canvas.setTransform(QTransform.fromScale(self._zoom, self._zoom))

    def fit(self) -> None:
        self.zoom(self._scale_to_fit() / self.canvas.transform().m11())

    def save(self) -> None:
        path = choose_to_save(self, "Save Diagram", "diagram", DIAGRAM)
        if path is None:
            return
        drawing = self.drawing(940)
        try:
            if path.suffix.lower() == ".svg":
                write_text(path, to_svg(drawing, "Reliability block diagram"))
            else:
                picture = QBuffer()
                _image(drawing).save(picture, "PNG")  # type: ignore[call-overload]
                write_bytes(path, bytes(picture.data().data()))
        except InputError as error:
            ask(self, "The diagram was not saved", str(error))

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()

    def _scale_to_fit(self) -> float:
        size, drawing = self.canvas.maximumViewportSize(), self.canvas.drawing
        return min((size.width() - 4) / drawing.width, (size.height() - 4) / drawing.height)

    def forget_zoom(self) -> None:
        self._zoom = None
        self.refresh()
        self.canvas.ensureVisible(0, 0, 1, 1)


def _image(drawing: Drawing) -> QImage:
    scale = min(
        2, (_MOST_PNG_PIXELS / (drawing.width * drawing.height)) ** 0.5, 30_000 / max(drawing.width, drawing.height)
    )
    image = QImage(round(drawing.width * scale), round(drawing.height * scale), QImage.Format.Format_RGB32)
    image.fill(LIGHT["paper"])
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        paint_drawing(painter, drawing, LIGHT)
    return image
