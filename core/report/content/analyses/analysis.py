"""What an analysis is to the menu, the forms and the commands."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from core.analysis.run import Outcome, Run
from core.model.base import Model, NoSettings
from core.model.notation import Notation
from core.model.project import Project
from core.problem.result import Result
from core.report.document import Section


class Findings(NamedTuple):
    outcome: Outcome
    section: Section


@dataclass(frozen=True)
class Request:
    project: Project
    run: Run
    design: Result | None = None  # to analyse; by default the best
    notation: Notation = Notation()  # noqa: RUF009


@dataclass(frozen=True)
class Analysis:
    name: str
    title: str
    summary: str
    carry_out: Callable[[Request, Any], Findings]
    settings: type[Model] = NoSettings
    # For text settings: each one's values with their titles. The first is the default.
    choices: Callable[[Project], Mapping[str, Mapping[str, str]]] = lambda _: {}
    misfit: Callable[[Project], str | None] = lambda _: None
    # What an empty text setting stands for, given the others.
    defaults: Callable[[Project, Notation, Any], Mapping[str, str]] = lambda *_: {}
    # For an analysis that only marks the present design: its section again, from the outcome and another design.
    marking: Callable[[Project, Any, Result | None], Section] | None = None
    takes_design: bool = False  # it is about one design, which need not be the best
    is_routine: bool = False  # it runs without asking for settings, and stands in every report that it fits
