"""A result's design, laid back on the project's structure."""

import numpy as np

from core.model.project import Project
from core.problem.result import Result
from core.problem.structure import build_structure
from core.support.arrays import NEVER, Floats, to_hazard


class Layout:
    def __init__(self, project: Project, result: Result) -> None:
        self.project, self.result = project, result
        self.structure, slots = build_structure(project)
        self.places, self.blocks = [place for place, _ in slots], [block for _, block in slots]
        number = {block.name: index for index, block in enumerate(self.blocks)}
        by_slot = {number[name]: lines for name, lines in result.lines_by_block().items()}
        self.filled = {slot: lines for slot, lines in by_slot.items() if lines[0].part is not None}
        self.copies = {slot: lines[0].count for slot, lines in by_slot.items() if lines[0].part is None}

    def with_hazards(self, of_filled: Floats) -> Floats:
        """Gives the hazards of all slots as the structure takes them, from a row for each filled slot."""
        hazards = np.full((len(self.blocks), of_filled.shape[1]), NEVER)
        hazards[list(self.filled)] = of_filled
        hazards[list(self.copies)] = np.array(list(self.copies.values()))[:, None]
        return hazards

    def as_reported(self) -> Floats:
        own = [self.result.blocks[self.blocks[slot].name] for slot in self.filled]
        return self.with_hazards(to_hazard([each.works for each in own], [each.fails for each in own])[:, None])

    def all_sound(self) -> Floats:
        return self.with_hazards(np.zeros((len(self.filled), 1)))
