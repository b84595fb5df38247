"""Each bound and pruning rule by itself, against every design. A search can hide a fault in one by luck."""

import math
from itertools import product

import numpy as np
import pytest
from support.building import project
from support.routes import ROUTES, assert_often, listener_for, nothing
from support.shapes import shaped_project

import core
from core.problem.compiler import compile_project
from core.problem.enumeration import all_designs
from core.solvers.exact.decomposition.groups import PricedGroup
from core.solvers.exact.skeleton import Skeleton, ways
from core.solvers.exact.trains import TrainSearch
from core.solvers.knapsack.column_generation import reduced_costs, relax
from core.solvers.knapsack.label_setting import LabelSetting
from core.solvers.knapsack.problem import Knapsack
from core.solvers.knapsack.widening import list_designs, solve_knapsack
from core.solvers.linearisation.tangents import Tangent
from core.solvers.methods import Method
from core.solvers.presolve.pareto_aggregation import Aggregator
from core.solvers.search import Search


def unlimited_group(rng, shapes):
    """Gives a system that is one group, and all of its designs."""
    data = shaped_project(rng, rng.choice(shapes), with_intervals=0.7)
    if "copies" in (first := data["system"]["blocks"][0]):
        data["system"] = first
    if data["goal"].pop("min_reliability", None) is not None:
        data["goal"]["objective"] = "max_reliability"
    problem = compile_project(
        core.Project.from_dict(data | {"resources": [{"name": "cost"}, {"name": "weight", "limit": 1e6}]})
    )
    return problem, np.concatenate(list(all_designs(problem)))


def test_a_tangent_touches_its_base_and_passes_no_design():
    def check(rng):
        problem, designs = unlimited_group(rng, ["trains", "nested_trains", "network"])
        hazards = problem.tallies[designs, problem.columns.hazard.worst]
        true, slots = problem.structure.hazard(hazards.T), np.arange(designs.shape[1])
        has_empty_blocks = False
        for base in (rng.randrange(len(designs)) for _ in range(8)):
            tangent = Tangent(problem.structure, hazards[base], np.ones(len(slots)))
            bounds = tangent.terms(slots, hazards).sum(axis=1) + tangent.constant
            assert (bounds <= true * (1 + 1e-9)).all()
            assert true[base] > 20 or bounds[base] == pytest.approx(true[base], rel=1e-6)
            has_empty_blocks |= true[base] < 20 and (hazards[base] > 700).sum() > 1
        return {"empty blocks": has_empty_blocks}

    assert_often(check, share=0.3)


@pytest.mark.parametrize("name", ["groups", "groups, trains in pieces"])
def test_a_priced_group_lists_or_dominates_every_design_within_the_gap(name):
    def check(rng):
        problem, designs = unlimited_group(rng, ["trains", "nested_trains", "groups"])
        search, totals = Search(problem, parameters=ROUTES[name].parameters), problem.totals(designs)
        group, hazards = PricedGroup.of(problem.structure, Aggregator(problem, search)), list(problem.columns.hazard)
        measures = (problem.objective, *(limit.measure for limit in problem.limits))
        prices = sum(rng.uniform(0.2, 1) * measure.weights for measure in measures)
        prices[hazards] = [
            10 ** rng.uniform(1, 3) * problem.objective.directions().get(column, 0) for column in hazards
        ]
        group.suggest(prices * [10 ** rng.uniform(-2, 2) for _ in prices])
        costs = totals @ prices
        group.complete(prices, None)
        assert group.cheapest(prices)[0] == pytest.approx(costs.min(), rel=1e-10)
        gap = np.sort(costs)[min(rng.choice([3, 10, 40]), len(costs) - 1)] - costs.min()
        group.complete(prices, gap)
        listed = group.stage().tallies
        for wanted in totals[costs <= costs.min() + gap]:
            assert np.all([measure(listed) <= measure(wanted) * (1 + 1e-9) for measure in measures], axis=0).any()
        return {name: name == "groups" or Method.TRAINS_IN_PIECES in search.methods}

    assert_often(check, share=0.4)


def test_the_least_priced_cost_heeds_the_best_case_as_well_as_the_worst():
    """The bold part is dearer, and worse in the worst case. The sure one is better than either, and far dearer."""
    kinds = {"plain": ([0.7, 0.7], 1), "bold": ([0.6, 0.99], 2), "sure": ([0.995, 0.995], 4)}
    parts = [
        {"name": name, "reliability": {"interval": ends}, "data": {"cost": cost}}
        for name, (ends, cost) in kinds.items()
    ]
    trains = [{"name": t, "blocks": [{"name": t + b, "max": 1, "parts": parts} for b in "XY"]} for t in "TU"]
    problem = compile_project(project(*trains, system={"arrangement": "parallel"}))
    group = PricedGroup.of(
        problem.structure, Aggregator(problem, Search(problem, parameters=ROUTES["groups"].parameters))
    )
    prices = np.array([1.0, 60, 1])  # of the worst hazard, the best, and the cost
    group.suggest(np.array([0.0, 0, 1]))
    group.complete(prices, None)
    assert group.cheapest(prices)[0] == pytest.approx(
        (problem.totals(np.concatenate(list(all_designs(problem)))) @ prices).min()
    )


