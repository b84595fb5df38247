"""Every way to fill each slot, as the rows of one table."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from core.blocks.arrays import Bools, Ints, offsets, positions_in_runs, true_at
from core.blocks.mixtures import count_mixtures, list_mixtures
from core.model.faults import InputError, Place, fault_at
from core.model.project import Block, Component, Project

MOST_OPTIONS_IN_BLOCK = 1_000_000
MOST_OPTIONS = 5_000_000
_MOST_MIXTURE_CELLS = 30_000_000
NO_PART = -1


@dataclass(frozen=True, eq=False)
class Options:
    """Each slot's rows start with an empty one, even where a design may not pick it."""

    start: Ints  # by slot, with one more for the end
    first: Ints  # by slot: the first row that a design may pick
    first_part: Ints  # by slot, with one more for the end
    part: Ints  # by row: NO_PART for an empty row or a mixture
    count: Ints  # by row
    standby: Bools  # by row
    mixtures: dict[int, Ints] = field(default_factory=dict)  # by slot: the counts in each row after the empty one

    @property
    def empty(self) -> Ints:
        return self.start[:-1]

    @cached_property
    def sizes(self) -> Ints:
        return self.start[1:] - self.first

    @cached_property
    def slot(self) -> Ints:
        """By row."""
        return np.repeat(np.arange(len(self.first)), np.diff(self.start))

    @cached_property
    def allowed(self) -> Ints:
        """The rows that a design may pick."""
        return np.flatnonzero(np.arange(len(self.part)) >= self.first[self.slot])

    def rows(self, slot: int) -> Ints:
        return np.arange(self.first[slot], self.start[slot + 1])

    def lots(self, rows: Ints) -> tuple[Ints, Ints, Ints]:
        """The slot, part and count of each line in one design's bill of materials."""
        slots = np.flatnonzero(self.part[rows] != NO_PART)
        lots = [np.array([slots, self.part[rows[slots]], self.count[rows[slots]]])]
        for slot, mixtures in self.mixtures.items():
            if rows[slot] != self.start[slot]:
                counts = mixtures[rows[slot] - self.start[slot] - 1]
                used = np.flatnonzero(counts)
                lots.append(np.array([np.full(len(used), slot), self.first_part[slot] + used, counts[used]]))
        joined = np.concatenate(lots, axis=1)
        slots, parts, counts = joined[:, np.argsort(joined[1])]
        return slots, parts, counts


def block_options(project: Project, slots: Sequence[tuple[Place, Block]]) -> Options:
    """A slot's rows run by part, then by active before standby, then by count."""
    blocks = [block for _, block in slots]
    parts, fewest, most, strategies, cold, mixed, optional = np.array(
        [
            (
                len(block.parts),
                block.fewest_units,
                block.most_units,
                1 + (block.redundancy == "best"),
                block.redundancy == "standby",
                block.mix,
                block.min == 0 or bool(block.blocks),
            )
            for block in blocks
        ],
        dtype=np.intp,
    ).T
    counts = np.maximum(most - fewest + 1, 0)
    sizes = parts * strategies * counts
    for slot in true_at(mixed):
        sizes[slot] = min(count_mixtures(blocks[slot]), MOST_OPTIONS_IN_BLOCK + 1)
    for slot in true_at((sizes > MOST_OPTIONS_IN_BLOCK) | (mixed * sizes * parts > _MOST_MIXTURE_CELLS)):
        cause = "has too many ways to be filled: lower its max, drop some parts or turn off mix"
        raise InputError(fault_at(project, slots[slot][0], cause))
    if sizes.sum() > MOST_OPTIONS:
        raise InputError(f"the blocks have more than {MOST_OPTIONS:,} ways to be filled in all: lower some max")

    start, first_part = offsets(sizes + 1), offsets(parts)
    owner = np.repeat(np.arange(len(blocks)), sizes + 1)
    variant, extra_units = np.divmod(positions_in_runs(sizes + 1) - 1, np.maximum(counts, 1)[owner])
    own_part, second_strategy = np.divmod(variant, strategies[owner])
    part, count = first_part[owner] + own_part, fewest[owner] + extra_units
    standby = (cold[owner] + second_strategy).astype(bool)
    mixtures = {slot: list_mixtures(blocks[slot]) for slot in true_at(mixed)}
    for slot, listed in mixtures.items():
        rows = slice(start[slot] + 1, start[slot + 1])
        part[rows], count[rows] = NO_PART, listed.sum(axis=1)
    part[start[:-1]], count[start[:-1]], standby[start[:-1]] = NO_PART, 0, False
    return Options(start, start[:-1] + 1 - optional, first_part, part, count, standby, mixtures)


def component_options(components: Sequence[Component]) -> Options:
    """The empty row keeps the old component."""
    challengers = np.array([len(component.challengers) for component in components], dtype=np.intp)
    start, first_part = offsets(challengers + 1), offsets(challengers)
    position = positions_in_runs(challengers + 1)
    part = np.where(position > 0, np.repeat(first_part[:-1], challengers + 1) + position - 1, NO_PART)
    first = start[:-1] + [component.must_replace for component in components]
    return Options(start, first, first_part, part, np.minimum(position, 1), np.zeros(len(part), dtype=bool))
