"""Blocks that take any mixture of their parts. A mixture is a row of counts, one for each part."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from core.model.project import Block
from core.support.arrays import Bools, Floats, Ints, positions_in_runs, to_chances, to_hazard
from core.support.dominance import undominated
from core.support.interruption import checkpoint

_BATCH_CELLS = 2_000_000
_MOST_WORK = 2_000_000_000
_MOST_CANDIDATE_CELLS = 6_000_000

Draws = tuple[Floats, Floats]  # a part's possible unit hazards, and their weights


def count_mixtures(block: Block) -> int:
    """Counts a block's mixtures, including any that fall short of its demand."""
    parts = len(block.candidates)
    return max(math.comb(block.most_units + parts, parts) - math.comb(block.fewest_units - 1 + parts, parts), 0)


def list_mixtures(block: Block) -> Ints:
    """Lists every mixture that a block allows, by rising number of units."""
    mixtures = np.zeros((1, 0), dtype=np.intp)
    for remaining in reversed(range(len(block.candidates))):
        checkpoint()
        total = mixtures.sum(axis=1)
        fewest = np.maximum(block.fewest_units - total, 0) if remaining == 0 else np.zeros_like(total)
        choices = np.maximum(block.most_units - total - fewest + 1, 0)
        counts = positions_in_runs(choices) + np.repeat(fewest, choices)
        mixtures = np.column_stack([counts, np.repeat(mixtures, choices, axis=0)])
    checkpoint()
    mixtures = mixtures[is_mixture_of(block, mixtures)]
    checkpoint()
    return mixtures[np.argsort(mixtures.sum(axis=1), kind="stable")]


def undominated_mixtures(block: Block, cases: Sequence[tuple[Sequence[Draws], int]], uses: Sequence[Floats]) -> Ints:
    """Lists the mixtures that no other matches in every use and case, by rising total, building a part at a time.

    Each case has the parts' draws, and 1 where less hazard is better or -1 where more is. `uses` is by part, count and
    column, and less is better. Raises `OverflowError` where too many are left.
    """
    alone = np.eye(len(uses), dtype=np.intp) * block.most_units
    tallies, (sizes, target) = [_Tally.by_count(block, alone, draws) for draws, _ in cases], _whole_sizes(block)
    mixtures, used = np.zeros((1, len(uses)), dtype=np.intp), np.zeros((1, uses[0].shape[1]))
    shorts = [np.ones((1, 1)) for _ in cases]
    for part, by_count in enumerate(uses):
        total, is_last = mixtures.sum(axis=1), part == len(uses) - 1
        choices = block.most_units - total + 1
        if choices.sum() * (len(uses) + len(tallies[0].steps[part].sums)) > _MOST_CANDIDATE_CELLS:
            raise OverflowError
        old, counts = np.repeat(np.arange(len(total)), choices), positions_in_runs(choices)
        mixtures, used, total = mixtures[old], used[old] + by_count[counts], total[old] + counts
        mixtures[:, part] = counts
        shorts = [tally.after(part, short[old], counts) for tally, short in zip(tallies, shorts, strict=True)]
        # To be no more likely to fall short by any amount is to do no worse with whatever is added.
        risks = [sign * np.cumsum(short, axis=1) for (_, sign), short in zip(cases, shorts, strict=True)]
        lacking = np.maximum([block.fewest_units - total, target - mixtures @ sizes], 0).T
        if is_last:
            allowed = np.flatnonzero(~lacking.any(axis=1))
            kept = allowed[undominated(np.hstack([used, *(risk[:, -1:] for risk in risks)])[allowed])]
        else:
            # Only the empty mixture lacks anything where one unit will do, and then two dimensions are saved.
            rest = np.flatnonzero(total > 0)
            points = np.column_stack([total, used, *risks, lacking[:, lacking[rest].any(axis=0)]])
            kept = np.append(np.flatnonzero(total == 0), rest[undominated(points[rest])])
        mixtures, used, shorts = mixtures[kept], used[kept], [short[kept] for short in shorts]
    return mixtures[np.argsort(mixtures.sum(axis=1), kind="stable")]


def is_mixture_of(block: Block, mixtures: Ints) -> Bools:
    sizes, target = _whole_sizes(block)
    total = mixtures.sum(axis=1)
    return (block.fewest_units <= total) & (total <= block.most_units) & (mixtures @ sizes >= target)


