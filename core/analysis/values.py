"""The values that an analysis tries, as they are typed."""

import json
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from decimal import Decimal
from typing import Any

from core.model.base import plain
from core.model.faults import InputError
from core.model.notation import Notation, has_percentage
from core.model.quantities import RATE_FORMS, ends, moved_to, read_quantity
from core.model.units import ANY_TIME_UNIT

Parse = Callable[[Notation, str], Any]

MOST_VALUES = 2000
_PERCENTAGE = re.compile(r"[+-]?[0-9.,]+%")
_USUAL_SHARES = [Decimal(tenths) / 10 for tenths in range(8, 13)]


def split_words(text: str) -> list[str]:
    """Splits typed values at spaces, except a narrow one between thousands or one before a unit of time."""
    return re.findall(rf"\S+(?: (?i:{ANY_TIME_UNIT})\b\S*)?", text, re.ASCII)


def read_values(words: Iterable[str], notation: Notation, of: Any = None, parse: Parse = Notation.parse) -> list[Any]:
    """Reads words that are each a value or START:END:STEP. A percentage is a share of `of`, if that is given."""
    values = []
    for word in words:
        if re.fullmatch("0[0-9]{2}", word):
            advice = "A space parts two values, so write 30 000 as 30000"
            raise InputError(f'"{word}" looks like the end of a number. {advice}')
        is_range = word.count(":") == 2 and "{" not in word
        values += _range(word, notation, of) if is_range else [read_value(word, notation, of, parse)]
    if not values:
        raise InputError("there are no values: give some, such as 10 20 30, or a range, such as 10:30:5")
    return values


def read_value(word: str, notation: Notation, of: Any = None, parse: Parse = Notation.parse) -> Any:
    if of is not None and _PERCENTAGE.fullmatch(word):
        return _scaled(of, _share(word, notation))
    with suppress(InputError):
        return parse(notation, word)
    with suppress(ValueError, RecursionError):
        return json.loads(word)
    return word


def check_percentages(word: str, present: Any, title: str) -> None:
    """Raises `InputError` if a word has a percentage that cannot be read as a share of the present value."""
    if not has_percentage(word):
        return
    if not present:
        state = "has none" if present is None else "is 0"
        raise InputError(f"a percentage is a share of the present value, and “{title}” {state}")
    if not all(_PERCENTAGE.fullmatch(each) for each in word.split(":")):
        raise InputError(f'"{word}" is not clear for “{title}”: give amounts, or shares such as +10% or 80%:120%:10%')


def values_around(value: Any, is_amount: bool) -> list[Any]:
    """Suggests values to try around the present one, or none if that is missing or 0."""
    if isinstance(value, dict) and value.keys() <= set(RATE_FORMS):
        return [{form: _scaled(rate, share)} for form, rate in value.items() for share in _USUAL_SHARES]
    if is_amount and value:
        return [_scaled(value, share) for share in _USUAL_SHARES]
    if not isinstance(value, int | float) or not value:
        return []
    if 0.5 <= value < 1:  # a reliability or a confidence, of which the part that is lacking matters
        nearby = (float(f"{1 - times * (1 - value):.12g}") for times in (4, 2, 1, 0.5, 0.25))
        return [each for each in nearby if each >= 0.5]
    return [_scaled(value, share) for share in _USUAL_SHARES if share <= 1 or value != 1]


def _share(word: str, notation: Notation) -> Decimal:
    """Reads a percentage as a factor, so that +10% and 110% both give 1.1."""
    return Decimal(repr(notation.parse_number(word))) + word.startswith(("+", "-"))


def _scaled(raw: Any, share: Decimal) -> Any:
    """Multiplies a quantity by a factor. An uncertain one is moved, and keeps its spread."""
    quantity = read_quantity(raw)
    return plain(moved_to(quantity, float(Decimal(repr(ends(quantity)[0])) * share)))


def _range(word: str, notation: Notation, of: Any) -> list[Any]:
    start, end, step = (Decimal(repr(notation.parse_number(text))) for text in word.split(":"))
    is_relative = of is not None and word.count("%") == 3
    if is_relative:
        start, end = (_share(text, notation) for text in word.split(":")[:2])
    if not step.is_finite() or step == 0 or not 0 <= (end - start) / step < MOST_VALUES:
        rule = f"START:END:STEP must give 1 to {MOST_VALUES:,} values"
        raise InputError(f'the range "{word}" is empty or too long: {rule}')
    points = (start + step * index for index in range(int((end - start) / step) + 1))
    return [_scaled(of, point) if is_relative else plain(float(point)) for point in points]
