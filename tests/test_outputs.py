import csv
import errno
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from support.building import block, example, project, project_data

import core
from core.cli import commands
from main import main
from resources import example_path


@pytest.fixture
def ninefold(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a.json", "b.json", "project.csv"):
        (tmp_path / name).write_text(json.dumps(project_data(block("Pump", max=3), limit=5)))
    (tmp_path / "newer.json").write_text('{"format": "ninefold", "version": 99}')
    (tmp_path / "parts.csv").write_text("Part,Reliability,Cost\nPump,0.9,5\n")
    return lambda command: (main(command.split()), *capsys.readouterr())


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("solve a.json --solver exhaustive --list a.json", "overwrite the input"),
        ("solve a.json --solver exhaustive --list project.csv", "holds a project"),
        ("solve a.json --solver exhaustive --list all.xlsx", "must end in .csv or .tsv"),
        ("export a.json -o b.json", "holds a project"),
        ("export a.json -o parts.xls", "does not write a parts list as .xls"),
        ("export a.json -o parts.ODS", "does not write a parts list as .ods"),
        ("report project.csv -o ./project.csv", "overwrite the input"),
        ("report a.json -o project.csv", "holds a project"),
        ("report a.json -o no/folder.html", "cannot be written"),
        ("self-test -o project.csv", "holds a project"),
        ("import parts.csv -o made.xlsx", "must end in .ninefold or .json"),
        ("import parts.csv -o newer.json", "newer Ninefold"),
    ],
)
def test_a_bad_output_is_refused_before_the_work(ninefold, tmp_path, monkeypatch, command, cause):
    for work in ("solve", "run_self_test", "import_parts", "export_parts"):
        monkeypatch.setattr(commands, work, lambda *_, **__: pytest.fail("the work was started"))
    before = contents(tmp_path)
    status, out, err = ninefold(command)
    assert (status, out, contents(tmp_path)) == (2, "", before)
    assert cause in err


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege there")
def test_a_link_hides_nothing(ninefold, tmp_path):
    (tmp_path / "soft.csv").symlink_to("a.json")
    (tmp_path / "hard.json").hardlink_to(tmp_path / "parts.csv")
    (tmp_path / "soft.json").symlink_to("parts.csv")
    os.mkfifo(tmp_path / "pipe.csv")
    before = contents(tmp_path)
    assert "overwrite the input" in ninefold("report a.json -o soft.csv")[2]
    assert "holds a project" in ninefold("export b.json -o soft.csv")[2]
    assert "overwrite the input" in ninefold("import parts.csv -o hard.json")[2]
    assert "not an ordinary file" in ninefold("export a.json -o pipe.csv")[2]
    with pytest.raises(core.InputError, match="is a link to parts"):
        core.save(example("bridge"), "soft.json")
    assert contents(tmp_path) == before


def test_python_is_held_to_the_same_rules(ninefold, tmp_path):
    before, subject = contents(tmp_path), core.load("a.json")
    for write in (
        lambda: core.export_parts(subject, "b.json"),
        lambda: core.solve(subject, "exhaustive", listing="a.json"),
        lambda: core.save(subject, "parts.csv"),
    ):
        with pytest.raises(core.InputError):
            write()
    assert contents(tmp_path) == before
    for name in ("b.json", "project.csv", "Plant v1.2"):
        core.save(example("bridge"), name)
        assert core.load(name) == example("bridge")


@pytest.mark.parametrize("command", ["export a.json -o", "report a.json -o", "solve a.json --solver exhaustive --list"])
def test_tsv_has_the_cells_of_csv_between_tabs(ninefold, tmp_path, command):
    tables = []
    for name, separator in (("out.csv", ","), ("out.TSV", "\t")):
        assert ninefold(f"{command} {name}")[0] == 0
        tables.append(list(csv.reader((tmp_path / name).read_text("utf-8-sig").splitlines(), delimiter=separator)))
    assert tables[0] == tables[1]
    assert len(tables[1][0]) > 3


