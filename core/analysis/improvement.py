"""Where a design is weakest, what one more unit would do, and which limits hold it back."""

from dataclasses import dataclass, replace

import numpy as np

from core.analysis.importance import importances
from core.analysis.run import PLAIN_RUN, Outcome, Run, figure_of
from core.analysis.solving import StatedDesign, locate_stated
from core.model.project import Project
from core.model.quantities import ends, moved_to
from core.model.variants import with_goal, with_limits
from core.problem.compiler import compile_project
from core.problem.problem import Design, Problem
from core.problem.result import Result


@dataclass(frozen=True)
class OneMore:
    part: str
    reliability_gain: float
    use: dict[str, float]
    within_limits: bool


@dataclass(frozen=True)
class BlockAdvice:
    block: str
    unreliability: float
    share: float
    birnbaum: float
    one_more: OneMore | None  # none at the block's max


@dataclass(frozen=True)
class LimitAdvice:
    resource: str | None  # none for the reliability floor
    binds: bool  # whether a better design exists without it
    eased_to: float  # a tenth more of a resource, or of the unreliability that the floor allows
    eased: Result


@dataclass(frozen=True)
class Advice(Outcome):
    result: Result  # the design that was studied
    blocks: tuple[BlockAdvice, ...]  # the largest share first
    optimum: Result
    limits: tuple[LimitAdvice, ...]


def improve(project: Project, design: StatedDesign | None = None, *, run: Run = PLAIN_RUN) -> Advice:
    """Advice on a design, which is by default the best."""
    design = run.design_to_study(project, design)
    blocks = _block_advice(project, design, run) if project.study == "redundancy" else []
    optimum, limits = design if design.status == "optimal" else run.solve(project), []
    names: list[str | None] = [resource.name for resource in project.resources if resource.limit is not None]
    for name_or_floor in run.steps(names + [None] * bool(project.goal.min_reliability)):
        value, eased, free = _eased(project, name_or_floor)
        limits.append(LimitAdvice(name_or_floor, _beats(project, run.solve(free), optimum), value, run.solve(eased)))
    return Advice(design, tuple(blocks), optimum, tuple(limits), complete=not run.stopped)


def _block_advice(project: Project, design: Result, run: Run) -> list[BlockAdvice]:
    problem = compile_project(project, run.seed)
    picked, slots = locate_stated(problem, design), {name: slot for slot, name in enumerate(problem.slot_names)}
    blocks = (
        BlockAdvice(
            name, design.blocks[name].unreliability, each.share, each.birnbaum, _one_more(problem, picked, slots[name])
        )
        for name, each in importances(project, design).items()
    )
    return sorted(blocks, key=lambda advice: -advice.share)


def _one_more(problem: Problem, design: Design, slot: int) -> OneMore | None:
    options, row = problem.options, design.rows[slot]
    rows = options.rows(slot)
    rows = rows[(options.count[rows] == options.count[row] + 1) & (options.part[rows] == options.part[row])]
    rows = rows[options.standby[rows] == options.standby[row]]
    parts = options.part[rows]
    if slot in options.mixtures:
        mixtures, first = options.mixtures[slot], options.start[slot] + 1
        added = mixtures[rows - first] - mixtures[row - first]
        only_adds = (added >= 0).all(axis=1)
        rows, parts = rows[only_adds], options.first_part[slot] + added[only_adds].argmax(axis=1)
    if not len(rows):
        return None
    trials = np.tile(design.rows, (len(rows) + 1, 1))
    trials[1:, slot] = rows
    totals = problem.totals(trials, None if design.chosen is None else np.tile(design.chosen, (len(trials), 1)))
    fails = problem.chances(totals)[1]
    best = 1 + int(fails[1:].argmin())
    (use,) = problem.uses_by_row(totals[[best]] - totals[0])
    fits = problem.within_limits(totals)[best] and problem.keeps_simulated_limits(replace(design, rows=trials[best]))
    return OneMore(problem.part_names[parts[best - 1]], float(fails[0] - fails[best]), use, bool(fits))


def _eased(project: Project, name: str | None) -> tuple[float, Project, Project]:
    """The eased value, the project with it, and the project without that limit at all."""
    if name is None:
        floor = max(float(f"{1 - 1.1 * (1 - (project.goal.min_reliability or 0)):.15g}"), 0)
        return floor, with_goal(project, min_reliability=floor), with_goal(project, min_reliability=None)
    stated = next(resource.limit for resource in project.resources if resource.name == name) or 0.0
    value = float(f"{ends(stated)[0] + abs(ends(stated)[0]) / 10:.12g}")
    return value, with_limits(project, {name: moved_to(stated, value)}), with_limits(project, {name: None})


def _beats(project: Project, first: Result, second: Result) -> bool:
    ours, theirs = figure_of(project, first), figure_of(project, second)
    if ours is None or theirs is None:
        return ours is not None
    gain = ours - theirs if project.study == "replacement" else theirs - ours
    return gain > (1e-9 if first.status == "optimal" else 1e-5) * abs(theirs)
