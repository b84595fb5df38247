"""A report laid out on pages, as drawings. The caller measures the text, since it has the fonts."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache

from core.report.document import Bars, Cell, Chart, Element, Facts, Paragraph, Report, Table
from core.report.drawing import Drawing, Label, Path, Rect, Shape, wrapped
from core.report.figures.plotting import draw_chart

Measure = Callable[[str, float, bool], float]

_MARGIN, _FOOT = 56, 30
_SIZE, _LEADING, _PAD = 11.5, 1.35, 5
_TABLE_SIZES = (10.5, 9.5, 8.5)
_WRAP_AT = 11  # ems: a longer text in a table may take several lines
_MOST_LINES = 40
_KEPT_WHOLE = 18  # rows: a table this short is not split over two pages


@dataclass(frozen=True)
class Inset:
    """The band of a drawing from `top` to `bottom`, with its corner at (x, y)."""

    drawing: Drawing
    x: float
    y: float
    scale: float
    top: float
    bottom: float


@dataclass
class Page:
    shapes: list[Shape] = field(default_factory=list)
    insets: list[Inset] = field(default_factory=list)


def paginate(report: Report, width: float, height: float, measure: Measure) -> list[Page]:
    flow = _Flow(width, height, cache(measure))
    flow.text(report.title, 22, bold=True)
    flow.text(report.subtitle, colour="quiet")
    flow.title_block(report.reference, report.signers)
    for number, section in enumerate(report.sections):
        flow.headings = [(section.title, 15)]
        if number == 1 and len(flow.pages) == 1 and flow.y > height * 0.6:
            flow.turn()
        for element in section.elements:
            flow.add(element)
    for number, page in enumerate(flow.pages, start=1):
        title = flow.lines(report.title, width - 2 * _MARGIN - 120, 9)[0]
        # The number and the revision stand last, so it is the start that gives way.
        reference = flow.lines(report.reference[::-1], flow.width, 9, most=1)[0][::-1]
        right, count = width - _MARGIN, f"Page {number} of {len(flow.pages)}"
        page.shapes.append(Label(right, _FOOT + 6, reference, 9, "quiet", anchor="end"))
        page.shapes.append(Label(_MARGIN, height - _FOOT, title, 9, "quiet"))
        page.shapes.append(Label(right, height - _FOOT, count, 9, "quiet", anchor="end"))
    return flow.pages


class _Flow:
    def __init__(self, width: float, height: float, measure: Measure) -> None:
        self.width, self.bottom, self.measure = width - 2 * _MARGIN, height - _MARGIN, measure
        self.pages: list[Page] = []
        self.headings: list[tuple[str, float]] = []  # waiting for their content, so that none ends a page
        self.turn()

    def turn(self) -> None:
        self.pages.append(Page())
        self.shapes, self.y = self.pages[-1].shapes, float(_MARGIN)

    def lines(self, text: str, width: float, size: float, bold: bool = False, most: int = 10_000) -> list[str]:
        return wrapped(text, width, size, bold, most, self.measure)

    def make_room(self, height: float) -> None:
        headings, self.headings = self.headings, []
        if self.y + height + 42 * len(headings) > self.bottom and self.y > _MARGIN:
            self.turn()
        for title, size in headings:
            if self.y > _MARGIN:
                self.y += 16 if size > _SIZE else 6
            self.text(title, size, bold=True)
            if size > _SIZE:
                self.shapes.append(Path([(_MARGIN, self.y - 3), (_MARGIN + self.width, self.y - 3)], "series0"))
                self.y += 4

    def text(self, text: str, size: float = _SIZE, colour: str = "plain", bold: bool = False) -> None:
        for line in (line for part in text.splitlines() for line in self.lines(part, self.width, size, bold)):
            self.make_room(size * _LEADING)
            self.shapes.append(Label(_MARGIN, self.y + size, line, size, colour, bold))
            self.y += size * _LEADING
        self.y += 5

    def title_block(self, reference: str, signers: Sequence[tuple[str, str]]) -> None:
        if not signers:
            return
        self.text(reference, bold=True)
        width = self.width / len(signers)
        for number, (role, name) in enumerate(signers):
            x = _MARGIN + number * width
            self.shapes += [
                Rect(x, self.y, width, 66, None, "rule"),
                Label(x + 6, self.y + 12, role, 8.5, "quiet"),
                Label(x + 6, self.y + 26, self.lines(name, width - 12, 10.5, most=1)[0], 10.5),
                Path([(x + 6, self.y + 52), (x + width - 6, self.y + 52)], "quiet", 0.6),
                Label(x + 6, self.y + 62, "Signature and date", 7.5, "quiet"),
            ]
        self.y += 66

    def add(self, element: Element) -> None:
        if isinstance(element, Paragraph):
            self.text(element.text, 16 if element.strong else _SIZE, element.tone, element.strong)
            return
        if isinstance(element, Facts):
            name_width = min(max((self.measure(name, _SIZE, False) for name, _ in element.pairs), default=0) + 24, 260)
            self.make_room(20 * len(element.pairs))
            widths = [name_width, self.width - name_width]
            for name, cell in element.pairs:
                self.row([Cell(name, tone="quiet"), cell], widths, [False, False], _SIZE, pad=0)
        else:
            self.headings.append((element.title, _SIZE))
            if isinstance(element, Table):
                self.table(element)
            elif isinstance(element, Bars):
                self.bars(element)
            elif isinstance(element, Chart):
                self.picture(draw_chart(element))
            else:
                self.picture(element.drawing, element.most_height)
        self.y += 8

    def bars(self, bars: Bars) -> None:
        if len(bars.bars) <= _KEPT_WHOLE:
            self.make_room(len(bars.bars) * (_SIZE * _LEADING + _PAD))
        for bar in bars.bars:
            cells = [Cell(bar.label, tone="quiet"), Cell(), Cell(bar.text, tone=bar.tone)]
            top = self.row(cells, [140, 150, self.width - 290], [False] * 3, _SIZE, pad=0) + 5
            filled = 135 * min(max(bar.share, 0), 1)
            self.shapes += [
                Rect(_MARGIN + 140, top, 135, 9, "rule"),
                Rect(_MARGIN + 140, top, filled, 9, "bad" if bar.tone == "bad" else "series0"),
            ]

    def picture(self, drawing: Drawing, most_height: float = math.inf) -> None:
        """Adds a drawing to the pages. A tall one goes on over several, cut between its boxes."""
        scale, top = min(1, self.width / drawing.width, most_height / drawing.height), 0.0
        full = (self.bottom - _MARGIN - 90) / scale
        self.make_room(drawing.height * scale if drawing.height <= full else 250)
        solid = [(s.y - 2, s.y + s.height + 2) for s in drawing.shapes if isinstance(s, Rect) and s.fill]
        solid += [(s.y - s.size - 2, s.y + 4) for s in drawing.shapes if isinstance(s, Label)]
        while True:
            reach = top + (self.bottom - self.y) / scale
            ends = sorted({end for _, end in solid if top < end <= reach}, reverse=True)
            gaps = (end for end in ends if not any(a < end < b for a, b in solid))
            bottom = drawing.height if drawing.height <= reach else next(gaps, reach)
            self.pages[-1].insets.append(Inset(drawing, _MARGIN, self.y, scale, top, bottom))
            self.y += (bottom - top) * scale
            if (top := bottom) >= drawing.height:
                return
            self.turn()

    def table(self, table: Table) -> None:
        """Adds a table to the pages.

        A wide one gets smaller type, then wrapped text, and at last is split by columns.
        """
        numeric = [table.is_numeric(column) for column in range(len(table.headers))]
        for size in _TABLE_SIZES:
            least, most = self._widths(table, numeric, size)
            if sum(min(wanted, 1.6 * needed) for needed, wanted in zip(least, most, strict=True)) <= self.width:
                break
        waiting = list(range(1, len(least)))
        while True:
            columns = [0]
            while waiting and (len(columns) == 1 or sum(least[c] for c in (*columns, waiting[0])) <= self.width):
                columns.append(waiting.pop(0))
            spare, lacking = self.width - sum(least[c] for c in columns), sum(most[c] - least[c] for c in columns)
            widths = [least[c] + (most[c] - least[c]) * min(max(spare, 0) / (lacking or 1), 1) for c in columns]
            header = [Cell(table.headers[c], strong=True) for c in columns]
            rows = [[row[c] for c in columns] for row in table.rows]
            self._rows(header, rows, widths, [numeric[c] for c in columns], size)
            if not waiting:
                return
            self.headings.append((f"{table.title}, further columns", _SIZE))

    def _widths(self, table: Table, numeric: Sequence[bool], size: float) -> tuple[list[float], list[float]]:
        """Gives the least width that each column needs, and its width with nothing wrapped but its header."""
        least, most = [], []
        for column, header in enumerate(table.headers):
            word = max((self.measure(word, size, True) for word in header.split()), default=0)
            cells = (row[column] for row in table.rows)
            texts = (self.measure(cell.text[:300], size, cell.strong) + 9 * cell.indent for cell in cells)
            text = max(texts, default=0)
            unbroken = max(word, text if numeric[column] else min(text, _WRAP_AT * size))
            least.append(min(unbroken, self.width / 2 - 12) + 2 * _PAD + 1)
            most.append(max(least[-1], max(text, 0.65 * self.measure(header, size, True)) + 2 * _PAD + 1))
        return least, most

    def _rows(
        self, header: list[Cell], rows: list[list[Cell]], widths: list[float], numeric: list[bool], size: float
    ) -> None:
        def head() -> None:
            before = len(self.shapes)
            top = self.row(header, widths, numeric, size)
            self.shapes.insert(before, Rect(_MARGIN, top, sum(widths), self.y - top, "panel"))

        self.make_room((size * _LEADING + 4) * (3 + (len(rows) if len(rows) <= _KEPT_WHOLE else 5)))
        head()
        for cells in rows:
            self.row(cells, widths, numeric, size, on_new_page=head)
            self.shapes.append(Path([(_MARGIN, self.y), (_MARGIN + sum(widths), self.y)], "rule", 0.6))

    def row(
        self,
        cells: Sequence[Cell],
        widths: Sequence[float],
        numeric: Sequence[bool],
        size: float,
        pad: float = _PAD,
        on_new_page: Callable[[], None] = lambda: None,
    ) -> float:
        """Adds one row of cells, on a new page if need be, and gives the position of its top."""
        indents = [min(9 * cell.indent, width / 2) for cell, width in zip(cells, widths, strict=True)]
        texts = [
            self.lines(cell.text, width - 2 * pad - indent, size, cell.strong, _MOST_LINES)
            for cell, width, indent in zip(cells, widths, indents, strict=True)
        ]
        height, pages = max(map(len, texts)) * size * _LEADING + 4, len(self.pages)
        self.make_room(height)
        if len(self.pages) > pages:
            on_new_page()
        x, top = float(_MARGIN), self.y
        for cell, lines, width, indent, right in zip(cells, texts, widths, indents, numeric, strict=True):
            at = x + width - pad if right else x + pad + indent
            for number, line in enumerate(filter(None, lines)):
                y = top + 2 + size * (1 + number * _LEADING)
                self.shapes.append(Label(at, y, line, size, cell.tone, cell.strong, "end" if right else "start"))
            x += width
        self.y += height
        return top
