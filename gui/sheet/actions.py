"""What the menus and buttons do to a table."""

from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolBar

from core.model.fields import field_at
from gui.dialogs.quantity import QuantityDialog
from gui.document.draft import Draft
from gui.document.restructure import Change, Restructure, restructure
from gui.sheet.view import SheetView
from gui.widgets.controls import action, separator, tip, tool_bar, view_action
from gui.widgets.prompts import Button, accepted, ask


class SheetActions(QObject):
    def __init__(self, view: SheetView) -> None:
        super().__init__(view)
        self.view, self.sheet, self.document = view, view.sheet, view.sheet.document
        act, change = partial(view_action, view), self._change
        self.clipboard = [
            act("Cu&t", "Copy the cells, and clear them", view.cut, "Ctrl+X"),
            act("&Copy", "Copy the cells", view.copy, "Ctrl+C"),
            act("&Paste", "Paste cells from here or from a spreadsheet", view.paste, "Ctrl+V"),
            act("Fill Down", "Copy the top cell into those below it", view.fill_down, "Ctrl+D"),
        ]
        in_a_form = "Set the cell in a form: a range, an MTBF, a life"
        self.form = act("Range or Distribution…", in_a_form, self.open_form, "Ctrl+E")
        self.form.setIconText("Distribution…")
        add = partial(change, rename=True)
        self.add_owner = add("&Add", "Add one below", lambda rows: rows.add_owner(self.sheet.layout), "Ctrl+B", "add")
        self.add_item = add(
            "A&dd", "Add an alternative", lambda rows: rows.add_item(view.sheet.layout), "Ctrl+P", "add"
        )
        self.duplicate = change("Duplicate", "Copy the selected rows", Restructure.duplicate, "Ctrl+Shift+D")
        self.delete = change("Delete Rows", "Delete the selected rows", Restructure.delete, "Ctrl+Del", "delete")
        self.moves = [
            change("Move Up", "Move the rows up", lambda rows: rows.move(-1), "Alt+Up", "up"),
            change("Move Down", "Move the rows down", lambda rows: rows.move(1), "Alt+Down", "down"),
        ]
        self.tree = [
            add("Group", "Put the selected blocks in parallel", lambda rows: rows.group("parallel"), "Ctrl+G"),
            change("Ungroup", "Take the blocks out of this group", Restructure.ungroup, "Ctrl+Shift+G"),
            change("Outdent", "Move the blocks out of their group", Restructure.outdent, "Alt+Left", "outdent"),
            change("Indent", "Move the blocks into the block above", self._indent, "Alt+Right", "indent"),
        ]
        self.fold = act("Fold or Unfold", "Hide or show the group's blocks", self._toggle, "Ctrl+.")
        self.columns = QMenu("C&olumns", view, toolTipsVisible=True)
        self.columns.aboutToShow.connect(self._list_columns)
        self.rows = [self.add_owner, self.add_item, self.duplicate, self.delete, *self.moves]
        self.all = [*self.clipboard, self.form, separator(self), *self.rows, separator(self), *self.tree, self.fold]
        view.addActions(self.all)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        view.selectionModel().currentChanged.connect(self._update)
        self.document.changed.connect(self._update)
        self._update()

    def tools(self) -> QToolBar:
        buttons = [self.add_owner, self.add_item, self.form, None, *self.tree, *self.moves, self.delete]
        return tool_bar("Table", buttons, self.delete, *self.moves, *self.tree[2:])

    def open_form(self) -> None:
        index = self.view.currentIndex()
        if place := self.sheet.place(index):
            dialog = QuantityDialog(self.view, self.document, place)
            if accepted(dialog):
                self.sheet.setData(index, dialog.text)

    def _list_columns(self) -> None:
        """Offers each column that the project does not call for."""
        self.columns.clear()
        for field in (field for field, is_shown in self.sheet.layout.offered(self.document.project) if not is_shown):
            toggle, is_asked = partial(self.view.toggle_column, field), field in self.sheet.columns
            self.columns.addAction(action(self.columns, field.title, tip(field.hint), toggle, checked=is_asked))

    def _indent(self, rows: Restructure) -> list[Draft]:
        above = rows.block_above()
        if above and above.get("parts") and not above.get("blocks"):
            question = (
                f"Make “{above.get('name', '')}” a module? A design then either buys it whole, or builds it from the "
                "blocks inside it and buys none of its own parts.\n\n"
                "To put blocks together, select them and press Group."
            )
            if ask(self.view, "Indent", question, Button.Yes | Button.No) != Button.Yes:
                return rows.nodes
        return rows.indent()

    def _toggle(self) -> None:
        if self.view.currentIndex().row() > 0:
            self.sheet.toggle(self.view.currentIndex().row())

    def _change(self, text: str, hint: str, change: Change, keys: str, icon: str = "", rename: bool = False) -> QAction:
        def run() -> None:
            places = restructure(self.document, made.iconText(), self.view.selected_places(), change)
            if places is not None:
                self.view.go_to(places)
                if rename:
                    self.view.edit(self.view.currentIndex())

        made = view_action(self.view, text, hint, run, keys, icon)
        return made

    def _update(self) -> None:
        layout, place = self.sheet.layout, self.sheet.place(self.view.currentIndex())
        self.add_owner.setText(f"&Add {layout.noun.title()}")
        self.add_item.setText(f"A&dd {layout.item_noun.title()}")
        self.add_item.setVisible(bool(layout.items))
        for each in (*self.tree, self.fold):
            each.setVisible(layout.is_tree)
        self.form.setEnabled(place is not None and field_at(place).kind in ("quantity", "reliability", "hazard"))
