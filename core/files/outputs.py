"""What may be written under a name. Every output is checked here, before the work that fills it."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from core.files.disk import FilePath, blaming, require_a_file_name, require_writable
from core.files.json_text import read_json
from core.model.faults import InputError
from core.model.versions import FORMAT_VERSION

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".numbers")
# Each promises a format. Any other ending, as in "Plant v1.2", is just part of a name.
KNOWN_SUFFIXES = (
    *TABLE_SUFFIXES,
    *(".ninefold", ".json", ".txt", ".xml", ".yaml", ".yml", ".toml", ".md", ".zip"),
    *(".pdf", ".html", ".htm", ".doc", ".docx", ".odt", ".rtf", ".ppt", ".pptx", ".svg", ".png", ".jpg", ".jpeg"),
)
_TEXT_TABLES = {".csv": "CSV table", ".tsv": "Tab-separated table"}


@dataclass(frozen=True)
class Output:
    name: str
    formats: Mapping[str, str]  # each suffix with its description; the first is the default
    also: tuple[str, ...] = ()  # suffixes that are taken, and not offered

    def check(self, path: FilePath, *inputs: FilePath) -> None:
        """Raises `InputError` unless this output can go to `path` with nothing lost."""
        require_a_file_name(path)
        with blaming(path):
            if any(_is_same_file(path, each) for each in inputs):
                raise InputError("the output would overwrite the input: give it another name")
            present = _project_in(path)
            if present is not None and self is not PROJECT:
                raise InputError(f"it holds a project, which {self.name} would overwrite: give the output another name")
            if present is None:
                self._check_suffix(path)
            elif isinstance(version := present.get("version"), int | float) and version > FORMAT_VERSION:
                raise InputError("it holds a project made by a newer Ninefold: give the output another name")
            require_writable(path)

    def _check_suffix(self, path: FilePath) -> None:
        suffix, target = suffix_of(path), Path(os.path.realpath(path))
        if suffix not in (*self.formats, *self.also) and (self is not PROJECT or suffix in KNOWN_SUFFIXES):
            *others, last = self.formats
            endings = f"{', '.join(others)} or {last}" if others else last
            cause = f"the name of {self.name} must end in {endings}"
            raise InputError(f"Ninefold does not write {self.name} as {suffix}: {cause}" if suffix else cause)
        if suffix_of(target) != suffix and suffix_of(target) in KNOWN_SUFFIXES:
            raise InputError(f"it is a link to {target.name}, a file of another format: give the output another name")


PROJECT = Output("a project", {".ninefold": "Ninefold project", ".json": "Ninefold project, named as JSON"})
PARTS_LIST = Output("a parts list", {".xlsx": "Excel workbook", **_TEXT_TABLES}, also=(".txt",))
DESIGN_LIST = Output("a list of designs", _TEXT_TABLES, also=(".txt",))
DIAGRAM = Output("a diagram", {".svg": "SVG drawing", ".png": "PNG image"})
REPORT = Output(
    "a report",
    {
        ".pdf": "PDF",
        ".html": "Web page",
        ".xlsx": "Excel workbook",
        ".csv": "Bill of materials, CSV",
        ".tsv": "Bill of materials, tab-separated",
    },
    also=(".htm",),
)


def suffix_of(path: FilePath) -> str:
    return Path(path).suffix.lower()


def separator_for(path: FilePath) -> str:
    return "\t" if suffix_of(path) == ".tsv" else ","


def _is_same_file(first: FilePath, second: FilePath) -> bool:
    try:
        return Path(first).samefile(second)
    except OSError:
        return False


def _project_in(path: FilePath) -> dict[str, Any] | None:
    """Gives the project that a file holds, whatever its name, or None."""
    with suppress(OSError, InputError):
        if Path(path).is_file():
            with Path(path).open("rb") as stream:
                raw = read_json(path) if b"{" in stream.read(1000) else None
            if isinstance(raw, dict) and raw.get("format") == "ninefold":
                return raw
    return None
