"""Sections as plain text, for a terminal. Figures are left out."""

import re
import textwrap
from collections.abc import Iterable, Sequence

from core.report.document import Bars, Element, Facts, Paragraph, Section, Table

_WIDTH = 100


def to_text(sections: Iterable[Section]) -> str:
    blocks = (_lines(element) for section in sections for element in section.elements)
    return "\n\n".join("\n".join(map(harmless, lines)) for lines in blocks if lines) + "\n"


def harmless(line: str) -> str:
    """Replaces with spaces the control characters by which a name could command the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", line).rstrip()


def _lines(element: Element) -> list[str]:
    match element:
        case Paragraph():
            return textwrap.wrap(element.text, _WIDTH)
        case Facts():
            return _aligned([[name, cell.text] for name, cell in element.pairs], [False, False])
        case Bars():
            return [element.title, *_aligned([[f"  {bar.label}", bar.text] for bar in element.bars], [False, False])]
        case Table():
            rows = [["  " * cell.indent + cell.text for cell in row] for row in element.rows]
            numeric = [element.is_numeric(column) for column in range(len(element.headers))]
            header, *body = _aligned([list(element.headers), *rows], numeric)
            return [element.title, header, "-" * len(header), *body]
    return []


def _aligned(rows: Sequence[Sequence[str]], to_right: Sequence[bool]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    forms = [f"{'>' if right else '<'}{width}" for width, right in zip(widths, to_right, strict=False)]
    return ["  ".join(map(format, row, forms)) for row in rows]
