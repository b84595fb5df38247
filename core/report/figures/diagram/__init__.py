"""The reliability block diagram, laid out automatically."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field

from core.analysis.importance import importances
from core.model import figures
from core.model.faults import Place
from core.model.paths import on_no_path
from core.model.project import Block, Project
from core.problem.result import BlockFigures, Result
from core.report import words
from core.report.drawing import Drawing
from core.report.figures.diagram import pieces
from core.report.figures.diagram.cards import Remark, block_card, card, legend, shade
from core.report.figures.diagram.networks import network
from core.report.figures.diagram.pieces import Piece, flattened, shifted

_MARGIN = 12
_NO_PATH, _UNBUILT = Remark("on no path", "bad"), Remark("not built", "quiet")


@dataclass(frozen=True)
class Editing:
    """What the window adds to a diagram."""

    folded: Set[str] = frozenset()
    remarks: Mapping[Place, Remark] = field(default_factory=dict)
    is_sketch: bool = False  # with names alone


def draw_diagram(
    project: Project, result: Result | None = None, width: float = 940, editing: Editing | None = None
) -> Drawing:
    """Draws the project's structure, or the design if the result has one. A long series wraps at `width`."""
    solved = result if result and result.has_design else None
    painter = _Painter(project, solved, editing)
    inside = painter.block(("system",), project.system, width - 2 * _MARGIN - 2 * pieces.LEAD)
    system = project.system
    has_own_ends = system.arrangement == "network" and system.blocks and not (system.candidates or system.copies)
    body = inside if has_own_ends else pieces.with_terminals(inside)
    shapes, size = shifted(body.shapes, _MARGIN, _MARGIN), (body.width, body.height)
    if solved:
        key = legend(project, solved.design, width - 2 * _MARGIN)
        shapes += shifted(key.shapes, _MARGIN, _MARGIN + body.height + 14)
        size = max(body.width, key.width), body.height + 14 + key.height
    return Drawing(size[0] + 2 * _MARGIN, size[1] + 2 * _MARGIN, *flattened(shapes))


class _Painter:
    def __init__(self, project: Project, result: Result | None, editing: Editing | None) -> None:
        self.shows_unbuilt = editing is not None  # a block that is not drawn cannot be edited
        editing = editing or Editing()
        self.project, self.result, self.folded = project, result, editing.folded
        self.remarks, self.is_sketch = dict(editing.remarks), editing.is_sketch
        self.lines = result.lines_by_block() if result else {}
        self.shares = {name: each.share for name, each in importances(project, result).items()} if result else {}
        self.largest_share = max(self.shares.values(), default=0) or 1

    def block(self, place: Place, block: Block, room: float) -> Piece:
        lines, is_module = self.lines.get(block.name, []), bool(block.candidates)
        own, is_bought = self.figures_of(block), bool(lines) and not block.copies
        if not block.blocks or (is_bought and not self.shows_unbuilt):
            return self.units(place, block)
        if block is self.project.system and not is_module and not block.copies:
            return pieces.boxed(self.children(place, block, room), place, block.name, "system")
        notes = [words.arrangement(block)]
        if is_module:
            notes = ["bought whole" if is_bought else "built from its blocks" if own else "buy whole or build"]
        copies = 1
        if block.copies:
            copies = lines[0].count if lines else block.copy_counts[-1]
            notes = [words.trains(block, copies if lines else None), *(notes if block.arrangement != "series" else [])]
        if own:
            notes.append(words.chance_note(self.project, own))
        if block.name in self.folded:
            return pieces.stacked(self.closed(place, block, notes), copies)
        has_both_ways = is_module and (is_bought or not own)
        inside = self.children(place, block, room - 2 * pieces.FRAME_PADDING - 60 * has_both_ways)
        if has_both_ways:
            inside = pieces.side_by_side([self.units(place, block), inside], "or", dashed=True)
        frame = pieces.framed(inside, block.name, " · ".join(notes), *self.remarks.get(place, ()))
        return pieces.stacked(pieces.boxed(frame, place, block.name, "frame"), copies)

    def figures_of(self, block: Block) -> BlockFigures | None:
        return self.result.blocks.get(block.name) if self.result else None

    def children(self, place: Place, block: Block, room: float) -> Piece:
        names = [child.name for child in block.blocks]
        if block.arrangement == "network":
            self.remarks |= {(*place, "blocks", index): _NO_PATH for index in on_no_path(names, block.links)}
        left = room - (30 if block.arrangement == "series" else 80)
        children = [self.block((*place, "blocks", index), child, left) for index, child in enumerate(block.blocks)]
        if block.arrangement == "series":
            return pieces.chain(children, room)
        if block.arrangement == "parallel":
            vote = f"{block.blocks_needed}/{len(children)}" if block.blocks_needed > 1 else ""
            return pieces.side_by_side(children, vote)
        return network(place, children, names, block.links)

    def units(self, place: Place, block: Block) -> Piece:
        if self.is_sketch:
            return card(block.name, (), shade(0), None)
        own, weakness = self.figures_of(block), self.shares.get(block.name, 0) / self.largest_share
        remark = self.remarks.get(place, _UNBUILT if self.result and not own else None)
        piece = block_card(self.project, block, self.lines.get(block.name, []), own, weakness, remark)
        return pieces.boxed(piece, place, block.name, "card")

    def closed(self, place: Place, block: Block, notes: list[str]) -> Piece:
        inside = list(block.blocks)
        for each in inside:
            inside += each.blocks
        weakness = max(self.shares.get(each.name, 0) for each in inside) / self.largest_share
        faults = ((at, remark) for at, remark in self.remarks.items() if remark.tone in ("warning", "bad"))
        within = (remark for at, remark in faults if at[: len(place)] == place)
        count = figures.plural(sum(not each.blocks for each in inside), "block")
        piece = card(block.name, (count, *notes), shade(weakness), next(within, None), padding=18)
        return pieces.boxed(piece, place, block.name, "folded")
