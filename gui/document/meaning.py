"""What a cell was understood to mean, in a sentence."""

from typing import Any

from core.model import figures
from core.model.faults import Place
from core.model.fields import field_at
from core.model.notation import AMBIGUOUS
from core.model.project import Project
from core.model.quantities import (
    HOURS_PER_YEAR,
    Choose,
    Fuzzy,
    Interval,
    Normal,
    Uniform,
    read_quantity,
    read_reliability,
)
from core.report.content.studies import presentation
from gui.document.document import Document
from gui.document.draft import find, refusal_at


def meaning(project: Project, place: Place, raw: Any) -> str:
    """Says in a sentence what the valid value `raw` means at a place, or gives "" if there is nothing to add."""
    kind = field_at(place).kind
    if raw is not None and kind == "time":
        hours = f"{figures.notation().format(raw)} hours."
        return f"{hours} The worst case takes the longest." if isinstance(raw, dict) else hours
    if raw is not None and kind == "availability":
        return f"{figures.availability(raw)} allows {figures.duration((1 - raw) * HOURS_PER_YEAR)} of downtime a year."
    if raw is None or kind not in ("quantity", "reliability"):
        return ""
    value = read_reliability(raw) if kind == "reliability" else read_quantity(raw)
    number = figures.stated
    match value:
        case Interval(interval=(low, high)):
            return f"Somewhere from {number(low)} to {number(high)}. Limits must hold in the worst case."
        case Normal(normal=(mean, deviation)):
            law = f"Random and normal, with mean {number(mean)} and standard deviation {number(deviation)}."
            return f"{law} For a range that it cannot leave, type low..high."
        case Uniform(uniform=(low, high)):
            return f"Random, and evenly spread from {number(low)} to {number(high)}."
        case Fuzzy():
            centre, left, right = (figures.number(each, ",.6g") for each in (value.centre, *value.cut(0.5)))
            return f"Fuzzy. It counts as {centre}, the centre of its nearest interval {left} to {right}."
        case Choose(choose=(low, high)):
            return f"The solver picks r from {number(low)} to {number(high)}. A resource's formula should price it."
    return f"Exactly {figures.stated(raw)}." if kind == "quantity" else presentation(project).life_text(value)


def remark(document: Document, place: Place, text: str) -> str:
    """Gives a remark on text just entered that may not mean what its writer thought, and otherwise ""."""
    raw = find(document.draft, place)
    if raw is None or refusal_at(document.draft, place):
        return ""
    if place[-1] == "age_years" and not isinstance(find(document.draft, (*place[:-1], "failures_per_year")), dict):
        return "Age counts only with a Weibull life. A number of failures a year is the same at any age."
    if isinstance(raw, dict) or field_at(place).kind == "availability":
        return meaning(document.project, place, raw)
    if field_at(place).kind not in ("text", "reliability", "hazard", "share") and AMBIGUOUS.fullmatch(text.strip()):
        return f"{text.strip()} is read as {document.text(place)}, by this system's decimal mark."
    return ""
