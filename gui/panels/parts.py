"""The selected block's parts: a list of them, and the data of one."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from core.model.faults import Place
from core.model.fields import Field
from core.problem.result import Line
from gui.document.document import Document
from gui.document.draft import SYSTEM, find
from gui.document.editor import Editor
from gui.document.layouts import BLOCKS
from gui.document.restructure import Change, Restructure, restructure
from gui.panels.bound import BoundForm
from gui.widgets.controls import Text, action, described, finish_typing, tool_bar, with_visible_boxes
from gui.widgets.layout import clear, column, row

_MOST_SHOWN = 4
_CAPACITY = ("capacity",)


class PartForm(BoundForm):
    """The form for one part's data. Typing in it for a block that has no part makes the first one."""

    def __init__(self, document: Document, columns: list[Field]) -> None:
        super().__init__(document)
        self.base = (*SYSTEM, "parts", 0)
        self.add(columns)

    def enter(self, editor: Editor, place: Place, text: str) -> None:
        block = find(editor.draft, self.base[:-2])
        if not block.get("parts") and text.strip():
            block["parts"] = [{"name": block["name"]} if block.get("name") else {}]
        if block.get("parts"):
            editor.enter(place, text)


class PartsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.block, self.index = SYSTEM, 0
        self.chosen: set[tuple[str, str | None]] = set()  # each block and part of the design on show
        self._columns: list[Field] = []
        self.form = PartForm(document, [])
        self.list = described(QListWidget(), "Parts", "The solver chooses among the ticked ones.")
        self.list.setPalette(with_visible_boxes(QPalette()))
        self.list.currentRowChanged.connect(self._choose)
        self.list.itemChanged.connect(self._tick)
        self.add = action(self, "Add Alternative", "Another part that could fill this block", self._add, icon="add")
        self.remove = action(self, "Delete Part", "Delete the part that is shown", self._remove, icon="delete")
        self.heading, self._holder = Text("Part", strong=True, wrap=False), column()
        tools = tool_bar("Parts", [self.add, self.remove], self.remove)
        self.setLayout(column(row(self.heading, None, tools), self.list, self._holder))

    def show_parts(self, block: Place, index: int | None = None) -> None:
        """Lists a block's parts and shows the one at `index`. With no index, the same block stays on the same part."""
        parts = find(self.document.draft, (*block, "parts")) or []
        name = find(self.document.draft, (*block, "name"))
        chosen = [(name, part.get("name")) in self.chosen for part in parts]
        if index is None:
            ranks = [(not is_chosen, bool(part.get("excluded"))) for part, is_chosen in zip(parts, chosen, strict=True)]
            index = self.index if block == self.block else ranks.index(min(ranks)) if ranks else 0
        self.block, self.index = block, max(min(index, len(parts) - 1), 0)
        asked = self.document.selection.columns
        columns = [each for each in BLOCKS.columns(self.document.project, asked) if each.of_item]
        if columns != self._columns:
            clear(self._holder)
            self._columns, self.form = columns, PartForm(self.document, columns)
            self._holder.addWidget(self.form)
            self.form.show()
        self.form.base = (*block, "parts", self.index)
        self.form.refresh()
        if _CAPACITY in self.form.fields:
            self.form.show_row(_CAPACITY, find(self.document.draft, (*block, "demand")) is not None)
        self.heading.say("Parts" if len(parts) > 1 else "Part")
        self.remove.setEnabled(bool(parts))
        self.add.setEnabled(bool(parts))
        self._list(parts, chosen)

    def mark_chosen(self, lines: Sequence[Line]) -> None:
        if (chosen := {(line.block, line.part) for line in lines}) != self.chosen:
            self.chosen = chosen
            self.show_parts(self.block)

    def _list(self, parts: list[dict[str, object]], chosen: list[bool]) -> None:
        self.list.blockSignals(True)
        while self.list.count() > len(parts):
            self.list.takeItem(len(parts))
        for number, part in enumerate(parts):
            item = self.list.item(number) or QListWidgetItem(self.list)
            font = item.font()
            font.setStrikeOut(bool(part.get("excluded")))
            item.setFont(font)
            item.setText(str(part.get("name", "(no name)")) + ("  (chosen)" if chosen[number] else ""))
            item.setCheckState(Qt.CheckState.Unchecked if part.get("excluded") else Qt.CheckState.Checked)
        self.list.setCurrentRow(self.index)
        self.list.blockSignals(False)
        self.list.setVisible(len(parts) > 1 or any(part.get("excluded") for part in parts))
        self.list.setFixedHeight(min(len(parts), _MOST_SHOWN) * max(self.list.sizeHintForRow(0), 0) + 6)

    def _choose(self, index: int) -> None:
        self.show_parts(self.block, index)
        self.document.selection.choose([self.form.base])

    def _tick(self, item: QListWidgetItem) -> None:
        is_excluded = item.checkState() == Qt.CheckState.Unchecked
        with self.document.edit("Exclude or Include") as editor:
            editor.put((*self.block, "parts", self.list.row(item), "excluded"), is_excluded or None)

    def _add(self) -> None:
        self._change("Add Part", lambda edit: edit.add_item(BLOCKS))
        self.form.fields["name",].setFocus(Qt.FocusReason.TabFocusReason)

    def _remove(self) -> None:
        self._change("Delete Part", Restructure.delete)

    def _change(self, label: str, change: Change) -> None:
        finish_typing()
        block = self.block
        if (places := restructure(self.document, label, [self.form.base], change)) is not None:
            self.document.selection.choose(places or [block])
