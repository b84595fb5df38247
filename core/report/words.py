"""The project's terms in an engineer's words, shared by the window and the reports."""

from core.model import figures
from core.model.project import Block, Project
from core.model.quantities import Fuzzy, Interval, Normal, Uniform
from core.model.readiness import all_parts, needed_keys
from core.problem.result import Line
from core.report.document import Cell

_OBJECTIVES = {
    "max_reliability": "Highest reliability",
    "min_ownership_cost": "Least ownership cost",
    "max_savings": "Most money saved",
    "max_score": "Highest score",
}
RANKINGS = {"centre": "centre", "worst": "worst case", "best": "best case"}
REDUNDANCIES = {"active": "active", "standby": "cold standby", "best": "active or standby"}
SCORE_WARNING = (
    "The score adds a failure rate, a fraction and an inverse price, so the best choice changes with the "
    "currency unit. Prefer “Most money saved” for a purchase."
)


def titled(name: str, unit: str = "") -> str:
    name = name[:1].upper() + name[1:]
    return f"{name} ({unit})" if unit else name


def resource_titles(project: Project) -> list[str]:
    return [titled(resource.name, resource.unit) for resource in project.resources]


def price_unit(project: Project) -> str:
    return next((resource.unit for resource in project.resources if resource.name == project.goal.resource), "")


def aim(project: Project) -> str:
    return f"Least {project.goal.resource}" if project.objective == "min_resource" else _OBJECTIVES[project.objective]


def figure_name(project: Project) -> tuple[str, str]:
    """The name and the unit of the objective as progress records have it."""
    return {
        "max_reliability": ("Chance of failure", ""),
        "min_resource": (f"Total {project.goal.resource}", price_unit(project)),
        "min_ownership_cost": ("Ownership cost", price_unit(project)),
        "max_savings": ("Net savings", price_unit(project)),
        "max_score": ("Score", ""),
    }[project.objective]


def amount_cell(value: float | None, unit: str = "", strong: bool = False) -> Cell:
    return Cell() if value is None else Cell(figures.amount(value, unit), value, strong=strong)


def reliability_cell(works: float | None, fails: float | None = None, strong: bool = False) -> Cell:
    return Cell() if works is None else Cell(figures.reliability(works, fails), works, strong=strong)


def count_cell(count: int) -> Cell:
    return Cell(figures.how_many(count), count)


def lot(line: Line) -> str:
    return f"{line.count} × {line.part}" + " standby" * (line.redundancy == "standby")


def arrangement(block: Block) -> str:
    if block.arrangement == "parallel" and block.blocks_needed > 1:
        return f"{block.blocks_needed} of {len(block.blocks)} needed"
    return block.arrangement


def unit_settings(block: Block) -> list[str]:
    """Those that differ from plain active redundancy."""
    notes = ["parts may be mixed"] * block.mix
    if block.redundancy != "active":
        notes.append(REDUNDANCIES[block.redundancy])
        if block.switch < 1:
            notes.append(
                f"switch {figures.stated(block.switch)} {'once' if block.switching == 'once' else 'each time'}"
            )
    if block.common_cause and block.redundancy != "standby":
        notes.append(f"common cause {figures.stated(block.common_cause)}")
    return notes


def uncertain_forms(project: Project) -> tuple[set[type], set[type]]:
    """The forms that the reliabilities take, and those that the uses and the limits take."""
    keys, parts = needed_keys(project), list(all_parts(project))
    amounts: set[type] = {type(part.data.get(key)) for part in parts for key in keys}
    amounts |= {type(resource.limit) for resource in project.resources}
    return {type(getattr(part, "reliability", None)) for part in parts}, amounts


def uncertainty(project: Project) -> str:
    """How each kind of uncertain input in the project is treated. Empty if there is none."""
    reliabilities, amounts = uncertain_forms(project)
    sentences = []
    if Fuzzy in reliabilities | amounts:
        sentences.append("Each fuzzy number counts as the centre of its nearest interval.")
    if Interval in reliabilities | amounts:
        sentences.append(
            f"With intervals, designs are ranked and shown by their {RANKINGS[project.goal.interval_ranking]}, "
            "and every limit holds in the worst case."
        )
    if reliabilities & {Normal, Uniform}:
        sentences.append("Reliabilities are expected values, and the units of one part share one random draw.")
    if amounts & {Normal, Uniform}:
        sentences.append("Random totals are shown as means, and each limit holds with at least its confidence.")
    return " ".join(sentences)
