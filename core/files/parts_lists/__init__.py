"""Parts lists: from CSV, TSV and XLSX to a project, and back."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from core.files.disk import FilePath, blaming
from core.files.parts_lists.building import build_project
from core.files.parts_lists.headers import REPAIR_ROLES, ROLES, UNITS, Column, find_header, read_header, unit_key
from core.files.parts_lists.reading import Plan, read_records
from core.files.sheets import read_sheets
from core.files.sheets.sheet import Sheet
from core.model.base import plain
from core.model.faults import InputError, unknown
from core.model.project import Project
from core.model.readiness import find_faults


class Imported(NamedTuple):
    project: Project
    notices: list[str]


def likeness(sheet: Sheet) -> int:
    """How much it looks like a parts list."""
    return find_header(sheet).recognised


def carry_out(plan: Plan) -> Imported:
    """A column that cannot change this study's answer is kept if it can be read, and stops nothing if it cannot."""
    roles = {column.role for column in plan.columns}
    if "demand" in roles and "capacity" not in roles:
        return carry_out(_without(plan, {"demand"}))
    repairs = roles.intersection(REPAIR_ROLES if plan.study == "redundancy" else ())
    idle = repairs | (set() if "demand" in roles else roles & {"capacity"})
    try:
        records = read_records(plan)
        project = build_project(plan, records)
    except InputError as error:
        if not idle:
            raise
        project, notices = carry_out(_without(plan, idle))
        return Imported(project, [*notices, f"They could not all be read: {error.faults[0]}."])
    if repairs:
        records.notices.append("The repair data is kept, and counts only in an availability study (--study).")
    return Imported(project, records.notices)


def _without(plan: Plan, roles: set[str]) -> Plan:
    return replace(plan, columns=[Column(each.header) if each.role in roles else each for each in plan.columns])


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
) -> Imported:
    """`columns` has, by header, a role such as "block" or "mttr:day", or a resource's name. Raises `InputError`."""
    with blaming(path):
        sheets = read_sheets(path, likeness, encoding)
        named = [each for each in sheets if sheet in (None, each.name)]
        if not named:
            raise InputError(unknown("sheet", sheet or "", [each.name or "" for each in sheets]))
        plan = replace(Plan.guessed(max(named, key=likeness)), decimal_mark=decimal_mark, allow_blanks=allow_blanks)
        _set_study(plan, study)
        _apply(plan, columns or {}, rate_unit)
        project, notices = carry_out(plan)
        notices += [
            f'The sheet "{other.name}" looks like a parts list too, and is left out.'
            for other in named
            if other is not plan.sheet and likeness(other) > 2
        ]
        title = Path(path).stem.encode(errors="replace").decode()
        raw: dict[str, Any] = {key: getattr(project, key) for key in project.model_fields_set}
        raw |= {"title": title, "mission_hours": mission_hours, "resources": plain(project.resources)}
        resources = {resource["name"].lower(): resource for resource in raw["resources"]}
        for name, limit in (limits or {}).items():
            if name.lower() not in resources:
                raise InputError(f"a limit names an {unknown('resource', name, resources)}")
            resources[name.lower()]["limit"] = limit
        project = Project.from_dict(raw)
        return Imported(project, notices + [f"Before it can be solved: {fault}." for fault in find_faults(project)[:1]])


def _set_study(plan: Plan, study: str | None) -> None:
    if study is None:
        return
    if study not in ROLES:
        raise InputError(unknown("study", study, ROLES))
    plan.study = next(known for known in ROLES if known == study)
    plan.columns = read_header(plan.sheet.rows[plan.header_row] if plan.sheet.rows else [], plan.study)


def _apply(plan: Plan, roles: Mapping[str, str], rate_unit: str | None) -> None:
    headers = [column.header for column in plan.columns]
    for header, role in roles.items():
        if header not in headers:
            raise InputError(unknown("column", header, headers))
        role, unit = _role_and_unit(role)
        role = role if role in ROLES[plan.study] or not role else f"resource:{role}"
        plan.columns = [
            Column(header, role, unit) if c.header == header else Column(c.header) if c.role == role else c
            for c in plan.columns
        ]
    if rate_unit not in (None, *UNITS["rate"]):
        raise InputError(f"the rate's unit must be one of {', '.join(UNITS['rate'])}")
    for index, column in enumerate(plan.columns):
        if rate_unit and column.role in ("rate", "new_rate") and column.unit != rate_unit:
            if column.unit:
                raise InputError(f'column "{column.header}" states its own unit, which is not {rate_unit}')
            plan.columns[index] = replace(column, unit=rate_unit)


def _role_and_unit(text: str) -> tuple[str, str]:
    role, _, unit = text.partition(":")
    return (role, unit_key(role, unit) or unit) if role in UNITS else (text, "")
