"""Which rows and columns each table has. An owner (a block) takes a row for each of its items (its parts)."""

from collections.abc import Callable, Set
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple, TypeVar

from core.model.faults import Place
from core.model.fields import BLOCK, CHALLENGER, COMPONENT, PART, RESOURCE, Field
from core.model.places import kind_of
from core.model.project import Block, Project
from core.model.quantities import Normal, Uniform
from core.model.readiness import fields_of, uncertain_forms
from gui.document.draft import SYSTEM, Draft, find
from gui.document.editor import default_at

Value = TypeVar("Value")
Asked = Set[tuple[str, Place]]  # the columns that the user has asked for, each by its owner and its path

_NO_COLUMN = [("excluded",), ("links",), ("formula",)]  # each has a control of its own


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

    @property
    def is_tree(self) -> bool:
        return self.owners[0] == "system"

    def offered(self, project: Project) -> list[tuple[Field, bool]]:
        """Lists every column that the table can have, and whether the project calls for it."""
        return _offered(project)[kind_of(self.owners)]

    def columns(self, project: Project, asked: Asked = frozenset()) -> list[Field]:
        return [field for field, is_shown in self.offered(project) if is_shown or (field.on, field.path) in asked]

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

    def place(self, row: Row, column: Field) -> Place | None:
        if row.owner is None:
            return None
        return (*row.owner, self.items, row.item, *column.path) if column.of_item else (*row.owner, *column.path)


def is_group(draft: Draft, place: Place) -> bool:
    """Says whether a block holds other blocks, as the system always may. A module is a group that has parts too."""
    return place == SYSTEM or bool(find(draft, (*place, "blocks")))


def takes(draft: Draft, place: Place | None, field: Field) -> bool:
    """Says whether a row can have a field. A plain group has no parts or units, and only groups have their settings."""
    if place is None or (field.kind == "text" and not field.of_item):
        return True
    has_parts = bool(find(draft, (*place, "parts")))
    if field.of_group:
        return is_group(draft, place) and not (has_parts and field.key == "copies")
    return has_parts or not is_group(draft, place)


def _for_the_latest(work: Callable[[Project], Value]) -> Callable[[Project], Value]:
    """Caches a function's answer for the latest project, since several views ask the same of each new one."""
    latest: list[tuple[Project, Value]] = []

    def remembering(project: Project) -> Value:
        if not latest or latest[0][0] is not project:
            latest[:] = [(project, work(project))]
        return latest[0][1]

    return remembering


forms_of = _for_the_latest(uncertain_forms)


@_for_the_latest
def _offered(project: Project) -> dict[str, list[tuple[Field, bool]]]:
    def is_shown(field: Field) -> bool:
        is_confidence = (field.on, field.key) == (RESOURCE, "confidence")
        return bool(forms_of(project)[1] & {Normal, Uniform}) if is_confidence else field.is_shown(project)

    return {
        on: [(field, is_shown(field)) for field in fields_of(project, on, *items) if field.path not in _NO_COLUMN]
        for on, *items in ((BLOCK, PART), (COMPONENT, CHALLENGER), (RESOURCE,))
    }


BLOCKS = Layout("block", "part", ("system", BLOCK), PART)
COMPONENTS = Layout("component", "challenger", (COMPONENT,), CHALLENGER)
RESOURCES = Layout("resource", "", (RESOURCE,), "")


def block_at(project: Project, place: Place) -> Block:
    return reduce(lambda block, index: block.blocks[int(index)], place[2::2], project.system)


def usual_value(project: Project, place: Place) -> object:
    """Gives what an empty field stands for. Some of a block's counts hang on its other settings."""
    if kind_of(place[:-1]) != BLOCK:
        return default_at(place)
    block = block_at(project, place[:-1])
    usual = {"min": block.fewest_units, "max": block.most_units, "max_stock": block.min_stock}
    return usual.get(str(place[-1]), default_at(place))


def layout_of(project: Project) -> Layout:
    return {layout.owners: layout for layout in (BLOCKS, COMPONENTS)}[project.kind.top]
