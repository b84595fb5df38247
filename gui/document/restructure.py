"""Adding, removing, moving, grouping and linking, for the table and the diagram alike."""

from collections.abc import Callable, Sequence
from itertools import islice

from core.model.faults import InputError, Place
from core.model.places import kind_of, objects
from gui.document.document import Document
from gui.document.draft import SYSTEM, Draft, copied, find, is_within, outermost
from gui.document.editor import Editor
from gui.document.layouts import Layout
from gui.document.tree import BlockTree, Configuration, Side, arrangement_of, is_plain

_USUAL_RESOURCES = ("cost", "weight", "volume", "power")

Change = Callable[["Restructure"], list[Draft]]


def restructure(document: Document, label: str, selected: Sequence[Place], change: Change) -> list[Place] | None:
    """Makes a change of structure, and gives the places to select afterwards, or None if nothing has changed."""
    before = document.draft
    try:
        with document.edit(label) as editor:
            edit = Restructure(editor, selected)
            chosen = change(edit)
            edit.tree.tidy()
            ids = set(map(id, chosen))
            places = list(islice((place for place, node in objects(editor.draft) if id(node) in ids), len(ids)))
        if edit.remark:
            document.remarked.emit(edit.remark)
    except InputError as error:
        document.edit_refused.emit(str(error))
    return None if document.draft is before else places


