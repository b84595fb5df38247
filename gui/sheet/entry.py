"""Typing and pasting into cells, which makes blocks and parts as they are needed."""

from collections.abc import Sequence, Set

from core.model.faults import Place
from core.model.fields import Field
from gui.document.draft import Draft, find, refusal_at
from gui.document.editor import Editor
from gui.document.layouts import BLANK, Layout, Row, takes
from gui.document.tree import enter_setting


class Entry:
    def __init__(
        self, editor: Editor, layout: Layout, columns: Sequence[Field], rows: Sequence[Row], collapsed: Set[str]
    ) -> None:
        self.editor, self.draft, self.layout, self.columns = editor, editor.draft, layout, columns
        self.collapsed = collapsed
        self.rows = list(rows[:-1])

    def paste(self, top: int, left: int, lines: Sequence[Sequence[str]]) -> None:
        for number, texts in enumerate(lines, start=top):
            number = min(number, len(self.rows))
            for column, text in enumerate(texts[: len(self.columns) - left], start=left):
                self.write(number, column, text)

    def write(self, number: int, column_number: int, text: str) -> None:
        column, is_blank = self.columns[column_number], not text.strip()
        if number == len(self.rows):
            if is_blank:
                return
            self.rows.append(self._new_row(column, text.strip()))
        row = self.rows[number]
        assert row.owner
        owner = find(self.draft, row.owner) or {}
        if not takes(self.draft, row.owner, column):
            return
        if row.item and not column.of_item:
            if is_blank or (column_number == 0 and text.strip() == owner.get("name")):
                return
            if column_number == 0:
                row = self._split_off(number)
        elif column.of_item and not owner.get(self.layout.items):
            if is_blank:
                return
            owner[self.layout.items] = [self._first_item(owner, column)]
        place = self.layout.place(row, column)
        assert place
        if not is_blank or find(self.draft, place) is not None or refusal_at(self.draft, place):
            enter_setting(self.editor, place, text)

    def _first_item(self, owner: Draft, column: Field) -> Draft:
        """Makes the first part or challenger, which is named after its owner unless a name is typed."""
        name = owner.get("name") if self.layout.is_tree else f"New {owner.get('name', '')}".strip()
        return {"name": name} if name and column.path != ("name",) else {}

    def _new_row(self, column: Field, text: str) -> Row:
        last = self.rows[-1] if self.rows else BLANK
        above = find(self.draft, last.owner) or {} if last.owner else {}
        names_it = column.path == ("name",)
        if names_it and above.get(self.layout.items) and (column.of_item or text == above.get("name")):
            above[self.layout.items].append({})
            return last._replace(item=last.item + 1)
        if find(self.draft, self.layout.owners) is None:
            self.editor.put(self.layout.owners, [])
        owners = find(self.draft, self.layout.owners)
        place: Place = (*self.layout.owners, len(owners))
        if names_it and not column.of_item:
            owners.append({})
        else:
            stem = text if names_it and self.layout.is_tree else self.layout.noun.title()
            owners.append({"name": self.editor.unused_name(place, stem, numbered=stem != text)})
        return Row(place, 0, int(self.layout.is_tree))

    def _split_off(self, number: int) -> Row:
        """Starts a new block at the row of an alternative part, for a name that is typed beside it."""
        row = self.rows[number]
        assert row.owner
        if row.owner == ("system",):
            return row
        items, position = find(self.draft, row.owner)[self.layout.items], int(row.owner[-1]) + 1
        find(self.draft, row.owner[:-1]).insert(position, {self.layout.items: items[row.item :]})
        del items[row.item :]
        self.rows = self.layout.rows(self.draft, self.collapsed)[:-1]
        return Row((*row.owner[:-1], position), 0, row.depth)
