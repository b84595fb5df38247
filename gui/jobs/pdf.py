"""A report as a PDF with vector plots. It needs Qt's fonts, but no display."""

import os

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QRectF
from PySide6.QtGui import QGuiApplication, QPageSize, QPainter, QPdfWriter

from core.model.faults import InputError
from core.report.document import Report
from core.report.drawing import LIGHT, Drawing
from core.report.formats.paging import paginate
from core.version import VERSION
from gui.widgets.painting import ensure_fonts, measured_width, paint_drawing

_PAPERS = {"a4": QPageSize.PageSizeId.A4, "letter": QPageSize.PageSizeId.Letter}
_OVERSAMPLING = 10  # the writer places text on whole dots, so it gets finer ones than the layout's 96 an inch


def usual_paper() -> str:
    is_american = QLocale().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    return "letter" if is_american and QLocale().name() != "C" else "a4"


def to_pdf(report: Report, paper: str) -> bytes:
    if QGuiApplication.instance() is None:
        QGuiApplication(["ninefold", *(() if os.name == "nt" else ("-platform", "offscreen"))])
    if not ensure_fonts():
        raise InputError("a PDF needs a font, and this system has none: install one, such as DejaVu Sans")
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(report.title)
    writer.setCreator(f"Ninefold {VERSION}")
    writer.setResolution(96 * _OVERSAMPLING)
    writer.setPageSize(QPageSize(_PAPERS[paper]))
    writer.setPageMargins(QMarginsF())
    width, height = writer.width() / _OVERSAMPLING, writer.height() / _OVERSAMPLING
    with QPainter(writer) as painter:
        painter.scale(_OVERSAMPLING, _OVERSAMPLING)
        for number, page in enumerate(paginate(report, width, height, measured_width)):
            if number:
                writer.newPage()
            paint_drawing(painter, Drawing(width, height, page.shapes), LIGHT)
            for inset in page.insets:
                band = QRectF(0, inset.top, inset.drawing.width, inset.bottom - inset.top)
                painter.save()
                painter.translate(inset.x, inset.y)
                painter.scale(inset.scale, inset.scale)
                painter.translate(0, -inset.top)
                painter.setClipRect(band)
                paint_drawing(painter, inset.drawing, LIGHT, band)
                painter.restore()
    return bytes(buffer.data().data())
