"""A project from a parts list's records."""

import unicodedata
from collections.abc import Iterator
from typing import Any

from core.files.parts_lists.reading import Plan, Records
from core.model.faults import Fault, InputError, Place
from core.model.project import DEEPEST_NESTING, OBJECTIVES, Project

Raw = dict[str, Any]

_BLOCK_SETTINGS = (
    *("needed", "min", "max", "redundancy", "switch", "switching", "common_cause", "mix"),
    *("demand", "dormancy", "changeover_hours", "crews", "min_stock", "max_stock", "copies", "copies_needed"),
    *("arrangement", "blocks_needed", "links", "parent", "owner_notes"),
)
_COMPONENT_SETTINGS = (
    "rate",
    "mtbf",
    "age_years",
    "failure_cost",
    "energy_cost_per_year",
    "must_replace",
    "owner_notes",
)
_MOST_NOTICES = 20
_LIVES = ("reliability", "mtbf", "fit", "rate")
_IF_BLANK = {"lead_hours": "is taken as no wait at all", "repair_cost": "is taken as the price of a new unit"}
_KEYS = {
    "owner_notes": "notes",
    "rate": "failures_per_year",
    "mtbf": "failures_per_year",
    "new_rate": "failures_per_year",
}


def build_project(plan: Plan, records: Records) -> Project:
    return _Builder(plan, records).project()


