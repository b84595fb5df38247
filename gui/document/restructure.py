"""Adding, removing, moving and grouping rows."""

from collections.abc import Sequence

from core.model.faults import Place
from gui.document.draft import Draft, copied, find, kind_of, objects
from gui.document.editor import Editor
from gui.document.layouts import Layout

_USUAL_RESOURCES = ("cost", "weight", "volume", "power")


class Restructure:
    """Each change acts on the selected owners or items, and returns the objects to select afterwards."""

    def __init__(self, editor: Editor, layout: Layout, selected: Sequence[Place]) -> None:
        self.editor, self.draft, self.layout = editor, editor.draft, layout
        self.current = selected[0] if selected else None
        chosen = set(selected) - {("system",)}
        # What is inside a selected block goes with it.
        self.places = [p for p in selected if p in chosen and not any(p[:n] in chosen for n in range(2, len(p)))]
        self.nodes = [find(self.draft, place) for place in self.places]
        self.block_places = [place for place in self.places if kind_of(place) == "blocks"]

    def add_owner(self) -> list[Draft]:
        owner = self._owner()
        if owner is None or owner == ("system",) or not self.layout.items:
            if find(self.draft, self.layout.owners) is None:
                self.editor.put(self.layout.owners, [])
            owner = (*self.layout.owners, len(find(self.draft, self.layout.owners)) - 1)
        siblings = find(self.draft, owner[:-1])
        usual = _USUAL_RESOURCES if self.layout.noun == "resource" else ()
        name = next((name for name in usual if all(other.get("name") != name for other in siblings)), None)
        node = {"name": name or self.editor.unused_name(owner, self.layout.noun.title(), numbered=True)}
        siblings.insert(int(owner[-1]) + 1, node)
        return [node]

    def add_item(self) -> list[Draft]:
        owners = find(self.draft, self.layout.owners)
        owner = self._owner() or ((*self.layout.owners, len(owners) - 1) if owners else None)
        if owner is None or find(self.draft, owner) is None:
            return self.add_owner()
        items = find(self.draft, owner).setdefault(self.layout.items, [])
        name = self.editor.unused_name((*owner, self.layout.items, 0), self.layout.item_noun.title(), numbered=True)
        items.append({"name": name})
        return items[-1:]

    def delete(self) -> list[Draft]:
        for place in reversed(self.places):
            del find(self.draft, place[:-1])[place[-1]]
        for node in self.nodes if self.layout.noun == "resource" else ():
            self.editor.move_data(node.get("name", ""), None)
        return []

    def duplicate(self) -> list[Draft]:
        twins = []
        for place, node in reversed(list(zip(self.places, self.nodes, strict=True))):
            twin = copied(node)
            renamed = [twin, *(inner for at, inner in objects(twin, place) if at != place and kind_of(at) == "blocks")]
            names = {each.get("name"): self.editor.unused_name(place, each.get("name", "Copy")) for each in renamed}
            for each in renamed:
                each["name"] = names[each.get("name")]
                if "links" in each:
                    each["links"] = [[names.get(end, end) for end in link] for link in each["links"]]
            find(self.draft, place[:-1]).insert(int(place[-1]) + 1, twin)
            twins.append(twin)
        return twins

    def move(self, step: int) -> list[Draft]:
        moves = [(find(self.draft, place[:-1]), int(place[-1])) for place in self.places]
        if all(0 <= index + step < len(siblings) for siblings, index in moves):
            for siblings, index in moves if step < 0 else reversed(moves):
                siblings[index], siblings[index + step] = siblings[index + step], siblings[index]
        return self.nodes

    def group(self) -> list[Draft]:
        """In parallel, since blocks in series need no group."""
        if not (taken := self._take_siblings()):
            return self.nodes
        parent, index, blocks = taken
        group = {"name": self.editor.unused_name(("system",), "Group"), "arrangement": "parallel", "blocks": blocks}
        find(self.draft, parent)["blocks"].insert(index, group)
        return [group]

    def ungroup(self) -> list[Draft]:
        freed = []
        for place, node in reversed(list(zip(self.places, self.nodes, strict=True))):
            if children := node.pop("blocks", []):
                index = int(place[-1])
                find(self.draft, place[:-1])[index : index + 1] = [node, *children] if node.get("parts") else children
                freed += children
        return freed or self.nodes

    def block_above(self) -> Draft | None:
        first = next(iter(self.block_places), None)
        return find(self.draft, (*first[:-1], int(first[-1]) - 1)) if first and first[-1] else None

    def indent(self) -> list[Draft]:
        if (above := self.block_above()) is not None and (taken := self._take_siblings()):
            above.setdefault("blocks", []).extend(taken[2])
        return self.nodes

    def outdent(self) -> list[Draft]:
        if self.block_places and len(self.block_places[0]) > 3 and (taken := self._take_siblings()):
            parent, _, blocks = taken
            after = int(parent[-1]) + 1
            find(self.draft, parent[:-1])[after:after] = blocks
        return self.nodes

    def tidy(self, before: Draft) -> None:
        """Drops the links to blocks that have just left their network."""
        former = {
            block.get("name"): {child.get("name") for child in block.get("blocks", ())}
            for _, block in objects(before)
            if "links" in block
        }
        for _, block in objects(self.draft):
            if "links" in block:
                gone = former.get(block.get("name"), set()) - {child.get("name") for child in block.get("blocks", ())}
                block["links"] = [link for link in block["links"] if gone.isdisjoint(link)]

    def _owner(self) -> Place | None:
        return self.current[:-2] if self.current and kind_of(self.current) == self.layout.items else self.current

    def _take_siblings(self) -> tuple[Place, int, list[Draft]] | None:
        """Removes the selected blocks that share the first one's parent. Gives that, where they stood, and them."""
        if not (places := self.block_places):
            return None
        siblings = find(self.draft, places[0][:-1])
        indices = [int(place[-1]) for place in places if place[:-1] == places[0][:-1]]
        return places[0][:-2], indices[0], [siblings.pop(index) for index in reversed(indices)][::-1]
