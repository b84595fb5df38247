"""The preview of an import: what each column becomes and in which unit, and what will be read."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QLineEdit, QSpinBox, QWidget

from core.files.parts_lists import Imported, carry_out, likeness
from core.files.parts_lists.headers import RESOURCES, ROLES, UNITS, Column
from core.files.parts_lists.reading import Plan
from core.files.sheets.sheet import Sheet
from core.model import figures
from core.model.faults import InputError
from core.model.notation import Notation
from core.model.project import Project
from core.model.quantities import Life
from core.model.readiness import all_parts, needed_keys
from core.report.document import Table
from core.report.inputs import parts_table
from core.report.words import STUDY_KINDS
from gui.document.draft import objects
from gui.results.table_view import TableView
from gui.widgets.controls import Choice, Text, check_box, described
from gui.widgets.layout import clear, column, holding, row, scrolling
from gui.widgets.prompts import ok_cancel
from gui.widgets.tab_order import set_reading_order

_ENCODINGS = {
    "": "As detected",
    "utf-8": "UTF-8",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
}
_ENCODINGS |= {"cp850": "DOS", "mac_roman": "Old Mac", "cp932": "Japanese", "gb18030": "Chinese"}
_MARKS = {"": "As the file shows", ".": "Point: 1,200.5", ",": "Comma: 1.200,5"}


class ImportDialog(QDialog):
    def __init__(
        self, parent: QWidget, read: Callable[[str | None], list[Sheet]], current: Project | None, notation: Notation
    ) -> None:
        """`read` takes an encoding. `current` is the open project, if the list could join it."""
        super().__init__(parent)
        self.setWindowTitle("Import a Parts List")
        self.resize(980, 660)
        self.read, self.current, self.notation = read, current, notation
        self.imported: Imported | None = None
        self.sheets: list[Sheet] = []
        self.sheet = described(Choice(), "Sheet", "The workbook's sheet that holds the parts.")
        self.encoding = described(Choice(_ENCODINGS), "Encoding", "Change it if accented letters look wrong.")
        self.mark = described(Choice(_MARKS), "Decimal mark", "It settles numbers such as 1,200.")
        self.blanks = check_box(
            "Leave blank cells to fill in later", "Otherwise a blank stops the import. It is never read as zero."
        )
        self.target = described(Choice(), "Import into", "A new project, or the one that is open.")
        self.mission = described(
            QLineEdit(placeholderText="a year is 8760"),
            "Mission time",
            "It turns an MTBF or a rate into a reliability.",
        )
        self.mission.setMaximumWidth(130)
        self.study = described(Choice(STUDY_KINDS), "Study", "Whether failed units are repaired.")
        self.stock = described(
            QSpinBox(maximum=99, value=2),
            "Spares on the shelf",
            "The most that the solver may stock, for each block with a lead time.",
        )
        self.stock_label = Text("Spares on the shelf, up to", wrap=False)
        self.mission_label, self.sheet_label = Text("Mission time (h)", wrap=False), Text("Sheet", wrap=False)
        self.grid, self.table, self.verdict = QGridLayout(), TableView(), Text()
        self.buttons = ok_cancel(self, "Import")
        self.roles: list[Choice] = []
        self.units: list[Choice] = []
        for choice in (self.sheet, self.encoding, self.mark, self.target, self.study):
            choice.setMinimumContentsLength(15)
        top = row(
            self.sheet_label,
            self.sheet,
            Text("Encoding", wrap=False),
            self.encoding,
            Text("Decimals", wrap=False),
            self.mark,
            self.blanks,
            None,
        )
        bottom = row(
            Text("Import into", wrap=False),
            self.target,
            self.study,
            self.mission_label,
            self.mission,
            self.stock_label,
            self.stock,
            None,
            self.buttons,
        )
        self.study.setMinimumContentsLength(19)
        columns = scrolling(holding(column(self.grid, None)))
        layout = column(top, columns, self.verdict, self.table, bottom, margin=12, spacing=8)
        layout.setStretchFactor(columns, 5)
        layout.setStretchFactor(self.table, 4)
        self.setLayout(layout)
        self.encoding.activated.connect(self._load)
        self.sheet.activated.connect(self._guess)
        for changed in (self.mark.activated, self.blanks.clicked, self.study.activated):
            changed.connect(self._preview)
        self._load()

    @property
    def adds_to_current(self) -> bool:
        return self.target.currentData() == "current"

    def focusNextPrevChild(self, forwards: bool) -> bool:
        set_reading_order(self)
        return super().focusNextPrevChild(forwards)

    def accept(self) -> None:
        if self.imported and self.stock.isVisible():
            self.imported = self.imported._replace(project=_with_stock(self.imported.project, self.stock.value()))
        is_known = self.adds_to_current and self.current is not None and self.current.mission_hours is not None
        if self.mission.isVisible() and not (self.mission.text().strip() or is_known or self.blanks.isChecked()):
            self.verdict.say(
                "An MTBF or a failure rate needs the mission time: how many hours must the system run?", "warning"
            )
            self.mission.setFocus()
            return
        if self.imported and self.mission.isVisible() and self.mission.text().strip():
            try:
                raw = self.imported.project.to_dict() | {
                    "mission_hours": self.notation.parse_number(self.mission.text())
                }
                self.imported = self.imported._replace(project=Project.from_dict(raw))
            except InputError as error:
                self.verdict.say(f"Mission time: {error.faults[0].cause}", "bad")
                return
        super().accept()

    def _load(self) -> None:
        try:
            self.sheets = self.read(self.encoding.currentData() or None) or [Sheet([])]
        except InputError as error:
            self._refuse(error)
            return
        self.sheet.offer({str(number): sheet.name or "" for number, sheet in enumerate(self.sheets)})
        self.sheet.setCurrentIndex(max(range(len(self.sheets)), key=lambda number: likeness(self.sheets[number])))
        for widget in (self.sheet, self.sheet_label):
            widget.setVisible(self.sheets[0].name is not None)
        self.encoding.setEnabled(self.sheets[0].name is None)
        self._guess()

    def _guess(self) -> None:
        current = self.current
        direct = {resource.name for resource in current.resources if resource.formula is None} if current else set()
        known = {
            key: f"{'resource' if key in direct else 'data'}:{key}" for key in (needed_keys(current) if current else ())
        }
        self.plan = plan = Plan.guessed(self.sheets[self.sheet.currentIndex()], known)
        has_blocks = plan.study != "replacement"
        self.target.offer(
            ({"current": "The open project"} if current and current.has_blocks == has_blocks else {})
            | {"new": "A new project"}
        )
        is_repaired = any(each.role == "mttr" for each in plan.columns)
        if current and (current.is_repaired or next(all_parts(current), None)):
            is_repaired = current.is_repaired
        self.study.pick("availability" if is_repaired else "redundancy")
        self.study.setVisible(has_blocks)
        clear(self.grid)
        for position, title in enumerate(("Column", "First values", "Becomes", "Unit")):
            self.grid.addWidget(Text(title, strong=True), 0, position)
        self.grid.setColumnStretch(1, 1)
        self.grid.setVerticalSpacing(2)
        self.roles, self.units = [], []
        for index, each in enumerate(plan.columns):
            own = re.sub(r"\s*[(\[].*", "", each.header).lower() or f"column {index + 1}"
            resources = dict.fromkeys(
                [
                    *(f"resource:{name}" for name in (*RESOURCES, own)),
                    *known.values(),
                    *[each.role] * (":" in each.role),
                ]
            )
            titles = {role: title for role, (title, _) in ROLES[plan.study].items()} | {
                role: role.replace(":", ": ").capitalize() for role in resources
            }
            role = described(Choice({"": "(left out)"} | titles), f"{each.header} becomes", "What this column becomes.")
            unit = described(Choice(), f"Unit of {each.header}", "The unit of the column's numbers.")
            for choice in (role, unit):
                choice.setMinimumContentsLength(18)
            role.pick(each.role)
            role.activated.connect(partial(self._set_role, index))
            unit.activated.connect(partial(self._set_unit, index))
            cells = [
                str(cells[index]).removesuffix(".0")
                for cells in plan.sheet.rows[plan.header_row + 1 :][:20]
                if len(cells) > index and cells[index] != ""
            ]
            for position, widget in enumerate(
                (
                    Text(each.header[:32], wrap=False),
                    Text("  |  ".join(cells[:4])[:55], "quiet", wrap=False),
                    role,
                    unit,
                )
            ):
                self.grid.addWidget(widget, index + 1, position)
            self.roles.append(role)
            self.units.append(unit)
            self._show_unit(index)
        self._preview()

    def _set_role(self, index: int, _: int = 0) -> None:
        header = self.plan.columns[index].header
        written = re.search(r"[(\[](.*)[)\]]", header)
        role = self.roles[index].currentData()
        self.plan.columns[index] = Column(header, role, written[1] if written and ":" in role else "")
        self._show_unit(index)
        self._preview()

    def _set_unit(self, index: int, _: int = 0) -> None:
        self.plan.columns[index] = replace(self.plan.columns[index], unit=self.units[index].currentData())
        self._preview()

    def _show_unit(self, index: int) -> None:
        each, choice = self.plan.columns[index], self.units[index]
        units = {key: title for key, (title, _) in UNITS.get(each.role, {}).items()}
        unstated = {
            **dict.fromkeys(("mtbf", "mttr", "changeover_hours"), "hours"),
            "lead_hours": "Which? Pick one",
            "age_years": "years",
            "rate": "Which? Pick one",
            "new_rate": "Which? Pick one",
        }.get(each.role, "as the values show")
        choice.clear()
        choice.offer(({} if each.unit in units else {each.unit: each.unit or unstated * bool(units)}) | units)
        choice.pick(each.unit)
        choice.setEnabled(bool(units))

    def _preview(self) -> None:
        if not self.sheets:
            return
        if self.plan.study != "replacement":
            self.plan.study = self.study.currentData()
        try:
            self.imported = carry_out(
                replace(self.plan, decimal_mark=self.mark.currentData() or None, allow_blanks=self.blanks.isChecked())
            )
        except InputError as error:
            self._refuse(error)
            return
        project, notices = self.imported
        parts = list(all_parts(project))
        self.verdict.say(
            " ".join(
                [f"{figures.plural(len(parts), 'part')} will be read, as below.", *map(_without_flags, notices[:4])]
            ),
            "good",
        )
        self.table.show_table(parts_table(project))
        lives = [life for part in parts if (life := getattr(part, "reliability", None)) is not None]
        needs_time = any(isinstance(life, Life) != project.is_repaired for life in lives)
        roles = {each.role for each in self.plan.columns}
        for control in (self.stock, self.stock_label):
            control.setVisible(
                project.is_repaired and "lead_hours" in roles and not roles & {"max_stock", "arrangement"}
            )
        for widget in (self.mission, self.mission_label):
            widget.setVisible(needs_time)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(True)

    def _refuse(self, error: InputError) -> None:
        self.imported = None
        lines = [_without_flags(str(fault)) for fault in error.faults[:3]]
        self.verdict.say("\n".join([*lines, *["and more"] * (len(error.faults) > 3)]), "bad")
        self.table.show_table(Table("", [], []))
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(False)


def _without_flags(text: str) -> str:
    return re.sub(r" \(--[a-z-]+\)| Say so with --.*", "", text)


def _with_stock(project: Project, most: int) -> Project:
    raw = project.to_dict()
    for _, block in objects(raw):
        if not block.get("mix") and any(part.get("lead_hours") for part in block.get("parts", ())):
            block["max_stock"] = max(most, block.get("min_stock", 0))
    return Project.from_dict(raw)
