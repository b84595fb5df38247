"""Checks a design by playing out missions unit by unit, with none of the block formulas."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from core.analysis.run import PLAIN_RUN, Outcome, Run, require_some
from core.analysis.solving import StatedDesign, locate_stated
from core.blocks.arrays import NEVER, Bools, Floats
from core.blocks.lives import unit_chances
from core.model.project import Block, Project
from core.model.quantities import Choose, Gamma, Normal, Reliability, Uniform, Weibull
from core.problem.compiler import compile_project, seed_for
from core.problem.measures import with_tolerance
from core.problem.result import Line, Result
from core.problem.simulation import Simulator, standard_error

_BATCH_CELLS = 2_000_000
_BINS = 60


@dataclass(frozen=True)
class Estimate:
    computed: float
    simulated: float
    standard_error: float

    @classmethod
    def of(cls, computed: float, hits: int, trials: int) -> "Estimate":
        share = hits / trials
        # With no miss at all the sample's own error is 0, which would claim too much.
        return cls(computed, share, standard_error(share if 0 < share < 1 else computed, trials))


@dataclass(frozen=True)
class LimitCheck:
    probability: Estimate
    limit: float
    centres: tuple[float, ...]  # of the histogram of the total
    shares: tuple[float, ...]
    limit_shares: tuple[float, ...] | None  # of a random limit, in the same bins


@dataclass(frozen=True)
class Simulation(Outcome):
    result: Result  # the design that was studied
    trials: int
    reliability: Estimate | None
    limits: dict[str, LimitCheck]
    course: tuple[tuple[int, int], ...] = ()  # the missions played and those failed, at points along the way


def simulate(
    project: Project, design: StatedDesign | None = None, trials: int = 100_000, *, run: Run = PLAIN_RUN
) -> Simulation:
    """Intervals stand at their worst. The draws are not those that judged the design."""
    require_some(trials, "trials")
    design, seed = run.design_to_study(project, design), seed_for(project, run.seed)
    problem = compile_project(project, seed)
    lots, simulator = problem.lots(locate_stated(problem, design)), Simulator(problem.pricing, seed + 1)
    limits = {}
    for index, resource in enumerate(project.resources):
        figures = design.resources[resource.name]
        if figures.limit is not None:
            totals, caps = simulator.totals(index, lots, trials), simulator.limits(index, trials)
            kept = int(np.count_nonzero(totals <= with_tolerance(caps)))
            computed = float(bool(figures.within_limit)) if figures.probability is None else figures.probability
            limits[resource.name] = LimitCheck(
                Estimate.of(computed, kept, trials), figures.limit, *_histograms(totals, caps)
            )
    if design.reliability is None:
        return Simulation(design, trials, None, limits)

    rng, blocks, lines = np.random.default_rng(seed), {b.name: b for _, b in project.all_blocks()}, defaultdict(list)
    for line in design.design:
        lines[line.block].append(line)
    batch = max(_BATCH_CELLS // max(len(problem.slot_names), *(line.count for line in design.design), 50), 1)
    survived = played = 0
    marks, course = np.unique(np.linspace(0, trials, _BINS + 1)[1:].astype(int)), []
    for start in run.steps(range(0, trials, batch)):
        missions = min(batch, trials - start)
        up = [
            _survives(rng, missions, blocks[name], lines[name], project.mission_hours or 1)
            for name in problem.slot_names
        ]
        so_far = survived + np.cumsum(problem.structure.hazard(np.where(up, 0.0, NEVER)) < 1)
        course += [(n, n - int(so_far[n - start - 1])) for n in marks.tolist() if start < n <= start + missions]
        survived, played = int(so_far[-1]), played + missions
    computed = design.reliability_range[0] if design.reliability_range else design.reliability
    estimate = Estimate.of(computed, survived, played) if played else None
    return Simulation(design, played or trials, estimate, limits, tuple(course), complete=played == trials)


def _histograms(totals: Floats, caps: Floats) -> tuple[tuple[float, ...], tuple[float, ...], tuple[float, ...] | None]:
    is_random = bool(np.ptp(caps))
    values = np.append(totals, caps) if is_random else totals
    if np.ptp(values) <= 1e-9 * np.abs(values).max():
        return (float(totals[0]),), (1.0,), None
    edges = np.histogram_bin_edges(values, _BINS)
    of_totals, of_caps = (tuple((np.histogram(each, edges)[0] / len(each)).tolist()) for each in (totals, caps))
    return tuple(((edges[1:] + edges[:-1]) / 2).tolist()), of_totals, of_caps if is_random else None


def _survives(rng: Generator, missions: int, block: Block, lines: list[Line], hours: float) -> Bools:
    working = np.zeros(missions, dtype=int)
    for line in lines:
        stated = next(part.reliability for part in block.parts if part.name == line.part)
        assert stated is not None
        r = _unit_reliabilities(
            rng, missions, line.unit_reliability or 0 if isinstance(stated, Choose) else stated, hours
        )
        if line.redundancy == "standby":
            return _standby(rng, block, _lives(rng, stated, r, line.count, hours))
        shared = block.common_cause * (line.count > 1)
        working += rng.binomial(line.count, r ** (1 - shared)) * (rng.random(missions) < r**shared)
    return working >= block.needed


def _unit_reliabilities(rng: Generator, missions: int, stated: Reliability, hours: float) -> Floats:
    if isinstance(stated, Normal):
        return np.clip(rng.normal(*stated.normal, missions), 0, 1)
    if isinstance(stated, Uniform):
        return rng.uniform(*stated.uniform, missions)
    return np.full(missions, unit_chances(stated, hours)[0])


def _lives(rng: Generator, stated: Reliability, r: Floats, units: int, hours: float) -> Floats:
    """In missions."""
    shape = len(r), units
    with np.errstate(divide="ignore", over="ignore"):
        if isinstance(stated, Weibull):
            return (stated.weibull.location + stated.weibull.scale * rng.weibull(stated.weibull.shape, shape)) / hours
        if isinstance(stated, Gamma):
            return rng.gamma(stated.gamma.shape, size=shape) / (stated.gamma.rate * hours)
        return rng.exponential(size=shape) / np.abs(np.log(r))[:, None]


def _standby(rng: Generator, block: Block, lives: Floats) -> Bools:
    missions = np.arange(len(lives))
    ends, switches = lives[:, : block.needed].copy(), rng.random(len(lives)) < block.switch
    for spare in lives.T[block.needed :]:
        first = ends.argmin(axis=1)
        ends[missions, first] += np.where((ends[missions, first] <= 1) & switches, spare, 0)
        if block.switching == "each":
            switches &= rng.random(len(lives)) < block.switch
    return ends.min(axis=1) > 1
