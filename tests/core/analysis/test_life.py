"""Life curves, against closed forms, the separate mathematics of the tests, and simulation."""

import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.integrate import quad
from scipy.special import gamma
from support.building import block, example, example_data, generators, project, project_data, sized
from support.random_plants import plant_project
from support.random_projects import redundancy_project

import core
import resources
from core.analysis.comparison import keep
from core.analysis.registry import ANALYSES
from core.analysis.run import Request
from core.report.content.analyses import carry_out
from main import main


def fixed(name, life, units=1, **more):
    return block(name, life if isinstance(life, dict) else {"mtbf": life}, min=units, max=units, **more)


def life_of(*blocks, at=(), **more):
    return core.life(project(*blocks, mission_hours=1000, **more), at=at)


def weibull(shape, scale, location=0):
    return {"weibull": {"shape": shape, "scale": scale, "location": location}}


LOGNORMAL = {"lognormal": {"median": 700, "sigma": 1.3}}
PARALLEL = {"system": {"arrangement": "parallel"}}
STANDBY = {"redundancy": "standby"}
MEANS = {
    "series": ([fixed("A", 1), fixed("B", 1e9), fixed("C", 3e4)], {}, 1 / (1 + 1e-9 + 1 / 3e4)),
    "parallel": ([fixed("A", 1), fixed("B", 1e9)], PARALLEL, 1 + 1e9 - 1 / (1 + 1e-9)),
    "3 of 7": ([fixed("A", 1e9, 7, needed=3)], {}, 1e9 * sum(1 / n for n in range(3, 8))),
    "cold": ([fixed("A", 1, 40, needed=2, **STANDBY)], {}, 39 / 2),
    "cold, with a switch": ([fixed("A", 50, 3, switch=0.9, **STANDBY)], {}, 50 * (1 + 0.9 + 0.81)),
    "warm": ([fixed("A", 2e5, 5, needed=2, dormancy=0.3, **STANDBY)], {}, sum(2e5 / (2 + 0.3 * n) for n in range(4))),
    "common cause": ([fixed("A", 100, 2, common_cause=0.1)], {}, 100 * (2 - 1 / 1.9)),
    "shape 0.5": ([fixed("A", weibull(0.5, 1e9))], {}, 2e9),
    "shape 5": ([fixed("A", weibull(5, 1))], {}, gamma(1.2)),
    "shape 0.1": ([fixed("A", weibull(0.1, 3))], {}, 3 * gamma(11)),
    "shape 900": ([fixed("A", weibull(900, 777))], {}, 777 * gamma(1 + 1 / 900)),
    "located": ([fixed("A", weibull(0.6, 40, 900))], {}, 900 + 40 * gamma(1 + 1 / 0.6)),
    "Weibull standby": ([fixed("A", weibull(0.5, 4e3, 90), 3, **STANDBY)], {}, 3 * 8090),
    "Weibull switch": ([fixed("A", weibull(5, 4e3), 3, switch=0.5, **STANDBY)], {}, 1.75 * 4e3 * gamma(1.2)),
    "lognormal standby": ([fixed("A", LOGNORMAL, 4, **STANDBY)], {}, 4 * 700 * math.exp(1.3**2 / 2)),
    "gamma standby": ([fixed("A", {"gamma": {"shape": 2.5, "rate": 0.01}}, 2, **STANDBY)], {}, 500),
    "capacity": ([sized(fixed("A", 600, 3), 100, 50)], {}, 600 * (1 / 3 + 1 / 2)),
    "a probability": ([block("A", 0.9, max=1)], {}, -1000 / math.log(0.9)),
    "a random one": ([block("A", {"uniform": [0.8, 1]}, max=1)], {}, -1000 / math.log(0.9)),
    "a chosen one": ([block("A", {"choose": [0.5, 0.9]}, max=1)], {}, -1000 / math.log(0.9)),
    "an interval": ([fixed("A", {"mtbf": {"interval": [300, 500]}})], {}, 300),
    "trains": ([fixed("A", 300), fixed("B", 600)], {"system": {"copies": [2, 2]}}, 200 * 1.5),
}


