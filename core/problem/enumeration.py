"""Every design of a problem, in batches."""

from collections.abc import Iterator

import numpy as np

from core.problem.problem import Problem
from core.problem.structure import Copies, Module, Node, Slot
from core.support.arrays import Ints

_BATCH_CELLS = 400_000
_UNREACHABLE = 2**62


def all_designs(problem: Problem, shuffled: bool = False) -> Iterator[Ints]:
    """Yields every design in batches. If they are shuffled, a search that stops early has seen a fair sample."""
    total = min(problem.count_designs(), _UNREACHABLE)
    largest = max(_BATCH_CELLS // len(problem.slot_names), 16)
    done = 0
    while done < total:
        numbers = np.arange(done, min(done + min(max(done, 16), largest), total))
        rows = np.repeat(problem.options.empty[:, None], len(numbers), axis=1)
        _decode(problem, problem.structure, numbers, rows, slice(None), shuffled)
        yield rows.T
        done += len(numbers)


def _decode(problem: Problem, node: Node, numbers: Ints, rows: Ints, at: Ints | slice, shuffled: bool) -> None:
    if isinstance(node, Slot):
        rows[node.index, at] = problem.options.first[node.index] + numbers
    elif isinstance(node, Module):
        designs = np.arange(rows.shape[1])[at]
        wholes = problem.count_designs(node.whole) - 1
        bought = numbers < wholes
        rows[node.whole.index, designs[bought]] += 1 + numbers[bought]
        _decode(problem, node.built, numbers[~bought] - wholes, rows, designs[~bought], shuffled)
    else:
        scramble = np.zeros(len(numbers), dtype=np.uint64)
        for child in reversed((node.count, node.train) if isinstance(node, Copies) else node.children):
            size = min(problem.count_designs(child), _UNREACHABLE)
            numbers, digit = np.divmod(numbers, size)
            if shuffled:
                # Shifting each digit by a hash of the faster ones permutes the designs.
                shift = (scramble >> np.uint64(24)).astype(np.intp)
                scramble = (scramble + digit.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
                digit = (digit + shift) % size
            _decode(problem, child, digit, rows, at, shuffled)
