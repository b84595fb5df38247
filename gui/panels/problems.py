"""The list of what keeps the project from being solved."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from gui.document.document import Document
from gui.document.fields import in_words
from gui.widgets.controls import described, tip

_MOST_LISTED = 200
_MOST_SHOWN = 3


class ProblemList(QListWidget):
    chosen = Signal(object)  # the place

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        described(self, "Problems", "Click a problem to go to it.")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setIconSize(QSize(14, 14))
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)
        document.faults_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.clear()
        warning = self.style().standardIcon(self.style().StandardPixmap.SP_MessageBoxWarning)
        for fault in self.document.faults[:_MOST_LISTED]:
            item = QListWidgetItem(warning, in_words(fault), self)
            item.setToolTip(tip(in_words(fault)))
        height = min(self.count(), _MOST_SHOWN) * self.sizeHintForRow(0) + 2 * self.frameWidth()
        self.setFixedHeight(height if self.count() else 0)
        self.setEnabled(bool(self.count()))

    def _choose(self, item: QListWidgetItem) -> None:
        self.chosen.emit(self.document.faults[self.row(item)].place)
