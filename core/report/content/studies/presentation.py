"""What reports ask of a kind of study, with the answers for a system of blocks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from core.analysis.additions import OneMore
from core.blocks.lives import unit_chances
from core.model import figures
from core.model.project import Project
from core.model.quantities import Life, Reliability
from core.problem.result import Line, Range, Result
from core.report import words
from core.report.content.bill import bill_of_materials
from core.report.content.inputs import block_tables, parts_table
from core.report.document import Cell, Chart, Element, Picture, Section, Table
from core.report.drawing import Drawing
from core.report.figures.diagram import Editing, draw_diagram

Fact = tuple[str, Cell]
LineColumns = dict[str, Callable[[Line], str | float | None]]

OWNERSHIP = "Ownership cost is purchase, replacement, downtime and maintenance over the life, at today's worth."
_OVERVIEW = 680, 300  # the room for the diagram on the first page
_READABLE = 0.6


@dataclass(frozen=True)
class Presentation:
    """A project's answers as its kind of study shows them. Each kind overrides what sets it apart."""

    project: Project

    nearly_zero = 0.01  # a chance of working that suggests a slip of the unit
    log_ratio = 12.0  # of the largest figure to the least, from which a chart of designs has a log scale
    ownership_note = ""
    ownership_axis = "reliability", "Reliability"  # what the ownership cost is plotted against, and the axis's title
    line_titles = "Block", "Part"
    cut_title = "Blocks that fail together"
    additions_title, additions_note = "Blocks", ""
    share_title, gain_title = "Share of the unreliability", "Reliability gained"

    # The answer

    def subtitle(self) -> list[str]:
        hours = self.project.mission_hours
        return [f"mission of {figures.stated(hours, 'h')}"] if hours else []

    def key_facts(self, result: Result, objective: list[Fact]) -> list[Fact]:
        """Gives the answer's first figures, with those of the objective in their place among them."""
        raise NotImplementedError

    def floor_text(self, floor: float, fails: float) -> str:
        return f"{figures.amount(fails)} of {figures.amount(1 - floor)} allowed (reliability {figures.stated(floor)})"

    def life_text(self, life: Reliability) -> str:
        """Says what a part's reliability, as it is stated, means for one unit."""
        if isinstance(life, Life) and self.project.mission_hours is None:
            return "It needs a mission time to become a reliability."
        works, best, fails, least = unit_chances(life, self.project.mission_hours or 0)
        ending = f" to {figures.reliability(best, least)}" if fails != least else f": it {figures.odds(fails)}"
        return f"One unit has reliability {figures.reliability(works, fails)}{ending}."

    def warnings(self, result: Result) -> Iterator[str]:
        return iter(())

    def assumptions(self) -> Iterator[str]:
        yield "Units fail independently, except for a common cause that a block states."
        if any(block.redundancy != "active" for _, block in self.project.all_blocks()):
            yield "A standby unit does not age or fail while it waits, but for its block's dormancy and common cause."

    def pictures(self, result: Result) -> tuple[list[Picture], list[Section]]:
        """Gives the pictures for a report's first page, and a section for what that page cannot show legibly."""

        def scale(drawing: Drawing) -> float:
            return min(_OVERVIEW[0] / drawing.width, _OVERVIEW[1] / drawing.height)

        project, title = self.project, "Reliability block diagram"
        whole = draw_diagram(project, result, 860)
        in_full = [Section("Structure", [Picture(title, whole)])]
        if not result.has_design:
            return [], in_full
        if scale(best := max(whole, draw_diagram(project, result, 1100), key=scale)) >= _READABLE:
            return [Picture(title, best, _OVERVIEW[1])], []
        groups = {block.name for block in project.system.blocks if block.blocks}
        outline = draw_diagram(project, result, 1100, Editing(folded=groups))
        fits = scale(outline) >= _READABLE / 2
        return [Picture("The system in outline", outline, _OVERVIEW[1])] if fits else [], in_full

    def input_tables(self) -> list[Table]:
        return block_tables(self.project)

    def parts_list(self) -> Table:
        """Gives a table with a row for each part or challenger."""
        return parts_table(self.project, with_counts=True)

    # A design

    def benefit_chart(self, result: Result) -> Chart | None:
        return None

    def design_table(self, result: Result) -> Table:
        return bill_of_materials(self.project, result).table

    def short_table(self, result: Result, lines: Sequence[Line]) -> tuple[list[str], list[list[Cell]]]:
        """Gives the headers and the rows of the first page's table of what to buy, without the price."""
        blocks, rows = {block.name: block for _, block in self.project.all_blocks()}, []
        totals_differ = any(line.to_buy != line.count for line in result.design if line.part)
        for line in lines:
            counts = [line.count, line.stock, line.to_buy if totals_differ else None] if line.part else [None] * 3
            units, stock, to_buy = map(words.count_cell, counts)
            row = [Cell(line.block, indent=int(bool(line.part and line.copies))), Cell(line.part or "")]
            row += [words.in_each_train(units, line), words.in_each_train(stock, line), to_buy]
            rows.append([*row, Cell(words.configuration(blocks[line.block], line))])
        return ["Block", "Part", self.project.kind.units_title, "In stock", "To buy", "Redundancy"], rows

    def order_columns(self, result: Result) -> LineColumns:
        """Gives this kind's own columns of the order list."""
        trains: LineColumns = {"Trains": lambda line: line.copies or 1}
        standing: LineColumns = {"Redundancy": lambda line: line.redundancy}
        return trains | standing if any(line.copies for line in result.design) else standing

    def design_items(self, result: Result) -> list[str]:
        """Gives a design in a few words a line: bare counts where every block has one part and a unit at least."""
        is_plain = not any(line.stock for line in result.design) and all(
            len(b.parts) + bool(b.blocks) == 1 and b.min != 0 and b.redundancy != "best" and not b.copies
            for _, b in self.project.all_blocks()
        )
        return [str(line.count) if is_plain else words.lot(line) for line in result.design]

    def filling(self, lines: Sequence[Line]) -> str:
        return " + ".join(map(words.lot, lines)) or "none"

    def changes(self, before: Result, after: Result) -> list[str]:
        """Gives what turns one design into the other, such as "+1 Pump" or "Valve: V-1 → V-2"."""
        old, new = before.lines_by_block(), after.lines_by_block()
        return [text for name in old | new for text in words.block_changes(name, old.get(name, []), new.get(name, []))]

    # Designs side by side

    def headline(self, works: float | None, fails: float | None, objective: float | None) -> dict[str, Cell]:
        """Gives the figures that lead a row about a design, by their titles."""
        return {self.project.measure.title(): words.chance_cell(self.project, works, fails)}

    def stage_cell(self, figure: float, strong: bool) -> Cell:
        """Gives the leading figure of a row in a table of dynamic programming."""
        return words.chance_cell(self.project, figure, strong=strong)

    def further_rows(self, results: Sequence[Result]) -> list[list[Cell]]:
        """Gives this kind's own rows of a comparison, which has a column for each design."""
        return []

    def ownership_points(self, points: list[Result]) -> list[Result]:
        """Gives those designs of a front whose ownership costs are worth plotting."""
        return points

    def ownership_position(self, works: float, fails: float) -> float:
        return works

    def mission_cell(self, cell: Cell) -> Cell:
        """Gives a cell whose figure has a meaning only on a mission, or else a blank."""
        return cell

    def gain_cell(self, more: OneMore, most_saved: float) -> Cell:
        return words.amount_cell(more.reliability_gain)

    def simulated_figures(self, table: Table, note: Element) -> list[Element]:
        return [note, table]

    def is_worth_checking(self, is_random: bool) -> bool:
        """Tells whether a simulation lists a limit. A known total under a known limit has no chance to check."""
        return is_random


def range_columns(title: str, read: Callable[[Line], Range | None]) -> LineColumns:
    return {
        f"{title}, worst case": lambda line: min(read(line) or (), default=None),
        f"{title}, best case": lambda line: max(read(line) or (), default=None),
    }
