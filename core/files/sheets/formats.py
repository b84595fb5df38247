"""What a workbook's number format and formula say of a cell's value."""

import datetime
import re
from decimal import Decimal
from functools import lru_cache

from core.files.sheets.sheet import Shown, Value

_SUM_DOWN_A_COLUMN = re.compile(
    r"(?:of:)?[=+]*(?:SUM|SUBTOTAL|SUMPRODUCT)\((?:\d+[,;])?[\[.$]*([A-Z]+)\$?\d+:[.$]*\1\$?\d"
)
_PIECE = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|General|[eE][+-]|(.)', re.IGNORECASE)


def cell_value(value: object, number_format: str = "General", formula: str = "") -> Value:
    if isinstance(value, datetime.time):
        value = datetime.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, datetime.timedelta):
        return shown(value.total_seconds() / 3600, "h")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value).strip()
    label, is_percent, divisor, mask = _read_format(number_format)
    if is_percent:
        return percentage(value)
    return shown(
        value, label, _padded(int(value), mask) if mask and float(value).is_integer() else "", formula, divisor
    )


def percentage(share: float) -> str:
    """Kept as such, or a header's "(%)" would divide it again. The exponent keeps it from being ambiguous."""
    sign, digits, exponent = Decimal(repr(share)).scaleb(2).as_tuple()
    return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}%"


def adds_up_rows(formula: str) -> bool:
    return bool(_SUM_DOWN_A_COLUMN.match(formula))


def shown(number: float, label: str = "", text: str = "", formula: str = "", divisor: int = 1) -> float:
    is_sum = adds_up_rows(formula)
    if not (label or text or is_sum or divisor != 1):
        return float(number)
    cell = Shown(number)
    cell.label, cell.text, cell.is_sum, cell.divisor = label, text, is_sum, divisor
    return cell


@lru_cache(maxsize=1000)
def _read_format(number_format: str) -> tuple[str, bool, int, tuple[str | None, ...]]:
    """Its unit, whether it is a percentage, its divisor, and for a code such as 000-000 its pieces: None is a digit."""
    pieces: list[str | None] = []
    signs = ""
    for match in _PIECE.finditer(number_format):
        sign = match[4] or ""
        if sign == ";":
            break
        if sign and sign in "0#?.,%@":
            signs += sign
            pieces += [None] * (sign == "0")
        else:
            pieces.append(match[1] or match[2] or match[3] or sign)
    label = "".join(filter(None, pieces)).strip(" \u00a0()-+")
    if (divisor := 1000 ** (len(signs) - len(signs.rstrip(",")))) > 1:  # its value is not in thousands
        label = label.lstrip("kKM ")
    is_code = set(signs) == {"0"} and (len(signs) > 1 or bool(pieces[0]))
    return label if re.search(r"[^\s.,'’/-]", label) else "", "%" in signs, divisor, tuple(pieces) if is_code else ()


def _padded(number: int, mask: tuple[str | None, ...]) -> str:
    places = mask.count(None)
    digits = f"{number:0{places}d}"
    surplus = len(digits) - places
    each = iter([digits[: surplus + 1], *digits[surplus + 1 :]])
    return "".join(next(each) if piece is None else piece for piece in mask).strip()
