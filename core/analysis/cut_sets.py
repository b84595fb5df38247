"""The minimal cut sets of a design, and its single points of failure."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from core.analysis.families import JUST_THE_EMPTY_SET, MOST_SETS, Family, joined, single, united
from core.analysis.layout import Layout
from core.analysis.run import PLAIN_RUN, Outcome, Run, require_some
from core.analysis.solving import StatedDesign, evaluate
from core.model import figures
from core.model.faults import InputError
from core.model.project import Block, Project
from core.model.variants import with_goal
from core.problem.decision_diagram import FAILED, WORKING, DecisionDiagram
from core.problem.result import PRIVATE, Line, Result
from core.problem.structure import Copies, Module, Node, Slot, nested_in
from core.support.arrays import to_failure
from core.support.interruption import checkpoint

USUAL_ORDER = 3
_MOST_STATES = 100_000

# Where the blocks failed so far lead in a diagram, and where they lead with any one of them put right.
_State = tuple[int, frozenset[int]]
_CUT: _State = (FAILED, frozenset())


@dataclass(frozen=True)
class Cut:
    blocks: tuple[str, ...]
    probability: float


@dataclass(frozen=True)
class Cuts(Outcome):
    """Holds a design's minimal cut sets: the sets of blocks whose failure stops the system, with none to spare.

    Attributes:
        cuts: The cut sets, most likely first. Each has its `blocks`, and the `probability` that all of them fail.
        single_points: The blocks in which the loss of one unit stops the system.
        order: The most blocks that a listed cut set may have.
        count: The number of cut sets up to that order, listed or not.
        result: The design that was analysed.
        system_fails: The system's unreliability or unavailability. Like the probabilities, it is the worst case.
        complete: False if there are too many cut sets to list, so that `cuts` has only the most likely.
    """

    cuts: tuple[Cut, ...]
    single_points: tuple[str, ...]
    order: int
    count: int
    result: Result = field(metadata=PRIVATE)
    system_fails: float = field(metadata=PRIVATE)

    @property
    def warning(self) -> str | None:
        """Gives a sentence that says how many cut sets there are if the list is cut short, and otherwise None."""
        if self.complete:
            return None
        count, most = figures.number(self.count), figures.number(MOST_SETS)
        return f"There are {count} cut sets, and a list holds {most} at most. These are the most likely."


def cuts(
    project: Project, design: StatedDesign | None = None, order: int = USUAL_ORDER, *, run: Run = PLAIN_RUN
) -> Cuts:
    """Lists the minimal cut sets and the single points of failure of a design.

    Args:
        project: The project that the design is for.
        design: The design, in any form that `evaluate` takes. By default the project is solved for its best.
        order: The most blocks that a cut set may have.
        run: The solver, seed, time limit and monitor for the solves that this takes.

    Returns:
        A `Cuts`.

    Raises:
        InputError: The study has no system of blocks, there is no design, the order is below 1 or too high to work out,
            or the work was stopped.
    """
    if reason := project.kind.misfits.get("cuts"):
        raise InputError(reason)
    require_some(order, "order")
    result = run.design_to_analyse(project, design)
    with run.working_on("the cut sets"):
        return _cuts(project, result, order, run.seed)


def _cuts(project: Project, result: Result, order: int, seed: int | None) -> Cuts:
    worst = result
    if result.works_range:
        worst = evaluate(with_goal(project, interval_ranking="worst"), result, seed=seed)
    layout = Layout(project, worst)
    family = _Search(layout, order).cuts_of(layout.structure)
    names = [block.name for block in layout.blocks]
    held = (each for sets in family.values() for each in zip((-sets.logs).tolist(), sets.members.tolist(), strict=True))
    listed = []
    for _, members in sorted(held)[:MOST_SETS]:
        blocks = sorted(names[slot] for slot in members)
        listed.append(Cut(tuple(blocks), float(math.prod(sorted(worst.blocks[name].fails for name in blocks)))))
    listed.sort(key=lambda cut: (-cut.probability, len(cut.blocks), cut.blocks))
    count, points = sum(sets.total for sets in family.values()), single_points(project, result)
    return Cuts(tuple(listed), points, order, count, result, worst.fails or 0, complete=count == len(listed))


def single_points(project: Project, result: Result) -> tuple[str, ...]:
    """Lists the blocks in which the loss of one unit stops the system. Identical trains count as one block."""
    layout = Layout(project, result)
    critical = layout.structure.importances(layout.all_sound())[:, 0] > 0.5
    names = [block.name for block in layout.blocks]
    for node in reversed(nested_in(layout.structure)):
        if isinstance(node, Copies) and layout.copies.get(node.count.index, 0) > 1:
            names[node.slots.start : node.slots.stop] = [node.name] * len(node.slots)
    vital = (slot for slot in layout.filled if critical[slot])
    return tuple(sorted({names[slot] for slot in vital if _has_no_spare(layout.blocks[slot], layout.filled[slot])}))


def _has_no_spare(block: Block, lines: Sequence[Line]) -> bool:
    sizes = {part.name: block.size_of(part) for part in block.parts}
    units = sorted(size for line in lines for size in [sizes[str(line.part)]] * line.count)
    return math.fsum(units[:-1]) < block.target


class _Search:
    def __init__(self, layout: Layout, order: int) -> None:
        self.layout, self.order = layout, order
        self.hazards, self.sound = layout.as_reported(), layout.all_sound()

    def cuts_of(self, node: Node) -> Family:
        """Gives a node's minimal cut sets. One that fails even with every unit sound has just the empty set."""
        if isinstance(node, Module):
            return self.cuts_of(node.whole if node.whole.index in self.layout.filled else node.built)
        if isinstance(node, Copies) and self.layout.copies[node.count.index] == 1:
            return self.cuts_of(node.train)
        if isinstance(node, Slot | Copies):
            if node.hazard(self.sound)[0] > 1:
                return JUST_THE_EMPTY_SET
            fails = float(to_failure(node.hazard(self.hazards)[0]))
            return single(node.slots.start, math.log(fails) if fails else -math.inf)
        children = [self.cuts_of(child) for child in node.children]
        if node.diagram:
            return self._through(node.name, node.diagram, children)
        return JUST_THE_EMPTY_SET if any(0 in family for family in children) else united(children)

    def _through(self, name: str, diagram: DecisionDiagram, children: list[Family]) -> Family:
        """Gives a group's minimal cut sets from its children's and its decision diagram.

        It goes down the diagram for the states that a minimal set can pass through, and then up it for the sets.
        """
        smallest = [min(family, default=math.inf) for family in children]
        lacking = [np.array([0, math.inf])]  # by layer and node: the fewest blocks that must still fail
        for layer in reversed(diagram.layers):
            below = lacking[-1]
            lacking.append(np.minimum(below[layer.if_works], below[layer.if_fails] + smallest[layer.block]))
        start: _State = (diagram.root, frozenset())
        states, layers, total = {start: 0.0}, [], 0
        for layer, below in zip(diagram.layers, reversed(lacking[:-1]), strict=True):
            size, if_fails, still = smallest[layer.block], layer.if_fails.tolist(), below.tolist()
            if_works = layer.if_works.tolist() if size else if_fails
            following: dict[_State, float] = {}
            moves = []
            for state, spent in states.items():
                checkpoint()
                node, others = state
                ways = [(False, if_works[node], {if_works[other] for other in others}, spent)]
                if size:
                    mended = {if_works[node], *(if_fails[other] for other in others)}
                    ways.append((True, if_fails[node], mended, spent + size))
                for fails, onward, mended, cost in ways:
                    if cost + still[onward] <= self.order and FAILED not in mended and onward not in mended:
                        after = onward, frozenset(mended - {WORKING})
                        following[after] = min(cost, following.get(after, math.inf))
                        moves.append((state, fails, after, self.order - int(spent)))
            layers.append(moves)
            states = following
            if (total := total + len(states)) > _MOST_STATES:
                cause = f'"{name}" has too many cut sets of up to {self.order} blocks to work out'
                raise InputError(f"{cause}: lower the order")
        families = {_CUT: JUST_THE_EMPTY_SET}
        for layer, moves in zip(reversed(diagram.layers), reversed(layers), strict=True):
            ways_on: dict[_State, list[Family]] = {}
            for state, fails, after, room in moves:
                checkpoint()
                if rest := families.get(after):
                    ways_on.setdefault(state, []).append(joined(children[layer.block], rest, room) if fails else rest)
            families = {state: united(each) for state, each in ways_on.items()}
        return families.get(start, {})
