"""The steps of a build. It runs in the project's environment, from the project's folder."""

import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from environment import run
from freezing import BUILD, DIST, PROGRAM
from wine import STAND_INS, in_wine, make_prefix, windows_python

from core.version import VERSION

_LARGEST = 100_000_000
_TRIES = 3  # now and then Wine fails to start one of PyInstaller's many processes
_MINUTES_FOR_A_STEP = 10
_WINE_S_OWN = b"Wine builtin DLL", b"Wine placeholder DLL"


def pack_deb() -> Path:
    architecture = subprocess.run(
        ["dpkg", "--print-architecture"], capture_output=True, text=True, check=True
    ).stdout.strip()
    root, package = BUILD / "deb", DIST / f"ninefold_{VERSION}_{architecture}.deb"
    shutil.copytree(PROGRAM, root / "opt/ninefold", symlinks=True)
    for source, target in {
        "packaging/ninefold.desktop": "usr/share/applications/ninefold.desktop",
        "resources/icons/ninefold.svg": "usr/share/icons/hicolor/scalable/apps/ninefold.svg",
        "packaging/ninefold.xml": "usr/share/mime/packages/ninefold.xml",
        "packaging/NOTICE.txt": "usr/share/doc/ninefold/copyright",
    }.items():
        (root / target).parent.mkdir(parents=True)
        shutil.copy(source, root / target)
    (root / "usr/bin").mkdir()
    (root / "usr/bin/ninefold").symlink_to("/opt/ninefold/ninefold")
    size = sum(path.lstat().st_size for path in root.rglob("*")) // 1024
    control = Path("packaging/control").read_text(encoding="utf-8")
    (root / "DEBIAN").mkdir()
    (root / "DEBIAN/control").write_text(
        control.format(version=VERSION, architecture=architecture, size=size, libc=platform.libc_ver()[1])
    )
    run("chmod", "-R", "u=rwX,go=rX", root)
    run("dpkg-deb", "--root-owner-group", "-Zxz", "--build", root, package)
    return package


def pack_for_linux() -> list[Path]:
    archive = DIST / f"ninefold-{VERSION}-linux-{platform.machine().lower()}.tar.xz"
    options = ["--use-compress-program=xz -T0", "--owner=0", "--group=0", "--mode=u=rwX,go=rX"]
    run("tar", "--create", "--file", archive, *options, "--directory", DIST, "ninefold")
    return [pack_deb(), archive]


def pack_for_windows() -> list[Path]:
    for path in PROGRAM.rglob("*.dll"):
        if path.name.lower() in STAND_INS or any(mark in path.read_bytes()[:200] for mark in _WINE_S_OWN):
            sys.exit(f"The build stopped, since this is for Windows to supply: {path}")
    uses = [f'  !insertmacro ${{DO}} "{path.name}"' for path in sorted((PROGRAM / "examples").iterdir())]
    (BUILD / "examples.nsh").write_text("\n".join(["!macro ForEachExample DO", *uses, "!macroend", ""]))
    run("makensis", "-V2", f"-DVERSION={VERSION}", Path("packaging/ninefold.nsi"))
    archive = shutil.make_archive(str(DIST / f"ninefold-{VERSION}-windows-amd64"), "zip", DIST, "ninefold")
    return [DIST / f"ninefold-{VERSION}-setup.exe", DIST / Path(archive).name]


def try_installer(installer: Path, prefix: Path) -> None:
    """On a new Windows with no Python, as an IT department would run it."""
    make_prefix(prefix)
    folder = prefix / "drive_c/Ninefold"
    steps: dict[str, list[str | Path]] = {
        "installing": [installer.resolve(), "/S", r"/D=C:\Ninefold"],
        "the self-test": [folder / "ninefold.exe", "self-test", "-o", r"C:\self-test.html"],
        "uninstalling": [folder / "uninstall.exe", "/S"],
    }
    for step, command in steps.items():
        if in_wine(prefix, *command, minutes=_MINUTES_FOR_A_STEP) or folder.exists() == (step == "uninstalling"):
            installer.unlink()
            sys.exit(f"The build stopped, since {step} failed under Wine.")


if __name__ == "__main__":
    for old in (BUILD, DIST):
        shutil.rmtree(old, ignore_errors=True)
    BUILD.mkdir()
    with tempfile.TemporaryDirectory(dir=BUILD.resolve()) as scratch:
        if "--wine" in sys.argv:
            if all(windows_python("scripts/freezing.py") for _ in range(_TRIES)):
                sys.exit("The build stopped, since making the program failed under Wine.")
            made = pack_for_windows()
            try_installer(made[0], Path(scratch, "prefix"))
        else:
            run(sys.executable, "scripts/freezing.py")
            run(PROGRAM.resolve() / "ninefold", "self-test", "-o", Path(scratch, "self-test.html"))
            made = pack_for_windows() if sys.platform == "win32" else pack_for_linux()
    for path in made:
        print(f"{path}: {path.stat().st_size / 1e6:.0f} MB")
    sys.exit("That is above the limit of 100 MB." if any(path.stat().st_size > _LARGEST for path in made) else 0)
