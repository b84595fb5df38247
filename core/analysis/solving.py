"""Solving a project and scoring a design, from end to end."""

import math
import time
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from core.analysis.clock import obeying, run_search
from core.analysis.listing import listing_designs
from core.analysis.remedies import explain_misfit
from core.files.disk import FilePath
from core.files.outputs import DESIGN_LIST
from core.files.project_file import read_design
from core.model import figures
from core.model.design import DesignLine
from core.model.faults import InputError
from core.model.project import Project, SolverChoice
from core.problem.compiler import compile_project
from core.problem.evaluator import evaluate_design
from core.problem.mixing import FEW_MIXTURES
from core.problem.problem import Design, Problem
from core.problem.result import Line, Result, to_plain
from core.problem.stated_design import locate_design
from core.solvers.reference import exhaustive
from core.solvers.registry import Solver, automatic, find_solver
from core.solvers.search import Monitor, Search, SearchStoppedError

DEFAULT_TIME_LIMIT = 60.0

StatedDesign = Result | Mapping[str, Any] | Iterable[Mapping[str, Any] | Line | DesignLine]


def solve(
    project: Project,
    solver: str | None = "auto",
    *,
    options: Mapping[str, object] | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    monitor: Monitor | None = None,
    listing: FilePath | None = None,
    explain: bool = True,
    deadline: float = math.inf,
) -> Result:
    """Finds the best design for a project, and proves it the best where the solver can.

    Args:
        project: The project to solve.
        solver: "auto", "exact", "milp", "exhaustive", "dp", "lagrange", "heuristic" or "ga". None means the solver that
            is saved in the project.
        options: The solver's settings by name. They override any that the project has saved for the same solver.
        seed: The seed for random draws. By default it is the project's, or else 0.
        time_limit: The seconds after which to stop with the best design so far. By default it is the project's, or else
            60. `math.inf` sets no limit.
        monitor: A `Monitor` that receives progress and can stop the solve.
        listing: A CSV or TSV file in which the exhaustive solver lists every design.
        explain: Whether to work out, when no design fits, which limits would let one. That takes more solves.
        deadline: A time by `time.perf_counter` at which to stop, if that is before the time limit.

    Returns:
        A `Result`. Its status tells whether a design was found and proved, also when none fits or time ran out.

    Raises:
        InputError: The project is unfinished, an argument is invalid, or the solver does not fit the project.
    """
    started = time.perf_counter()
    saved = project.solver
    time_limit = time_limit_for(project, time_limit)
    entry = find_solver(solver or saved.name)
    settings = entry.read_settings({**(saved.options if entry.name == saved.name else {}), **(options or {})})
    if listing is not None:
        DESIGN_LIST.check(listing)
        if entry.name != "exhaustive":
            raise InputError(f"only the exhaustive solver lists its designs, and this is {entry.name}")
    allowed = min(time_limit, deadline - started)
    try:
        with obeying(monitor, started + allowed):
            problem = compile_project(project, seed, math.inf if entry.name == "exhaustive" else FEW_MIXTURES)
    except SearchStoppedError as stop:
        message = f"It was stopped {stop_cause(stop.reason, time_limit)}, while the project was still being compiled."
        seconds = time.perf_counter() - started
        return Result("unknown", solver=entry.name, stopped=stop.reason, seconds=seconds, message=message)
    entry = automatic(problem) if entry.name == "auto" else entry
    require_fit(entry, problem)
    search = Search(problem, monitor, allowed, problem.simulator.seed, started)
    settings = settings if isinstance(settings, entry.settings) else entry.settings()
    if listing is None:
        run_search(search, lambda search: entry.run(search, settings))
    else:
        with listing_designs(problem, listing) as on_batch:
            search.run(lambda search: exhaustive.solve(search, on_batch))
    result = conclude(search, entry, time_limit)
    if explain and not result.has_design and not search.stopped:
        result = explain_misfit(search, result)
    return replace(result, seconds=search.seconds, settings=result.settings or settings.to_dict() or None)


def evaluate(project: Project, design: StatedDesign, *, seed: int | None = None) -> Result:
    """Works out the figures of a given design, and checks it against the project's limits.

    Args:
        project: The project that the design is for.
        design: A `Result`, its `to_dict()`, or a list of lines. A line is a `Line`, or a dictionary with the keys
            "block", "part" and "count", and where they apply "redundancy", "stock" and "unit_reliability".
        seed: The seed for limits that are judged by simulation. By default it is the project's, or else 0.

    Returns:
        A `Result` with the design's figures. Its status is "feasible", or "infeasible" if the design breaks a limit.

    Raises:
        InputError: The project is unfinished, or the design is not one that its blocks allow.
    """
    started = time.perf_counter()
    result = evaluate_stated(compile_project(project, seed), design)
    return replace(result, seconds=time.perf_counter() - started)


def evaluate_stated(problem: Problem, design: StatedDesign) -> Result:
    return evaluate_design(*locate_stated(problem, design))


def locate_stated(problem: Problem, design: StatedDesign) -> tuple[Problem, Design]:
    lines = read_design(to_plain(design if isinstance(design, Result | dict | str) else list(design)))
    return locate_design(problem, lines)


def time_limit_for(project: Project, given: float | None) -> float:
    if given != math.inf:
        SolverChoice.from_dict({"time_limit": given})
    return given or project.solver.time_limit or DEFAULT_TIME_LIMIT


def require_fit(solver: Solver, problem: Problem) -> None:
    if reason := solver.misfit(problem):
        raise InputError(f"the {solver.name} solver does not fit this project: {reason}")


def stop_cause(reason: str, time_limit: float) -> str:
    return "on request" if reason == "request" else f"at the time limit of {figures.stated(time_limit)} s"


def conclude(search: Search, solver: Solver, time_limit: float) -> Result:
    """Makes the result of a search that has ended. Only the evaluator supplies its figures."""
    problem, last = search.problem, search.history[-1]
    result = Result("infeasible" if search.proved else "unknown")
    bound, gap = (None, None) if problem.is_simulated else (last.bound, last.gap)
    if bound is not None and problem.project.maximises_measure:
        bound = 1 - bound
    if search.best is not None:
        result = evaluate_design(problem, search.best)
        if not result.is_feasible:
            result = Result("unknown", message="The design found misses a limit by a rounding error.")
        elif search.proved and not problem.is_simulated:
            result, bound = replace(result, status="optimal"), bound if problem.has_choices else result.objective
    if search.stopped:
        cause = stop_cause(search.stopped, time_limit)
        outcome = "a better design may exist" if result.has_design else "no design had been found, but one may exist"
        if result.status == "optimal":
            outcome = "no design is better, but another that is as good may win the tie"
        result = replace(result, message=f"The search was stopped {cause}: {outcome}.")
    return replace(
        result,
        solver=solver.name,
        method=solver.method,
        methods=tuple(method.value for method in search.methods),
        bound=None if result.status == "infeasible" else bound,
        gap=gap,
        seconds=search.seconds,
        stopped=search.stopped,
        seed=search.seed if solver.is_random or problem.is_simulated else None,
        progress=tuple(search.history),
        **search.facts,
    )
