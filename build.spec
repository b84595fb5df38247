# PyInstaller's recipe. scripts/build.py runs it, after it has made sure of the system libraries.
import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import copy_metadata

sys.path[:0] = [SPECPATH, str(Path(SPECPATH, "scripts"))]
from bundled import system_files, without_orphans

IS_WINDOWS = sys.platform == "win32"
UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in "Network Qml Quick QuickWidgets Sql Xml Designer Help PrintSupport UiTools".split()),
    *(f"scipy.{name}" for name in "cluster datasets integrate io ndimage odr signal stats".split()),
    *"tkinter ssl readline sqlite3 curses setuptools pkg_resources mypy pytest hypothesis rich pygments".split(),
    *"matplotlib PIL pandas lxml pyqtgraph.opengl pyqtgraph.examples pydantic.mypy pydantic.v1".split(),
]
UNUSED_FILES = re.compile(
    r"translations/|plugins/(?!platforms/(lib)?q(xcb|offscreen|windows)\.|imageformats/(lib)?qsvg\.|iconengines/"
    r"|platforminputcontexts/libcompose|platformthemes/libqxdg)|opengl32sw|pyqtgraph/(icons/peegee|examples)"
)
libraries, fonts = ([], []) if IS_WINDOWS else system_files()

analysis = Analysis(
    ["main.py"],
    binaries=[(str(path), ".") for path in libraries],
    datas=[
        ("resources/answers.json", "resources"),
        ("resources/examples", "resources/examples"),
        ("resources/icons", "resources/icons"),
        ("docs", "docs"),
        *((str(path), "resources/fonts") for path in fonts),
        *copy_metadata("moocore"),  # it reads its own version from there
    ],
    hiddenimports=["_cffi_backend"],
    runtime_hooks=["packaging/startup.py"],
    excludes=UNUSED_MODULES,
)
binaries, datas = (
    [entry for entry in entries if not UNUSED_FILES.search(entry[0].replace("\\", "/"))]
    for entries in (analysis.binaries, analysis.datas)
)
if not IS_WINDOWS:
    binaries, datas = without_orphans(binaries, datas, libraries)

archive = PYZ(analysis.pure)
# On Windows a program either has a console or never has one, so the window gets a program of its own.
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon="build/ninefold.ico" if IS_WINDOWS else None)
    for name, console in [("ninefold", True), *[("ninefold-window", False)] * IS_WINDOWS]
]
COLLECT(*programs, binaries, datas, name="ninefold")
Path(workpath, "sources.txt").write_text("\n".join(source for _, source, _ in binaries + datas), encoding="utf-8")
