"""What the menus, the keys and the pointer do to the diagram's structure."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from core.model.faults import Place
from gui.diagram.canvas import EditCanvas
from gui.diagram.clipboard import copied_blocks, copy_blocks
from gui.document.draft import SYSTEM, find, outermost, walk_blocks
from gui.document.restructure import Change, Restructure, restructure
from gui.document.tree import Configuration, Side
from gui.widgets.controls import separator, view_action

_GROUPS: dict[Configuration, tuple[str, str, str]] = {
    "series": ("&Series", "All of them must work", ""),
    "parallel": ("&Parallel", "One of them must work", "Ctrl+G"),
    "vote": ("&k-out-of-n", "So many of them must work", ""),
    "trains": ("Identical &Trains", "The solver chooses how many copies of them to build", ""),
    "network": ("&Network", "Any links between them", ""),
    "bridge": ("&Bridge", "Of five blocks: two paths of two, and the fifth between them", ""),
}


def canvas_action(
    canvas: EditCanvas, text: str, tooltip: str, run: Callable[[], object], keys: str = "", icon: str = ""
) -> QAction:
    """Makes an action whose shortcuts work only on the diagram. `keys` may hold several, with "; " between."""

    def refresh_and_run() -> None:
        canvas.refresh()
        run()

    made = view_action(canvas, text, tooltip, refresh_and_run, keys, icon)
    made.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    canvas.addAction(made)
    return made


def canvas_menu(canvas: EditCanvas, title: str, *entries: QAction) -> QAction:
    menu = QMenu(title, canvas, toolTipsVisible=True)
    menu.addActions(entries)
    return menu.menuAction()


class DiagramActions(QObject):
    added = Signal()  # a block, which is selected and wants a name

    def __init__(self, canvas: EditCanvas) -> None:
        super().__init__(canvas)
        self.canvas, self.document, self.selection = canvas, canvas.content.document, canvas.selection
        self._action, self._menu = partial(canvas_action, canvas), partial(canvas_menu, canvas)
        self._add_for_blocks()
        self._add_for_groups()
        self._add_for_links()
        more = [self.inside, self.paste_beside, self.select_all, *self.moves, self.fold_all]
        self.all = [
            *(self.series, self.parallel, self.rename, separator(self)),
            *(self.cut, self.copy, self.paste, self.duplicate, self.delete, separator(self)),
            *(self.group, self.ungroup, self.fold, self.links, self._menu("More", *more)),
        ]
        canvas.add_asked.connect(lambda place, side: self.add(side, [place]))
        canvas.move_asked.connect(lambda place, side: self.apply("Move", lambda edit: edit.relocate(place, side)))
        canvas.link_asked.connect(self._draw_link)
        for changed in (self.selection.changed, self.document.changed, canvas.picked):
            changed.connect(self.update)
        self.update()

    def apply(
        self, label: str, change: Change, selected: Sequence[Place] | None = None, keeps_link: bool = False
    ) -> bool:
        places = restructure(self.document, label, self.selection.blocks if selected is None else selected, change)
        if places is not None:
            for place in places:
                self.selection.reveal(self.document.draft, place)
            self.canvas.refresh()
            if places or keeps_link:
                self.canvas.pick(places, self.canvas.link if keeps_link else None)
            else:
                self.selection.choose([])
            for box in self.canvas.selected[-1:]:
                self.canvas.show_box(box)
        return places is not None

    def add(self, side: Side, selected: Sequence[Place] | None = None) -> None:
        link = self.canvas.link if selected is None and side == "after" else None
        change: Change = (lambda edit: edit.add_on_link(*link[1:4])) if link else lambda edit: edit.add_block(side)
        if self.apply("Add Block", change, selected):
            self.added.emit()

    def update(self) -> None:
        link = self.canvas.link
        blocks = [] if link else [place for place in self.selection.blocks if place != SYSTEM]
        draft = self.document.draft
        has_group = any(find(draft, (*place, "blocks")) for place in blocks)
        members = [place for place in blocks if find(draft, (*place[:-2], "arrangement")) == "network"]
        for each in (self.cut, self.copy, self.duplicate, *self.moves):
            each.setEnabled(bool(blocks))
        for each in (self.ungroup, self.fold):
            each.setEnabled(has_group)
        for each in self.ends:
            each.setEnabled(len(members) == len(blocks) == 1)
        for each in (self.two_way, self.reverse):
            each.setEnabled(link is not None and link.source != "in" and link.target != "out")
        self.two_way.setChecked(link is not None and link.is_two_way)
        self.link.setEnabled(len(members) == len(blocks) == 2 and members[0][:-1] == members[1][:-1])
        self.on_link.setEnabled(link is not None)
        self.links.setEnabled(bool(members or link))
        self.delete.setEnabled(bool(blocks or link))
        self.rename.setEnabled(len(blocks) == 1)
        self.inside.setEnabled(not blocks or (has_group and len(blocks) == 1))
        self.group.setEnabled(bool(self.document.project.system.blocks))

    def _add_for_blocks(self) -> None:
        act, change = self._action, self._change
        after, below = "Add a block in series after the selection", "Add a block in parallel with the selection"
        self.series = act("Add in Series", after, partial(self.add, "after"), "Ctrl+B; Ins", "series")
        self.parallel = act("Add in Parallel", below, partial(self.add, "below"), "Ctrl+Shift+B; Shift+Ins", "parallel")
        self.inside = act("Add Inside", "Add a block to the selected group", partial(self.add, "inside"), "Ctrl+Alt+B")
        self.rename = act("Rename", "Type a new name in its place", self.canvas.rename_asked.emit, "F2")
        self.cut = act("Cut", "Copy the blocks, and delete them", self._cut, "Ctrl+X")
        self.copy = act("Copy", "Copy the blocks, with their parts", self._copy, "Ctrl+C")
        self.paste = act("Paste", "Paste blocks after the selection", partial(self._paste, "next"), "Ctrl+V")
        beside = partial(self._paste, "below")
        self.paste_beside = act("Paste in Parallel", "Paste blocks in parallel with it", beside, "Ctrl+Shift+V")
        self.duplicate = change("Duplicate", "Put a copy next to it", Restructure.duplicate, "Ctrl+D; Ctrl+Shift+D")
        self.delete = act("Delete", "Delete the selection", self._delete, "Del; Backspace", "delete")
        self.select_all = act("Select All", "Select every block", self._select_all, "Ctrl+A")
        self.moves = [
            change("Move Earlier", "Move it within its group", lambda edit: edit.move(-1), "Alt+Left; Alt+Up"),
            change("Move Later", "Move it within its group", lambda edit: edit.move(1), "Alt+Right; Alt+Down"),
        ]

    def _add_for_groups(self) -> None:
        self.groups = {
            name: self._action(text, tooltip, partial(self._group, name), keys)
            for name, (text, tooltip, keys) in _GROUPS.items()
        }
        self.group = self._menu("Group As", *self.groups.values())
        self.group.setToolTip("Group the selected blocks, or change the selected group's configuration")
        self.ungroup = self._change("Ungroup", "Take the blocks out of the group", Restructure.ungroup, "Ctrl+Shift+G")
        self.fold = self._action("Fold or Unfold", "Hide or show the group's blocks", self._fold, "Ctrl+.; Space")
        self.fold_all = self._action("Fold or Unfold All", "Hide or show the blocks of every group", self._fold_all)

    def _add_for_links(self) -> None:
        act = self._action
        self.link = act("Link", "Link the first selected block to the second, or unlink them", self._link, "Ctrl+L")
        self.ends = [
            act("Link from “in”", "Link the network's start to it, or unlink it", partial(self._link, ["in"], [])),
            act("Link to “out”", "Link it to the network's end, or unlink it", partial(self._link, [], ["out"])),
        ]
        self.two_way = act("Two-way", "Let the link work in both directions", self._toggle_two_way)
        self.two_way.setCheckable(True)
        self.on_link = act("Add a Block on It", "Put a new block in this link", partial(self.add, "after"), icon="add")
        self.reverse = act("Reverse", "Turn the link round", self._reverse)
        self.links = self._menu("Links", self.link, *self.ends, self.two_way, self.reverse)

    def _change(self, text: str, tooltip: str, change: Change, keys: str) -> QAction:
        return self._action(text, tooltip, partial(self.apply, text, change), keys)

    def _group(self, configuration: Configuration) -> None:
        self.apply("Group", lambda edit: edit.group(configuration))

    def _copy(self) -> None:
        places = outermost(set(self.selection.blocks) - {SYSTEM})
        copy_blocks([find(self.document.draft, place) for place in sorted(places)])

    def _cut(self) -> None:
        self._copy()
        self.apply("Cut", Restructure.delete)

    def _paste(self, side: Side) -> None:
        if blocks := copied_blocks():
            self.apply("Paste", lambda edit: edit.paste(blocks, side))
        else:
            self.document.edit_refused.emit("There are no blocks to paste. Cells from a spreadsheet go in the table.")

    def _delete(self) -> None:
        if link := self.canvas.link:
            ways = [[link.source, link.target], [link.target, link.source]]
            self.apply("Delete Link", lambda edit: edit.relink(link.network, [], ways), [])
        else:
            self.apply("Delete", Restructure.delete)

    def _select_all(self) -> None:
        self.canvas.pick([(*SYSTEM, "blocks", index) for index in range(len(self.document.project.system.blocks))])

    def _fold(self) -> None:
        groups = (find(self.document.draft, place) for place in self.selection.blocks if place != SYSTEM)
        names = {group.get("name", "") for group in groups if group.get("blocks")}
        self.selection.fold(names, not names <= self.selection.folded)

    def _fold_all(self) -> None:
        groups = (block for place, block in walk_blocks(self.document.draft) if block.get("blocks") and place != SYSTEM)
        names = {group.get("name", "") for group in groups}
        self.selection.fold(names, names.isdisjoint(self.selection.folded))

    def _draw_link(self, network: Place, source: str, target: str) -> None:
        self.apply("Link", lambda edit: edit.relink(network, [[source, target]], []), [])
        self.canvas.pick([], self.canvas.route_between(network, source, target))

    def _link(self, before: Sequence[str] = (), after: Sequence[str] = ()) -> None:
        draft, blocks = self.document.draft, self.selection.blocks
        link = [*before, *(find(draft, (*place, "name")) or "" for place in blocks), *after]
        is_there = link in (find(draft, (*blocks[0][:-2], "links")) or ())
        added, removed = ([], [link]) if is_there else ([link], [])
        self.apply("Link", lambda edit: edit.relink(blocks[0][:-2], added, removed))

    def _toggle_two_way(self) -> None:
        if link := self.canvas.link:
            back = [[link.target, link.source]]
            added = [] if link.is_two_way else back
            self.apply("Two-way", lambda edit: edit.relink(link.network, added, back), [], True)

    def _reverse(self) -> None:
        if (link := self.canvas.link) and not link.is_two_way:
            ends = [link.source, link.target]
            self.apply("Reverse", lambda edit: edit.relink(link.network, [ends[::-1]], [ends]), [], True)
