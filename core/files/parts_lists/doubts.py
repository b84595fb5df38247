"""Columns that are left out, and look as if they would change the answer. Each is a question for the user."""

import re

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.columns import Fit, spaced
from core.files.parts_lists.headers import is_figure, text_of
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.rows import Row
from core.files.parts_lists.units import pack_size, plain_text
from core.model.base import quoted
from core.model.faults import InputError

_COUNT = re.compile(rf"([0-9]{{1,6}})(?:[.,]0+)? ?(?:x|{words.PIECES})?")
_A_FLAG = f"{words.YES}|{words.NO}|fit|fitted|"
_MOST_ON_DUTY = 20  # a larger duty is a percentage or a flow


def ask_about_columns(plan: Plan, rows: list[Row]) -> None:
    """Raises the first question that is open."""
    roles = plan.index_of.keys()
    for index, column in enumerate(plan.columns):
        if plan.is_exported or column.is_chosen or column.role not in ("", "unit", "notes"):
            continue
        header, texts = spaced(column.header), _texts(rows, index)
        if "resource:cost" in roles and "pack" not in roles and _is_a_pack(header, texts):
            raise plan.question(index, "does it say how many units each price is for?", "pack")
        if plan.infers_blocks and (role := _as_fitted_flag(header, texts)):
            raise plan.question(index, "does it mark parts that are not fitted, which would be left out?", role)
        if plan.infers_blocks and "demand" not in roles and not column.role:
            _ask_about_count(plan, index, texts - {"", "-", "—", "–"})


def _texts(rows: list[Row], index: int) -> set[str]:
    return set(map(plain_text, {text_of(row.cells[index]) for row in rows}))


def _matching(pattern: str, texts: set[str]) -> set[str]:
    return {text for text in texts if re.fullmatch(pattern, text)}


def _ask_about_count(plan: Plan, index: int, texts: set[str]) -> None:
    header = spaced(plan.columns[index].header)
    counts = {int(match[1]) for text in texts if (match := _COUNT.fullmatch(text))}
    if re.search(words.NO_QUANTITY, header) or texts == _matching("(?:19|20)[0-9]{2}", texts):
        return
    if "needed" not in plan.index_of:
        is_counted = counts - {1} and 2 * sum(map(is_figure, texts)) > len(texts)
        if is_counted and (re.search(words.A_QUANTITY, header) or (header == "duty" and max(counts) <= _MOST_ON_DUTY)):
            raise plan.question(index, "is it the number of units that are needed?", "needed")
    elif (needed := plan.column("needed")).fit != Fit.OWN and not needed.is_chosen:
        has_spares = _matching(words.REDUNDANT, texts) and re.search(words.LAYOUT, header)
        is_on_duty = re.search(words.ON_DUTY, header) and 0 not in counts
        is_a_share = (is_on_duty or re.search(words.ON_STANDBY, header)) and 0 < max(counts, default=0) <= _MOST_ON_DUTY
        if has_spares or is_a_share:
            question = f'it suggests that not all of "{needed.header}" must work. Which column is the number needed?'
            raise plan.question(index, question, "needed", "HEADER")


def _is_a_pack(header: str, texts: set[str]) -> bool:
    if re.fullmatch(words.PACK, header):
        # The electrical trade prices by C, a hundred, and by M, a thousand.
        return any(pack_size(text) not in (None, 1) or text in ("c", "m") for text in texts)
    is_of_units = re.fullmatch(words.SOLD_BY, header)
    return bool(is_of_units) and any(pack_size(text) not in (None, 1) for text in texts if not text.isdigit())


def _as_fitted_flag(header: str, texts: set[str]) -> str:
    """Gives the role that would leave some rows out, if the header or the cells suggest one."""
    says_so = _matching(words.UNFITTED, texts)
    if re.fullmatch(words.FITTED, header):
        return "fitted" if says_so or (texts == _matching(_A_FLAG, texts) and _marks("fitted", texts)) else ""
    return (
        "unfitted"
        if says_so or (re.fullmatch(words.UNFITTED, header) and texts - _matching(f"{words.NO}|", texts))
        else ""
    )


def _marks(role: str, texts: set[str]) -> set[str]:
    """Gives the texts that mark a part as not fitted. Where a column only ticks what is fitted, a blank does."""
    if role == "unfitted":
        return _matching(f"{words.YES}|{words.UNFITTED}", texts)
    only_ticks = _matching(f"{words.YES}|fit|fitted", texts)
    return _matching(f"{words.NO}|{words.UNFITTED}", texts) or (texts & {""} if only_ticks else set())


def mark_unfitted(plan: Plan, rows: list[Row]) -> None:
    """Leaves out the rows that have a quantity of 0, and those that a column marks as not fitted."""
    rows = [row for row in rows if not row.left_out]
    for role, index in plan.index_of.items():
        if role not in ("needed", "fitted", "unfitted"):
            continue
        texts = _texts(rows, index)
        marks = _matching("0+(?:[.,]0*)?", texts) if role == "needed" else _marks(role, texts)
        is_a_flag = role != "needed" and re.fullmatch(f"{words.FITTED}|{words.UNFITTED}", spaced(plan.name_of(index)))
        for row in rows:
            if (text := plain_text(text_of(row.cells[index]))) in marks:
                row.left_out = "having a quantity of 0" if role == "needed" else "not fitted"
            elif is_a_flag and not re.fullmatch(_A_FLAG, text):
                raise InputError(plan.fault(row.number, role, f"must be yes or no, not {quoted(text)}"))