@pytest.mark.parametrize("name", MEANS)
def test_the_mean_life_and_b10(name):
    blocks, more, mean = MEANS[name]
    found = life_of(*blocks, **more)
    assert found.mttf == pytest.approx(mean, rel=1e-7)
    before, after = life_of(*blocks, at=[found.b10 * (1 - 1e-7), found.b10 * (1 + 1e-7)], **more).curve
    assert before.reliability > 0.9 > after.reliability


def test_a_switch_that_must_survive_wears_with_time():
    rate = -math.log(0.8) / 1000
    found = life_of(fixed("A", 500, 2, switch=0.8, switching="once", **STANDBY))
    assert found.mttf == pytest.approx(500 + 1 / 500 / (1 / 500 + rate) ** 2, rel=1e-7)


def test_a_mixture_has_the_area_under_its_curve():
    mixed = {
        "name": "M",
        "mix": True,
        "needed": 2,
        "max": 3,
        "parts": [block(n, r)["parts"][0] for n, r in (("A", weibull(2, 900)), ("B", LOGNORMAL))],
    }
    lines = [{"block": "M", "part": "A unit", "count": 2}, {"block": "M", "part": "B unit", "count": 1}]

    def works(t):
        a, b = math.exp(-((t / 900) ** 2)), math.erfc(math.log(t / 700) / 1.3 / math.sqrt(2)) / 2
        return a * a + 2 * a * (1 - a) * b

    assert core.life(project(mixed, mission_hours=5), lines).mttf == pytest.approx(quad(works, 0, 9000)[0], rel=1e-7)


@settings(max_examples=60)
@given(generators)
def test_the_curve_passes_through_the_answer(rng):
    data = plant_project(rng, "redundancy") if rng.random() < 0.5 else redundancy_project(rng)
    data = json.loads(json.dumps(data | {"goal": data["goal"] | {"interval_ranking": "worst"}}))
    stated = core.Project.from_dict({"mission_hours": 1000} | data)
    result = core.solve(stated, explain=False)
    is_random = any(
        type(p.reliability).__name__ in ("Normal", "Uniform") for _, b in stated.all_blocks() for p in b.parts
    )
    if result.has_design and not is_random:
        found = core.life(stated, result, at=[0, stated.mission_hours])
        assert found.curve[1].reliability == pytest.approx(result.reliability, rel=1e-7)
        assert found.curve[0].reliability == (result.reliability > 0)


@pytest.mark.parametrize("switching", ["each", "once"])
def test_warm_standby_agrees_with_playing_it_out(switching):
    units, needed, dormancy, switch, trials = 5, 2, 0.4, 0.85, 200_000
    rng = np.random.default_rng(1)
    waiting, running = (
        rng.exponential(1500 / dormancy, (trials, units - needed)),
        rng.exponential(1500, (trials, needed)),
    )
    switch_lasts, rows, ended = rng.random(trials) < switch, np.arange(trials), np.full(trials, np.inf)
    for _ in range(units - needed + 1):
        first, now = running.argmin(axis=1), running.min(axis=1)
        spare = (waiting > now[:, None]).argmax(axis=1)
        changes = (waiting[rows, spare] > now) & (switch_lasts if switching == "once" else rng.random(trials) < switch)
        ended = np.minimum(ended, np.where(changes, np.inf, now))
        waiting[rows, spare], running[rows, first] = 0, now + rng.exponential(1500, trials)
    warm = fixed("A", 1500, units, needed=needed, dormancy=dormancy, switch=switch, switching=switching, **STANDBY)
    assert life_of(warm, at=[1000]).curve[0].reliability == pytest.approx((ended > 1000).mean(), abs=0.004)


