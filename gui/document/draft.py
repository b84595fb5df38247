"""The project as plain JSON data, which is easy to edit in place.

Text that a cell could not accept rides along in its object under `REFUSED`, so that it moves with its row and is
undone with the rest. The value that it would have replaced stays, and so a draft is always a valid project.
"""

import pickle
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from core.model.faults import Place
from core.model.places import LISTS, split
from core.model.project import StudyName
from core.model.studies import STUDIES

Draft = dict[str, Any]

SYSTEM: Place = ("system",)
REFUSED = "$refused"


class Refusal(NamedTuple):
    text: str
    cause: str


def copied(draft: Draft) -> Draft:
    return pickle.loads(pickle.dumps(draft))  # several times as fast as deepcopy


def find(draft: Draft, place: Place) -> Any:
    """Gives the value at a place in the draft, or None if there is none."""
    node: Any = draft
    try:
        for step in place:
            node = node[step]
    except (KeyError, IndexError, TypeError):
        return None
    return node


def refusal_at(draft: Draft, place: Place) -> Refusal | None:
    owner, key = split(place)
    return find(draft, (*owner, REFUSED, key))  # type: ignore[arg-type]


def walk_blocks(draft: Draft) -> Iterator[tuple[Place, Draft]]:
    """Yields the system and every block in it, with their places, each before those inside it."""
    waiting: list[tuple[Place, Draft]] = [(SYSTEM, draft["system"])] if "system" in draft else []
    while waiting:
        place, block = waiting.pop()
        yield place, block
        waiting += reversed([((*place, "blocks", index), child) for index, child in enumerate(block.get("blocks", ()))])


def block_of(place: Place) -> Place:
    """Gives the place of the innermost block that a place in the system belongs to."""
    length = 1
    while place[length : length + 1] == ("blocks",) and len(place) > length + 1:
        length += 2
    return place[:length]


def is_within(place: Place, outer: Place) -> bool:
    return place[: len(outer)] == outer


def outermost(places: Iterable[Place]) -> list[Place]:
    """Drops the places that lie within another of them. Lying within the system itself does not count."""
    chosen = dict.fromkeys(places)
    return [place for place in chosen if not any(place[:n] in chosen for n in range(2, len(place)))]


def accepted_part(node: Draft, before: Draft | None = None, model: Any = None) -> Draft:
    """Gives a draft without its refused text. Items unchanged since `before` come, validated, from its `model`."""
    clean = {key: value for key, value in node.items() if key != REFUSED}
    for key in clean.keys() & LISTS:
        old, models = (before or {}).get(key, []), getattr(model, key, ())
        # Counting from the end as well finds what an insertion or a deletion has shifted.
        shift = len(old) - len(clean[key])
        clean[key] = [
            next((models[at] for at in (index, index + shift) if 0 <= at < len(old) and old[at] == item), None)
            or accepted_part(item, *((old[index], models[index]) if index < len(old) else ()))
            for index, item in enumerate(clean[key])
        ]
    for key in clean.keys() & {"goal", "system", "report"}:
        clean[key] = accepted_part(clean[key], (before or {}).get(key), getattr(model, key, None))
    return clean


def has_refusals(draft: Draft) -> bool:
    """Says quickly whether a draft may hold refused text. It can say yes wrongly, but never no."""
    return REFUSED.encode() in pickle.dumps(draft)


def new_draft(study: StudyName) -> Draft:
    draft: Draft = {"format": "ninefold", "version": 1, "study": study, "resources": [{"name": "cost"}]}
    return draft | STUDIES[study].new_project()
