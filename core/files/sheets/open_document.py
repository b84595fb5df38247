"""OpenDocument's .ods workbooks. This module is imported on first use."""

import io
import re
import zipfile
from functools import cache
from typing import Any

from odfdo import Document

from core.files.sheets.formats import cell_value, percentage, shown
from core.files.sheets.sheet import MOST_COLUMNS, ErrorValue, NeverWorkedOut, Sheet, Value, check_size
from core.model.faults import InputError

LARGEST_UNPACKED = 30_000_000  # all of its sheets are one text, which is held whole
_DIGITS = re.compile(r"[-−+]?[0-9](?:[0-9.,'’\s]*[0-9])?(?:[eE][+-]?[0-9]+)?")


def open_document_sheets(content: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(each.file_size for each in archive.infolist()) > LARGEST_UNPACKED:
                limit = LARGEST_UNPACKED // 10**6
                raise InputError(f"an .ods workbook can unpack to {limit} MB at most: save it as .xlsx or .csv")
            settings = archive.read("settings.xml").decode() if "settings.xml" in archive.namelist() else ""
        active = re.search(r'"ActiveTable"[^>]*>([^<]*)<', settings)
        return _Workbook(content).sheets(active[1] if active else None)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in the zip and XML readers
        raise InputError(f"this is not a readable .ods workbook ({error})") from None


class _Workbook:
    def __init__(self, content: bytes) -> None:
        self.document: Any = Document(io.BytesIO(content))
        self.setting = cache(self._setting)

    def sheets(self, active: str | None) -> list[Sheet]:
        sheets = []
        for table in self.document.body.tables:
            if self.setting("table", table.style, "table", "table:display") not in (False, "false"):
                sheet = Sheet(name=table.name, is_active=table.name == active)
                try:
                    self._fill(sheet, table)
                except InputError as error:  # it matters only if this sheet is the one wanted
                    sheet.read_all = _refusing(error)
                sheets.append(sheet)
        return sheets

    def _setting(self, family: str, name: str | None, area: str, key: str) -> Any:
        style = name and self.document.get_style(family, name)
        return (style.get_properties(area) or {}).get(key) if style else None

    def _fill(self, sheet: Sheet, table: Any) -> None:
        styles: list[str | None] = []
        for column in table.get_elements("descendant::table:table-column"):
            columns = range(len(styles), min(len(styles) + (column.repeated or 1), MOST_COLUMNS))
            sheet.hidden_columns.update(columns if _is_hidden(column) else ())
            styles += [column.default_cell_style] * len(columns)
        number, merged = 0, []
        for row in table.get_elements("descendant::table:table-row"):
            values: list[Value] = []
            struck: list[int] = []
            at = 0
            for cell in row.get_elements("table:table-cell|table:covered-table-cell"):
                width = _count(cell, "table:number-columns-repeated")
                if (value := _value(cell)) != "":
                    check_size(columns=at + width)
                    values += [""] * (at - len(values)) + [value] * width
                    style = cell.get_attribute_string("table:style-name") or (styles[at] if at < len(styles) else None)
                    if self.setting("table-cell", style, "text", "style:text-line-through-style") not in (None, "none"):
                        struck += range(at, at + width)
                    if (height := _count(cell, "table:number-rows-spanned")) > 1:
                        merged.append((number, number + height - 1, at))
                at += width
            height = row.repeated or 1
            for each in range(number, number + height) if values else ():
                sheet.put(each, list(values))
                sheet.struck.update((each, column) for column in struck)
                sheet.hidden_rows.update([each] * _is_hidden(row))
            number += height
        sheet.fill_merged(merged)


def _refusing(error: InputError) -> Any:
    def refuse() -> Sheet:
        raise error

    return refuse


def _is_hidden(line: Any) -> bool:
    return line.get_attribute_string("table:visibility") in ("collapse", "filter")


def _count(cell: Any, key: str) -> int:
    return int(cell.get_attribute_string(key) or 1)


def _value(cell: Any) -> Value:
    kind, formula = cell.get_attribute_string("office:value-type"), cell.get_attribute_string("table:formula") or ""
    paragraphs = cell.get_elements("text:p")
    text = "\n".join(paragraph.inner_text for paragraph in paragraphs).strip()
    if formula and re.match("#|Err:", text):
        return ErrorValue(text)
    if formula and kind is None and not paragraphs:
        return NeverWorkedOut(formula)
    if kind == "time":
        return cell_value(cell.value)
    if kind not in ("float", "currency", "percentage"):
        return text
    number = float(cell.get_attribute_string("office:value"))
    if kind == "percentage":
        return percentage(number)
    label = cell.get_attribute_string("office:currency") or _DIGITS.sub("", text).strip(" \u00a0()-#")
    is_code = number.is_integer() and re.fullmatch(r"0[0-9-]+", text)
    return shown(number, label, text if is_code else "", formula)
