"""Layered decision diagrams: the exact reliability of any arrangement of independent blocks."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from core.support.arrays import Floats, Ints, to_chances, to_hazard
from core.support.interruption import checkpoint

# Every layer has these two nodes first. As states, they are False and True.
FAILED, WORKING = 0, 1
MOST_NODES = 300_000
KEPT_DIAGRAMS = 1024  # so that showing a result builds none of them again
_BATCH_CELLS = 1_000_000

State = TypeVar("State", bound=Hashable)


class DiagramTooLargeError(Exception):
    pass


@dataclass(frozen=True)
class Layer:
    """The nodes that test one block. Each leads to a node of the next layer, by whether the block works."""

    block: int
    if_works: Ints
    if_fails: Ints

    def mix(self, works: Floats, fails: Floats, below: Floats) -> Floats:
        """Gives the chance of an outcome from each node, from its chances at the nodes below.

        Nodes are the first axis.
        """
        return works * below[self.if_works] + fails * below[self.if_fails]


@dataclass(frozen=True)
class DecisionDiagram:
    layers: tuple[Layer, ...]
    root: int

    @property
    def width(self) -> int:
        return max(len(layer.if_works) for layer in self.layers)

    def hazard(self, blocks: Floats) -> Floats:
        """Gives the arrangement's hazard in each design, from hazards by block and design."""
        batch = max(_BATCH_CELLS // self.width, 1)
        if blocks.shape[1] > batch:
            return np.concatenate([self.hazard(blocks[:, at : at + batch]) for at in range(0, blocks.shape[1], batch)])
        works, fails = to_chances(blocks)
        ends_failed, ends_working = np.eye(2)[:, :, None]
        for layer in reversed(self.layers):
            checkpoint()
            ends_failed = layer.mix(works[layer.block], fails[layer.block], ends_failed)
            ends_working = layer.mix(works[layer.block], fails[layer.block], ends_working)
        return to_hazard(ends_working[self.root], ends_failed[self.root])

    def importances(self, blocks: Floats) -> Floats:
        """Gives Birnbaum's importance by block and design: the chance that the outcome hangs on that block."""
        works, fails = to_chances(blocks)
        below = [np.eye(2)[:, :, None] * np.ones(blocks.shape[1])]  # by outcome, node and design
        for layer in reversed(self.layers[1:]):
            below.append(np.array([layer.mix(works[layer.block], fails[layer.block], each) for each in below[-1]]))
        reach = np.zeros((len(self.layers[0].if_works), blocks.shape[1]))
        reach[self.root] = 1
        importances = np.zeros_like(blocks)
        for layer, (failed, working) in zip(self.layers, reversed(below), strict=True):
            up, down = layer.if_works, layer.if_fails
            # The smaller pair of chances loses fewer digits in the difference.
            stakes = np.where(failed[down] < 0.5, failed[down] - failed[up], working[up] - working[down])
            importances[layer.block] = (reach * np.maximum(stakes, 0)).sum(axis=0)
            reach, above = np.zeros_like(failed), reach
            np.add.at(reach, up, above * works[layer.block])
            np.add.at(reach, down, above * fails[layer.block])
        return importances


class Branches(NamedTuple):
    """A layer before its equal nodes are merged, without the terminal nodes for failed and working."""

    block: int
    if_works: Ints
    if_fails: Ints


def build_diagram(
    order: Sequence[int], start: State | bool, step: Callable[[State, int, bool], State | bool]
) -> DecisionDiagram:
    """Builds a decision diagram that tests the blocks in this order, from the state `start`.

    `step(state, block, works)` gives the next state, or True or False once the outcome is settled.
    """

    def layers() -> Iterator[Branches]:
        states = [] if isinstance(start, bool) else [start]
        for block in order:
            following: dict[State, int] = {}
            nodes = [
                int(outcome) if isinstance(outcome, bool) else following.setdefault(outcome, len(following) + 2)
                for state in states
                for outcome in (step(state, block, True), step(state, block, False))
            ]
            yield Branches(block, *np.array(nodes, dtype=np.intp).reshape(-1, 2).T)
            states = list(following)

    return reduced_diagram(layers(), int(start) if isinstance(start, bool) else 2)


def reduced_diagram(from_the_top: Iterable[Branches], root: int) -> DecisionDiagram:
    """Merges the equal nodes of these layers, or raises `DiagramTooLargeError` once there are too many nodes."""
    branches, nodes = [], 0
    for each in from_the_top:
        checkpoint()
        branches.append(each)
        nodes += max(each.if_works.max(initial=WORKING), each.if_fails.max(initial=WORKING)) - WORKING
        if nodes > MOST_NODES:
            raise DiagramTooLargeError

    # From the bottom up, nodes that lead to the same pair are one node.
    layers = []
    merged = [FAILED, WORKING]
    for block, if_works, if_fails in reversed(branches):
        checkpoint()
        pairs = [(FAILED, FAILED), (WORKING, WORKING), *zip(if_works.tolist(), if_fails.tolist(), strict=True)]
        distinct: dict[tuple[int, int], int] = {}
        merged = [distinct.setdefault((merged[works], merged[fails]), len(distinct)) for works, fails in pairs]
        layers.append(Layer(block, *np.array(list(distinct), dtype=np.intp).T))
    return DecisionDiagram(tuple(reversed(layers)), merged[root])


@lru_cache(maxsize=KEPT_DIAGRAMS)
def voting_diagram(blocks: int, needed: int) -> DecisionDiagram:
    """Gives the diagram of a k-out-of-n vote. A series needs all of its blocks, and a parallel group one."""

    def step(lacking: int, block: int, works: bool) -> int | bool:
        lacking -= works
        if lacking == 0 or lacking > blocks - block - 1:
            return lacking == 0
        return lacking

    return build_diagram(range(blocks), needed, step)
