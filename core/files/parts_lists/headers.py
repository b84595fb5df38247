"""Where a table's header is, over one row or several."""

import re
from collections.abc import Collection, Sequence
from itertools import zip_longest
from typing import NamedTuple

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.columns import Fit, Names, known_names, letters, readings
from core.files.parts_lists.units import is_a_unit, is_amount, plain_text, read_unit
from core.files.sheets.sheet import Sheet, Value
from core.model.project import StudyName

_MOST_ROWS_ABOVE = 100
_TOLD_BY_HEADERS: tuple[StudyName, ...] = ("redundancy", "replacement")
_EACH_OR_ALL = re.compile(f"{words.EACH}|{words.WHOLE_ROW}")


class Place(NamedTuple):
    row: int
    study: StudyName
    recognised: int  # columns


class Header(NamedTuple):
    last_row: int
    texts: list[str]
    passed_over: list[str]  # what stands above it, and is not part of it


def text_of(cell: Value) -> str:
    return cell if isinstance(cell, str) else getattr(cell, "text", "") or repr(float(cell)).removesuffix(".0")


def is_figure(cell: Value) -> bool:
    return not isinstance(cell, str) or bool(re.match(r"\W{0,3}\d", cell) and not is_a_unit(cell)) or cell.isdigit()


def find_place(sheet: Sheet, named: Collection[str] = ()) -> Place:
    """Finds the row with the most known headers, or else the fullest row of text, and the study that it suggests.

    `named` has the letters of the headers that the user gave a role.
    """
    rows = sheet.rows[:_MOST_ROWS_ABOVE]
    texts = [[_tidied(cell) for cell in row if cell != "" and not is_figure(cell)] for row in rows]
    best = Place(max(range(len(rows)), key=lambda number: len(texts[number]), default=0), "redundancy", 0)
    for number, row in enumerate(texts):
        for study in _TOLD_BY_HEADERS if len(row) > best.recognised else ():
            found = (readings(text, known_names(study))[:1] for text in row if letters(text) not in named)
            roles = {each.role for first in found for each in first if each.fit != Fit.UNKNOWN_WORDS or len(row) > 1}
            count = len(roles) + sum(letters(text) in named for text in row)
            is_told = study == "redundancy" or ("part" in roles and not _only_flags_replacement(rows[number:]))
            if count > best.recognised and is_told:  # only a column of challengers tells a replacement study
                best = Place(number, study, count)
    return best


def _only_flags_replacement(rows: list[list[Value]]) -> bool:
    """Tells whether a column headed Replacement, in the first row, holds flags or dates and not parts."""
    at = next((at for at, cell in enumerate(rows[0]) if letters(text_of(cell)) == "replacement"), None)
    texts = [text_of(row[at]) for row in rows[1:] if at is not None and at < len(row) and row[at] != ""]
    return bool(texts) and all(re.fullmatch("(?i)y|n|yes|no|20[0-9]{2}(?:-[0-9]{2}){0,2}", text) for text in texts)


def whole_header(sheet: Sheet, place: Place) -> Header:
    """Joins the header's row with any row of units or of group titles above it or below it."""
    rows, names = sheet.rows, known_names(place.study)
    texts = [_tidied(cell) for cell in rows[place.row]] if rows else []
    first = last = place.row
    unused: list[str] = []
    while last + 1 < len(rows) and last - place.row < 2 and _continues(texts, rows[last + 1], names):
        last += 1
        texts = _joined(texts, [_tidied(cell) for cell in rows[last]], names, unused)
    if first and rows[first - 1] and not any(map(is_figure, rows[first - 1])):
        first -= 1
        texts = _joined([_tidied(cell) for cell in rows[first]], texts, names, unused)
    above = [" ".join(text_of(cell) for cell in row if cell != "") for row in rows[:first] if row]
    return Header(last, texts, [*above, *unused])


def _tidied(cell: Value) -> str:
    return " ".join(text_of(cell).split())[:200]


def _role(text: str, names: Names) -> str:
    return next((each.role for each in readings(text, names) if each.fit != Fit.UNKNOWN_WORDS), "")


def _continues(texts: list[str], row: Sequence[Value], names: Names) -> bool:
    """Tells whether a row is more of the header: it has no name and no figure, and some unit or header."""
    cells = [(text, _tidied(cell)) for text, cell in zip_longest(texts, row, fillvalue="") if cell != ""]
    new = [(_role(str(upper), names), lower.strip("()[]")) for upper, lower in cells if lower != upper]
    if any(is_figure(lower) or (role in words.NAME_ROLES and lower not in ("-", "text")) for role, lower in new):
        return False
    if any(_role(f"{upper} {cell}", names) for upper, cell in cells if not _role(str(upper), names)):
        return True
    return any(is_a_unit(lower) or _role(lower, names) or role in words.UNITS for role, lower in new)


def _joined(upper_row: list[str], lower_row: list[str], names: Names, unused: list[str]) -> list[str]:
    """Joins two rows of a header. A title in the upper row holds for the columns after it that have none."""
    texts, title = [], ""
    for upper, lower in zip_longest(upper_row, lower_row, fillvalue=""):
        title = upper or (title if lower else "")
        role, unit = _role(lower, names), re.sub(r"^[(\[](.*)[)\]]$", r"\1", lower)
        has_unit = role in words.UNITS or is_amount(role)
        if not lower or lower == upper:
            texts.append(upper)
        elif _is_unit_of(title, unit, names) or (not role and _role(upper, names) in words.UNITS):
            texts.append(f"{title} ({unit})")
        elif has_unit and (is_a_unit(upper.strip("()[]")) or _EACH_OR_ALL.fullmatch(plain_text(title))):
            texts.append(f"{lower} ({title.strip('()[]')})")
        elif role in words.UNITS and re.fullmatch(r"[a-z]\S*|[(\[].*", upper):  # a unit, though not a known one
            texts.append(f"{lower} ({upper.strip('()[]')})")
        elif upper and role not in words.NAME_ROLES and _role(f"{upper} {lower}", names):
            texts.append(f"{upper} {lower}")
        elif not role and _role(upper, names):
            texts.append(f"{upper} ({unit})")
        else:
            texts.append(lower)
            if upper:
                unused.append(upper)
    return texts


def _is_unit_of(title: str, text: str, names: Names) -> bool:
    """Tells whether a text is the unit of the title above it. FIT is one only under such as "Failure rate"."""
    role = _role(title, names)
    if _role(text, names):
        return role in words.UNITS and not is_a_unit(title) and read_unit(role, text) is not None
    return bool(title) and is_a_unit(text)
