"""A report as data. The terminal, the window and each file format draw these same elements."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from core.model import figures
from core.problem.result import Result
from core.report.drawing import Drawing

_MOST_DECIMALS = 12

Style = Literal["line", "steps", "points", "bars"]
Tone = Literal["plain", "good", "warning", "bad", "quiet"]


@dataclass(frozen=True)
class Cell:
    text: str = ""
    value: float | None = None  # the number behind the text, in full
    tone: Tone = "plain"
    strong: bool = False
    indent: int = 0
    is_estimate: bool = False  # so that its decimals may be dropped


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Tone = "plain"
    strong: bool = False


@dataclass(frozen=True)
class Facts:
    pairs: Sequence[tuple[str, Cell]]


@dataclass(frozen=True)
class Table:
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    results: Sequence[Result] = ()  # the design behind each row, which a click shows
    blocks: Sequence[Sequence[str]] = ()  # those of each row, which a click lights in the diagram

    def __post_init__(self) -> None:
        columns = [_with_like_decimals(column) for column in zip(*self.rows, strict=True)]
        object.__setattr__(self, "rows", [list(row) for row in zip(*columns, strict=True)])

    def is_numeric(self, column: int) -> bool:
        return any(row[column].value is not None for row in self.rows)

    def without_blank_columns(self, always: int = 0) -> "Table":
        """Gives the table without its blank columns, except for the first `always` columns."""
        columns = range(len(self.headers))
        shown = [c for c in columns if c < always or not self.rows or any(row[c].text for row in self.rows)]
        headers, rows = [self.headers[c] for c in shown], [[row[c] for c in shown] for row in self.rows]
        return replace(self, headers=headers, rows=rows)


def _with_like_decimals(column: Sequence[Cell]) -> Sequence[Cell]:
    """Gives a column's figures as many decimals as its finest has, unless the largest would get too long."""
    if len(column) < 2 or all(cell.value is None for cell in column):
        return column
    marks = figures.notation()
    plain = re.compile(rf"[-+]?[0-9{marks.group_mark}]+(?:[{marks.decimal_mark}]([0-9]+))?( %)?")
    forms = {
        row: (len(match[1] or ""), match[2] or "", cell.value * (100 if match[2] else 1))
        for row, cell in enumerate(column)
        if cell.value is not None and (match := plain.fullmatch(cell.text))
    }
    if len({decimals for decimals, _, _ in forms.values()}) < 2:
        return column
    largest = max(abs(value) for _, _, value in forms.values())
    wanted = max(decimals for decimals, _, _ in forms.values())
    if all(column[row].is_estimate for row in forms):
        are_shares = any(unit for _, unit, _ in forms.values())
        wanted = min(wanted, 2) if are_shares else 0 if largest >= 100 else wanted
    if wanted > (2 if largest >= 1000 else 4 if largest > 100 else _MOST_DECIMALS):
        return column
    cells = list(column)
    for row, (decimals, unit, value) in forms.items():
        if decimals != wanted:
            sign = "+" if cells[row].text.startswith("+") else ""
            text = figures.number(round(value, wanted) + 0.0, f"{sign},.{wanted}f")
            cells[row] = replace(cells[row], text=text + unit)
    return cells


@dataclass(frozen=True)
class Bar:
    label: str
    share: float  # above 1 where a limit is broken
    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Bars:
    title: str
    bars: Sequence[Bar]
    are_parts: bool = False  # of one whole, so they may be drawn as one bar


@dataclass(frozen=True)
class Series:
    """One named set of points on a chart. A y of NaN leaves a gap."""

    name: str
    x: Sequence[float]
    y: Sequence[float]
    style: Style = "line"
    marked: bool = False  # with a symbol on each point
    dashed: bool = False
    band: Sequence[float] = ()  # the far edge of a shaded band beside the line
    labels: Sequence[str] = ()  # for each point, shown on hover
    names: Sequence[str] = ()  # for each point, written beside it where there is room
    results: Sequence[Result] = ()  # the design behind each point, which a click shows


@dataclass(frozen=True)
class Mark:
    label: str
    axis: Literal["x", "y"]
    at: float


@dataclass(frozen=True)
class Chart:
    title: str
    x_title: str
    y_title: str
    series: Sequence[Series]
    log_y: bool = False
    marks: Sequence[Mark] = ()
    categories: Sequence[str] = ()  # names for x = 0, 1, ...
    tab: str = ""  # the window shows charts that have one in the same place, with a switch


@dataclass(frozen=True)
class Picture:
    title: str
    drawing: Drawing
    most_height: float = math.inf  # on a page


Element = Paragraph | Facts | Table | Bars | Chart | Picture


@dataclass(frozen=True)
class Section:
    title: str
    elements: Sequence[Element]


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    sections: Sequence[Section]
    order_list: list[list[str | float]]  # the bill of materials as plain rows
    reference: str = ""  # the organisation, the document's number and its revision, for every page
    signers: Sequence[tuple[str, str]] = ()  # the role and the name for each line to sign
