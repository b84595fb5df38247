"""Whether a network has a path, and which of its blocks cannot help it to work."""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence


def has_path(links: Sequence[tuple[str, str]]) -> bool:
    return "out" in _always_passed("in", links, {target: 0 for _, target in links})


def on_no_path(names: Sequence[str], links: Sequence[tuple[str, str]]) -> list[int]:
    """Gives the indices of the blocks that are cut off, or that can be reached and left only through one block."""
    bits = {name: 1 << number for number, name in enumerate(names)}
    before = _always_passed("in", links, bits)
    after = _always_passed("out", ((target, source) for source, target in links), bits)
    both = {name: before[name] & after[name] for name in before.keys() & after.keys()}
    return [number for number, name in enumerate(names) if both.get(name) != bits[name]]


def _always_passed(start: str, links: Iterable[tuple[str, str]], bits: Mapping[str, int]) -> dict[str, int]:
    """Gives, for each block within reach, the blocks on every path to it, itself included, as a set of bits."""
    ahead = defaultdict(list)
    for source, target in links:
        if target in bits:
            ahead[source].append(target)
    passed, waiting = {start: 0}, deque([start])
    while waiting:
        source = waiting.popleft()
        for target in ahead[source]:
            fewer = (passed[source] | bits[target]) & passed.get(target, -1)
            if fewer != passed.get(target):
                passed[target] = fewer
                waiting.append(target)
    return passed
