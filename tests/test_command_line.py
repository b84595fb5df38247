import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support.building import block, example_data, project

import core
from main import main
from resources import example_path

ROOT = Path(__file__).parent.parent
SPARE_FONT = Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")


@pytest.fixture
def ninefold(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


def python(*arguments, **environment):
    bare = {key: value for key, value in os.environ.items() if "DISPLAY" not in key and not key.startswith("QT_")}
    return subprocess.run(
        [sys.executable, *arguments], cwd=ROOT, env=bare | environment, capture_output=True, text=True
    )


def test_a_doubt_about_units_reaches_those_who_ask_for_json(ninefold, tmp_path):
    core.save(project(block("A", {"mtbf": 10}), limit=5, mission_hours=87600), tmp_path / "p.json")
    _, out, err = ninefold("solve", tmp_path / "p.json", "--json")
    assert json.loads(out)["status"] == "optimal"
    assert "Is its unit right?" in err


def test_solve_prints_a_table(ninefold):
    status, out, err = ninefold("solve", example_path("ownership-5"))
    assert (status, err) == (0, "")
    assert "Proven optimal" in out
    assert ["Element", "3", "Component", "3", "7"] in [line.split()[:5] for line in out.splitlines()]


def test_exhaustive_says_beforehand_how_many(ninefold):
    assert "24,192 designs" in ninefold("solve", example_path("ownership-5"), "--solver", "exhaustive")[2]


def test_a_result_can_be_evaluated(ninefold, tmp_path):
    _, out, _ = ninefold("solve", example_path("cooling-plant"), "--json", "--seed", 1, "--time-limit", 30)
    result, design = json.loads(out), tmp_path / "design.json"
    design.write_text(out)
    status, out, _ = ninefold("evaluate", example_path("cooling-plant"), design, "--json")
    assert (status, json.loads(out)["status"], json.loads(out)["objective"]) == (0, "feasible", result["objective"])
    design.write_text(json.dumps([line | {"count": 2} for line in result["design"]]))
    status, out, _ = ninefold("evaluate", example_path("cooling-plant"), design)
    assert status == 1
    assert "breaks the required reliability" in out


def test_no_design_exits_with_one(ninefold, tmp_path):
    status, out, _ = ninefold("solve", example_path("no-design-fits"), "--json")
    assert (status, json.loads(out)["status"]) == (1, "infeasible")
    assert ninefold("report", example_path("no-design-fits"), "-o", tmp_path / "none.html")[0] == 1
    assert "no design fits" in (tmp_path / "none.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "absent.json", "--json"], "absent.json: cannot be read"),
        (["solve", example_path("bridge"), "--set", "depth"], "NAME=VALUE"),
        (["solve", example_path("integrated-series"), "--solver", "exact"], "does not fit"),
        (["report", example_path("bridge"), "-o", "report.docx"], "must end in"),
        (["report", example_path("bridge"), "-o", "no/such/folder.html"], "cannot be written"),
    ],
)
def test_bad_input_exits_with_two(ninefold, arguments, message):
    status, out, err = ninefold(*arguments)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can be without a display")
def test_without_a_display_the_window_points_to_the_commands():
    run = python("main.py")
    assert run.returncode == 2
    assert "no display" in run.stderr
    assert "ninefold solve" in run.stderr


def test_a_command_loads_no_qt_and_prints_in_any_encoding():
    code = "import sys, main; main.main(sys.argv[1:]); assert not any('Qt' in name for name in sys.modules)"
    run = python("-c", code, "solve", example_path("cooling-plant"), PYTHONIOENCODING="ascii")
    assert (run.returncode, run.stderr) == (0, "")
    assert "207,250 EUR" in run.stdout


@pytest.mark.parametrize("arguments", [["slove"], ["solve", "project.json", "--time", "1"]])
def test_a_mistyped_command_or_flag_is_refused(arguments, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    assert re.search("invalid choice: 'slove'|unrecognized arguments: --time", capsys.readouterr().err)


def test_the_command_takes_the_project_s_solver_and_python_the_automatic_one(ninefold, tmp_path):
    project = core.Project.from_dict(example_data("bridge") | {"solver": {"name": "dp"}})
    core.save(project, tmp_path / "project.json")
    assert json.loads(ninefold("solve", tmp_path / "project.json", "--json")[1])["solver"] == "dp"
    assert (core.solve(project).solver, core.solve(project, None).solver) == ("exact", "dp")


@pytest.mark.skipif(sys.platform != "linux" or not SPARE_FONT.exists(), reason="only Linux can be without a font")
def test_with_no_fonts_a_pdf_takes_the_spare_one_or_is_refused(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    report = tmp_path / "report.pdf"

    def write_with(*spare):
        program = (
            f"import sys, main, resources; resources.spare_fonts = lambda: {spare!r};"
            f"sys.exit(main.main(['report', {str(example_path('pump-station'))!r}, '-o', {str(report)!r}]))"
        )
        return python("-c", program, FONTCONFIG_FILE=str(tmp_path / "fonts.conf"))

    refused = write_with()
    assert (refused.returncode, report.exists()) == (2, False)
    assert "needs a font" in refused.stderr
    assert write_with(str(SPARE_FONT)).returncode == 0
    assert b"/FontFile" in report.read_bytes()


def test_a_limit_takes_no_percentage(ninefold, tmp_path):
    (parts := tmp_path / "parts.csv").write_text("Part,Reliability,Cost\nPump,0.9,5\n")
    status, _, error = ninefold("import", parts, "-o", tmp_path / "out.json", "--limit", "cost=110%")
    assert (status, "--limit cost: is an amount" in error) == (2, True)
