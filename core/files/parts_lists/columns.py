"""What one header says: the column's role, its unit, and whatever else stands in it."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import IntEnum
from functools import lru_cache

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.units import ONE, Stated, is_amount, plain_text, read_unit
from core.files.parts_lists.vocabulary import UNITS
from core.model.project import StudyName

_BRACKET = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_WORD = re.compile(r"[^\W_]+|#")
_JOIN = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})|_")
_SPEAKS_OF_A_UNIT = re.compile(rf"(?i)[0-9%/]|\b(?:per|thousands|millions|{'|'.join(words.MULTIPLES)})\b")
_WITH_EXTRA_WORDS = (*words.LIFE_ROLES, *words.TIME_ROLES, "shape", "needed", "resource:cost", "resource:weight")
_SYMBOLS = ("mtbf", "mttf", "mttr", "mdt", "η", "eta", "θ", "r", "rt")
_RATE_SYMBOLS = ("λ", "λp", "lambda", "fr", "failurerate")
_WEAK_NAMES = {"n", "pcs", "installed", "fr", "failures", "repair", "lead", "count", "units", "scale", "shape"}


class Fit(IntEnum):
    """How well a header suits its role. Of two columns for one role, the lower wins."""

    OWN = 0
    EACH = 1
    PLAIN = 2
    EXTRA_WORDS = 3
    UNKNOWN_WORDS = 4
    WHOLE_ROW = 5


@dataclass(frozen=True)
class Column:
    """A column of a parts list, and how it is to be read. One with no role is left out.

    A resource's role is "resource:NAME", and that of a formula's data "data:NAME". In a column of units, `unit` is
    the role of the column that it serves, if the user has named that.
    """

    header: str
    role: str = ""
    unit: str = ""  # a key of UNITS where the role has some and the unit is known, and otherwise as it was written
    factor: Decimal = ONE
    fit: Fit = Fit.PLAIN
    rank: int = 0  # of its name among the role's
    lost_role: str = ""  # which a better column took
    is_chosen: bool = False  # by the user, so that it raises no question
    is_unit_chosen: bool = False

    def left_out(self) -> "Column":
        return Column(self.header, lost_role=self.role or self.lost_role)


Names = Mapping[str, list[tuple[str, int]]]  # by a header's letters: its roles, each with its rank


@lru_cache(maxsize=4096)
def letters(text: str) -> str:
    return "".join(_WORD.findall(plain_text(text)))


def spaced(header: str) -> str:
    """Gives a header's words in lower case, with one space between them."""
    return " ".join(_WORD.findall(plain_text(_JOIN.sub(" ", header))))


def subject_of_units(header: str) -> str | None:
    """Gives what a header such as "MTBF unit" or "Unit of MTBF" would hold the units of."""
    outside, brackets = _split(header)
    if match := re.fullmatch("(?:units?|uom) (?:of|for) (.+)|(.+) (?:units?|currency|uom)", spaced(outside)):
        subject = match[1] or match[2]
        return None if subject in ("time", "measure") or re.search(words.PER_UNIT, header.lower()) else subject
    return next(iter(brackets), None) if letters(outside) in ("unit", "units", "uom") else None


@lru_cache
def known_names(study: StudyName) -> Names:
    names: dict[str, list[tuple[str, int]]] = {}
    lists = {role: text for role, (_, text) in words.ROLES[study].items()}
    for role, text in (lists | {f"resource:{name}": text for name, text in words.RESOURCES.items()}).items():
        for rank, name in enumerate(text.split(", ") if text else ()):
            names.setdefault(letters(name), []).append((role, rank))
    return names


