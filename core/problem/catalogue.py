"""The parts that a design may use, numbered through the whole project."""

from collections.abc import Callable, Sequence
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from core.model.faults import InputError, Place, fault_at
from core.model.project import Block, Part, Project
from core.support.arrays import Bools, Floats, Ints, offsets


class Lots(NamedTuple):
    """Like units, as on the lines of a bill of materials. Each field is by lot."""

    part: Ints
    units: Floats  # installed, in one copy; it may be real, which the Lagrange method needs
    standby: Bools
    stock: Ints
    chosen: Floats | None = None  # the unit reliability where it is a decision, and NaN elsewhere
    times: Floats | float = 1.0  # that its block stands in the system, which identical trains make more than once

    @classmethod
    def plain(cls, part: Ints, count: Floats | Ints) -> "Lots":
        return cls(part, count.astype(float), np.zeros(len(part), dtype=bool), np.zeros(len(part), dtype=np.intp))


class Catalogue:
    def __init__(self, project: Project, slots: Sequence[tuple[Place, Block]]) -> None:
        self.project = project
        self.block_places, counted = [place for place, _ in slots], project.kind.counted
        self.blocks = [counted(block) for _, block in slots]
        candidates: list[Sequence[Part]] = [block.parts for block in self.blocks]
        self.parts = list(chain.from_iterable(candidates))
        if any(map(attrgetter("excluded"), self.parts)):
            candidates = [block.candidates for block in self.blocks]
            self.parts = list(chain.from_iterable(candidates))
        self.sizes = np.fromiter(map(len, candidates), np.intp)  # by slot: how many parts it has
        self.first_part = offsets(self.sizes)
        self.owner: Ints = np.arange(len(slots)).repeat(self.sizes)
        self.needed: Ints = np.array([block.needed for block in self.blocks], dtype=np.intp)[self.owner]
        for slot, block in enumerate(self.blocks):
            if block.demand is not None:
                self.needed[self.parts_of(slot)] = [block.needed_of(part) for part in candidates[slot]]
        self.reliabilities = [part.reliability for part in self.parts]
        self.with_laws = [number for number, each in enumerate(self.reliabilities) if type(each) is not float]

    def place_of(self, part: int) -> Place:
        slot = self.owner[part]
        offered = [index for index, each in enumerate(self.blocks[slot].parts) if not each.excluded]
        return (*self.block_places[slot], "parts", offered[part - self.first_part[slot]])

    def parts_of(self, slot: int) -> range:
        return range(self.first_part[slot], self.first_part[slot + 1])

    def settings(self, read: Callable[[Block], Sequence[float]]) -> Floats:
        """Reads some settings from the block of each part, and gives them by setting and part."""
        return self.by_block(read).repeat(self.sizes, axis=1)

    def by_block(self, read: Callable[[Block], Sequence[float]]) -> Floats:
        """Reads some settings from each block, and gives them by setting and slot."""
        return np.fromiter(chain.from_iterable(map(read, self.blocks)), float).reshape(len(self.blocks), -1).T

    def refusal(self, slot: int, cause: str) -> InputError:
        return InputError(fault_at(self.project, self.block_places[slot], cause))

    def part_refusal(self, part: int, key: str, cause: str) -> InputError:
        return InputError(fault_at(self.project, (*self.place_of(part), key), cause))
