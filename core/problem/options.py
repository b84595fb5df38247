"""Every way to fill each slot, as the rows of one table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from core.blocks.mixtures import count_mixtures, list_mixtures
from core.model.faults import InputError
from core.model.project import Block, Component
from core.problem.catalogue import Catalogue, Lots
from core.support.arrays import Bools, Floats, Ints, offsets, positions_in_runs, true_at
from core.support.interruption import checkpoint

MOST_OPTIONS_IN_BLOCK = 1_000_000
MOST_OPTIONS = 5_000_000
_MOST_MIXTURE_CELLS = 30_000_000
NO_PART = -1


@dataclass(frozen=True, eq=False)
class Options:
    """The table of every slot's options. Each slot's rows start with an empty one, even if no design may pick it."""

    start: Ints  # by slot, with one more for the end
    first: Ints  # by slot: the first row that a design may pick
    first_part: Ints  # by slot, with one more for the end
    part: Ints  # by row: NO_PART for an empty row, a mixture or a number of copies
    count: Ints  # by row
    standby: Bools  # by row
    stock: Ints  # by row
    mixtures: dict[int, Ints] = field(default_factory=dict)  # by slot: the counts in each row after the empty one

    @property
    def empty(self) -> Ints:
        return self.start[:-1]

    @cached_property
    def sizes(self) -> Ints:
        return self.start[1:] - self.first

    @cached_property
    def slot(self) -> Ints:
        """The slot that each row belongs to."""
        return np.repeat(np.arange(len(self.first)), np.diff(self.start))

    @cached_property
    def allowed(self) -> Ints:
        """The rows that a design may pick."""
        return np.flatnonzero(np.arange(len(self.part)) >= self.first[self.slot])

    def rows(self, slot: int) -> Ints:
        checkpoint()  # every loop over the slots comes by here
        return np.arange(self.first[slot], self.start[slot + 1])

    def ladder(self, row: int) -> Ints:
        """Gives the rows that differ from this one in their count alone, by rising count."""
        rows = self.rows(self.slot[row])
        alike = (column[rows] == column[row] for column in (self.part, self.standby, self.stock))
        return rows[np.logical_and.reduce([*alike, self.count[rows] > 0])]

    def lots_of_rows(self, rows: Ints, chosen: Floats | None = None) -> Lots:
        """Gives the lot of units that each row stands for. No row may be a mixture."""
        return Lots(self.part[rows], self.count[rows].astype(float), self.standby[rows], self.stock[rows], chosen)

    def lots(self, rows: Ints, chosen: Floats | None = None) -> tuple[Ints, Lots]:
        """Gives the slot of each line of one design's bill of materials, and the lines. The arguments are by slot."""
        slots = (self.part[rows] != NO_PART).nonzero()[0]
        if not self.mixtures:
            return slots, self.lots_of_rows(rows[slots], None if chosen is None else chosen[slots])
        lines = [np.array([slots, self.part[rows[slots]], self.count[rows[slots]]])]
        for slot, mixtures in self.mixtures.items():
            if rows[slot] != self.start[slot]:
                counts = mixtures[rows[slot] - self.start[slot] - 1]
                used = np.flatnonzero(counts)
                lines.append(np.array([np.full(len(used), slot), self.first_part[slot] + used, counts[used]]))
        joined = np.concatenate(lines, axis=1)
        slots, parts, counts = joined[:, np.argsort(joined[1])]
        lots = self.lots_of_rows(rows[slots], None if chosen is None else chosen[slots])
        return slots, lots._replace(part=parts, units=counts.astype(float))


def block_options(catalogue: Catalogue, listed: Mapping[int, Ints]) -> Options:
    """Lists each block's options: by part, then active before standby, then by stock, then by count.

    `listed` has the mixtures of the slots that are not to have every one.
    """
    blocks, owner = catalogue.blocks, catalogue.owner
    least, most, strategies, cold, least_stock, stocks, mixed, optional = catalogue.by_block(_ranges).astype(np.intp)
    fewest = np.maximum(least[owner], catalogue.needed)
    counts = np.maximum(most[owner] - fewest + 1, 0)
    by_part = counts * (strategies * stocks * (1 - mixed))[owner]
    sizes = np.bincount(owner, by_part, len(blocks)).astype(np.intp)
    for slot in true_at(mixed):
        sizes[slot] = min(len(listed[slot]) if slot in listed else count_mixtures(blocks[slot]), MOST_OPTIONS)
    _refuse_too_many(catalogue, sizes, mixed * sizes * catalogue.sizes)

    mixtures = {slot: listed[slot] if slot in listed else list_mixtures(blocks[slot]) for slot in true_at(mixed)}
    partless = {slot: each.sum(axis=1) for slot, each in mixtures.items()}
    partless |= {slot: np.array(block.copy_counts) for slot, block in enumerate(blocks) if block.copies}
    sizes[list(partless)] = [len(totals) for totals in partless.values()]
    start = offsets(sizes + 1)
    part, (count, standby, stock) = np.full(start[-1], NO_PART), np.zeros((3, start[-1]), dtype=np.intp)
    has_part = np.ones(start[-1], dtype=bool)
    has_part[start[:-1]] = False
    for slot, totals in partless.items():
        count[start[slot] + 1 : start[slot + 1]], has_part[start[slot] : start[slot + 1]] = totals, False
    part[has_part] = parts = np.arange(len(owner)).repeat(by_part)
    extra_units = positions_in_runs(by_part)
    if (strategies * stocks + cold + least_stock > 1).any():  # some block has standby or stock
        variant, extra_units = np.divmod(extra_units, counts[parts])
        second_strategy, extra_stock = np.divmod(variant, stocks[owner[parts]])
        standby[has_part] = cold[owner[parts]] + second_strategy
        stock[has_part] = least_stock[owner[parts]] + extra_stock
    count[has_part] = fewest[parts] + extra_units
    return Options(start, start[:-1] + 1 - optional, catalogue.first_part, part, count, standby > 0, stock, mixtures)


def _ranges(block: Block) -> tuple[int, ...]:
    least, redundancy, least_stock, has_parts = block.min, block.redundancy, block.min_stock, not block.copies
    return (
        least or 0,
        block.most_units,
        1 + (redundancy == "best"),
        redundancy == "standby",
        least_stock,
        1 if block.max_stock is None else len(block.stocks),
        block.mix and has_parts,
        has_parts and (least == 0 or bool(block.blocks)),
    )


def _refuse_too_many(catalogue: Catalogue, sizes: Ints, mixture_cells: Ints) -> None:
    for slot in true_at((sizes > MOST_OPTIONS_IN_BLOCK) | (mixture_cells > _MOST_MIXTURE_CELLS)):
        raise catalogue.refusal(slot, "has too many ways to be filled: lower its max, drop some parts or turn off mix")
    if sizes.sum() > MOST_OPTIONS:
        raise InputError(f"the blocks have more than {MOST_OPTIONS:,} ways to be filled in all: lower some max")


def component_options(components: Sequence[Component]) -> Options:
    """Lists each component's options: an empty row, which keeps it, and a row for each challenger."""
    challengers = np.array([len(component.challengers) for component in components], dtype=np.intp)
    start, first_part = offsets(challengers + 1), offsets(challengers)
    position = positions_in_runs(challengers + 1)
    part = np.where(position > 0, np.repeat(first_part[:-1], challengers + 1) + position - 1, NO_PART)
    first = start[:-1] + [component.must_replace for component in components]
    no_stock = np.zeros_like(part)
    return Options(start, first, first_part, part, np.minimum(position, 1), no_stock > 0, no_stock)
