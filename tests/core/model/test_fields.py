"""The table of fields."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from core.model import project
from core.model.fields import FIELDS

ROOT = Path(__file__).parents[3]


def test_each_key_that_holds_a_value_has_a_row_and_each_row_a_key():
    models = {
        "": project.Project,
        "goal": project.Goal,
        "report": project.TitleBlock,
        "resources": project.Resource,
        "blocks": project.Block,
        "parts": project.Part,
        "components": project.Component,
        "challengers": project.Challenger,
    }
    structure = {*models, "system", "format", "version", "solver", "designs"}
    keys = {(on, key) for on, model in models.items() for key in model.model_fields.keys() - structure}
    assert {(field.on, field.key) for field in FIELDS} == keys


def test_the_two_lines_in_the_manual_put_a_new_key_everywhere(tmp_path):
    manual = (ROOT / "docs/contributing.md").read_text(encoding="utf-8")
    in_model, row = re.findall(r"^    .*warranty_hours.*\n", manual, re.MULTILINE)
    for package in ("core", "gui", "resources"):
        shutil.copytree(ROOT / package, tmp_path / package)
    for name, before, line in (("project", "    mttr: ", in_model), ("fields", '    Field(PART, "data"', row)):
        source = tmp_path / f"core/model/{name}.py"
        source.write_text(source.read_text(encoding="utf-8").replace(before, line + before), encoding="utf-8")
    script = shutil.copy(ROOT / "tests/support/trial_key.py", tmp_path)
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    run = subprocess.run([sys.executable, script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert json.loads(run.stdout) == {
        "import": 336,
        "export": 336,
        "table": "2 weeks",
        "side panel": "3 weeks",
        "what if": 48,
        "report": "2 weeks",
        "version": 3,
        "version without it": 2,
    }
