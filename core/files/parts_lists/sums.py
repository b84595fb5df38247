"""Rows that add up other rows, known by their label, their formula or their arithmetic."""

import re
from contextlib import suppress
from decimal import Decimal
from math import exp, log

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.columns import known_names, letters
from core.files.parts_lists.headers import text_of
from core.files.parts_lists.numbers import read_cell, without_label
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.rows import Row, rows_named
from core.files.parts_lists.units import plain_text
from core.files.sheets.formats import adds_up_rows
from core.files.sheets.sheet import NeverWorkedOut, Value
from core.model.faults import InputError

# How many digits must agree before a row with an ordinary name is taken for a sum, since fewer may agree by chance.
_AT_THE_END, _AT_A_BREAK, _ANYWHERE = 3, 4, 5
_MOST_BELOW = 60
_SUM_WORD = re.compile(rf"\b(?:{words.SUM})\b")
_A_TOTAL = "a total"

Figures = list[float | None]  # by column: a rate, a cost and so on, in a form that adds up


class _Tally:
    """Sums of rows in each way that a total is made: times their quantities or not, with rows set aside or not."""

    def __init__(self, width: int) -> None:
        self.rows = 0
        self.sums = [[0.0] * 4 for _ in range(width)]

    def add(self, figures: Figures, quantity: float, counts: bool) -> None:
        self.rows += 1
        for sums, figure in zip(self.sums, figures, strict=True):
            if figure:
                sums[0] += figure
                sums[1] += figure * quantity
                sums[2] += figure * counts
                sums[3] += figure * quantity * counts


def mark_sums(plan: Plan, rows: list[Row], mark: str | None, notices: list[str]) -> None:
    if not plan.is_exported:
        _Sums(plan, mark).mark([row for row in rows if not row.is_assembly], notices)