def readings(header: str, names: Names) -> list[Column]:
    """Lists what a header could mean, the likeliest first."""
    if own := re.fullmatch(r"(Resource|Data): (.+?)(?: \[(.*)\])?", header):
        return [Column(header, f"{own[1].lower()}:{own[2]}", own[3] or "", fit=Fit.OWN)]
    outside, brackets = _split(header)
    if "needed" in names and re.fullmatch(words.DUTY_COUNT, spaced(header)):
        return [Column(header, "needed", fit=Fit.OWN)]
    subject = subject_of_units(header)
    if subject and letters(subject) in (*names, "rate") and letters(header) not in names:
        return [Column(header, "unit")]
    found = []
    is_base = _without(words.BEFORE_FACTORS, outside)[1]
    for name, before, after in _spans(outside):
        rest = f"{before} {after}".strip(" ,:*.")
        for role, rank in names.get(letters(name), ()):
            may_have_more = role in _WITH_EXTRA_WORDS and letters(name) not in _WEAK_NAMES
            if not rest or may_have_more or (not before and _stated(role, rest)):
                column = _qualified(Column(header, role, rank=rank + 50 * is_base), plain_text(name), rest, brackets)
                if column and (column.fit != Fit.UNKNOWN_WORDS or role in UNITS):
                    found.append(column)
        if found:
            break
    return found


def as_role(header: str, role: str, unit: str, names: Names) -> Column:
    """Reads a header in the role and the unit that the user gave. Its own unit and factor still count."""
    column = next((each for each in readings(header, names) if each.role == role), None)
    if column is None:
        outside, brackets = _split(header)
        tails = (outside[word.start() :] for word in re.finditer(r"(?<=[ ,])\S|[/%]", outside))
        tail = next((each for each in tails if _stated(role, each)), "")
        column = _qualified(Column(header, role), "", tail, brackets) or Column(header, role)
    if role not in UNITS and not is_amount(role):
        return Column(header, role, unit if role == "unit" else "")
    stated = read_unit(role, unit) or Stated(unit)
    if not unit or column.unit == stated.unit:
        return column
    # A header's "x 10^-6" and the user's "per million hours" say the same thing, and must not both be applied.
    is_rate = "fpmh" in UNITS.get(role, ()) and stated.unit in UNITS[role]
    is_said_twice = column.factor == (1 / UNITS[role][stated.unit].size if is_rate else stated.factor)
    factor = stated.factor * (ONE if is_said_twice or (column.unit and role in UNITS) else column.factor)
    return replace(column, unit=stated.unit, factor=factor, is_unit_chosen=True)


def _split(header: str) -> tuple[str, list[str]]:
    header = re.sub("[\uff08\uff09\uff3b\uff3d]", lambda wide: unicodedata.normalize("NFKC", wide[0]), header)
    header = re.sub(r"\^\(([-+−]?\d+)\)", r"^\1", header)
    brackets = []
    while inner := _BRACKET.search(header):
        brackets.append(inner[1].strip())
        header = f"{header[: inner.start()]} {header[inner.end() :]}"
    return " ".join(_JOIN.sub(" ", header).split()), [each for each in brackets if each]


def _spans(text: str) -> Iterator[tuple[str, str, str]]:
    """Gives each run of words, the longest first, with what stands before and after it."""
    found = list(_WORD.finditer(text))[:12]
    for length in range(len(found), 0, -1):
        for first, last in zip(found, found[length - 1 :], strict=False):
            yield text[first.start() : last.end()], text[: first.start()].strip(), text[last.end() :].strip()


def _stated(role: str, text: str) -> Stated | None:
    """Reads a unit that stands outside brackets, where an amount's must be a well-known one."""
    text = re.sub(r"^(?:in |[, ]+)", "", text)
    stated = read_unit(role, text)
    is_known = stated and (role in UNITS or re.fullmatch(f"{words.AMOUNT_UNITS}|", plain_text(stated.unit)))
    return stated if is_known and text else None


def _without(pattern: str, text: str) -> tuple[str, bool]:
    """Takes the words that match out of a text, and tells whether there were any."""
    rest, count = re.subn(rf"(?i)(?:(?<![^\W_])|(?=[/@]))(?:{pattern})(?![^\W_])\.?", " ", text)
    return " ".join(rest.split()).strip(" ,;:") if count else text, bool(count)


