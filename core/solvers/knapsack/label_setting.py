"""Label setting: extends partial designs (labels) stage by stage, and drops those that a bound or a rival rules out."""

import math
from typing import Protocol

import numpy as np

from core.problem.measures import TIE
from core.solvers.knapsack.column_generation import Relaxation
from core.solvers.knapsack.labels import Labels, Trail
from core.solvers.knapsack.lagrangian_bounds import LagrangianBounds, from_each_level
from core.solvers.knapsack.meet_in_the_middle import BackwardLabels
from core.solvers.knapsack.problem import Knapsack
from core.solvers.methods import Method
from core.solvers.search import Search
from core.support.arrays import Bools, Floats, Ints, argmin_in_runs
from core.support.dominance import merged_ranks, refined_ranks, undominated, without_noise

_MOST_CELLS = 30_000_000  # numbers held by all waiting partial designs
BEAM = 3000
_MOST_UNPRUNED = 500  # partial designs that may be added between two prunings
_CACHED = 24_000
_CLEAR_GAIN = 100  # ties, which is a tenth of the accuracy that a proof promises
_COMPLETING_WORK = 4  # for each of them, in extensions


class Listener(Protocol):
    """The caller of a knapsack solver, which receives designs and bounds. Its search has the clock and parameters."""

    search: Search

    @property
    def cutoff(self) -> float:
        """The cost above which a design is of no interest."""

    def found(self, picks: Ints) -> None:
        """Takes designs within the caps, by the numbers that their options have in `Knapsack.origin`."""

    def bounded(self, bound: float) -> None:
        """Takes a cost that no design undercuts."""


def _worth_trying(knapsack: Knapsack, reduced: Floats, gap: float) -> Ints:
    """Gives the options within the gap, but for those that the cheapest of their stage equals or beats in every row."""
    within = (reduced <= gap).nonzero()[0]
    start = within.searchsorted(knapsack.start)
    cheapest = within[argmin_in_runs(reduced[within], start)].repeat(start[1:] - start[:-1])
    differences = knapsack.values.take(within, axis=1) - knapsack.values.take(cheapest, axis=1)
    return within[(differences < 0).any(axis=0) | (within == cheapest)]


