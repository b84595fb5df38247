"""Branch and bound over k-d trees, to combine one label from each of several sets.

A cluster of labels is stood in for by its ideal point: the least that any of them has of each figure. A group's cost
never falls as a figure rises, so a combination of ideal points bounds every combination of labels in those clusters.
Clusters are halved until they are single labels, and most combinations are ruled out long before that.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from core.support.arrays import Floats, Ints
from core.support.interruption import checkpoint

Bound = Callable[[list[Floats]], Floats]  # of combinations, from each set's ideal points by figure and combination

_MOST = 30_000  # combinations that are bounded at once


class ClusterTree:
    """A k-d tree over a set of labels, with the ideal point of each cluster at each depth."""

    def __init__(self, figures: Floats, costs: Floats) -> None:
        """Builds the tree from two arrays by figure and label, halving each cluster where its `costs` differ most."""
        size = figures.shape[1]
        self.order = np.arange(size)
        self.spreads: list[float] = []  # by depth: about how much an ideal point understates its labels' cost
        for depth in range((size - 1).bit_length()):
            starts, ordered = (np.arange(2**depth + 1) * size) >> depth, costs[:, self.order]
            spread = np.maximum.reduceat(ordered, starts[:-1], axis=1) - np.minimum.reduceat(
                ordered, starts[:-1], axis=1
            )
            self.spreads.append(float(spread.sum(axis=0).mean()))
            cluster = np.repeat(np.arange(2**depth), np.diff(starts))
            self.order = self.order[np.lexsort((ordered[spread.argmax(axis=0)[cluster], np.arange(size)], cluster))]
        # At the last depth a cluster has one label or none.
        starts = (np.arange(2 ** len(self.spreads) + 1) * size) >> len(self.spreads)
        self.labels, self.is_filled = self.order[starts[:-1]], np.diff(starts) > 0
        self.ideals = [np.where(self.is_filled, figures[:, self.labels], math.inf)]  # by depth, figure and cluster
        while self.ideals[0].shape[1] > 1:
            self.ideals.insert(0, np.minimum(self.ideals[0][:, ::2], self.ideals[0][:, 1::2]))


def combinations(
    trees: list[ClusterTree], bound: Bound, ceiling: Callable[[], float], beam: int | None, fewest: int
) -> Iterator[tuple[Ints, Floats]]:
    """Gives batches of labels, by set and combination, with their costs. None under the ceiling is missed.

    With a `beam` it follows only so many combinations of least bound, and may miss any. Clusters are halved
    several times over while there are fewer than `fewest` combinations.
    """
    widest_first = sorted((-spread, at) for at, tree in enumerate(trees) for spread in tree.spreads)
    halved = [at for _, at in widest_first]  # the tree whose clusters are halved at each step
    waiting = [(0, np.zeros((len(trees), 1), dtype=np.intp))]
    while waiting:
        checkpoint()
        step, clusters = waiting.pop()
        depths, is_first = np.bincount(halved[:step], minlength=len(trees)), True
        while step < len(halved) and (is_first or clusters.shape[1] < fewest):
            at, step, is_first = halved[step], step + 1, False
            depths[at] += 1
            clusters = np.repeat(clusters, 2, axis=1)
            clusters[at] *= 2
            clusters[at, 1::2] += 1
            if depths[at] == len(trees[at].spreads):
                clusters = clusters[:, trees[at].is_filled[clusters[at]]]
        bounds = bound(
            [tree.ideals[depth].take(own, axis=1) for tree, depth, own in zip(trees, depths, clusters, strict=True)]
        )
        kept = np.flatnonzero(bounds <= ceiling())
        if len(kept) > (beam or _MOST):
            kept = kept[np.argsort(bounds[kept])[:beam]]
        if step < len(halved):
            waiting += [
                (step, clusters[:, kept[start : start + _MOST]]) for start in reversed(range(0, len(kept), _MOST))
            ]
        elif len(kept):
            yield np.array([tree.labels[own[kept]] for tree, own in zip(trees, clusters, strict=True)]), bounds[kept]
