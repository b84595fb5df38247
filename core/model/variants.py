"""Copies of a project with one thing changed. The new values are not checked."""

from collections.abc import Mapping

from core.model.project import Project
from core.model.quantities import Quantity


def with_goal(project: Project, **changes: object) -> Project:
    return project.model_copy(update={"goal": project.goal.model_copy(update=changes)})


def with_floor(project: Project, floor: float | None) -> Project:
    return with_goal(project, **{project.floor_key: floor})


def maximising(project: Project) -> Project:
    """Gives the project aimed at the highest reliability or availability. A replacement study stays as it is."""
    return with_goal(project, objective=project.kind.objectives[0]) if project.objective.startswith("min_") else project


def with_limits(project: Project, limits: Mapping[str, Quantity | None]) -> Project:
    """Gives the project with new limits, by the resource's name. None lifts a limit."""
    resources = tuple(
        each.model_copy(update={"limit": limits[each.name]}) if each.name in limits else each
        for each in project.resources
    )
    return project.model_copy(update={"resources": resources})
