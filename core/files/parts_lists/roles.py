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
_FLAG = re.compile("(?i)y|n|yes|no|x|true|false")
_DATE = re.compile(r"(?:19|20)[0-9]{2}(?:[-/.].*)?|[0-9]{1,2}[-/.]\w{1,3}[-/.][0-9]{2,4}")

Samples = list[list[str]]  # by column: the texts of the first rows


def assign_roles(
    sheet: Sheet, header: Header, study: StudyName, known: Mapping[str, str] | None = None
) -> list[Column]:
    """Gives each column its role, and each role its best column.

    `known` has the roles of the open project's own columns, by name.
    """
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
        vague = {("reliability", Fit.UNKNOWN_WORDS), ("fit", Fit.UNKNOWN_WORDS)}
        choices = [(index, each) for index, each in choices if (each.role, each.fit) not in vague]

    def merit(choice: tuple[int, Column]) -> tuple[object, ...]:
        index, column = choice
        is_unclear = column.role in words.UNITS and column.unit not in words.UNITS[column.role]
        is_second_sense = column.role in ("tag", "unit")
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
    """Keeps those readings of a header that the column's first cells bear out."""
    if not values:
        return found
    header = spaced(text)
    if all(map(_SERIAL.fullmatch, values)) and re.fullmatch("item(?:no|number)?|no|#|pos|line|", letters(text)):
        heads = [value.removesuffix(".0") for value in values]
        is_outline = any(value.rpartition(".")[0] in heads[:at] for at, value in enumerate(heads))
        roles = ["level"] if is_outline else ["part", "tag"] if found else []
        return [Column(text, role, fit=Fit.WHOLE_ROW) for role in roles]
    is_a_flag = re.fullmatch(words.FITTED, header) and all(map(_FLAG.fullmatch, values))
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
    """Gives the names to the one column of text whose header ends in a name's word, as "Lift subsystem" does."""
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
    """Gives the number needed to a column whose header only suggests it, if the table's other columns agree."""
    numbers = [[float(text) if _NUMBER.fullmatch(text) else math.nan for text in each] for each in samples]
    by_role = {each.role: at for at, each in enumerate(columns)}
    counted = by_role.get("needed")
    installed = [0.0] * _SAMPLE if counted is None else numbers[counted]
    lost = [(at, each.lost_role) for at, each in enumerate(columns) if each.lost_role in ("fit", "rate")]
    rivals = [(numbers[at], numbers[by_role[role]]) for at, role in lost]
    ratios = [[total / (rate or math.nan) for total, rate in zip(*pair, strict=True)] for pair in rivals]
    for index, column in enumerate(columns):
        counts = [(row, number) for row, number in enumerate(numbers[index]) if not math.isnan(number)]
        if column.role or not counts or not all(count.is_integer() for _, count in counts):
            continue
        # Such as "Qty per shelf", where it is the ratio of a total rate to a unit's.
        is_ratio = any(all(math.isclose(each[row], count, rel_tol=0.01) for row, count in counts) for each in ratios)
        if counted is None and is_ratio and re.search(words.A_QUANTITY, spaced(column.header)):
            columns[index] = Column(column.header, "needed")
            return
        is_duty = letters(column.header) in ("duty", "required") and all(1 <= n <= installed[row] for row, n in counts)
        if counted is not None and is_duty and columns[counted].fit != Fit.OWN:
            columns[counted] = columns[counted].left_out()
            columns[index] = Column(column.header, "needed", fit=Fit.OWN)
            return


def _with_stock_levels(columns: list[Column]) -> list[Column]:
    """Makes Min and Max levels of stock beside a store's columns, unless other columns have those."""
    roles = {each.role for each in columns}
    is_a_store = any(re.search(words.STORE, spaced(each.header)) for each in columns if not each.role)
    if not is_a_store or "arrangement" in roles or any({role, f"{role}_stock"} <= roles for role in ("min", "max")):
        return columns
    return [replace(each, role=f"{each.role}_stock") if each.role in ("min", "max") else each for each in columns]
