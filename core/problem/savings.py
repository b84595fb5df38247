"""The money that replacing one component saves, year by year."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise

from core.model.base import LARGEST_NUMBER
from core.model.project import Challenger, Component, Project
from core.model.quantities import Hazard, Weibull
from core.problem.goals import annuity

_HORIZON = 1000  # years; what a life holds beyond it counts as one span, so that a mistyped life cannot hang


@dataclass(frozen=True)
class Savings:
    """The savings from one replacement. A Weibull hazard changes with age, so each year has its own mean hazards."""

    project: Project
    life_years: float
    energy_saved: float  # a year
    failure_cost: float
    old_hazard: Hazard
    old_age: float
    new_hazard: Hazard

    @classmethod
    def of(cls, project: Project, old: Component, new: Challenger) -> "Savings | None":
        """Gives None where the savings overflow, or without the costs and the life that only `max_savings` needs."""
        years, hazard = project.goal.life_years, old.failures_per_year
        if years is None or hazard is None or old.failure_cost is None or old.energy_cost_per_year is None:
            return None
        energy = new.energy_saving * old.energy_cost_per_year
        savings = cls(project, years, energy, old.failure_cost, hazard, old.age_years, new.failures_per_year)
        return savings if abs(savings.yearly_mean) <= LARGEST_NUMBER else None

    @property
    def yearly_mean(self) -> float:
        return self._yearly(0, self.life_years)

    def present_worth(self) -> float:
        """Gives the savings over the life, with each year's discounted to today."""
        whole_life = annuity(self.project)  # refuses a discount rate that overflows
        if self._is_steady:
            return self.yearly_mean * whole_life
        return sum(
            self._yearly(start, end) * annuity(self.project, end - start) * self._discount(start)
            for start, end in _years(0, self.life_years)
        )

    def payback_years(self, price: float) -> float | None:
        """Gives the years until the undiscounted savings reach the price, even after the life, or None if never."""
        owed = max(price, 0)
        spans = chain(_years(0, self.life_years), _years(self.life_years, _HORIZON))
        for start, end in [(0, math.inf)] if self._is_steady else spans:
            yearly = self._yearly(start, end)
            if yearly > 0 and owed / yearly < math.inf and owed <= yearly * (end - start):
                return start + owed / yearly
            owed -= yearly * (end - start)
        return None

    @property
    def _is_steady(self) -> bool:
        return not (isinstance(self.old_hazard, Weibull) or isinstance(self.new_hazard, Weibull))

    def _discount(self, years: float) -> float:
        return math.exp(-years * math.log1p(self.project.goal.discount_rate))

    def _yearly(self, start: float, end: float) -> float:
        old = _mean_hazard(self.old_hazard, self.old_age + start, end - start)
        return self.energy_saved + (old - _mean_hazard(self.new_hazard, start, end - start)) * self.failure_cost


def _years(start: float, end: float) -> Iterator[tuple[float, float]]:
    """Cuts a stretch of time at each whole year."""
    whole = range(math.floor(start) + 1, min(math.ceil(end), _HORIZON + 1))
    return pairwise(chain([start], whole, [end]) if start < end else ())


def _mean_hazard(hazard: Hazard, age: float, years: float) -> float:
    if isinstance(hazard, Weibull):
        return (hazard.weibull.cumulative_hazard(age + years) - hazard.weibull.cumulative_hazard(age)) / years
    return hazard
