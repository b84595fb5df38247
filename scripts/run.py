"""Starts Ninefold from a clone, and passes its arguments on."""

import os
import subprocess
import sys
from pathlib import Path

from environment import PYTHON, ROOT, install_system_packages, missing_for_window, prepare

if __name__ == "__main__":
    arguments = sys.argv[1:]
    prepare()
    if not arguments or (len(arguments) == 1 and Path(arguments[0]).is_file()):
        install_system_packages(missing_for_window(), "The window")
    command = [str(PYTHON), str(ROOT / "main.py"), *arguments]
    if os.name == "nt":
        sys.exit(subprocess.run(command).returncode)
    os.execv(PYTHON, command)
