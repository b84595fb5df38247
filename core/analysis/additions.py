"""What one more unit, spare, crew or train would do for each block of a design."""

from dataclasses import dataclass, replace

import numpy as np

from core.files.project_file import read_design
from core.model.faults import InputError
from core.model.figures import difference
from core.model.project import Block, Project
from core.model.quantities import HOURS_PER_YEAR
from core.problem import goals
from core.problem.compiler import compile_project
from core.problem.options import NO_PART
from core.problem.problem import Design, Problem
from core.problem.result import Result, to_plain
from core.problem.stated_design import locate_design
from core.support.arrays import Floats, Ints


@dataclass(frozen=True)
class OneMore:
    part: str | None  # none for a train
    reliability_gain: float | None
    use: dict[str, float]
    within_limits: bool
    availability_gain: float | None = None
    downtime_hours_saved: float | None = None  # a year
    ownership_change: float | None = None
    past_max: bool = False  # so that the solver may not choose it as the project stands
    filling: str | None = None  # of a block that was empty, such as "2 × P-100"


class Additions:
    """What can be added on a mission, whose blocks are held to their max. A number that is pinned never changes."""

    def __init__(self, project: Project, design: Result, seed: int | None) -> None:
        self.lines = read_design(to_plain(design.design))
        self.problem, self.design = locate_design(self._compiled(project, seed), self.lines)
        self.totals = self.problem.totals_of(self.design)
        self.slots = {name: slot for slot, name in enumerate(self.problem.slot_names)}
        self.blocks = {block.name: block for _, block in project.all_blocks()}

    def unit(self, name: str) -> OneMore | None:
        options, slot = self.problem.options, self.slots[name]
        row, block = self.design.rows[slot], self.blocks[name]
        if block.has_fixed_count:
            return None
        if row == options.empty[slot]:
            return self._first_units(slot)
        rows = options.ladder(row)
        rows = rows[options.count[rows] == options.count[row] + 1]
        parts = options.part[rows]
        if slot in options.mixtures:
            mixtures, first = options.mixtures[slot], options.start[slot] + 1
            added = mixtures[rows - first] - mixtures[row - first]
            only_adds = (added >= 0).all(axis=1)
            rows, parts = rows[only_adds], options.first_part[slot] + added[only_adds].argmax(axis=1)
        return self._best_of(slot, rows, parts, past_max=options.count[row] >= block.most_units)

    def train(self, name: str) -> OneMore | None:
        options, slot, allowed = self.problem.options, self.slots[name], self.blocks[name].copy_counts
        count, rows = options.count[self.design.rows[slot]], options.rows(slot)
        rows = rows[options.count[rows] == count + 1]
        return self._best_of(slot, rows, options.part[rows], count >= allowed[-1]) if len(allowed) > 1 else None

    def spare(self, name: str) -> OneMore | None:
        return None

    def crew(self, name: str) -> OneMore | None:
        return None

    def _first_units(self, slot: int) -> OneMore | None:
        """Gives the effect of the best of the smallest ways to fill an empty block, or None if there is no way."""
        options = self.problem.options
        rows = options.rows(slot)
        rows = rows[options.count[rows] > 0]
        if not len(rows):
            return None
        rows = rows[options.stock[rows] == options.stock[rows].min()]
        by_part = (rows[options.part[rows] == part] for part in np.unique(options.part[rows]))
        rows = np.concatenate([own[options.count[own] == options.count[own].min()] for own in by_part])
        parts = options.part[rows]
        if slot in options.mixtures:
            parts = options.first_part[slot] + options.mixtures[slot][rows - options.start[slot] - 1].argmax(axis=1)
        return self._best_of(slot, rows, parts)

    def _best_of(self, slot: int, rows: Ints, parts: Ints, past_max: bool = False) -> OneMore | None:
        if not len(rows):
            return None
        problem, was_empty = self.problem, self.design.rows[slot] == self.problem.options.empty[slot]
        trials = np.tile(self.design.rows, (len(rows), 1))
        trials[:, slot] = rows
        chosen = None if self.design.chosen is None else np.tile(self.design.chosen, (len(rows), 1))
        if chosen is not None and was_empty:
            chosen[:, slot] = problem.choice_ranges[0][rows]
        totals = problem.summed(problem.slot_tallies(trials, chosen))
        best = int(problem.chances(totals)[1].argmin())
        more = self._change(parts[best], totals[best], Design(trials[best], None if chosen is None else chosen[best]))
        return replace(more, past_max=bool(past_max), filling=problem.describe_row(rows[best]) if was_empty else None)

    def _change(self, part: int, totals: Floats, design: Design) -> OneMore:
        problem = self.problem
        gain = difference(float(problem.chances(self.totals)[1]), float(problem.chances(totals)[1]))
        before, after = problem.uses_by_row(np.array([self.totals, totals]))
        use = {resource: difference(after[resource], before[resource]) for resource in before}
        name = None if part == NO_PART else problem.part_names[part]
        fits = bool(problem.within_limits(totals[None])[0] and problem.keeps_simulated_limits(design))
        return OneMore(name, gain, use, fits)

    def _compiled(self, project: Project, seed: int | None) -> Problem:
        return compile_project(project, seed)


