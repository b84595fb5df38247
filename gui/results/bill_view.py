"""The bill of materials, in which a count can be changed."""

from typing import Any

from PySide6.QtCore import QAbstractItemModel, Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QSpinBox, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from core.model.project import Block
from core.problem.result import Line
from core.report.content.bill import PART_COLUMN, STOCK_COLUMN, UNITS_COLUMN, Bill
from core.report.content.studies import presentation
from core.report.document import Table
from gui.jobs.solving import Answer
from gui.widgets import theme
from gui.widgets.controls import tip
from gui.widgets.items import Index, Role
from gui.widgets.table_view import TableModel, TableView


class _BillModel(TableModel):
    bill: Bill | None = None

    def source(self, index: Index) -> tuple[Block, Line | None] | None:
        """Gives the block and the line behind a cell that can be changed, and None for any other cell."""
        source = self.bill.sources[index.row()] if self.bill else None
        if index.column() == STOCK_COLUMN and source:
            return source if source[1] and source[1].stock is not None and len(source[0].stocks) > 1 else None
        return source if index.column() == UNITS_COLUMN else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if self.source(index) else Qt.ItemFlag.NoItemFlags)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.BackgroundRole and self.source(index):
            return theme.colour("panel")
        if role == Role.ToolTipRole and self.source(index):
            return tip("Click to try another count. The figures follow, and the project stays as it is.")
        return super().data(index, role)


class _CountDelegate(QStyledItemDelegate):
    def __init__(self, view: "BillView") -> None:
        super().__init__(view)
        self.view = view

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        source = self.view.counts.source(index)
        assert source
        block = source[0]
        counts = range(0 if block.may_be_empty or block.mix else block.fewest_units, block.most_units + 1)
        counts = block.stocks if index.column() == STOCK_COLUMN else block.copy_counts or counts
        spin = QSpinBox(parent, minimum=counts.start, maximum=counts.stop - 1)
        spin.setAccessibleName(self.view.content.table.headers[index.column()])
        spin.setKeyboardTracking(False)
        self.setEditorData(spin, index)
        spin.valueChanged.connect(lambda: self.commitData.emit(spin))
        return spin

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QSpinBox) and (source := self.view.counts.source(index)) and not editor.hasFocus():
            editor.setValue(getattr(source[1], _key(index), 0))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QSpinBox) and (source := self.view.counts.source(index)):
            editor.interpretText()
            block, line = source
            part = line.part if line else next((part.name for part in block.candidates), None)
            self.view.count_changed.emit(block.name, part or "", _key(index), editor.value())


def _key(index: Index) -> str:
    return "stock" if index.column() == STOCK_COLUMN else "count"


class BillView(TableView):
    count_changed = Signal(str, str, str, int)  # the block, its part if it has any, the line's key and its value

    def __init__(self) -> None:
        self.counts = _BillModel()
        super().__init__(self.counts)
        self.setItemDelegate(_CountDelegate(self))
        self.setEditTriggers(QAbstractItemView.EditTrigger.EditKeyPressed | QAbstractItemView.EditTrigger.AnyKeyPressed)
        self.clicked.connect(lambda index: self.edit(index) if self.counts.source(index) else None)

    def show_answer(self, answer: Answer | None) -> None:
        self.counts.bill = answer.bill if answer else None
        if answer is None or not answer.result.has_design:
            self.show_table(Table("Bill of materials", [], []))
            return
        self.showColumn(PART_COLUMN)  # or it would not be measured
        self.show_table(answer.bill.table if answer.bill else presentation(answer.project).design_table(answer.result))
        rows = answer.bill.table.rows[:-1] if answer.bill else []
        self.setColumnHidden(PART_COLUMN, bool(rows) and all(row[PART_COLUMN].text == row[0].text for row in rows))
        self.setColumnWidth(UNITS_COLUMN, max(self.columnWidth(UNITS_COLUMN), 52))
