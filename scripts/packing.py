"""The steps of a build. It runs in the project's environment, from the project's folder."""

import platform
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from licences import gather_licences

from core.version import VERSION

BUILD, DIST = Path("build"), Path("dist")
PROGRAM = DIST / "ninefold"
_LARGEST = 100_000_000


def run(*command: str | Path) -> None:
    if subprocess.run(command).returncode:
        sys.exit(f"The build stopped, since this failed: {shlex.join(map(str, command))}")


def pack_deb() -> Path:
    architecture = subprocess.run(
        ["dpkg", "--print-architecture"], capture_output=True, text=True, check=True
    ).stdout.strip()
    root, package = BUILD / "deb", DIST / f"ninefold_{VERSION}_{architecture}.deb"
    shutil.copytree(PROGRAM, root / "opt/ninefold", symlinks=True)
    for source, target in {
        "packaging/ninefold.desktop": "usr/share/applications/ninefold.desktop",
        "resources/icons/ninefold.svg": "usr/share/icons/hicolor/scalable/apps/ninefold.svg",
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


def draw_icon() -> None:
    from PySide6.QtGui import QGuiApplication, QIcon

    QGuiApplication([])
    QIcon("resources/icons/ninefold.svg").pixmap(256).save(str(BUILD / "ninefold.ico"))


if __name__ == "__main__":
    for old in (BUILD, DIST):
        shutil.rmtree(old, ignore_errors=True)
    BUILD.mkdir()
    if sys.platform == "win32":
        draw_icon()
    run(sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", "build.spec")
    for library in (PROGRAM / "_internal").glob("libpython*.so*"):
        run("strip", library)
    sources = (BUILD / "build" / "sources.txt").read_text(encoding="utf-8").splitlines()
    gather_licences(PROGRAM / "licences", [Path(line) for line in sources])
    shutil.copytree("resources/examples", PROGRAM / "examples")
    with tempfile.TemporaryDirectory() as scratch:
        run(PROGRAM / "ninefold", "self-test", "-o", Path(scratch, "self-test.html"))
    portable = DIST / f"ninefold-{VERSION}-{platform.system().lower()}-{platform.machine().lower()}"
    if sys.platform == "win32":
        run("makensis", f"/DVERSION={VERSION}", "packaging/ninefold.nsi")
        made = [
            Path(shutil.make_archive(str(portable), "zip", DIST, "ninefold")),
            DIST / f"ninefold-{VERSION}-setup.exe",
        ]
    else:
        made = [pack_deb(), Path(f"{portable}.tar.xz")]
        options = ["--use-compress-program=xz -T0", "--owner=0", "--group=0", "--mode=u=rwX,go=rX"]
        run("tar", "--create", "--file", made[1], *options, "--directory", DIST, "ninefold")
    for path in made:
        print(f"{path}: {path.stat().st_size / 1e6:.0f} MB")
    sys.exit("That is above the limit of 100 MB." if any(path.stat().st_size > _LARGEST for path in made) else 0)
