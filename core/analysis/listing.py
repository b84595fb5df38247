"""Every design as a row of a CSV or TSV file."""

import csv
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import count

import numpy as np

from core.files.cells import text_cell
from core.files.disk import FilePath, replacing
from core.files.outputs import separator_for
from core.model import figures
from core.model.faults import InputError
from core.problem import goals
from core.problem.problem import Problem
from core.support.arrays import Bools, Floats, Ints

MOST_LISTED = 5_000_000


def check_listable(problem: Problem) -> None:
    if (total := problem.count_designs()) > MOST_LISTED:
        raise InputError(f"there are {figures.how_many(total)} designs, and a list takes {MOST_LISTED:,} at most")


@contextmanager
def listing_designs(problem: Problem, path: FilePath) -> Iterator[Callable[[Ints, Floats, Bools], None]]:
    check_listable(problem)
    numbers = count(1)
    filling = cache(lambda row: text_cell(problem.list_row(row)))
    with replacing(path, encoding="utf-8-sig") as stream:
        writer = csv.writer(stream, delimiter=separator_for(path))
        titles = [title for title, _ in _figures(problem, np.zeros((0, problem.columns.count)))]
        writer.writerow(map(text_cell, ["Design", *problem.slot_names, *titles, "Feasible"]))

        def write(rows: Ints, totals: Floats, feasible: Bools) -> None:
            values = np.column_stack([column for _, column in _figures(problem, totals)]).tolist()
            for design, scores, fits in zip(rows.tolist(), values, feasible, strict=True):
                cells = (f"{score:.15g}" for score in scores)
                writer.writerow([next(numbers), *map(filling, design), *cells, "yes" if fits else "no"])

        yield write


def _figures(problem: Problem, totals: Floats) -> list[tuple[str, Floats]]:
    project, columns = problem.project, problem.columns
    listed = [*problem.headline(totals).items(), *problem.uses(totals).items()]
    if project.has_ownership:
        listed.append(("Ownership cost", goals.ranked(project, columns, "min_ownership_cost")(totals)))
    return listed
