"""A project from the values of a parts list's rows."""

from collections.abc import Mapping
from typing import Any

from core.files.parts_lists.plan import Plan
from core.files.parts_lists.rows import Row
from core.files.parts_lists.structure import shared_blocks
from core.files.parts_lists.vocabulary import LIFE_ROLES
from core.model.faults import Fault, InputError, unknown
from core.model.fields import BLOCK, fields_on
from core.model.project import DEEPEST_NESTING, Project

Raw = dict[str, Any]

_COSTS = ("failure_cost", "energy_cost_per_year")
_ALL_NEEDED = ". Are its rows all needed, and not alternatives? Say so with --groups required"


def build_project(plan: Plan, rows: list[Row], units: Mapping[str, str], notices: list[str]) -> Project:
    """Builds the project, or refuses with each fault placed at its cell. `units` has each column's, by its role."""
    builder = _Builder(plan, rows, notices)
    for row in rows:
        builder.add_row(row)
    resources = [
        {"name": role.partition(":")[2]} | ({"unit": unit} if unit else {})
        for role, unit in units.items()
        if role.startswith("resource:")
    ]
    raw = {"study": plan.study, "resources": resources, **plan.settings} | builder.own_keys()
    if builder.faults:
        raise InputError(*builder.faults)
    if not builder.owners:
        raise InputError("the table has no rows with parts below its header")
    by_name = {resource["name"].lower(): resource for resource in resources}
    for name, limit in plan.limits.items():
        if name.lower() not in by_name:
            raise InputError(f"a limit names an {unknown('resource', name, by_name)}")
        by_name[name.lower()]["limit"] = limit
    try:
        return Project.from_dict(raw)
    except InputError as error:
        raise InputError(*(builder.in_the_table(raw, fault) for fault in error.faults)) from None


