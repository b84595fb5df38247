"""Each model beside a formula or a method that shares no code with it. The manual's page on trust is its output."""

from collections.abc import Iterator
from itertools import product
from math import comb, erfc, exp, factorial, gamma, isclose, log, prod, sqrt
from typing import Any, NamedTuple

import resources
from core.analysis.cut_sets import cuts
from core.analysis.life_curves import life
from core.analysis.solving import solve
from core.files.project_file import load
from core.model.project import Project
from core.problem.result import Result

Raw = dict[str, Any]

_INTRODUCTION = """\
# Checking Ninefold's figures

`ninefold validate` prints this page, so you can make it again on your own machine. Each row solves a small project
in the ordinary way, and sets the result beside a textbook formula, a separate method or a published figure. The
formulas agree to one part in a million or better, and the published figures to their last digit.

It shows that the mathematics is carried out rightly. Whether [its assumptions](mathematics.md) fit your plant is
for you to judge: **Check by Simulation** plays out your own design by another method, and [`ninefold
self-test`](installing.md#qualifying-an-installation) tries a whole installation.
"""
_BRIDGE = ["in A", "in C", "A B", "C D", "A E", "C E", "E B", "E D", "B out", "D out"]


class Check(NamedTuple):
    case: str
    source: str
    expected: float
    found: float | None
    decimals: int | None = None  # of a published figure

    @property
    def agrees(self) -> bool:
        if self.found is None or self.decimals is None:
            return self.found is not None and isclose(self.found, self.expected, rel_tol=1e-6)
        return round(self.found, self.decimals) == self.expected


def validation_page() -> tuple[str, bool]:
    """Runs the checks, and gives their page as Markdown and whether all of them agree."""
    groups = {
        "Reliability over a mission of 1,000 h": _missions(),
        "Lives and cut sets": _lives(),
        "Unavailability, with an MTBF of 1,000 h, an MTTR of 10 h and ρ = MTTR / MTBF": _repairs(),
        "Money and uncertainty": _money(),
        "The best design": _optima(),
    }
    lines, passed = [_INTRODUCTION], True
    for title, checks in groups.items():
        lines += [f"## {title}\n", "| Case | Against | Expected | Ninefold | Agrees |", "|---|---|---|---|---|"]
        for check in checks:
            found = "none" if check.found is None else f"{check.found:.7g}"
            verdict = "yes" if check.agrees else "**NO**"
            lines.append(f"| {check.case} | {check.source} | {check.expected:.7g} | {found} | {verdict} |")
            passed &= check.agrees
        lines.append("")
    return "\n".join(lines), passed


def _block(life: Any, units: int = 1, name: str = "A", part: Raw | None = None, **settings: Any) -> Raw:
    parts = [{"name": "p", "reliability": life, "data": {"cost": 100}} | (part or {})]
    return {"name": name, "min": units, "max": units, "parts": parts} | settings


def _project(*blocks: Raw, top: Raw | None = None, **system: Any) -> Project:
    raw = {"mission_hours": 1000, "resources": [{"name": "cost"}], "system": {"name": "S", "blocks": blocks} | system}
    return Project.from_dict(raw | (top or {}))


def _bridge() -> Project:
    blocks = (_block(0.9, name=name) for name in "ABCDE")
    return _project(*blocks, arrangement="network", links=[link.split() for link in _BRIDGE])


