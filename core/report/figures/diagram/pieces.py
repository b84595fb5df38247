"""Parts of a diagram, each with a wire end on its left and its right edge, and ways to join them."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from core.model.faults import Place
from core.report.drawing import Box, End, Label, Path, Point, Rect, Route, Shape, Spot, dot, text_width, wrapped

FRAME_PADDING = 14
LEAD = 34
_WIRE = 24
_ROW_GAP = 26
_STACK_GAP = 16
_TITLE = 24
_BEHIND = 4


class Moved(NamedTuple):
    dx: float
    dy: float
    items: Sequence["Item"]


Item = Shape | Spot | Moved


def shifted(items: Sequence[Item], dx: float, dy: float) -> list[Item]:
    """Moves shapes by only noting the move, so that each is copied once, however deeply it is nested."""
    return [Moved(dx, dy, items)]


def flattened(items: Sequence[Item]) -> tuple[list[Shape], list[Spot]]:
    shapes: list[Any] = []
    spots: list[Any] = []

    def place(items: Sequence[Any], dx: float, dy: float) -> None:
        for each in items:
            if (kind := type(each)) is Moved:
                place(each.items, dx + each.dx, dy + each.dy)
                continue
            # Each kind starts with its points, or with its x and y.
            has_points = kind is Path or kind is Route
            start = ([(x + dx, y + dy) for x, y in each.points],) if has_points else (each.x + dx, each.y + dy)
            (spots if kind in (Box, Route, End) else shapes).append(tuple.__new__(kind, start + each[len(start) :]))

    place(items, 0, 0)
    return shapes, spots


class Piece(NamedTuple):
    width: float
    height: float
    entry: float  # the height at which the wire comes in
    exit: float
    shapes: Sequence[Item]


def boxed(piece: Piece, place: Place, name: str, kind: Literal["card", "frame", "folded", "system"]) -> Piece:
    """Adds to a piece the record of where its block stands, ahead of the records of the blocks inside it."""
    box = Box(0, 0, piece.width, piece.height, piece.entry, piece.exit, place, name, kind)
    return piece._replace(shapes=[box, *piece.shapes])


def wire(*points: Point, dashed: bool = False) -> Path:
    return Path(points, "quiet", 1.4, dashed=dashed)


def arrowhead(x: float, y: float, direction: int) -> Path:
    """Draws an arrowhead with its tip at the point. `direction` is 1 for rightwards and -1 for leftwards."""
    return Path([(x, y), (x - 7 * direction, y - 3.5), (x - 7 * direction, y + 3.5), (x, y)], None, fill="quiet")


def chain(pieces: Sequence[Piece], room: float) -> Piece:
    """Joins pieces in series, on as many rows as it takes to fit the room."""
    rows: list[list[Piece]] = [[]]
    used = 0.0
    for piece in pieces:
        if rows[-1] and used + piece.width > room - _WIRE:
            rows.append([])
            used = 0
        rows[-1].append(piece)
        used += piece.width + _WIRE
    joined = [_row(row) for row in rows]
    if len(joined) == 1:
        return joined[0]
    inset = _WIRE
    width = max(row.width for row in joined) + 2 * inset
    shapes: list[Item] = [wire((0, joined[0].entry), (inset, joined[0].entry))]
    top = 0.0
    for row, following in zip(joined, [*joined[1:], None], strict=True):
        shapes += shifted(row.shapes, inset, top)
        start, bottom = (inset + row.width, top + row.exit), top + row.height
        if following is None:
            shapes.append(wire(start, (width, start[1])))
            break
        lane, entry = bottom + _ROW_GAP / 2, bottom + _ROW_GAP + following.entry
        turn = start[0] + inset / 2
        shapes.append(wire(start, (turn, start[1]), (turn, lane), (6, lane), (6, entry), (inset, entry)))
        shapes.append(arrowhead(inset, entry, 1))
        top = bottom + _ROW_GAP
    return Piece(width, bottom, joined[0].entry, start[1], shapes)


def _row(pieces: Sequence[Piece]) -> Piece:
    level, tops = 0.0, []
    for piece in pieces:
        tops.append(level - piece.entry)
        level += piece.exit - piece.entry
    rise = -min(tops)
    shapes: list[Item] = []
    x = 0.0
    for piece, top in zip(pieces, tops, strict=True):
        if x:
            shapes.append(wire((x - _WIRE, top + rise + piece.entry), (x, top + rise + piece.entry)))
        shapes += shifted(piece.shapes, x, top + rise)
        x += piece.width + _WIRE
    height = max(top + piece.height for piece, top in zip(pieces, tops, strict=True)) + rise
    return Piece(x - _WIRE, height, rise, level + rise, shapes)


def side_by_side(pieces: Sequence[Piece], label: str = "", dashed: bool = False) -> Piece:
    """Joins pieces in parallel, one above the other between two rails. `label` goes in a circle where they meet."""
    radius = max(text_width(label, 10) / 2 + 4, 11) if label else 0
    left, inner = 22, max(piece.width for piece in pieces)
    rail = left + inner + 12 + radius
    shapes: list[Item] = []
    entries, exits, top = [], [], 0.0
    for piece in pieces:
        x = left + (inner - piece.width) / 2
        entries.append(top + piece.entry)
        exits.append(top + piece.exit)
        shapes += shifted(piece.shapes, x, top)
        shapes.append(wire((10, entries[-1]), (x, entries[-1]), dashed=dashed))
        shapes.append(wire((x + piece.width, exits[-1]), (rail, exits[-1]), dashed=dashed))
        top += piece.height + _STACK_GAP
    entry, exit_, width = (entries[0] + entries[-1]) / 2, (exits[0] + exits[-1]) / 2, rail + radius + 10
    shapes += [
        wire((0, entry), (10, entry)),
        wire((10, entries[0]), (10, entries[-1]), dashed=dashed),
        wire((rail, exits[0]), (rail, exits[-1]), dashed=dashed),
        wire((rail, exit_), (width, exit_)),
    ]
    if label:
        shapes += [dot(rail, exit_, radius, "paper", "quiet"), Label(rail, exit_ + 3.5, label, 10, anchor="middle")]
    return Piece(width, top - _STACK_GAP, entry, exit_, shapes)


def framed(inside: Piece, name: str, note: str, remark: str = "", tone: str = "quiet") -> Piece:
    title = wrapped(name, 260, bold=True, most_lines=1)[0]
    note_x = FRAME_PADDING + text_width(title, bold=True) + 8
    remark_x = note_x + text_width(note, 10) + 8
    width = max(inside.width + 2 * FRAME_PADDING, remark_x + text_width(remark, 10) + FRAME_PADDING + 4)
    height, x = _TITLE + inside.height + FRAME_PADDING, (width - inside.width) / 2
    entry, exit_ = _TITLE + inside.entry, _TITLE + inside.exit
    shapes: list[Item] = [
        Rect(0, 0, width, height, None, "rule" if tone == "quiet" else tone, 6),
        Label(FRAME_PADDING, 16, title, bold=True),
        Label(note_x, 16, note, 10, "quiet"),
        *([Label(remark_x, 16, remark, 10, tone)] if remark else []),
        wire((0, entry), (x, entry)),
        wire((x + inside.width, exit_), (width, exit_)),
        *shifted(inside.shapes, x, _TITLE),
    ]
    return Piece(width, height, entry, exit_, shapes)


def stacked(front: Piece, copies: int) -> Piece:
    """Draws the edges of further copies behind a piece."""
    width, height, offsets = front.width, front.height, [_BEHIND * n for n in range(1, min(copies, 4))]
    if not offsets:
        return front
    edges = []
    for at in offsets:
        left, top, right, bottom = at + 6, at + 6, width + at, height + at
        corners = [(left, bottom - _BEHIND), (left, bottom), (right, bottom), (right, top), (right - _BEHIND, top)]
        edges.append(Path(corners, "quiet", 0.8))
    lead = wire((width, front.exit), (width + offsets[-1], front.exit))
    return Piece(width + offsets[-1], height + offsets[-1], front.entry, front.exit, [*edges, *front.shapes, lead])


def with_terminals(inside: Piece) -> Piece:
    lead, width = LEAD, inside.width + 2 * LEAD
    shapes: list[Item] = [
        wire((6, inside.entry), (lead, inside.entry)),
        wire((lead + inside.width, inside.exit), (width - 6, inside.exit)),
        dot(6, inside.entry, 4, "quiet"),
        dot(width - 6, inside.exit, 4, "quiet"),
        Label(6, inside.entry - 9, "in", 10, "quiet", anchor="middle"),
        Label(width - 6, inside.exit - 9, "out", 10, "quiet", anchor="middle"),
        *shifted(inside.shapes, lead, 0),
    ]
    return Piece(width, inside.height, inside.entry, inside.exit, shapes)
