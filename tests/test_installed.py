"""The wheel, installed in an environment that cannot see the checkout, and run among a user's own files."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from importlib import metadata
from pathlib import Path

import pytest

from resources import example_path

ROOT = Path(__file__).parent.parent
USERS_OWN = ("main", "core", "gui", "resources")
HELP = "import resources as r; print(*r.manual_folder().rglob('*.*'), sep='\\n')"


def install_wheel(folder):
    """Gives the new environment's paths. It borrows this one's libraries, and so needs no package index."""
    source = folder / "source"
    for name in ("ninefold", "core", "gui", "resources", "docs"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("main.py", "pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    venv.create(folder / "env", symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", vars={"base": folder / "env", "platbase": folder / "env"})
    scripts, packages = Path(paths["scripts"]), Path(paths["purelib"])
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed", "--no-compile"]
    subprocess.run([scripts / "python", "-m", "pip", "--isolated", "install", *offline, source], check=True)
    shutil.rmtree(source)
    return scripts, packages


def can_build():
    return any(int(each.version.split(".")[0]) >= 77 for each in metadata.distributions(name="setuptools"))


@pytest.mark.skipif(sys.prefix == sys.base_prefix or not can_build(), reason="needs the environment of check.py")
def test_the_wheel_solves_from_any_folder(tmp_path):
    scripts, packages = install_wheel(tmp_path)
    installed = {path.name for path in packages.iterdir() if not path.suffix or path.suffix == ".py"}
    assert installed == {"ninefold", "core", "gui", "resources"}
    (own := tmp_path / "own").mkdir()
    shutil.copy(example_path("bridge"), own)

    def run(program, *arguments, path=""):
        environment = os.environ | {"PYTHONPATH": path}
        return subprocess.run([scripts / program, *arguments], cwd=own, env=environment, capture_output=True, text=True)

    pages = {Path(line).name for line in run("python", "-c", HELP).stdout.splitlines()}
    assert pages == {path.name for path in (ROOT / "docs").rglob("*.*")}

    for name in USERS_OWN:
        (own / f"{name}.py").write_text("raise SystemExit('the wrong file ran')")
    assert json.loads(run("ninefold", "solve", "bridge.json", "--json", path=".").stdout)["status"] == "optimal"
    script = "import ninefold; print(ninefold.solve(ninefold.load('bridge.json')).status)"
    assert f"{own / 'core.py'} takes that name" in run("python", "-c", script).stderr
    (own / "core.py").rename(own / "aside.py")
    assert run("python", "-c", script).stdout == "optimal\n"

    for name in ("core", "numpy", "signal", "typing"):
        shutil.copy(own / "main.py", own / f"{name}.py")
    assert "Proven optimal" in run("python", "-m", "ninefold", "solve", "bridge.json").stdout
