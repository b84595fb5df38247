"""One edit of a draft: what is typed is checked, and a new name reaches whatever refers to it."""

import re
from typing import Any

from core.model.base import Model
from core.model.faults import InputError, Place
from core.model.notation import Notation
from core.model.places import LISTS, kind_of, objects, put, split
from core.model.project import Block, Challenger, Component, Goal, Part, Project, Resource, TitleBlock
from core.model.readiness import resource_keys
from core.model.studies import STUDIES
from gui.document.draft import REFUSED, Draft, Refusal, find, walk_blocks
from gui.document.fields import parse_field

MODELS: dict[str, type[Model]] = {
    "": Project,
    "goal": Goal,
    "report": TitleBlock,
    "resources": Resource,
    "blocks": Block,
    "parts": Part,
    "components": Component,
    "challengers": Challenger,
}
_VOTE = re.compile(r"([0-9]+)[ -]?(?:oo|of|out[ -]of|/)[ -]?([0-9]+)", re.IGNORECASE)  # 2oo3
_NOT_OWN = {*LISTS, REFUSED, "goal", "system", "designs", "solver", "report"}


def default_at(place: Place) -> Any:
    """Gives the value that a key has when it is not stated. Data has none."""
    owner, key = split(place)
    return MODELS[kind_of(owner)].model_fields[str(key[0])].default if len(key) == 1 else None


class Editor:
    def __init__(self, draft: Draft, notation: Notation) -> None:
        self.draft, self.notation = draft, notation
        self._block_names: set[str] | None = None

    def enter(self, place: Place, text: str) -> None:
        """Sets a value from typed text. Text that is refused is kept beside the old value, with the cause."""
        if place[-1] in ("needed", "blocks_needed") and (vote := _VOTE.fullmatch(text.strip())):
            text = vote[1]
            for key in ("min", "max") if place[-1] == "needed" else ():
                self._try((*place[:-1], key), vote[2])
        self._try(place, text)
        owner, entered = split(place)
        # A min that was above the max may be right now that the max has changed.
        for key, refusal in list(find(self.draft, owner).get(REFUSED, {}).items()):
            if key != entered:
                self._try((*owner, *key), refusal.text)
        if self.draft.get("report") == {}:
            del self.draft["report"]

    def put(self, place: Place, value: Any) -> None:
        """Sets the value at a place with no check. None removes the key."""
        put(self.draft, place, value)

    def unused_name(self, owner: Place, stem: str, numbered: bool = False) -> str:
        """Makes a name from `stem` for a new object at this place, which none of those beside it has."""
        taken = self._names_beside(owner)
        number = len(taken) if numbered and kind_of(owner) == "blocks" else len(taken) + 1 if numbered else 1
        name = f"{stem} {max(number, 1)}" if numbered else stem
        if not numbered and (counted := re.fullmatch(r"(.+) ([0-9]{1,6})", stem)):
            stem, number = counted[1], int(counted[2])
        while name in taken:
            number += 1
            name = f"{stem} {number}"
        taken.add(name)
        return name

    def keys_in_use(self) -> set[str]:
        resources = (Resource.model_construct(**each) for each in self.draft.get("resources", ()))
        return {key for resource in resources for key in resource_keys(resource)}

    def move_data(self, old: str, new: str | None) -> None:
        """Moves all data under one key to a new key, or with None deletes it. The old key stays if still in use."""
        keep = old in self.keys_in_use()
        for _, node in objects(self.draft):
            for values, source, target in (
                (node.get("data", {}), old, new),
                (node.get(REFUSED, {}), ("data", old), ("data", new)),
            ):
                if source in values:
                    value = values[source] if keep else values.pop(source)
                    if new is not None:
                        values.setdefault(target, value)

    def _try(self, place: Place, text: str) -> None:
        owner, key = split(place)
        if find(self.draft, owner) is None:
            self.put(owner, {})
        node, old = find(self.draft, owner), find(self.draft, place)
        refusals = node.pop(REFUSED, {})
        refusals.pop(key, None)
        try:
            value = parse_field(self.notation, place, text)
            if key == ("reliability",):
                value = STUDIES[self.draft.get("study", "redundancy")].typed_life(text, value)
            if isinstance(value, bool) and value == default_at(place):
                value = None  # or the file might need a later format version for nothing
            if key == ("name",) and value != old and value in self._names_beside(owner):
                raise InputError(f'duplicate name: "{value}" is taken')
            self.put(place, value)
            MODELS[kind_of(owner)].from_dict({name: node[name] for name in node.keys() - _NOT_OWN})
        except InputError as error:
            self.put(place, old)
            refusals[key] = Refusal(text, error.faults[0].cause)
        if refusals:
            node[REFUSED] = refusals
        if key == ("name",) and node.get("name") != old:
            self._renamed(owner, old, node.get("name"))

    def _names_beside(self, owner: Place) -> set[str]:
        if kind_of(owner) != "blocks":
            return {item["name"] for item in find(self.draft, owner[:-1]) or () if "name" in item}
        if self._block_names is None:
            self._block_names = {block["name"] for _, block in walk_blocks(self.draft) if "name" in block}
        return self._block_names

    def _renamed(self, owner: Place, old: str | None, new: str | None) -> None:
        kind = kind_of(owner)
        if kind == "blocks":
            names = self._names_beside(owner)
            names.discard(old or "")
            names.update([new] if new else [])
        if not old or not new:
            return
        if kind == "resources":
            if "formula" not in find(self.draft, owner):
                self.move_data(old, new)
            if (find(self.draft, ("goal", "resource")) or "cost") == old:
                self.put(("goal", "resource"), new)
            return
        holder = find(self.draft, owner[:-2])
        if kind == "blocks" and "links" in holder and old not in ("in", "out"):
            holder["links"] = [[new if end == old else end for end in link] for link in holder["links"]]
        for line in (line for kept in self.draft.get("designs", ()) for line in kept["design"]):
            if kind in ("blocks", "components") and line["block"] == old:
                line["block"] = new
            elif kind in ("parts", "challengers") and (line["block"], line.get("part")) == (holder.get("name"), old):
                line["part"] = new
        if kind == "blocks" and [part.get("name") for part in find(self.draft, owner).get("parts", ())] == [old]:
            self._try((*owner, "parts", 0, "name"), new)  # a block's only part may go by its name
