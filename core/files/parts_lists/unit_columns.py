"""Which column holds the units of which. Only a header ties the two: cells alone can raise no more than a question."""

import re

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.columns import Fit, known_names, letters, readings, spaced, subject_of_units
from core.files.parts_lists.headers import is_figure, text_of
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.rows import Row, listed
from core.files.parts_lists.units import Stated, is_a_unit, is_amount, plain_text, read_unit
from core.files.parts_lists.vocabulary import UNITS

_OF_GOODS = f"{words.PIECES}|{words.A_BOX}|{words.AMOUNT_UNITS}|[a-z]+[- ]?[0-9]+"


def unit_columns(plan: Plan, rows: list[Row]) -> dict[int, int]:
    """Gives, by the place of a column of figures, that of the column which has their units row by row."""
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
        elif _may_hold_units(plan, index, texts) and (column.is_chosen or not _is_another_time(plan, index - 1)):
            loose[index] = texts
    for index in sorted(loose, key=lambda at: not plan.columns[at].role):
        texts, free = loose[index], [at for at in plan.index_of.values() if at not in found]
        lacking = [at for at in free if not plan.columns[at].unit and _can_have(plan, at, texts)]
        if (target := _adjoined(plan, index, texts, lacking)) in free:
            found[target] = index
        elif lacking:
            headers = " or ".join(f'"{plan.name_of(at)}"' for at in lacking)
            question = f"are its values ({listed(sorted(texts))}) the units of {headers}?"
            raise plan.question(index, question, f"unit:{plan.columns[lacking[0]].role}")
    return found


def _named(plan: Plan, index: int) -> list[int]:
    """Lists the columns that a header such as "MTBF unit" or "Currency" speaks of."""
    header = plan.columns[index].header
    if re.search(words.CURRENCY, spaced(header)):
        return [at for role, at in plan.index_of.items() if "cost" in role]
    if not (subject := subject_of_units(header)):
        return []
    names = [letters(re.split(r"[(\[]", each.header)[0]) for each in plan.columns]
    alike = [at for at, name in enumerate(names) if at != index and name == letters(subject)]
    meanings = readings("failure rate" if letters(subject) == "rate" else subject, known_names(plan.study))
    roles = [each.role for each in meanings if each.fit != Fit.UNKNOWN_WORDS]
    return alike or [plan.index_of[role] for role in roles if role in plan.index_of]


def _may_hold_units(plan: Plan, index: int, texts: set[str]) -> bool:
    """Tells whether a column has a bare header such as "Unit", or spells units out under one that explains nothing."""
    column = plan.columns[index]
    if column.role:
        return column.is_chosen or letters(subject_of_units(column.header) or "") not in known_names(plan.study)
    is_explained = _is_another_time(plan, index) and not re.search(r"\b(?:life|time) u", spaced(column.header))
    is_spelled = any(len(text) > 2 or text in ("hr", "yr") for text in texts)
    return is_spelled and not is_explained and all(map(is_a_unit, texts))


def _adjoined(plan: Plan, index: int, texts: set[str], lacking: list[int]) -> int:
    """Gives the column that a bare "Unit" is plainly of, which is the one before it, or -1.

    `lacking` has the columns that state no unit and could have one of these. "Time unit" is also of the only such.
    """
    column, before = plan.columns[index], plan.columns[max(index - 1, 0)]
    is_of_time = "time" in letters(column.header)
    # It may be of the time after it, or of both MTBF and MTTR, and a lone A or D may name a unit of the plant.
    is_doubtful = (is_of_time and _is_another_time(plan, index + 1)) or {index - 2, index - 1} <= set(lacking)
    is_doubtful |= all(re.fullmatch("[adyADY]", text) for text in texts)
    if not column.role or (lacking and is_doubtful and not column.is_chosen):
        return -1
    if is_amount(before.role):
        suits = _any_is(words.MONEY if "cost" in before.role else words.AMOUNT_UNITS, texts)
    else:
        is_open = before.role in UNITS and not before.unit and not _any_is(_OF_GOODS, texts)
        suits = is_open or _can_have(plan, index - 1, texts)
    return index - 1 if suits else lacking[0] if len(lacking) == 1 and is_of_time else -1


def _any_is(pattern: str, texts: set[str]) -> bool:
    return any(re.fullmatch(pattern, plain_text(text)) for text in texts)


def _can_have(plan: Plan, index: int, texts: set[str]) -> bool:
    role = plan.columns[index].role
    return role in UNITS and any((read_unit(role, text) or Stated()).unit for text in texts)


def _is_another_time(plan: Plan, index: int) -> bool:
    """Tells whether a column is left out, and is a time such as "Service interval"."""
    is_left_out = 0 <= index < len(plan.columns) and not plan.columns[index].role
    return is_left_out and bool(re.search(words.ANOTHER_TIME, spaced(plan.columns[index].header)))
