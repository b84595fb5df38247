"""The report's section for Life Curve."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from core.analysis.life_curves import KeptLife, Life, Trace
from core.model import figures
from core.model.project import Project
from core.model.quantities import HOURS_PER_YEAR, Normal, Uniform
from core.model.readiness import uncertain_forms
from core.report import words
from core.report.document import Cell, Chart, Element, Facts, Mark, Paragraph, Section, Series, Table
from core.report.figures.chart_layout import is_wide
from core.support.arrays import Floats

_ROWS = 10


def section(project: Project, found: Life, has_own_times: bool) -> Section:
    elements = [_figures(found), *_charts(project, found), _table(found, has_own_times), *_kept(found)]
    return Section("Life", [*elements, *_notes(project, found)])


def _time_cell(hours: float | None, never: str, strong: bool = False) -> Cell:
    if hours is None:
        return Cell(never, strong=strong)
    text = f"{figures.number(hours, ',.0f')} h" if 1000 <= hours < 1e12 else f"{figures.number(hours, '.4g')} h"
    years = f"  ({figures.three_digits(hours / HOURS_PER_YEAR)} years)" if hours >= HOURS_PER_YEAR else ""
    return Cell(text + years, hours, strong=strong)


def _time_cells(figures: Life | KeptLife, strong: bool = False) -> list[Cell]:
    return [_time_cell(figures.mttf, "unlimited: some never fail", strong), _time_cell(figures.b10, "never", strong)]


def _figures(found: Life) -> Facts:
    names = ["Mean life (MTTF)", "B10 life (10 % failed)"]
    pairs = list(zip(names, _time_cells(found, strong=True), strict=True))
    if found.best_case:
        pairs += zip(["MTTF, best case", "B10 life, best case"], _time_cells(found.best_case), strict=True)
    return Facts(pairs)


def _charts(project: Project, found: Life) -> list[Chart]:
    plot = found.plot
    unit, size = ("years", HOURS_PER_YEAR) if plot.hours[-1] > 5 * HOURS_PER_YEAR else ("h", 1)
    times = {"Mission": project.mission_hours, "B10": found.b10, "MTTF": found.mttf}
    marks = [Mark(name, "x", hours / size) for name, hours in times.items() if hours]
    x = (plot.hours / size).tolist()

    def series(read: Callable[[Trace], Floats]) -> list[Series]:
        own = Series("System", x, read(plot.system).tolist())
        if plot.best_case:
            own = replace(own, name="System, worst to best case", band=read(plot.best_case).tolist())
        return [
            own,
            *(Series(f"Kept: {trace.name}", x, read(trace).tolist()) for trace in plot.kept),
            *(Series(trace.name, x, read(trace).tolist(), dashed=True) for trace in plot.blocks),
        ]

    # On a log scale, a rate that is nothing beside the system's would squash the rest.
    own = plot.system.rates[plot.system.rates > 0]
    is_log = is_wide(own.tolist(), 1000)
    least = own.max() * 1e-6 if is_log else 0
    rates = series(lambda trace: np.where(trace.rates >= least, trace.rates * 1e6, np.nan))
    survival = series(lambda trace: np.exp(-trace.hazards))
    time, per_million = f"Time ({unit})", "Failures per million hours"
    return [
        Chart("Reliability against time", time, "Reliability", survival, marks=marks, tab="Reliability"),
        Chart("Failure rate against time", time, per_million, rates, is_log, marks, tab="Failure Rate"),
    ]


def _table(found: Life, is_asked_for: bool) -> Table:
    points = list(zip(found.curve, found.hazards.tolist(), strict=True))
    step = len(points) // _ROWS
    rows = [
        [_time_cell(point.hours, ""), words.reliability_cell(point.reliability, fails), words.amount_cell(fails)]
        for point, hazard in (points if is_asked_for else points[step::step])
        for fails in [-math.expm1(-hazard)]
    ]
    return Table("Reliability at each time", ["Time", "Reliability", "Chance of failure"], rows)


def _kept(found: Life) -> list[Element]:
    rows = [[Cell(kept.name), *_time_cells(kept)] for kept in found.kept if not kept.message]
    table = Table("Lives of the kept designs", ["Design", "Mean life (MTTF)", "B10 life"], rows)
    notes = [Paragraph(f"{kept.name}: {kept.message}", "warning") for kept in found.kept if kept.message]
    return [table, *notes] if rows else [*notes]


def _notes(project: Project, found: Life) -> Iterator[Element]:
    notes = ["Nothing is repaired. A reliability that is stated for the mission counts as a constant failure rate."]
    if found.best_case:
        notes.append("Each interval stands at its worst end; the band reaches to the best.")
    if uncertain_forms(project)[0] & {Normal, Uniform}:
        notes.append("A random reliability stands at its mean, so the curve may differ from the answer at the mission.")
    if left_out := found.plot.blocks_left_out:
        shown = len(found.plot.blocks)
        notes.append(f"The plots show the {shown} weakest top blocks, and leave out {figures.number(left_out)}.")
    yield Paragraph(" ".join(notes), "quiet")
