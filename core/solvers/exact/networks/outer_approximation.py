"""Outer approximation: branch and bound on a linear programme of tangents, for networks too wide for budget tables.

HiGHS only suggests prices. Each bound is worked out here from those prices, so none hangs on its tolerances.
"""

import math
from dataclasses import dataclass
from itertools import islice

import numpy as np

from core.problem.decision_diagram import DecisionDiagram
from core.problem.measures import Measure
from core.problem.problem import Problem
from core.problem.structure import Group, Slot
from core.solvers.best_first import BestFirst, Subproblem
from core.solvers.heuristics.local_search import climb
from core.solvers.linearisation.tangents import log_failure, log_tangent
from core.solvers.methods import Method
from core.solvers.presolve.pareto_aggregation import Stage, designs_of
from core.solvers.search import Search
from core.support.arrays import Bools, Floats, argmin_in_runs, offsets

_ROOT_TANGENTS = 80
_TANGENTS = 2  # new ones at each other node
_MOST_TANGENTS = 200
_CLIMB_EVERY = 100  # nodes
_PENALTY = 1e4  # for breaking a row, so that the programme always has prices
_LEAST_HAZARD = 1e-30
_MOST_OPTIONS = 3000  # the programme is dense, and HiGHS does not heed Stop


def suits(problem: Problem, stages: list[Stage]) -> bool:
    """Says whether it applies: the objective is the worst hazard or has none in it, and no limit is curved."""
    if sum(map(len, stages)) > _MOST_OPTIONS:
        return False
    objective, hazard = problem.objective, problem.columns.hazard
    is_plain = not objective.curves and not objective.weights[list(hazard)].any()
    aims_at_hazard = objective.same_as(Measure.of(problem.columns, hazard.worst))
    return (is_plain or aims_at_hazard) and not any(limit.measure.curves for limit in problem.limits)


@dataclass(eq=False)
class _Node(Subproblem):
    allowed: Bools  # by option
    base: Floats  # by stage: the logarithm of the hazard at which the next tangent touches


