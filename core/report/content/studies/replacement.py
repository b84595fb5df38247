"""How a replacement study's answers are presented."""

import math
from collections.abc import Iterator, Sequence
from operator import attrgetter

from core.model import figures
from core.problem.compiler import compile_project
from core.problem.result import Line, Result
from core.report import words
from core.report.content.inputs import component_tables
from core.report.content.studies.presentation import Fact, LineColumns, Presentation
from core.report.document import Cell, Chart, Picture, Section, Series, Table


class ReplacementPresentation(Presentation):
    log_ratio = math.inf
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
        """Plots each component's benefit and price. One that is kept stands where its best challenger would."""
        if not result.has_design:
            return None
        project, problem = self.project, compile_project(self.project)
        options, benefits = problem.options, problem.figure(problem.objective(problem.tallies))
        prices = problem.aiming_at("min_resource").objective(problem.tallies)
        chosen, rows = {line.block: line.part or "" for line in result.design}, {}
        for slot, name in enumerate(problem.slot_names):
            if offers := {problem.part_names[options.part[r]]: r for r in options.rows(slot) if options.count[r]}:
                part = chosen[name] if name in chosen else max(offers, key=lambda part: benefits[offers[part]])
                rows[name] = offers[part]
        series = []
        for title, is_replaced in (("Replaced", True), ("Kept, at its best challenger", False)):
            names = [name for name in rows if (name in chosen) == is_replaced]
            x, y = ([float(values[rows[name]]) for name in names] for values in (prices, benefits))
            labels = [f"{name}: {problem.part_names[options.part[rows[name]]]}" for name in names]
            series.append(Series(f"{title} ({figures.how_many(len(x))})", x, y, "points", labels=labels, names=names))
        x_title = words.titled(project.goal.resource, project.price_unit)
        return Chart("Replaced and kept, by cost and benefit", x_title, words.titled(*project.figure_name), series)

    def design_table(self, result: Result) -> Table:
        project, lines = self.project, {line.block: line for line in result.design}
        has_savings = any(line.yearly_saving is not None for line in result.design)
        headers = ["Component", "Replace with", *words.resource_titles(project)]
        total = [Cell("Total", strong=True), Cell()]
        total += (words.amount_cell(use.used, strong=True) for use in result.resources.values())
        if has_savings:
            headers += [words.titled("Saving a year", project.price_unit), "Payback (years)"]
            total += [words.estimate_cell(sum(line.yearly_saving or 0 for line in result.design), strong=True), Cell()]
        headers.append(words.titled(*project.figure_name))
        total.append(words.figure_cell(project, result.objective, strong=True))
        rows, kept = [], []
        for component in project.components:
            if (line := lines.get(component.name)) is None:
                kept.append([Cell(component.name), Cell("keep", tone="quiet"), *[Cell()] * (len(headers) - 2)])
                continue
            row = [Cell(component.name), Cell(f"{line.part} (forced)" if component.must_replace else str(line.part))]
            row += map(words.amount_cell, line.use.values())
            if has_savings:
                years, never = line.payback_years, Cell("" if line.yearly_saving is None else "never", tone="warning")
                payback = never if years is None else Cell(figures.number(years, ",.1f"), years)
                row += [words.estimate_cell(line.yearly_saving), payback]
            rows.append([*row, words.figure_cell(project, line.benefit)])
        return Table("What to replace and what to keep", headers, [*rows, *kept, total])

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

    def headline(self, works: float | None, fails: float | None, objective: float | None) -> dict[str, Cell]:
        return {words.titled(*self.project.figure_name): words.figure_cell(self.project, objective)}

    def stage_cell(self, figure: float, strong: bool) -> Cell:
        return words.amount_cell(figure, strong=strong)

    def is_worth_checking(self, is_random: bool) -> bool:
        return True
