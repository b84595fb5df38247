"""Rows that add up other rows, known by their label, their formula or their arithmetic."""

import math
import re
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.columns import known_names, letters
from core.files.parts_lists.headers import text_of
from core.files.parts_lists.numbers import read_cell, without_label
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.rows import Row, rows_named
from core.files.parts_lists.units import plain_text
from core.files.sheets.raw_cells import adds_up_rows
from core.files.sheets.sheet import NeverWorkedOut, Value
from core.model.faults import InputError

# The odds against chance at which a row with an ordinary name is taken for a sum, by where it stands.
_WORTH_A_NOTICE, _AT_THE_END, _AT_A_BREAK, _ANYWHERE = 20, 100, 3000, 100_000
_MOST_BELOW = 60
_SUM_WORD = re.compile(rf"\b(?:{words.SUM})\b")

Figures = list[float | None]  # by column: a rate, a cost and so on, in a form that adds up


class _Tally:
    """Sums of rows in each way that a total is made: times their quantities or not, with rows set aside or not."""

    def __init__(self, width: int) -> None:
        self.rows: list[Row] = []
        self.sums = [[0.0] * 4 for _ in range(width)]

    def add(self, row: Row, figures: Figures, quantity: float, counts: bool) -> None:
        self.rows.append(row)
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
        self._texts, self._figures = cache(self._texts_of), cache(self._figures_of)
        self._quantity = cache(self._quantity_of)
        self.blocks: set[str] = set()
        self.struck_rows = {row for row, _ in plan.sheet.struck}

    def mark(self, rows: list[Row], notices: list[str]) -> None:
        self.numbers = {row: [self._number(row.cells[index]) for _, index in self.columns] for row in rows}
        self.blocks = {letters(row.values.get("block") or row.name) for row in rows}
        self.labelled = set(filter(self._says_so, rows))
        rows = [row for row in rows if (any(self.numbers[row]) and not row.left_out) or row in self.labelled]
        sums, doubtful = self._found(rows, math.inf)
        if doubtful:  # subtotals bear each other out, where they part the whole table among them
            more, _ = self._found(rows, _WORTH_A_NOTICE)
            if len(more) > len(sums) and len(more) > 1 and rows[-1] in more and len(rows) / len(more) < _MOST_BELOW:
                sums, doubtful = more, []
        for row in sums:
            row.left_out = "a total"
        if doubtful:
            notices.append(f"Read as a part, though it equals the sum of the rows above: {rows_named(doubtful)}.")
        if named := [row for row in rows if not row.left_out and self._is_named_as_one(row)]:
            notices.append(f"Read as a part, since it is not the sum of other rows: {rows_named(named)}.")

    def _found(self, rows: list[Row], ample: float) -> tuple[set[Row], list[Row]]:
        """The sums, and the rows that only may be. Odds of `ample` are enough anywhere."""
        sums, doubtful = set[Row](), []
        everything, since_sum, since_break = (_Tally(len(self.columns)) for _ in range(3))
        for at, row in enumerate(rows):
            is_last = row is rows[-1]
            enough = _AT_THE_END if is_last else _AT_A_BREAK if self._breaks(row, rows[at + 1]) else _ANYWHERE
            of_all = self._odds(row, everything) * (_AT_THE_END if is_last and len(everything.rows) > 2 else 1)
            odds = max(of_all, self._odds(row, since_sum), self._odds(row, since_break))
            adds_up = odds >= min(enough, ample) or (odds and self._hints(row))
            if row in self.labelled or adds_up or self._heads(row, rows, at):
                sums.add(row)
                since_sum, since_break = _Tally(len(self.columns)), _Tally(len(self.columns))
                continue
            if odds >= _WORTH_A_NOTICE or (is_last and (odds or self._odds(row, everything, lives_only=True))):
                doubtful.append(row)
            if at and self._breaks(rows[at - 1], row):
                since_break = _Tally(len(self.columns))
            self._add(row, everything, since_sum, since_break)
        return sums, doubtful

    def _add(self, row: Row, *tallies: _Tally) -> None:
        figures, quantity, sheet = self._figures(row), self._quantity(row), self.plan.sheet
        is_set_aside = row.number in sheet.hidden_rows or row.number in self.struck_rows or not quantity
        for tally in tallies:
            tally.add(row, figures, quantity, not is_set_aside)

    def _number(self, cell: Value) -> float | None:
        if cell == "" or (isinstance(cell, str) and cell.isascii() and cell.isdigit() and len(cell) < 20):
            return float(cell or 0) or None
        with suppress(InputError):
            value = cell if isinstance(cell, float) else cell and read_cell(without_label(cell)[0], self.decimal_mark)
            return float(value) if isinstance(value, int | float) and value > 0 else None
        return None

    def _quantity_of(self, row: Row) -> float:
        return (
            1
            if self.quantity is None or row.cells[self.quantity] == ""
            else self._number(row.cells[self.quantity]) or 0
        )

    def _figures_of(self, row: Row) -> Figures:
        return [
            number
            and (1 / number if role == "mtbf" else -math.log(_share(number)) if role == "reliability" else number)
            for (role, _), number in zip(self.columns, self.numbers[row], strict=True)
        ]

    def _breaks(self, row: Row, after: Row) -> bool:
        return after.number > row.number + 1 or any(
            after.values.get(role, row.values.get(role)) != row.values.get(role) for role in ("block", "parent")
        )

    def _texts_of(self, row: Row) -> list[str]:
        cells = [row.cells[index] for index in self.labels if _is_a_label(row.cells[index])]
        cells = cells or [cell for cell in row.filled if _is_a_label(cell)][:1]
        return [plain_text(text_of(cell)) for cell in cells if isinstance(cell, str)]

    def _says_so(self, row: Row) -> bool:
        """By a formula, or by a label such as "Total", "Total FIT" or "Pump subtotal" that no part would have."""
        if row.number in self.plan.sheet.total_rows:
            return True
        for _, index in self.columns:
            cell = row.cells[index]
            if getattr(cell, "is_sum", False) or (isinstance(cell, NeverWorkedOut) and adds_up_rows(cell)):
                return True
        for text in self._texts(row):
            if re.fullmatch(words.NEVER_A_PART, text):
                return True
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

    def _is_named_as_one(self, row: Row) -> bool:
        return any(_SUM_WORD.search(text) or re.fullmatch(words.THE_WHOLE, text) for text in self._texts(row))

    def _hints(self, row: Row) -> bool:
        """Whether it is less like a part than like a sum: it lacks a name, or has one such as "System"."""
        has_name = "part" in row.values if "part" in self.plan.index_of else bool(row.name)
        return not has_name or self._is_named_as_one(row)

    def _heads(self, row: Row, rows: list[Row], at: int) -> bool:
        """Whether it is the sum of the rows below it."""
        figures, below = self._figures(row), _Tally(len(self.columns))
        first = next((column for column, figure in enumerate(figures) if figure), 0)
        for each in rows[at + 1 : None if not at else at + _MOST_BELOW]:
            if each not in self.labelled:
                self._add(each, below)
            if min(below.sums[first]) > 1.02 * (figures[first] or 0):
                break
            odds = self._odds(row, below)
            if odds and (self._hints(row) or odds >= (_AT_THE_END if not at and each is rows[-1] else _ANYWHERE)):
                return True
        return False

    def _odds(self, row: Row, tally: _Tally, lives_only: bool = False) -> float:
        """Against its agreeing with the tally by chance, or 0 if some figure does not agree."""
        if len(tally.rows) < (2 if row.name else 1):
            return 0
        stated = [(at, number) for at, number in enumerate(self.numbers[row]) if number]
        if lives_only:
            stated = [(at, number) for at, number in stated if self.columns[at][0] in words.LIFE_ROLES]
        for at, number in stated:
            if not min(tally.sums[at]) / 2 <= (self._figures(row)[at] or 0) <= max(tally.sums[at]) * 2 + 1e-3:
                return 0
            sums = (_as_stated(self.columns[at][0], each, number) for each in tally.sums[at] if each)
            miss = min((abs(each - number) for each in sums), default=math.inf)
            if miss > 0.02 * number or (miss > _rounding(number) and not self._is_named_as_one(row)):
                return 0
        # Round figures add up easily, and columns that are in proportion agree only once.
        steps = {_in_steps(number, [self.numbers[each][at] for each in tally.rows[-20:]]) for at, number in stated}
        return math.prod(steps) if steps else 0


def _is_a_label(cell: Value) -> bool:
    """A dash or "n/a" only holds a place."""
    return letters(text_of(cell)) not in ("", "na")


def _rounding(number: float) -> float:
    places = int(Decimal(f"{number:.9g}").normalize().as_tuple().exponent)
    return min(0.51 * 10 ** min(places, 0), 1e-3 * number)


def _in_steps(total: float, terms: list[float | None]) -> int:
    """The largest of them, over the largest step that they are all multiples of."""
    exact = [Fraction(f"{number:.9g}") for number in (total, *terms) if number]
    scale = math.lcm(*(each.denominator for each in exact))
    return int(max(exact) * scale) // math.gcd(*(int(each * scale) for each in exact))


def _share(number: float) -> float:
    return min(number / 100 if number > 1 else number, 1)


def _as_stated(role: str, total: float, like: float) -> float:
    return (
        1 / total if role == "mtbf" else math.exp(-total) * (100 if like > 1 else 1) if role == "reliability" else total
    )
