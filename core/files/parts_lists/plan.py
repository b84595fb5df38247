"""How to read one sheet. The window's preview shows it, and lets the user change it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from core.files.parts_lists.columns import Column, as_role, known_names
from core.files.parts_lists.headers import Header, find_place, whole_header
from core.files.parts_lists.roles import assign_roles
from core.files.sheets.sheet import Sheet, column_letter
from core.model.faults import Fault, InputError
from core.model.fields import BLOCK
from core.model.project import StudyName
from core.model.studies import STUDIES
from core.model.studies.study import Study

Groups = Literal["alternatives", "required"]
Hidden = Literal["read", "skip"]
_STAND_INS = {"copies": "needed", "copies_needed": "needed", "parent": "level", "needed": "tag"}


class Question(InputError):
    """A refusal that asks the user what the column at `index` is."""

    index: int
    role: str  # which a yes would give


@dataclass
class Plan:
    sheet: Sheet
    header: Header
    study: StudyName
    columns: list[Column]
    decimal_mark: str | None = None  # none: as the file's numbers show
    allow_blanks: bool = False
    groups: Groups | None = None  # none: as alternatives, with a notice
    hidden: Hidden | None = None  # none: read, with a notice
    settings: Mapping[str, Any] = field(default_factory=dict)  # keys of the project that no table holds
    limits: Mapping[str, Any] = field(default_factory=dict)  # by resource

    @classmethod
    def guessed(
        cls,
        sheet: Sheet,
        known: Mapping[str, str] | None = None,
        study: StudyName | None = None,
        named: Collection[str] = (),
    ) -> "Plan":
        """Proposes a plan from the headers. `known` is as in `assign_roles`, and `named` as in `find_place`."""
        place = find_place(sheet, named)
        place = place._replace(study=study or place.study)
        header = whole_header(sheet, place)
        return cls(sheet, header, place.study, assign_roles(sheet, header, place.study, known))

    @property
    def kind(self) -> Study:
        return STUDIES[self.study]

    @property
    def index_of(self) -> dict[str, int]:
        """The place of each column that is used, by its role."""
        return {column.role: index for index, column in enumerate(self.columns) if column.role}

    @property
    def is_exported(self) -> bool:
        """Whether Ninefold wrote the table, so that nothing in it needs a guess."""
        return "arrangement" in self.index_of

    @property
    def infers_blocks(self) -> bool:
        """Whether the blocks and their counts have to be worked out from the rows."""
        return self.kind.owners == BLOCK and not self.is_exported

    def column(self, role: str) -> Column:
        """Gives the column that has this role, or an empty one."""
        return next((each for each in self.columns if each.role == role), Column(""))

    def set_role(self, index: int, role: str, unit: str = "") -> None:
        if role not in ("", "unit"):
            self.columns = [each.left_out() if each.role == role else each for each in self.columns]
        column = as_role(self.columns[index].header, role, unit, known_names(self.study))
        self.columns[index] = replace(column, is_chosen=True)

    def without(self, roles: Collection[str]) -> "Plan":
        columns = [Column(each.header, is_chosen=True) if each.role in roles else each for each in self.columns]
        return replace(self, columns=columns)

    def name_of(self, index: int) -> str:
        """Gives a column's header, or its letter where it has none."""
        return self.columns[index].header or column_letter(index)

    def question(self, index: int, text: str, role: str, header: str = "") -> Question:
        """Asks about a column. A yes gives `role` to it, or to the column that `header` stands for."""
        name = self.name_of(index)
        how = f'Say so with --column "{header or name}={role}", or leave it out with --column "{name}="'
        question = Question(f'column "{name}": {text} {how}')
        question.index, question.role = index, role.partition(":")[0]
        return question

    def fault(self, row: int, role: str, cause: str) -> Fault:
        """Places a fault at this row's cell for this role. If no column has the role, the nearest stands in."""
        columns = self.index_of
        at = next(columns[each] for each in (role, _STAND_INS.get(role), "part", "block", "tag") if each in columns)
        return Fault(cause, f'{self.sheet.where(row, at)}, column "{self.columns[at].header}"')
