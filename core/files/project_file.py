"""Project files and design files."""

from core.files.disk import FilePath, blaming, write_text
from core.files.json_text import format_json, read_json
from core.model.design import DesignLine, KeptDesign
from core.model.faults import InputError
from core.model.project import Project


def load(path: FilePath) -> Project:
    """Reads a project, finished or not. Raises `InputError` with the place and the cause."""
    with blaming(path):
        raw = read_json(path)
        if not isinstance(raw, dict):
            raise InputError("this is not a Ninefold project: it should hold one JSON object")
        project = Project.from_dict(raw)
        if "format" not in raw:
            raise InputError('this is not a Ninefold project: it lacks "format": "ninefold"')
        return project


def save(project: Project, path: FilePath) -> None:
    """Replaces the file atomically."""
    write_text(path, format_json(project.to_dict()) + "\n")


def read_design(raw: object) -> tuple[DesignLine, ...]:
    """From a list of lines, or from a whole result."""
    if isinstance(raw, dict):
        if "design" not in raw:
            raise InputError('a design is a list of lines, or a result with the key "design"')
        raw = raw["design"]
    return KeptDesign.from_dict({"design": raw}).design


def load_design(path: FilePath) -> tuple[DesignLine, ...]:
    with blaming(path):
        return read_design(read_json(path))
