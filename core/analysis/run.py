"""What every study shares: how to solve, and how to report progress and stop."""

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from core.analysis.solving import StatedDesign, evaluate, solve
from core.model.faults import InputError
from core.model.project import Project
from core.problem.result import Progress, Result, to_plain
from core.solvers.search import Monitor

Item = TypeVar("Item")


class NoDesignError(InputError):
    """The project is sound, and no design fits it."""


@dataclass(frozen=True)
class Run:
    """The arguments of `solve`, for each solve of a study. Stopping the monitor keeps what is done."""

    solver: str | None = "auto"
    options: Mapping[str, object] | None = None
    seed: int | None = None
    time_limit: float | None = None
    monitor: Monitor | None = None

    @property
    def stopped(self) -> bool:
        return self.monitor is not None and self.monitor.stopped

    def solve(self, project: Project, explain: bool = False) -> Result:
        quiet = self.monitor.silent() if self.monitor else None
        return solve(
            project,
            self.solver,
            options=self.options,
            seed=self.seed,
            time_limit=self.time_limit,
            monitor=quiet,
            explain=explain,
        )

    def design_to_study(self, project: Project, design: StatedDesign | None) -> Result:
        if design is None:
            design = self.solve(project, explain=True)
        elif not isinstance(design, Result):
            design = evaluate(project, design, seed=self.seed)
        if not design.has_design:
            raise NoDesignError(f"there is no design to study. {design.message}")
        return design

    def steps(self, items: Sequence[Item]) -> Iterator[Item]:
        started = time.perf_counter()
        for number, item in enumerate(items):
            if self.stopped:
                return
            self.report(Progress(number, time.perf_counter() - started, fraction=number / len(items)))
            yield item

    def report(self, progress: Progress) -> None:
        if self.monitor and self.monitor.on_progress:
            self.monitor.on_progress(progress)


PLAIN_RUN = Run()


@dataclass(frozen=True, kw_only=True)
class Outcome:
    complete: bool = True  # false if it was stopped, or covers only a sample

    @property
    def has_feasible_design(self) -> bool:
        return True

    @property
    def warning(self) -> str | None:
        """What a program that reads just the data should still be told."""
        return None

    def to_dict(self) -> dict[str, Any]:
        """Plain data that is strict JSON."""
        return to_plain(self)


def require_some(count: int, name: str) -> None:
    if count < 1:
        raise InputError(f"{name}: must be at least 1, not {count}")


def figure_of(project: Project, result: Result) -> float | None:
    """This project's objective, whichever one the design was found for. For reliability, the unreliability."""
    if project.objective == "min_ownership_cost" and result.ownership:
        return result.ownership.total
    if project.objective == "min_resource" and result.has_design:
        return result.resources[project.goal.resource].used
    return result.fails if project.maximises_measure else result.objective


def design_key(result: Result) -> tuple[object, ...]:
    return tuple((line.block, line.part, line.count, line.redundancy, line.stock) for line in result.design)
