"""Trains, mixtures, chosen reliabilities and networks: the shapes that are hardest to prove.

python benchmarks/structures.py [--networks FILE] [--only WORD] [--seconds S]

FILE has a published network on each line, as JSON with its "name", "project" and best known "unreliability".
"""

import argparse
import json
import math
import statistics
import sys
import threading
import time
from itertools import product
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parent.parent))

import core

NAMES = ["cost", "weight", "volume"]


def blocks(rng, prefix, count, limits, parts=3, **settings):
    def part(number):
        data = {name: round(rng.uniform(1, 10), 1) for name in NAMES[:limits]}
        return {"name": f"P{number}", "reliability": round(rng.uniform(0.75, 0.98), 3), "data": data}

    return [{"name": f"{prefix}{b}", "max": 4, "parts": [*map(part, range(parts))]} | settings for b in range(count)]


def leaves(block):
    return [block] if "parts" in block else [leaf for child in block["blocks"] for leaf in leaves(child)]


def limited(system, units=1.6):
    """The limits allow so many average units a block."""
    data = [[part["data"] for part in block["parts"]] for block in leaves(system)]
    totals = {name: sum(statistics.mean(each[name] for each in block) for block in data) for name in data[0][0]}
    resources = [{"name": name, "limit": round(units * total, 1)} for name, total in totals.items()]
    return {"format": "ninefold", "goal": {"objective": "max_reliability"}, "resources": resources, "system": system}


def trains(rng, count, needed, length, limits):
    each = [{"name": f"T{t}", "blocks": blocks(rng, f"T{t}B", length, limits)} for t in range(count)]
    return limited({"arrangement": "parallel", "blocks_needed": needed, "blocks": each})


def pairs_in_series(rng):
    def pair(name):
        each = [{"name": f"{name}T{t}", "blocks": blocks(rng, f"{name}T{t}B", 8, 2)} for t in range(2)]
        return {"name": name, "arrangement": "parallel", "blocks": each}

    return limited({"blocks": [pair("X"), *blocks(rng, "S", 10, 2), pair("Y")]})


def identical_trains(rng):
    return limited({"name": "Train", "copies": [1, 3], "blocks": blocks(rng, "B", 50, 2)}, 4)


def mixtures(rng):
    return limited({"blocks": blocks(rng, "B", 20, 2, parts=12, mix=True, max=10)}, 3.2)


def mesh(rng, side=5):
    cells = list(product(range(side), repeat=2))
    names = {cell: f"N{number}" for number, cell in enumerate(cells)}
    links = [[names[a], names[b]] for a in cells for b in cells if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1]
    links += [link for row in range(side) for link in (["in", names[row, 0]], [names[row, side - 1], "out"])]
    return limited({"arrangement": "network", "links": links, "blocks": blocks(rng, "N", side**2, 2)})


def chosen(rng, count, arrangement=None):
    """With the classic formulas of Tillman, Hwang and Kuo."""

    def block(number):
        data = {"a": rng.uniform(0.5e-5, 8e-5), "v": int(rng.integers(1, 6)), "w": int(rng.integers(5, 10))}
        part = {"name": "P", "reliability": {"choose": [0.5, 0.999999]}, "data": data}
        return {"name": f"B{number}", "max": 10, "parts": [part]}

    resources = [
        {"name": "volume", "formula": "v * x^2", "limit": 22 * count},
        {"name": "cost", "formula": "a * (-t / log(r))^1.5 * (x + exp(x / 4))", "limit": 35 * count},
        {"name": "weight", "formula": "w * x * exp(x / 4)", "limit": 40 * count},
    ]
    system = {"blocks": [*map(block, range(count))]} | (arrangement or {})
    goal = {"objective": "max_reliability"}
    return {"format": "ninefold", "mission_hours": 1000, "goal": goal, "resources": resources, "system": system}


