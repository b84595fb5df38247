"""Flattens nested groups that are too large to aggregate into one binary decision diagram over their stages."""

from core.problem.decision_diagram import (
    MOST_NODES,
    DecisionDiagram,
    DiagramTooLargeError,
    build_diagram,
    voting_diagram,
)
from core.solvers.exact.skeleton import Arranged, Tree, stages_in
from core.solvers.presolve.pareto_aggregation import Stage


def flattened(tree: Tree) -> tuple[list[Stage], DecisionDiagram]:
    """Gives the tree's stages, and one diagram over them all. The tree may not hold identical trains."""
    stages = list(stages_in(tree))
    position = {id(stage): index for index, stage in enumerate(stages)}
    # A question is a stage and what follows if it works or fails. Numbers from 2 stand for questions.
    numbers: dict[tuple[int, int, int], int] = {}

    def question(node: Tree, works: int, fails: int) -> int:
        if works == fails:
            return works
        if len(numbers) > MOST_NODES:
            raise DiagramTooLargeError
        if isinstance(node, Stage):
            return numbers.setdefault((position[id(node)], works, fails), len(numbers) + 2)
        assert isinstance(node, Arranged)
        below, diagram = [fails, works], _diagram_of(node)
        for layer in reversed(diagram.layers):
            pairs = zip(layer.if_works, layer.if_fails, strict=True)
            below = [question(node.children[layer.block], below[up], below[down]) for up, down in pairs]
        return below[diagram.root]

    root = question(tree, 1, 0)
    questions = list(numbers)

    def step(number: int, stage: int, works: bool) -> int | bool:
        asked, if_works, if_fails = questions[number - 2]
        following = number if asked != stage else if_works if works else if_fails
        return following if following > 1 else bool(following)

    return stages, build_diagram(range(len(stages)), root if root > 1 else bool(root), step)


def _diagram_of(tree: Arranged) -> DecisionDiagram:
    return tree.diagram or voting_diagram(len(tree.children), len(tree.children))
