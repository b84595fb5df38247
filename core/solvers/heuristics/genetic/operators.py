"""Selection, crossover, mutation and survival, each on a whole population. Less fitness is better."""

import numpy as np
from numpy.random import Generator

from core.support.arrays import Bools, Floats, Ints


def tournament(fitness: Floats, count: int, rng: Generator) -> Ints:
    first, second = rng.integers(len(fitness), size=(2, count))
    return np.where(fitness[first] <= fitness[second], first, second)


def roulette(fitness: Floats, k: float, count: int, rng: Generator) -> Ints:
    """Draws parents by roulette-wheel selection, with weights of exp(-k·fitness).

    With k = 0 the weight is the inverse of a positive fitness (a cost), or else the fitness negated (a benefit).
    """
    if k:
        weights = np.exp(-k * (fitness - fitness.min()))
    else:
        weights = fitness.min() / fitness if fitness.min() > 0 else np.maximum(-fitness, 0) + (fitness == 0) * 1e-300
    return rng.choice(len(fitness), count, p=weights / weights.sum())


def crossover(kind: str, mothers: Ints, fathers: Ints, rate: float, rng: Generator) -> Ints:
    """Gives two children for each pair of parents. A share `rate` of the pairs cross over, and the rest are copied."""
    pairs, genes = mothers.shape
    if kind == "intermediate":
        moved = np.sign(fathers - mothers) * rng.integers(np.abs(fathers - mothers) + 1)
    else:
        moved = (fathers - mothers) * _swapped(kind, pairs, genes, rng)
    moved *= rng.random((pairs, 1)) < rate
    return np.vstack([mothers + moved, fathers - moved])


def _swapped(kind: str, pairs: int, genes: int, rng: Generator) -> Bools:
    if kind == "uniform":
        return rng.random((pairs, genes)) < 0.5
    cuts = rng.integers(1, max(genes, 2), size=(2 if kind == "two_point" else 1, pairs, 1))
    return np.logical_xor.reduce(np.arange(genes) >= cuts)


def mutate(kind: str, genes: Ints, sizes: Ints, rate: float, per_gene: bool, rng: Generator) -> Ints:
    if per_gene:
        who, where = np.nonzero(rng.random(genes.shape) < rate)
    else:
        who = np.flatnonzero(rng.random(len(genes)) < rate)
        if kind == "both":
            # At a tight limit one change seldom helps: something must go down for another to go up.
            who = np.repeat(who, rng.geometric(0.5, len(who)))
        where = rng.integers(genes.shape[1], size=len(who))
    old, size = genes[who, where], sizes[where]
    reset = (old + rng.integers(1, np.maximum(size, 2))) % size
    step = rng.choice([-1, 1], len(old)) * rng.integers(1, 2 + size // 100)
    stepped = np.clip(np.where((old + step < 0) | (old + step >= size), old - step, old + step), 0, size - 1)
    mutated = genes.copy()
    mutated[who, where] = np.where(
        rng.random(len(old)) < {"reset": 1, "one_step": 0, "both": 0.5}[kind], reset, stepped
    )
    return mutated


def generational(parents: Floats, children: Floats, elite: int) -> Ints:
    """Picks the `elite` best parents and then the best children, numbered through parents and then children."""
    elite = min(elite, len(parents))
    best_children = np.argsort(children, kind="stable")[: len(parents) - elite]
    return np.append(np.argsort(parents, kind="stable")[:elite], len(parents) + best_children)


def crowding(genes: Ints, fitness: Floats, parents: int, rng: Generator) -> Ints:
    """Picks survivors by crowding: each child challenges the most similar of some parents, which keeps diversity."""
    children = np.arange(parents, len(genes))
    window = rng.integers(parents, size=(len(children), min(20, parents, max(6000 // genes.shape[1], 3))))
    distances = (genes[window] != genes[children, None]).sum(axis=2)
    rivals = window[np.arange(len(children)), distances.argmin(axis=1)]
    marks = genes @ np.random.default_rng(0).integers(2**62, size=genes.shape[1])
    is_new = np.isin(children, np.unique(marks, return_index=True)[1])
    winners = np.flatnonzero(is_new & (fitness[children] < fitness[rivals]))
    winners = winners[np.argsort(-fitness[children[winners]], kind="stable")]
    survivors = np.arange(parents)
    survivors[rivals[winners]] = children[winners]
    return survivors
