"""Finding and setting values, by their places, in a project that is held as plain JSON data."""

from collections.abc import Iterator
from typing import Any

from core.model.faults import Place

LISTS = ("resources", "blocks", "parts", "components", "challengers")


def put(raw: dict[str, Any], place: Place, value: Any) -> None:
    """Sets a value with no check, and makes any missing object on the way. None removes the key."""
    node: Any = raw
    for step in place[:-1]:
        node = node[step] if isinstance(step, int) else node.setdefault(step, {})
    if value is None:
        node.pop(place[-1], None)
    else:
        node[place[-1]] = value


def objects(node: dict[str, Any], place: Place = ()) -> Iterator[tuple[Place, dict[str, Any]]]:
    """Yields everything that owns values, with its place, each before what is inside it."""
    yield place, node
    for key in LISTS:
        for index, item in enumerate(node.get(key, ())):
            yield from objects(item, (*place, key, index))
    for key in ("goal", "system", "report") if not place else ():
        if key in node:
            yield from objects(node[key], (key,))


def kind_of(owner: Place) -> str:
    """Gives the key that such objects stand under: "blocks", "parts", "goal" and so on, or "" for the project."""
    kind = next((step for step in reversed(owner) if isinstance(step, str)), "")
    return "blocks" if kind == "system" else kind


def split(place: Place) -> tuple[Place, Place]:
    """Gives the object that owns a value, and the value's key in it. A part owns its data."""
    length = 2 if len(place) > 2 and place[-2] == "data" and isinstance(place[-3], int) else 1
    return place[:-length], place[-length:]
