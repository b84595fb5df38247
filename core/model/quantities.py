"""Numbers that may be uncertain, and the ways to state a unit's reliability."""

import math
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, Self, get_args

from pydantic import Field, PlainValidator, model_validator

from core.model.base import LARGEST_NUMBER, Model, NonNegative, Number, Positive, Probability, quoted
from core.model.faults import unknown

HOURS_PER_YEAR = 8760


class _Range(Model):
    """A form whose one key holds a low end and a high end."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        ((low, high),) = vars(self).values()
        if low > high:
            raise ValueError(f"the range is upside down: its low end {low:g} is above its high end {high:g}")
        return self


class Interval(_Range):
    interval: tuple[Number, Number]


class Normal(Model):
    normal: tuple[Number, Number]

    @model_validator(mode="after")
    def _deviation(self) -> Self:
        if self.normal[1] < 0:
            raise ValueError(f"a standard deviation cannot be negative, and this one is {self.normal[1]:g}")
        return self


class Uniform(_Range):
    uniform: tuple[Number, Number]


class Fuzzy(Model):
    fuzzy: Annotated[tuple[Number, ...], Field(min_length=3, max_length=4)]

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if list(self.fuzzy) != sorted(self.fuzzy):
            corners = ", ".join(f"{corner:g}" for corner in self.fuzzy)
            raise ValueError(f"the fuzzy corners {corners} are out of order: they must rise")
        return self

    @property
    def corners(self) -> tuple[float, float, float, float]:
        return self.fuzzy[0], self.fuzzy[1], self.fuzzy[-2], self.fuzzy[-1]

    @property
    def centre(self) -> float:
        return sum(self.corners) / 4

    def cut(self, alpha: float) -> tuple[float, float]:
        """Gives the range of values with a membership of at least `alpha`. At 0.5 this is the nearest interval."""
        a, b, c, d = self.corners
        return a + alpha * (b - a), d - alpha * (d - c)


Bounded = float | Interval | Fuzzy  # uncertain perhaps, but not random


def _read_bounded(raw: object, may_be_zero: bool) -> Bounded:
    quantity = _read(raw, Bounded)
    least = quantity.fuzzy[0] if isinstance(quantity, Fuzzy) else ends(quantity)[0]
    if least < 0 or (least == 0 and not may_be_zero):
        raise ValueError(f"must be {'at least' if may_be_zero else 'above'} 0, not {quoted(least)}")
    return quantity


PositiveField = Annotated[Bounded, PlainValidator(lambda raw: _read_bounded(raw, may_be_zero=False))]
NonNegativeField = Annotated[Bounded, PlainValidator(lambda raw: _read_bounded(raw, may_be_zero=True))]


class Mtbf(Model):
    mtbf: PositiveField


class FailureRate(Model):
    failure_rate: NonNegativeField


class Fit(Model):
    fit: NonNegativeField


class WeibullLife(Model):
    shape: Positive
    scale: Positive
    location: NonNegative = 0

    def cumulative_hazard(self, age: float) -> float:
        try:
            return (max(age - self.location, 0) / self.scale) ** self.shape
        except OverflowError:
            return math.inf

    def hazard(self, age: float) -> float:
        if age < self.location:
            return 0
        try:
            return self.shape / self.scale * ((age - self.location) / self.scale) ** (self.shape - 1)
        except (OverflowError, ZeroDivisionError):
            return math.inf


class Weibull(Model):
    weibull: WeibullLife


class GammaLife(Model):
    shape: Positive
    rate: NonNegative


class Gamma(Model):
    gamma: GammaLife


class LognormalLife(Model):
    median: Positive
    sigma: Positive


class Lognormal(Model):
    lognormal: LognormalLife


class Choose(_Range):
    choose: tuple[Probability, Probability]


Quantity = float | Interval | Normal | Uniform | Fuzzy
ConstantRate = Mtbf | FailureRate | Fit
AgeingLife = Weibull | Gamma | Lognormal
Life = ConstantRate | AgeingLife
RATE_FORMS = ("mtbf", "failure_rate", "fit")
Reliability = Quantity | Life | Choose
Hazard = float | Weibull


def ends(quantity: Quantity) -> tuple[float, float]:
    """Gives a quantity's lowest and highest case. Only an interval has two, and any other counts by its centre."""
    match quantity:
        case Interval():
            return quantity.interval
        case Normal():
            middle = quantity.normal[0]
        case Uniform():
            middle = sum(quantity.uniform) / 2
        case Fuzzy():
            middle = quantity.centre
        case _:
            middle = quantity
    return middle, middle


