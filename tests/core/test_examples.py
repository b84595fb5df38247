import json

import pytest
from support.building import counts, example, example_data

import core
import resources

ANSWERS = resources.known_answers()
PROVED = [name for name, answer in ANSWERS.items() if answer["status"] == "optimal"]


def test_every_example_has_a_known_answer():
    assert {path.stem for path in (resources.FOLDER / "examples").glob("*.json")} == set(ANSWERS)


@pytest.mark.parametrize("name", PROVED)
def test_example_is_proved_at_its_known_value(name):
    project = example(name)
    result = core.solve(project)
    key = f"un{project.measure}" if project.maximises_measure else "objective"
    assert result.status == "optimal"
    assert getattr(result, key) == pytest.approx(ANSWERS[name][key], rel=1e-9, abs=0)
    if '"choose"' in json.dumps(example_data(name)):  # a chosen reliability is proved to within a gap
        assert result.objective <= result.bound <= result.objective + 1e-6 * result.unreliability
    else:
        assert result.bound == result.objective
    as_json = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert core.evaluate(project, as_json).objective == result.objective


@pytest.mark.parametrize("name", [name for name, answer in ANSWERS.items() if "designs_checked" in answer])
def test_exhaustive_counts(name):
    result, answer = core.solve(example(name), "exhaustive"), ANSWERS[name]
    assert result.status == answer["status"]
    assert (result.designs_checked, result.designs_feasible) == (answer["designs_checked"], answer["designs_feasible"])


@pytest.mark.parametrize("name", ANSWERS)
def test_example_is_saved_as_it_was_read(name, tmp_path):
    core.save(example(name), tmp_path / "copy.json")
    assert json.loads((tmp_path / "copy.json").read_text(encoding="utf-8")) == example_data(name)


def test_ownership_designs_of_kanagaraj_and_jawahar():
    owned, bought = core.solve(example("ownership-5")), core.solve(example("ownership-5-purchase"))
    assert counts(owned) == (5, 5, 7, 4, 4)
    assert counts(bought) == (3, 6, 5, 3, 3)
    assert bought.ownership.total == pytest.approx(3212.7910440616665)
    assert sum(owned.blocks[line.block].replacement_cost for line in owned.design) == pytest.approx(
        owned.ownership.replacement
    )


def test_uncertain_figures_of_mahato():
    result = core.solve(example("chance-interval"))
    assert result.reliability_range == pytest.approx((0.7982254028320312, 0.9999999699000003), rel=1e-12)
    assert result.resources["cost"].probability == pytest.approx(0.9736765502149056)
    printed = [{"block": f"Stage {n}", "part": f"Component {n}", "count": x} for n, x in enumerate((5, 4, 5, 4), 1)]
    scored = core.evaluate(example("chance-random-limits"), printed)
    assert scored.status == "infeasible"
    assert scored.resources["cost"].probability == pytest.approx(0.636, abs=5e-4)


def test_mellal_keeps_three_components():
    replaced = {line.block for line in core.solve(example("obsolescence-score")).design}
    assert {n for n in range(1, 15) if f"Component {n}" not in replaced} == {8, 12, 13}
