"""A table that takes keys as a spreadsheet does."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QMouseEvent, QShowEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QApplication, QWidget

from core.model.faults import InputError, Place
from core.model.fields import Field
from gui.sheet.clipboard import copied_text, paste_text
from gui.sheet.delegate import SheetDelegate
from gui.sheet.model import SheetModel
from gui.widgets.table_view import GridView

Hint = QAbstractItemDelegate.EndEditHint
Move = QAbstractItemView.CursorAction
_DIGITS = {"text": 15, "reliability": 15, "count": 6}  # the least width of a column, by its kind
_HELD = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


class SheetView(GridView):
    list_pasted = Signal(str)  # one with a header of its own, which the importer should read

    def __init__(self, model: SheetModel) -> None:
        super().__init__(model, padding=7)
        self.sheet = model
        self.setItemDelegate(SheetDelegate(model, self))
        self.horizontalHeader().sectionClicked.connect(lambda: self._select(self.selectedIndexes()))
        self._tabbed_from: int | None = None
        self._fitted: list[object] = []
        model.dataChanged.connect(self.fit_columns)
        model.document.replaced.connect(self._start_afresh)
        model.document.imported.connect(self._start_afresh)
        self.fit_columns()

    def fit_columns(self) -> None:
        """Widens the columns to what is typed. They shrink only when the set of columns changes."""
        if self.isHidden() and self._fitted == self.sheet.columns:
            return
        same, self._fitted = self._fitted == self.sheet.columns, list(self.sheet.columns)
        self.horizontalHeader().setResizeContentsPrecision(0 if same else 60)  # 0 is the rows in sight
        digit = self.fontMetrics().horizontalAdvance("0")
        for number, column in enumerate(self.sheet.columns):
            if same and number != self.currentIndex().column() and len(self.selectedIndexes()) < 2:
                continue
            needed = max(self.sizeHintForColumn(number), self.horizontalHeader().sectionSizeHint(number))
            least = self.columnWidth(number) if same else _DIGITS.get(column.kind, 8) * digit
            self.setColumnWidth(number, max(least, min(needed, 34 * digit)))

    def selected_places(self) -> list[Place]:
        """Gives the selected blocks or other owners, or just their items if only some of those are selected."""
        sheet, by_owner = self.sheet, dict[Place, set[int]]()
        whole = set()
        selection = self.selectionModel().selection()
        for area in map(selection.at, range(selection.count())):
            for row in sheet.rows[area.top() : area.bottom() + 1]:
                if row.owner:
                    by_owner.setdefault(row.owner, set()).add(row.item)
                    if not row.item and not sheet.columns[area.left()].of_item:
                        whole.add(row.owner)
        places: list[Place] = []
        for number, row in enumerate(sheet.rows):
            if row.owner and row.item in by_owner.get(row.owner, ()):
                owner = sheet.owner(number)
                items = len(owner.get(sheet.layout.items, ()))
                if row.owner not in whole and items and (len(by_owner[row.owner]) < items or owner.get("blocks")):
                    places.append((*row.owner, sheet.layout.items, row.item))
                elif not row.item:
                    places.append(row.owner)
        return places

    def go_to(self, places: Sequence[Place]) -> None:
        self._select([cell for place in places if (cell := self.sheet.index_of(place)).isValid()])

    def _select(self, cells: Sequence[QModelIndex]) -> None:
        if cells:
            self.setCurrentIndex(first := (self.sheet.with_values(cells) or cells)[0])
            selection = QItemSelection()
            for cell in cells:
                selection.select(cell, cell)
            self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
            self.scrollTo(first)

    def toggle_column(self, field: Field) -> None:
        """Shows a column and scrolls to it, or hides it. The selected blocks stay selected, by their cells in it."""
        rows = {cell.row() for cell in self.selectedIndexes()}
        self.sheet.selection.toggle_column(field.on, field.path)
        if field in self.sheet.columns:
            self._select([self.sheet.index(row, self.sheet.columns.index(field)) for row in sorted(rows) or [0]])

    def copy(self) -> None:
        QApplication.clipboard().setText(copied_text(self.sheet, self.selectedIndexes()))

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        try:
            if not paste_text(self.sheet, self.selectedIndexes() or [self.currentIndex()], text):
                self.list_pasted.emit(text)
        except InputError as error:
            self.sheet.document.edit_refused.emit(str(error))
        self._fitted = []
        self.fit_columns()

    def clear_cells(self) -> None:
        with self.sheet.entry("Clear") as entry:
            for cell in self.sheet.with_values(self.selectedIndexes()):
                entry.write(cell.row(), cell.column(), "")

    def fill_down(self) -> None:
        """Copies the top row of the selection into the rows below, or into a single row from the one above."""
        cells = self.sheet.with_values(self.selectedIndexes())
        if not cells:
            return
        top = min(cell.row() for cell in cells)
        source = top if any(cell.row() > top for cell in cells) else top - 1
        with self.sheet.entry("Fill Down") as entry:
            for cell in cells:
                if cell.row() > source and self.sheet.place(cell.siblingAtRow(source)):
                    entry.write(cell.row(), cell.column(), cell.siblingAtRow(source).data(Qt.ItemDataRole.EditRole))

    def event(self, event: QEvent) -> bool:
        # Each table answers these itself, whichever one the menus act on.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and self._command(event):
            event.accept()
        return super().event(event)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fitted = []
        self.fit_columns()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.sheet.refresh()
        super().changeEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_editing = self.state() == QAbstractItemView.State.EditingState
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if not is_editing:
                self._next_row()
        elif not is_editing and (command := self._command(event)):
            command()
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Says why a cell cannot be edited when a key is typed in it, where Qt would jump to another row."""
        if self.currentIndex().isValid() and (reason := self.sheet.why_fixed(self.currentIndex())):
            self.sheet.document.remarked.emit(reason)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.viewport().update()
        if not self.selectionModel().hasSelection():
            self.selectionModel().select(self.currentIndex(), QItemSelectionModel.SelectionFlag.Select)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.viewport().update()
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._hide_side_selection()

    def _hide_side_selection(self) -> None:
        """Clears a side table's selection, since two highlighted tables would hide where typing goes."""
        if not self.sheet.layout.items:
            self.clearSelection()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._tabbed_from = None
        super().mousePressEvent(event)

    def moveCursor(self, move: Move, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        here = self.currentIndex()
        if move == Move.MoveNext and here.isValid():
            self._tabbed_from = here.column() if self._tabbed_from is None else self._tabbed_from
            if (here.row() + 1, here.column() + 1) == (len(self.sheet.rows), len(self.sheet.columns)):
                return QModelIndex()  # on to the next control
        elif move != Move.MovePrevious:
            self._tabbed_from = None
        elif (here.row(), here.column()) == (0, 0):
            return QModelIndex()
        return super().moveCursor(move, modifiers)

    def commitData(self, editor: QWidget) -> None:
        """Enters what was typed into every selected cell of its column. A name goes into its own cell alone."""
        column = self.currentIndex().column()
        cells = self.sheet.with_values(cell for cell in self.selectedIndexes() if cell.column() == column)
        is_shared = self.currentIndex() in cells and self.sheet.columns[column].path != ("name",)
        if is_shared and len(cells) > 1 and editor.property("modified"):
            self.sheet.enter(cells, editor.property("text"))
        else:
            super().commitData(editor)

    def closeEditor(self, editor: QWidget, hint: Hint) -> None:
        super().closeEditor(editor, Hint.NoHint)
        if hint == Hint.SubmitModelCache:
            self._next_row()
        elif hint in (Hint.EditNextItem, Hint.EditPreviousItem):
            move = Move.MoveNext if hint == Hint.EditNextItem else Move.MovePrevious
            self.setCurrentIndex(self.moveCursor(move, Qt.KeyboardModifier.NoModifier))

    def _next_row(self) -> None:
        """Moves to the next row, back in the column where a run of Tabs began."""
        here, column, self._tabbed_from = self.currentIndex(), self._tabbed_from, None
        wrapped = column is not None and here.column() == 0
        row = min(here.row() + (not wrapped), len(self.sheet.rows) - 1)
        self.setCurrentIndex(self.sheet.index(row, here.column() if column is None else column))

    def _start_afresh(self) -> None:
        self._fitted, self._tabbed_from = [], None
        self.fit_columns()
        self.setCurrentIndex(self.sheet.index(min(self.sheet.layout.is_tree, len(self.sheet.rows) - 1), 0))
        self.scrollToTop()
        self._hide_side_selection()

    def _command(self, event: QKeyEvent) -> Callable[[], None] | None:
        # Not the standard key for Delete, which on X11 includes Ctrl+D.
        if event.key() in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete) and not event.modifiers() & _HELD:
            return self.clear_cells
        key = QKeySequence.StandardKey
        commands = {key.Copy: self.copy, key.Cut: self.cut, key.Paste: self.paste}
        return next((command for standard, command in commands.items() if event.matches(standard)), None)
