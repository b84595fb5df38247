"""A page for each analysis that was run, beside the project's own."""

from functools import partial

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QTabBar, QTabWidget, QWidget

from core.analysis.comparison import Comparison
from core.analysis.cut_sets import Cuts
from core.problem.result import Result
from core.report.content.answer import key_figures, ownership_bars
from core.report.content.studies import presentation
from core.report.document import Chart, Element, Paragraph, Section, Table
from core.report.figures.diagram import draw_diagram
from gui.jobs.analysing import Analysing, Finding
from gui.jobs.solving import same_inputs
from gui.widgets.chart_view import ChartView
from gui.widgets.controls import Text, button, check_box, described
from gui.widgets.diagram_view import DiagramView
from gui.widgets.elements import ElementsView
from gui.widgets.layout import ACROSS, DOWN, column, holding, row, scrolling, splitter
from gui.widgets.prompts import ask
from gui.widgets.table_view import TableView


class AnalysisPage(QWidget):
    used = Signal()  # the picked design, as the project's answer

    def __init__(self, analysing: Analysing, finding: Finding) -> None:
        super().__init__()
        self.analysing, self.finding = analysing, finding
        self.picked: Result | None = None
        elements, outcome = finding.section.elements, finding.outcome
        self.charts, self.tables, self.design = ElementsView(), ElementsView(), ElementsView()
        self.diagram: DiagramView | None = None
        self.hint = Text(tone="quiet", wrap=False)
        for view, wanted in ((self.charts, True), (self.tables, False)):
            own = [element for element in elements if isinstance(element, Chart) == wanted]
            view.show_elements(own)
            for element, widget in zip(own, view.widgets, strict=True):
                if isinstance(element, Chart) and isinstance(widget, ChartView):
                    widget.point_clicked.connect(partial(self._pick_point, element))
                elif isinstance(element, Table) and isinstance(widget, TableView) and element.results:
                    widget.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
                    widget.selectionModel().currentRowChanged.connect(partial(self._pick_row, element))
                    self.hint.say("Click a point or a row to see its design.")
                elif isinstance(element, Table) and isinstance(widget, TableView) and isinstance(outcome, Cuts):
                    self._add_diagram(outcome.result, element, widget)

        is_routine = finding.analysis.is_routine
        left_out = "" if is_routine else " It stays out of the report."
        self.stale = Text(f"Out of date: the project or its design has changed.{left_out}", "warning", wrap=False)
        self.in_report = check_box("In the report", "Include this study when the report is exported.")
        self.in_report.setChecked(True)
        self.keep = button("Keep This Design…", "Keep it in the project, by name", self.keep_picked)
        self.use = button("Use This Design", "Show it in the diagram, and report on it", self._use_picked)
        hint = "Run the study again, on the project as it is now"
        buttons = [self.use, self.keep, button("Run Again…", hint, partial(analysing.ask_and_start, finding.analysis))]
        if isinstance(outcome, Comparison):
            keep_all = partial(analysing.keep_all, {each.name: each.result for each in outcome.entries if each.result})
            buttons.insert(1, button("Keep All", "Keep these designs in the project", keep_all))
        summary = Text(f"{finding.analysis.summary}.", "quiet", wrap=False)
        summary.setMinimumWidth(1)
        heading = row(summary, self.stale, None, self.hint, *buttons, self.in_report, spacing=10)
        # The picked design gets a pane of its own below, so that a click moves no row.
        self.design_pane = _pane(self.design)
        self.texts = splitter(DOWN, (_pane(self.tables), 310), (self.design_pane, 310))
        self.design_pane.hide()
        picture = _pane(self.charts) if self.charts.widgets else self.diagram
        left, right = (820, 540) if is_routine else (540, 820)
        sides = splitter(ACROSS, *([(picture, left)] if picture else []), (self.texts, right))
        self.setLayout(column(heading, sides, margin=8, grow=sides))
        self.in_report.setVisible(not is_routine)
        analysing.solving.changed.connect(self._refresh)
        self._refresh()

    @property
    def is_current(self) -> bool:
        is_of_another = self.finding.analysis.takes_design and not self.finding.is_about(self.analysing.solving.design)
        return same_inputs(self.finding.project, self.analysing.document.project) and not is_of_another

    def pick(self, result: Result) -> None:
        project, self.picked = self.finding.project, result if result.has_design else None
        shown: list[Element] = [Paragraph(result.message or "No design.")]
        if self.picked:
            table = presentation(project).design_table(result)
            shown = [key_figures(project, result), *ownership_bars(project, result), table]
        self.design.show_elements(shown)
        for chart in self.charts.findChildren(ChartView):
            chart.ring(result)
        if not self.design_pane.isVisible():
            self.design_pane.show()
            self.hint.hide()
            self.texts.setSizes([310, 310])
        self._refresh()

    def _add_diagram(self, result: Result, table: Table, view: TableView) -> None:
        self.diagram = diagram = DiagramView(partial(draw_diagram, self.finding.project, result), "bad")
        view.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        view.selectionModel().currentRowChanged.connect(lambda index, _: diagram.select(*table.blocks[index.row()]))
        diagram.block_clicked.connect(
            lambda name: view.selectRow(next((row for row, blocks in enumerate(table.blocks) if name in blocks), -1))
        )
        view.selectRow(0)
        self.hint.say("Click a cut set to light its blocks.")

    def _pick_point(self, chart: Chart, series: int, point: int) -> None:
        if results := chart.series[series].results:
            self.pick(results[point])
            for view in self.tables.findChildren(TableView):
                for number, result in enumerate(view.content.table.results):
                    if result is results[point]:
                        view.selectRow(number)

    def _pick_row(self, table: Table, index: QModelIndex, _: QModelIndex) -> None:
        self.pick(table.results[index.row()])

    def keep_picked(self) -> None:
        if self.picked:
            self.analysing.keep_one(self.picked)
        else:
            advice = "Click a point or a row to pick its design, or go to the Project tab for the best."
            ask(self, "Keep Design", advice)

    def _use_picked(self) -> None:
        if self.picked:
            self.analysing.solving.adopt(self.picked)
            self.used.emit()

    def _refresh(self) -> None:
        self.keep.setVisible(self.picked is not None)
        self.use.setVisible(self.picked is not None and self.is_current)
        self.stale.setVisible(not self.is_current)


