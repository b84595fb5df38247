"""Small random projects that mix every feature. Round numbers make ties common."""

from itertools import count

from support import reference

import core
from core.problem.compiler import compile_project

HOURS = 1000
FORMULAS = ["price * x + extra^x", "price * x^2 / (1.05 - r)", "extra * (x + exp(x / 4)) - price * r"]


def amount(rng, uncertainty, value=None):
    value = rng.choice([rng.randint(1, 6), round(rng.uniform(0.5, 9), 2)]) if value is None else value
    kind = rng.choice(["known", *uncertainty])
    spread = round(abs(value) * rng.choice([0.05, 0.1, 0.25]), 3)
    return {
        "known": value,
        "interval": {"interval": [value - spread, value + spread]},
        "normal": {"normal": [value, spread]},
        "fuzzy": {"fuzzy": [value - spread, value, value + 2 * spread]},
    }[kind]


def unit_reliability(rng, kinds):
    r = rng.choice([0.6, 0.8, 0.9, 0.99, round(rng.uniform(0.4, 0.999), 3)])
    spread = (1 - r) * rng.choice([0.25, 0.5])
    return {
        "known": r,
        "extreme": rng.choice([1, 0.9999, 0.02]),
        "mtbf": {"mtbf": round(HOURS / (1 - r))},
        "failure_rate": {"failure_rate": (1 - r) / HOURS},
        "fit": {"fit": round((1 - r) / HOURS * 1e9)},
        "weibull": {
            "weibull": {
                "shape": rng.choice([0.7, 1.5, 2.2]),
                "scale": HOURS / (1.2 - r),
                "location": rng.choice([0, 150]),
            }
        },
        "gamma": {"gamma": {"shape": rng.choice([1, 2, 2.5]), "rate": 3 * (1 - r) / HOURS}},
        "interval": {"interval": [r - spread, r + spread]},
        "normal": {"normal": [r, max(spread, 0.02)]},
        "uniform": {"uniform": [r - spread, r + spread]},
        "fuzzy": {"fuzzy": [r - spread, r, r, r + spread / 2]},
    }[rng.choice(["known", *kinds])]


def some(rng, items, chance):
    return [item for item in items if rng.random() < chance]


class Maker:
    def __init__(self, rng, plain):
        self.rng, self.plain, self.numbers = rng, plain, count(1)
        self.resources = [{"name": name} for name in ["cost", "weight", "volume"][: rng.randint(1, 3)]]
        self.kinds = some(rng, ["mtbf", "failure_rate", "fit", "extreme"], 0.3)
        self.uncertainty = {resource["name"]: [] for resource in self.resources}
        if not plain:
            self.kinds += some(rng, ["weibull", "gamma", "interval", "interval", "normal", "uniform", "fuzzy"], 0.25)
            self.uncertainty = {name: some(rng, ["interval", "normal", "fuzzy"], 0.3) for name in self.uncertainty}
            if rng.random() < 0.3:
                priced = rng.choice(self.resources)
                priced["formula"] = rng.choice(FORMULAS)
                self.uncertainty |= {key: some(rng, ["interval", "fuzzy"], 0.3) for key in ("price", "extra")}

    def data(self):
        return {key: amount(self.rng, kinds) for key, kinds in self.uncertainty.items()}

    def units(self):
        rng, block, kinds = self.rng, {}, self.kinds
        if not self.plain:
            block["needed"] = rng.choice([1, 1, 1, 2])
            style = rng.choice(["active", "active", "mix", "common", "standby", "best"])
            if style == "mix":
                block["mix"] = True
            if style in ("common", "standby", "best"):
                block["common_cause"] = rng.choice([0, 0.05, 0.3])
            if style in ("standby", "best"):
                block |= {
                    "redundancy": style,
                    "switch": rng.choice([1, 0.95, 0.7]),
                    "switching": rng.choice(["each", "once"]),
                }
                kinds = [kind for kind in kinds if block["needed"] == 1 or kind not in ("weibull", "gamma")]
        block["max"] = block.get("needed", 1) + rng.randint(0, 3 if self.plain else 2)
        if rng.random() < 0.25:
            block["min"] = rng.randint(1 if self.plain else 0, block["max"]) * (self.plain or rng.random() < 0.5)
        block["parts"] = [
            {"name": f"P{number}", "reliability": unit_reliability(rng, kinds), "data": self.data()}
            for number in range(rng.choice([1, 1, 2, 3]))
        ]
        return block

    def block(self, slots):
        rng, block = self.rng, {"name": f"B{next(self.numbers)}"}
        if slots == 1:
            return block | self.units()
        if not self.plain and slots > 2 and rng.random() < 0.25:
            block, slots = block | self.units(), slots - 1
        sizes = [1] * (slots if self.plain else rng.randint(2, slots))
        for _ in range(slots - len(sizes)):
            sizes[rng.randrange(len(sizes))] += 1
        block["blocks"] = [self.block(size) for size in sizes]
        block["arrangement"] = "series" if self.plain else rng.choice(["series", "series", "parallel", "network"])
        if block["arrangement"] == "parallel":
            block["blocks_needed"] = rng.randint(1, len(sizes))
        if block["arrangement"] == "network":
            names = [child["name"] for child in block["blocks"]]
            links = [[a, b] for a in ["in", *names] for b in [*names, "out"] if a != b and [a, b] != ["in", "out"]]
            block["links"] = [["in", names[0]], [names[0], names[-1]], [names[-1], "out"], *some(rng, links, 0.3)]
        return block

    def add_limits(self, project):
        """Near the figures of one design, so that they bind, and are sometimes met exactly or not at all."""
        rng = self.rng
        model = rng.choice(reference.every_design(project))
        for resource, used in zip(self.resources, model["used"], strict=True):
            if rng.random() < 0.75:
                kinds = [] if self.plain else some(rng, ["interval", "normal", "fuzzy"], 0.2)
                resource["limit"] = amount(rng, kinds, round(used * rng.choice([0.8, 1, 1, 1.15, 1.4]), 2))
                resource["confidence"] = rng.choice([0.5, 0.9, 0.99])
        if "system" in project and rng.random() < (0.3 if project["goal"]["objective"].startswith("max") else 0.7):
            floor = "min_availability" if project.get("study") == "availability" else "min_reliability"
            project["goal"][floor] = round(max(1 - model["unreliability"] * rng.choice([0.7, 1, 2]), 0), 6)
        return project


