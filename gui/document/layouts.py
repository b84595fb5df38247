"""Which rows and columns each table has. An owner (a block) takes a row for each of its items (its parts)."""

from collections.abc import Callable, Iterable, Set
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from core.model.faults import Place
from core.model.project import Block, Challenger, Component, Part, Project
from core.model.quantities import Normal, Uniform
from core.model.readiness import all_parts
from core.report.content.inputs import data_titles
from core.report.words import uncertain_forms
from gui.document.draft import Draft, find

Value = TypeVar("Value")

UNCERTAIN_HINT = (
    "It may be uncertain: 10..12 is a range, 11 ± 0.5 is normal, (9; 10; 11; 13) is fuzzy. Ctrl+E opens a form."
)


class Column(NamedTuple):
    title: str
    key: Place
    hint: str
    of_item: bool = False
    width: int = 9  # in digits
    example: str = ""


class Row(NamedTuple):
    owner: Place | None  # none for the blank row at the end
    item: int = 0
    depth: int = 0


BLANK = Row(None)


@dataclass(frozen=True)
class Layout:
    noun: str
    item_noun: str
    owners: Place  # the list that new rows join
    items: str
    columns: Callable[[Project], list[Column]]

    @property
    def is_tree(self) -> bool:
        return self.owners[0] == "system"

    def rows(self, draft: Draft, collapsed: Set[str] = frozenset()) -> list[Row]:
        rows: list[Row] = []

        def add(place: Place, owner: Draft, depth: int) -> None:
            for item in range(len(owner.get(self.items, ())) or 1):
                rows.append(Row(place, item, depth))
            if "blocks" in owner and owner.get("name") not in collapsed:
                for index, child in enumerate(owner["blocks"]):
                    add((*place, "blocks", index), child, depth + 1)

        if self.is_tree:
            add(("system",), draft.get("system", {}), 0)
        else:
            for index, owner in enumerate(find(draft, self.owners) or ()):
                add((*self.owners, index), owner, 0)
        return [*rows, BLANK]

    def place(self, row: Row, column: Column) -> Place | None:
        if row.owner is None:
            return None
        return (*row.owner, self.items, row.item, *column.key) if column.of_item else (*row.owner, *column.key)

    def is_group(self, draft: Draft, row: Row) -> bool:
        """It has no parts of its own, so only its name can be typed."""
        owner = find(draft, row.owner) or {} if row.owner else {}
        return not owner.get("parts") and (row.owner == ("system",) or bool(owner.get("blocks")))


def _for_the_latest(work: Callable[[Project], Value]) -> Callable[[Project], Value]:
    """Several views ask the same of each new project, and a large one takes a while to walk."""
    latest: list[tuple[Project, Value]] = []

    def remembering(project: Project) -> Value:
        if not latest or latest[0][0] is not project:
            latest[:] = [(project, work(project))]
        return latest[0][1]

    return remembering


forms_of = _for_the_latest(uncertain_forms)


def _data_columns(project: Project) -> list[Column]:
    return [
        Column(title, ("data", key), f"The {key} of one unit. {UNCERTAIN_HINT}", True, 9)
        for key, title in data_titles(project).items()
    ]


def _notes_column(owners: Iterable[Part | Challenger | Component], title: str, of_item: bool) -> list[Column]:
    """Only where there are some, as from an import, since the report prints them."""
    return [Column(title, ("notes",), "For the report.", of_item, 15)] * any(each.notes for each in owners)


@_for_the_latest
def _block_columns(project: Project) -> list[Column]:
    reliability = (
        "The chance that one unit survives the mission: 0.95, 95%, MTBF 40000 h, 4 FPMH, 4000 FIT, "
        "0.9..0.95, 0.9 ± 0.02, Weibull 1.6; 42000 h, or choose 0.5..0.99. Ctrl+E opens a form."
    )
    life = Column("Reliability", ("reliability",), reliability, True, 16, "0.95, or MTBF 40000 h")
    blocks = [block for _, block in project.all_blocks()]
    has_demand = any(block.demand or any(part.capacity for part in block.parts) for block in blocks)
    capacity = Column("Capacity", ("capacity",), "What one unit gives towards its block's demand.", True, 8)
    demand = Column("Demand", ("demand",), "What the working units' capacities must add up to.", width=8)
    stock = Column("Max\nstock", ("max_stock",), "The most spares on the shelf. They help with a lead time.", width=6)
    return [
        Column("Block", ("name",), "A function that the system needs. Its name must be unique.", width=15),
        Column(
            "Part",
            ("name",),
            "A part that can fill the block. On a row with no block, it is an alternative to the part above. "
            "One without its tick is kept out of every design.",
            True,
            15,
        ),
        *(_repair_columns(project) if project.is_repaired else [life]),
        *_data_columns(project),
        *[capacity, demand] * has_demand,
        Column("Min", ("min",), "The fewest units. With 0 the block may stay empty.", width=6),
        Column("Max", ("max",), "The most units, spares included.", width=6),
        Column("Needed", ("needed",), "How many units must work for the block to work.", width=8),
        *[stock] * project.is_repaired,
        *_notes_column(all_parts(project), "Notes", of_item=True),
    ]