class AnalysisPages(QTabWidget):
    """The tabs of the project and its analyses. The tab bar shows only once there is an analysis."""

    def __init__(self, workspace: QWidget, analysing: Analysing) -> None:
        super().__init__(documentMode=True, tabsClosable=True, tabBarAutoHide=True)
        self.analysing = analysing
        described(self.tabBar(), "The project and its studies", "Each study that you run opens a tab here.")
        self.addTab(workspace, "Project")
        for side in QTabBar.ButtonPosition:
            self.tabBar().setTabButton(0, side, None)
        self.tabCloseRequested.connect(self._close)
        self.currentChanged.connect(self._mark_present_design, Qt.ConnectionType.QueuedConnection)
        analysing.found.connect(self._add)
        analysing.document.replaced.connect(self._close_all)

    @property
    def analyses(self) -> list[AnalysisPage]:
        return [page for index in range(self.count()) if isinstance(page := self.widget(index), AnalysisPage)]

    def sections_for_report(self) -> list[Section]:
        wanted = (page.finding for page in self.analyses if page.is_current and page.in_report.isChecked())
        return [finding.marking(self.analysing.solving.design).section for finding in wanted]

    def outdated_titles(self) -> list[str]:
        """Gives the titles of the analyses that are ticked for the report but are out of date."""
        left_out = (page.finding for page in self.analyses if not page.is_current and page.in_report.isChecked())
        return [finding.section.title for finding in left_out if not finding.analysis.is_routine]

    def keep_design_on_show(self) -> None:
        page = self.currentWidget()
        (page.keep_picked if isinstance(page, AnalysisPage) else self.analysing.keep_answer)()

    def _add(self, finding: Finding) -> None:
        for page in self.analyses:
            if page.finding.section.title == finding.section.title:
                self._close(self.indexOf(page))
        self._insert(self.count(), finding)

    def _insert(self, index: int, finding: Finding) -> AnalysisPage:
        page = AnalysisPage(self.analysing, finding)
        page.used.connect(partial(self.setCurrentIndex, 0))
        self.setCurrentIndex(self.insertTab(index, page, finding.section.title.replace("&", "&&")))
        return page

    def _mark_present_design(self) -> None:
        page, index = self.currentWidget(), self.currentIndex()
        if not (isinstance(page, AnalysisPage) and page.is_current):
            return
        if (finding := page.finding.marking(self.analysing.solving.design)) is not page.finding:
            self._insert(index, finding).in_report.setChecked(page.in_report.isChecked())
            self._close(index + 1)

    def _close(self, index: int) -> None:
        if isinstance(page := self.widget(index), AnalysisPage):
            self.removeTab(index)
            page.deleteLater()

    def _close_all(self) -> None:
        while self.count() > 1:
            self._close(1)


def _pane(view: ElementsView) -> QWidget:
    return scrolling(holding(column(view, margin=4)))
