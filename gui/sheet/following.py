"""Keeps the table of blocks and the document on one selection."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication

from gui.document.draft import block_of, find
from gui.sheet.view import SheetView


class Following(QObject):
    def __init__(self, view: SheetView) -> None:
        super().__init__(view)
        self.view, self.selection = view, view.sheet.selection
        self._is_busy = False
        view.selectionModel().selectionChanged.connect(self._lead_if_in_use)
        self.selection.changed.connect(self._follow)
        self.selection.folds_changed.connect(self._follow)
        view.sheet.document.changed.connect(self._after_edit)

    @property
    def _is_in_use(self) -> bool:
        focused = QApplication.focusWidget()
        return focused is not None and (focused is self.view or self.view.isAncestorOf(focused))

    def _after_edit(self) -> None:
        """After an edit, takes the selection from the table if that is in use, and otherwise shows it there."""
        (self._lead_if_in_use if self._is_in_use else self._follow)()

    def _lead_if_in_use(self) -> None:
        if self._is_in_use and not self._is_busy and self.view.sheet.layout.is_tree:
            self._is_busy = True
            draft = self.view.sheet.document.draft  # in the middle of an edit, rows may be out of date
            self.selection.choose(place for place in self.view.selected_places() if find(draft, place) is not None)
            self._is_busy = False

    def _follow(self) -> None:
        if self._is_busy or not self.view.sheet.layout.is_tree:
            return
        self._is_busy = True
        if not self.selection.places:
            self.view.clearSelection()
        elif set(map(block_of, self.view.selected_places())) != set(self.selection.blocks):
            self.view.go_to(self.selection.places)
        self._is_busy = False
