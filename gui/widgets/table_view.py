"""A report's table in the window."""

from collections import defaultdict
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QLocale, QSize, Qt
from PySide6.QtGui import QFocusEvent, QFont, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QHeaderView, QTableView

from core.files.cells import text_cell
from core.model import figures
from core.report.document import Table
from gui.widgets import theme
from gui.widgets.controls import described, tip
from gui.widgets.items import TOP, Index, Role

_LEAST_FOR_WORDS = 240


class TableModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.table = Table("", [], [])
        self._numeric: list[bool] = []

    def show_table(self, table: Table) -> None:
        """Shows a table. If it has the shape of the last one, the selection and the open editor stay."""
        is_alike = table.rows and (len(table.rows), table.headers) == (len(self.table.rows), self.table.headers)
        if not is_alike:
            self.beginResetModel()
        self.table, self._numeric = table, [table.is_numeric(column) for column in range(len(table.headers))]
        if is_alike:
            self.dataChanged.emit(self.index(0, 0), self.index(len(table.rows) - 1, len(table.headers) - 1))
        else:
            self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.table.headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole:
            title = self.table.headers[section]
            return title if len(title) < 10 else on_two_lines(title)
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = self.table.rows[index.row()][index.column()]
        match role:
            case Role.DisplayRole:
                return "   " * cell.indent + cell.text
            case Role.ToolTipRole:
                return tip(cell.text if cell.value is None else figures.number(cell.value, ",.15g"))
            case Role.ForegroundRole if cell.tone != "plain":
                return theme.colour(cell.tone)
            case Role.TextAlignmentRole if self._numeric[index.column()]:
                return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            case Role.FontRole if cell.strong:
                font = QFont()
                font.setBold(True)
                return font
        return None


class GridView(QTableView):
    """A table with no row headers, whose rows are all one line and so much padding high."""

    def __init__(self, model: QAbstractTableModel, padding: int) -> None:
        super().__init__(wordWrap=False)
        self.setModel(model)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + padding)
        self.horizontalHeader().setHighlightSections(False)


class TableView(GridView):
    def __init__(self, model: TableModel | None = None) -> None:
        self.content = model or TableModel()
        super().__init__(self.content, padding=5)
        self.content.setParent(self)
        self.setTabKeyNavigation(False)
        self.horizontalHeader().setResizeContentsPrecision(25)
        self.horizontalHeader().setMaximumSectionSize(60 * self.fontMetrics().horizontalAdvance("0"))

    def show_table(self, table: Table) -> None:
        described(self, table.title, "Point at a figure for all its digits. Ctrl+C copies cells.")
        self.content.show_table(table)
        self.resizeColumnsToContents()
        # The last row and one in bold have the widest figures, and may lie beyond the rows that were measured.
        bold = next((number for number, row in enumerate(table.rows) if row[0].strong), 0)
        for column in range(len(table.headers) if table.rows else 0):
            cells = (self.content.index(row, column) for row in (bold, len(table.rows) - 1))
            widths = (self.sizeHintForIndex(cell).width() for cell in cells)
            self.setColumnWidth(column, max(self.columnWidth(column), *widths) + 2)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Wraps a last column of designs in words to the room that is left for it."""
        super().resizeEvent(event)
        table, last = self.content.table, len(self.content.table.headers) - 1
        if table.results and not table.is_numeric(last):
            room = self.viewport().width() - sum(map(self.columnWidth, range(last)))
            self.setWordWrap(True)
            self.setColumnWidth(last, max(room, _LEAST_FOR_WORDS))
            self.resizeRowsToContents()

    def sizeHint(self) -> QSize:
        """Asks for the table's minimum height if it has one, or a page's wrapped text would run over the table."""
        hint = super().sizeHint()
        return QSize(hint.width(), self.minimumHeight() or hint.height())

    def height_for(self, rows: int) -> int:
        bars = self.horizontalHeader().sizeHint().height() + self.horizontalScrollBar().sizeHint().height()
        return bars + rows * self.verticalHeader().defaultSectionSize() + 2 * self.frameWidth()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason):
            self.selectionModel().select(self.currentIndex(), QItemSelectionModel.SelectionFlag.Select)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason):
            self.clearSelection()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        lines: dict[int, list[str]] = defaultdict(list)
        for index in sorted(self.selectedIndexes(), key=lambda index: (index.row(), index.column())):
            cell = self.content.table.rows[index.row()][index.column()]
            words = text_cell(" ".join(cell.text.split()))
            lines[index.row()].append(words if cell.value is None else as_copied(cell.value, self.locale()))
        QApplication.clipboard().setText("\n".join("\t".join(line) for line in lines.values()))


def as_copied(number: float, locale: QLocale) -> str:
    """Formats a number for a spreadsheet in this locale, with no group marks, which some would misread."""
    ungrouped = QLocale(locale)
    ungrouped.setNumberOptions(QLocale.NumberOption.OmitGroupSeparator)
    return ungrouped.toString(float(number), "g", 15)


def on_two_lines(title: str) -> str:
    """Breaks a column's title at the space nearest its middle, so that the column can be narrow."""
    spaces = [at for at, character in enumerate(title) if character == " "]
    at = min(spaces, key=lambda at: abs(2 * at + 1 - len(title)), default=None)
    return title if at is None else f"{title[:at]}\n{title[at + 1 :]}"
