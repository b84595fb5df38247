"""The selection, the folds and the extra columns, which the table, the diagram and the side panel share."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from core.model.faults import Place
from gui.document.draft import Draft, block_of, find, walk_blocks


class Selection(QObject):
    changed = Signal()
    folds_changed = Signal()
    columns_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.places: list[Place] = []  # of blocks, or of parts
        self.folded: set[str] = set()
        self.columns: set[tuple[str, Place]] = set()  # those that the user has asked for, by owner and path

    @property
    def blocks(self) -> list[Place]:
        return list(dict.fromkeys(map(block_of, self.places)))

    def choose(self, places: Iterable[Place]) -> None:
        if (chosen := list(places)) != self.places:
            self.places = chosen
            self.changed.emit()

    def fold(self, names: Iterable[str], folded: bool) -> None:
        if (now := self.folded.union(names) if folded else self.folded.difference(names)) != self.folded:
            self.folded = now
            self.folds_changed.emit()

    def toggle_column(self, on: str, path: Place) -> None:
        self.columns ^= {(on, path)}
        self.columns_changed.emit()

    def reveal(self, draft: Draft, place: Place) -> None:
        """Unfolds the groups around a block, or a value in one."""
        block = block_of(place)
        self.fold((find(draft, (*block[:length], "name")) for length in range(1, len(block), 2)), False)

    def follow(self, before: Draft, after: Draft) -> None:
        """Keeps the selection through an edit, finding each block again by its name, or if renamed by its place."""
        names = {place: find(before, (*block_of(place), "name")) for place in self.places}
        moved: dict[str | None, Place] = {}
        if any(find(after, (*block_of(place), "name")) != name for place, name in names.items()):
            moved = {block["name"]: place for place, block in walk_blocks(after) if "name" in block}
        places = []
        for place, name in names.items():
            block = moved.get(name, block_of(place))
            places += [at for at in ((*block, *place[len(block_of(place)) :]), block) if find(after, at)][:1]
        self.places = list(dict.fromkeys(places))
