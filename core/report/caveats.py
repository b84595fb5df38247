"""What a reader should know before trusting an answer."""

from collections.abc import Iterator

from core.model.project import Block, Project
from core.model.readiness import reached_from
from core.problem.result import Result
from core.report import words
from core.report.document import Paragraph

_MOST_NAMED = 5


def caveats(project: Project, result: Result) -> list[Paragraph]:
    notes = [Paragraph(text, "warning") for text in _warnings(project, result)]
    if result.reliability == 0:
        notes.insert(
            0, Paragraph("This design can never work: a block that it needs is empty or has reliability 0.", "bad")
        )
    return notes + ([Paragraph(sentences, "quiet")] if (sentences := words.uncertainty(project)) else [])


def _warnings(project: Project, result: Result) -> Iterator[str]:
    goal, objective = project.goal, project.objective
    if result.solver and objective == "max_reliability" and all(each.limit is None for each in project.resources):
        yield "No resource has a limit, so nothing but each block's max holds this design back."
    if result.solver and objective == "min_resource" and not goal.min_reliability:
        yield "No least reliability is set, so this design ignores reliability."
    if objective == "max_score":
        yield words.SCORE_WARNING
    if goal.discount_rate >= 1 and (project.has_ownership or project.study == "replacement"):
        rate = goal.discount_rate
        yield f"The discount rate is {rate * 100:,.6g} % a year. For {rate:g} %, give {rate:g}% or {rate / 100:g}."
    for _, block in project.all_blocks():
        if block.arrangement == "network" and (idle := _off_every_path(block)):
            names = ", ".join(f'"{name}"' for name in idle[:_MOST_NAMED]) + " and more" * (len(idle) > _MOST_NAMED)
            yield f'No path from "in" to "out" runs through {names}. Such a block adds nothing until it is linked.'


def _off_every_path(network: Block) -> list[str]:
    linked = reached_from("in", network.links) & reached_from("out", [link[::-1] for link in network.links])
    return [child.name for child in network.blocks if child.name not in linked]
