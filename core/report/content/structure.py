"""The block diagram in a report."""

from core.model.project import Project
from core.problem.result import Result
from core.report.document import Picture, Section
from core.report.drawing import Drawing
from core.report.figures.diagram import Editing, draw_diagram

_OVERVIEW = 680, 300  # the room for the diagram on the first page
_READABLE = 0.6


def diagrams(project: Project, result: Result) -> tuple[list[Picture], list[Section]]:
    """Gives the picture for the first page, and a section for the whole if that page cannot show it legibly."""

    def scale(drawing: Drawing) -> float:
        return min(_OVERVIEW[0] / drawing.width, _OVERVIEW[1] / drawing.height)

    title, groups = "Reliability block diagram", {block.name for block in project.system.blocks if block.blocks}
    whole = draw_diagram(project, result, 860)
    in_full = [Section("Structure", [Picture(title, whole)])]
    if not result.has_design:
        return [], in_full
    if scale(best := max(whole, draw_diagram(project, result, 1100), key=scale)) >= _READABLE:
        return [Picture(title, best, _OVERVIEW[1])], []
    outline = draw_diagram(project, result, 1100, Editing(folded=groups))
    fits = scale(outline) >= _READABLE / 2
    return [Picture("The system in outline", outline, _OVERVIEW[1])] if fits else [], in_full
