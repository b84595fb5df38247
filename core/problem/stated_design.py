"""From a bill of materials to the rows that it picks."""

from collections.abc import Sequence

import numpy as np

from core.model.design import DesignLine
from core.model.faults import InputError, unknown
from core.model.project import Block
from core.problem.mixing import admitting
from core.problem.problem import Design, Problem
from core.support.arrays import true_at


def locate_design(problem: Problem, lines: Sequence[DesignLine]) -> tuple[Problem, Design]:
    """Finds the rows that a bill of materials picks, and gives them with a problem that has those rows.

    Raises `InputError` if the project's blocks do not allow the design. The limits are not checked.
    """
    problem, kind = admitting(problem, lines), problem.project.kind
    slots = {name: slot for slot, name in enumerate(problem.slot_names)}
    blocks = {block.name: block for _, block in kind.blocks(problem.project)}
    by_slot: dict[int, list[DesignLine]] = {}
    for number, line in enumerate(lines, start=1):
        if line.block not in slots:
            is_group = line.block in blocks
            cause = (
                f'"{line.block}" has no parts of its own' if is_group else unknown(kind.slot_noun, line.block, slots)
            )
            raise InputError(f"design, line {number}: {cause}")
        if line.count:
            by_slot.setdefault(slots[line.block], []).append(kind.counted(line))

    rows, chosen = problem.options.empty.copy(), np.full(len(slots), np.nan)
    for slot, own_lines in by_slot.items():
        try:
            rows[slot] = _row(problem, slot, own_lines, blocks.get(problem.slot_names[slot]))
            chosen[slot] = _chosen(problem, rows[slot], own_lines[0])
        except InputError as error:
            raise InputError(f'design, {kind.slot_noun} "{problem.slot_names[slot]}": {error}') from None

    required = problem.options.first > problem.options.empty
    unstated = {group.count.index for group in problem.copied} - by_slot.keys()
    for module in problem.modules:
        if module.whole.index in by_slot:
            for slot in by_slot.keys() & module.built.slots:
                raise InputError(
                    f'design, block "{problem.slot_names[slot]}": it is inside "{module.name}", which is bought whole'
                )
            required[module.built.slots] = False
    for slot in unstated:
        if required[slot] and problem.options.sizes[slot] == 1:
            rows[slot] = problem.options.first[slot]
    for slot in true_at(required & (rows == problem.options.empty)):
        no_copies = 'needs a line with its number of copies as "count", and no part'
        cause = no_copies if slot in unstated else kind.unfilled_slot
        raise InputError(f'design, {kind.slot_noun} "{problem.slot_names[slot]}": {cause}')
    return problem, Design(rows, chosen if problem.has_choices else None)


def _row(problem: Problem, slot: int, lines: list[DesignLine], block: Block | None) -> int:
    options = problem.options
    if block and block.copies:
        return int(options.first[slot]) + _copies(block, lines)
    names = problem.part_names[options.first_part[slot] : options.first_part[slot + 1]]
    counts = [0] * len(names)
    for line in lines:
        if line.part is None:
            raise InputError('its line lacks a "part"')
        if line.part not in names:
            if block and any(part.name == line.part for part in block.parts):
                raise InputError(f'"{line.part}" is excluded')
            raise InputError(unknown("part" if block else "challenger", line.part, names))
        if counts[names.index(line.part)]:
            raise InputError(f'"{line.part}" has two lines')
        counts[names.index(line.part)] = line.count
    total, part = sum(counts), options.first_part[slot] + names.index(lines[0].part or "")
    rows = options.rows(slot)
    if block is None:
        if total > 1:
            raise InputError("takes one challenger, once")
        return int(rows[options.part[rows] == part][0])

    if not block.fewest_units <= total <= block.most_units:
        raise InputError(f"has {total} units, and takes {block.fewest_units} to {block.most_units}")
    for line in lines:
        if line.redundancy and block.redundancy not in ("best", line.redundancy):
            raise InputError(f"its redundancy is {block.redundancy}, not {line.redundancy}")
    stock = _stock(block, lines)
    if block.mix:
        matches = options.start[slot] + 1 + np.flatnonzero((options.mixtures[slot] == counts).all(axis=1))
    elif len(lines) > 1:
        raise InputError("takes one part for all its units, since mix is off")
    elif block.redundancy == "best" and lines[0].redundancy is None and total > 1:
        raise InputError('needs "redundancy", since the block may be active or standby')
    else:
        standby = (lines[0].redundancy or block.redundancy) == "standby"
        alike = (options.part[rows] == part) & (options.standby[rows] == standby) & (options.stock[rows] == stock)
        matches = rows[alike & (options.count[rows] == total)]
    if not len(matches):
        capacity = sum(count * block.size_of(each) for count, each in zip(counts, block.candidates, strict=True))
        raise InputError(f"its units give {capacity:.12g}, which is short of the demand of {block.demand:.12g}")
    return int(matches[0])


def _copies(block: Block, lines: list[DesignLine]) -> int:
    """Checks the line that counts a group's trains, and gives how far that count is above the fewest allowed."""
    allowed = block.copy_counts
    if len(lines) > 1 or lines[0].part is not None:
        raise InputError("has no parts of its own, and takes one line that counts its copies")
    if lines[0].count not in allowed:
        raise InputError(f"has {lines[0].count} copies, and takes {allowed[0]} to {allowed[-1]}")
    return lines[0].count - allowed[0]


def _stock(block: Block, lines: list[DesignLine]) -> int:
    stated = [line.stock for line in lines if line.stock is not None]
    stock = sum(stated) if stated else block.min_stock
    if stock not in block.stocks:
        raise InputError(f"has {stock} in stock, and takes {block.stocks[0]} to {block.stocks[-1]}")
    return stock


def _chosen(problem: Problem, row: int, line: DesignLine) -> float:
    low, high = problem.choice_ranges[:, row]
    if np.isnan(low):
        return np.nan
    if line.unit_reliability is None:
        raise InputError(f'needs "unit_reliability", since that of "{line.part}" is to be chosen')
    if not low <= line.unit_reliability <= high:
        raise InputError(f"unit_reliability {line.unit_reliability:.12g} is outside {low:.12g} to {high:.12g}")
    return line.unit_reliability
