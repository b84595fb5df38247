"""The reliability of any number of units of any part, in the block where it stands."""

from collections.abc import Sequence

import numpy as np

from core.blocks import redundancy
from core.blocks.arrays import Bools, Floats, Ints, to_chances, to_hazard
from core.blocks.expectation import DEAD_UNIT, hazards_and_weights
from core.blocks.lives import unit_chances
from core.blocks.renewal import failures_at_least
from core.model.faults import InputError, Place, fault_at
from core.model.project import Block, Project
from core.model.quantities import (
    Choose,
    Gamma,
    Normal,
    Uniform,
    Weibull,
)

WORST, BEST = 0, 1


class Survival:
    """Parts are numbered through the whole project. One whose reliability is a choice stands at its highest."""

    def __init__(self, project: Project, blocks: Sequence[Block], part_places: Sequence[Place]) -> None:
        hours = project.mission_hours or 0
        stated = [part.reliability for block in blocks for part in block.parts if part.reliability is not None]
        chances = np.array([unit_chances(reliability, hours) for reliability in stated]).T
        self.stated: Floats = chances[:2]
        self.hazard = to_hazard(chances[:2], chances[2:], DEAD_UNIT)
        self.has_intervals = bool((self.stated[WORST] != self.stated[BEST]).any())

        owner = np.repeat(np.arange(len(blocks)), [len(block.parts) for block in blocks])
        settings = [(b.needed, b.common_cause, b.switch, b.switching == "once") for b in blocks]
        self._settings: Floats = np.array(settings, dtype=float)[owner].T

        self.choices: dict[int, tuple[float, float]] = {}
        self._random: dict[int, tuple[Floats, Floats]] = {}
        self._renewals: dict[int, Floats] = {}
        for part, reliability in enumerate(stated):
            if type(reliability) is float:
                continue
            block = blocks[owner[part]]
            if isinstance(reliability, Choose):
                self.choices[part] = reliability.choose
            elif isinstance(reliability, Normal | Uniform):
                self._random[part] = hazards_and_weights(reliability)
            elif isinstance(reliability, Weibull | Gamma) and block.redundancy != "active":
                life = reliability.weibull if isinstance(reliability, Weibull) else reliability.gamma
                try:
                    at_least = failures_at_least(life, hours, max(block.most_units, 1))
                except ArithmeticError as error:
                    raise InputError(fault_at(project, (*part_places[part], "reliability"), str(error))) from None
                once = block.switching == "once"
                self._renewals[part] = to_hazard(
                    *redundancy.renewal_standby(at_least, self.stated[WORST, part], block.switch, once)
                )

    def draws(self, part: int, case: int) -> tuple[Floats, Floats]:
        """The unit's possible hazards with their weights: just one, unless it is random."""
        return self._random.get(part) or (self.hazard[case, part : part + 1], np.ones(1))

    def units(self) -> tuple[Floats, Floats]:
        """One unit's reliability and unreliability, each by case and part."""
        works, fails = self.stated.copy(), -np.expm1(-self.hazard)
        for part, (hazards, weights) in self._random.items():
            works[:, part], fails[:, part] = (chances @ weights for chances in to_chances(hazards))
        return works, fails

    def block_hazard(
        self, case: int, part: Ints, count: Floats, standby: Bools, chosen: Floats | None = None
    ) -> Floats:
        """`chosen` is each unit's reliability where that is a decision, and NaN elsewhere."""
        unit = self.hazard[case, part]
        if chosen is not None:
            unit = np.where(np.isnan(chosen), unit, to_hazard(chosen, 1 - chosen, DEAD_UNIT))
        hazard = to_hazard(*self._chances(unit, part, count, standby))
        for special, (units, weights) in self._random.items():
            at = np.flatnonzero(part == special)
            each = np.repeat(at, len(units))
            works, fails = self._chances(np.tile(units, len(at)), part[each], count[each], standby[each])
            hazard[at] = to_hazard(works.reshape(-1, len(units)) @ weights, fails.reshape(-1, len(units)) @ weights)
        for special, by_count in self._renewals.items():
            at = np.flatnonzero((part == special) & standby & (count > 1))
            below = count[at].astype(np.intp)
            share = count[at] - below
            hazard[at] = by_count[below - 1] ** (1 - share) * by_count[np.minimum(below, len(by_count) - 1)] ** share
        return hazard

    def _chances(self, unit: Floats, part: Ints, count: Floats, standby: Bools) -> tuple[Floats, Floats]:
        needed, common_cause, switch, once = (setting[part] for setting in self._settings)
        works, fails = redundancy.active(unit, count, needed, np.where(standby, 0, common_cause))
        # With no spare there is nothing to switch to, and the active formula holds.
        at = np.flatnonzero(standby & (count > needed))
        if len(at):
            works[at], fails[at] = redundancy.standby(unit[at], count[at], needed[at], switch[at], once[at] > 0)
        return works, fails
