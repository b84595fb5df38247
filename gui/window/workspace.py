"""The open project's page: the side panel, the table or the diagram, and the answer."""

from functools import partial

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtGui import QAction, QShortcut
from PySide6.QtWidgets import QSplitter, QWidget

from core.model.faults import Place
from gui.document.draft import SYSTEM, block_of, find, walk_blocks
from gui.jobs.solving import Solving
from gui.results.result_panel import ResultPanel
from gui.results.tabs import ResultTabs
from gui.widgets.layout import ACROSS, DOWN, column, scrolling, splitter
from gui.window.centre import Centre
from gui.window.side import BLOCK, GOAL, SidePanel


class Workspace(QWidget):
    def __init__(self, solving: Solving) -> None:
        super().__init__()
        self.document = document = solving.document
        self.side, self.centre = SidePanel(document), Centre(solving)
        self.table, self.diagram = self.centre.table, self.centre.diagram
        self.result, self.tabs = ResultPanel(solving), ResultTabs(solving, self.diagram.canvas.content.drawing)
        self.splitters: dict[str, QSplitter] = {}
        self._summary = scrolling(self.result)
        self._summary.setMinimumWidth(400)
        self._outputs = self._remembered("answer", splitter(ACROSS, (self._summary, 490), (self.tabs, 560)))
        main = self._remembered("work", splitter(DOWN, (self.centre, 425), (self._outputs, 245)))
        self.setLayout(column(page := self._remembered("side", splitter(ACROSS, (self.side, 310), (main, 1050)))))
        page.setStretchFactor(1, 1)
        self.side.setMinimumWidth(290)

        self.diagram.canvas.picked.connect(self._follow_pick)
        self.diagram.data_asked.connect(self._go_to_data)
        for adding in (self.diagram.edits.series, self.diagram.edits.parallel):  # to go on from one block's data
            shortcut = QShortcut(adding.shortcut(), self.side.block, partial(self._add_block, adding))
            shortcut.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.tabs.diagram.block_clicked.connect(self._select_block)
        self.centre.changed.connect(self._offer_diagram)
        self.centre.problems.chosen.connect(self.go_to)
        solving.refused.connect(self.go_to)
        solving.changed.connect(self._mark_chosen_parts)
        for changed in (document.changed, document.selection.changed):
            changed.connect(self._light_selection)
        self._offer_diagram()

    def go_to(self, place: Place) -> None:
        side, selection = self.side, self.document.selection
        if field := side.goal.fields.get(place) or side.title_block.fields.get(place):
            side.focus(field)
        elif place[:1] == ("resources",):
            side.limits.view.go_to([place])
            side.focus(side.limits.view)
        elif place[:1] == SYSTEM:
            block = block_of(place)
            selection.reveal(self.document.draft, place)
            selection.choose([place[: len(block) + 2] if "parts" in place and len(place) > len(block) + 1 else block])
            self._go_to_value(place)
        elif place:
            self._go_to_cell(place)

    def focus_next_pane(self) -> None:
        starts: dict[QWidget, QWidget] = {
            self.side.goal: self.side.goal.fields["goal", "objective"],
            self.side.limits: self.side.limits.view,
            self.side.block: self.side.block.fields["name",],
            self.table: self.table,
            self.diagram: self.diagram,
            self.tabs: self.tabs,
        }
        panes = [pane for pane in starts if pane.isVisible() or self.side.offers(pane)]
        focused = self.focusWidget()
        here = next((index for index, pane in enumerate(panes) if focused and pane.isAncestorOf(focused)), -1)
        start = starts[panes[(here + 1) % len(panes)]]
        self.side.focus(start)
        start.setFocus(Qt.FocusReason.TabFocusReason)
        self.window().setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)  # or the style draws no focus

    def enlarge(self, pane: QWidget | None) -> None:
        """Gives the whole page to the centre or to the tabs, or with None shows all panes again."""
        for widget in (self.side, self.centre, self._outputs, self._summary):
            widget.setVisible(pane is None or widget.isAncestorOf(pane))

    def save_layout(self) -> None:
        self.enlarge(None)
        for name, panes in self.splitters.items():
            QSettings().setValue(f"layout/{name}", panes.saveState())

    def _remembered(self, name: str, panes: QSplitter) -> QSplitter:
        self.splitters[name] = panes
        if isinstance(state := QSettings().value(f"layout/{name}"), QByteArray):
            panes.restoreState(state)
        return panes

    def _go_to_value(self, place: Place) -> None:
        """Moves the focus to a value: in the table if that shows it, and otherwise in the side panel."""
        sheet, field = self.table.sheet, self.side.block.field_for(place)
        is_a_cell = sheet.place(sheet.index_of(place)) in (place, (*place, "name"))
        if self.table.isVisible() and (is_a_cell or field is None):
            self._go_to_cell(place)
        elif field is None or (place == SYSTEM and not self.document.project.system.blocks):
            self.diagram.setFocus()
        else:
            self.side.focus(field)

    def _go_to_cell(self, place: Place) -> None:
        table = self.table
        table.setFocus()
        table.go_to([place])
        if place in (SYSTEM, ("components",)) and len(table.sheet.rows) <= 2:
            table.setCurrentIndex(table.sheet.index(len(table.sheet.rows) - 1, 0))

    def _add_block(self, in_diagram: QAction) -> None:
        (in_diagram if self.diagram.isVisible() else self.centre.rows.add_owner).trigger()

    def _go_to_data(self) -> None:
        if field := self.side.block.field_for(self.side.block.base):
            self.side.focus(field)

    def _mark_chosen_parts(self) -> None:
        result = self.diagram.canvas.content.result
        self.side.block.parts.mark_chosen(result.design if result else ())

    def _follow_pick(self) -> None:
        if self.diagram.canvas.link is None:
            self.side.setCurrentIndex(BLOCK if self.document.selection.places else GOAL)

    def _offer_diagram(self) -> None:
        self.tabs.offer_diagram(self.centre.mode == "table" and self.document.project.has_blocks)

    def _light_selection(self) -> None:
        document = self.document
        self.tabs.diagram.select(*(find(document.draft, (*place, "name")) for place in document.selection.blocks))

    def _select_block(self, name: str) -> None:
        self.go_to(next(place for place, block in walk_blocks(self.document.draft) if block.get("name", "") == name))
