"""How often a repaired design is down, and each block's share of that downtime."""

import numpy as np

from core.model.quantities import HOURS_PER_YEAR
from core.problem.problem import Design, Problem
from core.problem.repair_model import RepairModel
from core.problem.structure import Node
from core.support.arrays import Floats, to_chances, to_hazard

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


class Downtime:
    def __init__(self, problem: Problem, design: Design) -> None:
        assert problem.blocks and isinstance(problem.blocks.behaviour, RepairModel)
        self.problem, self.hazards = problem, problem.slot_tallies(design.rows).T[list(problem.columns.hazard)]
        self.slots, lots = problem.options.lots(design.rows)
        self.outages = problem.blocks.behaviour.worst_outages(self.slots, lots) * HOURS_PER_YEAR  # by slot

    def outages_of(self, node: Node) -> float:
        """Gives a block's or a group's outages a year, in the worst case."""
        return float(self.outages[node.slots.start : node.slots.stop] @ node.importances(self.hazards[:1].T)[:, 0])

    def shares(self) -> Floats:
        """Gives each slot's share of the downtime. Blocks that stop the system only together share that evenly.

        This is Aumann and Shapley's split: each block's importance, averaged as all unavailabilities grow from 0.
        """
        filled, growth, diagnostic = np.unique(self.slots), (_NODES + 1) / 2, np.zeros(self.hazards.shape[1])
        weights = self.problem.case_shares if len(self.problem.columns.hazard.distinct) > 1 else (1.0,)
        for hazards, weight in zip(self.hazards, weights, strict=False):
            fails = to_chances(hazards[filled])[1]
            grown = np.repeat(hazards[:, None], len(growth), axis=1)
            grown[filled] = to_hazard(1 - fails[:, None] * growth, fails[:, None] * growth)
            diagnostic[filled] += weight * fails * (self.problem.structure.importances(grown)[filled] @ _WEIGHTS)
        return diagnostic / (diagnostic.sum() or 1)
