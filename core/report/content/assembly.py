"""The whole report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from core.analysis.run import PLAIN_RUN, Run
from core.model import figures
from core.model.faults import InputError
from core.model.project import Project, TitleBlock
from core.problem.result import Result
from core.report import words
from core.report.content.analyses import ANALYSES
from core.report.content.analyses.analysis import Request
from core.report.content.answer import answer_section, design_table
from core.report.content.inputs import inputs_section
from core.report.content.method import assumptions_section, method_section
from core.report.content.order_list import order_list
from core.report.content.replacements import replacement_chart
from core.report.document import Cell, Paragraph, Picture, Report, Section, Table
from core.report.drawing import Drawing
from core.report.figures.diagram import Editing, draw_diagram

_MOST_IN_BRIEF = 16
_MOST_CUT_SETS = 100
_OVERVIEW = 680, 300  # the room for the diagram on the first page
_READABLE = 0.6
_BY_HAND = "This design was chosen by hand. It is not claimed to be the best for the objective."


def build_report(project: Project, result: Result, analyses: Sequence[Section] = (), run: Run = PLAIN_RUN) -> Report:
    """`run` can stop the analyses that every report has, and the report then says so in their place."""
    overview, structure = _diagrams(project, result) if project.has_blocks else ([], [])
    by_hand = [Paragraph(_BY_HAND, "warning")] * (result.solver is None and result.has_design)
    sections = [answer_section(project, result, _in_brief, overview, by_hand)]
    if structure:
        sections.append(Section("Structure", structure))
    if result.has_design and not project.has_blocks:
        sections.append(Section("Cost and benefit", [replacement_chart(project, result)]))
    if result.has_design:
        sections.append(Section("The design in full", [design_table(project, result)]))
    analyses = [*_routine_sections(project, result, {section.title for section in analyses}, run), *analyses]
    sections += [
        *map(_abridged, analyses),
        inputs_section(project),
        assumptions_section(project),
        method_section(project, result),
    ]
    mission = [f"mission of {figures.stated(project.mission_hours, 'h')}"] if project.mission_hours else []
    mission = ["repaired, all year"] if project.is_repaired else mission
    subtitle = " · ".join([words.aim(project), *mission, date.today().isoformat()])
    title = project.title or "Untitled study"
    return Report(title, subtitle, sections, order_list(project, result), *_title_block(project.report))


def _diagrams(project: Project, result: Result) -> tuple[list[Picture], list[Picture]]:
    """For the first page, and for a section of its own if the first cannot show it all at a size to read."""

    def scale(drawing: Drawing) -> float:
        return min(_OVERVIEW[0] / drawing.width, _OVERVIEW[1] / drawing.height)

    title, groups = "Reliability block diagram", {block.name for block in project.system.blocks if block.blocks}
    whole = draw_diagram(project, result, 860)
    if not result.has_design:
        return [], [Picture(title, whole)]
    if scale(best := max(whole, draw_diagram(project, result, 1100), key=scale)) >= _READABLE:
        return [Picture(title, best, _OVERVIEW[1])], []
    outline = draw_diagram(project, result, 1100, Editing(folded=groups))
    fits = scale(outline) >= _READABLE / 2
    return [Picture("The system in outline", outline, _OVERVIEW[1])] * fits, [Picture(title, whole)]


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
                section = analysis.carry_out(Request(project, run, result), analysis.settings()).section
            except InputError as error:
                section = Section(analysis.title, [Paragraph(f"This could not be worked out: {error}", "warning")])
            if section.title not in present:
                yield section


def _abridged(section: Section) -> Section:
    """Thousands of cut sets would fill hundreds of pages."""
    elements = [
        replace(
            each,
            title=f"{each.title}: the first {_MOST_CUT_SETS} of {figures.number(len(each.rows))}",
            rows=each.rows[:_MOST_CUT_SETS],
        )
        if isinstance(each, Table) and len(each.blocks) > _MOST_CUT_SETS
        else each
        for each in section.elements
    ]
    return Section(section.title, elements)


def _in_brief(project: Project, result: Result) -> Table:
    """Short enough for the first page."""
    blocks, rows = {block.name: block for _, block in project.all_blocks()}, []
    totals_differ = any(line.to_buy != line.count for line in result.design if line.part)
    price = next((each for each in project.resources if each.name == project.goal.resource), None)
    for line in result.design[:_MOST_IN_BRIEF]:
        rows.append([Cell(line.block, indent=int(bool(line.part and line.copies))), Cell(line.part or "")])
        if project.has_blocks:
            counts = [line.count, line.stock, line.to_buy if totals_differ else None] if line.part else [None] * 3
            cells = [Cell() if count is None else words.count_cell(count) for count in counts]
            rows[-1] += [*(words.in_each_train(cell, line) for cell in cells[:2]), cells[2]]
            rows[-1].append(Cell(words.configuration(blocks[line.block], line)))
        rows[-1].append(words.amount_cell(line.use[price.name] if price and line.part else None))
    headers = ["Block", "Part", "Installed" if project.is_repaired else "Units", "In stock", "To buy", "Redundancy"]
    headers = headers if project.has_blocks else ["Replace", "With"]
    headers.append(words.titled(price.name, price.unit) if price else "Cost")
    more = f": the first {_MOST_IN_BRIEF} of {figures.number(len(result.design))} lines" * (
        len(result.design) > _MOST_IN_BRIEF
    )
    return Table(f"What to buy{more}" if rows else "Nothing is to be bought", headers, rows).without_blank_columns()