def test_lognormal_standby_agrees_with_playing_it_out():
    sums = np.random.default_rng(2).lognormal(math.log(700), 1.3, (400_000, 3)).sum(axis=1)
    found = life_of(fixed("A", LOGNORMAL, 3, **STANDBY), at=[1000, 9000])
    assert [point.reliability for point in found.curve] == pytest.approx(
        [(sums > t).mean() for t in (1000, 9000)], abs=0.002
    )
    assert found.result.reliability == pytest.approx(found.curve[0].reliability, rel=1e-7)


def test_what_cannot_fail_has_no_mean_life_and_what_cannot_work_has_none_to_speak_of():
    immortal = life_of(block("A", 1, max=1), fixed("B", 5), **PARALLEL).to_dict()
    assert (immortal["mttf"], immortal["b10"], immortal["curve"][-1]["reliability"]) == (None, None, 1)
    dead = life_of(block("A", 0, max=1))
    assert (dead.mttf, dead.b10) == (0, 0)


def test_the_plots_have_the_band_the_top_blocks_and_the_kept_designs():
    ranged = block("A", {"mtbf": {"interval": [3000, 5000]}}, max=2)
    data = project_data(ranged, fixed("B", weibull(2, 9000)), mission_hours=1000)
    stated = core.Project.from_dict(data)
    lean = core.evaluate(stated, [{"block": name, "part": f"{name} unit"} for name in "AB"])
    stated = core.Project.from_dict(data | {"designs": [keep(stated, "Lean", lean).to_dict()]})
    found, section = carry_out(ANALYSES["life"], Request(stated, core.Run()), ANALYSES["life"].settings())
    survival, rates = section.elements[1:3]
    assert [series.name for series in survival.series] == ["System, worst to best case", "Kept: Lean", "A", "B"]
    hours, system = survival.series[0].x[30], survival.series[0]
    worn = math.exp(-((hours / 9000) ** 2))
    assert [system.y[30], system.band[30]] == pytest.approx(
        [worn * (1 - math.expm1(-hours / m) ** 2) for m in (3000, 5000)]
    )
    assert rates.series[1].y[30] == pytest.approx(1e6 * (1 / 3000 + 2 * hours / 9000**2), rel=1e-4)
    assert found.kept[0].mttf < found.mttf < found.best_case.mttf


def test_the_command_takes_times_and_a_design_outside_the_limits(tmp_path, capsys):
    path, stated = str(resources.example_path("cooling-plant")), example("cooling-plant")
    lines = [
        {"block": line.block, "part": line.part, "count": 2 if line.block == "Chillers" else 1}
        for line in core.solve(stated).design
    ]
    (tmp_path / "design.json").write_text(json.dumps(lines))
    result = core.evaluate(stated, lines)
    assert not result.is_feasible
    assert main(["life", path, "--design", str(tmp_path / "design.json"), "--at", "1 year", "--at", "0", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["curve"] == [
        {"hours": 8760, "reliability": pytest.approx(result.reliability)},
        {"hours": 0, "reliability": 1},
    ]


@pytest.mark.parametrize(
    ("name", "change", "flags", "status", "words"),
    [
        ("feed-water", {}, [], 2, "repaired equipment has no life curve"),
        ("obsolescence-savings", {}, [], 2, "a replacement study has no system"),
        ("bridge", {"mission_hours": None}, [], 2, "needs the mission time"),
        ("cooling-plant", {}, ["--at", "-5"], 2, "a time must be from 0"),
        ("cooling-plant", {}, ["--at", "soon"], 2, '"soon" is not a time'),
        ("cooling-plant", {"resources": [{"name": "cost", "limit": 1}]}, [], 1, "there is no design"),
    ],
)
def test_what_has_no_life_curve(name, change, flags, status, words, tmp_path, capsys):
    (tmp_path / "p.json").write_text(json.dumps(example_data(name) | change))
    assert main(["life", str(tmp_path / "p.json"), *flags]) == status
    assert words in capsys.readouterr().err
