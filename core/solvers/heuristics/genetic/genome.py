"""The genetic algorithm's encoding: turns designs into rows of whole-number genes, and back."""

import numpy as np

from core.problem.problem import Problem
from core.solvers.rrap.slsqp import from_nines, to_nines
from core.support.arrays import Floats, Ints, offsets, positions_in_runs

_LEVELS = 4096  # of a reliability to choose
_FEWEST_BITS = 4


class Genome:
    """Encodes a design's traits: each slot's option, each module's use flag and each reliability to choose.

    In value coding a gene is a trait. In binary coding it is one bit of a trait.
    """

    def __init__(self, problem: Problem, binary: bool) -> None:
        self.problem, self.binary = problem, binary
        options = problem.options
        self.slots = len(options.first)
        self.flagged = np.array(
            [m.whole.index for m in problem.modules if options.sizes[m.whole.index] > 1], dtype=np.intp
        )
        self.first = options.first.copy()
        self.first[self.flagged] += 1
        self.free = np.unique(options.slot[~np.isnan(problem.choice_ranges[0])])
        self.traits = np.concatenate(
            [options.start[1:] - self.first, [2] * len(self.flagged), [_LEVELS] * len(self.free)]
        ).astype(np.intp)
        needed = np.ceil(np.log2(self.traits)).astype(np.intp)
        self.bits = np.where(self.traits <= 2, 1, np.maximum(needed, _FEWEST_BITS))
        self.sizes = np.full(self.bits.sum(), 2) if binary else self.traits
        self._bit_values = 1 << (np.repeat(self.bits - 1, self.bits) - positions_in_runs(self.bits))

    def decode(self, genes: Ints) -> tuple[Ints, Floats | None]:
        problem, traits = self.problem, genes
        if self.binary:
            traits = (
                np.add.reduceat(genes * self._bit_values, offsets(self.bits)[:-1], axis=1) * self.traits >> self.bits
            )
        picks, flags, levels = np.split(traits, [self.slots, self.slots + len(self.flagged)], axis=1)
        picks = picks + self.first
        picks[:, self.flagged] = np.where(flags, picks[:, self.flagged], problem.options.empty[self.flagged])
        rows = problem.express(picks)
        if not problem.has_choices:
            return rows, None
        low, high = problem.choice_ranges[:, rows[:, self.free]]
        chosen = np.full(rows.shape, np.nan)
        chosen[:, self.free] = from_nines(
            to_nines(low) + levels / (_LEVELS - 1) * (to_nines(high) - to_nines(low)), low, high
        )
        return rows, chosen

    def with_rows(self, genes: Ints, rows: Ints) -> Ints:
        """Gives the genes changed to pick these rows, with the reliabilities to choose left as they are."""
        picks = np.maximum(rows - self.first, 0)
        traits = np.hstack([picks, rows[:, self.flagged] != self.problem.options.empty[self.flagged]])
        if self.binary:
            bits = self.bits[: traits.shape[1]]
            codes = -(-(traits << bits) // self.traits[: traits.shape[1]])
            traits = np.repeat(codes, bits, axis=1) // self._bit_values[: bits.sum()] % 2
        return np.hstack([traits, genes[:, traits.shape[1] :]])
