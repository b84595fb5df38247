"""What if an input were different?"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from core.analysis.borrowing import shared_along
from core.analysis.inputs import Input, inputs_of, with_inputs
from core.analysis.run import PLAIN_RUN, Outcome, Run, design_key
from core.model.base import plain, quoted
from core.model.faults import InputError
from core.model.project import Project
from core.model.readiness import find_faults
from core.model.variants import with_goal
from core.problem.result import Result


@dataclass(frozen=True)
class Sweep(Outcome):
    """Holds the best design at each value of the inputs that `sweep` varied.

    Attributes:
        inputs: The names of the inputs.
        values: For each point, a value for each input.
        points: The `Result` at each point, in the order given.
        changes: The indices of the points whose best design differs from the one before.
        least_price: With `overlay`, the design at each point that uses least of the goal's resource.
        least_ownership: With `overlay`, the design of least ownership cost at each point.
        complete: False if the sweep was stopped, so that the last points may be missing.
    """

    inputs: tuple[str, ...]
    values: tuple[tuple[Any, ...], ...]
    points: tuple[Result, ...]
    changes: tuple[int, ...]
    least_price: tuple[Result, ...] | None = None
    least_ownership: tuple[Result, ...] | None = None

    @property
    def has_feasible_design(self) -> bool:
        """Says whether any point has a design that keeps every limit."""
        return any(point.is_feasible for point in self.points)


def sweep(
    project: Project, inputs: str | Sequence[str], values: Sequence[Any], *, overlay: bool = False, run: Run = PLAIN_RUN
) -> Sweep:
    """Solves a project at each of several values of an input, to show how the best design changes.

    Args:
        project: The project to vary.
        inputs: The name of an input, such as "limit.cost" or "goal.life_years", or several names to vary together.
        values: The values to try, written as in a project file. If `inputs` is a sequence, each is a sequence with one
            value for each input.
        overlay: Whether to find also the designs of least price and of least ownership cost at each value.
        run: The solver, seed, time limit and monitor for the solves that this takes.

    Returns:
        A `Sweep`.

    Raises:
        InputError: An input is unknown, a value is invalid, there are none, or `overlay` lacks an ownership cost.
    """
    names = (inputs,) if isinstance(inputs, str) else tuple(inputs)
    settings = [(value,) if isinstance(inputs, str) else tuple(value) for value in values]
    if not settings:
        raise InputError("there are no values to try")
    if overlay and not project.has_ownership:
        raise InputError("the overlay needs the ownership cost: set life_years and a cost of downtime")
    known = inputs_of(project)
    # Every value is checked before the first is solved, unless that would take much of the time.
    early = run.share(0.25)
    checked = [_varied(project, known, names, each) for each in takewhile(lambda _: not early.stopped, settings)]
    goals = [{}, {"objective": "min_resource"}, {"objective": "min_ownership_cost"}] if overlay else [{}]
    solved: list[list[tuple[Project, Result]]] = [[] for _ in goals]
    solving = run.share(0.9)  # the rest is for trying each design at the other values
    for number, turn in solving.turns(range(len(settings))):
        varied = checked[number] if number < len(checked) else _varied(project, known, names, settings[number])
        for index, goal in enumerate(goals):
            aimed = with_goal(varied, **goal)
            solved[index].append((aimed, turn.share(1 / (len(goals) - index)).solve(aimed, explain=index == 0)))
    complete = not solving.stopped
    points, *overlays = (_shared(each, settings, run) for each in solved)
    keys = [(point.has_design, design_key(point)) for point in points]
    tried = tuple(tuple(plain(setting)) for setting in settings[: len(points)])
    changes = tuple(index for index in range(1, len(keys)) if keys[index] != keys[index - 1])
    return Sweep(names, tried, points, changes, *overlays, complete=complete)


def _shared(solved: list[tuple[Project, Result]], settings: Sequence[tuple[Any, ...]], run: Run) -> tuple[Result, ...]:
    """Tries each point's design at the other points, in the order of the values, and gives the results as ordered."""
    order = list(range(len(solved)))
    if all(isinstance(value, int | float) for setting in settings for value in setting):
        order.sort(key=settings.__getitem__)
    shared = shared_along([solved[index][0] for index in order], [solved[index][1] for index in order], run)
    by_index = dict(zip(order, shared, strict=True))
    return tuple(by_index[index] for index in range(len(solved)))


def _varied(project: Project, known: Mapping[str, Input], names: Sequence[str], setting: Sequence[Any]) -> Project:
    if len(setting) != len(names):
        raise InputError(f"each point needs a value for each of {', '.join(names)}, with commas between")
    try:
        varied = with_inputs(project, known, dict(zip(names, setting, strict=True)))
        if faults := find_faults(varied):
            raise InputError(*faults)
    except InputError as error:
        point = ", ".join(f"{name} = {quoted(value)}" for name, value in zip(names, setting, strict=True))
        raise InputError(f"at {point}: {error}") from None
    return varied
