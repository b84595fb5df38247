"""A system with groups too large to fold, as one decision diagram over the stages that could be folded."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from core.problem.decision_diagram import MOST_NODES, DecisionDiagram, DiagramTooLargeError, build_diagram
from core.problem.structure import Group, Module, Node
from core.solvers.exact.folding import Folder, NothingFitsError, Stage, diagram_of


class _Arranged(NamedTuple):
    diagram: DecisionDiagram
    children: tuple["Stage | _Arranged", ...]


def flattened(folder: Folder) -> Iterator[tuple[list[Stage], DecisionDiagram]]:
    """Once for each way to buy or build the modules that are too large to fold."""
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
                yield _Arranged(diagram, children)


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
