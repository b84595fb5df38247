"""Runs ruff, mypy, the import contracts and the tests. Arguments go to pytest.

With --windows first, it runs the tests alone, on Windows' Python under Wine.
"""

import subprocess
import sys

from environment import PYTHON, ROOT, install_system_packages, missing_for_window, prepare
from wine import prepare_windows, windows_python

if __name__ == "__main__":
    prepare("dev")
    if sys.argv[1:2] == ["--windows"]:
        prepare_windows()
        sys.exit(windows_python("-m", "pytest", "--numprocesses=2", "--dist=worksteal", *sys.argv[2:]))
    install_system_packages(missing_for_window("offscreen"), "Testing the window")
    checks = [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["mypy"],
        ["lint-imports"],
        ["pytest", "--numprocesses=2", "--dist=worksteal", *sys.argv[1:]],
    ]
    failed = [tool for tool, *rest in checks if subprocess.run([PYTHON.parent / tool, *rest], cwd=ROOT).returncode]
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)
