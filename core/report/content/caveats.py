"""What a reader should know before trusting an answer."""

from collections.abc import Iterator

from core.model import figures
from core.model.paths import on_no_path
from core.model.plausibility import doubt_about_units
from core.model.project import Block, Project
from core.model.readiness import cannot_be_filled
from core.problem.result import Result
from core.report import words
from core.report.content.studies import presentation
from core.report.document import Paragraph


def caveats(project: Project, result: Result) -> list[Paragraph]:
    notes, doubt = [Paragraph(text, "warning") for text in _warnings(project, result)], doubt_about_units(project)
    if result.works == 0 and not doubt:
        never_works = "This design can never work: a block that it needs is empty or has reliability 0."
        notes.insert(0, Paragraph(never_works, "bad"))
    elif doubt := doubt or _nearly_zero(project, result):
        notes.insert(0, Paragraph(doubt, "warning"))
    return notes + ([Paragraph(sentences, "quiet")] if (sentences := words.uncertainty(project)) else [])


def _nearly_zero(project: Project, result: Result) -> str | None:
    if result.works is None or result.works >= presentation(project).nearly_zero:
        return None
    return f"The {project.measure} is nearly zero. Are the lives, the rates and the times in the units that were meant?"


def _warnings(project: Project, result: Result) -> Iterator[str]:
    goal, objective = project.goal, project.objective
    if result.solver and project.maximises_measure and all(each.limit is None for each in project.resources):
        yield "No resource has a limit, so only each block's Max limits this design."
    if result.solver and objective == "min_resource" and not project.floor:
        yield f"No required {project.measure} is set, so this design ignores {project.measure}."
    if objective == "max_score":
        yield words.SCORE_WARNING
    if goal.discount_rate >= 1 and project.kind.uses_discount_rate(project):
        rate = goal.discount_rate
        percent = figures.number(rate * 100, ",.6g")
        yield f"The discount rate is {percent} % a year. For {rate:g} %, give {rate:g}% or {rate / 100:g}."
    blocks = [block for _, block in project.all_blocks()]
    for block in blocks:
        if block.arrangement == "network" and (idle := _off_every_path(block)):
            yield f'No path from "in" to "out" runs through {words.named(idle)}. Such a block adds nothing.'
    if short := [block.name for block in blocks if cannot_be_filled(block)]:
        yield f"No filling of {words.named(short)} can meet its demand, so its parts were not considered."
    if unused := [b.name for b in blocks if b.demand is None and any(part.capacity for part in b.candidates)]:
        yield f"There is no demand on {words.named(unused)}, so the capacities there count for nothing."
    if shelves := [line.block for line in result.design if line.stock and words.per_train(line)]:
        yield f"Each train has its own spares of {words.named(shelves)}. One shelf for all trains is not modelled."
    yield from presentation(project).warnings(result)


def _off_every_path(network: Block) -> list[str]:
    names = [child.name for child in network.blocks]
    return [names[number] for number in on_no_path(names, network.links)]
