"""The bill of materials and the pictures beside the answer."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget, QWidget

from core.problem.result import Progress
from core.report.content.convergence import convergence_chart
from core.report.content.studies import presentation
from core.report.content.working import working_elements
from core.report.drawing import Drawing
from gui.jobs.solving import Solving
from gui.results.bill_view import BillView
from gui.widgets.chart_view import ChartView
from gui.widgets.diagram_view import DiagramView
from gui.widgets.elements import ElementsView
from gui.widgets.layout import column, holding, scrolling

_MOST_AT_A_GLANCE = 100  # blocks, in so small a pane
_WORTH_WATCHING = 0.6  # seconds of a search


class ResultTabs(QTabWidget):
    """The tabs beside the answer. The convergence plot comes forward only for a search that can be watched."""

    def __init__(self, solving: Solving, draw: Callable[[float], Drawing]) -> None:
        super().__init__()
        self.solving = solving
        self.tabBar().setAccessibleName("Results")
        self.setDocumentMode(True)
        self.convergence, self.diagram, self.benefits = ChartView(), DiagramView(draw), ChartView()
        self.bill, self.working = BillView(), ElementsView()
        self.working_page = scrolling(holding(column(self.working, margin=6)))
        for view, title, tooltip in (
            (self.diagram, "Diagram", "The reliability block diagram"),
            (self.bill, "Bill of Materials", "What to buy. Click a count to try another"),
            (self.convergence, "Convergence", "The best design so far, and the bound that no design can beat"),
            (self.benefits, "Cost and Benefit", "What is replaced and what is kept"),
            (self.working_page, "Working", "The method's own tables"),
        ):
            self.setTabToolTip(self.addTab(view, title), tooltip)
        self._drawn: list[object] = []
        self._displaced: QWidget | None = None  # by the convergence
        self._has_come_forward, self._offered = False, (True, True)
        self.bill.count_changed.connect(solving.vary, Qt.ConnectionType.QueuedConnection)
        self.tabBarClicked.connect(self._keep_choice)
        solving.changed.connect(self._refresh)
        solving.changed.connect(self.diagram.refresh)
        solving.document.selection.folds_changed.connect(self.diagram.refresh)
        solving.document.replaced.connect(self.diagram.canvas.forget_zoom)
        solving.worker.progressed.connect(self._progress)
        self._refresh()

    def offer_diagram(self, is_offered: bool) -> None:
        """Shows or hides the diagram's tab, which is for when the centre of the window shows no diagram."""
        leads = is_offered and sum(1 for _ in self.solving.document.project.all_blocks()) <= _MOST_AT_A_GLANCE
        if (is_offered, leads) != self._offered:
            self._offered = is_offered, leads
            self.setTabVisible(0, is_offered)
            self.setCurrentWidget(self.diagram if leads else self.bill)

    def _keep_choice(self) -> None:
        self._displaced = None

    def _progress(self, records: list[Progress]) -> None:
        if self.solving.searching:
            self._drawn = []
            self.convergence.show_chart(convergence_chart(self.solving.searching, records), "No design found yet.")
            if records[-1].seconds >= _WORTH_WATCHING and not self._has_come_forward:
                self._has_come_forward = True
                if self.currentWidget() is not self.convergence:
                    self._displaced = self.currentWidget()
                    self.setCurrentWidget(self.convergence)

    def _give_way(self) -> None:
        solved, self._has_come_forward = self.solving.solved, False
        if self._displaced and (solved is None or solved.result.seconds < _WORTH_WATCHING):
            if self.currentWidget() is self.convergence:
                is_offered = self.isTabVisible(self.indexOf(self._displaced))
                self.setCurrentWidget(self._displaced if is_offered else self.bill)
            self._displaced = None

    def _refresh(self) -> None:
        solving = self.solving
        self.setTabVisible(self.indexOf(self.benefits), not solving.document.project.has_blocks)
        self.bill.setEnabled(solving.is_current and not solving.trouble)
        if not solving.is_searching:
            self._give_way()
        solved, answer = solving.solved, solving.answer
        if solving.is_searching and answer is None:
            self._drawn = []
            self.bill.show_answer(None)
            self.working.show_elements([])
            for chart in (self.convergence, self.benefits):
                chart.show_chart(None, "Searching…")
        if solving.is_searching or (self._drawn and self._drawn[0] is solved and self._drawn[1] is answer):
            return
        self._drawn = [solved, answer]
        self.bill.show_answer(answer)
        self.working.show_elements(working_elements(solved.project, solved.result) if solved else [])
        self.setTabVisible(self.indexOf(self.working_page), bool(self.working.widgets))
        course = convergence_chart(solved.project, solved.result.progress) if solved else None
        invitation = "Press Solve to watch the best design and the bound close in on each other."
        self.convergence.show_chart(course, "The search met no design to plot." if solved else invitation)
        benefits = presentation(answer.project).benefit_chart(answer.result) if answer else None
        self.benefits.show_chart(benefits, "Press Solve to see what is worth replacing.")
