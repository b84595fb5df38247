"""How a result was reached, and what it takes for granted."""

from functools import partial

from core.model import figures
from core.model.project import Project
from core.problem.result import Result
from core.report import words
from core.report.content.convergence import convergence_chart
from core.report.content.studies import presentation
from core.report.content.working import working_elements
from core.report.document import Cell, Element, Facts, Paragraph, Section
from core.solvers.registry import SOLVERS
from core.version import VERSION


def method_section(project: Project, result: Result) -> Section:
    facts = [("Program", Cell(f"Ninefold {VERSION}"))]
    if result.solver is None:
        method = "The user gave this design. It was scored, not searched for, so a better one may exist."
        return Section("Method", [Paragraph(method), Facts(facts)])
    solver = SOLVERS[result.solver]
    settings = ", ".join(f"{key} = {value}" for key, value in (result.settings or {}).items())
    facts += [
        ("Solver", Cell(solver.title + (f" ({solver.name})" if solver.title.lower() != solver.name else ""))),
        ("Methods that ran", Cell("; ".join(result.methods or ["none"]))),
        ("Settings", Cell(settings or "none")),
        ("Seed", Cell("not used" if result.seed is None else str(result.seed))),
        ("Time taken", Cell(figures.seconds(result.seconds))),
    ]
    if result.bound is not None and result.status != "optimal":
        cell = partial(words.chance_cell, project) if project.maximises_measure else words.amount_cell
        facts.append(("No design can beat", cell(result.bound)))
    elements: list[Element] = [Paragraph(result.method or ""), Facts(facts)]
    chart = convergence_chart(project, result.progress)
    return Section("Method", [*elements, *([chart] if chart.series else []), *working_elements(project, result)])


def assumptions_section(project: Project) -> Section:
    sentences = list(presentation(project).assumptions())
    if any(block.copies for _, block in project.all_blocks()):
        sentences.append("Identical trains all run, and fail independently. Each has its own crews and stock, if any.")
    sentences.append("A total within a relative 1e-9 of its limit is within it. A proof holds for these inputs alone.")
    return Section("Assumptions", [Paragraph(sentence) for sentence in sentences])
