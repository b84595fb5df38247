"""A parts list's rows as records of values, each read rightly or refused with its place."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from core.files.parts_lists.headers import TIME_ROLES, UNITS, Column, find_header, is_amount, read_header
from core.files.parts_lists.numbers import decimal_mark, read_cell, same_unit, scaled, without_label
from core.files.sheets.sheet import ErrorValue, Sheet, Value
from core.model.base import quoted
from core.model.faults import Fault, InputError
from core.model.notation import Notation, parse_flag
from core.model.project import Study
from core.model.quantities import HOURS_PER_YEAR, points_of
from core.model.units import TIME_UNITS

_TEXTS = {"block", "part", "parent", "notes", "owner_notes"}
_WORDS = {"redundancy", "switching", "arrangement"}
_FLAGS = {"mix", "must_replace", "excluded"}
_TOTAL = re.compile(r"(?:grand |sub-? ?)?(?:totals?|sum|summe|gesamt)\W*", re.IGNORECASE)
# The hours in which a rate of 1, in each unit, is one failure.
_RATE_HOURS = {
    "hour": 1,
    "thousand": 10**3,
    "percent_thousand": 10**5,
    "fpmh": 10**6,
    "fit": 10**9,
    "year": HOURS_PER_YEAR,
}
_MOST_FAULTS = 50


@dataclass
class Plan:
    """How to read one sheet. The window's preview shows it, and lets the user change it."""

    sheet: Sheet
    header_row: int
    study: Study
    columns: list[Column]
    decimal_mark: str | None = None  # none: as the file's numbers show
    allow_blanks: bool = False

    @classmethod
    def guessed(cls, sheet: Sheet, known: Mapping[str, str] | None = None) -> "Plan":
        row, study, _ = find_header(sheet)
        return cls(sheet, row, study, read_header(sheet.rows[row] if sheet.rows else [], study, known))

    def fault(self, row: int, column: int, cause: str) -> Fault:
        return Fault(cause, f'{self.sheet.where(row, column)}, column "{self.columns[column].header}"')


@dataclass
class Records:
    rows: list[tuple[int, dict[str, Any]]] = field(default_factory=list)  # each row's number, and its values by role
    units: dict[str, str] = field(default_factory=dict)  # by role, of the resources
    notices: list[str] = field(default_factory=list)


def read_records(plan: Plan) -> Records:
    return _Reader(plan).read()


