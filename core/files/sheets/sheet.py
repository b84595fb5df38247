"""A table as rows of cells, whatever file it came from."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Self

from core.model.faults import InputError

MOST_ROWS = 200_000
MOST_COLUMNS = 500
MOST_CELLS = 5_000_000
FIRST_ROWS = 130  # enough to tell what a sheet is
Value = str | float  # a blank is empty text


class ErrorValue(str):
    """A workbook's cell that gives no value, such as #NUM!. Its `cause` says why."""

    cause: str

    def __new__(cls, text: str, cause: str = "") -> Self:
        cell = super().__new__(cls, text)
        cell.cause = cause or f"holds the error {text}"
        return cell


class Unclear(ErrorValue):
    """A cell that is good as text, and whose format leaves its number in doubt."""


class Shown(float):
    """A workbook's number, with what its format says of it."""

    label: str = ""  # a unit or a currency
    text: str = ""  # as it is shown, where that differs for a name
    is_exact_time: bool = False  # a duration that is the same whatever unit its header states, unlike 1:30
    as_shown: "Shown | None" = None  # where it is shown in thousands or in millions


@dataclass(eq=False)
class Sheet:
    rows: list[list[Value]] = field(default_factory=list)
    name: str | None = None  # of a workbook's sheet
    separator: str | None = None
    is_active: bool = False
    is_being_edited: bool = False  # in another program
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)  # by row and column
    indents: dict[tuple[int, int], int] = field(default_factory=dict)  # in spaces
    total_rows: set[int] = field(default_factory=set)  # as an Excel table marks them
    sums: set[tuple[int, int]] = field(default_factory=set)  # the cells whose formula adds up rows
    merged_columns: set[int] = field(default_factory=set)  # in which some cell spans rows
    comments: list[str] = field(default_factory=list)
    read_all: "Callable[[], Sheet] | None" = None  # where `rows` has only the first ones
    _used_rows: int = 0
    _used_cells: int = 0

    def in_full(self) -> "Sheet":
        return self.read_all() if self.read_all else self

    def where(self, row: int, column: int) -> str:
        if self.name is None:
            return f"row {row + 1}"
        return f'sheet "{self.name}", cell {column_letter(column)}{row + 1}'

    def put(self, number: int, cells: list[Value]) -> None:
        """Adds a row below those that the sheet has. Blanks do not count toward the limits."""
        while cells and cells[-1] == "":
            cells.pop()
        if not cells:
            return
        self._used_rows += 1
        self._used_cells += len(cells)
        check_size(self._used_rows, len(cells), self._used_cells)
        if not len(self.rows) <= number < 10 * MOST_ROWS:
            raise InputError(f"row {number + 1} is out of order, or too far down")
        self.rows += [[]] * (number - len(self.rows))
        self.rows.append(cells)

    def fill_merged(self, merged: Iterable[tuple[int, int, int]]) -> None:
        """Copies each merged cell's value down. A cell is given as its top row, its bottom row and its left column."""
        for top, bottom, left in merged:
            if top < len(self.rows) and left < len(self.rows[top]):
                for row in filter(None, self.rows[top + 1 : bottom + 1]):
                    row += [""] * (left + 1 - len(row))
                    row[left] = self.rows[top][left]
                    self.merged_columns.update([left] if isinstance(row[left], float) else [])


def column_letter(column: int) -> str:
    """Names a column as a spreadsheet does: A for the first, and AA for the one after Z."""
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def check_size(rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS or cells > MOST_CELLS:
        raise InputError(
            f"a table can have {MOST_ROWS:,} rows, {MOST_COLUMNS} columns and {MOST_CELLS:,} cells at most"
        )


@contextmanager
def refusing_damage(suffix: str) -> Iterator[None]:
    """Turns any failure into a refusal, since a damaged workbook can fail anywhere in its reader."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"this is not a readable {suffix} workbook ({error})") from None
