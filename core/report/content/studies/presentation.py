"""What reports ask of a kind of study, with the answers for a system of blocks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from core.analysis.additions import OneMore
from core.model import figures
from core.model.project import Project
from core.problem.result import Line, Range, Result
from core.report import words
from core.report.content.bill import bill_of_materials
from core.report.content.inputs import block_tables, parts_table
from core.report.content.structure import diagrams
from core.report.document import Cell, Chart, Element, Picture, Section, Table
from core.report.figures.chart_layout import is_wide

Fact = tuple[str, Cell]
LineColumns = dict[str, Callable[[Line], str | float | None]]

OWNERSHIP = "Ownership cost is purchase, replacement, downtime and maintenance over the life, at today's worth."


@dataclass(frozen=True)
class Presentation:
    """A project's answers as its kind of study shows them. Each kind overrides what sets it apart."""

    project: Project

    nearly_zero = 0.01  # a chance of working that suggests a slip of the unit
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

    def warnings(self, result: Result) -> Iterator[str]:
        return iter(())

    def assumptions(self) -> Iterator[str]:
        yield "Units fail independently, except for a common cause that a block states."
        if any(block.redundancy != "active" for _, block in self.project.all_blocks()):
            yield "A standby unit does not age or fail while it waits, but for its block's dormancy and common cause."

    def pictures(self, result: Result) -> tuple[list[Picture], list[Section]]:
        """Gives the pictures for a report's first page, and the sections of pictures that follow it."""
        return diagrams(self.project, result)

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
        return words.changes(before, after)

    # Designs side by side

    def headline_titles(self) -> list[str]:
        """Gives the titles of the figures that lead a row about a design."""
        return [self.project.measure.title()]

    def headline_cells(self, works: float | None, fails: float | None, objective: float | None) -> list[Cell]:
        return [words.chance_cell(self.project, works, fails)]

    def stage_cell(self, figure: float, strong: bool) -> Cell:
        """Gives the leading figure of a row in a table of dynamic programming."""
        return words.chance_cell(self.project, figure, strong=strong)

    def further_rows(self, results: Sequence[Result]) -> list[list[Cell]]:
        """Gives this kind's own rows of a comparison, which has a column for each design."""
        return []

    def wants_log_scale(self, values: Sequence[float]) -> bool:
        return is_wide(values)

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
