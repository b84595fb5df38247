"""The bill of materials of a study of blocks."""

import math
from dataclasses import dataclass
from itertools import chain

from core.model import figures
from core.model.fields import RANKINGS
from core.model.project import Block, Project
from core.problem.result import Line, Range, Result
from core.report import words
from core.report.document import Cell, Table

PART_COLUMN, UNITS_COLUMN, STOCK_COLUMN = 1, 2, 3


@dataclass(frozen=True)
class Bill:
    table: Table
    sources: list[tuple[Block, Line | None] | None]  # by row: the block and line whose counts it shows


def bill_of_materials(project: Project, result: Result) -> Bill:
    lines, lots = result.lines_by_block(), [line for line in result.design if line.part]
    totals_differ = any(block.copies or block.stocks[-1] for _, block in project.kind.blocks(project))
    rows: list[list[Cell]] = []
    sources: list[tuple[Block, Line | None] | None] = []

    def add(block: Block, depth: int, line: Line | None, leads: bool) -> None:
        own, lot = result.blocks[block.name], line if line and line.part else None
        is_group = lot is None and bool(block.blocks)
        use, use_ranges = (lot.use, lot.use_range or {}) if lot else (own.use, {})
        uses = [_use_cells(None if is_group else use[name], use_ranges.get(name)) for name in result.resources]
        unit_range = lot and words.chance_range(project, lot.unit_reliability_range, lot.unit_unreliability_range)
        rows.append(
            [
                Cell(block.name if leads else "", indent=depth, strong=is_group),
                Cell(lot.part or "") if lot else Cell(_instead_of_a_part(block, line), tone="quiet"),
                Cell() if is_group and line is None else words.in_each_train(_units(block, line), lot),
                words.in_each_train(words.count_cell(lot.stock if lot else None), lot),
                words.count_cell(lot.to_buy if lot and totals_differ else None),
                *chain(*uses),
                words.reliability_cell(lot.unit_reliability, lot.unit_unreliability) if lot else Cell(),
                Cell(unit_range or ""),
                words.amount_cell(math.ceil(lot.unit_mtbf) if lot and lot.unit_mtbf else None),
                words.chance_cell(project, own.works, own.fails) if leads else Cell(),
                Cell(words.chance_range(project, own.works_range, own.fails_range) if leads else ""),
                words.share_cell(own.downtime_share if leads and lot else None),
                words.estimate_cell(own.replacement_cost if leads and lot else None),
            ]
        )
        sources.append(None if is_group and line is None else (block, line))

    for place, block in project.all_blocks():
        if block.name in result.blocks and (block is not project.system or block.name in lines):
            for index, line in enumerate(lines.get(block.name) or [None]):
                add(block, max(len(place) // 2 - 1, 0), line, leads=index == 0)
    stocks = [line.stock * (line.copies or 1) for line in lots if line.stock is not None]
    total = [
        Cell("System", strong=True),
        Cell(),
        words.count_cell(sum(line.count * (line.copies or 1) for line in lots), strong=True),
        words.count_cell(sum(stocks) if stocks else None, strong=True),
        words.count_cell(sum(line.to_buy for line in lots) if totals_differ else None, strong=True),
        *chain(*(_use_cells(use.used, use.used_range, strong=True) for use in result.resources.values())),
        *[Cell()] * 3,
        words.chance_cell(project, result.works, result.fails, strong=True),
        Cell(words.chance_range(project, result.works_range, result.fails_range), strong=True),
        Cell(),
        words.estimate_cell(result.ownership.replacement if result.ownership else None, strong=True),
    ]
    headers = ["Block", "Part", project.kind.units_title, "In stock", "To buy"]
    for resource in project.resources:
        headers += [words.titled(resource.name, resource.unit), words.titled(f"{resource.name} range", resource.unit)]
    case = f" ({RANKINGS[project.goal.interval_ranking]})" if result.works_range else ""
    headers += [f"Unit reliability{case}", "Unit range", "MTBF to ask for (h)"]
    headers += [f"Block {project.measure}{case}", "Block range", "Share of downtime"]
    headers.append(words.titled("Replacement cost", project.price_unit))
    table = Table("Bill of materials", headers, [*rows, total]).without_blank_columns(always=UNITS_COLUMN + 1)
    return Bill(table, [*sources, None])


def _use_cells(used: float | None, ends: Range | None, strong: bool = False) -> tuple[Cell, Cell]:
    """Gives a cell for a resource's use, and one for its range, which is blank if it has none."""
    text = " to ".join(map(figures.amount, ends)) if ends and ends[0] < ends[1] else ""
    return words.amount_cell(used, strong=strong), Cell(text, strong=strong)


def _instead_of_a_part(block: Block, line: Line | None) -> str:
    if line:
        return words.trains(block, line.count)
    return words.arrangement(block) if block.blocks else "not fitted"


def _units(block: Block, line: Line | None) -> Cell:
    if line is None:
        return Cell("0", 0)
    if line.part is None:
        return Cell(f"× {line.count}", line.count)
    text = words.sized(block, line) if block.demand else str(line.count)
    spares = line.count - block.needed_of(words.part_of(block, line)) if line.redundancy == "standby" else 0
    return Cell(f"{text} ({spares} standby)" if spares else text, line.count)
