"""The figures of a result that can be plotted."""

import math
from collections.abc import Callable
from functools import partial
from operator import attrgetter

from core.analysis.run import figure_of
from core.model.figures import titled
from core.model.project import Project
from core.problem.result import Result


def plotted_title(project: Project) -> str:
    """Gives the title of the objective's axis on a chart, where downtime stands in for unavailability."""
    return project.kind.plotted_loss[0] if project.maximises_measure else titled(*project.figure_name)


def plotted(project: Project, result: Result) -> float:
    value = getattr(result, project.kind.plotted_loss[1]) if project.maximises_measure else figure_of(project, result)
    return math.nan if value is None else value


def plottable(project: Project) -> dict[str, tuple[str, Callable[[Result], float | None]]]:
    """Gives what a what-if plot can show, by name: the axis's title, and how to read it from a result with a design."""
    shown: dict[str, tuple[str, Callable[[Result], float | None]]] = {
        "objective": (plotted_title(project), partial(plotted, project))
    }
    shown |= {name: (title, attrgetter(key)) for name, title, key in project.kind.plotted}
    if project.has_ownership:
        title = titled("Ownership cost", project.price_unit)
        shown["ownership"] = title, lambda result: result.ownership.total if result.ownership else None
    for resource in project.resources:
        shown.setdefault(resource.name, (titled(resource.name, resource.unit), partial(_used, resource.name)))
    return shown


def _used(name: str, result: Result) -> float:
    return result.resources[name].used
