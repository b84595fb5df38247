"""Tangents: lower bounds on a system's hazard that add up over its blocks, and are exact at one base design.

Let Q be a group's chance of failing, and q = 1 - r a block's. By Jensen's inequality,

    ln Q >= ln Q0 + sum(a * ln(q / q0) + (1 - a) * ln(r / r0))

where 0 marks the base, and a is the block's diagnostic importance there: the chance that it has failed, given that the
group has. The group's hazard is convex in ln Q, so its tangent turns that into a bound on the hazard.

A block keeps its term even if it has no effect at the base. Two empty blocks in series each have none, and filling
both does.
"""

import numpy as np

from core.problem.structure import Copies, Group, Node, Slot, in_series, nested_in
from core.support.arrays import Floats, Ints, to_chances, to_failure

_TINY = 1e-300
_ROUNDING = 1e-11
_MOST_NINES = 750  # past what a float holds


def log_failure(hazard: Floats) -> Floats:
    works, fails = to_chances(hazard)
    return np.where(fails < 0.5, np.log(np.maximum(fails, _TINY)), np.log1p(-np.minimum(works, 0.5)))


class Tangent:
    """A lower bound on a system's hazard: `constant` plus one concave, rising term in each slot's hazard."""

    def __init__(self, structure: Node, base: Floats, copies: Floats, aim: float = 1) -> None:
        """Touches at the slots' hazards in `base`, and is tightest where the system's hazard is `aim` times that."""
        self.is_plain = np.ones(len(base), dtype=bool)  # in series with all the rest, so that its term is its hazard
        self.weight, self.importance, self.constant = np.ones(len(base)), np.zeros(len(base)), 0.0
        members = list(in_series(structure))
        self.is_one_group = len(members) == 1
        for group in members:
            if not isinstance(group, Slot):
                self._add_group(group, base, copies, aim)

    def _add_group(self, group: Node, base: Floats, copies: Floats, aim: float) -> None:
        slots = np.array(group.slots)
        self.is_plain[slots], self.weight[slots] = False, 0
        hazard = group.hazard(base[:, None])
        touching = np.minimum(hazard * aim, 20)
        if not (touching[0] > 1e-200 and hazard[0] < 25):
            return
        birnbaum = group.importances(base[:, None])[:, 0] / copies[slots]
        self.importance[slots] = _diagnostic_importance(base[slots], birnbaum, hazard)
        slope = float(np.expm1(touching[0]))
        self.weight[slots] = slope * copies[slots]
        self.weight[_idle_slots(group)] = 0
        at_base = self.terms(slots, base[slots])
        self.constant += float(touching[0] + slope * (log_failure(hazard) - log_failure(touching))[0] - at_base.sum())
        self.constant -= _ROUNDING * (10 * slope + float(np.abs(at_base).sum()))

    def terms(self, slots: Ints, hazards: Floats) -> Floats:
        return np.where(self.is_plain[slots], hazards, self.weight[slots] * _terms(self.importance[slots], hazards))


def _idle_slots(group: Node) -> list[int]:
    """Gives the slots whose hazard counts in no design: numbers of trains, and blocks that a network bypasses."""
    idle = []
    for node in nested_in(group):
        if isinstance(node, Copies):
            idle.append(node.count.index)
        elif isinstance(node, Group) and node.diagram:
            bypassed = (layer.block for layer in node.diagram.layers if (layer.if_works == layer.if_fails).all())
            idle += [slot for block in bypassed for slot in node.children[block].slots]
    return idle


def log_tangent(group: Node, base: Floats, slots: Ints, hazards: Floats) -> tuple[Floats, float, Floats]:
    """Gives terms for these slots at these hazards and a constant, which add up to at most ln Q.

    The third result is each slot's diagnostic importance at the base.
    """
    hazard = group.hazard(base[:, None])
    if hazard[0] < 1e-200:
        return np.zeros(len(slots)), -_MOST_NINES, np.zeros(len(base))
    importance = _diagnostic_importance(base, group.importances(base[:, None])[:, 0], hazard)
    at_base = _terms(importance, base)
    constant = float(log_failure(hazard)[0] - at_base.sum()) - _ROUNDING * (10 + float(np.abs(at_base).sum()))
    return _terms(importance[slots], hazards), constant, importance


def _diagnostic_importance(base: Floats, birnbaum: Floats, hazard: Floats) -> Floats:
    works, fails = to_chances(base)
    return np.clip(fails * (1 + works * birnbaum / to_failure(hazard)), fails, 1)


def _terms(importance: Floats, hazards: Floats) -> Floats:
    # A term peaks where q is the importance. The group only gets worse beyond that, so the peak holds there too.
    capped = np.minimum(hazards, -np.log(np.maximum(1 - importance, _TINY)))
    return importance * log_failure(capped) - (1 - importance) * capped
