"""What a number format, in Excel's code, says of the number that it shows."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

_PIECE = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]|\[(?P<elapsed>h+|m+|s+)\]'
    r"|\[(?P<test>[<>=]{1,2}) ?(?P<bound>-?[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?)\]"
    r"|\[[^\]]*\]|[_*].|General|E[+-]|AM/PM|A/P|(?P<sign>.)",
    re.IGNORECASE,
)
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne}


class Section(NamedTuple):
    """One of the parts of a format, which semicolons separate."""

    label: str  # the text around the number
    is_percent: bool
    divisor: int  # a thousand, where the number is shown in thousands
    mask: tuple[str | None, ...]  # the pieces of a code such as 000-000, in which None is a digit
    clock: str  # the letters of the fields of a date or a time, such as "hm"
    is_elapsed: bool  # as is [h], which runs on past 24
    condition: tuple[str, float] | None

    def padded(self, number: int) -> str:
        places = self.mask.count(None)
        digits = f"{number:0{places}d}"
        surplus = len(digits) - places
        each = iter([digits[: surplus + 1], *digits[surplus + 1 :]])
        return "".join(next(each) if piece is None else piece for piece in self.mask).strip()


def section_for(number: float, number_format: str) -> tuple[Section, bool]:
    """Gives the section that shows this number, and whether the format shortens by size, as in 500, 1.5k and 2M."""
    sections = _sections(number_format)
    if not any(each.condition for each in sections):
        return sections[0], False  # the others only mark a negative number or a zero
    taking = (each for each in sections if not each.condition or _TESTS[each.condition[0]](number, each.condition[1]))
    return next(taking, _sections("General")[0]), len({each.divisor for each in sections}) > 1


@lru_cache(maxsize=1000)
def _sections(number_format: str) -> list[Section]:
    sections: list[list[re.Match[str]]] = [[]]
    for match in _PIECE.finditer(number_format):
        if match["sign"] == ";":
            sections.append([])
        else:
            sections[-1].append(match)
    return [_section(matches) for matches in sections[:3]]


def _section(matches: list[re.Match[str]]) -> Section:
    pieces: list[str | None] = []
    signs, clock, condition = "", "", None
    for match in matches:
        sign = match["sign"] or ""
        if match["test"] in _TESTS:
            condition = match["test"], float(match["bound"])
        elif sign and sign in "0#?.,%@":
            signs += sign
            if sign == "0":
                pieces.append(None)
        else:
            pieces.append(match["quoted"] or match["escaped"] or match["currency"] or sign)
            # After a digit's place, a bare letter is a unit that lacks its quotation marks.
            if not signs.strip(".,") and (field := (match["elapsed"] or sign)[:1].lower()) in tuple("ymdhs"):
                clock += field
    label = "".join(filter(None, pieces)).strip(" \u00a0()-+")
    is_code = set(signs) == {"0"} and (len(signs) > 1 or bool(pieces[0]))
    return Section(
        label if re.search(r"[^\s.,'’/-]", label) else "",
        "%" in signs,
        1000 ** (len(signs) - len(signs.rstrip(","))),
        tuple(pieces) if is_code else (),
        "".join(dict.fromkeys(clock)),
        any(match["elapsed"] for match in matches),
        condition,
    )
