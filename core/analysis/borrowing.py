"""Where a solver proves nothing, a design that it found for one variant of a project may be better in another."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from core.analysis.run import Run, beats, design_key, is_proven
from core.analysis.solving import evaluate_stated
from core.model.faults import InputError
from core.model.project import Project
from core.problem.result import Result

_MOST_TRIED = 8
_BORROWED = "This design was found for another value of the study. The solver found nothing as good for this one."


def with_borrowed_design(project: Project, own: Result, others: Sequence[Result], run: Run) -> Result:
    """Gives the project's own result, or the best of the other designs that fits the project and beats it."""
    best, tried = own, [other for other in others if other.has_design and other.design != own.design]
    if is_proven(own) or not tried or run.stopped:
        return own
    with suppress(InputError):  # the analysis was stopped
        problem = run.compile(project)
        for other in tried:
            with suppress(InputError):  # the design is not one of this variant's
                scored = evaluate_stated(problem, other)
                if scored.is_feasible and beats(project, scored, best):
                    best = scored
    if best is own:
        return own
    search = {key: getattr(own, key) for key in ("solver", "method", "settings", "seed", "seconds", "stopped", "bound")}
    return replace(best, message=_BORROWED, **search)


def shared_along(projects: Sequence[Project], results: Sequence[Result], run: Run) -> list[Result]:
    """Tries each design at the points after it, and then at those before it. Neighbours should be alike."""
    shared = list(results)
    for order in (range(len(shared)), reversed(range(len(shared)))):
        recent: dict[object, Result] = {}
        for index in order:
            others = list(recent.values())[-_MOST_TRIED:]
            shared[index] = result = with_borrowed_design(projects[index], shared[index], others, run)
            if result.has_design:
                recent.pop(design_key(result), None)
                recent[design_key(result)] = result
    return shared
