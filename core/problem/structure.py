"""The tree of blocks. A slot is a block with parts or with copies; each is numbered before those inside it.

A node's `hazard` and `importances` take every slot's hazard, with slots as the first axis and designs as the second.
`importances` has a row for each of the node's own slots: how fast the node's chance of working rises with the slot's.
That is Birnbaum's importance, summed over the slot's copies.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.blocks import redundancy
from core.model.faults import InputError, Place, fault_at
from core.model.project import Block, Project
from core.problem.decision_diagram import DecisionDiagram, DiagramTooLargeError, voting_diagram
from core.problem.network import network_diagram
from core.support.arrays import NEVER, Floats, Ints, to_chances, to_hazard


@dataclass(slots=True, unsafe_hash=True)  # a frozen one takes three times as long to make
class Slot:
    name: str
    index: int

    @property
    def slots(self) -> range:
        return range(self.index, self.index + 1)

    def hazard(self, slots: Floats) -> Floats:
        return slots[self.index]

    def importances(self, slots: Floats) -> Floats:
        return np.ones((1, slots.shape[1]))


@dataclass(frozen=True)
class Group:
    name: str
    children: tuple["Node", ...]
    diagram: DecisionDiagram | None = None  # none for a series, whose hazards just add
    is_network: bool = False

    @cached_property  # an only child is asked twice, which would double the work at every level
    def slots(self) -> range:
        return range(self.children[0].slots.start, self.children[-1].slots.stop)

    @cached_property
    def plain_and_nested(self) -> tuple[Ints, list["Node"]]:
        """The numbers of the children that are slots, and the other children."""
        plain = [child.index for child in self.children if isinstance(child, Slot)]
        others = () if len(plain) == len(self.children) else self.children
        return np.array(plain, dtype=np.intp), [child for child in others if not isinstance(child, Slot)]

    def hazard(self, slots: Floats) -> Floats:
        if self.diagram:
            return self.diagram.hazard(np.array([child.hazard(slots) for child in self.children]))
        plain, nested = self.plain_and_nested
        return np.minimum(slots[plain].sum(axis=0) + sum(child.hazard(slots) for child in nested), NEVER)

    def importances(self, slots: Floats) -> Floats:
        own = np.array([child.hazard(slots) for child in self.children])
        if self.diagram:
            weights = self.diagram.importances(own)
        else:
            others = np.zeros_like(own)
            others[1:] += np.cumsum(own[:-1], axis=0)
            others[:-1] += np.cumsum(own[:0:-1], axis=0)[::-1]
            weights = np.exp(-others)
        return np.vstack(
            [weight * child.importances(slots) for weight, child in zip(weights, self.children, strict=True)]
        )


@dataclass(frozen=True)
class Module:
    """A group that is either bought whole, with every slot inside it empty, or built, with its own slot empty."""

    name: str
    whole: Slot
    built: Group

    @property
    def slots(self) -> range:
        return range(self.whole.index, self.built.slots.stop)

    def hazard(self, slots: Floats) -> Floats:
        return np.minimum(self.whole.hazard(slots), self.built.hazard(slots))

    def importances(self, slots: Floats) -> Floats:
        whole_fails, built_fails = (to_chances(way.hazard(slots))[1] for way in (self.whole, self.built))
        return np.vstack([built_fails, whole_fails * self.built.importances(slots)])


@dataclass(frozen=True)
class Copies:
    """A group of identical trains, of which `needed` must work.

    Its own slot holds their number in place of a hazard.
    """

    name: str
    count: Slot
    train: Group
    needed: int

    @property
    def slots(self) -> range:
        return range(self.count.index, self.train.slots.stop)

    def hazard(self, slots: Floats) -> Floats:
        return voting_hazard(self.train.hazard(slots), self.count.hazard(slots), self.needed)

    def importances(self, slots: Floats) -> Floats:
        count = np.maximum(self.count.hazard(slots), self.needed)
        slope = redundancy.voting_slope(self.train.hazard(slots), count, self.needed)
        return np.vstack([np.zeros_like(slope), slope * self.train.importances(slots)])


Node = Slot | Group | Module | Copies


def voting_hazard(hazard: Floats, count: Floats, needed: int) -> Floats:
    hazard, count = np.broadcast_arrays(hazard, np.maximum(count, needed))
    return to_hazard(*redundancy.active(hazard, count, np.array(needed, dtype=float)))


def children_of(node: Node) -> tuple[Node, ...]:
    return () if isinstance(node, Slot) else _group_in(node).children


def _group_in(node: Group | Module | Copies) -> Group:
    return node if isinstance(node, Group) else node.built if isinstance(node, Module) else node.train


def nested_in(node: Node) -> list[Node]:
    """Lists a node and all the nodes within it except slots, each before those inside it."""
    inner = [] if isinstance(node, Slot) else _group_in(node).plain_and_nested[1]
    return [node, *(each for child in inner for each in nested_in(child))]


def in_series(node: Node) -> list[Node]:
    """Lists the slots, modules and other groups that a node is a series of."""
    if isinstance(node, Group) and node.diagram is None:
        return [member for child in node.children for member in in_series(child)]
    return [node]


def count_slots(project: Project) -> int:
    """Counts a project's slots without the work of building its structure."""
    return len(project.components) + sum(bool(block.candidates or block.copies) for _, block in project.all_blocks())


def build_structure(project: Project) -> tuple[Node, list[tuple[Place, Block]]]:
    """Builds a project's tree of nodes, and lists the place and the block of each slot."""
    slots: list[tuple[Place, Block]] = []

    def build(place: Place, block: Block) -> Node:
        whole = Slot(block.name, len(slots))
        if not block.blocks:
            slots.append((place, block))
            return whole
        if (has_parts := bool(block.candidates)) or block.copies:
            slots.append((place, block))
        children = tuple([build((*place, "blocks", index), child) for index, child in enumerate(block.blocks)])
        try:
            group = Group(block.name, children, _diagram(block), block.arrangement == "network")
        except DiagramTooLargeError:
            cause = "is too large or too densely linked to work out exactly: split it into smaller groups"
            raise InputError(fault_at(project, place, cause)) from None
        if block.copies:
            return Copies(block.name, whole, group, block.copies_needed)
        return Module(block.name, whole, group) if has_parts else group

    return build(("system",), project.system), slots


def _diagram(block: Block) -> DecisionDiagram | None:
    if block.arrangement == "network":
        return network_diagram(tuple(child.name for child in block.blocks), block.links)
    if block.arrangement == "parallel" and block.blocks_needed < len(block.blocks):
        return voting_diagram(len(block.blocks), block.blocks_needed)
    return None
