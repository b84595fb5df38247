"""Blocks that take any mixture of their parts."""

import math
from collections.abc import Sequence

import numpy as np

from core.blocks.arrays import Floats, Ints, positions_in_runs, to_chances, to_hazard
from core.model.project import Block

_BATCH_CELLS = 2_000_000


def count_mixtures(block: Block) -> int:
    parts = len(block.parts)
    return max(math.comb(block.most_units + parts, parts) - math.comb(block.fewest_units - 1 + parts, parts), 0)


def list_mixtures(block: Block) -> Ints:
    """A row of counts for each mixture, by rising total."""
    mixtures = np.zeros((1, 0), dtype=np.intp)
    for remaining in reversed(range(len(block.parts))):
        total = mixtures.sum(axis=1)
        fewest = np.maximum(block.fewest_units - total, 0) if remaining == 0 else np.zeros_like(total)
        choices = np.maximum(block.most_units - total - fewest + 1, 0)
        counts = positions_in_runs(choices) + np.repeat(fewest, choices)
        mixtures = np.column_stack([counts, np.repeat(mixtures, choices, axis=0)])
    return mixtures[np.argsort(mixtures.sum(axis=1), kind="stable")]


def mixture_hazards(mixtures: Ints, draws: Sequence[tuple[Floats, Floats]], needed: int) -> Floats:
    """`draws` has each part's possible unit hazards and their weights."""
    tables = [_working_units(*draw, int(mixtures.max(initial=0)), needed) for draw in draws]
    hazards = np.empty(len(mixtures))
    batch = max(_BATCH_CELLS // needed, 1)
    for start in range(0, len(mixtures), batch):
        counts = mixtures[start : start + batch]
        short = np.zeros((len(counts), needed))  # the chance of exactly 0, 1, ... needed - 1 working so far
        short[:, 0] = 1
        works = np.zeros(len(counts))
        for part, (exactly, at_least) in enumerate(tables):
            works += (short * at_least[counts[:, part], needed:0:-1]).sum(axis=1)
            added, before, short = exactly[counts[:, part]], short, np.zeros_like(short)
            for working in range(needed):
                short[:, working:] += before[:, working, None] * added[:, : needed - working]
        hazards[start : start + batch] = to_hazard(works, short.sum(axis=1))
    return hazards


def _working_units(hazards: Floats, weights: Floats, most: int, needed: int) -> tuple[Floats, Floats]:
    """By count and j: the chance that exactly j units work, and that at least j do."""
    r, q = (chance[:, None] for chance in to_chances(hazards))
    spread = np.zeros((len(hazards), needed + 1))  # the last column is "needed or more"
    spread[:, 0] = 1
    table = [weights @ spread]
    for _ in range(most):
        gained = spread[:, :-1] * r
        spread[:, :-1] *= q
        spread[:, 1:] += gained
        table.append(weights @ spread)
    exactly = np.array(table)
    return exactly, np.cumsum(exactly[:, ::-1], axis=1)[:, ::-1]