class OuterSearch:
    """Branch and bound on a linear programme that gains tangents as the search goes on.

    Its variables are each option's share, then ln Q for the chance of failure Q, then the excess over the rows' caps.
    """

    def __init__(self, search: Search, stages: list[Stage], diagram: DecisionDiagram, is_last: bool) -> None:
        import highspy

        search.note(Method.OUTER_APPROXIMATION)
        self.search, self.stages, problem = search, stages, search.problem
        self.structure = Group("", tuple(Slot("", index) for index in range(len(stages))), diagram)
        self.start = offsets([len(stage) for stage in stages])
        self.stage_of = np.repeat(np.arange(len(stages)), np.diff(self.start))
        tallies = np.concatenate([stage.tallies for stage in stages])
        self.hazards = tallies[:, problem.columns.hazard.worst]
        self.logs = np.log(np.clip(self.hazards, _LEAST_HAZARD, 5))
        self.aims_at_hazard = bool(problem.objective.weights[problem.columns.hazard.worst])
        self.costs = tallies @ problem.objective.weights * (not self.aims_at_hazard)
        self.scale = float(np.abs(self.costs).max()) or 1
        floor = min((limit.cap for limit in problem.limits if limit.resource is None), default=math.inf)
        self.log_range = np.array([-750, float(log_failure(np.array(floor))) * (1 - 1e-12)])
        self.rng, self.nodes, self.importance = np.random.default_rng(0), 0, np.zeros(len(stages))

        self.highs, count = highspy.Highs(), len(tallies)
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("presolve", "off")
        ends = np.array([[0.0, 1]] * count + [self.log_range, [0, math.inf]]).T.copy()
        self.highs.addVars(count + 2, *ends)
        self.columns = np.arange(count + 2, dtype=np.int32)
        costs = np.append(self.costs / self.scale, [self.aims_at_hazard, _PENALTY])
        self.highs.changeColsCost(count + 2, self.columns, costs)
        for first, end in zip(self.start, self.start[1:], strict=False):
            self.highs.addRow(1, 1, end - first, self.columns[first:end], np.ones(end - first))
        self.rows, self.caps, self.last_used = np.zeros((0, count + 1)), np.zeros(0), np.zeros(0)
        for limit in (limit for limit in problem.limits if limit.resource is not None):
            uses, cap = tallies @ limit.measure.weights, limit.cap - limit.measure.constant
            size = max(abs(cap), float(np.abs(uses).max())) or 1
            self.add_row(np.append(uses / size, 0), cap / size)
        self.limits = len(self.caps)
        base = np.add.reduceat(self.logs, self.start[:-1]) / np.diff(self.start)
        root = _Node(-math.inf, np.ones(count, dtype=bool), base)
        self.waiting = BestFirst(search, [root], None if is_last else lambda _: None)

    def run(self, nodes: int) -> bool:
        """Explores so many nodes at most, and says whether that has settled the network."""
        for node in islice(self.waiting, nodes):
            self.explore(node)
        return self.waiting.is_done

    def explore(self, node: _Node) -> None:
        if node.allowed.sum() == len(self.stages):
            self.search.offer(designs_of(self.stages, self.search.problem, np.flatnonzero(node.allowed)[None]))
            return
        count = len(self.costs)
        self.highs.changeColsBounds(count, self.columns[:count], np.zeros(count), node.allowed.astype(float))
        for _ in range(_TANGENTS if self.nodes else _ROOT_TANGENTS):
            self.search.checkpoint()
            self.add_tangent(node.base)
            shares = self.solve(node)
            if node.bound > self.search.cutoff or node.bound == math.inf:
                return
            means = np.add.reduceat(shares * self.logs, self.start[:-1])
            node.base = (node.base + means) / 2
        self.round(shares)
        self.split(node, shares, means)
        self.nodes += 1
        self.drop_idle_tangents()

    def add_row(self, row: Floats, cap: float) -> None:
        self.highs.addRow(-math.inf, cap, len(self.columns), self.columns, np.append(row, -1))
        self.rows, self.caps = np.vstack([self.rows, row]), np.append(self.caps, cap)
        self.last_used = np.append(self.last_used, self.nodes)

    def add_tangent(self, base: Floats) -> None:
        terms, constant, self.importance = log_tangent(self.structure, np.exp(base), self.stage_of, self.hazards)
        self.add_row(np.append(terms, -1), -constant)

    def drop_idle_tangents(self) -> None:
        if len(self.caps) > self.limits + _MOST_TANGENTS:
            by_age = np.argsort(self.last_used[self.limits :], kind="stable")
            idle = np.sort(self.limits + by_age[: _MOST_TANGENTS // 3])
            self.highs.deleteRows(len(idle), (idle + len(self.stages)).astype(np.int32))
            self.rows = np.delete(self.rows, idle, axis=0)
            self.caps, self.last_used = np.delete(self.caps, idle), np.delete(self.last_used, idle)

    def solve(self, node: _Node) -> Floats:
        """Raises the node's bound and drops the options that cannot win. Gives each option's share."""
        self.highs.run()
        solution = self.highs.getSolution()
        if not solution.dual_valid:
            return node.allowed / np.add.reduceat(node.allowed * 1.0, self.start[:-1])[self.stage_of]
        prices = np.maximum(-np.nan_to_num(solution.row_dual[len(self.stages) :]), 0)
        self.last_used[prices > 0] = self.nodes
        priced = prices @ self.rows + np.append(self.costs / self.scale, self.aims_at_hazard)
        by_option = np.where(node.allowed, priced[:-1], math.inf)
        least = np.minimum.reduceat(by_option, self.start[:-1])
        parts = np.concatenate([least, -prices * self.caps, [(priced[-1] * self.log_range).min()]])
        bounds = self.objective_at(parts.sum() - 1e-11 * np.abs(parts).sum() + by_option - least[self.stage_of])
        node.bound = max(node.bound, float(bounds.min()))
        node.allowed = node.allowed & (bounds <= self.search.cutoff)
        return np.clip(np.nan_to_num(solution.col_value[: len(self.costs)]), 0, 1)

    def objective_at(self, values: Floats) -> Floats:
        if self.aims_at_hazard:
            return -np.log1p(-np.exp(np.minimum(values, -1e-9))) - 1e-290  # a tangent takes no chance as quite 0
        return values * self.scale + self.search.problem.objective.constant

    def round(self, shares: Floats) -> None:
        search = self.search
        rows = designs_of(self.stages, search.problem, argmin_in_runs(-shares, self.start)[None])
        if search.offer(rows) or self.nodes % _CLIMB_EVERY == 0:
            search.offer(climb(search.problem, rows[0], self.rng, search.checkpoint)[None])

    def split(self, node: _Node, shares: Floats, means: Floats) -> None:
        """Branches on the stage whose mixed options differ most in hazard, weighted by its diagnostic importance."""
        spread = np.add.reduceat(shares * np.abs(self.logs - means[self.stage_of]), self.start[:-1])
        left = np.add.reduceat(node.allowed, self.start[:-1], dtype=np.intp)
        stage = int(np.where(left > 1, (spread + 1e-6) * (self.importance + 0.01), -1).argmax())
        options = np.flatnonzero(node.allowed & (self.stage_of == stage))
        options = options[np.argsort(self.logs[options], kind="stable")]
        cut = int(np.clip(np.searchsorted(self.logs[options], means[stage]), 1, max(len(options) - 1, 1)))
        for barred in (options[:cut], options[cut:]):
            allowed = node.allowed.copy()
            allowed[barred] = False
            if len(barred) < len(options):
                self.waiting.push(_Node(node.bound, allowed, node.base))
