"""Bounds a network by dynamic programming: the least chance of failure that a budget allows from each diagram node.

The table lets each stage be chosen after seeing which earlier ones work, and rounds spending down. No real design
has either freedom, so none does better.
"""

from collections.abc import Callable, Sequence

import numpy as np

from core.problem.decision_diagram import DecisionDiagram
from core.support.arrays import Floats, to_chances
from core.support.dominance import undominated


class BudgetTable:
    def __init__(
        self,
        diagram: DecisionDiagram,
        spends: Sequence[Floats],
        hazards: Sequence[Floats],
        budget: float,
        steps: int,
        checkpoint: Callable[[], None],
    ) -> None:
        """Fills the table from `spends` and `hazards` by stage and option. Spends count from each stage's least."""
        spends = [spend - spend.min() for spend in spends]
        budget = min(budget, sum(spend.max() for spend in spends))
        # A power of two keeps whole numbers, which are common, free of rounding.
        self.step = 2.0 ** np.ceil(np.log2(budget / steps)) if budget > 0 else 1.0
        self.last = int(budget / self.step + 1e-6) + 1
        tables = [np.repeat([[1.0], [0.0]], self.last + 1, axis=1)]
        for layer in reversed(diagram.layers):
            table = np.ones((len(layer.if_works), self.last + 1))
            prices = np.minimum(spends[layer.block] / self.step, self.last).astype(np.intp)
            for option in undominated(np.column_stack([prices, hazards[layer.block]])):
                checkpoint()
                price = prices[option]
                mixed = layer.mix(*to_chances(hazards[layer.block][option]), tables[-1][:, : self.last + 1 - price])
                np.minimum(table[:, price:], mixed, out=table[:, price:])
            tables.append(table)
        self.tables = [np.ascontiguousarray(table.T) for table in reversed(tables)]

    def failure(self, level: int, reach: Floats, budget: Floats) -> Floats:
        """Bounds each partial design's chance of failure, given its chance to `reach` each node of this level."""
        return np.einsum("dn,dn->d", reach, self.at(level, budget))

    def at(self, level: int, budget: Floats) -> Floats:
        """Gives the least chance of failure from this level on, by budget and node."""
        return self.tables[level].take(np.clip(budget / self.step + 1e-6, 0, self.last).astype(np.intp), axis=0)
