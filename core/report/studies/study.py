"""What a study is to the menu, the forms and the commands."""

from collections.abc import Callable, Mapping, Sequence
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
    design: Result | None = None  # to study; by default the best
    notation: Notation = Notation()  # noqa: RUF009


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    summary: str
    carry_out: Callable[[Request, Any], Findings]
    settings: type[Model] = NoSettings
    # For text settings. The first of each is the default.
    choices: Callable[[Project], Mapping[str, Sequence[str]]] = lambda _: {}
    misfit: Callable[[Project], str | None] = lambda _: None
