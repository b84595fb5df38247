"""The answer: proved or not, its figures and its limits."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from core.model import figures
from core.model.readiness import all_parts
from core.problem.result import Progress, Remedy
from core.report.content import answer as wording
from core.report.content.caveats import caveats
from core.report.content.convergence import best_so_far
from core.report.document import Bars, Element, Paragraph
from gui.jobs.solving import Answer, Solving
from gui.widgets.controls import Text, button
from gui.widgets.elements import ElementsView
from gui.widgets.layout import clear, column, row


class ResultPanel(QWidget):
    def __init__(self, solving: Solving) -> None:
        super().__init__()
        self.solving = solving
        self.shown: Answer | None = None
        self.headline, self.aside = Text(strong=True, scale=1.25, wrap=False), Text(tone="quiet")
        self.time = Text(tone="quiet", wrap=False)
        self.back = button("Back to the Best", "Drop your changes to the counts", solving.drop_variation)
        self.so_far, self.summary, self.notes = ElementsView(), ElementsView(), ElementsView()
        self.remedies = column()
        heading = row(self.headline, self.time, None, self.back, spacing=10)
        views = self.so_far, self.summary, self.remedies, self.notes
        self.setLayout(column(heading, self.aside, *views, None, margin=6, spacing=5))
        solving.changed.connect(self.refresh)
        solving.worker.progressed.connect(self._progress)
        solving.worker.busy_changed.connect(lambda: self.so_far.show_elements([]))
        self.refresh()

    def refresh(self) -> None:
        solving, answer = self.solving, self.solving.answer
        if answer is not self.shown or answer is None:
            self.shown = answer
            self._show(answer)
        is_current = solving.is_current
        self.back.setVisible(is_current and solving.is_varied)
        clear(self.remedies)
        self.time.say("")
        is_live = solving.is_searching and not solving.is_catching_up
        self.so_far.setVisible(is_live)
        for widget in (self.summary, self.notes):
            widget.setEnabled(is_current and not solving.trouble)
            widget.setVisible(not is_live)
        if solving.is_catching_up:
            self._head("Out of date", "warning", "The project has changed. Solving again…")
        elif is_live:
            self._head("Searching…", "plain", "Stop keeps the best design so far.")
        elif solving.trouble:
            self._head("Not solved", "bad", solving.trouble)
        elif answer is None:
            self._head("No result yet", "quiet", self._next_step())
        elif not is_current:
            self._head("Out of date", "warning", f"The project has changed. {self._next_step()}")
        else:
            verdict, result = wording.verdict(answer.result), answer.result
            best = solving.solved.result if solving.is_varied and solving.solved else None
            aside = wording.against(answer.project, result, best) if best else ""
            self.time.say("" if best else f"in {figures.seconds(result.seconds)}")
            self._head(verdict.text, verdict.tone, solving.variation_error or aside)
            for remedy in result.remedies or ():
                self.remedies.addWidget(offer := self._remedy_button(remedy), alignment=Qt.AlignmentFlag.AlignLeft)
                offer.show()

    def _progress(self, records: list[Progress]) -> None:
        if project := self.solving.searching:
            self.so_far.show_elements([best_so_far(project, records[-1])])

    def _next_step(self) -> str:
        document = self.solving.document
        if next(all_parts(document.project), None) is None:
            return "Add blocks, give each its part, and set a limit."
        return "Put right what is listed above." if document.faults else "Press Solve (F5)."

    def _head(self, headline: str, tone: str, aside: str) -> None:
        self.headline.say(headline, tone)
        self.aside.say(aside, "bad" if aside == self.solving.variation_error else "plain")
        self.aside.setVisible(bool(aside))

    def _show(self, answer: Answer | None) -> None:
        if answer is None:
            self.summary.show_elements([])
            self.notes.show_elements([])
            return
        project, result = answer.project, answer.result
        elements: list[Element] = [Paragraph(result.message)] if result.message else []
        if result.has_design:
            elements += [wording.key_figures(project, result), *wording.limit_bars(project, result)]
            repeats_total = project.objective == "min_ownership_cost"
            elements += (
                replace(b, title="Made up of") if isinstance(b, Bars) and b.are_parts and repeats_total else b
                for b in wording.ownership_bars(project, result)
            )

        notes = caveats(project, result)
        self.summary.show_elements([*(note for note in notes if note.tone != "quiet"), *elements])
        self.notes.show_elements([note for note in notes if note.tone == "quiet"])

    def _remedy_button(self, remedy: Remedy) -> QWidget:
        changes = [f"the {name} limit to {figures.stated(value)}" for name, value in remedy.limits.items()]
        if remedy.floor is not None:
            kind = self.solving.document.project.kind
            changes.append(f"the required {kind.measure} to {kind.stated_floor(remedy.floor)}")
        text = f"Set {' and '.join(changes)}"
        label = text if len(text) < 70 else "Make these changes"
        return button(label, f"{text}, and solve again", lambda: self.solving.apply(remedy))