BRIDGE = {
    "arrangement": "network",
    "links": [
        [end if end in ("in", "out") else f"B{end}" for end in link.split()]
        for link in ("in 0", "in 2", "0 1", "2 3", "0 4", "2 4", "4 1", "4 3", "1 out", "3 out")
    ],
}
SHAPES = {
    "2 parallel trains of 15 blocks, 3 limits": lambda rng: trains(rng, 2, 1, 15, 3),
    "2 parallel trains of 50 blocks, 2 limits": lambda rng: trains(rng, 2, 1, 50, 2),
    "2 of 4 trains of 8 blocks, 2 limits": lambda rng: trains(rng, 4, 2, 8, 2),
    "4 parallel trains of 6 blocks, 2 limits": lambda rng: trains(rng, 4, 1, 6, 2),
    "2 pairs of trains of 8, and 10 blocks": pairs_in_series,
    "1 to 3 identical trains of 50 blocks": identical_trains,
    "20 blocks that mix 12 parts, up to 10 units": mixtures,
    "choose, 15 blocks in series": lambda rng: chosen(rng, 15),
    "choose, a bridge": lambda rng: chosen(rng, 5, BRIDGE),
    "a 5 x 5 mesh, 2 limits": mesh,
}


def repaired(data):
    """Each unit is down as often as it failed on the mission, over ten."""
    data = json.loads(json.dumps(data)) | {"study": "availability", "goal": {"objective": "max_availability"}}
    for part in (part for block in leaves(data["system"]) for part in block["parts"]):
        part |= {"reliability": {"mtbf": round(1000 / (1 - part["reliability"]))}, "mttr": 100}
    return data


def cheapest(data, best):
    """With a requirement that allows twice the unreliability of the best, or half its reliability."""
    floor = max(1 - 2 * best.fails, best.works / 2)
    return data | {"goal": {"objective": "min_resource", "resource": "cost", "min_reliability": floor}}


def timed(data, seconds, **more):
    project, started = core.Project.from_dict(data), time.perf_counter()
    return core.solve(project, time_limit=seconds, **more), time.perf_counter() - started


def report(title, runs):
    times, proved = [seconds for _, seconds in runs], sum(result.status == "optimal" for result, _ in runs)
    gap = statistics.median(1 if result.gap is None else result.gap for result, _ in runs)
    line = f"{title:46} proved {proved} of {len(runs)}   median {statistics.median(times):6.2f} s"
    line += f", most {max(times):6.2f} s"
    closeness = f"   median gap {gap:.2g}" + (f", a factor of {1 / (1 - gap):.1f}" if 0.1 < gap < 1 else "")
    print(line + closeness * (proved < len(runs)), flush=True)


def seconds_to_stop(data, delay):
    monitor = core.Monitor()
    threading.Timer(delay, monitor.stop).start()
    return timed(data, 20, monitor=monitor)[1] - delay


def published(path, seconds):
    runs = []
    for entry in map(json.loads, Path(path).read_text(encoding="utf-8").splitlines()):
        runs.append(timed(entry["project"], seconds))
        found = runs[-1][0]
        assert found.status != "optimal" or found.unreliability <= entry["unreliability"] * (1 + 1e-9), entry["name"]
    report("the published networks", runs)
    print(f"{'':46} {sum(seconds for _, seconds in runs):.1f} s in all")


if __name__ == "__main__":
    import resource  # which Windows lacks, where the tests use these shapes

    parser = argparse.ArgumentParser()
    parser.add_argument("--networks")
    parser.add_argument("--only", default="")
    parser.add_argument("--seconds", type=float, default=20)
    arguments = parser.parse_args()
    timed(chosen(np.random.default_rng(9), 2), 5)  # loads the libraries that are imported on first use
    slowest_stop = -math.inf
    for title, shape in ((title, shape) for title, shape in SHAPES.items() if arguments.only in title):
        projects = [shape(np.random.default_rng(seed)) for seed in range(5)]
        report(title, runs := [timed(data, arguments.seconds) for data in projects])
        delays = [share * min(runs[0][1], 5) for share in (0.3, 0.7)]
        slowest_stop = max(slowest_stop, *(seconds_to_stop(projects[0], delay) for delay in delays))
        if shape is not mesh:
            pairs = zip(projects, runs, strict=True)
            report("  at least cost", [timed(cheapest(data, best), arguments.seconds) for data, (best, _) in pairs])
        if shape is not mesh and "choose" not in title:
            report("  repaired", [timed(repaired(data), arguments.seconds) for data in projects])
    if arguments.networks:
        published(arguments.networks, arguments.seconds)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"Stop took at most {max(slowest_stop, 0):.2f} s. Peak memory: {peak:.0f} MB")
