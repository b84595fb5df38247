"""The commands `life` and `cuts`, from the start of Python to the end, on 1,000 blocks in series and a 5 x 5 mesh.

python benchmarks/life_and_cuts.py
"""

import compileall
import json
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

import numpy as np

MAIN = Path(__file__).parents[1] / "main.py"


def block(rng, name, scale, most):
    hours = round(scale * rng.uniform(1, 10))
    life, redundancy = [
        ({"mtbf": hours}, "active"),
        ({"mtbf": hours}, "standby"),
        ({"weibull": {"shape": round(rng.uniform(0.7, 3), 2), "scale": hours}}, "active"),
        ({"lognormal": {"median": hours, "sigma": 0.8}}, "active"),
    ][rng.integers(4)]
    part = {"name": "P", "reliability": life, "data": {"cost": round(rng.uniform(1, 10), 1)}}
    return {"name": name, "max": most, "redundancy": redundancy, "parts": [part]}


def series(rng):
    return {"blocks": [block(rng, f"B{number}", 1e6, 4) for number in range(1000)]}, 11_000


def mesh(rng):
    """With two units in each block, since the best design of such a mesh takes long to prove."""
    names = {cell: "N{}{}".format(*cell) for cell in product(range(5), repeat=2)}
    links = [[names[a], names[b]] for a in names for b in names if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1]
    links += [link for row in range(5) for link in (["in", names[row, 0]], [names[row, 4], "out"])]
    blocks = [block(rng, name, 1e4, 2) | {"min": 2} for name in names.values()]
    return {"arrangement": "network", "links": links, "blocks": blocks}, 1000


def seconds(*words):
    started = time.perf_counter()
    subprocess.run([sys.executable, MAIN, *words, "--json"], check=True, capture_output=True)
    return time.perf_counter() - started


if __name__ == "__main__":
    compileall.compile_dir(MAIN.parent / "core", quiet=1)  # as an installed program is
    with tempfile.TemporaryDirectory() as folder:
        for shape in (series, mesh):
            system, limit = shape(np.random.default_rng(0))
            path = Path(folder, "project.json")
            resources = [{"name": "cost", "limit": limit}]
            path.write_text(
                json.dumps({"format": "ninefold", "mission_hours": 8760, "resources": resources, "system": system})
            )
            for command in (["solve"], ["life"], ["cuts"], ["cuts", "--order", "25"]):
                median = statistics.median(seconds(command[0], path, *command[1:]) for _ in range(5))
                print(f"{shape.__name__:7} {' '.join(command):16} {median:.2f} s")
