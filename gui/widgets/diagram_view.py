"""The block diagram in the window."""

from collections.abc import Callable, Collection

from PySide6.QtCore import QBuffer, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPen, QResizeEvent, QShowEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView, QWidget

from core.files.disk import write_bytes, write_text
from core.files.outputs import DIAGRAM
from core.report.drawing import LIGHT, Box, Drawing
from core.report.formats.svg import to_svg
from core.support.interruption import without_collecting
from gui.widgets import theme
from gui.widgets.controls import action, described, tool_bar
from gui.widgets.layout import column
from gui.widgets.painting import paint_drawing
from gui.widgets.prompts import choose_to_save, telling_faults

_BORDER = 6
_LARGEST = 1.25
_SMALLEST = 0.62  # for what cannot wrap, such as a network
_MOST_PNG_PIXELS = 60_000_000


def rect_of(box: Box) -> QRectF:
    return QRectF(box.x, box.y, box.width, box.height)


class Canvas(QGraphicsView):
    """A diagram that wraps to the view's width, and can be zoomed, panned and saved."""

    moved = Signal()
    readable = 0.8  # the least scale that it takes by itself, if it can wrap

    def __init__(self, draw: Callable[[float], Drawing]) -> None:
        """Takes a function that draws the diagram, given the width at which to wrap."""
        super().__init__()
        self.setScene(QGraphicsScene(self))
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.AnchorUnderMouse)
        self.draw, self.drawing = draw, Drawing(1, 1, [])
        self.boxes: list[Box] = []
        self._zoom: float | None = None  # none while it follows the view's size
        self.commands = [
            action(self, "Zoom In", "Enlarge the diagram", lambda: self.zoom(1.25), "Ctrl++", "zoom-in"),
            action(self, "Zoom Out", "Shrink the diagram", lambda: self.zoom(0.8), "Ctrl+-", "zoom-out"),
            action(self, "Fit", "Show the whole diagram", self.fit, "Ctrl+0"),
            action(self, "Save Picture…", "Save the diagram as SVG or PNG", self.save),
        ]

    @property
    def scale_now(self) -> float:
        return self.transform().m11()

    @without_collecting()  # the old drawing goes as the new one comes, so there is nothing to collect
    def refresh(self) -> None:
        if not self.isVisible():
            return
        room = self.maximumViewportSize().width() - self.verticalScrollBar().sizeHint().width() - 2 - 2 * _BORDER
        drawing = self.draw(min(room / self.readable, max(room / _LARGEST, 1200)))
        if drawing is not self.drawing:
            self.show_drawing(drawing)
        fitting = max(self._scale_to_fit(), min(room / drawing.width, self.readable), _SMALLEST)
        self._set_scale(self._zoom or min(fitting, _LARGEST))

    def show_drawing(self, drawing: Drawing) -> None:
        self.drawing, self.boxes = drawing, [spot for spot in drawing.spots if isinstance(spot, Box)]
        self.setSceneRect(-_BORDER, -_BORDER, drawing.width + 2 * _BORDER, drawing.height + 2 * _BORDER)
        self.viewport().update()

    def show_box(self, box: Box) -> None:
        self.ensureVisible(box.x, box.y, min(box.width, 160), min(box.height, 100), 16, 30)

    def zoom(self, factor: float) -> None:
        self._zoom = min(max(self.scale_now * factor, 0.05), 6)
        self._set_scale(self._zoom)

    def fit(self) -> None:
        self.zoom(self._scale_to_fit() / self.scale_now)
        if self._zoom and self._zoom >= self.readable:
            self.forget_zoom()

    def forget_zoom(self) -> None:
        self._zoom = None
        self.refresh()
        self.ensureVisible(0, 0, 1, 1)

    def picture(self) -> Drawing:
        return self.draw(940)

    def save(self) -> None:
        path = choose_to_save(self, "Save Diagram", "diagram", DIAGRAM)
        if path is None:
            return
        with telling_faults(self, "The diagram was not saved"):
            if path.suffix.lower() == ".svg":
                write_text(path, to_svg(self.picture(), "Reliability block diagram"))
            else:
                picture = QBuffer()
                _image(self.picture()).save(picture, "PNG")  # type: ignore[call-overload]
                write_bytes(path, bytes(picture.data().data()))

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:  # type: ignore[override]
        painter.fillRect(rect, theme.colour("paper"))
        paint_drawing(painter, self.drawing, theme.colours(), rect)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(1.0015 ** event.angleDelta().y())
        else:
            super().wheelEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.refresh()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self.moved.emit()

    def _set_scale(self, scale: float) -> None:
        if scale != self.scale_now:
            self.setTransform(QTransform.fromScale(scale, scale))
        self.moved.emit()

    def _scale_to_fit(self) -> float:
        size, scene = self.maximumViewportSize(), self.sceneRect()
        return min((size.width() - 4) / max(scene.width(), 1), (size.height() - 4) / max(scene.height(), 1))


class _LitCanvas(Canvas):
    block_clicked = Signal(str)

    def __init__(self, draw: Callable[[float], Drawing], ink: str) -> None:
        super().__init__(draw)
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        self.selected: Collection[str] = ()
        self.ink, self._pressed = ink, QPointF()

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:  # type: ignore[override]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(theme.colour(self.ink), 3))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for box in self.boxes:
            if box.name in self.selected and box.kind != "system":
                painter.drawRoundedRect(rect_of(box), 4, 4)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        at = self.mapToScene(event.position().toPoint())
        hits = [box for box in self.boxes if rect_of(box).contains(at)]
        if hits and (event.position() - self._pressed).manhattanLength() < 5:
            self.block_clicked.emit(hits[-1].name)


class DiagramView(QWidget):
    """A diagram to look at, in which blocks can be lit."""

    def __init__(self, draw: Callable[[float], Drawing], ink: str = "series0") -> None:
        super().__init__()
        self.canvas = described(_LitCanvas(draw, ink), "Block diagram", "Ctrl and the wheel zoom; drag to pan.")
        self.block_clicked, self.refresh = self.canvas.block_clicked, self.canvas.refresh
        commands = self.canvas.commands
        for command in commands:
            command.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.addActions(commands)
        self.setLayout(column(self.canvas, tool_bar("Diagram", commands, *commands[:2]), spacing=0))

    def select(self, *blocks: str) -> None:
        self.canvas.selected = blocks
        for box in self.canvas.boxes:
            if box.name in blocks[:1]:
                self.canvas.show_box(box)
        self.canvas.viewport().update()


def _image(drawing: Drawing) -> QImage:
    for_area = (_MOST_PNG_PIXELS / (drawing.width * drawing.height)) ** 0.5
    scale = min(2, for_area, 30_000 / max(drawing.width, drawing.height))
    image = QImage(round(drawing.width * scale), round(drawing.height * scale), QImage.Format.Format_RGB32)
    image.fill(LIGHT["paper"])
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        paint_drawing(painter, drawing, LIGHT)
    return image
