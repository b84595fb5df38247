"""What a release offered stays. The files here are added to at a release, and never changed."""

import json
from pathlib import Path

import pytest
from support.interface import interface

import core

HERE = Path(__file__).parent


def test_every_released_name_flag_and_key_is_still_there():
    released = (HERE / "interface.txt").read_text(encoding="utf-8").splitlines()
    assert len(released) > 300
    assert set(released) - set(interface()) == set()


@pytest.mark.parametrize("name", ["1-redundancy", "1-replacement", "2-availability"])
def test_a_saved_project_opens_whole(name):
    path = HERE / f"version-{name}.json"
    project = core.load(path)
    assert project.to_dict() == json.loads(path.read_text(encoding="utf-8"))
    assert core.evaluate(project, project.designs[0].design).has_design
    assert core.solve(project, None).is_feasible
