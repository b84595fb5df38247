"""Numbers by the convention of their whole file, and by what their column can mean."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from core.files.parts_lists.plan import Plan
from core.files.parts_lists.rows import Row
from core.files.parts_lists.units import plain_text
from core.files.parts_lists.vocabulary import SHARE_ROLES, TEXT_ROLES, WORD_ROLES
from core.files.sheets.sheet import Value
from core.model.base import plain, quoted
from core.model.faults import InputError
from core.model.notation import AMBIGUOUS, Notation
from core.model.quantities import mapped

_TOKEN = re.compile(r"[0-9]+(?:[.,][0-9]+)+")
_PLAIN = re.compile(r"[0-9]{1,20}(?:\.[0-9]{1,20})?")
_OTHER = {".": ",", ",": "."}
_LABELLED = re.compile(
    r"(-?)\s*([$€£¥₹]|[A-Z]{3}|(?:US|R)\$)?\s*([-−+]?[0-9.,][0-9.,'’\s]*?(?:[eE][+-]?[0-9]+)?)\s*([^\s0-9.,%±;()+-][^\s.,;()]{0,5})?"
)


def decimal_mark(plan: Plan, rows: list[Row]) -> str | None:
    """Gives the mark that the user named or that the numbers show, or None if nothing tells or they disagree."""
    sure, likely = set[str](), set[str]()
    for index, column in enumerate(plan.columns):
        if column.role in ("", *TEXT_ROLES, *WORD_ROLES):
            continue
        texts = (cell for row in rows if not row.left_out and isinstance(cell := row.cells[index], str))
        for token in _TOKEN.findall(" ".join(texts)):
            marks = re.findall("[.,]", token)
            if not AMBIGUOUS.fullmatch(token):
                sure.add(_OTHER[marks[0]] if len(marks) > 1 and len(set(marks)) == 1 else marks[-1])
            elif column.role in SHARE_ROLES:
                sure.add(marks[0])  # no share runs into the thousands
            elif column.role == "mtbf" and column.unit in ("", "hour") and column.factor == 1 and token.endswith("0"):
                likely.add(_OTHER[marks[0]])  # nobody states a few hours to three decimals
            elif plan.sheet.separator == "," and marks[0] == ".":
                likely.add(".")
    marks_found = sure or likely
    return plan.decimal_mark or (marks_found.pop() if len(marks_found) == 1 else None)


def read_cell(
    value: Value, mark: str | None, parse: Callable[[Notation, str], Any] = Notation.parse, as_text: bool = False
) -> Any:
    """Reads a number, or any quantity in the notation of the table. Raises `InputError` for one that could be two.

    With `as_text`, a plain number goes through `parse` too.
    """
    if not isinstance(value, str):
        return parse(Notation(), repr(value)) if as_text else plain(float(value))
    if _PLAIN.fullmatch(value) and (mark == "." or "." not in value) and not as_text:
        return plain(float(value))
    if value.startswith("#"):
        raise InputError(f"holds the error {value}")
    if re.search(r"[0-9] *\n\s*[0-9]", value):
        raise InputError("holds several numbers, on lines of their own")
    read = parse(Notation(mark or "."), value)
    if mark is None and AMBIGUOUS.search(value) and (other := parse(Notation(","), value)) != read:
        readings = " or ".join(Notation().format(each) for each in (read, other))
        raise InputError(f"{quoted(value)} could be {readings}: say which is the decimal mark (--decimal-mark)")
    return read


def without_label(value: Value) -> tuple[Value, str]:
    """Splits a currency or a unit off an amount."""
    match = _LABELLED.fullmatch(value) if isinstance(value, str) and len(value) < 60 else None
    label = (match[2] or match[4] or "") if match else ""
    # Digits after the number, as in 10^5 or 2x120, are no unit, unless they are those of m2 or m3.
    if not match or not label or (match[2] and match[4]) or re.search("(?<!m)[0-9]", plain_text(label)):
        return value, ""
    if label.lower() in ("k", "m", "mn", "mio", "bn", "e"):
        raise InputError(f"{quoted(value)} is not a plain number: write it out in full")
    return match[1] + match[3], label


def scaled(raw: Any, times: int | Decimal, over: int | Decimal = 1) -> Any:
    """Multiplies and divides a quantity in decimal, so that 99.9 % is exactly 0.999."""
    return plain(mapped(raw, lambda number: float(Decimal(repr(number)) * times / over)))
