"""Iterated local search on a skeleton, for good designs early in a long proof. It has no part in the proof.

Birnbaum's importances say what changing any stage would do to the system's hazard. They predict the effect of
thousands of changes to one or two stages at once, and only the most promising are scored.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import cycle

import numpy as np

from core.problem.measures import first_best
from core.solvers.exact.skeleton import Skeleton
from core.solvers.knapsack.column_generation import relax
from core.solvers.knapsack.problem import Knapsack
from core.solvers.knapsack.tie_breaking import SideListener
from core.solvers.knapsack.widening import TooMuchWorkError, solve_knapsack
from core.solvers.linearisation.chords import Box, linear_problem
from core.solvers.methods import Method
from core.solvers.search import Search
from core.support.arrays import Floats, Ints, to_failure

_STEPS = np.geomspace(0.5, 0.15, 14)  # the share of the way that each linearisation moves toward its answer
_SPREAD = 3  # of the logarithms of the hazards at a random start
_HIGH = 3  # a hazard beyond which a linear prediction is worthless
_REOPENED = (20, 0, 8, 0)  # stages, turn by turn; none stands for a random start
_MOST_WORK = 50_000  # labels
_SCORED = 60  # changes, at each step
_MOST_PAIRED = 130  # small changes to one stage, of which every pair is tried


class IteratedLocalSearch:
    def __init__(self, search: Search, skeleton: Skeleton) -> None:
        self.search, self.problem, self.skeleton = search, search.problem, skeleton
        self.hazards, self.rng = list(self.problem.columns.hazard.distinct), np.random.default_rng(0)
        self.stage_of = np.repeat(np.arange(len(skeleton.stages)), np.diff(skeleton.start))
        self.run_starts = np.searchsorted(skeleton.run_of[skeleton.start[:-1]], np.arange(len(skeleton.runs)))
        self._descents = self._descending()

    def run(self, descents: int) -> None:
        """Offers the search the local optima of so many more starts."""
        self.search.note(Method.LOCAL_SEARCH)
        for _ in range(descents):
            self.search.offer(self.skeleton.designs(next(self._descents)[None]))

    def _descending(self) -> Iterator[Ints]:
        """Starts by turns from a random linearisation, and from the best design so far with some stages reopened."""
        best = self._descended(self._linearised_optimum(0))
        yield best
        for reopened in cycle(_REOPENED):
            picks = self._reopened(best, reopened) if reopened else self._linearised_optimum(_SPREAD)
            rivals = np.array([best, self._descended(picks)])
            best = rivals[first_best(self._keys(self.skeleton.totals(self._by_run(rivals))))]
            yield best

    def _reopened(self, picks: Ints, stages: int) -> Ints:
        """Gives the best design that a knapsack, linearised here, finds by changing so many random stages."""
        knapsack, met = self._knapsack(self._by_run(picks[None])[:, 0]), [picks[None]]
        is_open = self.rng.permutation(len(picks)) < stages
        # Forcing one stage to change gives the search a way out of a design that is the best near itself.
        forced = self.rng.choice(np.flatnonzero(is_open))
        is_kept = is_open[self.stage_of]
        is_kept[picks] = np.arange(len(picks)) != forced
        is_kept[picks[forced]] = knapsack.sizes[forced] == 1
        knapsack = knapsack.keeping(np.flatnonzero(is_kept))
        if (relaxation := relax(knapsack, self.search.checkpoint, tolerance=1e-3)).bound < math.inf:
            with suppress(TooMuchWorkError):
                solve_knapsack(knapsack, relaxation, math.inf, SideListener(self.search, met.append), _MOST_WORK)
        return met[-1][0]

    def _knapsack(self, base: Floats) -> Knapsack:
        """Gives the problem as linearised at these tallies by run."""
        tallies, totals, at_base = self._linear_tallies(base)
        tallies[: self.skeleton.start[1], self.hazards] += totals[self.hazards] - at_base
        return linear_problem(self.problem, Box.at(totals), self.skeleton.start, tallies)[0]

    def _by_run(self, picks: Ints) -> Floats:
        """Gives the tallies of these designs by run, design and column."""
        return np.add.reduceat(self.skeleton.tallies[picks.T], self.run_starts)

    def _keys(self, totals: Floats) -> Floats:
        return np.column_stack([self.problem.excess(totals).sum(axis=1), self.problem.objective(totals)])

    def _linear_tallies(self, by_run: Floats) -> tuple[Floats, Floats, Floats]:
        """Gives tallies by option whose changes add up to about the system's near this design.

        With them come the design's true totals, and what the linear hazards add up to there.
        """
        skeleton, totals = self.skeleton, self.skeleton.totals(by_run[:, None])[0]
        tallies, at_base = skeleton.tallies.copy(), []
        for column in self.hazards:
            hazards = skeleton.with_numbers(by_run[:, column, None])
            others = np.where(skeleton.is_long, np.minimum(by_run[:, column], _HIGH), 0)
            slopes = skeleton.structure.importances(hazards)[:, 0] * np.exp(min(totals[column], _HIGH) - others)
            tallies[:, column] = slopes[skeleton.run_of] * to_failure(tallies[:, column])
            at_base.append(slopes @ np.where(skeleton.is_long, others, to_failure(by_run[:, column])))
        return tallies, totals, np.array(at_base)

    def _linearised_optimum(self, spread: float) -> Ints:
        """Solves the linear relaxation at a random point, moves part of the way to its answer, and repeats that."""
        skeleton, hazards = self.skeleton, self.hazards
        middle = np.array([np.median(stage.tallies, axis=0) for stage in skeleton.stages])
        base = np.add.reduceat(middle, self.run_starts)
        base[:, hazards] *= np.exp(spread * self.rng.normal(size=(len(base), 1)))
        met = []
        for step in _STEPS:
            relaxation = relax(self._knapsack(base), self.search.checkpoint, tolerance=1e-3)
            answer = relaxation.shares @ _logs(self._by_run(relaxation.designs)[:, :, hazards])
            base[:, hazards] = np.exp((1 - step) * _logs(base[:, hazards]) + step * answer)
            met.append(relaxation.designs[relaxation.shares > 0])
        # The answers swing about the optimum, so each stage takes the option that is nearest to their middle.
        designs = np.concatenate(met[len(met) // 2 :])
        logs = _logs(skeleton.tallies[designs, hazards[0]])
        return designs[np.abs(logs - logs.mean(axis=0)).argmin(axis=0), np.arange(designs.shape[1])]

    def _descended(self, picks: Ints) -> Ints:
        while True:
            self.search.checkpoint()
            tallies, totals, _ = self._linear_tallies(self._by_run(picks[None])[:, 0])
            changes = tallies - tallies[picks[self.stage_of]]
            moves = self._moves(picks, changes, totals)
            predicted = totals + changes[moves].sum(axis=1)
            predicted[:, self.hazards] = np.maximum(predicted[:, self.hazards], 0)
            keys = self._keys(predicted)
            moves = moves[np.lexsort(keys.T[::-1])[:_SCORED]]
            trials = np.tile(picks, (len(moves) + 1, 1))
            trials[np.arange(1, len(trials))[:, None], self.stage_of[moves]] = moves
            if not (best := first_best(self._keys(self.skeleton.totals(self._by_run(trials))))):
                return picks
            picks = trials[best]

    def _moves(self, picks: Ints, changes: Floats, totals: Floats) -> Ints:
        """Gives pairs of options from different stages. An option that is picked already stands for no change."""
        options, scale = np.arange(len(changes)), np.maximum(np.abs(totals), 1e-100)
        sizes = (np.abs(changes) / scale).sum(axis=1) * self.rng.lognormal(0, 0.5, len(options))
        paired = np.argsort(np.where(sizes > 0, sizes, math.inf))[:_MOST_PAIRED]
        first, second = (paired[each] for each in np.triu_indices(len(paired), 1))
        apart = self.stage_of[first] != self.stage_of[second]
        others = np.where(self.stage_of == 0, picks[-1], picks[0])
        return np.vstack([np.column_stack([others, options]), np.column_stack([first[apart], second[apart]])])


def _logs(hazards: Floats) -> Floats:
    return np.log(np.clip(hazards, 1e-30, _HIGH))
