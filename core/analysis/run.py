"""What every analysis shares: how to solve, and how to report progress and stop."""

import math
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from core.analysis.clock import obeying
from core.analysis.solving import StatedDesign, evaluate_stated, solve, time_limit_for
from core.model.faults import InputError
from core.model.figures import ENGLISH
from core.model.notation import Notation
from core.model.project import Project
from core.problem.compiler import compile_project
from core.problem.mixing import FEW_MIXTURES
from core.problem.problem import Problem
from core.problem.result import Progress, Result, to_plain
from core.solvers.search import Monitor, SearchStoppedError

Item = TypeVar("Item")

_LEAST_SHARE = 0.25  # seconds


class NoDesignError(InputError):
    """The project is sound, and no design fits it."""


class StoppedError(NoDesignError):
    """The project is sound, and the work was stopped before it had anything to show."""


@dataclass(frozen=True)
class Run:
    """Tells an analysis how to make each of its solves, and when to stop.

    Attributes:
        solver: The solver's name, as for `solve`.
        options: The solver's settings by name.
        seed: The seed for random draws. By default it is the project's, or else 0.
        time_limit: The seconds that each solve may take. By default it is the project's, or else 60.
        monitor: A `Monitor` that receives progress and can stop the analysis, which then keeps what is done.
        deadline: The time by `time.perf_counter` at which the whole analysis ends. `within` sets it.
    """

    solver: str | None = "auto"
    options: Mapping[str, object] | None = None
    seed: int | None = None
    time_limit: float | None = None
    monitor: Monitor | None = None
    deadline: float = math.inf

    @property
    def stopped(self) -> bool:
        """Says whether the monitor has been stopped or the deadline has passed."""
        return (self.monitor is not None and self.monitor.stopped) or time.perf_counter() > self.deadline

    def within(self, seconds: float) -> "Run":
        """Gives a copy whose deadline is at most so many `seconds` from now."""
        return replace(self, deadline=min(self.deadline, time.perf_counter() + seconds))

    def share(self, fraction: float) -> "Run":
        """Gives a copy with a `fraction` of the time that is left, so that one hard solve cannot use it all."""
        return self.within(max((self.deadline - time.perf_counter()) * fraction, _LEAST_SHARE))

    @contextmanager
    def working_on(self, subject: str) -> Iterator[None]:
        """Makes the work in a `with` block obey the monitor and the deadline.

        If it is stopped, an `InputError` says that the `subject` could not be worked out.
        """
        try:
            with obeying(self.monitor, self.deadline):
                yield
        except SearchStoppedError as stop:
            cause = "on request" if stop.reason == "request" else "at the time limit"
            raise StoppedError(f"it was stopped {cause}, before {subject} could be worked out") from None

    def compile(self, project: Project, sift_above: float = FEW_MIXTURES) -> Problem:
        """Turns a `project` into the arrays that solvers use, within the time limit, or raises `InputError`.

        A block with more than `sift_above` mixtures keeps only the undominated ones.
        """
        with self.within(time_limit_for(project, self.time_limit)).working_on("the project's options"):
            return compile_project(project, self.seed, sift_above)

    def solve(self, project: Project, explain: bool = False) -> Result:
        """Solves a `project` with these settings and reports no progress. `explain` is as for `ninefold.solve`."""
        quiet = replace(self, monitor=self.monitor.silent() if self.monitor else None)
        return solve(project, **vars(quiet), explain=explain)

    def design_to_analyse(self, project: Project, design: StatedDesign | None) -> Result:
        """Gives the result of a `design`, or with None solves the `project` for its best.

        A `Result` is taken as it is, and not scored again. Raises `InputError` if there is no design.
        """
        if design is None:
            design = self.share(0.7).solve(project, explain=True)
        elif not isinstance(design, Result):
            design = evaluate_stated(self.compile(project), design)
        if not design.has_design:
            raise NoDesignError(f"there is no design to study. {design.message}")
        return design

    def steps(self, items: Sequence[Item]) -> Iterator[Item]:
        """Yields the `items` in turn and reports progress, until the run is stopped."""
        started = time.perf_counter()
        for number, item in enumerate(items):
            if self.stopped:
                return
            self.report(Progress(number, time.perf_counter() - started, fraction=number / len(items)))
            yield item

    def turns(self, items: Sequence[Item]) -> Iterator[tuple[Item, "Run"]]:
        """Yields the `items` as `steps` does, each with a run that has an even share of the time that is left."""
        for number, item in enumerate(self.steps(items)):
            yield item, self.share(1 / (len(items) - number))

    def was_cut_short(self, result: Result) -> bool:
        """Says whether the solve of a `result` was stopped by the end of the analysis, and so is no fair sample."""
        return result.stopped is not None and self.stopped

    def report(self, progress: Progress) -> None:
        """Passes a `progress` record to the monitor, if there is one."""
        if self.monitor and self.monitor.on_progress:
            self.monitor.on_progress(progress)


PLAIN_RUN = Run()


@dataclass(frozen=True)
class Request:
    """What the window or a command asks an analysis about."""

    project: Project
    run: Run
    design: Result | None = None  # by default the best
    notation: Notation = ENGLISH
    words: Sequence[str] = ()  # values that come already split, as on the command line


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The base of what every analysis gives."""

    complete: bool = True  # false if it was stopped, or covers only a sample

    @property
    def has_feasible_design(self) -> bool:
        """Says whether the analysis has a design to show. It is false only where a search for designs found none."""
        return True

    @property
    def warning(self) -> str | None:
        """Gives a sentence that should be shown with the data, or None if there is nothing to warn of."""
        return None

    def to_dict(self) -> dict[str, Any]:
        """Gives the figures as plain data that is strict JSON, without those that do not apply or only serve charts."""
        return to_plain(self)


def require_some(count: int, name: str) -> None:
    if count < 1:
        raise InputError(f"{name}: must be at least 1, not {count}")


def figure_of(project: Project, result: Result) -> float | None:
    """Gives a design's value in this project's objective. For reliability or availability, it is the complement."""
    if project.objective == "min_ownership_cost" and result.ownership:
        return result.ownership.total
    if project.objective == "min_resource" and result.has_design:
        return result.resources[project.goal.resource].used
    return result.fails if project.maximises_measure else result.objective


def beats(project: Project, first: Result, second: Result) -> bool:
    """Says whether the first result is clearly better than the second for the project. Any design beats none."""
    ours, theirs = figure_of(project, first), figure_of(project, second)
    if ours is None or theirs is None:
        return ours is not None
    gain = project.kind.sign * (theirs - ours)
    return gain > (1e-9 if first.status == "optimal" else 1e-5) * abs(theirs)


def is_proven(result: Result) -> bool:
    """Says whether a solve proved its design the best, or proved that none fits."""
    return result.status in ("optimal", "infeasible")


def design_key(result: Result) -> tuple[object, ...]:
    return tuple((line.block, line.part, line.count, line.redundancy, line.stock) for line in result.design)
