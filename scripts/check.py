"""Runs ruff, mypy, the import contracts and the tests. Arguments go to pytest."""

import subprocess
import sys

from environment import PYTHON, ROOT, install_system_packages, missing_for_window, prepare

if __name__ == "__main__":
    prepare("dev")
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
