"""The side panel: the goal and the limits, the selected block, or the report's title block."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QTabWidget, QWidget

from gui.document.document import Document
from gui.document.draft import SYSTEM, find
from gui.panels.block import BlockForm
from gui.panels.goal import GoalForm
from gui.panels.title_block import TitleBlockForm
from gui.sheet.limits import LimitsPanel
from gui.widgets.controls import Text, described
from gui.widgets.layout import column, holding, scrolling

GOAL, BLOCK = 0, 1


class SidePanel(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__(documentMode=True, usesScrollButtons=False, elideMode=Qt.TextElideMode.ElideRight)
        self.document = document
        described(self.tabBar(), "Side panel", "")
        self.goal, self.limits = GoalForm(document), LimitsPanel(document)
        self.block, self.title_block = BlockForm(document), TitleBlockForm(document)
        for title, tooltip, widgets in (
            ("Goal and Limits", "What is wanted, and what is scarce", [self.goal, Text(), self.limits]),
            ("Block", "The selected block's parts and settings", [self.block]),
            ("Report", "The report's title block", [self.title_block]),
        ):
            self.setTabToolTip(self.addTab(scrolling(holding(column(*widgets, None, margin=8))), title), tooltip)
        for changed in (document.changed, document.selection.changed):
            changed.connect(self._name_the_block)
        document.replaced.connect(lambda: self.setCurrentIndex(GOAL))

    def offers(self, widget: QWidget) -> bool:
        """Tells whether a widget is in a tab that the user can go to."""
        pages = (self.widget(index) for index in range(self.count()) if self.isTabVisible(index))
        return self.isVisible() and any(page and page.isAncestorOf(widget) for page in pages)

    def focus(self, field: QWidget) -> None:
        for index in range(self.count()):
            if isinstance(page := self.widget(index), QScrollArea) and page.isAncestorOf(field):
                self.setCurrentIndex(index)
                field.setFocus(Qt.FocusReason.TabFocusReason)
                page.ensureWidgetVisible(field)

    def _name_the_block(self) -> None:
        place, *others = self.document.selection.blocks or [SYSTEM]
        name = find(self.document.draft, (*place, "name")) or ("System" if place == SYSTEM else "Block")
        shown = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, 105)
        self.setTabText(BLOCK, f"{len(others) + 1} blocks" if others else shown.replace("&", "&&"))
        self.setTabVisible(BLOCK, self.document.project.has_blocks)
