"""The values of a parts list's rows, each read rightly or refused with its place."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import pairwise
from typing import Any, NamedTuple

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.headers import text_of
from core.files.parts_lists.numbers import decimal_mark, read_cell, scaled, without_label
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.rows import Row, listed
from core.files.parts_lists.unit_columns import unit_columns
from core.files.parts_lists.units import Stated, is_amount, pack_size, plain_text, read_unit, same_unit, unit_title
from core.files.parts_lists.vocabulary import UNITS
from core.files.sheets.sheet import ErrorValue, Shown, Unclear, Value, column_letter
from core.model.base import quoted
from core.model.faults import InputError
from core.model.notation import Notation, has_multiplier, has_percentage, parse_flag
from core.model.quantities import HOURS_PER_YEAR, points_of
from core.model.units import TIME_UNITS

_FLAGS, _QUANTITIES = words.roles_of("flag"), words.roles_of("quantity")
_SHARES = (*words.SHARE_ROLES, *words.FACTOR_ROLES)
_REDUNDANCY = {"cold": "standby", "warm": "standby", "passive": "standby", "hot": "active", "active or standby": "best"}
# A percent sign or any word, but for those that only write a number or a range.
_OWN_UNIT = re.compile(r"%|(?<![a-z])(?!(?:to|and|between|from|fuzzy|[exkm])(?![a-z]))[a-z]", re.IGNORECASE)
_PER_YEAR = re.compile(rf"(?i),? ?(?:(?:/|per |a ) ?{words.TIME_WORDS['year']}|p\.?a\.?|{words.A_YEAR})$")
_LIVES = {*words.CONSTANT_RATES, "weibull", "gamma", "lognormal"}
_MOST_FAULTS = 50


class Use(NamedTuple):
    """What became of one column."""

    position: int
    header: str
    role: str  # its title
    unit: str = ""
    source: str = ""  # of the unit, such as "header", "column F" or "assumed"


class _OpenUnit(InputError):
    """A refusal that asks for a whole column's unit, and so names no cell."""


def read_values(
    plan: Plan, rows: list[Row], remarks: list[str], notices: list[str]
) -> tuple[list[Use], dict[str, str]]:
    """Fills in each row's values. Gives what became of each column that is used, and its unit by its role.

    `remarks` are the texts around the table, which may speak of units.
    """
    plan, beside = replace(plan, decimal_mark=decimal_mark(plan, rows)), unit_columns(plan, rows)
    used = (at for role, at in plan.index_of.items() if role != "unit")
    readers = [_Reader(plan, at, beside.get(at), rows, remarks) for at in used]
    faults = []
    for row in rows:
        if len(row.cells) > len(plan.columns) and plan.sheet.separator == ",":
            raise InputError(
                f"row {row.number + 1} has {len(row.cells)} cells and the header {len(plan.columns)}, so its "
                "values may be shifted: a comma within a name or a number needs quotation marks around it"
            )
        for reader in readers:
            try:
                if row.cells[reader.index] not in reader.blanks and reader.role not in ("fitted", "unfitted"):
                    row.values[reader.role] = reader.value(row)
            except _OpenUnit:
                raise
            except InputError as error:
                faults.append(plan.fault(row.number, reader.role, str(error)))
        if len(faults) >= _MOST_FAULTS:
            break
    if faults:
        raise InputError(*faults)
    units = {reader.role: reader.own.unit for reader in readers}
    _check_like_amounts(plan, units)
    notices += (notice for reader in readers for notice in reader.notices())
    served = {Use(index, plan.name_of(index), f'Unit of "{plan.columns[at].header}"') for at, index in beside.items()}
    return sorted([*served, *map(_Reader.use, readers)]), units


