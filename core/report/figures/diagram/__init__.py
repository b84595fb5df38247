"""The reliability block diagram, laid out automatically."""

from core.analysis.importance import importances
from core.model.project import Block, Project
from core.problem.result import Result
from core.report import words
from core.report.drawing import Drawing, shifted
from core.report.figures.diagram import pieces
from core.report.figures.diagram.cards import card, legend
from core.report.figures.diagram.networks import network
from core.report.figures.diagram.pieces import Piece

_MARGIN = 12


def draw_diagram(project: Project, result: Result | None = None, width: float = 940) -> Drawing:
    """The structure, or the design if the result has one. A long series wraps at `width`."""
    solved = result if result and result.has_design else None
    painter = _Painter(project, solved)
    body = pieces.with_terminals(painter.block(project.system, width - 2 * _MARGIN - 60))
    shapes, size = shifted(body.shapes, _MARGIN, _MARGIN), (body.width, body.height)
    if solved:
        key = legend(project, solved.design, width - 2 * _MARGIN)
        shapes += shifted(key.shapes, _MARGIN, _MARGIN + body.height + 14)
        size = max(body.width, key.width), body.height + 14 + key.height
    return Drawing(size[0] + 2 * _MARGIN, size[1] + 2 * _MARGIN, shapes)


class _Painter:
    def __init__(self, project: Project, result: Result | None) -> None:
        self.project, self.result = project, result
        self.lines = result.lines_by_block() if result else {}
        self.shares = {name: each.share for name, each in importances(project, result).items()} if result else {}
        self.largest_share = max(self.shares.values(), default=0) or 1

    def block(self, block: Block, room: float) -> Piece:
        lines, is_module = self.lines.get(block.name, []), bool(block.candidates)
        if not block.blocks or (lines and not block.copies):
            return self.units(block)
        if block is self.project.system and not is_module and not block.copies:
            return self.children(block, room)
        inside = self.children(block, room - 2 * pieces.FRAME_PADDING - (60 if is_module and not self.result else 0))
        notes = [words.arrangement(block)]
        if is_module and self.result:
            notes = ["built from its blocks"]
        elif is_module:
            notes, inside = ["buy whole or build"], pieces.side_by_side([self.units(block), inside], "or", dashed=True)
        copies = lines[0].count if lines else block.copy_counts[-1] if block.copies else 1
        if block.copies:
            notes = [words.trains(block, copies if lines else None), *notes * (block.arrangement != "series")]
        if self.result and (own := self.result.blocks.get(block.name)):
            notes.append(words.chance_note(self.project, own))
        return pieces.stacked(pieces.framed(inside, block.name, " · ".join(notes)), copies)

    def children(self, block: Block, room: float) -> Piece:
        if block.arrangement == "series":
            return pieces.chain([self.block(child, room - 30) for child in block.blocks], room)
        children = [self.block(child, room - 80) for child in block.blocks]
        if block.arrangement == "parallel":
            vote = f"{block.blocks_needed}/{len(children)}" if block.blocks_needed > 1 else ""
            return pieces.side_by_side(children, vote)
        return network(children, [child.name for child in block.blocks], block.links)

    def units(self, block: Block) -> Piece:
        if self.result is None:
            return card(self.project, block)
        weakness = self.shares.get(block.name, 0) / self.largest_share
        return card(self.project, block, self.lines.get(block.name, []), self.result.blocks[block.name], weakness)
