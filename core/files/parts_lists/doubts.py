"""Columns that are left out, and look as if they would change the answer. Each is a question for the user."""

import re
from collections.abc import Sequence

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.columns import Column, Fit, spaced
from core.files.parts_lists.headers import is_figure, text_of
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.rows import Row
from core.files.parts_lists.units import plain_text
from core.files.parts_lists.vocabulary import ROLES
from core.model.base import quoted
from core.model.faults import InputError
from core.model.notation import parse_flag

_COUNT = re.compile(rf"([0-9]{{1,6}})(?:[.,]0+)? ?(?:x|{words.PIECES})?")
_PER = rf"(?:(?:per|/|{words.A_BOX})(?: of)?)?"
_PACK = re.compile(rf"{_PER} ?([1-9][0-9]{{0,5}}(?:[,.' ]000)?) ?{_PER} ?(?:{words.PIECES}|{words.A_BOX})?")
_MOST_ON_DUTY = 20  # a larger duty is a percentage or a flow
_YEAR = re.compile("(?:19|20)[0-9]{2}")


def ask_about_columns(plan: Plan, rows: list[Row]) -> None:
    """Raises the first question that is open."""
    roles = plan.index_of.keys()
    for index, column in enumerate(plan.columns):
        if plan.is_exported or column.is_chosen or column.role not in ("", "unit", "notes"):
            continue
        header = spaced(column.header)
        texts = [plain_text(text_of(row.cells[index])) for row in rows]
        if "resource:cost" in roles and "pack" not in roles and _is_a_pack(header, set(texts)):
            question = "does it say how many units each price is for?"
            raise plan.question(index, question, "pack")
        if "needed" not in ROLES[plan.study]:
            continue
        if role := _as_fitted_flag(header, texts):
            question = "does it mark parts that are not fitted, which would be left out?"
            raise plan.question(index, question, role)
        if "demand" not in roles and not column.role:
            _ask_about_count(plan, index, set(texts) - {"", "-", "—", "–"})


def _ask_about_count(plan: Plan, index: int, texts: set[str]) -> None:
    header = spaced(plan.columns[index].header)
    counts = {int(match[1]) for text in texts if (match := _COUNT.fullmatch(text))}
    if re.search(words.NO_QUANTITY, header) or all(map(_YEAR.fullmatch, texts)):
        return
    if "needed" not in plan.index_of:
        is_counted = counts - {1} and 2 * sum(map(is_figure, texts)) > len(texts)
        if is_counted and (re.search(words.A_QUANTITY, header) or (header == "duty" and max(counts) <= _MOST_ON_DUTY)):
            raise plan.question(index, "is it the number of units that are needed?", "needed")
    elif (needed := plan.columns[plan.index_of["needed"]]).fit != Fit.OWN and not needed.is_chosen:
        has_spares = any(re.fullmatch(words.REDUNDANT, text) for text in texts) and re.search(words.LAYOUT, header)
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


def pack_size(text: str) -> int | None:
    """Of such as "100", "per 100", "box of 10" or "each"."""
    text = plain_text(text)
    if re.fullmatch(words.PIECES, text):
        return 1
    match = _PACK.fullmatch(text)
    return int(re.sub(r"\D", "", match[1])) if match else None


def _as_fitted_flag(header: str, texts: list[str]) -> str:
    """The role that would leave some rows out, if the header or the cells suggest one."""
    says_so = any(re.fullmatch(words.UNFITTED, text) for text in set(texts))
    flags = {_flag(text) for text in set(texts) if text}
    if re.fullmatch(words.FITTED, header):
        return "fitted" if says_so or (None not in flags and any(_are_out("fitted", texts))) else ""
    return "unfitted" if says_so or (re.fullmatch(words.UNFITTED, header) and flags - {False}) else ""


def mark_unfitted(plan: Plan, rows: list[Row]) -> None:
    """By a quantity of 0, or by a column that says which parts are fitted."""
    rows = [row for row in rows if not row.left_out and not plan.is_exported]
    if (index := plan.index_of.get("needed")) is not None:
        for row in rows:
            if re.fullmatch(r"0+(?:[.,]0*)?", text_of(row.cells[index])):
                row.left_out = "having a quantity of 0"
    for role, index in plan.index_of.items():
        if role in ("fitted", "unfitted"):
            texts = [plain_text(text_of(row.cells[index])) for row in rows]
            for row, text, is_out in zip(rows, texts, _are_out(role, texts), strict=True):
                if is_out:
                    row.left_out = "not fitted"
                elif text and _flag(text) is None and _is_flag_header(plan.columns[index]):
                    raise InputError(plan.fault(row.number, index, f"must be yes or no, not {quoted(text)}"))


def _is_flag_header(column: Column) -> bool:
    return bool(re.fullmatch(f"{words.FITTED}|{words.UNFITTED}", spaced(column.header)))


def _are_out(role: str, texts: Sequence[str]) -> list[bool]:
    """Where a column only ticks what is fitted, a blank is a no."""
    flags = [False if re.fullmatch(words.UNFITTED, text) and role == "fitted" else _flag(text) for text in texts]
    if role == "unfitted":
        return [bool(flag or re.fullmatch(words.UNFITTED, text)) for flag, text in zip(flags, texts, strict=True)]
    only_ticks = True in flags and False not in flags
    return [flag is False or (only_ticks and not text) for flag, text in zip(flags, texts, strict=True)]


def _flag(text: str) -> bool | None:
    try:
        return text in ("✓", "✔", "fit", "fitted") or (text != "-" and parse_flag(text))
    except InputError:
        return None
