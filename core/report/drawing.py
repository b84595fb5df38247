"""Vector shapes in named colours. Lengths are CSS pixels."""

import re
import unicodedata
from bisect import bisect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from core.model.faults import Place

Point = tuple[float, float]

# The first six series colours are Okabe and Ito's, which colour-blind readers can tell apart.
LIGHT = {
    "paper": "#ffffff",
    "plain": "#1d2430",
    "quiet": "#5d6775",
    "rule": "#d5dae1",
    "panel": "#f1f4f8",
    "good": "#0b6e4f",
    "warning": "#8a5a00",
    "bad": "#b3261e",
    "wrong": "#fbe0dd",
    "weak": "#fde7c2",
    "weakest": "#f6b273",
    "series0": "#0072b2",
    "series1": "#d55e00",
    "series2": "#009e73",
    "series3": "#cc79a7",
    "series4": "#e69f00",
    "series5": "#56b4e9",
    "series6": "#882255",
    "series7": "#999933",
    "series8": "#332288",
    "series9": "#44aa99",
    "series10": "#8c6d31",
    "series11": "#777777",
    "band": "#cfe5f3",
}
DARK = LIGHT | {
    "paper": "#1e2126",
    "plain": "#e7eaee",
    "quiet": "#a0a9b5",
    "rule": "#434a54",
    "panel": "#2b3038",
    "good": "#5fd0a5",
    "warning": "#f0c060",
    "bad": "#ff8f85",
    "wrong": "#5a2a27",
    "weak": "#544326",
    "weakest": "#85480f",
    "series0": "#56b4e9",
    "series1": "#f08a3c",
    "series5": "#3f86d0",
    "series6": "#ee6677",
    "series8": "#9f8fef",
    "series10": "#c9a66b",
    "series11": "#bbbbbb",
    "band": "#27455c",
}


def series_colour(index: int) -> str:
    return f"series{index % 12}"


class Rect(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    fill: str | None = None
    stroke: str | None = None
    radius: float = 0
    dashed: bool = False


class Path(NamedTuple):
    points: Sequence[Point]
    stroke: str | None = "plain"
    width: float = 1.3
    fill: str | None = None
    dashed: bool = False


class Label(NamedTuple):
    x: float
    y: float  # of the baseline
    text: str
    size: float = 11
    colour: str = "plain"
    bold: bool = False
    anchor: Literal["start", "middle", "end"] = "start"
    upright: bool = False  # reading from the bottom up


class Box(NamedTuple):
    """Where a block stands in a diagram."""

    x: float
    y: float
    width: float
    height: float
    entry: float  # below its top, where the wire comes in
    exit: float
    place: Place
    name: str
    kind: Literal["card", "frame", "folded", "system"]


class Route(NamedTuple):
    """Where a link runs."""

    points: Sequence[Point]
    network: Place
    source: str
    target: str
    is_two_way: bool


END_RADIUS = 13


class End(NamedTuple):
    """Where a network's "in" or "out" stands."""

    x: float
    y: float
    network: Place
    name: str


Shape = Rect | Path | Label
Spot = Box | Route | End  # not drawn, but there to be pointed at


@dataclass(frozen=True)
class Drawing:
    width: float
    height: float
    shapes: Sequence[Shape]
    spots: Sequence[Spot] = ()


def dot(x: float, y: float, radius: float, fill: str | None, stroke: str | None = None) -> Rect:
    return Rect(x - radius, y - radius, 2 * radius, 2 * radius, fill, stroke, radius)


@lru_cache(maxsize=20_000)
def text_width(text: str, size: float = 11, bold: bool = False) -> float:
    """Estimates the width of text in pixels, on the wide side, since the engine has no fonts to measure."""
    return sum(map(_em, text)) * size * (1.14 if bold else 1)


def wrapped(
    text: str,
    width: float,
    size: float = 11,
    bold: bool = False,
    most_lines: int = 3,
    measure: Callable[[str, float, bool], float] = text_width,
) -> list[str]:
    lines: list[str] = []
    rest = re.sub(r"[^\S\u202f]+", " ", text).strip()  # the narrow space within a number stays
    while len(rest) > 1 and measure(rest[:400], size, bold) > width:
        fits = max(bisect(range(1, min(len(rest), 400)), width, key=lambda end: measure(rest[:end], size, bold)), 1)
        if len(lines) == most_lines - 1:
            return [*lines, rest[: fits - 1] + "…"]
        cut = space if (space := rest.rfind(" ", 0, fits + 1)) > 0 else fits
        lines.append(rest[:cut])
        rest = rest[cut:].lstrip()
    return [*lines, rest]


def _em(character: str) -> float:
    if character in " .,:;'|!ijlIJ·":
        return 0.33
    if character in "frt()-/[]":
        return 0.42
    if character in "mwMW%@×−±+=<>&#…" or unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return 0.76 if character.isupper() else 0.64
