"""What Windows does differently with files. `scripts/check.py --windows` runs those that need it."""

import os
import subprocess
import sys

import pytest

import core
import resources
from main import main

on_windows = pytest.mark.skipif(os.name != "nt", reason="only Windows keeps others from a file that is open")
PLANT = resources.example_path("cooling-plant")


@pytest.mark.parametrize("name", ["CON", "con.ninefold", "NUL.json", "LPT1", "a:b.json", "what?.json", "plant."])
def test_a_name_that_windows_keeps_is_refused(name, tmp_path, monkeypatch):
    monkeypatch.setattr("core.files.disk.IS_WINDOWS", True)
    path = f"{tmp_path}{os.sep}{name}"
    for attempt in (lambda: core.save(core.load(PLANT), path), lambda: core.load(path)):
        with pytest.raises(core.InputError, match="Windows"):
            attempt()
    assert not list(tmp_path.iterdir())


@on_windows
@pytest.mark.parametrize(("name", "write"), [("plant.ninefold", core.save), ("parts.xlsx", core.export_parts)])
def test_a_file_that_another_program_holds_stays_whole(name, write, tmp_path):
    write(core.load(PLANT), path := tmp_path / name)
    before = path.read_bytes()
    with path.open("rb"), pytest.raises(core.InputError, match="has it open"):
        write(core.load(resources.example_path("bridge")), path)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])


def test_a_workbook_that_is_open_is_read_with_a_notice(tmp_path):
    core.export_parts(core.load(PLANT), path := tmp_path / "parts.xlsx")
    assert not any("last saved" in notice for notice in core.import_parts(path).notices)
    (tmp_path / "~$parts.xlsx").touch()
    assert any("last saved" in notice for notice in core.import_parts(path).notices)


def test_a_path_with_spaces_and_accents(tmp_path, qapp):
    (folder := tmp_path / "Kühl anlage é 水").mkdir()
    core.save(core.load(PLANT), path := folder / "Größe 1.ninefold")
    assert main(["report", str(path), "-o", str(folder / "Bericht ü.pdf")]) == 0
    command = [sys.executable, "-m", "ninefold", "export", str(path), "-o", str(path)]
    refusal = subprocess.run(
        command, capture_output=True, cwd=resources.FOLDER.parent, env=os.environ | {"LC_ALL": "C.UTF-8"}
    )
    assert str(path) in refusal.stderr.decode()
