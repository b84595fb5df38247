"""Small random projects with what format version 2 adds: repair, capacity, trains, warm spares and excluded parts."""

from support.random_projects import HOURS, Maker, redundancy_project, some


def bounded(rng, value):
    ranges = [{"interval": [0.6 * value, 1.5 * value]}, {"fuzzy": [0.5 * value, value, 1.2 * value]}]
    return rng.choice([value] * 6 + ranges)


class PlantMaker(Maker):
    def __init__(self, rng, is_repaired):
        super().__init__(rng, plain=False)
        self.is_repaired = is_repaired
        if is_repaired:
            self.kinds = [kind for kind in self.kinds if kind not in ("normal", "uniform")]
            for resource in some(rng, self.resources, 0.3):
                resource["counts_stock"] = False

    def units(self):
        rng, block = self.rng, super().units()
        is_standby, parts = "redundancy" in block, block["parts"]
        for part in some(rng, parts, 0.25):
            lives = [{"mtbf": bounded(rng, 9 * HOURS)}, {"fit": bounded(rng, 5e4)}]
            lognormal = {"lognormal": {"median": 3 * HOURS, "sigma": 0.8}}
            part["reliability"] = rng.choice(lives + [lognormal] * (self.is_repaired or not is_standby))
        is_exponential = self.is_repaired or not any(k in str(parts) for k in ("weibull", "gamma"))
        if is_standby and is_exponential:
            block["dormancy"] = rng.choice([0, 0.1, 1])
        if rng.random() < 0.4 and (is_exponential or not is_standby):
            block["demand"] = 0.3 * block.pop("needed")
            for number, part in enumerate(parts):
                part["capacity"] = rng.choice([0.1, 0.15, 0.2, 0.3, 0.7][3 * (number == 0) :])
        if len(parts) > 1 and rng.random() < 0.15:
            parts[-1] = {"name": "Set aside", "excluded": True}
        if self.is_repaired:
            self.add_repairs(block)
        return block

    def add_repairs(self, block):
        rng = self.rng
        for part in block["parts"]:
            part["mttr"] = bounded(rng, rng.choice([2, 24, 300]))
            if rng.random() < 0.7:
                part["lead_hours"] = bounded(rng, rng.choice([50, 700]))
            if rng.random() < 0.3:
                part["repair_cost"] = bounded(rng, rng.choice([0, 0.4]))
        if not block.get("mix"):
            settings = {"crews": rng.randint(1, 2), "min_stock": rng.randint(0, 1), "max_stock": rng.randint(1, 2)}
            block |= dict(some(rng, [*settings.items(), ("changeover_hours", rng.choice([0.5, 5000]))], 0.5))

    def block(self, slots):
        rng, block = self.rng, super().block(slots)
        if "parts" in block and rng.random() < 0.1:
            block = {"name": f"Around {block['name']}", "blocks": [block]}
        if "parts" not in block and rng.random() < 0.4:
            needed = rng.choice([1, 1, 2])
            block |= {"copies": [rng.randint(0, needed), needed + rng.randint(0, 2)], "copies_needed": needed}
        return block


def plant_project(rng, study=None, most_designs=800):
    study = study or rng.choice(["redundancy", "availability", "availability"])
    return redundancy_project(
        rng, most_designs=most_designs, maker=PlantMaker(rng, study == "availability"), study=study
    )


class _GroupMaker(PlantMaker):
    """Its system is a series of groups and single blocks, and its blocks have few ways to be filled."""

    is_inside = False

    def units(self):
        block = super().units()
        block["parts"] = block["parts"][: self.rng.choice([1, 1, 2])]
        if self.rng.random() < 0.8 and "demand" not in block:
            block |= {"max": block.get("needed", 1) + 2 - len(block["parts"]), "min": min(block.get("min", 1), 1)}
        if self.is_repaired and self.rng.random() < 0.6:
            block["max_stock"] = block.get("min_stock", 0)
        return block

    def block(self, slots):
        if self.is_inside:
            return super().block(slots)
        self.is_inside, sizes = True, {1: [2], 2: [2, 1], 3: [2, 2], 4: [3, 2], 5: [4, 2, 1], 6: [3, 3, 2]}[slots]
        members = [PlantMaker.block(self, size) for size in sizes]
        for group in (member for member in members if member.get("arrangement") == "series" and "copies" not in member):
            group["arrangement"] = "parallel"
        self.is_inside = False
        return {"name": "Plant", "blocks": members}


def plant_of_groups(rng):
    study = rng.choice(["redundancy", "availability"])
    return redundancy_project(rng, most_designs=700, maker=_GroupMaker(rng, study == "availability"), study=study)
