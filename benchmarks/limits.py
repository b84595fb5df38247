"""Runs the commands on input past each stated limit, and against their time limits. It fails if one is too slow.

Words after its name pick the cases that contain them. It needs Linux or macOS, for a process's peak memory.
"""

import json
import multiprocessing
import os
import random
import re
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

from series import series_data, series_project

MAIN = Path(__file__).parent.parent / "main.py"
REFUSAL_SECONDS, REFUSAL_MB = 3, 500
TIME_LIMIT, OVERRUN = 2, 1
SOLVERS = ["auto", "exact", "exhaustive", "dp", "lagrange", "heuristic", "ga"]


def block(name, parts=1, reliability=0.9, part=None, **settings):
    made = {"reliability": reliability, "data": {"cost": 1}} | (part or {})
    return {"name": name, "parts": [{"name": f"P{n}"} | made for n in range(parts)], **settings}


def project(blocks, resource=None, system=None, **top):
    cost, system = {"name": "cost"} | (resource or {}), {"name": "System", "blocks": blocks} | (system or {})
    return {"format": "ninefold", "mission_hours": 1000, "resources": [cost], "system": system} | top


def network(size, links, fed, feeding, most=3):
    blocks = [
        block(f"N{n}", 1, 0.6 + 0.03 * (7 * n % 11), {"data": {"cost": 1 + n % 4}}, max=most) for n in range(size)
    ]
    named = [[f"N{a}", f"N{b}"] for a, b in links if a != b]
    named += [["in", f"N{n}"] for n in fed] + [[f"N{n}", "out"] for n in feeding]
    return project(blocks, {"limit": 4 * size}, {"arrangement": "network", "links": named})


def mesh(side, most=3):
    size = side * side
    pairs = [(n, n + 1) for n in range(size) if (n + 1) % side] + [(n, n + side) for n in range(size - side)]
    return network(size, pairs + [(b, a) for a, b in pairs], range(0, size, side), range(side - 1, size, side), most)


