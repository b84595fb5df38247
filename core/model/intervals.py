"""A range that holds all of a formula's values while one of its names runs through a range: interval arithmetic.

The formula is defined throughout, so an operand that seems to leave a function's domain is cut back to it.
"""

import math
from collections.abc import Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.model.base import LARGEST_NUMBER
from core.model.formula import Formula

Values = NDArray[np.float64]

_RISING: dict[np.ufunc, tuple[float, float]] = {  # with their domains
    np.exp: (-math.inf, math.inf),
    np.arctan: (-math.inf, math.inf),
    np.log: (0, math.inf),
    np.log10: (0, math.inf),
    np.sqrt: (0, math.inf),
    np.arcsin: (-1, 1),
}
_ROUNDING = 1e-13


class Range(NamedTuple):
    low: Values
    high: Values


def enclosure(formula: Formula, values: Mapping[str, Values], name: str, down_to: Values) -> Range:
    """Gives a range that holds the formula's values while `name` runs from its value down to `down_to`.

    Where nothing is known, the ends are the largest number.
    """
    stack: list[Range] = []
    with np.errstate(all="ignore"):
        for step in formula.steps:
            if not isinstance(step, np.ufunc):
                value = np.asarray(values[step] if isinstance(step, str) else step, dtype=float)
                stack.append(Range(down_to if step == name else value, value))
            elif all(each.low is each.high for each in stack[-step.nin :]):
                value = step(*(each.low for each in stack[-step.nin :]))
                stack[-step.nin :] = [Range(value, value)]
            else:
                low, high = (_of_one if step.nin == 1 else _of_two)(step, *stack[-step.nin :])
                stack[-step.nin :] = [Range(np.fmax(low, -math.inf), np.fmin(high, math.inf))]
    low, high = (np.broadcast_to(np.clip(end, -LARGEST_NUMBER, LARGEST_NUMBER), down_to.shape) for end in stack[0])
    return Range(low - _ROUNDING * np.abs(low), high + _ROUNDING * np.abs(high))


def _of_one(function: np.ufunc, *operands: Range) -> Range:
    ((low, high),) = operands
    if function in _RISING:
        return Range(*(function(np.clip(end, *_RISING[function])) for end in (low, high)))
    if function is np.negative:
        return Range(-high, -low)
    if function is np.arccos:
        return Range(*(np.arccos(np.clip(end, -1, 1)) for end in (high, low)))
    if function is np.abs:
        return Range(np.maximum(np.maximum(low, -high), 0), np.maximum(-low, high))

    def passes(angle: float, period: float) -> NDArray[np.bool_]:
        turns = (low - angle) / period, (high - angle) / period
        slack = 1e-15 * (1 + np.abs(turns[0]) + np.abs(turns[1]))
        return np.floor(turns[1] + slack) >= np.ceil(turns[0] - slack)

    if function is np.tan:
        return _unbounded_where(passes(math.pi / 2, math.pi), Range(np.tan(low), np.tan(high)))
    crest, ends = (math.pi / 2 if function is np.sin else 0), _hull(function(low), function(high))
    has_trough, has_crest = passes(crest + math.pi, math.tau), passes(crest, math.tau)
    return Range(np.where(has_trough, -1, ends.low), np.where(has_crest, 1, ends.high))


def _of_two(operation: np.ufunc, *operands: Range) -> Range:
    left, right = operands
    if operation in (np.add, np.minimum, np.maximum):
        return Range(operation(left.low, right.low), operation(left.high, right.high))
    if operation is np.subtract:
        return Range(left.low - right.high, left.high - right.low)
    if operation is np.multiply:
        return _at_corners(operation, left, right)
    if operation is np.divide:
        return _unbounded_where((right.low <= 0) & (right.high >= 0), _at_corners(operation, left, right))
    is_fixed = right.low == right.high
    is_whole = is_fixed & (right.low == np.round(right.low))
    base = Range(*(np.where(is_whole, end, np.maximum(end, 0)) for end in left))
    low, high = _at_corners(operation, base, right)
    spans_zero = is_whole & (left.low <= 0) & (left.high >= 0)
    low = np.where(spans_zero & (right.low > 0), np.minimum(low, 0), low)
    return _unbounded_where((spans_zero & (right.low < 0)) | (~is_fixed & (left.low < 0)), Range(low, high))


def _at_corners(operation: np.ufunc, left: Range, right: Range) -> Range:
    lefts, rights = (each[: 1 if each.low is each.high else 2] for each in (left, right))
    return _hull(*(operation(one, other) for one in lefts for other in rights))


def _hull(*values: Values) -> Range:
    return Range(reduce(np.minimum, values), reduce(np.maximum, values))


def _unbounded_where(mask: NDArray[np.bool_], otherwise: Range) -> Range:
    return Range(np.where(mask, -math.inf, otherwise.low), np.where(mask, math.inf, otherwise.high))
