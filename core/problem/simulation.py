"""Limits that have no closed form, judged on draws that the seed fixes and that are the same for every design."""

import math
import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from core.model.faults import InputError
from core.model.quantities import Normal, Quantity, Uniform, ends
from core.problem.catalogue import Lots
from core.problem.measures import with_tolerance
from core.problem.pricing import Pricing
from core.support.arrays import Floats, Ints
from core.support.interruption import checkpoint

DRAWS = 100_000
_FIRST_LOOK = 3_000
_CLEAR_CUT = 7  # standard errors
_MOMENT_DRAWS = 400
_CACHED_CELLS = 25_000_000


def needs_draws(pricing: Pricing, index: int) -> bool:
    resource = pricing.project.resources[index]
    if resource.limit is None or isinstance(resource.limit, Uniform):
        return resource.limit is not None
    if not pricing.is_random(index):
        return False
    return resource.formula is not None or any(isinstance(data[resource.name], Uniform) for data in pricing.data)


class Simulator:
    """Estimates a design's random use of resources by Monte Carlo. A short run of draws is the start of a long one."""

    def __init__(self, pricing: Pricing, seed: int) -> None:
        self.pricing, self.seed = pricing, seed

    @cached_property
    def _draws(self) -> Callable[[int, str, Quantity, int], Floats]:
        return lru_cache(_CACHED_CELLS // DRAWS)(self._draw)

    @cached_property
    def _first_draws(self) -> Callable[[int, str, Quantity, int], Floats]:
        return lru_cache(_CACHED_CELLS // _FIRST_LOOK)(self._draw)

    def totals(self, resource: int, order: Lots, draws: int = DRAWS) -> Floats:
        """Gives a bill of materials' total use of a resource in each draw, with intervals at their worst."""
        total, units = np.zeros(draws), self.pricing.units(resource, order)
        chosen = np.full(len(units), np.nan) if order.chosen is None else order.chosen
        for lot, (part, times) in enumerate(np.broadcast(order.part, order.times)):
            checkpoint()
            total += times * self._uses(resource, int(part), units[[lot]], chosen[[lot]], draws)[0]
        return total

    def limits(self, resource: int, draws: int = DRAWS) -> Floats:
        stated = self.pricing.project.resources[resource]
        assert stated.limit is not None
        if isinstance(stated.limit, Normal | Uniform):
            return self._sample(-1, stated.name, stated.limit, draws)
        return np.full(draws, ends(stated.limit)[0])

    def probability(self, resource: int, order: Lots, draws: int = DRAWS) -> float:
        limits = self.limits(resource, draws)
        return float(np.mean(self.totals(resource, order, draws) <= with_tolerance(limits)))

    def holds(self, resource: int, order: Lots) -> bool:
        """Says whether a design keeps a limit with the required confidence. The first draws settle most designs."""
        confidence = self.pricing.project.resources[resource].confidence
        lead = self.probability(resource, order, _FIRST_LOOK) - confidence
        if abs(lead) > _CLEAR_CUT * standard_error(confidence, _FIRST_LOOK) + 10 / _FIRST_LOOK:
            return lead > 0
        return self.probability(resource, order) >= confidence

    def required(self, resource: int, order: Lots) -> float:
        """Gives the least limit, or the least mean of a random limit, that a design would keep."""
        stated = self.pricing.project.resources[resource]
        assert stated.limit is not None
        overshoot = self.totals(resource, order) - self.limits(resource)
        return ends(stated.limit)[0] + float(np.quantile(overshoot, stated.confidence, method="higher"))

    def moments(self, resource: int, part: Ints, count: Floats, chosen: Floats | None) -> tuple[Floats, Floats]:
        """Estimates roughly the mean and the variance of each lot's use, to steer a search."""
        chosen = np.full(len(part), np.nan) if chosen is None else chosen
        means, variances = np.empty((2, len(part)))
        for each in np.unique(part).tolist():
            checkpoint()
            at = np.flatnonzero(part == each)
            uses = self._uses(resource, each, count[at], chosen[at], _MOMENT_DRAWS)
            means[at], variances[at] = uses.mean(axis=1), uses.var(axis=1)
        return means, variances

    def _uses(self, resource: int, part: int, count: Floats, chosen: Floats, draws: int) -> Floats:
        """Gives one part's use of a resource, by count and draw."""
        pricing, data = self.pricing, self.pricing.data[part]
        keys = [key for key in pricing.keys(resource) if isinstance(data.get(key), Normal | Uniform)]
        drawn = {key: self._sample(part, key, data[key], draws) for key in keys}
        parts, shape = np.full(len(count), part), (len(count), draws)
        if not drawn:
            return np.broadcast_to(pricing.use(resource, parts, count, chosen).high[:, None], shape)
        if pricing.formulas[resource] is None:
            return count[:, None] * drawn[keys[0]]
        uses = []
        for corner in pricing.corners(resource, parts, count, chosen):
            inputs = {name: values[:, None] for name, values in corner.items()} | drawn
            flat = {name: np.broadcast_to(values, shape).ravel() for name, values in inputs.items()}
            try:
                uses.append(pricing.apply(resource, np.broadcast_to(part, len(count) * draws), flat).reshape(shape))
            except InputError as error:
                hint = f", for a random draw of {' or '.join(keys)}: narrow its spread, or guard it with max()"
                raise InputError(replace(error.faults[0], cause=error.faults[0].cause + hint)) from None
        return np.max(uses, axis=0)

    def _sample(self, part: int, key: str, quantity: Quantity, draws: int) -> Floats:
        if draws <= _FIRST_LOOK:
            return self._first_draws(part, key, quantity, _FIRST_LOOK)[:draws]
        if draws > DRAWS:  # too many to keep
            return self._draw(part, key, quantity, draws)
        return self._draws(part, key, quantity, DRAWS)[:draws]

    def _draw(self, part: int, key: str, quantity: Quantity, draws: int) -> Floats:
        rng = np.random.default_rng([self.seed, part + 1, zlib.crc32(key.encode())])
        if isinstance(quantity, Normal):
            return rng.normal(*quantity.normal, draws)
        assert isinstance(quantity, Uniform)
        return rng.uniform(*quantity.uniform, draws)


def standard_error(probability: float, draws: int) -> float:
    return math.sqrt(probability * (1 - probability) / draws)