def mixture_hazards(block: Block, mixtures: Ints, draws: Sequence[Draws]) -> Floats:
    """Gives each mixture's hazard, or raises `OverflowError` where the capacities add up in too many ways."""
    tally, hazards = _Tally.by_count(block, mixtures, draws), np.empty(len(mixtures))
    batch = max(_BATCH_CELLS // len(tally.sums), 1)
    for start in range(0, len(mixtures), batch):
        works, short = tally.of(mixtures[start : start + batch])
        hazards[start : start + batch] = to_hazard(works, short.sum(axis=1))
    return hazards


def mixture_over_time(block: Block, mixture: Ints, unit_hazards: Floats) -> Floats:
    """Gives one mixture's hazard at each time, from its units' hazards by part and time."""
    steps = list(_steps(block, mixture[None]))
    tables = [
        deque(_working_units(hazards, int(count), step), maxlen=1)[0]
        for hazards, count, step in zip(unit_hazards, mixture, steps, strict=True)
    ]
    works, short = _Tally(steps, tables).of(np.indices(unit_hazards.shape)[1].T)
    return to_hazard(works, short.sum(axis=1))


def critical_chances(block: Block, mixture: Ints, draws: Sequence[Draws]) -> Floats:
    """Gives, for each part, the chance that the other units fall short by no more than one of its units gives."""
    others = np.maximum(mixture - np.eye(len(mixture), dtype=np.intp), 0)
    tally = _Tally.by_count(block, others, draws)
    sizes, target = _whole_sizes(block)
    return (tally.of(others)[1] * (tally.sums + sizes[:, None] >= target)).sum(axis=1)


def _whole_sizes(block: Block) -> tuple[Ints, int]:
    """Gives the parts' sizes and their target, scaled to whole numbers of 50 bits so that sums are exact."""
    shift = 50 - math.frexp(block.target)[1]
    sizes = (round(math.ldexp(min(block.size_of(part), 2 * block.target), shift)) for part in block.candidates)
    return np.maximum(list(sizes), 1), round(math.ldexp(block.target, shift))


class _Step(NamedTuple):
    """What one part's working units do to each sum so far that is short of the target."""

    lacking: Ints  # by sum: the units that would meet the target
    moves: list[tuple[Ints, Ints]]  # by number of units: the sums that stay short, and the sums that they become
    sums: Ints


class _Tally:
    def __init__(self, steps: list[_Step], tables: list[Floats]) -> None:
        """Takes a table for each part, whose rows have the chances that exactly 0, 1, ... of its units work."""
        self.steps, self.sums = steps, steps[-1].sums
        self.tables = [(exactly, np.cumsum(exactly[:, ::-1], axis=1)[:, ::-1]) for exactly in tables]

    @classmethod
    def by_count(cls, block: Block, mixtures: Ints, draws: Sequence[Draws]) -> "_Tally":
        steps = list(_steps(block, mixtures))
        tables = [
            np.array([weights @ spread for spread in _working_units(hazards, int(most), step)])
            for (hazards, weights), step, most in zip(draws, steps, mixtures.max(axis=0, initial=0), strict=True)
        ]
        return cls(steps, tables)

    def of(self, mixtures: Ints) -> tuple[Floats, Floats]:
        """Gives each mixture's chance of meeting the target, and its chance of each sum that is short of it."""
        short, works = np.ones((len(mixtures), 1)), np.zeros(len(mixtures))
        for part, (counts, step, (_, at_least)) in enumerate(zip(mixtures.T, self.steps, self.tables, strict=True)):
            works += (short * at_least[:, step.lacking][counts]).sum(axis=1)
            short = self.after(part, short, counts)
        return works, short

    def after(self, part: int, before: Floats, counts: Ints) -> Floats:
        """Gives the chance of each sum that is short of the target, once so many units of a part are added."""
        step, (exactly, _) = self.steps[part], self.tables[part]
        short = np.zeros((len(counts), len(step.sums)))
        for working, (old, new) in enumerate(step.moves):
            checkpoint()
            short[:, new] += before[:, old] * exactly[counts, working, None]
        return short


def _steps(block: Block, mixtures: Ints) -> Iterator[_Step]:
    (sizes, target), most_in_all, work = _whole_sizes(block), int(mixtures.sum(axis=1).max(initial=0)), 0
    sums, fewest = np.zeros((2, 1), dtype=np.intp)  # each sum so far, and the fewest units that make it
    for size, most in zip(sizes, mixtures.max(axis=0, initial=0).tolist(), strict=True):
        checkpoint()
        lacking = np.minimum(-((sums - target) // size), most + 1)
        reach = np.minimum(lacking, most_in_all - fewest + 1)
        if (work := work + int(reach.sum()) * len(mixtures)) > _MOST_WORK:
            raise OverflowError
        old, units = np.repeat(np.arange(len(sums)), reach), positions_in_runs(reach)
        sums, new = np.unique(sums[old] + units * size, return_inverse=True)
        used, fewest = fewest[old] + units, np.full(len(sums), most_in_all)
        np.minimum.at(fewest, new, used)
        yield _Step(lacking, [(old[units == n], new[units == n]) for n in range(reach.max())], sums)


def _working_units(hazards: Floats, most: int, step: _Step) -> Iterator[Floats]:
    """Yields, for 0 to `most` units, the chance that exactly j work, by hazard and j. It reuses one array."""
    r, q = (chance[:, None] for chance in to_chances(hazards))
    spread = np.zeros((len(hazards), step.lacking.max() + 1))  # the last column is "enough or more"
    spread[:, 0] = 1
    yield spread
    for _ in range(most):
        gained = spread[:, :-1] * r
        spread[:, :-1] *= q
        spread[:, 1:] += gained
        yield spread
