"""Missions played out unit by unit, with none of the block formulas."""

import numpy as np
from numpy.random import Generator

from core.analysis.simulating.arrangements import group_works
from core.analysis.simulating.lives import draw_lives
from core.blocks.lives import unit_chances
from core.model.project import Block, Project
from core.model.quantities import AgeingLife, Choose, Normal, Reliability, Uniform
from core.problem.result import Line, Result
from core.support.arrays import Bools, Floats


class Missions:
    def __init__(self, project: Project, design: Result, rng: Generator) -> None:
        self.hours, self.lines, self.rng = project.mission_hours or 1, design.lines_by_block(), rng

    def survives(self, block: Block, missions: int) -> Bools:
        lines = self.lines.get(block.name, [])
        if block.copies:
            trains = sum(self._group(block, missions).astype(int) for _ in range(lines[0].count))
            return np.asarray(trains >= block.copies_needed)
        return self._group(block, missions) if block.blocks and not lines else self._units(block, lines, missions)

    def _group(self, block: Block, missions: int) -> Bools:
        return group_works(block, np.array([self.survives(child, missions) for child in block.blocks]))

    def _units(self, block: Block, lines: list[Line], missions: int) -> Bools:
        rng, working = self.rng, np.zeros(missions)
        for line in lines:
            part = next(part for part in block.parts if part.name == line.part)
            stated = part.reliability or 0.0
            r = self._reliabilities(line.unit_reliability or 0.0 if isinstance(stated, Choose) else stated, missions)
            shared = block.common_cause if line.count > 1 else 0
            own, is_spared = r ** (1 - shared), rng.random(missions) < r**shared
            if line.redundancy == "standby":
                return is_spared & self._standby(block, block.needed_of(part), self._lives(stated, own, line.count))
            sound = rng.binomial(line.count, own) * is_spared
            working += sound * block.size_of(part)
        return working >= block.target

    def _reliabilities(self, stated: Reliability, missions: int) -> Floats:
        if isinstance(stated, Normal):
            return np.clip(self.rng.normal(*stated.normal, missions), 0, 1)
        if isinstance(stated, Uniform):
            return self.rng.uniform(*stated.uniform, missions)
        return np.full(missions, unit_chances(stated, self.hours)[0])

    def _lives(self, stated: Reliability, r: Floats, units: int) -> Floats:
        """Draws the lives of so many units for each trial, as multiples of the mission time."""
        if isinstance(stated, AgeingLife):
            return draw_lives(self.rng, stated, (len(r), units)) / self.hours
        with np.errstate(divide="ignore", over="ignore"):
            return self.rng.exponential(size=(len(r), units)) / np.abs(np.log(r))[:, None]

    def _standby(self, block: Block, needed: int, lives: Floats) -> Bools:
        missions = np.arange(len(lives))
        ends, switches = lives[:, :needed].copy(), self.rng.random(len(lives)) < block.switch
        for spare in lives.T[needed:]:
            first = ends.argmin(axis=1)
            now = np.minimum(ends[missions, first], 2)
            left = spare - block.dormancy * now  # a waiting unit spends its life more slowly
            is_called = (now <= 1) & (left > 0)
            ends[missions, first] += np.where(is_called & switches, left, 0)
            if block.switching == "each":
                switches &= ~is_called | (self.rng.random(len(lives)) < block.switch)
        return ends.min(axis=1) > 1
