"""A report's elements as widgets."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QTabWidget, QWidget

from core.report.document import Bar, Bars, Chart, Element, Facts, Paragraph, Table
from core.report.drawing import series_colour
from gui.widgets import theme
from gui.widgets.chart_view import ChartView
from gui.widgets.controls import Text, described
from gui.widgets.layout import clear, column, holding, row
from gui.widgets.table_view import TableView

_FEWEST_ROWS_SHOWN = 8


class ElementsView(QWidget):
    """A column of a report's elements, in which charts and long tables share whatever height there is."""

    def __init__(self) -> None:
        super().__init__()
        self.box = column(spacing=5)
        self.setLayout(self.box)
        self.widgets: list[QWidget] = []

    def show_elements(self, elements: Sequence[Element]) -> None:
        clear(self.box)
        self.widgets, tabs = [_widget(element) for element in elements], None
        for element, widget in zip(elements, self.widgets, strict=True):
            if isinstance(element, Chart) and element.tab:
                if tabs is None:
                    tabs = QTabWidget(documentMode=True)
                    described(tabs.tabBar(), "What to plot", "Switches the plot.")
                    self.box.addWidget(tabs, 1000)
                widget.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
                tabs.addTab(widget, element.tab)
                continue
            if isinstance(element, Table | Chart):
                self.box.addWidget(Text(element.title, strong=True))
            if isinstance(widget, ChartView):
                widget.setMinimumHeight(240)
                widget.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
            self.box.addWidget(widget, 1000 if isinstance(element, Table | Chart) else 0)
            widget.show()
        self.box.addStretch(1)


class _Meter(QWidget):
    def __init__(self, segments: Sequence[tuple[float, str]], width: int | None = None) -> None:
        super().__init__()
        self.segments = segments
        self.setFixedHeight(10)
        if width:
            self.setFixedWidth(width)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("rule"))
            left = 0.0
            for share, colour in self.segments:
                width = min(max(share, 0), 1) * self.width()
                painter.fillRect(QRectF(left, 0, width, self.height()), theme.colour(colour))
                left += width


def _widget(element: Element) -> QWidget:
    match element:
        case Paragraph():
            return _selectable(Text(element.text, element.tone, element.strong, 1.25 if element.strong else 1))
        case Facts():
            return _grid([[_name(name), _selectable(Text(c.text, c.tone, c.strong))] for name, c in element.pairs])
        case Bars(are_parts=True):
            return _parts(element)
        case Bars():
            return _grid([_limit(bar) for bar in element.bars])
        case Table():
            table = TableView()
            table.show_table(element)
            table.setMinimumHeight(table.height_for(min(len(element.rows), _FEWEST_ROWS_SHOWN)))
            table.setMaximumHeight(table.height_for(len(element.rows) * (2 if element.results else 1)))
            table.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            return table
        case Chart():
            chart = ChartView()
            chart.show_chart(element, "There is nothing to plot.")
            return chart
    raise TypeError(f"{type(element).__name__} has a view of its own")


def _name(text: str) -> Text:
    return Text(text if len(text) <= 28 else f"{text[:27]}…", "quiet", wrap=False)


def _selectable(label: Text) -> Text:
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label


def _limit(bar: Bar) -> list[QWidget]:
    meter = _Meter([(bar.share, "bad" if bar.tone == "bad" else "series0")], 60)
    return [_name(bar.label), meter, Text(bar.text, bar.tone)]


def _parts(bars: Bars) -> QWidget:
    colours = [series_colour(index) for index in range(len(bars.bars))]
    meter = _Meter([(bar.share, colour) for bar, colour in zip(bars.bars, colours, strict=True)])
    meter.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
    heading, legend = row(Text(bars.title, "quiet", wrap=False), meter), QGridLayout()
    for number, (bar, colour) in enumerate(zip(bars.bars, colours, strict=True)):
        key = row(_Meter([(1, colour)], 10), Text(f"{bar.label} {bar.text}"), spacing=4)
        legend.addWidget(holding(key), *divmod(number, 2))
    return holding(column(heading, legend, spacing=1))


def _grid(rows: Sequence[Sequence[QWidget]]) -> QWidget:
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setVerticalSpacing(1)
    grid.setHorizontalSpacing(10)
    for number, widgets in enumerate(rows):
        for position, widget in enumerate(widgets):
            grid.addWidget(widget, number, position)
    grid.setColumnStretch(grid.columnCount() - 1, 1)
    return holding(grid)
