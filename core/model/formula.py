"""Resource formulas: parsed into a list of array operations, and never run as Python."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.model.faults import unknown

LONGEST_FORMULA = 1000
RESERVED_NAMES = frozenset({"x", "r", "t", "pi"})
_DEEPEST = 60

FUNCTIONS: dict[str, np.ufunc] = {
    "exp": np.exp,
    "log": np.log,
    "log10": np.log10,
    "sqrt": np.sqrt,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "abs": np.abs,
    "min": np.minimum,
    "max": np.maximum,
}
_OPERATORS: dict[str, np.ufunc] = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
_TOKEN = re.compile(r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>[^\W\d]\w*)|\*\*|\S")

Step = float | str | np.ufunc


class FormulaError(ValueError):
    pass


@dataclass(frozen=True)
class Formula:
    steps: tuple[Step, ...]  # in postfix order

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(step for step in self.steps if isinstance(step, str)))

    @property
    def data_keys(self) -> tuple[str, ...]:
        return tuple(name for name in self.names if name not in RESERVED_NAMES)

    def __call__(
        self, values: Mapping[str, ArrayLike], watch: Callable[[np.ufunc, list[Any]], None] | None = None
    ) -> NDArray[np.float64]:
        """Evaluates the formula on arrays, or raises `FormulaError` if any element is undefined.

        `watch` sees each operation and its operands.
        """
        stack: list[Any] = []
        with np.errstate(all="raise", under="ignore"):
            for step in self.steps:
                if isinstance(step, np.ufunc):
                    operands = stack[-step.nin :]
                    if watch:
                        watch(step, operands)
                    try:
                        stack[-step.nin :] = [step(*operands)]
                    except FloatingPointError as error:
                        raise FormulaError(_what_went_wrong(step, str(error))) from None
                else:
                    stack.append(np.asarray(values[step] if isinstance(step, str) else step, dtype=float))
        return np.asarray(stack[0])


def _what_went_wrong(operation: np.ufunc, error: str) -> str:
    if "overflow" in error:
        return "overflows"
    if operation is np.divide or (operation is np.power and "divide" in error):
        return "divides by zero"
    if operation is np.power:
        return "takes a fractional power of a negative number"
    name = next(name for name, function in FUNCTIONS.items() if function is operation)
    return f"takes {name} of a value for which it is undefined"


@lru_cache(maxsize=256)
def parse_formula(text: str) -> Formula:
    if len(text) > LONGEST_FORMULA:
        raise FormulaError(f"a formula can have {LONGEST_FORMULA:,} characters at most")
    parser = _Parser(text)
    parser.sum()
    if parser.next_text:
        raise parser.expected("an operator such as *")
    return Formula(tuple(parser.steps))


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = list(_TOKEN.finditer(text))[::-1]
        self.steps: list[Step] = []
        self.depth = 0

    @property
    def next_text(self) -> str:
        return self.tokens[-1].group() if self.tokens else ""

    def take(self, *texts: str) -> str:
        return self.tokens.pop().group() if self.next_text in texts else ""

    def expected(self, what: str) -> FormulaError:
        if not self.tokens:
            return FormulaError(f"the formula ends where {what} should come")
        return FormulaError(f'"{self.next_text}" at character {self.tokens[-1].start() + 1} should be {what}')

    def sum(self) -> None:
        self.product()
        while operator := self.take("+", "-"):
            self.product()
            self.steps.append(_OPERATORS[operator])

    def product(self) -> None:
        self.factor()
        while operator := self.take("*", "/"):
            self.factor()
            self.steps.append(_OPERATORS[operator])

    def factor(self) -> None:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise FormulaError("the formula is nested too deeply")
        if sign := self.take("+", "-"):
            self.factor()
            if sign == "-":
                self.steps.append(np.negative)
        else:
            self.atom()
            if self.take("^", "**"):
                self.factor()
                self.steps.append(np.power)
        self.depth -= 1

    def atom(self) -> None:
        if self.take("("):
            self.sum()
            self.close()
            return
        if not self.tokens or self.tokens[-1].lastgroup is None:
            raise self.expected("a number, a name or (")
        token = self.tokens.pop()
        text = token.group()
        if token.lastgroup == "number":
            if math.isinf(float(text)):
                raise FormulaError(f"the number {text} overflows")
            self.steps.append(float(text))
        elif self.take("("):
            self.call(text)
        else:
            self.steps.append(math.pi if text == "pi" else text)

    def call(self, name: str) -> None:
        if name not in FUNCTIONS:
            raise FormulaError(unknown("function", name, FUNCTIONS))
        function = FUNCTIONS[name]
        self.sum()
        if function.nin == 2 and self.next_text != ",":
            raise FormulaError(f"{name} needs two or more values, with commas between")
        while function.nin == 2 and self.take(","):
            self.sum()
            self.steps.append(function)
        if function.nin == 1:
            self.steps.append(function)
        self.close()

    def close(self) -> None:
        if not self.take(")"):
            raise self.expected("an operator or )")
