"""Every solver's claims against exact enumeration, where uses span 1e-6 to 1e9 and nearly tie at the limit.

python benchmarks/near_ties.py [PROJECTS [FIRST_SEED [STRIDE]]]    20,000 from seed 0 by default

It exits with 1 on a false claim. With a stride, the slow solvers that prove nothing take only one project in so many.
"""

import math
import random
import sys
import time
from collections import Counter
from fractions import Fraction
from itertools import product
from pathlib import Path
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).parent.parent))
sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from support.routes import ROUTES, ran, solved_by

import core
from core.solvers.registry import SOLVERS

GRAIN = 2**80  # every use here is a whole number of these parts of 1, so sums are exact
ROUNDING = Fraction(1, 10**15)  # a total this near the tolerance's own edge may count either way
# The routes of large projects, which these small ones are sent down.
FORCED = ("handing over", "dominance", "from both ends", "network")
RUNS = (*SOLVERS, *FORCED)
OPTIONS = {"ga": {"preset": "paper2", "population": 4, "generations": 1}}
SLOW = ("lagrange", "heuristic")


class Design(NamedTuple):
    lines: frozenset
    failure: float
    uses: tuple


def millions_and_cents(rng):
    return rng.randint(1, 4) * 1e6 + rng.randint(0, 3) / 100


def use_maker(rng):
    """Draws the uses of one resource."""
    large = 10.0 ** rng.randint(-2, 8)
    small = max(large / 10 ** rng.randint(5, 12), 1e-6)
    return rng.choice(
        [
            lambda: millions_and_cents(rng),
            lambda: rng.randint(1, 9) * large + rng.randint(0, 3) * small,
            lambda: large + rng.randint(0, 9) * small,
            lambda: rng.randint(1, 4) * large * (1 + rng.random() / 10 ** rng.randint(6, 10)),
            lambda: rng.randint(1, 4) * rng.choice([large, small]),
            lambda: rng.choice([1e-6, 1e-3, 1, 1e3, 1e6, 1e9]),
            lambda: 10 ** rng.uniform(-6, 9),
        ]
    )


def random_system(rng, makers):
    blocks, designs, shared = [], 1, [rng.uniform(0.8, 0.99) for _ in range(2)]
    reliability = rng.choice(
        [
            *[lambda: rng.uniform(0.8, 0.99)] * 2,
            lambda: 1 - 10 ** rng.uniform(-5, -0.5),
            lambda: rng.choice(shared) + rng.choice([0, 1e-8, 1e-7]) * rng.random(),
        ]
    )
    counts = rng.choice([[2, 3, 4, 4]] * 4 + [[1]])
    while len(blocks) < 2 or (len(blocks) < 6 and designs < 150):
        parts = [
            {"name": f"P{n}", "reliability": reliability(), "data": {name: make() for name, make in makers.items()}}
            for n in range(rng.randint(1, 3))
        ]
        blocks.append({"name": f"B{len(blocks)}", "max": rng.choice(counts), "parts": parts})
        designs *= len(parts) * blocks[-1]["max"]
    if rng.random() < 0.2:
        blocks[:2] = [{"name": "Pair", "arrangement": "parallel", "blocks": blocks[:2]}]
    return {"name": "System", "blocks": blocks}


def every_design(block, names):
    if "parts" in block:
        return [
            Design(
                frozenset([(block["name"], part["name"], count)]),
                (1 - part["reliability"]) ** count,
                tuple(int(part["data"][name] * GRAIN) * count for name in names),
            )
            for part, count in product(block["parts"], range(1, block["max"] + 1))
        ]
    designs, *others = (every_design(child, names) for child in block["blocks"])
    for other in others:
        designs = [
            Design(
                a.lines | b.lines,
                a.failure * b.failure if "arrangement" in block else a.failure + (1 - a.failure) * b.failure,
                tuple(map(sum, zip(a.uses, b.uses, strict=True))),
            )
            for a, b in product(designs, other)
        ]
    return designs


def limit_near(rng, total):
    sign = rng.choice([-1, 1])
    return rng.choice(
        [
            total,
            total * (1 + sign * 10 ** rng.uniform(-10, -6)),
            max(total + sign * rng.choice([1e-6, 0.01, 0.02, 1]), total / 2),
            total / (1 + 1e-9) * (1 + sign * 10 ** rng.uniform(-15, -10)),
        ]
    )


