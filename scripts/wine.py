"""Windows' Python under Wine, to build and test for Windows on Debian. It uses the standard library alone."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from environment import PYTHON, ROOT, fingerprint, install_system_packages, run

HOME = ROOT / ".windows"
WINDOWS_PYTHON, PREFIX = HOME / "python", HOME / "prefix"
# Windows 10 has these and Wine 8 does not. They go in a prefix, and never in what is shipped.
STAND_INS = ("ucrtbase.dll", "bcryptprimitives.dll", "icuuc.dll", "mscms.dll")

_COMPILER = "x86_64-w64-mingw32-gcc"
_FONTS = Path("/usr/share/fonts/truetype/dejavu")
_NEEDED = {
    "wine": "wine",
    "/usr/lib/wine/wine64": "wine64",
    "makensis": "nsis",
    _COMPILER: "gcc-mingw-w64-x86-64-win32",
    "xvfb-run": "xvfb",
    "xauth": "xauth",
}
# pip judges a requirement's markers by the host, so it would leave these out.
_ONLY_ON_WINDOWS = ("colorama", "pefile", "pywin32-ctypes")
_FOR_TESTS = ("hypothesis", "pytest", "pytest-qt", "pytest-xdist", "xlwt")
_RANDOM_BYTES = """
unsigned char SystemFunction036(void *, unsigned long);
__declspec(dllexport) int ProcessPrng(void *to, unsigned long long size) { return SystemFunction036(to, size); }
"""


def prepare_windows() -> None:
    missing = [package for tool, package in _NEEDED.items() if not shutil.which(tool)]
    install_system_packages(missing + ["fonts-dejavu-core"] * (not _FONTS.exists()), "Building for Windows")
    stamp = HOME / "installed"
    if stamp.exists() and stamp.read_text() == fingerprint():
        return
    conda = next(filter(shutil.which, ("micromamba", "mamba")), None)
    if conda is None:
        sys.exit("Building for Windows needs micromamba, to fetch Windows' Python. Debian 12 has no package of it.")
    print(f"Installing Windows' Python and Ninefold's dependencies into {HOME.name} ...", file=sys.stderr)
    shutil.rmtree(HOME, ignore_errors=True)
    packages = ["--override-channels", "--channel=conda-forge", "--platform=win-64", "python=3.11", "ucrt"]
    run(conda, "create", "--quiet", "--yes", "--root-prefix", HOME / "packages", "--prefix", WINDOWS_PYTHON, *packages)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = [*project["dependencies"], *project["optional-dependencies"]["build"], *_FOR_TESTS, *_ONLY_ON_WINDOWS]
    target = ["--target", WINDOWS_PYTHON / "Lib/site-packages", "--platform=win_amd64", "--python-version=3.11"]
    options = ["--quiet", "--upgrade", "--only-binary=:all:", "--constraint", ROOT / "constraints.txt"]
    run(PYTHON, "-m", "pip", "install", *options, *target, *wanted)
    _make_stand_ins()
    make_prefix(PREFIX)
    stamp.write_text(fingerprint())


def make_prefix(prefix: Path) -> None:
    """A new Windows 10, with no Python."""
    if in_wine(prefix, "winecfg", "-v", "win10"):
        sys.exit("Wine could not make a prefix.")
    for name in STAND_INS:
        shutil.copy(HOME / "stand-ins" / name, prefix / "drive_c/windows/system32")
    for font in _FONTS.glob("DejaVuSans*.ttf"):
        shutil.copy(font, prefix / "drive_c/windows/Fonts")


def in_wine(prefix: Path, *command: str | Path, path: str = "", minutes: int = 60) -> int:
    """On a display of its own, and until all that it started has ended. A dialog that waits is given up on."""
    settings = {
        "WINEPREFIX": str(prefix),
        "WINEDEBUG": "-all",
        "WINEPATH": path,
        # With no debugger, a crash cannot wait in a dialog. With no menu builder, nothing reaches the host's desktop.
        "WINEDLLOVERRIDES": "ucrtbase=n,b;mscms=n;mscoree=;mshtml=;winedbg.exe=;winemenubuilder.exe=",
        "LC_ALL": "C.UTF-8",
    }
    # Windows' Python cannot start on some kinds of standard stream, so it gets pipes.
    started = f'{{ timeout {minutes}m wine "$@"; own=$?; [ $own = 124 ] && wineserver --kill; exit $own; }}'
    script = f"set -o pipefail; : | {started} 2>&1 | cat; status=$?; wineserver --wait; exit $status"
    display = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1000x24"]
    return subprocess.run(
        [*display, "bash", "-c", script, "wine", *command], cwd=ROOT, env=os.environ | settings
    ).returncode


def windows_python(*arguments: str | Path) -> int:
    path = ";".join(f"Z:{folder}".replace("/", "\\") for folder in (WINDOWS_PYTHON, WINDOWS_PYTHON / "Library/bin"))
    return in_wine(PREFIX, WINDOWS_PYTHON / "python.exe", *arguments, path=path)


def _make_stand_ins() -> None:
    folder, qt = HOME / "stand-ins", WINDOWS_PYTHON / "Lib/site-packages/PySide6"
    folder.mkdir()
    shutil.copy(WINDOWS_PYTHON / "ucrtbase.dll", folder)
    sources = {
        "bcryptprimitives.dll": _RANDOM_BYTES,
        "icuuc.dll": _doing_nothing("icuuc.dll", qt / "Qt6Core.dll"),
        "mscms.dll": _doing_nothing("mscms.dll", qt / "plugins/platforms/qwindows.dll"),
    }
    for name, source in sources.items():
        (code := folder / f"{name}.c").write_text(source)
        run(_COMPILER, "-shared", "-o", folder / name, code, "-ladvapi32")


def _doing_nothing(library: str, user: Path) -> str:
    """C for each function that `user` takes from the library."""
    headers = subprocess.run(["x86_64-w64-mingw32-objdump", "-p", user], capture_output=True, text=True).stdout
    imports = next((part for part in headers.split("DLL Name: ") if part.lower().startswith(library)), "")
    names = re.findall(r"^\s+[0-9a-f]+\s.*\s(\w+)$", imports.partition("\n\n")[0], re.MULTILINE)
    return "".join(f"__declspec(dllexport) void *{name}(void) {{ return 0; }}\n" for name in names)
