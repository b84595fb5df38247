"""Where a table's header is, over one row or several, and which column gets which role."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.columns import Column, Fit, Names, known_names, letters, readings
from core.files.parts_lists.units import is_a_unit, is_amount, plain_text, read_unit
from core.files.sheets.sheet import Sheet, Value
from core.model.project import Study

_MOST_ROWS_ABOVE = 100
_SAMPLE = 30
_TOLD_BY_HEADERS: tuple[Study, ...] = ("redundancy", "replacement")
_EACH_OR_ALL = re.compile(f"{words.EACH}|{words.WHOLE_ROW}")
_SERIAL = re.compile(r"[0-9]{1,4}(?:\.[0-9]{1,3})*\.?")


class Place(NamedTuple):
    row: int
    study: Study
    recognised: int  # columns


@dataclass(frozen=True)
class Header:
    last_row: int
    texts: list[str]
    passed_over: list[str]  # what stands above it, and is not part of it


def text_of(cell: Value) -> str:
    return cell if isinstance(cell, str) else getattr(cell, "text", "") or repr(float(cell)).removesuffix(".0")


def is_figure(cell: Value) -> bool:
    return not isinstance(cell, str) or bool(re.match(r"\W{0,3}\d", cell) and not is_a_unit(cell)) or cell.isdigit()


def find_place(sheet: Sheet, named: Collection[str] = ()) -> Place:
    """`named` has the letters of headers that the user gave a role. With none known, the fullest row of text."""
    rows = sheet.rows[:_MOST_ROWS_ABOVE]
    texts = [[_tidied(cell) for cell in row if cell != "" and not is_figure(cell)] for row in rows]
    best = Place(max(range(len(rows)), key=lambda number: len(texts[number]), default=0), "redundancy", 0)
    for number, row in enumerate(texts):
        for study in _TOLD_BY_HEADERS if len(row) > best.recognised else ():
            found = (readings(text, known_names(study))[:1] for text in row if letters(text) not in named)
            roles = {each.role for first in found for each in first if each.fit != Fit.UNKNOWN_WORDS or len(row) > 1}
            count = len(roles) + sum(letters(text) in named for text in row)
            # Only a column of challengers tells a replacement study.
            if count > best.recognised and (study == "redundancy" or "part" in roles):
                best = Place(number, study, count)
    return best


def whole_header(sheet: Sheet, place: Place) -> Header:
    """With a row of units or of group titles above it or below it."""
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
    """Whether the row below is more of the header: it has no name and no figure, and some unit or header."""
    cells = [(text, _tidied(cell)) for text, cell in zip_longest(texts, row, fillvalue="") if cell != ""]
    new = [(_role(str(upper), names), lower.strip("()[]")) for upper, lower in cells if lower != upper]
    if any(is_figure(lower) or (role in words.NAME_ROLES and lower not in ("-", "text")) for role, lower in new):
        return False
    if any(_role(f"{upper} {cell}", names) for upper, cell in cells if not _role(str(upper), names)):
        return True
    return any(is_a_unit(lower) or _role(lower, names) or role in words.UNITS for role, lower in new)


def _joined(upper_row: list[str], lower_row: list[str], names: Names, unused: list[str]) -> list[str]:
    """A title in the upper row holds for the columns after it that have none."""
    texts, title = [], ""
    for upper, lower in zip_longest(upper_row, lower_row, fillvalue=""):
        title = upper or title * bool(lower)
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
            unused += [upper] * bool(upper)
    return texts


def _is_unit_of(title: str, text: str, names: Names) -> bool:
    """FIT is a header of its own, unless it stands under a title such as "Failure rate"."""
    role = _role(title, names)
    if _role(text, names):
        return role in words.UNITS and not is_a_unit(title) and read_unit(role, text) is not None
    return bool(title) and is_a_unit(text)


def assign_roles(sheet: Sheet, header: Header, study: Study, known: Mapping[str, str] | None = None) -> list[Column]:
    """`known` has the roles of the open project's own columns, by name."""
    names = dict(known_names(study))
    for name, role in (known or {}).items():
        if letters(name) not in names or role.startswith("resource"):
            names[letters(name)] = [(role, -1)]
    sample = [row for row in sheet.rows[header.last_row + 1 : header.last_row + 1 + 4 * _SAMPLE] if row][:_SAMPLE]
    texts = header.texts + [""] * (max(map(len, sample), default=0) - len(header.texts))
    # In a file of commas, cells past the header's end are more likely shifted than a column, unless they are units.
    beyond = [text_of(cell) for row in sample for cell in row[len(header.texts) :]]
    if sheet.separator == "," and any(is_figure(text) or not is_a_unit(text) for text in beyond):
        texts = header.texts
    choices = []
    for index, text in enumerate(texts):
        cells = [row[index] for row in sample if index < len(row) and row[index] != ""]
        choices += [(index, each) for each in _suited(text, readings(text, names), cells)]

    def merit(choice: tuple[int, Column]) -> tuple[object, ...]:
        index, column = choice
        is_unclear = column.role in words.UNITS and column.unit not in words.UNITS[column.role]
        is_second_sense = column.role == "tag" or column.role == "unit"
        return is_second_sense, index in sheet.hidden_columns, column.fit, column.rank, is_unclear, index

    columns, taken = [Column(text) for text in texts], set[str]()
    for index, column in sorted(choices, key=merit):
        if not columns[index].role:
            columns[index] = column.left_out() if column.role in taken - {"unit"} else column
            taken.add(column.role)
    if any(re.fullmatch(words.STOCK, plain_text(text)) for text in texts) and study != "replacement":
        columns = [
            replace(each, role=f"{each.role}_stock") if letters(each.header) in ("min", "max") and each.role else each
            for each in columns
        ]
    return _with_whole_weibull(columns, taken)


def _suited(text: str, found: list[Column], cells: list[Value]) -> list[Column]:
    """The readings that the column's first cells bear out."""
    has_figures = 2 * sum(map(is_figure, cells)) > len(cells)
    values = [text_of(cell) for cell in cells]
    if (
        values
        and all(map(_SERIAL.fullmatch, values))
        and re.fullmatch("item(?:no|number)?|no|#|pos|line|", letters(text))
    ):
        heads = [value.removesuffix(".0") for value in values]
        is_outline = any(value.rpartition(".")[0] in heads[:at] for at, value in enumerate(heads))
        roles = ["level"] if is_outline else ["part", "tag"] * bool(found)
        return [Column(text, role, fit=Fit.WHOLE_ROW) for role in roles]
    if cells and not found and not has_figures and 2 * sum(map(is_a_unit, values)) > len(values):
        return [Column(text, "unit")]
    if has_figures:
        return [each for each in found if each.role != "unit"]
    is_doubtful = letters(text) in ("units", "scale", "shape", "count", "n", "installed", "pcs")
    return [
        each for each in found if each.role == "unit" or not (cells and (is_doubtful or each.fit == Fit.UNKNOWN_WORDS))
    ]


def _with_whole_weibull(columns: list[Column], roles: set[str]) -> list[Column]:
    """A Beta alone may be a common cause, and an Eta an efficiency."""
    if {"shape", "scale"} <= roles:
        return columns
    return [Column(each.header) if each.role in ("shape", "scale", "location") else each for each in columns]
