"""The course of a search, as a chart."""

from collections.abc import Sequence

from core.model.project import Project
from core.problem.result import Progress
from core.report import words
from core.report.document import Chart, Series, Style
from core.report.figures.chart_layout import is_wide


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
    return Chart("Convergence", x_title, words.titled(*words.figure_name(project)), series, log_y)
