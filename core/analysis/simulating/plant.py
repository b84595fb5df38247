"""A repaired plant played out over many years, from the outages of its blocks."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from core.analysis.importance import importances
from core.analysis.run import Run
from core.analysis.simulating.arrangements import group_works
from core.analysis.simulating.estimates import Estimate
from core.analysis.simulating.events import RepairedBlock
from core.blocks.lives import failure_rates
from core.model import figures
from core.model.faults import InputError
from core.model.project import Block, Project
from core.model.quantities import HOURS_PER_YEAR, ends
from core.problem.result import Result
from core.support.arrays import Bools, Floats

MOST_FAILURES = 1_000_000
FEWEST_OUTAGES = 20  # fewer tell little of a block's downtime
_STRETCHES = 50
_SETTLING = 8  # cycles of the slowest unit, played before any year counts

# The outages of a block between two times: rows of a start and an end, in order and apart.
_Player = Callable[[float, float], Floats]


@dataclass(frozen=True)
class PlantYears:
    years: int
    outages: int
    downtime_hours_per_year: Estimate
    outages_per_year: Estimate
    too_rare: tuple[str, ...]  # the blocks that matter, and whose outages the run is too short to show
    clean_years: float  # the share with no downtime
    bad_years: tuple[tuple[float, float], ...]  # hours of downtime, each with the share of years that reach it
    one_year_in: dict[int, float]  # the downtime that one year in so many reaches


def play_plant(project: Project, design: Result, years: int, rng: Generator, run: Run) -> PlantYears | None:
    """Simulates a plant for so many years, or fewer if they would hold too many failures.

    `design` has the worst case's figures. Gives None if it is stopped too early to tell anything.
    """
    failures, cycle = _pace(project, design)
    years = min(years, int(MOST_FAILURES / (failures or 1e-9)))
    if years < _STRETCHES:
        count = figures.number(failures, ",.0f")
        raise InputError(f"its units fail {count} times a year, which is too often to simulate")
    system = _player(project, design, rng)(project.system)
    start = min(_SETTLING * cycle, years * HOURS_PER_YEAR)
    for stretch in run.steps(range(_STRETCHES)):
        system(start * stretch / _STRETCHES, start * (stretch + 1) / _STRETCHES)
    downtimes, counts = [], []
    for size in run.steps(np.diff(np.linspace(0, years, _STRETCHES + 1).astype(int)).tolist()):
        edges = start + HOURS_PER_YEAR * np.arange(size + 1.0)
        outages = system(start, edges[-1])
        so_far = np.repeat(np.append(0, np.cumsum(outages[:, 1] - outages[:, 0])), 2)
        downtimes.append(np.diff(np.interp(edges, [start, *outages.ravel(), edges[-1]], so_far)))
        counts.append(int(np.count_nonzero(outages[:, 0] > start)))
        start = edges[-1]
    return _summary(project, design, downtimes, counts) if len(downtimes) > 1 else None


def _pace(project: Project, design: Result) -> tuple[float, float]:
    """Gives a bound on the failures a year, and the hours of the slowest unit's life, delivery and repair."""
    parts = {(block.name, part.name): part for _, block in project.all_blocks() for part in block.parts}
    failures = cycle = 0.0
    for line in (line for line in design.design if line.part):
        part = parts[line.block, line.part or ""]
        if rate := failure_rates(part.reliability or 0.0, project.mission_hours)[0]:
            failures += line.count * (line.copies or 1) * rate * HOURS_PER_YEAR
            cycle = max(cycle, 1 / rate + ends(part.lead_hours)[1] + line.count * ends(part.mttr or 0.0)[1])
    return failures, cycle


def _player(project: Project, design: Result, rng: Generator) -> Callable[[Block], _Player]:
    lines = design.lines_by_block()

    def of_block(block: Block) -> _Player:
        own = lines.get(block.name, [])
        if block.copies:
            trains = [of_group(block) for _ in range(own[0].count)]
            return partial(_combined, trains, lambda up: up.sum(axis=0) >= block.copies_needed)
        if own:
            return partial(_merged, RepairedBlock(rng, block, own, project.mission_hours))
        return of_group(block) if block.blocks else lambda start, end: np.array([[start, end]])

    def of_group(block: Block) -> _Player:
        children = [of_block(child) for child in block.blocks]
        if block.arrangement == "series":
            return lambda start, end: _joined(np.vstack([child(start, end) for child in children]))
        return partial(_combined, children, partial(group_works, block))

    return of_block


def _merged(block: RepairedBlock, start: float, end: float) -> Floats:
    return _joined(np.clip(np.reshape(block.outages_until(end), (-1, 2)), start, end))


def _joined(outages: Floats) -> Floats:
    """Merges the outages that overlap or touch."""
    if not len(outages):
        return outages
    starts, finishes = outages[np.argsort(outages[:, 0])].T
    finishes = np.maximum.accumulate(finishes)
    is_new = np.append(True, starts[1:] > finishes[:-1])
    return np.column_stack([starts[is_new], finishes[np.roll(is_new, -1)]])


def _combined(children: Sequence[_Player], works: Callable[[Bools], Bools], start: float, end: float) -> Floats:
    changes = [child(start, end).ravel() for child in children]
    times = np.unique(np.concatenate([[start, end], *changes]))
    down = ~works(np.array([np.searchsorted(own, times[:-1], side="right") % 2 == 0 for own in changes]))
    return _joined(np.column_stack([times[:-1][down], times[1:][down]]))


def _summary(project: Project, design: Result, downtimes: list[Floats], counts: list[int]) -> PlantYears:
    yearly, sizes = np.sort(np.concatenate(downtimes))[::-1], np.array([len(each) for each in downtimes])
    years, hours, frequency = len(yearly), design.downtime_hours_per_year or 0, design.outages_per_year or 0
    too_rare, variance = [], 0.0
    for name, each in importances(project, design).items():
        own = design.blocks[name]
        expected = each.birnbaum * (own.outages_per_year or 0) * years
        # A sample that has missed a block's long outages understates its own error, so this is its floor.
        variance += 2 * (each.share * hours) ** 2 / max(expected, 1)
        if expected < FEWEST_OUTAGES and each.share > 0.05:
            too_rare.append(name)
    down = yearly[yearly > 0]
    ranks = np.unique(np.geomspace(1, len(down), 80).round().astype(int))[::-1].tolist() if len(down) else []
    return PlantYears(
        years,
        int(sum(counts)),
        _mean(hours, [each.sum() for each in downtimes], sizes, math.sqrt(variance)),
        _mean(frequency, counts, sizes, math.sqrt(frequency / years)),
        tuple(too_rare),
        1 - len(down) / years,
        tuple((float(down[rank - 1]), rank / years) for rank in ranks),
        {odds: float(yearly[years // odds - 1]) for odds in (2, 10, 100, 1000) if years >= 10 * odds},
    )


def _mean(computed: float, sums: Sequence[float], years: Floats, least_error: float) -> Estimate:
    """Estimates a yearly mean and its standard error by batch means, from stretches long enough to be independent."""
    error = float(np.std(np.divide(sums, years), ddof=1)) / math.sqrt(len(years))
    return Estimate(computed, float(np.sum(sums) / years.sum()), max(error, least_error))
