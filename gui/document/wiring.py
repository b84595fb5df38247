"""A network's links, as lists of names from "in" to "out"."""

from collections.abc import Iterable, Sequence, Set
from itertools import pairwise, product

Links = list[list[str]]


def wired(arrangement: str, names: Sequence[str]) -> Links:
    """Gives the links that join these blocks in series or in parallel."""
    if arrangement == "series":
        return [list(pair) for pair in pairwise(["in", *names, "out"])] if names else []
    return [link for name in names for link in (["in", name], [name, "out"])]


def bridged(names: Sequence[str]) -> Links:
    """Gives the links of a bridge of five blocks: two paths of two, whose middles the last block joins both ways."""
    a, b, c, d, middle = names
    across = [[a, middle], [c, middle], [middle, b], [middle, d]]
    return [*wired("series", [a, b]), *wired("series", [c, d]), *across]


def substituted(links: Links, name: str, inner: Links) -> Links:
    """Gives the links with the network `inner` in the place of one block."""
    firsts = [target for source, target in inner if source == "in" and target != "out"]
    lasts = [source for source, target in inner if target == "out" and source != "in"]
    around = (
        pair
        for source, target in links
        for pair in product(lasts if source == name else [source], firsts if target == name else [target])
    )
    return _distinct([*around, *(link for link in inner if link[0] != "in" and link[1] != "out")])


def merged(links: Links, names: Set[str], into: str) -> tuple[Links, Links]:
    """Gives the links with one block in the place of several, and the links of the network that those make."""
    outer = ([into if end in names else end for end in link] for link in links)
    inner = (
        [source if source in names else "in", target if target in names else "out"]
        for source, target in links
        if source in names or target in names
    )
    return _distinct(outer), _distinct(inner)


def _distinct(links: Iterable[Sequence[str]]) -> Links:
    return [[source, target] for source, target in dict.fromkeys(map(tuple, links)) if source != target]
