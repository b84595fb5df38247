"""The solvers on offer. The selector, its settings form and `--set` are all made from this table."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from core.model.base import Model
from core.model.faults import InputError, nearest
from core.problem.problem import Problem
from core.solvers import exact, exhaustive
from core.solvers.search import Search


class NoSettings(Model):
    pass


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


def _run_automatic(search: Search, _: Model) -> None:
    solver = automatic(search.problem)
    solver.run(search, solver.settings())


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver("auto", "Automatic", "Picks the method that suits the project.", _run_automatic),
        Solver(
            "exact",
            "Exact",
            "A bounded search. It sets a design aside only when a bound shows that it cannot be the best, "
            "so a search that runs to its end is a proof.",
            lambda search, _: exact.solve(search),
            misfit=_needs_listed_options,
        ),
        Solver(
            "exhaustive",
            "Exhaustive",
            "Scores every design, one after another. A search that runs to its end is a proof.",
            lambda search, _: exhaustive.solve(search),
            misfit=_needs_listed_options,
        ),
    )
}


def automatic(problem: Problem) -> Solver:
    return SOLVERS["exact"]


def find_solver(name: str) -> Solver:
    if name not in SOLVERS:
        raise InputError(f'unknown solver "{name}"; the nearest is "{nearest(name, SOLVERS)}", of {", ".join(SOLVERS)}')
    return SOLVERS[name]
