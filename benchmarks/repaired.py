"""Repaired plants: Ninefold from the project to the proof, against HiGHS's search alone on the same options.

python benchmarks/repaired.py
"""

import math
import resource
import statistics
import time

import numpy as np
from series import PARTS, pick_by_highs

import core
from core.problem.compiler import compile_project

SEEDS = range(5)


def plant_data(blocks, seed=0):
    """Up to four units and four spares a block, with one crew. The limits allow 2.5 average units, 1.6 installed."""
    rng = np.random.default_rng([seed, blocks])
    uses = rng.uniform(1, 10, (blocks, PARTS, 2)).round(2)

    def part(block, number):
        return {
            "name": f"P{number}",
            "reliability": {"mtbf": round(rng.uniform(5_000, 100_000))},
            "mttr": round(rng.uniform(2, 48)),
            "lead_hours": round(rng.uniform(100, 2000)),
            "data": dict(zip(("cost", "space"), uses[block, number].tolist(), strict=True)),
        }

    members = [
        {"name": f"B{b}", "max": 4, "max_stock": 4, "crews": 1, "parts": [part(b, p) for p in range(PARTS)]}
        for b in range(blocks)
    ]
    cost, space = uses.mean(axis=1).sum(axis=0).tolist()
    resources = [{"name": "cost", "limit": 2.5 * cost}, {"name": "space", "limit": 1.6 * space, "counts_stock": False}]
    return {"format": "ninefold", "study": "availability", "resources": resources, "system": {"blocks": members}}


def timed(data):
    project, started = core.Project.from_dict(data), time.perf_counter()
    result = core.solve(project)
    assert result.status == "optimal"
    return result, time.perf_counter() - started


def by_highs(data, least):
    problem = compile_project(core.Project.from_dict(data))
    tallies = problem.tallies[problem.options.allowed]
    caps = [each["limit"] for each in data["resources"]]
    return pick_by_highs(tallies[:, 0], tallies[:, 1:], caps, len(problem.slot_names), 120, 1e3 / least)


if __name__ == "__main__":
    timed(plant_data(200, seed=9))
    seconds = {blocks: [timed(plant_data(blocks, seed))[1] for seed in SEEDS] for blocks in (200, 2000)}
    small, large = map(statistics.median, seconds.values())
    print(f"Medians of five: 200 blocks {small:.2f} s, 2,000 blocks {large:.2f} s, {large / small:.1f} times as long")
    big = plant_data(1)
    big["system"]["blocks"][0] |= {"needed": 64, "max": 68, "max_stock": 10}
    big["resources"] = [{"name": "cost", "limit": 700}]
    print(f"A block of 64 to 68 units with up to 10 in stock, and three parts: {timed(big)[1]:.1f} s")
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
    for seed in SEEDS:
        result, ours = timed(data := plant_data(200, seed))
        theirs, proved, down = by_highs(data, result.unavailability)
        assert proved and math.isclose(down, result.unavailability, rel_tol=1e-7)
        print(f"200 blocks, seed {seed}: Ninefold {ours:.2f} s, HiGHS {theirs:.2f} s, ratio {theirs / ours:.1f}")
