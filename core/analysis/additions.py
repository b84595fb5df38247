"""What one more unit, one more spare or one more crew would do for each block of a design."""

from dataclasses import dataclass

import numpy as np

from core.files.project_file import read_design
from core.model.faults import InputError
from core.model.project import Block, Project
from core.model.quantities import HOURS_PER_YEAR
from core.problem import goals
from core.problem.compiler import compile_project
from core.problem.problem import Design, Problem
from core.problem.result import Result, to_plain
from core.problem.stated_design import locate_design
from core.support.arrays import Floats, Ints


@dataclass(frozen=True)
class OneMore:
    part: str
    reliability_gain: float | None
    use: dict[str, float]
    within_limits: bool
    availability_gain: float | None = None
    downtime_hours_saved: float | None = None  # a year
    ownership_change: float | None = None


class Additions:
    """A mission's blocks are held to their max. A repaired plant's are not, or no spare could be tried where none
    is allowed yet."""

    def __init__(self, project: Project, design: Result, seed: int | None) -> None:
        self.lines = read_design(to_plain(design.design))
        self.problem, self.design = locate_design(self._compiled(project, seed, extra_crews=0), self.lines)
        self.totals = self.problem.totals_of(self.design)
        self.slots = {name: slot for slot, name in enumerate(self.problem.slot_names)}
        self.blocks = {block.name: block for _, block in self.problem.project.all_blocks()}
        has_crews = project.is_repaired and any(block.crews for block in self.blocks.values())
        self.crewed = locate_design(self._compiled(project, seed, extra_crews=1), self.lines) if has_crews else None

    def unit(self, name: str) -> OneMore | None:
        options, slot = self.problem.options, self.slots[name]
        row = self.design.rows[slot]
        rows = options.ladder(row)
        rows = rows[options.count[rows] == options.count[row] + 1]
        parts = options.part[rows]
        if slot in options.mixtures:
            mixtures, first = options.mixtures[slot], options.start[slot] + 1
            added = mixtures[rows - first] - mixtures[row - first]
            only_adds = (added >= 0).all(axis=1)
            rows, parts = rows[only_adds], options.first_part[slot] + added[only_adds].argmax(axis=1)
        return self._best_of(slot, rows, parts)

    def spare(self, name: str) -> OneMore | None:
        options, slot = self.problem.options, self.slots[name]
        row, rows = self.design.rows[slot], options.rows(slot)
        alike = [column[rows] == column[row] for column in (options.part, options.count, options.standby)]
        rows = rows[np.logical_and.reduce([*alike, options.stock[rows] == options.stock[row] + 1])]
        return self._best_of(slot, rows, options.part[rows])

    def crew(self, name: str) -> OneMore | None:
        problem, slot = self.problem, self.slots[name]
        if self.crewed is None or self.blocks[name].crews is None:
            return None
        tallies, row = problem.tallies[self.design.rows], self.design.rows[slot]
        crewed, same = self.crewed
        tallies[slot] = crewed.tallies[same.rows[slot]]
        return self._change(problem.options.part[row], problem.combine(tallies[None])[0], self.design)

    def _best_of(self, slot: int, rows: Ints, parts: Ints) -> OneMore | None:
        if not len(rows):
            return None
        trials, chosen = np.tile(self.design.rows, (len(rows), 1)), self.design.chosen
        trials[:, slot] = rows
        totals = self.problem.totals(trials, None if chosen is None else np.tile(chosen, (len(trials), 1)))
        best = int(self.problem.chances(totals)[1].argmin())
        return self._change(parts[best], totals[best], Design(trials[best], chosen))

    def _change(self, part: int, totals: Floats, design: Design) -> OneMore:
        problem, project = self.problem, self.problem.project
        gain = float(problem.chances(self.totals)[1] - problem.chances(totals)[1])
        (use,) = problem.uses_by_row((totals - self.totals)[None])
        fits = bool(problem.within_limits(totals[None])[0] and problem.keeps_simulated_limits(design))
        if not project.is_repaired:
            return OneMore(problem.part_names[part], gain, use, fits)
        change = None
        if project.has_ownership:
            cost = goals.ranked(project, problem.columns, "min_ownership_cost")
            change = float(cost(totals) - cost(self.totals))
        return OneMore(problem.part_names[part], None, use, fits, gain, gain * HOURS_PER_YEAR, change)

    def _compiled(self, project: Project, seed: int | None, extra_crews: int) -> Problem:
        if not project.is_repaired:
            return compile_project(project, seed)
        filled: dict[str, tuple[int, int]] = {}
        for line in self.lines:
            if line.part is not None:
                filled[line.block] = filled.get(line.block, (0, 0))[0] + line.count, line.stock or 0

        def around(block: Block, room: int) -> Block:
            changes: dict[str, object] = {"blocks": tuple(around(child, room) for child in block.blocks)}
            if block.name in filled:
                units, stock = filled[block.name]
                changes |= {"min": units, "max": units + room, "crews": block.crews and block.crews + extra_crews}
                changes |= {"min_stock": stock, "max_stock": stock + room * (not block.mix)}
            return block.model_copy(update=changes)

        try:
            return compile_project(project.model_copy(update={"system": around(project.system, 1)}), seed)
        except InputError:  # a formula or a chain may have no room for one more
            return compile_project(project.model_copy(update={"system": around(project.system, 0)}), seed)
