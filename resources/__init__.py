"""The files that ship with the program."""

import json
import os
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent
SAMPLE_LIST = FOLDER / "examples" / "pump-house.csv"


def known_answers() -> dict[str, dict[str, Any]]:
    """By example, in the order of the start page. None of these figures came from Ninefold's own solvers."""
    return json.loads((FOLDER / "answers.json").read_text(encoding="utf-8"))


def example_path(name: str) -> Path:
    return FOLDER / "examples" / f"{name}.json"


def icon_path(name: str) -> Path:
    return FOLDER / "icons" / f"{name}.svg"


def manual_folder() -> Path:
    """A wheel has it in here. A checkout and the built program have it alongside."""
    return FOLDER / "manual" if (FOLDER / "manual").is_dir() else FOLDER.parent / "docs"


def spare_fonts() -> list[Path]:
    """For when Qt finds none: on Linux the installer brings some, and Windows has its own, even with no desktop."""
    of_windows = Path(os.environ.get("WINDIR", FOLDER), "Fonts")
    usual = (list(of_windows.glob(f"{name}.ttf")) for name in ("segoeui", "arial", "DejaVuSans"))
    return sorted((FOLDER / "fonts").glob("*.ttf")) or next(filter(None, usual), [])
