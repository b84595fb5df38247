"""What each command does. Each returns whether it has a feasible design."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Container, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from core.analysis.run import Run
from core.analysis.solving import evaluate_stated, solve
from core.cli.self_test import run_self_test
from core.cli.terminal import watching
from core.files.disk import blaming
from core.files.parts_lists import import_parts
from core.files.parts_lists.summary import understood
from core.files.parts_lists.writing import export_parts
from core.files.project_file import load, load_design, save
from core.model import figures
from core.model.faults import InputError
from core.model.notation import Notation
from core.model.project import Project
from core.model.readiness import all_parts
from core.problem.compiler import compile_project
from core.problem.result import Result
from core.report.answer import answer_section, verdict
from core.report.assembly import build_report, check_report_path, write_report
from core.report.document import Paragraph, Section
from core.report.studies import STUDIES
from core.report.studies.study import Request
from core.report.studies.sweep import what_if
from core.report.text import harmless, to_text
from core.report.working import working_elements
from core.solvers.search import Monitor


def solve_command(arguments: Namespace) -> bool:
    project = load(arguments.project)
    if not arguments.json and (arguments.solver or project.solver.name) == "exhaustive":
        with blaming(arguments.project):
            designs = compile_project(project).count_designs()
        print(f"There are {figures.plural(designs, 'design')} to check.", file=sys.stderr)
    result = _solve(project, arguments, listing=arguments.list)
    footer = Section("", [Paragraph(f"Solver: {result.solver}, {figures.seconds(result.seconds)}.")])
    _print(
        arguments,
        result.to_dict,
        lambda: [answer_section(project, result), Section("", working_elements(project, result)), footer],
    )
    return result.is_feasible


def evaluate_command(arguments: Namespace) -> bool:
    project = load(arguments.project)
    result = _stated_design(project, arguments)
    _print(arguments, result.to_dict, lambda: [answer_section(project, result)])
    return result.is_feasible


def report_command(arguments: Namespace) -> bool:
    check_report_path(arguments.output)
    project = load(arguments.project)
    result = _solve(project, arguments)
    sections = []
    for name, *settings in arguments.study:
        if name not in STUDIES:
            raise InputError(f'unknown study "{name}"; the studies are {", ".join(STUDIES)}')
        study = STUDIES[name]
        texts = {key for key, field in study.settings.model_fields.items() if field.annotation is str}
        chosen = study.settings.from_dict(assignments(settings, "--study", texts))
        with blaming(arguments.project), watching() as monitor:
            request = Request(project, _run(arguments, monitor), result if result.has_design else None)
            sections.append(study.carry_out(request, chosen).section)
    write_report(
        build_report(project, result, sections),
        arguments.output,
        lambda report: arguments.to_pdf(report, arguments.paper),
    )
    print(f"{verdict(result).text}. The report is in {arguments.output}")
    return result.is_feasible


def study_command(arguments: Namespace) -> bool:
    project, study, given = load(arguments.project), arguments.study, vars(arguments)
    stated = {key: given[key] for key in study.settings.model_fields if given.get(key) is not None}
    settings = study.settings.from_dict(stated | ({"at": "; ".join(stated["at"])} if "at" in stated else {}))
    design = _stated_design(project, arguments) if given.get("design") and not study.misfit(project) else None
    with blaming(arguments.project), watching() as monitor:
        request = Request(project, _run(arguments, monitor), design)
        outcome, section = (
            what_if(request, settings, arguments.words) if "words" in given else study.carry_out(request, settings)
        )
    _print(arguments, outcome.to_dict, lambda: [section])
    if arguments.json and outcome.warning:
        print(outcome.warning, file=sys.stderr)
    return outcome.has_feasible_design


def import_command(arguments: Namespace) -> bool:
    _keep_apart(arguments.table, arguments.output)
    limits = {
        name: Notation().parse(value) if isinstance(value, str) else value
        for name, value in assignments(arguments.limit, "--limit").items()
    }
    options: tuple[str, ...] = ("mission_hours", "rate_unit", "decimal_mark", "encoding", "sheet", "allow_blanks")
    options += ("study", "groups", "hidden")
    columns = {header: str(role) for header, role in assignments(arguments.column, "--column").items()}
    project, notices = import_parts(
        arguments.table, limits=limits, columns=columns, **{key: getattr(arguments, key) for key in options}
    )
    save(project, arguments.output)
    for notice in notices:
        print(harmless(notice), file=sys.stderr)
    print(f"Read {figures.plural(len(list(all_parts(project))), 'part')} into {arguments.output}")
    print(*(f"  {harmless(line)}" for line in understood(project)), sep="\n")
    return True


def export_command(arguments: Namespace) -> bool:
    _keep_apart(arguments.project, arguments.output)
    export_parts(load(arguments.project), arguments.output)
    print(f"The parts list is in {arguments.output}")
    return True


def self_test_command(arguments: Namespace) -> bool:
    check_report_path(arguments.output)
    report, passed = run_self_test(lambda report: arguments.to_pdf(report, "a4"))
    print(to_text(report.sections), end="")
    write_report(report, arguments.output, lambda report: arguments.to_pdf(report, "a4"))
    print(f"The report is in {arguments.output}")
    return passed


def _keep_apart(source: str, output: str) -> None:
    if Path(source).resolve() == Path(output).resolve():
        raise InputError("the output would overwrite the input: give it another name", source=output)


COMMANDS: dict[str, Callable[[Namespace], bool]] = {
    "solve": solve_command,
    "evaluate": evaluate_command,
    "report": report_command,
    "import": import_command,
    "export": export_command,
    "self-test": self_test_command,
    **dict.fromkeys(STUDIES, study_command),
}


def assignments(texts: Sequence[str], flag: str, texts_stay: Container[str] = ()) -> dict[str, Any]:
    """From words such as population=50. A value that is not JSON is text."""
    values = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(f'{flag} takes NAME=VALUE, not "{text}"')
        values[name] = value
        with suppress(ValueError):
            values[name] = value if name in texts_stay else json.loads(value)
    return values


def _stated_design(project: Project, arguments: Namespace) -> Result:
    with blaming(arguments.project):
        problem = compile_project(project, arguments.seed)
    with blaming(arguments.design):
        return evaluate_stated(problem, load_design(arguments.design))


def _run(arguments: Namespace, monitor: Monitor) -> Run:
    return Run(arguments.solver, assignments(arguments.set, "--set"), arguments.seed, arguments.time_limit, monitor)


def _solve(project: Project, arguments: Namespace, listing: str | None = None) -> Result:
    with blaming(arguments.project), watching() as monitor:
        return solve(project, **vars(_run(arguments, monitor)), listing=listing)


def _print(arguments: Namespace, data: Callable[[], object], sections: Callable[[], Sequence[Section]]) -> None:
    print(json.dumps(data(), indent=2, allow_nan=False) if arguments.json else to_text(sections()).rstrip(), flush=True)