class _Builder:
    """Gathers rows into owners, which are blocks or components, and their items, which are parts or challengers."""

    def __init__(self, plan: Plan, rows: list[Row], notices: list[str]) -> None:
        self.plan, self.notices, self.kind = plan, notices, plan.kind
        self.has_blocks = self.kind.owners == BLOCK
        # By role, the key that it fills in a row's owner, and in its item.
        self.settings = {field.role: field.key for field in fields_on(self.kind.owners) if field.key != "name"}
        self.settings |= {"parent": "parent"} if self.has_blocks else {"mtbf": "failures_per_year"}
        self.keys = {field.role: field.key for field in fields_on(self.kind.items) if field.role not in LIFE_ROLES}
        self.fields = fields_on(self.kind.items, study=plan.study)
        self.column = plan.index_of
        self.owners: dict[str, Raw] = {}
        self.sources: dict[tuple[int, str], tuple[int, str]] = {}  # by object and key: the row and the role
        self.parents = {row.values.get("parent") for row in rows}
        self.lives = [role for role in LIFE_ROLES if role in self.column][:1]  # where a missing life is blamed
        self.advice = _ALL_NEEDED if plan.infers_blocks and not plan.groups and shared_blocks(rows) else ""
        self.blanks: set[str] = set()  # the roles whose blanks have had a notice
        self.faults: list[Fault] = []

    def own_keys(self) -> Raw:
        if self.has_blocks:
            return {"goal": {"objective": self.kind.objectives[0]}, "system": self._system()}
        objective = "max_savings" if self.column.keys() >= set(_COSTS) else "max_score"
        return {"goal": {"objective": objective}, "components": list(self.owners.values())}

    def add_row(self, row: Row) -> None:
        number, values = row.number, row.values
        if not (name := values.get("block") or ("block" not in self.column and row.name)):
            self._refuse(number, "block", "is blank")
            return
        if (parent := values.get("parent")) and not self.plan.is_exported:  # a group stands where it first appears
            self.owners.setdefault(parent, {"name": parent})
        owner = self.owners.setdefault(name, {"name": name})
        self.sources.setdefault((id(owner), "name"), (number, "block"))
        for role in (role for role in self.settings if role in values and not (role == "mtbf" and "rate" in values)):
            key = self.settings[role]
            first, _ = self.sources.setdefault((id(owner), key), (number, role))
            if owner.setdefault(key, values[role]) != values[role]:
                self._refuse(number, role, f'differs from row {first + 1}, and "{name}" can have only one{self.advice}')
        own = {role: value for role, value in values.items() if role not in (*self.settings, "block", "tag", "level")}
        if not self.has_blocks:
            self._require(number, [role for role in (*self.lives, *_COSTS) if self.settings[role] not in owner])
        if own.keys() - {"notes"} and (own.keys() != {"part"} or "block" in self.column or name not in self.parents):
            owner.setdefault(self.kind.items, []).append(self._item(number, name, own))

    def _item(self, number: int, name: str, values: Raw) -> Raw:
        item: Raw = {"name": values.get("part", name)}
        life = next((role for role in LIFE_ROLES if role in values), None)
        for role, key in ({life: "reliability"} | self.keys if life else self.keys).items():
            if role in values:
                item[key], self.sources[id(item), key] = values[role], (number, role)
        self.sources[id(item), "name"] = number, "part"
        if data := {role.partition(":")[2]: value for role, value in values.items() if ":" in role}:
            item["data"] = data
        self.sources |= {(id(data), role.partition(":")[2]): (number, role) for role in values if ":" in role}
        needed = [role for role in self.column if ":" in role or role == "part"]
        if life is None and self.has_blocks:
            needed += self.lives
        for field in (each for each in self.fields if each.role in self.column and each.role not in values):
            if field.is_required:
                needed.append(field.role)
            elif field.if_blank and not self.plan.is_exported and field.role not in self.blanks:
                self.blanks.add(field.role)
                header = self.plan.column(field.role).header
                self.notices.append(f'A blank, as in row {number + 1}, under "{header}" is taken as {field.if_blank}.')
        if not values.get("excluded"):
            self._require(number, [role for role in needed if role not in values])
        return item

    def _require(self, number: int, roles: list[str]) -> None:
        for role in roles if not self.plan.allow_blanks else ():
            if role in self.column:
                self._refuse(number, role, "is blank, and a blank is never read as zero")

    def _system(self) -> Raw:
        for owner in list(self.owners.values()):
            if "parent" in owner:
                parent = self.owners.setdefault(owner["parent"], {"name": owner["parent"]})
                parent.setdefault("blocks", []).append(owner)
        for name, owner in list(self.owners.items()):
            number = self.sources.get((id(owner), "name"), (0, ""))[0]
            if self._is_too_deep(owner):
                cause = f'puts "{name}" inside itself, or more than {DEEPEST_NESTING} deep'
                self._refuse(*self.sources[id(owner), "parent"], cause)
            elif owner.keys() == {"name"} and not self.plan.allow_blanks:
                self.notices.append(f'Row {number + 1} has nothing but "{name}", and is left out.')
                del self.owners[name]
            elif not owner.keys() & {"parts", "blocks", "arrangement"}:
                self._require(number, self.lives)
        tops = [owner for owner in self.owners.values() if owner.pop("parent", None) is None]
        if len(tops) == 1 and "arrangement" in tops[0]:
            return tops[0]
        name = next(name for name in ("System", "Whole system", "") if name not in self.owners)
        return {"name": name, "blocks": tops}

    def _is_too_deep(self, owner: Raw) -> bool:
        for _ in range(DEEPEST_NESTING):
            owner = self.owners[owner["parent"]] if "parent" in owner else owner
        return "parent" in owner

    def _refuse(self, row: int, role: str, cause: str) -> None:
        self.faults.append(self.plan.fault(row, role, cause))

    def in_the_table(self, raw: Raw, fault: Fault) -> Fault:
        """Moves a fault of the project to the cell that its value came from."""
        node: Any = raw
        source = None
        for step in (*fault.place, "name"):
            source = self.sources.get((id(node), str(step)), source)
            try:
                node = node[step]
            except (KeyError, IndexError, TypeError):
                break
        advice = self.advice if fault.cause.startswith("duplicate") else ""
        return self.plan.fault(*source, fault.cause + advice) if source else fault
