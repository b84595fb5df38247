"""The report's title block."""

from PySide6.QtWidgets import QPushButton

from core.model.fields import REPORT, fields_on
from gui.document.document import Document
from gui.panels.bound import BoundForm
from gui.widgets.controls import Text, described


class TitleBlockForm(BoundForm):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form.addRow(Text("Fill in any of these, and the report gets a title block with lines to sign.", "quiet"))
        self.add(fields_on(REPORT))
        hint = "Write it as a PDF, a web page or a workbook"
        self.export = described(QPushButton("Export Report…"), "Export Report", hint)
        self.form.addRow(self.export)
        self.refresh()
