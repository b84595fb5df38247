"""A design's reliability against time, with no repair."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from core.analysis.comparison import kept_entries
from core.analysis.layout import Layout
from core.analysis.mean_life import mean_life, time_to
from core.analysis.run import PLAIN_RUN, Outcome, Run
from core.analysis.solving import StatedDesign
from core.blocks.over_time import BlocksOverTime, Filling, Renewals
from core.model.base import LARGEST_NUMBER, quoted
from core.model.faults import InputError, fault_at
from core.model.project import Block, Project
from core.model.quantities import Choose, Reliability
from core.problem.compiler import compile_project
from core.problem.result import PRIVATE, Line, Result
from core.problem.structure import Copies, Module, Node, children_of
from core.problem.survival import BEST, WORST
from core.support.arrays import NEVER, Floats
from core.support.interruption import checkpoint

MOST_CURVES = 12
_POINTS = 100
_B10_HAZARD = -math.log(0.9)
_NUDGE = 1e-5


@dataclass(frozen=True)
class LifePoint:
    hours: float
    reliability: float


@dataclass(frozen=True)
class Trace:
    """One line of the plot."""

    name: str
    hazards: Floats
    rates: Floats  # failures per hour, among the survivors


@dataclass(frozen=True)
class Plot:
    hours: Floats
    system: Trace
    best_case: Trace | None
    blocks: list[Trace]  # the top ones, or the weakest of them
    blocks_left_out: int
    kept: list[Trace]


@dataclass(frozen=True)
class KeptLife:
    name: str
    mttf: float | None = None
    b10: float | None = None
    message: str | None = None  # why it has no figures


@dataclass(frozen=True)
class Life(Outcome):
    """Holds a design's reliability against time, with no repair. With intervals, the figures are the worst case.

    Attributes:
        mttf: The mean time to failure in hours, or None if it is infinite.
        b10: The hours by which a tenth of such systems have failed, or None if that never happens.
        curve: The points of the curve, each with its `hours` and its `reliability`.
        best_case: The `mttf` and `b10` in the best case, if the reliability is a range.
        kept: The `name`, `mttf` and `b10` of each of the project's kept designs.
        result: The design that was analysed.
        hazards: The value of -ln R at each point of the curve, which keeps its digits where R is near 1.
        plot: The lines of the chart, for the system, its top blocks and the kept designs.
        complete: Always true, since an analysis that is stopped raises an error.
    """

    mttf: float | None
    b10: float | None
    curve: tuple[LifePoint, ...]
    best_case: KeptLife | None
    kept: tuple[KeptLife, ...]
    result: Result = field(metadata=PRIVATE)
    hazards: Floats = field(metadata=PRIVATE, compare=False)
    plot: Plot = field(metadata=PRIVATE, compare=False, repr=False)


def misfit(project: Project) -> str | None:
    if reason := project.kind.misfits.get("life"):
        return reason
    stated = (part.reliability for _, block in project.all_blocks() for part in block.candidates)
    if project.mission_hours is None and any(each != 1 for each in stated):
        return "a life curve needs the mission time (mission_hours) that the reliabilities are for: add it to the goal"
    return None


def life(
    project: Project, design: StatedDesign | None = None, at: Sequence[float] = (), *, run: Run = PLAIN_RUN
) -> Life:
    """Works out a design's reliability against time, its mean time to failure and its B10 life.

    Args:
        project: A redundancy study with a mission time.
        design: The design, in any form that `evaluate` takes. By default the project is solved for its best.
        at: The times of the curve, in hours. By default there are 101 even ones that span the design's life.
        run: The solver, seed, time limit and monitor for the solves that this takes.

    Returns:
        A `Life`.

    Raises:
        InputError: The project is of another study or lacks a mission time, a time is invalid, there is no design, or
            the work was stopped.
    """
    if reason := misfit(project):
        raise InputError(reason)
    for time in at:
        if isinstance(time, bool) or not isinstance(time, int | float) or not 0 <= time <= LARGEST_NUMBER:
            raise InputError(f"at: a time must be from 0 to {LARGEST_NUMBER:g} hours, not {quoted(time)}")
    result = run.design_to_analyse(project, design)
    with run.working_on("the life curve"):
        return _life(project, result, at, run.seed)


def _life(project: Project, result: Result, at: Sequence[float], seed: int | None) -> Life:
    system = _System(project, result, WORST)
    best = _System(project, result, BEST) if result.works_range else None
    figures = system.figures("")
    span = max(min(time_to(system, 4, 0.05), 20 * (figures.b10 or math.inf)), 1.05 * (figures.mttf or 0))
    span = max(span if span < math.inf else 10 * (figures.b10 or system.mission), 1.1 * system.mission)
    hours = np.linspace(0, float(f"{span * 1.05:.2g}"), _POINTS + 1)

    kept, others = [], []
    for entry in kept_entries(compile_project(project, seed)) if project.designs else ():
        other = entry.result and _System(project, entry.result, WORST)
        kept.append(other.figures(entry.name) if other else KeptLife(entry.name, message=entry.message))
        if other and other.layout.result.design != result.design:
            others += other.traces(hours, {entry.name: other.layout.structure})
    others = others[: MOST_CURVES // 2]
    tops = system.top_blocks()
    own, *weakest = system.traces(hours, {"": system.layout.structure} | tops, MOST_CURVES - len(others))
    best_trace = best.traces(hours, {"": best.layout.structure})[0] if best else None
    times = np.array(at, dtype=float) if len(at) else hours
    hazards = system(times) if len(at) else own.hazards
    curve = tuple(map(LifePoint, times.tolist(), np.exp(-hazards).tolist()))
    best_case = best.figures("best case") if best else None
    plot = Plot(hours, own, best_trace, weakest, len(tops) - len(weakest), others)
    return Life(figures.mttf, figures.b10, curve, best_case, tuple(kept), result, hazards, plot)


class _System:
    def __init__(self, project: Project, result: Result, case: int) -> None:
        self.layout, self.mission = Layout(project, result), project.mission_hours or 1
        fillings = [_filling(self.layout.blocks[slot], lines) for slot, lines in self.layout.filled.items()]
        renewals: dict[int, Renewals] = {}
        for number, (slot, filling) in enumerate(zip(self.layout.filled, fillings, strict=True)):
            checkpoint()
            try:
                found = filling.renewals()
            except ArithmeticError:
                cause = "the life of so many standby units of this kind cannot be worked out accurately"
                raise InputError(fault_at(project, self.layout.places[slot], cause)) from None
            if found:
                renewals[number] = found
        self.blocks = BlocksOverTime(fillings, renewals, self.mission, case)

    def __call__(self, hours: Floats) -> Floats:
        return self.layout.structure.hazard(self._slots(hours))

    def _slots(self, hours: Floats) -> Floats:
        checkpoint()
        hazards = np.zeros((len(self.layout.filled), len(hours)))
        hazards[:, hours > 0] = self.blocks.hazards(hours[hours > 0])
        return self.layout.with_hazards(hazards)

    def figures(self, name: str) -> KeptLife:
        mttf, b10 = (None if time == math.inf else time for time in (mean_life(self), time_to(self, _B10_HAZARD)))
        return KeptLife(name, mttf, b10)

    def top_blocks(self) -> dict[str, Node]:
        system = self.layout.structure
        is_whole = isinstance(system, Module) and system.whole.index in self.layout.filled
        tops = () if is_whole else children_of(system)
        filled = [top for top in tops if not self.layout.filled.keys().isdisjoint(top.slots)]
        return {top.name: top for top in filled if len(tops) > 1 or isinstance(system, Copies)}

    def traces(self, hours: Floats, nodes: dict[str, Node], most: int = 1) -> list[Trace]:
        """Gives up to `most` lines to plot: that of the first node, and then those of the weakest of the others."""
        slots, traces = self._slots(np.concatenate([hours, hours * (1 + _NUDGE)])), []
        names, hazards = list(nodes), np.array([node.hazard(slots) for node in nodes.values()])
        by_weakness = 1 + np.argsort(np.exp(-hazards[1:, : len(hours)]).sum(axis=1), kind="stable")
        for number in [0, *by_weakness][:most]:
            name, (now, later) = names[number], hazards[number].reshape(2, -1)
            rates = np.full(len(hours), np.nan)
            np.divide(np.maximum(later - now, 0), hours * _NUDGE, out=rates, where=(hours > 0) & (later < NEVER / 2))
            traces.append(Trace(name, now, rates))
        return traces


def _filling(block: Block, lines: list[Line]) -> Filling:
    stated = {part.name: part.reliability or 0.0 for part in block.parts}
    lots = {str(line.part): (line.count, _life_of(stated[str(line.part)], line)) for line in lines}
    return Filling(block, lots, lines[0].redundancy == "standby")


def _life_of(stated: Reliability, line: Line) -> Reliability:
    return line.unit_reliability or 0.0 if isinstance(stated, Choose) else stated
