"""A project's objective, tie-breaks and limits as measures."""

import math
from dataclasses import replace
from statistics import NormalDist

from core.model.faults import InputError, fault_at
from core.model.project import MAXIMISING, Objective, Project
from core.model.quantities import ends, variance
from core.problem.measures import LIMIT_TOLERANCE, Columns, Curve, Limit, Measure, with_tolerance

# The share of the worst and of the best case in a ranked figure.
CASE_SHARES = {"centre": (0.5, 0.5), "worst": (1.0, 0.0), "best": (0.0, 1.0)}


def annuity(project: Project, years: float | None = None) -> float:
    """Gives the present worth of 1 a year over so many years, by default the whole life."""
    years, rate = (project.goal.life_years or 0) if years is None else years, project.goal.discount_rate
    exponent = -years * math.log1p(rate)
    if exponent > 200:
        raise InputError(fault_at(project, ("goal", "discount_rate"), "is so far below 0 that the costs overflow"))
    return -math.expm1(exponent) / rate if rate else years


def price_resource(project: Project) -> int | None:
    """Gives the index of the goal's resource, or else of the first, or None if there are no resources."""
    names = [resource.name for resource in project.resources]
    return names.index(project.goal.resource) if project.goal.resource in names else 0 if names else None


def ownership_terms(project: Project, columns: Columns, case: int) -> dict[str, Measure]:
    goal, worth, price = project.goal, annuity(project), price_resource(project)
    assert goal.life_years and project.yearly_downtime_cost is not None and columns.extra and price is not None
    purchase = Measure.of(columns, columns.uses[price][case])
    failure = Measure.curved(columns, Curve("failure", columns.hazard[case], 1))
    return {
        "purchase": purchase,
        "replacement": Measure.of(columns, columns.extra[case]) * (worth * project.kind.wear_factor(goal)),
        "downtime": failure * (worth * project.yearly_downtime_cost),
        "maintenance": replace(purchase * 0, constant=worth * goal.maintenance_cost_per_year),
    }


def objective_in_case(project: Project, columns: Columns, objective: Objective, case: int) -> Measure:
    """Gives an objective in one case as a measure to minimise: reliability as a hazard, a benefit negated."""
    price = price_resource(project)
    if objective in MAXIMISING:
        return Measure.of(columns, columns.hazard[case])
    if objective == "min_resource":
        assert price is not None
        return Measure.of(columns, columns.uses[price][case])
    if objective == "min_ownership_cost":
        first, *others = ownership_terms(project, columns, case).values()
        return sum(others, first)
    assert columns.extra
    return Measure.of(columns, columns.extra[case])


def ranked(project: Project, columns: Columns, objective: Objective) -> Measure:
    worst, best = (objective_in_case(project, columns, objective, case) for case in (0, 1))
    ranking = project.goal.interval_ranking
    if ranking != "centre" or worst.same_as(best):
        return best if ranking == "best" else worst
    if objective in MAXIMISING:
        worst, best = (Measure.curved(columns, Curve("failure", column, 1)) for column in columns.hazard)
    return (worst + best) * 0.5


def ranking(project: Project, columns: Columns, objective: Objective) -> tuple[Measure, ...]:
    """Gives the objective's measure, and then those that break ties between equally good designs."""
    measures = [ranked(project, columns, objective)]
    worst, best = (objective_in_case(project, columns, objective, case) for case in (0, 1))
    if not worst.same_as(best):
        # With the ranked figure fixed, the other end alone says which range is narrower.
        measures.append(best * -1 if project.goal.interval_ranking == "worst" else worst)
    if objective not in MAXIMISING:
        measures += (ranked(project, columns, each) for each in project.kind.tie_breaks)
    if project.resources and objective != "min_resource":
        measures.append(ranked(project, columns, "min_resource"))
    return tuple(measures)


def resource_limit(project: Project, columns: Columns, index: int, is_simulated: bool) -> Limit:
    """Gives a resource's limit in closed form: on the worst mean, plus the deviations that the confidence needs."""
    resource, spread = project.resources[index], columns.variances[index]
    assert resource.limit is not None
    need = Measure.of(columns, columns.drawn_means[index] or columns.uses[index].worst)
    z = NormalDist().inv_cdf(resource.confidence)
    if spread is None:
        need = replace(need, constant=z * math.sqrt(variance(resource.limit)))
    elif z > 0:
        need += Measure.curved(columns, Curve("deviation", spread, z, variance(resource.limit)))
    return Limit(index, need, with_tolerance(ends(resource.limit)[0]), is_simulated)


def floor_limits(floor: float | None, columns: Columns) -> tuple[Limit, ...]:
    allowed = 1 if floor is None else (1 - floor) * (1 + LIMIT_TOLERANCE) + 2e-16
    return (Limit(None, Measure.of(columns, columns.hazard.worst), -math.log1p(-allowed)),) if allowed < 1 else ()
