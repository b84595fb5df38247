"""What each command does. Each returns whether it has a feasible design."""

import json
import math
import sys
from argparse import Namespace
from collections.abc import Callable, Container, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from core.analysis.listing import check_listable
from core.analysis.registry import ANALYSES, Analysis
from core.analysis.run import Outcome, Request, Run, StoppedError
from core.analysis.solving import evaluate_stated, solve, time_limit_for
from core.cli.self_test import run_self_test
from core.cli.streams import tell
from core.cli.terminal import watching
from core.cli.validation import validation_page
from core.files.disk import blaming
from core.files.outputs import DESIGN_LIST, PARTS_LIST, PROJECT, REPORT
from core.files.parts_lists import import_parts
from core.files.parts_lists.summary import columns_used, understood
from core.files.parts_lists.writing import export_parts
from core.files.project_file import load, load_design, save
from core.model import figures
from core.model.base import Model
from core.model.faults import InputError
from core.model.notation import Notation
from core.model.project import Project
from core.model.readiness import all_parts
from core.problem.problem import Problem
from core.problem.result import Result
from core.report.content.analyses import carry_out
from core.report.content.answer import answer_section, verdict
from core.report.content.assembly import build_report
from core.report.content.caveats import caveats
from core.report.content.working import working_elements
from core.report.document import Paragraph, Section
from core.report.formats.text import harmless, to_text
from core.report.formats.writing import write_report

_OVERHEAD = 0.5  # seconds


def solve_command(arguments: Namespace) -> bool:
    run = _run(arguments)
    if arguments.list is not None:
        DESIGN_LIST.check(arguments.list, arguments.project)
    project = load(arguments.project)
    with _watched(run, arguments) as run:
        if not arguments.json and (arguments.solver or project.solver.name) == "exhaustive":
            with suppress(StoppedError):  # the solve says so
                _announce_designs(run.compile(project, sift_above=math.inf), arguments)
        result = solve(project, **vars(run), listing=arguments.list)
    if arguments.list and result.stopped:
        state = "holds only the designs checked so far" if result.designs_checked else "has no designs from this run"
        tell(f"{arguments.list} {state}.")
    for caveat in caveats(project, result) if arguments.json else ():
        if caveat.tone != "quiet":
            tell(harmless(caveat.text))
    working = Section("", [] if arguments.json else working_elements(project, result))
    footer = Section("", [Paragraph(f"Solver: {result.solver}, {figures.seconds(result.seconds)}.")])
    _print(arguments, result, lambda: [answer_section(project, result), working, footer])
    return result.is_feasible


def evaluate_command(arguments: Namespace) -> bool:
    project = load(arguments.project)
    result = _stated_design(project, arguments, Run(seed=arguments.seed, time_limit=math.inf))
    _print(arguments, result, lambda: [answer_section(project, result)])
    return result.is_feasible


def report_command(arguments: Namespace) -> bool:
    run = _run(arguments)
    REPORT.check(arguments.output, arguments.project)
    project, sections = load(arguments.project), []
    wanted = [_analysis_and_settings(*words) for words in arguments.study]
    with _watched(run, arguments) as watched:
        result = solve(project, **vars(watched.share(0.7 / (1 + len(wanted)))))
    for number, (analysis, settings) in enumerate(wanted):
        with _watched(run.share(0.8 / (len(wanted) - number)), arguments) as watched:
            request = Request(project, watched, result if result.has_design else None)
            sections.append(carry_out(analysis, request, settings).section)
    with _watched(Run(deadline=run.deadline), arguments) as watched:
        report = build_report(project, result, sections, watched)
    write_report(report, arguments.output, lambda report: arguments.to_pdf(report, arguments.paper))
    print(f"{verdict(result).text}. The report is in {arguments.output}")
    return result.is_feasible


def analysis_command(arguments: Namespace) -> bool:
    run = _run(arguments)
    project, analysis, given = load(arguments.project), ANALYSES[arguments.command], vars(arguments)
    stated = {key: given[key] for key in analysis.settings.model_fields if given.get(key) is not None}
    settings = analysis.settings.from_dict(stated | ({"at": "; ".join(stated["at"])} if "at" in stated else {}))
    with _watched(run, arguments) as run:
        has_design = given.get("design") and not analysis.misfit(project)
        design = _stated_design(project, arguments, run) if has_design else None
        outcome, section = carry_out(analysis, Request(project, run, design, words=given.get("words", ())), settings)
    _print(arguments, outcome, lambda: [section])
    if arguments.json and outcome.warning:
        tell(outcome.warning)
    return outcome.has_feasible_design


