"""Small random trains, networks and mixtures, and a check of every route to a proof upon them."""

import math
from itertools import count

from support import reference
from support.agreement import assert_best
from support.random_plants import plant_project
from support.random_projects import redundancy_project
from support.routes import ROUTES, ran, solved_by


def _leaf(rng, name, parts, most):
    def part(number):
        data = {"cost": round(rng.uniform(1, 10), 1), "weight": round(rng.uniform(1, 10), 1)}
        return {"name": f"P{number}", "reliability": round(rng.uniform(0.6, 0.98), 2), "data": data}

    return {"name": name, "max": most, "parts": [*map(part, range(parts))]}


def _trains(rng):
    trains, length = rng.choice([(2, 2), (2, 3), (3, 2), (4, 2)])
    sizes = [(2, 2), (1, 3), (2, 1)] if trains * length < 5 else [(1, 2), (2, 1)]
    each = [
        {"name": f"T{t}", "blocks": [_leaf(rng, f"T{t}B{b}", *rng.choice(sizes)) for b in range(length)]}
        for t in range(trains)
    ]
    return {"arrangement": "parallel", "blocks_needed": rng.randint(1, trains - 1), "blocks": each}


def _nested_trains(rng):
    """Blocks may stay empty, so whole trains can have no effect at the design where a bound touches."""
    names = (f"B{number}" for number in count())

    def train(length):
        return [_leaf(rng, next(names), 1, rng.choice([1, 2])) | {"min": rng.choice([0, 0, 1])} for _ in range(length)]

    def pair(first, second):
        trains = [{"name": next(names), "blocks": blocks} for blocks in (first, second)]
        return {"name": next(names), "arrangement": "parallel", "blocks": trains}

    return pair([*train(1), pair(train(2), train(1))], train(2))


def _series(rng):
    blocks = [_leaf(rng, f"B{number}", *rng.choice([(1, 2), (2, 1), (1, 3)])) for number in range(6)]
    if rng.random() < 0.4:  # like blocks tie
        blocks = [blocks[number % 2] | {"name": f"B{number}"} for number in range(6)]
    return {"blocks": blocks}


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


def _groups(rng):
    names = (f"B{number}" for number in count())

    def train(length):
        blocks = [_leaf(rng, next(names), *rng.choice([(1, 2), (2, 1)])) for _ in range(length)]
        return {"name": next(names), "blocks": blocks}

    def vote(trains, needed):
        return {"name": next(names), "arrangement": "parallel", "blocks_needed": needed, "blocks": trains}

    other = rng.choice([vote([train(2), train(2)], 1), vote([train(2), train(1), train(1)], 2), train(1)])
    return {"blocks": [train(rng.randint(2, 3)) | {"copies": [1, 3]}, other, _leaf(rng, next(names), 1, 2)]}


SHAPES = {shape.__name__[1:]: shape for shape in (_trains, _nested_trains, _series, _groups, _network, _mixtures)}


def _parts(block):
    return [*block.get("parts", []), *(part for child in block.get("blocks", []) for part in _parts(child))]


def shaped_project(rng, shape=None, with_intervals=0.3):
    """Two in three are plain shapes with limits that bind, and the others have any feature at all."""
    if shape is None and rng.random() < 1 / 3:
        return rng.choice([redundancy_project, plant_project])(rng, most_designs=300)
    system = {"name": "S"} | SHAPES[shape or rng.choice(list(SHAPES))](rng)
    for part in {id(part): part for part in _parts(system)}.values() if rng.random() < with_intervals else ():
        r = part["reliability"]
        part["reliability"] = {"interval": [r - rng.uniform(0, 0.2), r + rng.uniform(0, 0.02)]}
    resources = [{"name": "cost"}, {"name": "weight"}]
    project = {"format": "ninefold", "goal": {"objective": "max_reliability"}, "resources": resources, "system": system}
    model = rng.choice(reference.every_design(project))
    for resource, used in zip(resources, model["used"], strict=True):
        resource["limit"] = round(used * rng.choice([0.9, 1, 1.1]), 1)
    floor = max(round(1 - model["worst_unreliability"], 4) - 1e-4, 0)
    ownership = {
        "objective": "min_ownership_cost",
        "life_years": 5,
        "downtime_cost_per_year": rng.choice([30, 100, 1000]),
    }
    project["goal"] = rng.choice(
        [project["goal"]] * 2 + [{"objective": "min_resource", "min_reliability": floor}, ownership]
    )
    return project


def assert_proved_by_routes(project, names=ROUTES, may_stop=False):
    """Holds each route's answer, and every bound on its way, against trying every design. Says which did run."""
    designs, reached = reference.every_design(project), {}
    least = min((design["value"] for design in designs if design["feasible"]), default=math.inf)
    sign = -1 if project.get("study") == "replacement" else 1
    for name in names:
        result = solved_by(ROUTES[name], project, seconds=2 if may_stop else 20)
        if not (result.stopped and may_stop):
            assert_best(project, designs, result)
        bounds = [sign * step.bound for step in result.progress if step.bound is not None]
        assert max(bounds, default=-math.inf) <= least + 1e-9 * abs(least) + 1e-15, name
        reached[f"{name}: out of time" if result.stopped else name] = ran(ROUTES[name].method, result)
    return reached
