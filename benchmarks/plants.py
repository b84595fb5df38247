"""Plants as they are drawn: a series of single blocks, pairs of trains, votes, identical trains and bridges.

python benchmarks/plants.py [--only WORD] [--seeds FIRST COUNT] [--seconds S]

Each is solved for the least cost of ownership, the most availability, and the least price, all within a limit on space.
"""

import argparse
import math
import random
import statistics
import sys
from itertools import count
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from benchmarks.structures import BRIDGE, leaves, seconds_to_stop, timed

OWNERSHIP = {
    "objective": "min_ownership_cost",
    "life_years": 20,
    "discount_rate": 0.06,
    "downtime_cost_per_hour": 5000,
    "replacement_factor": 0.3,
}


class Plant:
    def __init__(self, seed, has_intervals=True):
        self.rng, self.has_intervals, self.numbers = random.Random(seed), has_intervals, count(1)

    def name(self):
        return f"B{next(self.numbers)}"

    def spread(self, low, high):
        return math.exp(self.rng.uniform(math.log(low), math.log(high)))

    def block(self):
        rng = self.rng
        mtbf, cost, space = self.spread(15_000, 400_000), self.spread(500, 20_000), rng.uniform(0.2, 4.5)
        times = {"mttr": rng.choice([4, 8, 24, 48]), "lead_hours": rng.choice([168, 336, 730])}

        def part(name, mtbf, cost, space):
            ends = [round(mtbf * rng.uniform(0.6, 0.9)), round(mtbf * rng.uniform(1.1, 1.5))]
            life = {"mtbf": {"interval": ends} if self.has_intervals else round(mtbf)}
            return {
                "name": name,
                "reliability": life,
                "data": {"cost": round(cost, -1), "space": round(space, 1)},
            } | times

        better = mtbf * rng.uniform(1.4, 2.6), cost * rng.uniform(1.2, 1.9), space * rng.uniform(0.8, 1.2)
        standby = {"redundancy": "standby", "switch": 0.98, "changeover_hours": 1}
        settings = rng.choice([{}, {}, {"common_cause": 0.02}, standby])
        parts = [part("Standard", mtbf, cost, space), part("Premium", *better)]
        return {"name": self.name(), "max": 3, "max_stock": 2, "parts": parts} | settings

    def train(self, length=6):
        return {"name": self.name(), "blocks": [self.block() for _ in range(length)]}

    def identical_trains(self, length=6):
        return self.train(length) | {"copies": [1, 3]}

    def pair(self, length=6):
        return {"name": self.name(), "arrangement": "parallel", "blocks": [self.train(length), self.train(length)]}

    def vote(self, length=3):
        trains = [self.train(length) for _ in range(3)]
        return {"name": self.name(), "arrangement": "parallel", "blocks_needed": 2, "blocks": trains}

    def bridge(self):
        blocks = [self.block() for _ in range(5)]
        names = {f"B{number}": block["name"] for number, block in enumerate(blocks)}
        links = [[names.get(end, end) for end in link] for link in BRIDGE["links"]]
        return {"name": self.name(), "arrangement": "network", "links": links, "blocks": blocks}

    def project(self, **members):
        """The limit allows 1.4 average units a block."""
        system = {"blocks": [getattr(self, kind)() for kind, number in members.items() for _ in range(number)]}
        space = sum(statistics.mean(part["data"]["space"] for part in block["parts"]) for block in leaves(system))
        resources = [{"name": "cost"}, {"name": "space", "counts_stock": False, "limit": round(1.4 * space)}]
        return {
            "format": "ninefold",
            "study": "availability",
            "goal": OWNERSHIP,
            "resources": resources,
            "system": system,
        }


def nested_trains(seed):
    """Two trains, each of eight blocks in series with a pair of trains of four. Any block may stay empty."""
    plant = Plant(seed, has_intervals=False)
    rng = plant.rng

    def block():
        def part(number):
            data = {"cost": round(rng.uniform(1, 30), 1), "space": round(rng.uniform(1, 9), 1)}
            return {"name": f"P{number}", "reliability": round(rng.uniform(0.7, 0.95), 2), "data": data}

        return {"name": plant.name(), "min": 0, "max": 4, "parts": [*map(part, range(3))]}

    def pair(train):
        trains = [{"name": plant.name(), "blocks": train()} for _ in range(2)]
        return {"name": plant.name(), "arrangement": "parallel", "blocks": trains}

    system = pair(lambda: [*(block() for _ in range(8)), pair(lambda: [block() for _ in range(4)])])
    goal = {"objective": "min_ownership_cost", "life_years": 10, "downtime_cost_per_year": 500}
    resources = [{"name": "cost"}, {"name": "space", "limit": 130}]
    return {"format": "ninefold", "goal": goal, "resources": resources, "system": system}


