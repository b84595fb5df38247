"""Label setting for one run of a group: lists the ways to fill it that could keep the priced cost under a ceiling.

They are built up stage by stage. Dominance prunes them, and so does a bound: with a tangent, the group's priced cost
is at least a sum over its runs, in which each run's hazard has a concave term. That term is at least the lowest of its
chords, and under one chord each stage can be chosen alone.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from core.solvers.linearisation.chords import Box
from core.support.arrays import Floats, Ints, argmin_in_runs
from core.support.dominance import undominated
from core.support.interruption import checkpoint

Term = Callable[[Floats], Floats]  # of a run's hazards in one case: their priced part of the tangent

_KNOTS = np.exp(0.3 * np.sinh(0.4 * np.arange(-11, 12)))  # the ends of the chords, as multiples of the base's hazard
_BATCH_CELLS = 1_000_000


@dataclass(frozen=True, eq=False)
class RunLabels:
    """Ways to fill some stages of one run."""

    run: int
    picks: Ints  # by label and stage, with the options numbered through the skeleton
    tallies: Floats  # by label and column

    def __len__(self) -> int:
        return len(self.picks)

    def keeping(self, kept: Ints) -> "RunLabels":
        return RunLabels(self.run, self.picks[kept], self.tallies[kept])


@dataclass(frozen=True, eq=False)
class RunOptions:
    run: int
    first: int  # the number in the skeleton of its first option
    start: Ints  # by stage, with one more for the end
    tallies: Floats

    @cached_property
    def box(self) -> Box:
        return Box.around(self.start, self.tallies)

    def cheapest_at(self, weights: Floats) -> RunLabels:
        """Gives the distinct labels of least cost, where each row of `weights` is one way to cost the columns."""
        costs, options = weights @ self.tallies.T, len(self.tallies)
        starts = np.append(self.start[:-1] + options * np.arange(len(weights))[:, None], costs.size)
        picks = argmin_in_runs(costs.ravel(), starts).reshape(len(weights), -1) % options
        picks = picks[np.append(True, (picks[1:] != picks[:-1]).any(axis=1))]
        return RunLabels(self.run, picks + self.first, self.tallies[picks].sum(axis=1))


class ChordBound:
    """A lower bound on a run's priced sums plus its terms, as the least of many linear functions of its tallies."""

    def __init__(self, options: RunOptions, prices: Floats, terms: dict[int, Term], base: Floats) -> None:
        """Takes the tangent's `terms` by hazard column, and as `base` the run's tallies where the tangent touches."""
        self.options = options
        self.weights, offsets = prices[None], np.zeros(1)
        for column, term in terms.items():
            slopes, intercepts = _chords(term, options.box.low[column], options.box.high[column], base[column])
            self.weights = np.repeat(self.weights, len(slopes), axis=0)
            self.weights[:, column] = np.tile(slopes, len(offsets))
            offsets = np.add.outer(offsets, intercepts).ravel()
        least = np.minimum.reduceat(self.weights @ options.tallies.T, options.start[:-1], axis=1)
        # By line and stage: what the line adds for that stage and all after it.
        self.rest = np.cumsum(np.column_stack([least, offsets])[:, ::-1], axis=1)[:, ::-1]
        self.least = float(self.rest[:, 0].min())

    def labels(self, ceiling: float, merits: Callable[[Floats], Floats], most: float) -> list[RunLabels]:
        """Gives the undominated labels whose bound is under the ceiling.

        Where more than `most` pairs would have to be tried at once, the run is cut there and comes in several pieces.
        """
        options, is_open = self.options, self.rest[:, 0] <= ceiling
        weights, rest = self.weights[is_open], self.rest[is_open]
        pieces: list[RunLabels] = []
        for stage, (first, end) in enumerate(pairwise(options.start)):
            own = RunLabels(options.run, options.first + np.arange(first, end)[:, None], options.tallies[first:end])
            own = own.keeping(_under(own.tallies, weights, rest[:, 0] - rest[:, stage] + rest[:, stage + 1], ceiling))
            if not pieces or len(pieces[-1]) * len(own) > most:
                pieces.append(own)
                before = rest[:, 0] - rest[:, stage]
            else:
                old, new = np.divmod(np.arange(len(pieces[-1]) * len(own)), max(len(own), 1))
                tallies = pieces[-1].tallies[old] + own.tallies[new]
                kept = _under(tallies, weights, before + rest[:, stage + 1], ceiling)
                kept = kept[undominated(merits(tallies[kept]))]
                picks = np.hstack([pieces[-1].picks[old[kept]], own.picks[new[kept]]])
                pieces[-1] = RunLabels(options.run, picks, tallies[kept])
        return pieces


def _chords(term: Term, low: float, high: float, base: float) -> tuple[Floats, Floats]:
    """Gives slopes and intercepts. From `low` to `high`, the lowest of those lines is nowhere above the term."""
    knots = max(base, 1e-12 * high) * _KNOTS
    knots = np.concatenate([[low], knots[(knots > 1.01 * low) & (knots < high / 1.01)], [high]])
    values = term(knots)
    slopes = np.diff(values) / np.diff(knots) if high > low * (1 + 1e-6) else np.zeros(len(knots) - 1)
    return slopes, values[:-1] - slopes * knots[:-1]


def _under(tallies: Floats, weights: Floats, offsets: Floats, ceiling: float) -> Ints:
    """Gives the labels that some line keeps under the ceiling."""
    size, is_under = max(_BATCH_CELLS // max(len(weights), 1), 1), np.zeros(len(tallies), dtype=bool)
    for batch in (slice(start, start + size) for start in range(0, len(tallies), size)):
        checkpoint()
        is_under[batch] = (weights @ tallies[batch].T <= (ceiling - offsets)[:, None]).any(axis=0)
    return np.flatnonzero(is_under)
