"""Checks a design by playing it out unit by unit, with none of the block formulas."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from core.analysis.run import PLAIN_RUN, Outcome, Run, require_some
from core.analysis.simulating.estimates import Estimate
from core.analysis.simulating.missions import Missions
from core.analysis.simulating.plant import PlantYears, play_plant
from core.analysis.solving import StatedDesign, evaluate_stated, locate_stated
from core.model.project import Project
from core.model.quantities import HOURS_PER_YEAR
from core.model.variants import with_goal
from core.problem.compiler import seed_for
from core.problem.measures import with_tolerance
from core.problem.problem import Problem
from core.problem.result import Result
from core.problem.simulation import Simulator
from core.support.arrays import Floats

_BATCH_CELLS = 2_000_000
_BINS = 60


@dataclass(frozen=True)
class LimitCheck:
    probability: Estimate
    limit: float
    centres: tuple[float, ...]  # of the histogram of the total
    shares: tuple[float, ...]
    limit_shares: tuple[float, ...] | None  # of a random limit, in the same bins


@dataclass(frozen=True)
class Simulation(Outcome):
    """Holds a Monte Carlo check of a design. Each estimate has a `computed` and a `simulated` value.

    Attributes:
        result: The design that was analysed.
        trials: The number of missions played, or for other studies the number of trials asked for.
        reliability: The estimate of a mission's reliability, with its `standard_error`. It is None for other studies.
        limits: For each resource with a limit, the estimated `probability` of keeping it and a histogram of its use.
        course: The missions played and the missions failed, at points along the way.
        availability: The estimate of a repaired plant's availability.
        plant: The number of `years` that a repaired plant was played for, and its outages and downtime in them.
        complete: False if the simulation was stopped.
    """

    result: Result
    trials: int
    reliability: Estimate | None
    limits: dict[str, LimitCheck]
    course: tuple[tuple[int, int], ...] = ()
    availability: Estimate | None = None
    plant: PlantYears | None = None


def simulate(
    project: Project, design: StatedDesign | None = None, trials: int = 100_000, *, run: Run = PLAIN_RUN
) -> Simulation:
    """Checks a design's figures by Monte Carlo simulation, unit by unit, with none of the block formulas.

    Intervals stand at their worst. The draws are not those that judged the design's limits in a solve.

    Args:
        project: The project that the design is for.
        design: The design, in any form that `evaluate` takes. By default the project is solved for its best.
        trials: The number of missions, or of years for a repaired plant. A plant is played for at least 100 years, but
            for fewer than asked where they would hold more than a million failures.
        run: The solver, seed, time limit and monitor for the solves that this takes.

    Returns:
        A `Simulation`.

    Raises:
        InputError: There is no design, `trials` is below 1, the units fail too often to simulate, or the work was
            stopped before the first trial.
    """
    require_some(trials, "trials")
    design, seed = run.design_to_analyse(project, design), seed_for(project, run.seed)
    problem = run.compile(with_goal(project, interval_ranking="worst"))
    with run.working_on("the chance of keeping each limit"):
        limits = _limit_checks(problem, design, trials, seed + 1)
    simulation = Simulation(design, trials, None, limits)
    play = {"redundancy": _with_missions, "availability": _with_years}.get(project.study)
    return play(simulation, project, problem, np.random.default_rng(seed), run) if play else simulation


def _with_years(begun: Simulation, project: Project, problem: Problem, rng: Generator, run: Run) -> Simulation:
    worst, availability = evaluate_stated(problem, begun.result), None
    if plant := play_plant(project, worst, max(begun.trials, 100), rng, run):
        hours = plant.downtime_hours_per_year
        simulated, error = 1 - hours.simulated / HOURS_PER_YEAR, hours.standard_error / HOURS_PER_YEAR
        availability = Estimate(worst.works or 0, simulated, error)
    return replace(begun, availability=availability, plant=plant, complete=not run.stopped)


def _with_missions(begun: Simulation, project: Project, problem: Problem, rng: Generator, run: Run) -> Simulation:
    design, trials = begun.result, begun.trials
    worst, player = evaluate_stated(problem, design), Missions(project, design, rng)
    batch = max(_BATCH_CELLS // max(len(problem.slot_names), *(line.count for line in design.design), 50), 1)
    survived = played = 0
    marks, course = np.unique(np.linspace(0, trials, _BINS + 1)[1:].astype(int)), []
    for start in run.steps(range(0, trials, batch)):
        missions = min(batch, trials - start)
        so_far = survived + np.cumsum(player.survives(project.system, missions))
        course += [(n, n - int(so_far[n - start - 1])) for n in marks.tolist() if start < n <= start + missions]
        survived, played = int(so_far[-1]), played + missions
    estimate = Estimate.of(worst.works or 0, survived, played) if played else None
    return Simulation(design, played or trials, estimate, begun.limits, tuple(course), complete=played == trials)


def _limit_checks(problem: Problem, design: Result, draws: int, seed: int) -> dict[str, LimitCheck]:
    problem, located = locate_stated(problem, design)
    order, simulator = problem.order(located), Simulator(problem.pricing, seed)
    limits = {}
    for index, resource in enumerate(problem.project.resources):
        figures = design.resources[resource.name]
        if figures.limit is not None:
            totals, caps = simulator.totals(index, order, draws), simulator.limits(index, draws)
            kept = int(np.count_nonzero(totals <= with_tolerance(caps)))
            computed = float(bool(figures.within_limit)) if figures.probability is None else figures.probability
            estimate = Estimate.of(computed, kept, draws)
            limits[resource.name] = LimitCheck(estimate, figures.limit, *_histograms(totals, caps))
    return limits


def _histograms(totals: Floats, caps: Floats) -> tuple[tuple[float, ...], tuple[float, ...], tuple[float, ...] | None]:
    is_random = bool(np.ptp(caps))
    values = np.append(totals, caps) if is_random else totals
    if np.ptp(values) <= 1e-9 * np.abs(values).max():
        return (float(totals[0]),), (1.0,), None
    edges = np.histogram_bin_edges(values, _BINS)
    of_totals, of_caps = (tuple((np.histogram(each, edges)[0] / len(each)).tolist()) for each in (totals, caps))
    return tuple(((edges[1:] + edges[:-1]) / 2).tolist()), of_totals, of_caps if is_random else None
