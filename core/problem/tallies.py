"""The tallies of the options of a study of blocks."""

from itertools import count
from typing import Protocol

import numpy as np

from core.blocks.mixtures import Draws, mixture_hazards
from core.problem.catalogue import Catalogue, Lots
from core.problem.goals import price_resource
from core.problem.measures import Cases, Columns
from core.problem.options import NO_PART, Options
from core.problem.pricing import Pricing
from core.problem.simulation import Simulator, needs_draws
from core.support.arrays import NEVER, Floats, Ints
from core.support.interruption import checkpoint

_BATCH = 50_000  # options, between which compiling can be stopped


class Behaviour(Protocol):
    """The block model of a kind of study. Wear is the tally behind the replacement cost.

    The cases are the first axis of each array, which has just one where they are alike.
    """

    has_intervals: bool
    wear_has_intervals: bool
    choices: dict[int, tuple[float, float]]  # by part: the range of a reliability to choose

    def units(self) -> tuple[Floats, Floats]:
        """Gives the chance that a lone unit of each part works, and the chance that it does not."""

    def draws(self, part: int, case: int) -> Draws:
        """Gives the hazards that a part's unit may have, and their weights. There is one unless it is random."""

    def of_lots(self, lots: Lots, prices: Floats) -> tuple[Floats, Floats]:
        """Gives the hazard and the wear of blocks of one part each."""

    def refuse_too_large(self, lots: Lots) -> None:
        """Raises `InputError` if any of these lots would take too long to work out, before any is begun."""

    def wear_of_mixtures(self, mixtures: Ints, parts: range, hazards: Floats, prices: Floats) -> Floats: ...


def lay_out_columns(pricing: Pricing, hazard_intervals: bool, with_extra: bool, extra_intervals: bool) -> Columns:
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
    extra = cases(extra_intervals or pricing.has_intervals(price)) if with_extra and price is not None else None
    return Columns(next(numbers), hazard, uses, variances, drawn_means, extra)


def use_tallies(columns: Columns, pricing: Pricing, lots: Lots, down_to: Floats | None = None) -> Floats:
    tallies = np.zeros((len(lots.part), columns.count), order="F")
    for resource, (cases, spread) in enumerate(zip(columns.uses, columns.variances, strict=True)):
        checkpoint()
        priced = lots.part, pricing.units(resource, lots), lots.chosen
        use = pricing.use(resource, *priced, down_to)
        tallies[:, cases.worst], tallies[:, cases.best] = use.high, use.low
        if spread is not None:
            tallies[:, spread] = use.variance
        if (mean := columns.drawn_means[resource]) is not None:
            tallies[:, mean], tallies[:, spread] = Simulator(pricing, seed=0).moments(resource, *priced)
    return tallies


class BlockTallies:
    def __init__(self, catalogue: Catalogue, pricing: Pricing, behaviour: Behaviour) -> None:
        self.catalogue, self.pricing, self.behaviour = catalogue, pricing, behaviour
        with_wear = pricing.project.has_ownership
        self.columns = lay_out_columns(pricing, behaviour.has_intervals, with_wear, behaviour.wear_has_intervals)
        self._price = price_resource(pricing.project)
        self.sifted: list[int] = []  # the slots that lack some of their mixtures

    def of_lots(self, lots: Lots) -> Floats:
        """Gives the tallies of one copy of each of these blocks of one part."""
        tallies = use_tallies(self.columns, self.pricing, lots)
        return self._completed(tallies, *self.behaviour.of_lots(lots, self._prices(tallies)))

    def at_least(self, lots: Lots, down_to: Floats) -> Floats:
        """Gives lower bounds on lots' tallies, for every reliability from the chosen one down to `down_to`."""
        tallies = use_tallies(self.columns, self.pricing, lots, down_to)
        prices = self._prices(tallies)
        hazards, wear = self.behaviour.of_lots(lots, prices)
        if self.columns.extra and (prices < 0).any():
            wear = np.minimum(wear, self.behaviour.of_lots(lots._replace(chosen=down_to), prices)[1])
        return self._completed(tallies, hazards, wear)

    def over_copies(self, tallies: Floats, lots: Lots) -> Floats:
        """Gives the tallies of blocks that stand `lots.times` in the system, from those of one copy.

        This is the one rule for it. The hazard is still that of one copy, and the other tallies cover them all. Solvers
        rely on two things: no tally falls as one copy's rises, and each only rises, or only falls, with the times.
        """
        return tallies * np.asarray(lots.times)[..., None] ** self.columns.powers

    def of_options(self, options: Options) -> Floats:
        """Gives the tallies of one copy of every row. A row that counts trains has that number in place of a hazard."""
        tallies = np.zeros((len(options.part), self.columns.count), order="F")
        tallies[:, list(self.columns.hazard)] = np.where(options.count > 0, options.count, NEVER)[:, None]
        rows = (options.part != NO_PART).nonzero()[0]
        self.behaviour.refuse_too_large(options.lots_of_rows(rows))
        for start in range(0, len(rows), _BATCH):
            checkpoint()
            batch = rows[start : start + _BATCH]
            for column, values in zip(tallies.T, self.of_lots(options.lots_of_rows(batch)).T, strict=True):
                column[batch] = values
        for slot, mixtures in options.mixtures.items():
            tallies[options.start[slot] + 1 : options.start[slot + 1]] = self.of_mixtures(slot, mixtures)
        return tallies

    def of_mixtures(self, slot: int, mixtures: Ints) -> Floats:
        block, parts, behaviour = self.catalogue.blocks[slot], self.catalogue.parts_of(slot), self.behaviour
        tallies = np.zeros((len(mixtures), self.columns.count))
        for part, counts in zip(parts, mixtures.T, strict=True):
            checkpoint()
            used = np.flatnonzero(np.bincount(counts)[1:]) + 1
            by_count = np.zeros((counts.max(initial=0) + 1, self.columns.count))
            by_count[used] = use_tallies(self.columns, self.pricing, Lots.plain(np.full(len(used), part), used))
            tallies += by_count[counts]
        draws = ([behaviour.draws(part, case) for part in parts] for case in range(1 + behaviour.has_intervals))
        try:
            hazards = np.array([mixture_hazards(block, mixtures, each) for each in draws])
        except OverflowError:
            cause = "its parts' capacities add up in too many ways: lower its max, drop some parts or turn off mix"
            raise self.catalogue.refusal(slot, cause) from None
        wear = behaviour.wear_of_mixtures(mixtures, parts, hazards, self._prices(tallies))
        return self._completed(tallies, hazards, wear)

    def _prices(self, tallies: Floats) -> Floats:
        return np.zeros((1, 1)) if self._price is None else tallies.T[list(self.columns.uses[self._price])]

    def _completed(self, tallies: Floats, hazards: Floats, wear: Floats) -> Floats:
        for cases, values in ((self.columns.hazard, hazards), (self.columns.extra, wear)):
            if cases:
                tallies[:, cases.worst], tallies[:, cases.best] = values[0], values[-1]
        return tallies
