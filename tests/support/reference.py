"""The mathematics again, in plain loops over plain JSON. It shares no code with the engine."""

import math
from itertools import product
from statistics import NormalDist

from scipy.integrate import quad
from scipy.special import gammainc

SHARES = {"centre": (0.5, 0.5), "worst": (1, 0), "best": (0, 1)}


def form(quantity):
    return next(iter(quantity.items())) if isinstance(quantity, dict) else ("known", quantity)


def low_high(quantity):
    kind, value = form(quantity)
    if kind == "interval":
        return tuple(value)
    if kind == "fuzzy":
        value = (value[0] + value[1] + value[-2] + value[-1]) / 4
    if kind in ("normal", "uniform"):
        value = value[0] if kind == "normal" else sum(value) / 2
    return value, value


def deviation(quantity):
    kind, value = form(quantity)
    return value[1] if kind == "normal" else 0


def weibull_at_least(n, life, hours):
    """The power series of Smith and Leadbetter, which is accurate for short missions."""
    k, time = life["shape"], hours - n * life.get("location", 0)
    if time <= 0:
        return 0
    z, terms = (time / life["scale"]) ** k, 45
    first = [0] + [math.exp(math.lgamma(k * j + 1) - math.lgamma(j + 1)) for j in range(1, terms)]
    series = first
    for _ in range(n - 1):
        series = [sum(series[i] * first[j - i] for i in range(j)) for j in range(terms)]
    return sum((-1) ** (j + n) * series[j] * z**j / math.gamma(k * j + 1) for j in range(n, terms))


def at_least(n, reliability, hours):
    kind, life = form(reliability)
    return weibull_at_least(n, life, hours) if kind == "weibull" else gammainc(n * life["shape"], life["rate"] * hours)


def unit_ends(reliability, hours):
    kind, value = form(reliability)
    if kind in ("weibull", "gamma"):
        return (1 - at_least(1, reliability, hours),) * 2
    if kind in ("mtbf", "failure_rate", "fit"):
        rate = 1 / value if kind == "mtbf" else value if kind == "failure_rate" else value / 1e9
        return (math.exp(-rate * hours),) * 2
    return low_high(reliability)


def expected(function, reliability, hours, case):
    kind, value = form(reliability)
    if kind == "uniform":
        return quad(function, *value, epsabs=0, epsrel=1e-12)[0] / (value[1] - value[0])
    if kind == "normal":
        normal = NormalDist(*value)
        inside = quad(lambda r: function(r) * normal.pdf(r), 0, 1, points=value[:1], epsabs=0, epsrel=1e-12, limit=200)
        return inside[0] + function(0) * normal.cdf(0) + function(1) * (1 - normal.cdf(1))
    return function(unit_ends(reliability, hours)[case])


def binomial(n, j, r):
    return math.comb(n, j) * r**j * (1 - r) ** (n - j)


def block_failure(block, lots, standby, hours, case):
    needed, beta = block.get("needed", 1), block.get("common_cause", 0)
    if len(lots) > 1:
        spreads = [
            [expected(lambda r, n=n, j=j: binomial(n, j, r), part["reliability"], hours, case) for j in range(n + 1)]
            for part, n in lots
        ]
        outcomes = product(*(range(len(spread)) for spread in spreads))
        return sum(math.prod(s[j] for s, j in zip(spreads, js, strict=True)) for js in outcomes if sum(js) < needed)
    ((part, units),) = lots
    spares, switch, once = units - needed, block.get("switch", 1), block.get("switching") == "once"

    def missed(j):
        return 1 - (switch if once else switch**j)

    if standby and form(part["reliability"])[0] in ("weibull", "gamma"):
        tails = [at_least(n, part["reliability"], hours) for n in range(1, units + 1)]
        return tails[-1] + sum(missed(j) * (tails[j - 1] - tails[j]) for j in range(1, units))

    def failure(r):
        if r == 0:
            return 1
        if standby:
            mean = -needed * math.log(r)
            poisson = [math.exp(-mean) * mean**j / math.factorial(j) for j in range(spares + 1)]
            return gammainc(spares + 1, mean) + sum(missed(j) * poisson[j] for j in range(1, spares + 1))
        share = beta if units > 1 else 0
        return 1 - r**share + r**share * sum(binomial(units, j, r ** (1 - share)) for j in range(needed))

    return expected(failure, part["reliability"], hours, case)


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


def uses_of(project, lots):
    hours = project.get("mission_hours")
    by_lot = [[use(resource, part, n, hours) for resource in project.get("resources", [])] for part, n in lots]
    return added(project, by_lot)


def added(project, items):
    return [[sum(item[k][i] for item in items) for i in range(3)] for k in range(len(project.get("resources", [])))]


def price_index(project):
    names = [resource["name"] for resource in project.get("resources", [])]
    wanted = project.get("goal", {}).get("resource", "cost")
    return names.index(wanted) if wanted in names else 0


def filled(project, block, lots, standby):
    """One way to fill a block: its lines, its failure and replacement figures in both cases, and its uses."""
    hours, uses = project.get("mission_hours"), uses_of(project, lots)
    fails = [block_failure(block, lots, standby, hours, case) for case in (0, 1)]
    wear = [-math.log1p(-q) * uses[price_index(project)][case] if uses and q < 1 else 0 for case, q in enumerate(fails)]
    redundancy = "standby" if standby else "active"
    lines = [{"block": block["name"], "part": part["name"], "count": n, "redundancy": redundancy} for part, n in lots]
    return lines, fails, wear, uses


def fillings(block):
    needed, parts = block.get("needed", 1), block.get("parts", [])
    fewest, most = max(block.get("min", needed), needed), block.get("max", needed + 9)
    for counts in product(range(most + 1), repeat=len(parts)):
        lots = [(part, n) for part, n in zip(parts, counts, strict=True) if n]
        if fewest <= sum(counts) <= most and (block.get("mix") or len(lots) == 1):
            for standby in {"active": [False], "standby": [True], "best": [False, True]}[
                block.get("redundancy", "active")
            ]:
                yield lots, standby


def ways(project, block):
    found = [filled(project, block, lots, standby) for lots, standby in fillings(block)]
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
    return found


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
    goal = project["goal"]
    for lines, fails, wear, uses in ways(project, project["system"]):
        cases = fails if goal["objective"] == "max_reliability" else uses[price_index(project)][:2]
        if goal["objective"] == "min_ownership_cost":
            worth = annuity(goal)
            cases = [
                cases[case]
                + worth / goal["life_years"] * goal.get("replacement_factor", 1) * wear[case]
                + worth * (goal["downtime_cost_per_year"] * fails[case] + goal.get("maintenance_cost_per_year", 0))
                for case in (0, 1)
            ]
        reaches = fails[0] <= (1 - goal.get("min_reliability", 0)) * (1 + 1e-9) + 2e-16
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
    years = goal["life_years"]
    avoided = failures_between(hazard, age, age + years) - failures_between(new.get("failures_per_year", 0), 0, years)
    yearly = new.get("energy_saving", 0) * old["energy_cost_per_year"] + avoided / years * old["failure_cost"]
    return annuity(goal) * yearly - price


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
