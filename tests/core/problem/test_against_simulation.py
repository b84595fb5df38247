"""Each block formula, against missions that are played out unit by unit."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import gammainc
from support import block_reference
from support.building import block, grid_network, project

import core
from core.blocks.renewal import failures_at_least
from core.model.quantities import Weibull

HOURS, MISSIONS = 1000, 200_000
WEIBULL, GAMMA = {"weibull": {"shape": 1.8, "scale": 700}}, {"gamma": {"shape": 2.5, "rate": 0.004}}
STANDBY = {"redundancy": "standby", "switch": 0.85}


def rates(rng, reliability):
    """One failure rate for each mission, which all units of the part share."""
    ((form, value),) = reliability.items()
    if form == "mtbf":
        return np.full((MISSIONS, 1), 1 / value)
    r = np.clip(getattr(rng, form)(*value, (MISSIONS, 1)), 1e-300, 1 - 1e-16)
    return -np.log(r) / HOURS


def lifetimes(rng, reliability, units, share=1.0, rate=None):
    if life := reliability.get("weibull"):
        return life.get("location", 0) + life["scale"] * rng.weibull(life["shape"], (MISSIONS, units)) / share ** (
            1 / life["shape"]
        )
    if life := reliability.get("gamma"):
        return rng.gamma(life["shape"], 1 / life["rate"], (MISSIONS, units))
    return rng.exponential(size=(MISSIONS, units)) / (share * (rates(rng, reliability) if rate is None else rate))


def survives(rng, reliability, units, needed=1, common_cause=0, redundancy="active", switch=1, switching="each"):
    rate = None if reliability.keys() & {"weibull", "gamma"} else rates(rng, reliability)
    lives = lifetimes(rng, reliability, units, 1 - common_cause, rate)
    if redundancy == "active":
        spared = lifetimes(rng, reliability, 1, common_cause, rate)[:, 0] > HOURS if common_cause else True
        return spared & ((lives > HOURS).sum(axis=1) >= needed)
    ends, up, switch_works = lives[:, :needed].copy(), np.ones(MISSIONS, bool), rng.random(MISSIONS) < switch
    for spare in range(needed, units):
        if switching == "each":
            switch_works = rng.random(MISSIONS) < switch
        failed = ends.min(axis=1) <= HOURS
        up &= ~failed | switch_works
        ends[np.arange(MISSIONS), ends.argmin(axis=1)] += failed * lives[:, spare]
    return up & (ends.min(axis=1) > HOURS)


def assert_close(computed, outcomes):
    assert 0.02 < computed < 0.995
    assert abs(outcomes.mean() - computed) < 4 * math.sqrt(computed * (1 - computed) / MISSIONS)


@pytest.mark.parametrize(
    ("reliability", "units", "settings"),
    [
        ({"mtbf": 1500}, 3, {}),
        ({"mtbf": 2500}, 5, {"needed": 3}),
        ({"mtbf": 2500}, 4, {"needed": 2, "common_cause": 0.3}),
        (WEIBULL, 4, {"common_cause": 0.2}),
        (GAMMA, 3, {}),
        ({"mtbf": 900}, 3, STANDBY),
        ({"mtbf": 900}, 3, STANDBY | {"switching": "once"}),
        ({"mtbf": 1500}, 5, STANDBY | {"needed": 2}),
        ({"mtbf": 1500}, 5, STANDBY | {"needed": 3, "switching": "once"}),
        (WEIBULL, 3, STANDBY),
        ({"weibull": {"shape": 0.6, "scale": 300, "location": 120}}, 4, STANDBY | {"switching": "once"}),
        (GAMMA, 2, STANDBY),
        ({"normal": [0.7, 0.25]}, 3, {}),
        ({"normal": [0.5, 0.4]}, 3, STANDBY),
        ({"uniform": [0, 0.9]}, 4, {"needed": 2, "common_cause": 0.1}),
    ],
)
def test_like_units(reliability, units, settings):
    result = core.solve(project(block("B", reliability, min=units, max=units, **settings), mission_hours=HOURS))
    assert_close(result.reliability, survives(np.random.default_rng(1), reliability, units, **settings))


def test_mixed_parts():
    lots = {"A": ({"mtbf": 1200}, 2), "B": ({"normal": [0.7, 0.2]}, 2), "C": (WEIBULL, 1)}
    parts = [{"name": name, "reliability": life, "data": {"cost": 1}} for name, (life, _) in lots.items()]
    mixed = project({"name": "M", "mix": True, "needed": 3, "max": 5, "parts": parts}, mission_hours=HOURS)
    result = core.evaluate(mixed, [{"block": "M", "part": name, "count": n} for name, (_, n) in lots.items()])
    rng = np.random.default_rng(2)
    assert_close(result.reliability, sum((lifetimes(rng, *lot) > HOURS).sum(axis=1) for lot in lots.values()) >= 3)


def test_a_network_of_25_blocks():
    blocks, system = grid_network(5, max=1)
    rng = np.random.default_rng(3)
    up = {each["name"]: rng.random(MISSIONS) < each["parts"][0]["reliability"] for each in blocks} | {"out": True}
    reached = {name: np.zeros(MISSIONS, bool) for name in up} | {"in": np.ones(MISSIONS, bool)}
    for _ in blocks:
        for source, target in system["links"]:
            reached[target] |= reached[source] & up[target]
    assert_close(core.solve(project(*blocks, system=system)).reliability, reached["out"])


@pytest.mark.parametrize("hours", [1e-3, 1, 25])
def test_weibull_renewals_of_shape_one_are_poisson(hours):
    computed = failures_at_least(Weibull(weibull={"shape": 1, "scale": 1}), hours, 30)
    assert computed == pytest.approx(gammainc(np.arange(1, 31), hours), rel=1e-8, abs=0)


@pytest.mark.parametrize("shape", [0.3, 0.7, 1.6, 3.5])
@pytest.mark.parametrize("location", [0, 0.15])
def test_weibull_renewals_against_their_power_series(shape, location):
    life = {"shape": shape, "scale": 1.1, "location": location}
    series = [block_reference.weibull_at_least(n, life, 1) for n in range(1, 9)]
    assert failures_at_least(Weibull(weibull=life), 1, 8) == pytest.approx(series, rel=1e-8, abs=0)


@pytest.mark.parametrize(("shape", "hours"), [(8, 2), (3, 4), (20, 1.9)])
def test_two_weibull_lives_in_a_long_mission(shape, hours):
    def density_then_failure(u):
        return shape * u ** (shape - 1) * math.exp(-(u**shape)) * -math.expm1(-((hours - u) ** shape))

    expected = quad(density_then_failure, 0, hours, points=[1], epsabs=0, epsrel=1e-11)[0]
    assert failures_at_least(Weibull(weibull={"shape": shape, "scale": 1}), hours, 4)[1] == pytest.approx(
        expected, rel=1e-8
    )
