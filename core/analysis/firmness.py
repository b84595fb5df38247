"""How firm is the choice, when the uncertain inputs turn out one way or another?"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.analysis.inputs import quantities_in
from core.analysis.repeats import Frequency, frequencies
from core.analysis.run import PLAIN_RUN, Outcome, Run, design_key, require_some
from core.analysis.solving import evaluate_stated
from core.model.faults import InputError
from core.model.project import Project
from core.problem.compiler import seed_for
from core.problem.result import Result

_DRAWN = {"normal", "uniform", "interval", "fuzzy"}


@dataclass(frozen=True)
class Firmness(Outcome):
    """Holds how often each design was the best when the uncertain inputs were drawn at random.

    Attributes:
        draws: The number of draws that were solved.
        without_design: The number of those in which no feasible design was found.
        result: The best design for the project as it is stated.
        wins: The number of draws in which that design was the best.
        winners: Each design that won a draw, most frequent first, with its `times` and its `result` in the project as
            it is stated.
        complete: False if the analysis was stopped.
    """

    draws: int
    without_design: int
    result: Result
    wins: int
    winners: tuple[Frequency, ...]


def is_uncertain(project: Project) -> bool:
    return any(_DRAWN & value.keys() for _, _, value in quantities_in(project.to_dict()))


def firmness(project: Project, draws: int = 200, *, run: Run = PLAIN_RUN) -> Firmness:
    """Tests how firm the best design is, by drawing the uncertain inputs at random and solving each draw.

    An interval is drawn evenly, and a fuzzy number in proportion to its membership.

    Args:
        project: A project with at least one uncertain input.
        draws: The number of draws to solve.
        run: The solver, seed, time limit and monitor for the solves that this takes.

    Returns:
        A `Firmness`.

    Raises:
        InputError: The project is unfinished or has no uncertain input, or `draws` is below 1.
    """
    require_some(draws, "draws")
    if not is_uncertain(project):
        raise InputError("every input is known, so every draw would be the same")
    problem, answer = run.compile(project), run.share(0.5).solve(project)
    rng, results = np.random.default_rng(seed_for(project, run.seed)), []
    for _ in run.steps(range(draws)):
        raw = project.to_dict()
        for holder, key, value in list(quantities_in(raw)):
            if _DRAWN & value.keys():
                drawn = _draw(rng, *next(iter(value.items())))
                # A reliability of exactly 0 would have no ownership cost.
                holder[key] = min(max(drawn, 1e-12), 1) if key == "reliability" else drawn
        result = run.solve(Project.from_dict(raw))
        if not run.was_cut_short(result):
            results.append(result)
    winners = frequencies(result for result in results if result.is_feasible)
    wins = sum(each.times for each in winners if answer.has_design and design_key(each.result) == design_key(answer))
    scored = tuple(replace(each, result=evaluate_stated(problem, each.result)) for each in winners)
    without_design = sum(not result.is_feasible for result in results)
    return Firmness(len(results), without_design, answer, wins, scored, complete=not run.stopped)


def _draw(rng: np.random.Generator, form: str, points: Any) -> float:
    if form == "normal":
        return float(rng.normal(*points))
    if form != "fuzzy":
        return float(rng.uniform(*points))
    a, b, c, d = points[0], points[1], points[-2], points[-1]
    while True:
        value, level = rng.uniform(a, d), rng.random()
        if a + level * (b - a) <= value <= d - level * (d - c):
            return float(value)