def _missions() -> Iterator[Check]:
    def check(case: str, formula: str, expected: float, *blocks: Raw, **system: Any) -> Check:
        return Check(case, formula, expected, solve(_project(*blocks, **system)).reliability)

    r, e, rate, pair = 0.9, exp(-0.5), {"mtbf": 2000}, (_block(0.9), _block(0.8, name="B"))
    yield check("MTBF 2,000 h, so λt = 0.5", "e^−λt", e, _block(rate))
    yield check("Weibull, β 2, η 4,000 h", "e^−(t/η)^β", exp(-1 / 16), _block({"weibull": {"shape": 2, "scale": 4000}}))
    lognormal = _block({"lognormal": {"median": 3000, "sigma": 0.8}})
    yield check("lognormal, median m 3,000 h, σ 0.8", "Φ(ln(m/t) / σ)", erfc(-log(3) / 0.8 / sqrt(2)) / 2, lognormal)
    yield check("gamma, shape 2, λt = 0.5", "e^−λt (1 + λt)", e * 1.5, _block({"gamma": {"shape": 2, "rate": 5e-4}}))
    yield check("0.9 and 0.8 in series", "r₁ r₂", 0.9 * 0.8, *pair)
    yield check("0.9 and 0.8 in parallel", "1 − (1 − r₁)(1 − r₂)", 1 - 0.1 * 0.2, *pair, arrangement="parallel")
    yield check("2-out-of-3, r 0.9", "3r² − 2r³", 3 * r**2 - 2 * r**3, _block(r, 3, needed=2))
    sized = _block(r, 4, part={"capacity": 40}, demand=100)
    yield check("4 × 40 %, r 0.9", "the binomial sum for 3 of 4", comb(4, 3) * r**3 * (1 - r) + r**4, sized)
    yield check("two trains of 0.9 and 0.8", "1 − (1 − r₁ r₂)²", 1 - (1 - 0.72) ** 2, *pair, copies=[2, 2])
    bridge = 2 * r**2 + 2 * r**3 - 5 * r**4 + 2 * r**5
    yield Check("a bridge of five, r 0.9", "2r² + 2r³ − 5r⁴ + 2r⁵", bridge, solve(_bridge()).reliability)
    cold = _block(rate, 3, redundancy="standby")
    yield check("three in cold standby", "e^−λt (1 + λt + (λt)²/2)", e * (1 + 0.5 + 0.125), cold)
    switched = _block(rate, 2, redundancy="standby", switch=0.95)
    yield check("two in standby, switch p 0.95", "e^−λt (1 + pλt)", e * (1 + 0.95 * 0.5), switched)
    warm = _block(rate, 2, redundancy="standby", dormancy=0.2)
    yield check("two in warm standby, dormancy d 0.2", "e^−λt (1 + (1 − e^−dλt) / d)", e * (6 - 5 * exp(-0.1)), warm)
    shared = r**0.1 * (1 - (1 - r**0.9) ** 2)
    yield check("two of r 0.9, common cause β 0.1", "r^β (1 − (1 − r^(1−β))²)", shared, _block(r, 2, common_cause=0.1))


def _lives() -> Iterator[Check]:
    rate, ageing = {"mtbf": 2000}, _project(_block({"weibull": {"shape": 2, "scale": 4000}}))
    yield Check("MTTF of two in parallel, MTBF 2,000 h", "1.5 MTBF", 3000, life(_project(_block(rate, 2))).mttf)
    yield Check("MTTF of 2-out-of-3", "5/6 MTBF", 2000 * 5 / 6, life(_project(_block(rate, 3, needed=2))).mttf)
    yield Check("MTTF of Weibull, β 2, η 4,000 h", "η Γ(1 + 1/β)", 4000 * gamma(1.5), life(ageing).mttf)
    yield Check("its B10", "η (−ln 0.9)^(1/β)", 4000 * sqrt(-log(0.9)), life(ageing).b10)
    yield Check("minimal cut sets of the bridge", "AC, BD, ADE, BCE", 4, len(cuts(_bridge()).cuts))


def _repairs() -> Iterator[Check]:
    def solved(units: int, part: Raw | None = None, **settings: Any) -> Result:
        block = _block({"mtbf": 1000}, units, part={"mttr": 10} | (part or {}), **settings)
        return solve(_project(block, top={"study": "availability"}))

    rho = 0.01
    yield Check("one unit", "ρ / (1 + ρ)", rho / (1 + rho), solved(1).unavailability)
    yield Check("its outages a year", "8,760 h / (MTBF + MTTR)", 8760 / 1010, solved(1).outages_per_year)
    yield Check("two in parallel", "(ρ / (1 + ρ))²", (rho / (1 + rho)) ** 2, solved(2).unavailability)
    one_crew = 2 * rho**2 / (1 + 2 * rho + 2 * rho**2)
    yield Check("two in parallel, one crew", "2ρ² / (1 + 2ρ + 2ρ²)", one_crew, solved(2, crews=1).unavailability)
    standby = solved(2, crews=1, redundancy="standby").unavailability
    yield Check("two in cold standby, one crew", "ρ² / (1 + ρ + ρ²)", rho**2 / (1 + rho + rho**2), standby)
    waiting = solved(1, {"lead_hours": 200}).unavailability
    yield Check("one unit, lead time L 200 h", "(L + MTTR) / (MTBF + L + MTTR)", 210 / 1210, waiting)
    terms = [0.2**count / factorial(count) for count in range(4)]
    stocked = solved(1, {"lead_hours": 200, "mttr": 1e-8}, min_stock=2).unavailability
    yield Check("the same, two spares, instant swaps", "Erlang's loss formula", terms[-1] / sum(terms), stocked)


