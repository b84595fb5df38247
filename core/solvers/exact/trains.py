"""Spatial branch and bound on the trains' hazards, which proves two or a few long trains in parallel or in a vote.

A subproblem is a box: a range for the hazard of each train, or run. Its bound is made in `TrainSearch.linearised`.
There a tangent from `linearisation.tangents` bounds the system's hazard by a sum of one concave term for each train,
and chords across the box make those terms linear. That leaves a knapsack, whose Lagrangian relaxation bounds the box.

A box whose bound is loose is split. Once the bound is close, every design that it does not rule out is listed by label
setting and scored, which settles the box.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.problem.measures import TIE
from core.solvers.best_first import BestFirst, Subproblem
from core.solvers.exact.incumbents import IteratedLocalSearch
from core.solvers.exact.skeleton import Skeleton
from core.solvers.knapsack.column_generation import Relaxation, reduced_costs, relax
from core.solvers.knapsack.problem import Knapsack
from core.solvers.knapsack.widening import likely_gap, list_designs
from core.solvers.linearisation.chords import Box, linear_problem
from core.solvers.linearisation.tangents import Tangent, log_failure
from core.solvers.methods import Method
from core.solvers.presolve.pareto_aggregation import Aggregator
from core.solvers.search import Search
from core.support.arrays import NEVER, Floats, Ints

_DEEPEST = 200
_TINY = 1e-300
_SHARES = np.array([1, 0.3])  # of the losses at the linear optimum, and in the middle of the box
_CLOSE = 0.5  # the straightening's loss, over the gap that whole numbers are likely to leave
_SLIGHT = 0.3


class _Space:
    """A skeleton's tallies: the problem's own columns, and then each run's hazard in each case."""

    def __init__(self, skeleton: Skeleton, aggregator: Aggregator) -> None:
        problem = aggregator.problem
        self.skeleton, self.own = skeleton, problem.columns.count
        self.hazards = list(problem.columns.hazard.distinct)
        self.local_search, runs = IteratedLocalSearch(aggregator.search, skeleton), len(skeleton.runs)
        self.columns = self.own + np.arange(len(self.hazards) * runs).reshape(-1, runs)  # by case and run
        self.tallies = np.zeros((len(skeleton.run_of), self.own + self.columns.size))
        self.tallies[:, : self.own] = skeleton.tallies
        self.tallies[:, self.hazards] = 0
        options = np.arange(len(self.tallies))
        self.tallies[options, self.columns[:, skeleton.run_of]] = skeleton.tallies[:, self.hazards].T
        signs = np.append(aggregator.merits.signs, np.repeat(aggregator.merits.signs[self.hazards], runs))
        signs[self.hazards] = 0
        self.guards = (self.tallies * signs).T[signs != 0]
        measures = (problem.objective, *(limit.measure for limit in problem.limits))
        self.cases = [case for case, at in enumerate(self.hazards) if any(at in each.directions() for each in measures)]

    def whole(self) -> Box:
        box = Box.around(self.skeleton.start, self.tallies)
        box.high[self.hazards] = NEVER
        return box.uncapped(self.skeleton.problem)

    def of_runs(self, totals: Floats, case: int) -> Floats:
        """Gives the runs' hazards in one case, with the numbers of trains put in as the structure reads them."""
        return np.where(self.skeleton.numbers > 0, self.skeleton.numbers, totals[..., self.columns[case]])

    def completed(self, totals: Floats) -> Floats:
        """Gives each design's totals in the problem's own columns, with the system's hazards from the runs'."""
        own = totals[:, : self.own].copy()
        for case, column in enumerate(self.hazards):
            own[:, column] = self.skeleton.structure.hazard(self.of_runs(totals, case).T)
        return own


@dataclass(eq=False)
class _Node(Subproblem):
    space: _Space
    box: Box
    base: Floats  # the totals at which the tangent touches
    work: float  # that listing the box's designs may take
    walls: tuple[int, ...] = ()  # the columns whose high ends are caps
    depth: int = 0