class PlantAdditions(Additions):
    """What can be added to a repaired plant. It may pass a max, or no spare could be tried where none is allowed."""

    def __init__(self, project: Project, design: Result, seed: int | None) -> None:
        super().__init__(project, design, seed)
        has_crews = any(block.crews for block in self.blocks.values())
        self.crewed = locate_design(self._compiled(project, seed, extra_crews=1), self.lines) if has_crews else None

    def spare(self, name: str) -> OneMore | None:
        options, slot = self.problem.options, self.slots[name]
        row, rows = self.design.rows[slot], options.rows(slot)
        if self.blocks[name].has_fixed_stock:
            return None
        alike = [column[rows] == column[row] for column in (options.part, options.count, options.standby)]
        rows = rows[np.logical_and.reduce([*alike, options.stock[rows] == options.stock[row] + 1])]
        return self._best_of(slot, rows, options.part[rows], options.stock[row] >= self.blocks[name].stocks[-1])

    def crew(self, name: str) -> OneMore | None:
        problem, slot = self.problem, self.slots[name]
        is_empty = self.design.rows[slot] == problem.options.empty[slot]
        if self.crewed is None or self.blocks[name].crews is None or is_empty:
            return None
        tallies, row = problem.slot_tallies(self.design.rows), self.design.rows[slot]
        crewed, same = self.crewed
        tallies[slot] = crewed.slot_tallies(same.rows)[slot]
        return self._change(problem.options.part[row], problem.summed(tallies[None])[0], self.design)

    def _change(self, part: int, totals: Floats, design: Design) -> OneMore:
        more, project, change = super()._change(part, totals, design), self.problem.project, None
        if project.has_ownership:
            cost = goals.ranked(project, self.problem.columns, "min_ownership_cost")
            change = difference(float(cost(totals)), float(cost(self.totals)))
        gain = more.reliability_gain or 0.0
        return OneMore(more.part, None, more.use, more.within_limits, gain, gain * HOURS_PER_YEAR, change)

    def _compiled(self, project: Project, seed: int | None, extra_crews: int = 0) -> Problem:
        filled: dict[str, tuple[int, int]] = {}
        trains = {line.block: line.count for line in self.lines if line.part is None}
        for line in self.lines:
            if line.part is not None:
                filled[line.block] = filled.get(line.block, (0, 0))[0] + line.count, line.stock or 0

        def around(block: Block, room: int) -> Block:
            changes: dict[str, object] = {"blocks": tuple(around(child, room) for child in block.blocks)}
            if block.name in filled:
                units, stock = filled[block.name]
                changes |= {"min": units, "max": units + room, "crews": block.crews and block.crews + extra_crews}
                changes |= {"min_stock": stock, "max_stock": stock if block.mix else stock + room}
            if block.name in trains:
                changes["copies"] = trains[block.name], trains[block.name] + room
            return block.model_copy(update=changes)

        try:
            return compile_project(project.model_copy(update={"system": around(project.system, 1)}), seed)
        except InputError:  # a formula or a chain may have no room for one more
            return compile_project(project.model_copy(update={"system": around(project.system, 0)}), seed)
