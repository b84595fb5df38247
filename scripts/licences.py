"""The licences of what the program bundles."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from bundled import icu_licence
from packaging.requirements import Requirement

_LICENCE_FILE = re.compile(r"LICEN|COPYING|NOTICE", re.IGNORECASE)
_FACTS = ("Name", "Version", "License-Expression", "License")


def gather_licences(folder: Path, sources: Sequence[Path]) -> None:
    """`sources` are the files that went into the program."""
    shutil.copytree("packaging/licences", folder)
    shutil.copy("packaging/NOTICE.txt", folder)
    # PyInstaller's loader is part of the program.
    for name in (*_dependencies(), "pyinstaller"):
        (folder / f"{name}.txt").write_text(_licence_of(metadata.distribution(name)), encoding="utf-8")
    homes = (sysconfig.get_path("stdlib"), sys.base_prefix)
    texts = {"Python": next(path for home in homes if (path := Path(home, "LICENSE.txt")).exists())}
    if sys.platform == "linux":
        texts |= {package: Path("/usr/share/doc", package, "copyright") for package in _system_packages(sources)}
        texts["ICU"] = icu_licence() or Path("/usr/share/doc/libicu-dev/copyright")
        # Debian's copyright files point to these for the usual licences.
        shutil.copytree("/usr/share/common-licenses", folder / "common-licenses")
    for name, path in texts.items():
        if not path.exists():
            sys.exit(f"The build stopped, since the licence of {name} is missing: {path}")
        shutil.copy(path, folder / f"{name}.txt")


def _dependencies() -> list[str]:
    names = ["ninefold"]
    for name in names:
        for each in map(Requirement, metadata.requires(name) or ()):
            if each.name not in names and (not each.marker or each.marker.evaluate({"extra": ""})):
                names.append(each.name)
    return names[1:]


def _licence_of(distribution: metadata.Distribution) -> str:
    facts = [f"{key}: {value}" for key in _FACTS for value in distribution.metadata.get_all(key) or ()]
    files = [file for file in distribution.files or () if file.suffix not in (".py", ".pyc")]
    paths = [Path(str(file.locate())) for file in files if _LICENCE_FILE.search(file.name)]
    return "\n\n".join(["\n".join(facts), *(path.read_text(encoding="utf-8", errors="replace") for path in paths)])


def _system_packages(sources: Sequence[Path]) -> set[str]:
    own = (path for path in sources if str(path).startswith(("/lib", "/usr/lib/", "/usr/share")))
    patterns = [f"*/{path.name}" for path in own if "python" not in str(path.parent)]
    owners = subprocess.run(["dpkg", "--search", *patterns], capture_output=True, text=True).stdout
    return {re.split("[:,]", line)[0] for line in owners.splitlines() if not line.startswith("diversion")}
