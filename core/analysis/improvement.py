"""Where a design is weakest, what one more unit would do, and which limits hold it back."""

from dataclasses import dataclass

from core.analysis.additions import Additions, OneMore
from core.analysis.importance import importances
from core.analysis.run import PLAIN_RUN, Outcome, Run, figure_of
from core.analysis.solving import StatedDesign
from core.model.project import Project
from core.model.quantities import ends, moved_to
from core.model.variants import with_floor, with_limits
from core.problem.result import Result


@dataclass(frozen=True)
class BlockAdvice:
    block: str
    unreliability: float | None
    share: float
    birnbaum: float
    one_more: OneMore | None  # on a mission, none at the block's max
    unavailability: float | None = None
    one_more_spare: OneMore | None = None
    one_more_crew: OneMore | None = None


@dataclass(frozen=True)
class LimitAdvice:
    resource: str | None  # none for the floor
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
    design = run.share(0.5).design_to_study(project, design)
    with run.working_on("the blocks' importance"):
        blocks = _block_advice(project, design, run) if project.has_blocks else []
    optimum, limits = design if design.status == "optimal" else run.share(0.3).solve(project), []
    names: list[str | None] = [resource.name for resource in project.resources if resource.limit is not None]
    for name_or_floor, turn in run.turns(names + [None] * bool(project.floor)):
        value, eased, free = _eased(project, name_or_floor)
        unlimited = turn.share(0.5).solve(free)
        if unlimited.has_design or not run.was_cut_short(unlimited):
            limits.append(LimitAdvice(name_or_floor, _beats(project, unlimited, optimum), value, turn.solve(eased)))
    return Advice(design, tuple(blocks), optimum, tuple(limits), complete=not run.stopped)


def _block_advice(project: Project, design: Result, run: Run) -> list[BlockAdvice]:
    more = Additions(project, design, run.seed)
    blocks = (
        BlockAdvice(
            *(name, design.blocks[name].unreliability, each.share, each.birnbaum, more.unit(name)),
            *(design.blocks[name].unavailability, more.spare(name), more.crew(name)),
        )
        for name, each in importances(project, design).items()
    )
    return sorted(blocks, key=lambda advice: -advice.share)


def _eased(project: Project, name: str | None) -> tuple[float, Project, Project]:
    """The eased value, the project with it, and the project without that limit at all."""
    if name is None:
        floor = max(float(f"{1 - 1.1 * (1 - (project.floor or 0)):.15g}"), 0)
        return floor, with_floor(project, floor), with_floor(project, None)
    stated = next(resource.limit for resource in project.resources if resource.name == name) or 0.0
    value = float(f"{ends(stated)[0] + abs(ends(stated)[0]) / 10:.12g}")
    return value, with_limits(project, {name: moved_to(stated, value)}), with_limits(project, {name: None})


def _beats(project: Project, first: Result, second: Result) -> bool:
    ours, theirs = figure_of(project, first), figure_of(project, second)
    if ours is None or theirs is None:
        return ours is not None
    gain = ours - theirs if project.study == "replacement" else theirs - ours
    return gain > (1e-9 if first.status == "optimal" else 1e-5) * abs(theirs)
