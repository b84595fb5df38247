"""What a cell was understood to mean, in a sentence."""

from typing import Any

from core.model import figures
from core.model.faults import Place
from core.model.project import Project
from core.model.quantities import Choose, Fuzzy, Interval, Life, Normal, Uniform, read_quantity, read_reliability
from core.problem.survival import unit_chances
from gui.document.fields import field_kind


def meaning(project: Project, place: Place, raw: Any) -> str:
    """`raw` must be valid. Empty where there is nothing to add."""
    kind = field_kind(place)
    if raw is None or kind not in ("quantity", "reliability"):
        return ""
    value = read_reliability(raw) if kind == "reliability" else read_quantity(raw)
    number = figures.stated
    match value:
        case Interval(interval=(low, high)):
            return f"Somewhere from {number(low)} to {number(high)}. Limits must hold in the worst case."
        case Normal(normal=(mean, deviation)):
            return f"Random and normal, with mean {number(mean)} and standard deviation {number(deviation)}."
        case Uniform(uniform=(low, high)):
            return f"Random, and evenly spread from {number(low)} to {number(high)}."
        case Fuzzy():
            low, high = value.cut(0.5)
            return (
                f"Fuzzy. It counts as {value.centre:.6g}, the centre of its nearest interval {low:.6g} to {high:.6g}."
            )
        case Choose(choose=(low, high)):
            return f"The solver picks r from {number(low)} to {number(high)}. A resource's formula should price it."
    if kind == "quantity":
        return f"Exactly {figures.stated(raw)}."
    if isinstance(value, Life) and project.mission_hours is None:
        return "It needs a mission time to become a reliability."
    works, _, fails, _ = unit_chances(value, project.mission_hours or 0)
    return f"One unit has reliability {figures.reliability(works, fails)}: it {figures.odds(fails)}."
