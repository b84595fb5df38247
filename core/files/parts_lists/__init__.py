"""Parts lists: from a spreadsheet to a project, and back."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from core.files.disk import FilePath, blaming
from core.files.parts_lists.columns import letters
from core.files.parts_lists.headers import find_place
from core.files.parts_lists.plan import Groups, Hidden, Plan, Question
from core.files.parts_lists.records import Imported, read_table
from core.files.parts_lists.vocabulary import LIFE_ROLES, RESOURCES, ROLES, UNITS
from core.files.sheets import read_sheets
from core.files.sheets.sheet import Sheet
from core.model.faults import InputError, unknown
from core.model.plausibility import doubt_about_units
from core.model.readiness import find_faults
from core.support.interruption import without_collecting

_UNSAVED = "The file seems to be open in a spreadsheet program. It is read as last saved there, without later changes."


def likeness(sheet: Sheet) -> int:
    """Counts the headers that a sheet has in common with a parts list."""
    return find_place(sheet).recognised


def likeliest(sheets: Sequence[Sheet]) -> Sheet:
    """Picks the sheet that was open when the workbook was saved, if it is a parts list, or else the most like one.

    Where the file does not say which was open, the last wins a tie, since a new revision is usually added last.
    """
    ordered = sheets if any(sheet.is_active for sheet in sheets) else sheets[::-1]
    lists = [sheet for sheet in ordered if _is_a_list(sheet)]
    return max(lists, key=lambda sheet: (sheet.is_active, likeness(sheet))) if lists else max(sheets, key=likeness)


def unread(sheets: Sequence[Sheet], chosen: Sheet) -> list[str]:
    """Words the notices of what else the file may hold."""
    why = "" if any(each.is_active for each in sheets) else ". The file does not say which was open"
    notices = [
        f'The sheet "{chosen.name}" is read{why}. "{each.name}" looks like a parts list too, and is left out (--sheet).'
        for each in sheets
        if each.name != chosen.name and (likeness(each) > 2 or _is_a_list(each))
    ]
    return [_UNSAVED, *notices] if sheets[0].is_being_edited else notices


def _is_a_list(sheet: Sheet) -> bool:
    roles = Plan.guessed(sheet).index_of.keys()
    return bool(roles & {"block", "part", "tag"} and roles & set(LIFE_ROLES))


@without_collecting()
def carry_out(plan: Plan) -> Imported:
    """Imports a sheet. A column that this study can do without is kept if it can be read, and otherwise left out."""
    roles = plan.index_of.keys()
    if "demand" in roles and "capacity" not in roles:
        return carry_out(plan.without({"demand"}))
    try:
        imported = read_table(plan)
    except InputError as error:
        lives = {role: plan.column(role).unit for role in LIFE_ROLES if role in roles}
        unclear = {role for role, unit in lives.items() if unit not in UNITS[role] and (unit or role == "rate")}
        unused = roles & (plan.kind.ignored | (set() if "demand" in roles else {"capacity"}))
        idle = unclear if unclear and unclear < lives.keys() else unused
        if not idle or isinstance(error, Question):
            raise
        imported = carry_out(plan.without(idle))
        imported.notices.append(f"Some columns are left out because they could not be read: {error.faults[0]}.")
        return imported
    if kept := [f'"{column.header}"' for column in plan.columns if column.role in plan.kind.ignored]:
        imported.notices.append(f"Kept, and of no effect in {plan.kind.phrase} (--study): {', '.join(kept)}.")
    return imported


@without_collecting()
def import_parts(
    path: FilePath,
    *,
    mission_hours: float | None = None,
    limits: Mapping[str, Any] | None = None,
    rate_unit: str | None = None,
    decimal_mark: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    allow_blanks: bool = False,
    study: str | None = None,
    groups: str | None = None,
    hidden: str | None = None,
) -> Imported:
    """Makes a project from a parts list in a spreadsheet or a text table.

    Args:
        path: The file to read.
        mission_hours: The mission time, which a redundancy study needs with an MTBF or a failure rate.
        limits: The limit on each resource, by its name.
        rate_unit: "fpmh", "fit", "hour" or "year", for a failure rate that states no unit.
        decimal_mark: "." or ",", where the file leaves it open.
        encoding: The encoding of a text file. By default it is detected.
        sheet: The name of the workbook's sheet. By default it is the likeliest parts list.
        columns: For each header, a role such as "block" or "mttr:day", or a resource's name. Others are guessed.
        allow_blanks: Whether to leave required cells empty, to be filled in later, and not refuse them.
        study: "redundancy", "availability" or "replacement". By default it is guessed from the columns.
        groups: Whether rows that share a block are "alternatives" or all "required".
        hidden: Whether to "read" or "skip" a workbook's hidden rows.

    Returns:
        A pair of the `project` and a list of `notices`, which say what was assumed or left out. Its `uses` says what
            became of each column. The project may be unfinished.

    Raises:
        InputError: The file or a cell cannot be read, or an argument is invalid or is needed to settle a doubt.
    """
    with blaming(path):
        named = {letters(header) for header in columns or ()} - {""}
        sheets = read_sheets(path, lambda each: find_place(each, named).recognised, encoding)
        offered = [each for each in sheets if sheet in (None, each.name)]
        if not offered:
            raise InputError(unknown("sheet", sheet or "", [each.name or "" for each in sheets]))
        plan = replace(
            Plan.guessed(likeliest(offered).in_full(), None, _one_of("study", study, list(ROLES)), named),
            decimal_mark=decimal_mark,
            allow_blanks=allow_blanks,
            groups=_one_of("choice of groups", groups, get_args(Groups)),
            hidden=_one_of("choice for hidden rows", hidden, get_args(Hidden)),
            settings={"title": Path(path).stem.encode(errors="replace").decode(), "mission_hours": mission_hours},
            limits=limits or {},
        )
        for header, role in (columns or {}).items():
            _map_column(plan, header, role)
        if rate_unit not in (None, *UNITS["rate"]):
            raise InputError(f"the rate's unit must be one of {', '.join(UNITS['rate'])}")
        for index, column in enumerate(plan.columns):
            if rate_unit and column.role in ("rate", "new_rate"):
                _set_unit(plan, index, rate_unit, is_stated=bool(column.unit))
        project, notices = imported = carry_out(plan)
        notices += filter(None, [*unread(offered, plan.sheet), doubt_about_units(project)])
        notices += (f"Before it can be solved: {fault}." for fault in find_faults(project)[:1])
        return imported


def _one_of(kind: str, word: str | None, known: Sequence[Any]) -> Any:
    if word is not None and word not in known:
        raise InputError(unknown(kind, word, known))
    return word


def _map_column(plan: Plan, header: str, text: str) -> None:
    headers = [plan.name_of(index) for index in range(len(plan.columns))]
    bare = [letters(each.partition("(")[0]) for each in headers]
    alike = [at for at, each in enumerate(headers) if letters(each) == letters(header)]
    if not (alike := alike + [at for at, each in enumerate(bare) if each == letters(header)]):
        raise InputError(unknown("column", header, headers))
    index = min(alike, key=lambda each: (headers[each] != header, each in plan.sheet.hidden_columns))
    roles = {letters(name): role for role, (title, _) in ROLES[plan.study].items() for name in (title, role)}
    roles |= {"qty": "needed", "quantity": "needed"} if "needed" in roles else {}
    word, _, unit = text.partition(":")
    role = roles.get(letters(word), "")
    if role == "unit" and unit:
        plan.set_role(index, role, _one_of("role", roles.get(letters(unit), unit), [*UNITS, *plan.index_of]))
    elif role in UNITS and unit:
        plan.set_role(index, role)
        _set_unit(plan, index, unit, is_stated=plan.columns[index].unit in UNITS[role])
    elif text and (unit or not role):
        plan.set_role(index, f"resource:{text.lower() if text.lower() in RESOURCES else text}")
    else:
        plan.set_role(index, role)


def _set_unit(plan: Plan, index: int, unit: str, is_stated: bool) -> None:
    """Gives a column a unit, which may complete what its header says and never contradict it."""
    before = plan.columns[index]
    plan.set_role(index, before.role, unit)
    after = plan.columns[index]
    # A rate "x 10^-6" may be per hour or per year, and is hardly in millionths of a FIT.
    is_scaled_twice = after.factor < 1 and after.unit in ("fit", "fpmh", "thousand")
    if after.unit != before.unit and (is_stated or is_scaled_twice):
        raise InputError(f'column "{plan.name_of(index)}" states its own unit, which is not {unit}')
