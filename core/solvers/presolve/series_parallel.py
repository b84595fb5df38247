"""Series-parallel reduction: makes groups of a network's blocks that act in series or in parallel, to be aggregated.

They are found from the decision diagram, since links that add nothing can hide them.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from core.problem.decision_diagram import WORKING, DecisionDiagram, build_diagram, voting_diagram
from core.problem.structure import Group, Node
from core.support.arrays import to_chances

_MOST_NODES = 20_000


def reduced(network: Group) -> Node:
    """Gives the network with its series and parallel blocks grouped.

    Its slots are no longer in order, so it serves for aggregation and not for scoring.
    """
    nodes, diagram = list(network.children), network.diagram
    assert diagram
    while len(nodes) > 1 and sum(len(layer.if_works) for layer in diagram.layers) < _MOST_NODES:
        found = list(_alike(diagram, in_series=True)) or list(_alike(diagram, in_series=False))
        if not found:
            break
        fixed: dict[int, bool] = {}
        for (first, *others), in_series in found:
            members = tuple(nodes[block] for block in (first, *others))
            nodes[first] = Group(network.name, members, None if in_series else voting_diagram(len(members), 1))
            fixed |= dict.fromkeys(others, in_series)
        nodes, diagram = [node for block, node in enumerate(nodes) if block not in fixed], _with_fixed(diagram, fixed)
    is_whole = len(nodes) == 1 and [_count_working(diagram, {0: works}) for works in (False, True)] == [0, 1]
    return nodes[0] if is_whole and len(network.children) > 1 else Group(network.name, tuple(nodes), diagram, True)


def _alike(diagram: DecisionDiagram, in_series: bool) -> Iterator[tuple[list[int], bool]]:
    """Yields the sets of blocks that act in series, or else in parallel.

    Blocks in series have the same Birnbaum importance times reliability, whatever the figures, and those in parallel
    the same times unreliability. That finds candidates, and a count of working states proves them.
    """
    hazards = np.random.default_rng(0).uniform(0.1, 0.5, (len(diagram.layers), 1))
    marks = (diagram.importances(hazards) * to_chances(hazards)[not in_series])[:, 0]
    order = np.argsort(marks, kind="stable")
    for run in np.split(order, np.flatnonzero(np.diff(marks[order]) > 1e-9 * marks[order][1:]) + 1):
        first, *others = sorted(run.tolist())
        if others := [other for other in others if _act_as_one(diagram, first, other, in_series)]:
            yield [first, *others], in_series


def _act_as_one(diagram: DecisionDiagram, first: int, second: int, in_series: bool) -> bool:
    """Says whether two blocks act in series, or else in parallel, by counting the system's working states.

    In series, one failure does what two do. A working block never harms, so equal counts mean equal outcomes.
    """
    states = [(True, False), (False, True), (not in_series, not in_series)]
    return len({_count_working(diagram, {first: one, second: other}) for one, other in states}) == 1


def _count_working(diagram: DecisionDiagram, fixed: Mapping[int, bool]) -> int:
    counts = np.array([0, 1], dtype=object)
    for layer in reversed(diagram.layers):
        if layer.block in fixed:
            counts = counts[layer.if_works if fixed[layer.block] else layer.if_fails]
        else:
            counts = counts[layer.if_works] + counts[layer.if_fails]
    return int(counts[diagram.root])


def _with_fixed(diagram: DecisionDiagram, fixed: Mapping[int, bool]) -> DecisionDiagram:
    """Gives the diagram with these blocks fixed as working or failed, and the others numbered anew."""
    layers = diagram.layers
    number = {block: new for new, block in enumerate(sorted(set(range(len(layers))) - fixed.keys()))}

    def past_fixed(level: int, node: int) -> tuple[int, int] | bool:
        while level < len(layers) and (block := layers[level].block) in fixed:
            level, node = level + 1, (layers[level].if_works if fixed[block] else layers[level].if_fails)[node]
        return (level, int(node)) if node > WORKING else bool(node)

    def step(state: tuple[int, int], _: int, works: bool) -> tuple[int, int] | bool:
        level, node = state
        return past_fixed(level + 1, (layers[level].if_works if works else layers[level].if_fails)[node])

    order = [number[layer.block] for layer in layers if layer.block in number]
    return build_diagram(order, past_fixed(0, diagram.root), step)
