import json
import math
import re
import shlex
import shutil
from pathlib import Path

import pytest

import core
import ninefold
import resources
from core.analysis.registry import ANALYSES
from core.model.notation import Notation
from core.solvers.heuristics.genetic.settings import GeneticSettings
from main import main
from tests.support.building import example

MANUAL = resources.manual_folder()


def text_of(page):
    return (MANUAL / f"{page}.md").read_text(encoding="utf-8")


def code_in(page, language):
    blocks = re.findall(rf"```{language}\n(.*?)```", text_of(page), re.DOTALL)
    assert blocks
    return blocks


@pytest.fixture
def among_the_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(resources.FOLDER / "examples", tmp_path / "examples"))


def test_the_commands_run(among_the_examples, capsys, qapp):
    for line in filter(None, code_in("commands", "sh")[0].splitlines()):
        command, _, output = line.partition(" > ")
        assert main(shlex.split(command)[1:]) == 0, line
        Path(output or "output.txt").write_text(capsys.readouterr().out, encoding="utf-8")


def test_the_python_runs(among_the_examples):
    exec(code_in("commands", "python")[0], {})
    assert core.load("shorter.ninefold").mission_hours == 4000


def test_the_projects_solve():
    for text in code_in("file-format", "json"):
        assert core.solve(core.Project.from_dict(json.loads(text))).status == "optimal"


def test_the_table_of_analyses_is_true():
    rows = re.findall(r"^\| (.+?) \| `([a-z-]+)` \| [^|]+\? \|(.*)\|$", text_of("studies"), re.MULTILINE)
    assert [(title, name) for title, name, _ in rows] == [(each.title, name) for name, each in ANALYSES.items()]
    bare = core.Project.from_dict({"study": "replacement"})
    assert {name for _, name, needs in rows if needs.strip()} == {
        n for n, each in ANALYSES.items() if each.misfit(bare)
    }
    plant = example("data-centre")
    assert {name for name, each in ANALYSES.items() if each.misfit(plant)} - {"firmness"} == {"life"}


def test_every_notation_reads():
    rows = text_of("redundancy").split("## What a cell takes")[1].split("Ctrl+E")[0]
    assert len([Notation().parse(text) for text in re.findall(r"`(.+?)`", rows)]) > 15


def test_the_table_of_presets_is_true():
    presets = [
        GeneticSettings(preset=name).filled_in(1) for name in ("default", "paper1", "paper2", "paper3", "paper5")
    ]
    rows = re.findall(r"\| `(\w+)` \| (.*) \|", text_of("solvers").split("## The genetic algorithm")[1])
    assert {key for key, _ in rows} == set(GeneticSettings.model_fields) - {"preset"}
    for key, cells in rows:
        stated = [cell.removesuffix(" a block") for cell in cells.split(" | ")]
        assert stated == [str(getattr(preset, key)).lower().removesuffix(".0") for preset in presets]


@pytest.mark.parametrize(
    "page", [*sorted(MANUAL.glob("*.md")), MANUAL.parent / "README.md"], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = target.partition("#")
        assert (page.parent / name).exists()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in (page.parent / name).read_text("utf-8").lower()


def test_the_page_of_checks_is_what_the_command_prints(capsys, monkeypatch):
    assert main(["validate"]) == 0
    assert capsys.readouterr().out == text_of("validation")
    monkeypatch.setattr("core.cli.validation.exp", lambda power: 1.00001 * math.exp(power))
    assert main(["validate"]) == 1


def test_ninefold_has_every_name_of_core():
    assert all(getattr(ninefold, name) is getattr(core, name) for name in core.__all__)


def test_the_self_test_can_fail(tmp_path, monkeypatch, capsys, qapp):
    monkeypatch.setattr(resources, "known_answers", lambda: {"bridge": {"status": "optimal", "unreliability": 0.1}})
    assert main(["self-test", "-o", str(tmp_path / "report.html")]) == 1
    assert re.search(r"bridge .* FAIL", capsys.readouterr().out)
