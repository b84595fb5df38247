"""The styles of an .ods workbook, with its number formats put into Excel's code."""

import re
from collections.abc import Iterable
from functools import cache
from xml.etree.ElementTree import Element

from core.files.sheets.raw_cells import Run, Style

OFFICE, TABLE, TEXT, STYLE, NUMBER, LAYOUT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle", "xsl-fo-compatible")
)
_FIELDS = {"year": "y", "month": "m", "day": "d", "day-of-week": "d", "hours": "h", "minutes": "m", "seconds": "s"}
_POINTS = {"pt": 1, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4}
_POINTS_IN_AN_INDENT = 10
_DEEPEST = 20


class Styles:
    def __init__(self, parts: Iterable[Element]) -> None:
        self.styles: dict[tuple[str | None, str | None], Element] = {}
        self.formats: dict[str | None, Element] = {}
        for part in parts:
            for each in (*part.iterfind(f"{OFFICE}styles/*"), *part.iterfind(f"{OFFICE}automatic-styles/*")):
                if each.tag.startswith(NUMBER):
                    self.formats[each.get(f"{STYLE}name")] = each
                elif each.tag == f"{STYLE}style":
                    self.styles[each.get(f"{STYLE}family"), each.get(f"{STYLE}name")] = each
        self.settings, self.of_cell = cache(self._settings), cache(self._of_cell)

    def _settings(self, family: str, name: str | None) -> dict[str, str]:
        """Gives all that a style sets or inherits."""
        settings: dict[str, str] = {}
        for _ in range(_DEEPEST):
            if (style := self.styles.get((family, name))) is None:
                break
            settings = {key: value for each in style.iter() for key, value in each.items()} | settings
            name = style.get(f"{STYLE}parent-style-name")
        return settings

    def _of_cell(self, name: str | None) -> Style:
        """Gives a cell's style, whose number format is empty if the file states none."""
        settings = self.settings("table-cell", name)
        margin = re.fullmatch(r"([0-9.]+)(pt|in|cm|mm)", settings.get(f"{LAYOUT}margin-left", ""))
        points = float(margin[1]) * _POINTS[margin[2]] if margin else 0
        indent = max(round(points / _POINTS_IN_AN_INDENT), points > 0)
        return Style(self._code(settings.get(f"{STYLE}data-style-name")), bool(_is_struck(settings)), indent)

    def within(self, outer: Run, name: str | None) -> Run:
        """Gives the font of a span, which lies in text of the font `outer`."""
        settings = self.settings("text", name)
        is_struck, position = _is_struck(settings), settings.get(f"{STYLE}text-position")
        is_raised = bool(re.match(r"super|0*[1-9]", position)) if position else outer.is_raised
        return Run("", outer.is_struck if is_struck is None else is_struck, is_raised)

    def _code(self, name: str | None) -> str:
        if name is None or (last := self.formats.get(name)) is None:
            return ""
        sections = [
            (each.get(f"{STYLE}condition", "").removeprefix("value()").replace("!=", "<>"), _section(other))
            for each in last.iterfind(f"{STYLE}map")
            if (other := self.formats.get(each.get(f"{STYLE}apply-style-name"))) is not None
        ]
        if sections and sections[0][0] in (">0", ">=0"):  # the others only mark a negative number or a zero
            return sections[0][1]
        return "".join(f"[{condition}]{code};" for condition, code in sections) + _section(last)


def literal(text: str) -> str:
    return "".join(f"\\{character}" for character in text)


def _is_struck(settings: dict[str, str]) -> bool | None:
    lines = [settings[key] for kind in ("style", "type") if (key := f"{STYLE}text-line-through-{kind}") in settings]
    return "none" not in lines if lines else None


def _section(style: Element) -> str:
    code, is_elapsed = "", style.get(f"{NUMBER}truncate-on-overflow") == "false"
    for piece in style:
        kind = piece.tag.removeprefix(NUMBER)
        if kind in ("text", "currency-symbol"):
            text = literal(piece.text or "")
            code += text.replace("\\%", "%") if style.tag == f"{NUMBER}percentage-style" else text
        elif kind in _FIELDS:
            code += f"[{_FIELDS[kind]}]" if is_elapsed else _FIELDS[kind]
            is_elapsed = False
        elif kind in ("number", "scientific-number", "fraction"):
            code += _digits(piece)
    return code


def _digits(number: Element) -> str:
    places = ["0"] * min(int(number.get(f"{NUMBER}min-integer-digits", 1)), 30) or ["#"]
    inside = [(int(each.get(f"{NUMBER}position", 0)), each.text or "") for each in number]
    for position, text in sorted(inside, reverse=True):
        places.insert(max(len(places) - position, 0), literal(text))
    is_plain = number.get(f"{NUMBER}decimal-places") == "0" and number.get(f"{NUMBER}grouping") != "true"
    thousands = (len(str(int(float(number.get(f"{NUMBER}display-factor", 1))))) - 1) // 3
    return "".join(places) + ("" if is_plain else ".#") + "," * thousands
