"""Monte Carlo search for projects with a chance constraint that only simulation can judge.

A normal approximation steers the search, and is shifted until it agrees with the draws at the design that it gives.
Then the designs that would be better are judged on the draws themselves: all of them, or else the near ones.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from core.model.quantities import variance
from core.problem.enumeration import all_designs
from core.problem.measures import Limit
from core.problem.problem import Design
from core.solvers.heuristics.local_search import neighbours
from core.solvers.methods import Method
from core.solvers.search import Search
from core.support.arrays import Bools, Floats, Ints

_SHIFTS = 10
_MOST_LISTED = 3_000_000


def solve(search: Search, closed_form: Callable[[Search], None]) -> None:
    problem = search.problem
    search.note(Method.MONTE_CARLO)
    _steer(search, closed_form)
    if problem.has_choices or search.proved:
        return
    if problem.count_designs() <= _MOST_LISTED:
        _judge(search, all_designs(problem))
        search.proved = search.best is None
        return
    rng = np.random.default_rng(search.seed)
    while search.best and _judge(search, map(problem.express, neighbours(problem, search.best.rows, rng))):
        search.step += 1


def _steer(search: Search, closed_form: Callable[[Search], None]) -> None:
    problem = search.problem
    certain = tuple(limit for limit in problem.limits if not limit.is_simulated)
    caps = {limit: limit.cap for limit in problem.limits if limit.is_simulated}
    seen: list[float] = []
    for shift in range(_SHIFTS):
        steering = (Limit(limit.resource, limit.measure, cap) for limit, cap in caps.items())
        design = _best(search, closed_form, (*certain, *steering))
        if design is None and shift == 0:
            # Whatever needs least shows how far off the approximation is, or that nothing fits in any case.
            frugal = search.aside(replace(problem, ranking=(next(iter(caps)).measure,), limits=certain)).run(
                closed_form
            )
            design, search.proved = frugal.best, frugal.proved and frugal.best is None
        if design is None:
            return
        search.step += 1
        search.offer_design(design)
        totals = problem.totals_of(design)
        value = float(problem.objective(totals))
        if search.best and any(abs(value - before) <= 1e-6 * abs(value) for before in seen):
            return
        seen.append(value)
        for limit in caps:
            assert limit.resource is not None
            room = limit.cap - problem.simulator.required(limit.resource, problem.order(design))
            caps[limit] = float(limit.measure(totals)) + room - 1e-6 * shift * abs(limit.cap)


def _best(search: Search, closed_form: Callable[[Search], None], limits: tuple[Limit, ...]) -> Design | None:
    aside = search.aside(replace(search.problem, limits=limits)).run(closed_form)
    if aside.stopped and aside.best:
        search.offer_design(aside.best)
    search.checkpoint()
    return aside.best


def _judge(search: Search, batches: Iterator[Ints]) -> bool:
    improved = False
    for rows in batches:
        search.checkpoint()
        totals = search.problem.totals(rows)
        hopeful = _not_hopeless(search, totals)
        improved |= search.offer(rows[hopeful], totals=totals[hopeful])
    return improved


def _not_hopeless(search: Search, totals: Floats) -> Bools:
    """Says which designs might keep the simulated limits, by Cantelli's inequality with a margin for error."""
    problem, hopeful = search.problem, np.ones(len(totals), dtype=bool)
    for limit in problem.limits:
        if limit.is_simulated and limit.resource is not None:
            resource, spread = problem.project.resources[limit.resource], problem.columns.variances[limit.resource]
            deviation = np.sqrt(variance(resource.limit or 0.0) + (0 if spread is None else totals[:, spread]))
            leeway = 1.3 * np.sqrt((1 - resource.confidence) / resource.confidence) + 0.3
            hopeful &= totals @ limit.measure.weights <= limit.cap + leeway * deviation
    return hopeful