class _Builder:
    def __init__(self, plan: Plan, records: Records) -> None:
        self.plan, self.records, self.notices = plan, records, records.notices
        self.is_refit = plan.study == "replacement"
        self.items = "challengers" if self.is_refit else "parts"
        self.column = {column.role: index for index, column in enumerate(plan.columns) if column.role}
        self.owners: dict[str, Raw] = {}
        self.sources: dict[tuple[int, str], tuple[int, str]] = {}  # by object and key: the row and the role
        self.parents = {values.get("parent") for _, values in records.rows}
        self.spellings: dict[str, str] = {}
        self.blanks: dict[str, int] = {}  # what a blank is taken for, and the first row that has one
        self.faults: list[Fault] = []

    def project(self) -> Project:
        self._check_columns()
        above = None
        for number, values in self.records.rows:
            name = values.get("block") or (above if "block" in self.column else values.get("part"))
            if name is None:
                self._refuse(number, "block" if "block" in self.column else "part", "is blank")
                continue
            if (
                "block" in self.column
                and "block" not in values
                and not any("blank" in notice for notice in self.notices)
            ):
                self.notices.append(f"A row with a blank name, such as row {number + 1}, belongs with the row above.")
            above = name = self._first_spelling(name, number)
            if "parent" in values:
                values["parent"] = self._first_spelling(values["parent"], number)
            self._add_row(number, name, values)
        self.notices += (f"A blank, as in row {row + 1}, under {meaning}." for meaning, row in self.blanks.items())
        resources = [
            {"name": role.partition(":")[2]} | ({"unit": unit} if unit else {})
            for role, unit in self.records.units.items()
        ]
        raw: Raw = {"study": self.plan.study, "resources": resources}
        if self.is_refit:
            has_costs = {"failure_cost", "energy_cost_per_year"} <= self.column.keys()
            raw |= {
                "goal": {"objective": "max_savings" if has_costs else "max_score"},
                "components": list(self.owners.values()),
            }
        else:
            raw |= {"goal": {"objective": OBJECTIVES[self.plan.study][0]}, "system": self._system()}
        if self.faults:
            raise InputError(*self.faults)
        if not self.owners:
            raise InputError("the table has no rows with parts below its header")
        try:
            return Project.from_dict(raw)
        except InputError as error:
            raise InputError(*(self._in_the_table(raw, fault) for fault in error.faults)) from None

    def _first_spelling(self, name: str, row: int) -> str:
        """Or a "PUMP" below a "Pump" would be a second block in series, not an alternative."""
        if "arrangement" in self.column:  # an exported table, whose names are exact
            return name
        first = self.spellings.setdefault(
            " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip("."), name
        )
        if first != name and len(self.notices) < _MOST_NOTICES:
            self.notices.append(f'Row {row + 1}: "{name}" is taken to be "{first}".')
        return first

    def _check_columns(self) -> None:
        roles = [column.role for column in self.plan.columns if column.role]
        headers = ", ".join(f'"{column.header}"' for column in self.plan.columns[:12] if column.header)
        if len(set(roles)) < len(roles):
            raise InputError("two columns are set to become the same thing")
        if not self.column.keys() & {"block", "part"}:
            raise InputError(f"no column names the parts: head one Block or Part. The header is {headers or 'empty'}")
        if not self.column.keys() & set(_LIVES) and not self.plan.allow_blanks:
            raise InputError(f"no column is headed Reliability, MTBF, FIT or Failure rate. There are {headers}")
        if left_out := [f'"{column.header}"' for column in self.plan.columns if column.header and not column.role]:
            self.notices.append(f"Left out: the column{'s' * (len(left_out) > 1)} {', '.join(left_out)}.")
        if len(lives := [role for role in _LIVES if role in self.column]) > 1:
            first = self.plan.columns[self.column[lives[0]]].header
            self.notices.append(
                f'Several columns give a reliability. Where a row has more than one, "{first}" comes first.'
            )

    def _add_row(self, number: int, name: str, values: Raw) -> None:
        owner = self.owners.setdefault(name, {"name": name})
        self.sources.setdefault((id(owner), "name"), (number, "block" if "block" in self.column else "part"))
        settings = _COMPONENT_SETTINGS if self.is_refit else _BLOCK_SETTINGS
        for role in (role for role in settings if role in values and not (role == "mtbf" and "rate" in values)):
            key = _KEYS.get(role, role)
            row, _ = self.sources.setdefault((id(owner), key), (number, role))
            if owner.setdefault(key, values[role]) != values[role]:
                self._refuse(number, role, f'differs from row {row + 1}, and "{name}" can have only one')
        own = {role: value for role, value in values.items() if role not in (*settings, "block")}
        if self.is_refit:
            self._require(number, ["rate" if "rate" in self.column else "mtbf"] * ("failures_per_year" not in owner))
            self._require(number, [role for role in ("failure_cost", "energy_cost_per_year") if role not in owner])
        if own.keys() - {"notes"} and (own.keys() != {"part"} or "block" in self.column or name not in self.parents):
            owner.setdefault(self.items, []).append(self._item(number, name, own))

    def _item(self, number: int, name: str, values: Raw) -> Raw:
        item: Raw = {"name": values.get("part", name)}
        life = next((role for role in _LIVES if role in values), None)
        for role in (
            life,
            "mttr",
            "lead_hours",
            "repair_cost",
            "capacity",
            "excluded",
            "new_rate",
            "energy_saving",
            "notes",
        ):
            if role in values:
                key = "reliability" if role == life else _KEYS.get(role, role)
                item[key], self.sources[id(item), key] = values[role], (number, role)
        self.sources[id(item), "name"] = number, "part" if "part" in self.column else "block"
        if data := {role.partition(":")[2]: value for role, value in values.items() if ":" in role}:
            item["data"] = data
        self.sources |= {(id(data), role.partition(":")[2]): (number, role) for role in values if ":" in role}
        needed = [role for role in self.column if ":" in role or role == "part"]
        if life is None and not self.is_refit:
            needed += [role for role in _LIVES if role in self.column][:1]
        if self.plan.study == "availability":
            needed.append("mttr")
            for role, meaning in _IF_BLANK.items():
                if role in self.column and role not in values and "arrangement" not in self.column:
                    self.blanks.setdefault(f'"{self.plan.columns[self.column[role]].header}" {meaning}', number)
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
                self.owners.setdefault(owner["parent"], {"name": owner["parent"]}).setdefault("blocks", []).append(
                    owner
                )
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
                self._require(self.sources[id(owner), "name"][0], [role for role in _LIVES if role in self.column][:1])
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
        self.faults.append(self.plan.fault(row, self.column[role], cause))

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
        return self.plan.fault(source[0], self.column[source[1]], fault.cause) if source else fault
