"""Random projects with reliabilities to choose, and their optimum by fitting every count vector."""

import copy
import math
from itertools import count, product

import numpy as np
from scipy.optimize import minimize
from support import block_reference, reference

import core
from core.problem.compiler import compile_project

LAWS = [
    "a * (1 - r)^-0.5 * x",
    "a * asin(r)^2 * 4 * x",
    "a * (-1 / log(r))^0.8 * (x + exp(x / 4)) / 3",
    "a * 6 * r * x",
    "a * x * (2 + 4 * r + sin(40 * r))",
    "a * x * (3 + 3 * r - 2 * exp(-((r - 0.83) * 300)^2))",
    "a * x * max(1, tan(1.5 * r), 9 * abs(r - 0.6))",
]


def choice_project(rng, slots=3):
    numbers = count(1)

    def leaf():
        chosen = {"choose": [rng.choice([0.5, 0.7]), rng.choice([0.95, 0.99, 0.9999])]}
        number = next(numbers)
        reliability = chosen if number == 1 or rng.random() < 0.8 else rng.choice([0.8, 0.9, {"interval": [0.8, 0.9]}])
        part = {"name": "P", "reliability": reliability, "data": {"a": rng.uniform(1, 5), "weight": rng.randint(1, 5)}}
        standby = {"redundancy": "standby", "switch": 0.95}
        shared = {"common_cause": 0.05}
        settings = rng.choice([{}, {}, {}, {"needed": 2}, standby, shared, standby | shared])
        return {"name": f"B{number}", "max": 3, "parts": [part], **settings}

    blocks = [leaf() for _ in range(slots)]
    for _ in range(rng.randint(0, 2)):
        size = rng.randint(2, len(blocks)) if len(blocks) > 1 else 1
        group = {
            "name": f"G{next(numbers)}",
            "blocks": blocks[:size],
            "arrangement": rng.choice(["parallel", "parallel", "series"]),
        }
        blocks = [group | {"blocks_needed": rng.randint(1, max(size - 1, 1))}, *blocks[size:]]
    objective = rng.choice(["max_reliability", "max_reliability", "min_resource", "min_ownership_cost"])
    goal = {"objective": objective, "life_years": 5, "downtime_cost_per_year": rng.choice([20, 300])}
    resources = [{"name": "cost", "formula": rng.choice(LAWS)}, {"name": "weight"}]
    project = {"format": "ninefold", "goal": goal, "resources": resources, "system": {"name": "S", "blocks": blocks}}
    model = scored(project, [2] * slots, [0.85] * slots)
    resources[1]["limit"] = model["used"][1] * rng.uniform(1, 1.3)
    if objective == "max_reliability" or rng.random() < 0.3:
        resources[0]["limit"] = model["used"][0] * rng.uniform(1, 1.3)
    if objective == "min_resource":
        goal["min_reliability"] = max(1 - model["unreliability"] * 1.6, 0.05)
    return project


def leaves(block):
    return [leaf for child in block["blocks"] for leaf in leaves(child)] if "blocks" in block else [block]


def scored(project, counts, reliabilities):
    fixed = copy.deepcopy(project)
    for block, units, r in zip(leaves(fixed["system"]), counts, reliabilities, strict=True):
        block["min"] = block["max"] = units
        if block_reference.form(block["parts"][0]["reliability"])[0] == "choose":
            block["parts"][0]["reliability"] = float(r)
    (design,) = reference.every_design(fixed)
    return design


def best_of_a_dense_grid(project, points):
    """Infinite if none of it keeps the limits."""
    problem = compile_project(core.Project.from_dict(project))
    best, slots = math.inf, len(problem.slot_names)
    shares = np.indices([points] * slots).reshape(slots, -1).T / (points - 1)
    for rows in map(np.array, product(*map(problem.options.rows, range(slots)))):
        low, high = problem.choice_ranges[:, rows]
        totals = problem.totals(np.tile(rows, (len(shares), 1)), low + shares * (high - low))
        best = problem.objective(totals).min(where=problem.within_limits(totals), initial=best)
    return float(problem.figure(best)) if best < math.inf else best


def assert_bounds_hold(project, points=30, seconds=20):
    result = core.solve(core.Project.from_dict(project), time_limit=seconds, explain=False)
    best = best_of_a_dense_grid(project, points)
    assert all(step.bound is None or step.bound <= best for step in result.progress)
    if result.status == "optimal":
        assert result.gap <= 1e-6
        assert result.progress[-1].best <= best * (1 + 1e-6)
    assert result.status != "infeasible" or best == math.inf
    assert result.bound is not None or not result.has_design
    return result


def best_by_fitting_everything(project, starts=3):
    blocks, rng, best = leaves(project["system"]), np.random.default_rng(0), math.inf
    forms = [block_reference.form(block["parts"][0]["reliability"]) for block in blocks]
    low, high = np.array([value if kind == "choose" else (0.9, 0.9) for kind, value in forms]).T
    cost_limit, floor = project["resources"][0].get("limit"), project["goal"].get("min_reliability")
    for counts in product(*(range(block.get("needed", 1), block["max"] + 1) for block in blocks)):
        seen = {}

        def at(r, counts=counts, seen=seen):
            if (key := tuple(np.clip(r, low, high))) not in seen:
                seen[key] = scored(project, counts, key)
            return seen[key]

        if at(low)["used"][1] > project["resources"][1]["limit"]:
            continue
        constraints = []
        if cost_limit:
            constraints.append({"type": "ineq", "fun": lambda r, at=at: 1 - at(r)["worst_used"][0] / cost_limit})
        if floor:
            constraints.append(
                {"type": "ineq", "fun": lambda r, at=at: math.log((1 - floor) / at(r)["worst_unreliability"])}
            )
        for start in rng.uniform(low, high, (starts, len(blocks))):
            bounds = list(zip(low, high, strict=True))
            minimize(
                lambda r, at=at: math.log(at(r)["value"]),
                start,
                method="SLSQP",
                bounds=bounds,
                constraints=constraints,
                tol=1e-12,
            )
        best = min([best, *(design["value"] for design in seen.values() if design["feasible"])])
    return best
