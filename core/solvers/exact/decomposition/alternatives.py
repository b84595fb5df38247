"""The pricing subproblem for one way to build a group: finds its designs of least priced cost.

In one such way every module is either bought or built, and every number of trains is fixed. What is left is a small
structure over runs of stages in series.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from core.solvers.exact.decomposition.cluster_search import ClusterTree, combinations
from core.solvers.exact.decomposition.run_labels import ChordBound, RunLabels, RunOptions, Term
from core.solvers.exact.skeleton import Skeleton
from core.solvers.linearisation.tangents import Tangent
from core.solvers.methods import Method
from core.solvers.presolve.pareto_aggregation import Stage
from core.solvers.search import Search
from core.support.arrays import Floats, Ints, offsets

_BEAM = 200
_ROUNDING = 1e-11


class Alternative:
    def __init__(self, skeleton: Skeleton, slots: Ints, search: Search) -> None:
        """Takes one skeleton of a group, and all the group's `slots`, for which designs will be given."""
        self.skeleton, self.slots, self.search = skeleton, slots, search
        self.hazards = list(skeleton.problem.columns.hazard.distinct)
        # How much of a run's hazard may reach its group.
        self.slopes = np.append(np.geomspace(2, 1e-12, search.parameters.suggested_slopes), 0)
        self.runs: list[RunOptions] = []
        for run, (first, end) in enumerate(pairwise(offsets([len(run.stages) for run in skeleton.runs]))):
            start = skeleton.start[first : end + 1]
            self.runs.append(RunOptions(run, start[0], start - start[0], skeleton.tallies[start[0] : start[-1]]))
        # These two are no designs, but the totals of every design lie between them.
        ends = self.skeleton.totals(np.array([[run.box.low, run.box.high] for run in self.runs]))
        self.extremes = Stage(slots, np.zeros((2, len(slots)), np.intp), ends)
        self.best: Floats | None = None  # by run and column: the best design at the latest prices

    def suggested(self, prices: Floats) -> Stage:
        """Gives good designs. It tries, for each run, only the labels that are cheapest at some price of its hazard."""
        labels = []
        for run, copies in zip(self.runs, self.skeleton.copies, strict=True):
            weights = np.tile(prices, (len(self.slopes), 1))
            weights[:, self.hazards] *= copies * self.slopes[:, None]
            labels.append(run.cheapest_at(weights))
        picks, costs = next(self._combined(labels, prices, [{} for _ in labels], lambda: math.inf, _BEAM))
        return self._designs(labels, picks[:, np.argsort(costs)[: self.search.parameters.suggestions]], prices)

    def listed(
        self, prices: Floats, ceiling: Callable[[], float], merits: Callable[[Floats], Floats]
    ) -> Iterator[Stage]:
        """Gives every design whose priced cost is under the ceiling, or else one that dominates it by `merits`."""
        assert self.best is not None
        terms, constant = self._tangents(prices, self.best)
        sum_prices = self._without_hazards(prices)
        bounds = [ChordBound(run, sum_prices, terms[run.run], self.best[run.run]) for run in self.runs]
        least = np.array([bound.least for bound in bounds])
        constant -= _ROUNDING * (abs(constant) + np.abs(least).sum())
        labels: list[RunLabels] = []
        for run, bound in enumerate(bounds):
            room = ceiling() - constant - np.delete(least, run).sum()
            pieces = bound.labels(room, merits, self.search.parameters.most_run_pairs)
            if len(pieces) == 1:
                # Its labels are complete, so their own terms can replace the chords, here and for the later runs.
                tallies = pieces[0].tallies
                costs = tallies @ sum_prices + sum(term(tallies[:, column]) for column, term in terms[run].items())
                pieces, least[run] = [pieces[0].keeping(np.flatnonzero(costs <= room))], costs.min(initial=math.inf)
            else:
                self.search.note(Method.TRAINS_IN_PIECES)
            if not all(map(len, pieces)):
                return
            labels += pieces
        for picks, _ in self._combined(labels, prices, terms, ceiling):
            yield self._designs(labels, picks, prices)

    def _tangents(self, prices: Floats, base: Floats) -> tuple[list[dict[int, Term]], float]:
        """Gives each run's terms by column, and a constant. They add up to at most the cost of the group's hazards."""
        terms: list[dict[int, Term]] = [{} for _ in self.runs]
        constant = 0.0
        for column in (column for column in self.hazards if prices[column]):
            hazards = self.skeleton.with_numbers(base[:, column, None])[:, 0]
            tangent = Tangent(self.skeleton.structure, hazards, self.skeleton.copies)
            constant += prices[column] * tangent.constant
            for run, own in enumerate(terms):
                own[column] = partial(_priced_term, tangent, run, prices[column])
        return terms, constant

    def _combined(
        self,
        labels: list[RunLabels],
        prices: Floats,
        terms: list[dict[int, Term]],
        ceiling: Callable[[], float],
        beam: int | None = None,
    ) -> Iterator[tuple[Ints, Floats]]:
        sum_prices, columns = self._without_hazards(prices), [column for column in self.hazards if prices[column]]
        trees = []
        for each in labels:
            sums = each.tallies @ sum_prices
            costs = [term(each.tallies[:, column]) for column, term in terms[each.run].items()]
            trees.append(ClusterTree(np.vstack([sums, each.tallies.T[columns]]), np.array([sums, *costs])))

        def bound(ideals: list[Floats]) -> Floats:
            by_run = self._by_run(labels, ideals)
            hazards = (
                prices[column] * self.skeleton.hazard(by_run[:, at]) for at, column in enumerate(columns, start=1)
            )
            return sum(hazards, by_run[:, 0].sum(axis=0))

        return combinations(trees, bound, ceiling, beam, self.search.parameters.fewest_combinations)

    def _designs(self, labels: list[RunLabels], picks: Ints, prices: Floats) -> Stage:
        """Makes designs of combinations of labels, and remembers the best, where the next tangent will touch."""
        by_run = self._by_run(labels, [each.tallies[picked] for each, picked in zip(labels, picks, strict=True)])
        totals = self.skeleton.totals(by_run)
        costs = totals @ prices
        if self.best is None or costs.min() < self.skeleton.totals(self.best[:, None])[0] @ prices:
            self.best = by_run[:, costs.argmin()].copy()
        options = np.hstack([each.picks[picked] for each, picked in zip(labels, picks, strict=True)])
        return Stage(self.slots, self.skeleton.designs(options, self.slots), totals)

    def _by_run(self, labels: list[RunLabels], figures: list[Floats]) -> Floats:
        """Adds up the figures of the pieces of each run."""
        by_run = np.zeros((len(self.runs), *figures[0].shape))
        for each, own in zip(labels, figures, strict=True):
            by_run[each.run] += own
        return by_run

    def _without_hazards(self, prices: Floats) -> Floats:
        prices = prices.copy()
        prices[self.hazards] = 0
        return prices


def _priced_term(tangent: Tangent, run: int, price: float, hazards: Floats) -> Floats:
    return price * tangent.terms(np.array([run]), hazards)
