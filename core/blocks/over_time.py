"""The hazards of filled blocks at any times, with no repair. Times are the last axis of each array."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from core.blocks import redundancy
from core.blocks.expectation import DEAD_UNIT
from core.blocks.life_sums import LifeSums
from core.blocks.lives import failure_rates
from core.blocks.mixtures import mixture_over_time
from core.blocks.tails import normal_tails
from core.model.project import Block
from core.model.quantities import AgeingLife, Gamma, GammaLife, Reliability, Weibull
from core.support.arrays import Floats, to_hazard
from core.support.interruption import checkpoint

Renewals = Callable[[Floats], tuple[Floats, Floats]]  # by n and time: that n lives have ended, and that they have not


class Filling(NamedTuple):
    block: Block
    lots: dict[str, tuple[int, Reliability]]  # by part
    standby: bool

    def renewals(self) -> Renewals | None:
        """Gives the law of the sums of lives for ageing units on standby, and otherwise None.

        Raises `ArithmeticError` where they cannot be worked out.
        """
        count, reliability = next(iter(self.lots.values()))
        if not (self.standby and count > 1 and isinstance(reliability, AgeingLife)):
            return None
        ((_, life),) = reliability
        return partial(_gamma_sums, life, count) if isinstance(life, GammaLife) else LifeSums.at_all_times(life, count)


class BlocksOverTime:
    def __init__(self, fillings: Sequence[Filling], renewals: dict[int, Renewals], mission: float, case: int) -> None:
        self.fillings, self.renewals, self.mission, self.case = fillings, renewals, mission, case
        self.mixed = [number for number, filling in enumerate(fillings) if len(filling.lots) > 1]
        rows, self.lives = [], []
        for block, lots, standby in fillings:
            name, (count, life) = next(iter(lots.items()))
            needed = block.needed_of(next(part for part in block.parts if part.name == name))
            rows.append((max(count, needed), standby, needed, *redundancy.settings_of(block)))
            self.lives.append(life)
        self.figures = np.array(rows, dtype=float).reshape(-1, 7).T
        self.ageing: dict[type, list[int]] = {}
        for number, life in enumerate(self.lives):
            if isinstance(life, AgeingLife):
                self.ageing.setdefault(type(life), []).append(number)
        self.rates = np.array([failure_rates(life, mission)[case] for life in self.lives])

    def hazards(self, hours: Floats) -> Floats:
        """Gives each filled block's hazard at each time. The times must be above 0."""
        with np.errstate(over="ignore"):
            units = np.minimum(self.rates[:, None] * hours, DEAD_UNIT)
            for numbers in self.ageing.values():
                checkpoint()
                units[numbers] = _ageing_units([self.lives[number] for number in numbers], hours)
            count, standby, needed, beta, switch, once, dormancy = np.repeat(self.figures, len(hours), axis=1)
            missions = np.tile(hours / self.mission, len(units))
            switch = np.where(once, switch**missions, switch)
            chances = redundancy.like_units(units.ravel(), count, standby > 0, (needed, beta, switch, once, dormancy))
            hazards = to_hazard(*chances).reshape(units.shape)
            for number in self.mixed:
                checkpoint()
                hazards[number] = self._mixture(self.fillings[number], hours)
            for number, renewals in self.renewals.items():
                checkpoint()
                hazards[number] = self._relay(self.fillings[number].block, renewals, hours, units[number])
        return hazards

    def _unit(self, life: Reliability, hours: Floats) -> Floats:
        if not isinstance(life, AgeingLife):
            return np.minimum(failure_rates(life, self.mission)[self.case] * hours, DEAD_UNIT)
        return _ageing_units([life], hours)[0]

    def _mixture(self, filling: Filling, hours: Floats) -> Floats:
        lots = [filling.lots.get(part.name, (0, 1.0)) for part in filling.block.candidates]
        units = np.array([self._unit(life, hours) for _, life in lots])
        return mixture_over_time(filling.block, np.array([count for count, _ in lots]), units)

    def _relay(self, block: Block, renewals: Renewals, hours: Floats, unit_hazards: Floats) -> Floats:
        """Gives the hazard over time of ageing units on standby.

        The block lasts for n lives where its nth changeover is the first to fail, or there is no nth.
        """
        ended, lasting = renewals(hours)
        changeovers = np.arange(len(ended))[:, None]
        if block.switching == "once":
            reached = np.where(changeovers, block.switch ** (hours / self.mission), 1)
        else:
            reached = block.switch**changeovers
        last = -np.diff(reached, axis=0, append=0)
        works, fails = (last * lasting).sum(axis=0), (last * ended).sum(axis=0)
        return to_hazard(*redundancy.with_common_cause(works, fails, block.common_cause * unit_hazards))


def _ageing_units(lives: Sequence[Any], hours: Floats) -> Floats:
    """Gives the hazards by life and time, for lives that are all Weibull, all gamma or all lognormal."""
    if isinstance(lives[0], Weibull):
        figures = [(life.weibull.location, life.weibull.shape, life.weibull.scale) for life in lives]
        location, shape, scale = np.array(figures, dtype=float).T[:, :, None]
        with np.errstate(divide="ignore"):
            return np.minimum(np.exp(shape * (np.log(np.maximum(hours - location, 0)) - np.log(scale))), DEAD_UNIT)
    if isinstance(lives[0], Gamma):
        ended, lasting = np.concatenate([_gamma_sums(life.gamma, 1, hours) for life in lives], axis=1)
        return to_hazard(lasting, ended, DEAD_UNIT)
    median, sigma = np.array([(life.lognormal.median, life.lognormal.sigma) for life in lives]).T[:, :, None]
    return to_hazard(*normal_tails((np.log(median) - np.log(hours)) / sigma), DEAD_UNIT)


def _gamma_sums(life: GammaLife, most: int, hours: Floats) -> tuple[Floats, Floats]:
    from scipy.special import gammainc, gammaincc

    shapes = life.shape * np.arange(1, most + 1)[:, None]
    ended, lasting = (np.asarray(tail(shapes, life.rate * hours), dtype=float) for tail in (gammainc, gammaincc))
    return ended, lasting
