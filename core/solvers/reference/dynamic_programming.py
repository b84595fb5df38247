"""Dynamic programming: stage by stage, a table of the undominated ways to fill the stages so far."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from core.model.base import Count, Model, about
from core.model.faults import InputError
from core.problem.measures import first_best
from core.problem.problem import Problem
from core.problem.structure import in_series
from core.solvers.heuristics.lagrange_rounding import offer_fixed, with_lagrange_reliabilities
from core.solvers.methods import Method
from core.solvers.presolve.pareto_aggregation import Aggregator, NothingFitsError, Stage
from core.solvers.search import Search
from core.support.arrays import NEVER, Floats, Ints
from core.support.dominance import undominated

_BATCH = 150_000
_MOST_CELLS = 40_000_000
_ROWS_SHOWN = 25


class DynamicSettings(Model):
    most_states: Annotated[
        Count,
        Field(ge=10, le=2_000_000),
        about("Most rows in a table", "A larger table is thinned, which gives up the proof."),
    ] = 60_000


@dataclass(frozen=True)
class TableRow:
    choice: str  # for this stage
    use: dict[str, float]  # by the stages so far
    figure: float  # their reliability, or in a replacement study their benefit
    chosen: bool


@dataclass(frozen=True)
class StageTable:
    stage: str
    states: int
    thinned: bool
    rows: tuple[TableRow, ...]  # a sample of the states, with the one on the way to the answer


@dataclass(frozen=True, eq=False)
class _Table:
    tallies: Floats
    parents: Ints
    options: Ints

    def keeping(self, kept: Ints) -> "_Table":
        return _Table(self.tallies[kept], self.parents[kept], self.options[kept])


def solve(search: Search, settings: DynamicSettings) -> None:
    problem = with_lagrange_reliabilities(search)
    search.note(Method.DYNAMIC_PROGRAMMING)
    programme = _Programme(search, problem, settings.most_states)
    try:
        programme.run()
    except NothingFitsError:
        search.facts["working"] = None
    search.proved = not any(programme.thinned) and not search.problem.has_choices


class _Programme:
    def __init__(self, search: Search, problem: Problem, most_states: int) -> None:
        self.search, self.problem = search, problem
        self.aggregator = Aggregator(problem, search)
        self.members = in_series(problem.structure)
        self.most = min(most_states, _MOST_CELLS // (len(self.members) * (problem.columns.count + 2)))
        self.hazards = list(problem.columns.hazard.distinct)
        self.stages: list[Stage] = []
        self.tables: list[_Table] = []
        self.thinned: list[bool] = []

    def run(self) -> None:
        search, problem = self.search, self.problem
        for member in self.members:
            stage = self.aggregator.aggregate(member)
            if stage is None:
                raise InputError(
                    f'the dp solver does not fit this project: "{member.name}" is too large to be one stage'
                )
            self.stages.append(stage)
        least = np.array([stage.tallies.min(axis=0) for stage in self.stages])
        totals = np.zeros((1, problem.columns.count))
        for number, stage in enumerate(self.stages):
            self.tables.append(self.next_table(totals, stage, least[number + 1 :].sum(axis=0)))
            totals = self.tables[-1].tallies
            search.step, search.fraction = number + 1, (number + 1) / len(self.stages)
        path = [first_best(problem.keys(totals))]
        for table in self.tables[:0:-1]:
            path.insert(0, int(table.parents[path[0]]))
        rows = problem.options.empty.copy()
        for stage, table, state in zip(self.stages, self.tables, path, strict=True):
            rows[stage.slots] = stage.rows[table.options[state]]
        offer_fixed(search, problem, rows[None])
        search.facts["working"] = tuple(self.describe(number, state) for number, state in enumerate(path))

    def next_table(self, totals: Floats, stage: Stage, still_needed: Floats) -> _Table:
        self.thinned.append(False)
        table = _Table(totals[:0], np.zeros(0, np.intp), np.zeros(0, np.intp))
        pairs = len(totals) * len(stage)
        for first in range(0, pairs, _BATCH):
            self.search.checkpoint()
            parents, options = np.divmod(np.arange(first, min(first + _BATCH, pairs)), len(stage))
            tallies = totals[parents] + stage.tallies[options]
            tallies[:, self.hazards] = np.minimum(tallies[:, self.hazards], NEVER)
            fits = self.problem.within_limits(tallies + still_needed)
            joined = zip(vars(table).values(), (tallies[fits], parents[fits], options[fits]), strict=True)
            table = self.sifted(_Table(*map(np.concatenate, joined)))
        if not len(table.tallies):
            raise NothingFitsError
        return table

    def sifted(self, table: _Table) -> _Table:
        merits = self.aggregator.merits(table.tallies)
        kept, levels = undominated(merits), self.most
        while len(kept) > self.most:
            # Coarser and coarser steps in each tally, as a table worked by hand would have.
            self.thinned[-1], levels = True, levels // 2
            ranks = merits[kept].argsort(axis=0).argsort(axis=0) * levels // len(kept)
            kept = kept[undominated(ranks.astype(float))]
        return table.keeping(kept)

    def describe(self, number: int, chosen: int) -> StageTable:
        problem, table, stage = self.problem, self.tables[number], self.stages[number]
        figures, *_ = problem.headline(table.tallies).values()
        order = np.argsort(figures)
        shown = {chosen, *order[np.linspace(0, len(order) - 1, _ROWS_SHOWN).astype(np.intp)].tolist()}
        states = sorted(shown, key=lambda state: figures[state])
        rows = tuple(
            TableRow(
                "; ".join(
                    problem.describe_row(row, with_block=len(stage.slots) > 1)
                    for row in stage.rows[table.options[state]]
                ),
                use,
                float(figures[state]),
                state == chosen,
            )
            for state, use in zip(states, problem.uses_by_row(table.tallies[states]), strict=True)
        )
        return StageTable(self.members[number].name or "System", len(order), self.thinned[number], rows)
