"""Times the examples, a large replacement study, the trade-off, and Fyffe's problem at every weight.

python benchmarks/examples.py [KNAPSACKS.jsonl]    with lines of name, capacity, optimum, values and weights
"""

import json
import math
import resource
import sys
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parent.parent))
import core
import resources


def example(name):
    return core.load(resources.example_path(name))


def refit(costs, yearly_savings, budget):
    """Over one year, with no discount, a component's benefit is its saving less its cost."""
    components = [
        {
            "name": f"C{number}",
            "failures_per_year": 0,
            "failure_cost": 0,
            "energy_cost_per_year": saving,
            "challengers": [{"name": "New", "energy_saving": 1, "data": {"cost": cost}}],
        }
        for number, (cost, saving) in enumerate(zip(costs, yearly_savings, strict=True))
    ]
    top = {"study": "replacement", "goal": {"life_years": 1}, "resources": [{"name": "cost", "limit": budget}]}
    return core.Project.from_dict(top | {"components": components})


if __name__ == "__main__":
    for name in resources.known_answers():
        result = core.solve(example(name))
        print(f"{name:28}{result.status:11}{result.seconds:7.3f} s")

    started, front = time.perf_counter(), core.front(example("fyffe-170"))
    print(f"\nThe cost front of fyffe-170: {len(front.points)} points in {time.perf_counter() - started:.2f} s")

    costs = np.random.default_rng(0).uniform(500, 9000, 1000).round(2)
    savings = (costs * np.random.default_rng(1).uniform(1.1, 2, 1000)).round(2)
    result = core.solve(refit(costs.tolist(), savings.tolist(), float(costs.sum() / 3)))
    print(f"A replacement study of 1,000 components: {result.status} in {result.seconds:.2f} s")
    print(f"Peak memory so far: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")

    for name in ("fyffe-170", "fyffe-191-mixed"):
        ours, theirs = (
            core.sweep(example(name), "limit.weight", range(159, 192), run=core.Run(s)).points for s in ("auto", "milp")
        )
        assert all(
            a.status == b.status == "optimal" and math.isclose(a.unreliability, b.unreliability)
            for a, b in zip(ours, theirs, strict=True)
        )
        print(
            f"{name} at {len(ours)} weights: {sum(a.seconds for a in ours):.2f} s, and "
            f"{sum(b.seconds for b in theirs):.2f} s by milp, which agrees"
        )

    for path in sys.argv[1:]:
        times = []
        for case in map(json.loads, Path(path).read_text().splitlines()):
            result = core.solve(
                refit(case["weights"], np.add(case["values"], case["weights"]).tolist(), case["capacity"])
            )
            assert result.status == "optimal" and math.isclose(result.objective, case["optimum"], rel_tol=1e-6), case[
                "name"
            ]
            times.append(result.seconds)
        print(f"{len(times)} knapsack problems proved at their optima; the slowest took {max(times):.2f} s")
