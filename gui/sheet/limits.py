"""The table of resources and their limits."""

from PySide6.QtWidgets import QAbstractScrollArea, QHeaderView, QSizePolicy, QWidget

from gui.dialogs.formula import FormulaDialog
from gui.document.document import Document
from gui.document.layouts import RESOURCES
from gui.sheet.actions import SheetActions
from gui.sheet.model import SheetModel
from gui.sheet.view import SheetView
from gui.widgets.controls import Text, action, described, finish_typing, tool_bar
from gui.widgets.layout import column
from gui.widgets.prompts import accepted

_TITLE = "Resources and limits"


class LimitsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        view = SheetView(SheetModel(document, lambda _: RESOURCES))
        self.view = described(view, _TITLE, "What is scarce, and how much of it there is.")
        self.view.setSizeAdjustPolicy(QAbstractScrollArea.SizeAdjustPolicy.AdjustToContents)
        self.view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.view.horizontalHeader().setSectionResizeMode(2, QHeaderView.ResizeMode.Stretch)
        self.commands = SheetActions(self.view)
        self.formula = action(self, "Formula…", "Work out this resource's use by a formula", self.edit_formula)
        self.view.addAction(self.formula)
        self.formulas = Text(tone="quiet")
        tools = tool_bar(_TITLE, [self.commands.add_owner, self.formula, self.commands.delete], self.commands.delete)
        self.setLayout(column(Text(_TITLE, strong=True), self.view, tools, self.formulas))
        document.changed.connect(self._refresh)
        self._refresh()

    def edit_formula(self) -> None:
        finish_typing()
        index = min(max(self.view.currentIndex().row(), 0), len(self.document.project.resources) - 1)
        dialog = FormulaDialog(self, self.document, index)
        if accepted(dialog):
            with self.document.edit("Formula") as editor:
                editor.enter(("resources", index, "formula"), dialog.text)

    def _refresh(self) -> None:
        resources = self.document.project.resources
        self.formula.setEnabled(bool(resources))
        self.formulas.say("\n".join(f"{each.name} = {each.formula}" for each in resources if each.formula))
        self.formulas.setVisible(bool(self.formulas.text()))
        self.view.updateGeometry()
