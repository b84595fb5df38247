"""The files that ship with the program."""

import json
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent


def known_answers() -> dict[str, dict[str, Any]]:
    """By example, in the order of the start page. None of these figures came from Ninefold's own solvers."""
    return json.loads((FOLDER / "answers.json").read_text(encoding="utf-8"))


def example_path(name: str) -> Path:
    return FOLDER / "examples" / f"{name}.json"


def icon_path(name: str) -> Path:
    return FOLDER / "icons" / f"{name}.svg"


def manual_folder() -> Path:
    return FOLDER.parent / "docs"


def spare_fonts() -> list[Path]:
    """The installer brings these, for a system that has none."""
    return sorted((FOLDER / "fonts").glob("*.ttf"))
