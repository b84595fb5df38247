"""The values of a parts list's rows, each read rightly or refused with its place."""

import json
import re
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from core.files.parts_lists import column_units
from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.columns import Column, Fit
from core.files.parts_lists.doubts import pack_size
from core.files.parts_lists.headers import text_of
from core.files.parts_lists.numbers import decimal_mark, read_cell, scaled, without_label
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.rows import Row, listed
from core.files.parts_lists.unit_columns import unit_columns
from core.files.parts_lists.units import Stated, is_amount, plain_text, read_unit, same_unit, unit_title
from core.files.parts_lists.vocabulary import UNITS
from core.files.sheets.sheet import ErrorValue, Shown, Unclear, Value, column_letter
from core.model.base import quoted
from core.model.faults import Fault, InputError
from core.model.notation import Notation, has_multiplier, parse_flag
from core.model.quantities import HOURS_PER_YEAR, points_of
from core.model.units import TIME_UNITS

_WORDS, _FLAGS = words.roles_of("choice"), words.roles_of("flag")
_NOT_FIGURES = {*words.TEXT_ROLES, *_WORDS, *_FLAGS, "links", "pack", "fitted", "unfitted"}
_OF_OTHERS = ("", "unit", "pack", "fitted", "unfitted")  # these roles give no value of their own
_REDUNDANCY = {"cold": "standby", "warm": "standby", "passive": "standby", "hot": "active", "active or standby": "best"}
_SHARES = (*words.SHARE_ROLES, *words.FACTOR_ROLES)
_MOST_FAULTS = 50


class Use(NamedTuple):
    """What became of one column."""

    position: int
    header: str
    role: str  # its title
    unit: str = ""
    source: str = ""  # of the unit, such as "header", "column F" or "assumed"


def find_decimal_mark(plan: Plan, rows: list[Row]) -> str | None:
    numeric = [(index, plan.columns[index]) for role, index in plan.index_of.items() if role not in _NOT_FIGURES]
    texts = (
        (column, cell)
        for row in rows
        for index, column in numeric
        if isinstance(cell := row.cells[index], str) and not row.left_out
    )
    return plan.decimal_mark or decimal_mark(texts, plan.sheet.separator)


