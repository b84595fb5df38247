import csv
import math
from itertools import product

import numpy as np
import pytest
from support.building import block, counts, example, grid_network, project
from support.routes import ROUTES, ran, solved_by

import core
from benchmarks.series import series_data, series_project
from core.model.project import DEEPEST_NESTING
from core.problem.compiler import compile_project
from core.problem.enumeration import all_designs
from core.solvers.knapsack import label_setting
from core.solvers.methods import Method
from core.support.dominance import undominated


def stopping_after(records):
    seen = []
    monitor = core.Monitor(lambda record: (seen.append(record), len(seen) >= records and monitor.stop()))
    return monitor


def test_stop_keeps_the_best_design_so_far():
    result = core.solve(example("ownership-15"), "exhaustive", monitor=stopping_after(3))
    assert (result.status, result.stopped) == ("feasible", "request")
    assert result.objective > 3611.12
    assert core.evaluate(example("ownership-15"), result).status == "feasible"


@pytest.mark.parametrize("solver", ["exact", "exhaustive"])
def test_a_search_out_of_time_claims_nothing(solver):
    result = core.solve(example("fyffe-170"), solver, time_limit=1e-9)
    assert (result.status, result.stopped, result.design) == ("unknown", "time_limit", ())


def test_progress_brackets_the_optimum():
    result = core.solve(example("ownership-5"))
    assert any(record.best and record.best > result.objective for record in result.progress)
    for record in result.progress:
        assert (record.bound or 0) <= result.objective * (1 + 1e-12)
        assert (record.best or math.inf) >= result.objective * (1 - 1e-12)


def test_a_large_network_is_searched_with_a_true_bound():
    blocks, system = grid_network(3, max=4)
    grid = project(*blocks, system=system, limit=45)
    assert core.solve(grid).objective == pytest.approx(core.solve(grid, "exhaustive").objective, rel=1e-12)
    blocks, system = grid_network(5, max=4)
    result = core.solve(project(*blocks, system=system, limit=120), monitor=stopping_after(12))
    assert result.status == "feasible"
    assert result.objective < result.bound <= 1


def test_the_shuffled_order_has_every_design_once():
    problem = compile_project(example("fuzzy-modular"))
    plain, shuffled = (np.concatenate(list(all_designs(problem, order))) for order in (False, True))
    assert len(np.unique(plain, axis=0)) == 117_005
    assert np.array_equal(np.unique(plain, axis=0), np.unique(shuffled, axis=0))
    problem = compile_project(example("ownership-5"))
    plain, shuffled = (np.concatenate(list(all_designs(problem, order))) for order in (False, True))
    assert not np.array_equal(plain, shuffled)
    assert np.array_equal(plain, np.unique(shuffled, axis=0))


