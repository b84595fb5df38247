"""Designs side by side: kept ones, the usual ones, and those of the Lagrange, heuristic and DP methods."""

from dataclasses import dataclass, replace

from core.analysis.inputs import quantities_in
from core.analysis.run import PLAIN_RUN, Outcome, Run
from core.analysis.solving import evaluate_stated
from core.model.design import KeptDesign
from core.model.faults import InputError
from core.model.project import Project
from core.model.quantities import Choose, Fuzzy
from core.model.variants import with_floor, with_goal, with_limits
from core.problem.problem import Problem
from core.problem.result import Result, to_plain
from core.solvers.heuristics import lagrange_rounding
from core.solvers.registry import SOLVERS

_AT_INTERVALS = "Best for the nearest intervals"


@dataclass(frozen=True)
class Entry:
    name: str
    result: Result | None
    message: str | None = None  # why there is no result


@dataclass(frozen=True)
class Comparison(Outcome):
    """Holds designs side by side, as `compare` and `compare_methods` give them.

    Attributes:
        entries: One for each design, with its `name` and its `result`, or a `message` that says why it has none.
        real_valued: The Lagrange method's optimum with real-valued counts, if `compare_methods` ran that method.
        complete: False if the comparison was stopped.
    """

    entries: tuple[Entry, ...]
    real_valued: lagrange_rounding.RealOptimum | None = None

    @property
    def has_feasible_design(self) -> bool:
        """Says whether any of the designs keeps every limit."""
        return any(entry.result and entry.result.is_feasible for entry in self.entries)


def keep(project: Project, name: str, result: Result) -> KeptDesign:
    """Turns a result into a design to keep in the project, without the figures that could go stale."""
    chosen = {(b.name, p.name) for _, b in project.all_blocks() for p in b.parts if isinstance(p.reliability, Choose)}
    lines = []
    for line in result.design:
        reliability = line.unit_reliability if (line.block, line.part) in chosen else None
        lines.append(replace(line, unit_reliability=reliability, stock=line.stock or None))
    return KeptDesign.from_dict({"name": name, "design": to_plain(lines)})


def kept_entries(problem: Problem) -> list[Entry]:
    entries = []
    for kept in problem.project.designs:
        try:
            entries.append(Entry(kept.name, evaluate_stated(problem, kept.design)))
        except InputError as error:
            entries.append(Entry(kept.name, None, f"It is no longer one of the project's designs: {error}"))
    return entries


def compare(project: Project, *, usual: bool = False, unlimited: bool = False, run: Run = PLAIN_RUN) -> Comparison:
    """Scores the project's kept designs side by side, with the best designs for other objectives if asked.

    Args:
        project: The project, with the kept designs in its `designs`.
        usual: Whether to add the best design under each usual objective of the study. They are also added if there are
            fewer than two kept designs and `unlimited` is false.
        unlimited: Whether to add the best design under each of those objectives with no limits and no floor.
        run: The solver, seed, time limit and monitor for the solves that this takes.

    Returns:
        A `Comparison`.

    Raises:
        InputError: The project is unfinished, or the solver does not fit it.
    """
    problem = run.compile(project)
    entries = kept_entries(problem)
    variants = _usual(project) if usual or (len(project.designs) < 2 and not unlimited) else {}
    if unlimited:
        variants |= {f"{name}, no limits": _without_limits(varied) for name, varied in _usual(project).items()}
    for (name, varied), turn in run.turns(list(variants.items())):
        found = turn.solve(varied)
        if not found.has_design:
            entries.append(Entry(name, None, found.message or "No design fits."))
        else:
            entries.append(Entry(name, found if name == _AT_INTERVALS else evaluate_stated(problem, found)))
    return Comparison(tuple(entries), complete=not run.stopped)


def compare_methods(project: Project, *, run: Run = PLAIN_RUN) -> Comparison:
    """Solves a project by Lagrange multipliers, the heuristic, dynamic programming and the automatic solver.

    Args:
        project: The project to solve.
        run: The seed, time limit and monitor for the solves. Its options go only to the solver that it names.

    Returns:
        A `Comparison` with an entry for each method. One that does not fit the project has a message and no result.

    Raises:
        InputError: The project is unfinished.
    """
    problem, entries, real_valued = run.compile(project), [], None
    titles = {"lagrange": "Rounded", "heuristic": "Heuristic", "dp": "Dynamic programming", "auto": "Automatic"}
    for (name, title), turn in run.turns(list(titles.items())):
        if reason := SOLVERS[name].misfit(problem):
            entries.append(Entry(title, None, f"It does not fit: {reason}."))
            continue
        result = replace(turn, solver=name, options=run.options if name == run.solver else None).solve(project)
        real_valued = result.working if name == "lagrange" else real_valued
        entries.append(Entry(title, result) if result.has_design else Entry(title, None, "It found no design."))
    return Comparison(tuple(entries), real_valued, complete=not run.stopped)


def _usual(project: Project) -> dict[str, Project]:
    names = project.kind.usual_aims(project)
    variants = {name: with_goal(project, objective=objective) for objective, name in names.items()}
    raw = project.to_dict()
    if fuzzy := [(holder, key, value) for holder, key, value in quantities_in(raw) if "fuzzy" in value]:
        for holder, key, value in fuzzy:
            holder[key] = {"interval": Fuzzy.from_dict(value).cut(0.5)}
        variants |= {"Best at the fuzzy centres": project, _AT_INTERVALS: Project.from_dict(raw)}
    return variants


def _without_limits(project: Project) -> Project:
    return with_floor(with_limits(project, {each.name: None for each in project.resources}), None)