def test_the_knapsack_of_a_box_of_trains_admits_each_design_in_it_at_no_more_than_its_value():
    def check(rng):
        problem, _ = unlimited_group(rng, ["trains"])
        aggregator = Aggregator(problem, Search(problem, parameters=ROUTES["trains"].parameters))
        skeleton = Skeleton(next(ways(aggregator, aggregator.top)), problem)
        trains = TrainSearch(aggregator.search, aggregator, [])
        node, picks = trains.root(skeleton), np.array([*map(rng.randrange, skeleton.start, skeleton.start[1:])])
        totals, walls = node.space.tallies[picks].sum(axis=0), node.space.columns.ravel()
        for column in walls:
            node.box.low[column], node.box.high[column] = totals[column] * np.array(
                [rng.uniform(0.3, 1), rng.uniform(1, 1.1)]
            )
        node.base, node.walls = np.clip(node.base, node.box.low, node.box.high), tuple(walls)
        knapsack = trains.linearised(node).knapsack
        assert np.isin(picks, knapsack.origin).all()
        cost, *uses = knapsack.priced[:, np.searchsorted(knapsack.origin, picks)].sum(axis=1)
        assert (uses <= knapsack.caps).all()
        value = problem.objective(problem.totals(skeleton.designs(picks[None])))[0]
        assert max(cost + trains.constant, node.bound) <= value * (1 + 1e-9)
        return {"long trains": skeleton.is_long.any()}

    assert_often(check, share=0.3)


def test_sifting_keeps_a_match_for_every_mixture():
    def check(rng):
        parts = [
            {
                "name": f"P{n}",
                "reliability": rng.uniform(0.5, 0.99),
                "capacity": rng.randint(2, 9),
                "data": {"cost": rng.uniform(1, 9)},
            }
            for n in range(5)
        ]
        subject = project({"name": "A", "mix": True, "max": 6, "demand": 14, "parts": parts}, limit=99)
        sifted, every = (compile_project(subject, sift_above=most).tallies[1:] for most in (0, math.inf))
        assert (sifted <= every[:, None] * (1 + 1e-9)).all(axis=2).any(axis=1).all()
        return {"sifted": len(sifted) < len(every)}

    assert_often(check, times=20, share=0.5)


def knapsack_with_ties(rng, tie_breaks, guards):
    """Gives it with the sums of every design within its caps. Its costs are small whole numbers."""
    rng, stages = np.random.default_rng(rng.getrandbits(32)), 7
    uses = rng.integers(0, 6, (2, 3 * stages))
    cost = 40 + rng.integers(0, 2, 3 * stages) - uses.sum(axis=0) // 3
    values = np.vstack([cost, uses, rng.integers(0, 9, (tie_breaks + guards, 3 * stages))]).astype(float)
    knapsack = Knapsack(
        np.arange(0, 3 * stages + 1, 3), values, np.full(2, 2.6 * stages), tie_breaks, np.arange(3 * stages)
    )
    sums = values[:, np.array(list(product(range(3), repeat=stages))) + knapsack.start[:-1]].sum(axis=2)
    return knapsack, sums[:, (sums[1:3] <= knapsack.caps[:, None]).all(axis=0)]


@pytest.mark.parametrize("name", ["dominance", "ties last"])
def test_the_design_that_wins_the_tie_breaks_is_among_the_optima(name):
    def check(rng):
        (knapsack, sums), listener = knapsack_with_ties(rng, 2, 0), listener_for(ROUTES[name])
        if not sums.size:
            return {}
        optima = solve_knapsack(knapsack, relax(knapsack, nothing), math.inf, listener)
        found = knapsack.values[:, optima].sum(axis=2)
        assert min(map(tuple, found[[0, 3, 4]].T)) == min(map(tuple, sums[[0, 3, 4]].T))
        return {name: ROUTES[name].method in listener.search.methods}

    assert_often(check, times=10, share=0.6)


def test_guards_keep_every_optimum_and_every_listed_design_that_might_be_the_best():
    def check(rng):
        (knapsack, sums), listed = knapsack_with_ties(rng, 0, 2), []
        if not sums.size:
            return {}
        least, relaxation = sums[0].min(), relax(knapsack, nothing)
        listener = listener_for(ROUTES["dominance"], cutoff=least + 1.5, found=listed.extend)
        list_designs(knapsack, relaxation, listener, math.inf)
        optima = solve_knapsack(knapsack, relaxation, math.inf, listener_for(ROUTES["dominance"]))
        for found, ceiling in ((optima, least), (np.array(listed), least + 1)):
            rivals = knapsack.values[:, found].sum(axis=2)[[0, 3, 4], :, None]
            assert (rivals <= sums[:, sums[0] <= ceiling][[0, 3, 4], None]).all(axis=0).any(axis=0).all()
        return {"dominance": Method.LABEL_DOMINANCE in listener.search.methods}

    assert_often(check, times=10, share=0.3)


def test_a_search_that_finds_nothing_under_its_ceiling_leaves_a_true_bound():
    def check(rng):
        knapsack, _ = knapsack_with_ties(rng, 0, 0)
        costs = knapsack.cost + [rng.uniform(0, 3) for _ in knapsack.cost]
        knapsack = Knapsack(
            knapsack.start, np.vstack([costs, knapsack.uses[:1]]), knapsack.caps[:1], 0, knapsack.origin
        )
        sums = knapsack.values[:, np.array(list(product(range(3), repeat=7))) + knapsack.start[:-1]].sum(axis=2)
        least, relaxation = sums[0].min(where=sums[1] <= knapsack.caps[0], initial=math.inf), relax(knapsack, nothing)
        if not relaxation.bound < least < math.inf:
            return {}
        ceiling = relaxation.bound + rng.uniform(0.5, 1) * (least - relaxation.bound)
        labels = LabelSetting(
            knapsack, relaxation, reduced_costs(knapsack, relaxation), ceiling, listener_for(ROUTES["auto"])
        )
        labels.run(math.inf, None)
        assert labels.beyond <= least + 1e-9
        return {"an option beyond": labels.beyond == relaxation.bound + labels.next_option}

    assert_often(check)
