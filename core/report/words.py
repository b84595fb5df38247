"""The project's terms in an engineer's words, shared by the window and the reports."""

from collections.abc import Sequence
from dataclasses import replace

from core.model import figures
from core.model.fields import RANKINGS, REDUNDANCIES
from core.model.figures import titled as titled
from core.model.project import Block, Part, Project
from core.model.quantities import Fuzzy, Interval, Normal, Uniform
from core.model.readiness import uncertain_forms
from core.problem.result import BlockFigures, Line, Range
from core.report.document import Cell

_OBJECTIVES = {
    "max_reliability": "Highest reliability",
    "max_availability": "Highest availability",
    "min_ownership_cost": "Least ownership cost",
    "max_savings": "Most money saved",
    "max_score": "Highest score",
}
SCORE_WARNING = (
    "The score adds a failure rate, a fraction and an inverse price, so the best choice changes with the "
    "currency unit. Prefer “Most money saved” for a purchase."
)


def named(names: Sequence[str], most: int = 5) -> str:
    return ", ".join(f'"{name}"' for name in names[:most]) + (" and more" if len(names) > most else "")


def resource_titles(project: Project) -> list[str]:
    return [titled(resource.name, resource.unit) for resource in project.resources]


def aim(project: Project) -> str:
    return f"Least {project.goal.resource}" if project.objective == "min_resource" else _OBJECTIVES[project.objective]


def amount_cell(value: float | None, unit: str = "", strong: bool = False) -> Cell:
    return Cell() if value is None else Cell(figures.amount(value, unit), value, strong=strong)


def estimate_cell(value: float | None, unit: str = "", strong: bool = False) -> Cell:
    return Cell() if value is None else Cell(figures.estimate(value, unit), value, strong=strong, is_estimate=True)


def figure_cell(project: Project, value: float | None, unit: str = "", strong: bool = False) -> Cell:
    """Gives a cell for a value of the objective, rounded as an estimate if it is an ownership cost or a saving."""
    is_estimate = project.objective in ("min_ownership_cost", "max_savings")
    return (estimate_cell if is_estimate else amount_cell)(value, unit, strong)


def chance_cell(project: Project, works: float | None, fails: float | None = None, strong: bool = False) -> Cell:
    return Cell() if works is None else Cell(project.kind.chance_text(works, fails), works, strong=strong)


def chance_range(project: Project, works: Range | None, fails: Range | None) -> str:
    """Formats a reliability or availability from its worst case to its best, or gives "" if they are the same."""
    if works is None or fails is None or fails[0] == fails[1]:
        return ""
    return f"{project.kind.chance_text(works[0], fails[1])} to {project.kind.chance_text(works[1], fails[0])}"


def chance_note(project: Project, own: BlockFigures) -> str:
    return f"{project.measure[0].upper()} = {project.kind.chance_text(own.works, own.fails)}"


def duration_cell(hours: float | None, strong: bool = False) -> Cell:
    return Cell() if hours is None else Cell(figures.duration(hours), hours, strong=strong)


def share_cell(share: float | None) -> Cell:
    if share is None:
        return Cell()
    text = "under 0.01 %" if 0 < share < 1e-4 else figures.percent(share)
    return Cell(text, share, is_estimate=not 0.999 < share < 1)


def change(ratio: float) -> str:
    """Formats a ratio of new to old as a change in percent, or as a factor if large. It never rounds to 0."""
    if ratio >= 2 or 0 < ratio <= 0.1:
        return f"× {figures.three_digits(ratio)}"
    step = figures.difference(ratio, 1)
    return f"{'+' if step > 0 else '−'}{figures.percent(abs(step))}" if step else "unchanged"


def reliability_cell(works: float | None, fails: float | None = None) -> Cell:
    return Cell() if works is None else Cell(figures.reliability(works, fails), works)


def count_cell(count: int | None, strong: bool = False) -> Cell:
    return Cell() if count is None else Cell(figures.how_many(count), count, strong=strong)


def lot(line: Line) -> str:
    if line.part is None:
        return figures.plural(line.count, "train")
    stock = f" + {line.stock} in stock" if line.stock else ""
    return f"{line.count} × {line.part}" + (" standby" if line.redundancy == "standby" else "") + stock


def part_of(block: Block, line: Line) -> Part:
    return next(part for part in block.parts if part.name == line.part)


def sized(block: Block, line: Line) -> str:
    """Describes a line's units by their share of the block's demand, such as "3 × 50 %"."""
    return f"{line.count} × {figures.three_digits(100 * block.size_of(part_of(block, line)) / (block.demand or 1))} %"


