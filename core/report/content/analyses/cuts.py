"""The report's section for Cut Sets."""

from core.analysis.cut_sets import Cuts
from core.model import figures
from core.model.project import Project
from core.report import words
from core.report.content.answer import single_points_fact
from core.report.content.studies import presentation
from core.report.document import Cell, Element, Facts, Paragraph, Section, Table


def section(project: Project, found: Cuts) -> Section:
    return Section("Cut sets", _elements(project, found))


def _elements(project: Project, found: Cuts) -> list[Element]:
    elements: list[Element] = [Facts([single_points_fact(found.single_points, most=40)])]
    size = figures.plural(found.order, "block")
    if not found.cuts:
        none_found = f"No set of up to {size} stops the system. A higher order would find larger ones."
        return [*elements, Paragraph(none_found)]
    if not found.cuts[0].blocks:
        never_works = "This design never works, even with every unit sound: a block that it needs is empty."
        return [Paragraph(never_works, "bad")]
    if found.warning:
        elements.append(Paragraph(found.warning, "warning"))
    shares = [cut.probability / (found.system_fails or 1) for cut in found.cuts]
    rows = []
    for cut, share in zip(found.cuts, shares, strict=True):
        chances = words.amount_cell(cut.probability), words.share_cell(share)
        rows.append([Cell(" + ".join(cut.blocks)), words.count_cell(len(cut.blocks)), *chances])
    headers = [presentation(project).cut_title, "Order", "Probability", "Share"]
    title = f"Minimal cut sets of up to {size}"
    elements.append(Table(title, headers, rows, blocks=[cut.blocks for cut in found.cuts]))
    if found.system_fails and sum(shares) < 0.99:
        rest = figures.percent(1 - sum(shares))
        elements.append(Paragraph(f"Cut sets that are not listed account for {rest} or more.", "warning"))
    note = (
        f"A set's share is the part of the system's un{project.measure} in which all of its blocks have failed. "
        "Sets can overlap, so the shares may add up to more than 100 %. "
        "A block fails when too few of its own units work; a single point of failure has no unit to spare."
    )
    if any(line.part is None and line.count > 1 for line in found.result.design):
        note += " Identical trains count as one block."
    if found.result.works_range:
        note += " Each interval stands at its worst end."
    return [*elements, Paragraph(note, "quiet")]
