"""Families of sets of blocks, of which just the likeliest are held, however many there are."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from core.support.arrays import Floats, Ints, positions_in_runs

MOST_SETS = 10_000


class Sets(NamedTuple):
    """The likeliest sets of blocks of one size, by falling probability."""

    total: int  # with those that are not held
    logs: Floats  # of the probabilities
    members: Ints  # by set and position


Family = dict[int, Sets]  # by size

JUST_THE_EMPTY_SET: Family = {0: Sets(1, np.zeros(1), np.zeros((1, 0), dtype=np.intp))}


def single(member: int, log: float) -> Family:
    return {1: Sets(1, np.array([log]), np.array([[member]]))}


def united(families: Iterable[Family]) -> Family:
    """Gives the union of families that have no set in common."""
    by_size: dict[int, list[Sets]] = {}
    for family in families:
        for size, sets in family.items():
            by_size.setdefault(size, []).append(sets)
    return {size: _merged(lists) if len(lists) > 1 else lists[0] for size, lists in by_size.items()}


def joined(first: Family, second: Family, largest: int) -> Family:
    """Joins each set of one family with each of another, up to the `largest` size. They must share no member."""
    sizes = ((a, b) for a in first for b in second if a + b <= largest)
    return united({a + b: _pairs(first[a], second[b])} for a, b in sizes)


def _merged(lists: list[Sets]) -> Sets:
    logs = np.concatenate([sets.logs for sets in lists])
    likeliest = np.argsort(-logs, kind="stable")[:MOST_SETS]
    members = np.concatenate([sets.members for sets in lists])
    return Sets(sum(sets.total for sets in lists), logs[likeliest], members[likeliest])


def _pairs(first: Sets, second: Sets) -> Sets:
    # The pair of the ith and the jth is no likelier than i·j others.
    partners = np.minimum(MOST_SETS // np.arange(1, len(first.logs) + 1), len(second.logs))
    i, j = np.repeat(np.arange(len(partners)), partners), positions_in_runs(partners)
    logs = first.logs[i] + second.logs[j]
    likeliest = np.argsort(-logs, kind="stable")[:MOST_SETS]
    members = np.hstack([first.members[i[likeliest]], second.members[j[likeliest]]])
    return Sets(first.total * second.total, logs[likeliest], members)
