"""The solvers on offer. The selector, its settings form and `--set` are all made from this table."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from core.model.base import Model, NoSettings
from core.model.faults import InputError, nearest
from core.problem.problem import Problem
from core.solvers.exact import route
from core.solvers.heuristics import genetic, greedy, lagrange_rounding, simulated_limits
from core.solvers.heuristics.genetic.settings import GeneticSettings
from core.solvers.knapsack.highs import search_then_highs, solve_with_highs
from core.solvers.reference import dynamic_programming, exhaustive
from core.solvers.rrap import cutting_planes
from core.solvers.search import Search


@dataclass(frozen=True)
class Solver:
    name: str
    title: str
    method: str  # a sentence or two, for the tooltip and the report
    run: Callable[[Search, Any], None]
    settings: type[Model] = NoSettings
    misfit: Callable[[Problem], str | None] = lambda _: None  # why it cannot take a problem
    is_random: bool = False

    def read_settings(self, options: Mapping[str, object]) -> Model:
        known = self.settings.model_fields
        for key in options:
            if key not in known:
                allowed = f"its options are {', '.join(known)}" if known else "it has no options"
                raise InputError(f'solver {self.name}: unknown option "{key}"; {allowed}')
        try:
            return self.settings.from_dict(dict(options))
        except InputError as error:
            raise InputError(*(f"solver {self.name}, option {fault}" for fault in error.faults)) from None


def _needs_listed_options(problem: Problem) -> str | None:
    return "a reliability to choose has endless values, which it cannot list" if problem.has_choices else None


def _needs_linear_problems(problem: Problem) -> str | None:
    return _needs_listed_options(problem) or _needs_closed_forms(problem)


def _starts_from_lagrange(problem: Problem) -> str | None:
    reason = lagrange_rounding.misfit(problem) if problem.has_choices else None
    if reason:
        return f"it takes the reliabilities to choose from the Lagrange method, and {reason}"
    return _needs_closed_forms(problem)


def _needs_closed_forms(problem: Problem) -> str | None:
    return "it has a limit that only simulation can judge" if problem.is_simulated else None


def solve_automatically(search: Search) -> None:
    solver = automatic(search.problem)
    solver.run(search, solver.settings())


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver(
            "auto",
            "Automatic",
            "Picks the method that suits the project.",
            lambda search, _: solve_automatically(search),
        ),
        Solver(
            "exact",
            "Exact",
            "A bounded search. It sets a design aside only when a bound shows that it cannot be the best, "
            "so a search that runs to its end is a proof.",
            lambda search, _: route.solve(search),
            misfit=_needs_linear_problems,
        ),
        Solver(
            "milp",
            "MILP (HiGHS)",
            "Hands each linear problem to the HiGHS solver. A search that runs to its end is a proof.",
            lambda search, _: route.solve(search, solve_with_highs, may_branch=False),
            misfit=_needs_linear_problems,
        ),
        Solver(
            "exhaustive",
            "Exhaustive",
            "Scores every design, one after another. A search that runs to its end is a proof.",
            lambda search, _: exhaustive.solve(search),
            misfit=_needs_listed_options,
        ),
        Solver(
            "dp",
            "Dynamic programming",
            "Builds a table of undominated designs, stage by stage. That is a proof, unless a table had to be thinned "
            "or the unit reliabilities, where they are a choice, were taken from the Lagrange method.",
            dynamic_programming.solve,
            dynamic_programming.DynamicSettings,
            misfit=_starts_from_lagrange,
        ),
        Solver(
            "lagrange",
            "Lagrange multipliers",
            "Finds the optimum with real-valued counts, and its multipliers. Then it rounds the counts to a design "
            "that keeps the limits, which need not be the best.",
            lambda search, _: lagrange_rounding.solve(search),
            misfit=lambda problem: lagrange_rounding.misfit(problem) or _needs_closed_forms(problem),
        ),
        Solver(
            "heuristic",
            "Stepping heuristic",
            "Adds a unit at a time, up to a cap on the total, and keeps the best design that it passes. Unit "
            "reliabilities that are a choice come from the Lagrange method. It proves nothing.",
            greedy.solve,
            greedy.HeuristicSettings,
            misfit=_starts_from_lagrange,
        ),
        Solver(
            "ga",
            "Genetic algorithm",
            "Breeds a population of designs. It proves nothing, and the same seed gives the same run.",
            genetic.solve,
            GeneticSettings,
            is_random=True,
        ),
    )
}

# These have no place in the selector: `auto` turns to them when the project calls for it.
_PROVING = replace(SOLVERS["exact"], run=lambda search, _: route.solve(search, search_then_highs))
_FITTING = Solver(
    "auto",
    "Automatic",
    "Searches the counts, pruned by Lagrangian bounds, and fits the unit reliabilities to each by SLSQP. "
    "Interval arithmetic makes the bounds true, so a gap within one part in a million is a proof.",
    lambda search, _: cutting_planes.solve(search),
)
_SIMULATING = Solver(
    "auto",
    "Automatic",
    "A normal approximation steers the search, and 100,000 draws judge each design that might be the best. "
    "Draws give estimates, so this is no proof.",
    lambda search, _: simulated_limits.solve(search, solve_automatically),
)


def automatic(problem: Problem) -> Solver:
    if problem.is_simulated:
        return _SIMULATING
    return _FITTING if problem.has_choices else _PROVING


def find_solver(name: str) -> Solver:
    if name not in SOLVERS:
        raise InputError(f'unknown solver "{name}"; the nearest is "{nearest(name, SOLVERS)}", of {", ".join(SOLVERS)}')
    return SOLVERS[name]
