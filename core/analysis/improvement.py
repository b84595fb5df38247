"""Where a design is weakest, what one more unit would do, and which limits hold it back."""

from dataclasses import dataclass

from core.analysis.additions import Additions, OneMore, PlantAdditions
from core.analysis.borrowing import with_borrowed_design
from core.analysis.importance import importances
from core.analysis.run import PLAIN_RUN, Outcome, Run, beats, is_proven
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
    one_more: OneMore | None  # none where the count is fixed, or on a mission at the block's max
    unavailability: float | None = None
    one_more_spare: OneMore | None = None
    one_more_crew: OneMore | None = None


@dataclass(frozen=True)
class TrainAdvice:
    block: str
    one_more: OneMore | None  # none where the number is fixed, or on a mission at its most


@dataclass(frozen=True)
class LimitAdvice:
    resource: str | None  # none for the floor
    binds: bool  # whether a better design exists without it
    eased_to: float  # a tenth more of a resource, or of the unreliability that the floor allows
    eased: Result


@dataclass(frozen=True)
class Advice(Outcome):
    """Holds where a design is weakest, what more units would do, and which limits hold it back.

    Attributes:
        result: The design that was analysed.
        blocks: For each block, its `share` of the failures or downtime, its `birnbaum` importance, and the effect of
            `one_more` unit, spare or crew. The largest share comes first.
        optimum: The best design found within the present limits.
        limits: For each limit and the floor, whether it `binds`, and the best design with it `eased` by a tenth.
        trains: For each group of identical trains, the effect of `one_more` train.
        complete: False if the analysis was stopped.
    """

    result: Result
    blocks: tuple[BlockAdvice, ...]
    optimum: Result
    limits: tuple[LimitAdvice, ...]
    trains: tuple[TrainAdvice, ...] = ()


def improve(project: Project, design: StatedDesign | None = None, *, run: Run = PLAIN_RUN) -> Advice:
    """Finds a design's weakest blocks, what one more unit of each would do, and which limits hold it back.

    Args:
        project: The project that the design is for.
        design: The design, in any form that `evaluate` takes. By default the project is solved for its best.
        run: The solver, seed, time limit and monitor for the solves that this takes.

    Returns:
        An `Advice`. For a replacement study it covers only the limits.

    Raises:
        InputError: There is no design, or the work was stopped before the blocks had been weighed.
    """
    design = run.share(0.5).design_to_analyse(project, design)
    with run.working_on("the blocks' importance"):
        blocks, trains = _additions(project, design, run)
    optimum, limits = design if design.status == "optimal" else run.share(0.3).solve(project), []
    if design.is_feasible and not is_proven(optimum) and beats(project, design, optimum):
        optimum = design
    names: list[str | None] = [resource.name for resource in project.resources if resource.limit is not None]
    for name_or_floor, turn in run.turns([*names, None] if project.floor else names):
        value, eased, free = _eased(project, name_or_floor)
        unlimited = turn.share(0.5).solve(free)
        if unlimited.has_design or not run.was_cut_short(unlimited):
            relaxed = with_borrowed_design(eased, turn.solve(eased), [optimum, unlimited], run)
            binds = beats(project, unlimited, optimum) or beats(project, relaxed, optimum)
            limits.append(LimitAdvice(name_or_floor, binds, value, relaxed))
    return Advice(design, tuple(blocks), optimum, tuple(limits), tuple(trains), complete=not run.stopped)


def _additions(project: Project, design: Result, run: Run) -> tuple[list[BlockAdvice], list[TrainAdvice]]:
    if not (additions := {"redundancy": Additions, "availability": PlantAdditions}.get(project.study)):
        return [], []
    more, blocks = additions(project, design, run.seed), []
    for name, each in importances(project, design).items():
        own, of_repair = design.blocks[name], (design.blocks[name].unavailability, more.spare(name), more.crew(name))
        blocks.append(BlockAdvice(name, own.unreliability, each.share, each.birnbaum, more.unit(name), *of_repair))
    trains = [TrainAdvice(line.block, more.train(line.block)) for line in design.design if line.part is None]
    return sorted(blocks, key=lambda advice: -advice.share), trains


def _eased(project: Project, name: str | None) -> tuple[float, Project, Project]:
    """Gives a limit's value when eased by a tenth, the project with that value, and the project without the limit."""
    if name is None:
        floor = max(float(f"{1 - 1.1 * (1 - (project.floor or 0)):.15g}"), 0)
        return floor, with_floor(project, floor), with_floor(project, None)
    stated = next(resource.limit for resource in project.resources if resource.name == name) or 0.0
    value = float(f"{ends(stated)[0] + abs(ends(stated)[0]) / 10:.12g}")
    return value, with_limits(project, {name: moved_to(stated, value)}), with_limits(project, {name: None})
