"""How a repaired plant's answers are presented."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from core.analysis.additions import OneMore
from core.blocks.lives import failure_rates
from core.model import figures
from core.model.quantities import HOURS_PER_YEAR, Life, Reliability, ends
from core.problem.result import Result
from core.report import words
from core.report.content.studies.presentation import OWNERSHIP, Fact, LineColumns, Presentation, range_columns
from core.report.document import Cell, Element, Table

_COMMON_CAUSE = "A common cause lasts one repair time, and one lead time more unless the units needed are on the shelf."


class RepairedPresentation(Presentation):
    nearly_zero = 0.1
    ownership_axis = "downtime", "Downtime a year (h)"
    cut_title = "Blocks that are down together"
    additions_title = "One more unit, spare or crew"
    additions_note = (
        " “Past its max” keeps the limits, but needs a higher Max, Max stock or number of trains. "
        "The largest saving for each block is in bold. A crew's own cost is not counted."
    )
    share_title, gain_title = "Share of downtime", "Downtime saved a year"

    def subtitle(self) -> list[str]:
        return ["repaired, all year"]

    def key_facts(self, result: Result, objective: list[Fact]) -> list[Fact]:
        works, hours, outages = result.works or 0, result.downtime_hours_per_year or 0, result.outages_per_year or 0
        availability, downtime = figures.availability(works, result.fails), figures.duration(hours)
        if result.works_range and result.fails_range and len(set(result.fails_range)) > 1:
            availability += f"  ({words.chance_range(self.project, result.works_range, result.fails_range)})"
            downtime += f"  ({' to '.join(figures.duration(HOURS_PER_YEAR * end) for end in result.fails_range)})"
        how_often = f"  (one in {figures.three_digits(1 / outages)} years)" if 1e-300 < outages < 0.5 else ""
        return [
            ("Availability", Cell(availability, works, strong=True)),
            ("Downtime a year", Cell(downtime, hours, strong=True)),
            ("Outages a year", Cell(figures.three_digits(outages) + how_often, outages)),
            ("Mean outage", words.duration_cell(result.mean_down_hours) if outages else Cell("none")),
            *objective,
        ]

    def floor_text(self, floor: float, fails: float) -> str:
        used, allowed = (figures.duration(HOURS_PER_YEAR * each) for each in (fails, 1 - floor))
        return f"{used} of {allowed} allowed ({figures.availability(floor)})"

    def life_text(self, life: Reliability) -> str:
        if not isinstance(life, Life) and self.project.mission_hours is None:
            return "A probability needs a mission time to become a failure rate. For a mean life, type MTBF 40000 h."
        rates = dict.fromkeys(failure_rates(life, self.project.mission_hours))
        lives = " to ".join(figures.duration(1 / rate) if rate else "endless" for rate in rates)
        return f"One unit's mean life is {lives}."

    def warnings(self, result: Result) -> Iterator[str]:
        blocks = [block for _, block in self.project.all_blocks()] if result.solver else []
        waiting = (b for b in blocks if not b.mix and any(ends(part.lead_hours)[1] for part in b.candidates))
        if unstocked := [block.name for block in waiting if block.max_stock is None and not block.min_stock]:
            names = words.named(unstocked)
            yield f"No spares on the shelf were considered for {names}. To weigh some, set Max stock."
        stocked = (block for block in blocks if block.stocks[-1] and block.candidates)
        if instant := [b.name for b in stocked if not any(ends(part.lead_hours)[1] for part in b.candidates)]:
            yield f"There is no lead time for {words.named(instant)}, so a spare on the shelf gains nothing there."

    def assumptions(self) -> Iterator[str]:
        yield "Availability is the long-run share of the time that the system works. A year is 8,760 hours."
        yield "Lives, repair times and lead times count by their means, as if each were exponential."
        yield "Each failure orders a new unit. Its repair needs one, from the shelf or a delivery, and a free crew."
        yield "Each block has its own crews and stock. Units go on running, and failing, while the system is down."
        if any(block.common_cause for _, block in self.project.all_blocks()):
            yield _COMMON_CAUSE
        yield from super().assumptions()
        if self.project.has_ownership:
            how = "Each unit failure costs its repair cost, or else its price times the replacement factor."
            yield f"{OWNERSHIP} {how}"

    def order_columns(self, result: Result) -> LineColumns:
        columns: LineColumns = {
            "Installed": lambda line: line.count * (line.copies or 1),
            "In stock": lambda line: (line.stock or 0) * (line.copies or 1),
            **super().order_columns(result),
            "Block availability": lambda line: result.blocks[line.block].works,
        }
        if result.works_range:
            columns |= range_columns("Block availability", lambda line: result.blocks[line.block].works_range)
        return columns | {"Share of downtime": lambda line: result.blocks[line.block].downtime_share}

    def headline(self, works: float | None, fails: float | None, objective: float | None) -> dict[str, Cell]:
        downtime = words.duration_cell(HOURS_PER_YEAR * (fails or 0))
        return super().headline(works, fails, objective) | {"Downtime a year": downtime}

    def further_rows(self, results: Sequence[Result]) -> list[list[Cell]]:
        return [[Cell("Outages a year"), *(words.amount_cell(result.outages_per_year) for result in results)]]

    def ownership_points(self, points: list[Result]) -> list[Result]:
        """Leaves out the cheapest designs, where their downtime costs so much that it would flatten the plot."""
        totals = [point.ownership.total for point in points if point.ownership]
        near = [point for point, total in zip(points, totals, strict=True) if total <= 3 * max(min(totals), totals[-1])]
        return near if len(near) > 2 else points

    def ownership_position(self, works: float, fails: float) -> float:
        return HOURS_PER_YEAR * fails

    def mission_cell(self, cell: Cell) -> Cell:
        return Cell()

    def gain_cell(self, more: OneMore, most_saved: float) -> Cell:
        if not (saved := more.downtime_hours_saved):
            return Cell("nothing", 0)
        text = figures.duration(abs(saved))
        return Cell(text if saved > 0 else f"−{text}", saved, strong=saved == most_saved)

    def simulated_figures(self, table: Table, note: Element) -> list[Element]:
        return [replace(table, title="The limits")]