def _qualified(column: Column, name: str, rest: str, brackets: list[str]) -> Column | None:
    """Completes a column with the unit, the factor and the fit that the words beside its name give it.

    `rest` is what stands outside brackets. Gives None if the words make it another thing, as in "MTBF target".
    """
    role = column.role
    if role not in UNITS and not is_amount(role):
        return _unitless(column, rest, brackets)
    is_rate = "fpmh" in UNITS.get(role, ())
    adds_up = is_rate or is_amount(role)
    stated, unknown, fit = list[Stated](), "", Fit.EXTRA_WORDS if rest else Fit.PLAIN
    implied = "fit" if role == "fit" else words.IMPLIED_UNITS.get(name, "")
    is_share_of_year = is_rate and bool(re.search(words.A_SHARE_OF_A_YEAR, plain_text(column.header)))
    for index, text in enumerate([rest, *brackets]):
        text, is_each = _without(words.EACH, text)
        text, is_total = _without(words.WHOLE_ROW, text)
        if is_total and name and not adds_up:
            return None
        fit = Fit.WHOLE_ROW if is_total and adds_up else Fit.EACH if is_each else fit
        if is_rate:
            text, is_yearly = _without(f"{words.A_YEAR}|{words.A_SHARE_OF_A_YEAR}", text)
            implied = implied or ("year" if is_yearly and not is_share_of_year else "")
            if (is_share_of_year or implied == "year") and (share := read_unit("reliability", text)):
                text = "percent_year" if share.unit == "percent" else "year"
        read = read_unit if index else _stated
        bare = _without(words.NO_MATTER, text)[0]
        if not bare.strip("-") or letters(bare) in (_RATE_SYMBOLS if is_rate else _SYMBOLS):
            continue
        forms = (text, bare) if role in UNITS else (text if index else bare,)
        if unit := next(filter(None, (read(role, form) for form in forms)), None):
            stated.append(unit)
        elif name and _without(words.SOMETHING_ELSE, bare)[1]:
            return None
        elif index or _SPEAKS_OF_A_UNIT.search(bare):
            unknown = text
        else:
            stated += filter(None, (_stated(role, word) for word in bare.split()))
            fit, unknown = max(fit, Fit.UNKNOWN_WORDS), unknown or f"?{bare}"
    units = {each.unit for each in stated if each.unit}
    factors = [each.factor for each in stated if each.factor != 1]
    column = replace(column, factor=factors[0] if factors else ONE, fit=fit)
    if is_amount(role):
        return None if unknown or "%" in units else replace(column, unit=", ".join(sorted(units)))
    units = units or {implied} - {""}
    if len(units) > 1 or len(factors) > 1 or (implied in ("fit", "fpmh") and units != {implied}):
        unknown = ", ".join(filter(None, [rest, *brackets]))
    if unknown and not (unknown[0] == "?" and units):  # a stray word beside a stated unit is no unit itself
        return replace(column, unit=f"{unknown.lstrip('?')} ", factor=ONE, fit=max(fit, Fit.UNKNOWN_WORDS))
    return replace(column, unit=next(iter(units), ""))


def _unitless(column: Column, rest: str, brackets: list[str]) -> Column | None:
    harmless = f"{words.PIECES}|{words.NO_MATTER}|{words.EACH}|total|ext|extended|β|beta|shape"
    outside, *inside = (_without(harmless, each)[0].strip("-") for each in (rest, *brackets))
    if outside or (any(inside) and column.role in words.COUNT_ROLES and column.role != "needed"):
        return None
    unit = ", ".join(filter(None, inside)) if column.role in ("needed", *words.FACTOR_ROLES) else ""
    is_total = column.role == "needed" and _without("total|ext|extended", column.header)[1]
    return replace(column, unit=unit, fit=Fit.WHOLE_ROW if is_total else Fit.EXTRA_WORDS if rest else Fit.PLAIN)
