"""The linear problem at sizes where its designs meet in the middle, against trying every design."""

import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.routes import MEETING, ROUTES, Route, assert_often, listener_for, nothing

from core.solvers.knapsack.column_generation import relax
from core.solvers.knapsack.problem import Knapsack
from core.solvers.knapsack.range_search import Grid
from core.solvers.knapsack.widening import list_designs, solve_knapsack
from core.solvers.methods import Method
from core.solvers.parameters import Parameters
from core.support.arrays import offsets

seeds = st.integers(0, 2**32).map(np.random.default_rng)


def random_knapsack(rng):
    """With real, whole or repeated numbers, uses of either sign and of any scale, and a cap that may be nearly met."""
    sizes, caps = rng.choice([1, 2, 2, 2, 3], rng.integers(4, 12)), rng.integers(8)
    uses = rng.uniform(rng.choice([1, -3]), 9, (caps, sizes.sum())).round(rng.choice([0, 1, 9]))
    cost = (rng.uniform(0, rng.choice([0.01, 1, 9]), sizes.sum()) + 9 - uses.sum(axis=0) / max(caps, 1)).round(
        rng.choice([0, 9])
    )
    uses *= 2.0 ** rng.integers(-30, 30, (caps, 1))
    start = offsets(sizes)
    some_design = uses[:, start[:-1] + rng.integers(sizes)].sum(axis=1)
    limits = some_design + np.abs(uses).max(axis=1) * rng.choice([1e-9, 0.3141593, -0.1234567])
    return Knapsack(start, np.vstack([cost, uses]), limits, 0, np.arange(sizes.sum()))


def feasible_designs(knapsack):
    picks = np.array(list(product(*map(range, knapsack.start, knapsack.start[1:]))))
    return picks[(knapsack.uses[:, picks].sum(axis=2) <= knapsack.caps[:, None]).all(axis=0)]


@pytest.mark.parametrize("name", ["dominance", "batches", "many multipliers", "from both ends"])
def test_the_optimum_is_found_and_no_bound_passes_it(name):
    def check(rng):
        knapsack, bounds = random_knapsack(np.random.default_rng(rng.getrandbits(32))), []
        least = knapsack.cost[feasible_designs(knapsack)].sum(axis=1).min(initial=math.inf)
        relaxation, listener = relax(knapsack, nothing), listener_for(ROUTES[name], bounded=bounds.append)
        optima = solve_knapsack(knapsack, relaxation, math.inf, listener) if relaxation.bound < math.inf else []
        costs = [knapsack.cost[picks].sum() for picks in optima]
        assert min(costs, default=math.inf) == pytest.approx(least, rel=1e-10)
        assert all((knapsack.uses[:, picks].sum(axis=1) <= knapsack.caps).all() for picks in optima)
        assert max([relaxation.bound, *bounds]) <= least + 1e-9
        return {name: ROUTES[name].method in listener.search.methods}

    assert_often(check, times=10)


def test_every_design_under_a_cutoff_is_listed_or_beaten_by_one_that_is():
    def check(rng):
        knapsack, listed = random_knapsack(np.random.default_rng(rng.getrandbits(32))), []
        designs = feasible_designs(knapsack)
        if not len(designs):
            return {}
        costs, size = knapsack.cost[designs].sum(axis=1), rng.choice([5, 4000])
        cutoff = np.quantile(costs, rng.uniform(0, 0.3)) + 1e-7
        parameters = Parameters(**MEETING, few_labels=math.inf, pairs_to_meet=1e9, batch_sizes=(size, size))
        route = Route(Method.MEETING_IN_THE_MIDDLE, parameters)
        listener = listener_for(route, cutoff=cutoff, found=lambda picks: listed.extend(picks.tolist()))
        list_designs(knapsack, relax(knapsack, nothing), listener, math.inf)
        found, wanted = set(map(tuple, listed)), set(map(tuple, designs[costs <= cutoff].tolist()))
        assert found <= wanted
        rivals = knapsack.values[:, list(found)]  # by row, design and stage
        for picks in wanted - found:
            assert (rivals <= knapsack.values[:, None, picks]).all(axis=(0, 2)).any()
        return {"from both ends": route.method in listener.search.methods}

    assert_often(check, times=10)


@given(seeds)
def test_a_grid_misses_no_point_of_a_box_and_gives_none_twice(rng):
    axes, scale = rng.integers(1, 6), 10.0 ** rng.integers(-20, 20)
    points = (rng.normal(size=(axes, 200)) * rng.choice([0, 1, 3], (axes, 1))).round(rng.choice([0, 9])) * scale
    low = points[:, :40] - rng.choice([0, 0.2, 2, -1], (axes, 40)) * scale
    high = points[:, :40] + rng.choice([0, 0.2, 2], (axes, 40)) * scale
    grid = Grid(points, rng.choice([0.7, 3]) * scale)
    pairs = list(zip(*grid.pairs(grid.runs_within(low, high)), strict=True))
    inside = ((low[:, :, None] <= points[:, None]) & (points[:, None] <= high[:, :, None])).all(axis=0)
    assert len(set(pairs)) == len(pairs)
    assert set(zip(*inside.nonzero(), strict=True)) <= set(pairs)
