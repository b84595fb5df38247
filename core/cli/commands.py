"""What each command does. Each returns whether it has a feasible design."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from core.analysis.solving import evaluate_stated, solve
from core.cli.terminal import watching
from core.files.project_file import blaming, load, load_design
from core.model import figures
from core.model.faults import InputError
from core.model.project import Project
from core.problem.compiler import compile_project
from core.problem.result import Result
from core.report.answer import answer_section, verdict
from core.report.assembly import build_report, check_report_path, write_report
from core.report.document import Paragraph, Section
from core.report.text import to_text


def solve_command(arguments: Namespace) -> bool:
    project = load(arguments.project)
    if not arguments.json and (arguments.solver or project.solver.name) == "exhaustive":
        with blaming(arguments.project):
            designs = compile_project(project).count_designs()
        print(f"There are {figures.plural(designs, 'design')} to check.", file=sys.stderr)
    result = _solve(project, arguments, listing=arguments.list)
    footer = Section("", [Paragraph(f"Solver: {result.solver}, {figures.seconds(result.seconds)}.")])
    _print(arguments, result.to_dict, lambda: [answer_section(project, result), footer])
    return result.is_feasible


def evaluate_command(arguments: Namespace) -> bool:
    project = load(arguments.project)
    with blaming(arguments.project):
        problem = compile_project(project)
    with blaming(arguments.design):
        result = evaluate_stated(problem, load_design(arguments.design))
    _print(arguments, result.to_dict, lambda: [answer_section(project, result)])
    return result.is_feasible


def report_command(arguments: Namespace) -> bool:
    check_report_path(arguments.output)
    project = load(arguments.project)
    result = _solve(project, arguments)
    write_report(build_report(project, result), arguments.output)
    print(f"{verdict(result).text}. The report is in {arguments.output}")
    return result.is_feasible


COMMANDS: dict[str, Callable[[Namespace], bool]] = {
    "solve": solve_command,
    "evaluate": evaluate_command,
    "report": report_command,
}


def assignments(texts: Sequence[str], flag: str) -> dict[str, Any]:
    """From words such as population=50. A value that is not JSON is text."""
    values = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(f'{flag} takes NAME=VALUE, not "{text}"')
        values[name] = value
        with suppress(ValueError):
            values[name] = json.loads(value)
    return values


def _solve(project: Project, arguments: Namespace, listing: str | None = None) -> Result:
    options = assignments(arguments.set, "--set")
    with blaming(arguments.project), watching() as monitor:
        return solve(
            project,
            arguments.solver,
            options=options,
            seed=arguments.seed,
            time_limit=arguments.time_limit,
            monitor=monitor,
            listing=listing,
        )


def _print(arguments: Namespace, data: Callable[[], object], sections: Callable[[], Sequence[Section]]) -> None:
    print(json.dumps(data(), indent=2, allow_nan=False) if arguments.json else to_text(sections()).rstrip(), flush=True)
