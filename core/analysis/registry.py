"""The table of analyses. The Analyse menu, its forms and the commands are all made from it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from core.analysis import cut_sets, life_curves, what_if
from core.analysis.comparison import compare, compare_methods
from core.analysis.firmness import firmness, is_uncertain
from core.analysis.front import front
from core.analysis.improvement import improve
from core.analysis.repeats import repeat
from core.analysis.run import Outcome, Request
from core.analysis.simulating import simulate
from core.analysis.values import read_values, split_words
from core.model.base import Count, Flag, Model, NoSettings, Text, about
from core.model.faults import InputError
from core.model.notation import Notation
from core.model.project import Project
from core.model.quantities import Normal, Uniform
from core.model.readiness import uncertain_forms
from core.problem.goals import price_resource
from core.solvers.heuristics.genetic.settings import GeneticSettings

_TIMES = "For the table, in hours or with a unit, such as 4000; 18 months; 5 years."
_BELOW = "Also show designs under the required reliability or availability."
_USUAL = "Least price, least ownership and most reliable. With fewer than two kept designs they are added anyway."
_TRIALS = "Missions to play out, or years of a repaired plant."
_SOLVERS = "With spaces between, such as: ga ga:paper1 heuristic. By default ga."
_VARY = "Such as population, generations, crossover_rate or mutation_rate."


@dataclass(frozen=True)
class Analysis:
    name: str
    title: str
    summary: str
    work: Callable[[Request, Any], Outcome]  # takes the settings too
    settings: type[Model] = NoSettings
    # For text settings: each one's values with their titles. The first is the default.
    choices: Callable[[Project], Mapping[str, Mapping[str, str]]] = lambda _: {}
    misfit: Callable[[Project], str | None] = lambda _: None
    # What an empty text setting stands for, given the others.
    defaults: Callable[[Project, Notation, Any], Mapping[str, str]] = lambda *_: {}
    marks_design: bool = False  # the present design is only marked among its findings
    takes_design: bool = False  # it is about one design, which need not be the best
    is_routine: bool = False  # it runs without asking for settings, and stands in every report that it fits


class LifeSettings(Model):
    at: Annotated[Text, about("Times", _TIMES)] = ""

    @property
    def times(self) -> list[str]:
        return [text for text in re.split(r";|, ", self.at) if text.strip()]


class CutSettings(Model):
    order: Annotated[Count, Field(ge=1), about("Order", "The most blocks in a cut set.")] = cut_sets.USUAL_ORDER


class FrontSettings(Model):
    resource: Annotated[Text, about("Resource", "What is spent; by default the goal's resource.")] = ""
    below_floor: Annotated[Flag, about("Go below the requirement", _BELOW)] = False


class ComparisonSettings(Model):
    usual: Annotated[Flag, about("Add the usual designs", _USUAL)] = False
    unlimited: Annotated[Flag, about("Add them without limits", "The same, with no limit and no requirement.")] = False


class SimulationSettings(Model):
    trials: Annotated[Count, Field(ge=100, le=5_000_000), about("Trials", _TRIALS)] = 100_000


class FirmnessSettings(Model):
    draws: Annotated[Count, Field(ge=1, le=100_000), about("Draws", "Each is solved anew.")] = 200


class RepeatSettings(Model):
    runs: Annotated[Count, Field(ge=1, le=100_000), about("Runs", "How many, each with the next seed.")] = 20
    solvers: Annotated[Text, about("Solvers", _SOLVERS)] = ""
    vary: Annotated[Text, about("Setting to vary", _VARY)] = ""
    values: Annotated[Text, about("Its values", "With spaces between, or as START:END:STEP.")] = ""


def _life(request: Request, settings: LifeSettings) -> Outcome:
    times = [_hours(text, request.notation) for text in settings.times]
    return life_curves.life(request.project, request.design, times, run=request.run)


def _hours(text: str, notation: Notation) -> float:
    try:
        hours = notation.parse_time(text)
    except ValueError:
        hours = None
    if not isinstance(hours, int | float):
        raise InputError(f'at: "{text.strip()}" is not a time, such as 4000 or 5 years')
    return hours


def _repeat(request: Request, settings: RepeatSettings) -> Outcome:
    values = read_values(split_words(settings.values), request.notation) if settings.vary or settings.values else ()
    solvers, setting = settings.solvers.split(), settings.vary or None
    return repeat(request.project, settings.runs, solvers=solvers, vary=setting, values=values, run=request.run)


def _resources(project: Project) -> list[str]:
    names = [resource.name for resource in project.resources]
    return list(dict.fromkeys([*names[price_resource(project) or 0 :][:1], *names]))


def _nothing_to_simulate(project: Project) -> str | None:
    reason = project.kind.misfits.get("simulate")
    return reason if reason and not uncertain_forms(project)[1] & {Normal, Uniform} else None


def _nothing_uncertain(project: Project) -> str | None:
    reason = f"it needs an uncertain input, such as {project.kind.uncertain_example} or a cost of 1200 ± 100"
    return None if is_uncertain(project) else reason


_TABLE = (
    Analysis(
        "life",
        "Life Curve",
        "Reliability and failure rate against time, with the mean life and the B10 life",
        _life,
        LifeSettings,
        misfit=life_curves.misfit,
        takes_design=True,
        is_routine=True,
    ),
    Analysis(
        "cuts",
        "Cut Sets",
        "The failures that stop the system, and its single points of failure",
        lambda ask, settings: cut_sets.cuts(ask.project, ask.design, settings.order, run=ask.run),
        CutSettings,
        misfit=lambda project: project.kind.misfits.get("cuts"),
        takes_design=True,
        is_routine=True,
    ),
    Analysis(
        "front",
        "Trade-off",
        "The best reliability, availability or savings at each level of spending",
        lambda ask, settings: front(ask.project, settings.resource, below_floor=settings.below_floor, run=ask.run),
        FrontSettings,
        lambda project: {"resource": {name: name for name in _resources(project)}},
        lambda project: None if project.resources else "the project has no resource",
        marks_design=True,
    ),
    Analysis(
        "sweep",
        "What If",
        "Solve again for each value of an input",
        what_if.what_if,
        what_if.SweepSettings,
        what_if.choices,
        defaults=what_if.usual_values,
    ),
    Analysis(
        "improve",
        "Where to Improve",
        "The weakest blocks, which limits bind, and what a tenth more would buy",
        lambda ask, _: improve(ask.project, ask.design, run=ask.run),
        takes_design=True,
    ),
    Analysis(
        "compare",
        "Compare Designs",
        "The kept designs and the usual ones, side by side",
        lambda ask, settings: compare(ask.project, usual=settings.usual, unlimited=settings.unlimited, run=ask.run),
        ComparisonSettings,
    ),
    Analysis(
        "simulate",
        "Check by Simulation",
        "Play out the design's missions or years, beside the computed figures",
        lambda ask, settings: simulate(ask.project, ask.design, settings.trials, run=ask.run),
        SimulationSettings,
        misfit=_nothing_to_simulate,
        takes_design=True,
    ),
    Analysis(
        "firmness",
        "Sensitivity to Uncertain Data",
        "Draw the uncertain inputs many times, and see which design wins",
        lambda ask, settings: firmness(ask.project, settings.draws, run=ask.run),
        FirmnessSettings,
        misfit=_nothing_uncertain,
    ),
    Analysis(
        "repeat",
        "Repeated Runs",
        "Run the genetic algorithm, or other solvers, with many seeds",
        _repeat,
        RepeatSettings,
        lambda _: {"vary": {"": ""} | {key: field.title or key for key, field in GeneticSettings.model_fields.items()}},
    ),
    Analysis(
        "compare-methods",
        "Compare Methods",
        "The Lagrange, heuristic and DP answers beside the automatic one",
        lambda ask, _: compare_methods(ask.project, run=ask.run),
    ),
)
ANALYSES = {analysis.name: analysis for analysis in _TABLE}