@dataclass
class _Linear:
    knapsack: Knapsack
    tangents: dict[int, Tangent]  # by case
    hazards: Floats  # by option and case, which sum to the bound on the system's
    box: Box  # of the problem's own columns


class TrainSearch:
    def __init__(self, search: Search, aggregator: Aggregator, skeletons: Sequence[Skeleton]) -> None:
        self.search, self.aggregator, self.problem = search, aggregator, search.problem
        self.checkpoint = search.checkpoint
        self.boxes = BestFirst(search, map(self.root, skeletons))
        self.constant = 0.0  # what the present knapsack's costs leave out of the objective

    def run(self) -> None:
        search, every = self.search, self.search.parameters.boxes_to_local_search
        for node in self.boxes:
            search.note(Method.TRAIN_BRANCHING)
            self.explore(node)
            # Loose boxes suggest poor designs. A better one is a better answer at Stop, and closes boxes sooner.
            if search.step % (every if search.step < 10 * every else 10 * every) == 0:
                node.space.local_search.run(descents=1)

    def root(self, skeleton: Skeleton) -> _Node:
        self.checkpoint()
        box = (space := _Space(skeleton, self.aggregator)).whole()
        base = _between(box.low, np.minimum(box.high, 1 + box.low))
        return _Node(-math.inf, space, box, base, self.search.parameters.listing_work)

    def found(self, picks: Ints) -> None:
        totals = self.space.completed(self.space.tallies[picks].sum(axis=1))
        values = np.where(self.problem.excess(totals).sum(axis=1) < 1e-9, self.problem.objective(totals), math.inf)
        if (kept := values <= min(self.search.value + 1e-9 * abs(self.search.value), np.finfo(float).max)).any():
            self.search.offer(self.space.skeleton.designs(picks[kept]))

    def bounded(self, bound: float) -> None:
        """Ignores a knapsack's bound, which holds for one box and not for the others that wait."""

    @property
    def cutoff(self) -> float:
        """The search's cutoff, as a cost of the present knapsack."""
        return self.search.cutoff - self.constant + TIE * abs(self.constant)

    def explore(self, node: _Node) -> None:
        self.space = space = node.space
        node.base = np.clip(node.base, node.box.low, node.box.high)
        while True:
            linear = self.linearised(node)
            knapsack = linear.knapsack.trimmed(self.cutoff) if linear else None
            if linear is None or knapsack is None:
                return
            relaxation = relax(knapsack, self.checkpoint, self.cutoff)
            if relaxation.bound == math.inf:
                return
            met = knapsack.origin[relaxation.designs]
            self.found(met)
            size = float(relaxation.multipliers @ np.abs(knapsack.caps)) + abs(relaxation.bound)
            noise = TIE * (size + abs(self.constant))
            if relaxation.bound > self.cutoff + noise:
                return
            node.bound = max(node.bound, relaxation.bound + self.constant - noise)
            mixture = relaxation.shares @ space.tallies[met].sum(axis=1)
            if not (crossed := self.crossed_walls(node, mixture)):
                break
            node.walls += crossed

        linear_hazards = relaxation.shares @ linear.hazards[met].sum(axis=1)
        losses, loss = self.losses(node, linear, relaxation, mixture, linear_hazards)
        gap = likely_gap(knapsack, reduced_costs(knapsack, relaxation))
        if min(loss, losses.sum()) <= _CLOSE * gap or node.depth % 8 == 7:
            reached = list_designs(knapsack, relaxation, self, node.work)
            if reached == math.inf or reached > self.cutoff:
                return
            node.bound = max(node.bound, reached + self.constant - noise)
            # Splitting is no help where the whole numbers cost far more than the straightening does.
            slight = _SLIGHT * max(reached - relaxation.bound, gap)
            if max(losses.sum(), loss) <= slight or node.depth >= _DEEPEST:
                self.boxes.push(replace(node, work=5 * node.work))
                return
            # The tangent may touch in the wrong place, which a split mends. Ties can leave no gap to judge that by.
            if losses.sum() <= slight or slight <= noise:
                node.work *= 2
        self.split(node, losses, mixture)

    def linearised(self, node: _Node) -> _Linear | None:
        """Gives the knapsack that bounds a box from below, or None if the box is already ruled out."""
        space, problem, (low, high) = node.space, self.problem, (node.box.low, node.box.high)
        skeleton, own = space.skeleton, space.own
        reach = Box(*space.completed(np.array([low, high])) * [[1 - 1e-13], [1 + 1e-13]]).uncapped(problem)
        ends = np.array([low[:own], high[:own]])
        ends[0, space.hazards] = np.maximum(reach.low, ends[0])[space.hazards]
        ends[1, space.hazards] = np.minimum(reach.high, ends[1])[space.hazards]
        box = Box(*ends).tightened(problem, self.search.cutoff)
        node.bound = max(node.bound, float(problem.objective(box.low)))
        inside = self.inside(node)
        if inside is None or (box.high < box.low).any() or node.bound > self.search.cutoff + TIE * abs(node.bound):
            return None

        tallies, tangents = space.tallies[:, :own].copy(), {}
        for case in space.cases:
            column, runs = space.hazards[case], np.arange(len(skeleton.runs))
            highest = box.high[column]
            if problem.objective.weights[column] > 0:
                highest = min(highest, self.search.cutoff / problem.objective.weights[column])
            base = space.of_runs(node.base, case)
            at_base = float(skeleton.structure.hazard(base[:, None])[0])
            is_held_by_floor = problem.project.floor and column not in problem.objective.directions()
            aim = highest if is_held_by_floor else min(highest, at_base)
            tangent = tangents[case] = Tangent(skeleton.structure, base, skeleton.copies, aim / max(at_base, _TINY))
            hazards, ends = skeleton.tallies[:, column], np.array([low, high])[:, space.columns[case]]
            at_low, at_high = tangent.terms(runs, ends)
            slopes = np.divide(at_high - at_low, ends[1] - ends[0], out=np.zeros(len(runs)), where=ends[1] > ends[0])
            slopes[tangent.is_plain] = 1
            is_long = skeleton.is_long[skeleton.run_of]
            terms = np.where(is_long, slopes[skeleton.run_of] * hazards, tangent.terms(skeleton.run_of, hazards))
            terms[: skeleton.start[1]] += tangent.constant + ((at_low - slopes * ends[0]) * skeleton.is_long).sum()
            tallies[:, column] = terms
        whole, self.constant = linear_problem(problem, box, skeleton.start, tallies)
        walls = list(node.walls)
        values = np.vstack([whole.priced, space.tallies.T[walls], space.guards])
        knapsack = Knapsack(whole.start, values, np.append(whole.caps, high[walls] * (1 + 1e-13)), 0, whole.origin)
        return _Linear(knapsack.keeping(inside), tangents, tallies[:, space.hazards], box)

    def inside(self, node: _Node) -> Ints | None:
        """Gives the options that a design in the box can have, or None if some stage is left with none."""
        space, skeleton = node.space, node.space.skeleton
        columns = space.columns[:, skeleton.run_of]
        hazards = skeleton.tallies[:, space.hazards].T
        is_high_enough = skeleton.is_long[skeleton.run_of] | (hazards >= node.box.low[columns])
        kept = (is_high_enough & (hazards <= node.box.high[columns])).all(axis=0)
        return np.flatnonzero(kept) if np.logical_or.reduceat(kept, skeleton.start[:-1]).all() else None

    def crossed_walls(self, node: _Node, mixture: Floats) -> tuple[int, ...]:
        """Gives the columns in which the linear optimum lies above the box, whose high ends must become caps.

        Each cap slows the search, so none is added sooner. The low ends never are: a design below the box is only the
        better for it.
        """
        columns = node.space.columns[node.space.cases].ravel().tolist()
        return tuple(at for at in columns if mixture[at] > node.box.high[at] * (1 + 1e-6) and at not in node.walls)

    def losses(
        self, node: _Node, linear: _Linear, relaxation: Relaxation, mixture: Floats, linear_hazards: Floats
    ) -> tuple[Floats, float]:
        """Estimates what splitting each column might gain, and how far the linear problem is off at its optimum."""
        space, problem, skeleton = node.space, self.problem, node.space.skeleton
        measures = (problem.objective, *(limit.measure for limit in problem.limits))
        prices = np.append(1, relaxation.multipliers)[: len(measures)]
        losses, true = np.zeros(len(mixture)), space.completed(mixture[None])[0]
        for index, limit in enumerate(problem.limits, start=1):
            if not prices[index] and not limit.holds(true):  # it is broken, though its straight form does not bind
                prices[index] = (abs(node.bound) or 1) / (abs(limit.cap) or 1)
        loss = 0.0
        for price, measure in zip(prices, measures, strict=True):
            for curve in measure.curves:
                loss += price * linear.box.shortfall(curve, true)
                places = true, (linear.box.low + linear.box.high) / 2
                losses[curve.column] += price * (np.array([linear.box.shortfall(curve, at) for at in places]) @ _SHARES)
        worth = prices @ np.array([linear.box.straightened(measure).weights for measure in measures])
        for case, tangent in linear.tangents.items():
            columns, runs, price = space.columns[case], np.arange(len(skeleton.runs)), worth[space.hazards[case]]
            low, high, at, base = (each[columns] for each in (node.box.low, node.box.high, mixture, node.base))
            at = np.clip(at, low, high)
            points = np.array([low, high, at, _between(np.maximum(low, 1e-6 * high), high)])
            terms = tangent.terms(runs, points)
            shares = (points[2:] - low) / np.maximum(high - low, _TINY)
            under_chord = _SHARES @ np.maximum(terms[2:] - terms[0] - shares * (terms[1] - terms[0]), 0)
            moved = log_failure(at) + at - log_failure(base) - base
            spread = np.log(np.maximum(high, _TINY) / np.maximum(low, _TINY))
            # A group's own hazard curves too. Where it is the whole system, aiming the tangent makes up for that.
            bent = (
                tangent.weight
                * ~tangent.is_plain
                * tangent.importance
                * (1 - tangent.importance * tangent.is_one_group)
            )
            under_tangent = bent * np.minimum(moved**2 / 2 + spread**2 / 100, 10)
            losses[columns] += price * (under_chord * skeleton.is_long + under_tangent) * (high > low * (1 + 1e-9))
            loss += price * (true[space.hazards[case]] - linear_hazards[case])
        mixture[: space.own] = true
        return losses, loss

    def split(self, node: _Node, losses: Floats, mixture: Floats) -> None:
        column, depth = int(losses.argmax()), node.depth + 1
        low, high, at = node.box.low[column], node.box.high[column], mixture[column]
        if column >= node.space.own:
            middle, is_at_an_end = _between(max(low, high * 1e-6), high), not low * 1.02 <= at <= high / 1.02
            at = _between(middle, _between(middle, np.clip(at, low, high)) if is_at_an_end else at)
        base = _between(node.base, np.clip(mixture, node.box.low, node.box.high))
        for half in node.box.split(column, at):
            self.boxes.push(replace(node, box=half, base=base, depth=depth))


def _between(first: Floats | float, second: Floats | float) -> Floats:
    """Gives the geometric mean of two values, each taken as at least 1e-150."""
    return np.sqrt(np.maximum(first, 1e-150) * np.maximum(second, 1e-150))