def trains(block: Block, count: int | None = None) -> str:
    """Describes a group's number of trains and how many are needed. With no count, it gives the range allowed."""
    allowed = block.copy_counts
    if count is None and len(allowed) > 1:
        return f"{allowed[0]} to {allowed[-1]} trains, {block.copies_needed} needed"
    return f"{figures.plural(count or allowed[0], 'train')}, {block.copies_needed} needed"


def per_train(line: Line) -> str:
    """Gives " per train" to follow a line's count if it stands in several trains, and otherwise ""."""
    return " per train" if (line.copies or 1) > 1 else ""


def in_each_train(cell: Cell, line: Line | None) -> Cell:
    return replace(cell, text=cell.text + per_train(line)) if line and cell.value else cell


def block_changes(name: str, old: Sequence[Line], new: Sequence[Line]) -> list[str]:
    """Gives what turns one filling of a block into another."""
    if not old or not new:
        return [f"{name}: {' + '.join(map(lot, new)) or 'none'}"]
    if [line.part for line in old] != [line.part for line in new]:
        return [f"{name}: {' + '.join(map(lot, old))} → {' + '.join(map(lot, new))}"]
    texts = [f"{name}: {new[0].redundancy}"] if old[0].redundancy != new[0].redundancy else []
    for was, now in zip(old, new, strict=True):
        subject = name + (f" ({now.part})" if len(new) > 1 else "") + (" train" if now.part is None else "")
        steps = {subject: now.count - was.count, f"{subject} in stock": (now.stock or 0) - (was.stock or 0)}
        texts += [f"{figures.signed(step)} {what}" for what, step in steps.items() if step]
        if now.unit_reliability != was.unit_reliability and now.unit_reliability is not None:
            texts.append(f"{subject}: r {figures.reliability(now.unit_reliability, now.unit_unreliability)}")
    return texts


def configuration(block: Block, line: Line) -> str:
    """Describes how one line's units stand in their block, such as "standby, 2 needed"."""
    if line.part is None:
        return trains(block, line.count)
    needed = sized(block, line) if block.demand else (f"{block.needed} needed" if block.needed > 1 else "")
    return ", ".join(filter(None, [line.redundancy, needed]))


def arrangement(block: Block) -> str:
    if block.arrangement == "parallel" and block.blocks_needed > 1:
        return f"{block.blocks_needed}-out-of-{len(block.blocks)}"
    return block.arrangement


def unit_settings(project: Project, block: Block) -> list[str]:
    """Describes a block's settings that count in this study and differ from plain active redundancy."""
    block, notes = project.kind.counted(block), ["parts may be mixed"] if block.mix else []
    if block.redundancy != "active":
        notes.append(REDUNDANCIES[block.redundancy])
        if block.dormancy:
            notes.append(f"dormancy {figures.stated(block.dormancy)}")
        if block.switch < 1:
            how_often = "once" if block.switching == "once" else "each time"
            notes.append(f"switch {figures.stated(block.switch)} {how_often}")
            if block.changeover_hours is not None:
                notes.append(f"failed switch takes {figures.notation().format_time(block.changeover_hours)}")
    if block.common_cause:
        notes.append(f"common cause {figures.stated(block.common_cause)}")
    if block.crews:
        notes.append(figures.plural(block.crews, "crew"))
    if block.stocks[-1]:
        notes.append(f"{' to '.join(map(str, dict.fromkeys((block.stocks[0], block.stocks[-1]))))} in stock")
    return notes


def uncertainty(project: Project) -> str:
    """Says how each kind of uncertain input in the project is treated, or gives "" if there is none."""
    reliabilities, amounts = uncertain_forms(project)
    sentences = []
    if Fuzzy in reliabilities | amounts:
        sentences.append("Each fuzzy number counts as the centre of its nearest interval.")
    if Interval in reliabilities | amounts:
        sentences.append(
            f"With intervals, designs are ranked and shown by their {RANKINGS[project.goal.interval_ranking]}, "
            "and every limit holds in the worst case."
        )
    if Interval in reliabilities and project.goal.interval_ranking == "centre":
        sentences.append(
            "A centre is of the results, midway between the worst case and the best. It is not the result at the "
            "centre of an MTBF or another input. So the bill's centres do not multiply out; its ranges' ends do."
        )
    if Interval in reliabilities:
        sentences += project.kind.interval_notes
    if reliabilities & {Normal, Uniform}:
        sentences.append("Reliabilities are expected values, and the units of one part share one random draw.")
    if amounts & {Normal, Uniform}:
        sentences.append("Random totals are shown as means, and each limit holds with at least its confidence.")
    return " ".join(sentences)