def _check_like_amounts(plan: Plan, units: dict[str, str]) -> None:
    """Refuses amounts that are added or compared and are in different units, since nothing is converted."""
    stated = {role: _PER_YEAR.sub("", unit) for role, unit in units.items() if _PER_YEAR.sub("", unit)}
    if re.search(r"/|\bper\b|ly$", period := stated.get("energy_cost_per_year", "")):
        raise InputError(f'column "{plan.column("energy_cost_per_year").header}": give it for a year, not {period}')
    for alike in (("capacity", "demand"), (*words.roles_of("money"), "repair_cost", "resource:cost")):
        for pair in pairwise(role for role in alike if role in stated):
            if not same_unit(stated[pair[0]], stated[pair[1]]):
                clash = " and ".join(f'column "{plan.column(role).header}" is in {units[role]}' for role in pair)
                raise InputError(f"{clash}: nothing is converted")


class _Reader:
    """Reads one column's cells, and notes each unit that they are in, with where it is stated."""

    def __init__(self, plan: Plan, index: int, beside: int | None, rows: list[Row], remarks: list[str]) -> None:
        """`beside` is the place of the column that has this one's units, row by row."""
        self.plan, self.index, self.beside, self.rows, self.remarks = plan, index, beside, rows, remarks
        self.column = column = plan.columns[index]
        self.role, self.own, self.mark = column.role, Stated(column.unit, column.factor), plan.decimal_mark
        self.is_yearly = plan.kind.life_role == "rate"  # whether a life becomes a number of failures a year
        self.blanks = words.PLACEHOLDERS if self.role in words.MAY_BE_BLANK else ("",)
        self.sources: dict[Stated, str] = {}
        if self.role == "needed" and column.unit:
            raise plan.question(index, f'is a quantity in "{column.unit}" a number of units?', "needed")
        if self.own != Stated() and (self.role in UNITS or is_amount(self.role)):
            self.sources[self.own] = "your choice" if column.is_unit_chosen else "header"

    def use(self) -> Use:
        found = {unit_title(self.role, unit): source for unit, source in self.sources.items()}
        found.pop("", None)
        title, sources = words.title_of(self.plan.study, self.role), " and ".join(dict.fromkeys(found.values()))
        return Use(self.index, self.plan.name_of(self.index), title, listed(list(found)), sources)

    def notices(self) -> Iterator[str]:
        """Words a notice where figures with no unit stand among others that have one, or are taken as percent."""
        for unit in (unit for unit, source in self.sources.items() if source == "assumed" and not self.column.unit):
            title = unit_title(self.role, unit) or self.own.unit
            if title == "percent" or (title and len(self.sources) > 1):
                yield f'In column "{self.column.header}", the figures that have no unit are read as {title}.'

    def value(self, row: Row) -> Any:
        role, cell = self.role, row.cells[self.index]
        if isinstance(cell, ErrorValue) and not (isinstance(cell, Unclear) and role in words.TEXT_ROLES):
            raise InputError(cell.cause)
        if role in words.TEXT_ROLES:
            return text_of(cell)
        if (struck := self.plan.sheet.struck) and {(row.number, self.index), (row.number, self.beside)} & struck:
            raise InputError("is struck through, or its unit is, and the rest of its row is not")
        if role in words.WORD_ROLES:
            return self._word(row, text_of(cell))
        if isinstance(cell, Shown) and cell.as_shown and (self.own.factor != 1 or re.match("[kM][^g]", self.own.unit)):
            cell = cell.as_shown  # the header speaks of the figure as it is shown
        labels = {"format": getattr(cell, "label", "")}
        if self.beside is not None:
            labels[f"column {column_letter(self.beside)}"] = text_of(row.cells[self.beside])
        if is_amount(role):
            cell, labels["cells"] = without_label(cell)
        if role in UNITS or is_amount(role):
            return self._figure(cell, self._unit(cell, labels))
        if (
            role in words.COUNT_ROLES
            and (shown := labels["format"])
            and not re.fullmatch(f"(?i){words.PIECES}|x", shown)
        ):
            raise InputError(f"is shown in {quoted(shown)}, which is not a number of units")
        if role in words.COUNT_ROLES and isinstance(cell, str):
            cell = re.sub(f"(?i)(?<=[0-9]) ?(?:{words.PIECES}|x)$", "", cell)
        return self._figure(cell, self.own)

    def _word(self, row: Row, text: str) -> Any:
        if self.role in _FLAGS:
            return parse_flag(text)
        if self.role == "pack":
            if (size := pack_size(text)) is None:
                raise InputError(f"the price is for {quoted(text)}, which is not a number of units")
            return size
        if self.role == "links":
            with suppress(ValueError, RecursionError):
                return json.loads(text)
            raise InputError('links are written as [["in", "A"], ["A", "out"]]')
        word = re.sub("^(cold|warm|hot)[ -](?:stand-?by|spares?)$", r"\1", plain_text(text))
        if word == "warm" and ((at := self.plan.index_of.get("dormancy")) is None or row.cells[at] == ""):
            raise InputError("warm standby needs a Dormancy: the share of its rate at which a waiting unit fails")
        return _REDUNDANCY.get(word, word)

    def _unit(self, cell: Value, labels: dict[str, str]) -> Stated:
        """Gives a figure's unit. `labels` has what is said of it besides its header, by where that stands."""
        unit, source = self.own, "assumed"
        if isinstance(cell, Shown) and cell.is_exact_time and "minute" in UNITS.get(self.role, ()):
            unit, source, labels = Stated("hour"), "format", {}
        for place, label in labels.items():
            if label and not (is_amount(self.role) and re.fullmatch(words.PIECES, label.lower())):
                unit, source = self._with_label(unit, label), place
        if is_amount(self.role):  # the first unit that is stated holds for the whole column
            self.own = Stated(unit.unit, self.own.factor)
            unit = unit if source != "assumed" else Stated(self.column.unit, self.column.factor)
        elif source == "assumed" and _OWN_UNIT.search(str(cell)):
            self.sources.setdefault(Stated("as written"), "cells")
            return unit
        elif source == "assumed" and self.beside is not None and not unit.unit:
            raise InputError("has no unit beside it, though other rows have")
        elif source == "assumed" or unit.unit not in UNITS[self.role]:
            unit = Stated(self._usual_unit, unit.factor)
        self.sources.setdefault(unit, source)
        return unit

    def _with_label(self, unit: Stated, label: str) -> Stated:
        """Completes a unit with a label, which must agree with it."""
        if (stated := read_unit(self.role, label)) is None:
            raise InputError(f"has the unit {quoted(label)}, which is not known. {self._known_units}")
        if unit.unit and stated.unit and not same_unit(stated.unit, unit.unit) and is_amount(self.role):
            raise InputError(f"is in {label}, and the column in {unit.unit}: nothing is converted")
        if unit.unit and stated.unit and stated not in (unit, Stated(unit.unit)) and not is_amount(self.role):
            raise InputError(f"is in {label}, and its {'header' if self.own.unit else 'format'} says otherwise")
        return Stated(unit.unit or stated.unit, stated.factor if stated.factor != 1 else unit.factor)

    @property
    def _known_units(self) -> str:
        return f"These are: {', '.join(unit.title for unit in UNITS[self.role].values())}."

    @cached_property
    def _usual_unit(self) -> str:
        """The unit of the figures that state none. One that cannot safely be assumed is asked about."""
        role, header, unit = self.role, self.column.header, self.column.unit
        usual = "year" if role == "age_years" else "hour"
        how = f'Say so with --column "{header}={role}:UNIT", or in its header'
        if unit and unit not in UNITS[role]:
            question = f'the unit "{unit.strip()}" is not known. {self._known_units} {how}'
        elif "percent" in UNITS[role]:
            return self._unit_of_shares()
        elif unit:
            return unit
        elif "fpmh" in UNITS[role] and re.search(words.A_SHARE_OF_A_YEAR, plain_text(header)):
            how = f'Say so with --column "{header}={role}:%/year" or --rate-unit year'
            question = f"is its unit percent a year, or failures a year? {how}"
        elif "fpmh" in UNITS[role]:
            question = "what is this rate's unit? Say so with --rate-unit: fpmh, fit, hour or year"
        elif role in words.UNIT_IS_ASKED:
            question = f"is it in hours, days, weeks or months? {how}"
        elif remark := next((text for text in self.remarks if self._speaks_against(text, usual)), None):
            question = f"what is its unit? It states none, and the sheet says {quoted(remark)}. {how}"
        else:
            return usual
        raise _OpenUnit(f'column "{header}": {question}')

    def _speaks_against(self, remark: str, usual: str) -> bool:
        """Tells whether a remark, such as "All MTBF values in years", names a unit other than the usual one."""
        times = "|".join(f"{key}s" for key in words.TIME_WORDS if key != usual)
        others = f"{times}|yrs|cycles|km|miles|demands|kh|thousands?|millions?|1,?000s"
        names = words.ROLES[self.plan.study][self.role][1].replace(", ", "|")
        pattern = rf"(?:\bin|\bunits?:?|\b(?:{names}):?)\W+(?:{others})\b|^\W*(?:{others})\W*$"
        return bool(re.search(pattern, plain_text(remark)))

    def _unit_of_shares(self) -> str:
        numbers, unit = {}, self.column.unit
        for row in self.rows:
            with suppress(InputError):
                if "%" not in str(cell := row.cells[self.index]):
                    numbers[row.number] = read_cell(cell, self.mark or ".", Notation.parse_number)
        small = [row for row, number in numbers.items() if 0 < number <= 1]
        if self.role == "reliability" and unit == "percent" and small:
            cause = "is headed as percent, but is not above 1: take the % out of the header, or give percentages"
            raise _OpenUnit(self.plan.fault(small[0], self.role, cause))
        is_large = not small and max(numbers.values(), default=0) >= (50 if self.role == "reliability" else 1)
        return unit or ("percent" if is_large else "")

    def _figure(self, cell: Value, unit: Stated) -> Any:
        role, text = self.role, str(cell)
        if unit.factor != 1 and has_multiplier(text):
            raise InputError(f"{quoted(text)} has a factor of its own, and so has its column: write the number out")
        if role in (*words.TIME_ROLES, "scale", "location"):
            time = TIME_UNITS.get(unit.unit, TIME_UNITS["hour"])
            parse = Notation.parse_wait if role in words.TIME_ROLES else Notation.parse_time
            hours = read_cell(cell, self.mark, partial(parse, unit=time), as_text=True)
            return hours if _OWN_UNIT.search(text) else scaled(hours, unit.factor)
        if self.is_yearly and text.lower().startswith("weibull"):
            return Notation(self.mark or ".").parse_hazard(text)
        value = read_cell(cell, self.mark)
        if role == "copies":
            return points * 2 if len(points := points_of(value)) == 1 else points
        if has_percentage(text) and role not in _SHARES:
            is_annual = unit.unit.endswith("year") or re.search(words.A_SHARE_OF_A_YEAR, plain_text(self.column.header))
            if not (is_annual and "fpmh" in UNITS.get(role, ())):
                raise InputError(f"cannot be a percentage, and is {quoted(text)}")
            unit = Stated("year")
        if isinstance(value, dict) and ":" not in role and role not in _QUANTITIES:
            takes_forms = role in ("reliability", "mtbf", "fit", "rate") and not self.is_yearly
            if takes_forms and value.keys() & (_LIVES if role == "reliability" else words.CONSTANT_RATES):
                return value
            if role != "reliability" and not (takes_forms and value.keys() <= {"interval", "fuzzy"}):
                raise InputError(f"must be a plain number, not {quoted(text)}")
        return self._converted(scaled(value, unit.factor) if unit.factor != 1 else value, unit.unit, text)

    def _converted(self, value: Any, unit: str, text: str) -> Any:
        """Puts a figure in the unit and the form that a project has it in."""
        if self.role in _SHARES:
            return scaled(value, 1, 100) if unit in ("percent", "%") and "%" not in text else value
        if self.role not in UNITS:
            return value
        size = UNITS[self.role][unit].size
        if self.role == "age_years":
            return scaled(value, size, TIME_UNITS["year"].minutes)
        if self.role == "mtbf":
            if min(points_of(hours := scaled(value, size, 60))) <= 0:
                raise InputError(f"must be above 0, not {quoted(text)}")
            return HOURS_PER_YEAR / hours if self.is_yearly else {"mtbf": hours}
        if self.is_yearly:
            return scaled(value, HOURS_PER_YEAR, size)
        return {"fit": value} if unit == "fit" else {"failure_rate": scaled(value, 1, size)}
