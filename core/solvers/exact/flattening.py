"""A system with groups too large to fold, as one decision diagram over the stages that could be folded."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import numpy as np

from core.problem.decision_diagram import (
    MOST_NODES,
    DecisionDiagram,
    DiagramTooLargeError,
    build_diagram,
    voting_diagram,
)
from core.problem.structure import Copies, Group, Module, Node
from core.solvers.exact.folding import Folder, NothingFitsError, Stage, diagram_of


class _Arranged(NamedTuple):
    diagram: DecisionDiagram
    children: tuple["Stage | _Arranged", ...]
    is_series: bool


def flattened(folder: Folder) -> Iterator[tuple[list[Stage], DecisionDiagram]]:
    """Once for each way to buy or build the modules, and for each number of the copies, too large to fold.

    With such copies the diagram is more reliable than the system, so it gives bounds, and not a design's figures.
    """
    for tree in _ways(folder, folder.problem.structure):
        yield _flatten(tree)


def _ways(folder: Folder, node: Node) -> Iterator[Stage | _Arranged]:
    with suppress(NothingFitsError):
        # A series at the top is left open: folding it would throw away the bounds that serve it well.
        is_open = node is folder.problem.structure and isinstance(node, Group)
        stage = None if is_open else folder.fold(node)
        if stage is not None:
            yield stage
        elif isinstance(node, Module):
            yield from _ways(folder, node.built)
            yield folder.pruned(folder.bought_whole(node))
        elif isinstance(node, Group):
            diagram = diagram_of(node)
            for children in product(*(_ways(folder, child) for child in node.children)):
                yield _Arranged(diagram, children, node.diagram is None)
        elif isinstance(node, Copies):
            options, nothing = folder.problem.options, np.zeros((1, folder.problem.columns.count))
            for row, train in product(options.rows(node.count.index)[::-1], _ways(folder, node.train)):
                count = Stage(np.array([node.count.index]), np.array([[row]]), nothing)
                relaxed = _copied_stage_by_stage(folder, train, options.count[row], node.needed)
                yield _Arranged(voting_diagram(2, 2), (count, relaxed), is_series=True)


def _copied_stage_by_stage(folder: Folder, tree: Stage | _Arranged, count: int, needed: int) -> Stage | _Arranged:
    """Redundancy does at least as much for the stages one by one as for the whole. A vote carries over in series."""
    if isinstance(tree, Stage):
        return folder.repeated(tree, count, needed)
    needed = needed if tree.is_series else 1
    return tree._replace(children=tuple(_copied_stage_by_stage(folder, each, count, needed) for each in tree.children))


def _flatten(tree: Stage | _Arranged) -> tuple[list[Stage], DecisionDiagram]:
    stages = list(_stages(tree))
    position = {id(stage): index for index, stage in enumerate(stages)}
    # A question is a stage and what follows if it works or fails. Numbers from 2 stand for questions.
    numbers: dict[tuple[int, int, int], int] = {}

    def question(node: Stage | _Arranged, works: int, fails: int) -> int:
        if works == fails:
            return works
        if len(numbers) > MOST_NODES:
            raise DiagramTooLargeError
        if isinstance(node, Stage):
            return numbers.setdefault((position[id(node)], works, fails), len(numbers) + 2)
        below = [fails, works]
        for layer in reversed(node.diagram.layers):
            pairs = zip(layer.if_works, layer.if_fails, strict=True)
            below = [question(node.children[layer.block], below[up], below[down]) for up, down in pairs]
        return below[node.diagram.root]

    root = question(tree, 1, 0)
    questions = list(numbers)

    def step(number: int, stage: int, works: bool) -> int | bool:
        asked, if_works, if_fails = questions[number - 2]
        following = number if asked != stage else if_works if works else if_fails
        return following if following > 1 else bool(following)

    return stages, build_diagram(range(len(stages)), root if root > 1 else bool(root), step)


def _stages(tree: Stage | _Arranged) -> Iterator[Stage]:
    if isinstance(tree, Stage):
        yield tree
    else:
        for layer in tree.diagram.layers:
            yield from _stages(tree.children[layer.block])
