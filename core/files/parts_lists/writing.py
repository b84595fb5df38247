"""The component table as a parts list that imports back the same."""

import json
import re
from typing import Any

from core.files.disk import FilePath
from core.files.outputs import PARTS_LIST
from core.files.parts_lists.vocabulary import RESOURCES, ROLES, TIME_ROLES
from core.files.sheets.sheet import Value
from core.files.sheets.writing import write_sheets
from core.model.fields import BLOCK, CHALLENGER, COMPONENT, PART, fields_on
from core.model.notation import Notation
from core.model.project import Project, StudyName
from core.model.readiness import all_parts, needed_keys

Raw = dict[str, Any]
# Exports keep the order of columns that users know. Any other field comes after these, and before the notes.
_FIRST = (
    *("block", "part", "parent", "reliability", "mttr", "lead_hours", "repair_cost", "capacity", "demand", "needed"),
    *("min", "max", "redundancy", "switch", "switching", "dormancy", "changeover_hours", "crews", "min_stock"),
    *("max_stock", "copies", "copies_needed", "excluded"),
)
_TEMPLATES: dict[StudyName, list[Value]] = {
    "redundancy": ["Block", "Part", "Reliability", "MTBF (h)", "Cost", "Weight (kg)", "Needed", "Min", "Max", "Parent"],
    "availability": [
        *("Block", "Part", "MTBF (h)", "MTTR (h)", "Lead time (days)", "Repair cost", "Cost"),
        *("Needed", "Min", "Max", "Max stock", "Crews", "Parent"),
    ],
    "replacement": [
        *("Component", "Failures a year", "Age (years)", "Cost of a failure", "Energy cost a year", "Must replace"),
        *("Challenger", "Its failures a year", "Energy saving", "Cost"),
    ],
}


def export_parts(project: Project, path: FilePath) -> None:
    """Writes a project's blocks and parts, or its components, as a parts list that `import_parts` can read.

    The goal, the limits and the formulas are no part of the list.

    Args:
        project: The project to export.
        path: The .xlsx, .csv or .tsv file to write.

    Raises:
        InputError: The file is of another type, or cannot be written.
    """
    PARTS_LIST.check(path)
    raw, kind = project.to_dict(), project.kind
    records = [record for owner in raw.get("components", ()) for record in _records(owner, COMPONENT, CHALLENGER)]
    records += _tree(raw.get("system", {})) if any(kind.blocks(project)) else ()
    wanted = {"block", "part", kind.life_role}
    wanted |= {"capacity"} if any("demand" in record for record in records) else set()
    wanted |= {role for record in records for role in record}
    roles = ROLES[project.study]
    titles = {
        role: f"{roles[role][0]} (h)" if role in TIME_ROLES else roles[role][0]
        for role in sorted([*_FIRST, *roles], key=lambda role: role.endswith("notes"))
        if role in wanted and role in roles
    }
    units = {resource.name: resource.unit for resource in project.resources if resource.formula is None}
    for key in dict.fromkeys([*needed_keys(project), *(key for part in all_parts(project) for key in part.data)]):
        unit = f" [{units[key]}]" if units.get(key) else ""
        titles[f"data:{key}"] = (
            f"Data: {key}" if key not in units else (key.title() if key in RESOURCES else f"Resource: {key}") + unit
        )
    rows = [[_cell(role, record.get(role), kind.time_unit) for role in titles] for record in records]
    write_sheets(path, {"Parts": [list(titles.values()), *rows]})


def export_template(study: StudyName, path: FilePath) -> None:
    PARTS_LIST.check(path)
    write_sheets(path, {"Parts": [_TEMPLATES[study]]})


def _tree(block: Raw, parent: str | None = None) -> list[Raw]:
    """Lists the rows of a block and of all within it. The system has a row too, which its arrangement marks."""
    block = {"name": "System", "arrangement": "series"} | block if parent is None else block | {"parent": parent}
    return [
        *_records(block, BLOCK, PART),
        *(record for child in block.get("blocks", ()) for record in _tree(child, block.get("name", ""))),
    ]


def _records(owner: Raw, on: str, items: str) -> list[Raw]:
    shared = _by_role(owner, on)
    return [
        shared | _by_role(item, items) | {f"data:{key}": value for key, value in item.get("data", {}).items()}
        for item in owner.get(items) or [{}]
    ]


def _by_role(raw: Raw, on: str) -> Raw:
    roles = {field.key: field.role for field in fields_on(on)}
    return {roles.get(key, key): value for key, value in raw.items()}


def _cell(role: str, value: Any, time_unit: str) -> Value:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if role == "links" and value is not None:
        return json.dumps(value, ensure_ascii=False)
    if role == "copies" and value is not None:
        return "..".join(map(str, value))
    if isinstance(value, dict):
        # A fourth decimal keeps a number such as 1.234 from reading as a thousand in a file with nothing else to go by.
        return re.sub(r"(?<![0-9])([1-9][0-9]{0,2}\.[0-9]{3})(?![0-9])", r"\g<1>0", Notation().format(value, time_unit))
    return "" if value is None else value