class Restructure:
    """The changes to a draft's structure. Each acts on the selected objects, and gives those to select afterwards."""

    def __init__(self, editor: Editor, selected: Sequence[Place]) -> None:
        self.editor, self.draft, self.tree = editor, editor.draft, BlockTree(editor)
        self.remark = ""  # on a consequence that may not have been meant
        self.current = selected[0] if selected else None
        chosen = outermost(set(selected) - {SYSTEM})  # what is inside a selected block goes with it
        self.places = sorted(chosen, key=lambda place: [(step != "parts", str(step).zfill(9)) for step in place])
        self.nodes = [find(self.draft, place) for place in self.places]
        self.block_places = [place for place in self.places if kind_of(place) == "blocks"]
        self.blocks = [find(self.draft, place) for place in self.block_places]

    def add_owner(self, layout: Layout) -> list[Draft]:
        owner = self._owner(layout)
        if layout.is_tree:
            self.tree.put(added := [self.tree.new_block()], self._block(owner), "next")
            return added
        if owner is None or not layout.items:
            self.editor.put(layout.owners, find(self.draft, layout.owners) or [])
            owner = (*layout.owners, len(find(self.draft, layout.owners)) - 1)
        siblings = find(self.draft, owner[:-1])
        usual = _USUAL_RESOURCES if layout.noun == "resource" else ()
        name = next((name for name in usual if all(other.get("name") != name for other in siblings)), None)
        node = {"name": name or self.editor.unused_name(owner, layout.noun.title(), numbered=True)}
        siblings.insert(int(owner[-1]) + 1, node)
        return [node]

    def add_item(self, layout: Layout) -> list[Draft]:
        owners = find(self.draft, layout.owners)
        owner = self._owner(layout) or ((*layout.owners, len(owners) - 1) if owners else None)
        if owner is None or find(self.draft, owner) is None:
            return self.add_owner(layout)
        items = find(self.draft, owner).setdefault(layout.items, [])
        name = self.editor.unused_name((*owner, layout.items, 0), layout.item_noun.title(), numbered=True)
        items.append({"name": name})
        return items[-1:]

    def add_block(self, side: Side) -> list[Draft]:
        self.tree.put(added := [self.tree.new_block()], self._anchor(), side)
        return added

    def paste(self, blocks: Sequence[Draft], side: Side) -> list[Draft]:
        self.tree.put(twins := [self.tree.twin(block) for block in blocks], self._anchor(), side)
        return twins

    def relocate(self, anchor: Place, side: Side) -> list[Draft]:
        if self.blocks and not any(is_within(anchor, place) for place in self.block_places):
            target = self._block(anchor)
            self.tree.take(self.blocks)
            self.tree.put(self.blocks, target, side)
        return self.blocks

    def delete(self) -> list[Draft]:
        for place, node in reversed(list(zip(self.places, self.nodes, strict=True))):
            if kind_of(place) != "blocks":
                del find(self.draft, place[:-1])[place[-1]]
            if kind_of(place) == "resources":
                self.editor.move_data(node.get("name", ""), None)
        self.tree.take(self.blocks)
        return []

    def duplicate(self) -> list[Draft]:
        twins = []
        for place, node in reversed(list(zip(self.places, self.nodes, strict=True))):
            if kind_of(place) == "blocks":
                twins.append(self.tree.twin(node))
                self.tree.put(twins[-1:], node, "next")
            else:
                twins.append(copied(node) | {"name": self.editor.unused_name(place, node.get("name", "Copy"))})
                find(self.draft, place[:-1]).insert(int(place[-1]) + 1, twins[-1])
        return twins

    def move(self, step: int) -> list[Draft]:
        moves = [(find(self.draft, place[:-1]), int(place[-1])) for place in self.places]
        if all(0 <= index + step < len(siblings) for siblings, index in moves):
            for siblings, index in moves if step < 0 else reversed(moves):
                siblings[index], siblings[index + step] = siblings[index + step], siblings[index]
        return self.nodes

    def group(self, configuration: Configuration) -> list[Draft]:
        """Groups the selected blocks in a configuration. If they are a whole group already, that group is changed."""
        group = self._group_to_configure(configuration)
        if configuration == "vote" and len(group["blocks"]) < 2:
            raise InputError("Select two blocks or more for k-out-of-n. For k of one block's units, set Units needed.")
        self.tree.configure(group, configuration)
        return [group]

    def ungroup(self) -> list[Draft]:
        for group in (block for block in self.blocks if len(block.get("blocks", ())) > 1):
            outer = arrangement_of(self.tree.parent_of(group) or {})
            if not is_plain(group) or outer not in ("network", arrangement_of(group)):
                how = "part of the network" if outer == "network" else f"in {outer}"
                self.remark = f"The system has changed: the blocks of “{group.get('name')}” are now simply {how}."
        return [child for block in self.blocks if block.get("blocks") for child in self.tree.dissolve(block)]

    def block_above(self) -> Draft | None:
        first = next(iter(self.block_places), None)
        return find(self.draft, (*first[:-1], int(first[-1]) - 1)) if first and first[-1] else None

    def indent(self) -> list[Draft]:
        if self.block_above() is not None:
            self.relocate((*self.block_places[0][:-1], int(self.block_places[0][-1]) - 1), "inside")
        return self.nodes

    def outdent(self) -> list[Draft]:
        if self.block_places and len(self.block_places[0]) > 3:
            self.relocate(self.block_places[0][:-2], "next")
        return self.nodes

    def relink(self, network: Place, add: Sequence[Sequence[str]], remove: Sequence[Sequence[str]]) -> list[Draft]:
        group, gone = self._block(network), set(map(tuple, remove))
        links = [link for link in group.get("links", ()) if tuple(link) not in gone]
        group["links"] = links + [list(link) for link in add if list(link) not in links]
        return self.nodes

    def add_on_link(self, network: Place, source: str, target: str) -> list[Draft]:
        group, added = self._block(network), self.tree.new_block()
        ways = [link for link in ([source, target], [target, source]) if link in group["links"]]
        group["blocks"].append(added)
        self.relink(network, [link for a, b in ways for link in ([a, added["name"]], [added["name"], b])], ways)
        return [added]

    def _group_to_configure(self, configuration: Configuration) -> Draft:
        places = self._as_siblings()
        if not places:
            if not self.tree.system.get("blocks") or (configuration == "trains" and self.tree.system.get("parts")):
                raise InputError("Select the blocks to group first.")
            return self.tree.system
        blocks, parent = [self._block(place) for place in places], self._block(places[0][:-2])
        whole = blocks[0] if len(blocks) == 1 and blocks[0].get("blocks") else None
        if whole is None and parent is not self.tree.system and 1 < len(blocks) == len(parent["blocks"]):
            whole = parent
        if whole is not None and not (configuration == "trains" and whole.get("parts")):
            return whole
        if configuration == "trains" and arrangement_of(parent) == "parallel" and len(blocks) > 1:
            raise InputError("Select one train, and delete its twins: the group stands for all of them.")
        return self.tree.wrap(blocks, parent)

    def _as_siblings(self) -> list[Place]:
        """Gives the selection as blocks of one group. An inner group stands for its blocks if all are selected."""
        places = self.block_places
        while len({place[:-1] for place in places}) > 1:
            parent = max(places, key=len)[:-2]
            if sum(place[:-2] == parent for place in places) < len(self._block(parent)["blocks"]):
                raise InputError("Select blocks that stand in the same group.")
            places = list(dict.fromkeys(parent if place[:-2] == parent else place for place in places))
        return places

    def _block(self, place: Place | None) -> Draft:
        return self.tree.system if place in (None, SYSTEM) else find(self.draft, place or ())

    def _anchor(self) -> Draft:
        return self.blocks[-1] if self.blocks else self.tree.system

    def _owner(self, layout: Layout) -> Place | None:
        return self.current[:-2] if self.current and kind_of(self.current) == layout.items else self.current
