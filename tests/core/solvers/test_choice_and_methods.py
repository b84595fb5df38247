import math

import pytest
from hypothesis import given, settings
from support import reference
from support.agreement import assert_solvers_agree, entry_for, value_of
from support.building import block, counts, example, example_data, generators, project, project_data, sized
from support.choice_projects import assert_bounds_hold, best_by_fitting_everything, choice_project, mixed_choice_project
from support.random_plants import plant_project
from support.random_projects import redundancy_project, replacement_project

import core
import resources

ANSWERS = resources.known_answers()
INTEGRATED = [name for name in ANSWERS if name.startswith("integrated")]


def any_project(rng, most_designs):
    maker = rng.choice([redundancy_project, plant_project])
    return maker(rng, most_designs=most_designs) if rng.random() < 0.85 else replacement_project(rng)


@settings(max_examples=settings().max_examples // 25)
@given(generators)
def test_chosen_reliabilities_in_trains(rng):
    data = choice_project(rng, slots=2)
    for resource in data["resources"]:
        resource |= {"limit": 2 * resource["limit"]} if "limit" in resource else {}

    def with_trains(low, high):
        return data | {"system": data["system"] | {"copies": [low, high]}}

    result = core.solve(core.Project.from_dict(with_trains(1, 3)))
    best = min(best_by_fitting_everything(with_trains(n, n), starts=1) for n in (1, 2, 3))
    assert (value_of(data, result) if result.has_design else float("inf")) <= best * (1 + 1e-6)


@pytest.mark.parametrize("solver", ["auto", "heuristic", "ga"])
def test_a_reliability_to_choose_of_a_part_too_small_for_any_design(solver):
    pump = sized(block("Pump", 0.9, max=1), demand=10, capacity=10)
    pump["parts"].append({"name": "Small", "reliability": {"choose": [0.5, 0.99]}, "capacity": 2, "data": {"cost": 1}})
    assert core.solve(project(pump, limit=5), solver).reliability == pytest.approx(0.9)


@pytest.mark.parametrize("solver", ["lagrange", "heuristic", "ga"])
@pytest.mark.parametrize("name", ["data-centre", "feed-water", "identical-trains"])
def test_the_inexact_solvers_come_near_on_plants(name, solver):
    assert core.solve(example(name), solver).objective <= 1.25 * ANSWERS[name]["objective"]


@pytest.mark.parametrize("name", INTEGRATED)
def test_reaches_the_best_known_whatever_the_seed(name):
    result = core.solve(example(name))
    assert result.status == "optimal"
    assert 0 < result.gap <= 1e-6
    assert 1 - result.bound <= ANSWERS[name]["unreliability"]
    assert result.unreliability <= ANSWERS[name]["unreliability"] * (1 + 1e-6)
    assert core.solve(example(name), seed=7).design == result.design
    assert core.evaluate(example(name), result.to_dict()).status == "feasible"


@settings(max_examples=settings().max_examples // 12)
@given(generators)
def test_equals_fitting_every_count_vector(rng):
    data = choice_project(rng)
    result, best = core.solve(core.Project.from_dict(data)), best_by_fitting_everything(data, starts=1)
    assert (value_of(data, result) if result.has_design else float("inf")) <= best * (1 + 1e-6)


@settings(max_examples=settings().max_examples // 10)
@given(generators)
def test_no_bound_passes_the_best_of_a_dense_grid(rng):
    assert_bounds_hold(choice_project(rng), seconds=1)


@settings(max_examples=settings().max_examples // 3)
@given(generators)
def test_chosen_reliabilities_with_every_other_feature(rng):
    assert_bounds_hold(mixed_choice_project(rng), cells=30_000, seconds=0.5)


def test_a_module_is_built_although_its_blocks_have_no_effect_while_it_is_bought():
    inside = [block(name, {"choose": [0.5, 0.99]}, max=2) for name in "AB"]
    module = block("M", 0.7, max=1) | {"blocks": inside}
    result = assert_bounds_hold(project_data(module, limit=20, resource={"formula": "cost * x / (1 - r)"}))
    assert result.status == "optimal"
    assert result.reliability == pytest.approx((1 - 0.2**2) ** 2)


def test_leaving_several_blocks_empty_can_be_the_cheapest_to_own():
    blocks = [block(name, {"choose": [0.5, 0.9]}, cost=40, min=0, max=2) for name in "ABC"]
    goal = {"objective": "min_ownership_cost", "life_years": 1, "downtime_cost_per_year": 100}
    result = assert_bounds_hold(project_data(*blocks, goal=goal))
    assert (result.status, result.objective) == ("optimal", pytest.approx(100))


def chosen_alone(formula, limit):
    data = project(block("A", {"choose": [0.5, 0.99]}, max=1)).to_dict()
    return core.Project.from_dict(data | {"resources": [{"name": "cost", "formula": formula, "limit": limit}]})


def test_a_notch_in_the_cost_too_narrow_for_any_grid_is_not_called_infeasible():
    result = core.solve(chosen_alone("2 - 2 * exp(-((r - 0.87654321) * 1e5)^2)", 1))
    assert result.status == "optimal"
    assert result.reliability == pytest.approx(0.87654321 + math.sqrt(math.log(2)) / 1e5, abs=1e-7)


def test_a_formula_that_intervals_cannot_follow_earns_no_proof():
    result = core.solve(chosen_alone("10 * r + 1e-30 / (r - r + 1e-30)", 10), time_limit=1)
    assert result.status == "feasible"
    assert result.reliability == pytest.approx(0.9)


def test_the_mtbf_to_ask_for_gives_the_chosen_reliability():
    line = core.solve(example("integrated-series")).design[0]
    alone = core.solve(project(block("A", {"mtbf": line.unit_mtbf}, max=1), mission_hours=1000))
    assert alone.reliability == pytest.approx(line.unit_reliability)


def test_a_budget_too_small_for_any_reliability():
    data = example_data("integrated-drill")
    data["resources"][0]["limit"] = 100
    result = core.solve(core.Project.from_dict(data))
    assert result.status == "infeasible"
    assert result.remedies[0].limits["cost"] == pytest.approx(1574.3, rel=1e-3)


@pytest.mark.parametrize("solver", ["lagrange", "heuristic", "dp"])
@pytest.mark.parametrize("name", INTEGRATED)
def test_the_three_methods_keep_the_limits(name, solver):
    result = core.solve(example(name), solver)
    assert result.status == "feasible"
    assert result.unreliability >= ANSWERS[name]["unreliability"] * (1 - 1e-6)


def test_a_multiplier_is_the_gain_from_a_higher_limit():
    data = example_data("integrated-series")
    before = core.solve(core.Project.from_dict(data), "lagrange").working
    data["resources"][0]["limit"] += 0.1
    after = core.solve(core.Project.from_dict(data), "lagrange").working
    assert before.multipliers["cost"] == pytest.approx((after.reliability - before.reliability) / 0.1, rel=0.01)
    assert before.reliability > 1 - ANSWERS["integrated-series"]["unreliability"]


def test_like_blocks_share_a_budget_evenly():
    result = core.solve(project(block("A", 0.8, 2), block("B", 0.8, 2), limit=11), "lagrange")
    assert [stage.count for stage in result.working.stages] == pytest.approx([2.75, 2.75], rel=1e-4)
    assert sorted(counts(result)) == [2, 3]


def test_the_heuristic_obeys_its_cap():
    assert sum(counts(core.solve(example("chance-known"), "heuristic", options={"most_units": 9}))) == 9
    assert "one exists" in core.solve(example("chance-known"), "heuristic", options={"most_units": 3}).message


def test_dp_shows_its_tables_and_gives_up_the_proof_when_it_thins_them():
    result = core.solve(example("fyffe-170"), "dp")
    assert (result.status, result.objective) == ("optimal", pytest.approx(core.solve(example("fyffe-170")).objective))
    assert [sum(row.chosen for row in stage.rows) for stage in result.working] == [1] * 14
    assert core.solve(example("fyffe-170"), "dp", options={"most_states": 100}).status == "feasible"


@given(generators)
def test_dp_and_milp_equal_enumeration(rng):
    assert_solvers_agree(any_project(rng, 400), ["dp", "milp"])


@settings(max_examples=settings().max_examples // 3)
@given(generators)
def test_the_inexact_solvers_claim_no_more_than_they_have(rng):
    data = any_project(rng, 300)
    designs = reference.every_design(data)
    preset = rng.choice(["default", "paper1", "paper2", "paper3", "paper5"])
    tuning = {"preset": preset, "generations": 8, "population": 21, "coding": rng.choice(["value", "binary"])}
    for solver, options in (("lagrange", {}), ("heuristic", {}), ("ga", tuning)):
        try:
            result = core.solve(core.Project.from_dict(data), solver, options=options, explain=False)
        except core.InputError as error:
            assert "lagrange solver does not fit" in str(error)
        else:
            assert result.status == "unknown" or (
                result.status == "feasible" and entry_for(designs, result)["feasible"]
            )


def test_fyffe_at_every_weight_agrees_with_highs():
    for name in ("fyffe-170", "fyffe-191-mixed"):
        data = example_data(name)
        for weight in range(159, 192, 16):
            data["resources"][1]["limit"] = weight
            ours, theirs = (core.solve(core.Project.from_dict(data), solver) for solver in ("exact", "milp"))
            assert (ours.status, theirs.status) == ("optimal", "optimal")
            assert ours.unreliability == pytest.approx(theirs.unreliability, rel=1e-9)


def test_forced_replacements_above_the_budget():
    data = example_data("obsolescence-savings")
    data["resources"][0]["limit"] = 1000
    result = core.solve(core.Project.from_dict(data))
    assert (result.status, result.remedies[0].limits) == ("infeasible", {"cost": 3324})
