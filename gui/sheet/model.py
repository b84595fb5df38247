"""A layout of the document, as Qt's table model."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtGui import QFont

from core.model.faults import Fault, Place
from core.model.fields import BLOCK, RESOURCE, Field, field_at
from core.model.places import kind_of, split
from core.model.project import Project
from core.report import words
from gui.document.document import Document
from gui.document.draft import find, refusal_at
from gui.document.fields import format_field, in_words
from gui.document.layouts import Layout, Row, block_at, takes, usual_value
from gui.document.meaning import meaning, remark
from gui.sheet.entry import Entry
from gui.widgets import theme
from gui.widgets.controls import tip
from gui.widgets.items import TOP, Index, Role
from gui.widgets.table_view import on_two_lines

# Made once, since Python's enums are slow and a table asks for these at every cell.
_TOOL_TIP = int(Role.ToolTipRole)
_TO_THE_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable
_TICKABLE = _EDITABLE | Qt.ItemFlag.ItemIsUserCheckable


class SheetModel(QAbstractTableModel):
    def __init__(self, document: Document, layout_of: Callable[[Project], Layout]) -> None:
        super().__init__(document)
        self.document, self._layout_of = document, layout_of
        self.selection = document.selection
        self.rows: list[Row] = []
        self.columns: list[Field] = []
        self.refresh()
        document.faults_changed.connect(self.refresh)
        self.selection.folds_changed.connect(self.refresh)
        self.selection.columns_changed.connect(self.refresh)

    def refresh(self) -> None:
        """Updates the rows and columns from the document with no reset, which would lose the selection and typing."""
        self.layout, self._cells = self._layout_of(self.document.project), dict[tuple[int, int], dict[int, Any]]()
        rows = self.layout.rows(self.document.draft, self.selection.folded)
        columns = self.layout.columns(self.document.project, self.selection.columns)
        for old, new, axis in ((self.rows, rows, "Rows"), (self.columns, columns, "Columns")):
            change = "Insert" if len(new) > len(old) else "Remove" if len(new) < len(old) else ""
            if change:
                getattr(self, f"begin{change}{axis}")(TOP, min(len(old), len(new)), max(len(old), len(new)) - 1)
            old[:] = new  # type: ignore[assignment]
            if change:
                getattr(self, f"end{change}{axis}")()
        self._cells.clear()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)
        self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(columns) - 1))

    def toggle(self, row: int) -> None:
        if name := self.owner(row).get("name"):
            self.selection.fold([name], name not in self.selection.folded)

    def owner(self, row: int) -> dict[str, Any]:
        place = self.rows[row].owner
        return (place and find(self.document.draft, place)) or {}

    def place(self, index: Index) -> Place | None:
        """Gives the place of a cell's value in the project, or None for a cell that shows no value."""
        if not index.isValid() or index.row() >= len(self.rows) or index.column() >= len(self.columns):
            return None
        row, column = self.rows[index.row()], self.columns[index.column()]
        if (row.item and not column.of_item) or not takes(self.document.draft, row.owner, column):
            return None
        return self.layout.place(row, column)

    def with_values(self, cells: Iterable[QModelIndex]) -> list[QModelIndex]:
        return [cell for cell in cells if self.place(cell)]

    def index_of(self, place: Place) -> QModelIndex:
        """Gives the cell of the value at a place, or else the name cell of the nearest object around it."""
        if not place:
            return QModelIndex()
        is_item = kind_of(place) == self.layout.items and isinstance(place[-1], int)
        wanted = (place[:-2], place[-1]) if is_item else (place, 0)
        row = next((number for number, row in enumerate(self.rows) if row[:2] == wanted), None)
        if row is not None:
            return self.index(row, [column.of_item for column in self.columns].index(is_item))
        around = self.index_of(split(place)[0])
        cells = (around.siblingAtColumn(column) for column in range(len(self.columns)))
        return next((cell for cell in cells if self.place(cell) == place), around)

    @contextmanager
    def entry(self, label: str) -> Iterator[Entry]:
        with self.document.edit(label) as editor:
            yield Entry(editor, self.layout, self.columns, self.rows, self.selection.folded)

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == Role.DisplayRole:
            return column.title if column.within else on_two_lines(column.title)
        return tip(column.hint) if role == Role.ToolTipRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid() or self.why_fixed(index):
            return _FIXED
        return _EDITABLE if self._tick(index) is None else _TICKABLE

    def why_fixed(self, index: Index) -> str:
        """Gives the reason why a cell cannot be typed in, or "" if it can."""
        row, column = self.rows[index.row()], self.columns[index.column()]
        if not takes(self.document.draft, row.owner, column):
            if column.of_group:
                return f"“{column.title}” is for a group of blocks."
            return "A group has no values of its own. Its settings are in the side panel, under its name."
        if index.column() and row.item and not column.of_item:
            noun, owner = self.layout.item_noun, self.owner(index.row()).get("name", "")
            return f"This row is another {noun} for “{owner}”. “{column.title}” goes in its first row."
        return ""

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.CheckStateRole:
            with self.document.edit("Exclude or Include") as editor:
                editor.put((*(self.place(index) or ())[:-1], "excluded"), self._tick(index) or None)
        elif value != self.data(index, Role.EditRole):
            self.enter([index], str(value))
        return True

    def enter(self, cells: Sequence[Index], text: str) -> None:
        """Writes the text into all these cells, as one edit."""
        with self.entry("Typing") as entry:
            for cell in cells:
                entry.write(cell.row(), cell.column(), text)
        if (place := self.place(cells[0])) and (sentence := remark(self.document, place, text)):
            self.document.remarked.emit(sentence)
        elif len(cells) > 1:
            self.document.remarked.emit(f"Entered in {len(cells)} rows. One Undo takes it all back.")

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == _TOOL_TIP and (place := self.place(index)):
            fault = self._fault(index, place)
            understood = meaning(self.document.project, place, find(self.document.draft, place))
            return tip(in_words(fault) if fault else understood or self.columns[index.column()].hint)
        if (key := (index.row(), index.column())) not in self._cells:  # each paint asks for every role
            self._cells[key] = self._looks(index)
        return self._cells[key].get(role)

    def _looks(self, index: Index) -> dict[int, Any]:
        place, is_excluded = self.place(index), self._is_excluded(index)
        text = self.document.text(place) if place else ""
        looks: dict[int, Any] = {Role.EditRole: text, Role.DisplayRole: text or self._placeholder(index, place)}
        if (ticked := self._tick(index)) is not None:
            looks[Role.CheckStateRole] = Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked
        if is_excluded or not text:
            looks[Role.ForegroundRole] = theme.colour("quiet")
        if is_excluded or (text and index.column() == 0 and self.layout.items):
            looks[Role.FontRole] = font = QFont()
            (font.setStrikeOut if is_excluded else font.setBold)(True)
        if place and self._fault(index, place):
            is_wrong = text or refusal_at(self.document.draft, place)
            looks[Role.BackgroundRole] = theme.colour("wrong" if is_wrong else "weak")
        if place and field_at(place).kind not in ("text", "choice"):
            looks[Role.TextAlignmentRole] = _TO_THE_RIGHT
        return looks

    def _is_excluded(self, index: Index) -> bool:
        row = self.rows[index.row()]
        is_of_part = row.owner and self.columns[index.column()].of_item
        return bool(is_of_part and find(self.owner(index.row()), ("parts", row.item, "excluded")))

    def _tick(self, index: Index) -> bool | None:
        """Says whether a part's name is ticked as a candidate, or gives None for a cell that has no check box."""
        if not self.layout.is_tree or index.column() != 1 or self.place(index) is None:
            return None
        is_excluded = self._is_excluded(index)
        return not is_excluded if is_excluded or len(self.owner(index.row()).get("parts", ())) > 1 else None

    def _fault(self, index: Index, place: Place) -> Fault | None:
        """Gives the fault to show in a cell. That of a whole block or part shows on its name."""
        own = self.document.fault(place)
        if len(self.rows) == 2 and place[:-1] == ("system",):
            return own  # a new project has done nothing wrong yet
        return own or (self.document.fault(place[:-1]) if self.columns[index.column()].path == ("name",) else None)

    def _placeholder(self, index: Index, place: Place | None) -> str:
        """Gives the grey text of an empty cell: what it stands for, or what to type there."""
        row, column, owner = self.rows[index.row()], self.columns[index.column()], self.owner(index.row())
        if row.owner is None:
            follows_item = index.row() and self.owner(index.row() - 1).get(self.layout.items)
            is_item_name = follows_item and column.of_item and column.path == ("name",)
            return f"New {self.layout.noun}…" if index.column() == 0 else "or an alternative…" if is_item_name else ""
        if place is None:
            if index.column() != 1 or row.item:
                return ""
            group = block_at(self.document.project, row.owner)
            return words.trains(group) if group.copies else words.arrangement(group)
        if column.of_item and not owner.get(self.layout.items):
            return ""
        project = self.document.project
        if column.on == BLOCK and not column.applies(block_at(project, row.owner)):
            return ""
        usual = format_field(self.document.notation, place, usual_value(project, place))
        return usual or (column.empty if column.on == RESOURCE else "")
