"""What any number of units of any part uses of each resource."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from core.model.base import LARGEST_NUMBER
from core.model.faults import InputError, Place, fault_at
from core.model.formula import Formula, FormulaError, parse_formula
from core.model.intervals import enclosure
from core.model.project import Project
from core.model.quantities import Quantity, ends, variance
from core.model.readiness import needed_keys
from core.problem.catalogue import Lots
from core.support.arrays import Floats, Ints
from core.support.interruption import checkpoint

_MOST_INTERVALS = 12


class Use(NamedTuple):
    high: Floats
    low: Floats
    variance: Floats


class Pricing:
    def __init__(
        self,
        project: Project,
        data: Sequence[Mapping[str, Quantity]],
        place_of: Callable[[int], Place],
        reliability: Floats | None = None,
    ) -> None:
        """Takes each part's data, and in `reliability` its lowest and highest value for the formulas' r."""
        self.project, self.data, self.place_of = project, data, place_of
        self.formulas = [None if r.formula is None else parse_formula(r.formula) for r in project.resources]
        self._values = {key: _column([values[key] for values in data]) for key in needed_keys(project)}
        if reliability is not None:
            self._values["r"] = Use(reliability[1], reliability[0], np.zeros(len(data)))

    def keys(self, resource: int) -> list[str]:
        """Lists the inputs of a resource that differ from part to part."""
        formula = self.formulas[resource]
        names = formula.names if formula else [self.project.resources[resource].name]
        return [name for name in names if name in self._values]

    def has_intervals(self, resource: int) -> bool:
        return any((self._values[key].high != self._values[key].low).any() for key in self.keys(resource))

    def is_random(self, resource: int) -> bool:
        return any(self._values[key].variance.any() for key in self.keys(resource))

    def units(self, resource: int, lots: Lots) -> Floats:
        """Gives the units of each lot that a resource counts, with or without the stock. This is a formula's x."""
        return lots.units + lots.stock if self.project.resources[resource].counts_stock else lots.units

    def use(
        self, resource: int, part: Ints, count: Floats, chosen: Floats | None = None, down_to: Floats | None = None
    ) -> Use:
        """Gives what so many units of each part use of a resource: the highest, the lowest and the variance.

        Random data enters a formula by its mean, and then the variance is left at 0. With `down_to`, the use is a lower
        bound for every reliability from `chosen` down to that.
        """
        if (formula := self.formulas[resource]) is None:
            unit = self._values[self.project.resources[resource].name]
            return Use(unit.high[part] * count, unit.low[part] * count, unit.variance[part] * count**2)
        corners = self.corners(resource, part, count, chosen)
        if down_to is not None and "r" in formula.names:
            values = [enclosure(formula, corner, "r", down_to).low for corner in corners]
        else:
            values = [self.apply(resource, part, corner) for corner in corners]
        return Use(np.max(values, axis=0), np.min(values, axis=0), np.zeros(len(part)))

    def corners(
        self, resource: int, part: Ints, count: Floats, chosen: Floats | None = None
    ) -> list[dict[str, Floats]]:
        """Gives a formula's inputs once for every combination of the ends of their intervals."""
        cases = {"x": [count], "t": [np.full(len(part), self.project.mission_hours or 0.0)]}
        for key in self.keys(resource):
            high, low = self._values[key].high[part], self._values[key].low[part]
            if key == "r" and chosen is not None:
                high, low = (np.where(np.isnan(chosen), stated, chosen) for stated in (high, low))
            cases[key] = [high] if np.array_equal(high, low) else [low, high]
        if sum(len(case) - 1 for case in cases.values()) > _MOST_INTERVALS:
            cause = f"can take intervals for {_MOST_INTERVALS} of its names at most"
            raise InputError(fault_at(self.project, ("resources", resource, "formula"), cause))
        return [dict(zip(cases, corner, strict=True)) for corner in product(*cases.values())]

    def apply(self, resource: int, part: Ints, inputs: Mapping[str, Floats]) -> Floats:
        checkpoint()
        formula = self.formulas[resource]
        assert formula is not None
        try:
            return np.broadcast_to(_bounded(formula, inputs), part.shape) if len(part) else np.zeros(0)
        except FormulaError as error:
            if len(part) == 1:
                where: dict[str, float] = {name: float(inputs[name][0]) for name in ("x", "r") if name in formula.names}
                raise self.formula_error(resource, int(part[0]), str(error), where) from None
        # Halving finds the first row at fault, which raises.
        half = len(part) // 2
        self.apply(resource, part[:half], {name: value[:half] for name, value in inputs.items()})
        return self.apply(resource, part[half:], {name: value[half:] for name, value in inputs.items()})

    def formula_error(self, resource: int, part: int, trouble: str, where: Mapping[str, float]) -> InputError:
        point = " and ".join(f"{name} = {value:.9g}" for name, value in where.items())
        cause = f'the formula for "{self.project.resources[resource].name}" {trouble}'
        return InputError(fault_at(self.project, self.place_of(part), f"{cause} at {point}" if point else cause))


def _bounded(formula: Formula, inputs: Mapping[str, Floats]) -> Floats:
    value = formula(inputs)
    if np.abs(value).max() > LARGEST_NUMBER:
        raise FormulaError("overflows")
    return value


def _column(quantities: list[Quantity]) -> Use:
    if set(map(type, quantities)) <= {float}:
        known = np.array(quantities, dtype=float)
        return Use(known, known, np.zeros(len(known)))
    low, high = np.array([ends(quantity) for quantity in quantities]).T
    return Use(high, low, np.array([variance(quantity) for quantity in quantities], dtype=float))
