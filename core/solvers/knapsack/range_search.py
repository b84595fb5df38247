"""Orthogonal range search on a grid: finds the points that lie in each of many boxes."""

from typing import NamedTuple

import numpy as np

from core.support.arrays import Floats, Ints, positions_in_runs

MOST_AXES = 5
_MOST_CELLS = 4000  # along one axis, so that a cell's number fits 63 bits


class Runs(NamedTuple):
    """Stretches of the grid's sorted points, each with the box that it was found for."""

    boxes: Ints
    starts: Ints
    sizes: Ints


class Grid:
    """An index of points that finds all those inside a box, and maybe some near it.

    Arrays are by axis, and then by point or box.
    """

    def __init__(self, points: Floats, usual_width: float) -> None:
        self.origin = points.min(axis=1, keepdims=True)
        # A box meets few rows of cells, and takes one stretch of each, so cells can be fine along the last axis.
        self.widths = (points.max(axis=1, keepdims=True) - self.origin) / _MOST_CELLS + 1e-290
        self.widths[:-1] = np.maximum(self.widths[:-1], usual_width)
        cells = self._cells(points)
        self.shape = cells.max(axis=1) + 1
        numbers = np.ravel_multi_index(tuple(cells), self.shape)
        self.order = numbers.argsort()
        self.numbers = numbers[self.order]

    def runs_within(self, low: Floats, high: Floats) -> Runs:
        first, last = np.maximum(self._cells(low), 0), np.minimum(self._cells(high), self.shape[:, None] - 1)
        boxes = (first <= last).all(axis=0).nonzero()[0]
        rows = np.zeros(len(boxes), dtype=np.intp)
        for axis in range(len(self.shape) - 1):
            begin = first[axis, boxes]
            counts = last[axis, boxes] - begin + 1
            rows = ((rows + begin).repeat(counts) + positions_in_runs(counts)) * self.shape[axis + 1]
            boxes = boxes.repeat(counts)
        starts = self.numbers.searchsorted(rows + first[-1, boxes])
        ends = rows + last[-1, boxes]
        # Most stretches are empty, which their first point shows without a second search.
        filled = ((starts < len(self.numbers)) & (self.numbers.take(starts, mode="clip") <= ends)).nonzero()
        return Runs(boxes[filled], starts[filled], self.numbers.searchsorted(ends[filled], "right") - starts[filled])

    def pairs(self, runs: Runs) -> tuple[Ints, Ints]:
        """Expands runs into pairs of a box and a point, as two arrays."""
        return runs.boxes.repeat(runs.sizes), self.order[runs.starts.repeat(runs.sizes) + positions_in_runs(runs.sizes)]

    def _cells(self, points: Floats) -> Ints:
        inside = points - self.origin
        np.maximum(inside, -self.widths, out=inside)
        np.minimum(inside, (_MOST_CELLS + 1) * self.widths, out=inside)
        inside /= self.widths
        return np.floor(inside, out=inside).astype(np.intp)
