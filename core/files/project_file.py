"""Project files and design files."""

import re

from core.files.disk import FilePath, blaming, read_bytes, write_text
from core.files.json_text import format_json, parse_json, read_json
from core.files.outputs import PROJECT, TABLE_SUFFIXES, suffix_of
from core.model.design import DesignLine, KeptDesign
from core.model.faults import InputError
from core.model.project import Project


def load(path: FilePath) -> Project:
    """Reads a project from its file, whether it is finished or not.

    Args:
        path: The file to read.

    Returns:
        A `Project`.

    Raises:
        InputError: The file cannot be read, or is no valid project. The message names the place and the cause.
    """
    with blaming(path):
        content = read_bytes(path)
        if _is_table(path, content):
            raise InputError(
                'this looks like a parts list, not a project: make one from it with "ninefold import TABLE -o PROJECT",'
                " or with File, Import a Parts List"
            )
        raw = parse_json(content)
        if not isinstance(raw, dict):
            raise InputError("this is not a Ninefold project: it should hold one JSON object")
        project = Project.from_dict(raw)
        if "format" not in raw:
            raise InputError('this is not a Ninefold project: it lacks "format": "ninefold"')
        return project


def _is_table(path: FilePath, content: bytes) -> bool:
    # Without byte order marks, and the zeros of UTF-16.
    start = content[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")
    if not start or start.startswith(b"{"):
        return False
    if suffix_of(path) in TABLE_SUFFIXES or start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return True
    lines = start.splitlines()
    has_columns = any(sum(mark in line for line in lines) > max(len(lines) / 2, 1) for mark in b",;\t|")
    return has_columns and not re.search(rb'^\[|"\s*:', start)


def save(project: Project, path: FilePath) -> None:
    """Writes a project to a file, in the oldest version of the format that can hold it.

    Args:
        project: The project to save, whether it is finished or not.
        path: The .ninefold or .json file to write. One that exists is replaced atomically.

    Raises:
        InputError: The file is of another type, or cannot be written.
    """
    PROJECT.check(path)
    write_text(path, format_json(project.to_dict()) + "\n")


def read_design(raw: object) -> tuple[DesignLine, ...]:
    """Reads a design from a list of lines, or from a whole result."""
    if isinstance(raw, dict):
        if "design" not in raw:
            raise InputError('a design is a list of lines, or a result with the key "design"')
        raw = raw["design"]
    return KeptDesign.from_dict({"design": raw}).design


def load_design(path: FilePath) -> tuple[DesignLine, ...]:
    with blaming(path):
        return read_design(read_json(path))
