"""The preview of an import: what each column becomes and in which unit, and what will be read."""

import re
from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLineEdit, QSpinBox, QTabWidget, QWidget

from core.files.parts_lists import carry_out, likeliest, unread
from core.files.parts_lists.plan import Plan, Question
from core.files.parts_lists.records import Imported
from core.files.parts_lists.summary import understood
from core.files.parts_lists.vocabulary import title_of
from core.files.sheets.sheet import Sheet
from core.model.faults import InputError
from core.model.notation import Notation
from core.model.places import objects
from core.model.plausibility import doubt_about_units
from core.model.project import Project
from core.model.readiness import all_parts, needed_keys
from core.model.studies import STUDIES
from core.report.content.studies import presentation
from core.report.document import Table
from core.report.drawing import Drawing
from core.report.figures.diagram import draw_diagram
from gui.dialogs.column_map import ASKING, ColumnMap, recall, remember
from gui.widgets.controls import Choice, Text, check_box, described
from gui.widgets.diagram_view import DiagramView
from gui.widgets.layout import column, holding, row, scrolling
from gui.widgets.prompts import FormDialog
from gui.widgets.tab_order import set_reading_order
from gui.widgets.table_view import TableView

_ENCODINGS = {"": "As detected", "utf-8": "UTF-8", "cp1252": "Western", "cp1250": "Central European"}
_ENCODINGS |= {"cp1251": "Cyrillic", "cp850": "DOS", "mac_roman": "Old Mac", "cp932": "Japanese", "gb18030": "Chinese"}
_GROUPS = {"": ASKING, "alternatives": "Alternatives: buy one", "required": "All required"}
_HIDDEN = {"": ASKING, "read": "Read them", "skip": "Leave them out"}
_NO_MISSION_TIME = "An MTBF or a failure rate needs the mission time: how many hours must the system run?"
_MOST_DRAWN = 600
_MARKS = {"": "As the file shows", ".": "Point: 1,200.5", ",": "Comma: 1.200,5"}


