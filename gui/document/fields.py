"""How the value at each place reads as text, and back."""

from decimal import Decimal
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
    return (kinds | {"must_replace": "flag", "discount_rate": "share", "energy_saving": "share"}).get(
        str(key), "number"
    )


def parse_field(notation: Notation, place: Place, text: str) -> Any:
    """None for an empty cell."""
    text, kind = text.strip(), field_kind(place)
    if not text or kind == "text":
        return text or None
    if kind == "flag":
        return parse_flag(text)
    if kind in ("number", "share"):
        number = plain(notation.parse_number(text))
        if place[-1] == "energy_saving" and number > 1:
            raise InputError(f"is a share of the energy, such as 12% or 0.12, so it cannot be {text}")
        return number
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
    if field_kind(place) == "share":
        return f"{Decimal(repr(value)).scaleb(2).normalize():f}%".replace(".", notation.decimal_mark)
    return notation.format(value, "y" if field_kind(place) == "hazard" else "h")
