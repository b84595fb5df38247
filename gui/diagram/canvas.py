"""The pointer and the arrow keys on the diagram. It selects, and asks for each edit by a signal."""

from dataclasses import dataclass

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication, QToolTip

from core.model.faults import Place
from core.report.drawing import Box, Drawing, End, Route
from gui.diagram import overlay
from gui.diagram.content import Content
from gui.diagram.spots import Fold, Handle, NewLink, Spots
from gui.document.draft import SYSTEM, find, is_within
from gui.widgets.controls import tip
from gui.widgets.diagram_view import Canvas, rect_of

Target = Handle | Fold | End | Route | Box | None
Key, Held = Qt.Key, Qt.KeyboardModifier
_ARROWS = {Key.Key_Left: (-1, False), Key.Key_Right: (1, False), Key.Key_Up: (-1, True), Key.Key_Down: (1, True)}


@dataclass
class _Drag:
    target: Target
    pressed: QPoint
    start: QPointF
    is_panning: bool
    selected_before: list[Place]
    now: QPointF | None = None  # none until the pointer has really moved
    drop: Handle | NewLink | None = None


class EditCanvas(Canvas):
    add_asked = Signal(object, str)  # beside which block, and on which side
    move_asked = Signal(object, str)
    link_asked = Signal(object, str, str)
    rename_asked = Signal()
    menu_asked = Signal(QPoint)
    picked = Signal()  # the user has chosen blocks, a link or nothing here
    hinted = Signal(str)
    redrawn = Signal()
    readable = 0.9

    def __init__(self, content: Content) -> None:
        super().__init__(content.drawing)
        self.content, self.selection = content, content.document.selection
        self.spots = Spots(self.drawing)
        self.link: Route | None = None  # the selected one
        self._hovered: Box | None = None
        self._under: Target = None
        self._drag: _Drag | None = None
        self.viewport().setMouseTracking(True)
        self.selection.changed.connect(self._follow_selection)

    @property
    def selected(self) -> list[Box]:
        boxes = (self.spots.by_place.get(place) for place in self.selection.blocks)
        return [] if self.link else [box for box in boxes if box and box.kind != "system"]

    def picture(self) -> Drawing:
        return self.content.picture()

    def show_drawing(self, drawing: Drawing) -> None:
        super().show_drawing(drawing)
        self.spots, self._hovered, self._under = Spots(drawing), None, None
        if link := self.link:
            self.link = self.route_between(link.network, link.source, link.target)
        self.redrawn.emit()

    def route_between(self, network: Place, *ends: str) -> Route | None:
        routes = (route for route in self.spots.routes if route.network == network)
        return next((route for route in routes if {route.source, route.target} == set(ends)), None)

    def pick(self, places: list[Place], link: Route | None = None) -> None:
        self.selection.choose([link.network] if link else places)
        self.link = link
        self.viewport().update()
        self.picked.emit()

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:  # type: ignore[override]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for fold in self.spots.folds:
            if rect.adjusted(-9, -9, 9, 9).contains(fold.centre):
                overlay.chevron(painter, fold, fold == self._under)
        for box in self.selected:
            overlay.outline(painter, rect_of(box))
        for route, width in ((self._under, 2), (self.link, 3.5)):
            if isinstance(route, Route):
                overlay.line(painter, route.points, width)
        if self._drag and self._drag.now is not None:
            self._paint_drag(painter, self._drag, self._drag.now)
            return
        for handle in self._handles():
            overlay.plus(painter, handle, handle == self._under)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at, button = self.mapToScene(event.position().toPoint()), event.button()
        if self._drag or button == Qt.MouseButton.RightButton:
            return
        target, is_panning = self._target_at(at), button != Qt.MouseButton.LeftButton
        self._drag = _Drag(target, event.position().toPoint(), at, is_panning, self.selection.blocks)
        is_plain = not is_panning and not _extends(event)
        if isinstance(target, Box) and is_plain and self.spots.is_grip(target, at) and target not in self.selected:
            self.pick([target.place])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        position, drag = event.position().toPoint(), self._drag
        if drag is None:
            self._hover(self.mapToScene(position))
        elif drag.is_panning:
            step, drag.pressed = drag.pressed - position, position
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() + step.x())
            self.verticalScrollBar().setValue(self.verticalScrollBar().value() + step.y())
        elif drag.now is not None or (position - drag.pressed).manhattanLength() >= QApplication.startDragDistance():
            self._drag_to(drag, self.mapToScene(position), event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self._drag = self._drag, None
        if drag is None or drag.is_panning:
            return
        has_missed = drag.now is not None and not drag.drop and not self._is_banding(drag)
        self.hinted.emit(f"Nothing has changed. {self._how_to_drop(drag)}" if has_missed else "")
        if isinstance(drag.drop, NewLink):
            self.link_asked.emit(*drag.drop[:3])
        elif drag.drop:
            self.move_asked.emit(drag.drop.box.place, drag.drop.side)
        elif drag.now is None:
            self._click(drag.target, _extends(event))
        elif self._is_banding(drag):
            self.picked.emit()
        self.viewport().update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        at = self.mapToScene(event.position().toPoint())
        target = self._target_at(at)
        if event.button() != Qt.MouseButton.LeftButton or _extends(event) or not isinstance(target, Box | None):
            self.mousePressEvent(event)
        elif target and self.spots.is_grip(target, at):
            self.pick([target.place])
            self.rename_asked.emit()
        else:
            self.add_asked.emit(target.place if target else SYSTEM, "inside")

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            target = self._target_at(self.mapToScene(event.pos()))
            target = target.box if isinstance(target, Handle | Fold) else target
            if not (isinstance(target, Box) and target.place in self.selection.blocks):
                self._click(target, extends=False)
        self.menu_asked.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        blocks = self.selection.blocks
        if event.key() == Key.Key_Escape:
            if self._drag is None:
                self.pick([blocks[0][:-2]] if blocks and len(blocks[0]) > 3 else [])
            self._drag = None
            self.viewport().update()
        elif event.key() in _ARROWS and event.modifiers() & Held.ShiftModifier and blocks and blocks[-1] != SYSTEM:
            sibling = (*blocks[-1][:-1], int(blocks[-1][-1]) + _ARROWS[Key(event.key())][0])
            if sibling in self.spots.by_place:
                self.pick(blocks[:-1] if sibling in blocks else [*blocks, sibling])
        elif event.key() in _ARROWS:
            if box := self.spots.neighbour(blocks[-1] if blocks else None, *_ARROWS[Key(event.key())]):
                self.pick([box.place])
        else:
            super().keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._hovered = self._under = None
            self.hinted.emit("")
            self.viewport().update()
        elif isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), tip(self._explained(self._under)), self)
            return True
        return super().viewportEvent(event)

    def _handles(self) -> list[Handle]:
        selected, spots = self.selected, self.spots
        boxes = [self._hovered, *selected] if len(selected) == 1 else [self._hovered]
        outer = spots.outer_handles(self.content.document.project.system.arrangement == "series")
        return spots.apart([*(handle for box in boxes if box for handle in spots.handles(box)), *outer])

    def _target_at(self, at: QPointF) -> Target:
        spots, box = self.spots, self.spots.box_at(at)
        control = spots.fold_at(at) or spots.handle_at(at, self._handles()) or spots.end_at(at)
        return control or (None if box and box.kind != "frame" else spots.route_at(at)) or box

    def _hover(self, at: QPointF) -> None:
        before = self._hovered, self._under
        if not (self._hovered and self.spots.handle_at(at, self.spots.handles(self._hovered))):
            self._hovered = self.spots.box_at(at, 13)
        self._under = self._target_at(at)
        if (self._hovered, self._under) != before:
            is_control = isinstance(self._under, Handle | Fold | Route | End)
            self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if is_control else Qt.CursorShape.ArrowCursor)
            self.hinted.emit(self._explained(self._under).partition("\n")[0])
            self.viewport().update()

    def _explained(self, target: Target) -> str:
        match target:
            case Handle():
                return f"Add a block {target.words}"
            case Fold(box):
                return f"{'Unfold' if box.kind == 'folded' else 'Fold'} {box.name}"
            case End():
                return f"Drag between “{target.name}” and a block to link them"
            case Route():
                return f"{target.source} {'↔' if target.is_two_way else '→'} {target.target}: click to change the link"
            case Box():
                is_member = target.place[:-2] in self.spots.networks
                use = "to another block to link them, or with Shift to move it" if is_member else "to move it"
                return "\n".join([f"Drag {use}. Double-click to rename.", *self.content.faults_of(target.place)[:5]])
        return ""

    def _click(self, target: Target, extends: bool) -> None:
        blocks = self.selection.blocks
        match target:
            case Handle(box, side):
                self.add_asked.emit(box.place, side)
            case Fold(box):
                self.selection.fold([box.name], box.kind != "folded")
            case Route():
                self.pick([], target)
            case Box(place=place) if extends:
                self.pick([each for each in blocks if each != place] if place in blocks else [*blocks, place])
            case Box(place=place) | End(network=place):
                self.pick([place])
            case None if not extends:
                self.pick([])

    def _is_banding(self, drag: _Drag) -> bool:
        target = drag.target
        is_gripped = isinstance(target, Box) and self.spots.is_grip(target, drag.start)
        return not (is_gripped or isinstance(target, Handle | End))

    def _link_source(self, drag: _Drag) -> tuple[Place, str] | None:
        target = drag.target.box if isinstance(drag.target, Handle) else drag.target
        if isinstance(target, End):
            return target.network, target.name
        is_member = isinstance(target, Box) and target.place[:-2] in self.spots.networks and target.name
        return (target.place[:-2], target.name) if isinstance(target, Box) and is_member else None

    def _how_to_drop(self, drag: _Drag) -> str:
        if self._link_source(drag):
            return "To link, let go on another block of this network, or on “in” or “out”."
        return "To move a block, drop it on another: at its end for series, in its middle for parallel."

    def _drag_to(self, drag: _Drag, at: QPointF, event: QMouseEvent) -> None:
        drag.now, drag.drop, hint = at, None, "" if self._is_banding(drag) else self._how_to_drop(drag)
        self.ensureVisible(at.x(), at.y(), 1, 1, 8, 8)
        source = None if event.modifiers() & Held.ShiftModifier else self._link_source(drag)
        if self._is_banding(drag):
            inside = self.spots.enclosed(QRectF(drag.start, at).normalized())
            self.selection.choose(dict.fromkeys([*drag.selected_before, *inside] if _extends(event) else inside))
        elif source and (link := self.spots.link_to(at, *source)):
            drag.drop, hint = link, f"Link {link.source} → {link.target}"
        elif isinstance(drag.target, Box):
            if drag.target.place not in self.selection.blocks:
                self.pick([drag.target.place])
            drop = self.spots.drop_at(at, self.selection.blocks)
            if drop and not (source and is_within(drop.box.place, source[0])):
                drag.drop, hint = drop, f"Put it {drop.words}"
        self.hinted.emit(hint)
        self.viewport().update()

    def _paint_drag(self, painter: QPainter, drag: _Drag, now: QPointF) -> None:
        if self._is_banding(drag):
            overlay.band(painter, QRectF(drag.start, now).normalized())
        elif isinstance(drag.drop, Handle) or not self._link_source(drag):
            if isinstance(drag.target, Box):
                overlay.band(painter, rect_of(drag.target).translated(now - drag.start))
            if isinstance(drag.drop, Handle):
                overlay.insertion(painter, drag.drop)
        else:
            overlay.line(painter, [(drag.start.x(), drag.start.y()), (now.x(), now.y())], 2, dashed=True)
            if isinstance(drag.drop, NewLink):
                overlay.outline(painter, drag.drop.outline, 4)

    def _is_in_sight(self, box: Box) -> bool:
        """Says whether a box is wholly in view. A frame may be larger than the view, so any part of it will do."""
        area, view = self.mapFromScene(rect_of(box)).boundingRect(), self.viewport().rect()
        return view.intersects(area) if box.kind == "frame" else view.contains(area)

    def _follow_selection(self) -> None:
        self.link = None
        if self._drag is None:
            self.refresh()
        if (selected := self.selected) and self._drag is None and not self._is_in_sight(selected[-1]):
            self.show_box(selected[-1])
        name = find(self.content.document.draft, (*selected[-1].place, "name")) if selected else None
        self.setAccessibleDescription(f"Selected: {name}" if name else "Nothing is selected")
        self.viewport().update()


def _extends(event: QMouseEvent) -> bool:
    return bool(event.modifiers() & (Held.ControlModifier | Held.ShiftModifier))
