"""Makes the program's folder. It runs from the project's folder, on the Python that the program is for."""

import shutil
import struct
import sys
from pathlib import Path

from environment import run
from licences import gather_licences

BUILD, DIST = Path("build"), Path("dist")
PROGRAM = DIST / "ninefold"
_ICON_SIZES = (16, 24, 32, 48, 64, 256)


def draw_for_windows() -> None:
    """The icon, in each size that Windows asks for, and the picture on the installer's first and last page."""
    from PySide6.QtCore import QRectF
    from PySide6.QtGui import QGuiApplication, QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    def draw(path: Path, width: int, height: int, ground: str, where: QRectF) -> bytes:
        image = QImage(width, height, QImage.Format.Format_ARGB32)
        image.fill(ground)
        with QPainter(image) as painter:
            QSvgRenderer("resources/icons/ninefold.svg").render(painter, where)
        image.save(str(path))
        return path.read_bytes()

    QGuiApplication(["ninefold", "-platform", "offscreen"])
    draw(BUILD / "welcome.bmp", 164, 314, "#cfe5f3", QRectF(34, 40, 96, 96))
    pictures = [draw(BUILD / "icon.png", size, size, "transparent", QRectF(0, 0, size, size)) for size in _ICON_SIZES]
    index, start = struct.pack("<3H", 0, 1, len(pictures)), 6 + 16 * len(pictures)
    for size, picture in zip(_ICON_SIZES, pictures, strict=True):
        index += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(picture), start)
        start += len(picture)
    (BUILD / "ninefold.ico").write_bytes(index + b"".join(pictures))


if __name__ == "__main__":
    if sys.platform == "win32":
        draw_for_windows()
    run(sys.executable, "-m", "PyInstaller", "--noconfirm", "--clean", "--log-level=WARN", "build.spec")
    for library in (PROGRAM / "_internal").glob("libpython*.so*"):
        run("strip", library)
    sources = (BUILD / "build" / "sources.txt").read_text(encoding="utf-8").splitlines()
    gather_licences(PROGRAM / "licences", [Path(line) for line in sources])
    shutil.copytree("resources/examples", PROGRAM / "examples")
