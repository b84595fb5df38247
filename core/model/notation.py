"""Quantities as people type them, and back. Both directions work on the project file's plain JSON forms."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

from core.model.base import plain, quoted
from core.model.faults import InputError
from core.model.quantities import HOURS_PER_YEAR, points_of
from core.model.units import ANY_TIME_UNIT, TIME_UNITS, TimeUnit, split_time_unit

_DECORATION = re.compile(r"^[$€£¥₹]\s*|\s*[$€£¥₹]$")
_NUMBER = re.compile(r"([+-]?)([0-9.,][0-9.,' ]*?)(e[+-]?[0-9]{1,3})?\s*(%?)")
# In thousands, or in India's lakhs and crores.
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
# Other scripts' minus, marks and percent sign, and the marks of direction that stand among them.
_SIGNS = str.maketrans("−’\u066b\u066c\u060c\u2e41\u066a", "-'.'''%", "\u061c\u200e\u200f")
_TIMES_TEN = re.compile(
    r"(?<=[0-9]) ?(?:[x×*·⋅] ?10 ?(?:\^|\*\*)|\u0435|\U0001e92b|\u0627\u0633|\u0623\u0633) ?(?=[-+]?[0-9])"
)
_RANGE = r"(?:between |from )?(.+?) ?(?:\.{2,3}|…|–| to | and | - ) ?(.+)"
_MULTIPLIER = r"(?<=[0-9])([kKM])(?![^\W\d])"  # a small m is as likely to be minutes, metres or milli
_BARE = r"(?<![0-9.,a-zA-Z+-])([0-9]+(?:[.,][0-9]+)?)"
_LONGEST = 200
_HOUR, _YEAR = TIME_UNITS["hour"], TIME_UNITS["year"]
_HOURS, _YEARS = _HOUR.pattern, _YEAR.pattern
_PER = r" ?(?:/ ?|per )"
_FAILURES_PER = rf"(?: ?failures?)?{_PER}"


AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")  # such as 1,200, whose mark may part thousands or decimals


@dataclass(frozen=True)
class Notation:
    """Reads and prints quantities with a locale's marks. In reading, they only settle a form such as 1,200."""

    decimal_mark: str = "."
    group_mark: str = ""

    def marked(self, number: str) -> str:
        """Replaces the point and the commas in a number that Python has formatted with this notation's marks."""
        return number.translate({ord("."): self.decimal_mark, ord(","): self.group_mark})

    def parse_number(self, text: str) -> float:
        return float(self._decimal(_tidy(text)))

    def parse(self, text: str) -> Any:
        """Reads any quantity or reliability as plain data. Whether it suits its place is for the model to say."""
        tidy = _tidy(text)
        if _NUMBER.fullmatch(tidy) and ".." not in tidy:
            return plain(self.parse_number(text))
        for pattern, build in self._forms():
            if match := re.fullmatch(pattern, tidy):
                return plain(build(*match.groups()))
        return plain(self.parse_number(text))

    def parse_amount(self, text: str) -> Any:
        """Reads a quantity that cannot be a percentage, such as money, a weight or a count."""
        refuse_percentage(text)
        return self.parse(text)

    def format_number(self, number: float, grouped: bool = False) -> str:
        return self.marked(format(plain(float(number)), "," if grouped else "").replace("e-0", "e-"))

    def format(self, raw: Any, time_unit: str = "h") -> str:
        """Gives the text that `parse` reads back as exactly `raw`."""
        number = partial(self.format_number, grouped=True)
        if not isinstance(raw, dict):
            return number(raw)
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
                return f"MTBF {self.format(value)} h"
            case "fit":
                return f"{self._mapped(value, Decimal(1))} FIT"
            case "failure_rate":
                per_million = self._mapped(value, Decimal(10**6))
                exact = f"{per_million} FPMH" if per_million else f"{self._mapped(value, Decimal(1))} /h"
                # One that was given per year has endless digits in any other unit.
                points = [float(f"{point * HOURS_PER_YEAR:.10g}") for point in points_of(value)]
                yearly = f"{self.format({next(iter(value)): points} if isinstance(value, dict) else points[0])} /year"
                return yearly if len(yearly) < len(exact) - 6 and self.parse(yearly) == raw else exact
            case "lognormal":
                return f"lognormal {number(value['median'])} h; {number(value['sigma'])}"
            case "weibull":
                times = [f"{number(value[key])} {time_unit}" for key in ("scale", "location") if key in value]
                return f"Weibull {number(value['shape'])}; {'; '.join(times)}"
            case _:
                return f"gamma {number(value['shape'])}; {number(value['rate'])} /h"

    def parse_time(self, text: str, unit: TimeUnit = _HOUR) -> Any:
        """Reads a time as hours: a number, a range or a fuzzy number. `unit` is for text that states none."""
        text, stated = split_time_unit(_tidy(text))
        return plain(self._bounded(text, lambda each: self._hours(each, stated or unit)))

    def parse_wait(self, text: str, unit: TimeUnit = _HOUR) -> Any:
        """Reads a repair time or a lead time, and refuses 3M, which would hardly be three million hours."""
        if "M" in re.findall(_MULTIPLIER, text):
            raise InputError(f"{quoted(text)} is not clear: write the unit out, as in 3 months or 30 min")
        return self.parse_time(text, unit)

    def format_time(self, raw: Any) -> str:
        """Formats a time in the largest usual unit that leaves whole numbers."""
        points = points_of(raw)
        for name in ("week", "day", "hour", "minute"):
            unit = TIME_UNITS[name]
            amounts = [round(point * 60 / unit.minutes) for point in points]
            is_exact = [float(unit.in_hours(Decimal(amount))) for amount in amounts] == points
            is_usual = max(points) < 1 if name == "minute" else name == "hour" or max(amounts) > 1
            if is_exact and is_usual:
                text = self.format({next(iter(raw)): amounts} if isinstance(raw, dict) else amounts[0])
                return f"{text} {({'hour': 'h', 'minute': 'min'}).get(name, unit.title)}"
        return f"{self.format(raw)} h"

    def parse_availability(self, text: str) -> float:
        """Reads an availability, given as a share or as the downtime a year that it allows."""
        match = re.fullmatch(rf"(.+?)(?:{_PER}| a )(?:{_YEARS}|a|annum)", _tidy(text))
        if match is None:
            return self.parse_number(text)
        amount, unit = split_time_unit(match[1])
        if unit is None:
            raise InputError("give the downtime its unit, as in 53 min/year or 4 h/year")
        return float(1 - unit.in_hours(self._decimal(amount)) / HOURS_PER_YEAR)

    def format_availability(self, share: float) -> str:
        """Formats an availability in percent, or as a downtime a year if its many digits show that it was one."""
        percent = self.format_percent(share)
        downtimes = (
            f"{self.format_number(float(f'{(1 - share) * HOURS_PER_YEAR * times:.6g}'))} {unit}/year"
            for unit, times in (("min", 60), ("h", 1))
        )
        exact = [text for text in downtimes if self.parse_availability(text) == share] if len(percent) > 12 else []
        return min(exact, key=len, default=percent)

    def format_percent(self, share: float) -> str:
        return f"{Decimal(repr(share)).scaleb(2).normalize():f}%".replace(".", self.decimal_mark)

    def parse_hazard(self, text: str) -> Any:
        """Reads a number of failures a year, or a Weibull life whose times are in years."""
        tidy = _tidy(text)
        if match := re.fullmatch(r"weibull ?\(?(.+?)\)?", tidy):
            return plain(self._weibull(match[1], lambda item: self._time(item, in_years=True)))
        return plain(self.parse_number(re.sub(rf"{_FAILURES_PER}{_YEARS}$", "", tidy)))

    def _forms(self) -> list[tuple[str, Callable[..., Any]]]:
        number = self.parse_number
        return [
            (r"weibull ?\(?(.+?)\)?", lambda items: self._weibull(items, self._time)),
            (r"(?:gamma|erlang) ?\(?(.+?)\)?", self._gamma),
            (r"log-?normal ?\(?(.+?)\)?", self._lognormal),
            (rf"(choose|uniform) ?{_RANGE}", lambda form, low, high: {form: self._ends(low, high, number)}),
            (r"mt[bt]f ?[:=]? ?(.+)", lambda time: {"mtbf": self.parse_time(time)}),
            (r"(.+?) ?fpmh", lambda rate: {"failure_rate": self._rate(rate, 10**6)}),
            (r"(.+?) ?fits?", lambda rate: {"fit": self._rate(rate, 1)}),
            (rf"(.+?){_FAILURES_PER}{_HOURS}", lambda rate: {"failure_rate": self._rate(rate, 1)}),
            (rf"(.+?){_FAILURES_PER}{_YEARS}", lambda rate: {"failure_rate": self._rate(rate, HOURS_PER_YEAR)}),
            (rf"([0-9.(\[].*? ?{ANY_TIME_UNIT})(?: mt[bt]f)?", lambda time: {"mtbf": self.parse_time(time)}),
            (r"1 - ([0-9.,]+e-[0-9]+)", lambda rest: float(1 - self._decimal(rest))),
            (r"(.+?) ?(?:±|\+/?-) ?(.+)", self._normal),
            (r"(.+)", lambda text: self._bounded(text, number)),
        ]

    def _bounded(self, text: str, read: Callable[[str], float]) -> Any:
        """Reads a number, a range or a fuzzy number, with `read` for each point, and refuses a random quantity."""
        if match := re.fullmatch(r"(?:fuzzy ?)?\((.+)\)", text):
            return {"fuzzy": [read(item) for item in _items(match[1])]}
        if match := re.fullmatch(r"\[(.+)\]", text):
            return {"interval": [read(item) for item in _items(match[1])]}
        with_hyphen = r"([0-9.,]+(?:e[36])? ?%?)-([0-9.,]+(?:e[36])? ?%?)"
        if match := re.fullmatch(_RANGE, text) or re.fullmatch(with_hyphen, text):
            return {"interval": self._ends(match[1], match[2], read)}
        if re.search(r"±|\+/?-", text):
            raise InputError(f"{quoted(text)} cannot be random here: give a range, such as 4..8")
        return read(text)

    def _ends(self, low: str, high: str, read: Callable[[str], float]) -> list[float]:
        shared_percent = "%" if high.endswith("%") and not low.endswith("%") else ""
        return [read(low + shared_percent), read(high)]

    def _rate(self, text: str, hours: int) -> Any:
        return self._bounded(text, lambda each: float(self._decimal(each) / hours))

    def _mapped(self, raw: Any, factor: Decimal) -> str:
        """Formats a number, a range or a fuzzy number times a factor, or gives "" if that would lose a digit."""
        products = [Decimal(repr(point)) * factor for point in points_of(raw)]
        if any(Decimal(repr(float(product))) != product for product in products):
            return ""
        points = [float(product) for product in products]
        return self.format({next(iter(raw)): points} if isinstance(raw, dict) else points[0])

    def _normal(self, mean: str, deviation: str) -> Any:
        middle, spread = self._decimal(mean), self._decimal(deviation)
        if deviation.endswith("%") and not mean.endswith("%"):
            # Of a price, a percentage is a share of it. Of a reliability, it could be points as well.
            if abs(middle) <= 1:
                raise InputError("give the mean and the deviation in the same way, both in percent or neither")
            spread *= abs(middle)
        return {"normal": [float(middle), float(spread)]}

    def _time(self, text: str, in_years: bool = False) -> float:
        amount, stated = split_time_unit(text)
        refuse_percentage(amount)
        wanted = _YEAR if in_years else _HOUR
        return float(self._decimal(amount) * (stated or wanted).minutes / wanted.minutes)

    def _hours(self, text: str, unit: TimeUnit) -> float:
        amount, stated = split_time_unit(text)
        if amount.endswith("%"):
            raise InputError(f"{quoted(text)} is not a time")
        return float((stated or unit).in_hours(self._decimal(amount)))

    def _lognormal(self, text: str) -> Any:
        items = _items(text)
        if len(items) != 2:
            raise InputError("a lognormal life is written as: lognormal median; sigma")
        return {"lognormal": {"median": self._time(items[0]), "sigma": self.parse_number(items[1])}}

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


