import errno
import json
import os
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.building import example, example_data, generators
from support.random_projects import redundancy_project, replacement_project

import core
import resources


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_opens_as_other_editors_save_it(encoding, tmp_path):
    text = json.dumps(example_data("cooling-plant"), ensure_ascii=False, indent=1).replace("\n", "\r\n")
    (tmp_path / "plant.json").write_bytes(text.encode(encoding))
    assert core.load(tmp_path / "plant.json") == example("cooling-plant")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (b'{\n"format": "ninefold",\n"title": ', "line 3, column 10: it ends too early"),
        (b'{\n"format" "ninefold"}', "broken JSON at line 2"),
        (b'{\n"title": "m\xb2"}', "line 2 is not UTF-8"),
        (b"[1, 2]", "not a Ninefold project"),
        (b"{}", "not a Ninefold project"),
        (b'{"format": "ninefold", "title": "a", "title": "b"}', '"title" stands twice'),
        (b'{"format": "ninefold", "mission_hours": Infinity}', "finite"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"format": "ninefold", "system": ' + b'{"blocks": [' * 60 + b"{}" + b"]}" * 60 + b"}", "nested 40 deep"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_file_is_refused_by_name(content, message, tmp_path):
    (tmp_path / "broken.json").write_bytes(content)
    with pytest.raises(core.InputError, match=f"broken.json: .*{message}"):
        core.load(tmp_path / "broken.json")


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    core.save(example("bridge"), tmp_path / "study.json")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(core.InputError, match="No space left"):
        core.save(example("fyffe-170"), tmp_path / "study.json")
    assert core.load(tmp_path / "study.json") == example("bridge")
    assert [path.name for path in tmp_path.iterdir()] == ["study.json"]


@given(generators, st.text())
def test_a_project_survives_saving_and_opening(tmp_path, rng, title):
    data = (replacement_project(rng) if rng.random() < 0.3 else redundancy_project(rng, most_designs=60)) | {
        "title": title
    }
    core.save(core.Project.from_dict(data), tmp_path / "study.json")
    assert core.load(tmp_path / "study.json").to_dict() == data


def containers(node):
    yield node
    for child in node.values() if isinstance(node, dict) else node:
        if isinstance(child, dict | list) and child:
            yield from containers(child)


ODD_NUMBERS = st.sampled_from([0, 1, -1, 0.5, 1e-300, 1e99, 1e308, 999, 10**30])
JSON = st.recursive(
    st.none() | st.booleans() | ODD_NUMBERS | st.floats() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["name", "interval", "normal", "mtbf"]), inner, max_size=2)
    ),
    max_leaves=4,
)


@given(st.sampled_from(list(resources.known_answers())), generators, ODD_NUMBERS | JSON)
def test_a_damaged_project_ends_in_a_result_or_a_clear_error(tmp_path, name, rng, damage):
    data = example_data(name)
    node = rng.choice(list(containers(data)))
    node[rng.choice(list(node) if isinstance(node, dict) else range(len(node)))] = damage
    (tmp_path / "damaged.json").write_text(json.dumps(data))
    with suppress(core.InputError):
        result = core.solve(core.load(tmp_path / "damaged.json"), time_limit=0.2)
        assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["status"] == result.status


def test_a_file_that_another_program_holds_says_so(tmp_path, monkeypatch):
    def held(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr("core.files.disk.IS_WINDOWS", True)
    with pytest.raises(core.InputError, match="has it open"):
        core.save(example("bridge"), tmp_path / "study.json")
    assert not list(tmp_path.iterdir())
