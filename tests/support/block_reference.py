"""Quantities, lives and the chance that one block fails on a mission. It shares no code with the engine."""

import math
from itertools import product
from statistics import NormalDist

from scipy.integrate import quad
from scipy.special import gammainc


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
    if kind == "lognormal":
        return (
            NormalDist(math.log(value["median"]), value["sigma"]).cdf(2 * math.log(value["median"]) - math.log(hours)),
        ) * 2
    if kind in ("mtbf", "failure_rate", "fit"):
        return tuple(math.exp(-rate * hours) for rate in rate_ends(reliability, hours))
    return low_high(reliability)


def rate_ends(reliability, hours):
    """One over the mean life, in the worst and the best case."""
    kind, value = form(reliability)
    if kind == "mtbf":
        return [1 / end for end in low_high(value)]
    if kind in ("failure_rate", "fit"):
        return [end / (1e9 if kind == "fit" else 1) for end in low_high(value)[::-1]]
    if kind == "weibull":
        return [1 / (value.get("location", 0) + value["scale"] * math.gamma(1 + 1 / value["shape"]))] * 2
    if kind == "gamma":
        return [value["rate"] / value["shape"]] * 2
    if kind == "lognormal":
        return [1 / (value["median"] * math.exp(value["sigma"] ** 2 / 2))] * 2
    return [-math.log(end) / hours for end in low_high(reliability)]


def size(block, part):
    return part["capacity"] if "demand" in block else 1


def meets(block, total):
    return total >= (block["demand"] * (1 - 1e-9) if "demand" in block else block.get("needed", 1))


def needed_of(block, part):
    return next(n for n in range(1, 2000) if meets(block, n * size(block, part)))


def warm_failure(needed, spares, hazard, dormancy, switch):
    """By uniformisation, in which every term is positive."""
    rates = [needed + dormancy * left for left in range(spares, -1, -1)]
    chances, failed, total, weight = [1.0] + [0.0] * spares, 0, 0, math.exp(-rates[0] * hazard)
    for step in range(1, 60 + int(3 * rates[0] * hazard)):
        onward = [
            chance * (rate - needed * (1 - switch)) / rates[0] for chance, rate in zip(chances, rates, strict=True)
        ]
        failed += onward[-1] + sum(chances) * needed * (1 - switch) / rates[0]
        chances = [c * (1 - rate / rates[0]) + new for c, rate, new in zip(chances, rates, [0, *onward], strict=False)]
        weight *= rates[0] * hazard / step
        total += weight * failed
    return total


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
    needed, beta = needed_of(block, lots[0][0]), block.get("common_cause", 0)
    if len(lots) > 1:
        spreads = [
            [expected(lambda r, n=n, j=j: binomial(n, j, r), part["reliability"], hours, case) for j in range(n + 1)]
            for part, n in lots
        ]
        outcomes = product(*(range(len(spread)) for spread in spreads))
        short = (
            js
            for js in outcomes
            if not meets(block, sum(j * size(block, p) for j, (p, _) in zip(js, lots, strict=True)))
        )
        return sum(math.prod(s[j] for s, j in zip(spreads, js, strict=True)) for js in short)
    ((part, units),) = lots
    share = beta if units > 1 else 0
    spares, switch, once = units - needed, block.get("switch", 1), block.get("switching") == "once"

    def missed(j):
        return 1 - (switch if once else switch**j)

    if standby and form(part["reliability"])[0] in ("weibull", "gamma"):
        tails = [at_least(n, part["reliability"], hours) for n in range(1, units + 1)]
        alone = tails[-1] + sum(missed(j) * (tails[j - 1] - tails[j]) for j in range(1, units))
        spared = (1 - tails[0]) ** share
        return 1 - spared + spared * alone

    def failure(r):
        return 1 - r**share + r**share * independent_failure(r ** (1 - share))

    def independent_failure(r):
        if r == 0:
            return 1
        if standby and block.get("dormancy") and r > 1e-30:
            warm = warm_failure(needed, spares, -math.log(r), block["dormancy"], 1 if once else switch)
            return switch * warm + (1 - switch) * (1 - r**needed) if once else warm
        if standby:
            mean = -needed * math.log(r)
            poisson = [math.exp(-mean) * mean**j / math.factorial(j) for j in range(spares + 1)]
            return gammainc(spares + 1, mean) + sum(missed(j) * poisson[j] for j in range(1, spares + 1))
        return sum(binomial(units, j, r) for j in range(needed))

    return expected(failure, part["reliability"], hours, case)