class Reader:
    uncertain_rates: tuple[str, ...] = ("mtbf", "fit", "rate")  # the roles that may hold a range, or name a form

    def __init__(self, plan: Plan, rows: list[Row], remarks: list[str], notices: list[str]) -> None:
        """`remarks` are the texts around the table, which may speak of units."""
        self.plan, self.rows = plan, rows
        self.mark = find_decimal_mark(plan, rows)
        self.unit_columns = unit_columns(plan, rows)
        self.used = [(index, column) for index, column in enumerate(plan.columns) if column.role not in _OF_OTHERS]
        self.units = {
            column.role: column_units.of_column(plan, index, self._bare(index, column), self.mark, remarks, notices)
            for index, column in self.used
        }

    @property
    def resource_units(self) -> dict[str, str]:
        return {
            role.partition(":")[2]: stated.unit for role, stated in self.units.items() if role.startswith("resource:")
        }

    def uses(self) -> list[Use]:
        """Of each column that is used, once the rows are read."""
        plan, uses = self.plan, []
        served = {index: plan.columns[at].header for at, index in self.unit_columns.items()}
        for index, column in enumerate(plan.columns):
            if index in served:
                uses.append(Use(index, plan.name_of(index), f'Unit of "{served[index]}"'))
            elif column.role not in ("", "unit"):
                title = words.title_of(plan.study, column.role)
                found = self._units_found(index, column) if column.role in UNITS or is_amount(column.role) else {}
                units, sources = (list(dict.fromkeys(each)) for each in (found, found.values()))
                uses.append(Use(index, plan.name_of(index), title, listed(units), " and ".join(sources)))
        return uses

    def _units_found(self, index: int, column: Column) -> dict[str, str]:
        """Each unit that the column's figures are in, with where it is stated."""
        role, own = column.role, self.units[column.role]
        found: dict[str, str] = {}
        if column.unit or own.factor != 1:
            found[unit_title(role, own)] = "your choice" if column.is_unit_chosen else "header"
        bare = {number for number, _ in self._bare(index, column)}
        for row in (row for row in self.rows if row.cells[index] != ""):
            if (label := self._label(row, index)) and not re.fullmatch(words.PIECES, label.lower()):
                source = f"column {column_letter(self.unit_columns[index])}" if self._beside(row, index) else "format"
                stated = read_unit(role, label) or Stated(label)
                found.setdefault(unit_title(role, stated), source)
            elif row.number in bare:
                found.setdefault(unit_title(role, own), "assumed")
            elif role in UNITS:
                found.setdefault("as written", "cells")
        return found or ({own.unit: "cells"} if own.unit else {})

    def read(self) -> None:
        """Into each row's values."""
        plan = self.plan
        faults: list[Fault] = []
        for row in self.rows:
            if len(row.cells) > len(plan.columns) and plan.sheet.separator == ",":
                raise InputError(
                    f"row {row.number + 1} has {len(row.cells)} cells and the header {len(plan.columns)}, so its "
                    "values may be shifted: a comma within a name or a number needs quotation marks around it"
                )
            for index, column in self.used:
                try:
                    if row.cells[index] != "":
                        row.values[column.role] = self._value(row, index, column)
                except InputError as error:
                    faults.append(plan.fault(row.number, index, str(error)))
            if len(faults) >= _MOST_FAULTS:
                break
        if faults:
            raise InputError(*faults)
        self._check_pairs()

    def _check_pairs(self) -> None:
        headers = {column.role: column.header for _, column in self.used}
        for pair in (("capacity", "demand"), ("repair_cost", "resource:cost")):
            first, second = (self.units.get(role, Stated()).unit for role in pair)
            if first and second and not same_unit(first, second):
                clash = f'column "{headers[pair[0]]}" is in {first}, and "{headers[pair[1]]}" in {second}'
                raise InputError(f"{clash}: nothing is converted")

    def _beside(self, row: Row, index: int) -> str:
        return text_of(row.cells[self.unit_columns[index]]) if index in self.unit_columns else ""

    def _label(self, row: Row, index: int) -> str:
        beside, own = self._beside(row, index), getattr(row.cells[index], "label", "")
        return beside or own

    def _bare(self, index: int, column: Column) -> list[tuple[int, Value]]:
        if column.role not in UNITS:
            return []
        own_unit = re.compile(r"[%a-df-z±(]|\.\." if "percent" in UNITS[column.role] else "[%a-df-z]", re.IGNORECASE)
        cells = ((row.number, row.cells[index]) for row in self.rows if not self._label(row, index))
        return [(number, cell) for number, cell in cells if cell != "" and not own_unit.search(str(cell))]

    def _value(self, row: Row, index: int, column: Column) -> Any:
        role, cell = column.role, row.cells[index]
        if isinstance(cell, ErrorValue) and not (isinstance(cell, Unclear) and role in words.TEXT_ROLES):
            raise InputError(cell.cause)
        if role == "links":
            return _links(cell)
        if role == "redundancy":
            return self._redundancy(row, plain_text(text_of(cell)))
        if role in _NOT_FIGURES:
            text = text_of(cell)
            return parse_flag(text) if role in _FLAGS else text.lower() if role in _WORDS else text
        if (row.number, index) in self.plan.sheet.struck:
            raise InputError("is struck through, and the rest of its row is not")
        label, unit = self._label(row, index), self.units[role]
        if isinstance(cell, Shown) and cell.as_shown and (unit.factor != 1 or re.match("[kM][^g]", unit.unit)):
            cell = cell.as_shown  # the header speaks of the figure as it is shown
            label = self._beside(row, index) or cell.label
        if isinstance(cell, Shown) and cell.is_exact_time and "minute" in UNITS.get(role, ()):
            unit = Stated("hour")
        elif role in UNITS and label:
            unit = column_units.of_cell(column, unit, label)
        elif role in UNITS and index in self.unit_columns and not column.unit and not re.search("[a-df-z]", str(cell)):
            raise InputError("has no unit beside it, though other rows have")
        elif is_amount(role):
            cell, unit = self._amount(role, cell, label)
        elif role in words.COUNT_ROLES and isinstance(cell, str):
            cell = re.sub(f"(?i)(?<=[0-9]) ?(?:{words.PIECES}|x)$", "", cell)
        value = self._figure(column, cell, unit)
        if role == "resource:cost" and "pack" in self.plan.index_of:
            value = _share_of(value, self._pack(row))
        if (
            column.fit == Fit.WHOLE_ROW
            and role != "needed"
            and (at := self.plan.index_of.get("needed")) is not None
            and row.cells[at] != ""
        ):
            return _share_of(value, read_cell(row.cells[at], self.mark))
        return value

    def _redundancy(self, row: Row, text: str) -> str:
        word = re.sub("^(cold|warm|hot)[ -](?:stand-?by|spares?)$", r"\1", text)
        if word == "warm" and ((at := self.plan.index_of.get("dormancy")) is None or row.cells[at] == ""):
            raise InputError("warm standby needs a Dormancy: the share of its rate at which a waiting unit fails")
        return _REDUNDANCY.get(word, word)

    def _pack(self, row: Row) -> int:
        text = text_of(row.cells[self.plan.index_of["pack"]])
        if (size := pack_size(text or "1")) is None:
            raise InputError(f"is a price for {quoted(text)}, which is not a number of units")
        return size

    def _amount(self, role: str, cell: Value, beside: str) -> tuple[Value, Stated]:
        cell, written = without_label(cell)
        unit = self.units[role]
        for label in (each for each in (written, beside) if each and not re.fullmatch(words.PIECES, each.lower())):
            stated = read_unit(role, label) or Stated(label)
            if stated.unit and not same_unit(stated.unit, unit.unit or stated.unit):
                raise InputError(f"is in {label}, and the column in {unit.unit}: nothing is converted")
            self.units[role] = self.units[role]._replace(unit=unit.unit or stated.unit)
            unit = Stated(self.units[role].unit, stated.factor if stated.factor != 1 else unit.factor)
        return cell, unit

    def _figure(self, column: Column, cell: Value, unit: Stated) -> Any:
        role, text = column.role, str(cell)
        if unit.factor != 1 and has_multiplier(text):
            raise InputError(f"{quoted(text)} has a factor of its own, and so has its column: write the number out")
        if role in (*words.TIME_ROLES, "scale", "location"):
            time = TIME_UNITS.get(unit.unit, TIME_UNITS["hour"])
            parse = Notation.parse_wait if role in words.TIME_ROLES else Notation.parse_time
            hours = read_cell(cell, self.mark, partial(parse, unit=time), as_text=True)
            return hours if re.search("[a-df-z]", text) else scaled(hours, unit.factor)
        if role == "copies":
            points = points_of(read_cell(cell, self.mark))
            return points * 2 if len(points) == 1 else points
        value = read_cell(cell, self.mark)
        if "%" in text and role not in _SHARES:
            is_yearly = unit.unit.endswith("year") or re.search(words.A_SHARE_OF_A_YEAR, plain_text(column.header))
            if not (is_yearly and "fpmh" in UNITS.get(role, ())):
                raise InputError(f"cannot be a percentage, and is {quoted(text)}")
            unit = Stated("year")
        if isinstance(value, dict) and (stated := self._with_its_own_form(role, value, unit, text)) is not None:
            return stated
        return self._in_its_unit(role, scaled(value, unit.factor) if unit.factor != 1 else value, unit.unit, text)

    def _with_its_own_form(self, role: str, value: dict[str, Any], unit: Stated, text: str) -> Any:
        """None for a range or a fuzzy number that takes its column's unit."""
        is_rate = bool(value.keys() & {"mtbf", "fit", "failure_rate"})
        takes_rates = role in self.uncertain_rates
        if role == "reliability" or (takes_rates and is_rate):
            is_life = is_rate or value.keys() & {"weibull", "gamma", "lognormal"}
            in_percent = unit.unit == "percent" and "%" not in text and not is_life
            return scaled(value, 1, 100) if in_percent else value
        if ":" in role or role in words.roles_of("quantity"):
            return scaled(value, unit.factor) if unit.factor != 1 else value
        if not takes_rates or not value.keys() <= {"interval", "fuzzy"}:
            raise InputError(f"must be a plain number, not {quoted(text)}")
        return None

    def _in_its_unit(self, role: str, value: Any, unit: str, text: str) -> Any:
        if role in _SHARES:
            return scaled(value, 1, 100) if unit in ("percent", "%") and "%" not in text else value
        if role not in UNITS:
            return value
        size = UNITS[role][unit].size
        if role == "age_years":
            return scaled(value, size, TIME_UNITS["year"].minutes)
        if role == "mtbf":
            hours = scaled(value, size, 60)
            if min(points_of(hours)) <= 0:
                raise InputError(f"must be above 0, not {quoted(text)}")
            return self._of_mtbf(hours)
        return self._of_rate(value, unit, size)

    def _of_mtbf(self, hours: Any) -> Any:
        return {"mtbf": hours}

    def _of_rate(self, value: Any, unit: str, size: Decimal) -> Any:
        return {"fit": value} if unit == "fit" else {"failure_rate": scaled(value, 1, size)}


