"""Charts as drawings, for reports."""

from collections.abc import Iterator
from itertools import groupby

from core.report.document import Chart, Series
from core.report.drawing import Drawing, Label, Path, Point, Rect, Shape, dot, series_colour, text_width, wrapped
from core.report.figures.chart_layout import (
    band_corners,
    bar_width,
    is_plottable,
    outline,
    point_names,
    scales,
    x_ticks,
)

_WIDTH, _PLOT_HEIGHT = 680, 230


def draw_chart(chart: Chart) -> Drawing:
    return _Plot(chart).drawing()


class _Plot:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.x, self.y = scales(chart)
        self.left = 32 + max((text_width(text, 10) for _, text in self.y.ticks()), default=0)
        self.right, self.top, self.bottom = _WIDTH - 24.0, 10.0, 10.0 + _PLOT_HEIGHT

    def at(self, x: float, y: float) -> Point:
        return self.across(x), self.bottom - self.y.share(y) * _PLOT_HEIGHT

    def across(self, x: float) -> float:
        return self.left + self.x.share(x) * (self.right - self.left)

    def drawing(self) -> Drawing:
        bands = filter(None, (band_corners(series, self.y.log) for series in self.chart.series))
        shapes = [*(Path([self.at(*corner) for corner in band], None, fill="band") for band in bands), *self.axes()]
        below = max((shape.y for shape in shapes if isinstance(shape, Label)), default=0) + 20
        shapes.append(Label((self.left + self.right) / 2, below, self.chart.x_title, anchor="middle"))
        for index, series in enumerate(self.chart.series):
            shapes += self.series(series, series_colour(index))
        shapes += self.marks()
        for each in point_names(self.chart, self.right - self.left, _PLOT_HEIGHT):
            x, y = self.at(each.x, each.y)
            shapes.append(_beside(x, y + 3.5, each.text, 7, each.is_left))
        x, y = self.left, below + 22
        for index, series in enumerate(self.chart.series if len(self.chart.series) > 1 else ()):
            name = wrapped(series.name, 400, most_lines=1)[0]
            if x + text_width(name) + 28 > _WIDTH:
                x, y = self.left, y + 18
            if series.style in ("points", "bars"):
                shapes.append(dot(x + 14, y - 4, 4, series_colour(index)))
            else:
                shapes.append(Path([(x, y - 4), (x + 20, y - 4)], series_colour(index), 2, dashed=series.dashed))
            shapes.append(Label(x + 25, y, name))
            x += text_width(name) + 45
        return Drawing(_WIDTH, y + 8 if len(self.chart.series) > 1 else below + 8, shapes)

    def axes(self) -> Iterator[Shape]:
        for value, text in self.y.ticks():
            y = self.at(0, value)[1]
            yield Path([(self.left, y), (self.right, y)], "rule", 0.7)
            yield Label(self.left - 6, y + 3.5, text, 10, "quiet", anchor="end")
        room = (self.right - self.left) / max(len(x_ticks(self.chart, self.x)), 1) - 6
        for value, text in x_ticks(self.chart, self.x):
            x = self.across(value)
            yield Path([(x, self.bottom), (x, self.bottom + 4)], "quiet", 1)
            for number, line in enumerate(wrapped(text, room, 10)):
                yield Label(x, self.bottom + 16 + 12 * number, line, 10, "quiet", anchor="middle")
        yield Path([(self.left, self.top), (self.left, self.bottom), (self.right, self.bottom)], "quiet", 1)
        title = wrapped(self.chart.y_title, _PLOT_HEIGHT + 20, most_lines=1)[0]
        yield Label(13, (self.top + self.bottom) / 2, title, anchor="middle", upright=True)

    def series(self, series: Series, colour: str) -> Iterator[Shape]:
        def usable(point: Point) -> bool:
            return is_plottable(point[1], self.y.log)

        points = [self.at(*point) for point in zip(series.x, series.y, strict=True) if usable(point)]
        if series.style == "bars":
            width, base = self.across(bar_width(series)) - self.across(0), self.at(0, 0)[1]
            yield from (Rect(x - width / 2, min(y, base), width, abs(base - y), colour) for x, y in points)
            return
        for is_usable, run in groupby(outline(series) if series.style != "points" else (), usable):
            if is_usable:
                yield Path([self.at(*point) for point in run], colour, 2, dashed=series.dashed)
        if series.marked or series.style == "points":
            yield from (dot(x, y, 4.5 if series.style == "points" else 2.8, colour) for x, y in points)

    def marks(self) -> Iterator[Shape]:
        for number, mark in enumerate(self.chart.marks):
            if mark.axis == "x":
                x = self.across(mark.at)
                yield Path([(x, self.top), (x, self.bottom)], "quiet", 1, dashed=True)
                y, on_left = self.top + 10 + 13 * (number % 8), x > (self.left + self.right) / 2
                yield _beside(x, y, mark.label, 4, on_left, "quiet")
            elif is_plottable(mark.at, self.y.log):
                y = self.at(0, mark.at)[1]
                yield Path([(self.left, y), (self.right, y)], "quiet", 1, dashed=True)
                yield Label(self.left + 6, y - 4, mark.label, 10, "quiet")


def _beside(x: float, y: float, text: str, gap: float, on_left: bool, colour: str = "plain") -> Label:
    return Label(x - gap if on_left else x + gap, y, text, 10, colour, anchor="end" if on_left else "start")
