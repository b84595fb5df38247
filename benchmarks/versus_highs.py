"""Ninefold against HiGHS on seeded series systems, and its genetic algorithm against pymoo's.

python benchmarks/versus_highs.py [SECONDS] [--usual] [--seeds N]
"""

import argparse
import importlib.util
import math
import resource
import statistics
import time
import tracemalloc
from itertools import product

import numpy as np
from series import MOST_UNITS, PARTS, series_data, series_project, solve_by_highs

import core


def timed(data, **arguments):
    project, started = core.Project.from_dict(data), time.perf_counter()
    result = core.solve(project, **arguments)
    return result, time.perf_counter() - started


def plain_problems(time_limit):
    ratios, unproved = {}, []
    print("blocks limits kind     HiGHS s  Ninefold s   ratio")
    for blocks, limits, hard in (
        (b, m, h) for b in (14, 50, 200, 500, 1000) for m in range(1, 6) for h in (False, True)
    ):
        numbers = series_data(blocks, limits, hard)
        theirs, proved, failure = solve_by_highs(*numbers, time_limit)
        result, ours = timed(series_project(*numbers), time_limit=time_limit)
        line = f"{blocks:6} {limits:6} {'hard' if hard else 'plain':6}{theirs:10.3f}{ours:12.3f}"
        if not proved:
            unproved.append(
                f"{line}   Ninefold: {result.status}, gap {result.gap:.1e}; HiGHS's "
                f"is worse by {failure / result.unreliability - 1:.1e}"
            )
            continue
        assert result.status == "optimal" and math.isclose(result.unreliability, failure, rel_tol=2e-9), line
        print(f"{line}{theirs / ours:8.1f}", flush=True)
        if blocks >= 50:
            ratios[blocks, limits, hard] = theirs / ours
    print("\nNot proved by HiGHS in time:", *unproved, sep="\n")
    print(
        f"\nOver {len(ratios)} problems of 50 blocks or more: geometric "
        f"mean {statistics.geometric_mean(ratios.values()):.1f}"
    )
    for name, few in (("up to three", True), ("four or five", False)):
        print(
            f"Least ratio with {name} limits: {min(ratio for key, ratio in ratios.items() if (key[1] <= 3) == few):.1f}"
        )


def usual_problems(time_limit, seeds):
    """The plain kind with few limits, where compiling and the result weigh as much as the search. Each runs once."""
    ratios, unproved = [], 0
    print(f"\nThe usual problems: geometric means of {seeds} seeds")
    print("blocks limits  HiGHS s  Ninefold s   ratio   least")
    for blocks, limits in product((50, 200, 500, 1000), (1, 2, 3)):
        times = []
        for seed in range(seeds):
            numbers = series_data(blocks, limits, seed=seed)
            theirs, proved, failure = solve_by_highs(*numbers, time_limit)
            result, ours = timed(series_project(*numbers), time_limit=time_limit)
            assert result.status == "optimal", (blocks, limits, seed)
            assert not proved or math.isclose(result.unreliability, failure, rel_tol=2e-9), (blocks, limits, seed)
            unproved += not proved
            times.append((theirs, ours))
        ratios += [theirs / ours for theirs, ours in times]
        theirs, ours = map(statistics.geometric_mean, zip(*times, strict=True))
        least = min(ratios[-seeds:])
        print(f"{blocks:6} {limits:6} {theirs:8.3f} {ours:11.4f} {theirs / ours:7.1f} {least:7.1f}", flush=True)
    print(
        f"\nOver {len(ratios)} usual problems: geometric mean {statistics.geometric_mean(ratios):.1f}, least "
        f"{min(ratios):.1f}. HiGHS did not prove {unproved} in time, and there its time so far counts."
    )


def curved_variants(blocks, seed=0):
    ownership, chance, centre = (series_project(*series_data(blocks, 2, seed=seed)) for _ in range(3))
    ownership["goal"] = {"objective": "min_ownership_cost", "life_years": 10, "downtime_cost_per_year": 10 * blocks}
    for with_chance, with_centre in zip(chance["system"]["blocks"], centre["system"]["blocks"], strict=True):
        for part in with_chance["parts"]:
            part["data"]["cost"] = {"normal": [part["data"]["cost"], part["data"]["cost"] / 10]}
        for part in with_centre["parts"]:
            part["reliability"] = {"interval": [part["reliability"] - 0.03, part["reliability"] + 0.015]}
    return {"ownership cost": ownership, "chance limit": chance, "interval centre": centre}


