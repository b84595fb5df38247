"""A block with many mixtures is given only those that might be the best, and any that a design states."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.blocks.mixtures import count_mixtures, is_mixture_of, undominated_mixtures
from core.model.design import DesignLine
from core.problem.catalogue import Lots
from core.problem.options import block_options
from core.problem.problem import Problem
from core.problem.simulation import needs_draws
from core.problem.tallies import BlockTallies, use_tallies
from core.support.arrays import Floats, Ints

FEW_MIXTURES = 3000  # mixtures of one block, which are quicker to list than to sift
_MOST_PARTS = 100


def promising_mixtures(blocks: BlockTallies, sift_above: float) -> dict[int, Ints]:
    """Gives the undominated mixtures of each slot that has more than `sift_above`.

    Draws can prefer a mixture that is worse in every tally, so a project that needs them keeps all.
    """
    catalogue, pricing, behaviour = blocks.catalogue, blocks.pricing, blocks.behaviour
    many = [slot for slot, block in enumerate(catalogue.blocks) if block.mix and count_mixtures(block) > sift_above]
    if not many or any(needs_draws(pricing, resource) for resource in range(len(pricing.formulas))):
        return {}
    # Of designs that tie in the worst case the narrower range wins, so there a worse best case is the better.
    best_sign = -1 if catalogue.project.goal.interval_ranking == "worst" else 1
    signs = np.ones(blocks.columns.count)
    for cases in (*blocks.columns.uses, blocks.columns.extra):
        if cases:
            signs[cases.best], signs[cases.worst] = best_sign, 1
    listed = {}
    for slot in many:
        block, parts = catalogue.blocks[slot], catalogue.parts_of(slot)
        if block.copies or len(parts) > _MOST_PARTS:
            continue
        uses = _uses(blocks, slot)
        if blocks.columns.extra and (uses < 0).any():  # wear, as hazard times price, then falls as the hazard rises
            continue
        cases_of_parts = [
            ([behaviour.draws(part, case) for part in parts], sign)
            for case, sign in enumerate([1, best_sign][: 1 + behaviour.has_intervals])
        ]
        with suppress(OverflowError):
            listed[slot] = undominated_mixtures(block, cases_of_parts, list((uses * signs)[..., uses.any(axis=(0, 1))]))
    return listed


def _uses(blocks: BlockTallies, slot: int) -> Floats:
    """Gives the tallies that add up over the parts of a slot's mixtures, by part, count and column."""
    parts, most = blocks.catalogue.parts_of(slot), blocks.catalogue.blocks[slot].most_units
    uses = np.zeros((len(parts), most + 1, blocks.columns.count))
    part, count = np.repeat(np.arange(len(parts)), most), np.tile(np.arange(1, most + 1), len(parts))
    uses[part, count] = use_tallies(blocks.columns, blocks.pricing, Lots.plain(part + parts.start, count))
    if extra := blocks.columns.extra:
        alone, nothing = np.eye(len(parts), dtype=np.intp)[part] * count[:, None], np.zeros((1, len(part)))
        wear = blocks.behaviour.wear_of_mixtures(alone, parts, nothing, nothing)
        uses[part, count, extra.worst], uses[part, count, extra.best] = wear[0], wear[-1]
    return uses


def admitting(problem: Problem, lines: Sequence[DesignLine]) -> Problem:
    """Gives the problem with rows added for this design's mixtures, and for those with one unit more."""
    blocks, options = problem.blocks, problem.options
    if not problem.sifted:
        return problem
    assert blocks
    counts, listed = {(line.block, line.part): line.count for line in lines}, dict(options.mixtures)
    for slot in blocks.sifted:
        block = blocks.catalogue.blocks[slot]
        stated = np.array([min(counts.get((block.name, part.name), 0), block.most_units) for part in block.candidates])
        wanted = np.vstack([stated, stated + np.eye(len(stated), dtype=np.intp)])
        known = {each.tobytes() for each in listed[slot]}
        missing = [each for each in wanted[is_mixture_of(block, wanted)] if each.tobytes() not in known]
        mixtures = np.vstack([listed[slot], *missing])
        listed[slot] = mixtures[np.argsort(mixtures.sum(axis=1), kind="stable")]
    if all(len(listed[slot]) == len(options.mixtures[slot]) for slot in blocks.sifted):
        return problem
    options = block_options(blocks.catalogue, listed)
    return replace(problem, options=options, tallies=blocks.of_options(options))
