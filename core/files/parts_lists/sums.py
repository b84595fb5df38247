"""Rows that add up other rows, known by their label, their formula or their arithmetic."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import zip_longest

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.columns import known_names, letters
from core.files.parts_lists.headers import text_of
from core.files.parts_lists.numbers import read_cell, without_label
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.rows import Row, naming
from core.files.parts_lists.units import plain_text
from core.files.sheets.sheet import Value
from core.model.faults import InputError

# The odds against chance at which a row with an ordinary name is taken for a sum, by where it stands.
_WORTH_A_NOTICE, _AT_THE_END, _AT_A_BREAK, _ANYWHERE = 20, 100, 3000, 100_000
_LONGEST_GROUP = 60
_SUM_WORD = re.compile(rf"\b(?:{words.SUM})\b")
_ADDING = ("reliability", "mtbf", "fit", "rate")  # besides the resources


class _Line:
    """A row, with those of its figures that can add up and the labels that may call it a sum."""

    def __init__(self, plan: Plan, columns: dict[str, int], row: Row, mark: str | None, is_aside: bool) -> None:
        self.row = row
        adding = {role: at for role, at in columns.items() if role in _ADDING or "resource:" in role}
        self.figures = {role: number for role, at in adding.items() if (number := _number(row.cells[at], mark))}
        self.has_formula = any((row.number, at) in plan.sheet.sums for at in adding.values())
        count = row.cells[columns["needed"]] if "needed" in columns else ""
        quantity = 1 if count == "" else _number(count, mark)
        # A total may count each row once or by its quantity, and with or without the rows that are set aside.
        self.weights = (1, quantity, 0, 0) if is_aside or not quantity else (1, quantity, 1, quantity)
        names = [row.cells[at] for role, at in columns.items() if role in words.NAME_ROLES]
        cells = list(filter(_is_a_label, names)) or list(filter(_is_a_label, row.filled))[:1]
        self.labels = [plain_text(cell) for cell in cells if isinstance(cell, str)]
        self.sounds_like_a_sum = any(_SUM_WORD.search(t) or re.fullmatch(words.THE_WHOLE, t) for t in self.labels)
        self.has_name = "part" in row.values if "part" in columns else bool(row.name)


class _Tally:
    """The sums of a run of rows, in each way that a total is made."""

    def __init__(self) -> None:
        self.lines: list[_Line] = []
        self.sums: dict[str, list[float]] = defaultdict(lambda: [0.0] * 4)

    def add(self, line: _Line) -> None:
        self.lines.append(line)
        for role, number in line.figures.items():
            term = _as_term(role, number)
            self.sums[role] = [total + term * each for total, each in zip(self.sums[role], line.weights, strict=True)]

    def odds(self, line: _Line, roles: Collection[str] | None = None) -> float:
        """Gives the odds against the line's agreeing with these sums by chance, or 0 if some figure does not agree."""
        figures = {role: number for role, number in line.figures.items() if roles is None or role in roles}
        if not figures or len(self.lines) < (2 if line.row.name else 1):
            return 0
        for role, number in figures.items():
            sums = (each for each in self.sums[role] if 0 < each <= 2 * _as_term(role, number))
            miss = min((abs(_as_figure(role, each, number) - number) for each in sums), default=math.inf)
            if miss > 0.02 * number or (miss > _rounding(number) and not line.sounds_like_a_sum):
                return 0
        latest = self.lines[-20:]
        if line.has_name and not line.sounds_like_a_sum and any(each.figures == line.figures for each in latest):
            return 0  # it only repeats a row that dwarfs the others
        # Round figures add up easily, and columns that are in proportion agree only once.
        return math.prod({_in_steps([each.figures.get(role, 0) for each in (line, *latest)]) for role in figures})


def mark_sums(plan: Plan, rows: list[Row], mark: str | None, notices: list[str]) -> None:
    """Leaves out the sums of the rows above and then those of the rows below, and names the rows that may be sums."""
    columns, aside = plan.index_of, plan.sheet.hidden_rows | {row for row, _ in plan.sheet.struck}
    lines = [_Line(plan, columns, row, mark, row.number in aside) for row in rows if not row.is_assembly]
    subjects = {"", *known_names(plan.study), *(letters(row.values.get("block") or row.name) for row in rows)}
    for line in lines:
        is_labelled = any(_names_a_sum(text, subjects) for text in line.labels)
        if is_labelled or line.has_formula or line.row.number in plan.sheet.total_rows:
            line.row.left_out = "a total"
    lines = [line for line in lines if line.row.left_out == "a total" or (line.figures and not line.row.left_out)]
    for side, ordered in (("above", lines), ("below", lines[::-1])):
        sums, doubtful = _find_sums(ordered, math.inf)
        if doubtful:  # subtotals bear each other out, where they part the whole table among them
            more, _ = _find_sums(ordered, _WORTH_A_NOTICE)
            is_whole = len(lines) < _LONGEST_GROUP * len(more) and more[-1] is ordered[-1].row
            if is_whole and len(more) > max(len(sums), 1):
                sums, doubtful = more, []
        for row in sums:
            row.left_out = "a total"
        notices += naming(doubtful, f"Read as a part, though it equals the sum of the rows {side}")
    named = [line.row for line in lines if line.sounds_like_a_sum and not line.row.left_out]
    notices += naming(named, "Read as a part, since it is not the sum of other rows")


