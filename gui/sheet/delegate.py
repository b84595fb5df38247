"""Draws the tree in a table's first column, and marks wrong cells."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QRect, QSize, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPalette, QPen
from PySide6.QtWidgets import QApplication, QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui.sheet.model import SheetModel
from gui.widgets import theme
from gui.widgets.controls import Field, with_visible_boxes
from gui.widgets.items import Index

_INDENT = 14
_BACKGROUND, _SELECTED = Qt.ItemDataRole.BackgroundRole, QStyle.StateFlag.State_Selected


class _CellEditor(Field):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Up and Down leave the cell, as in a spreadsheet.
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            event.ignore()
        else:
            super().keyPressEvent(event)


class SheetDelegate(QStyledItemDelegate):
    def __init__(self, model: SheetModel, parent: QWidget) -> None:
        super().__init__(parent)
        self.model, self.view = model, parent

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = _CellEditor(parent)
        editor.setAccessibleName(self.model.columns[index.column()].title)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Fills the editor unless it has been typed in, so that a refresh of the model cannot wipe what is typed."""
        if isinstance(editor, QLineEdit) and not editor.isModified():
            super().setEditorData(editor, index)

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return super().sizeHint(option, index) + QSize(self._indent(index) + 8, 0)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        inner = QStyleOptionViewItem(option)
        if not self.view.hasFocus() and option.state & _SELECTED:  # only the place where typing goes is in full colour
            palette = inner.palette
            palette.setColor(QPalette.ColorRole.Highlight, theme.colour("rule"))
            palette.setColor(QPalette.ColorRole.HighlightedText, theme.colour("plain"))
            inner.palette = palette
        if index.column() == 1:
            inner.palette = with_visible_boxes(inner.palette)
        if indent := self._indent(index):
            if option.state & _SELECTED:
                painter.fillRect(option.rect, inner.palette.highlight())
            inner.rect = option.rect.adjusted(indent, 0, 0, 0)
        super().paint(painter, inner, index)
        if arrow := self._arrow(option.rect, index):
            inner.rect = arrow.adjusted(2, 0, -2, 0)
            closed = self.model.owner(index.row()).get("name") in self.model.selection.folded
            shapes = QStyle.PrimitiveElement
            shape = shapes.PE_IndicatorArrowRight if closed else shapes.PE_IndicatorArrowDown
            QApplication.style().drawPrimitive(shape, inner, painter)
        if (tint := self.model.data(index, _BACKGROUND)) is not None and tint == theme.colour("wrong"):
            # A frame shows even while the selection hides the tint.
            painter.save()
            painter.setPen(QPen(theme.colour("bad"), 2))
            painter.drawRect(option.rect.adjusted(1, 1, -1, -1))
            painter.restore()

    def editorEvent(self, event: QEvent, model: QAbstractItemModel, option: QStyleOptionViewItem, index: Index) -> bool:
        arrow = self._arrow(option.rect, index)
        if arrow and isinstance(event, QMouseEvent) and arrow.contains(event.position().toPoint()):
            if event.type() == QEvent.Type.MouseButtonRelease:
                self.model.toggle(index.row())
            return True
        return super().editorEvent(event, model, option, index)

    def _indent(self, index: Index) -> int:
        row = self.model.rows[index.row()]
        if index.column() or not self.model.layout.is_tree or row.owner == ("system",):
            return 0
        return _INDENT * max(row.depth, 1)

    def _arrow(self, cell: QRect, index: Index) -> QRect | None:
        indent = self._indent(index)
        if indent and not self.model.rows[index.row()].item and self.model.owner(index.row()).get("blocks"):
            return QRect(cell.left() + indent - _INDENT, cell.top(), _INDENT, cell.height())
        return None
