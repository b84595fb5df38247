"""The bill of materials, in which a count can be changed."""

from typing import Any

from PySide6.QtCore import QAbstractItemModel, Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QSpinBox, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from core.model.project import Block
from core.problem.result import Line
from core.report.bill import UNITS_COLUMN
from gui import theme
from gui.results.table_view import TableModel, TableView
from gui.widgets.controls import tip
from gui.widgets.items import Index, Role


class _BillModel(TableModel):
    sources: list[tuple[Block, Line | None] | None]

    def source(self, index: Index) -> tuple[Block, Line | None] | None:
        return self.sources[index.row()] if index.column() == UNITS_COLUMN and self.sources else None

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
        source = self.view.bill.source(index)
        assert source
        block = source[0]
        spin = QSpinBox(
            parent, minimum=0 if block.may_be_empty or block.mix else block.fewest_units, maximum=block.most_units
        )
        spin.setAccessibleName("Units")
        spin.setKeyboardTracking(False)
        self.setEditorData(spin, index)
        spin.valueChanged.connect(lambda: self.commitData.emit(spin))
        return spin

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QSpinBox) and (source := self.view.bill.source(index)) and not editor.hasFocus():
            editor.setValue(source[1].count if source[1] else 0)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QSpinBox) and (source := self.view.bill.source(index)):
            editor.interpretText()
            self.view.count_changed.emit(
                source[0].name, (source[1].part if source[1] else source[0].parts[0].name), editor.value()
            )


class BillView(TableView):
    count_changed = Signal(str, str, int)  # the block, the part and the count

    def __init__(self) -> None:
        self.bill = _BillModel()
        self.bill.sources = []
        super().__init__(self.bill)
        self.setItemDelegateForColumn(UNITS_COLUMN, _CountDelegate(self))
        self.setEditTriggers(QAbstractItemView.EditTrigger.EditKeyPressed | QAbstractItemView.EditTrigger.AnyKeyPressed)
        self.clicked.connect(lambda index: self.edit(index) if self.bill.source(index) else None)
