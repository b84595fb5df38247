"""The tallies of a redundancy study's options."""

from collections.abc import Sequence
from itertools import count

import numpy as np

from core.blocks.arrays import NEVER, Bools, Floats, Ints
from core.blocks.mixtures import mixture_hazards
from core.model.project import Block
from core.problem.goals import price_resource
from core.problem.measures import Cases, Columns
from core.problem.options import NO_PART, Options
from core.problem.pricing import Pricing
from core.problem.simulation import Simulator, needs_draws
from core.problem.survival import Survival


def lay_out_columns(pricing: Pricing, hazard_intervals: bool, with_extra: bool) -> Columns:
    numbers = count()

    def cases(differ: bool) -> Cases:
        worst = next(numbers)
        return Cases(worst, next(numbers) if differ else worst)

    resources = range(len(pricing.project.resources))
    hazard = cases(hazard_intervals)
    uses = tuple(cases(pricing.has_intervals(resource)) for resource in resources)
    variances = tuple(next(numbers) if pricing.is_random(resource) else None for resource in resources)
    drawn_means = tuple(
        next(numbers) if formula and needs_draws(pricing, resource) and pricing.is_random(resource) else None
        for resource, formula in enumerate(pricing.formulas)
    )
    price = price_resource(pricing.project)
    extra = cases(hazard_intervals or pricing.has_intervals(price)) if with_extra and price is not None else None
    return Columns(next(numbers), hazard, uses, variances, drawn_means, extra)


def use_tallies(columns: Columns, pricing: Pricing, part: Ints, count: Floats, chosen: Floats | None = None) -> Floats:
    tallies = np.zeros((len(part), columns.count), order="F")
    for resource, (cases, spread) in enumerate(zip(columns.uses, columns.variances, strict=True)):
        use = pricing.use(resource, part, count, chosen)
        tallies[:, cases.worst], tallies[:, cases.best] = use.high, use.low
        if spread is not None:
            tallies[:, spread] = use.variance
        if (mean := columns.drawn_means[resource]) is not None:
            tallies[:, mean], tallies[:, spread] = Simulator(pricing, seed=0).moments(resource, part, count, chosen)
    return tallies


class BlockTallies:
    def __init__(self, columns: Columns, pricing: Pricing, survival: Survival) -> None:
        self.columns, self.pricing, self.survival = columns, pricing, survival
        self._price = price_resource(pricing.project)

    def of_units(self, part: Ints, count: Floats, standby: Bools, chosen: Floats | None = None) -> Floats:
        """For blocks of one part each."""
        tallies = use_tallies(self.columns, self.pricing, part, count, chosen)
        for case, column in enumerate(self.columns.hazard.distinct):
            tallies[:, column] = self.survival.block_hazard(case, part, count, standby, chosen)
        return self._with_replacement(tallies)

    def of_options(self, options: Options, blocks: Sequence[Block]) -> Floats:
        tallies = np.zeros((len(options.part), self.columns.count), order="F")
        tallies[:, list(self.columns.hazard)] = NEVER
        rows = np.flatnonzero(options.part != NO_PART)
        tallies[rows] = self.of_units(options.part[rows], options.count[rows].astype(float), options.standby[rows])
        for slot, mixtures in options.mixtures.items():
            parts = range(options.first_part[slot], options.first_part[slot + 1])
            tallies[options.start[slot] + 1 : options.start[slot + 1]] = self._of_mixtures(
                mixtures, parts, blocks[slot].needed
            )
        return tallies

    def _of_mixtures(self, mixtures: Ints, parts: range, needed: int) -> Floats:
        tallies = np.zeros((len(mixtures), self.columns.count))
        for part, counts in zip(parts, mixtures.T, strict=True):
            used = np.flatnonzero(np.bincount(counts)[1:]) + 1
            by_count = np.zeros((counts.max(initial=0) + 1, self.columns.count))
            by_count[used] = use_tallies(self.columns, self.pricing, np.full(len(used), part), used.astype(float))
            tallies += by_count[counts]
        for case, column in enumerate(self.columns.hazard.distinct):
            tallies[:, column] = mixture_hazards(mixtures, [self.survival.draws(part, case) for part in parts], needed)
        return self._with_replacement(tallies)

    def _with_replacement(self, tallies: Floats) -> Floats:
        columns = self.columns
        if columns.extra and self._price is not None:
            for case, column in enumerate(columns.extra.distinct):
                tallies[:, column] = tallies[:, columns.hazard[case]] * tallies[:, columns.uses[self._price][case]]
        return tallies
