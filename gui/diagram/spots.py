"""What stands at a point of the diagram, and what a drop there would do."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF

from core.model.faults import Place
from core.report.drawing import END_RADIUS, Box, Drawing, End, Route
from gui.document.draft import SYSTEM, is_within, outermost
from gui.document.tree import Side
from gui.widgets.diagram_view import rect_of

HANDLE_RADIUS = 7.5
_TITLE = 22
_NEAR_A_LINK = 6
_WORDS = {
    "before": "in series before",
    "after": "in series after",
    "above": "in parallel with",
    "below": "in parallel with",
}


class Handle(NamedTuple):
    """Where a block can be added or dropped."""

    box: Box
    side: Side

    @property
    def centre(self) -> QPointF:
        box, away = self.box, 19 if self.box.kind == "system" else HANDLE_RADIUS + 1
        match self.side:
            case "before":
                return QPointF(box.x - away, box.y + box.entry)
            case "after":
                return QPointF(box.x + box.width + away, box.y + box.exit)
        return QPointF(box.x + box.width / 2, box.y - 3 if self.side == "above" else box.y + box.height + 3)

    @property
    def words(self) -> str:
        return f"{_WORDS[self.side]} {'the whole system' if self.box.kind == 'system' else self.box.name}"


class Fold(NamedTuple):
    box: Box

    @property
    def centre(self) -> QPointF:
        return QPointF(self.box.x + self.box.width - 11, self.box.y + 12)


class NewLink(NamedTuple):
    network: Place
    source: str
    target: str
    outline: QRectF  # of the target


def _distance(a: QPointF, b: QPointF) -> float:
    return math.hypot(a.x() - b.x(), a.y() - b.y())


class Spots:
    def __init__(self, drawing: Drawing) -> None:
        self.boxes = [spot for spot in drawing.spots if isinstance(spot, Box)]
        self.routes = [spot for spot in drawing.spots if isinstance(spot, Route)]
        self.ends = [spot for spot in drawing.spots if isinstance(spot, End)]
        # A module has a frame and a card, and the frame stands for it.
        self.by_place = {box.place: box for box in reversed(self.boxes)}
        self.networks = {end.network for end in self.ends}
        self.blocks = [box for box in self.boxes if box.kind != "system" and self.by_place[box.place] is box]
        self.folds = [Fold(box) for box in self.blocks if box.kind != "card"]

    def box_at(self, at: QPointF, reach: float = 0) -> Box | None:
        """Gives the box of the innermost block within `reach` of a point, or None if there is only the system."""
        x, y = at.x(), at.y()
        for box in reversed(self.boxes):
            if -reach <= y - box.y <= box.height + reach and -reach <= x - box.x <= box.width + reach:
                return None if box.kind == "system" else box
        return None

    def is_grip(self, box: Box, at: QPointF) -> bool:
        """Says whether a drag from this point moves the box.

        A frame moves by its title, and a drag inside it selects.
        """
        return box.kind != "frame" or at.y() < box.y + _TITLE

    def handles(self, box: Box) -> list[Handle]:
        if box.kind == "system":
            return [] if SYSTEM in self.networks else [Handle(box, "before"), Handle(box, "after")]
        return [Handle(box, "before"), Handle(box, "after"), Handle(box, "below")]

    def outer_handles(self, is_series: bool) -> list[Handle]:
        """Gives the handles at the system's two ends, which in a series are those of its first and last blocks."""
        tops = [box for box in self.blocks if len(box.place) == 3]
        system = self.by_place.get(SYSTEM)
        if system is None or system.kind != "system":
            return []
        return [Handle(tops[0], "before"), Handle(tops[-1], "after")] if is_series else self.handles(system)

    def apart(self, handles: Sequence[Handle]) -> list[Handle]:
        """Drops each handle that would overlap an earlier one."""
        kept: list[Handle] = []
        for handle in handles:
            if all(_distance(handle.centre, other.centre) > 2 * HANDLE_RADIUS for other in kept):
                kept.append(handle)
        return kept

    def handle_at(self, at: QPointF, handles: Sequence[Handle]) -> Handle | None:
        return next((handle for handle in handles if _distance(handle.centre, at) <= HANDLE_RADIUS + 1.5), None)

    def fold_at(self, at: QPointF) -> Fold | None:
        return next((fold for fold in self.folds if _distance(fold.centre, at) <= 9), None)

    def end_at(self, at: QPointF) -> End | None:
        return next((end for end in self.ends if _distance(QPointF(end.x, end.y), at) <= END_RADIUS + 3), None)

    def route_at(self, at: QPointF) -> Route | None:
        point = complex(at.x(), at.y())

        def distance(route: Route) -> float:
            least = math.inf
            for a, b in pairwise(complex(*each) for each in route.points):
                along = min(max(((point - a) / (b - a)).real, 0), 1) if a != b else 0
                least = min(least, abs(point - a - along * (b - a)))
            return least

        near = (route for route in self.routes if at.x() - route.points[0][0] > -9 and at.x() - route.points[-1][0] < 9)
        nearest = min(near, key=distance, default=None)
        return nearest if nearest and distance(nearest) <= _NEAR_A_LINK else None

    def enclosed(self, band: QRectF) -> list[Place]:
        """Gives the blocks that a dragged rectangle selects: the cards that it touches and the frames that it holds."""
        touched = (box for box in self.blocks if band.intersects(rect_of(box)))
        return outermost(box.place for box in touched if box.kind != "frame" or band.contains(rect_of(box)))

    def link_to(self, at: QPointF, network: Place, source: str) -> NewLink | None:
        if (end := self.end_at(at)) and end.network == network:
            name, outline = end.name, QRectF(end.x - END_RADIUS, end.y - END_RADIUS, 2 * END_RADIUS, 2 * END_RADIUS)
        elif (box := self.box_at(at, 4)) and is_within(box.place, network) and box.place != network:
            member = self.by_place[box.place[: len(network) + 2]]
            name, outline = member.name, rect_of(member)
        else:
            return None
        if name == source or not name or {name, source} == {"in", "out"}:
            return None
        is_backwards = name == "in" or source == "out"
        return NewLink(network, name, source, outline) if is_backwards else NewLink(network, source, name, outline)

    def drop_at(self, at: QPointF, moving: Sequence[Place]) -> Handle | None:
        """Gives where dragged blocks would go: in series near a block's ends, in parallel near its top or bottom."""
        box = self.box_at(at, 13)
        if box is None:
            system = self.by_place.get(SYSTEM)
            near = (handle for handle in self.handles(system) if _distance(handle.centre, at) < 40) if system else ()
            return next(iter(near), None)
        if any(is_within(box.place, place) for place in moving):
            return None
        edge = min(box.width / 4, 30)
        if at.x() < box.x + edge or at.x() > box.x + box.width - edge:
            return Handle(box, "before" if at.x() < box.x + edge else "after")
        return Handle(box, "above" if at.y() < box.y + box.height / 2 else "below")

    def neighbour(self, place: Place | None, step: int, vertical: bool) -> Box | None:
        """Gives the box that an arrow key goes to: the next in reading order, or the nearest card above or below."""
        here = self.by_place.get(place or ())
        if here is None or here.kind == "system":
            return next(iter(self.blocks), None)
        if not vertical:
            index = self.blocks.index(here) + step
            return self.blocks[index] if 0 <= index < len(self.blocks) else None
        middle = rect_of(here).center()
        cards = (box for box in self.blocks if box.kind != "frame")
        beyond = (box for box in cards if (box.y >= here.y + here.height if step > 0 else box.y + box.height <= here.y))
        return min(beyond, key=lambda box: _distance(rect_of(box).center(), middle), default=None)
