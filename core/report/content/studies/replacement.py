"""How a replacement study's answers are presented."""

from collections.abc import Iterator, Sequence
from operator import attrgetter

from core.model import figures
from core.problem.result import Line, Result
from core.report import words
from core.report.content.inputs import component_tables
from core.report.content.replacements import replacement_chart, replacement_table
from core.report.content.studies.presentation import Fact, LineColumns, Presentation
from core.report.document import Cell, Chart, Picture, Section, Table


class ReplacementPresentation(Presentation):
    line_titles = "Component", "Challenger"

    def key_facts(self, result: Result, objective: list[Fact]) -> list[Fact]:
        components = figures.plural(len(self.project.components), "component")
        return [*objective, ("Replaced", Cell(f"{figures.number(len(result.design))} of {components}"))]

    def assumptions(self) -> Iterator[str]:
        yield "Each component takes at most one challenger, which starts new. Benefits add up, and do not interact."
        yield "A failed unit is repaired to the state that it was in, so its hazard goes on with its age."
        yield "Savings are worked out year by year. The saving a year is their mean, and payback is with no discount."

    def pictures(self, result: Result) -> tuple[list[Picture], list[Section]]:
        return [], [Section("Cost and benefit", [chart])] if (chart := self.benefit_chart(result)) else []

    def input_tables(self) -> list[Table]:
        return component_tables(self.project)

    def parts_list(self) -> Table:
        return self.input_tables()[-1]

    def benefit_chart(self, result: Result) -> Chart | None:
        return replacement_chart(self.project, result) if result.has_design else None

    def design_table(self, result: Result) -> Table:
        return replacement_table(self.project, result)

    def short_table(self, result: Result, lines: Sequence[Line]) -> tuple[list[str], list[list[Cell]]]:
        return ["Replace", "With"], [[Cell(line.block), Cell(line.part or "")] for line in lines]

    def order_columns(self, result: Result) -> LineColumns:
        keys = {"Saving a year": "yearly_saving", "Payback (years)": "payback_years", "Benefit": "benefit"}
        return {title: attrgetter(key) for title, key in keys.items()}

    def design_items(self, result: Result) -> list[str]:
        has_choice = {old.name for old in self.project.components if len(old.challengers) > 1}
        items = [f"{line.block} ({line.part})" if line.block in has_choice else line.block for line in result.design]
        return [f"replace {items[0]}", *items[1:]] if items else ["replace nothing"]

    def filling(self, lines: Sequence[Line]) -> str:
        return str(lines[0].part) if lines else "keep"

    def changes(self, before: Result, after: Result) -> list[str]:
        old, new = ({line.block: line.part for line in each.design} for each in (before, after))
        steps = [f"replace {name} with {part}" for name, part in new.items() if old.get(name) != part]
        return steps + [f"keep {name}" for name in old if name not in new]

    def headline_titles(self) -> list[str]:
        return [words.titled(*self.project.figure_name)]

    def headline_cells(self, works: float | None, fails: float | None, objective: float | None) -> list[Cell]:
        return [words.figure_cell(self.project, objective)]

    def stage_cell(self, figure: float, strong: bool) -> Cell:
        return words.amount_cell(figure, strong=strong)

    def wants_log_scale(self, values: Sequence[float]) -> bool:
        return False

    def is_worth_checking(self, is_random: bool) -> bool:
        return True
