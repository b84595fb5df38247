"""The open project's page: the goal, the table, the selected block and the answer."""

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from core.model.faults import Place
from gui.document.draft import objects
from gui.document.layouts import layout_of
from gui.jobs.solving import Solving
from gui.panels.block import BlockForm
from gui.panels.goal import GoalForm
from gui.panels.problems import ProblemList
from gui.results.result_panel import ResultPanel
from gui.results.tabs import ResultTabs
from gui.sheet.actions import SheetActions
from gui.sheet.limits import LimitsPanel
from gui.sheet.model import SheetModel
from gui.sheet.view import SheetView
from gui.widgets.controls import Text, described, tool_bar
from gui.widgets.layout import column, holding, scrolling


class Workspace(QWidget):
    def __init__(self, solving: Solving) -> None:
        super().__init__()
        self.document = document = solving.document
        self.goal, self.limits = GoalForm(document), LimitsPanel(document)
        self.table = described(
            SheetView(SheetModel(document, layout_of)),
            "Components",
            "Type or paste here, as in a spreadsheet. F6 goes on to the next pane.",
        )
        self.commands = commands = SheetActions(self.table)
        self.problems, self.block = ProblemList(document), BlockForm(document)
        self.result, self.tabs = ResultPanel(solving), ResultTabs(solving)

        icon_only = [commands.delete, *commands.moves, *commands.tree[2:]]
        buttons = [
            commands.add_owner,
            commands.add_item,
            commands.form,
            None,
            *commands.tree,
            *commands.moves,
            commands.delete,
        ]
        table = holding(column(tool_bar("Table", buttons, *icon_only), self.table, self.problems, spacing=2))
        self.side = scrolling(
            holding(column(Text("Goal", strong=True), self.goal, Text(), self.limits, None, margin=8))
        )
        self.settings = scrolling(holding(column(self.block, None, margin=8)))
        self.splitters: dict[str, QSplitter] = {}
        across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        self.inputs = self._split("inputs", across, (table, 815), (self.settings, 250))
        outputs = self._split("outputs", across, (scrolling(self.result), 652), (self.tabs, 398))
        main = self._split("main", down, (self.inputs, 290), (outputs, 370))
        self.setLayout(column(self._split("page", across, (self.side, 310), (main, 1050))))
        for splitter, stretches in {"inputs": (1, 0), "page": (0, 1)}.items():
            for index, stretch in enumerate(stretches):
                self.splitters[splitter].setStretchFactor(index, stretch)

        self.table.selectionModel().currentChanged.connect(self._follow_table)
        self.tabs.diagram.block_clicked.connect(self._select_block)
        self.problems.chosen.connect(self.go_to)
        solving.refused.connect(self.go_to)
        document.changed.connect(self._follow_table)

    def go_to(self, place: Place) -> None:
        if field := self.goal.fields.get(place):
            field.setFocus()
        elif place:
            view = self.limits.view if place[0] == "resources" else self.table
            view.sheet.expand_all()
            view.go_to([place])
            if place in (("system",), ("components",)) and len(view.sheet.rows) <= 2:
                view.setCurrentIndex(view.sheet.index(len(view.sheet.rows) - 1, 0))
            setting = self.block.fields.get(place[len(self.block.base) :]) if view is self.table else None
            (setting or view).setFocus()

    def focus_next_pane(self) -> None:
        starts: dict[QWidget, QWidget | None] = {
            self.goal: self.goal.fields["goal", "objective"],
            self.limits: self.limits.view,
            self.table: self.table,
            self.block: next((field for field in self.block.fields.values() if field.isVisible()), None),
            self.result: self.result.bill,
            self.tabs: self.tabs,
        }
        panes = [(pane, start) for pane, start in starts.items() if start and start.isVisible() and start.isEnabled()]
        focused = self.focusWidget()
        here = next((index for index, (pane, _) in enumerate(panes) if focused and pane.isAncestorOf(focused)), -1)
        panes[(here + 1) % len(panes)][1].setFocus(Qt.FocusReason.TabFocusReason)
        self.window().setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)  # or the style draws no focus

    def enlarge_pictures(self, enlarged: bool) -> None:
        for widget in (self.side, self.inputs, self.splitters["outputs"].widget(0)):
            if widget:
                widget.setVisible(not enlarged)

    def save_layout(self) -> None:
        self.enlarge_pictures(False)
        for name, splitter in self.splitters.items():
            QSettings().setValue(f"layout/{name}", splitter.saveState())

    def _split(self, name: str, orientation: Qt.Orientation, *panes: tuple[QWidget, int]) -> QSplitter:
        self.splitters[name] = splitter = QSplitter(orientation, childrenCollapsible=False)
        for widget, _ in panes:
            splitter.addWidget(widget)
        splitter.setSizes([size for _, size in panes])
        if isinstance(state := QSettings().value(f"layout/{name}"), QByteArray):
            splitter.restoreState(state)
        return splitter

    def _follow_table(self) -> None:
        sheet, row = self.table.sheet, self.table.currentIndex().row()
        self.settings.setVisible(sheet.layout.is_tree)
        if sheet.layout.is_tree and 0 <= row < len(sheet.rows):
            self.block.show_block(sheet.rows[row].owner or ("system",))
            self.tabs.diagram.select(sheet.owner(row).get("name", ""))

    def _select_block(self, name: str) -> None:
        places = (place for place, node in objects(self.document.draft) if node.get("name") == name)
        self.go_to(next(place for place in places if place == ("system",) or place[-2] == "blocks"))
