"""Blocks that take any mixture of their parts. A mixture is a row of counts, one for each part."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from core.blocks.arrays import Floats, Ints, positions_in_runs, to_chances, to_hazard
from core.model.project import Block

_BATCH_CELLS = 2_000_000
_MOST_WORK = 2_000_000_000

Draws = tuple[Floats, Floats]  # a part's possible unit hazards, and their weights


def count_mixtures(block: Block) -> int:
    """Those that fall short of a demand included."""
    parts = len(block.candidates)
    return max(math.comb(block.most_units + parts, parts) - math.comb(block.fewest_units - 1 + parts, parts), 0)


def list_mixtures(block: Block) -> Ints:
    """By rising total."""
    mixtures = np.zeros((1, 0), dtype=np.intp)
    for remaining in reversed(range(len(block.candidates))):
        total = mixtures.sum(axis=1)
        fewest = np.maximum(block.fewest_units - total, 0) if remaining == 0 else np.zeros_like(total)
        choices = np.maximum(block.most_units - total - fewest + 1, 0)
        counts = positions_in_runs(choices) + np.repeat(fewest, choices)
        mixtures = np.column_stack([counts, np.repeat(mixtures, choices, axis=0)])
    sizes, target = _whole_sizes(block)
    mixtures = mixtures[mixtures @ sizes >= target]
    return mixtures[np.argsort(mixtures.sum(axis=1), kind="stable")]


def mixture_hazards(block: Block, mixtures: Ints, draws: Sequence[Draws]) -> Floats:
    """Raises `OverflowError` where the capacities add up in too many ways."""
    tally, hazards = _Tally(block, mixtures, draws), np.empty(len(mixtures))
    batch = max(_BATCH_CELLS // len(tally.sums), 1)
    for start in range(0, len(mixtures), batch):
        works, short = tally.of(mixtures[start : start + batch])
        hazards[start : start + batch] = to_hazard(works, short.sum(axis=1))
    return hazards


def critical_chances(block: Block, mixture: Ints, draws: Sequence[Draws]) -> Floats:
    """By part: the chance that the other units fall short by no more than one of its units gives."""
    others = np.maximum(mixture - np.eye(len(mixture), dtype=np.intp), 0)
    tally = _Tally(block, others, draws)
    sizes, target = _whole_sizes(block)
    return (tally.of(others)[1] * (tally.sums + sizes[:, None] >= target)).sum(axis=1)


def _whole_sizes(block: Block) -> tuple[Ints, int]:
    """The parts' sizes and their target, scaled to whole numbers of 50 bits so that sums are exact."""
    shift = 50 - math.frexp(block.target)[1]
    sizes = (round(math.ldexp(min(block.size_of(part), 2 * block.target), shift)) for part in block.candidates)
    return np.maximum(list(sizes), 1), round(math.ldexp(block.target, shift))


class _Step(NamedTuple):
    """What one part's working units do to each sum so far that is short of the target."""

    lacking: Ints  # by sum: the units that would meet the target
    moves: list[tuple[Ints, Ints]]  # by number of units: the sums that stay short, and the sums that they become
    sums: Ints


class _Tally:
    def __init__(self, block: Block, mixtures: Ints, draws: Sequence[Draws]) -> None:
        self.steps = list(_steps(block, mixtures))
        self.sums = self.steps[-1].sums
        self.tables = [
            _working_units(*draw, int(most), int(step.lacking.max()))
            for draw, step, most in zip(draws, self.steps, mixtures.max(axis=0, initial=0), strict=True)
        ]

    def of(self, mixtures: Ints) -> tuple[Floats, Floats]:
        """The chance that the target is met, and that of each sum short of it."""
        short, works = np.ones((len(mixtures), 1)), np.zeros(len(mixtures))
        for counts, step, (exactly, at_least) in zip(mixtures.T, self.steps, self.tables, strict=True):
            works += (short * at_least[:, step.lacking][counts]).sum(axis=1)
            before, short = short, np.zeros((len(mixtures), len(step.sums)))
            for working, (old, new) in enumerate(step.moves):
                short[:, new] += before[:, old] * exactly[counts, working, None]
        return works, short


def _steps(block: Block, mixtures: Ints) -> Iterator[_Step]:
    (sizes, target), most_in_all, work = _whole_sizes(block), int(mixtures.sum(axis=1).max(initial=0)), 0
    sums, fewest = np.zeros((2, 1), dtype=np.intp)  # each sum so far, and the fewest units that make it
    for size, most in zip(sizes, mixtures.max(axis=0, initial=0).tolist(), strict=True):
        lacking = np.minimum(-((sums - target) // size), most + 1)
        reach = np.minimum(lacking, most_in_all - fewest + 1)
        if (work := work + int(reach.sum()) * len(mixtures)) > _MOST_WORK:
            raise OverflowError
        old, units = np.repeat(np.arange(len(sums)), reach), positions_in_runs(reach)
        sums, new = np.unique(sums[old] + units * size, return_inverse=True)
        used, fewest = fewest[old] + units, np.full(len(sums), most_in_all)
        np.minimum.at(fewest, new, used)
        yield _Step(lacking, [(old[units == n], new[units == n]) for n in range(reach.max())], sums)


def _working_units(hazards: Floats, weights: Floats, most: int, enough: int) -> tuple[Floats, Floats]:
    """By count and j: the chance that exactly j units work, and that at least j do."""
    r, q = (chance[:, None] for chance in to_chances(hazards))
    spread = np.zeros((len(hazards), enough + 1))  # the last column is "enough or more"
    spread[:, 0] = 1
    table = [weights @ spread]
    for _ in range(most):
        gained = spread[:, :-1] * r
        spread[:, :-1] *= q
        spread[:, 1:] += gained
        table.append(weights @ spread)
    exactly = np.array(table)
    return exactly, np.cumsum(exactly[:, ::-1], axis=1)[:, ::-1]
