"""Quantities as people type them, and back. Both directions work on the project file's plain JSON forms."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from core.model.base import plain, quoted
from core.model.faults import InputError
from core.model.quantities import HOURS_PER_YEAR

_DECORATION = re.compile(r"^[$€£¥₹]\s*|\s*[$€£¥₹]$")
_NUMBER = re.compile(r"([+-]?)([0-9.,][0-9.,' ]*?)(e[+-]?[0-9]{1,3})?\s*(%?)")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:([.,' ])[0-9]{3})(?:\1[0-9]{3})*")
_RANGE = r"(?:between |from )?(.+?) ?(?:\.{2,3}|…|–| to | and | - ) ?(.+)"
_LONGEST = 200
_HOURS = r"(?:h|hrs?|hours?)"
_YEARS = r"(?:y|yrs?|years?)"
_PER = r" ?(?:/ ?|per )"


AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")  # such as 1,200, whose mark may part thousands or decimals


@dataclass(frozen=True)
class Notation:
    """`decimal_mark` settles the lone ambiguous form, such as 1,200, and is used in print."""

    decimal_mark: str = "."

    def parse_number(self, text: str) -> float:
        return float(self._decimal(_tidy(text)))

    def parse(self, text: str) -> Any:
        """Any quantity or reliability. Whether it suits its place is for the model to say."""
        tidy = _tidy(text)
        if _NUMBER.fullmatch(tidy) and ".." not in tidy:
            return plain(self.parse_number(text))
        for pattern, build in self._forms():
            if match := re.fullmatch(pattern, tidy):
                return plain(build(*match.groups()))
        return plain(self.parse_number(text))

    def format_number(self, number: float, grouped: bool = False) -> str:
        text = format(plain(float(number)), "," if grouped and abs(number) >= 10_000 else "")
        return re.sub(r"e([+-])0", r"e\1", text).replace(",", "\u202f").replace(".", self.decimal_mark)

    def format(self, raw: Any, time_unit: str = "h") -> str:
        """The text that `parse` reads back as exactly `raw`."""
        number = self.format_number
        if not isinstance(raw, dict):
            return number(raw, grouped=True)
        ((form, value),) = raw.items()
        match form:
            case "interval":
                return "..".join(map(number, value))
            case "uniform" | "choose":
                return f"{form} {'..'.join(map(number, value))}"
            case "normal":
                return " ± ".join(map(number, value))
            case "fuzzy":
                return f"({'; '.join(map(number, value))})"
            case "mtbf":
                return f"MTBF {number(value, grouped=True)} h"
            case "fit":
                return f"{number(value)} FIT"
            case "failure_rate":
                per_million = Decimal(repr(value)).scaleb(6)
                exact = Decimal(repr(float(per_million))) == per_million
                return f"{number(float(per_million))} FPMH" if exact else f"{number(value)} /h"
            case "weibull":
                times = [f"{number(value[key])} {time_unit}" for key in ("scale", "location") if key in value]
                return f"Weibull {number(value['shape'])}; {'; '.join(times)}"
            case _:
                return f"gamma {number(value['shape'])}; {number(value['rate'])} /h"

    def parse_hazard(self, text: str) -> Any:
        """Failures per year, or a Weibull life whose times are in years."""
        tidy = _tidy(text)
        if match := re.fullmatch(r"weibull ?\(?(.+?)\)?", tidy):
            return plain(self._weibull(match[1], lambda item: self._time(item, in_years=True)))
        return plain(self.parse_number(re.sub(rf"{_PER}{_YEARS}$", "", tidy)))

    def _forms(self) -> list[tuple[str, Callable[..., Any]]]:
        number = self.parse_number
        return [
            (r"weibull ?\(?(.+?)\)?", lambda items: self._weibull(items, self._time)),
            (r"(?:gamma|erlang) ?\(?(.+?)\)?", self._gamma),
            (rf"(choose|uniform) ?{_RANGE}", lambda form, low, high: {form: self._ends(low, high)}),
            (r"(?:fuzzy ?)?\((.+)\)", lambda items: {"fuzzy": [number(item) for item in _items(items)]}),
            (r"\[(.+)\]", lambda items: {"interval": [number(item) for item in _items(items)]}),
            (r"(.+?) ?(?:±|\+/?-) ?(.+)", self._normal),
            (r"mt[bt]f ?[:=]? ?(.+)", lambda time: {"mtbf": self._time(time)}),
            (r"(.+?) ?fpmh", lambda rate: {"failure_rate": float(self._decimal(rate).scaleb(-6))}),
            (r"(.+?) ?fits?", lambda rate: {"fit": number(rate)}),
            (rf"(.+?){_PER}{_HOURS}", lambda rate: {"failure_rate": number(rate)}),
            (rf"(.+?){_PER}{_YEARS}", lambda rate: {"failure_rate": number(rate) / HOURS_PER_YEAR}),
            (rf"([0-9.].*? ?(?:{_HOURS}|{_YEARS}))(?: mt[bt]f)?", lambda time: {"mtbf": self._time(time)}),
            (_RANGE, lambda low, high: {"interval": self._ends(low, high)}),
            (r"([0-9.,]+ ?%?)-([0-9.,]+ ?%?)", lambda low, high: {"interval": self._ends(low, high)}),
        ]

    def _ends(self, low: str, high: str) -> list[float]:
        shared_percent = "%" if high.endswith("%") and not low.endswith("%") else ""
        return [self.parse_number(low + shared_percent), self.parse_number(high)]

    def _normal(self, mean: str, deviation: str) -> Any:
        middle, spread = self._decimal(mean), self._decimal(deviation)
        if deviation.endswith("%") and not mean.endswith("%"):
            # Of a price, a percentage is a share of it. Of a reliability, it could be points as well.
            if abs(middle) <= 1:
                raise InputError("give the mean and the deviation in the same way, both in percent or neither")
            spread *= abs(middle)
        return {"normal": [float(middle), float(spread)]}

    def _time(self, text: str, in_years: bool = False) -> float:
        match = re.fullmatch(rf"(.*?) ?(?:({_HOURS})|({_YEARS}))?", text)
        assert match
        time = self._decimal(match[1])
        if in_years:
            return float(time / HOURS_PER_YEAR if match[2] else time)
        return float(time * HOURS_PER_YEAR if match[3] else time)

    def _weibull(self, text: str, time: Callable[[str], float]) -> Any:
        shape, *times = _items(text)
        if len(times) not in (1, 2):
            raise InputError("a Weibull life is written as: Weibull shape; scale, or shape; scale; location")
        stated = dict(zip(("scale", "location"), map(time, times), strict=False))
        return {"weibull": {"shape": self.parse_number(shape)} | stated}

    def _gamma(self, text: str) -> Any:
        items = _items(re.sub(rf"{_PER}{_HOURS}$", "", text))
        if len(items) != 2:
            raise InputError("a gamma life is written as: gamma shape; rate per hour")
        return {"gamma": dict(zip(("shape", "rate"), map(self.parse_number, items), strict=True))}

    def _decimal(self, text: str) -> Decimal:
        match = _NUMBER.fullmatch(_DECORATION.sub("", text))
        digits = match and self._without_separators(match[2].strip())
        if not match or not digits:
            raise InputError(f"{quoted(text)} is not a number")
        return Decimal(match[1] + digits + (match[3] or "")).scaleb(-2 if match[4] else 0)

    def _without_separators(self, digits: str) -> str | None:
        if _GROUPED.fullmatch(digits) and digits.count(self.decimal_mark) != 1:
            return re.sub(r"\D", "", digits)
        match = re.fullmatch(r"(.*?)(?:([.,])([0-9]*))?", digits)
        assert match
        whole, mark, fraction = match[1], match[2], match[3] or ""
        if mark and mark not in whole and _GROUPED.fullmatch(whole):
            whole = re.sub(r"\D", "", whole)
        return f"{whole}.{fraction}" if (whole + fraction).isdecimal() else None


def parse_flag(text: str) -> bool:
    if text.lower() not in ("yes", "y", "true", "x", "1", "no", "n", "false", "0"):
        raise InputError(f"must be yes or no, not {quoted(text)}")
    return text.lower() not in ("no", "n", "false", "0")


def _tidy(text: str) -> str:
    if len(text) > _LONGEST:
        raise InputError(f"{quoted(text)} is too long to be a value")
    return " ".join(text.lower().replace("−", "-").replace("’", "'").split())


def _items(text: str) -> list[str]:
    separator = ";" if ";" in text else ", " if ", " in text else ","
    return [item.strip() for item in text.split(separator)]
