"""A lower bound on a system's hazard that adds up over its blocks, and is exact at one design.

By Jensen's inequality, a group's ln Q is at least ln Q0 + Σ a·ln(q/q0) + (1 - a)·ln(r/r0), where a block's blame a is
the chance that it has failed given that the group has. The group's hazard is convex in ln Q, so a tangent serves.
"""

import numpy as np

from core.problem.structure import Node, Slot, in_series
from core.support.arrays import Floats, Ints, to_chances, to_failure

_TINY = 1e-300
_ROUNDING = 1e-11
_MOST_NINES = 750  # past what a float holds


def log_failure(hazard: Floats) -> Floats:
    works, fails = to_chances(hazard)
    return np.where(fails < 0.5, np.log(np.maximum(fails, _TINY)), np.log1p(-np.minimum(works, 0.5)))


class Tangent:
    """A design's `terms`, with `constant`, add up to at most its hazard. Each term is concave and rising."""

    def __init__(self, structure: Node, base: Floats, copies: Floats, aim: float = 1) -> None:
        """`base` has each slot's hazard. The bound is best for systems whose hazard is `aim` times the base's."""
        self.is_plain = np.ones(len(base), dtype=bool)  # in series with all the rest, so that its term is its hazard
        self.weight, self.blame, self.constant = np.ones(len(base)), np.zeros(len(base)), 0.0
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
        stakes = group.importances(base[:, None])[:, 0] / copies[slots]
        self.blame[slots] = _blame(base[slots], stakes, hazard)
        slope = float(np.expm1(touching[0]))
        self.weight[slots] = slope * copies[slots] * (stakes > 0)
        at_base = self.terms(slots, base[slots])
        self.constant += float(touching[0] + slope * (log_failure(hazard) - log_failure(touching))[0] - at_base.sum())
        self.constant -= _ROUNDING * (10 * slope + float(np.abs(at_base).sum()))

    def terms(self, slots: Ints, hazards: Floats) -> Floats:
        return np.where(self.is_plain[slots], hazards, self.weight[slots] * _terms(self.blame[slots], hazards))


def log_tangent(group: Node, base: Floats, slots: Ints, hazards: Floats) -> tuple[Floats, float, Floats]:
    """Terms for these slots at these hazards, and a constant, which add up to at most ln Q; and each slot's blame."""
    hazard = group.hazard(base[:, None])
    if hazard[0] < 1e-200:
        return np.zeros(len(slots)), -_MOST_NINES, np.zeros(len(base))
    blame = _blame(base, group.importances(base[:, None])[:, 0], hazard)
    at_base = _terms(blame, base)
    constant = float(log_failure(hazard)[0] - at_base.sum()) - _ROUNDING * (10 + float(np.abs(at_base).sum()))
    return _terms(blame[slots], hazards), constant, blame


def _blame(base: Floats, stakes: Floats, hazard: Floats) -> Floats:
    works, fails = to_chances(base)
    return np.clip(fails * (1 + works * stakes / to_failure(hazard)), fails, 1)


def _terms(blame: Floats, hazards: Floats) -> Floats:
    # A term peaks where q is the blame. The group only gets worse beyond that, so the peak holds there too.
    capped = np.minimum(hazards, -np.log(np.maximum(1 - blame, _TINY)))
    return blame * log_failure(capped) - (1 - blame) * capped
