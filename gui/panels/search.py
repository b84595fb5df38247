"""Finds a block by its name, or by that of a part in it."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent

from gui.document.document import Document
from gui.document.draft import SYSTEM, walk_blocks
from gui.widgets.controls import Field, described


class SearchField(Field):
    left = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(placeholderText="Find a block")
        self.document = document
        described(self, "Find", "Finds a block by its name or a part's (Ctrl+F). Enter goes to the next.")
        self.setMinimumWidth(90)
        self.setMaximumWidth(150)
        self.textEdited.connect(lambda: self._find(onwards=False))
        self.returnPressed.connect(lambda: self._find(onwards=True))
        document.replaced.connect(self.clear)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.clear()
            self.left.emit()
        else:
            super().keyPressEvent(event)

    def _find(self, onwards: bool) -> None:
        document, words = self.document, self.text().strip().casefold()
        if not words:
            return
        ranked = []
        for place, block in walk_blocks(document.draft):
            name, *parts = (each.get("name", "").casefold() for each in (block, *block.get("parts", ())))
            if place != SYSTEM and any(words in each for each in (name, *parts)):
                ranked.append(((name != words, words not in name), place))
        found = [place for _, place in sorted(ranked, key=lambda each: each[0])]
        if not found:
            document.remarked.emit(f"No block or part has “{self.text().strip()}” in its name.")
            return
        here = next((number for number, place in enumerate(found) if place in document.selection.blocks), -1)
        number = (here + 1) % len(found) if onwards else 0
        document.selection.reveal(document.draft, found[number])
        document.selection.choose([found[number]])
        if onwards and len(found) == 1:
            self.left.emit()
        advice = " Enter goes to the next." if len(found) > 1 else ""
        document.remarked.emit(f"Found {number + 1} of {len(found)}.{advice}")
