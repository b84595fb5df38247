"""Checks that each formula is defined over the whole range of a reliability to choose."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from core.model.formula import Formula, FormulaError
from core.problem.options import Options
from core.problem.pricing import Pricing
from core.support.arrays import Floats
from core.support.interruption import checkpoint

_SAMPLES = 129
_ZOOMS = 7
_VANISHED = 1e-5


def check_choice_ranges(pricing: Pricing, options: Options, choices: Mapping[int, tuple[float, float]]) -> None:
    for resource, formula in enumerate(pricing.formulas):
        if formula is None or "r" not in formula.names:
            continue
        for part, (low, high) in choices.items():
            counts = np.unique(options.count[options.part == part]).astype(float)
            r = np.tile(np.linspace(low, high, _SAMPLES), len(counts))
            parts = np.full(len(r), part)
            for inputs in pricing.corners(resource, parts, np.repeat(counts, _SAMPLES), r):
                checkpoint()
                pricing.apply(resource, parts, inputs)
                if point := _pole(formula, inputs):
                    raise pricing.formula_error(resource, part, "is undefined", point)


def _pole(formula: Formula, inputs: Mapping[str, Floats]) -> dict[str, float] | None:
    """Looks for a pole between samples, by looking closer wherever something that must not be 0 dips towards it."""
    for number, sizes in enumerate(_must_not_vanish(formula, inputs)):
        rows = sizes.reshape(-1, _SAMPLES)
        padded = np.pad(rows, ((0, 0), (1, 1)), mode="reflect")
        rim = np.maximum(padded[:, :-2], padded[:, 2:])
        dips = (rows <= np.minimum(padded[:, :-2], padded[:, 2:])) & (rows < 0.9 * rim)
        for sample in np.flatnonzero(dips):
            checkpoint()
            point = {name: values[sample] for name, values in inputs.items()}
            first = sample - sample % _SAMPLES
            low, high = inputs["r"][[max(sample - 1, first), min(sample + 1, first + _SAMPLES - 1)]]
            try:
                for _ in range(_ZOOMS):
                    r = np.linspace(low, high, _SAMPLES)
                    closer = _must_not_vanish(formula, point | {"r": r})[number]
                    at = int(closer.argmin())
                    low, high = r[max(at - 1, 0)], r[min(at + 1, _SAMPLES - 1)]
                if closer[at] >= _VANISHED * sizes[sample]:
                    continue
            except FormulaError:
                pass
            return {"x": point["x"], "r": (low + high) / 2}
    return None


def _must_not_vanish(formula: Formula, inputs: Mapping[str, Any]) -> list[Floats]:
    """Gives the size of each divisor, logarithm's argument, base of a negative power and tangent's cosine."""
    sizes = []

    def watch(operation: np.ufunc, operands: list[Any]) -> None:
        if operation in (np.divide, np.log, np.log10):
            sizes.append(operands[-1])
        elif operation is np.power:
            sizes.append(np.where(operands[1] < 0, operands[0], 1))
        elif operation is np.tan:
            sizes.append(np.cos(operands[0]))

    formula(inputs, watch)
    return [np.broadcast_to(np.abs(size), inputs["r"].shape) for size in sizes]