def tangle(size, degree):
    rng = random.Random(0)
    links = {(a, b) for a in range(size) for b in [(a + 1) % size, *rng.sample(range(size), degree)]}
    return network(size, sorted(links), range(3), range(size // 2, size // 2 + 3))


def plant(count, **settings):
    blocks = [block(f"B{n}", 1, {"mtbf": 900 + n}, {"mttr": 8, "lead_hours": 100}, **settings) for n in range(count)]
    return project(blocks, study="availability")


def nested(depth):
    return '{"format": "ninefold", "system": ' + '{"blocks": [' * depth + "{}" + "]}" * depth + "}"


def with_intervals(count):
    data = {f"a{n}": {"interval": [1, 2]} for n in range(count)}
    return project([block("B", 100, part={"data": data}, max=1000)], {"formula": "+".join(data)})


def standby(count, units, life):
    return project([block(f"B{n}", 1, life(n), redundancy="standby", min=units, max=units) for n in range(count)])


def lognormal(n):
    return {"lognormal": {"median": 100, "sigma": 0.5 + n / 1000}}


def uncertain(blocks, limits):
    data = series_project(*series_data(blocks, limits)) | {"mission_hours": 1000}
    for each in data["system"]["blocks"]:
        part = each["parts"][0]
        part["reliability"] = {"interval": [part["reliability"] - 0.01, part["reliability"]]}
    return data


def drawn(count):
    blocks = [
        block(f"B{n}", 2, 0.7 + n % 20 / 100, {"data": {"cost": {"uniform": [1, 2 + n % 3]}}}) for n in range(count)
    ]
    return project(blocks, {"limit": 6 * count})


def chosen(count):
    blocks = [block(f"B{n}", 1, {"choose": [0.5, 0.99]}, {"data": {"a": 1 + n % 7}}, max=6) for n in range(count)]
    return project(blocks, {"limit": 60 * count, "formula": "a * x / (1 - r)"})


def small():
    return project([block("B")], {"limit": 5})


# Each has its project, the words that its refusal must have, and the command if that is not a plain solve.
REFUSALS = {
    "file size": (lambda: " " * 51_000_000, "50 MB"),
    "nesting 41": (lambda: nested(41), "40 deep"),
    "nesting 300": (lambda: nested(300), "40 deep"),
    "nesting 100,000": (lambda: nested(100_000), "40 deep"),
    "units": (lambda: project([block("B", max=1001)]), "at most 1000"),
    "ways in a block": (lambda: project([block("B", 1001, max=1000)]), "too many ways"),
    "ways of mixing": (lambda: project([block("B", 2000, max=1000, mix=True)]), "too many ways"),
    "ways times parts": (lambda: project([block("B", 500, max=2, mix=True)]), "too many ways"),
    "ways in all": (lambda: project([block(f"B{n}", max=1000) for n in range(5001)]), "in all"),
    "chain width": (lambda: plant(1, min=301, max=301, crews=1), "chains"),
    "chain work": (lambda: plant(1, max=250, max_stock=50), "chains"),
    "chains of 4 million ways": (lambda: plant(4, max=1000, max_stock=999), "chains"),
    "mesh 11 x 11": (lambda: mesh(11), "densely"),
    "mesh 14 x 14": (lambda: mesh(14), "densely"),
    "mesh 50 x 50": (lambda: mesh(50), "densely"),
    "200 blocks of 5 random links": (lambda: tangle(200, 4), "densely"),
    "200 blocks of 21 random links": (lambda: tangle(200, 20), "densely"),
    "100 blocks of 61 random links": (lambda: tangle(100, 60), "densely"),
    "300 blocks of 101 random links": (lambda: tangle(300, 100), "densely"),
    "1,000 blocks of 41 random links": (lambda: tangle(1000, 40), "densely"),
    "voting": (
        lambda: project(
            [block(f"B{n}") for n in range(3000)], system={"arrangement": "parallel", "blocks_needed": 1500}
        ),
        "densely",
    ),
    "formula length": (lambda: project([block("B")], {"formula": "x+" * 5_000_000 + "x"}), "1,?000"),
    "formula intervals": (lambda: with_intervals(13), "intervals"),
    "number": (lambda: project([block("B")], {"limit": 1e101}), "at most"),
    "digits": (lambda: json.dumps(small()).replace('"limit": 5', '"limit": ' + "9" * 10**7), "finite"),
    "standby": (lambda: standby(1, 1000, lambda _: {"lognormal": {"median": 1, "sigma": 0.005}}), "accurately"),
    "list": (
        lambda: project([block(f"B{n}") for n in range(7)]),
        "a list takes",
        "solve --solver exhaustive --list l.csv",
    ),
    "list of 5 million ways": (
        lambda: project([block(f"B{n}", max=1000) for n in range(4900)]),
        "a list takes",
        "solve --solver exhaustive --list l.csv",
    ),
    "range": (small, "2,000 values", "sweep limit.cost 1:1e15:1"),
    "trials": (small, "at most", "simulate --trials 5000001"),
    "cut sets": (lambda: mesh(10, most=1), "lower the order", "cuts --order 30 --solver exhaustive"),
}

ANALYSES = [
    *("front", "sweep mission_hours 1:2000:1", "improve", "compare --usual --unlimited", "compare-methods"),
    *("simulate --trials 5000000", "firmness --draws 100000", "repeat --runs 100000", "life", "cuts"),
]
SOLVES = [f"solve --solver {name}" for name in SOLVERS]
TIMED = {
    "500 blocks, 5 limits": (lambda: uncertain(500, 5), SOLVES + ANALYSES),
    "mesh 7 x 7": (lambda: mesh(7), SOLVES + ANALYSES),
    "many cut sets": (lambda: mesh(8, most=1), ["cuts --order 30 --solver exhaustive"]),
    "slow chains": (
        lambda: plant(30, min=60, max=70, max_stock=10, crews=1),
        SOLVES[:3] + [analysis for analysis in ANALYSES if analysis != "life"],
    ),
    "slow lives": (lambda: standby(300, 12, lognormal), [SOLVES[0], "life"]),
    "slow mixtures": (
        lambda: project([block(f"B{n}", 6, max=24, needed=8, mix=True) for n in range(8)], {"limit": 120}),
        SOLVES,
    ),
    "4 million ways": (lambda: project([block(f"B{n}", 4, max=1000) for n in range(1000)], {"limit": 5000}), SOLVES),
    "random limits": (lambda: drawn(150), [SOLVES[0], SOLVES[2], SOLVES[-1], ANALYSES[0], ANALYSES[5]]),
    "chosen reliabilities": (lambda: chosen(100), [SOLVES[0], *SOLVES[3:], ANALYSES[0], ANALYSES[4]]),
    "repaired plant": (lambda: plant(200, max=4, max_stock=2, crews=1), [ANALYSES[2], ANALYSES[5]]),
}


def run(folder, command):
    """The exit status, the seconds, the peak memory in MB, and standard error."""
    name, *flags = command.split()
    started = time.perf_counter()
    with tempfile.TemporaryFile("w+") as errors:
        child = subprocess.Popen(
            [sys.executable, MAIN, name, "project.json", *flags], cwd=folder, stdout=subprocess.DEVNULL, stderr=errors
        )
        (watchdog := threading.Timer(12, child.kill)).start()
        _, status, usage = os.wait4(child.pid, 0)
        watchdog.cancel()
        errors.seek(0)
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        return os.waitstatus_to_exitcode(status), time.perf_counter() - started, megabytes, errors.read()


def write(folder, make):
    """In another process, since a child's peak memory starts at its parent's."""

    def work():
        data = make()
        Path(folder, "project.json").write_text(data if isinstance(data, str) else json.dumps(data))

    (writer := multiprocessing.get_context("fork").Process(target=work)).start()
    writer.join()


def is_picked(name):
    return not sys.argv[1:] or any(word in name for word in sys.argv[1:])


def show(name, passes, status, seconds, megabytes, errors):
    last = errors.strip().splitlines()[-1][-110:] if errors.strip() and not passes else ""
    print(
        f"{'ok' if passes else 'FAIL':4} {seconds:5.2f} s {megabytes:5.0f} MB  exit {status}  {name}  {last}",
        flush=True,
    )
    return passes


def trials(folder):
    write(folder, small)
    show("starting, with next to no work", True, *run(folder, "solve"))
    for name, (make, words, *command) in REFUSALS.items():
        if is_picked(name := f"refusal: {name}"):
            write(folder, make)
            status, seconds, megabytes, errors = outcome = run(folder, command[0] if command else "solve")
            is_refused = status == 2 and bool(re.search(words, errors))
            yield show(name, is_refused and seconds <= REFUSAL_SECONDS and megabytes <= REFUSAL_MB, *outcome)
    for subject, (make, commands) in TIMED.items():
        for command in commands:
            if is_picked(name := f"timed: {subject}: {command}"):
                write(folder, make)
                status, seconds, _, errors = outcome = run(folder, f"{command} --time-limit {TIME_LIMIT}")
                is_clean = (status in (0, 1) and "Traceback" not in errors) or bool(
                    re.search("not fit|is known|lower the order", errors)
                )
                yield show(name, is_clean and seconds <= TIME_LIMIT + OVERRUN, *outcome)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        passed = list(trials(temporary))
    print(f"{sum(passed)} of {len(passed)} passed")
    sys.exit(not all(passed))
