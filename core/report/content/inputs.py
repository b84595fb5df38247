"""Everything that the user stated."""

from collections.abc import Iterator, Sequence

from core.model import figures
from core.model.base import Model, plain
from core.model.fields import BLOCK, CHALLENGER, COMPONENT, GOAL, PART, PROJECT, RESOURCE, Field
from core.model.project import Block, Project
from core.model.readiness import fields_of
from core.report import words
from core.report.document import Cell, Element, Facts, Paragraph, Section, Table

_COUNTS = ("Min", "Max", "Needed", "Demand")
# These have their own places in the tables, or words under Settings. Any other key gets a column.
_WORDED = {
    *("name", "excluded", "min", "max", "needed", "demand", "redundancy", "switch", "switching", "changeover_hours"),
    *("dormancy", "common_cause", "crews", "min_stock", "max_stock", "mix"),
    *("arrangement", "blocks_needed", "links", "copies", "copies_needed"),
}


class _Columns:
    """The columns that a table of inputs takes from the fields. A default is printed only where it is called for."""

    def __init__(self, project: Project, on: str) -> None:
        fields = (field for field in fields_of(project, on) if field.within or field.key not in _WORDED)
        self.fields = sorted(fields, key=lambda field: (field.path == ("notes",), bool(field.within)))
        self.headers = [field.label for field in self.fields]
        self._shown = [field.is_shown(project) for field in self.fields]

    def cells(self, owner: Model) -> list[Cell]:
        return [
            _cell(field, owner) if is_shown or field.key in owner.model_fields_set else Cell()
            for field, is_shown in zip(self.fields, self._shown, strict=True)
        ]


def inputs_section(project: Project, tables: Sequence[Table]) -> Section:
    elements: list[Element] = [Paragraph(project.notes)] if project.notes else []
    elements.append(Facts(list(_goal(project))))
    if project.resources:
        elements.append(_resources(project))
    return Section("Inputs", [*elements, *tables])


def _stated(value: object, time_unit: str = "h") -> Cell:
    if isinstance(value, int | float):
        return Cell(figures.stated(value), value)
    return Cell() if value is None else Cell(figures.notation().format(plain(value), time_unit))


def _cell(field: Field, owner: Model) -> Cell:
    value = getattr(owner, field.within).get(field.key) if field.within else getattr(owner, field.key)
    if value is None or (field.kind == "time" and not value):
        return Cell(field.empty if field.on == RESOURCE else "")
    match field.kind:
        case "text" | "choice":
            return Cell(value)
        case "flag":
            return Cell("yes" if value else "no" if type(owner).model_fields[field.key].default else "")
        case "time":
            return Cell(figures.notation().format_time(plain(value)), value if isinstance(value, float) else None)
        case "availability":
            return Cell(figures.notation().format_availability(value), value)
    return _stated(value, "y" if field.kind == "hazard" else "h")


def _goal(project: Project) -> Iterator[tuple[str, Cell]]:
    yield "Objective", Cell(words.aim(project))
    if project.kind.alternatives:
        yield "Study", Cell(project.kind.title)
    for field in (each for each in fields_of(project, PROJECT, GOAL) if each.is_figure and each.is_shown(project)):
        if (cell := _cell(field, project.goal if field.on == GOAL else project)).text:
            yield words.titled(field.label, project.price_unit if field.kind == "money" else ""), cell


def _table(title: str, headers: Sequence[str], rows: Sequence[Sequence[Cell]]) -> Table:
    return Table(title, headers, rows).without_blank_columns()


def _resources(project: Project) -> Table:
    own = _Columns(project, RESOURCE)
    rows = [[Cell(each.name), *own.cells(each)] for each in project.resources]
    return _table("Resources", ["Resource", *own.headers], rows)


def block_tables(project: Project) -> list[Table]:
    own = _Columns(project, BLOCK)
    rows = [
        [
            Cell(block.name or "System", indent=len(place) // 2),
            *(_stated(value if block.candidates else None) for value in _counts(block)),
            Cell("; ".join(_settings(project, block))),
            *own.cells(block),
        ]
        for place, block in project.all_blocks()
    ]
    blocks = _table("Blocks", ["Block", *_COUNTS, "Settings", *own.headers], rows)
    return [blocks, parts_table(project, with_counts=False)]


def parts_table(project: Project, with_counts: bool) -> Table:
    own, rows = _Columns(project, PART), []
    for _, block in project.all_blocks():
        for index, part in enumerate(block.parts):
            name = Cell(f"{part.name} (excluded)", tone="quiet") if part.excluded else Cell(part.name)
            *values, notes = own.cells(part)
            counts = (_stated(count if with_counts and not index else None) for count in _counts(block))
            rows.append([Cell("" if index else block.name), name, *values, *counts, notes])
    return _table("Parts", ["Block", "Part", *own.headers[:-1], *_COUNTS, "Notes"], rows)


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


def component_tables(project: Project) -> list[Table]:
    own, theirs, olds = _Columns(project, COMPONENT), _Columns(project, CHALLENGER), project.components
    challengers = [[Cell(old.name), Cell(new.name), *theirs.cells(new)] for old in olds for new in old.challengers]
    return [
        _table("Components", ["Component", *own.headers], [[Cell(old.name), *own.cells(old)] for old in olds]),
        _table("Challengers", ["Component", "Challenger", *theirs.headers], challengers),
    ]
