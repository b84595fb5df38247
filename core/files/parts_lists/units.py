"""The unit and the factor that a header, a cell's format or a column of units states."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.vocabulary import UNITS
from core.model.notation import in_plain_digits

ONE = Decimal(1)
_MULTIPLE = (
    rf"10 ?\^ ?[-+]?\d\d?|10-\d\d?|(?:10?)?e[-+]?\d\d?|10{{0,2}}(?:[,.' ]?000)*|'?(?:{'|'.join(words.MULTIPLES)})s?"
)
_FACTOR = rf"(?:[x*] ?)?(?P<factor>{_MULTIPLE})(?: of)? ?"
_TIME = "|".join(f"(?P<{key}>{pattern})" for key, pattern in words.TIME_WORDS.items())
_FAILURES = "(?:f|fails?|failures?|faults?|events?|1)"
_PER = rf"(?:(?:per|/|{words.A_BOX})(?: of)?)?"
_PACK = re.compile(rf"{_PER} ?([1-9][0-9]{{0,5}}(?:[,.' ]000)?) ?{_PER} ?(?:{words.PIECES}|{words.A_BOX})?")


class Stated(NamedTuple):
    unit: str = ""  # a key of UNITS, or an amount's own
    factor: Decimal = ONE


def is_amount(role: str) -> bool:
    """Tells whether a role has a unit of the user's own, which is compared and never converted."""
    return ":" in role or role in words.AMOUNT_ROLES


def same_unit(first: str, second: str) -> bool:
    """Tells whether two spellings name one unit. Letter case counts only between milli and mega."""
    names = {words.SAME_UNIT.get(each.lower(), each.lower()) for each in (first, second)}
    return len(names) == 1 and not any({first, second} == {f"m{each}", f"M{each}"} for each in ("W", "VA", "Wh"))


def unit_title(role: str, stated: Stated) -> str:
    """Words a unit, as in "years" or "× 1,000 hours"."""
    known = UNITS.get(role, {}).get(stated.unit or "fraction")
    title = known.title if known else stated.unit
    return title if stated.factor == 1 else f"× {stated.factor.normalize():,f} {title}".rstrip()


def plain_text(text: str) -> str:
    lowered = unicodedata.normalize("NFKC", in_plain_digits(text)).lower().replace("×", "x")
    return " ".join(lowered.replace("**", "^").split())


@lru_cache(maxsize=4000)
def read_unit(role: str, text: str) -> Stated | None:
    """Reads a unit and its factor, or gives None if this role cannot have it."""
    if text in UNITS.get(role, ()):
        return Stated(text)
    written = plain_text(text).rstrip(".")
    if role not in UNITS:
        return _amount(written, text) if is_amount(role) else None
    if "percent" in UNITS[role]:
        return next((Stated(key) for key, form in words.SHARE_WORDS.items() if re.fullmatch(form, written)), None)
    is_rate = "fpmh" in UNITS[role]
    read = _rate if is_rate else _time
    if stated := read(written):
        return stated
    if (match := re.fullmatch(_FACTOR, written)) and written not in ("m", "ms", "ks"):
        return _times(Stated(), match["factor"], is_rate)
    match = re.fullmatch(rf"(?P<unit>.+?),? ?[x*] ?(?P<factor>{_MULTIPLE})", written)
    return _times(stated, match["factor"], is_rate) if match and (stated := read(match["unit"])) else None


def is_a_unit(text: str) -> bool:
    """Tells whether the text is a unit of any role."""
    known = re.fullmatch(f"{words.AMOUNT_UNITS}|{words.PIECES}|-|°[cf]", plain_text(text))
    return bool(known) or any(read_unit(role, text) for role in ("mtbf", "rate", "reliability"))


def pack_size(text: str) -> int | None:
    """Reads a number of units from such as "100", "per 100", "box of 10" or "each"."""
    if match := _PACK.fullmatch(plain_text(text)):
        return int(re.sub(r"\D", "", match[1]))
    return 1 if re.fullmatch(words.PIECES, plain_text(text)) else None


def _times(stated: Stated, multiple: str | None, is_rate: bool) -> Stated | None:
    factor = _number(multiple)
    # A rate "x 10^6" is as often one that was multiplied by a million as one that is to be.
    if is_rate and factor >= 10**5:
        return None
    return Stated(stated.unit, stated.factor * factor)


def _number(multiple: str | None) -> Decimal:
    if not multiple:
        return ONE
    if (word := multiple.strip("'s")) in words.MULTIPLES:
        return ONE.scaleb(words.MULTIPLES[word])
    if power := re.search(r"(?:[\^e] ?|(?=-))([-+]?\d+)$", multiple):
        return ONE.scaleb(int(power[1]))  # "10E-6" is meant as 1E-6
    return Decimal(re.sub(r"\D", "", multiple))


def _time_key(match: re.Match[str]) -> str:
    return next(key for key in words.TIME_WORDS if match[key])


def _time(written: str) -> Stated | None:
    match = re.fullmatch(f"(?:{_FACTOR})??(?:{_TIME})", written)
    return match and Stated(_time_key(match), _number(match["factor"]))


def _rate(written: str) -> Stated | None:
    for key, form in words.RATE_WORDS.items():
        if match := re.fullmatch(f"(?:{_FACTOR})??(?:{form})", written):
            return _times(Stated(key), match["factor"], True)
    per = rf"(?P<percent>%|percent)? ?{_FAILURES}? ?(?:/|per|a|in) ?(?:(?P<count>{_MULTIPLE}) ?)??(?:{_TIME})"
    match = re.fullmatch(f"(?:{_FACTOR})??{per}", written)
    if match is None:
        inverse = re.fullmatch(rf"(?:{_FACTOR})??(?:{_TIME}) ?\^?-1", written)
        return inverse and _times(Stated(_time_key(inverse)), inverse["factor"], True)
    count = _number(match["count"])
    stated = _times(Stated(), match["factor"], True)
    if stated is None or count < 1 or _time_key(match) == "minute":
        return None
    hours = UNITS["rate"][_time_key(match)].size * count * (100 if match["percent"] else 1) / stated.factor
    named = (Stated(key) for key, unit in UNITS["rate"].items() if unit.size == hours)
    return next(named, Stated(_time_key(match), UNITS["rate"][_time_key(match)].size / hours))


def _amount(written: str, text: str) -> Stated:
    """Reads an amount's unit, and a factor in figures or in words. The k of k€ is part of the unit."""
    if pack := re.fullmatch(rf"(?:({words.MONEY}) ?)?(?:per|/) ?(10+|1[,.' ]000) ?(?:{words.PIECES})?", written):
        return Stated(text[: len(pack[1] or "")], 1 / _number(pack[2]))
    multiple = r"10 ?\^ ?[-+]?\d\d?|1e[-+]?\d\d?|1(?:[,.' ]?000)+|'?000s?|thousands?|millions?|mio|(?<=[x*])100?"
    match = re.search(rf"(?:[x*] ?)?(?<![0-9/])({multiple})(?: of)?(?![0-9])", written)
    if match is None or re.search("/|per", written):
        return Stated(text)
    rest = (written[: match.start()] + written[match.end() :]).strip(" ,")
    return Stated(text[at : at + len(rest)] if (at := text.lower().find(rest)) >= 0 else rest, _number(match[1]))
