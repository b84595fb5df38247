"""The studies on offer. The Analyse menu, its forms and the commands are all made from this table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from core.analysis.comparison import compare, compare_methods
from core.analysis.firmness import firmness, is_uncertain
from core.analysis.front import front
from core.analysis.improvement import improvements
from core.analysis.inputs import input_names, read_value, read_values
from core.analysis.monte_carlo import simulate
from core.analysis.repeats import repeat
from core.analysis.run import Outcome, Run
from core.analysis.sweep import sweep
from core.model.base import Count, Flag, Model, Text, about
from core.model.notation import Notation
from core.model.project import Project
from core.problem.goals import price_resource
from core.problem.result import Result
from core.report.document import Section
from core.report.studies import advice, curves, sampling, side_by_side
from core.solvers.genetic.settings import GeneticSettings
from core.solvers.table import NoSettings

Findings = tuple[Outcome, Section]


@dataclass(frozen=True)
class Request:
    project: Project
    run: Run
    design: Result | None = None  # to study; by default the best
    notation: Notation = Notation()  # noqa: RUF009


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    summary: str
    carry_out: Callable[[Request, Any], Findings]
    settings: type[Model] = NoSettings
    choices: Callable[[Project], Mapping[str, Sequence[str]]] = (
        lambda _: {}
    )  # for text settings; the first is the default
    misfit: Callable[[Project], str | None] = lambda _: None


class FrontSettings(Model):
    resource: Annotated[Text, about("Resource", "What is spent; by default the goal's resource.")] = ""
    below_floor: Annotated[Flag, about("Go below the floor", "Also show designs under the least reliability.")] = False


class SweepSettings(Model):
    input: Annotated[
        Text, about("Input", "What to change. For several at once, put commas between them, and between their values.")
    ] = ""
    values: Annotated[
        Text, about("Values", "With spaces between, such as 10 20 30, or as START:END:STEP, such as 10:30:5.")
    ] = ""
    show: Annotated[Text, about("Plot", "The objective, reliability, ownership or a resource.")] = "objective"
    overlay: Annotated[Flag, about("Overlay the cheapest", "Plot the least-price and the least-ownership design.")] = (
        False
    )


class RepeatSettings(Model):
    runs: Annotated[Count, Field(ge=1, le=100_000), about("Runs", "How many, each with the next seed.")] = 20
    solvers: Annotated[
        Text, about("Solvers", "With spaces between, such as: ga ga:paper1 heuristic. By default ga.")
    ] = ""
    vary: Annotated[
        Text, about("Setting to vary", "Such as population, generations, crossover_rate or mutation_rate.")
    ] = ""
    values: Annotated[Text, about("Its values", "With spaces between, or as START:END:STEP.")] = ""


class SimulationSettings(Model):
    trials: Annotated[Count, Field(ge=100, le=5_000_000), about("Trials", "Missions to play out.")] = 100_000


class FirmnessSettings(Model):
    draws: Annotated[Count, Field(ge=1, le=100_000), about("Draws", "Each is solved anew.")] = 200


class ComparisonSettings(Model):
    usual: Annotated[Flag, about("Add the usual designs", "Least price, least ownership and most reliable.")] = False
    unlimited: Annotated[Flag, about("Add them without limits", "The same, with no limit and no floor.")] = False


def _front(request: Request, settings: FrontSettings) -> Findings:
    traced = front(request.project, settings.resource, below_floor=settings.below_floor, run=request.run)
    return traced, curves.front_section(request.project, traced)


def what_if(request: Request, settings: SweepSettings, words: Sequence[str] = ()) -> Findings:
    """`words` are the values, where they come already split."""
    project, notation, words = request.project, request.notation, words or settings.values.split()
    curves.check_shown(project, settings.show)
    if settings.input in input_names(project) or "," not in settings.input:
        swept = sweep(project, settings.input, read_values(words, notation), overlay=settings.overlay, run=request.run)
    else:
        points = [[read_value(text, notation) for text in word.split(";" if ";" in word else ",")] for word in words]
        names = [name.strip() for name in settings.input.split(",")]
        swept = sweep(project, names, points, overlay=settings.overlay, run=request.run)
    return swept, curves.sweep_section(project, swept, settings.show)


def _repeat(request: Request, settings: RepeatSettings) -> Findings:
    values = read_values(settings.values.split(), request.notation) if settings.vary or settings.values else ()
    solvers, setting = settings.solvers.split(), settings.vary or None
    repeats = repeat(request.project, settings.runs, solvers=solvers, setting=setting, values=values, run=request.run)
    return repeats, sampling.repeats_section(request.project, repeats)


def _simulate(request: Request, settings: SimulationSettings) -> Findings:
    simulation = simulate(request.project, request.design, settings.trials, run=request.run)
    return simulation, sampling.simulation_section(request.project, simulation)


def _firmness(request: Request, settings: FirmnessSettings) -> Findings:
    firm = firmness(request.project, settings.draws, run=request.run)
    return firm, sampling.firmness_section(request.project, firm)


def _compare(request: Request, settings: ComparisonSettings) -> Findings:
    comparison = compare(request.project, usual=settings.usual, unlimited=settings.unlimited, run=request.run)
    return comparison, side_by_side.comparison_section(request.project, comparison)


def _methods(request: Request, _: NoSettings) -> Findings:
    comparison = compare_methods(request.project, run=request.run)
    return comparison, side_by_side.methods_section(request.project, comparison)


def _improve(request: Request, _: NoSettings) -> Findings:
    found = improvements(request.project, request.design, run=request.run)
    return found, advice.improvement_section(request.project, found)


def _resources(project: Project) -> list[str]:
    names = [resource.name for resource in project.resources]
    return list(dict.fromkeys([*names[price_resource(project) or 0 :][:1], *names]))


STUDIES = {
    study.name: study
    for study in (
        Study(
            "front",
            "Trade-off",
            "The best reliability, or savings, at each level of spending",
            _front,
            FrontSettings,
            lambda project: {"resource": _resources(project)},
            lambda project: None if project.resources else "the project has no resource",
        ),
        Study(
            "sweep",
            "What If",
            "Solve again for each value of an input",
            what_if,
            SweepSettings,
            lambda project: {"input": input_names(project), "show": list(curves.plottable(project))},
        ),
        Study(
            "improve",
            "Where to Improve",
            "The weakest blocks, which limits bind, and what a tenth more would buy",
            _improve,
        ),
        Study(
            "compare",
            "Compare Designs",
            "The kept designs and the usual ones, side by side",
            _compare,
            ComparisonSettings,
        ),
        Study(
            "simulate",
            "Check by Simulation",
            "Play out the design's missions, beside the computed figures",
            _simulate,
            SimulationSettings,
        ),
        Study(
            "firmness",
            "How Firm Is the Choice",
            "Draw the uncertain inputs many times, and see which design wins",
            _firmness,
            FirmnessSettings,
            misfit=lambda project: None if is_uncertain(project) else "every input is known",
        ),
        Study(
            "runs",
            "Repeated Runs",
            "Run the genetic algorithm, or other solvers, with many seeds",
            _repeat,
            RepeatSettings,
            lambda _: {"vary": ["", *GeneticSettings.model_fields]},
        ),
        Study(
            "methods", "Compare Methods", "The Lagrange, heuristic and DP answers beside the automatic one", _methods
        ),
    )
}