_EVERY_KIND = {"pair": 3, "vote": 3, "identical_trains": 2, "bridge": 1}
PLANTS = {
    "24 blocks: four groups of identical trains": lambda seed: Plant(seed).project(identical_trains=4),
    "27 blocks: three 2-of-3 votes": lambda seed: Plant(seed).project(vote=3),
    "100 blocks: six groups of trains": lambda seed: Plant(seed).project(block=64, identical_trains=6),
    "180 blocks: all kinds, no intervals": lambda seed: Plant(seed, False).project(block=100, **_EVERY_KIND),
    "230 blocks: all kinds": lambda seed: Plant(seed).project(block=150, **_EVERY_KIND),
    "32 blocks: nested trains that may be empty": nested_trains,
}


def most_reliable(data, owned):
    """Within the price of the design that is cheapest to own."""
    objective = "max_availability" if data.get("study") else "max_reliability"
    cost = {"name": "cost", "limit": round(owned.resources["cost"].used, -1) + 10}
    return data | {"goal": {"objective": objective}, "resources": [cost, *data["resources"][1:]]}


def cheapest(data, owned):
    """With a requirement that allows a fifth more failure than the design that is cheapest to own."""
    floor = max(1 - 1.2 * max(owned.fails_range or [owned.fails]), 0.5)
    return data | {
        "goal": {"objective": "min_resource", "min_availability" if data.get("study") else "min_reliability": floor}
    }


def seconds_to_a_good_design(result):
    """To one within 1 % of the last."""
    steps = [step for step in result.progress if step.best is not None]
    return next((step.seconds for step in steps if step.best <= 1.01 * steps[-1].best), math.inf)


def report(title, runs):
    times, good = [seconds for _, seconds in runs], [seconds_to_a_good_design(result) for result, _ in runs]
    proved = sum(result.status == "optimal" for result, _ in runs)
    line = (
        f"{title:44} proved {proved} of {len(runs)}, median {statistics.median(times):5.2f} s, most {max(times):5.2f} s"
    )
    print(f"{line}; within 1 % after {statistics.median(good):.2f} s, most {max(good):.2f} s", flush=True)


def growth(seeds, seconds):
    for times in (1, 10):
        members = {"block": 10 * times, "pair": times, "vote": times, "identical_trains": times}
        report(
            f"{3 * times} groups and {10 * times} blocks",
            [timed(Plant(seed).project(**members), seconds) for seed in seeds],
        )


if __name__ == "__main__":
    import resource  # which Windows lacks, where the tests use these plants

    parser = argparse.ArgumentParser()
    parser.add_argument("--only", default="")
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 5))
    parser.add_argument("--seconds", type=float, default=30)
    arguments = parser.parse_args()
    seeds, slowest_stop = range(arguments.seeds[0], sum(arguments.seeds)), 0
    timed(Plant(99).project(pair=1, vote=1), 5)  # loads the libraries that are imported on first use
    for title in (title for title in PLANTS if arguments.only in title):
        projects = [*map(PLANTS[title], seeds)]
        report(title, runs := [timed(data, arguments.seconds) for data in projects])
        for variant in (most_reliable, cheapest):
            posed = [variant(data, owned) for data, (owned, _) in zip(projects, runs, strict=True)]
            report("  " + variant.__name__.replace("_", " "), [timed(data, arguments.seconds) for data in posed])
        slowest_stop = max(
            slowest_stop, *(seconds_to_stop(projects[0], share * runs[0][1]) for share in (0.2, 0.5, 0.8))
        )
    if arguments.only in "growth":
        growth(seeds, 4 * arguments.seconds)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"Stop took at most {slowest_stop:.2f} s. Peak memory: {peak:.0f} MB")
