"""A project from a parts list's records."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, ClassVar

from core.files.parts_lists.plan import Plan
from core.files.parts_lists.records import Records
from core.files.parts_lists.vocabulary import LIFE_ROLES
from core.model.faults import Fault, InputError, Place
from core.model.fields import fields_on
from core.model.project import DEEPEST_NESTING, Project
from core.model.studies import STUDIES

Raw = dict[str, Any]

# Where a fault points when its value came from no column of that role.
_STAND_INS = {"copies": "needed", "copies_needed": "needed", "parent": "level", "needed": "tag"}
_COSTS = ("failure_cost", "energy_cost_per_year")


def build_project(plan: Plan, records: Records) -> Project:
    return (_ComponentBuilder if plan.study == "replacement" else _Builder)(plan, records).project()


class _Builder:
    """Builds a system of blocks."""

    more_settings: ClassVar[Mapping[str, str]] = {"parent": "parent"}
    life_roles: Sequence[str] = LIFE_ROLES  # of which each part needs one

    def __init__(self, plan: Plan, records: Records) -> None:
        self.plan, self.records, self.notices = plan, records, records.notices
        self.kind = STUDIES[plan.study]
        # By role, the key that it fills in a row's block or component, and in its part or challenger.
        self.settings = {field.role: field.key for field in fields_on(self.kind.owners) if field.key != "name"}
        self.settings |= self.more_settings
        self.keys = {field.role: field.key for field in fields_on(self.kind.items) if field.role not in LIFE_ROLES}
        self.fields = fields_on(self.kind.items, study=plan.study)
        self.column = plan.index_of
        self.owners: dict[str, Raw] = {}
        self.sources: dict[tuple[int, str], tuple[int, str]] = {}  # by object and key: the row and the role
        self.parents = {row.values.get("parent") for row in records.rows}
        self.blanks: dict[str, int] = {}  # what a blank is taken for, and the first row that has one
        self.faults: list[Fault] = []

    def project(self) -> Project:
        for row in self.records.rows:
            if name := row.values.get("block") or ("block" not in self.column and row.name):
                self._add_row(row.number, name, row.values)
            else:
                self._refuse(row.number, "block", "is blank")
        self.notices += (f"A blank, as in row {row + 1}, under {meaning}." for meaning, row in self.blanks.items())
        resources = [{"name": name} | ({"unit": unit} if unit else {}) for name, unit in self.records.units.items()]
        raw: Raw = {"study": self.plan.study, "resources": resources} | self._own_keys()
        if self.faults:
            raise InputError(*self.faults)
        if not self.owners:
            raise InputError("the table has no rows with parts below its header")
        try:
            return Project.from_dict(raw)
        except InputError as error:
            raise InputError(*(self._in_the_table(raw, fault) for fault in error.faults)) from None

    def _own_keys(self) -> Raw:
        return {"goal": {"objective": self.kind.objectives[0]}, "system": self._system()}

    def _check_owner(self, number: int, owner: Raw) -> None:
        """Refuses the blanks in a row's own settings. A block needs none of them."""

    def _add_row(self, number: int, name: str, values: Raw) -> None:
        if (parent := values.get("parent")) and not self.plan.is_exported:  # a group stands where it first appears
            self.owners.setdefault(parent, {"name": parent})
        owner = self.owners.setdefault(name, {"name": name})
        self.sources.setdefault((id(owner), "name"), (number, "block"))
        for role in (role for role in self.settings if role in values and not (role == "mtbf" and "rate" in values)):
            key = self.settings[role]
            row, _ = self.sources.setdefault((id(owner), key), (number, role))
            if owner.setdefault(key, values[role]) != values[role]:
                self._refuse(
                    number, role, f'differs from row {row + 1}, and "{name}" can have only one{self._or_required()}'
                )
        own = {role: value for role, value in values.items() if role not in (*self.settings, "block", "tag", "level")}
        self._check_owner(number, owner)
        if own.keys() - {"notes"} and (own.keys() != {"part"} or "block" in self.column or name not in self.parents):
            owner.setdefault(self.kind.items, []).append(self._item(number, name, own))

    def _or_required(self) -> str:
        if self.plan.groups or not self.records.has_shared_blocks:
            return ""
        return ". Are its rows all needed, and not alternatives? Say so with --groups required"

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
        if life is None:
            needed += [role for role in self.life_roles if role in self.column][:1]
        for field in (each for each in self.fields if each.role in self.column and each.role not in values):
            if field.is_required:
                needed.append(field.role)
            elif field.if_blank and "arrangement" not in self.column:
                header = self.plan.columns[self.column[field.role]].header
                self.blanks.setdefault(f'"{header}" is taken as {field.if_blank}', number)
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
            if len(list(self._ancestors(owner))) > DEEPEST_NESTING:
                self._refuse(
                    *self.sources[id(owner), "parent"],
                    f'puts "{name}" inside itself, or more than {DEEPEST_NESTING} deep',
                )
            elif owner.keys() == {"name"} and not self.plan.allow_blanks:
                self.notices.append(
                    f'Row {self.sources[id(owner), "name"][0] + 1} has nothing but "{name}", and is left out.'
                )
                del self.owners[name]
            elif not owner.keys() & {"parts", "blocks", "arrangement"}:
                self._require(
                    self.sources[id(owner), "name"][0], [role for role in LIFE_ROLES if role in self.column][:1]
                )
        tops = [owner for owner in self.owners.values() if owner.pop("parent", None) is None]
        if len(tops) == 1 and "arrangement" in tops[0]:
            return tops[0]
        return {
            "name": next(name for name in ("System", "Whole system", "") if name not in self.owners),
            "blocks": tops,
        }

    def _ancestors(self, owner: Raw) -> Iterator[Raw]:
        for _ in range(DEEPEST_NESTING + 1):
            if "parent" not in owner:
                return
            yield (owner := self.owners[owner["parent"]])

    def _refuse(self, row: int, role: str, cause: str) -> None:
        self.faults.append(self._fault(row, role, cause))

    def _fault(self, row: int, role: str, cause: str) -> Fault:
        nearest = next(each for each in (role, _STAND_INS.get(role), "part", "block", "tag") if each in self.column)
        advice = self._or_required() if cause.startswith("duplicate") else ""
        return self.plan.fault(row, self.column[nearest], cause + advice)

    def _in_the_table(self, raw: Raw, fault: Fault) -> Fault:
        """At the cell that the value came from."""
        node: Any = raw
        source = None
        steps: Place = (*fault.place, "name")
        for step in steps:
            source = self.sources.get((id(node), str(step)), source)
            try:
                node = node[step]
            except (KeyError, IndexError, TypeError):
                break
        return self._fault(*source, fault.cause) if source else fault


class _ComponentBuilder(_Builder):
    """Builds the components of a replacement study."""

    more_settings: ClassVar[Mapping[str, str]] = {"mtbf": "failures_per_year"}
    life_roles = ()

    def _own_keys(self) -> Raw:
        objective = "max_savings" if self.column.keys() >= set(_COSTS) else "max_score"
        return {"goal": {"objective": objective}, "components": list(self.owners.values())}

    def _check_owner(self, number: int, owner: Raw) -> None:
        if "failures_per_year" not in owner:
            self._require(number, ["rate" if "rate" in self.column else "mtbf"])
        self._require(number, [role for role in _COSTS if role not in owner])