def redundancy_project(rng, plain=False, most_designs=1500, maker=None, study="redundancy"):
    maker, is_repaired = maker or Maker(rng, plain), study == "availability"
    highest = "max_availability" if is_repaired else "max_reliability"
    goal = {
        "objective": rng.choice([highest, "min_resource", "min_ownership_cost"]),
        "interval_ranking": rng.choice(["centre", "centre", "worst", "best"]),
    }
    if goal["objective"] == "min_ownership_cost":
        goal |= {
            "life_years": rng.choice([1, 8]),
            "downtime_cost_per_year": rng.choice([0, 10, 100, 5000]),
            "replacement_factor": rng.choice([0, 1, 1.5]),
            "maintenance_cost_per_year": rng.choice([0, 7]),
            "discount_rate": rng.choice([0, 0.06]),
        }
    project = {"format": "ninefold", "version": 1, "mission_hours": HOURS, "goal": goal, "resources": maker.resources}
    if is_repaired:
        project["study"] = study
        if "life_years" in goal and rng.random() < 0.5:
            goal["downtime_cost_per_hour"] = goal.pop("downtime_cost_per_year") / 1000
    for slots in range(rng.randint(2, 6), 0, -1):
        project["system"] = maker.block(slots)
        if compile_project(core.Project.from_dict(project)).count_designs() <= most_designs:
            break
    return maker.add_limits(project)


def replacement_project(rng):
    maker = Maker(rng, plain=False)
    for resource in maker.resources:
        if "formula" in resource:
            resource["formula"] = "price + extra^2"

    def hazard():
        weibull = {"weibull": {"shape": rng.choice([0.8, 1, 2.5]), "scale": rng.randint(4, 30)}}
        return rng.choice([round(rng.uniform(0, 0.5), 2), weibull])

    def challenger(number):
        saving = rng.choice([0, 0.1, 0.25])
        return {"name": f"N{number}", "energy_saving": saving, "failures_per_year": hazard(), "data": maker.data()}

    components = [
        {
            "name": f"C{number}",
            "failures_per_year": hazard(),
            "age_years": rng.randint(1, 15),
            "failure_cost": rng.randint(0, 8),
            "energy_cost_per_year": rng.randint(0, 20),
            "must_replace": number > 0 and rng.random() < 0.15,
            "challengers": [challenger(index) for index in range(rng.randint(1 if number else 0, 2))],
        }
        for number in range(rng.randint(2, 6))
    ]
    goal = {
        "objective": rng.choice(["max_savings", "max_score"]),
        "life_years": rng.choice([6, 6, 0.5, 7.25]),
        "discount_rate": rng.choice([0, 0.05]),
        "interval_ranking": rng.choice(["centre", "worst", "best"]),
    }
    project = {"format": "ninefold", "version": 1, "study": "replacement", "goal": goal, "resources": maker.resources}
    return maker.add_limits(project | {"components": components})
