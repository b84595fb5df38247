"""The middle of the project's page: the table, the diagram or both, under one row of tools."""

from functools import partial

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QApplication, QSizePolicy, QStackedWidget, QWidget

from gui.diagram.pane import DiagramPane
from gui.document.layouts import layout_of
from gui.jobs.solving import Solving
from gui.panels.offers import OfferBar
from gui.panels.problems import ProblemList
from gui.panels.search import SearchField
from gui.sheet.actions import SheetActions
from gui.sheet.following import Following
from gui.sheet.model import SheetModel
from gui.sheet.view import SheetView
from gui.widgets.controls import action, described, finish_typing, tool_bar
from gui.widgets.layout import ACROSS, column, row, splitter

_MODES = {"table": "&Table", "diagram": "D&iagram", "both": "&Both"}
_ROOM_FOR_BOTH = 1700


class Centre(QWidget):
    changed = Signal()  # what it shows, or which of the two is being worked in

    def __init__(self, solving: Solving) -> None:
        super().__init__()
        self.document = document = solving.document
        hint = "Type or paste here, as in a spreadsheet. F6 goes on to the next pane."
        self.table = described(SheetView(SheetModel(document, layout_of)), "Components", hint)
        self.rows, self.diagram = SheetActions(self.table), DiagramPane(solving)
        Following(self.table)
        heads = self.table.horizontalHeader()
        heads.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        heads.customContextMenuRequested.connect(lambda at: self.rows.columns.popup(heads.mapToGlobal(at)))
        self.search, self.offers, self.problems = SearchField(document), OfferBar(document), ProblemList(document)
        self.modes, self._mode_group = dict[str, QAction](), QActionGroup(self)
        for number, (name, title) in enumerate(_MODES.items(), start=1):
            tooltip = "Show the table and the diagram side by side" if name == "both" else f"Show the {name}"
            self.modes[name] = action(self, title, tooltip, partial(self.choose, name), f"Ctrl+{number}", checked=False)
            self._mode_group.addAction(self.modes[name])
        self.switch, self._tools = tool_bar("View", [*self.modes.values(), None]), QStackedWidget()
        self._tools.addWidget(self.rows.tools())
        self._tools.addWidget(self.diagram.tools())
        self._tools.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.header = row(self.switch, self._tools, self.search, spacing=2, grow=self._tools)
        sides = splitter(ACROSS, (self.table, 1000), (self.diagram, 1000))
        self.setLayout(layout := column(self.header, sides, self.offers, self.problems, spacing=2, grow=sides))
        # At once, or a list of problems that grows would cost a second paint; but nothing may move under a click.
        document.changed.connect(lambda: QApplication.mouseButtons() or layout.activate())

        usual = "both" if self.screen().availableSize().width() >= _ROOM_FOR_BOTH else "diagram"
        self._mode = str(QSettings().value("layout/centre", usual))
        self._mode = self._mode if self._mode in _MODES else usual
        self.working_view: QWidget = self.table
        document.replaced.connect(self._show_mode)
        document.selection.columns_changed.connect(lambda: self.choose("table") if self.mode == "diagram" else None)
        self.search.left.connect(lambda: self.working_view.setFocus())
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._follow_focus)
        self._show_mode()

    @property
    def mode(self) -> str:
        return self._mode if self.document.project.has_blocks else "table"

    @property
    def commands(self) -> list[QAction]:
        return self.rows.all if self.working_view is self.table else self.diagram.commands

    def choose(self, mode: str) -> None:
        finish_typing()
        self._mode = mode
        QSettings().setValue("layout/centre", mode)
        self._show_mode()
        self.working_view.setFocus()

    def find_block(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _show_mode(self) -> None:
        mode = self.mode
        self.modes[mode].setChecked(True)
        for offer in (self._mode_group.setEnabled, self.switch.setVisible, self.search.setVisible):
            offer(self.document.project.has_blocks)
        self.table.setVisible(mode != "diagram")
        self.diagram.setVisible(mode != "table")
        self._work_in({"table": self.table, "diagram": self.diagram}.get(mode, self.working_view))

    def _follow_focus(self, _: QWidget | None, focused: QWidget | None) -> None:
        for view in (self.table, self.diagram):
            if focused and view.isAncestorOf(focused) and view is not self.working_view and view.isVisible():
                self._work_in(view)

    def _work_in(self, view: QWidget) -> None:
        self.working_view = view
        self._tools.setCurrentIndex(view is self.diagram)
        self.changed.emit()