def _find_sums(lines: Sequence[_Line], ample: float) -> tuple[list[Row], list[Row]]:
    """Gives the rows that sum those before them, and the rows that only may. Odds of `ample` are enough anywhere."""
    sums, doubtful = [], []
    everything, since_sum, since_break = _Tally(), _Tally(), _Tally()
    for line, following in zip_longest(lines, lines[1:]):
        odds = max(tally.odds(line) for tally in (everything, since_sum, since_break))
        is_at_a_break = following and _is_a_break(line.row, following.row)
        enough = _AT_A_BREAK if is_at_a_break else _ANYWHERE if following else _AT_THE_END
        is_at_the_foot = not following and len(everything.lines) > 2 and line.row.number > lines[0].row.number
        if line.sounds_like_a_sum or not line.has_name or (is_at_the_foot and everything.odds(line)):
            enough = 1
        if line.row.left_out or odds >= min(enough, ample):
            sums.append(line.row)
            since_sum, since_break = _Tally(), _Tally()
            continue
        if odds >= _WORTH_A_NOTICE or (not following and (odds or everything.odds(line, words.LIFE_ROLES))):
            doubtful.append(line.row)
        if since_break.lines and _is_a_break(since_break.lines[-1].row, line.row):
            since_break = _Tally()
        for tally in (everything, since_sum, since_break):
            tally.add(line)
    return sums, doubtful


def _is_a_break(row: Row, following: Row) -> bool:
    """Tells whether a gap, or a change of block or of parent, lies between two rows."""
    upper, lower = sorted((row, following), key=lambda each: each.number)
    changes = (lower.values[role] != upper.values.get(role) for role in ("block", "parent") if role in lower.values)
    return lower.number > upper.number + 1 or any(changes)


def _names_a_sum(label: str, subjects: Collection[str]) -> bool:
    """Tells whether a label is one that no part would have, such as "Total", "Total FIT" or "Pump subtotal"."""
    if not _SUM_WORD.search(label):
        return bool(re.fullmatch(words.NEVER_A_PART, label))
    subject = letters(re.sub(rf"\(.*\)|\b(?:{words.SUM}|{words.THE_WHOLE}|for|of)\b", "", label))
    return subject in subjects or "subtotal" in letters(label)


def _is_a_label(cell: Value) -> bool:
    return letters(text_of(cell)) not in ("", "na")  # a dash or "n/a" only holds a place


def _number(cell: Value, mark: str | None) -> float:
    """Gives a cell's number if it is a plain one above 0, and otherwise 0."""
    with suppress(InputError):
        value = cell and read_cell(without_label(cell)[0], mark)
        return value if isinstance(value, int | float) and 0 < value < math.inf else 0
    return 0


def _rounding(number: float) -> float:
    places = int(Decimal(f"{number:.9g}").normalize().as_tuple().exponent)
    return min(0.51 * 10 ** min(places, 0), 1e-3 * number)


def _in_steps(numbers: list[float]) -> int:
    """Divides the largest of the numbers by the largest step that they are all multiples of."""
    exact = [Fraction(f"{number:.9g}") for number in numbers]
    scale = math.lcm(*(each.denominator for each in exact))
    return int(max(exact) * scale) // math.gcd(*(int(each * scale) for each in exact))


def _as_term(role: str, figure: float) -> float:
    """Puts a figure in the form that adds up along a series."""
    if role == "reliability":
        return -math.log(min(figure / 100 if figure > 1 else figure, 1))
    return 1 / figure if role == "mtbf" else figure


def _as_figure(role: str, total: float, like: float) -> float:
    """Undoes `_as_term`. A reliability is in percent if `like` is."""
    if role == "reliability":
        return math.exp(-total) * (100 if like > 1 else 1)
    return 1 / total if role == "mtbf" else total
