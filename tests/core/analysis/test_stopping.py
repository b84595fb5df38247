import itertools
import json
import math
import random
import time

import numpy as np
import pytest
from support.building import block, example, grid_network, plant, project, repaired

import core
from core.analysis import clock
from core.analysis.run import StoppedError
from core.blocks import life_sums
from core.problem import network
from core.solvers.search import SearchStoppedError
from core.support import dominance
from main import main
from resources import example_path


@pytest.fixture
def stopped(monkeypatch):
    monkeypatch.setattr(clock, "GRACE", 0)
    network.network_diagram.cache_clear()
    (monitor := core.Monitor()).stop()
    return monitor


@pytest.fixture
def ticking(monkeypatch):
    """A clock that gains a millisecond whenever it is read, so that no test hangs on the machine's speed."""
    ticks = itertools.count()
    monkeypatch.setattr(time, "perf_counter", lambda: next(ticks) / 1000)


def mesh(side, **settings):
    blocks, system = grid_network(side, **settings)
    return project(*blocks, system=system)


def test_a_dense_network_is_refused_by_its_work_before_its_nodes(monkeypatch):
    monkeypatch.setattr("core.problem.network.MOST_SHORTCUTS", 1000)
    blocks, system = grid_network(5)
    system["links"].pop()  # so that no kept diagram serves
    with pytest.raises(core.InputError, match="too densely linked"):
        core.solve(project(*blocks, system=system))


def test_a_large_mesh_is_refused():
    with pytest.raises(core.InputError, match="too densely linked"):
        core.solve(mesh(14))


@pytest.mark.parametrize("seed", range(30))
def test_a_network_works_just_where_it_has_a_path(seed):
    rng, names = random.Random(seed), tuple("abcdefg")
    links = tuple((a, b) for a in ("in", *names) for b in (*names, "out") if a != b and rng.random() < 0.3)
    cases = list(itertools.product([True, False], repeat=len(names)))
    hazards = network.network_diagram(names, links).hazard(np.where(np.array(cases).T, 0.0, 1000.0))
    for case, hazard in zip(cases, hazards, strict=True):
        sound, reached = {*itertools.compress(names, case), "out"}, {"in"}
        for _ in range(len(names) + 1):
            reached |= {b for a, b in links if a in reached and b in sound}
        assert (hazard < 1) == ("out" in reached)


@pytest.mark.parametrize(
    "subject",
    [
        mesh(14),
        plant(repaired("Pumps", lead_hours=100, max=20, max_stock=5)),
        project(block("Pumps", {"weibull": {"shape": 2, "scale": 9}}, redundancy="standby"), mission_hours=10),
    ],
)
def test_compiling_obeys_stop_and_the_time_limit(stopped, subject):
    for reason, arguments in {"request": {"monitor": stopped}, "time_limit": {"time_limit": 1e-9}}.items():
        result = core.solve(subject, **arguments)
        assert (result.status, result.stopped) == ("unknown", reason)
        assert "being compiled" in result.message


@pytest.mark.parametrize("analysis", [core.life, core.cuts, core.simulate, core.improve])
def test_an_analysis_s_own_work_obeys_stop(stopped, analysis):
    blocks, system = grid_network(2, max=1)
    subject = project(*blocks, system=system, mission_hours=100)
    with pytest.raises(StoppedError, match="on request"):
        analysis(subject, core.solve(subject), run=core.Run(monitor=stopped))


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("ownership-5", "sweep goal.downtime_cost_per_year 1000:1100:1"),
        ("ownership-5", "repeat --runs 100 --solvers exact"),
        ("chance-normal", "firmness --draws 100"),
    ],
)
def test_the_time_limit_is_for_the_whole_analysis(ticking, capsys, name, command):
    analysis, *flags = command.split()
    assert main([analysis, str(example_path(name)), *flags, "--time-limit", "0.5", "--json"]) == 0
    assert not json.loads(capsys.readouterr().out)["complete"]
    assert time.perf_counter() < 0.6


@pytest.mark.parametrize(
    "command",
    [
        "solve",
        "front",
        "sweep mission_hours 1 2",
        "improve",
        "compare",
        "compare-methods",
        "simulate",
        "firmness",
        "repeat",
    ],
)
def test_an_analysis_with_no_time_at_all_ends_cleanly(ticking, command):
    analysis, *flags = command.split()
    assert main([analysis, str(example_path("chance-normal")), *flags, "--time-limit", "1e-9"]) in (0, 1)


def test_a_long_sift_can_be_stopped(stopped):
    points = np.random.default_rng(0).random((12_000, 5))
    with pytest.raises(SearchStoppedError), clock.obeying(stopped, math.inf):
        dominance.undominated(points)
    kept = dominance.undominated(points)
    assert set(points.argmin(axis=0)) <= set(kept) < set(range(len(points)))


def test_a_sum_of_too_many_lives_is_refused_before_it_is_begun(monkeypatch):
    monkeypatch.setattr(life_sums, "_curve", lambda *_: pytest.fail("the work was started"))
    life = {"lognormal": {"median": 1, "sigma": 0.005}}
    with pytest.raises(core.InputError, match="accurately"):
        core.solve(project(block("B", life, redundancy="standby", max=1000), mission_hours=1e6))


def test_work_that_is_nearly_done_is_kept(ticking):
    (monitor := core.Monitor()).stop()
    subject = example("pump-station")
    assert core.cuts(subject, core.solve(subject), run=core.Run(monitor=monitor)).cuts
