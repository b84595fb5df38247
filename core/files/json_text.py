"""JSON files as other editors save them, and as people like to read them."""

import codecs
import json
from typing import Any

from core.files.disk import FilePath, read_bytes
from core.model.faults import InputError
from core.model.project import DEEPEST_NESTING

_LINE_WIDTH = 120


def read_json(path: FilePath) -> Any:
    return parse_json(read_bytes(path))


def parse_json(content: bytes) -> Any:
    text = _decode(content)
    if not text.strip():
        raise InputError("the file is empty")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_int=_integer)
    except json.JSONDecodeError as error:
        cause = "it ends too early" if error.pos >= len(text.rstrip()) else error.msg.removesuffix(" at")
        raise InputError(f"broken JSON at line {error.lineno}, column {error.colno}: {cause}") from None
    except RecursionError:
        raise InputError(f"it is nested too deeply: blocks can be nested {DEEPEST_NESTING} deep at most") from None


def format_json(value: Any, indent: str = "") -> str:
    """Writes indented JSON, with whatever fits on one line kept on one line."""
    line = json.dumps(value, ensure_ascii=False, allow_nan=False)
    if len(indent) + len(line) <= _LINE_WIDTH or not isinstance(value, dict | list):
        return line
    inner = indent + "  "
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + format_json(item, inner) for item in value) + f"\n{indent}]"
    members = (f"{inner}{format_json(key)}: {format_json(item, inner)}" for key, item in value.items())
    return "{\n" + ",\n".join(members) + f"\n{indent}}}"


def _decode(content: bytes) -> str:
    encoding = json.detect_encoding(content)
    try:
        return codecs.decode(content, encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        name = encoding.removesuffix("-sig").upper()
        raise InputError(f"line {line} is not {name} text: save the file as UTF-8") from None


def _integer(digits: str) -> float:
    # Python refuses to convert thousands of digits; as a float the model refuses it, and names its place.
    return int(digits) if len(digits) < 100 else float(digits)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            owner = dict(pairs).get("name")
            raise InputError(f'the key "{key}" stands twice in ' + (f'"{owner}"' if owner else "one object"))
        members[key] = value
    return members
