"""Runs ruff, mypy, the import contracts and the tests. Arguments go to pytest."""

import os
import subprocess
import sys

from environment import PYTHON, ROOT, install_system_packages, missing_for_window, prepare

if __name__ == "__main__":
    prepare("dev")
    is_root = sys.platform == "linux" and os.geteuid() == 0
    install_system_packages(
        missing_for_window("offscreen"), "Testing the window", unasked=is_root or "CI" in os.environ
    )
    checks = [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["mypy"],
        ["lint-imports"],
        ["pytest", *sys.argv[1:]],
    ]
    failed = [tool for tool, *rest in checks if subprocess.run([PYTHON.parent / tool, *rest], cwd=ROOT).returncode]
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)
