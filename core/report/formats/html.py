"""A report as one HTML file that loads nothing."""

from html import escape

from core.files.cells import printable
from core.report.document import Bars, Cell, Chart, Element, Facts, Paragraph, Report, Table
from core.report.drawing import LIGHT
from core.report.figures.plotting import draw_chart
from core.report.formats.svg import to_svg

_STYLE = """
body {{ font: 14px/1.45 system-ui, sans-serif; color: {plain}; background: {paper}; max-width: 62rem;
  margin: 2rem auto; padding: 0 1.5rem }}
h1 {{ margin-bottom: 0 }}
h2 {{ border-bottom: 2px solid {series0}; margin-top: 2.2rem; break-after: avoid }}
h3 {{ margin: 1.4rem 0 .4rem; font-size: 1rem; break-after: avoid }}
p {{ white-space: pre-line }}
table {{ border-collapse: collapse; font-variant-numeric: tabular-nums }}
th, td {{ padding: .2rem .7rem; text-align: left; vertical-align: top }}
thead th {{ background: {panel} }}
.grid td {{ border-bottom: 1px solid {rule} }}
tbody th {{ font-weight: normal; color: {quiet}; padding-left: 0 }}
.sign {{ width: 100%; table-layout: fixed }} .sign td {{ border: 1px solid {rule} }}
.sign div {{ margin-top: 2rem; border-top: 1px solid {quiet} }}
.wide {{ overflow-x: auto }}
.number {{ text-align: right; white-space: nowrap }}
.strong {{ font-weight: 600 }} p.strong {{ font-size: 1.2rem }}
.good {{ color: {good} }} .warning {{ color: {warning} }} .bad {{ color: {bad} }} .quiet {{ color: {quiet} }}
.track {{ width: 14rem; height: .8rem; margin-top: .25rem; background: {rule}; print-color-adjust: exact }}
.track div {{ height: 100%; background: {series0} }} .track div.bad {{ background: {bad} }}
svg {{ max-width: 100%; height: auto }}
""".format(**LIGHT)


def to_html(report: Report) -> str:
    body = [f"<h1>{as_text(report.title)}</h1>", f'<p class="quiet">{as_text(report.subtitle)}</p>']
    if report.signers:
        cells = (
            f'<td><small class="quiet">{role}</small><br>{as_text(name) or "&nbsp;"}'
            '<div class="quiet"><small>Signature and date</small></div></td>'
            for role, name in report.signers
        )
        body += [f"<p><b>{as_text(report.reference)}</b></p>", f'<table class="sign"><tr>{"".join(cells)}</tr></table>']
    for section in report.sections:
        body += [f"<h2>{as_text(section.title)}</h2>", *map(_element, section.elements)]
    head = ['<meta charset="utf-8">', f"<title>{as_text(report.title)}</title>", f"<style>{_STYLE}</style>"]
    if report.reference:
        escaped = "".join(f"\\{ord(character):06x}" for character in printable(report.reference))
        head.append(f'<style>@page {{ @top-right {{ content: "{escaped}"; font: 8pt sans-serif }} }}</style>')
    lines = ["<!DOCTYPE html>", '<html lang="en">', "<head>", *head, "</head>", "<body>"]
    return "\n".join([*lines, *body, "</body>", "</html>", ""])


def as_text(text: str) -> str:
    return escape(printable(text))


def _element(element: Element) -> str:
    if isinstance(element, Paragraph):
        return f'<p class="{element.tone}{" strong" if element.strong else ""}">{as_text(element.text)}</p>'
    if isinstance(element, Facts):
        rows = (f"<tr><th>{as_text(name)}</th>{_cell(cell, False)}</tr>" for name, cell in element.pairs)
        return "\n".join(["<table>", *rows, "</table>"])
    if isinstance(element, Table):
        content = _table(element)
    elif isinstance(element, Bars):
        content = _bars(element)
    else:
        drawing = draw_chart(element) if isinstance(element, Chart) else element.drawing
        content = to_svg(drawing, element.title, inline=True)
    return f"<h3>{as_text(element.title)}</h3>\n{content}"


def _table(table: Table) -> str:
    numeric = [table.is_numeric(column) for column in range(len(table.headers))]
    headers = "".join(_cell(Cell(text), right, "th") for text, right in zip(table.headers, numeric, strict=True))
    rows = (f"<tr>{''.join(map(_cell, row, numeric))}</tr>" for row in table.rows)
    opening = f'<div class="wide"><table class="grid"><thead><tr>{headers}</tr></thead>'
    return "\n".join([opening, *rows, "</table></div>"])


def _cell(cell: Cell, numeric: bool, tag: str = "td") -> str:
    wanted = {"number": numeric, "strong": cell.strong, cell.tone: cell.tone != "plain"}
    classes = " ".join(name for name, is_wanted in wanted.items() if is_wanted)
    attributes = f' class="{classes}"' if classes else ""
    if cell.indent:
        attributes += f' style="padding-left: {0.7 + cell.indent:g}rem"'
    return f"<{tag}{attributes}>{as_text(cell.text)}</{tag}>"


def _bars(bars: Bars) -> str:
    rows = (
        f'<tr><th>{as_text(bar.label)}</th><td><div class="track">'
        f'<div class="{bar.tone}" style="width: {min(max(bar.share, 0), 1):.1%}"></div></div></td>'
        f"{_cell(Cell(bar.text, tone=bar.tone), False)}</tr>"
        for bar in bars.bars
    )
    return "\n".join(["<table>", *rows, "</table>"])
