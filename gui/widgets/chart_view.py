"""A chart in the window, with its legend, and the values under the pointer."""

import math
from html import escape
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QCursor, QResizeEvent
from PySide6.QtWidgets import QLabel, QStackedLayout, QToolTip, QWidget

from core.model import figures
from core.report.document import Chart, Series
from core.report.drawing import series_colour
from core.report.figures.chart_layout import (
    Scale,
    band_corners,
    bar_width,
    is_plottable,
    outline,
    point_names,
    scales,
    x_ticks,
)
from core.support.arrays import Floats
from gui.widgets import theme
from gui.widgets.controls import Text, tip
from gui.widgets.layout import column, holding

_REACH = 18  # pixels within which the pointer is at a point
_AXES = 95, 70  # about the width and the height that the axes and the legend take


class ChartView(QWidget):
    point_clicked = Signal(int, int)  # the series, and the point in it

    def __init__(self, placeholder: str = "") -> None:
        super().__init__()
        self.chart: Chart | None = None
        self.ringed: list[tuple[float, float]] = []
        self.plot: Any = None  # made on first use, since pyqtgraph is slow to import
        self.empty = Text(placeholder, "quiet")
        self.empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.legend = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.empty)

    def show_chart(self, chart: Chart | None, placeholder: str = "") -> None:
        self.chart = chart if chart and any(series.x for series in chart.series) else None
        if self.chart is None:
            self.empty.say(placeholder)
            self._stack.setCurrentIndex(0)
            return
        self.prepare()
        self._stack.setCurrentIndex(1)
        self.setAccessibleName(self.chart.title)
        self._draw(self.chart)

    def ring(self, result: object) -> None:
        """Marks the points that stand for this result."""
        if self.chart:
            points = (point for each in self.chart.series for point in zip(each.results, each.x, each.y, strict=False))
            self.ringed = [(x, y) for own, x, y in points if own is result]
            self._draw(self.chart)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.chart:
            self._draw(self.chart)
        super().changeEvent(event)

    def hasHeightForWidth(self) -> bool:
        return False  # its legend wraps, which would make a scrolling page give it the plot's large size hint

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.chart:
            self._draw(self.chart)

    def prepare(self) -> None:
        if self.plot is not None:
            return
        import pyqtgraph

        self.plot = pyqtgraph.PlotWidget(enableMenu=False)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.setAntialiasing(True)
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.showGrid(y=True, alpha=0.2)
        self.plot.getPlotItem().setContentsMargins(2, 8, 20, 2)
        self.plot.scene().sigMouseMoved.connect(self._hover)
        self.plot.scene().sigMouseClicked.connect(self._click)
        self._stack.addWidget(holding(column(self.plot, self.legend, spacing=2, grow=self.plot)))

    def _draw(self, chart: Chart) -> None:
        import pyqtgraph

        plot, colours = self.plot, theme.colours()
        plot.clear()
        plot.setBackground(colours["paper"])
        x_scale, y_scale = scales(chart)
        plot.setRange(xRange=(x_scale.low, x_scale.high), yRange=(y_scale.low, y_scale.high), padding=0)
        self._label_axis("bottom", chart.x_title, self._x_ticks(chart, x_scale))
        self._label_axis("left", chart.y_title, [(self._plotted([at])[0], text) for at, text in y_scale.ticks()])
        keys = []
        for index, series in enumerate(chart.series):
            ink = colours[series_colour(index)]
            self._draw_series(series, ink)
            glyph = {"points": "●", "bars": "■"}.get(series.style, "┅" if series.dashed else "━")
            keys.append(f'<b style="color: {ink}">{glyph}</b>&nbsp;{escape(series.name).replace(" ", "&nbsp;")}')
        if self.ringed:
            across, up = zip(*self.ringed, strict=True)
            pen = pyqtgraph.mkPen(colours["plain"], width=2)
            plot.addItem(pyqtgraph.ScatterPlotItem(across, self._plotted(up), size=17, brush=None, pen=pen))
        self.legend.setText(" &nbsp; ".join(keys))
        self.legend.setVisible(len(keys) > 1 or chart.series[0].dashed)
        for number, mark in enumerate(chart.marks):
            is_x = mark.axis == "x"
            style = {"color": colours["quiet"], "position": 0.97 - 0.045 * (number % 8) if is_x else 0.15}
            pen = pyqtgraph.mkPen(colours["quiet"], style=Qt.PenStyle.DashLine)
            at = mark.at if is_x else self._plotted([mark.at])[0]
            if math.isfinite(at):
                label = mark.label.replace("{", "{{").replace("}", "}}") or None
                plot.addItem(pyqtgraph.InfiniteLine(at, 90 if is_x else 0, pen, label=label, labelOpts=style))

        size = self.fontMetrics().height() * 0.75
        for name in point_names(chart, self.width() - _AXES[0], self.height() - _AXES[1], size):
            label = pyqtgraph.TextItem(f" {name.text} ", colours["plain"], anchor=(name.is_left, 0.5))
            label.setPos(name.x, self._plotted([name.y])[0])
            plot.addItem(label)

    def _x_ticks(self, chart: Chart, scale: Scale) -> list[tuple[float, str]]:
        """Gives as many ticks for the x axis as fit without their labels touching."""
        metrics, ticks = self.fontMetrics(), x_ticks(chart, scale)
        widest = max((metrics.horizontalAdvance(text) for _, text in ticks), default=0)
        most = max((self.width() - _AXES[0]) // (widest + 14), 2)
        if chart.categories and len(chart.categories) <= 8:  # a bar with no name would say nothing
            room = (self.width() - _AXES[0]) // len(chart.categories) - 6
            return [(at, metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, room)) for at, text in ticks]
        return x_ticks(chart, scale, min(most, 10))

    def _draw_series(self, series: Series, ink: str) -> None:
        import pyqtgraph

        if not series.x:
            return
        x, y = np.array(series.x, dtype=float), self._plotted(series.y)
        if corners := band_corners(series, bool(self.chart and self.chart.log_y)):
            across, up = zip(*corners, strict=True)
            edge = np.array(across), self._plotted(up)
            band = pyqtgraph.PlotCurveItem(*edge, pen=None, fillLevel="enclosed", brush=theme.colour("band"))
            band.setZValue(-1)
            self.plot.addItem(band)
        if series.style == "bars":
            heights, width = np.nan_to_num(y), bar_width(series)
            self.plot.addItem(pyqtgraph.BarGraphItem(x=x, height=heights, width=width, brush=ink, pen=ink))
            return
        if series.style != "points":
            across, up = zip(*outline(series), strict=True)
            pen = pyqtgraph.mkPen(ink, width=2, style=Qt.PenStyle.DashLine if series.dashed else Qt.PenStyle.SolidLine)
            line = np.array(across, dtype=float), self._plotted(up)
            self.plot.addItem(pyqtgraph.PlotCurveItem(*line, pen=pen, connect="finite", antialias=len(x) < 300))
        if series.marked or series.style == "points":
            size, seen = 10 if series.style == "points" else 6, np.isfinite(y)
            self.plot.addItem(pyqtgraph.ScatterPlotItem(x[seen], y[seen], size=size, brush=ink, pen=None))

    def _plotted(self, values: Any) -> Floats:
        log = bool(self.chart and self.chart.log_y)
        plotted = [(math.log10(v) if log else v) if is_plottable(v, log) else math.nan for v in values]
        return np.array(plotted, dtype=float)

    def _label_axis(self, side: str, title: str, ticks: list[tuple[float, str]]) -> None:
        axis, colours = self.plot.getAxis(side), theme.colours()
        axis.enableAutoSIPrefix(False)
        axis.setPen(colours["quiet"])
        axis.setTextPen(colours["quiet"])
        axis.setLabel(escape(title), color=colours["plain"])
        if side == "left":
            axis.setWidth(max((self.fontMetrics().horizontalAdvance(text) for _, text in ticks), default=0) + 32)
        else:
            axis.setStyle(hideOverlappingLabels=False)  # or those at its ends would go
        axis.setTicks([ticks])

    def _nearest(self, position: QPointF) -> tuple[int, int] | None:
        box = self.plot.getPlotItem().getViewBox()
        at, (per_x, per_y) = box.mapSceneToView(position), box.viewPixelSize()
        found, least = None, float(_REACH)
        for number, series in enumerate(self.chart.series if self.chart else ()):
            across = (np.array(series.x, dtype=float) - at.x()) / per_x
            distances = np.nan_to_num(np.hypot(across, (self._plotted(series.y) - at.y()) / per_y), nan=math.inf)
            if len(distances) and distances.min() < least:
                found, least = (number, int(distances.argmin())), distances.min()
        return found

    def _hover(self, position: QPointF) -> None:
        if self.chart and (near := self._nearest(position)):
            chart, series, point = self.chart, self.chart.series[near[0]], near[1]
            x = chart.categories[int(series.x[point])] if chart.categories else figures.amount(series.x[point])
            lines = [series.labels[point] if series.labels else series.name, f"{chart.x_title}: {x}"]
            lines.append(f"{chart.y_title}: {figures.number(series.y[point], ',.7g')}")
            QToolTip.showText(QCursor.pos(), tip("\n".join(lines)), self)
        else:
            QToolTip.hideText()

    def _click(self, event: Any) -> None:
        if near := self._nearest(event.scenePos()):
            self.point_clicked.emit(*near)
