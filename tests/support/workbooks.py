"""One table written as each kind of file, with the states that a workbook can have."""

import csv
import io
import zipfile
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font


class Formatted(NamedTuple):
    """A number, with its format as Excel writes it and as OpenDocument does. A time is in days."""

    value: float
    code: str
    kind: str  # "number", "percentage", "time" or "date"
    pieces: str
    settings: str = ""
    others: tuple = ()  # each is a condition, and the pieces for the numbers that meet it


class Rich(tuple):
    """Text in runs, each with its font: "", "struck" or "raised"."""


def digits(decimals=0, more=""):
    return f'<number:number number:decimal-places="{decimals}" number:min-integer-digits="1" {more}/>'


def words(text):
    return f"<number:text>{escape(text)}</number:text>"


def labelled(value, label):
    return Formatted(value, f'0.0 "{label}"', "number", digits(1) + words(f" {label}"))


@dataclass
class Table:
    rows: list
    hidden_rows: set = field(default_factory=set)
    hidden_columns: set = field(default_factory=set)
    struck_rows: set = field(default_factory=set)
    labels: dict = field(default_factory=dict)  # by column: the unit that its numbers are shown with

    def cells(self):
        for number, row in enumerate(self.rows):
            for column, value in enumerate(row):
                if column in self.labels and isinstance(value, int | float):
                    yield number, column, labelled(value, self.labels[column])
                elif value != "":
                    yield number, column, value


def _value_and_code(value):
    return value[:2] if isinstance(value, Formatted) else (value, "General")


def as_csv(table, separator=","):
    width = max(map(len, table.rows))
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(r + [""] * (width - len(r)) for r in table.rows)
    return text.getvalue().encode()


def as_xlsx(table, prepare=lambda book: None):
    book = openpyxl.Workbook()
    sheet = book.active
    for row, column, value in table.cells():
        content, code = _value_and_code(value)
        if isinstance(value, Rich):
            fonts = {"struck": InlineFont(strike=True), "raised": InlineFont(vertAlign="superscript")}
            content = CellRichText(*(TextBlock(fonts[font], text) if font else text for text, font in value))
        cell = sheet.cell(row + 1, column + 1, content)
        cell.number_format, cell.font = code, Font(strike=row in table.struck_rows)
    for row in table.hidden_rows:
        sheet.row_dimensions[row + 1].hidden = True
    for column in table.hidden_columns:
        sheet.column_dimensions["ABCDEFGHIJKLMN"[column]].hidden = True
    prepare(book)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def as_xls(table):
    book = xlwt.Workbook(style_compression=2)
    sheet = book.add_sheet("Parts")
    for row, column, value in table.cells():
        content, code = _value_and_code(value)
        style = xlwt.easyxf("font: struck_out on" if row in table.struck_rows else "", code)
        if isinstance(value, Rich):
            fonts = {"struck": xlwt.easyfont("struck_out on"), "raised": xlwt.easyfont("escapement superscript")}
            sheet.write_rich_text(row, column, [(text, fonts[font]) if font else text for text, font in value], style)
        else:
            sheet.write(row, column, content, style)
    for row in table.hidden_rows:
        sheet.row(row).hidden = True
    for column in table.hidden_columns:
        sheet.col(column).hidden = True
    book.save(stream := io.BytesIO())
    return stream.getvalue()


_SPACES = {"office": "office", "table": "table", "text": "text", "style": "style", "number": "datastyle"}
_STRUCK = '<style:text-properties style:text-line-through-style="solid"/>'
_FONTS = (
    f'<style:style style:name="struck" style:family="text">{_STRUCK}</style:style>'
    '<style:style style:name="raised" style:family="text">'
    '<style:text-properties style:text-position="super 58%"/></style:style>'
)


def as_ods(table, sheets=("Parts",), active=None):
    styles, rows = [_FONTS], [["<table:table-cell/>"] * len(row) for row in table.rows]
    for row, column, value in table.cells():
        name = f"s{row}_{column}"
        styles.append(_ods_style(name, value, row in table.struck_rows))
        rows[row][column] = f'<table:table-cell table:style-name="{name}" {_ods_content(value)}</table:table-cell>'
    hidden = {True: ' table:visibility="collapse"', False: ""}
    lines = [f"<table:table-column{hidden[at in table.hidden_columns]}/>" for at in range(max(map(len, rows)))]
    lines += (
        f"<table:table-row{hidden[at in table.hidden_rows]}>{''.join(r)}</table:table-row>" for at, r in enumerate(rows)
    )
    tables = "".join(f"<table:table table:name={quoteattr(name)}>{''.join(lines)}</table:table>" for name in sheets)
    spaces = " ".join(
        f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in _SPACES.items()
    )
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("settings.xml", f'<settings><item name="ActiveTable">{escape(active or "")}</item></settings>')
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>{''.join(styles)}</office:automatic-styles>"
            f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>",
        )
    return stream.getvalue()


def _ods_style(name, value, is_struck):
    font = _STRUCK if is_struck else ""
    names = f'style:name="{name}" style:data-style-name="n{name}"'
    text = f'<style:style style:family="table-cell" {names}>{font}</style:style>'
    if not isinstance(value, Formatted):
        return text
    tag, maps = f"number:{value.kind}-style", ""
    for at, (condition, pieces) in enumerate(value.others):
        text += f'<{tag} style:name="n{name}P{at}" {value.settings}>{pieces}</{tag}>'
        maps += f'<style:map style:condition="value(){escape(condition)}" style:apply-style-name="n{name}P{at}"/>'
    return f'{text}<{tag} style:name="n{name}" {value.settings}>{value.pieces}{maps}</{tag}>'


def _ods_content(value):
    if isinstance(value, str | Rich):
        runs = [(value, "")] if isinstance(value, str) else value
        spans = "".join(f'<text:span text:style-name="{font}">{escape(text)}</text:span>' for text, font in runs)
        return f'office:value-type="string"><text:p>{spans}</text:p>'
    number, kind = (value.value, value.kind) if isinstance(value, Formatted) else (value, "number")
    if kind == "time":
        hours, seconds = divmod(number * 86_400, 3600)
        return (
            f'office:value-type="time" office:time-value="PT{hours:02.0f}H{seconds // 60:02.0f}M{seconds % 60:.9f}S">'
        )
    return f'office:value-type="{"percentage" if kind == "percentage" else "float"}" office:value="{number!r}">'


WORKBOOKS = [as_xlsx, as_xls, as_ods]
