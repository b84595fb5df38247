"""Every design of a project, scored in plain loops over plain JSON. It shares no code with the engine."""

import math
from functools import partial
from itertools import product
from statistics import NormalDist

from support import repair_reference
from support.block_reference import block_failure, deviation, low_high, meets, needed_of, rate_ends, size, unit_ends

SHARES = {"centre": (0.5, 0.5), "worst": (1, 0), "best": (0, 1)}


def works(block, up):
    if block.get("arrangement") == "network":
        alive = {child["name"] for child, is_up in zip(block["blocks"], up, strict=True) if is_up} | {"out"}
        reached = {"in"}
        for _ in range(len(up) + 1):
            reached |= {target for source, target in block["links"] if source in reached and target in alive}
        return "out" in reached
    return sum(up) >= (block.get("blocks_needed", 1) if block.get("arrangement") == "parallel" else len(up))


def use(resource, part, units, hours):
    """The highest and the lowest use, and its variance."""
    if "formula" not in resource:
        quantity = part["data"][resource["name"]]
        low, high = low_high(quantity)
        return high * units, low * units, (deviation(quantity) * units) ** 2
    cases = {key: low_high(value) for key, value in part["data"].items() if key in resource["formula"]}
    cases["r"] = unit_ends(part["reliability"], hours) if "reliability" in part else (0,)
    code = resource["formula"].replace("^", "**")
    values = [
        eval(code, vars(math) | {"x": units, "t": hours}, dict(zip(cases, corner, strict=True)))
        for corner in product(*cases.values())
    ]
    return max(values), min(values), 0


def uses_of(project, lots, stock=0):
    hours = project.get("mission_hours")
    by_lot = [
        [
            use(resource, part, n + stock * resource.get("counts_stock", True), hours)
            for resource in project.get("resources", [])
        ]
        for part, n in lots
    ]
    return added(project, by_lot)


def added(project, items):
    return [[sum(item[k][i] for item in items) for i in range(3)] for k in range(len(project.get("resources", [])))]


def price_index(project):
    names = [resource["name"] for resource in project.get("resources", [])]
    wanted = project.get("goal", {}).get("resource", "cost")
    return names.index(wanted) if wanted in names else 0


def repaired(project, block, lots, standby, stock, case):
    """The unavailability, the outages an hour, and what failures cost a year."""
    factor, own = project["goal"].get("replacement_factor", 1), []
    for part, n in lots:
        repair, lead = (low_high(part.get(key, 0))[1 - case] for key in ("mttr", "lead_hours"))
        price = uses_of(project, [(part, 1)])[price_index(project)][case]
        cost = low_high(part["repair_cost"])[1 - case] if "repair_cost" in part else factor * price
        own.append((part, n, rate_ends(part["reliability"], project.get("mission_hours"))[case], repair, lead, cost))
    if block.get("mix"):
        units = [(size(block, part), rate, repair + lead) for part, n, rate, repair, lead, _ in own for _ in range(n)]
        wear = sum(n * rate / (1 + rate * (repair + lead)) * cost for _, n, rate, repair, lead, cost in own)
        return *repair_reference.unlike_units(units, partial(meets, block)), 8760 * wear
    ((part, n, *times, cost),) = own
    down, outages, failures = repair_reference.like_units(block, n, needed_of(block, part), stock, standby, *times)
    return down, outages, 8760 * failures * cost


def filled(project, block, lots, standby, stock):
    """One way to fill a block: its lines, its failure and replacement figures in both cases, and its uses."""
    hours, uses = project.get("mission_hours"), uses_of(project, lots, stock)
    own = {"redundancy": "standby" if standby else "active"}
    if project.get("study") == "availability":
        fails, _, wear = zip(*(repaired(project, block, lots, standby, stock, case) for case in (0, 1)), strict=True)
        own["stock"] = stock
    else:
        fails = [block_failure(block, lots, standby, hours, case) for case in (0, 1)]
        prices = uses[price_index(project)] if uses else (0, 0)
        wear = [-math.log1p(-q) * prices[case] if q < 1 else 0 for case, q in enumerate(fails)]
    return [{"block": block["name"], "part": part["name"], "count": n} | own for part, n in lots], fails, wear, uses


