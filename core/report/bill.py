"""The bill of materials of a redundancy study."""

import math
from collections import defaultdict
from dataclasses import dataclass

from core.model.project import Block, Project
from core.problem.result import Line, Result
from core.report import words
from core.report.document import Cell, Table

UNITS_COLUMN = 2


@dataclass(frozen=True)
class Bill:
    table: Table
    sources: list[tuple[Block, Line | None] | None]  # by row: the block and line whose count it shows


def lines_by_block(result: Result) -> dict[str, list[Line]]:
    lines = defaultdict(list)
    for line in result.design:
        lines[line.block].append(line)
    return lines


def bill_of_materials(project: Project, result: Result) -> Bill:
    lines = lines_by_block(result)
    rows: list[list[Cell]] = []
    sources: list[tuple[Block, Line | None] | None] = []

    def add(block: Block, depth: int, line: Line | None, leads: bool) -> None:
        figures = result.blocks[block.name]
        is_group = line is None and bool(block.blocks)
        use = line.use if line else figures.use
        rows.append(
            [
                Cell(block.name if leads else "", indent=depth, strong=is_group),
                Cell(line.part) if line else Cell(words.arrangement(block) if is_group else "left empty", tone="quiet"),
                Cell() if is_group else _units(block, line),
                words.reliability_cell(line.unit_reliability, line.unit_unreliability) if line else Cell(),
                words.amount_cell(math.ceil(line.unit_mtbf) if line and line.unit_mtbf else None),
                words.reliability_cell(figures.reliability, figures.unreliability) if leads else Cell(),
                *(Cell() if is_group else words.amount_cell(use[resource.name]) for resource in project.resources),
                words.amount_cell(figures.replacement_cost if leads and line else None),
            ]
        )
        sources.append(None if is_group else (block, line))

    for place, block in project.all_blocks():
        if block.name in result.blocks and (block is not project.system or lines[block.name]):
            for index, line in enumerate(lines[block.name] or [None]):
                add(block, max(len(place) // 2 - 1, 0), line, leads=index == 0)
    total = [
        Cell("System", strong=True),
        Cell(),
        Cell(f"{(units := sum(line.count for line in result.design)):,}", units, strong=True),
        Cell(),
        Cell(),
        words.reliability_cell(result.reliability, result.unreliability, strong=True),
        *(words.amount_cell(use.used, strong=True) for use in result.resources.values()),
        words.amount_cell(result.ownership.replacement if result.ownership else None, strong=True),
    ]
    headers = ["Block", "Part", "Units", "Unit reliability", "MTBF to ask for (h)", "Block reliability"]
    headers += [*words.resource_titles(project), words.titled("Replacement cost", words.price_unit(project))]
    table = Table("Bill of materials", headers, [*rows, total]).without_blank_columns(always=UNITS_COLUMN + 1)
    return Bill(table, [*sources, None])


def _units(block: Block, line: Line | None) -> Cell:
    if line is None:
        return Cell("0", 0)
    spares = line.count - block.needed if line.redundancy == "standby" else 0
    return Cell(f"{line.count} ({spares} standby)" if spares else str(line.count), line.count)
