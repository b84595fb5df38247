"""Everything that the user stated."""

from collections.abc import Iterator

from core.model import figures
from core.model.base import plain
from core.model.project import Block, Project
from core.model.quantities import Bounded
from core.model.readiness import needed_keys
from core.report import words
from core.report.document import Cell, Element, Facts, Paragraph, Section, Table


def inputs_section(project: Project) -> Section:
    elements: list[Element] = [Paragraph(project.notes)] if project.notes else []
    elements.append(Facts(list(_goal(project))))
    if project.resources:
        elements.append(_resources(project))
    elements += _blocks(project) if project.has_blocks else _components(project)
    return Section("Inputs", elements)


def parts_table(project: Project) -> Table:
    """A row for each part or challenger."""
    return _parts(project, with_counts=True) if project.has_blocks else _components(project)[-1]


def data_titles(project: Project) -> dict[str, str]:
    """By key. A formula's own data keeps its exact name, since letter case tells such names apart."""
    direct = {r.name: words.titled(r.name, r.unit) for r in project.resources if r.formula is None}
    return {key: direct.get(key, key) for key in needed_keys(project)}


def _stated(value: object, time_unit: str = "h") -> Cell:
    if isinstance(value, int | float):
        return Cell(figures.stated(value), value)
    return Cell() if value is None else Cell(figures.notation().format(plain(value), time_unit))


def _time(hours: Bounded | None) -> Cell:
    return (
        Cell(figures.notation().format_time(plain(hours)), hours if isinstance(hours, float) else None)
        if hours
        else Cell()
    )


def _goal(project: Project) -> Iterator[tuple[str, Cell]]:
    goal, unit = project.goal, words.price_unit(project)
    yield "Objective", Cell(words.aim(project))
    if project.has_blocks:
        yield "Study", Cell(words.STUDY_KINDS[project.study])
    if project.is_repaired and project.floor is not None:
        yield "Required availability", Cell(figures.notation().format_availability(project.floor), project.floor)
    stated = [("Required reliability", None if project.is_repaired else project.floor)]
    stated.append(("Mission time (h)", project.mission_hours))
    if project.has_ownership or (project.study == "replacement" and goal.life_years):
        stated += [("Life (years)", goal.life_years), ("Discount rate", goal.discount_rate)]
    if project.has_ownership:
        stated += [
            (words.titled("Downtime cost a year", unit), goal.downtime_cost_per_year),
            (words.titled("Downtime cost an hour", unit), goal.downtime_cost_per_hour if project.is_repaired else None),
            (words.titled("Maintenance cost a year", unit), goal.maintenance_cost_per_year),
            ("Replacement factor", goal.replacement_factor),
        ]
    yield from ((name, _stated(value)) for name, value in stated if value is not None)


def _resources(project: Project) -> Table:
    rows = [
        [
            Cell(resource.name),
            Cell(resource.unit),
            Cell("none") if resource.limit is None else _stated(resource.limit),
            _stated(resource.confidence if "confidence" in resource.model_fields_set else None),
            Cell(resource.formula or ""),
            Cell(("yes" if resource.counts_stock else "no") * project.is_repaired),
        ]
        for resource in project.resources
    ]
    return Table(
        "Resources", ["Resource", "Unit", "Limit", "Confidence", "Formula", "Counts stock"], rows
    ).without_blank_columns()


def _blocks(project: Project) -> list[Table]:
    blocks = [(len(place) // 2, block) for place, block in project.all_blocks()]
    structure = [
        [
            Cell(block.name or "System", indent=depth),
            *(_stated(value if block.candidates else None) for value in _counts(block)),
            Cell("; ".join(_settings(project, block))),
            Cell(block.notes),
        ]
        for depth, block in blocks
    ]
    table = Table("Blocks", ["Block", "Min", "Max", "Needed", "Demand", "Settings", "Notes"], structure)
    return [table.without_blank_columns(), _parts(project, with_counts=False)]


def _parts(project: Project, with_counts: bool) -> Table:
    titles = data_titles(project)
    rows = [
        [
            Cell("" if index else block.name),
            Cell(f"{part.name} (excluded)", tone="quiet") if part.excluded else Cell(part.name),
            _stated(part.reliability),
            *[_time(part.mttr), _time(part.lead_hours), _stated(part.repair_cost)] * project.is_repaired,
            _stated(part.capacity),
            *(_stated(part.data.get(key)) for key in titles),
            *(_stated(count if with_counts and not index else None) for count in _counts(block)),
            Cell(part.notes),
        ]
        for _, block in project.all_blocks()
        for index, part in enumerate(block.parts)
    ]
    life = ["Life", "Repair time", "Lead time", "Repair cost"] if project.is_repaired else ["Reliability"]
    headers = ["Block", "Part", *life, "Capacity", *titles.values(), "Min", "Max", "Needed", "Demand", "Notes"]
    return Table("Parts", headers, rows).without_blank_columns()


def _counts(block: Block) -> tuple[float | None, ...]:
    fewest = 0 if block.may_be_empty else block.fewest_units
    return fewest, block.most_units, None if block.demand else block.needed, block.demand


def _settings(project: Project, block: Block) -> list[str]:
    settings = words.unit_settings(project, block) if block.candidates else []
    if block.copies:
        settings.append(words.trains(block))
    if block.blocks:
        settings.append(("bought whole, or built: " if block.candidates else "") + words.arrangement(block))
        if block.arrangement == "network":
            settings.append(", ".join(f"{source} → {target}" for source, target in block.links))
    return settings


def _components(project: Project) -> list[Table]:
    titles = data_titles(project)
    components = [
        [
            Cell(old.name),
            _stated(old.failures_per_year, "y"),
            *map(_stated, (old.age_years, old.failure_cost, old.energy_cost_per_year)),
            Cell("yes" if old.must_replace else ""),
            Cell(old.notes),
        ]
        for old in project.components
    ]
    challengers = [
        [
            Cell(old.name),
            Cell(new.name),
            _stated(new.failures_per_year, "y"),
            _stated(new.energy_saving),
            *(_stated(new.data.get(key)) for key in titles),
            Cell(new.notes),
        ]
        for old in project.components
        for new in old.challengers
    ]
    own = ["Failures a year", "Age (years)", "Cost of a failure", "Energy cost a year", "Must replace", "Notes"]
    theirs = ["Challenger", "Failures a year", "Energy saving", *titles.values(), "Notes"]
    return [
        Table("Components", ["Component", *own], components).without_blank_columns(),
        Table("Challengers", ["Component", *theirs], challengers).without_blank_columns(),
    ]