def has_percentage(text: str) -> bool:
    """Says whether a value is in percent. A deviation that is a share of its mean, as in 850 ± 10%, is not."""
    return "%" in text and "%" in re.split(r"±|(?<=.)\+/?-", text)[0]


def refuse_percentage(text: str) -> None:
    """Raises `InputError` if an amount is typed in percent, where 2% would otherwise become 0.02."""
    if has_percentage(text):
        raise InputError(f"is an amount and not a share, so it cannot be {text.strip()}: give the number itself")


def has_multiplier(text: str) -> bool:
    return re.search(_MULTIPLIER, text) is not None


def _multiplied(text: str) -> str:
    """Rewrites the suffixes k and M as powers of ten. In 30..50k, the k is for both ends."""

    def shared(match: re.Match[str]) -> str:
        low, high = (float(end.replace(",", ".")) for end in (match[1], match[3]))
        return match[1] + (match[4] if low <= high else "") + "".join(match.groups()[1:])

    text = re.sub(rf"{_BARE}( ?(?:\.{{2,3}}|…|–|-|to|and) ?)([0-9]+(?:[.,][0-9]+)?){_MULTIPLIER}", shared, text)
    return re.sub(_MULTIPLIER, lambda match: "e6" if match[1] == "M" else "e3", text)


def _tidy(text: str) -> str:
    if len(text) > _LONGEST:
        raise InputError(f"{quoted(text)} is too long to be a value")
    text = _multiplied(text) if has_multiplier(text) else text
    text = " ".join(in_plain_digits(text).lower().split())
    return re.sub(r"(?<![0-9.,])10\^(?=[-+]?[0-9])", "1e", _TIMES_TEN.sub("e", text))


def in_plain_digits(text: str) -> str:
    """Rewrites the digits and signs of any script in ASCII, and a raised power as 10^5."""
    if text.isascii():
        return text
    text = re.sub("(?<=[0-9h])[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: "^" + power[0].translate(_RAISED), text)
    return re.sub(r"\d", lambda digit: str(unicodedata.decimal(digit[0])), text.translate(_SIGNS))


def _items(text: str) -> list[str]:
    separator = ";" if ";" in text else ", " if ", " in text else ","
    return [item.strip() for item in text.split(separator)]
