"""Implicit enumeration: lists the designs that a growing set of cuts has not ruled out."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from core.problem.problem import Problem
from core.support.arrays import Floats, Ints, offsets

_MOST_CELLS = 20_000_000


@dataclass(frozen=True, eq=False)
class Cut:
    """A lower bound that is a constant plus one value for each of a design's rows."""

    by_row: Floats
    constant: float
    bounds_objective: bool  # otherwise a design with a value above 0 breaks a limit

    def of(self, rows: Ints) -> float:
        return float(self.by_row[rows].sum() + self.constant)


@dataclass
class _Batch:
    rows: Ints  # by partial design, for the first slots
    sums: Floats  # by partial design, for the cuts that there were when it was made

    def keeping(self, kept: Ints | slice) -> "_Batch":
        return _Batch(self.rows[kept], self.sums[kept])


class ImplicitEnumeration:
    def __init__(self, problem: Problem, checkpoint: Callable[[], None]) -> None:
        self.problem, self.checkpoint = problem, checkpoint
        slots = len(problem.slot_names)
        self.by_row = np.zeros((len(problem.options.part), 0))
        self.still_to_come = np.zeros((slots + 1, 0))
        self.bounds_objective = np.zeros(0, dtype=bool)
        self.waiting = [_Batch(np.zeros((1, 0), dtype=np.intp), np.zeros((1, 0)))]
        self.enclosing = [[m.whole.index for m in problem.modules if slot in m.built.slots] for slot in range(slots)]

    def add(self, cut: Cut) -> None:
        least = self.problem.least_by_slot(cut.by_row)
        self.by_row = np.column_stack([self.by_row, cut.by_row])
        self.still_to_come = np.column_stack(
            [self.still_to_come, np.append(np.cumsum(least[::-1])[::-1], 0) + cut.constant]
        )
        self.bounds_objective = np.append(self.bounds_objective, cut.bounds_objective)

    def bound(self) -> float:
        """Gives a bound on the objective of every design that has been neither listed nor ruled out."""
        self.waiting[:] = [self._sifted(batch, math.inf) for batch in self.waiting]
        values = (batch.sums[:1] + self.still_to_come[batch.rows.shape[1]] for batch in self.waiting if len(batch.rows))
        return min(
            (float(each.max(where=self.bounds_objective, initial=-math.inf)) for each in values), default=math.inf
        )

    def designs(self, threshold: Callable[[], float]) -> Iterator[Ints]:
        """Yields the designs that no cut rules out, depth first and by rising bound. Cuts may be added on the way."""
        options, slots = self.problem.options, len(self.problem.slot_names)
        waiting = self.waiting
        while waiting:
            self.checkpoint()
            batch = self._sifted(waiting.pop(), threshold())
            slot = batch.rows.shape[1]
            if not len(batch.rows):
                continue
            if slot == slots:
                waiting.append(batch.keeping(slice(1, None)))
                yield batch.rows[0]
                continue
            most = min(_MOST_CELLS // (slots * (slots + batch.sums.shape[1])), 100_000)
            fit = max(most // int(options.sizes[slot]), 1)
            waiting += [batch.keeping(slice(fit, None)), self._extended(batch.keeping(slice(fit)), slot)]

    def _sifted(self, batch: _Batch, threshold: float) -> _Batch:
        fresh = self.by_row[:, batch.sums.shape[1] :][batch.rows].sum(axis=1)
        sums = np.hstack([batch.sums, fresh])
        values = sums + self.still_to_come[batch.rows.shape[1]]
        bounds = values.max(axis=1, where=self.bounds_objective, initial=-math.inf)
        kept = np.flatnonzero((bounds < threshold) & (values.max(axis=1, where=~self.bounds_objective, initial=0) <= 0))
        return _Batch(batch.rows, sums).keeping(kept[np.argsort(bounds[kept], kind="stable")])

    def _extended(self, batch: _Batch, slot: int) -> _Batch:
        options, outer = self.problem.options, self.enclosing[slot]
        is_absent = (batch.rows[:, outer] != options.empty[outer]).any(axis=1)
        sizes = np.where(is_absent, 1, options.sizes[slot])
        old = np.repeat(np.arange(len(sizes)), sizes)
        new = np.where(
            is_absent[old], options.empty[slot], options.first[slot] + np.arange(len(old)) - offsets(sizes)[old]
        )
        return _Batch(np.column_stack([batch.rows[old], new]), batch.sums[old] + self.by_row[new])
