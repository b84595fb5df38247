"""Random projects that mix every feature, each held against trying every design, or with `choose` a dense grid.

python benchmarks/false_claims.py [--groups] [PROJECTS [FIRST_SEED]]    20,000 from seed 0 by default

A project is solved by `auto`, and by two of the routes that large projects take. With --groups, every project is a
series of groups, and goes down a route of the decomposition. It exits with 1 on a false claim.
"""

import random
import sys
import time
import traceback
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))
sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from support.choice_projects import assert_bounds_hold, mixed_choice_project
from support.random_plants import plant_of_groups, plant_project
from support.random_projects import redundancy_project, replacement_project
from support.routes import ROUTES
from support.shapes import assert_proved_by_routes, shaped_project


def trial_of_any(rng):
    """Gives the routes that the project reached, or with `choose` its status."""
    if rng.random() < 0.15:
        return [f"choose: {assert_bounds_hold(mixed_choice_project(rng), cells=100_000, seconds=1).status}"]
    maker = rng.choices(
        [redundancy_project, plant_project, plant_of_groups, shaped_project, replacement_project], [5, 7, 1, 4, 1]
    )[0]
    reached = assert_proved_by_routes(maker(rng), ["auto", *rng.sample(sorted(ROUTES.keys() - {"auto"}), 2)], True)
    return [name for name, has_run in reached.items() if has_run]


def trial_of_groups(rng):
    name = rng.choice([name for name in ROUTES if name.startswith("groups")])
    project = plant_of_groups(rng) if rng.random() < 0.7 else shaped_project(rng, "groups")
    reached = assert_proved_by_routes(project, dict.fromkeys(["groups", name]), True)
    return [name for name, has_run in reached.items() if has_run]


def main(trial, projects=20_000, first=0):
    counts, started = Counter(), time.perf_counter()
    for seed in range(first, first + projects):
        try:
            counts.update(outcomes := trial(random.Random(seed)))
            for outcome in (outcome for outcome in outcomes if "out of time" in outcome):
                print(f"seed {seed}: {outcome}", flush=True)
        except Exception:
            counts["false"] += 1
            print(f"seed {seed}:", traceback.format_exc(limit=-2), flush=True)
    print(f"{projects:,} projects in {time.perf_counter() - started:.0f} s, {counts['false']} with a false claim")
    for name, count in sorted(counts.items()):
        print(f"{name:28}{count:6}")
    return "false" in counts


if __name__ == "__main__":
    numbers = [int(word) for word in sys.argv[1:] if word != "--groups"]
    sys.exit(main(trial_of_groups if "--groups" in sys.argv else trial_of_any, *numbers))
