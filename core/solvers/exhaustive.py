"""Scores every design."""

from collections.abc import Callable, Iterator

import numpy as np

from core.blocks.arrays import Bools, Floats, Ints
from core.problem.problem import Problem
from core.problem.structure import Copies, Module, Node, Slot
from core.solvers.search import Search

_BATCH_CELLS = 400_000
_SHUFFLE_FROM = 1_000_000
_UNREACHABLE = 2**62


def solve(search: Search, on_batch: Callable[[Ints, Floats, Bools], None] | None = None) -> None:
    """`on_batch` gets each batch's rows, totals and feasibility. With it, the designs come in their natural order."""
    problem = search.problem
    total = problem.count_designs()
    search.facts.update(designs_checked=0, designs_feasible=0)
    for rows in all_designs(problem, shuffled=on_batch is None and total > _SHUFFLE_FROM):
        search.checkpoint()
        totals = problem.totals(rows)
        feasible = problem.feasible(rows, totals, search.checkpoint)
        if on_batch:
            on_batch(rows, totals, feasible)
        search.step += len(rows)
        search.fraction = search.step / total
        search.facts["designs_checked"] = search.step
        search.facts["designs_feasible"] += int(feasible.sum())
        search.offer(rows[feasible], totals=totals[feasible])
    search.proved = True


def all_designs(problem: Problem, shuffled: bool = False) -> Iterator[Ints]:
    """Shuffled, a search that is stopped early has seen a fair sample, not just the designs with few units."""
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