def points_of(raw: Any) -> list[float]:
    """Lists the numbers that make up a number, an interval or a fuzzy number, given as plain data."""
    return list(next(iter(raw.values()))) if isinstance(raw, dict) else [raw]


def is_random(raw: Any) -> bool:
    """Says whether a quantity, given as plain data, is drawn from a distribution."""
    return isinstance(raw, dict) and not raw.keys().isdisjoint(("normal", "uniform"))


def mapped(raw: Any, change: Callable[[float], float]) -> Any:
    """Applies a change to each point of a number, an interval or a fuzzy number, given as plain data."""
    return {form: list(map(change, points)) for form, points in raw.items()} if isinstance(raw, dict) else change(raw)


def moved_to(quantity: Quantity, value: float) -> Quantity:
    """Shifts a quantity so that `value` is its lowest case or its mean, and keeps its spread."""
    if isinstance(quantity, Normal):
        return Normal(normal=(value, quantity.normal[1]))
    if not isinstance(quantity, Model):
        return value
    ((form, points),) = quantity
    shift = value - ends(quantity)[0]
    return type(quantity).from_dict({form: [float(f"{point + shift:.14g}") for point in points]})


def variance(quantity: Quantity) -> float:
    if isinstance(quantity, Uniform):
        return (quantity.uniform[1] - quantity.uniform[0]) ** 2 / 12
    return quantity.normal[1] ** 2 if isinstance(quantity, Normal) else 0


@cache
def _forms(union: Any) -> dict[str, type[Model]]:
    """Gives the models in a union, each by its one key."""
    return {next(iter(form.model_fields)): form for form in get_args(union) if form is not float}


def _read(raw: object, union: Any) -> Any:
    if isinstance(raw, int | float) and not isinstance(raw, bool):
        if not abs(raw) <= LARGEST_NUMBER:
            raise ValueError(f"must be a finite number, at most {LARGEST_NUMBER:g} in size")
        return float(raw)
    forms = _forms(union)
    if type(raw) in forms.values():
        return raw
    if not isinstance(raw, dict):
        raise ValueError(f"must be a number, not {quoted(raw)}")
    for key in raw:
        if key not in forms:
            raise ValueError(unknown("key", str(key), forms))
    if len(raw) != 1:
        raise ValueError(f"needs exactly one of the keys {', '.join(forms)}")
    return forms[next(iter(raw))].model_validate(raw)


def read_quantity(raw: object) -> Quantity:
    return _read(raw, Quantity)


def read_reliability(raw: object) -> Reliability:
    reliability = _read(raw, Reliability)
    probabilities: tuple[float, ...] = ()
    match reliability:
        case float():
            probabilities = (reliability,)
        case Normal():
            probabilities = reliability.normal[:1]
        case Interval(interval=values) | Uniform(uniform=values) | Fuzzy(fuzzy=values):
            probabilities = values
    for probability in probabilities:
        if not 0 <= probability <= 1:
            raise ValueError(f"must be from 0 to 1, not {probability:.15g}")
    return reliability


def read_hazard(raw: object) -> Hazard:
    hazard = _read(raw, Hazard)
    if isinstance(hazard, float) and hazard < 0:
        raise ValueError(f"must be at least 0, not {hazard:g}")
    return hazard


QuantityField = Annotated[Quantity, PlainValidator(read_quantity)]
ReliabilityField = Annotated[Reliability, PlainValidator(read_reliability)]
HazardField = Annotated[Hazard, PlainValidator(read_hazard)]
