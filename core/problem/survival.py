"""The reliability of any number of units of any part, in the block where it stands."""

import numpy as np

from core.blocks import redundancy
from core.blocks.expectation import DEAD_UNIT, hazards_and_weights
from core.blocks.lives import unit_chances
from core.blocks.mixtures import Draws
from core.blocks.renewal import failures_at_least
from core.model.faults import InputError, fault_at
from core.model.quantities import AgeingLife, Choose, Normal, Uniform
from core.problem.catalogue import Catalogue, Lots
from core.problem.pricing import Pricing
from core.support.arrays import Bools, Floats, Ints, to_chances, to_hazard, true_at
from core.support.interruption import checkpoint

WORST, BEST = 0, 1


def mission_chances(catalogue: Catalogue) -> Floats:
    """Gives each part's reliability in each case, then its unreliability. One to choose stands at its highest."""
    hours = catalogue.project.mission_hours or 0
    stated = np.array([each if type(each) is float else 0.0 for each in catalogue.reliabilities])
    chances = np.array([stated, stated, 1 - stated, 1 - stated])
    for part in catalogue.with_laws:
        chances[:, part] = unit_chances(catalogue.reliabilities[part] or 0.0, hours)
    return chances


class Survival:
    """How blocks behave on one mission with no repair."""

    def __init__(self, catalogue: Catalogue, pricing: Pricing, chances: Floats) -> None:
        self.stated: Floats = chances[:2]
        self.hazard = to_hazard(chances[:2], chances[2:], DEAD_UNIT)
        self.has_intervals = self.wear_has_intervals = bool((self.hazard[WORST] != self.hazard[BEST]).any())
        self._settings: Floats = np.concatenate([[catalogue.needed], catalogue.settings(redundancy.settings_of)])
        self.choices: dict[int, tuple[float, float]] = {}
        self._random: dict[int, Draws] = {}
        self._renewals: dict[int, Floats] = {}
        for number in catalogue.with_laws:
            checkpoint()
            block, reliability = catalogue.blocks[catalogue.owner[number]], catalogue.reliabilities[number]
            if isinstance(reliability, Choose):
                self.choices[number] = reliability.choose
            elif isinstance(reliability, Normal | Uniform):
                self._random[number] = hazards_and_weights(reliability)
            elif isinstance(reliability, AgeingLife) and block.redundancy != "active":
                hours, once = catalogue.project.mission_hours or 0, block.switching == "once"
                try:
                    at_least = failures_at_least(reliability, hours, max(block.most_units, 1))
                except ArithmeticError as error:
                    raise catalogue.part_refusal(number, "reliability", str(error)) from None
                alone = redundancy.renewal_standby(at_least, self.stated[WORST, number], block.switch, once)
                counts = np.arange(1.0, len(at_least) + 1)
                shared = redundancy.shared_hazard(self.hazard[WORST, number], counts, block.common_cause)
                self._renewals[number] = to_hazard(*redundancy.with_common_cause(*alone, shared))
        if catalogue.project.has_ownership:
            self._refuse_dead_parts(pricing)

    def _refuse_dead_parts(self, pricing: Pricing) -> None:
        dead = [part for part, (low, _) in self.choices.items() if low == 0] + true_at(self.units()[0][WORST] == 0)
        cause = "a reliability of 0 has no finite replacement cost, so the ownership cost cannot be worked out"
        if dead:
            raise InputError(*(fault_at(pricing.project, (*pricing.place_of(n), "reliability"), cause) for n in dead))

    def draws(self, part: int, case: int) -> Draws:
        return self._random.get(part) or (self.hazard[case, part : part + 1], np.ones(1))

    def units(self) -> tuple[Floats, Floats]:
        works, fails = self.stated.copy(), -np.expm1(-self.hazard)
        for part, (hazards, weights) in self._random.items():
            works[:, part], fails[:, part] = (chances @ weights for chances in to_chances(hazards))
        return works, fails

    def of_lots(self, lots: Lots, prices: Floats) -> tuple[Floats, Floats]:
        hazards = np.array([self._hazard(case, lots) for case in range(1 + self.has_intervals)])
        return hazards, hazards * prices

    def refuse_too_large(self, lots: Lots) -> None:
        """Refuses nothing, since on a mission any number of like units is quick to work out."""

    def wear_of_mixtures(self, mixtures: Ints, parts: range, hazards: Floats, prices: Floats) -> Floats:
        return hazards * prices

    def _hazard(self, case: int, lots: Lots) -> Floats:
        part, count, standby, chosen = lots.part, lots.units, lots.standby, lots.chosen
        unit = self.hazard[case, part]
        if chosen is not None:
            unit = np.where(np.isnan(chosen), unit, to_hazard(chosen, 1 - chosen, DEAD_UNIT))
        hazard = to_hazard(*self._chances(unit, part, count, standby))
        for special, (units, weights) in self._random.items():
            checkpoint()
            at = np.flatnonzero(part == special)
            each = np.repeat(at, len(units))
            works, fails = self._chances(np.tile(units, len(at)), part[each], count[each], standby[each])
            hazard[at] = to_hazard(works.reshape(-1, len(units)) @ weights, fails.reshape(-1, len(units)) @ weights)
        for special, by_count in self._renewals.items():
            checkpoint()
            at = np.flatnonzero((part == special) & standby & (count > 1))
            below = count[at].astype(np.intp)
            share = count[at] - below
            hazard[at] = by_count[below - 1] ** (1 - share) * by_count[np.minimum(below, len(by_count) - 1)] ** share
        return hazard

    def _chances(self, unit: Floats, part: Ints, count: Floats, standby: Bools) -> tuple[Floats, Floats]:
        return redundancy.like_units(unit, count, standby, list(self._settings.take(part, axis=1)))
