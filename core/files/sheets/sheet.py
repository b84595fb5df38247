"""A table as rows of cells, whatever file it came from."""

from collections.abc import Iterable
from dataclasses import dataclass

from core.model.faults import InputError

MOST_ROWS = 200_000
MOST_COLUMNS = 500
_MOST_CELLS = 5_000_000
Value = str | float  # a blank is empty text


class ErrorValue(str):
    """A workbook's #NUM! and the like."""


@dataclass(frozen=True)
class Sheet:
    rows: list[list[Value]]
    name: str | None = None  # of a workbook's sheet
    separator: str | None = None

    def where(self, row: int, column: int) -> str:
        if self.name is None:
            return f"row {row + 1}"
        from openpyxl.utils import get_column_letter

        return f'sheet "{self.name}", cell {get_column_letter(column + 1)}{row + 1}'


def capped(rows: Iterable[list[Value]]) -> list[list[Value]]:
    kept, cells = [], 0
    for row in rows:
        while row and row[-1] == "":
            row.pop()
        kept.append(row)
        cells += len(row)
        if len(kept) > MOST_ROWS or len(row) > MOST_COLUMNS or cells > _MOST_CELLS:
            raise InputError(
                f"a table can have {MOST_ROWS:,} rows, {MOST_COLUMNS} columns and {_MOST_CELLS:,} cells at most"
            )
    return kept
