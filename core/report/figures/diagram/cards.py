"""The box of one block, and the key to its marks."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from core.model import figures
from core.model.project import Block, Project
from core.problem.result import BlockFigures, Line
from core.report import words
from core.report.document import Tone
from core.report.drawing import Label, Rect, Shape, text_width, wrapped
from core.report.figures.diagram.pieces import Piece

_PADDING = 8
_NARROWEST, _WIDEST = 84, 160
_LINE = 14
_UNIT, _UNIT_STEP = 9, 12
_MOST_UNIT_MARKS = 12

Units = tuple[int, int]  # how many get a mark, and how many of those run


class Remark(NamedTuple):
    text: str
    tone: Tone


def block_card(
    project: Project,
    block: Block,
    lines: Sequence[Line],
    result: BlockFigures | None,
    weakness: float,
    remark: Remark | None,
) -> Piece:
    """Draws one block's box. `weakness` is its share of the unreliability, relative to the largest share."""
    notes = _design_notes(project, block, lines, result) if result else _structure_notes(project, block)
    units = running = sum(line.count for line in lines)
    if lines and lines[0].redundancy == "standby":
        running = block.needed_of(words.part_of(block, lines[0]))
    fill = "paper" if result and not lines else shade(weakness)
    return card(block.name, tuple(notes), fill, remark, (units if units <= _MOST_UNIT_MARKS else 0, running))


def shade(weakness: float) -> str:
    return "weakest" if weakness > 0.75 else "weak" if weakness > 0.4 else "panel"


@lru_cache(maxsize=8000)  # an edit changes few cards
def card(
    name: str, notes: tuple[str, ...], fill: str, remark: Remark | None, units: Units = (0, 0), padding: int = _PADDING
) -> Piece:
    marks, running = units
    title = wrapped(name or "(no name)", _WIDEST, bold=True)
    texts = [(text, "plain") for note in notes for text in wrapped(note, _WIDEST, 10, most_lines=2)]
    texts += [remark] if remark else []
    widths = [*(text_width(text, bold=True) for text in title), *(text_width(text, 10) for text, _ in texts)]
    width = max(_NARROWEST, marks * _UNIT_STEP, *widths) + 2 * padding
    shapes: list[Shape] = []
    y = _PADDING + 10.0
    for text in title:
        shapes.append(Label(width / 2, y, text, bold=True, anchor="middle"))
        y += _LINE
    if marks:
        left = (width - marks * _UNIT_STEP + _UNIT_STEP - _UNIT) / 2
        shapes += (_unit(left + index * _UNIT_STEP, y - 8, index < running) for index in range(marks))
        y += _LINE + 1
    for text, tone in texts:
        shapes.append(Label(width / 2, y, text, 10, tone, anchor="middle"))
        y += _LINE - 1
    height = y - 4
    box = Rect(0, 0, width, height, fill, remark.tone if remark else "quiet", 4, dashed=fill == "paper")
    return Piece(width, height, height / 2, height / 2, [box, *shapes])


def legend(project: Project, design: Sequence[Line], width: float) -> Piece:
    has_standby = any(line.redundancy == "standby" for line in design)
    entries = [
        (f"adds most to the {project.kind.shared_loss}", "weakest"),
        ("adds a large share", "weak"),
        ("running unit", "running"),
        *([("standby unit", "standby")] if has_standby else []),
    ]
    shapes: list[Shape] = []
    x = y = widest = 0.0
    for text, kind in entries:
        if x and x + 20 + text_width(text, 10) > width:
            x, y = 0, y + 18
        is_unit = kind in ("running", "standby")
        shapes.append(_unit(x + 4, y + 2, kind == "running") if is_unit else Rect(x, y, 14, 12, kind, "quiet", 2))
        shapes.append(Label(x + 19, y + 10, text, 10, "quiet"))
        x += text_width(text, 10) + 32
        widest = max(widest, x - 12)
    return Piece(widest, y + 14, 0, 0, shapes)


def _unit(x: float, y: float, running: bool) -> Rect:
    return Rect(x, y, _UNIT, _UNIT, "series0" if running else "paper", "series0", 1.5)


def _structure_notes(project: Project, block: Block) -> list[str]:
    if not (offered := block.candidates):
        return ["all parts excluded" if block.parts else "no part yet"]
    fewest = 0 if block.may_be_empty else block.fewest_units
    units = figures.plural(fewest, "unit") if fewest == block.most_units else f"{fewest} to {block.most_units} units"
    parts = offered[0].name if len(offered) == 1 else f"one of {len(offered)} parts"
    if block.mix:
        parts = f"any of {figures.plural(len(offered), 'part')}"
    counts = [units]
    if block.demand:
        counts.append(f"demand {figures.stated(block.demand)}")
    elif block.needed > 1 and fewest == block.most_units:
        counts = [f"{block.needed}-out-of-{fewest}"]
    elif block.needed > 1:
        counts.append(f"{block.needed} needed")
    notes = counts if parts == block.name else [parts, *counts]
    return notes + words.unit_settings(project, block)[block.mix :]


def _design_notes(project: Project, block: Block, lines: Sequence[Line], result: BlockFigures) -> list[str]:
    if not lines:
        return ["not fitted"]
    notes = [
        figures.plural(line.count, "unit") if line.part == block.name else f"{line.count} × {line.part}"
        for line in lines
    ]
    units, needed = sum(line.count for line in lines), block.needed_of(words.part_of(block, lines[0]))
    if block.blocks:
        notes.append("bought whole")
    if block.demand:
        notes.append(" + ".join(words.sized(block, line) for line in lines))
    elif needed > 1:
        notes.append(f"{needed} of {units} needed")
    if lines[0].redundancy == "standby" and units > needed:
        notes.append(f"{units - needed} on standby")
    if lines[0].stock:
        notes.append(f"+ {lines[0].stock} in stock{words.per_train(lines[0])}")
    return [*notes, words.chance_note(project, result)]
