"""A greedy heuristic with a beam: adds one unit at a time, up to a cap on the total number of units."""

from typing import Annotated

import numpy as np

from core.model.base import Count, Model, about
from core.problem.problem import Problem
from core.solvers.heuristics.lagrange_rounding import offer_fixed, with_lagrange_reliabilities
from core.solvers.methods import Method
from core.solvers.search import Search
from core.support.arrays import Floats, Ints, offsets, positions_in_runs
from core.support.dominance import undominated

_STEP_CELLS = 1_000_000
_PATIENCE = 4  # steps that bring neither more units nor a better design
_MOST_MOVES = 30  # from one row


class HeuristicSettings(Model):
    most_units: Annotated[
        Count | None,
        about("Most units in all", "The cap on the total number of units. Without one, the limits end the search."),
    ] = None


def solve(search: Search, settings: HeuristicSettings) -> None:
    """Steps up from the fewest units, carrying every design of a step while they are few, and else a spread of the
    best.
    """
    problem = with_lagrange_reliabilities(search)
    search.note(Method.GREEDY_STEPS)
    options, slots = problem.options, len(problem.slot_names)
    burden = _burden(problem, problem.tallies)
    moves, move_start = _moves(problem, burden)
    cap = int(np.maximum.reduceat(options.count, options.empty).sum())
    cap = cap if settings.most_units is None else min(cap, settings.most_units)
    lightest_first = np.lexsort(
        (burden, options.count, np.arange(len(burden)) < options.first[options.slot], options.slot)
    )
    picks = lightest_first[options.empty][None]
    width = max(int(_STEP_CELLS / (slots * slots * np.diff(move_start).mean())), 3)
    fingerprints = np.random.default_rng(0).integers(2**62, size=len(burden))
    seen = np.zeros(0, dtype=np.int64)
    most_reached = idle = 0
    while len(picks) and idle < _PATIENCE:
        search.checkpoint()
        rows = problem.express(picks)
        marks, firsts = np.unique(fingerprints[rows].sum(axis=1), return_index=True)
        fresh = ~np.isin(marks, seen) & ((options.count[rows[firsts]].sum(axis=1) <= cap) | (search.step == 0))
        picks, rows, marks = picks[firsts[fresh]], rows[firsts[fresh]], marks[fresh]
        if not len(picks):
            break
        totals = problem.totals(rows)
        units = options.count[rows].sum(axis=1)
        improved = offer_fixed(search, problem, rows[units <= cap])
        search.step += 1
        kept = _promising(problem, totals, width)
        idle = 0 if improved or units[kept].max() > most_reached else idle + 1
        most_reached = max(most_reached, units[kept].max())
        seen = np.append(seen, marks[kept])
        picks = picks[kept]
        sizes = np.diff(move_start)[picks.ravel()]
        new = moves[np.repeat(move_start[picks.ravel()], sizes) + positions_in_runs(sizes)]
        picks = picks[np.repeat(np.arange(picks.size) // slots, sizes)]
        picks[np.arange(len(picks)), options.slot[new]] = new


def _burden(problem: Problem, tallies: Floats) -> Floats:
    """Gives each row's shares of the resource limits added up, or with no limits its use of the first resource."""
    limits = [limit for limit in problem.limits if limit.resource is not None]
    if not limits:
        return tallies[:, problem.columns.uses[0].worst] if problem.columns.uses else np.zeros(len(tallies))
    return tallies @ sum(limit.measure.weights / (abs(limit.cap) or 1) for limit in limits)


def _moves(problem: Problem, burden: Floats) -> tuple[Ints, Ints]:
    """Lists the rows of the same or the next count that each row may move to, and where each row's list starts."""
    options, by_row = problem.options, []
    merit = problem.merit(problem.tallies)
    for slot in range(len(problem.slot_names)):
        rows, by_count = options.rows(slot), {}
        counts = np.unique(options.count[rows]).tolist()
        for count, following in zip(counts, [*counts[1:], None], strict=True):
            near = [rows[options.count[rows] == each] for each in (count, following)]
            by_count[count] = np.concatenate(
                [same[_spread(merit[same], burden[same], _MOST_MOVES // 2)] for same in near]
            )
        by_row += [
            by_count.get(count, rows[:0]) for count in options.count[options.start[slot] : options.start[slot + 1]]
        ]
    return np.concatenate(by_row), offsets([len(rows) for rows in by_row])


def _promising(problem: Problem, totals: Floats, width: int) -> Ints:
    """Picks a spread of the designs that break the resource limits least, as more units seldom mend those."""
    excess = problem.excess(totals)[:, [limit.resource is not None for limit in problem.limits]].sum(axis=1)
    fitting = np.flatnonzero(excess <= excess.min())
    return fitting[_spread(problem.merit(totals[fitting]), _burden(problem, totals[fitting]), width)]


def _spread(merit: Floats, burden: Floats, most: int) -> Ints:
    """Picks up to `most` points, evenly along the Pareto front and then along each front behind it."""
    if len(merit) <= most:
        return np.arange(len(merit))
    rest, kept = np.argsort(burden), np.zeros(0, dtype=np.intp)
    for _ in range(8):
        front = undominated(np.column_stack([merit[rest], burden[rest]]))
        picked = np.unique(np.linspace(0, len(front) - 1, min(most - len(kept), len(front))).astype(np.intp))
        kept, rest = np.append(kept, rest[front[picked]]), np.delete(rest, front)
    return kept
