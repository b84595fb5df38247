"""How the value at each place reads as text, and back."""

import re
from collections.abc import Mapping
from typing import Any

from core.model.base import plain, quoted
from core.model.faults import Fault, InputError, Place
from core.model.fields import field_at
from core.model.notation import Notation, parse_flag, refuse_percentage
from core.model.quantities import is_random


def in_words(fault: Fault) -> str:
    """Words a fault as a sentence, with the window's names in place of the file's keys."""
    key = str(fault.place[-1]) if fault.place else ""
    where = fault.where
    if key and where.endswith(key) and fault.place[-2:-1] != ("data",):
        where = where.removesuffix(key) + field_at(fault.place).label.partition(" (")[0].lower()
    cause = fault.cause.replace("has no parts and no blocks", "has no part yet")
    text = f"{where} {cause}" if where and cause.startswith(("is ", "has ", "must ")) else f"{where}: {cause}"
    return text[:1].upper() + text[1:] if where else cause


def _chosen(choices: Mapping[str, str], text: str) -> str:
    """Gives the first choice that starts with the text, so that one letter will often do."""
    for value, words in choices.items():
        if value == text.lower() or words.startswith(text.lower()):
            return value
    raise InputError(f"must be one of {', '.join(map(quoted, choices.values()))}, not {quoted(text)}")


def parse_field(notation: Notation, place: Place, text: str) -> Any:
    """Reads the text typed for a place as plain data, which is None for an empty cell."""
    text, field = text.strip(), field_at(place)
    if text and field.choices:
        return _chosen(field.choices, text)
    if not text or field.kind in ("text", "choice"):
        return text or None
    if place[-1] in ("min_availability", "min_reliability") and re.fullmatch(r"9[0-9]([.,][0-9]+)?", text):
        text += "%"
    if field.kind == "flag":
        return parse_flag(text)
    if field.is_amount:
        refuse_percentage(text)
    if field.kind in ("time", "hours"):
        return (notation.parse_wait if field.kind == "time" else notation.parse_time)(text)
    if field.kind == "availability":
        if (share := notation.parse_availability(text)) > 1:
            raise InputError(f"is a share or a downtime, such as 99.9% or 8 h/year, so it cannot be {text}")
        return plain(share)
    if field.kind == "counts":
        counts = notation.parse(text)
        if isinstance(counts, dict) and "interval" not in counts:
            raise InputError(f"is a number or a range, such as 2 or 1..3, not {quoted(text)}")
        return counts["interval"] if isinstance(counts, dict) else [counts, counts]
    if field.kind in ("number", "money", "count", "factor", "share"):
        number = plain(notation.parse_number(text))
        if field.key == "energy_saving" and number > 1:
            raise InputError(f"is a share of the energy, such as 12% or 0.12, so it cannot be {text}")
        return number
    value = notation.parse_hazard(text) if field.kind == "hazard" else notation.parse(text)
    forms = value.keys() if isinstance(value, dict) else set()
    if field.kind == "quantity" and not forms <= {"interval", "normal", "uniform", "fuzzy"}:
        raise InputError(f"{quoted(text)} reads as a reliability: type the number without its unit")
    if field.key == "repair_cost" and is_random(value):
        raise InputError(f"{quoted(text)} cannot be random here: give a range, such as 400..800")
    return value


def format_field(notation: Notation, place: Place, value: Any) -> str:
    field = field_at(place)
    if value is None or isinstance(value, str):
        return field.choices[value].capitalize() if value and field.choices else value or ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    match field.kind:
        case "share":
            return notation.format_percent(value)
        case "availability":
            return notation.format_availability(value)
        case "time":
            return notation.format_time(value)
        case "counts":
            return "..".join(map(str, dict.fromkeys(value)))
    return notation.format(value, "y" if field.kind == "hazard" else "h")