def fillings(project, block):
    parts = [part for part in block.get("parts", []) if not part.get("excluded")]
    most = block.get("max", 9 + max((needed_of(block, part) for part in parts), default=0))
    least_stock = block.get("min_stock", 0)
    stocks = (
        range(least_stock, block.get("max_stock", least_stock) + 1) if project.get("study") == "availability" else [0]
    )
    kinds = {"active": [False], "standby": [True], "best": [False, True]}[block.get("redundancy", "active")]
    for counts in product(range(most + 1), repeat=len(parts)):
        lots = [(part, n) for part, n in zip(parts, counts, strict=True) if n]
        is_enough = meets(block, sum(n * size(block, part) for part, n in lots))
        if is_enough and block.get("min", 0) <= sum(counts) <= most and (block.get("mix") or len(lots) == 1):
            yield from product([lots], kinds, stocks)


def too_few(copies, needed, failure):
    return sum(math.comb(copies, j) * (1 - failure) ** j * failure ** (copies - j) for j in range(needed))


def as_copies(block, trains):
    needed = block.get("copies_needed", 1)
    for n, (lines, fails, wear, uses) in product(
        range(max(block["copies"][0], needed), block["copies"][1] + 1), trains
    ):
        all_uses = [[n * high, n * low, n * n * variance] for high, low, variance in uses]
        own = [{"block": block["name"], "count": n}, *lines]
        yield own, [too_few(n, needed, q) for q in fails], [n * each for each in wear], all_uses


def outages(project, block, design):
    """In the worst case: one design's unavailability and its outages an hour, by every state of each group."""
    lines = [line for line in design if line["block"] == block["name"]]
    if lines and "part" in lines[0]:
        lots = [(part, line["count"]) for line in lines for part in block["parts"] if part["name"] == line["part"]]
        return repaired(project, block, lots, lines[0]["redundancy"] == "standby", lines[0]["stock"], 0)[:2]
    if "blocks" not in block:
        return 1, 0
    train = in_group([outages(project, child, design) for child in block["blocks"]], partial(works, block))
    return (
        in_group([train] * lines[0]["count"], lambda up: sum(up) >= block.get("copies_needed", 1)) if lines else train
    )


def in_group(members, is_up):
    down = frequency = 0
    for up in product([False, True], repeat=len(members)):
        chances = [1 - q if own else q for (q, _), own in zip(members, up, strict=True)]
        down += math.prod(chances) * (not is_up(up))
        for n, (_, own) in enumerate(members):
            if is_up(up) and not is_up((*up[:n], False, *up[n + 1 :])):
                frequency += own * math.prod(chances[:n] + chances[n + 1 :])
    return down, frequency


def ways(project, block):
    found = [filled(project, block, *filling) for filling in fillings(project, block)]
    if block.get("blocks"):
        down = [up for up in product([False, True], repeat=len(block["blocks"])) if not works(block, up)]
        for picks in product(*(ways(project, child) for child in block["blocks"])):
            lines, fails, wear, uses = zip(*picks, strict=True)
            failure = [
                sum(
                    math.prod(1 - q[case] if is_up else q[case] for q, is_up in zip(fails, up, strict=True))
                    for up in down
                )
                for case in (0, 1)
            ]
            all_lines = [line for own in lines for line in own]
            found.append((all_lines, failure, [sum(case) for case in zip(*wear, strict=True)], added(project, uses)))
    elif block.get("min") == 0:
        found.append(([], [1, 1], [0, 0], added(project, [])))
    return list(as_copies(block, found)) if "copies" in block else found


def annuity(goal):
    rate = goal.get("discount_rate", 0)
    return (1 - (1 + rate) ** -goal["life_years"]) / rate if rate else goal["life_years"]


