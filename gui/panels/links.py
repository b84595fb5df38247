"""A network's links as text: for each block, a menu of the blocks that it feeds."""

from collections import defaultdict
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFormLayout, QMenu, QPushButton, QSizePolicy, QWidget

from core.model.faults import Place
from gui.document.document import Document
from gui.document.draft import find
from gui.document.restructure import restructure
from gui.widgets.controls import Text, action, described


class _Chooser(QPushButton):
    """A button for a menu of blocks, whose text is cut to its width."""

    full_text = ""

    def say(self, text: str) -> None:
        self.full_text = text
        shown = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, self.width() - 30)
        self.setText(shown.replace("&", "&&"))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.say(self.full_text)


class LinksEditor(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.place: Place = ()
        self.buttons: dict[str, _Chooser] = {}
        self.form = QFormLayout(self)
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.setVerticalSpacing(2)

    @property
    def links(self) -> list[list[str]]:
        return find(self.document.draft, (*self.place, "links")) or []

    @property
    def names(self) -> list[str]:
        return [child["name"] for child in find(self.document.draft, (*self.place, "blocks")) or () if "name" in child]

    def show_network(self, place: Place) -> None:
        self.place = place
        # A link from an unknown block is listed too, so that it can be taken out.
        sources = list(dict.fromkeys(["in", *self.names, *(source for source, _ in self.links)]))
        if sources != list(self.buttons):
            while self.form.rowCount():
                taken = self.form.takeRow(0)
                for item in (taken.labelItem, taken.fieldItem):
                    if widget := item.widget():
                        widget.hide()
                        widget.deleteLater()
            self.buttons = {source: self._add_row(source) for source in sources}
        fed = defaultdict(list)
        for source, target in self.links:
            fed[source].append(target)
        for source, chooser in self.buttons.items():
            targets = ", ".join(fed[source])
            chooser.say(targets or "nothing yet")
            hint = f"{source} feeds: {targets or 'nothing'}. Tick a block to link to it."
            described(chooser, f"{source} feeds", hint)

    def toggle(self, source: str, target: str) -> None:
        link = [[source, target]]
        add = [] if link[0] in self.links else link
        restructure(self.document, "Link", [], lambda edit: edit.relink(self.place, add, link))

    def _add_row(self, source: str) -> _Chooser:
        chooser = _Chooser()
        chooser.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        menu = QMenu(chooser)
        menu.aboutToShow.connect(lambda: self._fill(menu, source))
        chooser.setMenu(menu)
        label = self.fontMetrics().elidedText(source, Qt.TextElideMode.ElideMiddle, 90)
        self.form.addRow(Text(f"{label} →", wrap=False), chooser)
        return chooser

    def _fill(self, menu: QMenu, source: str) -> None:
        menu.clear()
        linked = [target for start, target in self.links if start == source]
        offered = [*(name for name in self.names if name != source), *(["out"] if source != "in" else [])]
        for target in dict.fromkeys([*offered, *linked]):
            toggle = partial(self.toggle, source, target)
            menu.addAction(action(menu, target.replace("&", "&&"), "", toggle, checked=target in linked))
