"""The course of a search, as a chart."""

from collections.abc import Sequence

from core.model.project import Project
from core.problem.result import Progress
from core.report import words
from core.report.content.studies import presentation
from core.report.document import Cell, Chart, Facts, Series, Style
from core.report.figures.chart_layout import is_wide


def best_so_far(project: Project, progress: Progress) -> Facts:
    """Gives the objective of the design that Stop would keep, and the bound on it, as facts to show."""
    name, unit = project.figure_name
    name = project.measure.title() if project.maximises_measure else name

    def cell(value: float, strong: bool = False) -> Cell:
        if project.maximises_measure:
            return words.chance_cell(project, 1 - value, value, strong)
        return words.figure_cell(project, value, unit, strong)

    pairs = [(f"{name} so far", Cell("no design yet") if progress.best is None else cell(progress.best, strong=True))]
    if project.maximises_measure and progress.best is not None:
        pairs += list(presentation(project).headline(1 - progress.best, progress.best, None).items())[1:]
    if progress.bound is not None:
        pairs.append(("No design can beat", cell(progress.bound)))
    return Facts(pairs)


def convergence_chart(project: Project, records: Sequence[Progress]) -> Chart:
    in_seconds = bool(records) and records[-1].seconds >= 1
    series = []
    for name, key in (("Best design", "best"), ("Bound: no design can beat it", "bound"), ("Population mean", "mean")):
        values = [(record.seconds * (1 if in_seconds else 1000), getattr(record, key)) for record in records]
        changes = [
            (time, value)
            for index, (time, value) in enumerate(values)
            if value is not None and (index in (0, len(values) - 1) or value != values[index - 1][1])
        ]
        if changes:
            times, figures = zip(*changes, strict=True)
            style: Style = "line" if key == "mean" else "steps"
            series.append(Series(name, times, figures, style, marked=len(changes) <= 60, dashed=key == "bound"))
    log_y = is_wide([value for one in series for value in one.y])
    x_title = "Time (s)" if in_seconds else "Time (ms)"
    return Chart("Convergence", x_title, words.titled(*project.figure_name), series, log_y)