def random_project(seed):
    """With all its designs. The limits lie about the uses of one, which is often the best or the cheapest."""
    rng = random.Random(seed)
    names = ["cost", "weight", "volume"][: rng.choice([1, 1, 2, 2, 3])]
    makers = {name: use_maker(rng) for name in names}
    in_cents = rng.random() < 0.3  # a cent in a million is as fine as a MILP solver's tolerances
    if in_cents:
        names, makers = ["cost"], {"cost": lambda: millions_and_cents(rng)}
    system = random_system(rng, makers)
    designs = every_design(system, names)
    aim = rng.choice(designs)
    within = [design for design in designs if all(map(int.__le__, design.uses, aim.uses))]
    best, cheapest = min(within, key=lambda design: design.failure), min(within, key=lambda design: design.uses)
    aim = rng.choice([aim, aim, best, best, cheapest])
    resources = [
        {"name": name, "limit": limit_near(rng, use / GRAIN)} for name, use in zip(names, aim.uses, strict=True)
    ]
    if in_cents:
        resources[0]["limit"] = round(aim.uses[0] / GRAIN + rng.randint(-12, 2) / 100, 2)
    goal = {"objective": rng.choice(["max_reliability"] * 3 + ["min_resource"] * 2 + ["min_ownership_cost"])}
    if goal["objective"] == "min_resource" or rng.random() < 0.1:
        goal["min_reliability"] = 1 - min(aim.failure * rng.choice([1, 1 - 1e-8, 1 + 1e-8, 2]), 0.99)
    if goal["objective"] == "min_ownership_cost":
        downtime = aim.uses[0] / GRAIN / aim.failure * 10 ** rng.uniform(-1, 2)
        goal |= {"life_years": 1, "replacement_factor": 0, "downtime_cost_per_year": downtime}
    return {"format": "ninefold", "goal": goal, "resources": resources, "system": system}, designs


def feasible_values(data, designs, leeway):
    """By lines: the objective of each design that keeps the limits, by the manual's rule. Less is better."""
    goal, tolerance = data["goal"], 1 + Fraction(1, 10**9) + leeway
    caps = [math.floor(Fraction(resource["limit"]) * tolerance * GRAIN) for resource in data["resources"]]
    allowed = (1 - goal.get("min_reliability", 0)) * float(tolerance + 10 * leeway) + 2e-16
    per_cost = goal["objective"] != "max_reliability"
    per_failure = goal.get("downtime_cost_per_year", not per_cost)
    return {
        design.lines: per_cost * design.uses[0] / GRAIN + per_failure * design.failure
        for design in designs
        if design.failure <= allowed and all(map(int.__le__, design.uses, caps))
    }


def false_claim(result, least, admitted, maximises):
    """`least` is the best value that surely keeps the limits, and `admitted` has every design that may."""
    if result.status == "infeasible":
        return "a design exists" if least < math.inf else None
    if result.bound is not None and (1 - result.bound - 2e-16 if maximises else result.bound) > least * (1 + 1e-9):
        return f"{least} beats the bound {result.bound}"
    if result.status == "unknown":
        return None
    value = admitted.get(frozenset((line.block, line.part, line.count) for line in result.design))
    if value is None:
        return "the design breaks a limit"
    return f"{least} beats {value}" if result.status == "optimal" and value > least * (1 + 1e-9) else None


def solved(project, run):
    if run in FORCED:
        return solved_by(ROUTES[run], project)
    return core.solve(project, run, options=OPTIONS.get(run), explain=False)


def trial(seed, runs=RUNS):
    """Each run's name, its status, and what is false in its result, if anything."""
    data, designs = random_project(seed)
    project, maximises = core.Project.from_dict(data), data["goal"]["objective"] == "max_reliability"
    least = min(feasible_values(data, designs, -ROUNDING).values(), default=math.inf)
    admitted = feasible_values(data, designs, ROUNDING)
    for run in runs:
        try:
            result = solved(project, run)
        except core.InputError:
            yield run, "refused", None
        else:
            yield run, result.status, false_claim(result, least, admitted, maximises)
            if run in FORCED and ran(ROUTES[run].method, result):
                yield run, "reached", None


def main(projects=20_000, first=0, stride=1):
    counts, started = Counter(), time.perf_counter()
    for seed in range(first, first + projects):
        for run, status, fault in trial(seed, [run for run in RUNS if run not in SLOW or seed % stride == 0]):
            counts.update([(run, status), *[(run, "false")] * bool(fault)])
            if fault:
                print(f"seed {seed}: {run} says {status}, but {fault}", flush=True)
    columns = ("optimal", "infeasible", "feasible", "unknown", "refused", "reached", "false")
    print(f"{projects:,} projects in {time.perf_counter() - started:.0f} s")
    print(" " * 22, *(f"{column:>10}" for column in columns))
    for run in RUNS:
        print(f"{run:22}", *(f"{counts[run, column]:10}" for column in columns))
    return any(counts[run, "false"] for run in RUNS)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
