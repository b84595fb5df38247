"""Small random trains, networks and mixtures, and the ways to force each method of proof upon them."""

import math
from contextlib import ExitStack, contextmanager
from unittest import mock

from support import reference
from support.agreement import assert_best
from support.random_plants import plant_project
from support.random_projects import redundancy_project

import core
from core.problem import mixing
from core.solvers.exact import route, skeleton, trains
from core.solvers.exact.networks import depth_first
from core.solvers.knapsack import label_setting
from core.solvers.presolve import pareto_aggregation

_UNFOLDED = (pareto_aggregation, "_most_pairs", lambda *_: 0)
_BY_TRAINS = (route, "_suits_trains", lambda _: True)
_BY_BRANCHING = (skeleton, "_LONG", math.inf)
_FROM_BOTH_ENDS = [(label_setting, "_WORTH_COMPLETING", 0), (label_setting, "_BLIND", math.inf)]
METHODS = {
    "reduction and sifted mixtures": [(mixing, "_FEW", 0)],
    "trains": [_UNFOLDED, _BY_TRAINS],
    "trains, split often": [
        (pareto_aggregation, "_most_pairs", lambda *_: 900),
        _BY_TRAINS,
        (trains, "_LISTING_WORK", 1),
        (trains, "_STEPS_TO_A_CLIMB", 5),
    ],
    "trains, from both ends": [_UNFOLDED, _BY_TRAINS, *_FROM_BOTH_ENDS],
    "branching": [_UNFOLDED, _BY_BRANCHING],
    "tangents": [_UNFOLDED, _BY_BRANCHING, (depth_first, "_WORK_ALONE", 0), (depth_first, "_BEAM", 0)],
}


@contextmanager
def forcing(method):
    with ExitStack() as stack:
        for module, name, value in METHODS[method]:
            stack.enter_context(mock.patch.object(module, name, value))
        yield


def _leaf(rng, name, parts, most):
    def part(number):
        data = {"cost": round(rng.uniform(1, 10), 1), "weight": round(rng.uniform(1, 10), 1)}
        return {"name": f"P{number}", "reliability": round(rng.uniform(0.6, 0.98), 2), "data": data}

    return {"name": name, "max": most, "parts": [*map(part, range(parts))]}


def _trains(rng):
    count, length = rng.choice([(2, 2), (2, 3), (3, 2), (4, 2)])
    sizes = [(2, 2), (1, 3), (2, 1)] if count * length < 5 else [(1, 2), (2, 1)]
    each = [
        {"name": f"T{t}", "blocks": [_leaf(rng, f"T{t}B{b}", *rng.choice(sizes)) for b in range(length)]}
        for t in range(count)
    ]
    return {"arrangement": "parallel", "blocks_needed": rng.randint(1, count - 1), "blocks": each}


def _network(rng):
    names = [f"N{number}" for number in range(rng.randint(4, 7))]
    links = {(rng.choice(["in", *names[:at]]), name) for at, name in enumerate(names)}
    links |= {(name, rng.choice([*names[at + 1 :], "out"])) for at, name in enumerate(names)}
    links |= {tuple(rng.sample(names, 2)) for _ in range(rng.randint(0, 3))}
    blocks = [_leaf(rng, name, *rng.choice([(1, 2), (2, 1), (1, 3)])) for name in names]
    return {"arrangement": "network", "links": sorted(map(list, links)), "blocks": blocks}


def _mixtures(rng):
    first = _leaf(rng, "A", rng.randint(3, 4), 4) | {"mix": True, "min": rng.randint(1, 3), "needed": rng.randint(1, 2)}
    return {"blocks": [first | {"min": max(first["min"], first["needed"])}, _leaf(rng, "B", 2, 3) | {"mix": True}]}


def shaped_project(rng):
    """Half are plain shapes with limits that bind, and half have any feature at all."""
    if rng.random() < 0.5:
        return rng.choice([redundancy_project, plant_project])(rng, most_designs=300)
    system = {"name": "S"} | rng.choice([_trains, _network, _mixtures])(rng)
    resources = [{"name": "cost"}, {"name": "weight"}]
    project = {"format": "ninefold", "goal": {"objective": "max_reliability"}, "resources": resources, "system": system}
    model = rng.choice(reference.every_design(project))
    for resource, used in zip(resources, model["used"], strict=True):
        resource["limit"] = round(used * rng.choice([0.9, 1, 1.1]), 1)
    if rng.random() < 0.4:
        project["goal"] = {"objective": "min_resource", "min_reliability": round(1 - model["unreliability"], 4) - 1e-4}
    return project


def assert_proved_by_every_method(project):
    designs = reference.every_design(project)
    least = min((design["value"] for design in designs if design["feasible"]), default=math.inf)
    for method in METHODS:
        with forcing(method), mock.patch.object(core.solvers.search.Search, "raise_bound", _checked(least)):
            assert_best(project, designs, core.solve(core.Project.from_dict(project), "exact", explain=False))


def _checked(least):
    """Bounds of a side question, which has fewer tie-breaks, are of another figure."""
    raise_bound = core.solvers.search.Search.raise_bound

    def checked(search, bound):
        if len(search.problem.ranking) == len(search.problem.aiming_at(search.problem.project.objective).ranking):
            held = min(bound, search.value)
            assert not math.isfinite(held) or search.problem.figure(held) <= least + 1e-9 * abs(least) + 1e-15
        raise_bound(search, bound)

    return checked
