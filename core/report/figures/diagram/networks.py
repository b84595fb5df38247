"""A network drawn in columns. Links run only in the gaps and in lanes kept for them, so none crosses a box."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import pairwise

from core.model.faults import Place
from core.report.drawing import END_RADIUS, End, Label, Point, Route, Shape, dot
from core.report.figures.diagram.pieces import Item, Piece, arrowhead, shifted, wire

_COLUMN_GAP = 56
_ROW_GAP = 20
_POINT = Piece(0, 0, 0, 0, ())
_IN, _OUT = -1, -2
_BADGE_POINT = 7  # of a link's first bend, short of the middle, where links cross


def network(place: Place, pieces: Sequence[Piece], names: Sequence[str], links: Sequence[tuple[str, str]]) -> Piece:
    index = {name: position for position, name in enumerate(names)} | {"in": _IN, "out": _OUT}
    stated = {
        (index[a], index[b]) for a, b in links if a in index and b in index and a != b and a != "out" and b != "in"
    }
    forward, column_of = _columns(len(pieces), stated)

    # A link that skips columns gets a lane in each of them.
    routes = {(a, b): [a, *((a, b, column) for column in range(column_of[a] + 1, column_of[b])), b] for a, b in forward}
    columns: list[list[Hashable]] = [[] for _ in range(column_of[_OUT] + 1)]
    for block, column in column_of.items():
        columns[column].append(block)
    for (a, _), route in routes.items():
        for step, lane in enumerate(route[1:-1], start=1):
            columns[column_of[a] + step].append(lane)
    piece_of: dict[Hashable, Piece] = defaultdict(lambda: _POINT, enumerate(pieces))
    piece_of |= {_IN: _end("in"), _OUT: _end("out")}
    name_of = {position: name for name, position in index.items()}
    tops = _stack(columns, [pair for route in routes.values() for pair in pairwise(route)], piece_of)

    shapes: list[Item] = []
    sides: dict[Hashable, tuple[float, float, float]] = {}  # the column's left and right edge, and the piece's left
    x = 0.0
    for members in columns:
        width = max(piece_of[node].width for node in members)
        for node in members:
            sides[node] = x, x + width, x + (width - piece_of[node].width) / 2
            shapes += shifted(piece_of[node].shapes, sides[node][2], tops[node])
        x += width + _COLUMN_GAP
    for (a, b), route in routes.items():
        points: list[Point] = [(sides[a][2] + piece_of[a].width, tops[a] + piece_of[a].exit)]
        for before, after in pairwise(route):
            start = sides[before][1], tops[before] + piece_of[before].exit
            points += _bend(start, (sides[after][0], tops[after] + piece_of[after].entry))
        points.append((sides[b][2], points[-1][1]))
        shapes.append(wire(*points))
        if (a, b) in stated and (b, a) in stated:
            shapes += _two_way_badge(*points[_BADGE_POINT])
        else:
            shapes.append(arrowhead(*points[-1], 1) if (a, b) in stated else arrowhead(*points[0], -1))
        source, target = (a, b) if (a, b) in stated else (b, a)
        shapes.append(Route(points, place, name_of[source], name_of[target], (target, source) in stated))
    shapes += (End(sides[end][2] + END_RADIUS, tops[end] + END_RADIUS, place, name_of[end]) for end in (_IN, _OUT))
    height = max(top + piece_of[node].height for node, top in tops.items())
    return Piece(x - _COLUMN_GAP, height, tops[_IN] + END_RADIUS, tops[_OUT] + END_RADIUS, shapes)


def _two_way_badge(x: float, y: float) -> list[Shape]:
    """Draws the mark of a two-way link. Links share their ends, so an arrowhead there would not say whose it is."""
    return [dot(x, y, 10, "paper", "quiet"), arrowhead(x - 8, y, -1), arrowhead(x + 8, y, 1)]


def _end(name: str) -> Piece:
    r = END_RADIUS
    shapes: list[Shape] = [dot(r, r, r, "panel", "quiet"), Label(r, r + 3.5, name, 10, anchor="middle")]
    return Piece(2 * r, 2 * r, r, r, shapes)


def _columns(count: int, links: set[tuple[int, int]]) -> tuple[list[tuple[int, int]], dict[int, int]]:
    """Gives the links, each turned to run from left to right, and the column of every node."""
    ahead: dict[int, list[int]] = defaultdict(list)
    for a, b in sorted(links):
        ahead[a].append(b)
    order, seen = [_IN], {_IN, _OUT}
    for node in order:
        order += (b for b in ahead[node] if b not in seen)
        seen.update(ahead[node])
    order += (node for node in range(count) if node not in seen)
    awaited = Counter(b for a, b in links if (b, a) not in links)
    rank: dict[int, int] = {}
    while order:
        # In a loop every node waits for another, and then the one nearest to "in" goes first.
        node = order.pop(next((at for at, node in enumerate(order) if not awaited[node]), 0))
        rank[node] = len(rank)
        awaited.subtract(b for b in ahead[node] if (b, node) not in links)
    rank[_OUT] = len(rank)
    forward = sorted({(a, b) if rank[a] < rank[b] else (b, a) for a, b in links})
    column_of = dict.fromkeys(rank, 1) | {_IN: 0}
    for a, b in sorted(forward, key=lambda link: rank[link[0]]):
        column_of[b] = max(column_of[b], column_of[a] + 1)
    column_of[_OUT] = 1 + max(column for node, column in column_of.items() if node != _OUT)
    return forward, column_of


def _stack(
    columns: list[list[Hashable]], hops: list[tuple[Hashable, Hashable]], piece_of: dict[Hashable, Piece]
) -> dict[Hashable, float]:
    """Gives each node's top, as near to its neighbours as the others in its column allow, by sweeping to and fro."""
    neighbours: dict[bool, dict[Hashable, list[Hashable]]] = {True: defaultdict(list), False: defaultdict(list)}
    for a, b in hops:
        neighbours[True][b].append(a)
        neighbours[False][a].append(b)
    middles = {node: 0.0 for members in columns for node in members}
    for rightwards in (True, False, True, False, True):
        for members in columns if rightwards else reversed(columns):
            wanted = {}
            for node in members:
                near = neighbours[rightwards][node] or [node]
                wanted[node] = sum(middles[other] for other in near) / len(near)
            members.sort(key=wanted.__getitem__)
            heights = [piece_of[node].height for node in members]
            spread = _spread([wanted[node] for node in members], heights)
            middles |= zip(members, spread, strict=True)
    tops = {node: middle - piece_of[node].height / 2 for node, middle in middles.items()}
    highest = min(tops.values())
    return {node: top - highest for node, top in tops.items()}


def _spread(wanted: list[float], heights: list[float]) -> list[float]:
    """Gives the middles nearest to those wanted that keep their order and do not overlap."""
    packed = [0.0]
    for above, below in pairwise(heights):
        packed.append(packed[-1] + (above + below) / 2 + _ROW_GAP)
    runs: list[list[float]] = []
    for wish, offset in zip(wanted, packed, strict=True):
        runs.append([wish - offset])
        while len(runs) > 1 and sum(runs[-2]) / len(runs[-2]) > sum(runs[-1]) / len(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    shifts = [sum(run) / len(run) for run in runs for _ in run]
    return [offset + shift for offset, shift in zip(packed, shifts, strict=True)]


def _bend(start: Point, end: Point) -> list[Point]:
    """Gives the points of a smooth step between two levels, with a straight end for an arrowhead on each side."""
    (x0, y0), (x1, y1) = (start[0] + 7, start[1]), (end[0] - 7, end[1])
    shares = [step / 12 for step in range(13)]
    return [start, *((x0 + (x1 - x0) * s, y0 + (y1 - y0) * s * s * (3 - 2 * s)) for s in shares), end]