def _money() -> Iterator[Check]:
    annuity = sum(1.06**-year for year in range(1, 11))
    goal = {"objective": "min_ownership_cost", "life_years": 10, "discount_rate": 0.06}
    plant = _block({"mtbf": 1000}, part={"mttr": 10, "repair_cost": 40})
    owned = _project(plant, top={"study": "availability", "goal": goal | {"downtime_cost_per_hour": 5}})
    expected = 100 + annuity * 8760 / 1010 * (40 + 10 * 5)
    case = "owning that unit 10 years at 6 %: 100 to buy, 40 a repair, 5 an hour down"
    yield Check(case, "each year's cost, discounted", expected, solve(owned).objective)
    old = {"name": "A", "failures_per_year": 0.3, "failure_cost": 1000, "energy_cost_per_year": 500}
    new = {"name": "B", "failures_per_year": 0.1, "energy_saving": 0.2, "data": {"cost": 1500}}
    refit = {"study": "replacement", "goal": goal | {"objective": "max_savings"}, "resources": [{"name": "cost"}]}
    saved = solve(Project.from_dict(refit | {"components": [old | {"challengers": [new]}]})).objective
    yield Check("a refit for 1,500 that saves 300 a year", "its net present value", annuity * 300 - 1500, saved)
    random_cost = _block(0.9, part={"data": {"cost": {"normal": [100, 10]}}})
    kept = solve(_project(random_cost, top={"resources": [{"name": "cost", "limit": 120}]})).resources["cost"]
    yield Check("the chance that 100 ± 10 is within 120", "Φ(2)", erfc(-sqrt(2)) / 2, kept.probability)
    ranged = solve(_project(_block({"interval": [0.8, 0.9]}, 2))).reliability_range
    yield Check("two of 0.8..0.9 in parallel, at worst", "1 − 0.2²", 0.96, ranged and ranged[0])
    fuzzy = solve(_project(_block({"fuzzy": [0.7, 0.8, 0.9, 0.92]}))).reliability
    yield Check("fuzzy (0.7; 0.8; 0.9; 0.92)", "the mean of its corners", 0.83, fuzzy)


def _optima() -> Iterator[Check]:
    parts = [(0.7, 12), (0.8, 23), (0.75, 34), (0.85, 45), (0.9, 17)]
    best = max(
        prod(1 - (1 - r) ** count for (r, _), count in zip(parts, counts, strict=True))
        for counts in product(range(1, 7), repeat=len(parts))
        if sum(cost * count for (_, cost), count in zip(parts, counts, strict=True)) <= 400
    )
    blocks = (_block(r, 1, str(cost), {"data": {"cost": cost}}, max=6) for r, cost in parts)
    found = solve(_project(*blocks, top={"resources": [{"name": "cost", "limit": 400}]})).reliability
    yield Check("five blocks of up to six units, on a budget", "trying all 7,776 designs", best, found)
    for name, source, expected, decimals in (
        ("fyffe-170", "Fyffe, Hines and Lee 1968, as others quote it", 0.97, 4),
        ("fyffe-191-mixed", "the same with mixed parts, as others quote it", 0.986811, 6),
        ("integrated-series", "Tillman, Hwang and Kuo 1977: the best known", 0.931682, 6),
    ):
        result = solve(load(resources.example_path(name)))
        yield Check(f"the example `{name}`", source, expected, result.reliability, decimals)
