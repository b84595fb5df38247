"""The report's title block."""

from PySide6.QtWidgets import QPushButton

from gui.document.document import Document
from gui.panels.bound import BoundForm
from gui.widgets.controls import Text, described

_FIELDS = {
    "organisation": ("Organisation", "Whose report it is."),
    "number": ("Document number", "It stands on every page."),
    "revision": ("Revision", "It stands on every page."),
    "author": ("Prepared by", "Who signs as its author."),
    "checker": ("Checked by", "Who signs as its checker."),
    "approver": ("Approved by", "Who signs to approve it."),
}


class TitleBlockForm(BoundForm):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form.addRow(Text("Fill in any of these, and the report gets a title block with lines to sign.", "quiet"))
        for key, (label, hint) in _FIELDS.items():
            self.line(label, ("report", key), hint)
        self.export = described(
            QPushButton("Export Report…"), "Export Report", "Write it as a PDF, a web page or a workbook"
        )
        self.form.addRow(self.export)
        self.refresh()
