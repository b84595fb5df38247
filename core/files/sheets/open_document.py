"""OpenDocument's .ods workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial
from xml.etree.ElementTree import Element, fromstring

from core.files.sheets.open_document_styles import OFFICE, TABLE, TEXT, Styles, literal
from core.files.sheets.raw_cells import DAY_ZERO, RawCell, Run, put_row
from core.files.sheets.sheet import MOST_COLUMNS, ErrorValue, Sheet, Unclear, check_size, refusing_damage
from core.model.faults import InputError

LARGEST_UNPACKED = 30_000_000  # all of its sheets are one text, which is held whole
_FIGURE = re.compile(r"[-−+]?[0-9](?:[0-9.,'’\s]*[0-9])?(?:[eE][+-]?[0-9]+)?")
# LibreOffice writes 50,000 hours as PT50000H0-1M59.999999974S, with a minus sign after the padding.
_DURATION = re.compile(r"(-?)P(?:{0}D)?(?:T(?:{0}H)?(?:{0}M)?(?:{0}S)?)?".format(r"(?:0(?=-))?(-?[0-9]+(?:\.[0-9]+)?)"))
_SPACES = {f"{TEXT}s": " ", f"{TEXT}tab": "\t", f"{TEXT}line-break": "\n"}
_USUAL_FORMATS = {"percentage": "0%", "time": "[h]:mm:ss", "date": "yyyy-mm-dd"}


@refusing_damage(".ods")
def open_document_sheets(content: bytes) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(each.file_size for each in archive.infolist()) > LARGEST_UNPACKED:
            limit = LARGEST_UNPACKED // 10**6
            raise InputError(f"an .ods workbook can unpack to {limit} MB at most: save it as .xlsx or .csv")
        settings, common = (
            fromstring(archive.read(name) if name in archive.namelist() else "<none/>")
            for name in ("settings.xml", "styles.xml")
        )
        body = fromstring(archive.read("content.xml"))
    active = next((each.text for each in settings.iter() if "ActiveTable" in each.attrib.values()), None)
    styles, sheets = Styles([common, body]), []
    for table in body.iterfind(f"{OFFICE}body/*/{TABLE}table"):
        if styles.settings("table", table.get(f"{TABLE}style-name")).get(f"{TABLE}display") != "false":
            name = table.get(f"{TABLE}name", "")
            sheets.append(Sheet(name=name, is_active=name == active))
            try:
                _fill(sheets[-1], table, styles)
            except InputError:  # it is raised again if this sheet is the one wanted
                sheets[-1].read_all = partial(_fill, Sheet(name=name), table, styles)
    return sheets


def _fill(sheet: Sheet, table: Element, styles: Styles) -> Sheet:
    defaults: dict[int, str | None] = {}
    for column in table.iter(f"{TABLE}table-column"):
        columns = range(len(defaults), min(len(defaults) + _count(column, "columns-repeated"), MOST_COLUMNS))
        sheet.hidden_columns.update(columns if _is_hidden(column) else ())
        defaults |= dict.fromkeys(columns, column.get(f"{TABLE}default-cell-style-name"))
    number, merged = 0, []
    for row in table.iter(f"{TABLE}table-row"):
        cells: list[tuple[int, RawCell]] = []
        at = 0
        for cell in row:
            width = _count(cell, "columns-repeated")
            if len(cell) or cell.get(f"{OFFICE}value-type") or cell.get(f"{TABLE}formula"):
                check_size(columns=at + width)
                own = cell.get(f"{TABLE}style-name") or row.get(f"{TABLE}default-cell-style-name")
                cells += ((each, _raw(cell, own or defaults.get(each), styles)) for each in range(at, at + width))
                if (height := _count(cell, "rows-spanned")) > 1:
                    merged.append((number, number + height - 1, at))
            at += width
        height = _count(row, "rows-repeated")
        check_size(rows=height if cells else 0)
        for each in range(number, number + height) if cells else ():
            put_row(sheet, each, cells)
            if _is_hidden(row):
                sheet.hidden_rows.add(each)
        number += height
    notes = table.iter(f"{OFFICE}annotation")
    sheet.comments = ["".join(run.text for run in _paragraphs(note, styles)) for note in notes]
    sheet.fill_merged(merged)
    return sheet


def _is_hidden(line: Element) -> bool:
    return line.get(f"{TABLE}visibility") in ("collapse", "filter")


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{TABLE}number-{what}", 1))


def _raw(cell: Element, style_name: str | None, styles: Styles) -> RawCell:
    kind, style, runs = cell.get(f"{OFFICE}value-type", ""), styles.of_cell(style_name), _paragraphs(cell, styles)
    text = "".join(run.text for run in runs).strip()
    formula = re.sub(r"\[\.([^\]:]*:?)\.?([^\]]*)\]", r"\1\2", cell.get(f"{TABLE}formula", "").partition("=")[2])
    if formula and re.match("#[A-Z]|Err:", text):
        return RawCell(ErrorValue(text), style, formula)
    if kind in ("", "string"):
        return RawCell(runs if kind or len(cell) or '""' in formula else None, style, formula)
    if kind == "boolean":
        return RawCell(cell.get(f"{OFFICE}boolean-value") == "true", style, formula)
    if not style.number_format:
        style = style._replace(number_format=_USUAL_FORMATS.get(kind) or _format_showing(text, cell))
    if kind == "date":
        moment = datetime.fromisoformat(cell.attrib[f"{OFFICE}date-value"]).replace(tzinfo=None)
        return RawCell((moment - DAY_ZERO) / timedelta(days=1), style, formula)
    value = _days(cell.attrib[f"{OFFICE}time-value"]) if kind == "time" else float(cell.attrib[f"{OFFICE}value"])
    return RawCell(value, style, formula)


def _format_showing(text: str, cell: Element) -> str:
    """Makes a format for a number that has none, and yet is shown with a unit or with zeros before it."""
    if re.fullmatch("0[0-9][0-9-]*", text):
        return re.sub("[0-9]", "0", text)
    return "General" + literal(cell.get(f"{OFFICE}currency") or _FIGURE.sub("", text, count=1).strip("#"))


def _days(duration: str) -> float | Unclear:
    if not (match := _DURATION.fullmatch(duration)):
        return Unclear(duration, "holds a time that cannot be read: type it as a number")
    days = sum(float(each or 0) / size for each, size in zip(match.groups()[1:], (1, 24, 1440, 86_400), strict=True))
    return -days if match[1] else days


def _paragraphs(holder: Element, styles: Styles) -> list[Run]:
    return [run for each in holder.iterfind(f"{TEXT}p") for run in (Run("\n"), *_runs(each, Run(""), styles))][1:]


def _runs(element: Element, font: Run, styles: Styles) -> Iterator[Run]:
    if element.text:
        yield font._replace(text=element.text)
    for child in element:
        if child.tag in _SPACES:
            yield font._replace(text=_SPACES[child.tag] * min(int(child.get(f"{TEXT}c", 1)), 100))
        else:
            yield from _runs(child, styles.within(font, child.get(f"{TEXT}style-name")), styles)
        if child.tail:
            yield font._replace(text=child.tail)
