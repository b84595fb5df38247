"""Where a design is weakest, what one more unit would do, and which limits hold it back."""

from dataclasses import dataclass, replace

import numpy as np

from core.analysis.importance import importances
from core.analysis.run import PLAIN_RUN, Outcome, Run, figure_of
from core.analysis.solving import locate_stated
from core.model.project import Project
from core.model.quantities import ends, moved_to
from core.problem.arrays import Floats, to_failure
from core.problem.compiler import compile_project
from core.problem.problem import Design, Problem
from core.problem.result import Result


@dataclass(frozen=True)
class OneMore:
    part: str
    reliability_gain: float
    use: dict[str, float]
    keeps_limits: bool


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
class Improvements(Outcome):
    design: Result
    blocks: tuple[BlockAdvice, ...]  # the largest share first
    optimum: Result
    limits: tuple[LimitAdvice, ...]


def improvements(project: Project, design: Result | None = None, *, run: Run = PLAIN_RUN) -> Improvements:
    design, blocks = run.design_to_study(project, design), []
    if project.study == "redundancy":
        problem = compile_project(project, run.seed)
        picked, slots = (
            locate_stated(problem, design),
            {n: i for i, n in enumerate(problem.slot_names)},
        )
        for name, importance in importances(project, design).items():
            more = _one_more(problem, picked, slots[name])
            blocks.append(
                BlockAdvice(name, design.blocks[name].unreliability, importance.share, importance.birnbaum, more)
            )
    optimum, limits = design if design.status == "optimal" else run.solve(project), []
    names: list[str | None] = [resource.name for resource in project.resources if resource.limit is not None]
    for name_or_floor in run.steps(names + [None] * bool(project.goal.min_reliability)):
        value, eased, free = _eased(project, name_or_floor)
        limits.append(LimitAdvice(name_or_floor, _beats(project, run.solve(free), optimum), value, run.solve(eased)))
    blocks.sort(key=lambda advice: -advice.share)
    return Improvements(design, tuple(blocks), optimum, tuple(limits), complete=not run.stopped)


def _one_more(problem: Problem, design: Design, slot: int) -> OneMore | None:
    options, row, columns = problem.options, design.rows[slot], problem.columns
    rows = options.rows(slot)
    rows = rows[(options.count[rows] == options.count[row] + 1) & (options.part[rows] == options.part[row])]
    rows = rows[options.standby[rows] == options.standby[row]]
    parts = options.part[rows]
    if slot in options.mixtures:
        added = (
            options.mixtures[slot][rows - options.start[slot] - 1]
            - options.mixtures[slot][row - options.start[slot] - 1]
        )
        rows, parts = (
            rows[(added >= 0).all(axis=1)],
            options.first_part[slot] + added[(added >= 0).all(axis=1)].argmax(axis=1),
        )
    if not len(rows):
        return None
    trials = np.tile(design.rows, (len(rows) + 1, 1))
    trials[1:, slot] = rows
    totals = problem.totals(trials, None if design.chosen is None else np.tile(design.chosen, (len(trials), 1)))
    shares = problem.case_shares
    fails: Floats = to_failure(totals[:, list(columns.hazard)]) @ shares
    best = 1 + int(fails[1:].argmin())
    resources = zip(problem.project.resources, columns.uses, strict=True)
    use = {resource.name: float((totals[best] - totals[0])[list(cases)] @ shares) for resource, cases in resources}
    fits = problem.within_limits(totals)[best] and problem.keeps_simulated_limits(replace(design, rows=trials[best]))
    return OneMore(problem.part_names[parts[best - 1]], float(fails[0] - fails[best]), use, bool(fits))


def _eased(project: Project, name: str | None) -> tuple[float, Project, Project]:
    """The eased value, the project with it, and the project without that limit at all."""
    if name is None:
        floor = max(float(f"{1 - 1.1 * (1 - (project.goal.min_reliability or 0)):.15g}"), 0)
        goals_ = (project.goal.model_copy(update={"min_reliability": value}) for value in (floor, None))
        eased, free = (project.model_copy(update={"goal": goal}) for goal in goals_)
        return floor, eased, free
    stated = next(resource.limit for resource in project.resources if resource.name == name) or 0.0
    value = float(f"{ends(stated)[0] + abs(ends(stated)[0]) / 10:.12g}")
    eased, free = (
        project.model_copy(
            update={
                "resources": tuple(
                    r.model_copy(update={"limit": limit}) if r.name == name else r for r in project.resources
                )
            }
        )
        for limit in (moved_to(stated, value), None)
    )
    return value, eased, free


def _beats(project: Project, first: Result, second: Result) -> bool:
    ours, theirs = figure_of(project, first), figure_of(project, second)
    if ours is None or theirs is None:
        return ours is not None
    gain = ours - theirs if project.study == "replacement" else theirs - ours
    return gain > (1e-9 if first.status == "optimal" else 1e-5) * abs(theirs)