class _Sums:
    def __init__(self, plan: Plan, mark: str | None) -> None:
        self.plan, self.decimal_mark = plan, mark
        adding = ("reliability", "mtbf", "fit", "rate")
        self.columns = [(role, index) for role, index in plan.index_of.items() if role in adding or "resource:" in role]
        self.quantity = plan.index_of.get("needed")
        self.labels = [index for role, index in plan.index_of.items() if role in words.NAME_ROLES]
        self.numbers: dict[Row, Figures] = {}
        self.labelled: set[Row] = set()
        self.blocks: set[str] = set()
        self.struck_rows = {row for row, _ in plan.sheet.struck}

    def mark(self, rows: list[Row], notices: list[str]) -> None:
        self.numbers = {row: [self._number(row.cells[index]) for _, index in self.columns] for row in rows}
        self.blocks = {letters(row.values.get("block") or row.name) for row in rows}
        self.labelled = set(filter(self._says_so, rows))
        rows = [row for row in rows if any(self.numbers[row]) or row in self.labelled]
        everything, since_sum, since_break = (_Tally(len(self.columns)) for _ in range(3))
        for at, row in enumerate(rows):
            after = rows[at + 1] if at + 1 < len(rows) else None
            is_last = after is None or after.left_out == "a note"
            enough = _AT_THE_END if is_last else _AT_A_BREAK if after and self._breaks(row, after) else _ANYWHERE
            digits = max(self._agreeing(row, each) for each in (everything, since_sum, since_break))
            digits += 2 * bool(digits and is_last and everything.rows > 2 and self._agreeing(row, everything))
            adds_up = digits and (digits >= enough or self._hints(row))
            if row in self.labelled or adds_up or self._heads(row, rows, at):
                row.left_out = _A_TOTAL
                since_sum, since_break = _Tally(len(self.columns)), _Tally(len(self.columns))
            elif not row.left_out:
                if digits and is_last:
                    notices.append(f"Read as a part, though it equals the sum of the rows above: {rows_named([row])}.")
                elif any(map(_SUM_WORD.search, self._texts(row))):
                    notices.append(f"Read as a part, since it is not the sum of other rows: {rows_named([row])}.")
                if at and self._breaks(rows[at - 1], row):
                    since_break = _Tally(len(self.columns))
                self._add(row, everything, since_sum, since_break)

    def _add(self, row: Row, *tallies: _Tally) -> None:
        figures, quantity, sheet = self._figures(row), self._quantity(row), self.plan.sheet
        is_set_aside = row.number in sheet.hidden_rows or row.number in self.struck_rows or not quantity
        for tally in tallies:
            tally.add(figures, quantity, not is_set_aside)

    def _number(self, cell: Value) -> float | None:
        with suppress(InputError):
            value = cell if isinstance(cell, float) else cell and read_cell(without_label(cell)[0], self.decimal_mark)
            return float(value) if isinstance(value, int | float) and value > 0 else None
        return None

    def _quantity(self, row: Row) -> float:
        return (
            1
            if self.quantity is None or row.cells[self.quantity] == ""
            else self._number(row.cells[self.quantity]) or 0
        )

    def _figures(self, row: Row) -> Figures:
        return [
            number and (1 / number if role == "mtbf" else -log(_share(number)) if role == "reliability" else number)
            for (role, _), number in zip(self.columns, self.numbers[row], strict=True)
        ]

    def _breaks(self, row: Row, after: Row) -> bool:
        return after.number > row.number + 1 or any(
            after.values.get(role, row.values.get(role)) != row.values.get(role) for role in ("block", "parent")
        )

    def _texts(self, row: Row) -> list[str]:
        cells = [row.cells[index] for index in self.labels if row.cells[index] != ""] or row.filled[:1]
        return [plain_text(text_of(cell)) for cell in cells if isinstance(cell, str)]

    def _says_so(self, row: Row) -> bool:
        """By a formula, or by a label such as "Total", "Total FIT" or "Pump subtotal" that no part would have."""
        for _, index in self.columns:
            cell = row.cells[index]
            if getattr(cell, "is_sum", False) or (isinstance(cell, NeverWorkedOut) and adds_up_rows(cell)):
                return True
        for text in self._texts(row):
            if _SUM_WORD.search(text):
                rest = letters(re.sub(rf"\(.*\)|\b(?:{words.SUM}|{words.THE_WHOLE}|for|of)\b", "", text))
                if (
                    not rest
                    or rest in known_names(self.plan.study)
                    or rest in self.blocks
                    or "subtotal" in letters(text)
                ):
                    return True
        return False

    def _hints(self, row: Row) -> bool:
        """Whether it is less like a part than like a sum: it lacks a name, or has one such as "System"."""
        if "part" not in row.values if "part" in self.plan.index_of else not row.name:
            return True
        return any(_SUM_WORD.search(text) or re.fullmatch(words.THE_WHOLE, text) for text in self._texts(row))

    def _heads(self, row: Row, rows: list[Row], at: int) -> bool:
        """Whether it is the sum of the rows below it."""
        figures = self._figures(row)
        first = next((column for column, figure in enumerate(figures) if figure), None)
        starts = not at or self._breaks(rows[at - 1], row) or bool(rows[at - 1].left_out) or self._hints(row)
        if first is None or row.left_out or not (starts or sum(map(bool, figures)) > 1):
            return False
        is_hinted = self._hints(row)
        below = _Tally(len(self.columns))
        for each in rows[at + 1 : None if not at else at + _MOST_BELOW]:
            if not each.left_out and each not in self.labelled:
                self._add(each, below)
            if min(below.sums[first]) > 1.01 * (figures[first] or 0):
                break
            enough = 1 if is_hinted else _AT_THE_END if not at and each is rows[-1] else _ANYWHERE
            if self._agreeing(row, below) >= enough:
                return True
        return False

    def _agreeing(self, row: Row, tally: _Tally) -> int:
        """How many digits of the row agree with the tally, which is none unless every figure does."""
        if tally.rows < (2 if row.name else 1):
            return 0
        digits = set()
        for at, ((role, _), number) in enumerate(zip(self.columns, self.numbers[row], strict=True)):
            if number is None:
                continue
            sums = [_as_stated(role, each, number) for each in tally.sums[at] if each]
            if not any(abs(each - number) <= 1e-3 * number for each in sums):
                return 0
            written = Decimal(f"{number:.9g}").normalize()
            if min(abs(each - number) for each in sums) > 0.51 * 10 ** min(int(written.as_tuple().exponent), 0):
                return 0
            digits.add("".join(map(str, written.as_tuple().digits)).lstrip("9" * (role == "reliability")) or "9")
        return sum(map(len, digits))


def _share(number: float) -> float:
    return min(number / 100 if number > 1 else number, 1)


def _as_stated(role: str, total: float, like: float) -> float:
    return 1 / total if role == "mtbf" else exp(-total) * (100 if like > 1 else 1) if role == "reliability" else total
