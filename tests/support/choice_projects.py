"""Random projects with reliabilities to choose, and their optimum by fitting every count vector."""

import copy
import math
from contextlib import suppress
from itertools import count, product

import numpy as np
import pytest
from scipy.optimize import minimize
from support import block_reference, reference
from support.agreement import entry_for, value_of
from support.random_plants import PlantMaker
from support.random_projects import FORMULAS, redundancy_project, some

import core
from core.problem.compiler import compile_project
from core.problem.enumeration import all_designs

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


class _PricedMaker(PlantMaker):
    """Its first resource has a formula in r, and it is fond of modules and of blocks that may stay empty."""

    def __init__(self, rng):
        super().__init__(rng, is_repaired=False)
        self.resources[0]["formula"] = rng.choice([*(law.replace("a * ", "price * ") for law in LAWS), *FORMULAS])
        self.uncertainty |= {key: some(rng, ["interval"], 0.2) for key in ("price", "extra")}
        self.kinds = [kind for kind in self.kinds if kind in ("mtbf", "interval", "fuzzy", "weibull")]

    def units(self):
        block = super().units()
        if self.rng.random() < 0.5:
            block |= {"parts": block["parts"][:1], "max": min(block["max"], block.get("needed", 1) + 1), "min": 0}
        return block


def _parts_in(block):
    own = [] if block.get("mix") or "dormancy" in block else block.get("parts", [])
    return [*own, *(part for child in block.get("blocks", []) for part in _parts_in(child))]


def mixed_choice_project(rng):
    """Any project of a mission, in which up to three of the parts have a reliability to choose."""
    while True:
        project = redundancy_project(rng, most_designs=150, maker=_PricedMaker(rng))
        parts = [part for part in _parts_in(project["system"]) if not part.get("excluded")]
        for part in rng.sample(parts, min(len(parts), rng.randint(1, 3))):
            part["reliability"] = {"choose": [rng.choice([0.5, 0.7]), rng.choice([0.9, 0.99, 0.999])]}
        with suppress(core.InputError):
            if (problem := compile_project(core.Project.from_dict(project))).has_choices and not problem.is_simulated:
                return project


def best_of_a_dense_grid(project, cells):
    """Tries every design at about so many reliabilities in all. It gives infinity if none keeps the limits."""
    problem, best = compile_project(core.Project.from_dict(project)), math.inf
    designs = np.concatenate(list(all_designs(problem)))
    for rows in designs:
        low, high = problem.choice_ranges[:, rows]
        free = np.flatnonzero(~np.isnan(low))
        points = int(np.clip((cells / len(designs)) ** (1 / max(len(free), 1)), 9, 300))
        shares = np.zeros((points ** len(free), len(rows)))
        shares[:, free] = np.indices([points] * len(free)).reshape(len(free), len(shares)).T / (points - 1)
        totals = problem.totals(np.tile(rows, (len(shares), 1)), np.minimum(low + shares * (high - low), high))
        best = problem.objective(totals).min(where=problem.within_limits(totals), initial=best)
    return float(problem.figure(best)) if best < math.inf else best


def assert_bounds_hold(project, cells=200_000, seconds=20):
    """Holds the status and the bounds against a dense grid, and the design against the separate evaluator."""
    result = core.solve(core.Project.from_dict(project), time_limit=seconds, explain=False)
    best = best_of_a_dense_grid(project, cells)
    margin = 1e-12 * abs(best) if best < math.inf else 0
    assert all(step.bound is None or step.bound <= best + margin for step in result.progress)
    if result.status == "optimal":
        assert result.gap <= 1e-6
        assert result.progress[-1].best <= best + 1e6 * margin
    assert result.status != "infeasible" or best == math.inf
    if result.has_design:
        assert result.bound is not None
        fixed = _with_reliabilities(project, result.design)
        found = entry_for(reference.every_design(fixed), result)
        assert found["feasible"]
        assert found["value"] == pytest.approx(value_of(project, result), rel=1e-7, abs=1e-12)
    return result


def _with_reliabilities(project, lines):
    fixed, chosen = copy.deepcopy(project), {(line.block, line.part): line.unit_reliability for line in lines}

    def fix(block):
        for part in block.get("parts", []):
            if block_reference.form(part.get("reliability", 0))[0] == "choose":
                part["reliability"] = chosen.get((block["name"], part["name"]), 0.8)
        for child in block.get("blocks", []):
            fix(child)

    fix(fixed["system"])
    return fixed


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
