"""The pictures beside the answer."""

from PySide6.QtWidgets import QTabWidget

from core.problem.result import Progress
from core.report.content.convergence import convergence_chart
from core.report.content.replacements import replacement_chart
from core.report.content.working import working_elements
from core.report.drawing import Drawing
from core.report.figures.diagram import draw_diagram
from gui.jobs.solving import Solving
from gui.widgets.chart_view import ChartView
from gui.widgets.diagram_view import DiagramView
from gui.widgets.elements import ElementsView
from gui.widgets.layout import column, holding, scrolling


class ResultTabs(QTabWidget):
    def __init__(self, solving: Solving) -> None:
        super().__init__()
        self.solving = solving
        self.tabBar().setAccessibleName("Pictures")
        self.setDocumentMode(True)
        self.convergence, self.diagram, self.benefits = ChartView(), DiagramView(self._draw), ChartView()
        self.working = ElementsView()
        self.working_page = scrolling(holding(column(self.working, margin=6)))
        for view, title, tooltip in (
            (self.convergence, "Convergence", "The best design so far, and the bound that no design can beat"),
            (self.diagram, "Diagram", "The reliability block diagram"),
            (self.benefits, "Cost and Benefit", "What is replaced and what is kept"),
            (self.working_page, "Working", "The method's own tables"),
        ):
            self.setTabToolTip(self.addTab(view, title), tooltip)
        self._drawn: list[object] = []
        solving.changed.connect(self._refresh)
        solving.changed.connect(self.diagram.refresh)
        solving.document.replaced.connect(self.diagram.forget_zoom)
        solving.worker.progressed.connect(self._progress)
        self._refresh()

    def _draw(self, width: float) -> Drawing:
        project, answer = self.solving.document.project, self.solving.answer if self.solving.is_current else None
        return (
            draw_diagram(project, answer.result if answer else None, width) if project.has_blocks else Drawing(1, 1, [])
        )

    def _progress(self, records: list[Progress]) -> None:
        if self.solving.searching:
            self._drawn = []
            self.convergence.show_chart(convergence_chart(self.solving.searching, records), "No design found yet.")

    def _refresh(self) -> None:
        solving, has_blocks = self.solving, self.solving.document.project.has_blocks
        self.setTabVisible(self.indexOf(self.diagram), has_blocks)
        self.setTabVisible(self.indexOf(self.benefits), not has_blocks)
        solved, answer = solving.solved, solving.answer
        if solving.is_searching or (self._drawn and self._drawn[0] is solved and self._drawn[1] is answer):
            return
        self._drawn = [solved, answer]
        self.working.show_elements(working_elements(solved.project, solved.result) if solved else [])
        self.setTabVisible(self.indexOf(self.working_page), bool(self.working.widgets))
        if solved:
            self.convergence.show_chart(
                convergence_chart(solved.project, solved.result.progress), "The search met no design to plot."
            )
        else:
            self.convergence.show_chart(
                None, "Press Solve to watch the best design and the bound close in on each other."
            )
        shows_benefits = answer is not None and answer.project.study == "replacement" and answer.result.has_design
        self.benefits.show_chart(
            replacement_chart(answer.project, answer.result) if answer and shows_benefits else None,
            "Press Solve to see what is worth replacing.",
        )
