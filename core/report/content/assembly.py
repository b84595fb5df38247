"""The whole report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from core.analysis.registry import ANALYSES
from core.analysis.run import PLAIN_RUN, Request, Run
from core.model import figures
from core.model.faults import InputError
from core.model.project import Project, TitleBlock
from core.problem.result import Result
from core.report import words
from core.report.content.analyses import carry_out
from core.report.content.answer import answer_section
from core.report.content.inputs import inputs_section
from core.report.content.method import assumptions_section, method_section
from core.report.content.order_list import order_list
from core.report.content.studies import presentation
from core.report.document import Paragraph, Report, Section, Table

_MOST_IN_BRIEF = 16
_MOST_CUT_SETS = 100
_BY_HAND = "This design was chosen by hand. It is not claimed to be the best for the objective."


def build_report(project: Project, result: Result, analyses: Sequence[Section] = (), run: Run = PLAIN_RUN) -> Report:
    """Builds the whole report of a result. If `run` stops a routine analysis, the report says so in its place."""
    shown = presentation(project)
    overview, pictures = shown.pictures(result)
    by_hand = [Paragraph(_BY_HAND, "warning")] if result.solver is None and result.has_design else []
    sections = [answer_section(project, result, _in_brief, overview, by_hand), *pictures]
    if result.has_design:
        sections.append(Section("The design in full", [shown.design_table(result)]))
    analyses = [*_routine_sections(project, result, {section.title for section in analyses}, run), *analyses]
    sections += [
        *map(_abridged, analyses),
        inputs_section(project, shown.input_tables()),
        assumptions_section(project),
        method_section(project, result),
    ]
    subtitle = " · ".join([words.aim(project), *shown.subtitle(), date.today().isoformat()])
    title = project.title or "Untitled study"
    return Report(title, subtitle, sections, order_list(project, result), *_title_block(project.report))


def _title_block(block: TitleBlock | None) -> tuple[str, list[tuple[str, str]]]:
    if block is None:
        return "", []
    marks = [block.organisation, block.number, block.revision and f"Rev. {block.revision}"]
    signers = [("Prepared by", block.author), ("Checked by", block.checker), ("Approved by", block.approver)]
    return " · ".join(filter(None, marks)), signers


def _routine_sections(project: Project, result: Result, present: set[str], run: Run) -> Iterator[Section]:
    for analysis in ANALYSES.values():
        if analysis.is_routine and result.has_design and not analysis.misfit(project) and analysis.title not in present:
            try:
                section = carry_out(analysis, Request(project, run, result), analysis.settings()).section
            except InputError as error:
                section = Section(analysis.title, [Paragraph(f"This could not be worked out: {error}", "warning")])
            if section.title not in present:
                yield section


def _abridged(section: Section) -> Section:
    """Shortens an analysis's section for the report, since thousands of cut sets would fill hundreds of pages."""
    elements = list(section.elements)
    for index, each in enumerate(elements):
        if isinstance(each, Table) and len(each.blocks) > _MOST_CUT_SETS:
            title = f"{each.title}: the first {_MOST_CUT_SETS} of {figures.number(len(each.rows))}"
            elements[index] = replace(each, title=title, rows=each.rows[:_MOST_CUT_SETS])
    return Section(section.title, elements)


def _in_brief(project: Project, result: Result) -> Table:
    """Gives a table of what to buy that is short enough for the first page."""
    lines, title = result.design[:_MOST_IN_BRIEF], "What to buy" if result.design else "Nothing is to be bought"
    headers, rows = presentation(project).short_table(result, lines)
    price = next((each for each in project.resources if each.name == project.goal.resource), None)
    for line, row in zip(lines, rows, strict=True):
        row.append(words.amount_cell(line.use[price.name] if price and line.part else None))
    headers.append(words.titled(price.name, price.unit) if price else "Cost")
    if len(lines) < len(result.design):
        title += f": the first {len(lines)} of {figures.number(len(result.design))} lines"
    return Table(title, headers, rows).without_blank_columns()
