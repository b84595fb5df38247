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
from core.files.parts_lists.reading import Use
from core.files.parts_lists.units import Stated, is_amount, unit_title
from core.files.parts_lists.vocabulary import RESOURCES, ROLES, UNIT_IS_ASKED, UNITS, title_of
from core.files.sheets.sheet import Sheet
from core.model.fields import COMPONENT
from gui.widgets.controls import Choice, Text, described
from gui.widgets.layout import clear, column

ASKING = "Which? Pick one"
_ASKED_FOR = ("rate", "new_rate", *UNIT_IS_ASKED)  # the roles whose unit is never assumed


class ColumnMap(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.grid, self.plan = QGridLayout(), Plan.guessed(Sheet())
        self.roles: list[Choice] = []
        self.units: list[Choice] = []
        self.sources: list[Text] = []
        self.setLayout(column(self.grid, None))

    def show_plan(self, plan: Plan, own_roles: Iterable[str]) -> None:
        """Shows a row of choices for each column, which change `plan` in place.

        `own_roles` are those of the open project's resources and data.
        """
        self.plan, self.roles, self.units, self.sources = plan, [], [], []
        clear(self.grid)
        for position, title in enumerate(("Column", "First values", "Becomes", "Unit", "Unit from")):
            self.grid.addWidget(Text(title, strong=True), 0, position)
        self.grid.setColumnStretch(1, 1)
        self.grid.setVerticalSpacing(2)
        titles = {"": "(left out)"} | {role: title for role, (title, _) in ROLES[plan.study].items()}
        first_rows = plan.sheet.rows[plan.header.last_row + 1 :][:20]
        for index, each in enumerate(plan.columns):
            own = re.sub(r"\s*[(\[].*", "", each.header).lower() or f"column {index + 1}"
            amounts = [*(f"resource:{name}" for name in (*RESOURCES, own)), *own_roles, each.role]
            options = titles | {role: title_of(plan.study, role) for role in amounts if role}
            role = described(Choice(options), f"{plan.name_of(index)} becomes", "What this column becomes.")
            unit = described(Choice(), f"Unit of {each.header}", "The unit of the column's numbers.")
            role.activated.connect(partial(self._choose, index, False))
            unit.activated.connect(partial(self._choose, index, True))
            cells = [text_of(cells[index]) for cells in first_rows if len(cells) > index and cells[index] != ""]
            header = each.header[:32] + (" (hidden)" if index in plan.sheet.hidden_columns else "")
            sample = Text("  |  ".join(" ".join(cell.split())[:24] for cell in cells[:4])[:55], "quiet", wrap=False)
            self.sources.append(Text(wrap=False))
            for position, widget in enumerate((Text(header, wrap=False), sample, role, unit, self.sources[-1])):
                self.grid.addWidget(widget, index + 1, position)
            for choice in (role, unit):
                choice.setMinimumContentsLength(18)
            self.roles.append(role)
            self.units.append(unit)
        self._show_choices()

    def show_uses(self, uses: Iterable[Use]) -> None:
        """Shows the unit that each column was read in, and where that unit came from."""
        self._show_choices()
        for use in uses:
            self.sources[use.position].say(use.source, "warning" if "assumed" in use.source else "")
            role, choice = self.plan.columns[use.position].role, self.units[use.position]
            if role in ("", "unit"):
                self.roles[use.position].pick("unit")
            if not choice.currentData() and (text := use.role if role in ("", "unit") else use.unit):
                choice.setItemText(choice.currentIndex(), text)

    def ask_about(self, index: int) -> None:
        """Leaves the column's role open for the user to pick."""
        self.roles[index].setPlaceholderText(ASKING)
        self.roles[index].setCurrentIndex(-1)

    def _choose(self, index: int, is_unit: bool, _: int = 0) -> None:
        role = self.plan.columns[index].role if is_unit else self.roles[index].currentData()
        self.plan.set_role(index, role, self.units[index].currentData() if is_unit else "")
        self._show_choices()
        self.changed.emit()

    def _show_choices(self) -> None:
        for each, role, choice, source in zip(self.plan.columns, self.roles, self.units, self.sources, strict=True):
            role.pick(each.role)
            source.say("")
            units = _units_for(self.plan, each.role)
            key = each.unit if each.unit in units else ""
            if not key:
                unstated = ASKING if each.unit or each.role in _ASKED_FOR else "as the table says"
                units = {"": unstated if units else each.unit} | units
            units[key] = unit_title("", Stated(units[key], each.factor))
            choice.clear()
            choice.offer(units)
            choice.pick(key)
            choice.setEnabled(each.role in (*UNITS, "unit"))


def _units_for(plan: Plan, role: str) -> dict[str, str]:
    """Gives the units to offer for a role, or for a column of units, the columns that it could serve."""
    if role == "unit":
        served = (each for each in plan.columns if each.role in UNITS or is_amount(each.role))
        return {each.role: f'Unit of "{each.header}"' for each in served}
    return {key: unit.title for key, unit in UNITS.get(role, {}).items()}


def _key(plan: Plan) -> str:
    headers = [plan.kind.owners == COMPONENT, *(each.header for each in plan.columns)]
    return f"import/{hashlib.sha256(json.dumps(headers).encode()).hexdigest()[:24]}"


def remember(plan: Plan) -> None:
    """Saves the roles and units that the user chose. Guesses are left out, so that none comes back as a choice."""
    chosen = [[index, each.role, each.unit] for index, each in enumerate(plan.columns) if each.is_chosen]
    QSettings().setValue(_key(plan), json.dumps(chosen))


def recall(plan: Plan) -> bool:
    """Applies the choices that were stored for these headers, and tells whether there were any."""
    try:
        stored = json.loads(str(QSettings().value(_key(plan), "[]")))
        chosen = [(int(index), str(role), str(unit)) for index, role, unit in stored]
    except (ValueError, TypeError):
        return False
    for index, role, unit in chosen:
        if 0 <= index < len(plan.columns) and (":" in role or role in ("", *ROLES[plan.study])):
            plan.set_role(index, role, unit if role == "unit" or unit in UNITS.get(role, ()) else "")
    return bool(chosen)