def test_listing_every_design(tmp_path):
    core.solve(example("ownership-5"), "exhaustive", listing=tmp_path / "all.csv")
    with (tmp_path / "all.csv").open(encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    feasible = [row for row in rows if row["Feasible"] == "yes"]
    best = min(feasible, key=lambda row: float(row["Ownership cost"]))
    assert (len(rows), len(feasible)) == (24_192, 1_040)
    assert [best[f"Element {n}"] for n in range(1, 6)] == ["5", "5", "7", "4", "4"]


def test_a_listing_keeps_names_as_text(tmp_path):
    core.solve(project(block("=1+2", max=2)), "exhaustive", listing=tmp_path / "all.csv")
    assert "'=1+2" in (tmp_path / "all.csv").read_text(encoding="utf-8-sig")


def test_many_identical_blocks_do_not_blow_up():
    result = core.solve(project(*(block(f"B{n}", 0.9, 1.1, max=4) for n in range(120)), limit=1.1 * 300))
    assert result.status == "optimal"
    assert sorted(counts(result)) == [2] * 60 + [3] * 60


def test_when_no_design_can_work_the_cheapest_wins():
    result = core.solve(project(block("Dead", 0, max=3), block("Live", min=0, max=3)))
    assert (result.status, result.reliability, result.resources["cost"].used) == ("optimal", 0, 1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"solver": "exakt"}, 'the nearest is "exact"'),
        ({"solver": "exact", "options": {"depth": 3}}, 'unknown option "depth"'),
        ({"time_limit": -1}, "time_limit: must be above 0"),
        ({"solver": "exact", "listing": "all.csv"}, "only the exhaustive solver"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(core.InputError, match=message):
        core.solve(example("ownership-5"), **arguments)


def thirty_blocks(kind):
    rng, blocks = np.random.default_rng(5), []
    for number in range(30):
        r, cost = rng.uniform(0.7, 0.95), int(rng.integers(1, 9))
        reliability = {"interval": [r - 0.1, r + 0.04]} if kind == "centre" else r
        blocks.append(
            block(f"B{number}", reliability, {"normal": [cost, cost // 4]} if kind == "chance" else cost, max=5)
        )
    ownership = {
        "objective": "min_ownership_cost",
        "life_years": 3,
        "downtime_cost_per_year": 400,
        "replacement_factor": 0,
    }
    return project(*blocks, limit=380, goal=ownership if kind == "ownership" else None)


@pytest.mark.parametrize("kind", ["ownership", "chance", "centre"])
def test_curved_problems_agree_with_dynamic_programming(kind):
    """That method keeps every undominated design, and knows nothing of chords or multipliers."""
    ours, theirs = core.solve(thirty_blocks(kind)), core.solve(thirty_blocks(kind), "dp")
    assert (ours.status, theirs.status) == ("optimal", "optimal")
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-10)


def test_handing_over_to_highs_keeps_the_proof():
    for name in ("fyffe-191-mixed", "ownership-5", "fifteen-nines", "chance-interval"):
        handed, own = solved_by(ROUTES["handing over"], example(name)), core.solve(example(name), "exact")
        assert (handed.status, handed.design) == ("optimal", own.design)
        assert (ran(Method.HIGHS, handed), ran(Method.HIGHS, own)) == (True, False)


def test_highs_is_held_to_the_evaluators_tolerance():
    result = core.solve(project(block("A", cost=1.00000001, max=3), block("B", cost=1, max=3), limit=4), "milp")
    assert (result.status, sum(counts(result))) == ("optimal", 3)


@pytest.mark.parametrize("kind", ["like blocks", "parts that use nothing"])
def test_ties_and_free_parts_take_few_sweeps_and_little_work(monkeypatch, kind):
    r, uses, caps = series_data(150, 3, seed=7)
    if kind == "like blocks":
        r, uses = r[[0] * 40], uses[[0] * 40]
        caps = 2.5 * uses.mean(axis=1).sum(axis=0)
    else:
        uses, caps = uses * (np.random.default_rng(7).random(uses.shape) < 0.6), 0.4 * caps
    subject, sweeps, run = core.Project.from_dict(series_project(r, uses, caps)), [], label_setting.LabelSetting.run
    monkeypatch.setattr(
        label_setting.LabelSetting, "run", lambda own, *given: (run(own, *given), sweeps.append(own.work))
    )
    ours = core.solve(subject, "exact")
    assert len(sweeps) < 15
    assert sum(sweeps) < 2_000_000
    assert (ours.status, ours.unreliability) == ("optimal", pytest.approx(core.solve(subject, "milp").unreliability))


def test_large_frontiers_with_many_limits_agree_with_highs():
    rng, names = np.random.default_rng(1), ["cost", "weight", "volume", "power"]
    blocks = [
        block(f"B{n}", rng.uniform(0.7, 0.95), data=dict(zip(names, rng.uniform(1, 9, 4), strict=True)), max=5)
        for n in range(40)
    ]
    subject = project(*blocks, resources=[{"name": name, "limit": 480} for name in names])
    ours = solved_by(ROUTES["many multipliers"], subject)
    assert ran(Method.MANY_MULTIPLIERS, ours)
    assert ours.unreliability == pytest.approx(core.solve(subject, "milp").unreliability, rel=1e-9)


def plan_with_a_budget_a_year(components, years):
    """A challenger may be bought in any year, so every design ties with thousands of others."""
    rng, budgets = np.random.default_rng(3), [f"year {year}" for year in range(years)]

    def component(number):
        offers, nothing = product(rng.integers(2, 9, 2) * 3000.0, budgets), dict.fromkeys(budgets, 0)
        challengers = [
            {
                "name": f"N{n}",
                "energy_saving": price / 1e5,
                "data": nothing | {"cost": price, year: price},
            }
            for n, (price, year) in enumerate(offers)
        ]
        costs = {
            "failures_per_year": 0.2,
            "failure_cost": 20_000,
            "energy_cost_per_year": int(rng.integers(1, 9)) * 500,
        }
        return {"name": f"C{number}", "challengers": challengers} | costs

    resources = [{"name": "cost"}, *({"name": year, "limit": 2400 * components} for year in budgets)]
    goal, listed = {"objective": "max_savings", "life_years": 10}, [*map(component, range(components))]
    data = {"format": "ninefold", "study": "replacement", "goal": goal, "resources": resources, "components": listed}
    return core.Project.from_dict(data)


def test_a_host_of_ties_does_not_hold_up_the_proof():
    subject = plan_with_a_budget_a_year(18, 5)
    ours, theirs = core.solve(subject, time_limit=30), core.solve(subject, "milp")
    assert (ours.status, ours.stopped) == ("optimal", None)
    assert ran(Method.LEXICOGRAPHIC_TIES, ours)
    assert (ours.objective, ours.resources["cost"].used) == pytest.approx(
        (theirs.objective, theirs.resources["cost"].used)
    )


def test_a_stop_with_no_gap_left_does_not_say_that_a_better_design_may_exist():
    monitor = core.Monitor(lambda record: record.gap is not None and record.gap < 1e-11 and monitor.stop())
    result = core.solve(plan_with_a_budget_a_year(18, 5), monitor=monitor)
    assert (result.status, result.stopped) == ("optimal", "request")
    assert "no design is better" in result.message


def test_the_result_names_the_methods_that_ran_and_no_other():
    blocks, system = grid_network(4, max=2)
    result = core.solve(project(*blocks, system=system, limit=50))
    assert ran(Method.NETWORK_BRANCHING, result)
    assert "HiGHS" not in result.method + "".join(result.methods)
    assert result.to_dict()["methods"] == list(result.methods)


def test_dominance_in_more_dimensions_than_the_library_takes():
    rng = np.random.default_rng(0)
    narrow = rng.integers(0, 6, (400, 5)).astype(float)
    wide = np.hstack([np.repeat(narrow[:, :4], 80, axis=1), narrow[:, 4:]])
    assert 5 < len(undominated(narrow)) < 400
    assert np.array_equal(undominated(wide), undominated(narrow))


def test_generators_of_many_sizes_against_a_demand():
    parts = [
        {"name": f"G{size}", "reliability": 0.98 - size / 6000, "capacity": size, "data": {"cost": size // 8}}
        for size in (71, 93, 110, 137, 163, 200)
    ]
    subject = project({"name": "Generators", "max": 9, "demand": 900, "mix": True, "parts": parts}, limit=170)
    ours = core.solve(subject)
    assert ran(Method.MIXTURE_SIFTING, ours)
    assert ours.unreliability == pytest.approx(core.solve(subject, "exhaustive").unreliability, rel=1e-9)


@pytest.mark.parametrize("solver", ["auto", "dp", "exhaustive"])
def test_the_deepest_nesting_allowed_changes_nothing(solver):
    nested = block("Inner", max=3)
    for level in range(DEEPEST_NESTING - 1):
        nested = {"name": f"Level {level}", "blocks": [nested]}
    assert core.solve(project(nested, limit=2), solver).reliability == pytest.approx(1 - 0.1**2)
