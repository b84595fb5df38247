"""How to read one sheet. The window's preview shows it, and lets the user change it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from core.files.parts_lists.columns import Column, as_role, known_names
from core.files.parts_lists.headers import Header, find_place, whole_header
from core.files.parts_lists.roles import assign_roles
from core.files.sheets.sheet import Sheet, column_letter
from core.model.faults import Fault, InputError
from core.model.project import StudyName

Groups = Literal["alternatives", "required"]
Hidden = Literal["read", "skip"]


class Question(InputError):
    """Only the user can say what the column at `index` is."""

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

    @classmethod
    def guessed(
        cls,
        sheet: Sheet,
        known: Mapping[str, str] | None = None,
        study: StudyName | None = None,
        named: Collection[str] = (),
    ) -> "Plan":
        place = find_place(sheet, named)
        place = place._replace(study=study or place.study)
        header = whole_header(sheet, place)
        return cls(sheet, header, place.study, assign_roles(sheet, header, place.study, known))

    @property
    def index_of(self) -> dict[str, int]:
        """The columns that are used, by role."""
        return {column.role: index for index, column in enumerate(self.columns) if column.role}

    @property
    def is_exported(self) -> bool:
        """Such a table is exact, and nothing in it needs a guess."""
        return "arrangement" in self.index_of

    def set_role(self, index: int, role: str, unit: str = "") -> None:
        if role not in ("", "unit"):
            self.columns = [each.left_out() if each.role == role else each for each in self.columns]
        column = as_role(self.columns[index].header, role, unit, known_names(self.study))
        self.columns[index] = replace(column, is_chosen=True)

    def without(self, roles: Collection[str]) -> "Plan":
        columns = [Column(each.header, is_chosen=True) if each.role in roles else each for each in self.columns]
        return replace(self, columns=columns)

    def name_of(self, index: int) -> str:
        """A column's header, or its letter where it has none."""
        return self.columns[index].header or column_letter(index)

    def question(self, index: int, text: str, role: str, header: str = "") -> Question:
        """A yes gives `role` to this column, or to the one that `header` stands for."""
        name = self.name_of(index)
        how = f'Say so with --column "{header or name}={role}", or leave it out with --column "{name}="'
        question = Question(f'column "{name}": {text} {how}')
        question.index, question.role = index, role.partition(":")[0]
        return question

    def fault(self, row: int, column: int, cause: str) -> Fault:
        return Fault(cause, f'{self.sheet.where(row, column)}, column "{self.columns[column].header}"')