class ComponentReader(Reader):
    """Reads the list of a replacement study, where a life is a number of failures a year, or a Weibull life."""

    uncertain_rates = ()

    def _figure(self, column: Column, cell: Value, unit: Stated) -> Any:
        if str(cell).lower().startswith("weibull"):
            return Notation(self.mark or ".").parse_hazard(str(cell))
        return super()._figure(column, cell, unit)

    def _of_mtbf(self, hours: Any) -> Any:
        return HOURS_PER_YEAR / hours

    def _of_rate(self, value: Any, unit: str, size: Decimal) -> Any:
        return scaled(value, HOURS_PER_YEAR, size)


def _links(cell: Value) -> Any:
    try:
        return json.loads(str(cell))
    except (ValueError, RecursionError):
        raise InputError('links are written as [["in", "A"], ["A", "out"]]') from None


def _share_of(total: Any, quantity: Any) -> Any:
    if not isinstance(quantity, int | float) or quantity <= 0:
        return total
    if isinstance(total, dict) and total.keys() & {"fit", "failure_rate"}:
        return {form: _share_of(inner, quantity) for form, inner in total.items()}
    if isinstance(total, dict) and total.keys() - {"interval", "fuzzy", "uniform", "normal"}:
        raise InputError("is a total for the row, which this form cannot be")
    return scaled(total, 1, Decimal(repr(quantity)))