def within_limits(project, uses):
    for resource, (high, _, variance) in zip(project.get("resources", []), uses, strict=True):
        if "limit" in resource:
            limit = low_high(resource["limit"])[0]
            spread = math.sqrt(variance + deviation(resource["limit"]) ** 2)
            if high + NormalDist().inv_cdf(resource.get("confidence", 0.95)) * spread > limit + 1e-9 * abs(limit):
                return False
    return True


def scored(project, lines, cases, fails, uses, feasible):
    shares = SHARES[project["goal"].get("interval_ranking", "centre")]

    def ranked(pair):
        return shares[0] * pair[0] + shares[1] * pair[1]

    return {
        "design": lines,
        "feasible": feasible and within_limits(project, uses),
        "value": ranked(cases),  # less is better: the unreliability, a cost, or a benefit negated
        "width": cases[0] - cases[1],
        "unreliability": ranked(fails),
        "price": ranked(uses[price_index(project)]) if uses else 0,
        "used": [ranked(figures) for figures in uses],
        "worst_used": [figures[0] for figures in uses],
        "worst_unreliability": fails[0],
    }


def redundancy_designs(project):
    goal, is_repaired = project["goal"], project.get("study") == "availability"
    for lines, fails, wear, uses in ways(project, project["system"]):
        cases = fails if goal["objective"].startswith("max") else uses[price_index(project)][:2]
        if goal["objective"] == "min_ownership_cost":
            worth = annuity(goal)
            downtime = goal.get("downtime_cost_per_year", 8760 * goal.get("downtime_cost_per_hour", 0))
            cases = [
                cases[case]
                + worth * (1 if is_repaired else goal.get("replacement_factor", 1) / goal["life_years"]) * wear[case]
                + worth * (downtime * fails[case] + goal.get("maintenance_cost_per_year", 0))
                for case in (0, 1)
            ]
        reaches = (
            fails[0] <= (1 - goal.get("min_availability" if is_repaired else "min_reliability", 0)) * (1 + 1e-9) + 2e-16
        )
        yield scored(project, lines, cases, fails, uses, reaches)


def failures_between(hazard, start, end):
    if not isinstance(hazard, dict):
        return hazard * (end - start)
    life = hazard["weibull"]
    first, last = (max(age - life.get("location", 0), 0) / life["scale"] for age in (start, end))
    return last ** life["shape"] - first ** life["shape"]


def benefit(project, old, new, price):
    goal, age, hazard = project["goal"], old.get("age_years", 0), old["failures_per_year"]
    if goal["objective"] == "max_score":
        if isinstance(hazard, dict):
            life = hazard["weibull"]
            hazard = life["shape"] * failures_between(hazard, 0, age) / (age - life.get("location", 0))
        return hazard + new.get("energy_saving", 0) + 1 / price
    worth = 0
    for start in range(math.ceil(goal["life_years"])):
        end = min(start + 1, goal["life_years"])
        avoided = failures_between(hazard, age + start, age + end)
        avoided -= failures_between(new.get("failures_per_year", 0), start, end)
        energy = new.get("energy_saving", 0) * old["energy_cost_per_year"]
        added = annuity(goal | {"life_years": end}) - annuity(goal | {"life_years": start})
        worth += added * (energy + avoided / (end - start) * old["failure_cost"])
    return worth - price


def replacement_designs(project):
    components = project["components"]
    for picks in product(*(old.get("challengers", []) + [None] * (not old.get("must_replace")) for old in components)):
        pairs = [(old, new) for old, new in zip(components, picks, strict=True) if new]
        prices = [uses_of(project, [(new, 1)])[price_index(project)] for _, new in pairs]
        cases = [
            -sum(benefit(project, *pair, c[case]) for pair, c in zip(pairs, prices, strict=True)) for case in (0, 1)
        ]
        lines = [{"block": old["name"], "part": new["name"], "count": 1} for old, new in pairs]
        yield scored(project, lines, cases, [0, 0], uses_of(project, [(new, 1) for _, new in pairs]), True)


def every_design(project):
    return list(replacement_designs(project) if project.get("study") == "replacement" else redundancy_designs(project))
