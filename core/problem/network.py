"""The decision diagram of a directed network of blocks."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from core.problem.decision_diagram import DecisionDiagram, build_diagram

# Sets of blocks are bit masks. A state has, among the blocks not yet asked about: those that "in" feeds, those
# that feed "out", and each one's successors, all by way of blocks that are known to work.
_State = tuple[int, int, tuple[int, ...]]


@lru_cache(maxsize=32)
def network_diagram(names: tuple[str, ...], links: tuple[tuple[str, str], ...]) -> DecisionDiagram:
    index = {name: position for position, name in enumerate(names)}
    fed = sum({1 << index[target] for source, target in links if source == "in" and target != "out"})
    feeding = sum({1 << index[source] for source, target in links if target == "out" and source != "in"})
    successors = [0] * len(names)
    for source, target in links:
        if source != "in" and target != "out":
            successors[index[source]] |= 1 << index[target]
    start = ("in", "out") in links or _simplified(fed, feeding, successors)
    return build_diagram(_narrow_order(fed, successors), start, _step)


def _step(state: _State, block: int, works: bool) -> _State | bool:
    fed, feeding, successors = state
    bit = 1 << block
    onward = successors[block] if works else 0
    if works and fed & feeding & bit:
        return True
    if fed & bit:
        fed |= onward
    linked = list(successors)
    linked[block] = 0
    for other, targets in enumerate(successors):
        if targets & bit:
            linked[other] = (targets | onward) & ~bit
            if works and feeding & bit:
                feeding |= 1 << other
    return _simplified(fed & ~bit, feeding & ~bit, linked)


def _simplified(fed: int, feeding: int, successors: list[int]) -> _State | bool:
    """Without the links that cannot matter, so that states with the same future tend to be equal."""
    useful = [0] * len(successors)
    reached = wave = fed
    while wave:
        ahead = 0
        for block in _members(wave & ~feeding):
            useful[block] = successors[block] & ~fed & ~(1 << block)
            ahead |= useful[block]
        wave = ahead & ~reached
        reached |= wave
    return (fed, feeding & reached, tuple(useful)) if feeding & reached else False


def _narrow_order(fed: int, successors: Sequence[int]) -> list[int]:
    """Asks next about the block that leaves the fewest on the border between the asked and the rest."""
    neighbours = list(successors)
    for block, targets in enumerate(successors):
        for target in _members(targets):
            neighbours[target] |= 1 << block
    order: list[int] = []
    waiting = (1 << len(successors)) - 1
    border, touched = fed, list(_members(fed))
    while waiting:
        candidates = [block for block in touched if waiting >> block & 1] or list(_members(waiting))
        block = min(candidates, key=lambda block: (neighbours[block] & waiting & ~border).bit_count())
        order.append(block)
        waiting &= ~(1 << block)
        touched += _members(neighbours[block] & waiting & ~border)
        border |= neighbours[block]
    return order


def _members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