class _Reader:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.records = plan, Records()
        self.used = [(index, column) for index, column in enumerate(plan.columns) if column.role]
        self.rows = list(self._data_rows())
        numeric = [
            (index, column) for index, column in self.used if column.role not in {*_TEXTS, *_WORDS, *_FLAGS, "links"}
        ]
        texts = (
            (column, cell) for _, row in self.rows for index, column in numeric if isinstance(cell := row[index], str)
        )
        self.mark = plan.decimal_mark or decimal_mark(texts, plan.sheet.separator)
        self.units = {column.role: self._unit(index, column) for index, column in self.used}

    def read(self) -> Records:
        faults: list[Fault] = []
        for number, row in self.rows:
            values = {}
            for index, column in self.used:
                try:
                    if row[index] != "":
                        values[column.role] = self._value(column.role, row[index])
                except InputError as error:
                    faults.append(self.plan.fault(number, index, str(error)))
            if len(faults) >= _MOST_FAULTS:
                break
            self.records.rows.append((number, values))
        if faults:
            raise InputError(*faults)
        for first, second in (("capacity", "demand"), ("repair_cost", "resource:cost")):
            units = self.units.get(first), self.units.get(second)
            if units[0] and units[1] and not same_unit(units[0], units[1]):
                headers = {column.role: column.header for _, column in self.used}
                clash = f'column "{headers[first]}" is in {units[0]}, and "{headers[second]}" in {units[1]}'
                raise InputError(f"{clash}: nothing is converted")
        self.records.units = {role: unit for role, unit in self.units.items() if role.startswith("resource:")}
        return self.records

    def _data_rows(self) -> Iterator[tuple[int, list[Value]]]:
        plan, width = self.plan, len(self.plan.columns)
        header = plan.sheet.rows[plan.header_row] if plan.sheet.rows else []
        names = [index for index, column in self.used if column.role in ("block", "part")]
        for number, row in enumerate(plan.sheet.rows[plan.header_row + 1 :], start=plan.header_row + 1):
            if len(row) > width and plan.sheet.separator == ",":
                raise InputError(
                    f"row {number + 1} has {len(row)} cells and the header {width}, so its values may be shifted: "
                    "a comma within a name or a number needs quotation marks around it"
                )
            row = row + [""] * (width - len(row))
            if row[:width] == header or all(row[index] == "" for index, _ in self.used):
                continue
            labels = [cell for index in names if (cell := row[index]) != ""] or [cell for cell in row[:1] if cell != ""]
            if labels and all(_TOTAL.fullmatch(str(label)) for label in labels[-1:]):
                self.records.notices.append(f"Row {number + 1} is a total, and is left out.")
            else:
                yield number, row

    def _unit(self, index: int, column: Column) -> str:
        units = UNITS.get(column.role)
        own_unit = "[%a-df-z]" if units and "percent" not in units else r"[%a-df-z±(]|\.\."
        plain = [
            (number, row[index])
            for number, row in self.rows
            if row[index] != "" and not re.search(own_unit, str(row[index]).lower())
        ]
        if units is None or not plain:
            return column.unit
        if column.unit and column.unit not in units:
            known = ", ".join(title for title, _ in units.values())
            raise InputError(f'column "{column.header}": the unit "{column.unit}" is not known. These are: {known}')
        if "percent" in units:
            return self._share_unit(index, column, plain)
        if not column.unit and "fpmh" in units:
            raise InputError(
                f'column "{column.header}": what is this rate\'s unit? Say so with --rate-unit: fpmh, fit, hour or year'
            )
        if not column.unit and column.role == "lead_hours":
            raise InputError(
                f'column "{column.header}": is it in hours, days, weeks or months? '
                f'Say so with --column "{column.header}=lead_hours:weeks", or in its header'
            )
        return column.unit or ("year" if column.role == "age_years" else "hour")

    def _share_unit(self, index: int, column: Column, cells: list[tuple[int, Value]]) -> str:
        numbers = []
        for _, cell in cells:
            with suppress(InputError):
                numbers.append(cell if isinstance(cell, float) else Notation(self.mark or ".").parse_number(cell))
        if column.role == "reliability" and column.unit == "percent" and numbers and max(numbers) <= 1:
            cause = "is headed as percent, but no value is above 1: take the % out of the header, or give percentages"
            raise InputError(self.plan.fault(cells[0][0], index, cause))
        least = 50 if column.role == "reliability" else 1
        if not column.unit and numbers and min(numbers) > 1 and max(numbers) >= least:
            self.records.notices.append(f'Column "{column.header}" is read as percent.')
            return "percent"
        return column.unit

    def _value(self, role: str, cell: Value) -> Any:
        if role in _TEXTS | _WORDS | _FLAGS and not isinstance(cell, ErrorValue):
            text = cell if isinstance(cell, str) else repr(cell).removesuffix(".0")
            return parse_flag(text) if role in _FLAGS else text.lower() if role in _WORDS else text
        if role == "links":
            try:
                return json.loads(str(cell))
            except (ValueError, RecursionError):
                raise InputError('links are written as [["in", "A"], ["A", "out"]]') from None
        if role in TIME_ROLES:
            unit = TIME_UNITS.get(self.units[role], TIME_UNITS["hour"])
            return read_cell(cell, self.mark, lambda notation, text: notation.parse_time(text, unit), as_text=True)
        if role == "copies":
            points = points_of(read_cell(cell, self.mark))
            return points * 2 if len(points) == 1 else points
        if is_amount(role):
            cell, label = without_label(cell)
            if label and not same_unit(label, self.units[role] or label):
                raise InputError(f"is in {label}, and the column in {self.units[role]}: nothing is converted")
            self.units[role] = self.units[role] or label
        if self.plan.study == "replacement" and str(cell).lower().startswith("weibull"):
            return Notation(self.mark or ".").parse_hazard(str(cell))
        return self._in_its_unit(role, read_cell(cell, self.mark), str(cell))

    def _in_its_unit(self, role: str, value: Any, text: str) -> Any:
        unit, is_refit = self.units[role], self.plan.study == "replacement"
        if isinstance(value, dict):
            is_rate = bool(value.keys() & {"mtbf", "fit", "failure_rate"})
            if not is_refit and (role == "reliability" or (role in ("mtbf", "fit", "rate") and is_rate)):
                if (
                    unit == "percent"
                    and "%" not in text
                    and not (is_rate or value.keys() & {"weibull", "gamma", "lognormal"})
                ):
                    return {form: [scaled(each, 1, 100) for each in points] for form, points in value.items()}
                return value
            if ":" in role or role == "repair_cost":
                return value
            if is_refit or role not in ("mtbf", "fit", "rate") or not value.keys() <= {"interval", "fuzzy"}:
                raise InputError(f"must be a plain number, not {quoted(text)}")
        if "%" in text and role not in ("reliability", "energy_saving", "switch", "common_cause", "dormancy"):
            raise InputError(f"cannot be a percentage, and is {quoted(text)}")
        match role:
            case "reliability" | "energy_saving":
                return scaled(value, 1, 100) if unit == "percent" and "%" not in text else value
            case "mtbf":
                hours = scaled(value, TIME_UNITS[unit].minutes, 60)
                if min(points_of(hours)) <= 0:
                    raise InputError(f"must be above 0, not {quoted(text)}")
                return HOURS_PER_YEAR / hours if is_refit else {"mtbf": hours}
            case "rate" | "new_rate" if is_refit:
                return scaled(value, HOURS_PER_YEAR, _RATE_HOURS[unit])
            case "fit" | "rate":
                return (
                    {"fit": value} if "fit" in (role, unit) else {"failure_rate": scaled(value, 1, _RATE_HOURS[unit])}
                )
            case "age_years":
                return scaled(value, TIME_UNITS[unit].minutes, TIME_UNITS["year"].minutes)
        return value
