"""Cut sets and single points of failure, against trying every subset."""

import json
import math
from itertools import combinations, count

import pytest
from hypothesis import given, settings
from support.building import block, example, generators, grid_network, project, project_data, sized
from support.reference import works

import core
from core.analysis.families import MOST_SETS
from core.report.content.assembly import build_report
from core.report.formats.text import to_text
from main import main


def random_design(rng):
    """A structure with one design stated for it."""
    numbers, lines = count(), []

    def make(depth):
        name = f"B{next(numbers)}"
        if depth == 0 or (depth < 3 and (rng.random() < 0.6 or len(lines) > 6)):
            units = rng.choice([1, 1, 1, 2, 2, 3, 0])
            lines.append({"block": name, "part": f"{name} unit", "count": units})
            reliability = rng.choice([round(rng.uniform(0.5, 0.99), 3), {"interval": [0.7, 0.9]}, 1])
            return block(name, reliability, min=0, max=3, needed=rng.randint(1, units or 1))
        children = [make(depth - 1) for _ in range(rng.randint(1, 5 if depth == 3 else 3))]
        group = {"name": name, "blocks": children, "arrangement": rng.choice(["series", "parallel", "network"])}
        names = [child["name"] for child in children]
        group["blocks_needed"] = rng.randint(1, len(children))
        links = {(rng.choice(["in", *names]), rng.choice([*names, "out"])) for _ in range(3 * len(names))}
        group["links"] = sorted(
            {("in", names[0]), (names[0], names[-1]), (names[-1], "out"), *links}
            - {("in", "out"), *zip(names, names, strict=True)}
        )
        if rng.random() < 0.2:
            lines.append({"block": name, "count": (copies := rng.randint(1, 3))})
            group |= {"copies": [1, 3], "copies_needed": rng.randint(1, copies)}
        return group

    return project_data() | {"system": make(3)}, lines


def is_up(made, units, down, lost=None):
    if made["name"] in down:
        return False
    if "blocks" not in made:
        return units[made["name"]] - (made["name"] == lost) >= made["needed"]

    def train(lost):
        return works(made, [is_up(child, units, down, lost) for child in made["blocks"]])

    return train(lost) + (units.get(made["name"], 1) - 1) * train(None) >= made.get("copies_needed", 1)


def leaves(made):
    return [name for child in made["blocks"] for name in leaves(child)] if "blocks" in made else [made["name"]]


def atoms(made, units):
    if "blocks" not in made or units.get(made["name"], 1) > 1:
        return {made["name"]: leaves(made)} if units[made["name"]] else {}
    return {name: inside for child in made["blocks"] for name, inside in atoms(child, units).items()}


@settings(max_examples=300)
@given(generators)
def test_random_structures(rng):
    data, lines = random_design(rng)
    system, units, order = data["system"], {line["block"]: line["count"] for line in lines}, rng.randint(1, 5)
    blocks, expected = atoms(system, units), []
    for size in range(order + 1):
        subsets = map(set, combinations(blocks, size))
        expected += [s for s in subsets if not is_up(system, units, s) and not any(cut <= s for cut in expected)]
    found = core.cuts(core.Project.from_dict(data), lines, order)
    assert sorted(cut.blocks for cut in found.cuts) == sorted(tuple(sorted(cut)) for cut in expected)
    worst = core.evaluate(core.Project.from_dict(data | {"goal": {"interval_ranking": "worst"}}), lines).blocks
    chances = [math.prod(worst[name].unreliability for name in cut.blocks) for cut in found.cuts]
    assert [cut.probability for cut in found.cuts] == pytest.approx(sorted(chances, reverse=True))
    bare = [name for name, inside in blocks.items() if any(not is_up(system, units, (), each) for each in inside)]
    assert found.single_points == (tuple(sorted(bare)) if is_up(system, units, ()) else ())


def test_a_mesh_to_any_order():
    blocks, system = grid_network(3, max=1)
    names, expected = [each["name"] for each in blocks], []
    for size in range(10):
        failing = (
            s
            for s in map(set, combinations(names, size))
            if not works(system | {"blocks": blocks}, [n not in s for n in names])
        )
        expected += [s for s in failing if not any(cut <= s for cut in expected)]
    found = core.cuts(project(*blocks, system=system), order=99)
    assert sorted(cut.blocks for cut in found.cuts) == sorted(tuple(sorted(cut)) for cut in expected)


def test_a_module_and_a_mixture():
    module = block("Skid", 0.99, 9, max=1) | {"blocks": [block("Pump", max=1), block("Motor", max=2)]}
    fans = sized(block("Fans", max=3, mix=True), 100, 100)
    fans["parts"].append(fans["parts"][0] | {"name": "Small", "capacity": 50})
    stated = project(module, fans)

    def points(*counts):
        blocks = {"Small": "Fans"}
        lines = [{"block": blocks.get(n, n), "part": n if n in blocks else f"{n} unit", "count": c} for n, c in counts]
        found = core.cuts(stated, lines)
        return {cut.blocks for cut in found.cuts}, found.single_points

    assert points(("Skid", 1), ("Fans", 1), ("Small", 1)) == ({("Skid",), ("Fans",)}, ("Fans", "Skid"))
    assert points(("Pump", 1), ("Motor", 2), ("Fans", 1), ("Small", 2)) == (
        {("Pump",), ("Motor",), ("Fans",)},
        ("Pump",),
    )


def test_a_list_too_long_to_hold_has_the_most_likely(tmp_path, capsys):
    fails = [[0.001 * (1 + (7 * n + t) % 31) for n in range(30)] for t in range(3)]
    trains = [
        {"name": f"T{t}", "blocks": [block(f"{t}.{n}", 1 - q, max=1) for n, q in enumerate(row)]}
        for t, row in enumerate(fails)
    ]
    stated = project(*trains, system={"arrangement": "parallel"})
    core.save(stated, tmp_path / "p.json")
    assert main(["cuts", str(tmp_path / "p.json"), "--json"]) == 0
    printed = capsys.readouterr()
    found, every = json.loads(printed.out), sorted(a * b * c for a in fails[0] for b in fails[1] for c in fails[2])
    assert (found["count"], found["complete"]) == (27_000, False)
    assert [cut["probability"] for cut in found["cuts"]] == pytest.approx(every[::-1][:MOST_SETS])
    assert "27,000 cut sets, and a list holds 10,000" in printed.err
    assert "the first 100 of 10,000" in to_text(build_report(stated, core.solve(stated)).sections)


@pytest.mark.parametrize(("name", "points"), [("control-cabinet", "Processor"), ("cooling-plant", "none")])
def test_the_first_page_names_the_single_points(name, points):
    report = build_report(example(name), core.solve(example(name)))
    assert dict(report.sections[0].elements[1].pairs)["Single points of failure"].text == points
    titles = [section.title for section in report.sections]
    assert ("Cut sets" in titles, "Life" in titles) == (True, name == "cooling-plant")
    assert ("only the failures of whole blocks" in to_text(report.sections[:1])) == (name == "cooling-plant")


def test_bad_input():
    with pytest.raises(core.InputError, match="order: must be at least 1"):
        core.cuts(example("bridge"), order=0)
    with pytest.raises(core.InputError, match="has no system"):
        core.cuts(example("obsolescence-savings"))
