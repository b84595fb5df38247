"""The notices of what the program bundles. Each file is traced to its owner, and one with no notice stops the build."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
_NOTICES = ROOT / "packaging/notices"
_OWN = ("ninefold", "core", "gui", "resources", "docs", "packaging", "build", "main.py")
_LICENCE_FILE = re.compile(r"LICEN[CS]E|COPYING|COPYRIGHT|NOTICE", re.IGNORECASE)
# Their packages carry no notices.
_SUPPLIED = {"pyside6_essentials": "PySide6.txt", "shiboken6": "PySide6.txt"}


class Owner(NamedTuple):
    name: str
    version: str
    home: str
    notices: tuple[Path, ...]


def gather_licences(folder: Path, sources: Sequence[Path]) -> None:
    """`sources` are the files that went into the program."""
    owners = sorted({*owners_of(sources), _of_distribution(metadata.distribution("pyinstaller"))})  # for its loader
    qt = ".".join(metadata.version("PySide6_Essentials").split(".")[:2])
    if not (_NOTICES / "Qt.txt").read_text(encoding="utf-8").startswith(f"Qt {qt}\n"):
        sys.exit(f"The build stopped, since packaging/notices/Qt.txt is not for Qt {qt}.")
    shutil.copytree(ROOT / "packaging/licences", folder)
    for path in (ROOT / "packaging/NOTICE.txt", _NOTICES / "Qt.txt"):
        shutil.copy(path, folder)
    if any(path.name.startswith("libicu") for path in sources):
        shutil.copy(_NOTICES / "ICU.txt", folder)
    if sys.platform == "linux":  # Debian's copyright files point to these for the usual licences
        shutil.copytree("/usr/share/common-licenses", folder / "common-licenses")
    for owner in owners:
        texts = [path.read_text(encoding="utf-8", errors="replace") for path in owner.notices]
        heading = f"{owner.name} {owner.version}\n{owner.home}"
        (folder / f"{owner.name}.txt").write_text("\n\n".join([heading, *texts]), encoding="utf-8")
    index = (f"{owner.name:28} {owner.version:24} {owner.home}".rstrip() + "\n" for owner in owners)
    (folder / "INDEX.txt").write_text("".join(index), encoding="utf-8")


def owners_of(sources: Iterable[Path]) -> set[Owner]:
    """Exits if a file has no owner, or an owner no notice."""
    own = tuple(_key(ROOT / name) for name in _OWN)
    left = {_key(path) for path in sources}
    left = {path for path in left if not any(path == each or path.startswith(each + os.sep) for each in own)}
    owners = set()
    for owner, files in (*_distributions(), *_conda_packages(), _python(left)):
        if found := left & files:
            owners.add(owner)
            left -= found
    owners |= _debian_packages(left)
    lacking = [owner.name for owner in owners if not owner.notices or not all(map(Path.exists, owner.notices))]
    if lacking or left:
        sys.exit(f"The build stopped, since these have no licence notice: {', '.join([*lacking, *sorted(left)][:20])}")
    return owners


def _key(path: object) -> str:
    return os.path.normcase(os.path.abspath(str(path)))  # noqa: PTH100


def _distributions() -> Iterator[tuple[Owner, set[str]]]:
    for each in metadata.distributions():
        if each.name != "ninefold":
            yield _of_distribution(each), {_key(file.locate()) for file in each.files or ()}


def _of_distribution(distribution: metadata.Distribution) -> Owner:
    facts = distribution.metadata
    declared = tuple(f"/{name}" for name in facts.get_all("License-File") or ())
    notices = [
        Path(str(file.locate()))
        for file in distribution.files or ()
        if f"/{file.as_posix()}".endswith(declared) or (_LICENCE_FILE.search(file.name) and ".py" not in file.suffix)
    ]
    if supplied := _SUPPLIED.get(distribution.name.lower()):
        notices.append(_NOTICES / supplied)
    links = [link.partition(", ") for link in facts.get_all("Project-URL") or ()]
    homes = [url for kind in ("source", "repository", "home", "") for label, _, url in links if kind in label.lower()]
    home = next(iter([*homes, *(facts.get_all("Home-page") or ())]), "")
    return Owner(distribution.name, distribution.version, home, tuple(notices))


def _conda_packages() -> Iterator[tuple[Owner, set[str]]]:
    for path in Path(sys.base_prefix, "conda-meta").glob("*.json"):
        record = json.loads(path.read_text(encoding="utf-8"))
        notices = Path(record["extracted_package_dir"], "info/licenses").rglob("*")
        owner = Owner(record["name"], record["version"], "", tuple(sorted(filter(Path.is_file, notices))))
        yield owner, {_key(Path(sys.base_prefix, name)) for name in record["files"]}


def _python(files: set[str]) -> tuple[Owner, set[str]]:
    """On Windows, its licence also covers the libraries that come with it."""
    library = sysconfig.get_path("stdlib")
    home = _key(sys.base_prefix if sys.platform == "win32" else library) + os.sep
    own = {path for path in files if path.startswith(home) or Path(path).name.startswith("libpython")}
    notices = [path for folder in (library, sys.base_prefix) if (path := Path(folder, "LICENSE.txt")).exists()]
    owner = Owner("Python", sys.version.split()[0], "https://www.python.org/", tuple(notices[:1]))
    return owner, {path for path in own if "site-packages" not in path}


def _debian_packages(files: set[str]) -> set[Owner]:
    """It takes the files that it traces out of the set."""
    owners = set()
    for path in sorted(files) if shutil.which("dpkg-query") else ():
        # A package may list a file under /lib that stands under /usr/lib, or the other way round.
        real = os.path.realpath(path).removeprefix("/usr")
        lines = _dpkg_query("--search", real, f"/usr{real}").splitlines()
        if name := next((re.split("[:,]", line)[0] for line in lines if not line.startswith("diversion")), None):
            source, version = _dpkg_query("--show", "--showformat=${source:Package} ${source:Version}\n", name).split()[
                :2
            ]
            notice = Path("/usr/share/doc", name, "copyright")
            owners.add(Owner(name, version, f"the system's source package {source}", (notice,)))
            files.remove(path)
    return owners


def _dpkg_query(*arguments: str) -> str:
    return subprocess.run(["dpkg-query", *arguments], capture_output=True, text=True).stdout
