"""What the Linux build takes from the system that it is built on."""

import re
import subprocess
import sys
from pathlib import Path

from gui.desktop import BASIC_LIBRARIES, X11_LIBRARIES

# PyInstaller leaves the OpenGL loaders to the system. Qt links to them but draws nothing with them here.
LIBRARIES = BASIC_LIBRARIES | X11_LIBRARIES | {"libGLX.so.0": "libglx0", "libGLdispatch.so.0": "libglvnd0"}
FONTS = [Path("/usr/share/fonts/truetype/dejavu", name) for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")]

Entry = tuple[str, str, str]


def installed_libraries() -> dict[str, Path]:
    listing = subprocess.run(["/sbin/ldconfig", "-p"], capture_output=True, text=True, check=True).stdout
    return {name: Path(path) for name, path in reversed(re.findall(r"(\S+) \(libc6,[^)]*\) => (\S+)", listing))}


def missing_packages() -> list[str]:
    installed = installed_libraries()
    missing = [package for library, package in LIBRARIES.items() if library not in installed]
    python = f"libpython{sys.version_info.major}.{sys.version_info.minor}"
    # Debian's own Python leaves its shared library, which PyInstaller needs, to another package.
    if sys.base_prefix == "/usr" and f"{python}.so.1.0" not in installed:
        missing.append(python)
    return missing + ["fonts-dejavu-core"] * (not all(map(Path.exists, FONTS)))


def system_files() -> tuple[list[Path], list[Path]]:
    """The libraries and the fonts. A build without one of them would fail only on the user's machine."""
    if missing := missing_packages():
        raise SystemExit(f"The build needs these system packages: {' '.join(missing)}")
    installed = installed_libraries()
    return [installed[name] for name in LIBRARIES], FONTS


def without_orphans(binaries: list[Entry], datas: list[Entry], wanted: list[Path]) -> tuple[list[Entry], list[Entry]]:
    """Drops the libraries that only a plugin that was left out had brought in."""
    by_name = {Path(name).name: source for name, source, kind in binaries if kind != "SYMLINK"}
    roots = [Path(name).name for name, _, kind in binaries if kind == "EXTENSION" or "/plugins/" in name]
    needed = [
        *roots,
        *(path.name for path in wanted),
        *(name for name in by_name if name.startswith(("libpython", "libicu"))),
    ]
    for name in needed:
        if name in by_name:
            headers = subprocess.run(["objdump", "-p", by_name[name]], capture_output=True, text=True).stdout
            needed += [library for library in re.findall(r"NEEDED\s+(\S+)", headers) if library not in needed]
    orphans = {name for name in by_name.keys() - needed if name.startswith("lib")}
    return [e for e in binaries if Path(e[0]).name not in orphans], [e for e in datas if Path(e[0]).name not in orphans]
