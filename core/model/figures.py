"""Figures as an engineer reads them."""

import math
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from core.model.notation import Notation

ENGLISH = Notation(".", ",")
_notation = ENGLISH


def write_in(marks: Notation) -> None:
    """Sets the decimal and group marks of all later figures. The window follows the locale, and commands do not."""
    global _notation
    _notation = marks


def notation() -> Notation:
    return _notation


def number(value: float | Decimal, form: str = ",") -> str:
    text = format(value, form)
    return text if _notation is ENGLISH else _notation.marked(text)


def amount(value: float, unit: str = "") -> str:
    """Formats an amount with thousands separators, and two decimals or four significant digits."""
    size = abs(value)
    if value and not 1e-4 <= size < 1e15:
        text = f"{value:.4g}"
    elif size >= 100:
        text = f"{value:,.2f}".removesuffix(".00")
    else:
        text = f"{value + 0.0:.4g}"
    return _with_unit(_notation.marked(text), unit)


def estimate(value: float, unit: str = "") -> str:
    """Formats money that rests on failure rates, without cents from 100 up, since they mean nothing."""
    return amount(round(value) if 100 <= abs(value) < 1e15 else value, unit)


def stated(value: float, unit: str = "") -> str:
    """Formats a number with every digit that a user may have typed."""
    return _with_unit(number(value + 0.0, ",.15g"), unit)


def _with_unit(text: str, unit: str) -> str:
    return f"{text} {unit}" if unit else text


def reliability(works: float, fails: float | None = None) -> str:
    """Shows four digits of the unreliability, so it never rounds to 1."""
    return _notation.marked(_chance(works, fails))


def availability(works: float, fails: float | None = None) -> str:
    """Formats an availability in percent, with as many digits as `reliability` shows."""
    text = _chance(works, fails)
    text = text if "−" in text else f"{Decimal(text).scaleb(2):f} %" if works > 1e-6 else f"{works * 100:.3g} %"
    return _notation.marked(text)


def _chance(works: float, fails: float | None) -> str:
    fails = 1 - works if fails is None else fails
    if fails <= 0:
        return "1"
    if works < 0.5:
        return f"{works:.5g}"
    if fails < 1e-10:
        return f"1 − {fails:.3g}"
    return f"{1 - Decimal(fails):.{max(3 - math.floor(math.log10(fails)), 5)}f}".rstrip("0")


def duration(hours: float) -> str:
    """Formats hours as seconds, minutes, hours, days or years, whichever suits their size."""
    for unit, size, below in (("s", 1 / 3600, 1 / 60), ("min", 1 / 60, 2), ("h", 1, 200), ("days", 24, 17520)):
        if hours < below:
            return f"{three_digits(hours / size)} {unit}"
    return f"{three_digits(hours / 8760)} years"


def three_digits(value: float) -> str:
    return number(float(f"{value:.3g}"), ",.0f") if 999.5 <= value < 1e9 else number(value, ".3g")


def odds(fails: float) -> str:
    if fails <= 0:
        return "never fails"
    missions = 1 / fails
    if missions < 1.05:
        return "almost always fails"
    if missions < 10:
        return f"fails 1 in {number(missions, '.3g')} missions"
    for size, name in ((1e15, ""), (1e12, " trillion"), (1e9, " billion"), (1e6, " million")):
        if missions >= size:
            return f"fails 1 in {number(missions / size if name else missions, '.3g')}{name} missions"
    return f"fails 1 in {number(missions, ',.0f')} missions"


def percent(share: float) -> str:
    if 0.999999 < share < 1:
        return f"over {number(99.9999)} %"
    if 0.999 < share < 1:
        digits = Decimal(f"{share:.12f}").scaleb(2).quantize(Decimal("0.0001"), ROUND_FLOOR).normalize()
        return f"{number(digits, 'f')} %"
    return f"{number(share * 100, ',.0f' if abs(share) >= 10 else '.3g')} %"


def seconds(time: float) -> str:
    return f"{number(time * 1000, '.3g')} ms" if time < 0.9995 else f"{number(time, ',.1f')} s"


def signed(step: int) -> str:
    return f"{step:+}".replace("-", "−")


def how_many(count: int) -> str:
    return number(count) if count < 10**15 else number(Decimal(count), ".2e")


def first_few(texts: Sequence[str], most: int) -> str:
    """Lists so many at most, with commas between, and says how many more there are."""
    shown = ", ".join(texts[:most])
    return f"{shown} and {number(len(texts) - most)} more" if len(texts) > most else shown


def plural(count: int, noun: str) -> str:
    return f"{how_many(count)} {noun}{'' if count == 1 else 's'}"


def difference(after: float, before: float) -> float:
    """Gives the change from one sum to another, or 0 where they differ only by rounding."""
    return 0.0 if math.isclose(after, before, rel_tol=1e-12) else float(after - before)


def rounded_up(value: float) -> float:
    """Gives a short number that is no less than `value`, but for rounding noise."""
    exact = Decimal(f"{value:.12g}")
    return float(Context(prec=max(exact.adjusted() + 3, 6), rounding=ROUND_CEILING).plus(exact))


def floor_below(fails: float) -> float:
    """Gives a reliability of few digits that a design with this unreliability reaches."""
    return float(1 - Context(prec=4, rounding=ROUND_CEILING).plus(Decimal(f"{fails:.12g}")))


def titled(name: str, unit: str = "") -> str:
    name = name[:1].upper() + name[1:]
    return f"{name} ({unit})" if unit else name
