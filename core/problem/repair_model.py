"""The availability of any number of units of any part, in the block where it stands."""

import numpy as np

from core.blocks import repair
from core.blocks.lives import failure_rates
from core.blocks.mixtures import Draws
from core.model.project import MOST_UNITS
from core.model.quantities import HOURS_PER_YEAR, ends
from core.problem.catalogue import Catalogue, Lots
from core.problem.goals import price_resource
from core.problem.pricing import Pricing
from core.support.arrays import Floats, Ints, to_chances, to_hazard, true_at

MOST_CHAIN_WIDTH = 300  # units and stock together
MOST_CHAIN_WORK = 1e11  # in one block: the sum over its fillings of units x (units + stock)^3
_LARGEST_RATE = 1e12
_BATCH = 100_000


class RepairModel:
    """How blocks behave in the long run, with repair. Arrays by part have the two cases as their first axis."""

    def __init__(self, catalogue: Catalogue, pricing: Pricing, _: Floats) -> None:
        project, parts = catalogue.project, catalogue.parts
        self.catalogue, self.choices = catalogue, dict[int, tuple[float, float]]()
        self.rate = np.array([failure_rates(part.reliability or 0.0, project.mission_hours) for part in parts]).T
        for part in true_at(~(self.rate[0] < _LARGEST_RATE)):
            raise catalogue.part_refusal(part, "reliability", "gives a mean life too short to work with")
        self.repair_hours = np.array([ends(part.mttr or 0.0)[::-1] for part in parts]).T
        self.lead_hours = np.array([ends(part.lead_hours)[::-1] for part in parts]).T
        self.repair_cost = _repair_costs(catalogue, pricing)
        self.hazard = repair.lone_hazards(self.rate, self.repair_hours, self.lead_hours)
        self.has_intervals = any((worst != best).any() for worst, best in self._inputs)
        self.wear_has_intervals = self.has_intervals or bool((self.repair_cost[0] != self.repair_cost[1]).any())
        self._settings = catalogue.settings(
            lambda b: (
                b.crews or MOST_UNITS + 1,
                b.dormancy,
                b.switch,
                np.nan if b.changeover_hours is None else b.changeover_hours,
                b.common_cause,
            )
        )

    @property
    def _inputs(self) -> tuple[Floats, Floats, Floats]:
        return self.rate, self.repair_hours, self.lead_hours

    def draws(self, part: int, case: int) -> Draws:
        return repair.lone_draws(self.hazard[case, part : part + 1])[0]

    def units(self) -> tuple[Floats, Floats]:
        return to_chances(self.hazard)

    def of_lots(self, lots: Lots, prices: Floats) -> tuple[Floats, Floats]:
        runs = [self.long_run(case, lots) for case in range(1 + self.has_intervals)]
        failures = np.array([run.failures for run in runs]) * HOURS_PER_YEAR
        return np.array([to_hazard(run.up, run.down) for run in runs]), failures * self.repair_cost[:, lots.part]

    def wear_of_mixtures(self, mixtures: Ints, parts: range, hazards: Floats, prices: Floats) -> Floats:
        yearly = HOURS_PER_YEAR * self.rate * self.units()[0] * self.repair_cost
        return yearly[:, parts] @ mixtures.T

    def _like_units(self, case: int, lots: Lots) -> repair.LikeUnits:
        catalogue, part = self.catalogue, lots.part
        rate, repair_hours, lead_hours = (values[case, part] for values in self._inputs)
        crews, dormancy, switch, changeover, common_cause = self._settings[:, part]
        return repair.LikeUnits(
            units=lots.units.astype(np.intp),
            needed=catalogue.needed[part],
            stock=lots.stock,
            crews=crews.astype(np.intp),
            standby=lots.standby,
            rate=rate,
            repair_hours=repair_hours,
            lead_hours=lead_hours,
            dormancy=dormancy,
            switch=switch,
            changeover_hours=np.where(np.isnan(changeover), repair_hours, changeover),
            common_cause=common_cause,
        )

    def long_run(self, case: int, lots: Lots) -> repair.LongRun:
        run = repair.long_run(self._like_units(case, lots))
        for lot in true_at(~np.isfinite(run).all(axis=0)):
            cause = "its life, repair time and lead time are too far apart to work out: are they all in hours?"
            raise self.catalogue.part_refusal(int(lots.part[lot]), "mttr", cause)
        return run

    def worst_outages(self, slots: Ints, lots: Lots) -> Floats:
        """Gives each slot's outages per hour in the worst case, for one design's bill of materials."""
        catalogue, outages = self.catalogue, np.zeros(len(self.catalogue.blocks))
        is_alone = np.bincount(slots)[slots] == 1
        alone = Lots(lots.part[is_alone], lots.units[is_alone], lots.standby[is_alone], lots.stock[is_alone])
        outages[slots[is_alone]] = self.long_run(0, alone).outages
        for slot in np.unique(slots[~is_alone]):
            parts = catalogue.parts_of(slot)
            mixture = np.zeros(len(parts), dtype=np.intp)
            mixture[lots.part[slots == slot] - parts.start] = lots.units[slots == slot]
            rates, hazards = self.rate[0, parts], self.hazard[0, parts]
            outages[slot] = repair.mixture_outages(catalogue.blocks[slot], mixture, rates, hazards)
        return outages

    def refuse_too_large(self, lots: Lots) -> None:
        work = np.zeros(len(self.catalogue.blocks))
        for start in range(0, len(lots.part), _BATCH):
            at = slice(start, start + _BATCH)
            some = Lots(lots.part[at], lots.units[at], lots.standby[at], lots.stock[at])
            chains, slots = self._like_units(0, some).chains, self.catalogue.owner[some.part]
            too_wide = chains.tracks_orders & (chains.units + chains.stock > MOST_CHAIN_WIDTH)
            work += np.bincount(slots, np.where(too_wide, np.inf, chains.work), len(work))
        for slot in true_at(work > MOST_CHAIN_WORK):
            cause = "its repair chains are too large to work out: lower its max or its max_stock, or split it"
            raise self.catalogue.refusal(slot, cause)


def _repair_costs(catalogue: Catalogue, pricing: Pricing) -> Floats:
    project, parts = catalogue.project, catalogue.parts
    costs = np.array([ends(part.repair_cost or 0.0)[::-1] for part in parts]).T
    if project.has_ownership and (price := price_resource(project)) is not None:
        unstated = np.flatnonzero([part.repair_cost is None for part in parts])
        use = pricing.use(price, unstated, np.ones(len(unstated)))
        costs[:, unstated] = project.goal.replacement_factor * np.array([use.high, use.low])
    return costs