@pytest.mark.parametrize("note", ["ab" * 16_384, "🙂" * 16_384], ids=["letters", "pairs"])
def test_a_long_note_is_never_cut(ninefold, tmp_path, note):
    core.save(project(block("Pump", notes=note), notes=note), "a.json")
    status, _, err = ninefold("export a.json -o parts.xlsx")
    assert (status, (tmp_path / "parts.xlsx").exists()) == (2, False)
    assert '("Pump"), column' in err
    assert "32,768 characters" in err
    assert ninefold("export a.json -o parts.tsv")[0] == ninefold("report a.json -o report.xlsx")[0] == 0
    assert note in (tmp_path / "parts.tsv").read_text("utf-8")
    cells = [str(cell.value or "") for sheet in openpyxl.load_workbook("report.xlsx") for row in sheet for cell in row]
    assert note in "".join(cells)
    assert max(len(cell.encode("utf-16-le")) // 2 for cell in cells) <= 32_767


@pytest.mark.parametrize("command", ["solve a.json", "solve a.json --json", "export a.json -o x.csv", "--help"])
@pytest.mark.parametrize(("number", "cause"), [(errno.ENOSPC, "No space"), (errno.EPIPE, "closed the pipe")])
def test_a_failed_print_is_told(ninefold, monkeypatch, command, number, cause):
    class Broken(io.StringIO):
        def write(self, text):
            raise OSError(number, os.strerror(number))

    monkeypatch.setattr(sys, "stdout", Broken())
    status, _, err = ninefold(command)
    assert status == 2
    assert err.startswith("ninefold: standard output: cannot be written")
    assert cause in err


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_signs_are_spelled_out_where_a_terminal_lacks_them(ninefold, monkeypatch, encoding):
    monkeypatch.setenv("PYTHONIOENCODING", encoding)
    core.save(project(block("Łódź λ ≥ 泵")), "a.json")
    monkeypatch.setattr(sys, "stdout", terminal := io.TextIOWrapper(io.BytesIO(), encoding))
    assert main(["solve", str(example_path("fifteen-nines"))]) == main(["solve", "a.json"]) == 0
    text = terminal.buffer.getvalue().decode(encoding)
    assert "1 - 1" in text
    assert r"dz lambda >= \u6cf5" in text.replace("≥", ">=")
    assert "?" not in text


@pytest.mark.parametrize("name", ["parts.csv", "parts.xlsx", "parts.tsv", "no ending"])
def test_a_parts_list_is_not_called_broken_json(ninefold, tmp_path, name):
    core.export_parts(example("bridge"), "parts.xlsx")
    core.export_parts(example("bridge"), "parts.tsv")
    (tmp_path / "no ending").write_text("Part;Cost\nPump;5\n", encoding="utf-16")
    with pytest.raises(core.InputError, match=r"looks like a parts list.*ninefold import"):
        core.load(name)


@pytest.mark.parametrize("depth", [41, 260, 400, 5000])
def test_deep_nesting_is_refused_in_a_line(ninefold, tmp_path, depth):
    nest = '{"blocks": [' * depth + "{}" + "]}" * depth
    (tmp_path / "a.json").write_text(f'{{"format": "ninefold", "system": {nest}}}')
    status, _, err = ninefold("solve a.json")
    assert (status, err.count("\n")) == (2, 1)
    assert "nested 40 deep at most" in err
    assert len(err) < 150


def test_a_deeply_nested_flag_is_bad_input(ninefold):
    assert ninefold("solve a.json --solver ga --set population=" + "[" * 50_000)[0] == 2


@pytest.fixture
def full_disk():
    """No file can grow in any folder."""
    resource = pytest.importorskip("resource")

    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))

    def run(*arguments):
        command = [sys.executable, "-B", Path(__file__).parents[1] / "main.py", *arguments]
        return subprocess.run(command, preexec_fn=fill, capture_output=True, text=True)

    return run


@pytest.mark.parametrize("command", ["export a.json -o old.xlsx", "report a.json -o old.xlsx", "self-test"])
def test_a_full_disk_is_told_in_a_line_and_nothing_is_lost(ninefold, full_disk, tmp_path, command):
    core.export_parts(example("bridge"), "old.xlsx")
    before, run = contents(tmp_path), full_disk(*command.split())
    assert (run.returncode, run.stderr.count("\n"), contents(tmp_path)) == (2, 1, before)
    assert "cannot be written" in run.stderr