class ImportDialog(FormDialog):
    def __init__(
        self, parent: QWidget, read: Callable[[str | None], list[Sheet]], current: Project | None, notation: Notation
    ) -> None:
        """`read` takes an encoding. `current` is the open project, if the list could join it."""
        super().__init__(parent, "Import a Parts List", ok_text="Import")
        self.resize(1080, 690)
        self.read, self.current, self.notation = read, current, notation
        self.imported: Imported | None = None
        self.sheets: list[Sheet] = []
        self.sheet = described(Choice(), "Sheet", "The workbook's sheet that holds the parts.")
        self.encoding = described(Choice(_ENCODINGS), "Encoding", "Change it if accented letters look wrong.")
        self.mark = described(Choice(_MARKS), "Decimal mark", "It settles numbers such as 1,200.")
        hint = "Otherwise a blank stops the import. It is never read as zero."
        self.blanks = check_box("Leave blank cells to fill in later", hint)
        self.target = described(Choice(), "Import into", "A new project, or the one that is open.")
        hint = "It turns an MTBF or a rate into a reliability."
        self.mission = described(QLineEdit(placeholderText="8760, or 7 years"), "Mission time", hint)
        self.mission.setMaximumWidth(130)
        self.study = described(Choice(), "Study", "Whether failed units are repaired.")
        hint = "The most that the solver may stock, for each block with a lead time."
        self.stock = described(QSpinBox(maximum=99, value=2), "Spares on the shelf", hint)
        self.stock_row = _labelled("Spares on the shelf, up to", self.stock)
        self.mission_row, self.sheet_row = _labelled("Mission time (h)", self.mission), _labelled("Sheet", self.sheet)
        self.groups = described(Choice(_GROUPS), "Rows that share a block", "Is one of them bought, or are all needed?")
        self.hidden = described(Choice(_HIDDEN), "Hidden rows", "What becomes of the rows that the workbook hides.")
        self.questions = {
            self.groups: _labelled("Rows that share a block are", self.groups, strong=True),
            self.hidden: _labelled("Hidden rows", self.hidden, strong=True),
        }
        self.map, self.table, self.verdict, self.notices = ColumnMap(), TableView(), Text(), Text(tone="warning")
        self.diagram, self.views = DiagramView(self._drawing), QTabWidget()
        self.views.addTab(self.diagram, "Diagram")
        self.views.addTab(self.table, "Parts")
        self.is_recalled = False
        for choice in (self.sheet, self.encoding, self.mark, self.target, self.study, *self.questions):
            choice.setMinimumContentsLength(19 if choice in (self.study, self.groups) else 15)
        reading = _labelled("Encoding", self.encoding), _labelled("Decimals", self.mark)
        top = row(self.sheet_row, *reading, self.blanks, None)
        target = _labelled("Import into", self.target)
        bottom = row(target, self.study, self.mission_row, self.stock_row, None, self.buttons)
        self.columns, asked = scrolling(self.map), row(*self.questions.values(), None)
        said = scrolling(holding(column(self.verdict, self.notices, None, spacing=8)))
        said.setFixedWidth(340)
        outcome = row(said, self.views)
        layout = column(top, self.columns, asked, outcome, bottom, margin=12, spacing=8)
        layout.setStretchFactor(self.columns, 4)
        layout.setStretchFactor(outcome, 6)
        self.setLayout(layout)
        self.encoding.activated.connect(self._load)
        self.sheet.activated.connect(self._guess)
        self.views.currentChanged.connect(lambda: self.diagram.refresh())
        for choice in (self.mark, self.study, *self.questions):
            choice.activated.connect(self._preview)
        for changed in (self.blanks.clicked, self.map.changed):
            changed.connect(self._preview)
        self._load()

    @property
    def adds_to_current(self) -> bool:
        return self.target.currentData() == "current"

    def focusNextPrevChild(self, forwards: bool) -> bool:
        set_reading_order(self)
        return super().focusNextPrevChild(forwards)

    def accept(self) -> None:
        if unanswered := [each for each in self.questions if each.isVisible() and not each.currentData()]:
            return self._ask_for(unanswered[0], f"{unanswered[0].accessibleName()}: pick what becomes of them.")
        is_known = self.adds_to_current and self.current is not None and self.current.mission_hours is not None
        if self.mission.isVisible() and not (self.mission.text().strip() or is_known or self.blanks.isChecked()):
            return self._ask_for(self.mission, _NO_MISSION_TIME)
        if self.imported:
            try:
                project = self._completed(self.imported.project)
            except InputError as error:
                return self._ask_for(self.mission, f"Mission time: {error.faults[0].cause}")
            if project.mission_hours and (doubt := doubt_about_units(project)) and doubt not in self.verdict.text():
                return self._ask_for(self.mission, f"{doubt}\n\nIf it is right, press Import again.")
            self.imported = self.imported._replace(project=project)
            remember(self.plan)
        return super().accept()

    def _ask_for(self, control: QWidget, text: str) -> None:
        self.verdict.say(text, "warning")
        control.setFocus()

    def _completed(self, project: Project) -> Project:
        """Adds the mission time and the most spares, where the dialog asks for them."""
        raw = project.to_dict()
        if self.mission.isVisible() and self.mission.text().strip():
            raw["mission_hours"] = self.notation.parse_time(self.mission.text())
        for _, block in objects(raw) if self.stock.isVisible() else ():
            if not block.get("mix") and any(part.get("lead_hours") for part in block.get("parts", ())):
                block["max_stock"] = max(self.stock.value(), block.get("min_stock", 0))
        return Project.from_dict(raw)

    def _load(self) -> None:
        try:
            self.sheets = self.read(self.encoding.currentData() or None) or [Sheet([])]
        except InputError as error:
            self._refuse(error)
            return
        self.sheet.offer({str(number): sheet.name or "" for number, sheet in enumerate(self.sheets)})
        self.sheet.setCurrentIndex(self.sheets.index(likeliest(self.sheets)))
        self.sheet_row.setVisible(self.sheets[0].name is not None)
        self.encoding.setEnabled(self.sheets[0].name is None)
        self._guess()

    def _guess(self) -> None:
        current = self.current
        direct = {resource.name for resource in current.resources if resource.formula is None} if current else set()
        keys = needed_keys(current) if current else ()
        known = {key: f"{'resource' if key in direct else 'data'}:{key}" for key in keys}
        try:
            self.plan = plan = Plan.guessed(self.sheets[self.sheet.currentIndex()].in_full(), known)
        except InputError as error:
            self.plan = Plan.guessed(Sheet())
            self.map.show_plan(self.plan, ())
            self._refuse(error)
            return
        self.is_recalled = recall(plan)
        kinds = plan.kind.alternatives
        may_add = current and current.study in (plan.study, *kinds)
        self.target.offer(({"current": "The open project"} if may_add else {}) | {"new": "A new project"})
        study = max(kinds, key=lambda name: "mttr" in plan.index_of.keys() - STUDIES[name].ignored, default=plan.study)
        if current and current.study in kinds and (current.is_repaired or next(all_parts(current), None)):
            study = current.study
        self.study.offer({name: STUDIES[name].title for name in kinds})
        self.study.pick(study)
        self.study.setVisible(self.study.count() > 1)
        self.views.setTabVisible(0, bool(kinds))
        for choice in self.questions:
            choice.pick("")
        self.map.show_plan(plan, list(known.values()))
        self._preview()

    def _drawing(self, width: float) -> Drawing:
        return draw_diagram(self.imported.project, None, width) if self.imported else Drawing(1, 1, [])

    def _ask_what_is_open(self, messages: list[str]) -> None:
        """Shows the choices for groups and hidden rows where they are set, or where a message names their flag."""
        for choice, flag in ((self.groups, "--groups"), (self.hidden, "--hidden")):
            self.questions[choice].setVisible(bool(choice.currentData()) or any(flag in each for each in messages))

    def _preview(self) -> None:
        if not self.sheets or not (plan := self.plan).columns:
            return
        plan.study = self.study.currentData() or plan.study
        plan.decimal_mark, plan.allow_blanks = self.mark.currentData() or None, self.blanks.isChecked()
        plan.groups, plan.hidden = self.groups.currentData() or None, self.hidden.currentData() or None
        try:
            self.imported = carry_out(plan)
        except InputError as error:
            self._refuse(error)
            return
        project, notices = self.imported
        self.map.show_uses(self.imported.uses)
        parts = list(all_parts(project))
        self._ask_what_is_open(notices)
        recalled = ["The columns are set as they were the last time."] if self.is_recalled else []
        self.verdict.say("\n".join(understood(project)), "good")
        remarks = [*recalled, *notices, *unread(self.sheets, plan.sheet)]
        self.notices.say("\n".join(map(_without_flags, remarks)), "warning")
        self.table.show_table(presentation(project).parts_list())
        if len(parts) > _MOST_DRAWN:
            self.views.setCurrentWidget(self.table)
        self.diagram.refresh()
        lives = [life for part in parts if (life := getattr(part, "reliability", None)) is not None]
        self.mission_row.setVisible(any(map(project.kind.needs_mission_time, lives)))
        roles = plan.index_of.keys() - plan.kind.ignored
        self.stock_row.setVisible("lead_hours" in roles and "max_stock" not in roles and not plan.is_exported)
        self.ok.setEnabled(True)

    def _refuse(self, error: InputError) -> None:
        self.imported = None
        lines = [_without_flags(str(fault)) for fault in error.faults[:3]]
        self.verdict.say("\n".join([*lines, *(["and more"] if len(error.faults) > 3 else [])]), "bad")
        self.notices.say("")
        self.map.show_uses(())
        if isinstance(error, Question):
            self.map.ask_about(error.index)
            title = title_of(self.plan.study, error.role)
            self.notices.say(f'Above, pick "{title}" for the column that says so, or else "(left out)".', "warning")
            QTimer.singleShot(0, self, lambda: self.columns.ensureWidgetVisible(self.map.roles[error.index]))
        self._ask_what_is_open([str(error)])
        self.table.show_table(Table("", [], []))
        self.diagram.refresh()
        self.ok.setEnabled(False)


def _labelled(text: str, control: QWidget, strong: bool = False) -> QWidget:
    return holding(row(Text(text, strong=strong, wrap=False), control))


def _without_flags(text: str) -> str:
    return re.sub(r" \(--[a-z-]+(?: \".*\")?\)| (?:If all are needed, s|S)ay so with --.*", "", text)
