"""What each column of a parts list becomes, and in which unit. A mapping is remembered by its headers."""

import hashlib
import json
import re
from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QSettings, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from core.files.parts_lists.headers import text_of
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.vocabulary import RESOURCES, ROLES, UNITS
from gui.widgets.controls import Choice, Text, described
from gui.widgets.layout import clear, column

ASKING = "Which? Pick one"
_UNSTATED = {
    **dict.fromkeys(("mtbf", "scale", "location", "mttr", "changeover_hours"), "hours"),
    **dict.fromkeys(("lead_hours", "rate", "new_rate"), ASKING),
    "age_years": "years",
}


class ColumnMap(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.grid = QGridLayout()
        self.roles: list[Choice] = []
        self.units: list[Choice] = []
        self.setLayout(column(self.grid, None))

    def show_plan(self, plan: Plan, own_roles: Iterable[str]) -> None:
        """It changes `plan` in place. `own_roles` are those of the open project's resources and data."""
        self.plan, self.roles, self.units = plan, [], []
        clear(self.grid)
        for position, title in enumerate(("Column", "First values", "Becomes", "Unit")):
            self.grid.addWidget(Text(title, strong=True), 0, position)
        self.grid.setColumnStretch(1, 1)
        self.grid.setVerticalSpacing(2)
        titles = {"": "(left out)"} | {role: title for role, (title, _) in ROLES[plan.study].items()}
        first_rows = plan.sheet.rows[plan.header.last_row + 1 :][:20]
        for index, each in enumerate(plan.columns):
            own = re.sub(r"\s*[(\[].*", "", each.header).lower() or f"column {index + 1}"
            amounts = [
                *(f"resource:{name}" for name in (*RESOURCES, own)),
                *own_roles,
                *[each.role] * (":" in each.role),
            ]
            options = titles | {role: role.replace(":", ": ").capitalize() for role in amounts}
            role = described(Choice(options), f"{each.header} becomes", "What this column becomes.")
            unit = described(Choice(), f"Unit of {each.header}", "The unit of the column's numbers.")
            role.activated.connect(partial(self._set_role, index))
            unit.activated.connect(partial(self._set_unit, index))
            cells = [text_of(cells[index]) for cells in first_rows if len(cells) > index and cells[index] != ""]
            header = each.header[:32] + " (hidden)" * (index in plan.sheet.hidden_columns)
            sample = Text("  |  ".join(" ".join(cell.split())[:24] for cell in cells[:4])[:55], "quiet", wrap=False)
            for position, widget in enumerate((Text(header, wrap=False), sample, role, unit)):
                self.grid.addWidget(widget, index + 1, position)
            for choice in (role, unit):
                choice.setMinimumContentsLength(18)
            self.roles.append(role)
            self.units.append(unit)
        self._show_choices()

    def _set_role(self, index: int, _: int = 0) -> None:
        self.plan.set_role(index, self.roles[index].currentData())
        self._show_choices()
        self.changed.emit()

    def _set_unit(self, index: int, _: int = 0) -> None:
        self.plan.set_role(index, self.plan.columns[index].role, self.units[index].currentData())
        self._show_choices()
        self.changed.emit()

    def _show_choices(self) -> None:
        for each, role, choice in zip(self.plan.columns, self.roles, self.units, strict=True):
            role.pick(each.role)
            units = {key: unit.title for key, unit in UNITS.get(each.role, {}).items()}
            if each.unit not in units:
                unstated = ASKING if each.unit else _UNSTATED.get(each.role, "as the values show")
                units = {"": unstated if units else each.unit} | units
            key = each.unit if each.unit in units else ""
            if each.factor != 1:
                units[key] = f"× {each.factor.normalize():,f} {units[key]}"
            choice.clear()
            choice.offer(units)
            choice.pick(key)
            choice.setEnabled(each.role in UNITS)


def _key(plan: Plan) -> str:
    headers = [plan.study == "replacement", *(each.header for each in plan.columns)]
    return f"import/{hashlib.sha256(json.dumps(headers).encode()).hexdigest()[:24]}"


def remember(plan: Plan) -> None:
    QSettings().setValue(_key(plan), json.dumps([[each.role, each.unit] for each in plan.columns]))


def recall(plan: Plan) -> bool:
    """Says whether that changed the plan."""
    before = [[each.role, each.unit] for each in plan.columns]
    try:
        stored = [[str(role), str(unit)] for role, unit in json.loads(str(QSettings().value(_key(plan), "[]")))]
    except (ValueError, TypeError):
        return False
    for index, ((role, unit), guessed) in enumerate(zip(stored, before, strict=False)):
        if [role, unit] != guessed and (":" in role or role in ("", *ROLES[plan.study])):
            plan.set_role(index, role, unit if unit in UNITS.get(role, ()) else "")
    return before != [[each.role, each.unit] for each in plan.columns]
