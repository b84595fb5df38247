"""From a sheet to one record for each part, with a notice of all that was left out or assumed on the way."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from core.files.parts_lists import structure
from core.files.parts_lists.columns import Column, Fit
from core.files.parts_lists.doubts import ask_about_columns, mark_unfitted
from core.files.parts_lists.headers import text_of
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.reading import ComponentReader, Reader, Use, find_decimal_mark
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
from core.files.parts_lists.units import Stated, unit_title
from core.files.parts_lists.vocabulary import LIFE_ROLES, TEXT_ROLES, UNITS
from core.model.base import plain, quoted
from core.model.faults import InputError
from core.model.quantities import points_of

_PAIR = re.compile(r"[0-9] ?A/B")
_DESIGNATORS = re.compile(r"([A-Z]{1,3})([0-9]{1,4})(?: ?(?:-|\.\.) ?\1([0-9]{1,4}))?")


@dataclass
class Records:
    rows: list[Row]
    units: dict[str, str]  # by resource
    notices: list[str]
    has_shared_blocks: bool
    uses: list[Use]


def read_records(plan: Plan) -> Records:
    _check_columns(plan)
    notices: list[str] = []
    every_row = rows_below_header(plan)
    structure.find_assemblies(plan, every_row, notices)
    mark_notes(plan, every_row, notices)
    mark_sums(plan, every_row, find_decimal_mark(plan, every_row), notices)
    mark_struck_and_hidden(plan, every_row, notices)
    structure.carry_blocks_down(plan, every_row, notices)
    mark_unfitted(plan, every_row)
    structure.drop_with_their_assemblies(every_row)

    rows = [row for row in every_row if not row.left_out]
    ask_about_columns(plan, [row for row in rows if len(row.filled) > 1])
    notes = [" ".join(map(text_of, row.filled)) for row in every_row if row.left_out == "a note"]
    if "notes" in plan.index_of:
        notes += {text_of(row.cells[plan.index_of["notes"]]) for row in rows} - {""}
    of_kind = ComponentReader if plan.study == "replacement" else Reader
    reader = of_kind(plan, rows, [*plan.header.passed_over, *plan.sheet.comments, *notes], notices)
    reader.read()
    uses = reader.uses()
    if not plan.is_exported and plan.study != "replacement":
        _settle_lives(plan, rows, notices)
        _settle_quantities(plan, rows, notices)
        _settle_modules(rows, notices)
    rows, is_shared = structure.arrange(plan, rows, notices)
    about_columns = _about_columns(plan, set(reader.unit_columns.values()))
    notices = [*about_columns, *what_is_left_out(every_row), *notices]
    return Records(rows, reader.resource_units, notices, is_shared, uses)


def _check_columns(plan: Plan) -> None:
    roles = plan.index_of.keys()
    headers = ", ".join(f'"{column.header}"' for column in plan.columns[:12] if column.header)
    how = f'The header is {headers or "empty"}. Which is it? Say so with --column "HEADER='
    if not roles & {"block", "part", "tag"}:
        raise InputError(f'no column names the parts. {how}part"')
    if ("shape" in roles) != ("scale" in roles):
        raise InputError("a Weibull life needs a column for its shape and one for its scale")
    if not roles & set(LIFE_ROLES) and not plan.allow_blanks:
        raise InputError(
            f'no column is headed Reliability, MTBF, FIT or Failure rate. {how}ROLE:UNIT", as in mtbf:years'
        )


def _about_columns(plan: Plan, unit_columns: set[int]) -> list[str]:
    body, hidden = plan.sheet.rows[plan.header.last_row + 1 :], plan.sheet.hidden_columns
    columns = plan.columns + [Column("")] * (max(map(len, body), default=0) - len(plan.columns))
    names = [
        (f'"{column.header}"' if column.header else f"number {index + 1}") + (" (hidden)" if index in hidden else "")
        for index, column in enumerate(columns)
    ]
    notices = []
    if left_out := [
        names[index]
        for index, column in enumerate(columns)
        if column.role in ("", "unit") and index not in unit_columns
        if column.header or any(len(row) > index and row[index] != "" for row in body)
    ]:
        notices.append(f"Left out: the column{'s' if len(left_out) > 1 else ''} {', '.join(left_out)}.")
    for role, index in plan.index_of.items():
        rivals = [names[at] for at, each in enumerate(columns) if each.lost_role == role and role not in TEXT_ROLES]
        if rivals or index in hidden:
            notices.append(f"The column {names[index]} is used{f', in place of {listed(rivals)}' if rivals else ''}.")
        notices += _how_it_is_read(columns[index])
    if comments := plan.sheet.comments:
        notices.append(f"Comments on cells are not used: {listed([quoted(text) for text in comments])}.")
    if merged := [names[at] for role, at in plan.index_of.items() if ":" in role and at in plan.sheet.merged_columns]:
        notices.append(f"A figure merged over several rows counts for each of them, in {listed(merged)}.")
    stocks = (at for role, at in plan.index_of.items() if "_stock" in role and not columns[at].is_chosen)
    if levels := [names[at] for at in stocks if "stock" not in columns[at].header.lower()]:
        notices.append(f"Read as levels of stock, and not of installed units: {listed(levels)}.")
    if above := plan.header.passed_over:
        notices.append(f"Above the header, and not used: {listed([quoted(text) for text in above])}.")
    return notices


def _how_it_is_read(column: Column) -> Iterator[str]:
    role = column.role
    if column.fit == Fit.WHOLE_ROW and role not in (*TEXT_ROLES, "needed"):
        yield f'The column "{column.header}" is taken as the total of its row, and divided by any quantity.'
    if column.factor != 1 or (column.fit == Fit.UNKNOWN_WORDS and role in UNITS):
        yield f'The column "{column.header}" is read as {unit_title(role, Stated(column.unit, column.factor))}.'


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
                how = f'Say so with --column "{first.header}=mtbf:UNIT"'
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
    tag = plan.columns[plan.index_of["tag"]].header if "tag" in plan.index_of else ""
    if "needed" in plan.index_of and plan.columns[plan.index_of["needed"]].fit == Fit.WHOLE_ROW:
        totals = {row: row.values.get("needed", 1) for row in rows}
        for row in (row for row in rows if row.parent in totals and "needed" in row.values):
            row.values["needed"] = plain(totals[row] / ((row.parent and totals[row.parent]) or 1))
    if pairs := [row for row in rows if "needed" not in row.values and _PAIR.search(row.values.get("tag", row.name))]:
        notices.append(f"Read as one unit, though the name stands for more: {rows_named(pairs)}. Give a Qty or a Min.")
    for row in (row for row in rows if not row.values.keys() & {"needed", "demand"}):
        if (count := _count_of(row.values.get("tag", ""), bool(re.search("(?i)ref|des", tag)))) > 1:
            row.values["needed"] = count
            counted.append(row)
        elif "needed" in plan.index_of and row.values.keys() & set(LIFE_ROLES):
            blank += [row] if plan.groups == "required" or row.values.get("block") not in stated else []
    if counted:
        notices.append(f"The quantity is the number of references in {rows_named(counted)}.")
    if blank:
        notices.append(f"A blank quantity is taken as 1, in {rows_named(blank)}.")


def _settle_modules(rows: list[Row], notices: list[str]) -> None:
    """An assembly's own rate should be about its parts'. One of 0 only holds the place."""
    rates, inside = {row: _rate_in(row) for row in rows}, dict.fromkeys(rows, 0.0)
    for row in rows:
        if row.parent in inside and isinstance(quantity := row.values.get("needed", 1), int | float):
            inside[row.parent] += rates[row] * quantity
    for row in (row for row in rows if row.is_assembly):
        for role in ("fit", "rate"):
            if row.values.get(role) in ({"fit": 0}, {"failure_rate": 0}):
                del row.values[role]
    if better := [row for row in rows if 0 < rates[row] < 0.8 * inside[row]]:
        notices.append(
            f"Read as a module that can be bought in place of its parts, though it fails less often than they do: "
            f"{rows_named(better)}. If it is a part beside them, give it a row at their level."
        )


def _rate_in(row: Row) -> float:
    return next(filter(None, (_rate_of(row.values.get(role)) for role in LIFE_ROLES)), 0)


def _count_of(tag: str, is_designator: bool) -> int:
    """Of such as "R1, R2, R5-R8". Only among designators is R5-8 a range too."""
    text = re.sub(r"\b([A-Z]{1,3})([0-9]+-)(?=[0-9])", r"\1\2\1", tag) if is_designator else tag
    matches = [_DESIGNATORS.fullmatch(each) for each in re.split(r"[,;] ?|(?<=[0-9]) (?=[A-Z])", text)]
    counts = [int(match[3] or match[2]) - int(match[2]) + 1 for match in matches if match]
    return sum(counts) if len(counts) == len(matches) and min(counts) > 0 else 1
