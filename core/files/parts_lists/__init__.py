"""Parts lists: from a spreadsheet to a project, and back."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, get_args

from core.files.disk import FilePath, blaming
from core.files.parts_lists.building import build_project
from core.files.parts_lists.columns import letters
from core.files.parts_lists.headers import find_place
from core.files.parts_lists.plan import Groups, Hidden, Plan, Question
from core.files.parts_lists.reading import Use
from core.files.parts_lists.records import read_records
from core.files.parts_lists.units import ONE, read_unit
from core.files.parts_lists.vocabulary import LIFE_ROLES, REPAIR_ROLES, RESOURCES, ROLES, UNITS
from core.files.sheets import read_sheets
from core.files.sheets.sheet import Sheet
from core.model.base import plain
from core.model.faults import InputError, unknown
from core.model.plausibility import doubt_about_units
from core.model.project import Project
from core.model.readiness import find_faults
from core.model.studies import STUDIES


class _Outcome(NamedTuple):
    project: Project
    notices: list[str]


class Imported(_Outcome):
    """It unpacks to the project and the notices. `uses` says what became of each column."""

    uses: Sequence[Use] = ()

    @classmethod
    def of(cls, project: Project, notices: list[str], uses: Sequence[Use]) -> "Imported":
        imported = cls(project, notices)
        imported.uses = uses
        return imported


def likeness(sheet: Sheet) -> int:
    """How much it looks like a parts list."""
    return find_place(sheet).recognised


def likeliest(sheets: Sequence[Sheet]) -> Sheet:
    """The one that was open when the workbook was saved, if it is a parts list at all.

    Where the file does not say which was open, it is the last of the likeliest, as the one that was added last.
    """
    lists = [sheet for sheet in sheets if _is_a_list(sheet)]
    if not any(sheet.is_active for sheet in sheets):
        lists.reverse()
    return max(lists or sheets, key=lambda sheet: (sheet.is_active and bool(lists), likeness(sheet)))


def unread(sheets: Sequence[Sheet], chosen: Sheet) -> list[str]:
    """Notices of what else the file may hold."""
    unsaved = (
        "The file seems to be open in a spreadsheet program. It is read as last saved there, without later changes."
    )
    notices = [unsaved] if any(sheet.is_being_edited for sheet in sheets) else []
    return notices + [
        f'The sheet "{chosen.name}" is read. "{other.name}" looks like a parts list too, and is left out (--sheet).'
        for other in sheets
        if other.name != chosen.name and (likeness(other) > 2 or _is_a_list(other))
    ]


def _is_a_list(sheet: Sheet) -> bool:
    roles = Plan.guessed(sheet).index_of.keys()
    return bool(roles & {"block", "part", "tag"} and roles & set(LIFE_ROLES))


def carry_out(plan: Plan) -> Imported:
    """A column that cannot change this study's answer is kept if it can be read, and stops nothing if it cannot."""
    roles = plan.index_of.keys()
    if "demand" in roles and "capacity" not in roles:
        return carry_out(plan.without({"demand"}))
    lives = {role: plan.columns[plan.index_of[role]] for role in LIFE_ROLES if role in roles}
    unclear = {role for role, each in lives.items() if each.unit not in UNITS[role] and (each.unit or role == "rate")}
    repairs = roles & REPAIR_ROLES & STUDIES[plan.study].ignored
    idle = (
        repairs
        | (set() if "demand" in roles else roles & {"capacity"})
        | (unclear if unclear < lives.keys() else set())
    )
    try:
        records = read_records(plan)
        project = build_project(plan, records)
    except InputError as error:
        if not idle or isinstance(error, Question):
            raise
        if unclear & idle:
            return carry_out(plan.without(unclear))
        imported = carry_out(plan.without(idle))
        imported.notices.append(f"They could not all be read: {error.faults[0]}.")
        return imported
    if repairs:
        records.notices.append("The repair data is kept, and counts only in an availability study (--study).")
    return Imported.of(project, records.notices, records.uses)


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
        )
        for header, role in (columns or {}).items():
            _map_column(plan, header, role)
        _set_rate_unit(plan, rate_unit)
        project, notices = imported = carry_out(plan)
        project = _completed(project, Path(path).stem.encode(errors="replace").decode(), mission_hours, limits or {})
        notices += unread(offered, plan.sheet)
        notices += filter(None, [doubt_about_units(project)])
        notices += (f"Before it can be solved: {fault}." for fault in find_faults(project)[:1])
        return Imported.of(project, notices, imported.uses)


def _one_of(kind: str, word: str | None, known: Sequence[Any]) -> Any:
    if word is not None and word not in known:
        raise InputError(unknown(kind, word, known))
    return word


def _completed(project: Project, title: str, mission_hours: float | None, limits: Mapping[str, Any]) -> Project:
    raw: dict[str, Any] = {key: getattr(project, key) for key in project.model_fields_set}
    raw |= {"title": title, "mission_hours": mission_hours, "resources": plain(project.resources)}
    resources = {resource["name"].lower(): resource for resource in raw["resources"]}
    for name, limit in limits.items():
        if name.lower() not in resources:
            raise InputError(f"a limit names an {unknown('resource', name, resources)}")
        resources[name.lower()]["limit"] = limit
    return Project.from_dict(raw)


def _map_column(plan: Plan, header: str, text: str) -> None:
    headers = [plan.name_of(index) for index in range(len(plan.columns))]
    alike = [
        *(index for index, each in enumerate(headers) if each == header),
        *(index for index, each in enumerate(headers) if letters(each) == letters(header)),
        *(index for index, each in enumerate(headers) if letters(each.partition("(")[0]) == letters(header)),
    ]
    if not alike:
        raise InputError(unknown("column", header, headers))
    index = min(alike, key=lambda each: (headers[each] != header, each in plan.sheet.hidden_columns))
    roles = {letters(name): role for role, (title, _) in ROLES[plan.study].items() for name in (title, role)}
    roles |= {"qty": "needed", "quantity": "needed"} if "needed" in roles else {}
    word, _, unit = text.partition(":")
    role = roles.get(letters(word), "")
    if role == "unit" and unit:
        plan.set_role(index, role, _one_of("role", roles.get(letters(unit), unit), [*UNITS, *plan.index_of]))
        return
    if unit and role not in UNITS:
        role, unit = "", ""
    if not role and text:
        role = f"resource:{text.lower() if text.lower() in RESOURCES else text}"
    plan.set_role(index, role)
    own = plan.columns[index].unit
    if unit and own in UNITS[role] and (stated := read_unit(role, unit)) and stated.unit != own:
        raise InputError(f'column "{headers[index]}" states its own unit, which is not {unit}')
    plan.set_role(index, role, unit)


def _set_rate_unit(plan: Plan, unit: str | None) -> None:
    if unit not in (None, *UNITS["rate"]):
        raise InputError(f"the rate's unit must be one of {', '.join(UNITS['rate'])}")
    for index, column in enumerate(plan.columns):
        if unit and column.role in ("rate", "new_rate") and column.unit != unit:
            # A header's "x 10^-6" and "per million hours" say the same thing, and must not both be applied.
            is_said_twice = column.factor * UNITS["rate"][unit].size == 1
            if column.unit or (column.factor < 1 and unit not in ("hour", "year") and not is_said_twice):
                raise InputError(f'column "{column.header}" states its own unit, which is not {unit}')
            factor = ONE if is_said_twice else column.factor
            plan.columns[index] = replace(column, unit=unit, factor=factor, is_unit_chosen=True)
