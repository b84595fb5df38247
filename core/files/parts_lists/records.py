"""From a sheet to one record for each part, with a notice of all that was left out or assumed on the way."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from core.files.parts_lists import structure
from core.files.parts_lists.columns import Column, Fit
from core.files.parts_lists.headers import text_of
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.reading import Reader, find_decimal_mark
from core.files.parts_lists.rows import (
    Row,
    listed,
    mark_notes,
    mark_struck_and_hidden,
    rows_below_header,
    rows_named,
    what_is_left_out,
)
from core.files.parts_lists.sums import mark_sums
from core.files.parts_lists.vocabulary import LIFE_ROLES, TEXT_ROLES, UNITS
from core.model.base import quoted
from core.model.faults import InputError
from core.model.quantities import points_of

_DESIGNATORS = re.compile(r"([A-Z]{1,3})([0-9]{1,4})(?: ?(?:-|\.\.) ?\1([0-9]{1,4}))?")


@dataclass
class Records:
    rows: list[Row]
    units: dict[str, str]  # by resource
    notices: list[str]
    has_shared_blocks: bool


def read_records(plan: Plan) -> Records:
    _check_columns(plan)
    notices: list[str] = []
    every_row = rows_below_header(plan)
    structure.find_assemblies(plan, every_row)
    mark_notes(plan, every_row, notices)
    mark_sums(plan, every_row, find_decimal_mark(plan, every_row), notices)
    mark_struck_and_hidden(plan, every_row, notices)
    structure.carry_blocks_down(plan, every_row, notices)
    _mark_unfitted(plan, every_row)
    structure.drop_with_their_assemblies(every_row)

    rows = [row for row in every_row if not row.left_out]
    notes = [" ".join(map(text_of, row.filled)) for row in every_row if row.left_out == "a note"]
    reader = Reader(plan, rows, [*plan.header.passed_over, *notes], notices)
    reader.read()
    if not plan.is_exported and plan.study != "replacement":
        _settle_lives(plan, rows, notices)
        _settle_quantities(plan, rows, notices)
    rows, is_shared = structure.arrange(plan, rows, notices)
    about_columns = _about_columns(plan, set(reader.unit_columns.values()))
    return Records(rows, reader.resource_units, [*about_columns, *what_is_left_out(every_row), *notices], is_shared)


def _check_columns(plan: Plan) -> None:
    roles = plan.index_of.keys()
    headers = ", ".join(f'"{column.header}"' for column in plan.columns[:12] if column.header)
    how = f'The header is {headers or "empty"}. Which is it? Say so with --column "HEADER='
    if not roles & {"block", "part", "tag"}:
        raise InputError(f'no column names the parts. {how}part"')
    if ("shape" in roles) != ("scale" in roles):
        raise InputError("a Weibull life needs a column for its shape and one for its scale")
    if not roles & set(LIFE_ROLES) and not plan.allow_blanks:
        raise InputError(f'no column is headed Reliability, MTBF, FIT or Failure rate. {how}mtbf"')


def _about_columns(plan: Plan, unit_columns: set[int]) -> list[str]:
    body, hidden = plan.sheet.rows[plan.header.last_row + 1 :], plan.sheet.hidden_columns
    columns = plan.columns + [Column("")] * (max(map(len, body), default=0) - len(plan.columns))
    names = [
        (f'"{column.header}"' if column.header else f"number {index + 1}") + " (hidden)" * (index in hidden)
        for index, column in enumerate(columns)
    ]
    notices = []
    if left_out := [
        names[index]
        for index, column in enumerate(columns)
        if not column.role or (column.role == "unit" and index not in unit_columns)
        if column.header or any(len(row) > index and row[index] != "" for row in body)
    ]:
        notices.append(f"Left out: the column{'s' * (len(left_out) > 1)} {', '.join(left_out)}.")
    for role, index in plan.index_of.items():
        rivals = [names[at] for at, each in enumerate(columns) if each.lost_role == role and role not in TEXT_ROLES]
        if rivals or index in hidden:
            notices.append(f"The column {names[index]} is used{f', in place of {listed(rivals)}' * bool(rivals)}.")
        notices += _how_it_is_read(columns[index])
    if above := plan.header.passed_over:
        notices.append(f"Above the header, and not used: {listed([quoted(text) for text in above])}.")
    return notices


def _how_it_is_read(column: Column) -> Iterator[str]:
    role = column.role
    if column.fit == Fit.WHOLE_ROW and role not in TEXT_ROLES:
        yield f'The column "{column.header}" is taken as the total of its row, and divided by any quantity.'
    if column.factor != 1 or (column.fit == Fit.UNKNOWN_WORDS and role in UNITS):
        unit = UNITS[role][column.unit].title if column.unit in UNITS.get(role, ()) else column.unit
        factor = f"× {column.factor.normalize():,f} " * (column.factor != 1)
        yield f'The column "{column.header}" is read as {factor}{unit}'.rstrip() + "."


def _mark_unfitted(plan: Plan, rows: list[Row]) -> None:
    if (index := plan.index_of.get("needed")) is not None and not plan.is_exported:
        for row in rows:
            if not row.left_out and re.fullmatch(r"0+(?:[.,]0*)?", text_of(row.cells[index])):
                row.left_out = "having a quantity of 0"


def _settle_lives(plan: Plan, rows: list[Row], notices: list[str]) -> None:
    """Joins a Weibull life's columns, and weighs a row's several lives against each other."""
    roles = [role for role in LIFE_ROLES if role in plan.index_of]
    differing = []
    for row in rows:
        values = row.values
        if weibull := {role: values.pop(role) for role in ("shape", "scale", "location") if role in values}:
            if lacking := {"shape", "scale"} - weibull.keys():
                raise InputError(
                    plan.fault(row.number, plan.index_of[lacking.pop()], "is blank, and a Weibull life needs it")
                )
            values["scale"] = {"weibull": weibull}
        rates = [(role, rate) for role in roles if (rate := _rate_of(values.get(role)))]
        if len(rates) > 1 and not 0.8 < (ratio := rates[0][1] / rates[1][1]) < 1.25:
            first, second = (plan.columns[plan.index_of[role]] for role, _ in rates[:2])
            if not first.unit and ratio > 20 and not re.search("[a-df-z]", str(row.cells[plan.index_of[first.role]])):
                how = f'Say so with --column "{first.header}=mtbf:years"'
                cause = f'in hours, it is far from "{second.header}". What is its unit? {how}'
                raise InputError(plan.fault(row.number, plan.index_of[first.role], cause))
            differing.append(row)
    if len(roles) > 1:
        first_header = plan.columns[plan.index_of[roles[0]]].header
        notices.append(
            f'Several columns give a reliability. Where a row has more than one, "{first_header}" comes first.'
            + (f" They disagree in {rows_named(differing)}." if differing else "")
        )


def _rate_of(life: Any) -> float:
    if not isinstance(life, dict) or not life.keys() & {"mtbf", "fit", "failure_rate"}:
        return 0
    ((form, stated),) = life.items()
    point = points_of(stated)[0]
    return (1 / point if point else 0) if form == "mtbf" else point / 1e9 if form == "fit" else point


def _settle_quantities(plan: Plan, rows: list[Row], notices: list[str]) -> None:
    """A row with no quantity has as many units as it lists designators, and otherwise one."""
    stated = {row.values.get("block") for row in rows if "needed" in row.values} - {None}
    counted, blank = [], []
    for row in (row for row in rows if not row.values.keys() & {"needed", "demand"}):
        if (count := _count_of(row.values.get("tag", ""))) > 1:
            row.values["needed"] = count
            counted.append(row)
        elif "needed" in plan.index_of and row.values.keys() & set(LIFE_ROLES):
            blank += [row] * (plan.groups == "required" or row.values.get("block") not in stated)
    if counted:
        notices.append(f"The quantity is the number of references in {rows_named(counted)}.")
    if blank:
        notices.append(f"A blank quantity is taken as 1, in {rows_named(blank)}.")


def _count_of(tag: str) -> int:
    """Of such as "R1, R2, R5-R8"."""
    matches = [_DESIGNATORS.fullmatch(each) for each in re.split(r"[,;] ?|(?<=[0-9]) (?=[A-Z])", tag)]
    counts = [int(match[3] or match[2]) - int(match[2]) + 1 for match in matches if match]
    return sum(counts) if len(counts) == len(matches) and min(counts) > 0 else 1