def curved_problems(time_limit):
    theirs = solve_by_highs(*series_data(200, 2), time_limit)[0]
    print(f"\n200 blocks and two limits; HiGHS takes {theirs:.2f} s on the plain problem")
    for name, data in curved_variants(200).items():
        result, ours = timed(data)
        print(f"{name:16} {result.status} in {ours:.3f} s, {ours / theirs:.2f} times HiGHS")


def growth():
    print("\nGrowth: the median of five seeds\nblocks limits  seconds  peak MB")
    for limits, blocks in ((m, b) for m in (1, 2) for b in (10, 100, 1000)):
        problems = [series_project(*series_data(blocks, limits, seed=seed)) for seed in range(5)]
        seconds, peaks = statistics.median(timed(data)[1] for data in problems), []
        for data in problems:
            tracemalloc.start()
            timed(data)
            peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
            tracemalloc.stop()
        print(f"{blocks:6} {limits:6} {seconds:8.4f} {statistics.median(peaks):8.1f}")


def pymoo_failure(r, uses, caps, seconds):
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM
    from pymoo.operators.repair.rounding import RoundingRepair
    from pymoo.operators.sampling.rnd import IntegerRandomSampling
    from pymoo.optimize import minimize
    from pymoo.termination.max_time import TimeBasedTermination

    blocks = np.arange(len(r))

    class Allocation(Problem):
        def _evaluate(self, x, out, *_, **__):
            part, count = x[:, : len(r)].astype(int), x[:, len(r) :]
            out["F"] = -np.log1p(-((1 - r[blocks, part]) ** count)).sum(axis=1)
            out["G"] = (uses[blocks, part] * count[:, :, None]).sum(axis=1) / caps - 1

    ends = {"xl": np.repeat([0, 1], len(r)), "xu": np.repeat([PARTS - 1, MOST_UNITS], len(r))}
    whole = {"eta": 3.0, "vtype": float, "repair": RoundingRepair()}
    algorithm = GA(sampling=IntegerRandomSampling(), crossover=SBX(**whole), mutation=PM(**whole))
    problem = Allocation(n_var=2 * len(r), n_obj=1, n_ieq_constr=len(caps), vtype=int, **ends)
    found = minimize(problem, algorithm, TimeBasedTermination(seconds), seed=0)
    return math.inf if found.F is None else -math.expm1(-found.F[0])


def genetic():
    if not importlib.util.find_spec("pymoo"):
        print('\nTo compare the genetic algorithms: pip install ".[benchmarks]"')
        return
    print(
        "\nGenetic algorithms at equal time: excess unreliability over the optimum\nblocks  seconds  Ninefold     pymoo"
    )
    for blocks in (14, 50, 200):
        numbers = series_data(blocks, 2)
        best, (result, seconds) = timed(series_project(*numbers))[0], timed(series_project(*numbers), solver="ga")
        ours, theirs = (
            failure / best.unreliability - 1 for failure in (result.unreliability, pymoo_failure(*numbers, seconds))
        )
        print(f"{blocks:6} {seconds:8.2f} {ours:9.2%} {theirs:9.2%}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("seconds", type=float, nargs="?", default=15, help="the time limit of each solve")
    parser.add_argument("--usual", action="store_true", help="run the usual problems alone")
    parser.add_argument("--seeds", type=int, default=5, help="for each size of the usual problems")
    arguments = parser.parse_args()
    timed(series_project(*series_data(200, 2, seed=9)))  # loads the libraries that are imported on first use
    if arguments.usual:
        usual_problems(arguments.seconds, arguments.seeds)
        return
    plain_problems(arguments.seconds)
    usual_problems(arguments.seconds, arguments.seeds)
    curved_problems(arguments.seconds)
    growth()
    genetic()
    print(
        f"\nPeak memory of the whole run, HiGHS included: "
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB"
    )


if __name__ == "__main__":
    main()
