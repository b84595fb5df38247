"""Builds the program with PyInstaller, tests it, and packs it into dist/."""

import argparse
import shutil
import subprocess
import sys

from environment import PYTHON, ROOT, install_system_packages, prepare
from wine import prepare_windows

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--windows", action="store_true", help="build for Windows; on Debian, under Wine")
    under_wine = parser.parse_args().windows and sys.platform != "win32"
    prepare("build")
    sys.path.insert(0, str(ROOT))
    if under_wine:
        prepare_windows()
    elif sys.platform == "linux":
        from bundled import missing_packages

        tools = {"objdump": "binutils", "xz": "xz-utils", "dpkg-deb": "dpkg"}
        missing = missing_packages() + [package for tool, package in tools.items() if not shutil.which(tool)]
        install_system_packages(missing, "The build")
    elif not shutil.which("makensis"):
        sys.exit("The build needs NSIS 3, with makensis on the PATH.")
    sys.exit(subprocess.run([PYTHON, ROOT / "scripts" / "packing.py", *["--wine"] * under_wine], cwd=ROOT).returncode)