def _repair_columns(project: Project) -> list[Column]:
    life = "One unit's mean life or failure rate: 40000 h, 5 years, 25 FPMH, 30000..50000 h, Weibull 1.6; 42000 h."
    cost = "What one failure costs. Left empty, it is the unit's price times the replacement factor."
    has_costs = project.has_ownership or any(getattr(part, "repair_cost", None) for part in all_parts(project))
    return [
        Column("MTBF\nor rate", ("reliability",), f"{life} Ctrl+E opens a form.", True, 14, "40000 h, or 25 FPMH"),
        Column(
            "Repair\ntime",
            ("mttr",),
            "The mean time to repair or swap one unit: 8 h, 30 min, 4..12 h.",
            True,
            7,
            "such as 8 h",
        ),
        Column("Lead\ntime", ("lead_hours",), "The mean wait for a new unit: 3 days, 6 weeks, 2 months.", True, 8),
        *[Column("Repair\ncost", ("repair_cost",), cost, True, 7, "from the price")] * has_costs,
    ]


def _component_columns(project: Project) -> list[Column]:
    hazard = "Failures a year, or a Weibull life such as: Weibull 2.5; 12 y. Ctrl+E opens a form."
    savings = [
        Column("Cost of\na failure", ("failure_cost",), "What one failure costs, repair and lost output together."),
        Column("Energy cost\na year", ("energy_cost_per_year",), "What the old component's energy costs in a year."),
    ]
    return [
        Column("Component", ("name",), "An old component that might be replaced.", width=15),
        Column("Failures\na year", ("failures_per_year",), f"Of the old component. {hazard}"),
        Column("Age\n(years)", ("age_years",), "Its age today. It matters for a Weibull life.", width=7),
        *(savings if project.objective == "max_savings" else []),
        Column("Must\nreplace", ("must_replace",), "Yes forces a replacement, whatever it saves.", width=8),
        Column(
            "Challenger",
            ("name",),
            "A newer part. On a row with no component, it is an alternative to the one above.",
            True,
            14,
        ),
        Column("Its failures\na year", ("failures_per_year",), f"Of the challenger, which starts new. {hazard}", True),
        Column("Energy\nsaving", ("energy_saving",), "The share of the energy that it saves: 0.12 or 12%.", True, 8),
        *_data_columns(project),
        *_notes_column(project.components, "Component\nnotes", of_item=False),
        *_notes_column(all_parts(project), "Its notes", of_item=True),
    ]


def _resource_columns(project: Project) -> list[Column]:
    on_shelf = "Whether spares on the shelf use it too: yes for cost, no for floor space or power."
    confidence = Column("Confidence", ("confidence",), "The least chance that a random total keeps its limit.", width=8)
    return [
        Column(
            "Resource", ("name",), "Something that parts use up, such as cost or weight. Each gets a column.", width=10
        ),
        Column("Unit", ("unit",), "For labels only: nothing is converted.", width=6),
        Column("Limit", ("limit",), f"The most that a design may use; empty for no limit. {UNCERTAIN_HINT}", width=9),
        *[Column("Counts\nstock", ("counts_stock",), on_shelf, width=6)] * project.is_repaired,
        *([confidence] if forms_of(project)[1] & {Normal, Uniform} else []),
    ]


BLOCKS = Layout("block", "part", ("system", "blocks"), "parts", _block_columns)
COMPONENTS = Layout("component", "challenger", ("components",), "challengers", _component_columns)
RESOURCES = Layout("resource", "", ("resources",), "", _resource_columns)


def block_at(project: Project, place: Place) -> Block:
    block = project.system
    for index in place[2::2]:
        block = block.blocks[int(index)]
    return block


def layout_of(project: Project) -> Layout:
    return BLOCKS if project.has_blocks else COMPONENTS