def import_command(arguments: Namespace) -> bool:
    PROJECT.check(arguments.output, arguments.table)
    limits = {name: _limit(name, value) for name, value in assignments(arguments.limit, "--limit").items()}
    options: tuple[str, ...] = ("mission_hours", "rate_unit", "decimal_mark", "encoding", "sheet", "allow_blanks")
    options += ("study", "groups", "hidden")
    columns = {header: str(role) for header, role in assignments(arguments.column, "--column").items()}
    project, notices = imported = import_parts(
        arguments.table, limits=limits, columns=columns, **{key: getattr(arguments, key) for key in options}
    )
    save(project, arguments.output)
    for notice in notices:
        print(harmless(notice), file=sys.stderr)
    print(f"Read {figures.plural(len(list(all_parts(project))), 'part')} into {arguments.output}")
    print(*(f"  {harmless(line)}" for line in understood(project)), sep="\n")
    print("", *(f"  {harmless(line)}" for line in columns_used(imported.uses)), sep="\n")
    return True


def export_command(arguments: Namespace) -> bool:
    PARTS_LIST.check(arguments.output, arguments.project)
    export_parts(load(arguments.project), arguments.output)
    print(f"The parts list is in {arguments.output}")
    return True


def self_test_command(arguments: Namespace) -> bool:
    REPORT.check(arguments.output)
    report, passed = run_self_test(lambda report: arguments.to_pdf(report, "a4"))
    print(to_text(report.sections), end="")
    write_report(report, arguments.output, lambda report: arguments.to_pdf(report, "a4"))
    print(f"The report is in {arguments.output}")
    return passed


def validate_command(_: Namespace) -> bool:
    page, passed = validation_page()
    print(page, end="")
    return passed


def _limit(name: str, value: Any) -> Any:
    try:
        return Notation().parse_amount(value) if isinstance(value, str) else value
    except InputError as error:
        raise InputError(f"--limit {name}: {error}") from None


def _announce_designs(problem: Problem, arguments: Namespace) -> None:
    if arguments.list:
        check_listable(problem)
    tell(f"There are {figures.plural(problem.count_designs(), 'design')} to check.")


def _analysis_and_settings(name: str, *words: str) -> tuple[Analysis, Model]:
    if name not in ANALYSES:
        raise InputError(f'unknown study "{name}"; the studies are {", ".join(ANALYSES)}')
    analysis = ANALYSES[name]
    texts = {key for key, field in analysis.settings.model_fields.items() if field.annotation is str}
    return analysis, analysis.settings.from_dict(assignments(words, "--study", texts))


COMMANDS: dict[str, Callable[[Namespace], bool]] = {
    "solve": solve_command,
    "evaluate": evaluate_command,
    "report": report_command,
    "import": import_command,
    "export": export_command,
    "self-test": self_test_command,
    "validate": validate_command,
    **dict.fromkeys(ANALYSES, analysis_command),
}


def assignments(texts: Sequence[str], flag: str, texts_stay: Container[str] = ()) -> dict[str, Any]:
    """Reads words such as population=50 into values by name. A value that is not JSON is taken as text."""
    values = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(f'{flag} takes NAME=VALUE, not "{text}"')
        values[name] = value
        with suppress(ValueError, RecursionError):
            values[name] = value if name in texts_stay else json.loads(value)
    return values


def _stated_design(project: Project, arguments: Namespace, run: Run) -> Result:
    with blaming(arguments.project):
        problem = run.compile(project)
    with blaming(arguments.design):
        return evaluate_stated(problem, load_design(arguments.design))


def _run(arguments: Namespace) -> Run:
    """Makes a `Run` from the flags. A time limit is for the whole command, so some is left to start and print."""
    run = Run(arguments.solver, assignments(arguments.set, "--set"), arguments.seed, arguments.time_limit)
    if run.time_limit is None:
        return run
    seconds = time_limit_for(Project(), run.time_limit)
    return run.within(seconds - min(seconds / 4, _OVERHEAD))


@contextmanager
def _watched(run: Run, arguments: Namespace) -> Iterator[Run]:
    with blaming(arguments.project), watching() as monitor:
        yield replace(run, monitor=monitor)


def _print(arguments: Namespace, found: Result | Outcome, sections: Callable[[], Sequence[Section]]) -> None:
    print(json.dumps(found.to_dict(), indent=2, allow_nan=False) if arguments.json else to_text(sections()).rstrip())
