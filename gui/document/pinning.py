"""Fixing blocks as a design has them, so that the solver works on the rest."""

from collections.abc import Iterator, Sequence
from typing import Any

from core.model.faults import Place
from core.model.project import Block
from core.problem.result import Line, Result
from gui.document.document import Document
from gui.document.draft import Draft, find, is_within


def is_fixed(block: Block) -> bool:
    """Says whether a block's choice is fixed as a pin would leave it, even if the user typed it so."""
    if block.copies:
        return block.copies[0] == block.copies[1]
    if block.blocks and not block.candidates:
        return bool(block.parts)  # a module that must be built
    return block.has_fixed_count and (len(block.candidates) == 1 or block.mix or not block.max)


class Pins:
    """Pins and frees blocks, and remembers what each pin replaced for as long as the project is open."""

    def __init__(self, document: Document) -> None:
        self.document = document
        # By block; then by part, with "" for the block itself, and key: the value before the pin, and after it.
        self._replaced: dict[str, dict[tuple[str, str], tuple[Any, Any]]] = {}
        document.replaced.connect(self._replaced.clear)

    def are_pinned(self, places: Sequence[Place]) -> bool:
        pinned = [self.holds(place, block) or is_fixed(block) for place, block in self._blocks(places)]
        return bool(pinned) and all(pinned)

    def holds(self, place: Place, block: Block) -> bool:
        """Says whether anything that a pin has set in this block is still in force."""
        changes = self._replaced.get(block.name, {}).items()
        return any(_node(self.document.draft, place, part).get(key) == new for (part, key), (_, new) in changes)

    def forgotten(self, places: Sequence[Place]) -> list[str]:
        """Names the fixed blocks at these places if none has earlier limits on record, and otherwise gives []."""
        blocks = list(self._blocks(places))
        return [] if any(self.holds(*each) for each in blocks) else [b.name for _, b in blocks if is_fixed(b)]

    def pin(self, places: Sequence[Place], result: Result) -> str:
        """Fixes blocks as a design has them, and gives a remark on what could not be fixed."""
        lines, remark = result.lines_by_block(), ""
        with self.document.edit("Pin") as editor:
            for place, block in self._blocks(places):
                own = lines.get(block.name, [])
                if block.name not in result.blocks:
                    continue
                changes = self._replaced.setdefault(block.name, {})
                if not self.holds(place, block):
                    changes.clear()
                for (part, key), value in _fixed(block, own).items():
                    if (node := _node(editor.draft, place, part)).get(key) != value:
                        old, pinned = changes.get((part, key), (None, object()))
                        changes[part, key] = old if node.get(key) == pinned else node.get(key), value
                        node[key] = value
                if len(own) > 1:
                    remark = f"“{block.name}” keeps its parts and its number of units, but their shares may change."
                elif own and block.blocks and not block.copies:
                    remark = f"“{block.name}” keeps its part and its number of units, but may still be built instead."
        return remark

    def unpin(self, places: Sequence[Place]) -> None:
        forgotten = set(self.forgotten(places))
        with self.document.edit("Unpin") as editor:
            for place, block in self._blocks(places):
                changes = _freed(block) if block.name in forgotten else self._replaced.get(block.name, {})
                for (part, key), (old, new) in changes.items():
                    if (node := _node(editor.draft, place, part)).get(key) == new:
                        node.pop(key, None) if old is None else node.update({key: old})

    def _blocks(self, places: Sequence[Place]) -> Iterator[tuple[Place, Block]]:
        """Yields the blocks at or inside these places that have parts or trains to choose."""
        for place, block in self.document.project.all_blocks():
            if (block.parts or block.copies) and any(is_within(place, outer) for outer in places):
                yield place, block


def _node(draft: Draft, place: Place, part: str) -> Draft:
    block = find(draft, place)
    return next((each for each in block.get("parts", ()) if each.get("name") == part), {}) if part else block


def _fixed(block: Block, lines: Sequence[Line]) -> dict[tuple[str, str], Any]:
    count, used = sum(line.count for line in lines), {line.part: line for line in lines}
    if block.copies:
        return {("", "copies"): [count, count]}
    values: dict[tuple[str, str], Any] = {("", "min"): count, ("", "max"): count} if lines or not block.blocks else {}
    for part in block.candidates if lines or block.blocks else ():
        if part.name not in used:
            values[part.name, "excluded"] = True
        elif hasattr(part.reliability, "choose"):
            values[part.name, "reliability"] = used[part.name].unit_reliability
    if lines and block.redundancy == "best":
        values["", "redundancy"] = lines[0].redundancy
    if lines and lines[0].stock is not None and len(block.stocks) > 1:
        values["", "min_stock"] = values["", "max_stock"] = lines[0].stock
    return values


def _freed(block: Block) -> dict[tuple[str, str], tuple[Any, Any]]:
    if block.copies:
        return {("", "copies"): ([1, block.copies[1] + 1], list(block.copies))}
    limits = {("", "min"): (None if block.min else 0, block.min), ("", "max"): (None, block.max)}
    return {**limits, **{(part.name, "excluded"): (None, True) for part in block.parts if part.excluded}}
