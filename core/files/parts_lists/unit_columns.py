"""Which column holds the units of which. Only a header ties the two: cells alone can raise no more than a question."""

import re
from collections.abc import Collection

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.columns import (
    Column,
    Fit,
    known_names,
    letters,
    name_of,
    readings,
    spaced,
    subject_of_units,
)
from core.files.parts_lists.headers import is_figure, text_of
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.rows import Row, listed
from core.files.parts_lists.units import Stated, is_a_unit, is_amount, plain_text, read_unit
from core.files.parts_lists.vocabulary import UNITS
from core.model.project import StudyName


def unit_columns(plan: Plan, rows: list[Row]) -> dict[int, int]:
    """By the column of figures: the column that has their units, row by row."""
    found: dict[int, int] = {}
    loose: dict[int, set[str]] = {}
    for index, column in enumerate(plan.columns):
        if column.role != "unit" and (column.role or column.is_chosen):
            continue
        texts = {text_of(row.cells[index]) for row in rows} - {""}
        if column.role and column.unit in plan.index_of:
            found[plan.index_of[column.unit]] = index
        elif all(map(is_figure, texts)):
            continue
        elif named := _named(plan, index):
            have_units = (at for at in named if plan.columns[at].role in UNITS or is_amount(plan.columns[at].role))
            found = dict.fromkeys(have_units, index) | found
        elif _may_hold_units(column, texts, plan.study):
            loose[index] = texts
    for index, texts in loose.items():
        if (target := _adjoined(plan, index, texts, found.keys())) is not None:
            found[target] = index
    for index, texts in loose.items():
        if index not in found.values() and not _is_another_time(plan, index - 1):
            _ask_whose(plan, index, texts, found.keys())
    return found


def _named(plan: Plan, index: int) -> list[int]:
    """The columns that a header such as "MTBF unit" or "Currency" speaks of."""
    header = plan.columns[index].header
    if re.search(words.CURRENCY, spaced(header)):
        return [at for role, at in plan.index_of.items() if "cost" in role]
    if not (subject := subject_of_units(header)):
        return []
    alike = [at for at, each in enumerate(plan.columns) if at != index and name_of(each.header) == letters(subject)]
    meanings = readings("failure rate" if letters(subject) == "rate" else subject, known_names(plan.study))
    roles = [each.role for each in meanings if each.fit != Fit.UNKNOWN_WORDS]
    return alike or [plan.index_of[role] for role in roles if role in plan.index_of]


def _may_hold_units(column: Column, texts: set[str], study: StudyName) -> bool:
    """By a bare header such as "Unit", or by cells that spell units out under a header that explains nothing."""
    if column.role:
        return column.is_chosen or letters(subject_of_units(column.header) or "") not in known_names(study)
    header = spaced(column.header)
    is_explained = re.search(words.ANOTHER_TIME, header) and not re.search(r"\b(?:life|time) u", header)
    is_spelled = any(len(text) > 2 or text in ("hr", "yr") for text in texts)
    return is_spelled and not is_explained and all(map(is_a_unit, texts))


def _adjoined(plan: Plan, index: int, texts: set[str], taken: Collection[int]) -> int | None:
    """A bare "Unit" is of the column before it. "Time unit" is also of the only time that has none."""
    column, before = plan.columns[index], plan.columns[index - 1] if index else Column("")
    if not column.role or (_is_another_time(plan, index - 1) and not column.is_chosen):
        return None
    lacking = _lacking(plan, texts, taken)
    # It may be of the time after it, or of both MTBF and MTTR, and a lone A or D may name a unit of the plant.
    is_doubtful = _is_another_time(plan, index + 1) and "time" in letters(column.header)
    is_doubtful |= all(re.fullmatch("[adyADY]", text) for text in texts) or {index - 2, index - 1} <= set(lacking)
    if lacking and is_doubtful and not column.is_chosen:
        return None
    if index - 1 not in taken and _suits(before, texts):
        return index - 1
    return lacking[0] if len(lacking) == 1 and "time" in letters(column.header) else None


def _suits(column: Column, texts: set[str]) -> bool:
    if is_amount(column.role):
        known = words.MONEY if "cost" in column.role else words.AMOUNT_UNITS
        return any(re.fullmatch(known, plain_text(text)) for text in texts)
    if column.role not in UNITS:
        return False
    of_goods = f"{words.PIECES}|{words.A_BOX}|{words.AMOUNT_UNITS}|[a-z]+[- ]?[0-9]+"
    is_of_goods = any(re.fullmatch(of_goods, plain_text(text)) for text in texts)
    return _can_have(column, texts) or not (column.unit or is_of_goods)


def _can_have(column: Column, texts: set[str]) -> bool:
    return column.role in UNITS and any((read_unit(column.role, text) or Stated()).unit for text in texts)


def _lacking(plan: Plan, texts: set[str], taken: Collection[int]) -> list[int]:
    """The columns that state no unit, and could have one of these."""
    return [at for at, each in enumerate(plan.columns) if at not in taken and not each.unit and _can_have(each, texts)]


def _is_another_time(plan: Plan, index: int) -> bool:
    """Whether the column is left out, and is a time such as "Service interval"."""
    column = plan.columns[index] if 0 <= index < len(plan.columns) else Column("")
    return not column.role and bool(re.search(words.ANOTHER_TIME, spaced(column.header)))


def _ask_whose(plan: Plan, index: int, texts: set[str], taken: Collection[int]) -> None:
    if lacking := [plan.columns[at] for at in _lacking(plan, texts, taken)]:
        headers = " or ".join(f'"{each.header}"' for each in lacking)
        question = f"are its values ({listed(sorted(texts))}) the units of {headers}?"
        raise plan.question(index, question, f"unit:{lacking[0].role}")
