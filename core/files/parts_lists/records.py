"""From a sheet to a project, with a notice of all that was left out or assumed on the way."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from core.files.parts_lists import structure
from core.files.parts_lists.building import build_project
from core.files.parts_lists.columns import Column, Fit
from core.files.parts_lists.doubts import ask_about_columns, mark_unfitted
from core.files.parts_lists.headers import text_of
from core.files.parts_lists.numbers import decimal_mark, scaled
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.reading import Use, read_values
from core.files.parts_lists.rows import Row, listed, mark_notes, mark_struck_and_hidden, naming, rows_below_header
from core.files.parts_lists.sums import mark_sums
from core.files.parts_lists.units import Stated, unit_title
from core.files.parts_lists.vocabulary import CONSTANT_RATES, LIFE_ROLES, TEXT_ROLES, UNITS
from core.model.base import plain, quoted
from core.model.faults import InputError
from core.model.project import Project
from core.model.quantities import points_of

_NO_RATE = ({"fit": 0}, {"failure_rate": 0})
_PAIR = re.compile(r"[0-9] ?A/B")
_DESIGNATORS = re.compile(r"([A-Z]{1,3})([0-9]{1,4})(?: ?(?:-|\.\.) ?\1([0-9]{1,4}))?")


class _Pair(NamedTuple):
    project: Project
    notices: list[str]


class Imported(_Pair):
    """The outcome of an import, which unpacks to the project and the notices. `uses` tells of each column."""

    uses: Sequence[Use] = ()


def read_table(plan: Plan) -> Imported:
    """Reads a sheet as the plan says: first which rows are parts, then their values, then their structure."""
    _check_columns(plan)
    notices: list[str] = []
    every_row = rows_below_header(plan)
    structure.find_assemblies(plan, every_row, notices)
    mark_notes(plan, every_row, notices)
    if not plan.is_exported:
        mark_sums(plan, every_row, decimal_mark(plan, every_row), notices)
    mark_struck_and_hidden(plan, every_row, notices)
    structure.carry_blocks_down(plan, every_row, notices)
    if plan.infers_blocks:
        mark_unfitted(plan, every_row)
    structure.drop_with_their_assemblies(every_row)

    rows = [row for row in every_row if not row.left_out]
    ask_about_columns(plan, [row for row in rows if len(row.filled) > 1])
    notes = [" ".join(map(text_of, row.filled)) for row in every_row if row.left_out == "a note"]
    if "notes" in plan.index_of:
        notes += {text_of(row.cells[plan.index_of["notes"]]) for row in rows} - {""}
    uses, units = read_values(plan, rows, [*plan.header.passed_over, *plan.sheet.comments, *notes], notices)
    if plan.infers_blocks:
        _count_units(plan, rows, notices)
    _share_out_totals(plan, rows)
    if plan.infers_blocks:
        _settle_lives(plan, rows, notices)
        _settle_modules(rows, notices)
    rows = rows if plan.is_exported else structure.arrange(plan, rows, notices)

    reasons = dict.fromkeys(row.left_out for row in every_row if row.left_out)
    left_out = [naming([row for row in every_row if row.left_out == why], f"Left out as {why}")[0] for why in reasons]
    notices = [*_about_columns(plan, {use.position for use in uses}), *left_out, *notices]
    imported = Imported(build_project(plan, rows, units, notices), notices)
    imported.uses = uses
    return imported


def _check_columns(plan: Plan) -> None:
    roles = plan.index_of.keys()
    headers = ", ".join(f'"{column.header}"' for column in plan.columns[:12] if column.header)
    how = f'The header is {headers or "empty"}. Which is it? Say so with --column "HEADER='
    if not roles & {"block", "part", "tag"}:
        raise InputError(f'no column names the parts. {how}part"')
    if ("shape" in roles) != ("scale" in roles):
        raise InputError("a Weibull life needs a column for its shape and one for its scale")
    if not roles & set(LIFE_ROLES) and not plan.allow_blanks:
        raise InputError(f'no column has a reliability, an MTBF or a failure rate. {how}ROLE:UNIT", as in mtbf:years')


def _about_columns(plan: Plan, used: set[int]) -> list[str]:
    """Words the notices of the columns that are left out, and of those that are read in a way that may surprise."""
    body, hidden = plan.sheet.rows[plan.header.last_row + 1 :], plan.sheet.hidden_columns
    columns = plan.columns + [Column("")] * (max(map(len, body), default=0) - len(plan.columns))
    names = [
        (f'"{column.header}"' if column.header else f"number {index + 1}") + (" (hidden)" if index in hidden else "")
        for index, column in enumerate(columns)
    ]
    notices, filled = [], {at for row in body for at, cell in enumerate(row) if cell != ""}
    if left_out := [names[at] for at, each in enumerate(columns) if at not in used and (each.header or at in filled)]:
        notices.append(f"Left out: the column{'s' if len(left_out) > 1 else ''} {', '.join(left_out)}.")
    for role, index in plan.index_of.items():
        column, name = columns[index], f"The column {names[index]}"
        rivals = [names[at] for at, each in enumerate(columns) if each.lost_role == role and role not in TEXT_ROLES]
        if rivals or index in hidden:
            notices.append(f"{name} is used{f', in place of {listed(rivals)}' if rivals else ''}.")
        if _is_a_total(column):
            notices.append(f"{name} is taken as the total of its row, and divided by any quantity.")
        if column.factor != 1 or (column.fit == Fit.UNKNOWN_WORDS and role in UNITS):
            notices.append(f"{name} is read as {unit_title(role, Stated(column.unit, column.factor))}.")
        if index in plan.sheet.merged_columns and (":" in role or role in LIFE_ROLES):
            notices.append(f"{name} has a figure merged over several rows, which counts for each of them.")
        if "_stock" in role and not column.is_chosen and "stock" not in column.header.lower():
            notices.append(f"{name} is read as levels of stock, and not of installed units.")
    for what, texts in (("In comments on cells", plan.sheet.comments), ("Above the header", plan.header.passed_over)):
        if texts:
            notices.append(f"{what}, and not used: {listed([quoted(text) for text in texts])}.")
    return notices


def _is_a_total(column: Column) -> bool:
    return column.fit == Fit.WHOLE_ROW and column.role not in (*TEXT_ROLES, "needed")


def _settle_lives(plan: Plan, rows: list[Row], notices: list[str]) -> None:
    """Joins a Weibull life's columns, and weighs a row's several lives against each other."""
    roles = [role for role in LIFE_ROLES if role in plan.index_of]
    differing = []
    for row in rows:
        values = row.values
        if weibull := {role: values.pop(role) for role in ("shape", "scale", "location") if role in values}:
            if lacking := {"shape", "scale"} - weibull.keys():
                raise InputError(plan.fault(row.number, lacking.pop(), "is blank, and a Weibull life needs it"))
            values["scale"] = {"weibull": weibull}
        rates = [(role, rate) for role in roles if (rate := _rate_of(values.get(role)))]
        if len(rates) > 1 and not 0.8 < (ratio := rates[0][1] / rates[1][1]) < 1.25:
            first, second = (plan.column(role) for role, _ in rates[:2])
            if not first.unit and ratio > 20 and not re.search("[a-df-z]", str(row.cells[plan.index_of[first.role]])):
                how = f'Say so with --column "{first.header}=mtbf:UNIT"'
                cause = f'in hours, it is far from "{second.header}". What is its unit? {how}'
                raise InputError(plan.fault(row.number, first.role, cause))
            differing.append(row)
    if len(roles) > 1:
        header = plan.column(roles[0]).header
        notices.append(f'Several columns give a reliability. Where a row has more than one, "{header}" comes first.')
    notices += naming(differing, "The columns of reliability disagree")


def _rate_of(life: Any) -> float:
    if not isinstance(life, dict) or not life.keys() & CONSTANT_RATES:
        return 0
    ((form, stated),) = life.items()
    point = points_of(stated)[0]
    return (1 / point if point else 0) if form == "mtbf" else point / 1e9 if form == "fit" else point


def _count_units(plan: Plan, rows: list[Row], notices: list[str]) -> None:
    """Gives a row with no quantity as many units as it lists designators, and otherwise says that it has one."""
    stated = {row.values.get("block") for row in rows if "needed" in row.values and plan.groups != "required"} - {None}
    has_counts, are_designators = "needed" in plan.index_of, bool(re.search("(?i)ref|des", plan.column("tag").header))
    counted, blank = [], []
    rows = [row for row in rows if not row.values.keys() & {"needed", "demand"}]
    for row in rows:
        if (count := _count_of(row.values.get("tag", ""), are_designators)) > 1:
            row.values["needed"] = count
            counted.append(row)
        elif has_counts and row.values.keys() & set(LIFE_ROLES) and row.values.get("block") not in stated:
            blank.append(row)
    pairs = [row for row in rows if _PAIR.search(row.values.get("tag", row.name))]
    notices += naming(pairs, "Read as one unit, though the name stands for more", "Give a Qty or a Min.")
    notices += naming(counted, "The quantity is the number of references")
    notices += naming(blank, "A blank quantity is taken as 1")


def _share_out_totals(plan: Plan, rows: list[Row]) -> None:
    """Turns a row's total and a pack's price into one unit's figure, and a total quantity into one assembly's."""
    totals = [column.role for column in plan.columns if _is_a_total(column)]
    counts = {row: count for row in rows if isinstance(count := row.values.get("needed", 1), int | float) and count > 0}
    is_total_count = plan.column("needed").fit == Fit.WHOLE_ROW
    for row, count in counts.items():
        divisors = {"resource:cost": row.values.pop("pack", 1)} | dict.fromkeys(totals, count)
        for role in (role for role, divisor in divisors.items() if divisor != 1 and role in row.values):
            row.values[role] = _divided(row.values[role], Decimal(repr(divisors[role])))
        if is_total_count and row.parent in counts and "needed" in row.values:
            row.values["needed"] = plain(count / counts[row.parent])


def _divided(total: Any, divisor: Decimal) -> Any:
    """Divides an amount or a rate. Where the rate is written as an MTBF, that is multiplied."""
    if isinstance(total, dict) and total.keys() & CONSTANT_RATES:
        return {form: scaled(inner, 1, 1 / divisor if form == "mtbf" else divisor) for form, inner in total.items()}
    return scaled(total, 1, divisor)


def _settle_modules(rows: list[Row], notices: list[str]) -> None:
    """Drops an assembly's rate of 0, which only holds the place, and names one that is well below its parts'."""
    rates = {row: next(filter(None, (_rate_of(row.values.get(role)) for role in LIFE_ROLES)), 0) for row in rows}
    inside = dict.fromkeys(rows, 0.0)
    for row in rows:
        if row.parent in inside and isinstance(quantity := row.values.get("needed", 1), int | float):
            inside[row.parent] += rates[row] * quantity
        if row.is_assembly:
            row.values = {role: each for role, each in row.values.items() if each not in _NO_RATE}
    better = [row for row in rows if 0 < rates[row] < 0.8 * inside[row]]
    fact = "Read as a module that can be bought in place of its parts, though it fails less often than they do"
    notices += naming(better, fact, "If it is a part beside them, give it a row at their level.")


def _count_of(tag: str, is_designator: bool) -> int:
    """Counts the references in such as "R1, R2, R5-R8". Only among designators is R5-8 a range too."""
    text = re.sub(r"\b([A-Z]{1,3})([0-9]+-)(?=[0-9])", r"\1\2\1", tag) if is_designator else tag
    matches = [_DESIGNATORS.fullmatch(each) for each in re.split(r"[,;] ?|(?<=[0-9]) (?=[A-Z])", text)]
    counts = [int(match[3] or match[2]) - int(match[2]) + 1 for match in matches if match]
    return sum(counts) if len(counts) == len(matches) and min(counts) > 0 else 1
