"""A replacement study as a problem, and what each challenger brings."""

import math

import numpy as np

from core.model.base import LARGEST_NUMBER
from core.model.faults import Fault, InputError, fault_at
from core.model.project import Challenger, Component, Project
from core.model.quantities import Weibull
from core.problem.catalogue import Lots
from core.problem.goals import price_resource
from core.problem.measures import Columns
from core.problem.pricing import Pricing
from core.problem.problem import Problem
from core.problem.savings import Savings
from core.problem.tallies import use_tallies
from core.support.arrays import Floats, true_at


class ReplacementProblem(Problem):
    """A problem with no system: a slot is a component, its empty row keeps it, and the objective is a benefit."""

    def describe_row(self, row: int, with_block: bool = False) -> str:
        return self.part_names[self.options.part[row]] if self.options.count[row] else "keep"

    def list_row(self, row: int) -> str:
        return self.describe_row(row)

    def headline(self, totals: Floats) -> dict[str, Floats]:
        return {"Benefit": self.figure(self.objective(totals))}

    def merit(self, totals: Floats) -> Floats:
        return self.objective(totals)

    def figure(self, value: Floats | float) -> Floats:
        return 0.0 - np.asarray(value)


def _savings_worth(project: Project, component: Component, challenger: Challenger) -> float:
    savings = Savings.of(project, component, challenger)
    return math.nan if savings is None else savings.present_worth()


def challenger_tallies(project: Project, columns: Columns, pricing: Pricing) -> Floats:
    pairs = [(component, challenger) for component in project.components for challenger in component.challengers]
    tallies = use_tallies(columns, pricing, Lots.plain(np.arange(len(pairs)), np.ones(len(pairs))))
    price = price_resource(project)
    assert price is not None and columns.extra
    prices = tallies[:, list(columns.uses[price])]
    if project.objective == "max_savings":
        gains = np.array([_savings_worth(project, *pair) for pair in pairs], dtype=float)
        benefits = gains[:, None] - prices
    else:
        _refuse_free_challengers(project, pricing, prices)
        gains = np.array([_present_hazard(old) + new.energy_saving for old, new in pairs], dtype=float)
        benefits = gains[:, None] + 1 / prices
    for part in true_at(~(np.abs(gains) <= LARGEST_NUMBER)):
        place = (*pricing.place_of(part)[:2], "failures_per_year")
        raise InputError(fault_at(project, place, "the hazard is infinite, or overflows, at this age"))
    tallies[:, list(columns.extra)] = -benefits
    return tallies


def _refuse_free_challengers(project: Project, pricing: Pricing, prices: Floats) -> None:
    name = project.goal.resource
    faults: list[Fault] = [
        fault_at(project, (*pricing.place_of(part), "data", name), "must be above 0, since max_score divides by it")
        for part in true_at(prices.min(axis=1) < 1 / LARGEST_NUMBER)
    ]
    if faults:
        raise InputError(*faults)


def _present_hazard(component: Component) -> float:
    hazard = component.failures_per_year
    if isinstance(hazard, Weibull):
        return hazard.weibull.hazard(component.age_years)
    return math.nan if hazard is None else hazard
