"""Holds a result against trying every design."""

import pytest
from support import reference

import core


def value_of(project, result):
    """In the reference's terms, where less is better."""
    if project.get("study") == "replacement":
        return -result.objective
    return result.fails if project["goal"]["objective"].startswith("max") else result.objective


def entry_for(designs, result):
    def key(lines):
        return {tuple(map(line.get, ("block", "part", "count", "redundancy", "stock"))) for line in lines}

    wanted = key(result.to_dict()["design"])
    return next(design for design in designs if key(design["design"]) == wanted)


def assert_best(project, designs, result):
    feasible = [design for design in designs if design["feasible"]]
    if not feasible:
        assert result.status == "infeasible"
        return
    assert result.status == "optimal"
    least, found = min(design["value"] for design in feasible), entry_for(designs, result)
    assert found["feasible"]
    assert found["value"] == pytest.approx(least, rel=1e-9, abs=1e-15)
    assert value_of(project, result) == pytest.approx(least, rel=1e-8, abs=1e-15)
    assert [figures.used for figures in result.resources.values()] == pytest.approx(found["used"])
    if result.outages_per_year is not None:
        down, hourly = reference.outages(project, project["system"], found["design"])
        hourly *= down < 1 - 1e-15 or result.works > 0  # for a system that is never up, the reference has only rounding
        assert result.outages_per_year == pytest.approx(8760 * hourly, rel=1e-8, abs=1e-25)

    # No design that ties on all the earlier keys may be clearly better on the next.
    rivals = feasible
    for key, following in [("value", "width"), ("width", "unreliability"), ("unreliability", "price")]:
        size = abs(found["value"]) if key == "width" else abs(found[key])
        rivals = [design for design in rivals if abs(design[key] - found[key]) <= 1e-14 * size]
        if found["unreliability"] < 1 - 1e-9 or found["width"] == 0:
            assert found[following] <= min(design[following] for design in rivals) + 1e-9 * (1 + abs(found["value"]))


def assert_solvers_agree(project, solvers=("auto", "exact", "exhaustive")):
    designs = reference.every_design(project)
    for solver in solvers:
        result = core.solve(core.Project.from_dict(project), solver)
        assert_best(project, designs, result)
        if solver == "exhaustive":
            assert result.designs_checked == len(designs)
            assert result.designs_feasible == sum(design["feasible"] for design in designs)
    return result
