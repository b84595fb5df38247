"""How a result was reached, and what it takes for granted."""

from core.model import figures
from core.model.project import Project
from core.problem.result import Result
from core.report import words
from core.report.convergence import convergence_chart
from core.report.document import Cell, Element, Facts, Paragraph, Section
from core.report.working import working_elements
from core.solvers.table import SOLVERS
from core.version import VERSION


def method_section(project: Project, result: Result) -> Section:
    facts = [("Program", Cell(f"Ninefold {VERSION}"))]
    if result.solver is None:
        method = "The user gave this design. It was scored, not searched for, so a better one may exist."
        return Section("Method", [Paragraph(method), Facts(facts)])
    solver = SOLVERS[result.solver]
    settings = ", ".join(f"{key} = {value}" for key, value in (result.settings or {}).items())
    facts += [
        ("Solver", Cell(solver.title + f" ({solver.name})" * (solver.title.lower() != solver.name))),
        ("Settings", Cell(settings or "none")),
        ("Seed", Cell("not used" if result.seed is None else str(result.seed))),
        ("Time taken", Cell(figures.seconds(result.seconds))),
    ]
    if result.bound is not None and result.status != "optimal":
        is_reliability = project.objective == "max_reliability"
        facts.append(
            ("No design can beat", (words.reliability_cell if is_reliability else words.amount_cell)(result.bound))
        )
    elements: list[Element] = [Paragraph(result.method or ""), Facts(facts)]
    chart = convergence_chart(project, result.progress)
    return Section("Method", [*elements, *[chart] * bool(chart.series), *working_elements(project, result)])


def assumptions_section(project: Project) -> Section:
    if project.study == "replacement":
        sentences = [
            "Each component takes at most one challenger, which starts new. Benefits add up, and do not interact.",
            "A failed unit is repaired to the state that it was in, so its hazard goes on with its age.",
        ]
    else:
        blocks = [block for _, block in project.all_blocks()]
        sentences = [
            "Reliability is the chance of getting through one mission, with no repair during it.",
            "Units fail independently, except for a common cause that a block states.",
        ]
        if any(block.redundancy != "active" for block in blocks):
            sentences.append("A standby unit does not age or fail while it waits.")
        if project.has_ownership:
            sentences.append(
                "Ownership cost is purchase, replacement, downtime and maintenance over the life, at today's worth. "
                "Replacement is −ln R times each block's price; downtime is 1 − R times its yearly cost."
            )
    sentences.append("A total within a relative 1e-9 of its limit is within it. A proof holds for these inputs alone.")
    return Section("Assumptions", [Paragraph(sentence) for sentence in sentences])
