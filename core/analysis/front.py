"""The trade-off: the best reliability, or benefit, at each level of spending."""

import math
import time
from dataclasses import dataclass, replace

import numpy as np

from core.analysis.clock import run_search
from core.analysis.run import PLAIN_RUN, Outcome, Run
from core.analysis.solving import conclude, time_limit_for
from core.model.faults import InputError, unknown
from core.model.project import Project
from core.model.variants import maximising, with_floor
from core.problem import goals
from core.problem.measures import LIMIT_TOLERANCE, TIE, Limit, Measure
from core.problem.problem import Problem
from core.problem.result import Progress, Result
from core.solvers.registry import automatic, solve_automatically
from core.solvers.search import Search

_FIRST_LEVELS = 24
_LARGEST_TIME_SHARE = 0.15


@dataclass(frozen=True)
class Front(Outcome):
    """Holds the trade-off, or Pareto front, between one resource and the reliability, availability or benefit.

    Attributes:
        resource: The name of the resource.
        points: The designs by rising use of the resource, each strictly better than the one before.
        least_ownership: The design of least ownership cost within the same limits, if the project has such a cost. It
            need not be on the front.
        complete: False if the search was stopped, or if reliabilities are a choice, so that the points are a sample.
    """

    resource: str
    points: tuple[Result, ...]
    least_ownership: Result | None = None

    @property
    def has_feasible_design(self) -> bool:
        """Says whether the front has any point."""
        return bool(self.points)


def front(project: Project, resource: str | None = None, *, below_floor: bool = False, run: Run = PLAIN_RUN) -> Front:
    """Finds the best reliability, availability or benefit at each level of use of one resource.

    Args:
        project: The project. Every design on the front keeps its limits.
        resource: The name of the resource. By default it is the goal's, or else the first.
        below_floor: Whether to include designs that fall short of the required reliability or availability.
        run: The seed, the monitor, and the time limit for the whole front. The solver is always the automatic one.

    Returns:
        A `Front`.

    Raises:
        InputError: The project is unfinished, or has no such resource.
    """
    names = [each.name for each in project.resources]
    if not names:
        raise InputError("a trade-off needs a resource, and the project has none")
    resource = resource or names[goals.price_resource(project) or 0]
    if resource not in names:
        raise InputError(f"{unknown('resource', resource, names)}. The resources are {', '.join(names)}")
    if below_floor:
        project = with_floor(project, None)
    return _Tracer(project, names.index(resource), run).trace()


class _Tracer:
    """Solves at a cap on the use, and again just below what that design uses, and so on down.

    A coarse pass goes first, so that a front that is stopped early still spans the whole range.
    """

    def __init__(self, project: Project, resource: int, run: Run) -> None:
        self.run, self.resource = run, resource
        self.time_limit = time_limit_for(project, run.time_limit)
        ends = run.within(self.time_limit).deadline
        self.problem = problem = run.compile(project).aiming_at(maximising(project).objective)
        worst, best = (Measure.of(problem.columns, column) for column in problem.columns.uses[resource])
        shares = problem.case_shares
        self.use = worst * shares[0] + best * shares[1]
        self.clock = Search(problem, run.monitor, ends - time.perf_counter(), problem.simulator.seed)
        self.found: dict[float, tuple[float, Result]] = {}  # by use: the objective's value, and the point
        self.stopped = False

    def trace(self) -> Front:
        top = self.best_within(math.inf)
        least_ownership = self.least_ownership() if top is not None else None
        frugal = self.solved(replace(self.problem, ranking=(self.use,)))
        if top is not None and frugal.best is not None:
            levels = np.linspace(frugal.value + self.step(frugal.value), top, _FIRST_LEVELS)[:-1]
            for level in (level for first in (3, 0, 1, 4, 2, 5) for level in levels[first::6]):
                self.best_within(level)
            below = top
            while not (self.problem.has_choices or self.stopped) and below > frugal.value + self.step(below):
                done = (top - below) / (top - frugal.value)
                self.run.report(Progress(len(self.found), self.clock.seconds, fraction=done))
                if (next_lower := self.best_within(below - self.step(below))) is None:
                    break
                below = next_lower
        points, value = [], math.inf
        for _, (own, point) in sorted(self.found.items()):
            if own + TIE * abs(own) < value:
                points.append(point)
                value = own
        is_sampled = self.problem.has_choices and bool(points)
        name = self.problem.project.resources[self.resource].name
        return Front(name, tuple(points), least_ownership, complete=not (self.stopped or is_sampled))

    def least_ownership(self) -> Result | None:
        """Solves for the least ownership cost, since a design that is off the front may cost less to repair."""
        if not self.problem.project.has_ownership:
            return None
        search = self.solved(self.problem.aiming_at("min_ownership_cost"))
        return None if search.best is None else conclude(search, automatic(search.problem), self.time_limit)

    def solved(self, problem: Problem) -> Search:
        """Solves a problem in a share of the time, so that one hard point cannot leave none for the others."""
        search = self.clock.aside(problem)
        search.time_limit = min(search.time_limit, search.seconds + search.time_limit * _LARGEST_TIME_SHARE)
        is_over = self.run.stopped or self.clock.seconds > self.clock.time_limit
        self.stopped |= is_over or run_search(search, solve_automatically).stopped is not None
        return search

    def step(self, use: float) -> float:
        return max(LIMIT_TOLERANCE * abs(use), 1e-12 * float(np.abs(self.use(self.problem.tallies)).max()), 1e-300)

    def best_within(self, cap: float) -> float | None:
        """Records the best design within the cap, and returns its use."""
        problem = self.problem
        limits = (*problem.limits, Limit(self.resource, self.use, cap)) if cap < math.inf else problem.limits
        ranking = (problem.objective, self.use, *problem.ranking[1:])
        search = self.solved(replace(problem, ranking=ranking, limits=limits))
        if search.best is None:
            return None
        use = float(self.use(problem.totals_of(search.best)))
        search.problem = problem
        if (key := float(f"{use:.11g}")) not in self.found:
            self.found[key] = search.value, conclude(search, automatic(problem), self.time_limit)
        return use
