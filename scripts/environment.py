"""Sets up the project's own environment. It runs on a bare Python, so it uses the standard library alone."""

import hashlib
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare(*extras: str) -> None:
    """Installs the dependencies, unless these very ones are there already."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Ninefold needs Python 3.11 or newer.")
    digest = fingerprint()
    stamps = [VENV / f"installed-{name}" for name in ("base", *extras)]
    if PYTHON.exists() and all(stamp.exists() and stamp.read_text() == digest for stamp in stamps):
        return
    print(f"Installing Ninefold's dependencies into {VENV.name} ...", file=sys.stderr)
    if not PYTHON.exists() and not _succeeds(sys.executable, "-m", "venv", VENV):
        shutil.rmtree(VENV, ignore_errors=True)
        install_system_packages(["python3-venv"], "Python's venv module")
        if not _succeeds(sys.executable, "-m", "venv", VENV):
            sys.exit("The environment could not be made.")
    target = f".[{','.join(extras)}]" if extras else "."
    if not _succeeds(
        PYTHON, "-m", "pip", "install", "--quiet", "--constraint", "constraints.txt", "--editable", target
    ):
        sys.exit("The dependencies could not be installed. The first run needs a package index.")
    for stamp in stamps:
        stamp.write_text(digest)


def fingerprint() -> str:
    """Of what an environment should hold, and where."""
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    return hashlib.sha256(wanted + os.fsencode(ROOT)).hexdigest()


def run(*command: object) -> None:
    words = list(map(str, command))
    if subprocess.run(words, cwd=ROOT).returncode:
        sys.exit(f"It stopped, since this failed: {shlex.join(words)}")


def install_system_packages(packages: list[str], purpose: str) -> None:
    """Names them and asks. With nobody to ask, only root and CI install them. Exits if they stay missing."""
    if not packages:
        return
    print(f"{purpose} needs these system packages: {' '.join(packages)}", file=sys.stderr)
    if not shutil.which("apt-get"):
        sys.exit("Those are Debian's names. Install them with your package manager, and try again.")
    apt = ["apt-get"] if os.geteuid() == 0 else ["sudo", "apt-get"]
    install = [*apt, "install", "--yes", "--no-install-recommends", *packages]
    if sys.stdin.isatty() and "CI" not in os.environ:
        agreed = input("Install them now? [y/N] ").strip().lower() in ("y", "yes")
    else:
        agreed = os.geteuid() == 0 or "CI" in os.environ
    if agreed:
        _succeeds(*apt, "update")
    if not (agreed and _succeeds(*install)):
        sys.exit(f"Install them with: {' '.join(install)}")


def missing_for_window(platform: str | None = None) -> list[str]:
    """For this Qt platform, or else for the one that the desktop would use."""
    sys.path.insert(0, str(ROOT))
    from gui import desktop

    platform = platform or desktop.platform()
    return desktop.missing_packages(platform) if platform else []


def _succeeds(*command: str | Path) -> bool:
    # Standard output is kept clear for the program's own result.
    return bool(shutil.which(command[0])) and subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode == 0
