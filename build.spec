# PyInstaller's recipe. scripts/build.py runs it, after it has made sure of the system libraries.
import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import copy_metadata

sys.path[:0] = [SPECPATH, str(Path(SPECPATH, "scripts"))]
from bundled import system_files, without_orphans

from core.version import VERSION

IS_WINDOWS = sys.platform == "win32"
UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in "Network Qml Quick QuickWidgets Sql Xml Designer Help PrintSupport UiTools".split()),
    *(f"scipy.{name}" for name in "cluster datasets integrate io ndimage odr signal stats".split()),
    *"tkinter ssl readline sqlite3 curses setuptools pkg_resources mypy pytest hypothesis rich pygments".split(),
    *"matplotlib PIL pandas pyqtgraph.opengl pyqtgraph.examples pydantic.mypy pydantic.v1".split(),
]
UNUSED_FILES = re.compile(
    r"translations/|plugins/(?!platforms/(lib)?q(xcb|offscreen|windows)\.|imageformats/(lib)?qsvg\.|iconengines/"
    r"|platforminputcontexts/libcompose|platformthemes/libqxdg)|opengl32sw|pyqtgraph/(icons/peegee|examples)"
    r"|^(ucrtbase|api-ms-win-[^/]*)\.dll$"  # Windows 10 has its own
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
# PyInstaller only warns if it could not ask Qt for its plugins, and the program then cannot open a window.
if not any(re.search(r"platforms.(qwindows|libqxcb)\.", entry[0]) for entry in binaries):
    sys.exit("Qt's platform plugin was not found.")
if not IS_WINDOWS:
    binaries, datas = without_orphans(binaries, datas, libraries)


def looks(name, description):
    """The icon and the version information, which only Windows has a place for."""
    if not IS_WINDOWS:
        return {}
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    texts = {
        "ProductName": "Ninefold",
        "ProductVersion": VERSION,
        "FileDescription": description,
        "FileVersion": VERSION,
        "CompanyName": "Ninefold's developers",
        "OriginalFilename": f"{name}.exe",
    }
    table = info.StringTable("040904B0", [info.StringStruct(*entry) for entry in texts.items()])
    parts = [info.StringFileInfo([table]), info.VarFileInfo([info.VarStruct("Translation", [0x409, 1200])])]
    return {"icon": "build/ninefold.ico", "version": info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), parts)}


archive = PYZ(analysis.pure)
# On Windows a program either has a console or never has one, so the window gets a program of its own.
kinds = [("ninefold", "Ninefold's commands", True), *[("ninefold-window", "Ninefold", False)] * IS_WINDOWS]
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, **looks(name, description))
    for name, description, console in kinds
]
COLLECT(*programs, binaries, datas, name="ninefold")
entries = [*binaries, *datas, *analysis.pure, *analysis.scripts]
sources = [source for _, source, kind in entries if kind != "SYMLINK" and source not in (None, "-")]
Path(workpath, "sources.txt").write_text("\n".join(sources), encoding="utf-8")
