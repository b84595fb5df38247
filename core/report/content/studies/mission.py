"""How a mission's answers are presented."""

from collections.abc import Iterator

from core.model import figures
from core.model.studies.repaired import Repaired
from core.problem.result import Result
from core.report import words
from core.report.content.studies.presentation import OWNERSHIP, Fact, LineColumns, Presentation, range_columns
from core.report.document import Cell


class MissionPresentation(Presentation):
    ownership_note = (
        "This cost counts only the failures of whole blocks, not of single units. "
        f"For equipment that is repaired, use the availability study: “{Repaired.title}”."
    )

    def key_facts(self, result: Result, objective: list[Fact]) -> list[Fact]:
        works, fails = result.works or 0, result.fails or 0
        text = f"{figures.reliability(works, fails)}  ({figures.odds(fails)})"
        facts = [*objective, ("Reliability", Cell(text, works, strong=True))]
        ends = words.chance_range(self.project, result.works_range, result.fails_range)
        return [*facts, ("Reliability range", Cell(ends))] if ends else facts

    def assumptions(self) -> Iterator[str]:
        yield "Reliability is the chance of getting through one mission, with no repair during it."
        yield from super().assumptions()
        if self.project.has_ownership:
            how = "Replacement is −ln R times each block's price; downtime is 1 − R times its yearly cost."
            yield f"{OWNERSHIP} {how}"

    def order_columns(self, result: Result) -> LineColumns:
        columns = super().order_columns(result)
        columns["Unit reliability"] = lambda line: line.unit_reliability
        columns["Block reliability"] = lambda line: result.blocks[line.block].works
        if result.works_range:
            columns |= range_columns("Unit reliability", lambda line: line.unit_reliability_range)
            columns |= range_columns("Block reliability", lambda line: result.blocks[line.block].works_range)
        return columns
