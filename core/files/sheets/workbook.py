"""Excel's .xlsx workbooks. Their library is slow to load, so this module is imported on first use."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import cache, partial
from typing import IO, Any
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import from_ISO8601, to_excel
from openpyxl.utils.escape import unescape
from openpyxl.xml.constants import COMMENTS_NS, REL_NS, SHARED_STRINGS, SHEET_MAIN_NS

from core.files.sheets.raw_cells import RawCell, Run, Style, put_row
from core.files.sheets.sheet import FIRST_ROWS, MOST_COLUMNS, ErrorValue, Sheet, refusing_damage
from core.model.faults import InputError

LARGEST_UNPACKED = 200_000_000
_MAIN = f"{{{SHEET_MAIN_NS}}}"
_ROW, _COLUMN, _MERGED = (f"{_MAIN}{tag}" for tag in ("row", "col", "mergeCell"))


@refusing_damage(".xlsx")
def workbook_sheets(content: bytes) -> list[Sheet]:
    """Reads only the first rows of each sheet, so that a large one which is not wanted costs nothing."""
    return _Workbook(content).first_rows()


class _Workbook:
    """Reads the cells itself, since the library gives either values or formulas. The library reads the rest."""

    def __init__(self, content: bytes) -> None:
        self.reader: Any = ExcelReader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        self.archive: zipfile.ZipFile = self.reader.archive
        common = (each for each in self.archive.infolist() if not re.search("worksheets/|media/|pivot", each.filename))
        _check_unpacked(sum(each.file_size for each in common))
        if "xl/workbook.bin" in self.archive.namelist():
            raise InputError("this is a binary Excel workbook (.xlsb): save it as .xlsx")
        self.reader.read_manifest()
        if b"purl.oclc.org/ooxml" in self.archive.read("_rels/.rels"):
            raise InputError('this is a Strict Open XML workbook: save it as "Excel Workbook (.xlsx)"')
        self.reader.read_workbook()
        self.book: Any = self.reader.wb
        apply_stylesheet(self.archive, self.reader.wb)
        part = self.reader.package.find(SHARED_STRINGS)
        items = iterparse(self.archive.open(part.PartName[1:])) if part else ()
        self.strings = [_runs(item) for _, item in items if item.tag == f"{_MAIN}si"]
        # A program that cannot calculate writes 0 for each formula, and asks Excel to work them all out.
        settings = self.archive.read(self.reader.parser.workbook_part_name)
        self.zero_is_a_stand_in = bool(re.search(rb'fullCalcOnLoad="(?:1|true)"', settings))
        self.style = cache(self._style)

    def first_rows(self) -> list[Sheet]:
        sheets = []
        for index, (entry, part) in enumerate(self.reader.parser.find_sheets()):
            if entry.state == "visible" and "chartsheet" not in part.Type:
                start = self.archive.open(part.target).read(LARGEST_UNPACKED // 10)
                sheet = self._sheet(io.BytesIO(start), entry.name, FIRST_ROWS)
                sheet.is_active = index == self.book._active_sheet_index
                sheet.read_all = cache(partial(self._whole, part.target, entry.name))
                sheets.append(sheet)
        return sheets

    @refusing_damage(".xlsx")
    def _whole(self, path: str, name: str) -> Sheet:
        _check_unpacked(self.archive.getinfo(path).file_size)
        sheet = self._sheet(self.archive.open(path), name, None)
        if (relations := get_rels_path(path)) in self.archive.namelist():
            parts = get_dependents(self.archive, relations)
            for part in parts.find(COMMENTS_NS):
                notes = fromstring(self.archive.read(part.target)).iter(f"{_MAIN}text")
                sheet.comments += ["".join(run.text for run in _runs(note)) for note in notes]
            for part in parts.find(f"{REL_NS}/table"):
                table = fromstring(self.archive.read(part.target))
                if int(table.get("totalsRowCount", 0)):
                    sheet.total_rows.add((range_boundaries(table.attrib["ref"])[3] or 0) - 1)
        return sheet

    def _sheet(self, source: IO[bytes], name: str, most: int | None) -> Sheet:
        sheet, number, merged = Sheet(name=name), 0, []
        for _, element in iterparse(source):
            if element.tag == _ROW:
                number = int(element.get("r", number + 1))
                cells = ((at, cell) for at, cell in self._cells(element) if most is None or at < MOST_COLUMNS)
                put_row(sheet, number - 1, cells, self.book.epoch)
                sheet.hidden_rows.update([number - 1] if _is_hidden(element) else ())
                element.clear()
                if most and number >= most:
                    break
            elif element.tag == _COLUMN and _is_hidden(element):
                first, last = int(element.attrib["min"]), min(int(element.attrib["max"]), MOST_COLUMNS)
                sheet.hidden_columns.update(range(first - 1, last))
            elif element.tag == _MERGED:
                left, top, _, bottom = ((each or 1) - 1 for each in range_boundaries(element.attrib["ref"]))
                merged.append((top, bottom, left))
        sheet.fill_merged(merged)
        return sheet

    def _cells(self, row: Element) -> Iterator[tuple[int, RawCell]]:
        """Gives the cells of a row that hold anything, each with its column."""
        column = 0
        for cell in row.iterfind(f"{_MAIN}c"):
            column = column_index_from_string(cell.get("r", "").rstrip("0123456789")) if cell.get("r") else column + 1
            if len(cell):
                formula, value = cell.findtext(f"{_MAIN}f"), self._value(cell)
                value = None if formula is not None and value == 0 and self.zero_is_a_stand_in else value
                # A formula that is shared with another cell has no text of its own.
                yield column - 1, RawCell(value, self.style(cell.get("s")), "" if formula is None else formula or "?")

    def _value(self, cell: Element) -> Any:
        kind, text = cell.get("t", "n"), cell.findtext(f"{_MAIN}v", "")
        if (inline := cell.find(f"{_MAIN}is")) is not None:
            return _runs(inline)
        if kind == "str":
            return [Run(_unescaped(text))]
        if not text:
            return None
        if kind == "s":
            return self.strings[int(text)]
        if kind == "d":
            return to_excel(from_ISO8601(text), self.book.epoch)
        return ErrorValue(text) if kind == "e" else text == "1" if kind == "b" else float(text)

    def _style(self, number: str | None) -> Style:
        style = self.book._cell_styles[int(number or 0)]
        own = style.numFmtId - BUILTIN_FORMATS_MAX_SIZE
        number_format = self.book._number_formats[own] if own >= 0 else BUILTIN_FORMATS.get(style.numFmtId, "General")
        indent = int(self.book._alignments[style.alignmentId].indent)
        return Style(number_format, bool(self.book._fonts[style.fontId].strike), indent)


def _check_unpacked(size: int) -> None:
    if size > LARGEST_UNPACKED:
        raise InputError(f"the workbook unpacks to more than the limit of {LARGEST_UNPACKED // 10**6} MB")


def _is_hidden(line: Element) -> bool:
    return line.get("hidden") in ("1", "true")


def _runs(item: Element) -> list[Run]:
    runs = [_run(child) for child in item if child.tag in (f"{_MAIN}t", f"{_MAIN}r")]
    item.clear()
    return runs


def _run(child: Element) -> Run:
    text = _unescaped(child.findtext(f"{_MAIN}t", "") if len(child) else child.text or "")
    if (font := child.find(f"{_MAIN}rPr")) is None:
        return Run(text)
    settings = {each.tag.removeprefix(_MAIN): each.get("val") for each in font}
    return Run(text, settings.get("strike", "0") not in ("0", "false"), settings.get("vertAlign") == "superscript")


def _unescaped(text: str) -> str:
    return unescape(text).encode("utf-16", "surrogatepass").decode("utf-16", "replace") if "_x" in text else text
