"""How the value at each place reads as text, and back."""

import re
from typing import Any

from core.model.base import plain, quoted
from core.model.faults import Fault, InputError, Place
from core.model.notation import Notation, parse_flag, refuse_percentage
from core.model.places import split
from core.model.project import TitleBlock
from core.model.quantities import is_random

_KINDS = {
    **dict.fromkeys(("name", "unit", "title", "notes", "formula", "resource"), "text"),
    **dict.fromkeys(TitleBlock.model_fields, "text"),
    **dict.fromkeys(("data", "limit", "repair_cost"), "quantity"),
    **dict.fromkeys(("must_replace", "counts_stock", "excluded"), "flag"),
    **dict.fromkeys(("discount_rate", "energy_saving"), "share"),
    **dict.fromkeys(("mttr", "lead_hours", "changeover_hours"), "time"),
    "mission_hours": "hours",
    "reliability": "reliability",
    "failures_per_year": "hazard",
    "min_availability": "availability",
    "copies": "counts",
}
_PLAIN_SHARES = ("min_reliability", "confidence", "switch", "dormancy", "common_cause", "replacement_factor")

_LABELS = {
    "mission_hours": "mission time",
    "mttr": "repair time",
    "lead_hours": "lead time",
    "min_reliability": "required reliability",
    "min_availability": "required availability",
    "life_years": "life",
    "copies": "trains",
    "copies_needed": "trains needed",
    "changeover_hours": "time of a failed switch",
}


def in_words(fault: Fault) -> str:
    """As a sentence, with the window's names in the place of the file's keys."""
    key = str(fault.place[-1]) if fault.place else ""
    where = fault.where
    if key and where.endswith(key) and fault.place[-2:-1] != ("data",):
        where = where.removesuffix(key) + _LABELS.get(key, key.replace("_", " "))
    cause = fault.cause.replace("has no parts and no blocks", "has no part yet")
    text = f"{where} {cause}" if where and cause.startswith(("is ", "has ", "must ")) else f"{where}: {cause}"
    return text[:1].upper() + text[1:] if where else cause


def field_kind(place: Place) -> str:
    return _KINDS.get(str(split(place)[1][0]), "number")


def takes_percentage(place: Place) -> bool:
    """Whether the value is a share, a chance or a factor. Money, counts and other amounts are not."""
    is_amount = field_kind(place) in ("number", "quantity", "counts", "time", "hours")
    return not is_amount or split(place)[1][0] in _PLAIN_SHARES


def parse_field(notation: Notation, place: Place, text: str) -> Any:
    """None for an empty cell."""
    text, kind = text.strip(), field_kind(place)
    if not text or kind == "text":
        return text or None
    if place[-1] in ("min_availability", "min_reliability") and re.fullmatch(r"9[0-9]([.,][0-9]+)?", text):
        text += "%"
    if kind == "flag":
        return parse_flag(text)
    if not takes_percentage(place):
        refuse_percentage(text)
    if kind in ("time", "hours"):
        return (notation.parse_wait if kind == "time" else notation.parse_time)(text)
    if kind == "availability":
        if (share := notation.parse_availability(text)) > 1:
            raise InputError(f"is a share or a downtime, such as 99.9% or 8 h/year, so it cannot be {text}")
        return plain(share)
    if kind == "counts":
        counts = notation.parse(text)
        if isinstance(counts, dict) and "interval" not in counts:
            raise InputError(f"is a number or a range, such as 2 or 1..3, not {quoted(text)}")
        return counts["interval"] if isinstance(counts, dict) else [counts, counts]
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
    if split(place)[1][0] == "repair_cost" and is_random(value):
        raise InputError(f"{quoted(text)} cannot be random here: give a range, such as 400..800")
    return value


def format_field(notation: Notation, place: Place, value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    match field_kind(place):
        case "share":
            return notation.format_percent(value)
        case "availability":
            return notation.format_availability(value)
        case "time":
            return notation.format_time(value)
        case "counts":
            return "..".join(map(str, dict.fromkeys(value)))
    return notation.format(value, "y" if field_kind(place) == "hazard" else "h")
