import random
from itertools import product

import numpy as np
import pytest
from support.building import project
from support.routes import ROUTES, ran

import core
from benchmarks import near_ties
from core.solvers.knapsack import digits, highs_model

PROVING = ["auto", "exact", "milp", "dp", *near_ties.FORCED]


def choice(name, *parts, most=1):
    listed = [{"name": f"P{n}", "reliability": r, "data": {"cost": cost}} for n, (r, cost) in enumerate(parts)]
    return {"name": name, "max": most, "parts": listed}


def is_proved_best_by(subject, run):
    result, best = near_ties.solved(subject, run), core.solve(subject, "exhaustive")
    assert result.status == "optimal"
    assert result.unreliability == pytest.approx(best.unreliability, rel=1e-9)
    return run not in near_ties.FORCED or ran(ROUTES[run].method, result)


def test_no_solver_makes_a_false_claim():
    outcomes = [(seed, *outcome) for seed in range(20) for outcome in near_ties.trial(seed)]
    assert [outcome for outcome in outcomes if outcome[-1]] == []
    assert {status for _, run, status, _ in outcomes if run in PROVING} == {"optimal", "infeasible", "reached"}
    assert {run for _, run, status, _ in outcomes if status == "reached"} == set(near_ties.FORCED)


@pytest.mark.parametrize("run", ["milp", "handing over"])
@pytest.mark.parametrize("seed", [423, 793])
def test_millions_that_differ_by_cents(seed, run):
    rng = random.Random(seed)
    large, count = rng.choice([1e5, 1e6, 1e6, 1e7]), rng.choice([4, 6, 8])

    def parts():
        for _ in range(rng.randint(1, 3)):
            yield rng.uniform(0.8, 0.99), rng.randint(1, 4) * large + rng.randint(0, 3) / 100

    blocks = [choice(f"B{n}", *parts(), most=4) for n in range(count)]
    limit = rng.randint(4 * count, 7 * count) * large + rng.randint(0, 3 * count) / 100
    assert is_proved_best_by(project(*blocks, limit=limit), run)


@pytest.mark.parametrize("run", PROVING)
def test_a_millionth_beside_a_billion_decides_what_fits(run):
    blocks = choice("A", (0.9, 1e9), (0.91, 1e9 + 2e-5)), choice("B", (0.5, 1), (0.99, 1000))
    pair = {"name": "Pair", "blocks": [blocks[0], choice("C", (0.9, 0))], "arrangement": "parallel"}
    limit = (1e9 + 1000 + 1e-5) / (1 + 1e-9)
    has_run = [is_proved_best_by(project(first, blocks[1], limit=limit), run) for first in (blocks[0], pair)]
    assert any(has_run)


def test_steep_prices_do_not_blur_close_reliabilities():
    for seed in range(10):
        rng = random.Random(seed)
        blocks = [
            choice(f"B{n}", *((0.9 + 0.02 * k + 1e-7 * rng.random(), 1e6 + k / 100) for k in range(3)))
            for n in range(6)
        ]
        assert is_proved_best_by(project(*blocks, limit=6e6 + 0.03), "dominance")


@pytest.mark.parametrize("places", range(1, digits.MOST_PLACES + 1))
def test_digits_admit_all_that_fits_and_little_else(places):
    rng = np.random.default_rng(places)
    steps = rng.integers(0, 4, (3, 6)) * 1e6 + 10 ** rng.uniform(-6, 3, (3, 6))
    room = float(steps[:, 0].sum())
    table = digits.in_digits(steps.ravel(), room, 1e-8, 3, places)
    assert np.array_equal(table.rows, np.rint(table.rows))
    assert table.rows.max() <= digits.BASE
    for picks in map(list, product(range(6), range(6, 12), range(12, 18))):
        carry, admitted = 0, True
        for row, cap in zip(table.rows, table.caps, strict=True):
            carry = min(cap + digits.BASE * carry - row[picks].sum(), 3)
            admitted &= carry >= 0
        over = steps.ravel()[picks].sum() - room
        assert admitted if over <= 0 else not admitted or over < 3e7 / digits.BASE**places + 1e-7


def test_a_design_above_the_bound_of_highs_is_not_taken_for_the_best(monkeypatch):
    solve, answers = highs_model.Model.solve, []

    def first_answer_is_the_cheapest(model, start, listener, reports):
        answers.append(solve(model, start, listener, reports))
        return (model.knapsack.start[:-1], answers[0][1]) if len(answers) == 1 else answers[-1]

    monkeypatch.setattr(highs_model.Model, "solve", first_answer_is_the_cheapest)
    subject = project(choice("A", (0.9, 3), most=3), choice("B", (0.8, 2), most=3), limit=11)
    assert is_proved_best_by(subject, "milp")
    assert len(answers) > 1
