"""Putting blocks into a draft's system, and taking them out, so that its groups and links stay in order."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Literal, cast

from core.model.faults import InputError, Place
from core.model.fields import FIELDS
from gui.document.draft import SYSTEM, Draft, copied, find, walk_blocks
from gui.document.editor import Editor
from gui.document.fields import parse_field
from gui.document.wiring import Links, bridged, merged, substituted, wired

# In series with a block, in parallel with it, as the next in its own group, or as the last inside it.
Side = Literal["before", "after", "above", "below", "next", "inside"]
Configuration = Literal["series", "parallel", "vote", "trains", "network", "bridge"]

_GROUP_KEYS = ("blocks", *(field.key for field in FIELDS if field.of_group))


def arrangement_of(group: Draft) -> str:
    return group.get("arrangement", "series")


def is_plain(group: Draft) -> bool:
    """Says whether a group is no more than its blocks and their wiring, with no parts, trains or vote."""
    is_vote = arrangement_of(group) == "parallel" and group.get("blocks_needed", 1) > 1
    return not (group.get("parts") or group.get("copies") or is_vote)


def _is_makeshift(group: Draft) -> bool:
    """Says whether a group is plain, with a default name and no notes, so that nobody will miss it."""
    return is_plain(group) and not group.get("notes") and bool(re.fullmatch(r"Group( \d+)?", group.get("name", "")))


def enter_setting(editor: Editor, place: Place, text: str) -> None:
    """Enters text as `Editor.enter` does, and rewires a group whose configuration it changes."""
    if place[-1] == "arrangement" and (group := find(editor.draft, place[:-1])):
        with suppress(InputError):  # entering it marks the fault
            if (wanted := parse_field(editor.notation, place, text) or "series") != arrangement_of(group):
                BlockTree(editor).configure(group, cast(Configuration, wanted))
    editor.enter(place, text)


class BlockTree:
    def __init__(self, editor: Editor) -> None:
        self.editor, self.draft = editor, editor.draft
        self._thinned: list[Draft] = []

    @property
    def system(self) -> Draft:
        return self.draft.setdefault("system", {})

    def parent_of(self, block: Draft) -> Draft | None:
        groups = (group for _, group in walk_blocks(self.draft))
        return next((group for group in groups if any(child is block for child in group.get("blocks", ()))), None)

    def new_block(self) -> Draft:
        return {"name": self.editor.unused_name(SYSTEM, "Block", numbered=True)}

    def twin(self, block: Draft) -> Draft:
        """Gives a copy of a block, in which it and the blocks inside it have unused names."""
        twin = copied(block)
        for _, each in walk_blocks({"system": twin}):
            children = each.get("blocks", ())
            old = [child.get("name") for child in children]
            for renamed in (*([twin] if each is twin else []), *children):
                name = self.editor.unused_name(SYSTEM, renamed.get("name") or "Block")
                if [part.get("name") for part in renamed.get("parts", ())] == [renamed.get("name")]:
                    renamed["parts"][0]["name"] = name
                renamed["name"] = name
            if "links" in each:
                names = dict(zip(old, (child["name"] for child in children), strict=True))
                each["links"] = [[names.get(end, end) for end in link] for link in each["links"]]
        return twin

    def take(self, blocks: Sequence[Draft]) -> None:
        """Removes blocks from their groups, along with their links."""
        taken = set(map(id, blocks))
        for _, group in list(walk_blocks(self.draft)):
            if gone := {child.get("name") for child in group.get("blocks", ()) if id(child) in taken}:
                group["blocks"] = [child for child in group["blocks"] if id(child) not in taken]
                if "links" in group:
                    group["links"] = [link for link in group["links"] if gone.isdisjoint(link)]
                self._thinned.append(group)

    def put(self, blocks: Sequence[Draft], anchor: Draft, side: Side) -> None:
        is_empty = not (anchor.get("blocks") or anchor.get("parts"))
        if side == "inside" or (anchor is self.system and (side == "next" or is_empty)):
            anchor.setdefault("blocks", []).extend(blocks)
            return
        if side == "next":
            self._replace(anchor, [anchor, *blocks], "parallel")
            return
        wanted, leads = "series" if side in ("before", "after") else "parallel", side in ("before", "above")
        if wanted == "parallel" and len(blocks) > 1:
            blocks = [self._new_group("series", blocks)]
        joins = anchor.get("blocks") and is_plain(anchor) and arrangement_of(anchor) == wanted
        if joins and (anchor is self.system or wanted == "parallel"):
            anchor["blocks"] = [*blocks, *anchor["blocks"]] if leads else [*anchor["blocks"], *blocks]
            return
        anchor = self._lowered_system() if anchor is self.system else anchor
        together = [*blocks, anchor] if leads else [anchor, *blocks]
        if arrangement_of(self.parent_of(anchor) or {}) not in (wanted, "network"):
            together = [self._new_group(wanted, together)]
        self._replace(anchor, together, wanted)

    def wrap(self, blocks: Sequence[Draft], parent: Draft) -> Draft:
        """Puts blocks into a new group, arranged as they were, and gives that group."""
        group, names = self._new_group(arrangement_of(parent), blocks), set(self.names(blocks))
        if arrangement_of(parent) == "network":
            parent["links"], group["links"] = merged(parent.get("links", []), names, group["name"])
        staying = [child for child in parent["blocks"] if child is blocks[0] or child.get("name") not in names]
        parent["blocks"] = [group if child is blocks[0] else child for child in staying]
        return group

    def dissolve(self, group: Draft) -> list[Draft]:
        """Replaces a group with its blocks, and gives those. A module's own parts stay, as a block."""
        children, links = group["blocks"], self.links_of(group)
        for key in _GROUP_KEYS:
            group.pop(key, None)
        own = [group] if group.get("parts") else []
        self._replace(group, [*own, *children], links + wired("series", self.names(own)))
        return children

    def configure(self, group: Draft, configuration: Configuration) -> None:
        if configuration == "trains":
            group.setdefault("copies", [1, 3])
            return
        if configuration == "bridge":
            self.configure(group, "network")
            if len(group["blocks"]) != 5:
                raise InputError("Select five blocks for a bridge: two for each path, and then the one between them.")
            group["links"] = bridged(self.names(group["blocks"]))
            return
        if configuration == "network" and arrangement_of(group) != "network":
            self._make_network(group)
        group.pop("blocks_needed", None)
        group["arrangement"] = "parallel" if configuration == "vote" else configuration
        if configuration == "vote":
            group["blocks_needed"] = max(len(group["blocks"]) - 1, 2)
        if configuration == "series":
            del group["arrangement"]

    def links_of(self, group: Draft) -> Links:
        arrangement = arrangement_of(group)
        names = self.names(group.get("blocks", ()))
        return group.get("links", []) if arrangement == "network" else wired(arrangement, names)

    def names(self, blocks: Sequence[Draft]) -> list[str]:
        """Gives the blocks' names, first naming any that has none, since a link needs one."""
        for block in blocks:
            if not block.get("name"):
                block.update(self.new_block())
        return [block["name"] for block in blocks]

    def tidy(self) -> None:
        """Removes the groups that have lost blocks and have too few left to be of use."""
        while self._thinned:
            group = self._thinned.pop()
            children, is_needless = group.get("blocks", ()), _is_makeshift(group) and self.parent_of(group)
            if not children:
                for key in _GROUP_KEYS:
                    group.pop(key, None)
                self.take([group] if is_needless else [])
            elif is_needless and len(children) == 1 and arrangement_of(group) != "network":
                self.dissolve(group)

    def _make_network(self, group: Draft) -> None:
        """Gives a group the links of an equivalent network, or keeps those that it once had for the same blocks."""
        linked = {end for link in group.get("links", ()) for end in link}
        if linked == {"in", "out", *self.names(group.get("blocks", ()))}:
            return
        group["links"], group["arrangement"] = self.links_of(group), "network"
        while inner := [each for each in group.get("blocks", ()) if each.get("blocks") and _is_makeshift(each)]:
            self.dissolve(inner[0])

    def _replace(self, old: Draft, new: Sequence[Draft], wiring: str | Links) -> None:
        """Puts new blocks in the place of an old one. In a network, `wiring` says how they are joined to each other."""
        parent = self.parent_of(old)
        assert parent is not None
        if arrangement_of(parent) == "network":
            inner = wired(wiring, self.names(new)) if isinstance(wiring, str) else wiring
            parent["links"] = substituted(parent.get("links", []), self.names([old])[0], inner)
        parent["blocks"] = [each for child in parent["blocks"] for each in (new if child is old else [child])]

    def _new_group(self, arrangement: str, blocks: Sequence[Draft]) -> Draft:
        stated = {} if arrangement == "series" else {"arrangement": arrangement}
        return {"name": self.editor.unused_name(SYSTEM, "Group"), **stated, "blocks": list(blocks)}

    def _lowered_system(self) -> Draft:
        """Makes the system the only block of a new system, and gives that block."""
        old = self.system
        if old.get("parts") or old.get("copies"):  # kept designs refer to it by name
            name = self.editor.unused_name(SYSTEM, "System")
        else:
            name, old["name"] = old.get("name", "System"), self.editor.unused_name(SYSTEM, "Group")
        self.draft["system"] = {"name": name, "blocks": [old]}
        return old
