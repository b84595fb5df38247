"""Which column gets which role. Its header proposes one, and its cells can only rule that out."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.columns import Column, Fit, Names, known_names, letters, readings, spaced, subject_of_units
from core.files.parts_lists.headers import Header, is_figure, text_of
from core.files.parts_lists.units import is_a_unit
from core.files.parts_lists.vocabulary import ROLES
from core.files.sheets.sheet import Sheet
from core.model.project import StudyName

_SAMPLE = 30
_SERIAL = re.compile(r"[0-9]{1,4}(?:\.[0-9]{1,3})*\.?")
_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)?(?:[eE]-?[0-9]{1,2})?")
_DATE = re.compile(r"(?:19|20)[0-9]{2}(?:[-/.].*)?|[0-9]{1,2}[-/.]\w{1,3}[-/.][0-9]{2,4}")

Samples = list[list[str]]  # by column: the texts of the first rows


def assign_roles(
    sheet: Sheet, header: Header, study: StudyName, known: Mapping[str, str] | None = None
) -> list[Column]:
    """`known` has the roles of the open project's own columns, by name."""
    names = dict(known_names(study))
    for name, role in (known or {}).items():
        if letters(name) not in names or role.startswith("resource"):
            names[letters(name)] = [(role, -1)]
    rows = [row for row in sheet.rows[header.last_row + 1 : header.last_row + 1 + 4 * _SAMPLE] if row][:_SAMPLE]
    texts = header.texts + [""] * (max(map(len, rows), default=0) - len(header.texts))
    # In a file of commas, cells past the header's end are more likely shifted than a column, unless they are units.
    beyond = [text_of(cell) for row in rows for cell in row[len(header.texts) :]]
    if sheet.separator == "," and any(is_figure(text) or not is_a_unit(text) for text in beyond):
        texts = header.texts
    samples = [[text_of(row[index]) if index < len(row) else "" for row in rows] for index in range(len(texts))]
    choices = [
        (index, each)
        for index, text in enumerate(texts)
        for each in _suited(text, readings(text, names), list(filter(None, samples[index])))
    ]
    if any(each.role in words.LIFE_ROLES and each.fit != Fit.UNKNOWN_WORDS for _, each in choices):
        # Beside a plain life, "Reliability index" and "Fit for purpose" are something else.
        choices = [
            (index, each)
            for index, each in choices
            if each.role not in ("reliability", "fit") or each.fit != Fit.UNKNOWN_WORDS
        ]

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
    if not taken & {"block", "part", "tag"}:
        _find_names(columns, samples, names)
    if "needed" in ROLES[study]:
        _find_needed(columns, samples)
        columns = _with_stock_levels(columns)
    if {"shape", "scale"} <= taken:
        return columns
    # A Beta alone may be a common cause, and an Eta an efficiency.
    return [Column(each.header) if each.role in ("shape", "scale", "location") else each for each in columns]


def _suited(text: str, found: list[Column], values: list[str]) -> list[Column]:
    """The readings that the column's first cells bear out."""
    if not values:
        return found
    header = spaced(text)
    if all(map(_SERIAL.fullmatch, values)) and re.fullmatch("item(?:no|number)?|no|#|pos|line|", letters(text)):
        heads = [value.removesuffix(".0") for value in values]
        is_outline = any(value.rpartition(".")[0] in heads[:at] for at, value in enumerate(heads))
        roles = ["level"] if is_outline else ["part", "tag"] if found else []
        return [Column(text, role, fit=Fit.WHOLE_ROW) for role in roles]
    is_a_flag = re.fullmatch(words.FITTED, header) and all(
        re.fullmatch("(?i)y|n|yes|no|x|true|false", v) for v in values
    )
    is_a_date = header == "installed" and all(map(_DATE.fullmatch, values))
    if is_a_flag or is_a_date or re.fullmatch(words.UNFITTED, header):
        return []
    if _has_figures(values):
        return [each for each in found if each.role != "unit"]
    if letters(text) in words.EVERYDAY_NAMES or (subject_of_units(text) and all(map(is_a_unit, values))):
        return [each for each in found if each.role in words.TEXT_ROLES]
    return [each for each in found if each.fit != Fit.UNKNOWN_WORDS]


def _has_figures(values: list[str]) -> bool:
    return 2 * sum(map(is_figure, values)) > len(values)


def _find_names(columns: list[Column], samples: Samples, names: Names) -> None:
    """Where no header is a name's, one may end in such a word, as "Lift subsystem" does."""
    endings = [
        (index, role)
        for index, column in enumerate(columns)
        if not column.role and any(samples[index]) and not _has_figures(list(filter(None, samples[index])))
        for role, _ in names.get(letters(spaced(column.header).rpartition(" ")[2]), [])[:1]
        if role in ("block", "part", "tag")
    ]
    if len(endings) == 1:
        ((index, role),) = endings
        columns[index] = Column(columns[index].header, role)


def _find_needed(columns: list[Column], samples: Samples) -> None:
    """A header that only suggests the number needed has it where the table's other columns agree."""
    numbers = [[float(text) if _NUMBER.fullmatch(text) else math.nan for text in each] for each in samples]
    counted = next((at for at, each in enumerate(columns) if each.role == "needed"), None)
    rates_and_totals = [
        (numbers[at], numbers[total])
        for at, rate in enumerate(columns)
        for total, rival in enumerate(columns)
        if rate.role in ("fit", "rate") and rival.lost_role == rate.role
    ]
    for index, column in enumerate(columns):
        counts = {row: number for row, number in enumerate(numbers[index]) if not math.isnan(number)}
        if column.role or not counts or not all(count.is_integer() for count in counts.values()):
            continue
        if counted is None and re.search(words.A_QUANTITY, spaced(column.header)):
            for rates, totals in rates_and_totals:
                if all(math.isclose(rates[row] * count, totals[row], rel_tol=0.01) for row, count in counts.items()):
                    columns[index] = Column(column.header, "needed")
                    return
        elif (
            counted is not None
            and columns[counted].fit != Fit.OWN
            and letters(column.header) in ("duty", "required")
            and all(1 <= count <= numbers[counted][row] for row, count in counts.items())
        ):
            columns[counted] = columns[counted].left_out()
            columns[index] = Column(column.header, "needed", fit=Fit.OWN)
            return


def _with_stock_levels(columns: list[Column]) -> list[Column]:
    """Beside a store's columns, Min and Max are levels of stock, unless other columns have those."""
    roles = {each.role for each in columns}
    if "arrangement" in roles or not any(
        re.search(words.STORE, spaced(each.header)) for each in columns if not each.role
    ):
        return columns
    if any({role, f"{role}_stock"} <= roles for role in ("min", "max")):
        return columns
    return [replace(each, role=f"{each.role}_stock") if each.role in ("min", "max") else each for each in columns]
