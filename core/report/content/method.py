"""How a result was reached, and what it takes for granted."""

from collections.abc import Iterator

from core.model import figures
from core.model.project import Project
from core.problem.result import Result
from core.report import words
from core.report.content.convergence import convergence_chart
from core.report.content.working import working_elements
from core.report.document import Cell, Element, Facts, Paragraph, Section
from core.solvers.registry import SOLVERS
from core.version import VERSION

_OWNERSHIP = "Ownership cost is purchase, replacement, downtime and maintenance over the life, at today's worth."


def method_section(project: Project, result: Result) -> Section:
    facts = [("Program", Cell(f"Ninefold {VERSION}"))]
    if result.solver is None:
        method = "The user gave this design. It was scored, not searched for, so a better one may exist."
        return Section("Method", [Paragraph(method), Facts(facts)])
    solver = SOLVERS[result.solver]
    settings = ", ".join(f"{key} = {value}" for key, value in (result.settings or {}).items())
    facts += [
        ("Solver", Cell(solver.title + f" ({solver.name})" * (solver.title.lower() != solver.name))),
        ("Methods that ran", Cell("; ".join(result.methods or ["none"]))),
        ("Settings", Cell(settings or "none")),
        ("Seed", Cell("not used" if result.seed is None else str(result.seed))),
        ("Time taken", Cell(figures.seconds(result.seconds))),
    ]
    if result.bound is not None and result.status != "optimal":
        bound = (
            words.chance_cell(project, result.bound) if project.maximises_measure else words.amount_cell(result.bound)
        )
        facts.append(("No design can beat", bound))
    elements: list[Element] = [Paragraph(result.method or ""), Facts(facts)]
    chart = convergence_chart(project, result.progress)
    return Section("Method", [*elements, *[chart] * bool(chart.series), *working_elements(project, result)])


def assumptions_section(project: Project) -> Section:
    sentences = list(
        {"replacement": _of_a_refit, "availability": _of_repair}.get(project.study, _of_a_mission)(project)
    )
    if any(block.copies for _, block in project.all_blocks()):
        sentences.append("Identical trains all run, and fail independently. Each has its own crews and stock, if any.")
    sentences.append("A total within a relative 1e-9 of its limit is within it. A proof holds for these inputs alone.")
    return Section("Assumptions", [Paragraph(sentence) for sentence in sentences])


def _of_a_refit(_: Project) -> Iterator[str]:
    yield "Each component takes at most one challenger, which starts new. Benefits add up, and do not interact."
    yield "A failed unit is repaired to the state that it was in, so its hazard goes on with its age."
    yield "Savings are worked out year by year. The saving a year is their mean, and payback is with no discount."


def _of_a_mission(project: Project) -> Iterator[str]:
    yield "Reliability is the chance of getting through one mission, with no repair during it."
    yield from _of_units(project)
    if project.has_ownership:
        yield f"{_OWNERSHIP} Replacement is −ln R times each block's price; downtime is 1 − R times its yearly cost."


def _of_repair(project: Project) -> Iterator[str]:
    yield "Availability is the long-run share of the time that the system works. A year is 8,760 hours."
    yield "Lives, repair times and lead times count by their means, as if each were exponential."
    yield "Each failure orders a new unit. Its repair needs one, from the shelf or a delivery, and a free crew."
    yield "Each block has its own crews and stock. Units go on running, and failing, while the system is down."
    if any(block.common_cause for _, block in project.all_blocks()):
        yield "A common cause lasts one repair time, and one lead time more unless the units needed are on the shelf."
    yield from _of_units(project)
    if project.has_ownership:
        yield f"{_OWNERSHIP} Each unit failure costs its repair cost, or else its price times the replacement factor."


def _of_units(project: Project) -> Iterator[str]:
    yield "Units fail independently, except for a common cause that a block states."
    if any(block.redundancy != "active" for _, block in project.all_blocks()):
        yield "A standby unit does not age or fail while it waits, but for its block's dormancy and common cause."
