"""One genetic algorithm for every kind of project. It takes no help from an exact solver."""

from dataclasses import dataclass

import numpy as np

from core.model.faults import InputError
from core.problem.problem import Design
from core.solvers.heuristics.genetic import operators
from core.solvers.heuristics.genetic.genome import Genome
from core.solvers.heuristics.genetic.seeding import greedy_designs
from core.solvers.heuristics.genetic.settings import GeneticSettings
from core.solvers.heuristics.local_search import climb
from core.solvers.methods import Method
from core.solvers.rrap.fitting import fit_reliabilities
from core.solvers.search import Search
from core.support.arrays import Floats, Ints

_BIG_M = 1e200
_STEERING_DRAWS = 2000
_IMPROVE_EVERY = 40
_MOST_GENES = 20_000_000


def solve(search: Search, settings: GeneticSettings) -> None:
    _Evolution(search, settings.filled_in(len(search.problem.slot_names))).run()


@dataclass(frozen=True, eq=False)
class _Population:
    genes: Ints
    values: Floats
    excess: Floats  # how far the limits are broken, in all

    def keeping(self, kept: Ints) -> "_Population":
        return _Population(self.genes[kept], self.values[kept], self.excess[kept])

    def __add__(self, other: "_Population") -> "_Population":
        return _Population(*map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True)))


class _Evolution:
    def __init__(self, search: Search, settings: GeneticSettings) -> None:
        self.search, self.problem, self.settings = search, search.problem, settings
        self.rng = np.random.default_rng(search.seed)
        self.genome = Genome(self.problem, settings.coding == "binary")
        if settings.population * len(self.genome.sizes) > _MOST_GENES:
            most = _MOST_GENES // len(self.genome.sizes)
            raise InputError(f"solver ga, option population: must be at most {most:,} for a project of this size")
        search.facts["settings"] = settings.model_dump()
        by_draws = settings.chance_limits == "simulation"
        self.drawn = [
            number
            for number, limit in enumerate(self.problem.limits)
            if limit.resource is not None
            and by_draws
            and (limit.is_simulated or limit.measure.curves or limit.measure.constant)
        ]
        self.shortfalls: dict[bytes, list[float]] = {}
        self.improved: set[bytes] = set()
        self.pressure = 1.0  # the adaptive penalty, in objectives for each whole limit broken

    def run(self) -> None:
        search, settings, size = self.search, self.settings, self.settings.population
        search.note(Method.GENETIC_ALGORITHM)
        genes = self.rng.integers(self.genome.sizes, size=(size, len(self.genome.sizes)))
        if settings.improve:
            seeds = greedy_designs(self.problem, max(size // 8, 2), self.rng, search.checkpoint)
            # In a large project random designs are hopeless, so near copies of the seeds take their place.
            copies = len(seeds) if self.genome.slots <= 30 else size
            genes[:copies] = self.genome.with_rows(genes[:copies], seeds[np.arange(copies) % len(seeds)])
        population = self.scored(genes)
        for generation in range(settings.generations + 1):
            feasible = population.values[population.excess == 0]
            search.step, search.fraction = generation, generation / max(settings.generations, 1)
            search.mean = float(feasible.mean()) if len(feasible) else None
            search.report()
            search.checkpoint()
            if settings.improve and (
                generation % _IMPROVE_EVERY == _IMPROVE_EVERY - 1 or generation == settings.generations
            ):
                population = self.with_improvements(population)
            if generation < settings.generations:
                population = self.bred(population)

    def bred(self, population: _Population) -> _Population:
        settings, rng, size = self.settings, self.rng, self.settings.population
        fitness = self.fitness(population)
        if settings.selection == "tournament":
            parents = operators.tournament(fitness, size + size % 2, rng)
        else:
            parents = operators.roulette(fitness, settings.roulette_k, size + size % 2, rng)
        mothers, fathers = np.split(population.genes[parents], 2)
        genes = operators.crossover(settings.crossover, mothers, fathers, settings.crossover_rate, rng)
        per_gene = settings.mutation_per == "gene"
        genes = operators.mutate(
            settings.mutation, genes[:size], self.genome.sizes, settings.mutation_rate, per_gene, rng
        )
        # The penalty settles where some of the best break a limit, so the search works from both sides of it.
        leaders = population.excess[np.argsort(fitness)[: max(size // 4, 1)]]
        self.pressure = min(max(self.pressure * (1.1 if (leaders == 0).mean() < 0.4 else 0.93), 1e-6), 1e12)
        everyone = population + self.scored(genes)
        fitness = self.fitness(everyone)
        if settings.survival == "crowding":
            return everyone.keeping(operators.crowding(everyone.genes, fitness, size, rng))
        return everyone.keeping(operators.generational(fitness[:size], fitness[size:], settings.elitism))

    def fitness(self, population: _Population) -> Floats:
        values, excess, penalty = population.values, population.excess, self.settings.penalty
        if penalty == "adaptive":
            return values + self.pressure * (np.median(np.abs(values)) or 1) * excess
        if penalty == "multiplied":
            factor = max(self.genome.slots, 2)
            broken = np.where(values > 0, values * factor, values / factor)
        elif penalty == "big_m":
            broken = np.full(len(values), _BIG_M)
        else:
            broken = values.max() + (np.abs(values).max() or 1) * (1 + excess)
        return np.where(excess > 0, broken, values)

    def scored(self, genes: Ints) -> _Population:
        problem = self.problem
        rows, chosen = self.genome.decode(genes)
        totals = problem.totals(rows, chosen)
        excess = problem.excess(totals)
        if self.drawn:
            excess[:, self.drawn] = [
                self.by_draws(Design(row, None if chosen is None else chosen[n])) for n, row in enumerate(rows)
            ]
        judged_fit = np.flatnonzero(~excess[:, self.drawn].any(axis=1))
        self.search.offer(rows[judged_fit], None if chosen is None else chosen[judged_fit], totals[judged_fit])
        return _Population(genes, problem.objective(totals), excess.sum(axis=1))

    def by_draws(self, design: Design) -> list[float]:
        """Estimates by simulation how far the chance of keeping each limit falls short of its confidence."""
        problem, key = self.problem, design.key
        if key not in self.shortfalls:
            self.search.checkpoint()
            order, resources = problem.order(design), [problem.limits[number].resource or 0 for number in self.drawn]
            chances = [problem.simulator.probability(resource, order, _STEERING_DRAWS) for resource in resources]
            wanted = [problem.project.resources[resource].confidence for resource in resources]
            self.shortfalls[key] = np.maximum(np.subtract(wanted, chances), 0).tolist()
        return self.shortfalls[key]

    def with_improvements(self, population: _Population) -> _Population:
        """Improves the best few new designs by local search, and puts them in place of the worst.

        Where reliabilities are a choice, it fits those and offers the results to the search instead.
        """
        problem, search = self.problem, self.search
        order = np.argsort(self.fitness(population))
        rows, chosen = self.genome.decode(population.genes[order])
        fresh = [n for n in range(len(rows) // 2) if rows[n].tobytes() not in self.improved][
            : 1 if self.genome.slots > 100 else 3
        ]
        self.improved.update(rows[n].tobytes() for n in fresh)
        if chosen is not None:
            for n in fresh:
                if not np.isnan(chosen[n]).all():
                    fit_reliabilities(search, rows[n], chosen[n])
            return population
        if not fresh:
            return population
        climbed = np.array([climb(problem, rows[n], self.rng, search.checkpoint) for n in fresh])
        return population.keeping(order[: -len(fresh)]) + self.scored(
            self.genome.with_rows(population.genes[order[fresh]], climbed)
        )
