"""What an import understood, in words that make a misreading plain."""

from collections.abc import Sequence

from core.files.parts_lists.reading import Use
from core.files.parts_lists.rows import listed
from core.model import figures
from core.model.base import quoted
from core.model.plausibility import typical_life
from core.model.project import Block, Project
from core.model.quantities import HOURS_PER_YEAR
from core.model.readiness import all_parts


def understood(project: Project) -> list[str]:
    parts = figures.plural(len(list(all_parts(project))), "part")
    if not project.has_blocks:
        return [f"{figures.plural(len(project.components), 'component')}, with {parts} that could replace them."]
    blocks = [block for _, block in project.all_blocks()]
    filled = [block for block in blocks if block.parts]
    groups = sum(bool(block.blocks) for block in blocks if block is not project.system)
    within = f" and {figures.plural(groups, 'group')}" if groups else ""
    lines = [f"{parts} in {figures.plural(len(filled), 'block')}{within}."]
    if choices := [f"{quoted(block.name)} ({_either(block)})" for block in filled if len(block.parts) > 1]:
        lines.append(f"Alternatives, of which one is bought: {listed(choices)}.")
    elif len(filled) > 1:
        lines.append("No rows are alternatives.")
    if modules := [quoted(block.name) for block in filled if block.blocks]:
        lines.append(f"Bought whole or built from its parts, and counted once: {listed(modules)}.")
    if lives := [life for block in filled for part in block.parts if (life := typical_life(part.reliability))]:
        hours, years = (_span(min(lives) / size, max(lives) / size) for size in (1, HOURS_PER_YEAR))
        lines.append(f"MTBFs of {hours} hours, which is {years} years.")
    if units := [f"{each.name} in {each.unit}" for each in project.resources if each.unit]:
        lines.append(f"Limits count {listed(units)}.")
    return lines


def columns_used(uses: Sequence[Use]) -> list[str]:
    """Lays out what each column became as a table in lines of text."""
    rows = [("Column", "Becomes", "Unit", "Unit from"), *((u.header, u.role, u.unit, u.source) for u in uses)]
    widths = [max(map(len, texts)) for texts in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _either(block: Block) -> str:
    return " or ".join(part.name for part in block.parts[:3]) + (" or more" if len(block.parts) > 3 else "")


def _span(low: float, high: float) -> str:
    ends = (f"{each:,.0f}" if 1000 <= each < 1e15 else f"{each:.3g}" for each in (low, high))
    return " to ".join(dict.fromkeys(ends))
