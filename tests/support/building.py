"""Short ways to state a project."""

import json
import random

from hypothesis import strategies

import core
import resources

generators = strategies.integers(0, 2**32).map(random.Random)


def example_data(name):
    return json.loads(resources.example_path(name).read_text(encoding="utf-8"))


def example(name):
    return core.load(resources.example_path(name))


def block(name, reliability=0.9, cost=1, data=None, **settings):
    return {
        "name": name,
        "parts": [{"name": f"{name} unit", "reliability": reliability, "data": data or {"cost": cost}}],
        **settings,
    }


def repaired(name, mtbf=1000, mttr=10, lead_hours=0, cost=1, **settings):
    made = block(name, mtbf if isinstance(mtbf, dict) else {"mtbf": mtbf}, cost, **settings)
    made["parts"][0] |= {"mttr": mttr, "lead_hours": lead_hours}
    return made


def sized(made, demand, capacity):
    return made | {"demand": demand, "parts": [made["parts"][0] | {"capacity": capacity}]}


def plant_data(*blocks, **settings):
    return project_data(*blocks, **{"study": "availability", "goal": {"objective": "max_availability"}} | settings)


def plant(*blocks, **settings):
    return core.Project.from_dict(plant_data(*blocks, **settings))


def project_data(*blocks, limit=None, goal=None, system=None, resource=None, **top):
    cost = {"name": "cost"} | ({} if limit is None else {"limit": limit}) | (resource or {})
    return {
        "format": "ninefold",
        "version": 1,
        "goal": goal or {"objective": "max_reliability"},
        "resources": [cost],
        "system": {"name": "System", "blocks": list(blocks)} | (system or {}),
    } | top


def project(*blocks, **settings):
    return core.Project.from_dict(project_data(*blocks, **settings))


def counts(result):
    return tuple(line.count for line in result.design)


def grid_network(side, **settings):
    """Neighbours feed each other; the left edge is fed, and the right edge feeds out."""
    cells = [(row, column) for row in range(side) for column in range(side)]
    names = {cell: f"N{cell[0]}{'.' * (side > 10)}{cell[1]}" for cell in cells}
    links = [[names[a], names[b]] for a in cells for b in cells if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1]
    links += [link for row in range(side) for link in (["in", names[row, 0]], [names[row, side - 1], "out"])]
    blocks = [block(names[cell], 0.6 + 0.03 * (7 * n % 11), 1 + 5 * n % 4, **settings) for n, cell in enumerate(cells)]
    return blocks, {"arrangement": "network", "links": links}
