"""The unit of each column and of each cell. One that is not known is asked about."""

import re
from contextlib import suppress

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.columns import Column
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.units import Stated, plain_text, read_unit
from core.files.parts_lists.vocabulary import UNITS
from core.files.sheets.sheet import Value
from core.model.base import quoted
from core.model.faults import InputError
from core.model.notation import Notation


def of_cell(column: Column, own: Stated, label: str) -> Stated:
    """`label` is from the cell's format or a column of units. It must agree with what the header says."""
    stated = read_unit(column.role, label)
    if stated is None:
        raise InputError(f"has the unit {quoted(label)}, which is not known. {_these_are(column.role)}")
    if column.unit and stated.unit and (stated.unit != column.unit or stated.factor not in (1, column.factor)):
        raise InputError(f"is in {label}, and its header says otherwise")
    unit = stated.unit or own.unit or column.unit
    if not unit:
        raise InputError(f"has the factor {quoted(label)}, and no unit")
    return Stated(unit, stated.factor if stated.factor != 1 else column.factor)


def _these_are(role: str) -> str:
    return f"These are: {', '.join(unit.title for unit in UNITS[role].values())}."


def of_column(
    plan: Plan, index: int, bare: list[tuple[int, Value]], mark: str | None, remarks: list[str], notices: list[str]
) -> Stated:
    """`bare` has the cells with no unit of their own, by row. `remarks` are the texts around the table."""
    column = plan.columns[index]
    role, header = column.role, column.header
    if role == "needed" and column.unit:
        question = f'is a quantity in "{column.unit}" a number of units?'
        raise plan.question(index, question, "needed")
    if role not in UNITS or not bare:
        return Stated(column.unit, column.factor)
    how = f'Say so with --column "{header}={role}:UNIT", or in its header'
    if column.unit and column.unit not in UNITS[role]:
        raise InputError(f'column "{header}": the unit "{column.unit.strip()}" is not known. {_these_are(role)} {how}')
    if "percent" in UNITS[role]:
        return Stated(_share_unit(plan, index, bare, mark, notices))
    if column.unit:
        return Stated(column.unit, column.factor)
    if "fpmh" in UNITS[role]:
        if re.search(words.A_SHARE_OF_A_YEAR, plain_text(header)):
            how = f'Say so with --column "{header}={role}:%/year" or --rate-unit year'
            raise InputError(f'column "{header}": is its unit percent a year, or failures a year? {how}')
        raise InputError(
            f'column "{header}": what is this rate\'s unit? Say so with --rate-unit: fpmh, fit, hour or year'
        )
    if role in words.UNIT_IS_ASKED:
        raise InputError(f'column "{header}": is it in hours, days, weeks or months? {how}')
    usual = "year" if role == "age_years" else "hour"
    if remark := next((text for text in remarks if _speaks_against(text, role, usual)), None):
        raise InputError(
            f'column "{header}": what is its unit? It states none, and the sheet says {quoted(remark)}. {how}'
        )
    return Stated(usual, column.factor)


def _speaks_against(remark: str, role: str, usual: str) -> bool:
    """As does "All MTBF values in years"."""
    others = (
        "|".join(f"{key}s" for key in words.TIME_WORDS if key != usual)
        + "|yrs|cycles|km|miles|demands|kh|thousands?|millions?|1,?000s"
    )
    names = "|".join(words.ROLES["redundancy"].get(role, ("", "age"))[1].split(", "))
    return bool(
        re.search(rf"(?:\bin|\bunits?:?|\b(?:{names}):?)\W+(?:{others})\b|^\W*(?:{others})\W*$", plain_text(remark))
    )


def _share_unit(plan: Plan, index: int, cells: list[tuple[int, Value]], mark: str | None, notices: list[str]) -> str:
    column, numbers = plan.columns[index], []
    for _, cell in cells:
        with suppress(InputError):
            numbers.append(cell if isinstance(cell, float) else Notation(mark or ".").parse_number(cell))
    if column.role == "reliability" and column.unit == "percent" and numbers and max(numbers) <= 1:
        cause = "is headed as percent, but no value is above 1: take the % out of the header, or give percentages"
        raise InputError(plan.fault(cells[0][0], index, cause))
    least = 50 if column.role == "reliability" else 1
    if not column.unit and numbers and min(numbers) > 1 and max(numbers) >= least:
        notices.append(f'Column "{column.header}" is read as percent.')
        return "percent"
    return column.unit
