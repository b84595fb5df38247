"""The parts that a design may use, numbered through the whole project."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from core.blocks.arrays import Bools, Floats, Ints, offsets
from core.model.faults import InputError, Place, fault_at
from core.model.project import Block, Project


class Lots(NamedTuple):
    """Like units, as on the lines of a bill of materials. Each field is by lot."""

    part: Ints
    units: Floats  # installed, in one copy; it may be real, which the Lagrange method needs
    standby: Bools
    stock: Ints
    chosen: Floats | None = None  # the unit reliability where it is a decision, and NaN elsewhere

    @classmethod
    def plain(cls, part: Ints, count: Floats | Ints) -> "Lots":
        return cls(part, count.astype(float), np.zeros(len(part), dtype=bool), np.zeros(len(part), dtype=np.intp))


class Catalogue:
    def __init__(self, project: Project, slots: Sequence[tuple[Place, Block]]) -> None:
        self.project = project
        self.block_places, self.blocks = [place for place, _ in slots], [block for _, block in slots]
        offered = [
            (slot, (*place, "parts", index), part, block.needed_of(part))
            for slot, (place, block) in enumerate(slots)
            for index, part in enumerate(block.parts)
            if not part.excluded
        ]
        owners, self.places, self.parts, needed = map(list, zip(*offered, strict=True))
        self.owner: Ints = np.array(owners, dtype=np.intp)
        self.needed: Ints = np.array(needed, dtype=np.intp)
        self.first_part = offsets(np.bincount(self.owner, minlength=len(slots)))

    def parts_of(self, slot: int) -> range:
        return range(self.first_part[slot], self.first_part[slot + 1])

    def settings(self, read: Callable[[Block], Sequence[float]]) -> Floats:
        """By setting and part: those of the part's block."""
        return np.array([read(block) for block in self.blocks], dtype=float)[self.owner].T

    def refusal(self, slot: int, cause: str) -> InputError:
        return InputError(fault_at(self.project, self.block_places[slot], cause))

    def part_refusal(self, part: int, key: str, cause: str) -> InputError:
        return InputError(fault_at(self.project, (*self.places[part], key), cause))
