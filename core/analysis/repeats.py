"""Many runs of a solver, and what they have in common."""

import statistics
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from core.analysis.run import PLAIN_RUN, Outcome, Run, design_key, figure_of, require_some
from core.analysis.solving import require_fit
from core.model.faults import InputError
from core.model.project import Project
from core.problem.compiler import seed_for
from core.problem.result import Result
from core.solvers.registry import find_solver


@dataclass(frozen=True)
class Spread:
    """The statistics of one figure over many runs. For a resource or a time, the best is the least."""

    best: float
    worst: float
    mean: float
    variance: float
    deviation: float

    @classmethod
    def of(cls, values: Sequence[float], more_is_better: bool = False) -> "Spread | None":
        if not values:
            return None
        ordered = sorted(values, reverse=more_is_better)
        variance = statistics.variance(values) if len(values) > 1 else 0
        return cls(ordered[0], ordered[-1], statistics.fmean(values), variance, variance**0.5)


@dataclass(frozen=True)
class Frequency:
    times: int
    result: Result


@dataclass(frozen=True)
class RunSeries:
    solver: str
    value: Any  # of the setting that is varied
    runs: int
    feasible: int
    at_optimum: int | None
    objective: Spread | None
    gap: Spread | None  # relative to the proven optimum; of the unreliability, for reliability
    resources: dict[str, Spread | None]
    seconds: Spread | None
    designs: tuple[Frequency, ...]


@dataclass(frozen=True)
class Repeats(Outcome):
    """Holds the statistics of many runs of one or more solvers.

    Attributes:
        setting: The name of the solver's setting that was varied, if any.
        optimum: The optimum that the runs are measured against, if the automatic solver proved one.
        series: One for each solver and value of the setting, with its numbers of `runs`, `feasible` runs and runs
            `at_optimum`, the spread of its figures, and the `designs` that it found.
        complete: False if the analysis was stopped.
    """

    setting: str | None
    optimum: Result | None
    series: tuple[RunSeries, ...]

    @property
    def has_feasible_design(self) -> bool:
        """Says whether any run found a design that keeps every limit."""
        return any(each.feasible for each in self.series)


def repeat(
    project: Project,
    runs: int = 20,
    *,
    solvers: Sequence[str] = (),
    vary: str | None = None,
    values: Sequence[Any] = (),
    run: Run = PLAIN_RUN,
) -> Repeats:
    """Runs solvers many times with different seeds, and measures their answers against the proven optimum.

    Args:
        project: The project to solve.
        runs: The number of runs of each solver, at each value.
        solvers: The solvers' names, with a preset written as in "ga:paper1". By default it is the solver of `run`, or
            the genetic algorithm in place of the automatic one.
        vary: The name of a solver's setting to vary.
        values: The values to give that setting.
        run: The options, time limit and monitor for each solve. The seeds count up from its seed.

    Returns:
        A `Repeats`.

    Raises:
        InputError: A solver or setting is unknown or does not fit, `runs` is below 1, or only one of `vary` and
            `values` is given.
    """
    require_some(runs, "runs")
    if bool(vary) != bool(values):
        raise InputError("a setting to vary needs its values, and values need a setting to vary")
    problem, plans = run.compile(project), []
    usual = run.solver if run.solver and run.solver != "auto" else "ga"
    for label in solvers or [usual]:
        name, _, preset = label.partition(":")
        solver = find_solver(name)
        require_fit(solver, problem)
        shared = dict(run.options or {}) if len(solvers) < 2 or name == usual else {}
        for value in values or [None]:
            options = shared | ({"preset": preset} if preset else {}) | ({vary: value} if vary else {})
            solver.read_settings(options)
            plans.append((label, value, replace(run, solver=name, options=options)))
    proved = replace(run.share(0.5), solver="auto", options=None).solve(project)
    optimum = proved if proved.status == "optimal" else None
    results: list[list[Result]] = [[] for _ in plans]
    for step in run.steps(range(runs * len(plans))):
        number, index = divmod(step, len(plans))
        result = replace(plans[index][2], seed=seed_for(project, run.seed) + number).solve(project)
        if not run.was_cut_short(result):
            results[index].append(replace(result, progress=()))
    series = (_summary(project, *plan[:2], own, optimum) for plan, own in zip(plans, results, strict=True))
    return Repeats(vary, optimum, tuple(series), complete=not run.stopped)


def frequencies(results: Iterable[Result]) -> tuple[Frequency, ...]:
    alike = defaultdict(list)
    for result in results:
        alike[design_key(result)].append(result)
    return tuple(sorted((Frequency(len(same), same[0]) for same in alike.values()), key=lambda each: -each.times))


def _summary(project: Project, label: str, value: Any, results: list[Result], optimum: Result | None) -> RunSeries:
    found, gaps = [result for result in results if result.is_feasible], []
    if optimum:
        least = figure_of(project, optimum) or 0
        gaps = [abs((figure_of(project, result) or 0) - least) / (abs(least) or 1) for result in found]
    return RunSeries(
        solver=label,
        value=value,
        runs=len(results),
        feasible=len(found),
        at_optimum=sum(gap <= 1e-9 for gap in gaps) if optimum else None,
        objective=Spread.of([result.objective or 0 for result in found], project.objective.startswith("max")),
        gap=Spread.of([gap if gap > 1e-9 else 0.0 for gap in gaps]),
        resources={r.name: Spread.of([result.resources[r.name].used for result in found]) for r in project.resources},
        seconds=Spread.of([result.seconds for result in results]),
        designs=frequencies(found),
    )
