"""The decision diagram of a directed network of blocks.

A state has, among the blocks not yet asked about: those that "in" feeds, those that feed "out", and the shortcuts
between them, all by way of blocks that are known to work. A layer's states are worked on together: each such fact is
one integer, with a bit for each state.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from core.problem.decision_diagram import (
    FAILED,
    KEPT_DIAGRAMS,
    WORKING,
    Branches,
    DecisionDiagram,
    DiagramTooLargeError,
    reduced_diagram,
)
from core.support.arrays import Ints
from core.support.interruption import checkpoint

MOST_SHORTCUTS = 400_000_000  # over all layers and states; in a dense network they, not the nodes, take the time

_Facts = dict[int, int]  # by block: the states in which it holds


@lru_cache(maxsize=KEPT_DIAGRAMS)
def network_diagram(names: tuple[str, ...], links: tuple[tuple[str, str], ...]) -> DecisionDiagram:
    index = {name: position for position, name in enumerate(names)}
    fed = {index[target] for source, target in links if source == "in" and target != "out"}
    feeding = {index[source] for source, target in links if target == "out" and source != "in"}
    successors: list[set[int]] = [set() for _ in names]
    for source, target in links:
        if source != "in" and target != "out" and source != target:
            successors[index[source]].add(index[target])
    states = _States(1, dict.fromkeys(fed, 1), dict.fromkeys(feeding, 1), {}, successors)
    root = WORKING if ("in", "out") in links else 2 if states.simplify() else FAILED
    if root != 2:
        states.keep(np.zeros(0, dtype=np.intp))
    return reduced_diagram(map(states.ask, _narrow_order(fed, successors)), root)


@dataclass
class _States:
    count: int
    fed: _Facts
    feeding: _Facts
    shortcuts: dict[int, _Facts]  # by source and target, where there is no link
    links: list[set[int]]  # by source: the targets not yet asked about, which are the same in every state
    shortcuts_so_far: int = 0

    def __post_init__(self) -> None:
        self.links = [set(targets) for targets in self.links]

    def ask(self, block: int) -> Branches:
        """Moves on to the next layer's states."""
        count = self.count
        self.shortcuts_so_far += (own := 2 * count * sum(map(len, self.shortcuts.values())))
        if self.shortcuts_so_far > MOST_SHORTCUTS or own > MOST_SHORTCUTS / 5:
            raise DiagramTooLargeError
        won = self._split(block)
        undecided = self.simplify() & ~won
        # Each state's two outcomes go side by side.
        outcomes = np.arange(2 * count).reshape(2, count).T.ravel()
        going_on = outcomes[self._bits(undecided)[outcomes] > 0]
        numbers = self._numbered(going_on)
        nodes = np.where(self._bits(won), WORKING, FAILED)
        nodes[going_on] = numbers + 2
        self.keep(going_on[np.unique(numbers, return_index=True)[1]])
        return Branches(block, nodes[:count], nodes[count:])

    def _split(self, block: int) -> int:
        """Doubles the states on whether a block works, and gives those in which the network then works.

        The block works in the low half of the bits, and fails in the high half.
        """
        count, every = self.count, (1 << self.count) - 1
        fed, feeding = self.fed.pop(block, 0), self.feeding.pop(block, 0)
        onward = self.shortcuts.pop(block, {}) | dict.fromkeys(self.links[block], every)
        self.links[block] = set()
        sources = {source: facts.pop(block) for source, facts in self.shortcuts.items() if block in facts}
        for source, targets in enumerate(self.links):
            if block in targets:
                targets.remove(block)
                sources[source] = every
        for facts in self._all_facts():
            facts.update({key: states | states << count for key, states in facts.items()})
        self.count = 2 * count
        for target, linked in onward.items():
            _add(self.fed, target, fed & linked)
        for source, leads in sources.items():
            checkpoint()
            _add(self.feeding, source, leads & feeding)
            for target in onward.keys() - self.links[source] - {source}:
                _add(self.shortcuts.setdefault(source, {}), target, leads & onward[target])
        return fed & feeding

    def simplify(self) -> int:
        """Drops what cannot matter, so that states with the same future tend to be equal. Gives those with a path."""
        reached, waiting, queued = dict(self.fed), deque(self.fed), set(self.fed)
        while waiting:
            if self.shortcuts.get(waiting[0]):
                checkpoint()
            queued.remove(block := waiting.popleft())
            passing = _without(reached[block], self.feeding.get(block, 0))
            arrivals = [(target, passing & states) for target, states in self.shortcuts.get(block, {}).items()]
            for target, states in arrivals + [(target, passing) for target in self.links[block]]:
                if _add(reached, target, states) and target not in queued:
                    queued.add(target)
                    waiting.append(target)
        for source, facts in self.shortcuts.items():
            passing = _without(reached.get(source, 0), self.feeding.get(source, 0))
            facts.update({to: _without(states & passing, self.fed.get(to, 0)) for to, states in facts.items()})
        hopeful = 0
        for block in self.feeding:
            self.feeding[block] &= reached.get(block, 0)
            hopeful |= self.feeding[block]
        return hopeful

    def keep(self, positions: Ints) -> None:
        kept = {}
        for states in self._distinct_facts():
            checkpoint()
            packed = np.packbits(self._bits(states)[positions], bitorder="little")
            kept[states] = int.from_bytes(packed.tobytes(), "little")
        for facts in self._all_facts():
            left = {key: new for key, states in facts.items() if (new := kept[states])}
            facts.clear()
            facts.update(left)
        self.shortcuts = {source: facts for source, facts in self.shortcuts.items() if facts}
        self.count = len(positions)

    def _numbered(self, positions: Ints) -> Ints:
        """Numbers the states at these positions in order of first appearance, giving equal states the same number."""
        distinct = self._distinct_facts()
        packed = np.zeros((len(distinct) // 8 + 1, self.count), dtype=np.uint8)
        for number, states in enumerate(distinct):
            checkpoint()
            packed[number // 8] += self._bits(states) * np.uint8(1 << number % 8)
        keys = np.ascontiguousarray(packed.T[positions]).view(f"V{len(packed)}").ravel().tolist()
        numbers: dict[bytes, int] = {}
        return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.intp)

    def _all_facts(self) -> list[_Facts]:
        return [self.fed, self.feeding, *self.shortcuts.values()]

    def _distinct_facts(self) -> set[int]:
        return {states for facts in self._all_facts() for states in facts.values()}

    def _bits(self, states: int) -> NDArray[np.uint8]:
        content = np.frombuffer(states.to_bytes(self.count // 8 + 1, "little"), dtype=np.uint8)
        return np.unpackbits(content, count=self.count, bitorder="little")


def _add(facts: _Facts, key: int, states: int) -> bool:
    """Adds states to a fact, and says whether any was new. It reuses the integer where it can, to save memory."""
    known = facts.get(key, 0)
    if not states or states is known or (both := known | states) == known:
        return False
    facts[key] = states if both == states else both
    return True


def _without(states: int, others: int) -> int:
    return states ^ (states & others) if others else states


def _narrow_order(fed: set[int], successors: Sequence[set[int]]) -> Iterator[int]:
    """Orders the blocks greedily, so that few stand on the border between those asked about and the rest."""
    neighbours = [set(targets) for targets in successors]
    for block, targets in enumerate(successors):
        for target in targets:
            neighbours[target].add(block)
    border, beyond = sorted(fed), set(range(len(successors))) - fed
    while border or beyond:
        block = min(border or sorted(beyond), key=lambda block: len(neighbours[block] & beyond))
        yield block
        beyond.discard(block)
        border = [other for other in border if other != block] + sorted(neighbours[block] & beyond)
        beyond -= neighbours[block]
