"""Tells Ninefold's packages `core`, `gui` and `resources` from a user's files of the same names."""

import sys
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

_HOME = Path(__file__).resolve().parent.parent


class _OwnFirst:
    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [str(_HOME)]) if name in ("core", "gui", "resources") else None


def prefer_own_packages() -> None:
    """Makes those names mean Ninefold's, whatever is on the path. Only the program may, as it owns the process."""
    sys.meta_path.insert(0, _OwnFirst)


def import_engine() -> ModuleType:
    """Imports `core` for a user's script. Raises `ImportError` if that name means something else there."""
    found = find_spec("core")
    if found and not (found.origin and Path(found.origin).resolve().parent == _HOME / "core"):
        place = found.origin or next(iter(found.submodule_search_locations or ()), "another module")
        raise ImportError(
            f'Ninefold\'s engine is the package "core", and {place} takes that name here. '
            "Rename it, or run the ninefold command, which works from any folder."
        )
    import core

    return core