class LabelSetting:
    """Finds every undominated design that costs at most `ceiling`. All others cost `beyond` or more."""

    def __init__(
        self,
        whole: Knapsack,
        relaxation: Relaxation,
        reduced: Floats,
        ceiling: float,
        listener: Listener,
    ) -> None:
        self.listener, self.relaxation, self.ceiling = listener, relaxation, ceiling
        self.search, self.parameters = listener.search, listener.search.parameters
        self.search.note(Method.LABEL_SETTING)
        size = float(np.abs(whole.cost[relaxation.designs[-1]]).sum() + relaxation.multipliers @ np.abs(whole.caps))
        self.noise = TIE * max(size, abs(ceiling))
        # Steep multipliers blur the bounds, but not the costs themselves.
        self.tie = TIE * max(abs(relaxation.bound), abs(ceiling))
        self.least_cost, self.work = math.inf, 0
        self.ties_end = math.inf  # the work after which it looks only for better designs, and no longer for ties
        self.complete: list[tuple[Floats, Ints]] = []
        gap = max(ceiling - relaxation.bound, 0) + self.noise
        self.slight = gap / 20  # once `beyond` is this near the threshold, it is not worth tracking
        self.next_option = float(reduced[reduced > gap].min(initial=math.inf))
        self.beyond = relaxation.bound + self.next_option
        within = _worth_trying(whole, reduced, gap)
        self.knapsack = knapsack = whole.keeping(within)
        self.reduced, self.gap = reduced[within], gap
        self.stage = np.arange(len(knapsack.sizes)).repeat(knapsack.sizes)  # by option

        # Stages whose second option is dearest come first, which keeps the frontier small for longest.
        free = (knapsack.sizes > 1).nonzero()[0]
        by_cost = np.lexsort((self.reduced, self.stage))
        self.cheapest, second = by_cost[knapsack.start[:-1]], self.reduced[by_cost[knapsack.start[free] + 1]]
        order = (-second).argsort(kind="stable")
        self.free, self.second = free[order], second[order]

        most_use = np.maximum.reduceat(knapsack.uses, knapsack.start[:-1], axis=1).sum(axis=1)
        self.binding = (most_use > knapsack.caps).nonzero()[0]
        self.bounder = LagrangianBounds(knapsack, relaxation.multipliers, gap, self.binding, self.free, self.search)
        self.room = knapsack.caps[:, None] - from_each_level(knapsack.least(knapsack.uses)[:, self.free])
        self.room[:, :-1] += 1e-14 * np.abs(knapsack.caps)[:, None]
        smallest, largest = self.parameters.batch_sizes
        self.most = min(max(_MOST_CELLS // ((len(free) + 1) * (len(knapsack.values) + 3)), smallest), largest)
        # Dominance is dear, and with many caps it seldom removes anything. Then it rests for ever more stages.
        self.dominance_pays = False
        self.pause, self.next_pause = 0, len(self.binding) ** 2 // 2

    @property
    def drops_ties(self) -> bool:
        return self.work > self.ties_end

    @property
    def threshold(self) -> float:
        """The bound above which a label is dropped."""
        to_beat = self.least_cost - _CLEAR_GAIN * self.tie if self.drops_ties else self.least_cost
        return min(self.ceiling, to_beat) + self.noise

    def run(self, most_work: float, beam: int | None) -> None:
        """Searches until done, or for `most_work`. With a `beam` it keeps only so many labels, and proves nothing."""
        prices = self.relaxation.multipliers
        endings = BackwardLabels(self.knapsack, prices, self.reduced, self.gap, self.free, self.search)
        waiting = [self._first()]
        while waiting and self.work <= most_work:
            self.search.checkpoint()
            frontier = waiting.pop()
            if frontier.level == len(self.free):
                self._finish(frontier)
                continue
            if (complete := self._completed(frontier, endings)) is not None:
                self._finish(complete)
                continue
            # Large frontiers pay only through dominance. Without it, small ones that stay in the cache are faster.
            most = self.most if len(self.binding) < 3 or self.dominance_pays else min(self.most, _CACHED)
            fit = beam or max(most // self.knapsack.sizes[self.free[frontier.level]], 1)
            if len(frontier) > fit:
                # Too many to extend at once: the most promising go first, and the rest wait.
                self.search.note(Method.LABEL_BATCHES)
                order = np.argpartition(frontier.bounds, np.arange(fit, len(frontier), fit)[:20])
                starts = () if beam else reversed(range(fit, len(order), fit))
                waiting += [frontier.keeping(order[start : start + fit]) for start in starts]
                frontier = frontier.keeping(order[:fit])
            frontier = self._extended(frontier)
            if len(frontier):
                waiting.append(frontier)

    def optima(self) -> Ints:
        """Gives the complete designs of least cost. Call it only where one was found."""
        return np.concatenate([picks[costs <= self.least_cost + self.noise] for costs, picks in self.complete])

    def _first(self) -> Labels:
        """Makes the first labels. One step does for all early stages, since no two can leave their cheapest option."""
        values, early = self.knapsack.values, self.free[self.second > self.gap / 2]
        settled = values[:, self.cheapest[self.knapsack.sizes == 1]].sum(axis=1, keepdims=True)
        if not len(early):
            return Labels(0, settled, np.zeros(1), (), self.parameters.few_labels)
        place = np.full(len(self.cheapest), -1)
        place[early] = np.arange(len(early))
        is_listed = place[self.stage] >= 0
        is_listed[self.cheapest[early[1:]]] = False
        options = is_listed.nonzero()[0]
        # The others are added up from both sides, since taking one off a total would lose digits.
        usual, places = values[:, self.cheapest[early]], place[self.stage[options]]
        others = from_each_level(usual)[:, 1:] + from_each_level(usual[:, ::-1])[:, :0:-1]
        sums = settled + others[:, places] + values[:, options]
        if len(early) > 1:
            self.beyond = min(self.beyond, self.relaxation.bound + float(self.second[: len(early)][-2:].sum()))
        return Labels(len(early), sums, self.reduced[options], (Trail(options, options),), self.parameters.few_labels)

    def _completed(self, frontier: Labels, endings: BackwardLabels) -> Labels | None:
        """Completes the labels by meeting in the middle, or gives None where it is better to extend them."""
        is_blind = self.beyond > self.threshold + self.parameters.share_of_gap_to_meet * self.gap
        if len(frontier) < self.parameters.labels_to_meet or is_blind or not len(self.binding):
            return None
        if not endings.reach(frontier.level, self.work + len(frontier)):
            return None
        weights, still_priced = self.bounder.central(frontier.level)
        spare = self.threshold - still_priced - weights.dot(frontier.sums[: len(weights)])
        if (complete := endings.completed(frontier, spare, self.noise)) is not None:
            self.search.note(Method.MEETING_IN_THE_MIDDLE)
            self.beyond = min(self.beyond, self.threshold)
            self.work += _COMPLETING_WORK * (len(frontier) + len(complete))
        return complete

    def _extended(self, frontier: Labels) -> Labels:
        knapsack, level = self.knapsack, frontier.level + 1
        stage, priced = self.free[frontier.level], len(knapsack.priced)
        first = knapsack.start[stage]
        values = knapsack.values[:, first : knapsack.start[stage + 1]]
        self.work += frontier.sums.shape[1] * values.shape[1]

        weights, still_priced = self.bounder.central(level)
        central = np.add.outer(weights.dot(values[:priced]) + still_priced, weights.dot(frontier.sums[:priced]))
        last = level == len(self.free)
        # A complete design above the threshold is still worth having: it caps the next gap.
        is_likely = self._promising(central)
        options, parents = (np.ones_like(is_likely) if last else is_likely).nonzero()
        sums = frontier.sums.take(parents, axis=1)
        sums += values.take(options, axis=1)
        if len(parents) <= frontier.prune_above and not last:
            trails = frontier.continued(first + options, parents)
            return Labels(level, sums, central[options, parents], trails, frontier.prune_above)
        bounds = central[options, parents] if last else self.bounder.bounds(level, sums[:priced], self.threshold)
        if last or len(parents) < BEAM or level % 4 == 0:  # among many, the bounds leave it little to do
            bounds[(sums[1:priced] > self.room[:, level, None]).any(axis=0)] = math.inf
        kept = (bounds < math.inf if last else self._promising(bounds)).nonzero()[0]
        if self.pause:
            self.pause -= 1
        elif len(kept) > self.parameters.few_labels and not last:
            kept = kept[self._undominated(sums.take(kept, axis=1))]
        trails = frontier.continued(first + options[kept], parents[kept])
        return Labels(
            level,
            sums.take(kept, axis=1),
            bounds[kept],
            trails,
            len(kept) + min(len(kept), _MOST_UNPRUNED) + self.parameters.few_labels,
        )

    def _promising(self, bounds: Floats) -> Bools:
        promising = bounds <= self.threshold
        if self.beyond > self.threshold + self.slight:
            self.beyond = min(self.beyond, float(bounds[~promising].min(initial=math.inf)))
        else:
            self.beyond = min(self.beyond, self.threshold)
        return promising

    def _undominated(self, sums: Floats) -> Ints:
        self.search.note(Method.LABEL_DOMINANCE)
        ties = len(self.knapsack.priced)
        guards = ties + self.knapsack.tie_breaks
        # Ranking by cost and then by the tie-breaks lets a tie be dominated only by what would win it.
        ranks = merged_ranks(sums[0], self.tie / 50)
        ranks = refined_ranks(ranks, sums[ties:guards])
        uses = without_noise(sums[1 + self.binding], len(self.knapsack.sizes))
        kept = self._undominated_with_guards(ranks, uses, sums[guards:])
        self.dominance_pays = len(kept) <= 0.85 * len(ranks)
        if not self.dominance_pays:
            self.pause = self.next_pause
            self.next_pause = 2 * self.next_pause + 1 if len(kept) > 0.97 * len(ranks) else len(self.binding)
        return kept

    def _undominated_with_guards(self, ranks: Ints, uses: Floats, guards: Floats) -> Ints:
        """Gives the undominated labels, comparing their guards only between labels that tie in rank."""
        has_ties = len(guards) > 0 and np.bincount(ranks).max() > 1
        if not has_ties:
            return undominated(np.vstack([ranks, uses]).T)
        # In two orders that run opposite ways through each tie, only a strictly better label comes first in both.
        within = np.arange(len(ranks)) / (2 * len(ranks))
        kept = undominated(np.vstack([ranks + within, ranks - within, uses]).T)
        return kept[undominated(np.vstack([ranks, uses, without_noise(guards)]).T[kept])]

    def _finish(self, frontier: Labels) -> None:
        costs = frontier.sums[0]
        fits = (frontier.sums[1 : len(self.knapsack.priced)] <= self.knapsack.caps[:, None]).all(axis=0)
        least = float(costs.min(where=fits, initial=math.inf))
        if least == math.inf or least > self.least_cost + self.noise:
            return
        self.least_cost, self.beyond = min(self.least_cost, least), min(self.beyond, least)
        tied = (fits & (costs <= least + self.noise)).nonzero()[0]
        if len(tied) > self.parameters.few_labels:
            tied = tied[self._undominated(frontier.sums[:, tied])]
        self.complete.append((costs[tied], self._picks(frontier, tied)))
        self.listener.found(self.complete[-1][1])
        has_ties = sum(int((costs <= least + self.noise).sum()) for costs, _ in self.complete[-2:]) > 1
        if least <= self.ceiling + self.noise and (has_ties or least <= self.relaxation.bound + self.noise):
            self.ties_end = min(self.ties_end, self.work + self.parameters.work_on_ties)

    def _picks(self, frontier: Labels, at: Ints) -> Ints:
        picks = self.cheapest[None].repeat(len(at), axis=0)
        options = np.array(frontier.options(at), dtype=np.intp).reshape(-1, len(at))
        picks[np.arange(len(at)), self.stage[options]] = options
        return self.knapsack.origin[picks]


class LabelListing(LabelSetting):
    """Hands the listener every undominated design under the ceiling, and not just the best."""

    def _undominated_with_guards(self, ranks: Ints, uses: Floats, guards: Floats) -> Ints:
        """Gives the undominated labels, always comparing their guards, since the cost here is only a bound."""
        return undominated(np.vstack([ranks, uses, without_noise(guards)]).T)

    def _finish(self, frontier: Labels) -> None:
        fits = (frontier.sums[1 : len(self.knapsack.priced)] <= self.knapsack.caps[:, None]).all(axis=0)
        kept = np.flatnonzero(self._promising(np.where(fits, frontier.sums[0], math.inf)))
        for start in range(0, len(kept), BEAM):
            self.search.checkpoint()
            self.listener.found(self._picks(frontier, kept[start : start + BEAM]))
