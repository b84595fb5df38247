"""How the value at each place reads as text, and back."""

from typing import Any

from core.model.base import plain, quoted
from core.model.faults import InputError, Place
from core.model.notation import Notation, parse_flag
from gui.document.draft import split

_TEXTS = {"name", "unit", "title", "notes", "formula", "resource"}


def field_kind(place: Place) -> str:
    key = split(place)[1][0]
    if key in _TEXTS:
        return "text"
    kinds = {"data": "quantity", "limit": "quantity", "reliability": "reliability", "failures_per_year": "hazard"}
    return (kinds | {"must_replace": "flag"}).get(str(key), "number")


def parse_field(notation: Notation, place: Place, text: str) -> Any:
    """None for an empty cell."""
    text, kind = text.strip(), field_kind(place)
    if not text or kind == "text":
        return text or None
    if kind == "flag":
        return parse_flag(text)
    if kind == "number":
        return plain(notation.parse_number(text))
    value = notation.parse_hazard(text) if kind == "hazard" else notation.parse(text)
    if (
        kind == "quantity"
        and isinstance(value, dict)
        and not value.keys() <= {"interval", "normal", "uniform", "fuzzy"}
    ):
        raise InputError(f"{quoted(text)} reads as a reliability: type the number without its unit")
    return value


def format_field(notation: Notation, place: Place, value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return notation.format(value, "y" if field_kind(place) == "hazard" else "h")
