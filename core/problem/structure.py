"""The tree of blocks. A slot is a block with parts; slots are numbered with each before those inside it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.blocks.arrays import NEVER, Floats, Ints
from core.model.faults import InputError, Place, fault_at
from core.model.project import Block, Project
from core.problem.decision_diagram import DecisionDiagram, DiagramTooLargeError, voting_diagram
from core.problem.network import network_diagram


@dataclass(frozen=True)
class Slot:
    name: str
    index: int

    @property
    def slots(self) -> range:
        return range(self.index, self.index + 1)

    def hazard(self, slots: Floats) -> Floats:
        """From every slot's hazard. Slots are the first axis, and designs the second."""
        return slots[self.index]


@dataclass(frozen=True)
class Group:
    name: str
    children: tuple["Node", ...]
    diagram: DecisionDiagram | None = None  # none for a series, whose hazards just add

    @cached_property  # an only child is asked twice, which would double the work at every level
    def slots(self) -> range:
        return range(self.children[0].slots.start, self.children[-1].slots.stop)

    @cached_property
    def _plain_and_nested(self) -> tuple[Ints, list["Node"]]:
        plain = [child.index for child in self.children if isinstance(child, Slot)]
        return np.array(plain, dtype=np.intp), [child for child in self.children if not isinstance(child, Slot)]

    def hazard(self, slots: Floats) -> Floats:
        if self.diagram:
            return self.diagram.hazard(np.array([child.hazard(slots) for child in self.children]))
        plain, nested = self._plain_and_nested
        return np.minimum(slots[plain].sum(axis=0) + sum(child.hazard(slots) for child in nested), NEVER)


@dataclass(frozen=True)
class Module:
    """Bought whole, with every slot inside it empty; or built, with its own slot empty."""

    name: str
    whole: Slot
    built: Group

    @property
    def slots(self) -> range:
        return range(self.whole.index, self.built.slots.stop)

    def hazard(self, slots: Floats) -> Floats:
        return np.minimum(self.whole.hazard(slots), self.built.hazard(slots))


Node = Slot | Group | Module


def children_of(node: Node) -> tuple[Node, ...]:
    if isinstance(node, Slot):
        return ()
    return node.children if isinstance(node, Group) else node.built.children


def modules_in(node: Node) -> list[Module]:
    """Each before those inside it."""
    inner = [module for child in children_of(node) if not isinstance(child, Slot) for module in modules_in(child)]
    return [node, *inner] if isinstance(node, Module) else inner


def in_series(node: Node) -> list[Node]:
    """The slots, modules and other groups that the node is a series of."""
    if isinstance(node, Group) and node.diagram is None:
        return [member for child in node.children for member in in_series(child)]
    return [node]


def build_structure(project: Project) -> tuple[Node, list[tuple[Place, Block]]]:
    """The tree, and the block of each slot."""
    slots: list[tuple[Place, Block]] = []

    def build(place: Place, block: Block) -> Node:
        whole = Slot(block.name, len(slots))
        if block.parts:
            slots.append((place, block))
        if not block.blocks:
            return whole
        children = tuple(build((*place, "blocks", index), child) for index, child in enumerate(block.blocks))
        try:
            group = Group(block.name, children, _diagram(block))
        except DiagramTooLargeError:
            cause = "is too large or too densely linked to work out exactly: split it into smaller groups"
            raise InputError(fault_at(project, place, cause)) from None
        return Module(block.name, whole, group) if block.parts else group

    return build(("system",), project.system), slots


def _diagram(block: Block) -> DecisionDiagram | None:
    if block.arrangement == "network":
        return network_diagram(tuple(child.name for child in block.blocks), block.links)
    if block.arrangement == "parallel" and block.blocks_needed < len(block.blocks):
        return voting_diagram(len(block.blocks), block.blocks_needed)
    return None
