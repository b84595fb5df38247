"""Bad input, with its place and its cause."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

# Keys and indices from the top of the project file, such as ("system", "blocks", 0, "max").
Place = tuple[str | int, ...]

_NAMED_ITEMS = {
    "blocks": "block",
    "parts": "part",
    "resources": "resource",
    "components": "component",
    "challengers": "challenger",
    "designs": "kept design",
    "design": "line",
    "links": "link",
}
_MOST_LISTED = 20


@dataclass(frozen=True)
class Fault:
    cause: str
    where: str = ""
    place: Place = ()

    def __str__(self) -> str:
        return f"{self.where}: {self.cause}" if self.where else self.cause


class InputError(ValueError):
    """Reports a mistake that the user can put right, in text that is fit to show as it is.

    Args:
        faults: The mistakes, as text or as `Fault` objects. The attribute holds each as a `Fault`, with its `cause`,
            `where` it is in words, and its `place` as keys and indices in the project file.
        source: The name of the file that they are in, if any.
    """

    def __init__(self, *faults: Fault | str, source: str = "") -> None:
        super().__init__(*faults)
        self.faults = tuple(Fault(fault) if isinstance(fault, str) else fault for fault in faults)
        self.source = source

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        lines = [f"{prefix}{fault}" for fault in self.faults[:_MOST_LISTED]]
        if len(self.faults) > _MOST_LISTED:
            lines.append(f"and {len(self.faults) - _MOST_LISTED} more")
        return "\n".join(lines)


def fault_at(root: object, place: Place, cause: str) -> Fault:
    """Makes a fault at a place in `root`, which is a model or plain JSON, naming the place in the user's words."""
    words: list[str] = []
    node = root
    previous: str | int = ""
    for step in place:
        node = child_of(node, step)
        if isinstance(step, str):
            words.append(step)
        elif previous in _NAMED_ITEMS:
            name = child_of(node, "name")
            label = f'"{name}"' if name and isinstance(name, str) else str(step + 1)
            if previous == "blocks" and label.startswith('"'):
                words = [""]  # block names are unique, so the enclosing blocks need no mention
            words[-1] = f"{_NAMED_ITEMS[str(previous)]} {label}"
        else:
            words.append(f"item {step + 1}")
        previous = step
    if "data" in words[:-1]:
        words.remove("data")
    return Fault(cause, ", ".join(words), place)


def nearest(word: str, known: Iterable[str]) -> str | None:
    by_lower_case = {name.lower(): name for name in known}
    matches = get_close_matches(word.lower(), by_lower_case, n=1, cutoff=0)
    return by_lower_case[matches[0]] if matches else None


def unknown(kind: str, word: str, known: Iterable[str]) -> str:
    suggestion = nearest(word, known)
    return f'unknown {kind} "{word}"' + (f'; the nearest known one is "{suggestion}"' if suggestion else "")


def child_of(node: Any, step: str | int) -> Any:
    """Gives what a model or plain JSON holds under a key or an index, or None."""
    if isinstance(node, dict):
        return node.get(step)
    if isinstance(step, int):
        return node[step] if isinstance(node, list | tuple) and step < len(node) else None
    return None if isinstance(node, list | tuple | str) else getattr(node, step, None)
