"""Builds the program with PyInstaller, tests it, and packs it into dist/."""

import shutil
import subprocess
import sys

from environment import PYTHON, ROOT, install_system_packages, prepare

if __name__ == "__main__":
    prepare("build")
    sys.path.insert(0, str(ROOT))
    if sys.platform == "linux":
        from bundled import missing_packages

        tools = {"objdump": "binutils", "xz": "xz-utils", "dpkg-deb": "dpkg"}
        missing = missing_packages() + [package for tool, package in tools.items() if not shutil.which(tool)]
        install_system_packages(missing, "The build")
    sys.exit(subprocess.run([PYTHON, ROOT / "scripts" / "packing.py"], cwd=ROOT).returncode)
