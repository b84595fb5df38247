"""What the window's plots and the report's have in common: scales, ticks and the places of names."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from core.model import figures
from core.report.document import Chart, Series
from core.report.drawing import Point, text_width, wrapped

_MOST_NAMES = 60


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    log: bool

    @classmethod
    def around(cls, values: Sequence[float], log: bool = False) -> "Scale":
        usable = [math.log10(value) if log else value for value in values if is_plottable(value, log)] or [0]
        low, high = min(usable), max(usable)
        margin = (high - low) * 0.06 if high - low > 1e-7 * abs(high) else 0.1 if log else abs(high) * 0.1 or 1
        return cls(low - margin, high + margin, log)

    def share(self, value: float) -> float:
        return ((math.log10(value) if self.log else value) - self.low) / (self.high - self.low)

    def ticks(self) -> list[tuple[float, str]]:
        span = self.high - self.low
        if self.log and span > 0.8:
            stride = math.ceil(span / 7)
            powers = range(math.floor(self.low / stride) * stride, math.ceil(self.high) + 1, stride)
            values = [factor * 10.0**power for power in powers for factor in ((1, 2, 5) if span < 2.5 else (1,))]
            inside = (value for value in values if value > 0 and 0 <= self.share(value) <= 1)
            return [(value, figures.number(value, ",.9g")) for value in inside]
        low, high = (10**self.low, 10**self.high) if self.log else (self.low, self.high)
        unit = 10.0 ** math.floor(math.log10((high - low) / 7))
        step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor * 7 >= high - low)
        values = [step * index for index in range(math.ceil(low / step), math.floor(high / step) + 1)]
        return [(value, figures.number(value + 0.0, ",.10g")) for value in values]


def is_plottable(value: float, log: bool) -> bool:
    return math.isfinite(value) and (value > 1e-300 or not log)


def scales(chart: Chart) -> tuple[Scale, Scale]:
    xs = [mark.at for mark in chart.marks if mark.axis == "x"]
    ys = [mark.at for mark in chart.marks if mark.axis == "y"]
    for series in chart.series:
        xs += series.x
        ys += [*series.y, *series.band]
        if series.style == "bars" and series.x:
            xs += [min(series.x) - bar_width(series) / 2, max(series.x) + bar_width(series) / 2]
            ys.append(0)
    y_scale = Scale.around(ys, chart.log_y)
    if any(mark.axis == "x" and mark.label for mark in chart.marks):  # room for its label, above the data
        y_scale = replace(y_scale, high=y_scale.high + 0.08 * (y_scale.high - y_scale.low))
    return Scale.around(xs), y_scale


def x_ticks(chart: Chart, scale: Scale, most: int = 10) -> list[tuple[float, str]]:
    ticks = [(float(index), name) for index, name in enumerate(chart.categories)] or scale.ticks()
    return ticks[:: math.ceil(len(ticks) / most) or 1]


def bar_width(series: Series) -> float:
    return 0.85 * min((right - left for left, right in pairwise(sorted(series.x))), default=1)


def outline(series: Series) -> list[Point]:
    """Gives the corners of a series' line, including those of its steps."""
    points = list(zip(series.x, series.y, strict=True))
    if series.style != "steps":
        return points
    return points[:1] + [corner for (_, y), after in pairwise(points) for corner in ((after[0], y), after)]


def band_corners(series: Series, log: bool) -> list[Point]:
    """Gives the corners of a series' shaded band: along its line, and back along the far edge."""
    spans = list(zip(series.x, series.y, series.band, strict=False))
    spans = [(x, y, far) for x, y, far in spans if is_plottable(y, log) and is_plottable(far, log)]
    return [(x, y) for x, y, _ in spans] + [(x, far) for x, _, far in reversed(spans)]


class PointName(NamedTuple):
    text: str
    x: float
    y: float
    is_left: bool  # of its point


def point_names(chart: Chart, width: float, height: float, size: float = 10) -> list[PointName]:
    """Places the names of a chart's points in a plot of this size, leaving out any that would cover something."""
    (x_scale, y_scale), placed = scales(chart), []
    points = [point for each in chart.series if each.names for point in zip(each.names, each.x, each.y, strict=True)]
    spots = [(x_scale.share(x) * width, y_scale.share(y) * height) for _, x, y in points]
    taken = [(x - 5, x + 5, y) for x, y in spots]
    for (name, *at), (x, y) in zip(points, spots, strict=True) if len(points) <= _MOST_NAMES else ():
        text = wrapped(name, 12 * size, size, most_lines=1)[0]
        reach = 7 + text_width(text, size)
        for left, right in ((x + 7, x + reach), (x - reach, x - 7)):
            is_covering = any(a < right and left < b and abs(y - c) < size for a, b, c in taken)
            if left >= 0 and right <= width and not is_covering:
                taken.append((left, right, y))
                placed.append(PointName(text, at[0], at[1], is_left=left < x))
                break
    return placed


def is_wide(values: Sequence[float], ratio: float = 12) -> bool:
    """Says whether values span so wide a ratio that they are better seen on a log scale."""
    usable = [value for value in values if not math.isnan(value)]
    return bool(usable) and 0 < ratio * min(usable) < max(usable)
